"""Ordinary networks with many small symmetries: circuits, polymers, formulas, maps and products."""

import random
from collections.abc import Callable
from itertools import combinations, product
from math import isqrt

import networkx as nx

from gi_lab import generators as gen


def _torus(n: int) -> nx.Graph:
    return nx.grid_2d_graph(isqrt(n), isqrt(n), periodic=True)


def _hung(core: nx.Graph, piece: nx.Graph, copies: int = 1) -> nx.Graph:
    """Copies of the piece hang on each vertex, by the piece's vertex 0."""
    graph = nx.Graph(core)
    for v, k in product(list(core), range(copies)):
        graph.add_edges_from([(v, (v, k, 0)), *(((v, k, x), (v, k, y)) for x, y in piece.edges)])
    return graph


def _fat_tree(n: int) -> nx.Graph:
    """The network of a data centre, by Al-Fares, Loukissas and Vahdat."""
    half, graph = round((n / 2) ** (1 / 3)), nx.Graph()
    for pod, i, j in product(range(2 * half), range(half), range(half)):
        upper, lower = ("upper", pod, i), ("lower", pod, j)
        graph.add_edges_from([(("core", i, j), upper), (upper, lower), (lower, ("host", pod, j, i))])
    return graph


def _pigeonhole(n: int) -> nx.Graph:
    """The literals and clauses of the formula that puts k + 1 pigeons into k holes."""
    k, graph = round((2 * n) ** (1 / 3)), nx.Graph()
    for pigeon, hole in product(range(k + 1), range(k)):
        graph.add_edges_from([(pigeon, (pigeon, hole)), ((pigeon, hole), ("not", pigeon, hole))])
    for pair, hole in product(combinations(range(k + 1), 2), range(k)):
        graph.add_edges_from(((pair, hole), ("not", pigeon, hole)) for pigeon in pair)
    return graph


