"""The front door for data that is already in Python. It follows the rules for files."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..attributes import Choice, frozen_values, is_name
from ..brief import shown
from ..convert import foreign_to_networkx, matrix_like
from ..result import InputError
from .arrays import array_draft, matrix_draft
from .draft import Draft, Edge
from .ends import asked_ends, ends_by_name
from .names import is_index, named_ends, paired_names
from .reading import check_options
from .source import Origin
from .table import Table
from .weights import choose_weights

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
    return choose_weights(source, Draft.of(source, {_vertex(v): {} for v in vertices}, edges), guess=False)


def _from_rows(source: Origin, rows: list) -> Draft:
    """Tuples are edges, and lists are the rows of an array, as long as only one reading makes sense."""
    layout = source.options.layout
    if rows and all(isinstance(row, Mapping) for row in rows) and (ends := named_ends(list(map(str, rows[0])))):
        u, v = (list(rows[0])[k] for k in ends)
        return _edges(source, [(row.get(u), row.get(v), {k: row[k] for k in row if k not in (u, v)}) for row in rows])
    sizes = {len(row) if isinstance(row, list | tuple | np.ndarray) else 0 for row in rows}
    numbers = (
        len(sizes) == 1
        and 0 not in sizes
        and all(isinstance(x, int | float | np.number | np.bool_) for row in rows for x in row)
    )
    if not numbers or (layout == "edges" and sizes <= {2, 3}):
        if layout not in (None, "edges"):
            raise source.error("a matrix must hold numbers only, in rows of one length.")
        return _edges(source, rows)
    tuples = isinstance(rows[0], tuple)
    if not layout and sizes == {len(rows)} and len(rows) in (2, 3) and not matrix_like(rows):
        hollow = len(rows) == 3 and all(row[k] == 0 for k, row in enumerate(rows))
        if tuples == hollow:
            raise source.error(
                "this could be a matrix or a list of edges; layout='matrix' or layout='edges' settles it."
            )
        if tuples:
            return _edges(source, rows)
    elif not layout and tuples and sizes != {len(rows)}:
        return _edges(source, rows)
    exact = any(type(x) is int and abs(x) >= 2**53 for row in rows for x in row)
    return array_draft(source, np.array(rows, object if exact else None))


def _from_frame(source: Origin, frame: Any) -> Draft:
    if all(frame.index.names) and named_ends(list(map(str, [*frame.index.names, *frame.columns]))):
        frame = frame.reset_index()
    elif (
        frame.shape[1] == len(frame) + 1 > 2
        and isinstance(frame.columns[0], str)
        and set(frame.iloc[:, 0]) == set(frame.columns[1:])
    ):
        frame = frame.set_index(frame.columns[0])  # a matrix with its labels in a column
    options, names, index = source.options, frame.columns.tolist(), frame.index.tolist()
    texts, layout = list(map(str, names)), options.layout or ("edges" if options.columns else None)
    square = len(names) == len(index) == len(set(index)) and set(names) == set(index)
    numbers = all(kind.kind in "biuf" for kind in frame.dtypes)
    if not layout and numbers and not named_ends(texts):
        counted = index == list(range(len(index)))
        if square and not (counted and len(index) in (2, 3) and not matrix_like(frame.to_numpy().tolist())):
            layout = "matrix"
        elif not square and len(names) > 3 and not paired_names(texts) and all(isinstance(x, str) for x in index):
            layout = "two-mode"
        elif (
            square
            or (index and all(isinstance(x, str) for x in index))
            or (len(index) > 2 and frame.isin([0, 1]).all(axis=None))
        ):
            raise source.error(
                "this table could be read as layout='edges', layout='matrix' or layout='two-mode'; say which."
            )
    if layout == "matrix":
        if len(names) != len(index):
            raise source.error("a matrix must be square. With labels in a column, first use set_index.")
        labels = index if square or index != list(range(len(index))) else names
        return matrix_draft(source, (frame[index] if square else frame).to_numpy(), False, labels)
    if layout == "two-mode":
        return matrix_draft(source, frame.to_numpy(), True, index + names)
    if len(names) < 2:
        raise source.error("a table of edges needs two columns for their ends.")
    cells = [
        [None if gap else x for x, gap in zip(frame.iloc[:, k].tolist(), frame.iloc[:, k].isna())]
        for k in range(len(names))
    ]
    sample = Table.of(
        enumerate(["" if x is None else str(x) for x in row] for row in zip(*(one[:20_000] for one in cells)))
    )
    i, j = asked_ends(source, names) if options.columns else ends_by_name(source, texts, sample)
    others = [k for k in range(len(names)) if k not in (i, j) and not is_index(texts[k]) and names[k] != "key"]
    if len(names) == 3 and texts == ["0", "1", "2"]:
        names[2] = "weight"
    vertices = [v for pair in zip(cells[i], cells[j]) for v in pair if v is not None]
    rows = [k for k in range(len(index)) if cells[i][k] is not None and cells[j][k] is not None]
    edges = [(cells[i][k], cells[j][k], {names[at]: cells[at][k] for at in others}) for k in rows]
    draft = _edges(source, edges, vertices)
    draft.parallel = "key" in names
    return draft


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
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise source.error(
            f"expected a graph, a matrix, a table or edges, not {type(data).__name__}. For a file, use read_graph."
        )
    return _from_rows(source, list(data))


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
    values = list(colors.toarray() if sparse.issparse(colors) else colors)
    order = list(graph)
    if all(type(v) is int for v in order):
        order.sort()
        if open_ended and len(order) != len(values) and all(0 <= v < len(values) for v in order):
            order = list(range(len(values)))
    elif open_ended and order != sorted(order, key=str):
        raise InputError("These vertices have no order of their own, so give colors as a dictionary: {vertex: colour}.")
    if len(order) != len(values):
        raise InputError(f"colors has {len(values):,} values, but there are {len(order):,} vertices.")
    return dict(zip(order, values))


def to_graph(source: Any, colors: Any = None, layout: str | None = None, **options: Any) -> nx.Graph:
    """A networkx graph from data that is in Python. Colours arrive in "color", and count with ``color="color"``.

    Args:
        source: edges such as (u, v) or (u, v, weight); a dictionary of neighbours; a pandas table of edges or a
            labelled matrix; a square or rectangular array; an edge_index of shape (2, m); or a graph, to copy.
        colors: a value for each vertex, such as a row of features: a dictionary, or a list in the vertices' order.
        layout: "edges", "matrix" or "two-mode" (rows against columns, the two sides coloured apart), where the
            shape leaves a doubt.
        options: `directed`, `weight`, `columns` and `repeated`, as in `read_graph`.

    >>> graph = to_graph([(0, 1, 2.5), (1, 2, 1.0), (2, 0, 4.0)], colors=["C", "C", "O", "H"])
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
            simple = (nx.DiGraph if graph.is_directed() else nx.Graph)(graph)
            graph = simple if simple.number_of_edges() == graph.number_of_edges() else graph
    else:
        draft = _draft(origin, source).settled(origin)
        graph, kind = draft.networkx(), draft.kind
    if colors is not None:
        given = _color_of(graph, colors, open_ended=kind != "graph" and "matrix" not in kind)
        for v, color in zip(
            given, frozen_values(list(given.values()), lambda k: f"The colour of vertex {list(given)[k]!r}")
        ):
            graph.add_node(v, color=(graph.nodes[v]["color"], color) if kind.startswith("two-mode") else color)
    return graph
