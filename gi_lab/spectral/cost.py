"""The cost of sending vertex i of one graph to vertex j of the other (§3.3 and §4.2)."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy  # its parts load on first use
from numpy.typing import ArrayLike

from ..core.attributes import Attribute
from ..core.deadline import Deadline
from ..core.errors import InputError
from ..core.given import real_array
from .classes import VECTORS, lopsidedness
from .procrustes import adjacency_pair
from .spectrum import EPS, SLOW_SIZE, Spectrum, Tolerances, eigenspaces, grouped_like

_CHUNK = 1_000_000  # numbers handled between two looks at the clock
_PROJECTOR = "a projector, such as decompose(graph).projector(k)"


def _columns(v: ArrayLike, w: ArrayLike, wanted: str = VECTORS) -> tuple[np.ndarray, np.ndarray]:
    V, W = real_array(v, wanted), real_array(w, wanted)
    if V.shape != W.shape or V.ndim not in (1, 2):
        raise InputError(f"Expected two vectors or matrices of one shape, not {V.shape} and {W.shape}.")
    return (V, W) if V.ndim == 2 else (V[:, None], W[:, None])


def match_signs(v: ArrayLike, w: ArrayLike, *, eps: float = EPS) -> tuple[np.ndarray, np.ndarray]:
    """Choose the signs of two graphs' eigenvectors so that they can be compared entry by entry.

    If v is an eigenvector, so is −v, and an eigensolver may return either. Step 2 of the paper's Algorithm 1, with the
    remark after Example 3.10, settles this for each pair of columns. The column of `v` decides which case applies:

    - If it is friendly, which means that its entries do not add up to 0, both columns get a positive sum.
    - If it is ambiguous, which means that it has the same entries as its negative, nothing tells the two signs apart.
      Both columns are replaced by their absolute values, which loses information.
    - Otherwise, the column of `w` gets the sign under which the sorted entries agree better.

    Parameters
    ----------
    v, w : array of shape (n,) or (n, m)
        One eigenvector of each graph, or m of them as columns, with a row for each vertex. Column k of `v` and column k
        of `w` should belong to the same eigenvalue.
    eps : float
        A sum, or a difference of entries, counts as 0 if it is smaller than this.

    Returns
    -------
    V, W : array of shape (n, m)
        Copies of `v` and `w`, with their rows in the same order. A single vector comes back as a matrix of one column.

    See Also
    --------
    is_ambiguous : Whether a vector has the same entries as its negative.
    vector_cost : The next step of Algorithm 1.

    Examples
    --------
    >>> import gi_lab as gi
    >>> V, W = gi.spectral.match_signs([1, 2, 0, -3], [0, -1, -2, 3])  # the paper's Example 3.10
    >>> W.ravel().astype(int)
    array([ 0,  1,  2, -3])
    """
    return signed(*_columns(v, w), eps)


def signed(V: np.ndarray, W: np.ndarray, eps: float) -> tuple[np.ndarray, np.ndarray]:
    sums = V.sum(axis=0)
    friendly = np.abs(sums) >= eps
    V = V * np.where(friendly & (sums < 0), -1, 1)
    W = W * np.where(friendly & (W.sum(axis=0) < 0), -1, 1)
    rest = np.flatnonzero(~friendly)
    if len(rest):
        lean_v, lean_w = lopsidedness(V[:, rest]), lopsidedness(W[:, rest])
        W[:, rest[(lean_v * lean_w).sum(axis=0) < 0]] *= -1
        ambiguous = rest[(np.abs(lean_v) < eps).all(axis=0)]
        V[:, ambiguous], W[:, ambiguous] = np.abs(V[:, ambiguous]), np.abs(W[:, ambiguous])
    return V, W


def vector_cost(v: ArrayLike, w: ArrayLike) -> np.ndarray:
    """Compute the cost of assigning each vertex of one graph to each vertex of another, from eigenvectors.

    Row i of `v` holds the entries that vertex i has in the eigenvectors. The cost c_ij adds up the absolute differences
    between row i of `v` and row j of `w` (Definition 3.7 of the paper). An assignment of all vertices has the total
    cost 0 exactly if it takes the rows of `v` to equal rows of `w` (Lemma 3.8). The signs are taken as given, so apply
    `match_signs` first.

    Parameters
    ----------
    v, w : array of shape (n,) or (n, m)
        One eigenvector of each graph, or m of them as columns, with a row for each vertex. Column k of `v` and column k
        of `w` should belong to the same eigenvalue.

    Returns
    -------
    array of shape (n, n)
        Entry (i, j) is the cost of assigning the vertex of row i of `v` to that of row j of `w`.

    See Also
    --------
    cost_matrix : The whole computation, from two graphs.

    Examples
    --------
    >>> import gi_lab as gi
    >>> C = gi.spectral.vector_cost([1, 2, 0, -3], [0, 1, 2, -3])
    >>> C
    array([[1., 0., 1., 4.],
           [2., 1., 0., 5.],
           [0., 1., 2., 3.],
           [3., 4., 5., 0.]])
    >>> C.argmin(axis=1)  # the assignment of zero cost
    array([1, 2, 0, 3])
    """
    return scipy.spatial.distance.cdist(*_columns(v, w), "cityblock")


def projector_cost(e: ArrayLike, f: ArrayLike) -> np.ndarray:
    """Compute the cost of assigning each vertex of one graph to each vertex of another, from one eigenspace.

    The eigenvectors of a repeated eigenvalue cannot be compared, since any basis of the eigenspace is as good as
    another. The projector onto the eigenspace is the same for every basis, and relabelling the graph only shuffles the
    entries of a vertex's row. So the cost c_ij is the Euclidean distance between row i of `e` and row j of `f`, each
    sorted (Definition 4.5 of the paper). An isomorphism uses only pairs of zero cost, but such a pair need not belong
    to an isomorphism.

    Parameters
    ----------
    e, f : array of shape (n, n)
        The projectors of the two graphs for the same eigenvalue, from `Spectrum.projector`. An array that is not a
        symmetric matrix is no projector, and is refused.

    Returns
    -------
    array of shape (n, n)
        Entry (i, j) is the cost of assigning the vertex of row i of `e` to that of row j of `f`.

    See Also
    --------
    cost_matrix : The sum of the costs from all eigenspaces.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> E = gi.spectral.decompose(nx.star_graph(3)).projector(1)  # for the repeated eigenvalue 0
    >>> gi.spectral.projector_cost(E, E).round(2)  # a leaf can go to any leaf, but not to the centre
    array([[0.  , 0.82, 0.82, 0.82],
           [0.82, 0.  , 0.  , 0.  ],
           [0.82, 0.  , 0.  , 0.  ],
           [0.82, 0.  , 0.  , 0.  ]])
    """
    E, F = _columns(e, f, _PROJECTOR)
    if not all(X.shape == X.T.shape and np.allclose(X, X.T, atol=EPS) for X in (E, F)):
        raise InputError(f"Expected {_PROJECTOR}, but this matrix is not symmetric. For eigenvectors V, pass V @ V.T.")
    return scipy.spatial.distance.cdist(np.sort(E, axis=1), np.sort(F, axis=1))


def cost_matrix(
    a: Any,
    b: Any,
    *,
    eps: float = EPS,
    eigenvalue_tol: float | None = None,
    cost_tol: float | None = None,
    repeated: bool = True,
    weight: Attribute = "weight",
) -> np.ndarray:
    """Compute the paper's cost of assigning each vertex of one graph to each vertex of another.

    The matrix is C = Σ_k C⁽ᵏ⁾, with one term for each eigenspace (§4.2 of the paper). A simple eigenvalue, which is one
    that is not repeated, contributes the `vector_cost` of its eigenvectors after `match_signs`. A repeated one
    contributes the `projector_cost` of its projectors. Up to rounding, an isomorphism uses only entries of zero cost.
    For friendly graphs with equal eigenvalues, an assignment of zero cost is always an isomorphism (Theorem 3.9). For
    other graphs it need not be.

    Parameters
    ----------
    a, b : graph or matrix
        Undirected graphs with the same number of vertices, n, as `adjacency` takes them. Colours play no part.
    eps : float
        The paper's tolerance ε (§5), which stands in for each of the next two that is not given.
    eigenvalue_tol : float, optional
        Consecutive eigenvalues that are less than this apart count as one.
    cost_tol : float, optional
        The tolerance with which `match_signs` calls an eigenvector friendly or ambiguous.
    repeated : bool
        Whether the repeated eigenvalues contribute. False leaves them out, as Algorithm 1 does in Example 3.11.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    array of shape (n, n)
        Entry (i, j) is the cost of assigning vertex i of `a` to vertex j of `b`. The rows are in the order of
        ``adjacency(a)``, and the columns in that of ``adjacency(b)``.

    Notes
    -----
    The eigenvalues themselves are not compared; `procrustes_bound` does that. The eigenvectors are paired by ascending
    eigenvalue, and those of `b` are grouped as those of `a` are. If the two spectra differ, such a group can cut
    through an eigenspace of `b`, and the costs then depend on the basis that the eigensolver chose.

    Examples
    --------
    >>> import gi_lab as gi
    >>> from scipy.optimize import linear_sum_assignment
    >>> a = gi.generators.frucht()
    >>> b = gi.generators.relabel(a, seed=1)
    >>> C = gi.spectral.cost_matrix(a, b)
    >>> int((C < 1e-6).sum())  # one partner of zero cost for each of the 12 vertices
    12
    >>> rows, permutation = linear_sum_assignment(C)
    >>> gi.spectral.frobenius_cost(a, b, permutation)
    0.0
    """
    tol = Tolerances.of(eps, eigenvalue_tol, cost_tol)
    sa, sb = (eigenspaces(matrix, tol.eigenvalue) for matrix in adjacency_pair(a, b, weight))
    return spectrum_cost(sa, sb, tol.cost, repeated)


def spectrum_cost(sa: Spectrum, sb: Spectrum, eps: float = EPS, repeated: bool = True) -> np.ndarray:
    """The paper's cost matrix, from two spectra."""
    sb = grouped_like(sb, sa)
    C = vector_cost(*signed(sa.vectors[:, sa.simple], sb.vectors[:, sa.simple], eps))
    for k in np.flatnonzero(repeated & (sa.multiplicities > 1)).tolist():
        C += scipy.spatial.distance.cdist(sa.sorted_rows(k), sb.sorted_rows(k))
    return C


