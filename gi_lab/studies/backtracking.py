"""Can some labelling make Algorithm 2 backtrack on a graph and its copy? Decided over all labellings.

Until its first wrong turn the algorithm follows an isomorphism, so we may take both graphs to be the same,
with loops on the same sequence of vertices: a *state*. A wrong turn is an accepted i → j with i and j in
different orbits of the automorphisms that fix those vertices. We go through all states, up to symmetry.

With M the looped matrix, an assignment of zero cost pairs only vertices with equal diagonal entries and equal row
sums in every power of M. That rules out nearly all turns, and the test itself in exact arithmetic the rest. Nothing
else does, so "free" rests on whole numbers, whatever ε is.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.convert import as_graph
from ..core.deadline import Deadline, OutOfTime
from ..core.errors import UndecidedError, warn
from ..core.graph import Graph, dense_matrix
from ..exact.engine import Engine
from ..invariants.projectors import may_pass
from ..result import Record
from ..spectral.perturbation import perturbation
from ..spectral.spectrum import EPS, Tolerances
from .turns import doubtful_turns

_MAX_TESTED = 64  # vertices; beyond, the exact test of the projectors takes too long
_TURN_COST = 100  # looking closer at one turn, counted in states
WITHOUT_WEIGHTS = "A graph with weights is left undecided; weight=None takes its structure alone."


class Backtracking(NamedTuple):
    """The result of `needs_backtracking`: whether some labelling makes Algorithm 2 backtrack on a graph.

    In an ``if``, it stands for `possible`. An undecided one raises `gi_lab.UndecidedError` there, so it cannot pass for
    a "no". It is a named tuple, and can be unpacked into its two fields.

    Attributes
    ----------
    possible : bool or None
        True if some labelling makes the algorithm backtrack, and False if none does. It is None if the budget or the
        time ran out, if the graph has weights or loops, or if a wrong turn could be neither ruled out nor confirmed.
    witness : tuple of two lists, or None
        If `possible` is True, two sequences of vertices. Number them first in two copies of the graph, and Algorithm 2
        accepts them as partners, and then has to take the last pair back.

    Examples
    --------
    >>> import gi_lab as gi
    >>> found = gi.studies.needs_backtracking(gi.generators.cycle(6))
    >>> found
    Backtracking(possible=False, witness=None)
    >>> bool(found)
    False
    """

    possible: bool | None
    witness: tuple[list[Hashable], list[Hashable]] | None = None

    def __bool__(self) -> bool:
        if self.possible is None:
            raise UndecidedError(
                "It is not decided whether this graph can make Algorithm 2 backtrack. A larger budget or timeout may "
                f"decide it, unless the graph has loops. {WITHOUT_WEIGHTS}"
            )
        return self.possible


def _looped(A: np.ndarray, vertices: Sequence[int]) -> np.ndarray:
    M = A.astype(np.int64)
    M[vertices, vertices] = np.arange(1, len(vertices) + 1)
    return M


def _walk_keys(A: np.ndarray, looped: Sequence[int]) -> np.ndarray:
    """Sorted hashes of each vertex's diagonal entries and row sums in powers of M. Overflow is harmless."""
    M, keys = _looped(A, looped), np.zeros(len(A), np.int64)
    power = M
    for _ in range(min(len(A), 2 + 10_000_000 // len(A) ** 3)):
        keys, power = (keys * 1_000_003 + power.diagonal()) * 998_244_353 + power.sum(axis=1), power @ M
    return np.sort(keys)


def _ruled_out(A: np.ndarray, path: list[int], i: int, j: int) -> bool:
    """The test must refuse the turn; or the algorithm stops before it, on a unique assignment."""
    if not np.array_equal(_walk_keys(A, [*path, i]), _walk_keys(A, [*path, j])):
        return True
    return any(np.diff(_walk_keys(A, path[:depth])).all() for depth in range(len(path) + 1))


def _really_backtracks(A: np.ndarray, sides: Sequence[list[int]], eps: float, deadline: Deadline) -> bool:
    orders = ([*side, *(v for v in range(len(A)) if v not in side)] for side in sides)
    a, b = (as_graph(A[np.ix_(order, order)]) for order in orders)
    perturbation(a, b, Tolerances.of(eps), deadline, record := Record())
    return record.backtracks > 0


def _turns(A: np.ndarray, budget: int, deadline: Deadline) -> Iterator[tuple[list[int], int, int] | None]:
    """The doubtful ones, those after few loops first. None stands for all beyond the budget."""
    engine, seen, n = Engine(deadline), set[tuple](), len(A)
    for deepest in (*range(min(n // 3 + 1, 8)), n):
        most, rows = 4 if deepest < n else 512, None
        while rows is None or len(rows) >= most:
            most *= 8
            rows = doubtful_turns(engine, A.astype(np.uint8)[None], budget, deepest, most).tolist()
            for _, i, j, *loops in rows:
                if i < 0 or len(seen) * _TURN_COST >= budget:
                    yield None
                    return
                if (i, j, *loops) not in seen:
                    seen.add((i, j, *loops))
                    yield [loops.index(weight + 1) for weight in range(max(loops))], i, j


def needs_backtracking(
    graph: Any, *, eps: float = 1e-6, budget: int = 200_000, timeout: float | None = None, weight: Attribute = "weight"
) -> Backtracking:
    """Decide whether any labelling makes Algorithm 2 backtrack between a graph and its copy.

    The paper's Algorithm 2 pairs vertices one by one. It *backtracks* when it has to take back a pair that it had
    accepted. Table 1 counts how often that happens under random labellings, and this function decides it for all
    labellings at once. A graph on which it never happens is called *free*.

    Parameters
    ----------
    graph : graph or matrix
        An undirected graph of at most 1,000 vertices. One with weights or loops is left undecided.
    eps : float, default 1e-6
        The tolerance ε of the real run that confirms a witness. Where that run fails, the paper's 1e-6 is tried too.
        The verdict "free" rests on whole numbers, and does not depend on it.
    budget : int, default 200000
        The most states to look at. A state is a sequence of vertices on which the algorithm has put its loops.
    timeout : float, optional
        The seconds after which the answer is "undecided". By default there is no limit.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    Backtracking
        The verdict `possible`, which is True, False or None for undecided, and a `witness` if it is True.

    Warns
    -----
    InputWarning
        If the graph has weights. Pass ``weight=None`` to ask about its structure.

    See Also
    --------
    sieve : The same question for a large number of small graphs.
    run_census : This verdict beside sampled runs and spectral classes.

    Examples
    --------
    >>> import gi_lab as gi
    >>> gi.studies.needs_backtracking(gi.generators.cycle(6)).possible
    False
    >>> gi.studies.needs_backtracking(gi.generators.paley(13)).possible
    True

    Of a graph with weights, we can ask about the structure alone.

    >>> weighted, _ = gi.generators.isospectral_pair()
    >>> bool(gi.studies.needs_backtracking(weighted, weight=None))
    False
    """
    g = as_graph(graph, weight)
    if g.weights is not None and g is not graph:  # the census and the widget pass internal graphs, and have their say
        warn(WITHOUT_WEIGHTS)
    try:
        return _search(g, Tolerances.of(eps).cost, whole("budget", budget, 0), Deadline(timeout))
    except OutOfTime:
        return Backtracking(None)


def _search(g: Graph, eps: float, budget: int, deadline: Deadline) -> Backtracking:
    A, settled = dense_matrix(g, "needs_backtracking", 1000), True
    if g.weights is not None or g.has_loops:
        return Backtracking(None)
    for turn in _turns(A, budget, deadline) if g.n else ():
        if turn is None:
            return Backtracking(None)
        if deadline.run(lambda turn=turn: _ruled_out(A, *turn), g.n > 200):  # type: ignore[misc]
            continue
        path, i, j = turn
        for sides in ([*path, i], [*path, j]), ([*path, j], [*path, i]):
            if any(_really_backtracks(A, sides, tolerance, deadline) for tolerance in dict.fromkeys((eps, EPS))):
                return Backtracking(True, ([g.labels[v] for v in sides[0]], [g.labels[v] for v in sides[1]]))
            test = partial(may_pass, *(_looped(A, side) for side in sides))
            settled = settled and g.n <= _MAX_TESTED and not deadline.run(test, g.n > 30)
    return Backtracking(False if settled else None)
