"""Seeded graphs that resemble those in data."""

import random
from bisect import bisect_left
from typing import Any

import networkx as nx

from ..core.arguments import whole
from .build import affordable, from_edges, seeded


def preferential_tree(n: int, seed: Any = 0) -> nx.Graph:
    """Grow a random tree in which each new vertex joins an old one, chosen in proportion to its degree.

    A few vertices collect many leaves, as in many real networks. Leaves of the same vertex can be exchanged, so the
    tree is a test with very many automorphisms and a much repeated eigenvalue 0. It is not in the paper.

    Parameters
    ----------
    n : int
        The number of vertices, 1 or more.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        The tree, with its vertices numbered in the order of their arrival.

    References
    ----------
    A.-L. Barabási and R. Albert, Emergence of scaling in random networks, Science 286 (1999).

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> tree = gi.generators.preferential_tree(100, seed=1)
    >>> nx.is_tree(tree), gi.automorphisms(tree).order > 1000
    (True, True)
    """
    n = whole("n", n, 1)
    affordable(n)
    return nx.barabasi_albert_graph(n, 1, seeded(nx.utils.create_py_random_state, seed)) if n > 1 else from_edges(1, ())


def molecule(n: int, seed: Any = 0) -> nx.Graph:
    """Make a random graph that resembles an organic molecule, to try out vertex colours and edge weights.

    It is a random tree with a few rings and double bonds. The atoms are carbon, nitrogen and oxygen, with at most 4, 3
    and 2 bonds, and hydrogen is left out. No other chemistry goes into it, so the molecule need not exist. It is not in
    the paper.

    Parameters
    ----------
    n : int
        The number of atoms, 1 or more.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        A connected graph. Each vertex has an "element", which is "C", "N" or "O". Each edge has an "order", which is 1
        for a single bond, 2 for a double bond, and so on.

    Examples
    --------
    >>> import gi_lab as gi
    >>> molecule = gi.generators.molecule(20, seed=1)
    >>> copy = gi.generators.relabel(molecule)
    >>> gi.is_isomorphic(molecule, copy, color="element", weight="order")
    True
    """
    n = whole("n", n, 1)
    affordable(n)
    rng, graph = seeded(random.Random, seed), nx.Graph()
    spare: dict[int, int] = {}  # the bonds that each atom can still take
    unfilled: list[int] = []  # those atoms, in ascending order

    def bond(u: int, v: int) -> None:
        graph.add_edge(u, v, order=graph.get_edge_data(u, v, {"order": 0})["order"] + 1)
        for end in (u, v):
            spare[end] -= 1
            if not spare[end]:
                del spare[end], unfilled[bisect_left(unfilled, end)]

    for v in range(n):
        anchor = rng.choice(unfilled[-4:]) if v else None
        element, spare[v] = rng.choices([("C", 4), ("N", 3), ("O", 2)], [7, 1.5, 1.5])[0]
        graph.add_node(v, element=element)
        unfilled.append(v)
        if anchor is not None:
            bond(anchor, v)
    for length in [4, 5] * (n // 20) + [5] * (n % 20 >= 5) + [1] * (n // 6):  # rings, then double bonds
        if spare:
            u = rng.choice(unfilled)
            near = nx.single_source_shortest_path_length(graph, u, length)
            if ends := [v for v, distance in near.items() if distance == length and v in spare]:
                bond(u, rng.choice(ends))
    return graph
