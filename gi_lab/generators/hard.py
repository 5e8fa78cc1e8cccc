"""Seeded families that are hard for isomorphism solvers."""

import random
from itertools import combinations, product
from typing import Any

import networkx as nx
import numpy as np
import scipy

from ..core.arguments import whole
from ..core.convert import as_networkx
from ..core.errors import InputError
from .build import affordable, from_edges, intersection_graph, seeded
from .families import steiner_order


def random_steiner(v: int, seed: Any = 0) -> nx.Graph:
    """Make the graph of a random Steiner triple system: its triples, joined when they have a point in common.

    All systems on v points give graphs with the same eigenvalues, but from v = 13 on they need not be isomorphic. Large
    random ones seldom have any symmetry, which makes them hard for solvers. They are not in the paper.

    Parameters
    ----------
    v : int
        The number of points. It leaves 1 or 3 when divided by 6, as 7, 9, 13, 15 and 19 do.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        The graph on the v(v − 1)/6 triples.

    See Also
    --------
    steiner : The systems of the paper's family, and what such a system is.

    Notes
    -----
    The system is found by Stinson's hill climbing, which does not make all systems equally likely.

    References
    ----------
    D. R. Stinson, Hill-climbing algorithms for the construction of combinatorial designs, Annals of Discrete
    Mathematics 26 (1985).

    Examples
    --------
    >>> import gi_lab as gi
    >>> a, b = gi.generators.random_steiner(15, seed=1), gi.generators.random_steiner(15, seed=2)
    >>> gi.invariants.spectrum(a) == gi.invariants.spectrum(b), gi.is_isomorphic(a, b)
    (True, False)
    """
    v = steiner_order(v)
    rng = seeded(random.Random, seed)
    third: dict[frozenset, frozenset] = {}  # the block through each pair of points
    free = [set(range(v)) - {x} for x in range(v)]
    while len(third) < v * (v - 1) // 2:
        x = rng.choice([x for x in range(v) if free[x]])
        y, z = rng.sample(sorted(free[x]), 2)
        for p, q in combinations(third.get(frozenset((y, z)), ()), 2):
            del third[frozenset((p, q))]
            free[p].add(q)
            free[q].add(p)
        for p, q in combinations((x, y, z), 2):
            third[frozenset((p, q))] = frozenset((x, y, z))
            free[p].remove(q)
            free[q].remove(p)
    return intersection_graph(sorted(map(sorted, set(third.values()))))


