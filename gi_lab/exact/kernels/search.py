"""The depth-first search: single out a vertex, refine, compare, backtrack.

A *node* of the search tree is a path of vertices, with the partition that it leads to. One cell of that partition is
the node's *target*, and each vertex of the target gives a child. At a *leaf* each vertex has a cell of its own.

Paths are compared with two others:

- the *goal*: the other graph's path when matching, or the greatest so far when ranking;
- this graph's own *first* path. An equal leaf gives an automorphism, which prunes the search.

Why an exhausted match proves "no". Suppose that there is an isomorphism. It takes the goal's path to a path here, with
the same trace and the same targets (see `refine`). A node on the goal's trace takes the goal's target, and may try all
of it. So the search would arrive at that path's leaf, and find it equal to the goal's. It leaves a node out in only
three ways, and each keeps at least one such leaf:

1. The node's trace is not the goal's. Then no such leaf is below it.
2. A known automorphism takes a sibling that has been searched to the node, and fixes the path to both. Then what is
   below it is a copy of what was searched (`_next_sibling`).
3. A leaf has just turned out equal to an earlier one. That automorphism shows the same of the whole branch on which
   the two paths part, so the search goes back to where they do (`_visit_leaf`).

The same rules keep a greatest leaf, where the first drops the traces below the greatest so far.

Why the order of the group is exact. Now the first path is the one to find again, and rule 1 uses its trace. Take a node
of that path, and a child that some automorphism of the node makes of its first child. Either that child is already
known to be in the same orbit, or a leaf below it equals the first, and joins the two. So the orbit is whole when the
node is closed. Nodes are closed from the deepest up, and a fourth rule in `_next_sibling` uses the orbits that are
whole by then.

In a deep tree, two short cuts keep the time near linear. A child of the first path is first compared with the first
child by `local`; an automorphism from there serves as in rule 3. And a ranking takes each new greatest path for its
first (`_follow_greatest`). Neither changes the greatest leaf's matrix, but they can change which of its equals is met.

The method is McKay's. The stack is explicit, so that depth costs nothing but memory.
"""

from functools import partial

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, Table, i64, mix
from .choose import nearby_cell, probed_vertex
from .jit import kernel
from .local import DISPLACED, IMAGES, LEFT_ROWS, local_automorphism
from .refine import (
    CELL,
    CELLS,
    FIRST_TRACE,
    FREE,
    GOAL_TRACE,
    LENGTH,
    LIKE_FIRST,
    LONG_ROWS,
    ORDER,
    PART_ROWS,
    PLACE,
    RANKED,
    SIZE,
    STATES,
    TRACE,
    VERSUS_GOAL,
    begin,
    refine,
    single_out,
    undo,
)
from .symmetry import (
    DIFFERENCE,
    LOOPED,
    MARK_ROWS,
    ORBIT_SIZE,
    PARENT,
    SEEN,
    TRIED_AT,
    compare_leaves,
    drop_equivalent,
    find,
    join_fixing,
    store_automorphism,
)

# Modes.
REFINE = 0  # stop at the root
DESCEND = 1  # stop at the first leaf
MATCH = 2  # find a leaf that is equal to the goal's
MATCH_PRUNED = 3  # the same, but follow a first path to its leaf too, so as to find automorphisms
GROUP = 4  # find generators of all automorphisms
CANONICAL = 5  # find those and the greatest leaf, by trace and then by matrix
LASTING = 6  # the same without short cuts, so that a numbered graph gets the same leaf in every release
UNIFORM = 7  # as GROUP, but end as EXHAUSTED once a node is no image of the first path's
DEEP = 25  # from this depth of the first path on, a tree is deep. `effort` gives only shallower ones to the wide search

