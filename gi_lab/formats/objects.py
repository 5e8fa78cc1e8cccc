"""The front door for data that is already in Python. It follows the rules for files."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.attributes import Choice, frozen_values, is_name
from ..core.brief import USUAL_WEIGHT, shown
from ..core.convert import are_integers, foreign_to_networkx, simple_if_possible
from ..core.errors import InputError
from .arrays import array_draft, matrix_draft
from .draft import Draft, Edge
from .layouts import frame_layout, rows_are_edges, with_labels_in_place
from .reading import check_options, finish
from .source import Origin
from .text.ends import asked_ends, ends_of
from .text.table import Table
from .vocabulary import is_id, is_numbering, is_weight, named_ends
from .weights import amounts

_OPTIONS = "directed", "weight", "columns", "repeated"


class _InMemory(Origin):
    def check_limit(self, count: int, limit: int, what: str, line: int | None = None) -> None:
        """The data is there already."""


def _vertex(value: Any) -> Hashable:
    return frozen_values([value], lambda _: f"The vertex {shown(value)}")[0]


def _edges(source: Origin, items: list, vertices: Iterable = ()) -> Draft:
    edges: list[Edge] = []
    for item in items:
        item = item.tolist() if hasattr(item, "tolist") else item
        if isinstance(item, set | frozenset) and len(item) == 2:
            item = tuple(item)
        if not isinstance(item, list | tuple) or len(item) not in (2, 3) or item[0] is None or item[1] is None:
            raise source.error(f"an edge is (u, v), (u, v, weight) or (u, v, attributes), but not {shown(item)}.")
        u, v, *rest = item
        data = dict(rest[0]) if rest and isinstance(rest[0], Mapping) else {"weight": rest[0]} if rest else {}
        if data and all(isinstance(value, Mapping) for value in data.values()):
            raise source.error("this looks like the inside of a multigraph. Pass the graph itself.")
        edges.append((_vertex(u), _vertex(v), data))
    return Draft.listed(source, map(_vertex, vertices), edges, raw=True)


def _is_numeric_table(rows: list) -> bool:
    sizes = {len(row) if isinstance(row, list | tuple | np.ndarray) else 0 for row in rows}
    numbers = (isinstance(x, int | float | np.number | np.bool_) for row in rows for x in row)
    return len(sizes) == 1 and 0 not in sizes and all(numbers)


def _from_rows(source: Origin, rows: list) -> Draft:
    if rows and all(isinstance(row, Mapping) for row in rows) and (ends := named_ends(list(map(str, rows[0])))):
        u, v = (list(rows[0])[k] for k in (asked_ends(source, list(rows[0])) if source.options.columns else ends[0]))
        return _edges(source, [(row.get(u), row.get(v), {k: row[k] for k in row if k not in (u, v)}) for row in rows])
    if not _is_numeric_table(rows) or rows_are_edges(source, rows):
        return _edges(source, rows)
    exact = any(type(x) is int and abs(x) >= 2**53 for row in rows for x in row)
    return array_draft(source, np.array(rows, object if exact else None))


def _cells(column: Any) -> list:
    return [None if gap else x for x, gap in zip(column.tolist(), column.isna())]


def _frame_ends(source: Origin, names: list, cells: list[list]) -> tuple[int, int]:
    if len(names) < 2:
        raise source.error("a table of edges needs two columns for their ends.")
    if source.options.columns:
        return asked_ends(source, names)
    rows = (["" if x is None else str(x) for x in row] for row in zip(*(one[:20_000] for one in cells)))
    return ends_of(source, list(map(str, names)), Table.of(enumerate(rows)))


def _frame_attributes(source: Origin, columns: dict) -> dict:
    """Those of the other columns that the edges keep."""
    left = amounts(columns) if source.stated.weight is USUAL_WEIGHT and not any(map(is_weight, columns)) else []
    if left:
        source.warn(
            f"the numbers in {', '.join(map(shown, left))} are only kept as attributes; weight=NAME chooses one."
        )
    ids = [name for name in columns if name == "key" or (is_id(name) and is_numbering(name))]
    return {name: cells for name, cells in columns.items() if name == source.stated.weight or name not in ids}


def _frame_edges(source: Origin, frame: Any) -> Draft:
    names, cells = frame.columns.tolist(), [_cells(frame.iloc[:, k]) for k in range(frame.shape[1])]
    i, j = _frame_ends(source, names, cells)
    if list(map(str, names)) == ["0", "1", "2"]:
        names[2] = "weight"
    others = _frame_attributes(source, {name: cells[k] for k, name in enumerate(names) if k not in (i, j)})
    pairs = list(zip(cells[i], cells[j]))
    lone = [v for pair in pairs for v in pair[: 1 if source.options.layout == "two-mode" else 2] if v is not None]
    edges = [
        (u, v, {x: others[x][k] for x in others}) for k, (u, v) in enumerate(pairs) if not (u is None or v is None)
    ]
    draft = _edges(source, edges, lone)
    draft.parallel = "key" in names
    return draft


def _from_frame(source: Origin, frame: Any) -> Draft:
    frame = with_labels_in_place(frame)
    names, index = frame.columns.tolist(), frame.index.tolist()
    square = len(names) == len(index) == len(set(index)) and set(names) == set(index)
    layout = source.options.layout or frame_layout(source, frame, square)
    if layout == "matrix":
        if len(names) != len(index):
            raise source.error("a matrix must be square. With labels in a column, first use set_index.")
        labels = index if square or index != list(range(len(index))) else names
        return matrix_draft(source, (frame[index] if square else frame).to_numpy(), False, labels)
    if layout == "two-mode" and not source.options.columns:
        return matrix_draft(source, frame.to_numpy(), True, index + names)
    return _frame_edges(source, frame)


def _from_neighbours(source: Origin, data: Mapping) -> Draft:
    if not all(isinstance(others, Iterable) and not isinstance(others, str) for others in data.values()):
        raise source.error("a dictionary must give each vertex a list of its neighbours.")
    if {"nodes", "links", "edges", "source", "target"} & set(data):
        raise source.error("for columns, pass a pandas table; for node-link data, use networkx.node_link_graph.")
    edges: list[tuple] = []
    for u, row in data.items():
        for v in row.items() if isinstance(row, Mapping) else row:
            weighted = isinstance(row, Mapping) or (isinstance(v, list | tuple) and not isinstance(u, tuple))
            edges.append((u, *v) if weighted else (u, v))
    return _edges(source, edges, data)


def _draft(source: Origin, data: Any) -> Draft:
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        return _from_frame(source, data)
    if type(data).__module__ == nx.reportviews.__name__ and type(data).__name__.startswith(("Out", "In", "Multi")):
        raise source.error("these edges would lose their direction or their keys. Pass the graph itself.")
    if sparse.issparse(data) or isinstance(data, np.ndarray):
        return array_draft(source, data)
    if hasattr(data, "__array__"):  # a tensor
        return array_draft(source, np.asarray(data))
    if isinstance(data, Mapping) and not isinstance(data, Set):  # the edges of a networkx graph are both
        return _from_neighbours(source, data)
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise source.error(
            f"expected a graph, a matrix, a table or edges, not {type(data).__name__}. For a file, use read_graph."
        )
    return _from_rows(source, list(data))


def _in_order(graph: nx.Graph, values: list, open_ended: bool) -> dict:
    order = list(graph)
    if are_integers(map(type, order)):
        order.sort()
        if open_ended and len(order) != len(values) and all(0 <= v < len(values) for v in order):
            order = list(range(len(values)))
    elif open_ended and order != sorted(order, key=str):
        raise InputError("These vertices have no order of their own, so give colors as a dictionary: {vertex: colour}.")
    if len(order) != len(values):
        raise InputError(f"colors has {len(values):,} values, but there are {len(order):,} vertices.")
    return dict(zip(order, values))


def _color_of(graph: nx.Graph, colors: Any, open_ended: bool) -> dict:
    """An `open_ended` graph is known only by its edges, so the colours may bring isolated vertices."""
    if hasattr(colors, "iloc") and colors.ndim == 2:
        colors = dict(zip(colors.index, colors.to_numpy()))
    if hasattr(colors, "items"):
        given = dict(colors.items())
        unknown = [v for v in given if v not in graph]
        if unknown and not (open_ended and all(v in given for v in graph)):
            raise InputError(f"colors has {shown(unknown[0])}, which is not a vertex.")
        return given
    if is_name(colors) or callable(colors):
        records = [data for _, data in graph.nodes(data=True)]
        return dict(zip(graph, Choice("color", colors, {name for data in records for name in data}).values(records)))
    return _in_order(graph, list(colors.toarray() if sparse.issparse(colors) else colors), open_ended)


def to_graph(source: Any, colors: Any = None, layout: str | None = None, **options: Any) -> nx.Graph:
    """Make a networkx graph from edges, a table or an array that is already in Python.

    Parameters
    ----------
    source : iterable, dict, table, array or graph
        One of these:

        - edges such as ``(u, v)``, ``(u, v, weight)`` or ``(u, v, attributes)``;
        - a dictionary that gives each vertex its neighbours;
        - a pandas table of edges, or a labelled matrix;
        - a square or rectangular array, dense or sparse;
        - an ``edge_index`` of shape (2, m), as PyTorch Geometric has it;
        - a graph, which is copied.
    colors : dict, list, str or function, optional
        A value for each vertex, such as its atom or its row of features. A list follows the vertices in ascending order
        if they are integers. For rows in any other order, pass ``dict(zip(vertices, rows))``. A name or a function
        picks the colours from the attributes that the vertices have.
    layout : {"edges", "matrix", "two-mode"}, optional
        How to read a table whose shape leaves a doubt. A two-mode table has one kind of vertex in its rows and another
        in its columns, and the two kinds are coloured apart.
    **options
        `directed`, `weight`, `columns` and `repeated`, as in `read_graph`.

    Returns
    -------
    networkx graph
        Weights are in the edge attribute "weight", and colours in the vertex attribute "color".

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph = gi.to_graph([(0, 1, 2.5), (1, 2, 1.0), (2, 0, 4.0)], colors=["C", "C", "O", "H"])
    >>> graph.edges[0, 1], graph.nodes[3]
    ({'weight': 2.5}, {'color': 'H'})
    """
    if unknown := [name for name in options if name not in _OPTIONS]:
        raise InputError(f"Unknown option {unknown[0]!r}; choose from {', '.join(_OPTIONS)}.")
    origin = _InMemory("to_graph", check_options(options | {"layout": layout}))
    kind = "graph"
    if isinstance(source, nx.Graph) or any(
        hasattr(type(source), name) for name in ("get_edgelist", "weighted_edge_list")
    ):
        if options or layout:
            raise InputError("A graph takes colors, but no layout or other options.")
        graph = foreign_to_networkx(source).copy()
        if not isinstance(source, nx.Graph):
            graph = simple_if_possible(graph)
    else:
        draft = finish(origin, _draft(origin, source), only_by_name=True)
        graph, kind = draft.networkx(), draft.kind
    if colors is not None:
        given = _color_of(graph, colors, open_ended=kind != "graph" and "matrix" not in kind)
        for v, color in zip(
            given, frozen_values(list(given.values()), lambda k: f"The colour of vertex {list(given)[k]!r}")
        ):
            graph.add_node(v, color=(graph.nodes[v]["color"], color) if kind.startswith("two-mode") else color)
    return graph
