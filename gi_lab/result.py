"""What the solvers return."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from .core.brief import arrows, card
from .core.errors import UndecidedError

MAX_STEPS = 100_000
MAX_TRACED_ENTRIES = 200_000_000

Outcome = Literal["start", "accepted", "rejected", "undone"]


@dataclass(frozen=True, eq=False)
class Step:
    """One event of a search that `solve` has recorded with ``trace=True``.

    The search tries to assign a vertex of the first graph to a candidate in the second. Algorithm 2 does so by putting
    the same loop on both. The assignments in force are the latest accepted ones at the smaller depths.

    Attributes
    ----------
    depth : int
        How many assignments are in force with this one, which is the number of its loop.
    vertex, candidate : hashable
        The vertex of the first graph, and its partner in the second. Both are None at the start.
    outcome : {"start", "accepted", "rejected", "undone"}
        What came of it. "undone" takes back an assignment that was accepted, which is a backtrack.
    reason : str
        Why, in words.
    allowed : array of bools, or None
        ``allowed[i, j]`` says that vertex i of the first graph can still go to vertex j of the second at zero cost.
        Integer labels are in ascending order here, and others in the graph's own. None if the step did not need it.
    eigenvalues_a, eigenvalues_b : array of floats, or None
        The eigenvalues of the two graphs with their loops, if the step needed them.

    Examples
    --------
    >>> import gi_lab as gi
    >>> hexagon = gi.generators.cycle(6)
    >>> steps = gi.solve(hexagon, hexagon, method="perturbation", trace=True).steps
    >>> steps[1].depth, steps[1].vertex, steps[1].candidate, steps[1].outcome
    (1, 0, 0, 'accepted')
    """

    depth: int
    vertex: Hashable
    candidate: Hashable
    outcome: Outcome
    reason: str
    allowed: np.ndarray | None = field(default=None, repr=False)
    eigenvalues_a: np.ndarray | None = field(default=None, repr=False)
    eigenvalues_b: np.ndarray | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Result:
    """The verdict of `solve`, with its evidence.

    In an ``if``, a result stands for its verdict. An undecided one raises `UndecidedError` there, so it cannot pass for
    a "no".

    Attributes
    ----------
    isomorphic : bool or None
        True, False, or None for undecided.
    mapping : dict or None
        For each vertex of the first graph, its partner in the second, verified edge by edge. None without a "yes".
    proven : bool
        False when undecided, and for a "no" that rests on floating point.
    reason : str
        One sentence for a person.
    method : str
        The method that was asked for.
    backtracks : int
        How many accepted assignments were undone.
    steps : list of Step
        The first 100,000 events of the search, with ``trace=True``. Otherwise it is empty.
    tests : int
        How many pairs of vertices Algorithm 2 has put to its test, whether they passed or not. It is 0 for the other
        methods.
    loops : int
        How many loops Algorithm 2 had on each graph when it found the mapping; or without one, the most that it had.

    Examples
    --------
    >>> import gi_lab as gi
    >>> result = gi.solve(gi.generators.rook(), gi.generators.shrikhande())
    >>> result.verdict, result.proven, result.mapping
    ('Not isomorphic', True, None)
    >>> bool(result)
    False
    """

    isomorphic: bool | None
    mapping: dict[Hashable, Hashable] | None
    proven: bool
    reason: str
    method: str
    backtracks: int = 0
    steps: list[Step] = field(default_factory=list, repr=False, compare=False)
    tests: int = 0
    loops: int = 0

    def __bool__(self) -> bool:
        if self.isomorphic is None:
            raise UndecidedError(self.reason)
        return self.isomorphic

    @property
    def verdict(self) -> str:
        """The answer in words, as "Isomorphic", "Not isomorphic", "Not isomorphic (unproven)" or "Undecided"."""
        no = "Not isomorphic" if self.proven else "Not isomorphic (unproven)"
        return {True: "Isomorphic", False: no, None: "Undecided"}[self.isomorphic]

    def __repr__(self) -> str:
        mapping = self.mapping if len(self.mapping or ()) <= 20 else f"{{{arrows(self.mapping or {})}}}"
        return f"Result(isomorphic={self.isomorphic}, proven={self.proven}, reason={self.reason!r}, mapping={mapping})"

    def _repr_html_(self) -> str:
        method = f"{self.method}, {self.backtracks:,} backtracks"
        if self.method == "perturbation":
            method += f", {self.tests:,} tests, {self.loops:,} loops"
        return card(self.verdict, {"reason": self.reason, "mapping": arrows(self.mapping or {}), "method": method})


class Finding(NamedTuple):
    """A method's answer, in vertex numbers. The front door verifies it and makes a Result."""

    isomorphic: bool | None
    reason: str
    permutation: np.ndarray | None = None
    proven: bool = False


class Record:
    """What a search has done so far. It outlives a time-out."""

    def __init__(self, trace: bool = False) -> None:
        self.tracing = trace
        self.backtracks = self.tests = self.loops = 0
        self.steps: list[Step] = []
        self._entries = 0

    def add(self, step: Step) -> None:
        self.steps.append(step)
        self._entries += sum(x.nbytes for x in (step.allowed, step.eigenvalues_b) if x is not None)
        self.tracing = len(self.steps) < MAX_STEPS and self._entries < MAX_TRACED_ENTRIES
