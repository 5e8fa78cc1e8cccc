"""The one way into the internal graph."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from operator import methodcaller
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from .attributes import UNSTATED, Attribute, Choice, is_name, refuse_edge_colors, set_colors, set_weights, weight_array
from .brief import USUAL_COLOR
from .deadline import NEVER, Deadline
from .errors import InputError
from .graph import BLOCK, Graph
from .rounding import mean_if_alike

_values = methodcaller("values")
_CHANGED = "The graph changed while it was being read. Is another thread editing it?"


class Reader(NamedTuple):
    """Compiled short cuts through networkx's dictionaries. The graph is the same without them.

    `whole(source, weight, color)` gives an ordinary graph, and whether its edges, and its vertices, may have
    attributes that were not asked for; or None. `heads(rows, numbers, out)` writes the numbers of the rows' keys, which
    must be exact `int` and `str`. It returns whether an edge has attributes, or -1 if it could not.
    """

    whole: Callable[[nx.Graph, Attribute, Attribute], tuple[Graph, bool, bool] | None]
    heads: Callable[[list, dict | None, np.ndarray], int]


def is_matrix(source: Any) -> bool:
    return isinstance(source, np.ndarray | list | tuple) or sparse.issparse(source)


def are_several(graphs: Any) -> bool:
    """Whether it can be a collection of graphs. One networkx graph can be iterated too, but is none."""
    return isinstance(graphs, Iterable) and not hasattr(graphs, "adjacency")


def are_integers(kinds: Iterable[type]) -> bool:
    """Whether labels of these types are put in ascending order. Any others keep the graph's own."""
    return all(kind is int or issubclass(kind, np.integer) for kind in kinds)


def as_graph(
    source: Any,
    weight: Attribute = "weight",
    color: Attribute = None,
    deadline: Deadline = NEVER,
    reader: Reader | None = None,
    *,
    exact: bool = False,
    lasting: bool = False,
) -> Graph:
    """Convert any accepted input.

    A matrix whose two triangles differ only by rounding is undirected, unless it is to be read as `exact`. What users
    store depends on the order of the vertices, so in a `lasting` reading only Python's own integers are sorted.
    """
    if isinstance(source, Graph):
        return source
    if not isinstance(source, nx.Graph):
        if is_matrix(source):
            return _from_any_matrix(source, weight, color, deadline, exact)
        source = foreign_to_networkx(source, weight, color)
    color = "color" if color is USUAL_COLOR else color
    if reader and (read := reader.whole(source, weight, color)):
        graph, on_edges, on_vertices = read
        graph.ignored = _Ignored((source, weight, color, on_edges, on_vertices))
        return graph
    try:
        return _from_networkx(source, weight, color, deadline, reader, lasting)
    except (KeyError, RuntimeError) as error:  # a vertex is gone, or a dictionary "changed size during iteration"
        if type(error) is KeyError or "during iteration" in str(error):
            raise InputError(_CHANGED) from error
        raise


def _numbering(vertices: list, kinds: set[type], lasting: bool) -> tuple[list, dict | None]:
    """The labels in the library's order, and the number of each. That is None if each is its own number."""
    if kinds == {int} or (not lasting and are_integers(kinds)):
        vertices = sorted(vertices)
    if kinds == {int} and vertices[0] == 0 and vertices[-1] == len(vertices) - 1:
        return vertices, None
    return vertices, dict(zip(vertices, range(len(vertices))))


