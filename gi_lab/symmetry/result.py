"""A group as the user gets it: its order, generators and orbits, under the graph's own labels."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..core.brief import card, first_few, spell_order
from ..core.deadline import NEVER, Deadline
from ..core.errors import InputError
from ..core.graph import Graph
from ..exact.group import Group
from ..solver import named, verify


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


def labelled(g: Graph, group: Group, deadline: Deadline) -> Automorphisms:
    return Automorphisms(group.order(deadline), _Generators(g, group), _classes(group.orbit_of, g.labels))
