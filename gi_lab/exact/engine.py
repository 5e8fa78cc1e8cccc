"""Runs the kernels so that time limits and Ctrl-C reach them."""

import sys
from collections.abc import Callable, Iterator
from itertools import count
from threading import Event
from typing import Any, NamedTuple

import numba
import numpy as np

from .. import convert
from ..deadline import NEVER, Deadline
from .encode import NO_KINDS, Coded
from .kernels import search as k
from .kernels.dicts import compiled_heads, read_heads
from .kernels.jit import ARCS, INTS, LIMIT, LONGS, TABLE, WORK, prepare
from .kernels.pieces import take_apart
from .kernels.refine import ORDER, PLACE
from .kernels.spectra import local_spectra
from .kernels.symmetry import same_under

UNLIMITED = 2**62
_BRIEF = 12_000_000  # work that takes a tenth of a second at most, and so needs no watching
NO_LOG = np.empty((0, 3), np.int32)
NO_GOAL = ((NO_KINDS, NO_KINDS, NO_KINDS), np.empty((0, 0), np.int32), np.empty(0, np.int64))


_loaded = Event()


def _load_all() -> None:
    prepare(k.search, ARCS, INTS, numba.int64, numba.int64, ARCS, TABLE, LONGS, LONGS, TABLE)
    prepare(local_spectra, ARCS, INTS, LONGS)
    prepare(take_apart, ARCS, INTS)
    prepare(same_under, ARCS, ARCS, INTS)
    prepare(read_heads, *[numba.intp] * 5, INTS)
    if getattr(sys, "_is_gil_enabled", lambda: True)():
        convert.compiled_heads = compiled_heads
    _loaded.set()


def load(deadline: Deadline = NEVER) -> None:
    """Have the kernels ready. Compiling does not count against a time limit."""
    if not _loaded.is_set():
        left = deadline.left
        NEVER.run(_load_all)
        deadline.resume(left)


class Run(NamedTuple):
    """What one search left. `counts` is its control array, as a list."""

    counts: list[int]
    path: np.ndarray
    trace: np.ndarray
    leaf: np.ndarray
    automorphisms: np.ndarray

    @property
    def order(self) -> np.ndarray:
        return self.leaf[ORDER, :-1]

    def along(self, row: int) -> np.ndarray:
        return self.path[row, : self.counts[k.DEPTH]]


class Piece(NamedTuple):
    """A component, coloured by the cells of the graph that it came from, and its vertices there."""

    graph: Coded
    vertices: np.ndarray


class Parts(NamedTuple):
    """A graph taken apart. Pieces can only be isomorphic within a family: same lowest cell, same size."""

    lone: np.ndarray
    families: dict[tuple[int, int], list[Piece]]

    @property
    def whole(self) -> Piece | None:
        """The only piece, if nothing came off."""
        pieces = next(iter(self.families.values()), [])
        return pieces[0] if len(self.families) == len(pieces) == 1 and not len(self.lone) else None


class Engine:
    """One question's kernel calls, under one deadline. `spectra` can be turned off to measure its worth."""

    def __init__(self, deadline: Deadline, spectra: bool = True) -> None:
        load(deadline)
        self.deadline, self.use_spectra = deadline, spectra

    def _call(self, work: Callable[[np.ndarray], Any], size: int, budget: int = UNLIMITED) -> tuple[Any, list[int]]:
        """Brief work runs here. Anything longer runs on a thread, which is told to stop when we leave."""
        self.deadline.check()
        control = np.zeros(8, np.int64)
        if size < _BRIEF // 40:
            control[LIMIT] = min(budget, _BRIEF)
            outcome, counts = work(control), control.tolist()
            if budget <= _BRIEF or counts[WORK] <= _BRIEF:
                return outcome, counts
            control[:] = 0
        control[LIMIT] = budget
        try:
            return self.deadline.run(lambda: work(control)), control.tolist()
        finally:
            control[LIMIT] = -1

    def search(
        self,
        g: Coded,
        mode: int,
        seed: int = 0,
        goal: tuple = NO_GOAL,
        budget: int = UNLIMITED,
        log: np.ndarray = NO_LOG,
    ) -> Run:
        arrays, counts = self._call(lambda c: k.search(g.arcs, g.colors, mode, seed, *goal, c, log), g.size, budget)
        return Run(counts, *arrays)

    def refine(self, g: Coded) -> tuple[Coded, int]:
        """The graph coloured by its cells, and a hash of how they came about."""
        run = self.search(g, k.REFINE)
        return Coded(g.arcs, run.leaf[PLACE, :-1].copy()), run.counts[k.ROOT_HASH]

    def hashes(self, g: Coded) -> np.ndarray:
        return self._call(lambda control: local_spectra(g.arcs, g.colors, control), g.size)[0]

    def spectra(self, g: Coded) -> tuple[Coded | None, bytes]:
        """A refined graph coloured by its local spectra, or None if they split no cell; and their multiset."""
        if not self.use_spectra:
            return None, b""
        hashes = self.hashes(g)
        order = self.deadline.run(lambda: np.lexsort((hashes, g.colors)), slow=len(hashes) > 100_000)
        hashes, cells = hashes[order], g.colors[order]
        new_cell = cells[1:] != cells[:-1]
        new_color = new_cell | (hashes[1:] != hashes[:-1])
        if new_color.sum() == new_cell.sum():
            return None, hashes.tobytes()
        colors = np.zeros(len(order), np.int32)
        colors[order[1:]] = np.cumsum(new_color)
        return Coded(g.arcs, colors), hashes.tobytes()

    def take_apart(self, g: Coded) -> Parts:
        """`g` must be refined."""
        (indptr, heads, kinds), vertices, bounds, lone = self._call(lambda _: take_apart(g.arcs, g.colors), g.size)[0]
        colors, bounds = g.colors[vertices], bounds.tolist()
        families: dict[tuple[int, int], list[Piece]] = {}
        for lo, hi in zip(bounds, bounds[1:]):
            self.deadline.check()
            piece = Piece(Coded((indptr[lo : hi + 1], heads, kinds), colors[lo:hi]), vertices[lo:hi])
            families.setdefault((int(colors[lo]), hi - lo), []).append(piece)
        return Parts(vertices[:lone], families)

    def verify(self, a: Coded, b: Coded, permutation: np.ndarray) -> bool:
        same = self._call(lambda _: same_under(a.arcs, b.arcs, permutation), a.size)[0]
        return same and np.array_equal(a.colors, b.colors[permutation])

    def attempts(self, g: Coded) -> Iterator[tuple[Run, int, int]]:
        """Paths to try, each with its seed and a budget that grows without end.

        The size of a search tree depends steeply on its path, so a share of each budget goes into
        probing for a path with fewer choices along it.
        """

        def choices(run: Run) -> float:
            return np.log(run.along(k.WIDTH)).sum()

        best, best_seed, seeds = self.search(g, k.DESCEND), 0, count(1)
        budget, savings = 30 * best.counts[WORK] + 1_000_000, 0
        while True:
            yield best, best_seed, budget
            savings += budget // 2
            while savings > 0:
                seed = next(seeds)
                run = self.search(g, k.DESCEND, seed, budget=2 * budget)
                savings -= run.counts[WORK] + 20_000
                if run.counts[k.STATUS] == k.FOUND and choices(run) < choices(best) - 1e-9:
                    best, best_seed = run, seed
            budget *= 4