def _colouring(n: int) -> nx.Graph:
    """The literals and clauses of the formula that colours a sparse random graph with four colours."""
    base, graph = nx.gnm_random_graph(n // 18, n // 8, 1), nx.Graph()
    for v, c in product(base, range(4)):
        graph.add_edges_from([(v, (v, c)), ((v, c), ("not", v, c))])
        graph.add_edges_from(((frozenset((u, v)), c), ("not", v, c)) for u in base[v])
    return graph


def _adder(n: int) -> nx.Graph:
    """The gates and wires of a ripple-carry adder."""
    wires = "a x", "b x", "a g", "b g", "x s", "x p", "g c", "p c"
    graph = nx.Graph(((wire[0], bit), (wire[2], bit)) for bit in range(n // 7) for wire in wires)
    graph.add_edges_from((("c", bit - 1), (gate, bit)) for bit in range(1, n // 7) for gate in "sp")
    return graph


def _butterfly(n: int) -> nx.Graph:
    """The circuit of a fast Fourier transform."""
    bits = next(k for k in range(1, 40) if (k + 1) * 2**k > 0.6 * n)
    return nx.Graph(((k, x), (k + 1, x ^ flip << k)) for k in range(bits) for x in range(2**bits) for flip in (0, 1))


def _memory(n: int) -> nx.Graph:
    """A crossbar, with a small cell where each row meets each column."""
    cells = product(range(isqrt(n // 2)), repeat=2)
    return nx.Graph(e for i, j in cells for e in ((("row", i), (i, j)), (("column", j), (i, j)), ((i, j), (i, j, 0))))


def _with_hydrogens(skeleton: nx.Graph, valence: int = 4) -> nx.Graph:
    graph = nx.Graph(skeleton)
    graph.add_edges_from((v, (v, "H", k)) for v, degree in skeleton.degree for k in range(valence - degree))
    return graph


def _tube(rings: int) -> nx.Graph:
    """Hexagons around a cylinder, as a wall of bricks."""
    graph = nx.grid_2d_graph(rings, 12, periodic=(False, True))
    graph.remove_edges_from(((i, j), (i + 1, j)) for i, j in product(range(rings), range(12)) if (i + j) % 2)
    return graph


def _roads(n: int) -> nx.Graph:
    """A grid with gaps, and with forked dead ends."""
    graph, rng = nx.grid_2d_graph(isqrt(n // 2), isqrt(n // 2)), random.Random(1)
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.3])
    for v in rng.sample(list(graph), len(graph) // 3):
        graph.add_edges_from([(v, (v, 0)), ((v, 0), (v, 1)), ((v, 0), (v, 2))])
    return graph


def _coauthors(n: int) -> nx.Graph:
    """Each paper joins a few new authors, and one who has written before."""
    graph, rng = nx.empty_graph(1), random.Random(1)
    while len(graph) < n:
        team = [int(len(graph) * rng.random() ** 2), *range(len(graph), len(graph) + rng.randint(1, 5))]
        graph.add_edges_from(combinations(team, 2))
    return graph


def _cubic(n: int) -> nx.Graph:
    return nx.random_regular_graph(3, n // 2 * 2, 1)


def _doubled_links(n: int) -> nx.Graph:
    """A backbone in which each link is laid twice, with two repeaters on the way."""
    graph = nx.Graph()
    for (u, v), cable in product(_cubic(n // 7).edges, range(2)):
        nx.add_path(graph, [u, (u, v, cable), (v, u, cable), v])
    return graph


def _dragonfly(n: int) -> nx.Graph:
    """The network of a supercomputer: cliques of routers, a link between each two cliques, and hosts on each router."""
    size, graph = round((n / 2) ** (1 / 3)), nx.Graph()
    groups = size * size // 2 + 1
    for x in range(groups):
        graph.add_edges_from(combinations([(x, i) for i in range(size)], 2))
    for x, step in product(range(groups), range(1, groups)):
        graph.add_edge((x, (step - 1) % size), ((x + step) % groups, (groups - step - 1) % size))
    return _hung(graph, nx.empty_graph(1), 3)


# Each makes a graph of about n vertices.
NETWORKS: dict[str, Callable[[int], nx.Graph]] = {
    "fat tree": _fat_tree,
    "torus with leaves": lambda n: _hung(_torus(n // 4), nx.empty_graph(1), 3),
    "ring of cliques": lambda n: nx.ring_of_cliques(n // 10, 10),
    "tripled torus": lambda n: nx.lexicographic_product(_torus(n // 3), nx.empty_graph(3)),
    "binary tree": lambda n: nx.balanced_tree(2, n.bit_length() - 1),
    "CFI": lambda n: gen.cfi(_cubic(n // 10)),
    "preferential tree": lambda n: gen.preferential_tree(n, seed=1),
    "pigeonhole formula": _pigeonhole,
    "colouring formula": _colouring,
    "adder": _adder,
    "butterfly circuit": _butterfly,
    "crossbar memory": _memory,
    "polyethylene": lambda n: _with_hydrogens(nx.path_graph(n // 3)),
    "cyclic polymer": lambda n: _hung(nx.cycle_graph(n // 7), nx.cycle_graph(6)),
    "dendrimer": lambda n: _with_hydrogens(nx.balanced_tree(3, (n.bit_length() * 5) // 8 - 2)),
    "graphane tube": lambda n: _with_hydrogens(_tube(n // 24)),
    "roads": _roads,
    "coauthors": _coauthors,
    "caves": lambda n: nx.connected_caveman_graph(n // 8, 8),
    "backbone with clients": lambda n: _hung(_cubic(n // 4), nx.empty_graph(1), 3),
    "doubled links": _doubled_links,
    "dragonfly": _dragonfly,
    "windmill": lambda n: nx.windmill_graph(n // 3, 4),
    "star times edge": lambda n: nx.cartesian_product(nx.star_graph(n // 2), nx.path_graph(2)),
    "grid times clique": lambda n: nx.cartesian_product(
        nx.grid_2d_graph(isqrt(n // 5), isqrt(n // 5)), nx.complete_graph(5)
    ),
    "tree times path": lambda n: nx.cartesian_product(nx.balanced_tree(2, n.bit_length() - 4), nx.path_graph(6)),
    "strong ladder": lambda n: nx.strong_product(nx.cycle_graph(n // 2), nx.path_graph(2)),
    "hypercube": lambda n: nx.hypercube_graph(n.bit_length() - 1),
}