# Further entries of `control`, for the caller to read.
STATUS = 2  # one of the outcomes below; only EXHAUSTED says that there is no match
DEPTH = 3  # of the first path
NODES = 4  # the children that were tried
BACKTRACKS = 5  # the choices that kept to the goal, and were undone
LOGGED = 6  # the rows of `log` in use; each is (depth, vertex, event)
ROOT_HASH = 7  # of the root's trace, in mode REFINE
CONTROLS = 8
RUNNING, FOUND, EXHAUSTED, GAVE_UP = range(-1, 3)
ACCEPTED, REJECTED, UNDONE = range(3)

# Rows of a path that is kept, after ORDER and PLACE of its leaf. They have an entry for each depth.
TARGET = 2  # the name of the cell that was split
WIDTH = 3  # its size
VERTEX = 4  # the vertex that was taken from it
ORBIT = 5  # that vertex's orbit size, under the automorphisms that fix those before it; these multiply to the order
PATH_ROWS = 6

# The stack has a column for each node of the current path, with TARGET, WIDTH and VERTEX as above. These rows hold the
# entries of `state` to go back to for the node's next child:
_CELLS, _LENGTH, _LIKE_FIRST, _VERSUS_GOAL = range(6, 10)
_OPEN = 10  # the first cell that has more than one vertex
# The node's children are pool[_LO:_HI], and those before _NEXT have been tried. Most nodes need only one child, so the
# list is empty until a second is asked for.
_LO, _NEXT, _HI = range(11, 14)
_KNOWN = 14  # how much of the stored automorphisms has been used to shorten that list
_STALE = 15  # whether the orbits lack automorphisms that were found before this node came to be on the first path
_STACK_ROWS = 16

# Further entries of `state`.
_MODE = STATES
_MATCHING = STATES + 1  # whether the mode is MATCH or MATCH_PRUNED
_DEPTH = STATES + 2  # of the current node
_USED = STATES + 3  # how much of the stored automorphisms is in use
_TOP = STATES + 4  # the same for the pool
_FIRST_LENGTH = STATES + 5  # the same for FIRST_TRACE
_ON_FIRST = STATES + 6  # the depth down to which the current path is the first one; -1 before there is a first
_ON_BEST = STATES + 7  # the same for the path to the greatest leaf so far
_SHORT_CUTS = STATES + 8  # whether they are in use
_DESCENT = STATES + 9  # the work of the first path
_CREDIT = STATES + 10  # what the short cuts have saved; once that is used up, they end
_ALL_STATES = STATES + 11


def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        target[i] = source[i]


def _keep(
    path: np.ndarray, row: int, part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray
) -> None:
    """Remember this leaf in `path`, and its trace in that `row` of `longs`. Its ancestors now agree with that trace."""
    for i in range(part.shape[1] - 1):
        path[ORDER, i], path[PLACE, i] = part[ORDER, i], part[PLACE, i]
    for column in range(TARGET, VERTEX + 1):
        for d in range(state[_DEPTH]):
            path[column, d] = stack[column, d]
        path[column, state[_DEPTH]] = -1
    _copy(longs[TRACE, : state[LENGTH]], longs[row])
    if row == FIRST_TRACE:
        state[_FIRST_LENGTH] = state[LENGTH]
    for d in range(state[_DEPTH]):
        if row == FIRST_TRACE:
            stack[_LIKE_FIRST, d] = 1
        else:
            stack[_VERSUS_GOAL, d] = 0


def _note(log: np.ndarray, control: np.ndarray, depth: int, v: int, event: int) -> None:
    """Add a row to the log, while it has room."""
    at = control[LOGGED]
    if at < len(log):
        log[at, 0], log[at, 1], log[at, 2] = depth, v, event
        control[LOGGED] = at + 1


