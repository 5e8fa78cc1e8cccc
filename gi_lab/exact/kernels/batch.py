"""Canonical forms of many small graph6 lines in one call, because Python's overhead would outweigh them.

A graph6 line is one byte for n, and then the pairs u < v, ordered by v, as bits, six to a byte. Each byte has 63 added.
"""

from typing import Annotated

import numpy as np

from .base import LIMIT, UNLIMITED, i64
from .jit import Unit
from .refine import PLACE
from .search import search
from .stack import CANONICAL, CONTROLS

MAX_VERTICES = 20  # beyond this, local spectra start to pay, and a search may need watching
SKIPPED = 33  # "!", which no graph6 line holds
LINES = Unit("lines")


def _read(pairs: np.ndarray, n: int, joined: np.ndarray, indptr: np.ndarray, heads: np.ndarray) -> None:
    """The bytes of the pairs into the matrix `joined`, and that into arcs."""
    bit = 0
    for v in range(n):
        joined[v * n + v] = 0
        for u in range(v):
            joined[u * n + v] = joined[v * n + u] = (pairs[bit // 6] - 63) >> (5 - bit % 6) & 1
            bit += 1
    count = indptr[0] = 0
    for v in range(n):
        for u in range(n):
            heads[count] = u
            count += joined[v * n + u]
        indptr[v + 1] = count


@LINES.kernel
def canonical_lines(text: Annotated[np.ndarray, "uint8[::1]"]) -> None:
    """Rewrite each line in place. One that is not small, valid graph6 gets SKIPPED as its first byte."""
    ints, none = np.empty((4, MAX_VERTICES**2), np.int32), np.empty((0, 3), np.int32)
    indptr, heads, colors, joined = ints[0], ints[1], ints[2], ints[3]
    control, end = np.empty((1, CONTROLS), np.int64)[0], -1
    for v in range(MAX_VERTICES):
        colors[v] = 0
    while end < len(text):
        # Find the next line, and check it.
        start = end = end + 1
        valid = True
        while end < len(text) and text[end] != 10:
            valid &= 63 <= text[end] <= 126
            end += 1
        if start == end:
            continue
        n, pairs = i64(text[start]) - 63, text[start + 1 : end]
        bits = n * (n - 1) // 2
        valid &= n <= MAX_VERTICES and len(pairs) == (bits + 5) // 6
        padding = (1 << (6 - bits % 6) % 6) - 1  # the bits of the last byte that must be 0
        if not valid or (text[end - 1] - 63) & padding:
            text[start] = SKIPPED
            continue
        _read(pairs, n, joined, indptr, heads)
        if indptr[n] == 0:
            continue

        # Write it again, in the order of its greatest leaf.
        for i in range(CONTROLS):
            control[i] = UNLIMITED * (i == LIMIT)
        graph = indptr[: n + 1], heads, heads[:0]
        leaf = search(graph, colors[:n], i64(CANONICAL), i64(0), graph, none, control[:0], control, none)[2]
        for i in range(len(pairs)):
            pairs[i] = 63
        for v in range(n):
            for u in heads[indptr[v] : indptr[v + 1]]:
                low, high = leaf[PLACE, u], leaf[PLACE, v]
                if low < high:
                    bit = high * (high - 1) // 2 + low
                    pairs[bit // 6] += 32 >> bit % 6
