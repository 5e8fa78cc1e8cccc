"""Refining colours: Weisfeiler and Leman's yardstick for other invariants, and the same with projectors for edges."""

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.brief import USUAL_COLOR
from ..core.deadline import NEVER
from ..core.errors import InputError
from ..core.graph import Graph
from ..exact.encode import encode, ranks, spelling
from ..exact.engine import Engine
from .simple import digest, scrambled, simple_graph, simple_matrix, whole_matrix

MAX_PAIRED, MAX_POWERED = 1000, 300
_PRIME = 2**21 - 9  # so that a product of two matrices is exact in floating point


def _first_colors(g: Graph) -> tuple[np.ndarray, list[bytes]]:
    """The number of each vertex's colour, and the colours spelled out in that order."""
    if not g.colors:
        return np.zeros(g.n, np.int32), []
    (numbers,), values = ranks([g.colors], spelling)
    return numbers, [spelling(value).encode("utf-8", "surrogatepass") for value in values]


def _on_vertices(graph: Any, weight: Attribute, color: Attribute) -> bytes:
    """The sizes of the final classes, the numbers of edges between them, and their first colours."""
    g = simple_graph(graph, "weisfeiler_leman", inf, weight, color)
    first, names = _first_colors(g)
    cells = Engine(NEVER).refine(encode([g])[0]._replace(colors=first))[0].colors if g.n else g.heads
    colored = [*names, first[np.argsort(cells)]] if names else []
    return digest(np.sort(cells), np.sort(cells[g.tails].astype(np.int64) * g.n + cells[g.heads]), *colored)


def _on_pairs(graph: Any, weight: Attribute, color: Attribute) -> bytes:
    """A product of matrices, with a random number for each colour, stands for each pair's multiset."""
    g = simple_graph(graph, "weisfeiler_leman with k=2", MAX_PAIRED, weight, color)
    A, (first, names) = simple_matrix(g, "weisfeiler_leman", MAX_PAIRED, weight), _first_colors(g)
    signatures, known, history = A + np.diag(2 + first), 0, digest(*names) if names else b""
    while True:
        distinct, colors, counts = np.unique(signatures, return_inverse=True, return_counts=True)
        history = digest(history, distinct, counts)
        if len(distinct) <= known:
            return history
        signatures, known = (colors := colors.reshape(A.shape).astype(np.int64)), len(distinct)
        for left, right in scrambled(history.hex(), 6 * known, _PRIME).reshape(3, 2, known).astype(float):
            signatures = signatures * 0x2545F4914F6CDD1D + (left[colors] @ right[colors]).astype(np.int64) % _PRIME


def weisfeiler_leman(graph: Any, k: int = 1, *, color: Attribute = USUAL_COLOR, weight: Attribute = "weight") -> str:
    """Refine colours until no class of equal colour splits, and compute a hash of the classes.

    This test uses no eigenvalues, and is the usual yardstick for other invariants. Below, a multiset is a list whose
    order does not count, and the pairs are in graph6.

    With k=1, the vertices have colours. A vertex's next colour is made of its own and the multiset of its neighbours'
    colours. This is called colour refinement, and no message-passing neural network tells more graphs apart. A smallest
    pair that fools it is ``EhEG`` and ``EwCW``: a hexagon, and two triangles.

    With k=2, the pairs of vertices have colours. The next colour of (u, v) is made of its own and the multiset, over
    all vertices w, of the colours of (u, w) and (w, v) together. This is the so-called folklore version, which work on
    neural networks often calls 3-WL. The smallest pair that we know to fool it is the rook's graph and Shrikhande's, on
    16 vertices; none has 10 or fewer.

    Parameters
    ----------
    graph : graph or matrix
        A simple undirected graph. It may have any size for k=1, and up to 1,000 vertices for k=2.
    k : {1, 2}
        Whether single vertices or pairs of vertices have colours.
    color : str, list, function or None
        The vertex attribute that gives the first colours, as in `gi_lab.solve`. With None, all vertices start alike.
    weight : str, function or None
        The edge attribute that holds the weights. A graph with a weight other than 1 is refused, so that none is
        dropped unnoticed. None takes the structure alone.

    Returns
    -------
    str
        A hash of 64 hexadecimal digits, to be compared with that of another graph under the same options.

    Raises
    ------
    InputError
        If the graph is directed, has weights, loops or parallel edges, or is too large.

    Notes
    -----
    Different values prove that the test tells the graphs apart. A collision would make two graphs look alike. For k=1
    that needs one in SHA-256; for k=2, two different multisets have one with a chance of about 2⁻⁶⁰.

    References
    ----------
    The method is named after B. Weisfeiler and A. Leman, who published the version for pairs in 1968.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> hexagon, triangles = nx.cycle_graph(6), nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))
    >>> gi.invariants.weisfeiler_leman(hexagon) == gi.invariants.weisfeiler_leman(triangles)
    True
    >>> gi.invariants.weisfeiler_leman(hexagon, k=2) == gi.invariants.weisfeiler_leman(triangles, k=2)
    False
    """
    if k not in (1, 2):
        raise InputError(f"k must be 1 or 2, not {k!r}.")
    return (_on_vertices if k == 1 else _on_pairs)(graph, weight, color).hex()


