"""The one depth-first search: put a loop on a vertex, refine, compare, backtrack.

A path ends in a leaf, where each vertex has its own cell. Paths are compared with two others:

- the *goal*: the other graph's path when matching, or the greatest so far when ranking;
- this graph's own *first* path. An equal leaf gives an automorphism, which prunes the search.

It is one loop with an explicit stack, so that depth costs nothing but memory.
"""

import numpy as np

from .choose import nearby_cell, probed_vertex
from .jit import LIMIT, WORK, Arcs, inner, kernel, mix
from .refine import (
    CELL,
    CELLS,
    FIRST_TRACE,
    FREE,
    GOAL_TRACE,
    LENGTH,
    LIKE_FIRST,
    ORDER,
    PART_ROWS,
    PLACE,
    RANKED,
    SIZE,
    TRACE,
    VERSUS_GOAL,
    begin,
    refine,
    single_out,
    undo,
)  # fmt: skip
from .symmetry import compare_leaves, drop_equivalent, find, store_automorphism

# Modes: stop at the root; stop at the first leaf; find the goal, without or with the help of automorphisms;
# find the automorphisms; find those and the greatest leaf.
REFINE, DESCEND, MATCH, MATCH_PRUNED, GROUP, CANONICAL = range(6)
FOUND, EXHAUSTED, GAVE_UP = range(3)
# Further entries of `control`, for the caller to read.
STATUS, DEPTH, NODES, BACKTRACKS, LOGGED, ROOT_HASH = range(2, 8)
# Rows of a path, after ORDER and PLACE of its leaf. For each depth: the cell that got the loop, its size, the
# vertex taken from it, and that vertex's orbit size.
TARGET, WIDTH, VERTEX, ORBIT = range(2, 6)
PATH_ROWS = 6
# Further rows of the stack: what to restore at each depth, and where its candidates are in the pool.
_CELLS, _LENGTH, _LIKE_FIRST, _VERSUS_GOAL, _OPEN, _LO, _NEXT, _HI, _KNOWN = range(6, 15)
ACCEPTED, REJECTED, UNDONE = range(3)


@inner
def _keep(
    path: np.ndarray, trace: np.ndarray, part: np.ndarray, stack: np.ndarray, depth: int, own: np.ndarray
) -> None:
    for i in range(part.shape[1] - 1):
        path[ORDER, i], path[PLACE, i] = part[ORDER, i], part[PLACE, i]
    for row in range(TARGET, ORBIT):
        for d in range(depth):
            path[row, d] = stack[row, d]
        path[row, depth] = -1
    for i in range(len(trace)):
        trace[i] = own[i] if i < len(own) else 0


@inner
def _note(log: np.ndarray, control: np.ndarray, depth: int, v: int, outcome: int) -> None:
    at = control[LOGGED]
    if at < len(log):
        log[at, 0], log[at, 1], log[at, 2], control[LOGGED] = depth, v, outcome, at + 1


