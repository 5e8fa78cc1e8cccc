"""The front door for groups, all isomorphisms and keys. All use the exact method."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from .core import rounding
from .core.arguments import weight_tolerance
from .core.attributes import UNSTATED, Attribute
from .core.brief import USUAL_COLOR, card, first_few, spell_order
from .core.convert import as_graph, canonical_sparse, foreign_to_networkx
from .core.deadline import NEVER, Deadline
from .core.errors import InputError, UndecidedError
from .core.given import Order
from .core.graph import Graph, subtractable
from .exact import keys, tolerance
from .exact.direct import read
from .exact.encode import encode
from .exact.engine import Engine
from .exact.group import Group
from .result import Record
from .solver import checked_exact, exact_pair, named, refuse_merging, verify


def _classes(least: np.ndarray, members: Sequence) -> list[list]:
    """The members, grouped by the least place in their orbits."""
    order = np.argsort(least.astype(np.int64) << 32 | np.arange(len(least)))
    listed = order.tolist() if isinstance(members, range) else list(map(members.__getitem__, order.tolist()))
    bounds = [*np.flatnonzero(order == least[order]).tolist(), len(least)]
    return [listed[lo:hi] for lo, hi in pairwise(bounds)]


class _Generators(Sequence):
    """Dictionaries made on demand: a star's generators, written out, would take n² memory."""

    def __init__(self, graph: Graph, group: Group) -> None:
        self._graph, self._group = graph, group

    def __len__(self) -> int:
        return len(self._group)

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        permutation = self._group.generator(chosen)
        verify(self._graph, self._graph, permutation, None, NEVER)
        return named(self._graph, self._graph, permutation)

    def moves(self) -> Iterator[list[tuple[Hashable, Hashable]]]:
        """For each generator, the vertices that it moves, each with its image."""
        group, name = self._group, self._graph.labels.__getitem__
        pairs = list(zip(map(name, group.moved.tolist()), map(name, group.images.tolist())))
        return (pairs[lo:hi] for lo, hi in pairwise(group.bounds.tolist()))

    def edge_orbits(self) -> list[list[tuple[Hashable, Hashable]]]:
        g = self._graph
        tails, heads = np.unique(np.array([g.tails, g.heads])[:, g.edge_arcs], axis=1)
        least = self._group.edge_orbit_of(tails, heads, g.directed)
        edges = [(g.labels[u], g.labels[v]) for u, v in zip(tails.tolist(), heads.tolist())]
        return _classes(least, edges)

    def to_sympy(self) -> Any:
        try:
            from sympy.combinatorics import Permutation, PermutationGroup
        except ImportError:
            raise InputError("to_sympy needs the package sympy, which gi-lab's extra 'sympy' installs.") from None
        images = [self._group.generator(i).tolist() for i in range(len(self))] or [list(range(self._graph.n))]
        return PermutationGroup(list(map(Permutation, images)))

    @property
    def vertices(self) -> list[Hashable]:
        return list(self._graph.labels)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) * self._graph.n <= 1000 else f"<{len(self):,} generators>"


def _cycles(permutation: dict[Hashable, Hashable]) -> str:
    moved, text = {u: v for u, v in permutation.items() if u != v}, ""
    while moved:
        cycle = [next(iter(moved))]
        while (v := moved.pop(cycle[-1])) in moved:
            cycle.append(v)
        text += f"({' '.join(map(str, cycle))})"
    return text


@dataclass(frozen=True)
class Automorphisms:
    """The result of `automorphisms`: the group of a graph's symmetries.

    Attributes
    ----------
    order : int
        The exact number of automorphisms, the identity included.
    generators : sequence of dict
        A few automorphisms from which all others follow by applying one after another. Each maps every vertex to its
        image.
    orbits : list of lists
        The classes of vertices that automorphisms can exchange.

    Examples
    --------
    >>> import gi_lab as gi
    >>> group = gi.automorphisms(gi.generators.cycle(5))
    >>> group.order, group.orbits
    (10, [[0, 1, 2, 3, 4]])
    >>> group.edge_orbits
    [[(0, 1), (0, 4), (1, 2), (2, 3), (3, 4)]]
    """

    order: int
    generators: Sequence[dict[Hashable, Hashable]] = field(compare=False)
    orbits: list[list[Hashable]]

    @property
    def _source(self) -> _Generators:
        if not isinstance(self.generators, _Generators):
            raise InputError("This needs the graph too, so it works only on a group as automorphisms has returned it.")
        return self.generators

    @property
    def vertices(self) -> list[Hashable]:
        """All vertices, in the order in which `to_sympy` numbers them."""
        return self._source.vertices

    @cached_property
    def edge_orbits(self) -> list[list[tuple[Hashable, Hashable]]]:
        """The classes of edges that automorphisms can exchange. An edge is a pair, and parallel ones count as one."""
        return self._source.edge_orbits()

    def to_sympy(self) -> Any:
        """Give the group to SymPy, which can compute stabilisers and test membership. It needs the package sympy.

        Returns
        -------
        sympy.combinatorics.PermutationGroup
            It acts on the numbers 0 to n − 1, and k stands for ``vertices[k]``.

        Examples
        --------
        >>> import gi_lab as gi
        >>> group = gi.automorphisms(gi.generators.cycle(5))
        >>> group.to_sympy().stabilizer(group.vertices.index(3)).order()
        2
        """
        return self._source.to_sympy()

    def __repr__(self) -> str:
        counts = f"{len(self.generators):,} generators, {len(self.orbits):,} orbits"
        return f"Automorphisms(order {spell_order(self.order)}, {counts})"

    def _repr_html_(self) -> str:
        small = sum(map(len, self.orbits)) <= 200
        orbits = ("{" + first_few(orbit, len(orbit)) + "}" for orbit in self.orbits)
        generators = (
            first_few(map(_cycles, self.generators), len(self.generators), 6) if small else f"{len(self.generators):,}"
        )
        facts = {"orbits": first_few(orbits, len(self.orbits)), "generators": generators}
        return card(f"Automorphism group of order {spell_order(self.order)}", facts)


def moves_of(group: Automorphisms) -> Iterator[list[tuple[Hashable, Hashable]]]:
    """The generators without the vertices that they fix. In full, those of a large network would not fit in memory."""
    return group._source.moves()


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
    return Automorphisms(group.order(deadline), _Generators(g, group), _classes(group.orbit_of, g.labels))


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
