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

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .choices import MAX_CHOICES, QUICK, Arranged, by_choices
from .effort import in_turns
from .encode import NO_KINDS, Coded, certificate, recolored
from .engine import NO_LOG, Engine, Run
from .kernels import search as k
from .kernels.lineup import BASE, FACTORS, LINED_UP, SMALL
from .kernels.permutations import linked
from .kernels.symmetry import STARTS
from .parity import has_small_cells
from .reductions import Apart, Reduction, Stage, by_parities, by_pinning, by_spectra, if_uniform, reduce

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


class _Found(NamedTuple):
    """What a search says of a piece. The order is canonical, and the rest is its group, if those were asked for."""

    order: np.ndarray
    base: np.ndarray = NO_KINDS
    moves: np.ndarray = NO_LOG
    factors: np.ndarray = NO_KINDS


def _answer(run: Run, order: np.ndarray, grouped: bool) -> _Found:
    return _Found(order, run.along(k.VERTEX), run.moves, run.along(k.ORBIT)) if grouped else _Found(order)


def _orbits(moves: np.ndarray, n: int) -> np.ndarray:
    """The least vertex of each vertex's orbit."""
    return linked(*moves.T[:STARTS].astype(np.int32, order="C"), n)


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


def _search(stage: Stage, mode: int, grouped: bool) -> _Found:
    """However long it takes. Both searches end at equal leaves, so either may give the order."""
    (g,), ranked = stage.graphs, mode != k.GROUP

    def deeply(_: Run, seed: int, budget: int) -> _Found | None:
        run = stage.engine.search(g, mode, seed, budget=budget)
        return _answer(run, run.order if ranked else g.vertices, grouped) if run.counts[k.STATUS] == k.FOUND else None

    def widely() -> Generator[int, None, _Found]:
        order = (yield from stage.wide.canonical_order()) if ranked else g.vertices
        if not grouped:
            return _Found(order)
        base, factors, generators = yield from stage.wide.group()
        which, moved = np.nonzero(generators != g.vertices)
        moves = np.column_stack([moved, generators[which, moved], np.diff(which, prepend=-1) > 0])
        return _Found(order, np.array(base), moves, np.array(factors))

    return in_turns(g, stage.engine, deeply, widely(), fixed=ranked)


def _by_first_leaf(stage: Stage, grouped: bool) -> _Found | None:
    run = if_uniform(stage.graphs[0], stage.engine)
    return run and _answer(run, run.first_order, grouped)


def _by_first_leaf_for_key(stage: Stage, mode: int) -> _Found | None:
    """A key's order, without the reductions that define it. Where the cells are the orbits, those can split nothing.

    In a deep tree, a search in mode LASTING would end at this very leaf. In a shallow one, the wide search may not.
    """
    (g,) = stage.graphs
    run = if_uniform(g, stage.engine)
    if not run or (mode == k.LASTING and run.counts[k.DEPTH] < k.DEEP):
        return None
    orbits = np.count_nonzero(_orbits(run.moves, len(g.colors)) == g.vertices)
    return _Found(run.first_order) if orbits == np.count_nonzero(np.bincount(g.colors)) else None


def _by_brief_search(stage: Stage) -> _Found | None:
    """The group, on a budget that is less than the parity equations cost."""
    (g,) = stage.graphs
    run = stage.engine.search(g, k.GROUP, budget=_BRIEF * g.size) if has_small_cells(g) else None
    return _answer(run, g.vertices, True) if run and run.counts[k.STATUS] == k.FOUND else None


def _by_orbit_sizes(used: list[bool], stage: Stage) -> list[Coded] | None:
    """Finer colours from the group, once. If that is large but has several orbits, they make the tree much smaller."""
    (g,) = stage.graphs
    if used or len(g.colors) <= 100:
        return None
    used.append(True)
    least = _orbits(_search(stage, k.GROUP, grouped=True).moves, len(g.colors))
    return [finer] if (finer := recolored(g, np.bincount(least)[least])) else None


def _by_choices(stage: Stage, depth: int) -> list[Coded] | _Found | None:
    def arranged(g: Coded) -> Arranged:
        found = Symmetries()
        return Arranged(quick_order(g, stage.engine, depth, found), np.concatenate(found.moves).astype(np.int32))

    outcome = by_choices(stage.graphs[0], stage.engine, arranged)
    return _Found(outcome) if isinstance(outcome, np.ndarray) else outcome and [outcome]


