"""Can some labelling make Algorithm 2 backtrack on a graph and its copy? Decided over all labellings.

Until its first wrong turn the algorithm follows an isomorphism, so we may take both graphs to be the same,
with loops on the same sequence of vertices: a *state*. A wrong turn is an accepted i → j with i and j in
different orbits of the automorphisms that fix those vertices. We go through all states, up to symmetry.

Integers rule most pairs out. With M the looped matrix, acceptance implies that i and j have equal diagonal
entries and equal row sums in every power of M. So "free" holds in exact arithmetic, whatever ε is.
"""

from collections.abc import Hashable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..convert import as_graph
from ..deadline import Deadline, OutOfTime
from ..exact.encode import encode
from ..exact.engine import Engine
from ..exact.group import Group
from ..generators.build import whole
from ..graph import Graph, dense_matrix
from ..result import Record
from ..spectral.perturbation import LoopedPair, perturbation
from ..spectral.rounding import Referee
from ..spectral.spectrum import Tolerances

_TEST_COST = 100  # one floating-point test, counted in states
_ENTRIES = 2_000_000  # of the matrices handled at once


class Backtracking(NamedTuple):
    """`possible` is None if the budget or the time ran out.

    If it is True, `witness` holds two sequences of vertices. Number them first in the two copies, and
    Algorithm 2 accepts them, and then has to take the last one back.
    """

    possible: bool | None
    witness: tuple[list[Hashable], list[Hashable]] | None = None


def _equal(keys: np.ndarray) -> np.ndarray:
    return keys[..., :, None] == keys[..., None, :]


def _walk_keys(A: np.ndarray, loops: np.ndarray) -> np.ndarray:
    """For each state and vertex, a hash of the diagonals and row sums of powers of M. Overflow is harmless."""
    M = A + loops[:, :, None] * np.eye(len(A), dtype=np.int64)
    square = M @ M
    cube = square @ M
    keys, sums = np.zeros(loops.shape, np.int64), cube.sum(axis=2)
    for X, Y in ((square, square), (square, cube), (cube, cube)):
        sums = np.einsum("sij,sj->si", M, sums)
        keys = (keys * 1_000_003 + np.einsum("sij,sij->si", X, Y)) * 998_244_353 + sums
    return keys


class _States:
    """A state is a row that gives each vertex its loop's weight, or 0."""

    def __init__(self, g: Graph, A: np.ndarray, deadline: Deadline) -> None:
        self.g, self.A, self.engine = g, A, Engine(deadline)
        square, degrees = A @ A, A.sum(axis=1)
        self.triangles = (square * A).sum(axis=1)
        # Loops add the same to (M³)ᵢᵢ as to (M²1)ᵢ at a free vertex, so no state changes the difference.
        self.alike = _equal(degrees) & _equal(self.triangles - A @ degrees) & ~np.eye(g.n, dtype=bool)
        twins = degrees[:, None] + degrees - 2 * square == 2 * A  # they share an orbit in every state
        self.risky = self.alike & ~twins
        self.orbits = cache(self._orbits)
        self.movable = _equal(self.orbits(bytes(g.n))).sum(axis=1) > 1

    def _orbits(self, looped: bytes) -> np.ndarray:
        """The first vertex of each vertex's orbit."""
        marks = np.frombuffer(looped, bool)
        coded = encode([self.g])[0]._replace(colors=(marks * np.cumsum(marks)).astype(np.int32))
        return _equal(Group(coded, self.engine).orbit_of).argmax(axis=1)

    def examine(self, loops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The possible wrong turns, as rows (state, i, j), and the states one loop deeper."""
        free = loops == 0
        pairs = free[:, :, None] & free[:, None, :] & self.alike
        live = (pairs & self.risky).any(axis=(1, 2))
        pairs &= _equal(self.triangles + loops @ self.A)
        doubtful = live & (pairs & self.risky).any(axis=(1, 2))
        pairs[doubtful] &= _equal(_walk_keys(self.A, loops[doubtful]))
        live &= pairs.any(axis=(1, 2))  # otherwise the assignment is unique, and the algorithm stops
        index = np.flatnonzero(live)
        if not len(index):
            return np.empty((0, 3), int), loops[:0]
        sets = (~free[index] & self.movable).view(f"V{self.g.n}")[:, 0].tolist()
        numbers: dict[bytes, int] = {}
        which = [numbers.setdefault(looped, len(numbers)) for looped in sets]
        first = (np.array([self.orbits(looped) for looped in numbers]) == np.arange(self.g.n))[which] & free[index]
        turns = np.argwhere(pairs[index] & first[:, :, None] & first[:, None, :])
        turns[:, 0] = index[turns[:, 0]]
        parents, vertices = np.nonzero(first)
        deeper = loops[index[parents]]
        deeper[np.arange(len(deeper)), vertices] = loops[0].max() + 1
        return turns, deeper


def _really_backtracks(A: np.ndarray, sides: list[tuple[int, ...]], eps: float, deadline: Deadline) -> bool:
    """Run the algorithm itself: it may stop before it gets there."""
    orders = ([*side, *(v for v in range(len(A)) if v not in side)] for side in sides)
    a, b = (as_graph(A[np.ix_(order, order)]) for order in orders)
    perturbation(a, b, Tolerances.of(eps), deadline, record := Record())
    return record.backtracks > 0


def needs_backtracking(
    graph: Any, *, eps: float = 1e-6, budget: int = 200_000, timeout: float | None = None
) -> Backtracking:
    """Whether any labelling makes Algorithm 2 backtrack between `graph` and its copy.

    It looks at `budget` states at most. A graph with weights or loops is left undecided.

    >>> from gi_lab.generators import cycle, paley
    >>> needs_backtracking(cycle(6)).possible, needs_backtracking(paley(13)).possible
    (False, True)
    """
    try:
        return _search(as_graph(graph), eps, whole("budget", budget, 0), Deadline(timeout))
    except OutOfTime:
        return Backtracking(None)


def _search(g: Graph, eps: float, left: int, deadline: Deadline) -> Backtracking:
    A = dense_matrix(g, "needs_backtracking", 1000)
    pair = LoopedPair(Referee(g, g, Tolerances.of(eps), deadline))
    if g.weights is not None or g.has_loops:
        return Backtracking(None)
    if g.n == 0:
        return Backtracking(False)
    states = _States(g, A.astype(np.int64), deadline)
    level, step = [np.zeros((1, g.n), np.int64)], max(1, _ENTRIES // g.n**2)

    def batches(level: list[np.ndarray]) -> Iterator[np.ndarray]:
        return (part[at : at + step] for part in level for at in range(0, len(part), step))

    while level:
        deeper = []
        for loops in batches(level):
            deadline.check()
            turns, children = states.examine(loops)
            for state, i, j in turns.tolist():
                path = np.argsort(loops[state])[np.count_nonzero(loops[state] == 0) :].tolist()
                sides = [(*path, i), (*path, j)]
                if (left := left - _TEST_COST) < 0:
                    return Backtracking(None)
                if pair.test(sides[0], sides[1], hasty=True)[0].permutation is not None and _really_backtracks(
                    A, sides, eps, deadline
                ):
                    return Backtracking(True, ([g.labels[v] for v in sides[0]], [g.labels[v] for v in sides[1]]))
            if (left := left - len(children)) < 0:
                return Backtracking(None)
            deeper.append(children)
        level = [part for part in deeper if len(part)]
    return Backtracking(False)
