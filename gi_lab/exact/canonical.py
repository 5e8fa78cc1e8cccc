"""One graph's canonical order and automorphisms, piece by piece."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from ..deadline import Deadline
from ..graph import Graph
from .encode import Coded, encode, ranks, spelling
from .engine import Engine, Run
from .kernels import search as k

KEY_VERSION = "gi1"
_SMALL = 24  # vertices; up to here a plain search is quicker than any preparation


@dataclass
class Symmetries:
    """Generators, as the vertices that they move and their images; and the factors of the group's order.

    They are a strong generating set for `base`: those that fix its first k vertices generate the stabiliser.
    """

    base: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    sizes: list[int] = field(default_factory=list)
    moved: list[np.ndarray] = field(default_factory=list)
    images: list[np.ndarray] = field(default_factory=list)
    factors: list[int] = field(default_factory=list)

    def add_search(self, run: Run, names: np.ndarray) -> None:
        self.factors += run.along(k.ORBIT).tolist()
        at = 0
        while at < len(run.automorphisms):
            size = int(run.automorphisms[at])
            pairs = names[run.automorphisms[at + 1 : at + 1 + 2 * size]]
            self.sizes.append(size)
            self.moved.append(pairs[::2])
            self.images.append(pairs[1::2])
            at += 1 + 2 * size

    def add_copies(self, rows: np.ndarray) -> None:
        """The rows are interchangeable: swap each with the next."""
        self.factors += range(2, len(rows) + 1)
        self.sizes += [2 * rows.shape[1]] * (len(rows) - 1)
        self.moved.append(np.hstack([rows[:-1], rows[1:]]).ravel())
        self.images.append(np.hstack([rows[1:], rows[:-1]]).ravel())


@dataclass
class _Task:
    """A piece to put in order. `names` are its vertices in the whole graph, and `places` those in its parent."""

    graph: Coded
    names: np.ndarray
    places: np.ndarray
    ranked: bool
    families: list[list["_Task"]] = field(default_factory=list)
    order: np.ndarray = field(init=False)
    base: np.ndarray = field(init=False)


def certificate(g: Coded, order: np.ndarray) -> bytes:
    """The graph, written out with its vertices in `order`."""
    indptr, heads, kinds = g.arcs
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    span = slice(indptr[0], indptr[-1])
    arcs = np.repeat(place * len(order), indptr[1:] - indptr[:-1]) + place[heads[span]]
    tail = kinds[span][arcs.argsort()] if len(kinds) else kinds
    arcs.sort()
    return np.concatenate([g.colors[order], arcs, tail]).astype(">i8").tobytes()


def _search(task: _Task, g: Coded, places: np.ndarray, engine: Engine, found: Symmetries | None) -> None:
    if task.ranked:
        run = engine.search(g, k.CANONICAL)
    else:
        runs = (engine.search(g, k.GROUP, seed, budget=budget) for _, seed, budget in engine.attempts(g))
        run = next(run for run in runs if run.counts[k.STATUS] == k.FOUND)
    task.order = task.base = places[run.order] if task.ranked else places
    if found is not None and len(run.automorphisms):
        found.add_search(run, task.names[places])
        task.base = places[
            np.concatenate([run.along(k.VERTEX), np.delete(np.arange(len(places)), run.along(k.VERTEX))])
        ]


def _expand(task: _Task, engine: Engine, found: Symmetries | None) -> None:
    """Take the task's graph apart, with the help of local spectra; search it if it holds together."""
    g, places = task.graph, np.arange(len(task.names))
    if len(places) <= _SMALL:
        return _search(task, g, places, engine, found)
    for spectra_spent in (False, True):
        g = engine.refine(g)[0]
        parts = engine.take_apart(g)
        if not (whole := parts.whole):
            break
        g, places = whole.graph, places[whole.vertices]
        if spectra_spent or not (colored := engine.spectra(g)[0]):
            return _search(task, g, places, engine, found)
        g = colored
    task.order = task.base = places[parts.lone]
    if found is not None:
        bounds = np.flatnonzero(np.diff(g.colors[parts.lone], prepend=-1, append=-1))
        for i in np.flatnonzero(np.diff(bounds) > 1):
            engine.deadline.check()
            found.add_copies(task.names[task.order[bounds[i] : bounds[i + 1]], None])
    for _, family in sorted(parts.families.items()):
        ranked = task.ranked or len(family) > 1
        task.families.append(
            [_Task(p.graph, task.names[places[p.vertices]], places[p.vertices], ranked) for p in family]
        )


def _join(task: _Task, engine: Engine, found: Symmetries | None) -> None:
    """Line up a task's finished pieces behind its lone vertices."""
    children: list[_Task] = []
    for family in task.families:
        if len(family) == 1:
            children += family
            continue
        forms = []
        for child in family:
            engine.deadline.check()
            forms.append(certificate(child.graph, child.order))
        for _, equal in groupby(sorted(range(len(family)), key=forms.__getitem__), forms.__getitem__):
            copies = [family[i] for i in equal]
            children += copies
            if found is not None and len(copies) > 1:
                found.add_copies(np.array([child.names[child.order] for child in copies]))
    task.order = np.concatenate([task.order, *(child.places[child.order] for child in children)])
    task.base = np.concatenate([task.base, *(child.places[child.base] for child in children)])


def arrange(g: Coded, engine: Engine, found: Symmetries | None = None) -> np.ndarray:
    """The vertices in canonical order. With `found`, gather the symmetries there, and skip what only order needs."""
    everyone = np.arange(len(g.colors))
    if not len(everyone):
        return everyone
    tasks = [_Task(g, everyone, everyone, ranked=found is None)]
    for task in tasks:  # the list grows as we go
        _expand(task, engine, found)
        tasks += (child for family in task.families for child in family)
    for task in reversed(tasks):
        if task.families:
            _join(task, engine, found)
    if found is not None:
        found.base = tasks[0].base
    return tasks[0].order


def canonical_key(g: Graph, deadline: Deadline, spell: Callable[[Any], str] = spelling) -> str:
    """SHA-256 of the graph itself, with its own weights and colours, in canonical order."""
    engine, slow = Engine(deadline), g.is_large
    order = arrange(deadline.run(lambda: encode([g], spell)[0], slow), engine)

    def digest() -> str:
        place = np.argsort(order)
        arcs = place[g.tails] * g.n + place[g.heads]
        parts = [f"{g.n} {len(arcs)} {int(g.directed and g.n > 0)}".encode(), np.sort(arcs).astype("<i8").tobytes()]
        if g.weights is not None:
            (kinds,), values = ranks([g.weights], spell)
            parts += [b"weights", kinds[np.lexsort((kinds, arcs))].astype("<i4").tobytes()]
            parts += (
                [values.astype("<f8").tobytes()] if isinstance(values, np.ndarray) else [b"values", *spelled(values)]
            )
        if g.colors is not None:
            (colors,), values = ranks([g.colors], spell)
            parts += [b"colors", colors[order].astype("<i4").tobytes(), *spelled(values)]
        return hashlib.sha256(b"".join(len(part).to_bytes(8, "little") + part for part in parts)).hexdigest()

    def spelled(values: Sequence) -> list[bytes]:
        return [spell(value).encode("utf-8", "surrogatepass") for value in values]

    return f"{KEY_VERSION}:{deadline.run(digest, slow)}"
