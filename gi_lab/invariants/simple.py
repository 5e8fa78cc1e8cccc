"""What all invariants share."""

import hashlib
from typing import Any

import numpy as np

from ..convert import as_graph
from ..exact.direct import reader
from ..graph import Graph
from ..result import InputError


def simple_graph(graph: Any, user: str, limit: float) -> Graph:
    g = as_graph(graph, reader=reader())
    for refused, kind in (
        (g.directed, "is directed"),
        (g.parallel, "has parallel edges"),
        (g.weights is not None, "has weights; networkx.Graph(networkx.to_dict_of_lists(graph)) drops them"),
        (g.has_loops, "has a self-loop"),
    ):
        if refused:
            raise InputError(f"{user} takes a simple undirected graph, but this one {kind}.")
    if g.n > limit:
        raise InputError(f"{user} takes at most {limit:,} vertices; this graph is too large, with {g.n:,}.")
    return g


def simple_matrix(graph: Any, user: str, limit: int) -> np.ndarray:
    g = simple_graph(graph, user, limit)
    A = np.zeros((g.n, g.n), np.int64)
    A[g.tails, g.heads] = 1
    return A


def digest(*arrays: Any) -> bytes:
    """SHA-256 of arrays of whole numbers, and of other digests."""
    parts = [x if isinstance(x, bytes) else np.asarray(x, "<i8").tobytes() for x in arrays]
    return hashlib.sha256(b"".join(len(part).to_bytes(8, "little") + part for part in parts)).digest()


def scrambled(label: str, count: int, below: int) -> np.ndarray:
    """Numbers that look random, and are the same in every version of every library."""
    return (np.frombuffer(hashlib.shake_128(label.encode()).digest(4 * count), "<u4") % below).astype(np.int64)
