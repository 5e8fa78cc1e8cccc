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
   below it is a copy of what was searched (`next_sibling`).
3. A leaf has just turned out equal to an earlier one. That automorphism shows the same of the whole branch on which
   the two paths part, so the search goes back to where they do (`visit_leaf`).

The same rules keep a greatest leaf, where the first drops the traces below the greatest so far.

Why the order of the group is exact. Now the first path is the one to find again, and rule 1 uses its trace. Take a node
of that path, and a child that some automorphism of the node makes of its first child. Either that child is already
known to be in the same orbit, or a leaf below it equals the first, and joins the two. So the orbit is whole when the
node is closed. Nodes are closed from the deepest up, and a fourth rule in `nodes` uses the orbits that are
whole by then.

In a deep tree, two short cuts keep the time near linear. A child of the first path is first compared with the first
child by `local`; an automorphism from there serves as in rule 3. And a ranking takes each new greatest path for its
first (`follow_greatest`). Neither changes the greatest leaf's matrix, but they can change which of its equals is met.

The method is McKay's. The stack is explicit, so that depth costs nothing but memory.
"""

from functools import partial

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, Table, i64
from .choose import probed_vertex
from .jit import kernel
from .leaves import follow_greatest, forget_orbits, visit_leaf
from .local import LEFT_ROWS
from .nodes import climb, dead_end, next_sibling, note, open_node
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
    VERSUS_GOAL,
    begin,
    refine,
    single_out,
    trace_hash,
)
from .shortcuts import by_short_cut, root_seems_uniform, start_left
from .stack import (
    ACCEPTED,
    ALL_STATES,
    CANONICAL,
    CREDIT,
    DEEP,
    DEPTH,
    DESCEND,
    DESCENT,
    EXHAUSTED,
    FIRST_LENGTH,
    FOUND,
    GAVE_UP,
    GROUP,
    HERE,
    LASTING,
    MATCH,
    MATCH_PRUNED,
    MATCHING,
    MODE,
    NODES,
    OLD_LENGTH,
    OLD_LIKE_FIRST,
    OLD_VERSUS_GOAL,
    ON_BEST,
    ON_FIRST,
    OPEN,
    PATH_ROWS,
    REFINE,
    REJECTED,
    ROOT_HASH,
    RUNNING,
    SHORT_CUTS,
    STACK_ROWS,
    STATUS,
    TARGET,
    TOP,
    UNIFORM,
    USED,
    VERTEX,
    copy,
)
from .symmetry import (
    DIFFERENCE,
    LOOPED,
    MARK_ROWS,
    SEEN,
    compare_leaves,
)


def _start(mode: int, goal_trace: np.ndarray, longs: np.ndarray, state: np.ndarray, marks: np.ndarray) -> None:
    """Each vertex is an orbit of its own. A match keeps to the goal from the start; other modes first go freely."""
    n, matching = marks.shape[1] - 1, mode in (MATCH, MATCH_PRUNED)
    forget_orbits(marks)
    for v in range(n):
        marks[LOOPED, v], marks[SEEN, v], marks[DIFFERENCE, v] = 0, 0, 0
    copy(goal_trace, longs[GOAL_TRACE])
    for i in range(len(state)):
        state[i] = 0
    state[MODE], state[MATCHING], state[RANKED] = mode, matching, mode in (CANONICAL, LASTING)
    state[VERSUS_GOAL], state[FREE] = 0 if matching else -1, not matching
    state[ON_FIRST], state[ON_BEST] = -1, -1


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
    A ranking with a `goal` starts with that path's first vertex, which must lie in the root's target.

    Each turn of the loop refines one node, judges it, and singles out the vertex `v` that leads to the next. That is
    a child of the node at the depth `back`, which is -1 before the root has been opened, and after it has been closed.
    """
    n = len(colors)
    part, stack = np.empty((PART_ROWS, n + 1), np.int32), np.empty((STACK_ROWS, n + 1), np.int32)
    first, best = np.empty((PATH_ROWS, n + 1), np.int32), np.empty((PATH_ROWS, n + 1), np.int32)
    marks, longs = np.empty((MARK_ROWS, n + 1), np.int32), np.empty((LONG_ROWS, 4 * n + 4), np.int64)
    # Flat arrays are rows of tables too, so that only one form of np.empty is compiled.
    pool, stored = np.empty((1, 2 * n), np.int32)[0], np.empty((1, 4 * n + 2), np.int32)[0]
    states, left = np.empty((3, ALL_STATES), np.int64), part  # `left` gets room of its own once it is needed
    state = states[2]
    _start(mode, goal_trace, longs, state, marks)
    h, status, back = begin(graph, colors, part, longs, state), RUNNING, i64(-1)

    while status == RUNNING:
        # Refine. A child that stays alive becomes the current node.
        depth, v = state[HERE], i64(-1)
        alive = refine(graph, part, longs, state, control, h)
        if back >= 0:
            if state[MATCHING] and stack[OLD_VERSUS_GOAL, depth] == 0:
                event = i64(ACCEPTED if state[VERSUS_GOAL] == 0 else REJECTED)
                note(log, control, depth, i64(stack[VERTEX, depth]), event)
            control[NODES] += 1
            marks[LOOPED, stack[VERTEX, depth]] = alive
            depth = state[HERE] = depth + alive
        on_goal = state[MATCHING] and state[VERSUS_GOAL] == 0

        # Judge it.
        if mode == REFINE:
            control[ROOT_HASH] = trace_hash(longs, i64(0), state[LENGTH])
            copy(part[CELL], best[PLACE])
            status = FOUND
        elif alive and state[CELLS] == n:  # a leaf
            indptr = graph[0]
            control[WORK] += n + indptr[n] - indptr[0]
            if on_goal and compare_leaves(graph, part, other, goal, marks[DIFFERENCE]) == 0:
                for i in range(n):
                    best[ORDER, goal[ORDER, i]] = part[ORDER, i]
                status = FOUND
                break
            is_first, used = state[ON_FIRST] < 0, state[USED]
            back = visit_leaf(graph, part, longs, state, stack, first, best, marks, stored)
            if is_first:
                control[DEPTH], control[DESCENT], state[CREDIT] = depth, control[WORK], 3 * control[WORK]
                state[SHORT_CUTS] = depth >= DEEP and mode in (MATCH_PRUNED, GROUP, CANONICAL, UNIFORM)
            if is_first and state[SHORT_CUTS]:
                left = np.empty((LEFT_ROWS, n + 1), np.int32)
                if mode == UNIFORM and not root_seems_uniform(graph, part, left, longs, states, stack, control):
                    status = EXHAUSTED
                start_left(part, left, states)
            elif state[SHORT_CUTS] and state[ON_BEST] == depth:
                follow_greatest(part, longs, state, stack, first, marks)
                start_left(part, left, states)
                control[DEPTH] = depth
            if mode == DESCEND:
                status = FOUND
            elif mode == UNIFORM and not is_first and state[USED] == used:
                status = EXHAUSTED
        elif not alive:
            status = EXHAUSTED if mode == UNIFORM else RUNNING
        elif (
            state[SHORT_CUTS] and state[LIKE_FIRST] and depth == state[ON_FIRST] + 1
            and by_short_cut(graph, part, left, longs, states, stack, i64(first[VERTEX, back]), marks, stored, control)
        ):  # fmt: skip
            pass  # this child is an image of the first, so the search goes on with its siblings
        else:  # an inner node
            first_open = i64(stack[OPEN, depth - 1] if depth else 0)
            while part[SIZE, first_open] == 1:
                first_open += 1
            stack[OPEN, depth], cell, back = first_open, -1, depth
            # Follow the path that we look for. A ranking copies no target: its tree must follow from the graph alone.
            if on_goal or (state[LIKE_FIRST] and not state[RANKED]):
                cell = goal[TARGET, depth] if on_goal else first[TARGET, depth]
            elif seed:
                v = i64(probed_vertex(graph, part, longs, state, control, first_open, seed))
                cell = part[CELL, v]
            elif depth == 0 and len(goal):
                v = i64(goal[VERTEX, 0])
            v = open_node(part, state, stack, first, cell, v)

        # Make room for one more automorphism, and for one more list of children.
        if state[USED] + 2 * n + 1 > len(stored):
            stored, old = np.empty((1, 2 * len(stored)), np.int32)[0], stored
            copy(old, stored)
        if state[TOP] + n > len(pool):
            pool, old = np.empty((1, 2 * len(pool)), np.int32)[0], pool
            copy(old, pool)

        # Unless a node was just opened, backtrack until one has a child left.
        while status == RUNNING and v < 0 and back >= 0 and control[WORK] <= control[LIMIT]:
            climb(part, state, stack, marks, control, log, back)
            v = next_sibling(part, state, stack, first, marks, stored, pool, control)
            v = v if v >= 0 else dead_end(part, state, stack, first, marks)
            back -= v < 0
        if v >= 0:
            stack[VERTEX, back], state[LENGTH] = v, stack[OLD_LENGTH, back]
            state[LIKE_FIRST], state[VERSUS_GOAL] = stack[OLD_LIKE_FIRST, back], stack[OLD_VERSUS_GOAL, back]
            h = single_out(part, longs, state, v)
        elif status == RUNNING:
            status = EXHAUSTED if state[MATCHING] else FOUND

    # Past the limit, nodes are dropped unseen. Then only a match that was found still stands.
    gave_up = control[WORK] > control[LIMIT] and not (state[MATCHING] and status == FOUND)
    control[STATUS] = GAVE_UP if gave_up else status
    return first, longs[FIRST_TRACE, : state[FIRST_LENGTH]], best, stored[: state[USED]]