@inner
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel
def search(
    graph: Arcs, colors: np.ndarray, mode: int, seed: int, other: Arcs, goal: np.ndarray, goal_trace: np.ndarray,
    control: np.ndarray, log: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:  # fmt: skip
    """Returns the first path, its trace, the leaf asked for, and the automorphisms found.

    With a `seed` other than 0, the first path chooses its vertices by probing. In mode REFINE, the
    leaf's PLACE row holds each vertex's cell; when matching, its ORDER row holds the isomorphism.
    """
    n = len(colors)
    part, stack = np.empty((PART_ROWS, n + 1), np.int32), np.empty((15, n + 1), np.int32)
    first, best = np.empty((PATH_ROWS, n + 1), np.int32), np.empty((PATH_ROWS, n + 1), np.int32)
    marks = np.empty((7, n + 1), np.int32)
    longs, state = np.empty((5, 2 * n + 2), np.int64), np.empty((1, 8), np.int64)[0]
    pool, stored = np.empty((1, 2 * n), np.int32)[0], np.empty((1, 4 * n + 2), np.int32)[0]
    first_trace = np.empty((1, 2 * n + 2), np.int64)[0]
    orbits, looped, row = marks[:3], marks[5], marks[6]
    for v in range(n):
        orbits[0, v], orbits[1, v], orbits[2, v], marks[4, v], looped[v], row[v] = v, 1, n, 0, 0, 0
    for i in range(len(goal_trace)):
        longs[GOAL_TRACE, i] = goal_trace[i]
    for i in range(8):
        state[i] = 0
    matching = mode in (MATCH, MATCH_PRUNED)
    state[VERSUS_GOAL], state[RANKED], state[FREE] = 0 if matching else -1, mode == CANONICAL, not matching
    depth = used = top = np.int64(0)  # of the stack, `stored` and `pool`
    on_first = on_best = -1  # the deepest node of this path that is also on those; -1 before there are any
    status = -1

    if not refine(graph, part, longs, state, control, begin(graph, colors, part, longs, state)):
        status = EXHAUSTED
    if mode == REFINE:
        for i in range(state[LENGTH]):
            control[ROOT_HASH] = mix(control[ROOT_HASH], longs[TRACE, i])
        _copy(part[CELL], best[PLACE])
        status = FOUND

    while status < 0:
        # A node has been accepted. Either it is a leaf, or it gets its first child.
        v = np.int64(-1)
        back = depth - 1
        if state[CELLS] == n:
            control[WORK] += n + graph[0][n] - graph[0][0]
            own = longs[TRACE, : state[LENGTH]]
            twin, versus = best[ORDER, :0], state[VERSUS_GOAL]
            if matching and versus == 0 and compare_leaves(graph, part, other, goal, row) == 0:
                for i in range(n):
                    best[ORDER, goal[ORDER, i]] = part[ORDER, i]
                status = FOUND
            elif on_first < 0 and mode != MATCH:
                _keep(first, first_trace, part, stack, depth, own)
                for i in range(len(first_trace)):
                    longs[FIRST_TRACE, i] = first_trace[i]
                for d in range(depth):
                    stack[_LIKE_FIRST, d] = 1
                on_first, state[FREE], versus, control[DEPTH] = depth, 0, 1, depth
                status = FOUND if mode == DESCEND else -1
            elif state[LIKE_FIRST] and compare_leaves(graph, part, graph, first, row) == 0:
                twin, back, versus = first[ORDER, :n], on_first, -1
            elif mode == CANONICAL and versus == 0:
                versus = compare_leaves(graph, part, graph, best, row)
                if versus == 0:
                    twin, back = best[ORDER, :n], on_best
            if mode == CANONICAL and versus > 0:
                _keep(best, longs[GOAL_TRACE], part, stack, depth, own)
                for d in range(depth):
                    stack[_VERSUS_GOAL, d] = 0
                on_best = depth
            if len(twin):
                if used + 2 * n + 1 > len(stored):
                    larger = np.empty((1, 2 * len(stored)), np.int32)[0]
                    _copy(stored, larger)
                    stored = larger
                used = store_automorphism(twin, part[ORDER], stored, used, orbits)
            if status >= 0:
                break
            stack[_VERSUS_GOAL, depth], stack[_LO, depth] = state[VERSUS_GOAL], top
        else:
            first_open = np.int64(stack[_OPEN, depth - 1] if depth else 0)
            while part[SIZE, first_open] == 1:
                first_open += 1
            cell = -1
            if matching and state[VERSUS_GOAL] == 0:
                cell = goal[TARGET, depth]
            elif state[LIKE_FIRST] and mode != CANONICAL:
                cell = first[TARGET, depth]
            elif seed:
                v = np.int64(probed_vertex(graph, part, longs, state, control, first_open, seed))
                cell = part[CELL, v]
            if cell < 0 or part[CELL, part[ORDER, cell]] != cell or part[SIZE, cell] == 1:
                cell = nearby_cell(part, state, first_open, n)  # also if equal traces were a hash collision
            if state[LIKE_FIRST] and first[TARGET, depth] == cell and part[CELL, first[VERTEX, depth]] == cell:
                v = np.int64(first[VERTEX, depth])  # keeps automorphisms small, so that they prune more
            if v < 0:
                v = np.int64(part[ORDER, cell])
            stack[TARGET, depth], stack[WIDTH, depth], stack[_OPEN, depth] = cell, part[SIZE, cell], first_open
            stack[_CELLS, depth], stack[_LENGTH, depth] = state[CELLS], state[LENGTH]
            stack[_LIKE_FIRST, depth], stack[_VERSUS_GOAL, depth] = state[LIKE_FIRST], state[VERSUS_GOAL]
            stack[_LO, depth], stack[_NEXT, depth], stack[_HI, depth], stack[_KNOWN, depth] = top, top, top, 0
            back = depth

        # Try children, going back as far as needed, until one is accepted.
        while status < 0:
            if control[WORK] > control[LIMIT] or back < 0:
                status = EXHAUSTED if matching else FOUND
                break
            while depth > back:
                top = np.int64(stack[_LO, depth])
                depth -= 1
                looped[stack[VERTEX, depth]] = 0
                if matching and stack[_VERSUS_GOAL, depth + 1] == 0:
                    control[BACKTRACKS] += 1
                    _note(log, control, depth, np.int64(stack[VERTEX, depth]), np.int64(UNDONE))
            on_first, on_best = min(on_first, depth), min(on_best, depth)
            undo(part, state, np.int64(stack[_CELLS, depth]))
            if v < 0:
                lo, width = stack[_LO, depth], stack[WIDTH, depth]
                members = part[ORDER, stack[TARGET, depth] : stack[TARGET, depth] + width]
                # If this node were like the first path's, a whole orbit of its children would have succeeded.
                failures = max(stack[_NEXT, depth] - lo, 1)
                if depth > on_first and stack[_LIKE_FIRST, depth] and failures > width - first[ORBIT, depth]:
                    stack[_LIKE_FIRST, depth] = 0
                if stack[_LIKE_FIRST, depth] or stack[_VERSUS_GOAL, depth] >= 0:
                    if stack[_HI, depth] == lo:  # only now is the cell copied: most nodes need one child
                        if lo + width > len(pool):
                            larger = np.empty((1, 2 * len(pool)), np.int32)[0]
                            _copy(pool, larger)
                            pool = larger
                        _copy(members, pool[lo:])
                        taken = stack[VERTEX, depth]
                        pool[lo + part[PLACE, taken] - stack[TARGET, depth]], pool[lo] = pool[lo], taken
                        stack[_NEXT, depth], stack[_HI, depth], top = lo + 1, lo + width, lo + width
                        control[WORK] += width
                    if depth == on_first:
                        orbits[2, find(orbits[0], np.int64(stack[VERTEX, depth]))] = depth
                    elif stack[_KNOWN, depth] < used:
                        listed, tried = pool[lo : stack[_HI, depth]], np.int64(stack[_NEXT, depth] - lo)
                        kept = drop_equivalent(members, listed, tried, stored[:used], looped, marks[3:5])
                        stack[_HI, depth], stack[_KNOWN, depth] = lo + kept, used
                        control[WORK] += used // 4 + width
                    while v < 0 and stack[_NEXT, depth] < stack[_HI, depth]:
                        v = np.int64(pool[stack[_NEXT, depth]])
                        stack[_NEXT, depth] += 1
                        if depth == on_first and orbits[2, find(orbits[0], v)] == depth:
                            v = np.int64(-1)
                if v < 0 and mode == MATCH_PRUNED and on_first < 0:
                    # The first dead end: go on to a leaf regardless, to have a first path close to the goal.
                    v, state[FREE], stack[_HI, depth], stack[_NEXT, depth] = np.int64(members[0]), 1, lo, lo
                if v < 0:
                    if depth == on_first:
                        first[ORBIT, depth] = orbits[1, find(orbits[0], np.int64(first[VERTEX, depth]))]
                    back = depth - 1
                    continue
            state[LENGTH], stack[VERTEX, depth] = stack[_LENGTH, depth], v
            state[LIKE_FIRST], state[VERSUS_GOAL] = stack[_LIKE_FIRST, depth], stack[_VERSUS_GOAL, depth]
            alive = refine(graph, part, longs, state, control, single_out(part, longs, state, v))
            control[NODES] += 1
            if matching and stack[_VERSUS_GOAL, depth] == 0:
                _note(log, control, depth, v, np.int64(ACCEPTED if state[VERSUS_GOAL] == 0 else REJECTED))
            if alive:
                looped[v] = 1
                depth += 1
                break
            v = np.int64(-1)

    gave_up = control[WORK] > control[LIMIT] and not (matching and status == FOUND)
    control[STATUS] = GAVE_UP if gave_up else status
    return first, first_trace, best, stored[:used]
