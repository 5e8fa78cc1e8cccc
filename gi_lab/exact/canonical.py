"""One graph's canonical order and automorphisms, piece by piece.

`reduce` takes the graph apart, and so each large piece, until what is left holds together and is searched. That makes a
tree of tasks. On the way back up, pieces that may be isomorphic are sorted by their canonical forms.

The order is canonical because every step is invariant: the cells, the finer colours, the swaps, the pieces, and the
greatest leaf of a search. The group is whole because an automorphism keeps all of those. So it can only exchange pieces
with equal forms and move vertices within a piece, and there are generators for both. The base takes the pieces one
after another. Fixing a part of it leaves the later copies with all their swaps, and each piece with the generators that
fix its own part, so the generators are strong (see `group`).

The colours from `pinning` are invariant only up to an automorphism. That keeps an order canonical but loses symmetries,
so only `quick_order` uses them.
"""

from dataclasses import dataclass, field
from functools import cache, partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .choices import MAX_CHOICES, QUICK, by_choices
from .encode import Coded, certificate
from .engine import Engine
from .kernels import stack as k
from .kernels.layout import BASE, FACTORS, ORDERED, SMALL
from .kernels.symmetry import STARTS
from .parity import has_small_cells
from .reductions import Apart, Reduction, by_orbit_sizes, by_parities, by_pinning, by_spectra, reduce
from .stage import Found, Stage, found_by

_BRIEF = 1000  # steps for each vertex and arc


@dataclass
class Symmetries:
    """Generators, as rows (vertex, image, whether a new generator starts); and the factors of the group's order.

    They are a strong generating set for `base`: those that fix its first k vertices generate the stabiliser.
    """

    base: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    moves: list[np.ndarray] = field(default_factory=lambda: [np.empty((0, 3), np.int32)])
    factors: list[np.ndarray] = field(default_factory=lambda: [np.ones(1, np.int32)])

    def add(self, moves: np.ndarray, factors: np.ndarray, names: np.ndarray) -> None:
        """Take in the symmetries of a piece, whose vertices have these `names` here."""
        self.moves.append(np.column_stack([names[moves[:, :STARTS]], moves[:, STARTS]]))
        self.factors.append(factors)

    def add_copies(self, rows: np.ndarray) -> None:
        """The rows are interchangeable: swap each with the next."""
        moved, images = np.hstack([rows[:-1], rows[1:]]), np.hstack([rows[1:], rows[:-1]])
        starts = moved == moved[:, :1]
        self.moves.append(np.column_stack([moved.ravel(), images.ravel(), starts.ravel()]))
        self.factors.append(np.arange(2, len(rows) + 1))


def _completed(base: np.ndarray, n: int) -> np.ndarray:
    """The base, followed by all other vertices."""
    return np.concatenate([base, np.delete(np.arange(n), base)])


@dataclass
class _Task:
    """A piece to put in order. `places` are its vertices in its parent.

    `mode` is that of its search. It is GROUP unless the order must be canonical: for a key, or to compare the piece
    with its peers. `peers` are its own large pieces, in lists of those that may be isomorphic, each list with its place
    in the order. `order` and the symmetries that are `found`, if they are wanted, are in the piece's own vertices. They
    are complete once `_join` has put those pieces in. A piece with an `original` is the image of that peer under the
    given mapping, and needs no work of its own.
    """

    graph: Coded
    places: np.ndarray
    mode: int
    found: Symmetries | None
    peers: list[tuple[int, list["_Task"]]] = field(default_factory=list)
    original: tuple["_Task", np.ndarray] | None = None
    order: np.ndarray = field(init=False)
    form: bytes = b""  # for sorting it among its peers


def _by_search(stage: Stage, mode: int, grouped: bool) -> Found:
    return stage.group if mode == k.GROUP else stage.greatest_leaf(mode, grouped)


def _by_first_leaf(stage: Stage) -> Found | None:
    return stage.uniform


