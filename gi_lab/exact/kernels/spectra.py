"""Local spectra: hashes of the short walks from each vertex, and of those inside its neighbourhood.

A proof needs only one thing from here: an isomorphism takes a vertex to one with the same hash. That holds because
whatever belongs to a set of vertices is added up, in no order, and because every limit on the effort is a matter of
degrees. Equal hashes prove nothing, and nothing is concluded from them.
"""

from functools import partial

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, i64, mix, popcount, u32
from .jit import kernel

MAX_EFFORT = 1_000_000  # steps for one vertex; past that, its neighbourhood is left out
_MAX_DEGREE = 400  # follows from MAX_EFFORT
_WORDS = 7  # of 64 bits, for so many neighbours
_MOST_ARCS = 1024  # that one step of the walks may follow
# Rows of `sums`.
_TWICE = 0  # for each neighbour j, twice the entry (i, j) of N², for the current i
_INSIDE = 1  # the neighbours that the current one has an arc to
_PAIR_HASH = 2  # a hash for each value of 2 N² + N


def _walks_from(graph: Arcs, cells: np.ndarray, v: int, ends: np.ndarray, counts: np.ndarray) -> int:
    """A hash of row v of A, A², A³, ..., for as long as that is cheap. It sees short cycles in sparse graphs.

    Row `now` of `ends` lists the `found` vertices at which walks of the current length end, and that of `counts` says
    how many end at each. The other rows take the next length. `counts` is all zero before and after.
    """
    indptr, heads, _ = graph
    ends[0, 0], counts[0, v] = v, 1
    h, found, spent, now = 0, 1, 0, 0
    for length in range(1, 10):
        for i in range(found):
            spent += indptr[ends[now, i] + 1] - indptr[ends[now, i]]
        go_on = length < 9 and spent <= (_MOST_ARCS if length <= 2 else 128)
        reached, total = 0, 0
        for i in range(found):
            u = ends[now, i]
            walks, counts[now, u] = counts[now, u], 0
            total += mix(walks, cells[u]) >> 16
            for arc in range(indptr[u], indptr[u + 1] if go_on else indptr[u]):
                x = heads[arc]
                ends[1 - now, reached] = x
                reached += counts[1 - now, x] == 0
                counts[1 - now, x] += walks
        h, found, now = mix(h, total), reached, 1 - now
        if found == 0:
            break
    return h


def _neighbourhood(graph: Arcs, v: int, slot: np.ndarray, bits: np.ndarray, sums: np.ndarray) -> int:
    """Write the adjacency matrix N of v's neighbourhood, with row i as a bit set in column i of `bits`.

    ``slot[u]`` becomes the number of u among v's neighbours, and must be -1 for all others. Returns the arcs in N.
    """
    indptr, heads, kinds = graph
    lo, degree = indptr[v], indptr[v + 1] - indptr[v]
    words = (degree + 63) // 64
    least = edges = 0  # N keeps only the arcs of one kind
    for i in range(degree):
        slot[heads[lo + i]] = i
        if len(kinds) and (i == 0 or kinds[lo + i] < least):
            least = kinds[lo + i]
    for i in range(degree):
        u = heads[lo + i]
        inside = 0
        for arc in range(indptr[u], indptr[u + 1]):
            j = slot[u32(heads[u32(arc)])]
            sums[_INSIDE, u32(inside)] = j
            inside += (j >= 0) & (len(kinds) == 0 or kinds[arc] == least)
        for w in range(words):
            bits[w, i] = 0
        edges += inside
        for k in range(inside):
            bits[u32(sums[_INSIDE, k] >> 6), i] |= i64(1) << (sums[_INSIDE, k] & 63)
    return edges


def _walks_around(graph: Arcs, cells: np.ndarray, v: int, slot: np.ndarray, bits: np.ndarray, sums: np.ndarray) -> int:
    """A hash of the pairs (N, N²). With direction, N need not be symmetric, and N² stands for N Nᵀ.

    `slot` is -1 for all vertices before and after.
    """
    indptr, heads, kinds = graph
    lo, degree = indptr[v], indptr[v + 1] - indptr[v]
    words, edges = (degree + 63) // 64, _neighbourhood(graph, v, slot, bits, sums)
    h, twice = 0, sums[_TWICE]
    for i in range(degree):  # hash row i of N and N²; without edges all their entries are 0
        slot[heads[lo + i]] = -1
        for j in range(degree if edges else 0):
            twice[j] = 0
        for w in range(words if edges else 0):
            mine, theirs = bits[w, i], bits[w]
            for j in range(degree):
                twice[j] += 2 * popcount(mine & theirs[j])
        total = 0 if edges else degree * sums[_PAIR_HASH, 0]
        for j in range(degree if edges else 0):
            joined = bits[j >> 6, i] >> (j & 63) & 1
            total += sums[_PAIR_HASH, u32(twice[j] + joined)]
        h += mix(mix(total, cells[heads[lo + i]]), kinds[lo + i] if len(kinds) else 0) >> 16
    return h


@partial(kernel, price=2)
def local_spectra(graph: Arcs, cells: Ints, vertices: Ints, control: Longs) -> np.ndarray:
    """A hash of the cell and walk counts of each of `vertices`. A vertex with a cell to itself needs none."""
    indptr, heads, _ = graph
    n = len(cells)
    ints, ends = np.empty((4, n), np.int32), np.empty((2, _MOST_ARCS + 2), np.int32)
    bits, sums = np.empty((_WORDS, _MAX_DEGREE), np.int64), np.empty((3, 2 * _MAX_DEGREE + 2), np.int64)
    hashes = np.empty((1, len(vertices)), np.int64)[0]
    counts, slot, sizes = ints[:2], ints[2], ints[3]
    for v in range(n):
        counts[0, v], counts[1, v], slot[v], sizes[v] = 0, 0, -1, 0
    for v in range(n):
        sizes[cells[v]] += 1
    for i in range(sums.shape[1]):
        sums[_PAIR_HASH, i] = mix(i, 2) >> 16
    for i in range(len(vertices)):
        v, hashes[i] = i64(vertices[i]), 0
        if sizes[cells[v]] > 1 and control[WORK] <= control[LIMIT]:
            hashes[i] = _walks_from(graph, cells, v, ends, counts)
            degree = i64(indptr[v + 1] - indptr[v])
            effort = degree * degree * ((degree + 63) // 64) if degree <= _MAX_DEGREE else MAX_EFFORT + 1
            for arc in range(indptr[v], indptr[v + 1]):
                effort += indptr[heads[arc] + 1] - indptr[heads[arc]]
            control[WORK] += 256 + degree
            if degree > 3 and effort <= MAX_EFFORT:
                hashes[i] ^= _walks_around(graph, cells, v, slot, bits, sums)
                control[WORK] += effort
    return hashes