def _visit_leaf(
    graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray,
    best: np.ndarray, marks: np.ndarray, stored: np.ndarray,
) -> int:  # fmt: skip
    """Keep the leaf if it is the first or the greatest, or learn an automorphism. Returns the depth to go back to.

    An equal earlier leaf is its `twin`. The automorphism takes the twin's path to this one, since a vertex that is
    singled out keeps its position. So it fixes the vertices that the paths share, and takes the twin's branch, which is
    finished, to the current one. The rest of the current branch can hold nothing new.
    """
    n, depth, ranked = part.shape[1] - 1, state[_DEPTH], state[RANKED]
    twin, versus_best, back = best[ORDER, :0], state[VERSUS_GOAL], depth - 1
    if state[_ON_FIRST] < 0 and state[_MODE] != MATCH:
        _keep(first, i64(FIRST_TRACE), part, longs, state, stack)
        state[_ON_FIRST], state[FREE] = depth, 0
        versus_best = 1
    elif state[LIKE_FIRST] and compare_leaves(graph, part, graph, first, marks[DIFFERENCE]) == 0:
        twin, back = first[ORDER, :n], state[_ON_FIRST]
        versus_best = -1  # the best is at least as great as the first
    elif ranked and versus_best == 0:  # the traces are equal, so the matrices decide
        versus_best = compare_leaves(graph, part, graph, best, marks[DIFFERENCE])
        if versus_best == 0:
            twin, back = best[ORDER, :n], state[_ON_BEST]
    if ranked and versus_best > 0:
        _keep(best, i64(GOAL_TRACE), part, longs, state, stack)
        state[_ON_BEST] = depth
    if len(twin):
        state[_USED] = store_automorphism(twin, part[ORDER], stored, state[_USED], marks)
    stack[_VERSUS_GOAL, depth], stack[_LO, depth] = state[VERSUS_GOAL], state[_TOP]  # `_climb` reads them
    return back


def _forget_orbits(marks: np.ndarray) -> None:
    n = marks.shape[1] - 1
    for v in range(n):
        marks[PARENT, v], marks[ORBIT_SIZE, v], marks[TRIED_AT, v] = v, 1, n


def _follow_greatest(
    part: np.ndarray, longs: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray
) -> None:
    """Make this leaf, the greatest so far, the first one.

    Known automorphisms need not fix its path, so the orbits start afresh. They are taken in again where the two paths
    part, and wherever they may have dropped a child. A child that was tried before led to lesser leaves only, so it
    does not belong to the orbit of the new path's.
    """
    for d in range(state[_ON_FIRST], state[_DEPTH]):
        stack[_STALE, d] = d == state[_ON_FIRST] or stack[_HI, d] > stack[_LO, d]
    _keep(first, i64(FIRST_TRACE), part, longs, state, stack)
    state[_ON_FIRST] = state[_DEPTH]
    _forget_orbits(marks)


def _by_short_cut(
    graph: Arcs, part: np.ndarray, left: np.ndarray, longs: np.ndarray, states: np.ndarray, stack: np.ndarray,
    v: int, marks: np.ndarray, stored: np.ndarray, control: np.ndarray,
) -> bool:  # fmt: skip
    """Whether a local automorphism takes the first path's child v to the current node. If so, it is stored.

    `left` is a partition somewhere below their parent. `states` has its state, a spare one, and that of the search.
    """
    state, depth = states[2], states[2, _DEPTH]
    undo(left, states[0], i64(stack[_CELLS, depth - 1]))
    states[0, LENGTH], states[1, CELLS], states[1, LENGTH] = stack[_LENGTH, depth - 1], state[CELLS], state[LENGTH]
    state[_CREDIT] += control[WORK] + state[_DESCENT] // 8
    count = local_automorphism(graph, left, part, longs, states, control, v, marks[DIFFERENCE])
    state[_CREDIT] -= control[WORK]
    state[_SHORT_CUTS] = state[_CREDIT] > 0
    undo(part, states[1], i64(state[CELLS]))
    if count:
        state[_USED] = store_automorphism(left[DISPLACED, :count], left[IMAGES], stored, state[_USED], marks)
        stack[_VERSUS_GOAL, depth], stack[_LO, depth] = state[VERSUS_GOAL], state[_TOP]  # `_climb` reads them
    return count > 0


