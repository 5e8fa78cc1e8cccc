"""The one loop behind pairs, groups and canonical orders, and the reductions that they share.

It works on a *stage*: one graph, or two that are to be matched. It refines them and takes them apart. If they hold
together, it tries a list of *reductions* in order. Each gives one of three things:

- finer colours, with which the loop starts again. They are invariant, but for those of `pinning`;
- an answer. The last of each list is a search, which always has one;
- None, if it cannot help.

With two graphs, any difference in an invariant proves that they are not isomorphic, and raises `Different`.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .choices import QUICK
from .encode import Coded
from .engine import Engine, Parts, Run
from .kernels import search as k
from .parity import Parities, has_small_cells
from .pinning import pinned
from .wide.turns import Wide


class Different(Exception):
    """The graphs are not isomorphic. The argument says which test showed it."""


class Stage:
    """The graphs as they stand. The wide searches on them keep what they have learnt from one reduction to the next."""

    def __init__(self, graphs: list[Coded], engine: Engine) -> None:
        self.graphs, self.engine = graphs, engine

    @cached_property
    def wide(self) -> Wide:
        return Wide(self.engine, *self.graphs)


Reduction = Callable[[Stage], Any]  # finer colours come as a list of graphs


class Apart(NamedTuple):
    """The graphs have come apart."""

    parts: list[Parts]


def if_uniform(g: Coded, engine: Engine) -> Run | None:
    """The group and a leaf, if each target in the search tree is an orbit. All leaves are then equal, so canonical.

    Whether a graph is *uniform* in this way is invariant, and takes no backtracking to find out. Most ordinary networks
    are, since their only symmetries are leaves, twins and repeated parts.
    """
    run = engine.search(g, k.UNIFORM)
    return run if run.counts[k.STATUS] == k.FOUND else None


def by_parities(stage: Stage) -> list[Coded] | None:
    """For one graph: its small cells in halves, if their equations say which half comes first."""
    parities = Parities(stage.graphs, stage.engine.deadline) if has_small_cells(stage.graphs[0]) else None
    return parities.colored() if parities and parities.unknowns and parities.unique else None


def by_spectra(stage: Stage) -> list[Coded] | None:
    """Colours from local spectra. Equal multisets of those make the colours mean the same in two graphs."""
    finer, spectra = zip(*stage.wide.spectra())
    if len(set(spectra)) > 1:
        raise Different("spectra")
    return list(finer) if all(finer) else None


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
            if reduction is by_spectra:  # they hardly depend on the colours, so once is enough
                left.remove(reduction)
            if (outcome := reduction(stage)) is not None:
                break
        if not isinstance(outcome, list):
            break
        graphs = outcome
    return outcome, places
