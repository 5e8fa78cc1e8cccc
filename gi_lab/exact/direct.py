"""An ordinary networkx graph, read and coded in one compiled pass. Small graphs spend most of their time on that.

It gives what `convert` and `encode` would, and leaves to them whatever is unusual, or calls for a message.
"""

import sys
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..core.attributes import Attribute
from ..core.convert import Reader, as_graph
from ..core.deadline import NEVER, Deadline
from ..core.graph import BLOCK, Codes, Graph
from .encode import NO_KINDS, spelling
from .kernels.dicts import BARE_EDGE, BARE_VERTEX, FLAGS, KINDS, read_heads, read_whole
from .kernels.jit import SOLVER
from .kernels.search import search


class _Ranked(NamedTuple):
    """The distinct values in the order of a key, twice; and the place there of each value as it was met."""

    distinct: tuple
    as_array: np.ndarray
    ranks: np.ndarray


@lru_cache(1024)
def _ranked(numeric: bool, values: tuple, unused: int) -> _Ranked | None:
    """None if a float could not hold one of the values. With `unused`, the first is a default that nothing has."""
    if not all(abs(x) < 2**53 for x in values if isinstance(x, int | float)):
        return None
    numeric = numeric and not any(isinstance(x, str) for x in values)
    distinct = tuple(sorted(set(values[unused:]), key=None if numeric else spelling))
    places = np.array([0] * unused + [distinct.index(x) for x in values[unused:]], np.int32)
    return _Ranked(distinct, np.array(distinct, float) + 0.0 if numeric else np.array(distinct, object), places)


def _numbers(adjacency: dict, n: int) -> dict | None:
    """For labels that are not 0 to n − 1: each one's number. None if they are, or are of other types."""
    labels = list(adjacency)
    kinds = set(map(type, labels))
    if len(labels) != n or not kinds <= {int, str}:
        return None
    if kinds == {int}:
        labels.sort()
        if (labels[0], labels[-1]) == (0, n - 1):
            return None
    return dict(zip(labels, range(n)))


def _graph(labels: Sequence, out: np.ndarray, weights: list, colors: list) -> Graph | None:
    """From what `read_whole` has returned, and the values that it has met. None if those are unusual."""
    colors_at, heads_at = FLAGS + len(labels) + 1, FLAGS + 2 * len(labels) + 1
    weights_at = (heads_at + len(out)) // 2
    graph = Graph(labels, out[FLAGS:colors_at], out[heads_at:weights_at])
    if len(weights) == len(colors) == 1:
        return graph
    on_edges = _ranked(True, tuple(weights), not out[BARE_EDGE] and len(weights) > 1)
    on_vertices = _ranked(False, tuple(colors), not out[BARE_VERTEX] and len(colors) > 1)
    if not (on_edges and on_vertices):
        return None
    color_places = out[colors_at:heads_at]
    arc_codes, vertex_codes = on_edges.ranks.take(out[weights_at:]), on_vertices.ranks.take(color_places)
    if on_edges.distinct != (1,):
        graph.weights = on_edges.as_array.take(arc_codes)
    if len(colors) > 1:
        graph.colors = list(map(colors.__getitem__, color_places.tolist()))
    kinds_of_arcs = arc_codes if len(on_edges.distinct) > 1 else NO_KINDS
    graph.codes = Codes(kinds_of_arcs, vertex_codes, on_edges.distinct, on_vertices.distinct)
    return graph


def _is_missing(name: Any, usual: str, values: list) -> bool:
    """Whether an attribute was asked for by an unusual name, and nothing has it. It may be misspelled."""
    return len(values) == 1 and name not in (None, usual)


def _whole(source: nx.Graph, weight: Any, color: Any) -> tuple[Graph, bool, bool] | None:
    """`Reader.whole`: the graph, and whether its edges, and its vertices, may have further attributes; or None."""
    if type(source) is not nx.Graph or not {type(weight), type(color)} <= {str, type(None)}:
        return None
    adjacency, nodes, n = source._adj, source._node, len(source._adj)
    if not (type(adjacency) is type(nodes) is dict and 0 < n <= BLOCK):
        return None
    labels: Sequence = range(n)
    weights, colors = [1], [None]  # the defaults; the kernel appends each further value that it meets
    rest = id(weight), 0 if color is None else id(color), id(weights), id(colors), KINDS, BLOCK
    out = read_whole(n, id(adjacency), id(nodes), 0, *rest)  # at first, take the labels for numbers
    if not len(out) and (numbers := _numbers(adjacency, n)):
        labels, out = list(numbers), read_whole(n, id(adjacency), id(nodes), id(numbers), *rest)
    if not len(out) or _is_missing(weight, "weight", weights) or _is_missing(color, "color", colors):
        return None
    other_edge, other_vertex = out[:BARE_EDGE].tolist()
    if other_edge and weight == "weight" and color not in (None, "color"):  # the edges may have colours
        return None
    graph = _graph(labels, out, weights, colors)
    return (graph, bool(other_edge), bool(other_vertex) or color is None) if graph else None


def _heads(rows: list, numbers: dict | None, heads: np.ndarray) -> int:
    return read_heads(id(rows), id(numbers) if numbers else 0, KINDS, heads)


# Only the GIL keeps other threads away from the dictionaries.
_READER = Reader(_whole, _heads) if getattr(sys, "_is_gil_enabled", lambda: True)() else None


def _reader() -> Reader | None:
    """Once its kernels are compiled. They have no plain form, so they follow the search."""
    for kernel in (read_heads, read_whole):
        if search.compiled and not kernel.compiled:
            SOLVER.take(kernel)
        if not kernel.compiled:
            return None
    return _READER


def read(source: Any, weight: Attribute, color: Attribute = None, deadline: Deadline = NEVER, **how: bool) -> Graph:
    """`as_graph`, by the quick way where that can be taken."""
    return as_graph(source, weight, color, deadline, _reader(), **how)
