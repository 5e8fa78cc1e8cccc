"""The front door for writing. A file is read back and compared before it replaces anything."""

import gzip
import io
import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import networkx as nx

from ..core.attributes import Attribute
from ..core.brief import USUAL_COLOR
from ..core.convert import as_graph, foreign_to_networkx, is_matrix
from ..core.errors import InputError, warn
from ..core.graph import MAX_DENSE, Graph
from ..core.storage import csv_line, replacing
from .detection import by_extension
from .reading import LINE_FORMATS, check_options, read_graph
from .specified import binary, dimacs, graph6, matrixmarket, pajek

_DELIMITERS = {"edgelist": " ", "csv": ",", "tsv": "\t"}
_WRITERS: dict[str, Callable[[nx.Graph], Iterable[str]]] = {
    "graphml": nx.generate_graphml,
    "gml": nx.generate_gml,
    "dimacs": dimacs.write,
    "mtx": matrixmarket.write,
    "pajek": pajek.write,
}
_WRITABLE = (*LINE_FORMATS, "npy", "npz", *_DELIMITERS, *_WRITERS)
_LABELLED = (*_DELIMITERS, "graphml", "gml", "pajek")
_COLORED = "dimacs", "graphml", "gml", "pajek"
_QUOTED = r"[^\w.+-]|(?i:^(na|nan|null|none|-)$)"  # marks, and the words that others write for a gap
_COLUMN = r"(?i)(?!(source|target|type|key)$).+"
_NAMES = {"graphml": ".+", "gml": r"[A-Za-z][0-9A-Za-z_]*", "csv": _COLUMN, "tsv": _COLUMN}  # for other attributes


def _held(data: dict, format: str, owner: str = "", wanted: Container | None = None) -> dict:
    """The `wanted` attributes that the format can hold: text and numbers, under a name that it allows."""
    kept = {k: v for k, v in data.items() if wanted is None or (owner, k) in wanted}
    values = {k: v.item() if getattr(v, "shape", None) == () else v for k, v in kept.items()}
    names = _NAMES.get(format, "")
    return {k: v for k, v in values.items() if isinstance(v, str | int | float) and re.fullmatch(names, str(k)) and k}


def _written_weights(g: Graph) -> list:
    """Of each edge. If all are whole, the small ones lose their decimal point."""
    weights = g.arc_weights[g.edge_arcs]
    whole = weights.dtype == float and bool((weights % 1 == 0).all())
    return [int(x) if whole and abs(x) < 2**31 else x for x in weights.tolist()]


def _edge_records(rich: nx.Graph, g: Graph) -> Iterator[dict]:
    """The attributes of each edge of `g`. Parallel edges come in the order of their keys."""
    met: Counter[tuple[int, int]] = Counter()
    for u, v in zip(g.tails[g.edge_arcs].tolist(), g.heads[g.edge_arcs].tolist()):
        data = rich._adj[g.labels[u]][g.labels[v]]
        yield list(data.values())[met[u, v]] if rich.is_multigraph() else data
        met[u, v] += 1


def _plain_copy(rich: nx.Graph | None, g: Graph, format: str) -> nx.Graph:
    """Text labels, with weights and colours under their usual names. Other attributes come from the `rich` original."""
    graph = (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)[g.directed + 2 * g.parallel]()
    names, others = list(map(str, g.labels)), set(g.ignored) - {("edge", "weight"), ("vertex", "color")}
    vertex_data: Iterable[dict] = [{}] * g.n
    edge_data: list[dict] = [{}] * int(g.edge_arcs.sum())
    if rich is not None:
        graph.graph |= _held(rich.graph, format) if format == "graphml" else {}
    if rich is not None and others:
        if format in _COLORED:
            vertex_data = (_held(rich.nodes[v], format, "vertex", others) for v in g.labels)
        edge_data = [_held(data, format, "edge", others) for data in _edge_records(rich, g)]
    for name, data, color in zip(names, vertex_data, g.colors or [None] * g.n):
        graph.add_nodes_from([(name, data if color is None else data | {"color": color})])
    weighted = g.weights is not None or any(edge_data)  # or a reader could take another attribute for the weight
    for u, v, data, value in zip(g.tails[g.edge_arcs], g.heads[g.edge_arcs], edge_data, _written_weights(g)):
        graph.add_edges_from([(names[u], names[v], data | {"weight": value} if weighted else data)])
    return graph


