"""Weisfeiler and Leman's refinement, the yardstick for other invariants."""

from math import inf
from typing import Any

import numpy as np

from ..deadline import NEVER
from ..exact.encode import encode
from ..exact.engine import Engine
from ..result import InputError
from .simple import digest, scrambled, simple_graph, simple_matrix

MAX_PAIRED = 1000
_PRIME = 2**21 - 9  # so that a product of two matrices is exact in floating point


def _on_vertices(graph: Any) -> bytes:
    """The sizes of the final classes, and the numbers of edges between them."""
    g = simple_graph(graph, "weisfeiler_leman", inf)
    cells = Engine(NEVER).refine(encode([g])[0]._replace(colors=np.zeros(g.n, np.int32)))[0].colors if g.n else g.heads
    return digest(np.sort(cells), np.sort(cells[g.tails].astype(np.int64) * g.n + cells[g.heads]))


def _on_pairs(graph: Any) -> bytes:
    """A product of matrices, with a random number for each colour, stands for each pair's multiset."""
    A = simple_matrix(graph, "weisfeiler_leman with k=2", MAX_PAIRED)
    signatures, known, history = A + 2 * np.eye(len(A), dtype=np.int64), 0, b""
    while True:
        distinct, colors, counts = np.unique(signatures, return_inverse=True, return_counts=True)
        history = digest(history, distinct, counts)
        if len(distinct) <= known:
            return history
        signatures, known = (colors := colors.reshape(A.shape).astype(np.int64)), len(distinct)
        for left, right in scrambled(history.hex(), 6 * known, _PRIME).reshape(3, 2, known).astype(float):
            signatures = signatures * 0x2545F4914F6CDD1D + (left[colors] @ right[colors]).astype(np.int64) % _PRIME


def weisfeiler_leman(graph: Any, k: int = 1) -> str:
    """Refine colours until no class splits, and return a hash of the classes (Weisfeiler and Leman, 1968).

    With k=1, a vertex's next colour is its own with the multiset of its neighbours'. That is colour refinement, the
    limit of message-passing neural networks. A smallest pair that fools it is EhEG and EwCW: C₆ and 2K₃.

    With k=2, the pair (u, v) gets its own colour with the multiset, over all w, of those of (u, w) and (w, v). This
    is the folklore version; work on neural networks often calls it 3-WL. It takes up to 1,000 vertices. The smallest
    pair that we know to fool it is the rook's graph and Shrikhande's, on 16 vertices; none has 10 or fewer.

    Different values prove that the test tells the graphs apart. A collision would make two graphs look alike. For
    k=1 that needs one in SHA-256; for k=2, two different multisets have one with a chance of about 2⁻⁶⁰.
    """
    if k not in (1, 2):
        raise InputError(f"k must be 1 or 2, not {k!r}.")
    return (_on_vertices if k == 1 else _on_pairs)(graph).hex()