def _by_first_leaf_for_key(stage: Stage, mode: int) -> Found | None:
    """A key's order, without the reductions that define it. Where the cells are the orbits, those can split nothing.

    In a deep tree, a search in mode LASTING would end at this very leaf. In a shallow one, the wide search may not.
    """
    g, found = stage.graph, stage.uniform
    if not found or (mode == k.LASTING and not stage.is_deep):
        return None
    orbits = np.count_nonzero(found.orbit_of == g.vertices)
    return found if orbits == np.count_nonzero(np.bincount(g.colors)) else None


def _by_brief_search(stage: Stage) -> Found | None:
    """The group, on a budget like the cost of the parity equations."""
    g = stage.graph
    if not has_small_cells(g):
        return None
    return found_by(stage.engine.search(g, k.GROUP, budget=_BRIEF * g.size), g.vertices)


def _by_pinning(stage: Stage, depth: int) -> list[Coded] | None:
    return by_pinning(stage, partial(quick_order, engine=stage.engine, depth=depth))


def _by_choices(stage: Stage, depth: int) -> list[Coded] | Found | None:
    def arranged(g: Coded) -> Found:
        found = Symmetries()
        return Found(quick_order(g, stage.engine, depth, found), moves=np.concatenate(found.moves).astype(np.int32))

    outcome = by_choices(stage.graph, stage.engine, arranged)
    return Found(outcome) if isinstance(outcome, np.ndarray) else outcome and [outcome]


_Lists = dict[int, list[Reduction]]  # for each mode that a task may have, its reductions before the search


class _Goal(NamedTuple):
    """The mode of the whole graph, and what `reduce` is to use."""

    mode: int
    small: int
    reductions: _Lists


def _find_copies(peers: list[_Task], engine: Engine) -> None:
    """Pieces whose first leaves are equal are isomorphic, as the branches of a regular tree are."""
    met: dict[bytes, tuple[_Task, np.ndarray]] = {}
    for task in peers:
        leaf = engine.search(task.graph, k.DESCEND).first_order
        original, its_leaf = met.setdefault(certificate(task.graph, leaf), (task, leaf))
        if original is not task:
            mapping = np.empty_like(leaf)
            mapping[its_leaf] = leaf
            task.original = original, mapping


def _expand(task: _Task, goal: _Goal, engine: Engine) -> None:
    """Finish the task; or if it comes apart, settle its small pieces, and make a task of each large one."""
    found, search = task.found, partial(_by_search, mode=task.mode, grouped=task.found is not None)
    outcome, places = reduce([task.graph], engine, goal.small, None, [*goal.reductions[task.mode], search])
    if not isinstance(outcome, Apart):
        task.order = places[outcome.order]
        if found is not None:
            found.base = places[_completed(outcome.base, len(places))]
            found.add(outcome.moves, outcome.factors, places)
        return
    (parts,) = outcome.parts
    task.order = places.take(parts.layout[ORDERED])
    if found is not None:
        found.base = places.take(parts.layout[BASE])
        found.add(parts.moves, parts.layout[FACTORS], places)
    for at, pieces in parts.peers:
        mode = k.CANONICAL if task.mode == k.GROUP and len(pieces) > 1 else task.mode
        peers = [_Task(piece.graph, places[piece.vertices], mode, found and Symmetries()) for piece in pieces]
        if mode != k.LASTING and len(peers) > 1:
            _find_copies(peers, engine)
        task.peers.append((at, peers))


