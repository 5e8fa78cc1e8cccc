"""The paper's small examples, and isospectral pairs."""

from collections.abc import Hashable, Iterable
from itertools import product
from typing import Any

import networkx as nx

from ..core.arguments import whole
from ..core.brief import shown
from ..core.convert import as_networkx
from ..core.errors import InputError
from .build import affordable, from_edges
from .families import lattice


def cycle(n: int) -> nx.Graph:
    """Make the cycle on n vertices, in which each vertex is joined to the next and the last to the first.

    The hexagon, ``cycle(6)``, is the paper's first graph with repeated eigenvalues (Examples 4.2, 4.4 and 4.7, and
    Figure 4). Any vertex can go to any other, but the choices depend on each other. So it shows why Algorithm 2 assigns
    one vertex at a time.

    Parameters
    ----------
    n : int
        The number of vertices, 3 or more.

    Returns
    -------
    networkx.Graph
        The cycle, with the vertices 0, 1, ..., n − 1 in their order around it.

    Examples
    --------
    >>> import gi_lab as gi
    >>> hexagon = gi.generators.cycle(6)
    >>> gi.automorphisms(hexagon).order  # six rotations and six reflections
    12
    """
    affordable(whole("n", n, 3))
    return nx.cycle_graph(n)


def frucht() -> nx.Graph:
    """Make the Frucht graph, in which every vertex has three neighbours and yet no two vertices are alike.

    It is asymmetric: its only automorphism is the identity. Every friendly graph is asymmetric, and this graph shows
    that the converse is false. (A graph is friendly if no eigenvalue is repeated and the entries of no eigenvector sum
    to 0.) The paper has it in Example 3.11 and Figure 3a.

    Returns
    -------
    networkx.Graph
        The graph, with 12 vertices and 18 edges.

    See Also
    --------
    house : Symmetric, although no eigenvalue is repeated.

    References
    ----------
    The graph is named after Robert Frucht.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph = gi.generators.frucht()
    >>> gi.automorphisms(graph).order, gi.describe(graph).friendly
    (1, False)
    """
    return from_edges(12, nx.frucht_graph().edges)


def house() -> nx.Graph:
    """Make Fiori and Sapiro's house, which has a symmetry although none of its eigenvalues is repeated.

    It shows that distinct eigenvalues do not make a graph asymmetric. Two of its eigenvectors are ambiguous: each has
    the same entries as its negative, in another order. Against a relabelled copy there are four assignments of zero
    cost, of which only two are isomorphisms. The paper has it in Example 3.11 and Figure 3c. It is not
    ``networkx.house_graph``, which has 5 vertices.

    Returns
    -------
    networkx.Graph
        The graph, with 8 vertices and 11 edges.

    See Also
    --------
    frucht : Asymmetric, although it is not friendly.

    References
    ----------
    M. Fiori and G. Sapiro, On spectral properties for graph matching and graph isomorphism problems, Information and
    Inference 4 (2015), 63–76.

    Examples
    --------
    >>> import gi_lab as gi
    >>> house = gi.generators.house()
    >>> gi.describe(house).simple, gi.automorphisms(house).order
    (True, 2)
    """
    edges = [(0, 1), (0, 4), (0, 6), (1, 5), (2, 3), (2, 4), (2, 6), (3, 5), (4, 5), (4, 6), (4, 7)]
    return from_edges(8, edges)


def isospectral_pair(a: float = 1, b: float = 2, c: float = 3) -> tuple[nx.Graph, nx.Graph]:
    """Make Oren and Band's two weighted graphs, which have the same eigenvalues for any weights a, b and c.

    Each is a triangle with one more edge hanging from each corner, and uses each weight twice. With three different
    weights they are not isomorphic, so equal eigenvalues do not prove an isomorphism. The paper has them in Example 3.3
    and Figure 1, where their eigenvectors tell them apart.

    Parameters
    ----------
    a, b, c : float
        The three weights. The defaults are those of the paper.

    Returns
    -------
    tuple of two networkx.Graph
        Two graphs on 6 vertices, whose edges have the attribute "weight".

    See Also
    --------
    smallest_isospectral_pair : Pairs without weights.

    Notes
    -----
    The places of the weights were recovered from the eigenvectors that the paper prints.

    References
    ----------
    I. Oren and R. Band, Isospectral graphs with identical nodal counts, Journal of Physics A 45 (2012).

    Examples
    --------
    >>> import gi_lab as gi
    >>> first, second = gi.generators.isospectral_pair()
    >>> gi.spectral.procrustes_bound(first, second) < 1e-9  # the distance between their eigenvalues
    True
    >>> gi.is_isomorphic(first, second)
    False
    """
    edges = [(0, 3), (1, 4), (2, 5), (3, 4), (3, 5), (4, 5)]
    first, second = (
        from_edges(6, [(u, v, {"weight": w}) for (u, v), w in zip(edges, weights)])
        for weights in ((c, a, b, c, b, a), (b, a, c, b, c, a))
    )
    return first, second