class _Rows:
    """networkx's dictionaries of neighbours, in blocks that are read between two looks at the clock."""

    def __init__(self, source: nx.Graph, labels: list, rows: list[dict], deadline: Deadline) -> None:
        self._multi, self._deadline = source.is_multigraph(), deadline
        sizes = (sum(map(len, row.values())) for row in rows) if self._multi else map(len, rows)
        self._sizes = np.fromiter(sizes, np.int32, len(rows))
        indptr = np.zeros(len(rows) + 1, np.int32)
        np.add.accumulate(self._sizes, out=indptr[1:])
        self.graph = graph = Graph(labels, indptr, np.empty(indptr[-1], np.int32), directed=source.is_directed())
        graph.parallel = self._multi and sum(map(len, rows)) < len(graph.heads)
        self._blocks = [(rows, graph.heads)]
        if graph.is_large:
            cuts = [*np.searchsorted(indptr, np.arange(0, indptr[-1], BLOCK)).tolist(), len(rows)]
            self._blocks = [(rows[lo:hi], graph.heads[indptr[lo] : indptr[hi]]) for lo, hi in pairwise(cuts)]

    def _attributes_in(self, block: list[dict]) -> Iterator[dict]:
        self._deadline.check()
        found = chain.from_iterable(map(_values, block))
        return chain.from_iterable(map(_values, found)) if self._multi else found

    def attributes(self) -> Iterator[dict]:
        """Those of each arc."""
        return chain.from_iterable(self._attributes_in(block) for block, _ in self._blocks)

    def _heads_in(self, block: list[dict], numbers: dict | None) -> np.ndarray:
        ends: Iterable = chain.from_iterable(block)
        if self._multi:
            ends = (v for row in block for v, keys in row.items() for _ in keys)
        return np.fromiter(map(numbers.__getitem__, ends) if numbers else ends, np.int32)

    def read_heads(self, numbers: dict | None, reader: Reader | None) -> set:
        """Fill in the graph's arcs, and return the names of their attributes."""
        present: set = set()
        for block, heads in self._blocks:
            self._deadline.check()
            attributed = reader.heads(block, numbers, heads) if reader and not self._multi else -1
            if attributed < 0:
                found = self._heads_in(block, numbers)
                _unchanged(len(found) == len(heads))
                heads[:] = found
            if attributed and any(self._attributes_in(block)):
                present.update(chain.from_iterable(self._attributes_in(block)))
        arrivals = np.bincount(self.graph.heads, minlength=self.graph.n)
        _unchanged(len(arrivals) == self.graph.n)
        _unchanged(self.graph.directed or arrivals.astype(np.int32).tobytes() == self._sizes.tobytes())
        return present


def _may_be_absent(choice: Attribute, usual: str) -> bool:
    return choice is None or (type(choice) is str and choice == usual)


def _from_networkx(
    source: nx.Graph, weight: Attribute, color: Attribute, deadline: Deadline, reader: Reader | None, lasting: bool
) -> Graph:
    adjacency = dict(source.adjacency())
    kinds = set(map(type, adjacency))
    labels, numbers = _numbering(list(adjacency), kinds, lasting)
    rows = _Rows(source, labels, list(map(adjacency.__getitem__, labels)), deadline)
    present = rows.read_heads(numbers, reader if kinds <= {int, str} else None)
    refuse_edge_colors(present, weight, color)

    graph, ignored = rows.graph, []
    if present or not _may_be_absent(weight, "weight"):
        if chosen := Choice("weight", weight, present, empty=not len(graph.heads)):
            weights = chosen.values(rows.attributes())
            _unchanged(len(weights) == len(graph.heads))
            set_weights(graph, weights)
        ignored += chosen.ignored(rows.attributes)
    nodes = source._node
    if any(nodes.values()) or not _may_be_absent(color, "color"):
        if chosen := Choice("color", color, set(chain.from_iterable(nodes.values())), empty=not labels):
            set_colors(graph, chosen.values(map(nodes.__getitem__, labels)))
        ignored += chosen.ignored(nodes.values)
    graph.ignored = ignored
    return graph


class _Ignored:
    """The attributes that play no part, worked out only if a reason is to name them."""

    def __init__(self, asked: tuple) -> None:
        self._asked = asked

    def __bool__(self) -> bool:
        source, _, _, on_edges, on_vertices = self._asked
        return on_edges or (on_vertices and any(source._node.values()))

    def __iter__(self) -> Iterator[tuple[str, Hashable]]:
        source, weight, color, on_edges, _ = self._asked
        edges = list(chain.from_iterable(map(_values, list(source._adj.values())))) if on_edges else []
        for option, choice, records in (("weight", weight, edges), ("color", color, list(source._node.values()))):
            yield from Choice(option, choice, set(chain.from_iterable(records)), empty=True).ignored(records.__iter__)


def _unchanged(consistent: object) -> None:
    """The compiled solver trusts its arrays, so it must never see a torn graph."""
    if not consistent:
        raise InputError(_CHANGED)


def _payload_name(source: Any, color: Any) -> Hashable:
    """What the payloads of a rustworkx graph's vertices are called, unless they are dictionaries of attributes.

    Payloads that all differ may be colours, or only the names of the vertices. A plain conversion keeps them as labels.
    """
    if color is not USUAL_COLOR and color is not UNSTATED:
        return color if color is not None and is_name(color) else "color"
    payloads = [repr(payload) for payload in source.nodes() if not isinstance(payload, dict | None)]
    if len(set(payloads)) < source.num_nodes():
        return "color"
    if color is USUAL_COLOR and set(payloads) != set(map(repr, range(len(payloads)))):
        raise InputError(
            "Each vertex of this rustworkx graph has another payload. color='color' takes those as colours, and "
            "color=None as mere names."
        )
    return "label"


