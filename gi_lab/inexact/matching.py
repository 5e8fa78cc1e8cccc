"""The front door for inexact matching."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, sparse

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.brief import USUAL_COLOR, arrows, card, first_few
from ..core.convert import as_graph
from ..core.deadline import Deadline, OutOfTime
from ..core.errors import InputError
from ..core.given import by_label, positions
from ..core.graph import Graph, comparable, real_weights, subtractable
from ..core.options import option
from ..exact.engine import Engine
from ..exact.method import exact
from ..result import Finding, Record
from .bounds import is_optimal
from .cells import Cells
from .local import Problem
from .relaxation import hermitian
from .search import improve

MAX_VERTICES = 4000
_FIXED = "A fixed vertex must be in the {} graph, and in no two fixed pairs"


class Disagreement(NamedTuple):
    """A pair of vertices in each graph, matched but unequally joined. An end without a partner is None."""

    a: tuple[Hashable, Hashable]
    b: tuple[Hashable, Hashable]
    weight_a: float
    weight_b: float


@dataclass(frozen=True)
class Match:
    """The result of `match`: a mapping that leaves few disagreements. It need not be the best, unless it is `optimal`.

    Attributes
    ----------
    mapping : dict
        For vertices of the first graph, their partners in the second. Of each colour, all vertices of the graph
        that has fewer are in it.
    cost : float
        ‖B − PᵀAP‖_F, the root of the summed squares of all differences between the two adjacency matrices under that
        mapping. Isolated vertices stand in for missing partners. Without weights, each disagreeing edge adds 2 to the
        square of the cost, and each arc 1.
    lower_bound : float
        ‖Λ_A − Λ_B‖, the distance between the sorted eigenvalues, which no mapping can beat. If the time ran out before
        that was known, it is a weaker bound.
    disagreements : list of named tuples
        Each edge that is missing or has another weight on the other side, once. The fields `a` and `b` give its ends in
        each graph, with None for an end without a partner. `weight_a` and `weight_b` give its weights, with 0 for no
        edge.
    timed_out : bool
        Whether the search was cut short.
    optimal : bool
        Whether it is proven that no mapping with the same fixed pairs costs less. False only means not proven.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> found = gi.match(nx.cycle_graph(5), nx.path_graph(5))
    >>> len(found.disagreements), round(found.cost**2), found.optimal
    (1, 2, True)
    """

    mapping: dict[Hashable, Hashable]
    cost: float
    lower_bound: float
    disagreements: list[Disagreement]
    timed_out: bool = False
    optimal: bool = False

    def __repr__(self) -> str:
        count = f"{len(self.disagreements):,} disagreeing edge(s){', out of time' * self.timed_out}"
        count += ", optimal" * self.optimal
        return f"Match: cost {self.cost:.6g}, lower bound {self.lower_bound:.6g}, {count}"

    def _repr_html_(self) -> str:
        edges = (f"{d.a} has {d.weight_a:g} and {d.b} has {d.weight_b:g}" for d in self.disagreements)
        facts = {"mapping": arrows(self.mapping), "disagreements": first_few(edges, len(self.disagreements), 5)}
        return card(repr(self), facts)


def _fixed_pairs(fixed: Any, first: Graph) -> list[tuple]:
    fixed = by_label(fixed, first.labels) if getattr(fixed, "ndim", 1) == 1 else np.asarray(fixed, object)
    try:
        return [(u, v) for u, v in (fixed.items() if isinstance(fixed, Mapping) else () if fixed is None else fixed)]
    except (TypeError, ValueError):
        raise InputError("fixed must be a dictionary or a list of pairs of vertices.") from None


def _lined_up(graphs: Sequence[Graph], pairs: list[tuple]) -> tuple[list[np.ndarray], Cells]:
    """Each graph's vertices, cell by cell. Where a cell has fewer on one side, -1 stands for an isolated vertex."""
    cells: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    colors = [g.colors or [None] * g.n for g in graphs]
    held = [
        positions([pair[side] for pair in pairs], g.labels, _FIXED.format(("first", "second")[side]), complete=False)
        for side, g in enumerate(graphs)
    ]
    for (u, v), i, j in zip(pairs, *held):
        if colors[0][i] != colors[1][j]:
            advice = f"{option('color', None)} leaves the colours out"
            raise InputError(f"The fixed vertices {u!r} and {v!r} differ in colour; {advice}.")
    for side, own in enumerate(held):
        pair_of = {v: k for k, v in enumerate(own.tolist())}
        for v, color in enumerate(colors[side]):
            cells[("pair", pair_of[v]) if v in pair_of else ("colour", color)][side].append(v)
    ordered = sorted(cells.values(), key=lambda cell: max(map(len, cell)) > 1)
    sizes = [max(map(len, cell)) for cell in ordered]
    filled = ([cell[side] + [-1] * (size - len(cell[side])) for cell, size in zip(ordered, sizes)] for side in (0, 1))
    return [np.fromiter(chain(*side), int) for side in filled], Cells(sizes)