def _pair_colors(M: np.ndarray, divisors: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """Three random mixtures of M⁰, M¹, ..., Mⁿ, which stand for all those powers; and their traces."""
    n, factor = len(M), (M % _PRIME).astype(float)
    inverses = np.array([pow(divisor, -1, _PRIME) for divisor in divisors.tolist()], np.int64).reshape(n, 1)
    power, mixtures, traces = np.eye(n, dtype=np.int64), np.zeros((3, n, n), np.int64), []
    for weights in scrambled("powers", 3 * (n + 1), _PRIME).reshape(-1, 3, 1, 1):
        mixtures += weights * power
        traces.append(power.trace() % _PRIME)
        power = (factor @ power).astype(np.int64) % _PRIME * inverses % _PRIME
    return mixtures % _PRIME, traces


def projector_refinement(
    graph: Any, matrix: str | Callable = "adjacency", rounds: int | None = None, *, weight: Attribute = "weight"
) -> str:
    r"""Refine the colours of the vertices by their entries in all projectors, and compute a hash of the classes.

    A projector is the matrix that projects onto one eigenspace. Each pair of vertices (u, v) is coloured by the list of
    its entries in all the projectors. In each round, the next colour of u is made of its own and the multiset, over all
    vertices v, of the colours of (u, v) and of v together. A multiset is a list whose order does not count.

    One round already refines the paper's test, `projector_rows`, which sorts the row of each projector apart from the
    others. It tells apart all graphs on 10 vertices, such as ``ICOedPwbo`` and ``I?qadbE\_`` in graph6. The smallest
    pair that we know to fool it is the rook's graph and Shrikhande's.

    Parameters
    ----------
    graph : graph or matrix
        A simple undirected graph of up to 300 vertices. Colours play no part.
    matrix : str or function
        Whose projectors to take, as in `spectrum`. Those of "normalized" belong to the symmetric form, D^(−1/2) (D − A)
        D^(−1/2).
    rounds : int, optional
        The most rounds to do. Without it, they go on until no class of equal colour splits.
    weight : str, function or None
        The edge attribute that holds the weights. A graph with a weight other than 1 is refused, so that none is
        dropped unnoticed. None takes the structure alone.

    Returns
    -------
    str
        A hash of 64 hexadecimal digits, to be compared with that of another graph under the same options.

    Raises
    ------
    InputError
        If the graph is directed, has weights, loops or parallel edges, or is too large.

    Notes
    -----
    Given the spectrum, the projectors say the same as the powers of the matrix. So it computes with those, modulo a
    prime near 2²¹. Different values prove that the test tells the graphs apart; a collision would make two look alike.

    References
    ----------
    One round is Fürer's weak spectral invariant (2010). With no limit on the rounds, it is the test EPWL of Zhang, Zhao
    and Maron (arXiv:2406.04336), which bounds the neural networks that use eigenvectors in an invariant way.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> a, b = nx.from_graph6_bytes(b"ICOedPwbo"), nx.from_graph6_bytes(rb"I?qadbE\_")
    >>> gi.invariants.projector_rows(a) == gi.invariants.projector_rows(b)
    True
    >>> gi.invariants.projector_refinement(a, rounds=1) == gi.invariants.projector_refinement(b, rounds=1)
    False
    """
    mixtures, traces = _pair_colors(*whole_matrix(graph, matrix, "projector_refinement", MAX_POWERED, weight))
    if matrix == "normalized":  # these are the squares of the symmetric form's entries, whose signs follow from them
        mixtures = mixtures * mixtures.transpose(0, 2, 1) % _PRIME
    n, history = mixtures.shape[1], digest(traces)
    distinct, pairs = np.unique(mixtures[0] << 42 | mixtures[1] << 21 | mixtures[2], return_inverse=True)
    pairs, colors, known = pairs.reshape(n, n).astype(np.int64), np.zeros(n, np.int64), 0
    for _ in range(n + 1 if rounds is None else whole("rounds", rounds, 0)):
        views = np.column_stack([colors, np.sort(pairs * n + colors, axis=1)])
        kinds, colors, counts = np.unique(views, axis=0, return_inverse=True, return_counts=True)
        history = digest(history, distinct, kinds, counts)
        if len(kinds) == known:
            break
        colors, known = colors.ravel(), len(kinds)
    return history.hex()
