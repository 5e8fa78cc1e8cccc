"""The matrices of a graph that have names, from its adjacency matrix. The paper uses only that one."""

from typing import Any

import numpy as np
from scipy import sparse

from ..core.errors import InputError

MATRICES = "adjacency", "laplacian", "signless", "normalized", "seidel"
NORMALIZED = "normalized", "pyg", "dgl"  # they differ only at loops and isolated vertices


def named_matrix(A: Any, name: str) -> tuple[Any, float]:
    """The matrix of that name, less a number that is to be added to every entry. So a sparse A gives a sparse one."""
    n, diagonal = A.shape[0], sparse.diags_array if sparse.issparse(A) else np.diag
    if name == "pyg":
        A = A - diagonal(A.diagonal())
    degrees = A.sum(axis=1)
    if name == "seidel":
        return -2 * A - diagonal(np.ones(n)), 1.0
    if name in NORMALIZED:
        if (degrees[abs(A).sum(axis=1) > 0] <= 0).any():
            raise InputError("The normalized matrix needs a positive sum of weights at each vertex that has an edge.")
        positive = np.where(degrees > 0, degrees, 1)
        factors = positive**-0.5
        return (diagonal(degrees if name == "normalized" else positive) - A) * factors[:, None] * factors, 0.0
    return A if name == "adjacency" else diagonal(degrees) + (A if name == "signless" else -A), 0.0
