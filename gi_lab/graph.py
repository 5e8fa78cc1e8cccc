"""One internal graph, and every conversion into it."""

import cmath
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, chain
from operator import methodcaller
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from .deadline import NEVER, Deadline
from .result import InputError, warn

MAX_DENSE = 10_000
_BLOCK = 400_000  # arcs converted between two looks at the clock
_values = methodcaller("values")


@dataclass(slots=True)
class Graph:
    """Arcs in compressed rows. An undirected edge is two arcs, a loop is one, parallel edges repeat.

    `weights` is None if all are 1, float64 if that holds each exactly, and objects otherwise.
    """

    labels: Sequence[Hashable]
    indptr: np.ndarray
    heads: np.ndarray
    weights: np.ndarray | None = None
    colors: list[Hashable] | None = None
    directed: bool = False
    parallel: bool = False
    from_matrix: bool = False

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def is_plain(self) -> bool:
        return self.weights is None and not (self.directed or self.parallel or self.colors)

    @property
    def has_loops(self) -> bool:
        return bool((self.tails == self.heads).any())

    @property
    def is_large(self) -> bool:
        """Whether one pass of NumPy over it is long enough to need watching."""
        return len(self.heads) > _BLOCK

    @property
    def tails(self) -> np.ndarray:
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.indptr))

    @property
    def arc_weights(self) -> np.ndarray:
        return np.ones(len(self.heads)) if self.weights is None else self.weights

    @property
    def edge_arcs(self) -> np.ndarray:
        """A mask that keeps one arc of each edge."""
        return (self.tails <= self.heads) | self.directed

    def edge_name(self, arc: int) -> str:
        return f"({self.labels[self.tails[arc]]!r}, {self.labels[self.heads[arc]]!r})"


def as_graph(source: Any, weight: Hashable = "weight", color: Hashable = None, deadline: Deadline = NEVER) -> Graph:
    """Convert any accepted input. Integer labels are put in ascending order; others keep theirs."""
    if isinstance(source, nx.Graph):
        graph = _from_networkx(source, weight, color, deadline)
    elif isinstance(source, Graph):
        return source
    elif isinstance(source, np.ndarray | list | tuple) or sparse.issparse(source):
        graph = _from_matrix(source, weight is not None, deadline)
    elif hasattr(source, "get_edgelist"):
        graph = _from_networkx(_igraph_to_networkx(source), weight, color, deadline)
    elif hasattr(source, "weighted_edge_list"):
        graph = _from_networkx(_rustworkx_to_networkx(source, weight, color), weight, color, deadline)
    else:
        hint = " To load a file, use read_graph." if hasattr(source, "__fspath__") or type(source) is str else ""
        raise InputError(
            f"Expected a networkx, igraph or rustworkx graph or a square matrix, not {type(source).__name__}.{hint}"
        )
    if graph.weights is not None:
        _settle_weights(graph, graph.weights)
    if graph.colors is not None:
        _settle_colors(graph, graph.colors)
    return graph


def _from_networkx(source: nx.Graph, weight: Hashable, color: Hashable, deadline: Deadline) -> Graph:
    adjacency = dict(source.adjacency())
    labels: Sequence[Any] = list(adjacency)
    numbered = False
    if set(map(type, labels)) == {int}:
        labels = sorted(labels)
        numbered = labels[0] == 0 and labels[-1] == len(labels) - 1
    rows = list(map(adjacency.__getitem__, labels))
    multi = source.is_multigraph()
    sizes = (sum(map(len, row.values())) for row in rows) if multi else map(len, rows)
    indptr = np.fromiter(accumulate(sizes, initial=0), np.int32, len(rows) + 1)
    number = None if numbered else dict(zip(labels, range(len(labels)))).__getitem__
    blocks = [rows]
    if indptr[-1] > _BLOCK:
        cuts = np.searchsorted(indptr, np.arange(0, indptr[-1], _BLOCK)).tolist()
        blocks = [rows[lo:hi] for lo, hi in zip(cuts, [*cuts[1:], len(rows)])]

    def attributes(block: list) -> Iterator[dict]:
        found = chain.from_iterable(map(_values, block))
        return chain.from_iterable(map(_values, found)) if multi else found

    parts, attributed = [], False
    for block in blocks:
        deadline.check()
        ends: Iterable = chain.from_iterable(block)
        if multi:
            ends = (v for row in block for v, keys in row.items() for _ in keys)
        parts.append(np.fromiter(map(number, ends) if number else ends, np.int32))
        attributed = attributed or (weight is not None and any(attributes(block)))
    graph = Graph(labels, indptr, parts[0] if len(parts) == 1 else np.concatenate(parts))
    graph.directed = source.is_directed()
    graph.parallel = multi and sum(map(len, rows)) < len(graph.heads)
    if attributed:
        weights: list = []
        for block in blocks:
            deadline.check()
            weights += [data.get(weight, 1) for data in attributes(block)]
        graph.weights = np.fromiter(weights, object, len(weights))
    if color is not None:
        graph.colors = [source.nodes[v].get(color) for v in labels]
    # The usual names may well be absent. Any other that is absent is probably misspelled.
    if weight not in (None, "weight") and indptr[-1] and not any(weight in data for data in attributes(rows)):
        warn(f"No edge has the attribute {weight!r}, so all weights count as 1.")
    if color not in (None, "color") and labels and not any(color in source.nodes[v] for v in labels):
        warn(f"No vertex has the attribute {color!r}, so colours play no part.")
    return graph


