"""Orbits and stabilisers of a group that is given by generators, one in each row.

Each element made here is a product of the generators, and so an automorphism. An orbit found here may therefore be
smaller than the graph's, but never larger, and pruning by it is sound.
"""

import numpy as np

from .base import Ints, Table, i64, mix, u32
from .jit import kernel
from .stack import copy
from .symmetry import flatten, join


@kernel
def orbits(generators: Table) -> np.ndarray:
    """The least vertex of each vertex's orbit."""
    n = generators.shape[1]
    rows = np.empty((2, n), np.int32)
    least, orbit = rows[0], rows[1]
    for v in range(n):
        least[v] = -1
    for v in range(n):
        if least[v] < 0:
            least[v], orbit[0], at, size = v, v, 0, 1
            while at < size < n:
                for i in range(len(generators)):
                    image = u32(generators[i, u32(orbit[at])])
                    if least[image] < 0:
                        least[image], orbit[size] = v, image
                        size += 1
                at += 1
    return least


@kernel
def linked(moved: Ints, images: Ints, n: int) -> np.ndarray:
    """The same for n vertices, where all that is given is that each of `moved` shares an orbit with its image."""
    least = np.empty((1, n), np.int32)[0]
    for v in range(n):
        least[v] = v
    for i in range(len(moved)):
        join(least, i64(moved[i]), i64(images[i]))
    flatten(least)
    return least


def _compose(outer: np.ndarray, first: np.ndarray, spare: np.ndarray) -> None:
    """Replace `outer` by outer ∘ first."""
    for v in range(len(outer)):
        spare[v] = outer[u32(first[v])]
    copy(spare, outer)


@kernel
def stabiliser(generators: Table, v: int) -> np.ndarray:
    """As many elements that fix v, or none if all are the identity. Generators that fix v stay.

    The others become random Schreier generators: a product, taken back to v along a tree of its orbit.
    They may generate only a part of the stabiliser, which costs only speed.
    """
    count, n = generators.shape
    result, work = np.empty((count, n), np.int32), np.empty((4, n), np.int32)
    orbit, parent, via, spare = work[0], work[1], work[2], work[3]

    # A tree of v's orbit, in which generator via[u] takes parent[u] to u.
    for u in range(n):
        parent[u] = -1
    orbit[0], parent[v], at, size = v, v, 0, 1
    while at < size:
        for i in range(count):
            image = generators[i, orbit[at]]
            if parent[image] < 0:
                orbit[size], parent[image], via[image] = image, orbit[at], i
                size += 1
        at += 1

    moves = False  # whether any of the results is not the identity
    for i in range(count):
        element = result[i]
        copy(generators[i], element)
        for k in range(3 if element[v] != v else 0):
            _compose(element, generators[(mix(mix(v, i), k) & 0x7FFFFFFF) % count], spare)
        # The element takes `source` to v. Each step along the tree keeps that true, and brings `source` closer to v.
        source = i64(0)
        while element[source] != v:
            source += 1
        while source != v:
            _compose(element, generators[via[source]], spare)
            source = i64(parent[source])
        for u in range(0 if moves else n):
            moves |= element[u] != u
    return result[: count * moves]
