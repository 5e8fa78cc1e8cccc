"""The one internal graph. `convert` makes it."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .errors import InputError
from .memory import spare_memory
from .options import option

MAX_DENSE = 10_000
BLOCK = 400_000  # arcs handled between two looks at the clock


class Codes(NamedTuple):
    """Each arc's and vertex's place among the distinct weights and colours. With one weight, arcs have none."""

    arcs: np.ndarray
    vertices: np.ndarray
    weights: tuple
    colors: tuple

    @property
    def values(self) -> tuple[tuple, tuple]:
        """What the codes stand for. Two graphs' codes can be compared only if these are equal."""
        return self.weights, self.colors


@dataclass(slots=True)
class Graph:
    """Arcs in compressed rows. An undirected edge is two arcs, a loop is one, parallel edges repeat.

    `weights` is None if all are 1, float64 if that holds each exactly, and objects otherwise.
    `ignored` names the attributes of the source that play no part, as ("vertex" or "edge", name).
    """

    labels: Sequence[Hashable]
    indptr: np.ndarray
    heads: np.ndarray
    weights: np.ndarray | None = None
    colors: list[Hashable] | None = None
    directed: bool = False
    parallel: bool = False
    from_matrix: bool = False
    ignored: Iterable[tuple[str, Hashable]] = ()
    codes: Codes | None = field(default=None, init=False)  # a short cut for the exact solver; `replace` drops it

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
        return len(self.heads) > BLOCK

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


def real_weights(graph: Graph, user: str) -> np.ndarray:
    """The weight of each arc as a float, for a `user` that cannot do without."""
    weights = graph.arc_weights
    if weights.dtype == object:
        for arc, value in enumerate(weights):
            if isinstance(value, complex) or not hasattr(value, "__float__") or abs(value) > 1e308:
                cause = f"edge {graph.edge_name(arc)} has {value!r}"
                advice = f"{option('weight', None)} takes the structure alone"
                raise InputError(f"{user} needs real weights, but {cause}. {advice}.")
    return weights.astype(float, copy=False)


def comparable(a: Graph, b: Graph) -> tuple[Graph, Graph]:
    """A symmetric matrix does not say that it is undirected, so beside a directed graph it is read as one."""
    if a.directed == b.directed:
        return a, b
    first, second = (replace(g, directed=True) if g.from_matrix or g.n == 0 else g for g in (a, b))
    return first, second


def subtractable(*graphs: Graph, user: str = "weight_tol") -> tuple[Graph, ...]:
    """The graphs with weights that can be subtracted: floats, or fractions where floats would round."""
    for g in graphs:
        real_weights(g, user)
    if all(g.arc_weights.dtype != object for g in graphs):
        return graphs
    fractions = ([Fraction(*weight.as_integer_ratio()) for weight in g.arc_weights.tolist()] for g in graphs)
    return tuple(replace(g, weights=np.array(weights)) for g, weights in zip(graphs, fractions))


def dense_matrix(
    graph: Graph, user: str = "A spectral method", limit: int = MAX_DENSE, scale: float = 1.0, copies: int = 1
) -> np.ndarray:
    """The symmetric adjacency matrix divided by `scale`, or the reason why there is none.

    The `user` needs the memory of so many `copies` of it.
    """
    for refused, kind in (
        (graph.directed, "is directed; to_undirected() drops the direction"),
        (graph.parallel, "has parallel edges; networkx.Graph(graph) keeps one of each"),
    ):
        if refused:
            raise InputError(f"{user} needs an undirected graph with real weights, but this one {kind}.")
    if graph.n > limit:
        raise InputError(
            f"{user} uses dense matrices and takes at most {limit:,} vertices; "
            f"this graph is too large, with {graph.n:,}."
        )
    needed = 8 * copies * graph.n**2
    if needed > 100_000_000 and needed > spare_memory():
        raise InputError(
            f"{user} takes about {needed / 1e9:.1f} GB of memory on {graph.n:,} vertices, and "
            f"{spare_memory() / 1e9:.1f} GB are free. The exact solver needs far less."
        )
    weights = real_weights(graph, user) / scale
    if len(weights) and np.abs(weights).max() > 1e150:
        raise InputError(f"{user} would overflow on weights above 1e150; scale them down.")
    matrix = np.zeros((graph.n, graph.n))
    matrix[graph.tails, graph.heads] = weights
    return matrix


def is_isomorphism(a: Graph, b: Graph, permutation: np.ndarray, tolerance: float | Callable = 0.0) -> bool:
    """Whether vertex i to ``permutation[i]`` takes each arc, weight and colour of a to one of b.

    `tolerance` is the most by which weights may differ, or a function that says which pairs of weights are alike.
    """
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
    if not np.array_equal(arcs_a[i], arcs_b[j]):
        return False
    return bool((tolerance(wa[i], wb[j]) if callable(tolerance) else abs(wa[i] - wb[j]) <= tolerance).all())