def _start_left(part: np.ndarray, left: np.ndarray, states: np.ndarray) -> None:
    """Copy the first leaf for `_by_short_cut`. Both of its states refine whatever the trace is."""
    for row in range(LEFT_ROWS):
        for i in range(part.shape[1]):
            left[row, i] = part[row, i] if row < PART_ROWS else 0
    for side in range(2):
        for i in range(STATES):
            states[side, i] = 0
        states[side, CELLS], states[side, FREE], states[side, VERSUS_GOAL] = states[2, CELLS], 1, -1


def _root_seems_uniform(
    graph: Arcs, part: np.ndarray, left: np.ndarray, longs: np.ndarray, states: np.ndarray, stack: np.ndarray,
    control: np.ndarray,
) -> bool:  # fmt: skip
    """Whether a second child of the root has the first one's trace. The search itself would come to that last."""
    _start_left(part, left, states)
    state, v = states[0], i64(part[ORDER, stack[TARGET, 0]])
    undo(left, state, i64(stack[_CELLS, 0]))
    state[LENGTH], state[LIKE_FIRST], state[FREE] = stack[_LENGTH, 0], 1, 0
    return refine(graph, left, longs, state, control, single_out(left, longs, state, v))


def _open_node(part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, cell: int, v: int) -> int:
    """Put this node on the stack, with `cell` as its target if that can be. Returns the vertex to try first.

    `cell` and `v` are -1 where the caller has no wish. A cell that is copied from another path may not exist here,
    after a hash collision. Then this node is no image of that path's, and any target will do.
    """
    depth, top = state[_DEPTH], state[_TOP]
    if cell < 0 or part[CELL, part[ORDER, cell]] != cell or part[SIZE, cell] == 1:
        # A long path whose choices split little is among twins, where it matters little which cell comes next.
        among_twins = state[_MODE] == DESCEND and depth > 32 and state[CELLS] - stack[_CELLS, depth - 1] <= 4
        cell = nearby_cell(part, state, i64(stack[_OPEN, depth]), among_twins)
    stack[TARGET, depth], stack[WIDTH, depth] = cell, part[SIZE, cell]
    stack[_CELLS, depth], stack[_LENGTH, depth] = state[CELLS], state[LENGTH]
    stack[_LIKE_FIRST, depth], stack[_VERSUS_GOAL, depth] = state[LIKE_FIRST], state[VERSUS_GOAL]
    stack[_LO, depth], stack[_NEXT, depth], stack[_HI, depth] = top, top, top
    stack[_KNOWN, depth], stack[_STALE, depth] = 0, 0
    if state[LIKE_FIRST] and first[TARGET, depth] == cell and part[CELL, first[VERTEX, depth]] == cell:
        return i64(first[VERTEX, depth])  # keeps automorphisms small, so that they prune more
    return v if v >= 0 else i64(part[ORDER, cell])


def _climb(
    part: np.ndarray, state: np.ndarray, stack: np.ndarray, marks: np.ndarray, control: np.ndarray, log: np.ndarray,
    back: int,
) -> None:  # fmt: skip
    """Undo all choices from depth `back` on, so that the node at that depth is the current one."""
    for depth in range(state[_DEPTH] - 1, back - 1, -1):
        state[_TOP] = stack[_LO, depth + 1]
        marks[LOOPED, stack[VERTEX, depth]] = 0
        if state[_MATCHING] and stack[_VERSUS_GOAL, depth + 1] == 0:
            control[BACKTRACKS] += 1
            _note(log, control, depth, i64(stack[VERTEX, depth]), i64(UNDONE))
    state[_DEPTH] = back
    state[_ON_FIRST], state[_ON_BEST] = min(state[_ON_FIRST], back), min(state[_ON_BEST], back)
    undo(part, state, i64(stack[_CELLS, back]))


