"""The cost of a permutation (§2), and its relaxation to orthogonal matrices (§3.1)."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.attributes import Attribute
from ..core.convert import are_integers, as_graph
from ..core.errors import InputError
from ..core.given import as_mapping, positions, real_array
from .spectrum import adjacency


def adjacency_pair(a: Any, b: Any, weight: Attribute) -> tuple[np.ndarray, np.ndarray]:
    A, B = adjacency(a, weight=weight), adjacency(b, weight=weight)
    if len(A) != len(B):
        raise InputError(
            f"The graphs must have the same number of vertices, not {len(A)} and {len(B)}. "
            "Add isolated vertices to the smaller one, or use gi.match, which does so itself."
        )
    return A, B


def _rows(vertices: Collection, labels: Sequence | None, name: str) -> np.ndarray:
    """The row that each vertex on one side of a mapping has in the adjacency matrix of that side's graph."""
    if labels is None and not are_integers(map(type, vertices)):
        raise InputError(
            f"The vertices of {name} are not all integers, so a mapping cannot tell their order. Pass the graphs "
            "too, as in permutation_matrix(mapping, a, b). For an automorphism, pass its graph twice."
        )
    return positions(vertices, sorted(vertices) if labels is None else labels, "")


def _images(permutation: Any, a: Any, b: Any) -> np.ndarray:
    """For each row of the first graph, its row in the second."""
    sources, targets = (None if graph is None else as_graph(graph, None).labels for graph in (a, b))
    mapping = as_mapping(permutation, sources, targets)
    return _rows(mapping.values(), targets, "b")[np.argsort(_rows(mapping.keys(), sources, "a"))]


def permutation_matrix(permutation: ArrayLike | Mapping, a: Any = None, b: Any = None) -> np.ndarray:
    """Turn a permutation, or a mapping between two graphs, into its matrix.

    The matrix P of a permutation π has ``P[i, π[i]] = 1`` and is 0 elsewhere, as in §2 of the paper. So π is an
    isomorphism exactly if B = PᵀAP, where A and B are the adjacency matrices. That is to say that
    ``A[i, j] == B[π[i], π[j]]`` for all i and j.

    Parameters
    ----------
    permutation : sequence of int, or dict
        A sequence that lists each of 0, 1, ..., n − 1 once, and sends row i of A to row ``permutation[i]`` of B. Or a
        mapping from all vertices of `a` to all vertices of `b`, such as ``solve(a, b).mapping``.
    a, b : graph or matrix, optional
        The graphs that the mapping goes from and to; for an automorphism, pass its graph twice. They tell the order of
        the vertices. You can leave a graph out if its labels are Python's integers, whose order is ascending. The
        mapping is then trusted to name all of its vertices.

    Returns
    -------
    array of shape (n, n)
        Zeros and ones, as floats. The rows are in the order of ``adjacency(a)``, and the columns in that of
        ``adjacency(b)``.

    Raises
    ------
    InputError
        If it is no permutation, does not fit the graphs, or has labels whose order only the graphs can tell.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> gi.spectral.permutation_matrix([1, 2, 0])
    array([[0., 1., 0.],
           [0., 0., 1.],
           [1., 0., 0.]])
    >>> a, b = nx.path_graph("abc"), nx.star_graph("xyz")
    >>> P = gi.spectral.permutation_matrix(gi.solve(a, b).mapping, a, b)
    >>> bool((P.T @ gi.spectral.adjacency(a) @ P == gi.spectral.adjacency(b)).all())
    True
    """
    images = _images(permutation, a, b)
    return np.eye(len(images))[images]


def _facing(a: Any, b: Any, p: Any, weight: Attribute) -> tuple[np.ndarray, np.ndarray]:
    """The B and the PᵀAP of equation (1). For a permutation, the product only reorders the rows and columns of A."""
    a, b = as_graph(a, weight), as_graph(b, weight)
    A, B = adjacency_pair(a, b, weight)
    first = p[0] if type(p) in (list, tuple) and p else None
    has_rows = isinstance(first, list | np.ndarray) or (isinstance(first, tuple) and first not in b.labels)
    if not (has_rows or getattr(p, "ndim", 1) == 2):
        order = np.argsort(_images(p, a, b))
        return B, A[np.ix_(order, order)]
    P = real_array(p, "a permutation, or a square matrix of numbers")
    if P.shape != A.shape:
        raise InputError(
            f"P has shape {P.shape}, but the graphs have {len(A)} vertices. "
            "Pass a permutation or a square matrix of that size."
        )
    return B, P.T @ A @ P


def frobenius_cost(a: Any, b: Any, p: ArrayLike | Mapping, *, weight: Attribute = "weight") -> float:
    """Measure how far a permutation is from being an isomorphism.

    The cost is ‖B − PᵀAP‖_F, where A and B are the adjacency matrices and P is the `permutation_matrix`. The Frobenius
    norm ‖·‖_F is the root of the sum of all squared entries. A permutation costs 0 exactly if it is an isomorphism, and
    equation (1) in §2 of the paper asks for the cheapest one. Without weights, each edge on which the graphs disagree
    adds 2 to the square of the cost, and each such loop adds 1.

    Parameters
    ----------
    a, b : graph or matrix
        Undirected graphs with the same number of vertices, n, as `adjacency` takes them. Colours play no part.
    p : dict, sequence of int, or matrix
        A mapping from the vertices of `a` to those of `b`, such as ``solve(a, b).mapping``; or a sequence that sends
        row i of A to row ``p[i]`` of B; or P itself, which may be any n × n matrix. Rows are in the order of
        `adjacency`.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    float
        The cost, which is 0 or more.

    See Also
    --------
    procrustes_bound : A cost that no permutation can beat.
    gi_lab.match : Search for a mapping of low cost.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> a, b = nx.path_graph("abc"), nx.star_graph("xyz")
    >>> gi.spectral.frobenius_cost(a, b, gi.solve(a, b).mapping)
    0.0
    >>> gi.spectral.frobenius_cost(a, b, [0, 1, 2])  # a to x, b to y, c to z: two edges disagree
    2.0
    """
    B, moved = _facing(a, b, p, weight)
    return float(np.linalg.norm(B - moved))


