"""Eigenvalues grouped into eigenspaces (Definition 4.1), with their polytopes and projectors (§4.1)."""

import math
import sys
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

import numpy as np

from ..core.attributes import Attribute
from ..core.convert import as_graph
from ..core.deadline import NEVER, Deadline
from ..core.errors import InputError, UndecidedError
from ..core.given import positions
from ..core.graph import Graph, dense_matrix
from ..core.options import Bare, option
from .grouping import distinct_at_least

EPS = 1e-6  # the paper's ε
_MARGIN = 1e5
SLOW_SIZE = 600  # from here on one LAPACK call is long enough to need watching


class Tolerances(NamedTuple):
    eigenvalue: float
    cost: float
    weight: float | None = None  # for verifying a mapping, which the paper does not do; None allows for rounding
    auto: bool = False  # set the first two from the rounding errors, matrix by matrix

    @classmethod
    def of(cls, eps: Any, eigenvalue: float | None = None, cost: float | None = None) -> "Tolerances":
        """The paper's single ε, for each tolerance that is not set apart."""
        chosen = (eps if eigenvalue is None else eigenvalue, eps if cost is None else cost)
        for name, value in zip(("eps", "eigenvalue_tol", "cost_tol"), (eps, *chosen)):
            if not (isinstance(value, Real) and 0 < float(value) < math.inf):
                raise InputError(f"{name} must be a positive number, not {value!r}.")
        return cls(*chosen)


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The result of `decompose`: the eigenvalues and eigenvectors of a graph, grouped into eigenspaces.

    The adjacency matrix is ``vectors @ np.diag(values) @ vectors.T``. An eigenspace consists of all eigenvectors of one
    eigenvalue, and its dimension is the multiplicity of that eigenvalue. This grouping is the paper's Definition 4.1.
    The eigenspaces are numbered from 0, by ascending eigenvalue.

    Attributes
    ----------
    values : array of n floats
        The eigenvalues, ascending. A repeated one is listed as often as it occurs.
    vectors : array of shape (n, n)
        Orthonormal eigenvectors as columns. Column k belongs to ``values[k]``, and row i to ``vertices[i]``. The sign
        of a column, and the basis of an eigenspace, are whatever the eigensolver chose.
    bounds : array of ints
        Where the eigenspaces start, followed by n. Eigenspace k has the columns ``bounds[k]:bounds[k + 1]``.
    vertices : list or None
        The vertex of each row, in the order of `adjacency`. It is None in a spectrum that was made without it.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> star = gi.spectral.decompose(nx.star_graph(["hub", "a", "b", "c"]))
    >>> star.vertices
    ['hub', 'a', 'b', 'c']
    >>> star.multiplicities
    array([1, 2, 1])
    >>> star.projector(-1).diagonal().round(3)  # for the largest eigenvalue
    array([0.5  , 0.167, 0.167, 0.167])
    """

    values: np.ndarray
    vectors: np.ndarray
    bounds: np.ndarray
    _rows: dict[int, np.ndarray] = field(default_factory=dict, init=False, repr=False)
    vertices: list[Hashable] | None = field(default=None, repr=False)

    @cached_property
    def multiplicities(self) -> np.ndarray:
        """The dimension of each eigenspace, as an array. It is the paper's μ."""
        return np.diff(self.bounds)

    @property
    def distinct(self) -> np.ndarray:
        """One eigenvalue for each eigenspace, as an ascending array. It is the mean of the `values` in that group."""
        return np.add.reduceat(self.values, self.bounds[:-1]) / self.multiplicities

    @cached_property
    def norm(self) -> float:
        """The largest absolute value of an eigenvalue, which is ‖A‖₂. It is never quite 0, so one can divide by it."""
        return float(np.abs(self.values).max(initial=1e-290))

    @property
    def rounding(self) -> float:
        """An estimate of the most by which rounding has moved an eigenvalue. This is not in the paper."""
        return (len(self.values) + 10) * sys.float_info.epsilon * self.norm

    def safe_gap(self, error: float) -> float:
        """Find how far apart two eigenvalues must be for their eigenvectors to be trusted.

        An error in the matrix mixes the eigenvectors of close eigenvalues, so it is safer to treat those as one
        eigenspace. The two algorithms do so with ``eps="auto"``. It is not in the paper.

        Parameters
        ----------
        error : float
            The size of the error in the matrix, such as `rounding`.

        Returns
        -------
        float
            The gap below which that error would mix eigenvectors noticeably.
        """
        return max(min(_MARGIN * error, math.sqrt(error) * math.sqrt(self.norm)), 10 * error)

    @cached_property
    def simple(self) -> np.ndarray:
        """The numbers of the columns of `vectors` whose eigenvalue is not repeated, as an array."""
        return self.bounds[:-1][self.multiplicities == 1]

    def polytope(self, k: int) -> np.ndarray:
        """Give each vertex its point in one eigenspace.

        The convex hull of these points is the eigenpolytope of Definition 4.3. Another basis of the eigenspace would
        turn or mirror it, but keep its shape.

        Parameters
        ----------
        k : int
            The number of the eigenspace, from 0 for the smallest eigenvalue. As in a list, -1 is the last.

        Returns
        -------
        array of shape (n, multiplicity)
            The columns of `vectors` for that eigenspace. Row i is the point of ``vertices[i]``.
        """
        k = range(len(self.bounds) - 1)[k]  # as in a list, -1 is the last
        return self.vectors[:, self.bounds[k] : self.bounds[k + 1]]

    def projector(self, k: int) -> np.ndarray:
        """Compute the matrix that projects onto one eigenspace.

        It is E = VVᵀ, where the columns of V are an orthonormal basis of the eigenspace. Every such basis gives the
        same E, so it depends on the graph alone (§4.1).

        Parameters
        ----------
        k : int
            The number of the eigenspace, from 0 for the smallest eigenvalue. As in a list, -1 is the last.

        Returns
        -------
        array of shape (n, n)
            The projector. Its rows and its columns are in the order of `vertices`.
        """
        V = self.polytope(k)
        return V @ V.T.copy()  # NumPy takes a slower route if it sees the same array twice

    def sorted_rows(self, k: int) -> np.ndarray:
        """Compute the projector onto one eigenspace, with each of its rows sorted.

        Relabelling the graph only shuffles the entries of a vertex's row. So the sorted row describes the vertex
        whatever the labels are, and Definition 4.5 compares vertices by it.

        Parameters
        ----------
        k : int
            The number of the eigenspace, from 0 for the smallest eigenvalue. As in a list, -1 is the last.

        Returns
        -------
        array of shape (n, n)
            Row i belongs to ``vertices[i]``, and is ascending. The array may be kept for the next call, so copy it
            before you change it.
        """
        if isinstance(k, Integral) and k in self._rows:
            return self._rows[k]
        rows = self.projector(k)
        rows.sort(axis=1)
        if len(self._rows) * rows.size < 500_000:  # all of them together can take n³ numbers
            self._rows[k] = rows
        return rows