def _next_sibling(
    part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray, stored: np.ndarray,
    pool: np.ndarray, control: np.ndarray,
) -> int:  # fmt: skip
    """A vertex of the target cell that no known automorphism takes to one already tried, or -1.

    Only automorphisms that fix the path to this node may count. On the first path, all that have gone into the orbits
    in `marks` do: they come from leaves below this node, or were picked by `join_fixing`. Those orbits then serve as
    they are. Elsewhere `drop_equivalent` has to pick such automorphisms out.
    """
    depth = state[_DEPTH]
    on_first = depth == state[_ON_FIRST]
    target, width, lo = stack[TARGET, depth], stack[WIDTH, depth], stack[_LO, depth]
    members, last_tried = part[ORDER, target : target + width], i64(stack[VERTEX, depth])

    # In an image of the first path's node, ORBIT children lead to a leaf that equals the first, and we would have left
    # at any of them. So if more than the others have failed, this node is no such image, whatever its trace is.
    failures = max(stack[_NEXT, depth] - lo, 1)
    if not on_first and stack[_LIKE_FIRST, depth] and failures > width - first[ORBIT, depth]:
        stack[_LIKE_FIRST, depth] = 0
    if not stack[_LIKE_FIRST, depth] and stack[_VERSUS_GOAL, depth] < 0:
        return -1

    if on_first:  # the search only climbs along the first path, so older entries are greater than this depth
        if stack[_STALE, depth]:
            stack[_STALE, depth] = 0
            join_fixing(stored[: state[_USED]], marks)
            control[WORK] += state[_USED]
        orbit = find(marks[PARENT], last_tried)
        marks[TRIED_AT, orbit] = depth
        if marks[ORBIT_SIZE, orbit] == width:
            return -1
        for v in members[: 8 * state[_SHORT_CUTS] * (stack[_HI, depth] == lo)]:  # a list of all may be too long
            if marks[TRIED_AT, find(marks[PARENT], i64(v))] != depth:
                return i64(v)
    if stack[_HI, depth] == lo:  # list the children, with the one that was tried in front
        _copy(members, pool[lo:])
        pool[lo + part[PLACE, last_tried] - target], pool[lo] = pool[lo], last_tried
        stack[_NEXT, depth], stack[_HI, depth], state[_TOP] = lo + 1, lo + width, lo + width
        control[WORK] += width
    if not on_first and stack[_KNOWN, depth] < state[_USED]:
        listed, tried = pool[lo : stack[_HI, depth]], i64(stack[_NEXT, depth] - lo)
        kept = drop_equivalent(members, listed, tried, stored[: state[_USED]], marks)
        stack[_HI, depth], stack[_KNOWN, depth] = lo + kept, state[_USED]
        control[WORK] += state[_USED] // 4 + width

    while stack[_NEXT, depth] < stack[_HI, depth]:
        v = i64(pool[stack[_NEXT, depth]])
        stack[_NEXT, depth] += 1
        orbit_was_tried = on_first and marks[TRIED_AT, find(marks[PARENT], v)] == depth
        if not orbit_was_tried:
            return v
    return -1


def _dead_end(part: np.ndarray, state: np.ndarray, stack: np.ndarray, first: np.ndarray, marks: np.ndarray) -> int:
    """Close a node whose children are used up. Returns -1, or a vertex to go on with regardless.

    MATCH_PRUNED needs a first path, and one that is close to the goal prunes most. So it goes on freely from its first
    dead end. On the first path, a closed node has met each image of its first child, so that orbit is now whole.
    """
    depth = state[_DEPTH]
    if state[_MODE] == MATCH_PRUNED and state[_ON_FIRST] < 0:
        state[FREE] = 1
        stack[_HI, depth], stack[_NEXT, depth] = stack[_LO, depth], stack[_LO, depth]  # list its children afresh
        return i64(part[ORDER, stack[TARGET, depth]])
    if depth == state[_ON_FIRST]:
        root = find(marks[PARENT], i64(first[VERTEX, depth]))
        first[ORBIT, depth] = marks[ORBIT_SIZE, root]
    return -1


