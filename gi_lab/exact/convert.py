"""A short cut into the internal graph, for unweighted networkx graphs."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from ..deadline import Deadline
from ..graph import Graph, as_graph
from .engine import load
from .kernels.dicts import read_rows


def quick_graph(source: Any, weight: Hashable, color: Hashable, deadline: Deadline) -> Graph:
    """Like `as_graph`, but integer labels may keep the graph's own order."""
    kind = type(source)
    if (
        (kind is nx.Graph or kind is nx.DiGraph)
        and color is None
        and weight in (None, "weight")
        and type(adjacency := source._adj) is dict
    ):
        load(deadline)
        labels, name = list(adjacency), 0 if weight is None else id(weight)
        indptr, heads = read_rows(id(adjacency), 0, name)
        if not len(indptr) and not len(heads):  # the labels are not small integers
            numbers = dict(zip(labels, range(len(labels))))
            indptr, heads = read_rows(id(adjacency), id(numbers), name)
        if len(indptr):
            return Graph(labels, indptr, heads, None, None, kind is nx.DiGraph)
    return as_graph(source, weight, color, deadline)