def _matrix_rows(graph: nx.Graph) -> list[list]:
    if len(graph) > MAX_DENSE:
        raise ValueError(f"a dense matrix is limited to {MAX_DENSE:,} vertices")
    entries = ([graph[u][v].get("weight", 1) if v in graph[u] else 0 for v in graph] for u in graph)
    return [["", *graph], *([u, *row] for u, row in zip(graph, entries))]


def _edge_rows(graph: nx.Graph, header: bool) -> list[list]:
    """With a `header`, the columns type and key say if the graph is directed or a multigraph."""
    edges = list(graph.edges(data=True))
    others = list({name: None for *_, data in edges for name in data if name != "weight"})
    weighted = bool(others) or any(data.get("weight", 1) != 1 for *_, data in edges)
    names = ["weight"] * weighted + others
    rows = [[u, v, *map(data.get, names)] for u, v, data in edges]
    lone = [[v] for v, degree in graph.degree if not degree]
    if not header:
        return rows + lone
    directed, multi = graph.is_directed(), graph.is_multigraph()
    rows = [row + ["directed"] * directed + [k] * multi for k, row in enumerate(rows)]
    rows += [[*row, ""] + [""] * len(names) + ["directed"] * directed + [""] * multi for row in lone]
    return [["source", "target", *names] + ["type"] * directed + ["key"] * multi, *rows]


def _table(graph: nx.Graph, delimiter: str, layout: str | None) -> Iterator[str]:
    if delimiter == " ":
        yield f"# {'un' * (not graph.is_directed())}directed {'multi' * graph.is_multigraph()}graph, edge list"
    for row in _matrix_rows(graph) if layout == "matrix" else _edge_rows(graph, header=delimiter != " "):
        yield csv_line(row, delimiter, quoted=_QUOTED)


def _render(graph: nx.Graph, g: Graph, format: str, layout: str | None) -> bytes:
    if format in LINE_FORMATS:
        return graph6.encode(g, format == "sparse6") + b"\n"
    if format in ("npy", "npz"):
        return binary.write_numpy(graph, format == "npz")
    lines = _table(graph, _DELIMITERS[format], layout) if format in _DELIMITERS else _WRITERS[format](graph)
    return "".join(line + "\n" for line in lines).encode()


def _content(graph: nx.Graph, order: Sequence[Hashable]) -> Counter:
    place = {v: k for k, v in enumerate(order)}
    ends: Any = tuple if graph.is_directed() else frozenset
    return Counter((ends((place[u], place[v])), w) for u, v, w in graph.edges(data="weight", default=1))


def _beyond(g: Graph, format: str, layout: str | None) -> str | None:
    """What the format plainly cannot hold."""
    matrix = format in ("npy", "npz") or layout == "matrix"
    for present, lacking, what in (
        (g.weights is not None, format in LINE_FORMATS, "weights (weight=None drops them)"),
        (bool(g.colors), format not in _COLORED, "vertex colours (color=None drops them)"),
        (g.directed, format in ("graph6", "sparse6"), "direction"),
        (not g.directed, format == "digraph6", "undirected edges"),
        (g.parallel, matrix or format in ("graph6", "digraph6"), "parallel edges"),
        (g.has_loops, format == "graph6", "self-loops"),
    ):
        if present and lacking:
            return f"it cannot hold {what}"
    return None


def _lost(graph: nx.Graph, back: nx.Graph, labelled: bool) -> str | None:
    if len(back) != len(graph) or (labelled and set(map(str, back)) != set(graph)):
        return "the vertices and their labels"
    if len(graph) and back.is_directed() != graph.is_directed():
        return "the direction"
    order = list(map({str(v): v for v in back}.get, graph)) if labelled else list(back)
    if [back.nodes[v].get("color") for v in order] != [color for _, color in graph.nodes(data="color")]:
        return "the colours (color=None drops them)"
    return None if _content(back, order) == _content(graph, list(graph)) else "the edges and their weights"


def _read_back(data: bytes, copy: nx.Graph, path: Path, format: str) -> None:
    """By the route that a reader will take, which knows only the file's name. Failing that, with the format."""

    def read(**options: str) -> None:
        (stream := io.BytesIO(data)).name = path.name
        with warnings.catch_warnings(action="ignore"):
            back = read_graph(stream, **options)
        if lost := _lost(copy, back, format in _LABELLED):
            raise ValueError(f"{lost} would not read back the same")

    try:
        read()
    except ValueError:
        read(format=format)
        warn(f"{path}: to read this file back, pass format={format!r}.")


