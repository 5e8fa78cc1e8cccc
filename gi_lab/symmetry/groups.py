"""A graph's automorphisms, and all isomorphisms of a pair."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from ..core import rounding
from ..core.arguments import weight_tolerance
from ..core.attributes import Attribute
from ..core.brief import USUAL_COLOR
from ..core.deadline import Deadline
from ..core.errors import UndecidedError
from ..core.graph import Graph, subtractable
from ..exact import tolerance
from ..exact.direct import read
from ..exact.encode import encode
from ..exact.engine import Engine
from ..exact.group import Group
from ..result import Record
from ..solver import checked_exact, exact_pair, named, refuse_merging, verify
from .result import Automorphisms, labelled


def _group(g: Graph, deadline: Deadline) -> Group:
    engine = Engine(deadline)
    return Group(deadline.run(lambda: encode([g])[0], g.is_large), engine)


def _group_within(g: Graph, weight_tol: float | None, deadline: Deadline) -> tuple[Graph, Group]:
    """The group, with the graph that its elements keep exactly. That has merged weights if `weight_tol` needs them."""
    group = _group(g, deadline)
    if g.weights is None or weight_tol == 0 or not (weight_tol or rounding.have_floats(g)):
        return g, group
    (coarser,), width = rounding.merged(subtractable(g), weight_tol)
    if not width or (larger := _group(coarser, deadline)).order(deadline) == group.order(deadline):
        return g, group
    refuse_merging("The number of symmetries", width, weight_tol)
    return coarser, larger


def automorphisms(
    graph: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = USUAL_COLOR,
    timeout: float | None = None,
    weight_tol: float | None = None,
) -> Automorphisms:
    """Find the symmetries of a graph.

    An automorphism is an isomorphism from a graph to itself. Together they form a group, which can be far too large to
    list, so it is given by its size and a few generators. To list them all, use ``isomorphisms(graph, graph)``.

    Parameters
    ----------
    graph : graph or matrix
        A networkx, igraph or rustworkx graph, or a square matrix, as in `solve`.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        The vertex attribute that must be preserved, as in `solve`. None leaves the colours out.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.
    weight_tol : float, optional
        Weights that differ by at most this count as equal, and 0 compares them exactly. Without it, the answer is
        undecided if it depends on differences that rounding explains.

    Returns
    -------
    Automorphisms
        The group's `order`, `generators` and `orbits`.

    Raises
    ------
    UndecidedError
        If the time runs out.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> group = gi.automorphisms(nx.path_graph("abc"))
    >>> group.order, group.orbits, group.generators
    (2, [['a', 'c'], ['b']], [{'a': 'c', 'b': 'b', 'c': 'a'}])
    """
    deadline = Deadline(timeout)
    weight_tolerance(weight_tol)
    g = read(graph, weight, color, deadline, exact=weight_tol == 0)
    g, group = _group_within(g, weight_tol, deadline)
    return labelled(g, group, deadline)


def isomorphisms(
    a: Any,
    b: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = USUAL_COLOR,
    timeout: float | None = None,
    weight_tol: float | None = None,
) -> Iterator[dict[Hashable, Hashable]]:
    """Go through every isomorphism from one graph to another, one at a time.

    Parameters
    ----------
    a, b : graph or matrix
        Networkx, igraph or rustworkx graphs, or square matrices, as in `solve`.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        The vertex attribute that must be preserved, as in `solve`. None leaves the colours out.
    timeout : float, optional
        The seconds for the whole iteration. The time that you spend between mappings does not count.
    weight_tol : float, optional
        The most by which matched weights may differ. 0 compares them exactly; see `solve`.

    Returns
    -------
    iterator of dict
        Each mapping from the vertices of `a` to those of `b`, verified. There are none if the graphs are not
        isomorphic.

    Raises
    ------
    UndecidedError
        From the iterator, if the time runs out.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> for mapping in gi.isomorphisms(nx.path_graph("abc"), nx.path_graph(3)):
    ...     print(mapping)
    {'a': 0, 'b': 1, 'c': 2}
    {'a': 2, 'b': 1, 'c': 0}
    """
    deadline = Deadline(timeout)
    ga, gb = exact_pair(a, b, weight, color, weight_tol, deadline)

    def permutations() -> Iterator[np.ndarray]:
        found = checked_exact(ga, gb, weight_tol, deadline, Record())
        if found.isomorphic is None:
            raise UndecidedError(found.reason)
        if (first := found.permutation) is None:
            return
        yield first
        others: Iterable[np.ndarray]
        if weight_tol and ga.n:
            others = tolerance.mappings(ga, gb, weight_tol, Engine(deadline))
        else:
            others = (first[element] for element in _group_within(ga, weight_tol, deadline)[1].elements())
        for permutation in others:
            if not np.array_equal(permutation, first):
                verify(ga, gb, permutation, weight_tol, deadline)
                yield permutation

    def mappings(left: float) -> Iterator[dict[Hashable, Hashable]]:
        deadline.resume(left)
        for permutation in permutations():
            left = deadline.left
            yield named(ga, gb, permutation)
            deadline.resume(left)

    return mappings(deadline.left)
