"""Many graphs, from a file or an iterable, in a form that is cheap to hold and to send to a worker."""

import os
import pickle
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx

from ..core.convert import are_several
from ..core.errors import InputError
from ..formats.detection import detect
from ..formats.objects import to_graph
from ..formats.reading import LINE_FORMATS, drafts_in, opened
from ..formats.source import Options
from ..formats.specified import graph6
from .datasets import Dataset


def is_file(graphs: Any) -> bool:
    if isinstance(graphs, str | os.PathLike) and not Path(graphs).exists():
        raise InputError(f"{graphs}: there is no such file.")
    return isinstance(graphs, str | os.PathLike) or hasattr(graphs, "read")


def several(graphs: Any) -> Iterator[Any]:
    """The graphs of an iterable. One graph is refused, although it can be iterated, and a `Dataset` gives its graph."""
    if isinstance(graphs, Dataset) or not are_several(graphs):
        raise InputError("Expected several graphs: a list, an iterator or a file.")
    return (graph.graph if isinstance(graph, Dataset) else graph for graph in graphs)


def packed(graphs: Any) -> Iterator[bytes]:
    """A small graph6 line stays as it is. Any other graph is a pickled networkx graph, with its attributes."""
    if not is_file(graphs):
        for index, graph in enumerate(several(graphs)):
            try:
                yield pickle.dumps(
                    graph.copy() if isinstance(graph, nx.Graph) and nx.is_frozen(graph) else _as_networkx(graph)
                )
            except InputError as error:
                raise InputError(f"Graph {index}: {error}", options=error.options) from None
        return
    with opened(graphs, Options()) as source:
        if detect(source) not in LINE_FORMATS:
            yield from (pickle.dumps(draft.networkx()) for draft in drafts_in(source))
            return
        for number, line in graph6.lines(source):
            yield line if graph6.is_small(line) else pickle.dumps(graph6.draft(source, line, number).networkx())


def _as_networkx(graph: Any) -> nx.Graph:
    is_square = getattr(graph, "shape", None) in ((2, 2), (3, 3))  # to_graph would ask whether it lists edges
    return graph if isinstance(graph, nx.Graph) else to_graph(graph, layout="matrix" if is_square else None)


def is_line(item: bytes) -> bool:
    return item[:1] != pickle.PROTO


def unpacked(item: bytes) -> nx.Graph:
    if not is_line(item):
        return pickle.loads(item)
    graph = nx.Graph()
    graph.add_nodes_from(range(item[0] - 63))
    graph.add_edges_from(graph6.small_edges(item))
    return graph
