"""All graphs of one size."""

from collections.abc import Callable, Iterator
from itertools import combinations

import networkx as nx

from ..result import InputError
from .build import whole


def _is_new() -> Callable[[nx.Graph], bool]:
    """A test that passes one graph of each class."""
    try:
        from ..symmetry import canonical_key
    except ImportError:  # there is no numba, so compare with the graphs that have the same degrees
        alike: dict[tuple, list[nx.Graph]] = {}

        def is_new(graph: nx.Graph) -> bool:
            known = alike.setdefault(tuple(sorted(tuple(sorted(len(graph[u]) for u in graph[v])) for v in graph)), [])
            if fresh := not any(nx.vf2pp_is_isomorphic(graph, other) for other in known):
                known.append(graph)
            return fresh

        return is_new
    keys: dict[str, object] = {}
    return lambda graph: keys.setdefault(canonical_key(graph), mark := object()) is mark


def _grown(n: int) -> Iterator[nx.Graph]:
    """Each graph is a smaller one, and a new vertex of least degree."""
    is_new = _is_new()
    for smaller in all_graphs(n - 1):
        degrees = dict(smaller.degree)
        for size in range(min(degrees.values()) + 2):
            for neighbors in combinations(smaller, size):
                if all(degree + (v in neighbors) >= size for v, degree in degrees.items()):
                    graph = nx.empty_graph(n)
                    graph.add_edges_from([*smaller.edges, *((v, n - 1) for v in neighbors)])
                    if is_new(graph):
                        yield graph


def all_graphs(n: int) -> Iterator[nx.Graph]:
    """One simple graph of each isomorphism class on n vertices. It takes seconds for 8, and minutes for 9."""
    if whole("n", n, 0) > 9:
        raise InputError("all_graphs goes up to 9 vertices; for more, use nauty's geng.")
    return _grown(n) if n > 7 else (graph for graph in nx.graph_atlas_g() if len(graph) == n)
