"""Changed copies of a graph: with other names for its vertices, or with fewer edges."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from ..core.brief import shown
from ..core.convert import are_integers, as_networkx
from ..core.errors import InputError
from ..core.given import as_mapping
from .build import seeded


def permute(graph: Any, permutation: Sequence[int] | Mapping[Any, Hashable]) -> nx.Graph:
    """Rename the vertices of a graph by a permutation or a mapping.

    If `a` and `b` are isomorphic, ``permute(a, solve(a, b).mapping)`` has the vertices and edges of `b`. For a
    permutation π, the result has the adjacency matrix B = PᵀAP, where P[i, π(i)] = 1. That is the convention of Section
    2 of the paper.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `gi_lab.solve`.
    permutation : dict, or sequence of int
        A dictionary gives the new name of each vertex. The names may be any distinct labels. The mappings of
        `gi_lab.solve`, `gi_lab.isomorphisms` and `gi_lab.match`, and the generators of `gi_lab.automorphisms`, are such
        dictionaries.

        A sequence lists each of 0, 1, ..., n − 1 once, and the i-th vertex becomes ``permutation[i]``. The vertices are
        counted in ascending order if all are integers, and otherwise in the order of ``list(graph)``. A pandas
        column is read by its index. What `gi_lab.canonical_order` returns numbers the vertices in that order.

    Returns
    -------
    networkx.Graph
        A new graph, with the same direction, parallel edges, and attributes of vertices and edges. Attributes of the
        whole graph, such as its name, are left behind, and parallel edges get the keys 0, 1, ... Vertices that are
        integers are in ascending order.

    Raises
    ------
    InputError
        If the permutation does not give each vertex exactly one name of its own.

    See Also
    --------
    relabel : The same with a random permutation.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> a, b = nx.path_graph("abc"), nx.Graph([("y", "x"), ("y", "z")])
    >>> nx.utils.graphs_equal(gi.generators.permute(a, gi.solve(a, b).mapping), b)
    True
    >>> list(gi.generators.permute(a, [2, 0, 1]).edges)  # a becomes 2, b becomes 0, and c becomes 1
    [(0, 1), (0, 2)]

    In canonical order, isomorphic graphs become equal:

    >>> nx.utils.graphs_equal(*(gi.generators.permute(graph, gi.canonical_order(graph)) for graph in (a, b)))
    True
    """
    graph = as_networkx(graph)
    vertices = sorted(graph) if are_integers(map(type, graph)) else list(graph)
    mapping = as_mapping(permutation, vertices, None)
    name = {v: mapping[v] for v in vertices}
    labels = list(name.values())
    if all(isinstance(v, Integral) for v in labels):
        labels.sort()
    elif all(v in graph for v in labels):  # the same vertices keep their rows in the adjacency matrix
        labels = list(graph)
    place = {label: k for k, label in enumerate(labels)}
    rank = {v: place[name[v]] for v in graph}
    image = graph.__class__()
    image.add_nodes_from((name[v], graph.nodes[v]) for v in sorted(graph, key=rank.__getitem__))
    # Sorted, so that the order of the edges does not give the permutation away.
    edges = [(rank[u], rank[v], data) for u, v, data in graph.edges(data=True)]
    if not graph.is_directed():
        edges = [(u, v, data) if u < v else (v, u, data) for u, v, data in edges]
    edges.sort(key=lambda edge: edge[0] * len(rank) + edge[1])
    image.add_edges_from((labels[u], labels[v], data) for u, v, data in edges)
    return image


def relabel(graph: Any, seed: Any = 0) -> nx.Graph:
    """Make an isomorphic copy of a graph, with its vertices numbered at random.

    This is how the paper makes the second graph of a test (Section 5). The edges of the copy are sorted, so their order
    does not give the permutation away.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `gi_lab.solve`.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        A copy on the vertices 0, 1, ..., n − 1. It keeps what `permute` keeps: direction, parallel edges, and the
        attributes of vertices and edges.

    See Also
    --------
    permute : The same with a permutation of your choice.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph = gi.generators.frucht()
    >>> copy = gi.generators.relabel(graph, seed=1)
    >>> copy.edges == graph.edges, gi.is_isomorphic(graph, copy)
    (False, True)
    """
    graph = as_networkx(graph)
    return permute(graph, seeded(np.random.default_rng, seed).permutation(len(graph)).tolist())


def drop_edges(graph: Any, share: float, seed: Any = 0) -> nx.Graph:
    """Make a noisy copy of a graph, from which some edges are missing at random.

    Use it with `relabel` to test `gi_lab.match`, which pairs the vertices of graphs that are only nearly isomorphic.
    The paper's conclusion names that problem as future work.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `gi_lab.solve`.
    share : float
        The share of the edges to remove, from 0 to 1. Their number is rounded to the nearest whole one.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        A copy with all the vertices, under the same names, and the remaining edges. Attributes are kept.

    See Also
    --------
    relabel : Hide which vertex is which.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph = gi.generators.paley(13)
    >>> noisy = gi.generators.drop_edges(graph, 0.1, seed=1)
    >>> graph.number_of_edges(), noisy.number_of_edges()
    (39, 35)
    """
    if not (hasattr(share, "__float__") and np.size(share) == 1 and 0 <= share <= 1):
        raise InputError(f"share must lie between 0 and 1, not {shown(share)}.")
    graph = as_networkx(graph)
    copy, edges = graph.copy(), list(graph.edges)
    copy.remove_edges_from(
        edges[k] for k in seeded(np.random.default_rng, seed).permutation(len(edges))[: round(share * len(edges))]
    )
    return copy
