"""Comparing the leaves of a search, and using the automorphisms that equal leaves reveal.

A *leaf* is a table whose rows ORDER and PLACE put all vertices in order. Two leaves are *equal* if the two adjacency
matrices, each in the order of its leaf, are. The mapping from one order to the other then keeps every arc and its kind.
That is compared entry by entry, and no hash has a part in it. Two leaves of one graph also list its colours alike,
since both refine the partition by colour.

Automorphisms are *stored* one after another in a flat array: the number of vertices that one moves, and then a pair
(vertex, image) for each of them.
"""

import numpy as np

from .base import Arcs, Ints, Table, i64, u32
from .jit import kernel
from .refine import ORDER, PLACE

# Rows of a search's `marks`, each with an entry for every vertex. The first three are the orbits of all automorphisms
# found so far, as a forest with a tree for each orbit. Only a root's ORBIT_SIZE and TRIED_AT mean anything.
PARENT = 0
ORBIT_SIZE = 1
TRIED_AT = 2  # the least depth of the first path at which a member has been tried, or n
LOOPED = 3  # whether the current path has singled the vertex out
LOCAL_PARENT = 4  # the forest of `drop_equivalent`
SEEN = 5  # its notes; all 0 between calls
DIFFERENCE = 6  # the `row` of `compare_leaves`; all 0 between calls
MARK_ROWS = 7
_OUTSIDE, _IN_CELL, _COVERED = range(3)  # values of SEEN

# Columns of `moves`, the form in which automorphisms leave the kernels. It has a row for each vertex that one moves.
MOVED, IMAGE, STARTS = range(3)  # STARTS is 1 in the first row of each automorphism


def compare_leaves(a: Arcs, leaf_a: np.ndarray, b: Arcs, leaf_b: np.ndarray, row: np.ndarray) -> int:
    """-1, 0 or 1 as a's matrix, in its leaf's order, is below, equal to or above b's.

    The first entry that differs decides. An entry is 0 without an arc, and else 1 more than its kind. `row` is working
    space, which is all zero before and after.
    """
    indptr_a, heads_a, kinds_a = a
    indptr_b, heads_b, kinds_b = b
    n, place_a, place_b = len(indptr_a) - 1, leaf_a[PLACE], leaf_b[PLACE]
    for i in range(n):  # write row i of a, and subtract that of b
        u, v = leaf_a[ORDER, i], leaf_b[ORDER, i]
        arcs_u, arcs_v = range(indptr_a[u], indptr_a[u + 1]), range(indptr_b[v], indptr_b[v + 1])
        for arc in arcs_u:
            j = u32(place_a[u32(heads_a[u32(arc)])])
            row[j] = 1 + (kinds_a[arc] if len(kinds_a) else 0)
        differ = len(arcs_u) - len(arcs_v)  # with equally many arcs, none of a's is left if all of b's cancel
        for arc in arcs_v:
            j = u32(place_b[u32(heads_b[u32(arc)])])
            row[j] -= 1 + (kinds_b[arc] if len(kinds_b) else 0)
            differ |= row[j]
        if differ:
            sign = 0
            for j in range(n - 1, -1, -1):
                sign = sign if row[j] == 0 else 1 if row[j] > 0 else -1
                row[j] = 0
            return sign
    return 0


@kernel
def compare_orders(a: Arcs, order_a: Ints, b: Arcs, order_b: Ints) -> int:
    """The same for two lists of vertices. It is 2 if one of them is no permutation."""
    n = len(order_a)
    if len(order_b) != n or len(a[0]) != n + 1 or len(b[0]) != n + 1:
        return 2
    rows = np.empty((5, n), np.int32)
    leaf_a, leaf_b, row = rows[:2], rows[2:4], rows[4]
    for v in range(n):
        leaf_a[PLACE, v], leaf_b[PLACE, v], row[v] = -1, -1, 0
    for i in range(n):
        u, v = order_a[i], order_b[i]
        if min(u, v) < 0 or max(u, v) >= n or leaf_a[PLACE, u] >= 0 or leaf_b[PLACE, v] >= 0:
            return 2
        leaf_a[ORDER, i], leaf_a[PLACE, u], leaf_b[ORDER, i], leaf_b[PLACE, v] = u, i, v, i
    return compare_leaves(a, leaf_a, b, leaf_b, row)


def keeps_arcs(graph: Arcs, moved: np.ndarray, images: np.ndarray, shift: np.ndarray, row: np.ndarray) -> bool:
    """Whether moved[i] ↦ images[i] permutes those vertices and keeps their arcs. The `images` must be distinct.

    All other vertices stay, and the arcs from them need no check, as an arc's kind determines its opposite's. `shift`
    and `row` are working space, which is all zero before and after.
    """
    (indptr, heads, kinds), kept = graph, True
    for i in range(len(moved)):
        shift[moved[i]] = images[i] - moved[i]
    for i in range(len(moved)):
        v, image = moved[i], images[i]
        kept &= shift[image] != 0 and indptr[v + 1] - indptr[v] == indptr[image + 1] - indptr[image]
        for arc in range(indptr[image], indptr[image + 1]):
            row[heads[arc]] = 1 + (kinds[arc] if len(kinds) else 0)
        for arc in range(indptr[v], indptr[v + 1]):
            kept &= row[heads[arc] + shift[heads[arc]]] == 1 + (kinds[arc] if len(kinds) else 0)
        for arc in range(indptr[image], indptr[image + 1]):
            row[heads[arc]] = 0
    for v in moved:
        shift[v] = 0
    return kept