def _start(mode: int, goal_trace: np.ndarray, longs: np.ndarray, state: np.ndarray, marks: np.ndarray) -> None:
    """Each vertex is an orbit of its own. A match keeps to the goal from the start; other modes first go freely."""
    n, matching = marks.shape[1] - 1, mode in (MATCH, MATCH_PRUNED)
    _forget_orbits(marks)
    for v in range(n):
        marks[LOOPED, v], marks[SEEN, v], marks[DIFFERENCE, v] = 0, 0, 0
    for i in range(len(goal_trace)):
        longs[GOAL_TRACE, i] = goal_trace[i]
    for i in range(len(state)):
        state[i] = 0
    state[_MODE], state[_MATCHING], state[RANKED] = mode, matching, mode in (CANONICAL, LASTING)
    state[VERSUS_GOAL], state[FREE] = 0 if matching else -1, not matching
    state[_ON_FIRST], state[_ON_BEST] = -1, -1


@partial(kernel, is_urgent=True)
def search(
    graph: Arcs, colors: Ints, mode: int, seed: int, other: Arcs, goal: Table, goal_trace: Longs, control: Longs,
    log: Table,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:  # fmt: skip
    """Returns the first path, its trace, the leaf asked for, and the stored automorphisms.

    A match needs the `other` graph, with a path of it as the `goal`, and that path's trace. The leaf's ORDER row then
    holds a mapping from the other graph to this one that keeps arcs and kinds; the caller must check the colours. In
    mode REFINE, its PLACE row holds each vertex's cell. With a `seed` other than 0, the first path chooses its vertices
    by probing. CANONICAL needs the seed 0, and returns the greatest leaf. It and GROUP fill the first path's row ORBIT.

    Each turn of the loop refines one node, looks at it, and singles out the vertex `v` that leads to the next. That is
    a child of the node at the depth `back`, which is -1 before the root has been opened, and after it has been closed.
    """
    n = len(colors)
    part, stack = np.empty((PART_ROWS, n + 1), np.int32), np.empty((_STACK_ROWS, n + 1), np.int32)
    first, best = np.empty((PATH_ROWS, n + 1), np.int32), np.empty((PATH_ROWS, n + 1), np.int32)
    marks, longs = np.empty((MARK_ROWS, n + 1), np.int32), np.empty((LONG_ROWS, 4 * n + 4), np.int64)
    # Flat arrays are rows of tables too, so that only one form of np.empty is compiled.
    pool, stored = np.empty((1, 2 * n), np.int32)[0], np.empty((1, 4 * n + 2), np.int32)[0]
    states, left = np.empty((3, _ALL_STATES), np.int64), part  # `left` gets room of its own once it is needed
    state = states[2]
    _start(mode, goal_trace, longs, state, marks)
    h, status, back = begin(graph, colors, part, longs, state), RUNNING, i64(-1)

    while status == RUNNING:
        # Refine. A child that stays alive becomes the current node.
        depth, v = state[_DEPTH], i64(-1)
        alive = refine(graph, part, longs, state, control, h)
        if back >= 0:
            if state[_MATCHING] and stack[_VERSUS_GOAL, depth] == 0:
                event = i64(ACCEPTED if state[VERSUS_GOAL] == 0 else REJECTED)
                _note(log, control, depth, i64(stack[VERTEX, depth]), event)
            control[NODES] += 1
            marks[LOOPED, stack[VERTEX, depth]] = alive
            depth = state[_DEPTH] = depth + alive
        on_goal = state[_MATCHING] and state[VERSUS_GOAL] == 0

        # Look at it.
        if mode == REFINE:
            for i in range(0, state[LENGTH], 2):
                control[ROOT_HASH] = mix(control[ROOT_HASH], longs[TRACE, i])
            _copy(part[CELL], best[PLACE])
            status = FOUND
        elif alive and state[CELLS] == n:  # a leaf
            indptr = graph[0]
            control[WORK] += n + indptr[n] - indptr[0]
            if on_goal and compare_leaves(graph, part, other, goal, marks[DIFFERENCE]) == 0:
                for i in range(n):
                    best[ORDER, goal[ORDER, i]] = part[ORDER, i]
                status = FOUND
                break
            is_first, used = state[_ON_FIRST] < 0, state[_USED]
            back = _visit_leaf(graph, part, longs, state, stack, first, best, marks, stored)
            if is_first and depth >= DEEP and mode != DESCEND and mode != MATCH and mode != LASTING:
                state[_SHORT_CUTS], left = 1, np.empty((LEFT_ROWS, n + 1), np.int32)
                state[_DESCENT], state[_CREDIT] = control[WORK], 3 * control[WORK]
                if mode == UNIFORM and not _root_seems_uniform(graph, part, left, longs, states, stack, control):
                    status = EXHAUSTED
            elif state[_SHORT_CUTS] and state[_ON_BEST] == depth:
                _follow_greatest(part, longs, state, stack, first, marks)
                is_first = True
            if is_first:
                control[DEPTH] = depth
                if state[_SHORT_CUTS]:
                    _start_left(part, left, states)
            if mode == DESCEND or (mode == UNIFORM and not is_first and state[_USED] == used):
                status = FOUND if mode == DESCEND else EXHAUSTED
        elif not alive:
            status = EXHAUSTED if mode == UNIFORM else RUNNING
        elif (
            state[_SHORT_CUTS] and state[LIKE_FIRST] and depth == state[_ON_FIRST] + 1
            and _by_short_cut(graph, part, left, longs, states, stack, i64(first[VERTEX, back]), marks, stored, control)
        ):  # fmt: skip
            pass  # this child is an image of the first, so the search goes on with its siblings
        else:  # an inner node
            first_open = i64(stack[_OPEN, depth - 1] if depth else 0)
            while part[SIZE, first_open] == 1:
                first_open += 1
            stack[_OPEN, depth], cell, back = first_open, -1, depth
            # Follow the path that we look for. A ranking copies no target: its tree must follow from the graph alone.
            if on_goal or (state[LIKE_FIRST] and not state[RANKED]):
                cell = goal[TARGET, depth] if on_goal else first[TARGET, depth]
            elif seed:
                v = i64(probed_vertex(graph, part, longs, state, control, first_open, seed))
                cell = part[CELL, v]
            v = _open_node(part, state, stack, first, cell, v)

        # Make room for one more automorphism, and for one more list of children.
        if state[_USED] + 2 * n + 1 > len(stored):
            stored, old = np.empty((1, 2 * len(stored)), np.int32)[0], stored
            _copy(old, stored)
        if state[_TOP] + n > len(pool):
            pool, old = np.empty((1, 2 * len(pool)), np.int32)[0], pool
            _copy(old, pool)

        # Unless a node was just opened, backtrack until one has a child left.
        while status == RUNNING and v < 0 and back >= 0 and control[WORK] <= control[LIMIT]:
            _climb(part, state, stack, marks, control, log, back)
            v = _next_sibling(part, state, stack, first, marks, stored, pool, control)
            v = v if v >= 0 else _dead_end(part, state, stack, first, marks)
            back -= v < 0
        if v >= 0:
            stack[VERTEX, back], state[LENGTH] = v, stack[_LENGTH, back]
            state[LIKE_FIRST], state[VERSUS_GOAL] = stack[_LIKE_FIRST, back], stack[_VERSUS_GOAL, back]
            h = single_out(part, longs, state, v)
        elif status == RUNNING:
            status = EXHAUSTED if state[_MATCHING] else FOUND

    # Past the limit, nodes are dropped unseen. Then only a match that was found still stands.
    gave_up = control[WORK] > control[LIMIT] and not (state[_MATCHING] and status == FOUND)
    control[STATUS] = GAVE_UP if gave_up else status
    return first, longs[FIRST_TRACE, : state[_FIRST_LENGTH]], best, stored[: state[_USED]]