def random_latin(n: int, seed: Any = 0) -> nx.Graph:
    """Make the graph of a random Latin square: its cells, joined when they share a row, a column or a symbol.

    All Latin squares of one size give graphs with the same eigenvalues, but from n = 4 on they need not be isomorphic.
    Large random ones seldom have any symmetry, which makes them hard for solvers. They are not in the paper.

    Parameters
    ----------
    n : int
        The number of rows, 1 or more.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.

    Returns
    -------
    networkx.Graph
        The graph on n² vertices, in which the cell in row r and column c is r·n + c.

    See Also
    --------
    latin : The cyclic square, and what a Latin square is.

    Notes
    -----
    The square is built row by row from random matchings, which does not make all squares equally likely.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph, cyclic = gi.generators.random_latin(6, seed=1), gi.generators.latin(6)
    >>> gi.invariants.spectrum(graph) == gi.invariants.spectrum(cyclic), gi.is_isomorphic(graph, cyclic)
    (True, False)
    """
    n = whole("n", n, 1)
    affordable(n**3 * 3 // 2)
    rng, used = seeded(np.random.default_rng, seed), np.zeros((n, n))
    cells = []
    for row in range(n):  # by Hall's theorem a Latin rectangle always has a next row
        columns, symbols = scipy.optimize.linear_sum_assignment(rng.random((n, n)) + used)
        used[columns, symbols] = np.inf
        cells += [(row, n + column, 2 * n + symbol) for column, symbol in enumerate(symbols.tolist())]
    return intersection_graph(cells)


def cfi(base: Any, *, twisted: bool = False) -> nx.Graph:
    """Make one of the two Cai–Fürer–Immerman graphs over a base graph.

    Each edge of the base becomes two parallel wires. Each vertex becomes a small graph, a gadget, whose symmetries
    exchange the two wires of any even number of its edges. In the twisted graph the wires of one edge are crossed. The
    gadgets can move that twist anywhere but cannot remove it. So the two graphs are not isomorphic, although they look
    the same near every vertex.

    With suitable bases, such pairs defeat the Weisfeiler–Leman test of any fixed dimension. They are not in the paper.

    Parameters
    ----------
    base : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `gi_lab.solve`. It must be connected and
        undirected, with an edge, and without loops or parallel edges. Its weights and other attributes play no part.
    twisted : bool
        Whether to cross the wires of the first edge.

    Returns
    -------
    networkx.Graph
        The graph. A vertex of degree d in the base gives it 2ᵈ⁻¹ + 2d vertices, so keep the degrees small.

    See Also
    --------
    multipede : The same gadgets, with far less symmetry.

    References
    ----------
    J.-Y. Cai, M. Fürer and N. Immerman, An optimal lower bound on the number of variables for graph identification,
    Combinatorica 12 (1992).

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> base = nx.complete_graph(4)
    >>> plain, twisted = gi.generators.cfi(base), gi.generators.cfi(base, twisted=True)
    >>> gi.invariants.weisfeiler_leman(plain, 2) == gi.invariants.weisfeiler_leman(twisted, 2)
    True
    >>> gi.is_isomorphic(plain, twisted)
    False
    """
    base = as_networkx(base)
    simple = not (base.is_directed() or base.is_multigraph() or nx.number_of_selfloops(base))
    if not (simple and base.number_of_edges() and nx.is_connected(base)):
        raise InputError("The base graph must be simple, undirected and connected, with an edge.")
    affordable(sum(degree * 2 ** min(degree - 1, 30) for _, degree in base.degree))
    graph = nx.Graph()
    for v in base:
        for bits in product((0, 1), repeat=len(base[v])):
            if sum(bits) % 2 == 0:
                graph.add_edges_from((("middle", v, bits), ("end", v, u, bit)) for u, bit in zip(base[v], bits))
    for number, (u, v) in enumerate(base.edges):
        graph.add_edges_from((("end", u, v, bit), ("end", v, u, bit ^ (twisted and number == 0))) for bit in (0, 1))
    return nx.convert_node_labels_to_integers(graph)


def multipede(pairs: int, seed: Any = 0, *, twisted: bool = False, shrunken: bool = False) -> nx.Graph:
    """Make a multipede, a graph that hides a random system of equations on bits.

    Each bit is a pair of vertices, one for each of its values. There are twice as many equations as bits, and each says
    that three random bits have an even sum. An equation is four vertices, one for each way to satisfy it, joined to the
    values that this way gives the three bits.

    As a rule, colour refinement cannot tell the two vertices of a pair apart, and yet a large multipede has little
    symmetry for a search to use. That makes it hard for solvers that rely on these two things. It is not in the paper.

    Parameters
    ----------
    pairs : int
        The number of bits, 3 or more.
    seed : int, numpy.random.Generator or None
        Decides the random choices. The same number gives the same graph, and None gives a new one each time.
    twisted : bool
        Whether one equation asks for an odd sum. That almost always gives a graph that is not isomorphic to the
        untwisted one of the same seed.
    shrunken : bool
        Whether to drop the pairs, and join directly the vertices that had a neighbour in common.

    Returns
    -------
    networkx.Graph
        The graph, with 10 vertices for each bit, or 8 if it is shrunken.

    See Also
    --------
    cfi : The graphs whose gadgets these are.

    References
    ----------
    Multipedes are due to Y. Gurevich and S. Shelah. D. Neuen and P. Schweitzer made benchmarks of them, and shrank
    them, in Benchmark graphs for practical graph isomorphism (2017). The graphs here follow their idea and are not
    their files.

    Examples
    --------
    >>> import gi_lab as gi
    >>> plain, twisted = gi.generators.multipede(6), gi.generators.multipede(6, twisted=True)
    >>> len(plain), gi.is_isomorphic(plain, twisted)
    (60, False)
    """
    pairs = whole("pairs", pairs, 3)
    affordable(60 * pairs)
    rng = seeded(random.Random, seed)
    slots = [pair for _ in range(6) for pair in rng.sample(range(pairs), pairs)]
    picks = [
        [2 * pair + bit for pair, bit in zip(slots[3 * k : 3 * k + 3], (x, y, x ^ y ^ (twisted and k == 0)))]
        for k in range(2 * pairs)
        for x, y in product((0, 1), repeat=2)
    ]
    if shrunken:
        return intersection_graph([sorted(set(ends)) for ends in picks])
    return from_edges(10 * pairs, ((end, v) for v, ends in enumerate(picks, 2 * pairs) for end in ends))
