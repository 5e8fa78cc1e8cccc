"""Many walks down one search tree. The partition stays between calls, so walks that start alike share that work.

A *walk* follows one path from the root, and never backtracks. Each node's target is its `nearby_cell`, so the tree
follows from the graph alone: an isomorphism takes it to the other graph's tree, node for node and with equal traces.
"""

from functools import partial
from typing import Annotated

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, Table, i64, mix
from .choose import nearby_cell
from .jit import kernel
from .refine import (
    CELLS,
    FREE,
    GOAL_TRACE,
    LENGTH,
    LINGER,
    ORDER,
    RANKED,
    SIZE,
    STATES,
    TRACE,
    VERSUS_GOAL,
    begin,
    refine,
    single_out,
    trace_hash,
    undo,
)
from .stack import copy

# Styles of a walk.
FREELY = 0  # go on whatever the trace is
MATCHING = 1  # stop where it leaves the goal's
RANKING = 2  # stop where it falls below the goal's, and let a greater one become the goal

# In a path, in place of a vertex.
RANDOM = -1  # any one of the target cell
AS_BEFORE = -2  # that of the walk before, short of its last; from there on as RANDOM

# Further entries of `state`.
DEPTH = STATES  # of the last node on the stack; -1 before the root is refined
LUCK = STATES + 1  # the seed of the next random choice
ALL_STATES = STATES + 2

# Rows of `stack`, which has a column for each node of the last walk. A node that has failed is not put there.
VERTEX = 0  # the vertex that the walk took from the node
TARGET = 1  # the cell that it came from
_CELLS, _LENGTH = 2, 3  # the entries of `state` to go back to
_OPEN = 4  # the first cell that has more than one vertex
STACK_ROWS = 5

# Columns of a result, which describe the node where a walk has ended.
HASH = 0  # of its trace; 0 for a walk that has failed without lingering
REACHED = 1  # its depth
RANK = 2  # -1 if it has failed, 0 if its trace is the goal's, and 1 if it is greater; FREELY leaves no meaning here
SPLIT = 3  # its number of cells


def _push(part: np.ndarray, state: np.ndarray, stack: np.ndarray, depth: int) -> None:
    """Put the current node on the stack, with its target unless it is a leaf."""
    first_open = i64(stack[_OPEN, depth - 1] if depth else 0)
    if state[CELLS] < part.shape[1] - 1:
        while part[SIZE, first_open] == 1:
            first_open += 1
        stack[TARGET, depth] = nearby_cell(part, state, first_open)
    stack[_CELLS, depth], stack[_LENGTH, depth], stack[_OPEN, depth] = state[CELLS], state[LENGTH], first_open
    state[DEPTH] = depth


def _rewind(part: np.ndarray, state: np.ndarray, stack: np.ndarray, path: np.ndarray, trusted: int) -> None:
    """Go back to the deepest node that `path` shares with the last walk, but to no more than the depth `trusted`."""
    depth = 0
    while depth < min(state[DEPTH], trusted) and (
        path[depth] == stack[VERTEX, depth] or (path[depth] == AS_BEFORE and depth < state[DEPTH] - 1)
    ):
        path[depth] = stack[VERTEX, depth]
        depth += 1
    undo(part, state, stack[_CELLS, depth])
    state[DEPTH], state[LENGTH] = depth, stack[_LENGTH, depth]


@partial(kernel, is_urgent=True)  # and most of its code serves `search` too
def walk(
    graph: Arcs, colors: Ints, part: Table, longs: Annotated[np.ndarray, "int64[:, ::1]"], state: Longs, stack: Table,
    paths: Table, style: int, trusted: int, linger: int, leaves: Table, control: Longs,
) -> np.ndarray:  # fmt: skip
    """Follow each row of `paths` to its end or a leaf, and write the vertices chosen into it.

    A vertex that is given must lie in its node's target.

    The first `trusted` vertices are known to keep to the goal, so their part of the trace is not compared again. A
    trace that leaves the goal's goes on for `linger` more steps, so that its hash tells one kind of failure from
    another. Where `leaves` has a row, it gets the last node's order.
    """
    n, results = len(colors), np.empty((len(paths), 4), np.int64)
    for k in range(len(paths)):
        path = paths[k]
        if state[CELLS]:
            _rewind(part, state, stack, path, trusted)
        state[FREE], state[RANKED], state[VERSUS_GOAL] = style == FREELY, style == RANKING, 0
        going = True
        while going and state[CELLS] < n and state[DEPTH] < len(path):
            depth = state[DEPTH]
            if depth < 0:
                h = begin(graph, colors, part, longs, state)
            else:
                if path[depth] < 0:
                    cell = stack[TARGET, depth]
                    state[LUCK] = mix(state[LUCK], k)
                    path[depth] = part[ORDER, cell + (state[LUCK] & 0x7FFFFFFF) % part[SIZE, cell]]
                stack[VERTEX, depth] = path[depth]
                h = single_out(part, longs, state, i64(path[depth]))
            state[LINGER] = linger
            refine(graph, part, longs, state, control, h)
            if control[WORK] > control[LIMIT]:
                return results
            going = style == FREELY or state[VERSUS_GOAL] >= 0
            if going:
                _push(part, state, stack, depth + 1)

        h = trace_hash(longs, i64(0), state[LENGTH] if going or linger else i64(0))
        if state[VERSUS_GOAL] > 0:  # a greater trace becomes the goal
            copy(longs[TRACE, : state[LENGTH]], longs[GOAL_TRACE])
        if k < len(leaves):
            copy(part[ORDER, :n], leaves[k])
        control[WORK] += 200
        results[k, HASH], results[k, REACHED] = h, state[DEPTH] + (not going)
        results[k, RANK], results[k, SPLIT] = state[VERSUS_GOAL], state[CELLS]
    return results