class Comparison(NamedTuple):
    """The entries of C under ε, and an assignment of total cost under ε if there is one."""

    reason: str
    allowed: np.ndarray | None = None
    permutation: np.ndarray | None = None


ASSIGNMENT = "the eigenvalues agree and an assignment has zero cost"
NO_ASSIGNMENT = "the eigenvalues agree, but no assignment has zero cost"


def compare(
    sa: Spectrum,
    sb: Spectrum,
    tol: Tolerances,
    deadline: Deadline,
    *,
    repeated: bool = True,
    hasty: bool = False,
    possible: Any = True,
    cost: Callable | None = None,
) -> Comparison:
    """The test of both algorithms: is Λ_A = Λ_B, and has the linear assignment problem cost 0?

    The answer is that of `cost_matrix`, but entries that cannot be under ε are never computed.
    A `hasty` comparison does not work out the allowed entries once it knows that it must refuse.
    Only `possible` pairs, which are those of one colour, can have a cost under ε.
    `cost` is a user's function that takes the place of the paper's costs.
    """
    n = len(sa.values)
    if (np.abs(sa.values - sb.values) >= tol.eigenvalue).any():
        return Comparison("the eigenvalues differ")
    sb = grouped_like(sb, sa)
    if cost:
        C = real_array(cost(sa, sb), "a matrix of numbers from the strategy's cost", 2)
        if C.shape != (n, n) or np.isnan(C).any() or (-tol.cost >= C).any():
            raise InputError(f"The strategy's cost must give a matrix of {n} × {n} numbers, each 0 or more.")
        return _cheapest(np.where(possible, np.clip(C, 0, tol.cost), tol.cost), tol.cost, deadline)
    spaces: list = np.flatnonzero(repeated & (sa.multiplicities > 1)).tolist()

    def rows(k: int) -> tuple[np.ndarray, np.ndarray]:
        return sa.sorted_rows(k), sb.sorted_rows(k)

    # Give each vertex one number, p_i or q_j, such that |p_i − q_j| ≤ c_ij.
    watched: Callable = partial(deadline.run, slow=n >= SLOW_SIZE)
    V, W = watched(lambda: signed(sa.vectors.take(sa.simple, 1), sb.vectors.take(sa.simple, 1), tol.cost))
    probe = np.cos(np.arange(n) ** 2)
    p, q = V @ probe[: V.shape[1]], W @ probe[: V.shape[1]]
    for k in spaces:
        E, F = watched(partial(rows, k))
        p, q = p + E @ probe / n**0.5, q + F @ probe / n**0.5
    near = tol.cost + 1e-12
    if hasty and (np.abs(np.sort(p) - np.sort(q)) >= near).any():
        return Comparison(NO_ASSIGNMENT)
    i, j = np.nonzero((np.abs(p[:, None] - q) < near) & possible)

    costs = np.zeros(len(i))
    width = _CHUNK // max(n, 1)
    for k in [None] * (V.size > 0) + spaces:
        X, Y = (V, W) if k is None else watched(partial(rows, k))
        for start in range(0, len(i), width):
            deadline.check()
            part = slice(start, start + width)
            gap = X[i[part]] - Y[j[part]]
            costs[part] += np.abs(gap).sum(axis=1) if k is None else np.sqrt(np.einsum("ij,ij->i", gap, gap))

    # An entry of ε or more rules an assignment out, whatever its true size.
    C = np.full((n, n), float(tol.cost))
    C[i, j] = np.minimum(costs, tol.cost)
    return _cheapest(C, tol.cost, deadline)


def _cheapest(C: np.ndarray, eps: float, deadline: Deadline) -> Comparison:
    """The linear assignment problem. It is the total cost that must be under ε."""
    allowed = np.less(C, eps)
    if allowed.any(axis=0).all() and allowed.any(axis=1).all():
        rows, permutation = deadline.run(lambda: scipy.optimize.linear_sum_assignment(C), len(C) >= SLOW_SIZE)
        if C[rows, permutation].sum() < eps:
            return Comparison(ASSIGNMENT, allowed, permutation)
    return Comparison(NO_ASSIGNMENT, allowed)