def _dropped(copy: nx.Graph, g: Graph) -> list[tuple]:
    """The attributes of `g`, other than weights and colours, that its `copy` lacks."""
    written = {("edge", name) for *_, data in copy.edges(data=True) for name in data}
    written |= {("vertex", name) for _, data in copy.nodes(data=True) for name in data}
    return [one for one in g.ignored if one not in {*written, ("edge", "weight"), ("vertex", "color")}]


def _checked(graph: Any, g: Graph, path: Path, format: str, layout: str | None, weight: Any, color: Any) -> bytes:
    """The file's content. Raises ValueError if it would lose what counts for isomorphism, and warns of other losses."""
    if cause := _beyond(g, format, layout):
        raise ValueError(cause)
    if len(set(map(str, g.labels))) < g.n:
        if format in _LABELLED:
            raise ValueError("two labels are the same as text")
        graph, g.labels = None, range(g.n)
    copy = _plain_copy(graph if isinstance(graph, nx.Graph) else None, g, "" if layout == "matrix" else format)
    dropped = _dropped(copy, g)
    if ("edge", "color") in dropped and color is not None and weight == "weight":
        raise ValueError(
            "it cannot hold edge colours (color=None drops them, and weight='color' writes them as weights)"
        )
    _read_back(data := _render(copy, g, format, layout), copy, path, format)
    # Nobody expects a format without attributes to keep those of the vertices.
    expected = {"edge": weight is not None, "vertex": format in ("graphml", "gml")}
    said = [f"the {owner} attribute {name!r}" for owner, name in dropped if expected[owner] and name != "color"]
    if said:
        warn(f"{path}: {format} cannot hold {', '.join(said)}, which the file lacks.")
    return data


def write_graph(
    graph: Any,
    path: str | os.PathLike,
    *,
    format: str | None = None,
    weight: Attribute = "weight",
    layout: str | None = None,
    color: Attribute = USUAL_COLOR,
) -> None:
    """Write a graph to a file, in the format that its extension names.

    What was written is read back, and only replaces the file if the graph came through. Other attributes than weights
    and colours are kept if the format can hold them. GraphML holds the most.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `solve`.
    path : str or path
        The file, such as "net.graphml" or "net.csv". It is gzipped if the name ends in ".gz".
    format : str, optional
        The format, where the extension does not give it. The names are those of `read_graph`, but some are only read.
    weight : str, list, function or None
        The edge attribute to write as the weight. None drops the weights.
    layout : {"edges", "matrix"}, optional
        "matrix" writes CSV or TSV as an adjacency matrix. Otherwise there is an edge in each row.
    color : str, list, function or None
        The vertex attribute to write as the colour. None drops the colours.

    Raises
    ------
    InputError
        If the format cannot hold the graph's weights, colours, direction or vertices. The path is then left as it was.

    Examples
    --------
    >>> import tempfile
    >>> import gi_lab as gi
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gi.write_graph(gi.generators.house(), f"{folder}/house.graphml")
    ...     gi.is_isomorphic(gi.read_graph(f"{folder}/house.graphml"), gi.generators.house())
    True
    """
    path = Path(path).expanduser()
    format = format or by_extension(path.name) or ("edgelist" if ".txt" in path.suffixes else None)
    check_options({"format": format, "layout": layout})
    if format not in _WRITABLE or layout == "two-mode" or (layout == "matrix" and format not in ("csv", "tsv")):
        raise InputError(f"{path}: name a format that can be written{' as a matrix' * bool(layout)}, such as .csv.")
    graph = graph if is_matrix(graph) or isinstance(graph, Graph) else foreign_to_networkx(graph, weight, color)
    # Colours on the edges are no obstacle here, as they are to comparing. A list of one name says so.
    g = as_graph(graph, [weight] if isinstance(weight, str) and weight == "weight" else weight, color)
    try:
        data = _checked(graph, g, path, format, layout, weight, color)
    except (ValueError, TypeError, OverflowError, nx.NetworkXError) as error:
        advice = "" if format == "graphml" else " GraphML holds the most."
        raise InputError(f"Cannot write {path} as {format}: {str(error).rstrip('.')}.{advice}") from None
    try:
        with replacing(path) as stream:
            stream.write(gzip.compress(data, mtime=0) if path.suffix.lower() == ".gz" else data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