def _igraph_to_networkx(source: Any) -> nx.Graph:
    graph = nx.MultiDiGraph() if source.is_directed() else nx.MultiGraph()
    names = source.vs["name"] if "name" in source.vertex_attributes() else []
    if None in names or len(set(names)) != source.vcount():
        names = range(source.vcount())
    graph.add_nodes_from((names[v.index], v.attributes()) for v in source.vs)
    for edge in source.es:
        data = {key: value for key, value in edge.attributes().items() if value is not None}
        graph.add_edges_from([(names[edge.source], names[edge.target], data)])
    return graph


def _rustworkx_to_networkx(source: Any, weight: Hashable, color: Hashable) -> nx.Graph:
    """A payload is a dictionary of attributes, or else the weight or colour itself."""

    def attributes(payload: Any, name: Hashable) -> dict:
        return payload if isinstance(payload, dict) else {} if payload is None else {name: payload}

    graph = nx.MultiDiGraph() if hasattr(source, "in_degree") else nx.MultiGraph()
    graph.add_nodes_from((v, attributes(source[v], color)) for v in source.node_indices())
    graph.add_edges_from((u, v, attributes(data, weight)) for u, v, data in source.weighted_edge_list())
    return graph


def _from_matrix(source: Any, weighted: bool, deadline: Deadline) -> Graph:
    if isinstance(source, list | tuple):
        # Objects, so that a large integer beside a float keeps its value.
        source = np.array(source, dtype=object) if len(source) else np.zeros((0, 0))
    if source.ndim != 2 or source.shape[0] != source.shape[1]:
        raise InputError(f"An adjacency matrix must be square, with rows of one length; got shape {source.shape}.")
    n = source.shape[0]
    if sparse.issparse(source):
        matrix = sparse.csr_array(source)
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            deadline.run(matrix.sum_duplicates)
        mirror = deadline.run(matrix.tocsc, matrix.nnz > _BLOCK)
        indptr, heads, weights = matrix.indptr, matrix.indices, matrix.data
        symmetric = np.array_equal(indptr, mirror.indptr) and np.array_equal(heads, mirror.indices)
        symmetric = symmetric and (not weighted or np.array_equal(weights, mirror.data))
    else:
        dense = np.asarray(np.ma.filled(source, 0))
        if dense.dtype.kind not in "biufcO" or (
            dense.dtype == object and any(x is None or isinstance(x, str | list) for x in dense.flat)
        ):
            raise InputError("An adjacency matrix must hold numbers only.")
        present = dense != 0
        tails, heads = np.nonzero(present)
        indptr, weights = np.searchsorted(tails, np.arange(n + 1)), dense[present]
        symmetric = np.array_equal(dense, dense.T) if weighted else np.array_equal(present, present.T)
    graph = Graph(range(n), indptr.astype(np.int32), heads.astype(np.int32), weights, from_matrix=True)
    graph.directed = not symmetric
    if not weighted:
        _settle_weights(graph, weights)  # NaN is neither an edge nor the lack of one
        graph.weights = None
    return graph


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _flaw(value: Any) -> str | None:
    """Why `value` cannot be compared by value, if it cannot."""
    if isinstance(value, Decimal):
        return None if value.is_finite() else "is not finite"
    if isinstance(value, float | complex | np.inexact):
        return None if cmath.isfinite(value) else "is not finite"
    try:
        hash(value)
    except TypeError:
        return "is not hashable (use a number, string or tuple)"
    return None