def qap_objective(a: Any, b: Any, p: ArrayLike | Mapping, *, weight: Attribute = "weight") -> float:
    """Measure how much of two graphs a permutation brings into agreement.

    The value is the trace tr(BᵀPᵀAP), where A and B are the adjacency matrices and P is the `permutation_matrix`.
    Without weights and loops, it is twice the number of edges of `a` that land on edges of `b`. To make it as large as
    possible is a quadratic assignment problem (QAP). That is the same task as making `frobenius_cost` small, because
    for an orthogonal P, as §2 of the paper shows::

        ‖B − PᵀAP‖² = ‖A‖² + ‖B‖² − 2 tr(BᵀPᵀAP)

    Parameters
    ----------
    a, b : graph or matrix
        Undirected graphs with the same number of vertices, n, as `adjacency` takes them. Colours play no part.
    p : dict, sequence of int, or matrix
        A mapping from the vertices of `a` to those of `b`, such as ``solve(a, b).mapping``; or a sequence that sends
        row i of A to row ``p[i]`` of B; or P itself, which may be any n × n matrix. Rows are in the order of
        `adjacency`.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    float
        The trace. Larger is better.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> a, b = nx.path_graph("abc"), nx.star_graph("xyz")
    >>> gi.spectral.qap_objective(a, b, gi.solve(a, b).mapping)  # both edges land on edges
    4.0
    >>> gi.spectral.qap_objective(a, b, [0, 1, 2])  # only one does
    2.0
    """
    B, moved = _facing(a, b, p, weight)
    return float(np.sum(B * moved))


def procrustes(a: Any, b: Any, signs: ArrayLike | None = None, *, weight: Attribute = "weight") -> np.ndarray:
    """Find an orthogonal matrix that takes one graph as close as possible to another.

    A matrix P is orthogonal if PᵀP = I, and every permutation matrix is. The cheapest permutation is hard to find, but
    the orthogonal P of least cost ‖B − PᵀAP‖_F has a formula (Theorem 3.1 of the paper)::

        P = V_A S V_Bᵀ

    The columns of V_A and V_B are the eigenvectors of the adjacency matrices A and B, by ascending eigenvalue, and S is
    a diagonal matrix of signs. All 2ⁿ choices of signs have the same cost, `procrustes_bound`. If the graphs are
    isomorphic and no eigenvalue is repeated, one choice gives the permutation matrix of an isomorphism (Lemma 3.2).
    With a repeated eigenvalue, it may be that none does.

    Parameters
    ----------
    a, b : graph or matrix
        Undirected graphs with the same number of vertices, n, as `adjacency` takes them. Colours play no part.
    signs : sequence of n numbers, optional
        The diagonal of S, with 1 or -1 for each eigenvector. Without it, all are 1. They multiply the signs that the
        eigensolver chose, so the same `signs` can give another matrix on another machine.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    array of shape (n, n)
        The orthogonal matrix, which is seldom a permutation matrix. The rows are in the order of ``adjacency(a)``, and
        the columns in that of ``adjacency(b)``.

    References
    ----------
    This is the two-sided orthogonal Procrustes problem. For its solution the paper cites P. Schönemann, "On two-sided
    orthogonal Procrustes problems", Psychometrika 33 (1968).

    Examples
    --------
    >>> import gi_lab as gi
    >>> a, b = gi.generators.isospectral_pair()
    >>> P = gi.spectral.procrustes(a, b)
    >>> round(gi.spectral.frobenius_cost(a, b, P), 9)  # although the graphs are not isomorphic
    0.0
    """
    A, B = adjacency_pair(a, b, weight)
    S = np.ones(len(A)) if signs is None else real_array(signs, "signs, as a list of numbers that are 1 or -1")
    if S.shape != (len(A),) or (np.abs(S) != 1).any():
        raise InputError(f"signs must be {len(A)} numbers, each 1 or -1.")
    return (np.linalg.eigh(A)[1] * S) @ np.linalg.eigh(B)[1].T


def procrustes_bound(a: Any, b: Any, *, weight: Attribute = "weight") -> float:
    """Find, from the eigenvalues alone, a cost that no permutation can beat.

    The bound is ‖Λ_A − Λ_B‖_F, the Euclidean distance between the two sorted lists of eigenvalues. It is the least
    `frobenius_cost` of any orthogonal matrix (§3.1 of the paper), and permutation matrices are orthogonal. So a bound
    that is clearly above rounding shows that the graphs are not isomorphic. A bound of 0 shows only that they are
    isospectral, which means that they have the same eigenvalues.

    Parameters
    ----------
    a, b : graph or matrix
        Undirected graphs with the same number of vertices, n, as `adjacency` takes them. Colours play no part.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    float
        The bound. It does not depend on the order of the vertices.

    See Also
    --------
    procrustes : An orthogonal matrix that has this cost.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> round(gi.spectral.procrustes_bound(nx.path_graph(4), nx.star_graph(3)), 3)
    0.889
    >>> round(gi.spectral.procrustes_bound(*gi.generators.isospectral_pair()), 9)  # the paper's Example 3.3
    0.0
    """
    A, B = adjacency_pair(a, b, weight)
    return float(np.linalg.norm(np.linalg.eigvalsh(A) - np.linalg.eigvalsh(B)))