def _matrix(g: Graph, order: np.ndarray) -> np.ndarray:
    if g.parallel:
        raise InputError("match takes no parallel edges; networkx.Graph(graph) keeps one of each.")
    row, matrix = np.empty(g.n + 1, int), np.zeros((len(order), len(order)))
    row[order] = np.arange(len(order))
    matrix[row[g.tails], row[g.heads]] = real_weights(g, "match")
    return matrix


def _coded(a: Graph, b: Graph) -> tuple[Graph, Graph, np.ndarray | None]:
    """If floats would round the weights: the graphs with codes in their place, and the exact value of each code.

    Codes keep the order and sign of the weights. A negative one counts from the end of the values, as an index does.
    """
    if object not in (a.arc_weights.dtype, b.arc_weights.dtype):
        return a, b, None
    a, b = subtractable(a, b, user="match")
    values, ranks = np.unique(np.concatenate([a.arc_weights, b.arc_weights, [0]]), return_inverse=True)
    codes, middle = (ranks[:-1] - ranks[-1]).astype(float), len(a.heads)
    return replace(a, weights=codes[:middle]), replace(b, weights=codes[middle:]), np.roll(values, -ranks[-1])


def _isomorphism(matrices: list[sparse.csr_array], cells: Cells, deadline: Deadline) -> Finding:
    """The exact solver gets half of the time."""
    colors: list | None = cells.of_vertex.tolist() if cells.of_vertex.any() else None
    a, b = comparable(*(replace(as_graph(matrix, exact=True), colors=colors) for matrix in matrices))
    with suppress(OutOfTime):
        return exact(a, b, Engine(Deadline(max(deadline.left / 2, 0.05))), Record())
    return Finding(None, "")


def _floats(matrix: np.ndarray) -> np.ndarray:
    if np.abs(floats := matrix.astype(float, copy=False)).max() > 1e150:
        raise InputError("match would overflow on weights above 1e150; scale them down.")
    return floats


def _plain(weight: Any) -> Any:
    """A whole number that a float would round stays whole."""
    return int(weight) if weight != float(weight) and weight % 1 == 0 else float(weight)


def _closest(problem: Problem, seed: int) -> tuple[np.ndarray, float, bool]:
    """The best permutation that the heuristics find, a lower bound for the cost, and whether time ran out."""
    sizes = [linalg.norm(matrix.ravel()) for matrix in problem.given]
    bound, timed_out = abs(sizes[0] - sizes[1]), False
    try:
        if problem.swap(early := problem.best.copy()):  # something to show after a short time limit
            problem.offer(early)
        spectra = [problem.watched(partial(np.linalg.eigh, hermitian(matrix))) for matrix in problem.given]
        bound = linalg.norm(spectra[0][0] - spectra[1][0])
        improve(problem, spectra, seed)
    except OutOfTime:
        timed_out = True
    rounding = 8 * problem.n * np.finfo(float).eps * max(sizes)
    if rounding > 1e-6 * bound:  # large weights that nearly cancel
        bound = max(bound - rounding, 0)
    return problem.best, float(bound), timed_out


