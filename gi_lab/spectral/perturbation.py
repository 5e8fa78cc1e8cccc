"""Algorithm 2: break symmetries with self-loops, one vertex at a time, and backtrack when stuck.

The parts that the paper leaves open to choice come from a `Strategy`. The test itself, with the loops on, is in
`looped`; `updates` gives the same answers without a new eigendecomposition.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..core.deadline import Deadline
from ..core.graph import Graph
from ..result import Finding, Record
from .assignment import unequal_sizes
from .cost import Comparison, spectrum_cost
from .looped import LoopedPair
from .rounding import Referee
from .spectrum import Tolerances
from .strategy import STRATEGIES, State, Strategy, row_number, untried
from .updated import UpdatedPair

Turn = tuple[State, Comparison]


def _accepted(state: State, pair: LoopedPair, record: Record) -> Iterator[Turn]:
    """Steps 3 to 5: put a loop on the next vertex i, and on each candidate j in turn. Yields the pairs that pass."""
    n = len(state.allowed)
    if len(state.left) == n:
        return
    i = row_number(pair.strategy.next_vertex(state), n, "next_vertex", state.left)
    left = *state.left, i
    hopeful = pair.hopeful(left, state.right)  # the eigenvalues of all candidates at once
    for j in untried(pair.strategy, state, i):
        record.tests += 1
        if hopeful[j]:
            right = *state.right, j
            seen = pair.test(left, right)
            pair.note(left, right, "rejected" if seen.permutation is None else "accepted", seen)
            if seen.permutation is not None and seen.allowed is not None:
                yield State(left, right, seen.allowed, pair), seen


def _finished(state: State, seen: Comparison, referee: Referee) -> Finding | None:
    """The search stops once the assignment of zero cost is unique, and is an isomorphism.

    The wide tolerances of eps="auto" may never leave a unique one, so there it stops at the first isomorphism.
    """
    n, loops = len(state.allowed), len(state.left)
    permutation = np.array(state.right, int)[np.argsort(state.left)] if loops == n else seen.permutation
    is_unique = loops == n or np.count_nonzero(state.allowed) == n
    if permutation is None or not (is_unique or referee.tol.auto) or not (verified := referee.verified(permutation)):
        return None
    found = (
        "the assignment is unique"
        if np.count_nonzero(state.allowed) == n
        else "the cheapest assignment is an isomorphism"
    )
    return Finding(True, f"With {loops} loop(s) {found}; it is {verified}.", permutation, proven=True)


def _given_up(cause: str) -> Finding:
    doubt = "It refuses right pairs if a part depends on the vertices' numbers, or on the eigenvectors' signs or basis."
    return Finding(None, f"Under this strategy, {cause}. That shows nothing. {doubt}")


def perturbation(
    a: Graph,
    b: Graph,
    tol: Tolerances,
    deadline: Deadline,
    record: Record,
    strategy: Strategy = STRATEGIES["paper"],
    alike: Callable[[], np.ndarray] | None = None,
) -> Finding:
    """A depth-first search through the sequences of loops that pass the test. `alike` gives `State.alike`."""
    referee = Referee(a, b, tol, deadline, strategy.matrix)
    if a.n != b.n:
        return unequal_sizes(a, b)
    pair = (UpdatedPair if UpdatedPair.suits(referee, strategy, record) else LoopedPair)(
        referee, strategy, record, alike
    )

    seen = pair.test((), ())  # steps 1 and 2
    pair.note((), (), "start", seen)
    if seen.permutation is None or seen.allowed is None:
        is_the_papers_test = strategy.matrix == "adjacency" and strategy.cost is spectrum_cost
        return referee.refusal(seen.reason) if is_the_papers_test else _given_up(seen.reason)

    state = State((), (), seen.allowed, pair)
    stack: list[tuple[State, Iterator[Turn]]] = []  # for each number of loops: where we stood, and the ways on
    while not (finding := _finished(state, seen, referee)):
        stack.append((state, _accepted(state, pair, record)))
        while not (turn := next(stack[-1][1], None)):
            dead_end, _ = stack.pop()
            if not stack:
                cause = "every sequence of assignments leads to a dead end"
                is_complete = replace(strategy, updates=True) in STRATEGIES.values()
                return referee.refusal(cause) if is_complete else _given_up(cause)
            record.backtracks += 1
            pair.note(dead_end.left, dead_end.right, "undone", Comparison("no assignment of the next vertex works"))
        state, seen = turn
        record.loops = max(record.loops, len(state.left))
    record.loops = len(state.left)
    return finding
