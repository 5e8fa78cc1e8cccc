"""How the depth-first `search` opens a node, chooses its next child, and closes it."""

import numpy as np

from .base import WORK, i64
from .choose import nearby_cell
from .refine import (
    CELL,
    CELLS,
    FREE,
    LENGTH,
    LIKE_FIRST,
    ORDER,
    PLACE,
    SIZE,
    VERSUS_GOAL,
    undo,
)
from .stack import (
    BACKTRACKS,
    DESCEND,
    HERE,
    HI,
    KNOWN,
    LO,
    LOGGED,
    MATCH_PRUNED,
    MATCHING,
    MODE,
    NEXT,
    OLD_CELLS,
    OLD_LENGTH,
    OLD_LIKE_FIRST,
    OLD_VERSUS_GOAL,
    ON_BEST,
    ON_FIRST,
    OPEN,
    ORBIT,
    SHORT_CUTS,
    STALE,
    TARGET,
    TOP,
    UNDONE,
    USED,
    VERTEX,
    WIDTH,
    copy,
)
from .symmetry import (
    LOOPED,
    ORBIT_SIZE,
    PARENT,
    TRIED_AT,
    drop_equivalent,
    find,
    join_fixing,
)


def note(log: np.ndarray, control: np.ndarray, depth: int, v: int, event: int) -> None:
    """Add a row to the log, while it has room."""
    at = control[LOGGED]
    if at < len(log):
        log[at, 0], log[at, 1], log[at, 2] = depth, v, event
        control[LOGGED] = at + 1


def open_node(part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, cell: int, v: int) -> int:
    """Put this node on the stack, with `cell` as its target if that can be. Returns the vertex to try first.

    `cell` and `v` are -1 where the caller has no wish. A cell that is copied from another path may not exist here,
    after a hash collision. Then this node is no image of that path's, and any target will do.
    """
    depth, top = state[HERE], state[TOP]
    if cell < 0 or part[CELL, part[ORDER, cell]] != cell or part[SIZE, cell] == 1:
        # A long path whose choices split little is among twins, where it matters little which cell comes next.
        among_twins = state[MODE] == DESCEND and depth > 32 and state[CELLS] - stack[OLD_CELLS, depth - 1] <= 4
        cell = nearby_cell(part, state, i64(stack[OPEN, depth]), among_twins)
    stack[TARGET, depth], stack[WIDTH, depth] = cell, part[SIZE, cell]
    stack[OLD_CELLS, depth], stack[OLD_LENGTH, depth] = state[CELLS], state[LENGTH]
    stack[OLD_LIKE_FIRST, depth], stack[OLD_VERSUS_GOAL, depth] = state[LIKE_FIRST], state[VERSUS_GOAL]
    stack[LO, depth], stack[NEXT, depth], stack[HI, depth] = top, top, top
    stack[KNOWN, depth], stack[STALE, depth] = 0, 0
    if state[LIKE_FIRST] and first[TARGET, depth] == cell and part[CELL, first[VERTEX, depth]] == cell:
        return i64(first[VERTEX, depth])  # keeps automorphisms small, so that they prune more
    return v if v >= 0 else i64(part[ORDER, cell])


def climb(
    part: np.ndarray, state: np.ndarray, stack: np.ndarray, marks: np.ndarray, control: np.ndarray, log: np.ndarray,
    back: int,
) -> None:  # fmt: skip
    """Undo all choices from depth `back` on, so that the node at that depth is the current one."""
    for depth in range(state[HERE] - 1, back - 1, -1):
        state[TOP] = stack[LO, depth + 1]
        marks[LOOPED, stack[VERTEX, depth]] = 0
        if state[MATCHING] and stack[OLD_VERSUS_GOAL, depth + 1] == 0:
            control[BACKTRACKS] += 1
            note(log, control, depth, i64(stack[VERTEX, depth]), i64(UNDONE))
    state[HERE] = back
    state[ON_FIRST], state[ON_BEST] = min(state[ON_FIRST], back), min(state[ON_BEST], back)
    undo(part, state, i64(stack[OLD_CELLS, back]))