def match(
    a: Any,
    b: Any,
    *,
    seed: int = 0,
    fixed: Mapping[Hashable, Hashable] | Iterable[tuple[Hashable, Hashable]] | None = None,
    weight: Attribute = "weight",
    timeout: float | None = None,
    color: Attribute = USUAL_COLOR,
) -> Match:
    """Find a mapping under which two graphs differ as little as possible.

    It makes ‖B − PᵀAP‖_F small, where A and B are the adjacency matrices and P is the permutation matrix. That is the
    cost that the paper starts from. The problem is NP-hard and this is a heuristic, but an isomorphic pair always gets
    the cost 0. A vertex is only matched with one of its own colour.

    Parameters
    ----------
    a, b : graph or matrix
        Graphs of up to 4,000 vertices, both directed or both undirected, with real weights and no parallel edges.
        Their sizes may differ.
    seed : int
        It fixes the random choices of the search.
    fixed : dict or list of pairs, optional
        Vertices of `a` with their known partners in `b`, which are kept.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    timeout : float, optional
        The seconds after which the best mapping so far is returned. Without it there is no limit.
    color : str, list, function or None
        The vertex attribute that the mapping must preserve, as in `solve`. None leaves the colours out.

    Returns
    -------
    Match
        The `mapping`, its `cost` and `disagreements`, and a `lower_bound` for the cost of any mapping.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> found = gi.match(nx.cycle_graph(5), nx.path_graph("abcde"), fixed={0: "a"})
    >>> found.mapping[0], [edge.b for edge in found.disagreements]
    ('a', [('a', 'e')])
    """
    deadline, seed = Deadline(timeout), whole("seed", seed, 0)
    ga, gb = comparable(as_graph(a, weight, color), as_graph(b, weight, color))
    if ga.directed != gb.directed:
        raise InputError(
            "One graph is directed and the other is not. Call to_undirected() on the one to drop its directions, "
            "or to_directed() on the other to make two arcs of each edge."
        )
    orders, cells = _lined_up((ga, gb), _fixed_pairs(fixed, ga))
    if (n := len(cells.of_vertex)) > MAX_VERTICES:
        raise InputError(f"match takes at most {MAX_VERTICES:,} vertices; this pair is too large, with {n:,}.")
    ga, gb, values = _coded(ga, gb)
    A, B = _matrix(ga, orders[0]), _matrix(gb, orders[1])
    thin = [sparse.csr_array(A), sparse.csr_array(B)]
    if values is not None:
        A, B = values[A.astype(int)], values[B.astype(int)]
    found, bound, timed_out, optimal = _isomorphism(thin, cells, deadline), 0.0, False, True
    if (pi := found.permutation) is None:
        pi, bound, timed_out = _closest(Problem(_floats(A), _floats(B), cells, deadline), seed)
        optimal = is_optimal(A, B[pi][:, pi], cells, bound, found.isomorphic is False)
    rows, columns = (thin[0] - thin[1][pi][:, pi]).nonzero()
    ours, theirs = A[rows, columns], B[pi[rows], pi[columns]]
    cost = float(linalg.norm((ours - theirs).astype(float)))
    left, right = orders[0].tolist(), orders[1][pi].tolist()
    names_a, names_b = [*ga.labels, None], [*gb.labels, None]
    disagreements = [
        Disagreement((names_a[left[i]], names_a[left[j]]), (names_b[right[i]], names_b[right[j]]), _plain(x), _plain(y))
        for i, j, x, y in zip(rows.tolist(), columns.tolist(), ours.tolist(), theirs.tolist())
        if i <= j or ga.directed
    ]
    mapping = {names_a[u]: names_b[v] for u, v in sorted(zip(left, right)) if min(u, v) >= 0}
    return Match(mapping, cost, min(bound, cost), disagreements, timed_out, optimal)
