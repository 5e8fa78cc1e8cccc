"""Runs the kernels so that time limits and Ctrl-C reach them.

A kernel that runs out of steps returns something meaningless. `Engine.call` never hands that on, unless the caller has
set a budget of its own, and then a search says so in its status. Out of time is an exception, and never an answer.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.deadline import Deadline
from .encode import NO_KINDS, Coded, recolored
from .kernels import stack as k
from .kernels.base import LIMIT, UNLIMITED, WORK
from .kernels.guess import brief_budget, guess
from .kernels.jit import Kernel, Overtaken, Watch
from .kernels.layout import SMALL, as_moves, lay_out
from .kernels.pieces import take_apart
from .kernels.refine import ORDER, PLACE
from .kernels.search import search
from .kernels.spectra import local_spectra
from .kernels.symmetry import compare_orders

CALL = 10_000  # the work that one call from Python is worth
NO_LOG = np.empty((0, 3), np.int32)
NO_GOAL = ((NO_KINDS, NO_KINDS, NO_KINDS), np.empty((0, 0), np.int32), np.empty(0, np.int64))


class Run(NamedTuple):
    """What one search left: its control array as a list, and the four arrays that `search` returns."""

    counts: list[int]
    path: np.ndarray
    trace: np.ndarray
    leaf: np.ndarray
    automorphisms: np.ndarray

    @property
    def order(self) -> np.ndarray:
        """The canonical order, or the mapping that a match has found, whose colours are still to be checked."""
        return self.leaf[ORDER, :-1]

    @property
    def first_order(self) -> np.ndarray:
        """That of the first leaf."""
        return self.path[ORDER, :-1]

    @property
    def moves(self) -> np.ndarray:
        """The automorphisms, as rows (vertex, image, whether a new one starts)."""
        return as_moves(self.automorphisms, np.arange(self.leaf.shape[1], dtype=np.int32))

    @property
    def brief_budget(self) -> int:
        """For following this path in another graph."""
        return brief_budget(self.counts[WORK])

    def along(self, row: int) -> np.ndarray:
        """One row of the first path, with an entry for each depth."""
        return self.path[row, : self.counts[k.DEPTH]]


class Piece(NamedTuple):
    """A component, coloured by the cells of the graph that it came from, and its vertices there."""

    graph: Coded
    vertices: np.ndarray


class Peers(NamedTuple):
    """Large pieces with the same lowest cell and the same size. They stand in the layout from `place` on."""

    place: int
    pieces: list[Piece]


class Parts(NamedTuple):
    """A graph taken apart. `layout`, `moves` and `shape` are what `lay_out` gives; they settle all small pieces.

    `shape` is an invariant hash of their forms, and of each large piece's lowest cell and size. A large piece can be
    isomorphic only to one of its peers.
    """

    layout: np.ndarray
    moves: np.ndarray
    shape: int
    peers: list[Peers]
    bounds: np.ndarray  # of all pieces, in `cells`
    cells: np.ndarray  # of the lone vertices, and then of each piece's vertices

    @property
    def large(self) -> list[Piece]:
        return [piece for peers in self.peers for piece in peers.pieces]

    @property
    def whole(self) -> Piece | None:
        """The only piece, if nothing came off."""
        piece = self.peers[0].pieces[0] if self.peers else None
        return piece if piece and len(piece.vertices) == self.layout.shape[1] else None


class Spent(Exception):
    """An engine has used up its steps."""


class Engine:
    """One question's kernel calls, under one deadline and with so many `steps` in all.

    `spectra` can be turned off to measure its worth.
    """

    def __init__(self, deadline: Deadline, spectra: bool = True, steps: int = UNLIMITED) -> None:
        self.deadline, self.use_spectra, self._left = deadline, spectra, steps

    def call(
        self, kernel: Kernel, size: int, arguments: tuple, budget: int = UNLIMITED, behind: tuple | None = ()
    ) -> tuple[Any, list[int]]:
        """Returns what the kernel gives, and its control array.

        That array is passed between `arguments` and `behind`, which is None for a kernel that takes none. Work that
        proves longer than it seemed starts again, on a thread that stops when we leave. So does plain work whose
        compiled form has come.
        """
        steps, budget = 40 * size, min(budget, self._left)
        while True:
            steps, is_long = kernel.allow(steps, self.deadline)
            control = np.zeros(k.CONTROLS, np.int64)
            control[LIMIT] = min(budget, steps)
            given = arguments if behind is None else (*arguments, control, *behind)
            try:
                if not is_long:
                    self.deadline.check()
                    outcome = kernel(*given)
                elif kernel.compiled:
                    outcome = self.deadline.run(partial(kernel, *given))
                else:
                    outcome = Watch(kernel, self.deadline).call(given, len(behind or ()))
            except Overtaken:
                control[LIMIT], steps = -1, 40 * size
                continue
            except BaseException:
                control[LIMIT] = -1
                raise
            counts = control.tolist()
            if budget <= steps or counts[WORK] <= steps:  # the caller's own limit held, or ours was not reached
                self._left -= counts[WORK] + size + CALL
                if self._left < 0:
                    raise Spent
                return outcome, counts
            steps *= 4

    def search(
        self,
        g: Coded,
        mode: int,
        seed: int = 0,
        goal: tuple = NO_GOAL,
        budget: int = UNLIMITED,
        log: np.ndarray = NO_LOG,
    ) -> Run:
        arrays, counts = self.call(
            search, g.size * (3 if mode == k.UNIFORM else 1), (g.arcs, g.colors, mode, seed, *goal), budget, (log,)
        )
        return Run(counts, *arrays)

    def guess(self, a: Coded, b: Coded) -> tuple[np.ndarray, list[int]] | None:
        """What the kernel `guess` gives; or None where saving a call is not worth while, as in plain Python."""
        if not guess.compiled or (size := a.size) > CALL:
            return None
        return self.call(guess, 2 * size, (a.arcs, a.colors, b.arcs, b.colors))

    def refine(self, g: Coded) -> tuple[Coded, int]:
        """The graph coloured by its cells, and a hash of how they came about. Both are invariant."""
        run = self.search(g, k.REFINE)
        return Coded(g.arcs, run.leaf[PLACE, :-1].copy()), run.counts[k.ROOT_HASH]

    def hashes(self, g: Coded, vertices: np.ndarray | None = None) -> np.ndarray:
        """The local spectrum of each of these vertices, or of all."""
        chosen = g.vertices if vertices is None else vertices.astype(np.int32)
        return self.call(local_spectra, g.size, (g.arcs, g.colors, chosen))[0]

    def seems_symmetric(self, g: Coded) -> bool:
        """Whether it is regular, its local spectra are costly, and a sample of them shows no difference."""
        n = len(g.colors)
        costly = self.use_spectra and n >= 150 and g.size > 10 * n and not g.colors.any()
        return costly and len(set(self.hashes(g, g.vertices[:: n // 8]).tolist())) == 1

    def spectra(self, g: Coded, orbit_of: np.ndarray | None = None) -> tuple[Coded | None, bytes]:
        """A refined graph coloured by its local spectra, or None if they split no cell; and their multiset.

        Vertices of one orbit have equal spectra. So with `orbit_of`, which names one of each, only those are computed.
        """
        if not self.use_spectra:
            return None, b""
        if orbit_of is None:
            hashes = self.hashes(g)
        else:
            chosen, which = np.unique(orbit_of, return_inverse=True)
            hashes = self.hashes(g, chosen)[which]
        return self.deadline.run(lambda: (recolored(g, hashes), np.sort(hashes).tobytes()), len(hashes) > 100_000)

    def take_apart(self, g: Coded, small: int = SMALL) -> Parts:
        """`g` must be refined. Pieces of up to `small` vertices are settled, and larger ones are left as `Peers`."""
        thin, vertices, bounds = self.call(take_apart, g.size, (g.arcs, g.colors), behind=None)[0]
        cells, peers = g.colors[vertices], dict[tuple[int, int], Peers]()
        layout, moves, large, shape = self.call(lay_out, g.size, (thin, vertices, bounds, cells, small))[0]
        indptr, heads, kinds = thin
        for place, lo, hi in large.tolist():
            self.deadline.check()
            piece = Piece(Coded((indptr[lo : hi + 1], heads, kinds), cells[lo:hi]), vertices[lo:hi])
            peers.setdefault((int(cells[lo]), hi - lo), Peers(place, [])).pieces.append(piece)
        return Parts(layout, moves, shape, list(peers.values()), bounds, cells)

    def compare(self, a: Coded, order_a: np.ndarray, b: Coded, order_b: np.ndarray) -> int:
        """-1, 0 or 1 as a's matrix in its order is below, equal to or above b's. Colours do not count."""
        return self.call(compare_orders, a.size, (a.arcs, order_a, b.arcs, order_b), behind=None)[0]

    def verify(self, a: Coded, b: Coded, permutation: np.ndarray) -> bool:
        """Whether it takes each arc and colour of a to an equal one of b."""
        return self.compare(a, a.vertices, b, permutation) == 0 and np.array_equal(a.colors, b.colors[permutation])
