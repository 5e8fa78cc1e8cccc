"""The front door: a graph's matrix in canonical order, and its eigenvectors back in the graph's own.

Why the result does not depend on the labelling: in canonical order, every labelling has the same matrix and the same
orbits. `basis` makes the vectors from those alone. Two canonical orders of one graph differ by an automorphism, so the
vectors can differ by that automorphism, and by nothing else but rounding.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..core.arguments import whole
from ..core.attributes import UNSTATED, Attribute
from ..core.brief import USUAL_COLOR, counted
from ..core.convert import foreign_to_networkx, is_matrix
from ..core.deadline import Deadline
from ..core.errors import InputError, UndecidedError, unknown, warn
from ..core.graph import MAX_DENSE, Graph, real_weights
from ..exact.encode import encode, spelling
from ..exact.engine import Engine
from ..exact.group import with_lasting_order
from ..spectral.matrices import MATRICES, NORMALIZED, named_matrix
from ..spectral.spectrum import SLOW_SIZE
from ..symmetry import lasting_graph
from .basis import CLEAR, ROUNDING, Orbits, canonical_basis, group_numbers
from .doubts import SEE_GROUPS, light_edges, refuse_mixtures, report_close_calls

_NAME = "canonical_eigenvectors"
_SMALL = 500  # vertices; up to here the dense eigensolver is the quicker one
_AFFORDABLE = 5000  # vertices; up to here it takes over where the sparse one is slow or in doubt
_MAX_ENTRIES = 100_000_000  # of all the vectors together


@dataclass(frozen=True, eq=False, repr=False)
class Eigenvectors:
    """The result of `canonical_eigenvectors`: k eigenvalues of a graph on n vertices, with their eigenvectors.

    Attributes
    ----------
    values : array of k floats
        The eigenvalues, ascending.
    vectors : array of shape (n, k)
        Orthonormal columns. Row i belongs to ``vertices[i]``.
    fixed : array of k bools
        Whether every automorphism leaves that column as it is. Only then is a vertex's entry the same under every
        labelling.
    groups : array of k ints
        The number of each column's eigenspace. Eigenvalues that were too close to tell apart share one.
    vertices : list
        The vertex of each row, which is ``list(graph)``, or 0, ..., n − 1 for a matrix.

    Examples
    --------
    >>> import gi_lab as gi
    >>> found = gi.canonical_eigenvectors(gi.generators.cycle(4))
    >>> found
    Eigenvectors(4 on 4 vertices, in 3 eigenspaces; 1 fixed)
    >>> found.groups, found.vertices
    (array([0, 1, 1, 2]), [0, 1, 2, 3])
    """

    values: np.ndarray
    vectors: np.ndarray
    fixed: np.ndarray
    groups: np.ndarray
    vertices: list[Hashable]

    def __repr__(self) -> str:
        size = f"{len(self.values):,} on {counted(len(self.vectors), 'vertex', 'vertices')}"
        return f"Eigenvectors({size}, in {counted(len(set(self.groups)), 'eigenspace')}; {self.fixed.sum():,} fixed)"


class _Matrix(NamedTuple):
    """The matrix ``norm * (entries + ones)``, where the number `ones` is added to every entry.

    So a Seidel matrix can stay sparse. `norm` bounds the eigenvalues, and those of ``entries + ones`` lie in [-1, 1].
    """

    entries: Any
    ones: float
    norm: float


def _adjacency(g: Graph, place: np.ndarray, dense: bool) -> Any:
    """Vertex v has the row ``place[v]``. Parallel edges add up, in an order that does not depend on the labelling."""
    rows, columns, weights = place[g.tails], place[g.heads], real_weights(g, _NAME)
    if g.weights is not None and not 1e-290 < (np.abs(weights).max() or 1) <= 1e150:
        raise InputError(f"{_NAME} needs the largest weight to lie between 1e-290 and 1e150; scale them.")
    if g.parallel:
        order = np.lexsort((weights, columns, rows))
        rows, columns, weights = rows[order], columns[order], weights[order]
    if dense:
        return np.bincount(rows * g.n + columns, weights, g.n**2).reshape(g.n, g.n).astype(float, copy=False)
    return sparse.csr_array((weights, (rows.astype(np.int32), columns.astype(np.int32))), (g.n, g.n))


def _matrix(A: Any, name: str) -> _Matrix:
    """The matrix of that name, from the adjacency matrix A, which may be dense or sparse."""
    n, (A, ones) = A.shape[0], named_matrix(A, name)
    # The largest row sum of |A|² bounds the square of the norm. Dividing first keeps tiny weights from vanishing.
    sizes = abs(A)
    sums = sizes.sum(axis=1)
    most = sums.max() or 1.0
    bound = most * np.sqrt((sizes @ (sums / most)).max() / most)
    norm = (bound + ones * n) or 1.0
    return _Matrix(A / norm, ones / norm, norm)


def _share(light: sparse.csr_array, A: Any, name: str, norm: float) -> Callable[[float], Any]:
    """For an eigenvalue λ: what some `light` edges of A add to the scaled matrix less λ, to first order."""
    edges = light / norm
    if name == "pyg":
        edges = edges - sparse.diags_array(edges.diagonal())
    degrees = sparse.diags_array(edges.sum(axis=1))
    if name not in NORMALIZED:
        share = {"adjacency": edges, "seidel": -2 * edges, "laplacian": degrees - edges, "signless": degrees + edges}
        return lambda _: share[name]
    sums = A.sum(axis=1) - (name == "pyg") * A.diagonal()
    factors = sparse.diags_array(np.where(sums > 0, sums, 1) ** -0.5)
    return lambda value: factors @ ((1 - value * norm) * degrees - edges) @ factors


def _by_lanczos(
    M: _Matrix, name: str, k: int, orbits: Orbits, deadline: Deadline
) -> tuple[np.ndarray, np.ndarray] | None:
    """As `_lower_end`, for a sparse matrix. None if the dense eigensolver should take over."""
    from .lanczos import Search, Unsettled

    S = sparse.csr_array(M.entries)
    n, middle = S.shape[0], S.diagonal()
    # By Gershgorin, no eigenvalue lies further below a diagonal entry than the rest of its row adds up to.
    lowest = max(-1, (middle + abs(middle) - abs(S).sum(axis=1)).min())
    if name in NORMALIZED and np.count_nonzero(S.data > 0) == np.count_nonzero(middle > 0):  # no negative weights
        lowest = 0
    steps = 3000 + n * n // 1000 if n <= _AFFORDABLE else inf  # about what the dense eigensolver would cost
    search = Search(S, M.ones, lowest, steps, deadline)
    with suppress(Unsettled):
        values, vectors = search.smallest(k, orbits)
        gaps = np.diff(values[: k + 1])
        in_doubt = ((gaps > ROUNDING) & (gaps < CLEAR)).any()
        if n > _AFFORDABLE or not in_doubt:
            return values, vectors
    if n <= _AFFORDABLE:
        return None
    try:
        found = search.smallest(k, orbits, rough=True)
    except Unsettled:
        raise UndecidedError("The smallest eigenvalues lie too close together for the sparse eigensolver.") from None
    warn(f"Some of the smallest eigenvalues are too close to call, and count as one. {SEE_GROUPS}")
    return found


def _lower_end(M: _Matrix, name: str, k: int, orbits: Orbits, deadline: Deadline) -> tuple[np.ndarray, np.ndarray]:
    """Ascending eigenvalues of the scaled matrix, with their vectors as columns: enough for the first k."""
    entries = M.entries
    if sparse.issparse(entries):
        if found := _by_lanczos(M, name, k, orbits, deadline):
            return found
        entries = entries.toarray()
    return deadline.run(lambda: np.linalg.eigh(entries + M.ones), len(entries) >= SLOW_SIZE)


def _wanted(k: int | None, n: int) -> tuple[int, bool]:
    """The number of vectors, and whether a dense matrix is the way to them."""
    count = n if k is None else whole("k", k, min(n, 1))
    if count > n:
        raise InputError(
            f"k is {count:,}, but a graph on {counted(n, 'vertex', 'vertices')} has only {n:,} eigenvectors."
        )
    dense = n <= _SMALL or (10 * count > n and n <= MAX_DENSE)
    if not dense and (count * n > _MAX_ENTRIES or count > 1000):
        most = min(_MAX_ENTRIES // n, 1000)
        raise InputError(
            f"This graph is too large for {count:,} eigenvectors, with {n:,} vertices. Pass k, up to {most:,}."
        )
    return count, dense


def canonical_eigenvectors(
    graph: Any,
    k: int | None = None,
    matrix: str = "adjacency",
    weight: Attribute = "weight",
    color: Attribute = UNSTATED,
    *,
    timeout: float | None = None,
) -> Eigenvectors:
    """Find eigenvectors that do not depend on how the vertices are labelled.

    An eigensolver picks the sign of each eigenvector, and a basis for each repeated eigenvalue, by luck. This function
    picks them from the graph. So every labelling gives the same vectors, up to an automorphism and to rounding, and so
    will later versions of gi-lab. They are not continuous: one edit to the graph can change all signs and bases.

    Parameters
    ----------
    graph : graph or matrix
        Any undirected graph that `solve` takes, with real weights. Parallel edges add up.
    k : int, optional
        How many vectors to find, for the smallest eigenvalues. They are the first k columns of the whole. Without it
        all are found, for graphs of up to 10,000 vertices.
    matrix : str
        Whose eigenvectors to take. With the adjacency matrix A, and the diagonal matrix D of its row sums:

        - "adjacency" is A, "laplacian" is D − A, and "signless" is D + A.
        - "seidel" is J − I − 2A, where J holds only ones.
        - "normalized" is D^(−1/2) (D − A) D^(−1/2). An isolated vertex has the eigenvalue 0.
        - "dgl" is the same, but an isolated vertex has the eigenvalue 1, as in the positional encoding of DGL.
        - "pyg" is "dgl" of the graph without its loops, as in that of PyTorch Geometric.
    weight : str, list, function or None
        The edge attribute with the entries of A, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        A vertex attribute, as in `solve`. Colours leave the matrix as it is, but only automorphisms that preserve them
        count. If the graph has an attribute "color", you must state this, as for `canonical_key`.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.

    Returns
    -------
    Eigenvectors
        Its `values`, `vectors`, `fixed`, `groups` and `vertices`. The rows follow ``list(graph)``, which `vertices`
        holds. `gi_lab.spectral.adjacency` sorts integer labels, so pass it ``order=found.vertices`` to get the same
        order.

    Raises
    ------
    UndecidedError
        If the time runs out.

    Notes
    -----
    Two eigenvalues count as one if their gap is below 10⁻¹⁰ times the matrix's norm. A close call brings an
    `InputWarning`. Where the columns would be no eigenvectors, as under weights of very different sizes, it raises
    `InputError`. The paper does not have this function, but
    for a simple eigenvalue "not fixed" is the exact form of what it calls ambiguous.

    Examples
    --------
    >>> import networkx as nx
    >>> import numpy as np
    >>> import gi_lab as gi
    >>> graph = nx.Graph([(0, 2), (2, 1)])
    >>> found = gi.canonical_eigenvectors(graph)
    >>> found.vertices, found.fixed
    ([0, 2, 1], array([ True, False,  True]))
    >>> A = gi.spectral.adjacency(graph, order=found.vertices)
    >>> np.allclose(A @ found.vectors, found.vectors * found.values)
    True
    """
    if not isinstance(matrix, str) or matrix not in MATRICES + NORMALIZED:
        raise unknown("matrix", str(matrix), MATRICES + NORMALIZED)
    deadline = Deadline(timeout)
    if not (isinstance(graph, Graph) or is_matrix(graph)):
        graph = foreign_to_networkx(graph, weight, USUAL_COLOR if color is UNSTATED else color)
    g = lasting_graph(graph, weight, color, deadline, exact=False)
    if g.directed:
        raise InputError(f"{_NAME} needs an undirected graph, but this one is directed.")
    count, dense = _wanted(k, g.n)
    if not g.n:
        return Eigenvectors(np.empty(0), np.empty((0, 0)), np.empty(0, bool), np.empty(0, int), [])

    coded = deadline.run(lambda: encode([g], spelling)[0], g.is_large)
    group, order = with_lasting_order(coded, Engine(deadline))
    place, orbits = np.argsort(order), Orbits(group.orbit_of[order])
    A = _adjacency(g, place, dense)
    M = _matrix(A, matrix)
    values, vectors = _lower_end(M, matrix, count, orbits, deadline)
    groups = group_numbers(values)
    basis, fixed = deadline.run(lambda: canonical_basis(vectors, groups, count, orbits), g.n >= SLOW_SIZE)

    def residuals(columns: slice) -> np.ndarray:
        V = basis[:, columns]
        return M.entries @ V + M.ones * V.sum(axis=0) - V * values[columns]

    is_shared = len(set(groups[: count + 1].tolist())) < len(groups[: count + 1])
    lights = light_edges(A) if is_shared and g.weights is not None else ()
    refuse_mixtures((values, vectors), groups, basis, residuals, [_share(one, A, matrix, M.norm) for one in lights])
    report_close_calls(values, groups, count, M.norm)

    labels = list(graph if hasattr(graph, "adjacency") else g.labels)
    if labels != list(g.labels):
        number = dict(zip(g.labels, range(g.n)))  # the internal graph has sorted whole numbers
        place = place[list(map(number.__getitem__, labels))]
    return Eigenvectors(values[:count] * M.norm, basis[place], fixed, groups[:count], labels)
