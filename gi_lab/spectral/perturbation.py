"""Algorithm 2: break symmetries with self-loops, one vertex at a time, and backtrack when stuck."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from ..core.deadline import Deadline
from ..core.graph import Graph
from ..result import Finding, Outcome, Record, Step
from .assignment import record_start, unequal_sizes
from .cost import Comparison
from .rounding import Referee
from .spectrum import Spectrum, Tolerances, eigenspaces

STRATEGIES = "paper", "zero-cost", "constrained", "neighbourhood"


class LoopedPair:
    """Two matrices, and their spectra under loops. The k-th vertex of a tuple gets loop number k."""

    def __init__(self, referee: Referee) -> None:
        self.referee, A, B = referee, referee.A, referee.B
        # The paper's loop k has weight k. Where the graphs have loops of their own, the unit is
        # stretched past them, so that an added loop cannot pass for one of those.
        self.unit = 1 + (np.ptp([A.diagonal(), B.diagonal()]) if len(A) else 0)
        # A's side of a depth is the same for every candidate, and after every backtrack.
        self.side_a = lru_cache(maxsize=64 if len(A) <= 300 else 1)(self._looped(A))
        self.side_b = self._looped(B)

    def _looped(self, matrix: np.ndarray) -> Callable[[tuple[int, ...]], Spectrum]:
        unit, eps, deadline = self.unit, self.referee.tol.eigenvalue, self.referee.deadline

        def spectrum(vertices: tuple[int, ...]) -> Spectrum:
            perturbed = matrix.copy()
            perturbed[vertices, vertices] += unit * np.arange(1, len(vertices) + 1)
            return eigenspaces(perturbed, eps, deadline)

        return spectrum

    def test(
        self, left: tuple[int, ...], right: tuple[int, ...], **options: bool
    ) -> tuple[Comparison, Spectrum, Spectrum]:
        """Steps 3 and 4: put the loops on, and compare."""
        sa, sb = self.side_a(left), self.side_b(right)
        return self.referee.test(sa, sb, **options), sa, sb

    def hopeful(self, left: tuple[int, ...], before: Spectrum) -> np.ndarray:
        """For all j at once: could one more loop, on j, take B's spectrum `before` to that of A?

        With a loop of weight w on j, the new eigenvalues are the roots of 1 + w Σ_k V_jk² / (λ_k − x),
        which rises between its poles. So it must change sign across each new eigenvalue of A.
        """
        wanted = self.side_a(left).values
        reach = 2 * (self.referee.tol.eigenvalue + self.referee.noise) + 1e-9 * np.abs(wanted).max()
        gaps = before.values[:, None] - wanted
        gaps = gaps[:, np.abs(gaps).min(axis=0) > 2 * reach]
        shares = self.unit * len(left) * before.vectors**2
        return ((shares @ (1 / (gaps + reach)) < -1) & (shares @ (1 / (gaps - reach)) > -1)).all(axis=1)


def perturbation(
    a: Graph,
    b: Graph,
    tol: Tolerances,
    deadline: Deadline,
    record: Record,
    strategy: str = "paper",
    alike: Callable[[], np.ndarray | bool] = lambda: True,
) -> Finding:
    """Vertices of a are taken in order, and each tries the free vertices of b in order.

    The search stops once the assignment of zero cost is unique and is an isomorphism. The wide tolerances
    of eps="auto" may never leave a unique one, so there it stops at the first that is an isomorphism.
    The other strategies try only candidates of zero cost. "constrained" also takes first the vertex
    with the fewest of those, and "neighbourhood" only tries pairs that are `alike`.
    """
    referee = Referee(a, b, tol, deadline)
    if a.n != b.n:
        return unequal_sizes(a, b)
    pair, filtered = LoopedPair(referee), strategy != "paper"
    possible = alike() if strategy == "neighbourhood" else True
    left: tuple[int, ...] = ()
    right: tuple[int, ...] = ()
    stack: list[tuple[int, Iterator[int]]] = []  # for each depth: the vertex of a, and its untried candidates

    def note(i: int, j: int, outcome: Outcome, reason: str, *evidence: np.ndarray | None) -> None:
        if record.tracing:
            record.add(Step(len(stack), a.labels[i], b.labels[j], outcome, reason, *evidence))

    def next_vertex(allowed: np.ndarray) -> int:
        if strategy != "constrained":
            return len(left)
        choices = allowed.sum(axis=1)
        choices[choices == 1] = a.n + 1  # a vertex with one choice is as good as placed
        choices[list(left)] = a.n + 2
        return int(choices.argmin())

    def candidates(i: int, sb: Spectrum, allowed: np.ndarray) -> Iterator[int]:
        free = (allowed & possible)[i] if filtered else np.ones(a.n, bool)
        free[list(right)] = False
        if not record.tracing and a.n <= 1000:  # a trace shows the eigenvalues of the refused ones too
            free &= pair.hopeful((*left, i), sb)
        return iter(np.flatnonzero(free).tolist())

    seen, sa, sb = pair.test(left, right, entries=filtered)  # steps 1 and 2
    record_start(record, seen, sa, sb, referee.scale)
    if seen.permutation is None:
        return referee.refusal(seen.reason)

    while True:
        if seen.permutation is not None and seen.allowed is not None:  # the last test passed: finish, or go one deeper
            permutation = np.array(right, int)[np.argsort(left)] if len(right) == a.n else seen.permutation
            unique = len(right) == a.n or np.count_nonzero(seen.allowed) == a.n
            if (unique or tol.auto) and (verified := referee.verified(permutation)):
                found = "the assignment is unique" if unique else "the cheapest assignment is an isomorphism"
                reason = f"With {len(right)} loop(s) {found}; it is {verified}."
                return Finding(True, reason, permutation, proven=True)
            i = next_vertex(seen.allowed)
            stack.append((i, candidates(i, sb, seen.allowed) if len(left) < a.n else iter(())))
        i, untried = stack[-1]
        while (j := next(untried, None)) is None:
            stack.pop()
            if not stack:
                return referee.refusal("every sequence of assignments leads to a dead end")
            record.backtracks += 1
            note(left[-1], right[-1], "undone", "no assignment of the next vertex works")
            left, right = left[:-1], right[:-1]
            i, untried = stack[-1]
        seen, sa, sb = pair.test((*left, i), (*right, j), hasty=not record.tracing, entries=filtered)
        accepted = seen.permutation is not None
        values = referee.scale * sa.values, referee.scale * sb.values
        note(i, j, "accepted" if accepted else "rejected", seen.reason, seen.allowed, *values)
        if accepted:  # step 5
            left, right = (*left, i), (*right, j)