@kernel
def all_keep_arcs(graph: Arcs, bounds: Ints, moved: Ints, images: Ints, zeros: Table) -> bool:
    """The same for each stretch between two `bounds`. `zeros` has the two rows of working space."""
    for i in range(len(bounds) - 1):
        lo, hi = bounds[i], bounds[i + 1]
        if not keeps_arcs(graph, moved[lo:hi], images[lo:hi], zeros[0], zeros[1]):
            return False
    return True


@kernel
def arcs_in_order(graph: Arcs, order: Ints) -> np.ndarray:
    """Two rows: each arc as n · tail + head, with vertices numbered by `order`, ascending; and its opposite's kind."""
    indptr, heads, kinds = graph
    n = len(order)
    arcs, rows = np.empty((2, indptr[n] - indptr[0]), np.int64), np.empty((2, n), np.int32)
    place, free, total = rows[0], rows[1], 0
    for i in range(n):
        place[order[i]], free[i] = i, total
        total += indptr[order[i] + 1] - indptr[order[i]]
    for j in range(n):  # each arc is filed when its opposite is met, so that heads ascend
        for arc in range(indptr[order[j]], indptr[order[j] + 1]):
            i = i64(place[heads[arc]])
            arcs[0, free[i]], arcs[1, free[i]] = i * n + j, kinds[arc] if len(kinds) else 0
            free[i] += 1
    return arcs


def find(parent: np.ndarray, v: int) -> int:
    """The root of v's tree in a forest. On the way it halves the path there."""
    while parent[v] != v:
        parent[v] = parent[parent[v]]
        v = parent[v]
    return v


def join(least: np.ndarray, u: int, v: int) -> None:
    """Merge two orbits, in a forest whose roots are their least vertices."""
    u, v = find(least, u), find(least, v)
    least[max(u, v)] = min(u, v)


def flatten(least: np.ndarray) -> None:
    """Point each vertex of such a forest at its root. A parent is less than its child, so one pass will do."""
    for v in range(len(least)):
        least[v] = least[least[v]]


def _fixes(pairs: np.ndarray, looped: np.ndarray) -> bool:
    """Whether one stored automorphism moves no looped vertex."""
    k = 0
    while k < len(pairs) and not looped[pairs[k]]:
        k += 2
    return k >= len(pairs)


def join_stored(least: np.ndarray, stored: np.ndarray, looped: np.ndarray, within: np.ndarray) -> None:
    """Merge the orbits of those stored automorphisms that fix all `looped` vertices, for the vertices `within`."""
    at = 0
    while at < len(stored):
        lo, at = at + 1, at + 1 + 2 * stored[at]
        for i in range(lo, at if _fixes(stored[lo:at], looped) else lo, 2):
            if within[stored[i]]:
                join(least, i64(stored[i]), i64(stored[i + 1]))


def _merge_orbits(marks: np.ndarray, u: int, v: int) -> None:
    u, v = find(marks[PARENT], u), find(marks[PARENT], v)
    if u != v:
        marks[PARENT, v] = u
        marks[ORBIT_SIZE, u] += marks[ORBIT_SIZE, v]
        marks[TRIED_AT, u] = min(marks[TRIED_AT, u], marks[TRIED_AT, v])


def join_fixing(stored: np.ndarray, marks: np.ndarray) -> None:
    """Merge, in `marks`, the orbits of those stored automorphisms that fix all looped vertices."""
    at = 0
    while at < len(stored):
        lo, at = at + 1, at + 1 + 2 * stored[at]
        for i in range(lo, at if _fixes(stored[lo:at], marks[LOOPED]) else lo, 2):
            _merge_orbits(marks, i64(stored[i]), i64(stored[i + 1]))


def store_automorphism(source: np.ndarray, image: np.ndarray, stored: np.ndarray, used: int, marks: np.ndarray) -> int:
    """Append source[i] ↦ image[i] to stored[:used], and merge the orbits in `marks`. Returns the new length."""
    end = used + 1
    for i in range(len(source)):
        if source[i] != image[i]:
            stored[end], stored[end + 1] = source[i], image[i]
            end += 2
            _merge_orbits(marks, i64(source[i]), i64(image[i]))
    stored[used] = (end - used) // 2
    return end


def drop_equivalent(members: np.ndarray, listed: np.ndarray, tried: int, stored: np.ndarray, marks: np.ndarray) -> int:
    """Keep one of listed[tried:] from each untried orbit of the automorphisms that fix all looped vertices.

    `members` is the whole cell, and listed[:tried] are those of it that have been tried. Returns the new length of
    the list. Such an automorphism takes the current node to itself, and one child with all below it to another. So
    nothing is below a dropped vertex that is not also below one that stays.
    """
    parent, seen = marks[LOCAL_PARENT], marks[SEEN]
    for v in members:
        parent[v], seen[v] = v, _IN_CELL
    join_stored(parent, stored, marks[LOOPED], seen)
    kept = 0
    for i in range(len(listed)):
        root = find(parent, i64(listed[i]))
        if i < tried or seen[root] != _COVERED:
            listed[kept], seen[root] = listed[i], _COVERED
            kept += 1
    for v in members:
        seen[v] = _OUTSIDE
    return kept