def _is_of_use(stack: np.ndarray, first: np.ndarray, depth: int, on_first: bool) -> bool:
    """Whether this node may still be an image of the first path's, or keeps to the goal.

    In such an image, ORBIT children lead to a leaf that equals the first, and we would have left at any of them. So if
    more than the others have failed, this node is no image, whatever its trace is.
    """
    failures = max(stack[NEXT, depth] - stack[LO, depth], 1)
    if not on_first and stack[OLD_LIKE_FIRST, depth] and failures > stack[WIDTH, depth] - first[ORBIT, depth]:
        stack[OLD_LIKE_FIRST, depth] = 0
    return stack[OLD_LIKE_FIRST, depth] != 0 or stack[OLD_VERSUS_GOAL, depth] >= 0


def next_sibling(
    part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray, stored: np.ndarray,
    pool: np.ndarray, control: np.ndarray,
) -> int:  # fmt: skip
    """A vertex of the target cell that no known automorphism takes to one already tried, or -1.

    Only automorphisms that fix the path to this node may count. On the first path, all that have gone into the orbits
    in `marks` do: they come from leaves below this node, or were picked by `join_fixing`. Those orbits then serve as
    they are. Elsewhere `drop_equivalent` has to pick such automorphisms out.
    """
    depth = state[HERE]
    on_first = depth == state[ON_FIRST]
    target, width, lo = stack[TARGET, depth], stack[WIDTH, depth], stack[LO, depth]
    members, last_tried = part[ORDER, target : target + width], i64(stack[VERTEX, depth])
    if not _is_of_use(stack, first, depth, on_first):
        return -1

    if on_first:  # the search only climbs along the first path, so older entries are greater than this depth
        if stack[STALE, depth]:
            stack[STALE, depth] = 0
            join_fixing(stored[: state[USED]], marks)
            control[WORK] += state[USED]
        orbit = find(marks[PARENT], last_tried)
        marks[TRIED_AT, orbit] = depth
        if marks[ORBIT_SIZE, orbit] == width:
            return -1
        for v in members[: 8 * state[SHORT_CUTS] * (stack[HI, depth] == lo)]:  # a list of all may be too long
            if marks[TRIED_AT, find(marks[PARENT], i64(v))] != depth:
                return i64(v)
    if stack[HI, depth] == lo:  # list the children, with the one that was tried in front
        copy(members, pool[lo:])
        pool[lo + part[PLACE, last_tried] - target], pool[lo] = pool[lo], last_tried
        stack[NEXT, depth], stack[HI, depth], state[TOP] = lo + 1, lo + width, lo + width
        control[WORK] += width
    if not on_first and stack[KNOWN, depth] < state[USED]:
        listed, tried = pool[lo : stack[HI, depth]], i64(stack[NEXT, depth] - lo)
        kept = drop_equivalent(members, listed, tried, stored[: state[USED]], marks)
        stack[HI, depth], stack[KNOWN, depth] = lo + kept, state[USED]
        control[WORK] += state[USED] // 4 + width

    while stack[NEXT, depth] < stack[HI, depth]:
        v = i64(pool[stack[NEXT, depth]])
        stack[NEXT, depth] += 1
        orbit_was_tried = on_first and marks[TRIED_AT, find(marks[PARENT], v)] == depth
        if not orbit_was_tried:
            return v
    return -1


def dead_end(part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray) -> int:
    """Close a node whose children are used up. Returns -1, or a vertex to go on with regardless.

    MATCH_PRUNED needs a first path, and one that is close to the goal prunes most. So it goes on freely from its first
    dead end. On the first path, a closed node has met each image of its first child, so that orbit is now whole.
    """
    depth = state[HERE]
    if state[MODE] == MATCH_PRUNED and state[ON_FIRST] < 0:
        state[FREE] = 1
        stack[HI, depth], stack[NEXT, depth] = stack[LO, depth], stack[LO, depth]  # list its children afresh
        return i64(part[ORDER, stack[TARGET, depth]])
    if depth == state[ON_FIRST]:
        root = find(marks[PARENT], i64(first[VERTEX, depth]))
        first[ORBIT, depth] = marks[ORBIT_SIZE, root]
    return -1
