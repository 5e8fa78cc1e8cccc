"""Taking off the trees that hang on a graph, with their symmetries. It needs no refinement.

All leaves come off together, round by round, and what is left is the *core*. An automorphism keeps the rounds, so it
keeps the core, and takes the tree on a core vertex to an isomorphic one. Conversely, any automorphism of the core that
does so extends to the trees. So the group is that of the core, with each vertex coloured by its tree, times the swaps
of equal branches at one vertex.

Trees get *codes* as in the method of Aho, Hopcroft and Ullman. A vertex starts with its colour. Each branch that comes
off it, in ascending order within a round, changes that to the number of the pair (code so far, the branch's code). So
two trees have equal codes exactly if they are isomorphic. The numbers depend on the numbering, so they serve no order.
"""

import numpy as np

from .base import Arcs, Ints, i64, mix
from .jit import kernel
from .layout import add_swap
from .refine import sort

# Rows of the result, with an entry for each vertex. In the layout, a tree is its root and then its branches in turn.
LAYOUT = 0  # for each position, the vertex there
START = 1  # its own position
SIZE = 2  # of its tree
CODE = 3
PARENT = 4  # -1 in the core
COPIES = 5  # one more than the number of equal branches before it; these multiply to the number of the swaps' products
_DEGREE = 6  # among the vertices that are left
_LATEST = 7  # the code of the branch that came off it last
_RUN = 8  # that branch's COPIES
_ROWS = 9


def _number(table: np.ndarray, first: int, second: int, least: int) -> int:
    """The same number for the same pair, and a new one for each other. It is `least` more than a place in the table."""
    key, mask = (i64(first) << 32) + second, len(table) - 1
    at = mix(first, second) & mask
    while table[at] not in (key, -1):
        at = (at + 1) & mask
    table[at] = key
    return i64(least + at)


def _leaves(graph: Arcs, rows: np.ndarray, queue: np.ndarray, lo: int, hi: int, keys: np.ndarray) -> int:
    """Keep those of queue[lo:hi] that come off, give them their parents, and put the kinds of their arcs in `keys`.

    Two leaves that are joined to each other both stay. Returns where the kept ones end.
    """
    (indptr, heads, kinds), end = graph, lo
    for v in queue[lo:hi]:
        for arc in range(indptr[v], indptr[v + 1] if rows[_DEGREE, v] == 1 else 0):
            if rows[PARENT, heads[arc]] < 0 and rows[_DEGREE, heads[arc]] > 1:
                rows[PARENT, v], queue[end], keys[end] = heads[arc], v, kinds[arc] if len(kinds) else -1
                end += 1
    return end


def _attach(rows: np.ndarray, v: int, branch: int, table: np.ndarray, least: int) -> None:
    """Add v's tree, with the code `branch`, to its parent's. START is counted from the parent for now."""
    parent = rows[PARENT, v]
    rows[COPIES, v] = rows[_RUN, parent] = rows[_RUN, parent] + 1 if rows[_LATEST, parent] == branch else 1
    rows[CODE, parent], rows[_LATEST, parent] = _number(table, i64(rows[CODE, parent]), 2 * branch, least), branch
    rows[START, v] = rows[SIZE, parent]
    rows[SIZE, parent] += rows[SIZE, v]
    rows[_DEGREE, parent] -= 1


@kernel
def take_off_trees(graph: Arcs, colors: Ints) -> tuple[np.ndarray, np.ndarray]:
    """Returns the rows above, and the swaps of equal branches as `moves`."""
    (indptr, heads, _), n, room = graph, len(colors), 4
    while room < 3 * n:
        room *= 2
    rows, ints = np.empty((_ROWS, n), np.int32), np.empty((2, n + 2), np.int32)
    longs = np.empty((2, room), np.int64)
    queue, pending, table, keys = ints[0], ints[1], longs[0], longs[1]
    for i in range(room):
        table[i] = -1
    lo, hi, least = i64(0), i64(0), i64(0)
    for v in range(n):
        rows[SIZE, v], rows[CODE, v], rows[PARENT, v], rows[COPIES, v], rows[_LATEST, v] = 1, colors[v], -1, 1, -1
        rows[_DEGREE, v], least = indptr[v + 1] - indptr[v], max(least, i64(colors[v]) + 1)
        for arc in range(indptr[v], indptr[v + 1]):
            rows[_DEGREE, v] += heads[arc] == v  # a loop counts twice, so its vertex stays
        if rows[_DEGREE, v] == 1:
            queue[hi], hi = v, hi + 1

    while lo < hi:  # one round; queue[:lo] has come off
        end = hi = _leaves(graph, rows, queue, lo, hi, keys)
        for i in range(lo, end):  # a branch's code includes the arc by which it hangs
            code = i64(rows[CODE, queue[i]])
            keys[i] = code if keys[i] < 0 else _number(table, code, 2 * keys[i] + 1, least)
        sort(keys, queue, lo, end, pending)
        for i in range(lo, end):
            _attach(rows, i64(queue[i]), keys[i], table, least)
            if rows[_DEGREE, rows[PARENT, queue[i]]] == 1:
                queue[hi], hi = rows[PARENT, queue[i]], hi + 1
        lo = end

    at, swapped = 0, 0
    for v in range(n):
        if rows[PARENT, v] < 0:
            rows[START, v], rows[LAYOUT, at] = at, v
            at += rows[SIZE, v]
    for i in range(lo - 1, -1, -1):  # a parent came off later than its children
        v = queue[i]
        rows[START, v] += rows[START, rows[PARENT, v]]
        rows[LAYOUT, rows[START, v]] = v
        swapped += 2 * rows[SIZE, v] * (rows[COPIES, v] > 1)
    moves, used = np.empty((swapped, 3), np.int32), i64(0)
    for v in queue[:lo]:
        used = add_swap(moves, used, rows[LAYOUT], i64(rows[START, v]), i64(rows[SIZE, v] * (rows[COPIES, v] > 1)))
    return rows, moves
