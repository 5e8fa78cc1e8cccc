"""A canonical order for graphs that fall into pieces only after a choice.

A depth-first search sees such pieces as one graph, and so multiplies their failures. Here each choice is followed by
taking the graph apart, as at the root, and each piece is put in order alone. That is Junttila and Kaski's component
recursion. The order differs from those of stored keys.

Every decision rests on what holds for *all* vertices of a cell, so none depends on the numbering. Automorphisms that
turn up on the way only spare us vertices that would give the same.

Two tests do depend on single vertices, and both are short cuts. `promising` tries one vertex of a cell. If it fails
there, `ranks` would refuse the cell too, as that asks the same of every vertex. `is_one_orbit` may fail by bad luck.
But if the cell is one orbit, `ranks` then gives all its vertices one value, and the outcome is the same.
"""

from collections.abc import Callable, Iterator

import numpy as np

from .encode import Coded, certificate, recolored
from .engine import Engine, Parts
from .kernels import stack as k
from .kernels.permutations import linked
from .kernels.symmetry import IMAGE, MOVED
from .stage import Found, Stage

MAX_CHOICES = 40  # one inside another; at a greater depth the depth-first search takes over
QUICK = 64  # vertices; up to here failures cannot multiply far, and a plain search is quicker
# QUICK must not fall below SMALL: graphs of up to SMALL vertices are searched whole, but `pinned` needs each piece
# alone.


Arrange = Callable[[Coded], Found]  # a canonical order, with the moves of some automorphisms


def _smallest_left(parts: Parts) -> int:
    """The size of the smallest piece that still needs a search, as it has two vertices in one cell.

    It is 0 if there is none, or if fewer than two pieces have arcs.
    """
    if len(sizes := np.diff(parts.bounds)) < 2:
        return 0
    piece_of = np.arange(len(sizes), dtype=np.int64).repeat(sizes)
    piece_and_cell = np.sort(piece_of << 32 | parts.cells[parts.bounds[0] :])
    repeated = piece_and_cell[1:][piece_and_cell[1:] == piece_and_cell[:-1]]
    left = sizes[repeated >> 32]
    return int(left.min()) if len(left) else 0


class _Choice:
    """The vertices of one cell of a refined graph, each singled out in turn.

    `orbit_of` gives each vertex the least one that it is known to share an orbit with. Orbits only grow.
    """

    def __init__(self, g: Coded, cell: np.ndarray, engine: Engine) -> None:
        self.g, self.cell, self.engine, self.orbit_of = g, cell, engine, g.vertices
        self._first = self._child(cell[0])
        self.promising = _smallest_left(engine.take_apart(self._first[0], 1)) > 0

    def _child(self, v: int) -> tuple[Coded, int]:
        """The graph refined with v singled out, and the hash of that."""
        colors = self.g.colors.copy()
        colors[v] += 1  # a cell is named by where it starts, so this name is free
        return self.engine.refine(Coded(self.g.arcs, colors))

    def _learn(self, moved: np.ndarray, images: np.ndarray) -> None:
        """Some automorphism of the graph takes each of `moved` to its image."""
        ends = np.concatenate([self.g.vertices, moved]), np.concatenate([self.orbit_of, images])
        self.orbit_of = linked(*ends, len(self.orbit_of))

    def _children(self) -> Iterator[tuple[int, Coded, int]]:
        """One for each orbit, as far as those are known at the time. We meet its least vertex first."""
        yield self.cell.item(0), *self._first
        for v in self.cell[1:].tolist():
            if self.orbit_of[v] == v:
                yield v, *self._child(v)

    def is_one_orbit(self) -> bool:
        """False only means that quick guesses could not show it."""
        children = self._children()
        first = next(children)[1]
        path = self.engine.search(first, k.DESCEND)
        for _, child, _ in children:
            run = self.engine.search(child, k.MATCH, 0, (first.arcs, path.path, path.trace), path.brief_budget)
            if run.counts[k.STATUS] != k.FOUND or not self.engine.verify(self.g, self.g, run.order):
                return False
            self._learn(self.g.vertices, run.order)
        return bool((self.orbit_of[self.cell] == self.cell[0]).all())

    def ranks(self, arrange: Arrange) -> np.ndarray | None:
        """For each vertex, a number for the smallest pieces that its choice sets free; None if one sets none free.

        The numbers are ranks of invariants, so they can serve as colours.
        """
        invariants = {}
        for v, child, trace in self._children():
            parts, forms = self.engine.take_apart(child, QUICK), []
            if not (size := _smallest_left(parts)):
                return None
            self._learn(parts.moves[:, MOVED], parts.moves[:, IMAGE])
            for piece in parts.large:
                if len(piece.vertices) == size <= len(self.orbit_of) // 2:
                    order, _, moves, _ = arrange(piece.graph)
                    forms.append(certificate(piece.graph, order))
                    self._learn(piece.vertices[moves[:, MOVED]], piece.vertices[moves[:, IMAGE]])
            invariants[v] = trace, parts.shape, *sorted(forms)
        rank = {one: i for i, one in enumerate(sorted(set(invariants.values())))}
        values = np.zeros(len(self.orbit_of), np.int32)
        values[list(invariants)] = [rank[one] for one in invariants.values()]
        return values[self.orbit_of]

    def _never_fails(self, piece: Coded) -> bool:
        return len(piece.colors) <= QUICK and Stage([piece], self.engine).uniform is not None

    def is_needless(self) -> bool:
        """Whether most of the graph holds together, and what comes off has no failures to multiply.

        The search then does better, as it is quicker on a hard core.
        """
        for _, child, _ in self._children():
            pieces = [piece.graph for piece in self.engine.take_apart(child, 1).large]
            minor = [piece for piece in pieces if 2 * len(piece.colors) <= len(self.orbit_of)]
            if len(minor) == len(pieces) or not all(map(self._never_fails, minor)):
                return False
        return True

    def greatest_order(self, arrange: Arrange) -> np.ndarray:
        """Of the canonical orders of all children, one in which the graph is greatest.

        An isomorphism takes the children to the other graph's, so both graphs choose among the same forms.
        """
        greatest, best = b"", self.cell
        for _, child, _ in self._children():
            order, _, moves, _ = arrange(child)
            self._learn(moves[:, MOVED], moves[:, IMAGE])
            if (form := certificate(self.g, order)) > greatest:
                greatest, best = form, order
            elif form == greatest:  # the two orders differ by an automorphism
                self._learn(order, best)
        return best


def promising(g: Coded, engine: Engine) -> Iterator[_Choice]:
    """Of the first cell of each size, those in which a choice may make this refined graph fall apart."""
    sizes, names = np.unique(np.bincount(g.colors), return_index=True)
    for name in names[sizes > 1].tolist() if len(g.colors) > QUICK else ():
        if (choice := _Choice(g, np.flatnonzero(g.colors == name), engine)).promising:
            yield choice


def by_choices(g: Coded, engine: Engine, arrange: Arrange) -> Coded | np.ndarray | None:
    """Finer colours, if the pieces tell vertices apart; else a canonical order. None if the search will do."""
    for choice in promising(g, engine):
        if not choice.is_one_orbit():
            if (values := choice.ranks(arrange)) is None:
                continue
            if finer := recolored(g, values):
                return finer
        return None if choice.is_needless() else choice.greatest_order(arrange)
    return None
