"""Words for a "no" that is already proven: the simplest difference that a person can check.

No verdict rests on this file. Each difference is one of an invariant, such as the degrees or the closed walks.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..core.brief import counted, shown
from ..core.deadline import NEVER, Deadline, OutOfTime
from ..core.graph import Graph
from ..core.options import Bare, option
from ..result import Record
from .encode import encode, ranks
from .engine import Engine
from .method import exact

_HINT_SECONDS = 1.0
_SIDES = "first", "second"


def _show(value: Any) -> str:
    return shown(value).removesuffix(".0") if isinstance(value, float) else shown(value)


class Difference(NamedTuple):
    """A sentence, and what shows it in each graph: a number at each vertex, and masks of vertices or edges."""

    text: str
    numbers: Sequence[np.ndarray] | None = None
    vertices: Sequence[np.ndarray] | None = None
    edges: Sequence[np.ndarray] | None = None


def _totals(x: int, y: int, one: str, many: str = "", numbers: Any = None) -> Difference | None:
    text = f"The first graph has {counted(x, one, many)} and the second has {y:,}"
    return None if x == y else Difference(text, numbers)


def _surplus(columns: Sequence[Any]) -> tuple[int, list[np.ndarray], Any, int, int] | None:
    """The rarest value that one column holds more often: (that side, where it is, value, count, other count)."""
    numbered, values = ranks(columns, None)
    counts = np.array([np.bincount(column, minlength=len(values)) for column in numbered])
    uneven = np.flatnonzero(counts[0] != counts[1])
    if not len(uneven):
        return None
    k = uneven[counts[:, uneven].sum(axis=0).argmin()]
    side, value = int(counts[:, k].argmax()), values.item(k) if isinstance(values, np.ndarray) else values[k]
    return side, [column == k for column in numbered], value, int(counts[side, k]), int(counts[1 - side, k])


def _vertices(graphs: Sequence[Graph], columns: Sequence[Any], trait: Callable[[Any], str]) -> Difference | None:
    if not (found := _surplus(columns)):
        return None
    side, masks, value, more, fewer = found
    place = int(masks[side].argmax())
    text = (
        f"The {_SIDES[side]} graph has {counted(more, 'vertex', 'vertices')} {trait(value)} "
        f"({'such as' if more > 1 else 'namely'} {_show(graphs[side].labels[place])}), "
        f"but the {_SIDES[1 - side]} has {fewer or 'none'}"
    )
    return Difference(text, columns if isinstance(columns[0], np.ndarray) else None, masks)


def _pattern(g: Graph) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(g.heads), np.int64), (g.tails, g.heads)), (g.n, g.n))


def _starting(length: int, walks: int) -> str:
    return f"starting {counted(walks, 'closed walk')} of length {length}"


def _closed_walks(graphs: Sequence[Graph], matrices: list[sparse.csr_array]) -> Iterator[Difference | None]:
    """Diagonals of A², A³, ..., for as long as they are cheap and fit in 64 bits."""
    powers, by_vertex = matrices, None
    largest = max(int(m.sum(axis=1).max()) for m in matrices)
    for length in range(2, 13):
        if largest**length * graphs[0].n >= 2**63:
            break
        diagonals = [p.multiply(m.T).sum(axis=1) for p, m in zip(powers, matrices)]
        walks = f"of length {length}"
        x, y = (int(diagonal.sum()) for diagonal in diagonals)
        yield _totals(x, y, f"closed walk {walks}", f"closed walks {walks}", diagonals)
        by_vertex = by_vertex or _vertices(graphs, diagonals, partial(_starting, length))
        if max(np.diff(m.indptr)[p.indices].sum() for p, m in zip(powers, matrices)) > 3_000_000:
            break
        powers = [p @ m for p, m in zip(powers, matrices)]
    yield by_vertex


def _among_neighbours(graphs: Sequence[Graph]) -> Iterator[Difference | None]:
    """Closed walks that stay among the neighbours of a vertex, in simple graphs that are small enough."""
    a, b = graphs
    degrees = np.diff(a.indptr).astype(float)
    if a.directed or a.parallel or b.parallel or a.has_loops or a.n > 2000 or (degrees**3).sum() > 1e9:
        return
    counts = np.zeros((2, 2, a.n), np.int64)
    for side, g in enumerate(graphs):
        A = _pattern(g).astype(float).toarray()
        for v, neighbours in enumerate(np.split(g.heads, g.indptr[1:-1])):
            around = A[neighbours[:, None], neighbours]
            square = around @ around
            counts[:, side, v] = np.vdot(square, around) // 6, np.vdot(square, square)
    yield _vertices(graphs, list(counts[0]), lambda k: f"whose neighbours form {counted(k, 'triangle')}")
    yield _vertices(graphs, list(counts[1]), lambda k: f"whose neighbours form {k:,} closed walks of length 4")


def _refinement(graphs: Sequence[Graph], deadline: Deadline) -> Difference | None:
    if len({Engine(deadline).refine(g)[1] for g in encode(graphs)}) == 1:
        return None
    return Difference(
        "Colour refinement tells the graphs apart: sorting the vertices again and again by their edges into each class "
        "gives other classes in one than in the other"
    )


def _weights(graphs: Sequence[Graph]) -> Difference | None:
    arcs = [np.flatnonzero(g.edge_arcs) for g in graphs]
    if not (found := _surplus([g.arc_weights[kept] for g, kept in zip(graphs, arcs)])):
        return None
    side, masks, value, more, fewer = found
    place = int(masks[side].argmax())
    text = (
        f"The {_SIDES[side]} graph has {counted(more, 'edge')} of weight {_show(value)} "
        f"({'such as' if more > 1 else 'namely'} {graphs[side].edge_name(arcs[side][place])}), "
        f"but the {_SIDES[1 - side]} has {fewer or 'none'}"
    )
    return Difference(text, edges=masks)


def _around(g: Graph, values: list) -> list[Hashable]:
    """For each vertex, the values on its arcs, in a fixed order."""
    bounds = g.indptr.tolist()
    key: Any = None if set(map(type, values)) <= {int, float} else repr
    return [tuple(sorted(values[lo:hi], key=key)) for lo, hi in zip(bounds, bounds[1:])]


def _degrees(g: Graph) -> np.ndarray:
    """As in networkx, an undirected loop adds 2."""
    loops = np.bincount(g.heads[g.tails == g.heads], minlength=g.n)
    return np.diff(g.indptr) + (0 if g.directed else loops)


def _colors(g: Graph) -> list:
    return g.colors or [None] * g.n


def _at_vertices(a: Graph, b: Graph, weights: bool) -> Iterator[Difference | None]:
    """Those that take a list for each vertex."""
    graphs, degrees = (a, b), [_degrees(a), _degrees(b)]
    if a.colors:
        both = [list(zip(_colors(g), d.tolist())) for g, d in zip(graphs, degrees)]
        yield _vertices(graphs, both, lambda v: f"of colour {_show(v[0])} and {'out-' * a.directed}degree {v[1]}")
    near = [_around(g, d[g.heads].tolist()) for g, d in zip(graphs, degrees)]
    yield _vertices(graphs, near, lambda v: f"with edges to vertices of {'out-' * a.directed}degrees {_show(list(v))}")
    if weights and a.arc_weights.dtype == b.arc_weights.dtype == float:
        near = [_around(g, g.arc_weights.tolist()) for g in graphs]
        yield _vertices(graphs, near, lambda v: f"with {'outgoing ' * a.directed}edges of weights {_show(list(v))}")


def _differences(a: Graph, b: Graph, weights: bool, deadline: Deadline) -> Iterator[Difference | None]:
    graphs = a, b
    yield _totals(a.n, b.n, "vertex", "vertices")
    if a.directed != b.directed:
        yield Difference(f"The {_SIDES[b.directed]} graph is directed and the {_SIDES[a.directed]} is not")
    yield _totals(int(a.edge_arcs.sum()), int(b.edge_arcs.sum()), "edge")
    yield _totals(int((a.tails == a.heads).sum()), int((b.tails == b.heads).sum()), "self-loop")
    yield _vertices(graphs, [_degrees(a), _degrees(b)], lambda k: f"of {'out-' * a.directed}degree {k}")
    if a.directed:
        yield _vertices(graphs, [np.bincount(g.heads, minlength=g.n) for g in graphs], lambda k: f"of in-degree {k}")
    if a.colors or b.colors:
        colors = _colors(a), _colors(b)
        yield _vertices(graphs, colors, lambda c: "without a colour" if c is None else f"of colour {_show(c)}")
    if weights:
        yield _weights(graphs)
    matrices = [_pattern(g) for g in graphs]
    parts = [connected_components(m, connection="weak") for m in matrices]
    yield _totals(parts[0][0], parts[1][0], "connected component", numbers=[part + 1 for _, part in parts])
    sizes = [np.bincount(part)[part] for _, part in parts]
    yield _vertices(graphs, sizes, lambda k: f"in a component of size {k:,}")
    yield from _closed_walks(graphs, matrices)
    if len(a.heads) > 200_000:
        return
    yield from _at_vertices(a, b, weights)
    yield _refinement(graphs if weights else [replace(g, weights=None) for g in graphs], deadline)
    yield from _among_neighbours(graphs)


def first_difference(a: Graph, b: Graph) -> Difference | None:
    """The one that `explain` gives, for graphs that are small enough to draw."""
    return next(filter(None, _differences(a, b, a.weights is not None or b.weights is not None, NEVER)), None)


def _hint(a: Graph, b: Graph, deadline: Deadline, tolerant: bool) -> str:
    """Whether the graphs would be isomorphic but for slight differences in their weights, or but for their weights."""
    engine = Engine(Deadline(max(0, min(deadline.left, _HINT_SECONDS))))
    try:
        if not exact(replace(a, weights=None), replace(b, weights=None), engine, Record()).isomorphic:
            return ""
    except OutOfTime:
        return ""
    if not tolerant and a.arc_weights.dtype == b.arc_weights.dtype == float:
        wa, wb = np.sort(a.arc_weights), np.sort(b.arc_weights)
        gap = np.abs(wa - wb)
        if gap.any() and (gap <= 1e-6 * np.maximum(np.abs(wa), np.abs(wb))).all():
            tol = 10.0 ** np.ceil(np.log10(gap.max()))
            try:
                if exact(a, b, engine, Record(), tol).isomorphic:
                    remedy = option("weight_tol", Bare(f"{tol:g}"))
                    return f"; the weights differ only slightly, and with {remedy} the graphs are isomorphic"
            except OutOfTime:
                pass
    return f"; only the weights differ, and with {option('weight', None)} the graphs are isomorphic"


def explain(a: Graph, b: Graph, fallback: str, deadline: Deadline, tolerant: bool) -> str:
    """`fallback` serves if nothing simple differs, or time runs out. `tolerant` says that weight_tol is in use."""
    weighted = a.weights is not None or b.weights is not None

    def simplest() -> str:
        for reason in _differences(a, b, weighted and not tolerant, deadline):
            if reason:
                return reason.text
            deadline.check()
        return fallback.rstrip(".")

    try:
        reason = deadline.run(simplest, len(a.heads) > 50_000)
    except OutOfTime:
        return fallback
    return f"{reason}{_hint(a, b, deadline, tolerant) if weighted else ''}."