def _join(task: _Task, engine: Engine) -> None:
    """Put a task's finished pieces into their places in its order, and take in their symmetries."""
    for at, peers in task.peers:
        is_mixed = sum(not child.original for child in peers) > 1
        for child in peers:
            engine.deadline.check()
            if child.original:  # it takes over its original's numbering
                original, mapping = child.original
                child.places = child.places[mapping]
                child.order, child.found, child.form = original.order, original.found, original.form
            elif is_mixed:
                child.form = certificate(child.graph, child.order)
        for _, equal in groupby(sorted(peers, key=attrgetter("form")), attrgetter("form")):
            copies = list(equal)
            if task.found and len(copies) > 1:
                task.found.add_copies(np.array([child.places[child.order] for child in copies]))
            for child in copies:
                span = slice(at, at := at + len(child.places))
                task.order[span] = child.places[child.order]
                if task.found and child.found:
                    task.found.base[span] = child.places[child.found.base]
                    task.found.add(np.concatenate(child.found.moves), np.concatenate(child.found.factors), child.places)
    task.peers.clear()


def _arrange(g: Coded, goal: _Goal, engine: Engine, found: Symmetries | None) -> np.ndarray:
    """Above SMALL vertices, the order within a piece depends only on that piece, and on how its colours compare."""
    if len(g.colors) <= SMALL:
        return _small(g, engine, found)
    root = _Task(g, g.vertices, goal.mode, found)
    tasks = [root]
    for task in tasks:  # the list grows as we go
        _expand(task, goal, engine)
        tasks += (child for _, peers in task.peers for child in peers if not child.original)
    while tasks:  # a piece comes after its parent, so it is finished first
        _join(tasks.pop(), engine)
    return root.order


def _small(g: Coded, engine: Engine, found: Symmetries | None) -> np.ndarray:
    """Up to SMALL vertices, one search gives the canonical order and the group."""
    if not len(g.colors):
        return g.vertices
    run = engine.search(g, k.LASTING)
    if found is not None:
        found.add(run.moves, run.along(k.ORBIT), g.vertices)
        found.base = _completed(run.along(k.VERTEX), len(g.colors))
    return run.order


@cache
def _for_keys(version: str) -> _Lists:
    """A version is a fixed list of reductions, which no release may change."""
    defining: list[Reduction] = [by_spectra] if version == "gi1" else [by_spectra, by_orbit_sizes]
    return {mode: [partial(_by_first_leaf_for_key, mode=mode), *defining] for mode in (k.CANONICAL, k.LASTING)}


@cache
def _for_quick_orders(depth: int) -> _Lists:
    recursive: list[Reduction] = [partial(one, depth=depth - 1) for one in (_by_pinning, _by_choices) if depth]
    return {k.CANONICAL: [_by_first_leaf, by_parities, by_spectra, *recursive, by_orbit_sizes]}


_FOR_GROUPS: _Lists = {
    k.GROUP: [_by_brief_search, _by_first_leaf, by_parities, by_spectra],
    k.CANONICAL: [_by_first_leaf, by_parities, by_spectra, by_orbit_sizes],
}


def key_order(g: Coded, engine: Engine, version: str) -> np.ndarray:
    """The canonical order of a stored key. Orders that differ by an automorphism give the same key."""
    return _arrange(g, _Goal(k.CANONICAL, SMALL, _for_keys(version)), engine, None)


def lasting_order(g: Coded, engine: Engine, found: Symmetries | None) -> np.ndarray:
    """An order of a gi2 key that, for a numbered graph, no release may change. `found` gets the whole group."""
    return _arrange(g, _Goal(k.LASTING, SMALL, _for_keys("gi2")), engine, found)


def quick_order(g: Coded, engine: Engine, depth: int = MAX_CHOICES, found: Symmetries | None = None) -> np.ndarray:
    """A canonical order by all reductions. It may change with any release, so it must not be stored.

    The graph is also taken apart after choices, up to `depth` inside each other. `found` gets some of the symmetries.
    """
    return _arrange(g, _Goal(k.CANONICAL, QUICK, _for_quick_orders(depth)), engine, found)


def symmetries(g: Coded, engine: Engine) -> Symmetries:
    """The whole automorphism group."""
    found = Symmetries()
    _arrange(g, _Goal(k.GROUP, SMALL, _FOR_GROUPS), engine, found)
    return found