class _Goal(NamedTuple):
    """What `reduce` is to use on each task. `reductions` makes their list, but for the search at its end."""

    mode: int
    small: int
    reductions: Callable[[_Task], list[Reduction]]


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
    found, search = task.found, partial(_search, mode=task.mode, grouped=task.found is not None)
    outcome, places = reduce([task.graph], engine, goal.small, None, [*goal.reductions(task), search])
    if not isinstance(outcome, Apart):
        task.order = places[outcome.order]
        if found is not None:
            found.base = places[_completed(outcome.base, len(places))]
            found.add(outcome.moves, outcome.factors, places)
        return
    (parts,) = outcome.parts
    task.order = places.take(parts.layout[LINED_UP])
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


def _arrange(g: Coded, goal: _Goal, engine: Engine, found: Symmetries | None = None) -> np.ndarray:
    """Above SMALL vertices, the order within a piece depends only on that piece, and on how its colours compare."""
    root = _Task(g, g.vertices, goal.mode, found)
    tasks = [root]
    for task in tasks:  # the list grows as we go
        _expand(task, goal, engine)
        tasks += (child for _, peers in task.peers for child in peers if not child.original)
    while tasks:  # a piece comes after its parent, so it is finished first
        _join(tasks.pop(), engine)
    return root.order


def _small(g: Coded, engine: Engine, found: Symmetries | None = None) -> np.ndarray:
    """Up to SMALL vertices, one search gives the canonical order and the group."""
    if not len(g.colors):
        return g.vertices
    run = engine.search(g, k.LASTING)
    if found is not None:
        found.add(run.moves, run.along(k.ORBIT), g.vertices)
        found.base = _completed(run.along(k.VERTEX), len(g.colors))
    return run.order


def key_order(g: Coded, engine: Engine, version: str, lasting: bool = False) -> np.ndarray:
    """The canonical order of a stored key. Its version is a fixed list of reductions, which no release may change.

    Orders that differ by an automorphism give the same key. If `lasting`, the choice among those is fixed too.
    """
    if len(g.colors) <= SMALL:
        return _small(g, engine)

    def reductions(task: _Task) -> list[Reduction]:
        first: list[Reduction] = [partial(_by_first_leaf_for_key, mode=task.mode), by_spectra]
        return first if version == "gi1" else [*first, partial(_by_orbit_sizes, [])]

    return _arrange(g, _Goal(k.LASTING if lasting else k.CANONICAL, SMALL, reductions), engine)


def quick_order(g: Coded, engine: Engine, depth: int = MAX_CHOICES, found: Symmetries | None = None) -> np.ndarray:
    """A canonical order by all reductions. It may change with any release, so it must not be stored.

    The graph is also taken apart after choices, up to `depth` inside each other. `found` gets some of the symmetries.
    """
    if len(g.colors) <= SMALL:
        return _small(g, engine, found)
    pinning = partial(by_pinning, order=partial(quick_order, engine=engine, depth=depth - 1))
    recursive: list[Reduction] = [pinning, partial(_by_choices, depth=depth - 1)] if depth else []
    first: list[Reduction] = [partial(_by_first_leaf, grouped=found is not None), by_parities, by_spectra]
    goal = _Goal(k.CANONICAL, QUICK, lambda _: [*first, *recursive, partial(_by_orbit_sizes, [])])
    return _arrange(g, goal, engine, found)


def symmetries(g: Coded, engine: Engine) -> Symmetries:
    """The whole automorphism group."""

    def reductions(task: _Task) -> list[Reduction]:
        first_leaf = partial(_by_first_leaf, grouped=True)
        if task.mode == k.GROUP:
            return [first_leaf, _by_brief_search, by_parities, by_spectra]
        return [first_leaf, by_parities, by_spectra, partial(_by_orbit_sizes, [])]

    found = Symmetries()
    if len(g.colors) <= SMALL:
        _small(g, engine, found)
    else:
        _arrange(g, _Goal(k.GROUP, SMALL, reductions), engine, found)
    return found