def _settle_weights(graph: Graph, weights: np.ndarray) -> None:
    if weights.dtype == object and set(map(type, weights)) <= {float, np.float64}:
        weights = weights.astype(float)
    if weights.dtype.kind in "biuf" and weights.dtype.itemsize <= 8:
        if (weights == 1).all():
            graph.weights = None
            return
        floats = weights.astype(float)
        if np.isfinite(floats).all() and (weights.dtype.kind == "f" or np.abs(floats).max() < 2**53):
            graph.weights = floats + 0.0  # turns -0.0 into 0.0
            return
    values = weights.tolist()
    if not set(map(type, values)) <= {int, str}:
        values = list(map(_plain, values))
        for arc, value in enumerate(values):
            if flaw := _flaw(value):
                raise InputError(f"The weight {value!r} of edge {graph.edge_name(arc)} {flaw}.")
    try:
        numbers = [float(value.real) for value in values]
    except (AttributeError, TypeError, OverflowError):
        numbers = None
    if numbers == values:
        _settle_weights(graph, np.array(numbers))
    else:
        graph.weights = np.fromiter(values, object, len(values))


def _settle_colors(graph: Graph, colors: list) -> None:
    colors = list(map(_plain, colors))
    for label, value in zip(graph.labels, colors):
        if flaw := _flaw(value):
            raise InputError(f"The colour {value!r} of vertex {label!r} {flaw}.")
    graph.colors = colors if any(value is not None for value in colors) else None


def real_weights(graph: Graph, user: str) -> np.ndarray:
    """The weight of each arc as a float, for a `user` that cannot do without."""
    weights = graph.arc_weights
    if weights.dtype == object:
        for arc, value in enumerate(weights):
            if isinstance(value, complex) or not hasattr(value, "__float__") or abs(value) > 1e308:
                raise InputError(f"{user} needs real weights, but edge {graph.edge_name(arc)} has {value!r}.")
    return weights.astype(float, copy=False)


def dense_matrix(graph: Graph, user: str = "A spectral method", limit: int = MAX_DENSE) -> np.ndarray:
    """The symmetric adjacency matrix, or the reason why there is none."""
    for refused, kind in (
        (graph.directed, "is directed"),
        (graph.parallel, "has parallel edges"),
        (graph.colors is not None, "has vertex colours"),
    ):
        if refused:
            raise InputError(f"{user} needs an undirected graph with real weights, but this one {kind}.")
    if graph.n > limit:
        raise InputError(
            f"{user} uses dense matrices and takes at most {limit:,} vertices; "
            f"this graph is too large, with {graph.n:,}."
        )
    weights = real_weights(graph, user)
    if len(weights) and np.abs(weights).max() > 1e150:
        raise InputError(f"{user} would overflow on weights above 1e150; scale them down.")
    matrix = np.zeros((graph.n, graph.n))
    matrix[graph.tails, graph.heads] = weights
    return matrix


def is_isomorphism(a: Graph, b: Graph, permutation: np.ndarray, tolerance: float = 0.0) -> bool:
    """Whether vertex i to ``permutation[i]`` takes each arc, weight and colour of a to one of b."""
    if len(a.heads) != len(b.heads) or not np.array_equal(np.sort(permutation), np.arange(b.n)):
        return False
    if a.colors != (b.colors and [b.colors[j] for j in permutation.tolist()]):
        return False
    image = permutation.astype(np.int64)
    arcs_a, arcs_b = image[a.tails] * b.n + image[a.heads], b.tails.astype(np.int64) * b.n + b.heads
    if a.weights is None and b.weights is None:
        return np.array_equal(np.sort(arcs_a), np.sort(arcs_b))
    wa, wb = a.arc_weights, b.arc_weights
    if object in (wa.dtype, wb.dtype) and not tolerance:
        return Counter(zip(arcs_a.tolist(), wa.tolist())) == Counter(zip(arcs_b.tolist(), wb.tolist()))
    i, j = (np.lexsort((wa, arcs_a)), np.lexsort((wb, arcs_b))) if a.parallel else map(np.argsort, (arcs_a, arcs_b))
    return np.array_equal(arcs_a[i], arcs_b[j]) and bool((abs(wa[i] - wb[j]) <= tolerance).all())