def adjacency(graph: Any, *, weight: Attribute = "weight", order: Iterable[Hashable] | None = None) -> np.ndarray:
    """Make the adjacency matrix of a graph, as a dense array.

    Entry (i, j) is the weight of the edge between vertices i and j, or 0 if there is none. An edge without a weight
    counts as 1, and the weight of a loop stands once on the diagonal. This is the matrix A of the paper (§2).

    Parameters
    ----------
    graph : graph or matrix
        An undirected graph of up to 10,000 vertices, with real weights and no parallel edges. Colours play no part.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.
    order : list of vertices, optional
        All vertices, each once, in the order that the rows are to have. Without it, they are ascending if all labels
        are integers, and otherwise in the order of ``list(graph)``. The rest of `gi_lab.spectral` uses that
        order too.

    Returns
    -------
    array of shape (n, n)
        A symmetric matrix of floats. Its columns are in the same order as its rows.

    Raises
    ------
    InputError
        If the graph is directed, has parallel edges or weights that are not real numbers, or is too large; or if
        `order` does not list each vertex once.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> path = nx.Graph([(0, 2), (2, 1)])
    >>> gi.spectral.adjacency(path)
    array([[0., 0., 1.],
           [0., 0., 1.],
           [1., 1., 0.]])

    The rows of `gi_lab.canonical_eigenvectors` follow ``list(graph)``. With `order`, the matrix fits them:

    >>> found = gi.canonical_eigenvectors(path)
    >>> A = gi.spectral.adjacency(path, order=found.vertices)
    >>> bool(abs(A @ found.vectors - found.vectors * found.values).max() < 1e-9)
    True
    """
    g = as_graph(graph, weight)
    if order is None:
        return dense_matrix(g)
    if isinstance(order, dict):  # its keys alone would count
        raise InputError("order takes a list of vertices. For a mapping, pass list(mapping) or list(mapping.values()).")
    rows = positions(order, g.labels, "order must list each vertex of the graph once")
    return dense_matrix(g)[np.ix_(rows, rows)]


