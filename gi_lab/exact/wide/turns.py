"""Sharing time between the random walks and a proof.

A "no", a group and an order each come from one proof that has run to its end. The walks can only give a verified
isomorphism, or automorphisms for the proof to use. So the numbers here decide only speed.
"""

from collections.abc import Callable, Generator
from functools import cached_property
from math import inf, prod
from typing import Any

import numpy as np

from ..encode import Coded
from ..engine import Engine
from .levels import Levels
from .meeting import Meeting, best_meeting
from .tree import Path, Tree
from .walks import Walks


class Wide:
    """The searches on one refined graph, or on two with equal traces. Each yields the work that it does."""

    def __init__(self, engine: Engine, *graphs: Coded) -> None:
        self._engine, self._graphs = engine, graphs

    @cached_property
    def _trees(self) -> list[Tree]:
        return [Tree(g, self._engine) for g in self._graphs]

    @cached_property
    def _walks(self) -> Walks:
        return Walks(self._trees)

    @property
    def nodes(self) -> int:
        return sum(tree.nodes for tree in self._trees)

    def spectra(self) -> list[tuple[Coded | None, bytes]]:
        """As `Engine.spectra`. Where that is costly and the graphs seem symmetric, one vertex stands for its orbit."""
        if not self._engine.seems_symmetric(self._graphs[0]):
            return [self._engine.spectra(g) for g in self._graphs]
        while self._walks.busy and self._walks.isomorphism is None:
            self._walks.step()
        return [self._engine.spectra(tree.graph, tree.known.orbits(())) for tree in self._trees]

    def _take_turns(self, plan: Callable[[], tuple[float, Generator[None, None, Any]]]) -> Generator[int, None, Any]:
        """`plan` makes a proof from the automorphisms known, with a guess of its work.

        Walks lead while they are cheap beside that and still find something. More symmetry calls for a new plan.
        """
        trees, walks = self._trees, self._walks
        planned_for = 0  # the order of the group that was known at the last plan
        estimate, begun = inf, 0  # the work that the current proof was to take, and how much had gone into earlier ones
        done = 0  # the work that has been reported
        while walks.isomorphism is None:
            yield (work := sum(tree.work for tree in trees)) - done
            done, proving = work, work - walks.work
            if not walks.busy and (order := prod(tree.order for tree in trees)) >= 4 * planned_for:
                (guess, offer), planned_for = plan(), order
                spent = proving - begun
                if 3 * guess < max(estimate - spent, spent):  # it is worth starting again
                    estimate, proof, begun = guess, offer, proving
            # The walks' share of the work halves each time that they find nothing new.
            due = min(8 * proving, (estimate + proving) / 4) / 2 ** min(max(walks.stale - 1, 0), 30)
            if walks.busy or walks.work < due:
                walks.step()
            else:
                try:
                    next(proof)
                except StopIteration as end:
                    return end.value
        return walks.isomorphism

    def isomorphism(self) -> Generator[int, None, np.ndarray | None]:
        """From the first graph to the second, or None if there is none. The base lies in the more symmetric one."""

        def proof(meeting: Meeting) -> Generator[None, None, np.ndarray | None]:
            found = yield from meeting.isomorphism()
            return found if found is None or meeting.home is self._trees[0] else np.argsort(found).astype(np.int32)

        def plan() -> tuple[float, Generator[None, None, Any]]:
            meeting = best_meeting(*sorted(self._trees, key=lambda tree: -tree.order))
            return meeting.estimate, proof(meeting)

        return self._take_turns(plan)

    def group(self) -> Generator[int, None, tuple[Path, list[int], np.ndarray]]:
        """As `Meeting.group`, with the graph's one tree as both home and away."""
        return self._take_turns(lambda: ((one := best_meeting(*self._trees * 2)).estimate, one.group()))

    def canonical_order(self) -> Generator[int, None, np.ndarray]:
        return self._take_turns(lambda: ((one := Levels(*self._trees)).estimate, one.order()))
