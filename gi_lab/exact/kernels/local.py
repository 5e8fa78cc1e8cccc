"""An automorphism that moves few vertices, found without going down to a leaf (Darga, Sakallah and Markov's saucy).

Two children of one node give two partitions, *left* and *right*. A vertex is *displaced* if its cells in the two have
different names. We single out a vertex of one cell on each side, and refine, until each displaced vertex is alone in
both. Mapping those by position, and fixing all others, is then a guess at an automorphism. It costs about as much as
the displaced vertices have arcs, where a leaf costs the whole graph. That matters for leaves, twins and side chains.

The guess is checked arc by arc, so the choices here decide only speed. Both partitions refine that of the node, so a
mapping by position keeps the node's cells, and with them the colours and the path. It takes the one child to the other,
since a vertex that is singled out keeps its position.
"""

import numpy as np

from .base import WORK, Arcs, i64
from .refine import CELL, CELLS, LENGTH, ORDER, PART_ROWS, SIZE, TRAIL, refine, single_out, trace_hash
from .symmetry import keeps_arcs

# Further rows of the left partition.
DISPLACED = PART_ROWS  # a list of those vertices
IMAGES = PART_ROWS + 1  # their images, in the same order
_LISTED = PART_ROWS + 2  # for each vertex, whether it is in that list; all 0 between calls
LEFT_ROWS = PART_ROWS + 3
_NEARBY = 500  # arcs to look through for a partner


def _step(graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, control: np.ndarray, v: int) -> int:
    """Single out v, and refine. Returns a hash of what that adds to the trace."""
    start = state[LENGTH]
    refine(graph, part, longs, state, control, single_out(part, longs, state, v))
    return trace_hash(longs, start, state[LENGTH])


def _list_displaced(part: np.ndarray, left: np.ndarray, right: np.ndarray, lo: int, hi: int, count: int) -> int:
    """Go through the cells of one side that are `lo` to `hi` in age. Returns the new length of the list."""
    for k in range(lo, hi):
        cell = part[TRAIL, k]
        for v in part[ORDER, cell : cell + part[SIZE, cell]]:
            if left[CELL, v] != right[CELL, v] and not left[_LISTED, v]:
                left[DISPLACED, count], left[_LISTED, v] = v, 1
                count += 1
    return count


def _partner(graph: Arcs, part: np.ndarray, other: np.ndarray, v: int, control: np.ndarray) -> int:
    """A vertex that has v's cell on the other side, but not here. It is -1 if a hash collision has left none.

    One that shares a neighbour with v is best, if that is not displaced, since it can then stay in its place.
    """
    (indptr, heads, _), cell, steps = graph, part[CELL, v], 0
    if other[CELL, other[ORDER, cell]] != cell or other[SIZE, cell] == 1:
        return i64(-1)
    for u in heads[indptr[v] : indptr[v + 1]]:
        if part[CELL, u] == other[CELL, u] and steps < _NEARBY:
            steps += indptr[u + 1] - indptr[u]
            for w in heads[indptr[u] : min(indptr[u + 1], indptr[u] + _NEARBY)]:
                if other[CELL, w] == cell != part[CELL, w]:
                    return i64(w)
    for w in other[ORDER, cell : cell + other[SIZE, cell]]:
        control[WORK] += 1
        if part[CELL, w] != cell:
            return i64(w)
    return i64(-1)


def _next_pair(
    graph: Arcs, part: np.ndarray, other: np.ndarray, v: int, count: int, control: np.ndarray
) -> tuple[int, int]:
    """What to single out on each side, for a displaced v that still shares a cell in `part`.

    We follow v back through the mapping so far. Sending v to where that chain begins closes a cycle, and so displaces
    no further vertex. If the cells do not allow it, the smaller of the two goes first.
    """
    start = v
    while count and other[SIZE, other[CELL, start]] == 1:
        start, count = i64(part[ORDER, other[CELL, start]]), count - 1
        control[WORK] += 1
    here, there = i64(part[CELL, v]), i64(other[CELL, start])
    if other[SIZE, there] == 1:
        return i64(-1), i64(-1)
    if here == there:
        return v, start
    if part[SIZE, here] <= other[SIZE, there]:
        return v, _partner(graph, part, other, v, control)
    return _partner(graph, other, part, start, control), start


def local_automorphism(
    graph: Arcs, left: np.ndarray, right: np.ndarray, longs: np.ndarray, states: np.ndarray, control: np.ndarray,
    v: int, row: np.ndarray,
) -> int:  # fmt: skip
    """`left` is at a node, and `right` at a child whose trace is that of the child v. `states` has a row for each.

    Returns how many vertices the automorphism moves, or 0 if none was found. Both partitions are left finer.
    """
    seen, count, at, alike = i64(states[0, CELLS]), i64(0), 0, True
    _step(graph, left, longs, states[0], control, v)
    while alike and states[0, CELLS] == states[1, CELLS]:
        cells = i64(states[0, CELLS])
        count = _list_displaced(right, left, right, seen, cells, _list_displaced(left, left, right, seen, cells, count))
        seen, x, y = cells, i64(-1), i64(-1)
        while at < count:
            u = i64(left[DISPLACED, at])
            if left[SIZE, left[CELL, u]] > 1:
                x, y = _next_pair(graph, left, right, u, count, control)
                break
            if right[SIZE, right[CELL, u]] > 1:
                y, x = _next_pair(graph, right, left, u, count, control)
                break
            at += 1
        if min(x, y) < 0:
            break
        alike = _step(graph, left, longs, states[0], control, x) == _step(graph, right, longs, states[1], control, y)
    displaced, images = left[DISPLACED, :count], left[IMAGES, :count]
    for i in range(count):
        images[i], left[_LISTED, displaced[i]] = right[ORDER, left[CELL, displaced[i]]], 0
    is_complete = alike and at == count and states[0, CELLS] == seen
    return count if is_complete and keeps_arcs(graph, displaced, images, left[_LISTED], row) else i64(0)