def smallest_isospectral_pair(*, connected: bool = False) -> tuple[nx.Graph, nx.Graph]:
    """Make the smallest two graphs without weights that have the same eigenvalues and are not isomorphic.

    One is a star with four leaves. The other is a square beside an isolated vertex. So the eigenvalues of the adjacency
    matrix do not even tell whether a graph is connected. These graphs are not in the paper.

    Parameters
    ----------
    connected : bool
        If True, make the smallest such pair in which both graphs are connected.

    Returns
    -------
    tuple of two networkx.Graph
        Two graphs on 5 vertices, or on 6 if they are to be connected.

    See Also
    --------
    isospectral_pair : The paper's weighted pair.
    godsil_mckay : A way to make more pairs.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> star, square = gi.generators.smallest_isospectral_pair()
    >>> gi.invariants.spectrum(star) == gi.invariants.spectrum(square)
    True
    >>> nx.is_connected(star), nx.is_connected(square)
    (True, False)
    """
    if not connected:
        return nx.star_graph(4), from_edges(5, nx.cycle_graph(4).edges)
    bowtie_with_tail = [(0, 1), (0, 2), (1, 2), (0, 3), (0, 4), (3, 4), (0, 5)]
    diamond_with_tails = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (3, 5)]
    return from_edges(6, bowtie_with_tail), from_edges(6, diamond_with_tails)


def rook(n: int = 4) -> nx.Graph:
    """Make the graph of a rook's moves: the squares of a board, joined when they share a row or a column.

    This is another name for `lattice`. On the 4 × 4 board it has the same eigenvalues as the Shrikhande graph, and is
    not isomorphic to it. Table 1 of the paper has it as lattice(4)_16.

    Parameters
    ----------
    n : int
        The number of rows, and of columns.

    Returns
    -------
    networkx.Graph
        The graph on n² vertices. The square in row r and column c is the vertex r·n + c.

    See Also
    --------
    shrikhande : The graph that is so hard to tell from ``rook(4)``.

    Examples
    --------
    >>> import gi_lab as gi
    >>> sorted(gi.generators.rook(3)[0])  # where a rook can go from the corner
    [1, 2, 3, 6]
    """
    return lattice(n)


def shrikhande() -> nx.Graph:
    """Make the Shrikhande graph, which counting common neighbours cannot tell from the 4 × 4 rook's graph.

    Both have 16 vertices of degree 6, and in both any two vertices have exactly 2 common neighbours. So they have the
    same eigenvalues, and the Weisfeiler–Leman test on pairs finds no difference. Yet the neighbours of a vertex form a
    hexagon here, and two triangles there. The paper does not name it, but ``latin(4)``, in its Table 1, is its
    complement: the graph that joins exactly the pairs that this one does not.

    Returns
    -------
    networkx.Graph
        The strongly regular graph with the parameters (16, 6, 2, 2) that is not the rook's graph.

    See Also
    --------
    rook : The other graph with these parameters.

    References
    ----------
    S. S. Shrikhande, The uniqueness of the L₂ association scheme, Annals of Mathematical Statistics 30 (1959).

    Examples
    --------
    >>> import gi_lab as gi
    >>> graph, rook = gi.generators.shrikhande(), gi.generators.rook()
    >>> gi.invariants.spectrum(graph) == gi.invariants.spectrum(rook), gi.is_isomorphic(graph, rook)
    (True, False)
    """
    moves = product(range(4), range(4), [(0, 1), (1, 0), (1, 1)])
    return from_edges(16, [(4 * x + y, 4 * ((x + s) % 4) + (y + t) % 4) for x, y, (s, t) in moves])


def _is_simple(graph: nx.Graph) -> bool:
    weighted = any(w != 1 for *_, w in graph.edges(data="weight", default=1))
    return not (graph.is_directed() or graph.is_multigraph() or weighted or nx.number_of_selfloops(graph))


def godsil_mckay(graph: Any, subset: Iterable[Hashable]) -> nx.Graph:
    """Make a graph with the same eigenvalues as a given one, by Godsil–McKay switching.

    Each vertex that lies outside `subset` and is joined to half of it is joined to the other half instead. The result
    is often not isomorphic to the graph, though it can be. So this is a source of pairs that eigenvalues cannot tell
    apart. It is not in the paper.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `gi_lab.solve`. It must be undirected, without
        weights, loops or parallel edges.
    subset : iterable of vertices
        The switching set. Its vertices must all have the same number of neighbours within it, and every other vertex
        must be joined to none, half or all of it.

    Returns
    -------
    networkx.Graph
        A switched copy, with the same vertices. The new edges have no attributes.

    Raises
    ------
    InputError
        If the graph or the subset does not meet these conditions.

    References
    ----------
    C. D. Godsil and B. D. McKay, Constructing cospectral graphs, Aequationes Mathematicae 25 (1982).

    Examples
    --------
    >>> import gi_lab as gi
    >>> diagonal = [0, 5, 10, 15]
    >>> switched = gi.generators.godsil_mckay(gi.generators.rook(), diagonal)
    >>> gi.is_isomorphic(switched, gi.generators.shrikhande())
    True
    """
    graph = as_networkx(graph)
    try:
        inside = dict.fromkeys(subset).keys()
    except TypeError:
        raise InputError(f"subset must be a list of vertices of the graph, not {shown(subset)}.") from None
    if not _is_simple(graph):
        raise InputError("Switching needs an undirected graph without weights, loops or parallel edges.")
    if any(v not in graph for v in inside):
        raise InputError("The switching set holds a vertex that is not in the graph.")
    if len({len(inside & graph[v].keys()) for v in inside}) != 1:
        raise InputError("The switching set must induce a regular graph.")
    switched = graph.copy()
    for v in graph:
        near = inside & graph[v].keys()
        if v in inside or len(near) in (0, len(inside)):
            continue
        if 2 * len(near) != len(inside):
            raise InputError(f"Vertex {v!r} is joined to {len(near)} of the set, not to none, half or all.")
        switched.remove_edges_from((v, u) for u in near)
        switched.add_edges_from((v, u) for u in inside if u not in near)
    return switched
