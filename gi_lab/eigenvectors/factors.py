"""Factorising a sparse symmetric matrix, and foreseeing what that costs. Once begun, it cannot be stopped."""

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.sparse.linalg import spilu, splu

from ..core.memory import spare_memory

# Pivots stay on the diagonal, so the rows are eliminated in the order of the columns. SuperLU's large blocks, which pad
# the factors with zeros, do not pay for graphs.
_OPTIONS: dict[str, Any] = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}, "relax": 1, "panel_size": 4}
# The measured work for an entry of the factors, to make it and to use it in some fifty products. A step has nnz + 20 n.
_PER_ENTRY = 300
BRIEF = 150  # steps that cost about as much as `steps_to_factorise`


def _shifted(S: sparse.csr_array, pole: float) -> sparse.csc_array:
    return sparse.csc_array(S - pole * sparse.eye_array(S.shape[0]))


def inverse(S: sparse.csr_array, pole: float) -> Callable | None:
    """A function that multiplies by the inverse of S − pole; or None unless the pole is below all eigenvalues.

    By Sylvester's law of inertia, it is so exactly if all pivots are positive.
    """
    # The order of minimum degree gives factors of about half the size, but takes the square of a hub's degree to find.
    has_hub = int(np.diff(S.indptr).max()) ** 2 > 100 * S.shape[0]
    try:
        factors = splu(_shifted(S, pole), "COLAMD" if has_hub else "MMD_AT_PLUS_A", **_OPTIONS)
    except RuntimeError:  # it is singular
        return None
    is_definite = np.array_equal(factors.perm_r, factors.perm_c) and (factors.U.diagonal() > 0).all()
    return factors.solve if is_definite else None


def first_steps(S: sparse.csr_array) -> int:
    """The steps to take before asking what `inverse` costs.

    A matrix as sparse as a tree's is nearly always cheap. One whose rows are all a few arcs apart seldom is, and it
    seldom has tiny gaps.
    """
    n = S.shape[0]
    if S.nnz <= 3 * n:
        return BRIEF // 4
    near = dijkstra(abs(S), indices=0, unweighted=True, limit=np.log2(n))
    return 4 * BRIEF if np.isfinite(near).mean() > 0.9 else BRIEF


def steps_to_factorise(S: sparse.csr_array) -> float:
    """About how many steps of Lanczos's method take as long as `inverse` and its use; infinite if memory is short.

    Eliminating a connected set of vertices joins all its neighbours to each other. They form a dense block, whose
    factors take the square of its size in memory, and the cube in time. We look at these blocks at a few moments of the
    elimination. The largest sets the time to factorise, and all together that of each product with the inverse. An
    incomplete factorisation that drops nearly everything tells us an order cheaply. That of minimum degree would take
    long to find just where the factors are large.
    """
    n = S.shape[0]
    order = np.argsort(spilu(_shifted(S, -2), drop_tol=1, fill_factor=1, permc_spec="COLAMD", **_OPTIONS).perm_c)
    arcs, widest, entries, left = abs(S[order][:, order]), 0.0, 0.0, n
    while (left := left // 2) > widest:
        gone = n - left
        piece = connected_components(arcs[:gone, :gone], directed=False)[1]
        members = sparse.csr_array((np.ones(gone), (piece, np.arange(gone))))
        blocks = np.diff((members @ arcs[:gone, gone:]).indptr).astype(float)
        widest, entries = max(widest, blocks.max()), entries + blocks @ blocks
    return (widest**3 + _PER_ENTRY * entries) / (S.nnz + 20 * n) if 100 * widest**2 < spare_memory() else inf
