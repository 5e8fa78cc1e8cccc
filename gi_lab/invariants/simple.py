"""What all invariants share."""

import hashlib
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from ..core.attributes import Attribute
from ..core.errors import InputError, unknown
from ..core.graph import Graph
from ..exact.direct import read
from ..spectral.matrices import MATRICES

_UNWEIGHTED = "networkx.Graph(networkx.to_dict_of_lists(graph)) drops them for good"
_MAX_ENTRY = 10**12


def simple_graph(graph: Any, user: str, limit: float, weight: Attribute, color: Attribute = None) -> Graph:
    g = read(graph, weight, color)
    for refused, kind in (
        (g.directed, "is directed; networkx.Graph(graph) drops the directions"),
        (g.parallel, "has parallel edges; networkx.Graph(graph) merges them"),
        (g.weights is not None, "has weights, which weight=None ignores; " + _UNWEIGHTED),
        (g.has_loops, "has a self-loop; networkx.selfloop_edges(graph) lists those to remove"),
    ):
        if refused:
            raise InputError(f"{user} takes a simple undirected graph, but this one {kind}.")
    if g.n > limit:
        raise InputError(f"{user} takes at most {limit:,} vertices; this graph is too large, with {g.n:,}.")
    return g


def simple_matrix(graph: Any, user: str, limit: int, weight: Attribute) -> np.ndarray:
    g = simple_graph(graph, user, limit, weight)
    A = np.zeros((g.n, g.n), np.int64)
    A[g.tails, g.heads] = 1
    return A


def _whole_numbers(made: Any, user: str, limit: int) -> np.ndarray:
    """What a user's function has returned, as a square matrix."""
    try:
        shape = np.shape(made)
    except ValueError:
        raise InputError(f"{user} needs a square matrix, but the function gave rows of different lengths.") from None
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] > limit:
        raise InputError(
            f"{user} needs a square matrix of up to {limit} rows, but the function gave the shape {shape}."
        )
    try:
        M = np.asarray(made.toarray() if sparse.issparse(made) else made, complex)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{user} needs a matrix of whole numbers, but the function gave other entries.") from None
    if len(others := M[(np.round(M.real) != M) | (abs(M) > _MAX_ENTRY)]):
        raise InputError(f"{user} needs whole numbers up to 10¹², but the function gave {np.real_if_close(others[0])}.")
    return M.real.astype(np.int64)


def whole_matrix(
    graph: Any, matrix: str | Callable, user: str, limit: int, weight: Attribute
) -> tuple[np.ndarray, np.ndarray]:
    """The matrix that is named or made, as whole numbers and a divisor for each row."""
    if callable(matrix):
        if not (isinstance(weight, str) and weight == "weight"):
            raise InputError(
                "A matrix function gets the graph as it is, so weight= would have no effect. Let the function choose "
                "the weights, as in matrix=lambda g: networkx.laplacian_matrix(g, weight=None)."
            )
        M = _whole_numbers(matrix(graph), user, limit)
        return M, np.ones(len(M), np.int64)
    if not isinstance(matrix, str) or matrix not in MATRICES:
        raise unknown("matrix", str(matrix), MATRICES)
    A = simple_matrix(graph, user, limit, weight)
    degrees, ones = A.sum(axis=1), np.ones(len(A), np.int64)
    if matrix == "seidel":
        A = 1 - np.diag(ones) - 2 * A
    elif matrix != "adjacency":
        A = np.diag(degrees) + (A if matrix == "signless" else -A)
    return A, np.maximum(degrees, 1) if matrix == "normalized" else ones


def digest(*arrays: Any) -> bytes:
    """SHA-256 of arrays of whole numbers, and of other digests."""
    parts = [x if isinstance(x, bytes) else np.asarray(x, "<i8").tobytes() for x in arrays]
    return hashlib.sha256(b"".join(len(part).to_bytes(8, "little") + part for part in parts)).digest()


def scrambled(label: str, count: int, below: int) -> np.ndarray:
    """Numbers that look random, and are the same in every version of every library."""
    return (np.frombuffer(hashlib.shake_128(label.encode()).digest(4 * count), "<u4") % below).astype(np.int64)
