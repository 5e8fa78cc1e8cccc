"""How the depth-first `search` of a deep tree compares a child with the first path's, without going down to a leaf."""

import numpy as np

from .base import WORK, Arcs, i64
from .local import DISPLACED, IMAGES, LEFT_ROWS, local_automorphism
from .refine import (
    CELLS,
    FREE,
    LENGTH,
    LIKE_FIRST,
    ORDER,
    PART_ROWS,
    STATES,
    VERSUS_GOAL,
    refine,
    single_out,
    undo,
)
from .stack import CREDIT, DESCENT, HERE, LO, OLD_CELLS, OLD_LENGTH, OLD_VERSUS_GOAL, SHORT_CUTS, TARGET, TOP, USED
from .symmetry import (
    DIFFERENCE,
    store_automorphism,
)


def by_short_cut(
    graph: Arcs, part: np.ndarray, left: np.ndarray, longs: np.ndarray, states: np.ndarray, stack: np.ndarray,
    v: int, marks: np.ndarray, stored: np.ndarray, control: np.ndarray,
) -> bool:  # fmt: skip
    """Whether a local automorphism takes the first path's child v to the current node. If so, it is stored.

    `left` is a partition somewhere below their parent. `states` has its state, a spare one, and that of the search.
    """
    state, depth = states[2], states[2, HERE]
    undo(left, states[0], i64(stack[OLD_CELLS, depth - 1]))
    states[0, LENGTH], states[1, CELLS], states[1, LENGTH] = stack[OLD_LENGTH, depth - 1], state[CELLS], state[LENGTH]
    state[CREDIT] += control[WORK] + control[DESCENT] // 8
    count = local_automorphism(graph, left, part, longs, states, control, v, marks[DIFFERENCE])
    state[CREDIT] -= control[WORK]
    state[SHORT_CUTS] = state[CREDIT] > 0
    undo(part, states[1], i64(state[CELLS]))
    if count:
        state[USED] = store_automorphism(left[DISPLACED, :count], left[IMAGES], stored, state[USED], marks)
        stack[OLD_VERSUS_GOAL, depth], stack[LO, depth] = state[VERSUS_GOAL], state[TOP]  # `climb` reads them
    return count > 0


def start_left(part: np.ndarray, left: np.ndarray, states: np.ndarray) -> None:
    """Copy the first leaf for `by_short_cut`. Both of its states refine whatever the trace is."""
    for row in range(LEFT_ROWS):
        for i in range(part.shape[1]):
            left[row, i] = part[row, i] if row < PART_ROWS else 0
    for side in range(2):
        for i in range(STATES):
            states[side, i] = 0
        states[side, CELLS], states[side, FREE], states[side, VERSUS_GOAL] = states[2, CELLS], 1, -1


def root_seems_uniform(
    graph: Arcs, part: np.ndarray, left: np.ndarray, longs: np.ndarray, states: np.ndarray, stack: np.ndarray,
    control: np.ndarray,
) -> bool:  # fmt: skip
    """Whether a second child of the root has the first one's trace. The search itself would come to that last."""
    start_left(part, left, states)
    state, v = states[0], i64(part[ORDER, stack[TARGET, 0]])
    undo(left, state, i64(stack[OLD_CELLS, 0]))
    state[LENGTH], state[LIKE_FIRST], state[FREE] = stack[OLD_LENGTH, 0], 1, 0
    return refine(graph, left, longs, state, control, single_out(left, longs, state, v))
