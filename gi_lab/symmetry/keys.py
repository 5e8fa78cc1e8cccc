"""Canonical keys and orders, which users store."""

from collections.abc import Hashable
from typing import Any

from scipy import sparse

from ..core.attributes import UNSTATED, Attribute
from ..core.brief import USUAL_COLOR
from ..core.convert import as_graph, canonical_sparse, foreign_to_networkx
from ..core.deadline import Deadline
from ..core.errors import InputError
from ..core.given import Order
from ..core.graph import Graph
from ..exact import keys
from ..exact.direct import read


def _refuse_ignored_colors(g: Graph, weight: Attribute) -> None:
    for owner, name in g.ignored:
        was_chosen = owner == "edge" and weight != "weight"  # the caller has chosen among the edges' attributes
        if name == "color" and not was_chosen:
            counting = "color='color'" if owner == "vertex" else "weight='color'"
            raise InputError(f"This graph has {owner} colours. Pass {counting} to count them, or color=None not to.")


def lasting_graph(source: Any, weight: Attribute, color: Attribute, deadline: Deadline, exact: bool = True) -> Graph:
    """The graph behind a result that users store. Where it has two readings, none is chosen for them."""
    if sparse.issparse(source) and source.ndim == 2 and not canonical_sparse(source, keep_zeros=True).data.all():
        raise InputError(
            "This sparse matrix has stored zeros. If they are no edges, call its eliminate_zeros(); if they are edges "
            "of weight 0, pass networkx.from_scipy_sparse_array(matrix)."
        )
    if color is UNSTATED and hasattr(source, "weighted_edge_list"):  # its payloads may be mere names
        source = foreign_to_networkx(source, weight, USUAL_COLOR)
    g = read(source, weight, None if color is UNSTATED else color, deadline, exact=exact, lasting=True)
    if g.from_matrix and g.directed and exact and not as_graph(source, weight, None, deadline).directed:
        raise InputError(
            "This matrix is symmetric only up to rounding. Pass (A + A.T) / 2 for the undirected graph, or "
            "gi.to_graph(A, directed=True) for the directed one."
        )
    if color is UNSTATED and g.ignored:
        _refuse_ignored_colors(g, weight)
    return g


def canonical_key(
    graph: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = UNSTATED,
    timeout: float | None = None,
    version: str = "gi1",
) -> str:
    """Give a graph a name that it shares with exactly the graphs that are isomorphic to it.

    The key is a SHA-256 hash of the graph in `canonical_order`. It is the same in every process, on every platform and
    in later versions of gi-lab, so you can store it. Two graphs that differ could share one only by a collision of that
    hash.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `solve`.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        The vertex attribute that must be preserved, as in `solve`. If the graph has an attribute "color", you must say
        whether it counts, with ``color="color"`` or ``color=None``, so that it is the same as for keys that you have.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.
    version : {"gi1", "gi2"}
        The kind of key. "gi2" is much quicker on planes and other graphs with a large group and several orbits. Keys of
        different versions cannot be compared.

    Returns
    -------
    str
        The version, a colon, and the hash.

    Raises
    ------
    UndecidedError
        If the time runs out.

    Examples
    --------
    >>> import gi_lab as gi
    >>> house = gi.generators.house()
    >>> names = {gi.canonical_key(house): "the house"}
    >>> names[gi.canonical_key(gi.generators.relabel(house, seed=1))]
    'the house'
    """
    deadline = Deadline(timeout)
    return f"{version}:" + keys.digest(lasting_graph(graph, weight, color, deadline), deadline, keys.checked(version))


def canonical_order(
    graph: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = UNSTATED,
    timeout: float | None = None,
    version: str = "gi1",
) -> list[Hashable]:
    """List the vertices in an order that depends only on the graph's structure.

    Numbered in this order, isomorphic graphs become equal, so one of them can stand for its class. Where the graph has
    automorphisms, the order itself is one of several that give that same graph. `canonical_key` is made from it.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `solve`.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        The vertex attribute that must be preserved, as in `solve`. If the graph has an attribute "color", you must say
        whether it counts, with ``color="color"`` or ``color=None``, so that it is the same as for keys that you have.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.
    version : {"gi1", "gi2"}
        The kind of key whose order is wanted. See `canonical_key`.

    Returns
    -------
    list
        Every vertex, once. The vertex at place k gets the number k, and `gi_lab.generators.permute` numbers it so.

    Raises
    ------
    UndecidedError
        If the time runs out.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> def standard(graph):
    ...     return gi.generators.permute(graph, gi.canonical_order(graph))
    >>> nx.utils.graphs_equal(standard(nx.path_graph("abcd")), standard(nx.path_graph([3, 1, 0, 2])))
    True
    """
    deadline = Deadline(timeout)
    g = lasting_graph(graph, weight, color, deadline)
    return Order(map(g.labels.__getitem__, keys.canonical_order(g, deadline, keys.checked(version))[1].tolist()))
