"""The one loop behind pairs, groups and canonical orders, and the reductions that they share.

It works on one graph, or on two that are to be matched. It refines them and takes them apart. If they hold together,
they make a `Stage`, on which it tries a list of *reductions* in order. Each gives one of three things:

- finer colours, with which the loop starts again. They are invariant, but for those of `pinning`;
- an answer. The last of each list is a search, which always has one;
- None, if it cannot help.

With two graphs, any difference in an invariant proves that they are not isomorphic, and raises `Different`.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .choices import QUICK
from .encode import Coded, recolored
from .engine import Engine, Parts
from .parity import Parities, has_small_cells
from .pinning import pinned
from .stage import Stage


class Different(Exception):
    """The graphs are not isomorphic. The argument says which test showed it."""


Reduction = Callable[[Stage], Any]  # finer colours come as a list of graphs


class Apart(NamedTuple):
    """The graphs have come apart."""

    parts: list[Parts]


def by_parities(stage: Stage) -> list[Coded] | None:
    """For one graph: its small cells in halves, if their equations say which half comes first."""
    parities = Parities(stage.graphs, stage.engine) if has_small_cells(stage.graph) else None
    return parities.colored() if parities and parities.unknowns and parities.unique else None


def by_spectra(stage: Stage) -> list[Coded] | None:
    """Colours from local spectra. Equal multisets of those make the colours mean the same in two graphs."""
    finer, spectra = zip(*stage.wide.spectra())
    if len(set(spectra)) > 1:
        raise Different("spectra")
    return list(finer) if all(finer) else None


def by_orbit_sizes(stage: Stage) -> list[Coded] | None:
    """For one graph: colours from its group. If that is large but has several orbits, the tree gets much smaller."""
    if len(stage.graph.colors) <= 100:
        return None
    least = stage.group.orbit_of
    finer = recolored(stage.graph, np.bincount(least)[least])
    return finer and [finer]


def by_greatest_children(stage: Stage) -> list[Coded] | None:
    """For a pair: a colour for those children of each root, if they are only a part of its target."""
    return stage.marked if stage.marked and stage.marked[0] is not stage.graph else None


_ONCE = by_spectra, by_orbit_sizes, by_greatest_children  # after finer colours, these would seldom repay their cost


def by_pinning(stage: Stage, order: Callable[[Coded], np.ndarray]) -> list[Coded] | None:
    """The graphs with their units numbered, if all have some."""
    finer = []
    for g in stage.graphs:
        if not (len(g.colors) > QUICK and (one := pinned(g, stage.engine, order))):
            return None
        finer.append(one)
    return finer


def reduce(
    graphs: list[Coded], engine: Engine, small: int, attempt: Reduction | None, reductions: Sequence[Reduction]
) -> tuple[Any, np.ndarray]:
    """Returns an answer, or `Apart`, in which pieces of up to `small` vertices are settled.

    `attempt` is a cheap way to an answer, which is tried before each refinement. One graph alone is replaced by its
    thin graph, which numbers the vertices afresh. So the second result says what each of those was called here.
    """
    places, left = graphs[0].vertices, list(reductions)
    while not (attempt and (outcome := attempt(Stage(graphs, engine))) is not None):
        refined, traces = zip(*map(engine.refine, graphs))
        if len(set(traces)) > 1:
            raise Different("refinement")
        parts = [engine.take_apart(g, small) for g in refined]
        pieces = [one.whole for one in parts if one.whole]
        if len(pieces) < len(parts):
            return Apart(parts), places
        if len(pieces) == 1:
            refined, places = (pieces[0].graph,), places[pieces[0].vertices]
        stage = Stage(list(refined), engine)
        for reduction in list(left):
            if reduction in _ONCE:
                left.remove(reduction)
            if (outcome := reduction(stage)) is not None:
                break
        if not isinstance(outcome, list):
            break
        graphs = outcome
    return outcome, places
