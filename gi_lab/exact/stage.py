"""One graph that holds together, or two that are to be matched, with all that has been found out about them.

Several reductions need the same searches, so a `Stage` makes each at most once.

A search tree is *uniform* if each target in it is an orbit. All its leaves are then equal, so the first is canonical.
Whether a graph is uniform is invariant, and takes no backtracking to find out. Most ordinary networks are, since their
only symmetries are leaves, twins and repeated parts.

Where the group is known, the search for the greatest leaf can stop early. It closes the nodes of its first path from
the bottom up, and so learns their orbits. The orbit at any other node lies within its target, and that at the root
within the *greatest children*, those with the greatest trace, if the path starts at one. The orbits' sizes multiply to
the order of the group. So if these upper bounds do too, each is attained. The greatest leaf, which lies below a
greatest child, then has an image below the highest closed node, and there the search has seen an equal one.
"""

from collections.abc import Generator
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from .effort import in_turns
from .encode import NO_KINDS, Coded, recolored
from .engine import NO_GOAL, NO_LOG, Engine, Run
from .kernels import stack as k
from .kernels.base import UNLIMITED
from .kernels.permutations import linked
from .kernels.symmetry import STARTS
from .parity import Parities, has_small_cells
from .wide.levels import greatest_children
from .wide.turns import Wide

_RANKING = 40  # descents that it may cost to rank the root's children
_LOCAL = 6  # descents that a search may cost in which each automorphism moves few vertices
_VERY_DEEP = 100  # from this depth on, a descent from each level costs more than marking those and solving parities


class Found(NamedTuple):
    """A canonical order, a group as `Symmetries` describes it, or both."""

    order: np.ndarray
    base: np.ndarray = NO_KINDS
    moves: np.ndarray = NO_LOG
    factors: np.ndarray = NO_KINDS

    @property
    def orbit_of(self) -> np.ndarray:
        """The least vertex of each vertex's orbit."""
        return linked(*self.moves.T[:STARTS].astype(np.int32, order="C"), len(self.order))


def found_by(run: Run, order: np.ndarray, grouped: bool = True) -> Found | None:
    """What a depth-first search has found, if it has come to its end. The group is left out unless `grouped`."""
    if run.counts[k.STATUS] != k.FOUND:
        return None
    return Found(order, run.along(k.VERTEX), run.moves, run.along(k.ORBIT)) if grouped else Found(order)


class Stage:
    """The graphs must be refined. What is said of one graph is said of the first."""

    def __init__(self, graphs: list[Coded], engine: Engine) -> None:
        self.graphs, self.graph, self.engine = graphs, graphs[0], engine

    @cached_property
    def wide(self) -> Wide:
        return Wide(self.engine, *self.graphs)

    @cached_property
    def first(self) -> Run:
        """The first path, and the search from there for as long as the tree seems uniform."""
        return self.engine.search(self.graph, k.UNIFORM)

    @property
    def is_deep(self) -> bool:
        return self.first.counts[k.DEPTH] >= k.DEEP

    @cached_property
    def uniform(self) -> Found | None:
        """The first leaf and the group, if the tree is uniform."""
        return found_by(self.first, self.first.first_order)

    @cached_property
    def greatest(self) -> list[np.ndarray]:
        """For each graph, its root's greatest children. The list is empty if the tree is shallow, or they cost much."""
        budget = _RANKING * self.first.counts[k.DESCENT]
        children = [greatest_children(g, self.engine, budget) for g in self.graphs if self.is_deep]
        return children if all(map(len, children)) else []

    @cached_property
    def marked(self) -> list[Coded]:
        """The graphs with those children in a colour of their own, or none. It is invariant, so the groups stay."""
        greatest = self.greatest if self.first.counts[k.DEPTH] >= _VERY_DEEP else []
        return [recolored(g, np.isin(g.vertices, children)) or g for g, children in zip(self.graphs, greatest)]

    @cached_property
    def marked_group(self) -> Found | None:
        """The group, if marking leaves only local symmetries to find, or brings out the small cells of parities."""
        if not self.marked:
            return None
        g = self.engine.refine(self.marked[0])[0]
        if local := found_by(self.engine.search(g, k.GROUP, budget=_LOCAL * self.first.counts[k.DESCENT]), g.vertices):
            return local
        group = Parities([g], self.engine).group() if has_small_cells(g) else None
        return group and Found(g.vertices, *group)

    @cached_property
    def group(self) -> Found:
        """However long it takes. A shallow tree is always searched, as LASTING depends on what `wide` learns."""
        g = self.graph
        if self.is_deep and (known := self.uniform or self.marked_group):
            return known

        def deeply(_: Run, seed: int, budget: int) -> Found | None:
            return found_by(self.engine.search(g, k.GROUP, seed, budget=budget), g.vertices)

        def widely() -> Generator[int, None, Found]:
            base, factors, generators = yield from self.wide.group()
            which, moved = np.nonzero(generators != g.vertices)
            moves = np.column_stack([moved, generators[which, moved], np.diff(which, prepend=-1) > 0])
            return Found(g.vertices, np.array(base), moves, np.array(factors))

        return in_turns(g, self.first, self.engine, deeply, widely())

    def _from_greatest_child(self) -> Found | None:
        """Start there, so that no lesser child is searched; and stop early if the group is known."""
        (children,), group = self.greatest, self.marked_group
        goal = NO_GOAL[0], np.full((k.PATH_ROWS, 1), children[0], np.int32), NO_GOAL[2]
        budget = 3 * self.first.counts[k.DESCENT] if group else UNLIMITED
        while True:
            run = self.engine.search(self.graph, k.CANONICAL, goal=goal, budget=budget)
            if not group or run.counts[k.STATUS] == k.FOUND:
                return found_by(run, run.order)
            bounds = [len(children), *run.along(k.ORBIT)[1:].tolist()]
            if run.counts[k.DEPTH] and prod(bounds) == prod(group.factors.tolist()):
                return group._replace(order=run.order)
            budget *= 3

    def greatest_leaf(self, mode: int, grouped: bool) -> Found:
        """However long it takes. All ways end at equal leaves, but in mode LASTING the very leaf must never change."""
        g = self.graph
        if self.uniform and (mode == k.CANONICAL or self.is_deep):
            return self.uniform
        if mode == k.CANONICAL and self.greatest and (found := self._from_greatest_child()):
            return found

        def deeply(_: Run, seed: int, budget: int) -> Found | None:
            run = self.engine.search(g, mode, seed, budget=budget)
            return found_by(run, run.order, grouped)

        def widely() -> Generator[int, None, Found]:
            order = yield from self.wide.canonical_order()
            return (self.uniform or self.group)._replace(order=order) if grouped else Found(order)

        return in_turns(g, self.first, self.engine, deeply, widely(), fixed=True)