def _from_igraph(source: Any) -> nx.Graph:
    graph = nx.MultiDiGraph() if source.is_directed() else nx.MultiGraph()
    names = source.vs["name"] if "name" in source.vertex_attributes() else []
    if None in names or len(set(names)) != source.vcount():
        names = range(source.vcount())
    graph.add_nodes_from((names[v.index], v.attributes()) for v in source.vs)
    for edge in source.es:
        data = {key: value for key, value in edge.attributes().items() if value is not None}
        graph.add_edges_from([(names[edge.source], names[edge.target], data)])
    return graph


def _from_rustworkx(source: Any, weight: Attribute, color: Attribute) -> nx.Graph:
    on_edges: Any = weight if weight is not None and is_name(weight) else "weight"
    on_vertices = _payload_name(source, color)

    def attributes(payload: Any, name: Hashable) -> dict:
        """A payload is a dictionary of attributes, or else the weight or colour itself."""
        if isinstance(payload, dict):
            return payload
        return {} if payload is None else {name: payload}

    graph = nx.MultiDiGraph() if hasattr(source, "in_degree") else nx.MultiGraph()
    graph.add_nodes_from((v, attributes(source[v], on_vertices)) for v in source.node_indices())
    graph.add_edges_from((u, v, attributes(data, on_edges)) for u, v, data in source.weighted_edge_list())
    return graph


def foreign_to_networkx(source: Any, weight: Attribute = "weight", color: Attribute = UNSTATED) -> nx.Graph:
    """A networkx, igraph or rustworkx graph as the first of these."""
    if isinstance(source, nx.Graph):
        return source
    if hasattr(type(source), "get_edgelist"):
        return _from_igraph(source)
    if hasattr(type(source), "weighted_edge_list"):
        return _from_rustworkx(source, weight, color)
    is_path = hasattr(source, "__fspath__") or type(source) is str
    raise InputError(
        f"Expected a networkx, igraph or rustworkx graph or a square matrix, not {type(source).__name__}. "
        + ("To load a file, use read_graph." if is_path else "For edge lists and tables, use gi.to_graph.")
    )


def as_networkx(source: Any) -> nx.Graph:
    """Any graph or matrix that `solve` takes, as a networkx graph with the vertices that `solve` names."""
    if isinstance(source, nx.Graph):
        return source
    if not (is_matrix(source) or isinstance(source, Graph)):
        return simple_if_possible(foreign_to_networkx(source))
    g = as_graph(source)
    kinds = (nx.MultiGraph, nx.MultiDiGraph) if g.parallel else (nx.Graph, nx.DiGraph)
    graph = nx.empty_graph(g.labels, kinds[g.directed])
    colors = {v: color for v, color in zip(g.labels, g.colors or ()) if color is not None}
    nx.set_node_attributes(graph, colors, "color")
    tails, heads, weights = (part[g.edge_arcs].tolist() for part in (g.tails, g.heads, g.arc_weights))
    for u, v, weight in zip(tails, heads, weights):
        data = {} if g.weights is None else {"weight": weight}
        graph.add_edge(g.labels[u], g.labels[v], **data)
    return graph


def simple_if_possible(multigraph: nx.Graph) -> nx.Graph:
    """A Graph or DiGraph in its place, unless it has parallel edges."""
    simple = (nx.DiGraph if multigraph.is_directed() else nx.Graph)(multigraph)
    return simple if simple.number_of_edges() == multigraph.number_of_edges() else multigraph


def from_edges(labels: Sequence, tails: np.ndarray, heads: np.ndarray, weights: list | None, directed: bool) -> Graph:
    """The graph with these edges between vertex numbers. The caller says whether some are parallel."""
    m, back = len(tails), np.flatnonzero((tails != heads) & (not directed))
    tails, heads = np.concatenate([tails, heads[back]]), np.concatenate([heads, tails[back]])
    arcs = np.sort(tails.astype(np.int64) << 32 | np.arange(len(tails)))  # quicker than a stable argsort
    indptr = np.searchsorted(arcs, np.arange(len(labels) + 1, dtype=np.int64) << 32).astype(np.int32)
    arcs &= 2**32 - 1
    graph = Graph(labels, indptr, heads[arcs].astype(np.int32, copy=False), directed=directed)
    if weights is not None:
        set_weights(graph, weight_array(weights)[np.concatenate([np.arange(m), back])[arcs]])
    return graph


