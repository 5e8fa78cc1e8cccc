"""NetworkX's isomorphism functions on the exact solver: ``nx.is_isomorphic(G, H, backend="gi_lab")``.

They keep NetworkX's meaning. Weights do not count, and the vf2pp functions match no empty graphs.
NetworkX imports this file only when the backend is asked for.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import networkx as nx

from .exact.direct import read
from .solver import is_isomorphic
from .symmetry import isomorphisms


def _labelled(graphs: tuple[nx.Graph, nx.Graph], label: Hashable, default: Hashable) -> list[Any]:
    """Labels become numbers by way of a dictionary, which is how NetworkX compares them."""
    if label is None:
        return list(graphs)
    numbers: dict[Hashable, int] = {}
    converted = []
    for graph in graphs:
        g = read(graph, None)
        colors: list = [numbers.setdefault(graph.nodes[v].get(label, default), len(numbers)) for v in g.labels]
        converted.append(replace(g, colors=colors or None))
    return converted


class Backend:
    @staticmethod
    def can_run(name: str, args: tuple, kwargs: dict) -> bool | str:
        given = dict(zip(("G1", "G2", "node_match", "edge_match") if name == "is_isomorphic" else ("G1", "G2"), args))
        given |= kwargs
        graphs: list = [given.get("G1"), given.get("G2")]
        if not all(isinstance(graph, nx.Graph) for graph in graphs):
            return "it takes NetworkX graphs"
        if given.get("node_match") is not None or given.get("edge_match") is not None:
            return "a match function cannot be turned into colours; see color= and weight= of gi_lab.solve"
        if name != "is_isomorphic" and graphs[0].is_directed() != graphs[1].is_directed():
            return "one graph is directed and the other is not"
        return True

    @staticmethod
    def convert_from_nx(graph: nx.Graph, **_: Any) -> nx.Graph:
        # Nothing is converted. Without its slot in the cache, NetworkX does not warn of a stale conversion.
        (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("gi_lab", None)
        return graph

    @staticmethod
    def convert_to_nx(result: Any, **_: Any) -> Any:
        return result

    @staticmethod
    def is_isomorphic(G1: nx.Graph, G2: nx.Graph, node_match: None = None, edge_match: None = None) -> bool:
        if G1.is_directed() != G2.is_directed():
            raise nx.NetworkXError("Graphs G1 and G2 are not of the same type.")
        return is_isomorphic(G1, G2, weight=None, color=None)

    @staticmethod
    def vf2pp_all_isomorphisms(
        G1: nx.Graph, G2: nx.Graph, node_label: Hashable = None, default_label: Hashable = None
    ) -> Iterator[dict]:
        if len(G1):
            yield from isomorphisms(*_labelled((G1, G2), node_label, default_label), weight=None, color=None)

    @staticmethod
    def vf2pp_isomorphism(*args: Any, **kwargs: Any) -> dict | None:
        return next(Backend.vf2pp_all_isomorphisms(*args, **kwargs), None)

    @staticmethod
    def vf2pp_is_isomorphic(*args: Any, **kwargs: Any) -> bool:
        return Backend.vf2pp_isomorphism(*args, **kwargs) is not None