def decompose(graph: Any, *, eps: float | Literal["auto"] = "auto", weight: Attribute = "weight") -> Spectrum:
    """Find the eigenvalues and eigenvectors of a graph, and group them into eigenspaces.

    This writes the adjacency matrix as A = VΛVᵀ, where the columns of V are orthonormal eigenvectors and the diagonal
    matrix Λ holds the eigenvalues. It is step 1 of the paper's Algorithm 1, with the grouping of Definition 4.1.

    Parameters
    ----------
    graph : graph or matrix
        An undirected graph of up to 10,000 vertices, with real weights and no parallel edges. Colours play no part.
    eps : float or "auto"
        Consecutive eigenvalues that are less than this apart count as one. The paper's ε is 1e-6 (§5). "auto" groups
        those that rounding has parted, at any scale of the weights.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    Spectrum
        The ascending `values`, the `vectors` as columns, and the `multiplicities`. The rows of the vectors are in the
        order of `adjacency`, which its `vertices` lists.

    Raises
    ------
    UndecidedError
        If `eps` is "auto", and two different eigenvalues are closer than floats can show.

    See Also
    --------
    gi_lab.canonical_eigenvectors : Eigenvectors whose signs and bases do not depend on the labelling.
    gi_lab.invariants.spectrum : The eigenvalues in exact arithmetic, for comparing graphs.

    Examples
    --------
    >>> import gi_lab as gi
    >>> hexagon = gi.spectral.decompose(gi.generators.cycle(6))  # the paper's Example 4.2
    >>> hexagon.distinct.round(6)
    array([-2., -1.,  1.,  2.])
    >>> hexagon.multiplicities
    array([1, 2, 2, 1])
    """
    g = as_graph(graph, weight)
    return replace(spectrum_of(g, eps), vertices=list(g.labels))


class AutoEps(float):
    """A lesson's eps="auto". Whatever can fit ε to the graphs does so. To other code it is the paper's number."""


def is_auto(eps: Any) -> bool:
    return isinstance(eps, AutoEps) or (isinstance(eps, str) and eps == "auto")


def least_gap(values: np.ndarray) -> float:
    """Between computed eigenvalues, a gap of this size is well above what rounding does."""
    return 100 * (len(values) + 10) * sys.float_info.epsilon * float(np.abs(values).max(initial=1e-290))


def spectrum_of(g: Graph, eps: Any, deadline: Deadline = NEVER) -> Spectrum:
    """For a statement about one graph. With "auto", the multiplicities are the true ones, or else there are none."""
    A = dense_matrix(g, copies=5)
    if not is_auto(eps):
        return eigenspaces(A, Tolerances.of(eps).eigenvalue, deadline)
    spectrum = eigenspaces(A, EPS, deadline)
    spectrum = grouped(spectrum, least_gap(spectrum.values))
    count = distinct_at_least(A, deadline) if len(spectrum.simple) < g.n else 0
    if count <= len(spectrum.multiplicities):
        return spectrum
    # So many gaps are real. They are the widest, if those stand clear of the rest and of the rounding of one number.
    gaps = np.sort(np.diff(spectrum.values))[::-1]
    narrowest, noise = gaps[count - 2], gaps[count - 1 :].max(initial=4 * sys.float_info.epsilon * spectrum.norm)
    if narrowest < 4 * noise:
        raise UndecidedError(
            "Some different eigenvalues of this graph are closer than floats can show, so their multiplicities are "
            f"not known. With {option('eps', Bare('1e-6'))}, as in the paper, they count as one."
        )
    return grouped(spectrum, narrowest)


def eigenspaces(matrix: np.ndarray, eps: float, deadline: Deadline = NEVER) -> Spectrum:
    values, vectors = deadline.run(lambda: np.linalg.eigh(matrix), len(matrix) >= SLOW_SIZE)
    return Spectrum(values, vectors, _bounds(values, eps))


def _bounds(values: np.ndarray, eps: float) -> np.ndarray:
    starts = np.ones(len(values) + 1, bool)
    starts[1:-1] = values[1:] - values[:-1] >= eps
    return np.flatnonzero(starts)


def grouped(spectrum: Spectrum, eps: float) -> Spectrum:
    bounds = _bounds(spectrum.values, eps)
    return spectrum if np.array_equal(bounds, spectrum.bounds) else Spectrum(spectrum.values, spectrum.vectors, bounds)


def grouped_like(spectrum: Spectrum, model: Spectrum) -> Spectrum:
    """Two spectra that agree within ε can still fall into different groups. The first graph's count."""
    return Spectrum(spectrum.values, spectrum.vectors, model.bounds)