def _from_any_matrix(source: Any, weight: Attribute, color: Attribute, deadline: Deadline, exact: bool) -> Graph:
    is_small = isinstance(source, list | tuple) and len(source) in (2, 3)
    if (
        is_small
        and all(isinstance(row, tuple) and len(row) == len(source) for row in source)
        and not matrix_like(source)
    ):
        raise InputError(
            f"These {len(source)} tuples could be edges, or the rows of a matrix. Pass "
            "gi.to_graph(source, layout='edges') or gi.to_graph(source, layout='matrix')."
        )
    graph = _from_matrix(_square(source), weight is not None, deadline, exact)
    if not is_name(weight):  # whatever a name is, the entries are the weights
        entries = [{"weight": value} for value in graph.arc_weights.tolist()]
        set_weights(graph, Choice("weight", weight, {"weight"}, empty=not entries).values(entries))
    if chosen := Choice("color", color, set(), empty=not graph.n):
        set_colors(graph, chosen.values([{}] * graph.n))
    return graph


def matrix_like(rows: Sequence[Sequence]) -> bool:
    """Whether a square of up to three rows, which could also list edges, is plainly an adjacency matrix."""
    n = len(rows)
    try:
        if n == 3 and all(x in (0, 1) for row in rows for x in row):
            return True
        return n > 1 and all(rows[i][j] == (rows[j][i] if i != j else 0) for i in range(n) for j in range(n))
    except ValueError:  # an array among the entries
        return False


def _square(source: Any) -> Any:
    """A square array or sparse matrix, from one or from its rows."""
    if isinstance(source, list | tuple):
        if any(isinstance(row, nx.Graph) for row in source):  # NumPy would take each for the list of its vertices
            raise InputError(f"Expected one graph, but this {type(source).__name__} holds graphs. Pass one of them.")
        # Objects, so that a large integer beside a float keeps its value.
        source = np.array(source, dtype=object) if len(source) else np.zeros((0, 0))
    if source.ndim != 2 or source.shape[0] != source.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square, with rows of one length; got shape {source.shape}. "
            "For an edge list, an edge_index or a two-mode matrix, use gi.to_graph."
        )
    return source


def _holds_numbers(array: np.ndarray) -> bool:
    if array.dtype == object:
        return not any(isinstance(x, str | list | dict | None) for x in array.flat)
    return array.dtype.kind in "biufc"


def _from_matrix(source: Any, weighted: bool, deadline: Deadline, exact: bool) -> Graph:
    n = source.shape[0]
    if sparse.issparse(source):
        matrix = canonical_sparse(source, deadline)
        mirror = deadline.run(matrix.tocsc, matrix.nnz > BLOCK)
        indptr, heads, weights, back = matrix.indptr, matrix.indices, matrix.data, mirror.data
        symmetric = np.array_equal(indptr, mirror.indptr) and np.array_equal(heads, mirror.indices)
    else:
        dense = np.asarray(np.ma.filled(source, 0))
        if not _holds_numbers(dense):
            raise InputError("An adjacency matrix must hold numbers only. For a list of edges, use gi.to_graph.")
        present = dense != 0
        tails, heads = np.nonzero(present)
        indptr, weights, back = np.searchsorted(tails, np.arange(n + 1)), dense[present], dense.T[present]
        symmetric = np.array_equal(present, present.T)
    graph = Graph(range(n), indptr.astype(np.int32), heads.astype(np.int32), from_matrix=True)
    set_weights(graph, weights)  # also without `weighted`: NaN is neither an edge nor the lack of one
    if not weighted:
        graph.ignored, graph.weights = [("edge", "weight")] * (graph.weights is not None), None
    elif symmetric and not np.array_equal(weights, back):
        mean = None if exact else mean_if_alike(weights, back)
        symmetric = mean is not None
        if mean is not None:
            set_weights(graph, mean)
    graph.directed = not symmetric
    return graph


def canonical_sparse(source: Any, deadline: Deadline = NEVER, keep_zeros: bool = False) -> sparse.csr_array:
    """Sorted rows without duplicates. BSR and DIA fill up their blocks with zeros, which are never kept."""
    matrix = sparse.csr_array(source)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        deadline.run(matrix.sum_duplicates)
    if not matrix.data.all() and (not keep_zeros or source.format in ("bsr", "dia")):
        matrix = matrix.copy()
        matrix.eliminate_zeros()
    return matrix
