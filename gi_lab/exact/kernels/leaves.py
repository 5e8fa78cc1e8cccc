"""What the depth-first `search` does at a leaf: keep it as the first or the greatest, or learn an automorphism."""

import numpy as np

from .base import Arcs, i64
from .refine import (
    FIRST_TRACE,
    FREE,
    GOAL_TRACE,
    LENGTH,
    LIKE_FIRST,
    ORDER,
    PLACE,
    RANKED,
    TRACE,
    VERSUS_GOAL,
)
from .stack import (
    FIRST_LENGTH,
    HERE,
    HI,
    LO,
    MATCH,
    MODE,
    OLD_LIKE_FIRST,
    OLD_VERSUS_GOAL,
    ON_BEST,
    ON_FIRST,
    ORBIT,
    STALE,
    TARGET,
    TOP,
    USED,
    VERTEX,
    WIDTH,
    copy,
)
from .symmetry import (
    DIFFERENCE,
    ORBIT_SIZE,
    PARENT,
    TRIED_AT,
    compare_leaves,
    store_automorphism,
)


def _keep(
    path: np.ndarray, row: int, part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray
) -> None:
    """Remember this leaf in `path`, and its trace in that `row` of `longs`. Its ancestors now agree with that trace."""
    for i in range(part.shape[1] - 1):
        path[ORDER, i], path[PLACE, i] = part[ORDER, i], part[PLACE, i]
    for column in range(TARGET, VERTEX + 1):
        for d in range(state[HERE]):
            path[column, d] = stack[column, d]
        path[column, state[HERE]] = -1
    copy(longs[TRACE, : state[LENGTH]], longs[row])
    if row == FIRST_TRACE:
        state[FIRST_LENGTH] = state[LENGTH]
    for d in range(state[HERE]):
        if row == FIRST_TRACE:
            stack[OLD_LIKE_FIRST, d], path[ORBIT, d] = 1, stack[WIDTH, d]
        else:
            stack[OLD_VERSUS_GOAL, d] = 0


def visit_leaf(
    graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray,
    best: np.ndarray, marks: np.ndarray, stored: np.ndarray,
) -> int:  # fmt: skip
    """Keep the leaf if it is the first or the greatest, or learn an automorphism. Returns the depth to go back to.

    An equal earlier leaf is its `twin`. The automorphism takes the twin's path to this one, since a vertex that is
    singled out keeps its position. So it fixes the vertices that the paths share, and takes the twin's branch, which is
    finished, to the current one. The rest of the current branch can hold nothing new.
    """
    n, depth, ranked = part.shape[1] - 1, state[HERE], state[RANKED]
    twin, versus_best, back = best[ORDER, :0], state[VERSUS_GOAL], depth - 1
    if state[ON_FIRST] < 0 and state[MODE] != MATCH:
        _keep(first, i64(FIRST_TRACE), part, longs, state, stack)
        state[ON_FIRST], state[FREE] = depth, 0
        versus_best = 1
    elif state[LIKE_FIRST] and compare_leaves(graph, part, graph, first, marks[DIFFERENCE]) == 0:
        twin, back = first[ORDER, :n], state[ON_FIRST]
        versus_best = -1  # the best is at least as great as the first
    elif ranked and versus_best == 0:  # the traces are equal, so the matrices decide
        versus_best = compare_leaves(graph, part, graph, best, marks[DIFFERENCE])
        if versus_best == 0:
            twin, back = best[ORDER, :n], state[ON_BEST]
    if ranked and versus_best > 0:
        _keep(best, i64(GOAL_TRACE), part, longs, state, stack)
        state[ON_BEST] = depth
    if len(twin):
        state[USED] = store_automorphism(twin, part[ORDER], stored, state[USED], marks)
    stack[OLD_VERSUS_GOAL, depth], stack[LO, depth] = state[VERSUS_GOAL], state[TOP]  # `climb` reads them
    return back


def forget_orbits(marks: np.ndarray) -> None:
    n = marks.shape[1] - 1
    for v in range(n):
        marks[PARENT, v], marks[ORBIT_SIZE, v], marks[TRIED_AT, v] = v, 1, n


def follow_greatest(
    part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray
) -> None:
    """Make this leaf, the greatest so far, the first one.

    Known automorphisms need not fix its path, so the orbits start afresh. They are taken in again where the two paths
    part, and wherever they may have dropped a child. A child that was tried before led to lesser leaves only, so it
    does not belong to the orbit of the new path's.
    """
    for d in range(state[ON_FIRST], state[HERE]):
        stack[STALE, d] = d == state[ON_FIRST] or stack[HI, d] > stack[LO, d]
    _keep(first, i64(FIRST_TRACE), part, longs, state, stack)
    state[ON_FIRST] = state[HERE]
    forget_orbits(marks)
