"""Algorithm 2: break symmetries with self-loops, one vertex at a time, and backtrack when stuck."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from ..deadline import Deadline
from ..exact.method import equal_local_spectra
from ..graph import Graph, dense_matrix, is_isomorphism
from ..result import Finding, Outcome, Record, Step
from .assignment import numerical_no, record_start, unequal_sizes
from .cost import Comparison, compare
from .spectrum import Spectrum, Tolerances, eigenspaces

STRATEGIES = "paper", "zero-cost", "constrained", "neighbourhood"


class LoopedPair:
    """Two matrices, and their spectra under loops. The k-th vertex of a tuple gets loop number k."""

    def __init__(self, A: np.ndarray, B: np.ndarray, tol: Tolerances, deadline: Deadline) -> None:
        self.A, self.B, self.tol, self.deadline = A, B, tol, deadline
        # The paper's loop k has weight k. Where the graphs have loops of their own, the unit is
        # stretched past them, so that an added loop cannot pass for one of those.
        self.unit = 1 + (np.ptp([A.diagonal(), B.diagonal()]) if len(A) else 0)
        # A's side of a depth is the same for every candidate, and after every backtrack.
        self.side_a = lru_cache(maxsize=64 if len(A) <= 300 else 1)(self._looped(A))
        self.side_b = self._looped(B)

    def _looped(self, matrix: np.ndarray) -> Callable[[tuple[int, ...]], Spectrum]:
        unit, eps, deadline = self.unit, self.tol.eigenvalue, self.deadline

        def spectrum(vertices: tuple[int, ...]) -> Spectrum:
            perturbed = matrix.copy()
            perturbed[vertices, vertices] += unit * np.arange(1, len(vertices) + 1)
            return eigenspaces(perturbed, eps, deadline)

        return spectrum

    def test(
        self, left: tuple[int, ...], right: tuple[int, ...], hasty: bool = False
    ) -> tuple[Comparison, Spectrum, Spectrum]:
        """Steps 3 and 4: put the loops on, and compare."""
        sa, sb = self.side_a(left), self.side_b(right)
        return compare(sa, sb, self.tol, self.deadline, hasty=hasty), sa, sb

    def hopeful(self, left: tuple[int, ...], before: Spectrum) -> np.ndarray:
        """For all j at once: could one more loop, on j, take B's spectrum `before` to that of A?

        With a loop of weight w on j, the new eigenvalues are the roots of 1 + w Σ_k V_jk² / (λ_k − x),
        which rises between its poles. So it must change sign across each new eigenvalue of A.
        """
        wanted = self.side_a(left).values
        reach = 2 * self.tol.eigenvalue + 1e-9 * np.abs(wanted).max()
        gaps = before.values[:, None] - wanted
        gaps = gaps[:, np.abs(gaps).min(axis=0) > 2 * reach]
        shares = self.unit * len(left) * before.vectors**2
        return ((shares @ (1 / (gaps + reach)) < -1) & (shares @ (1 / (gaps - reach)) > -1)).all(axis=1)


def perturbation(
    a: Graph, b: Graph, tol: Tolerances, deadline: Deadline, record: Record, strategy: str = "paper"
) -> Finding:
    """Vertices of a are taken in order, and each tries the free vertices of b in order.

    The search stops once the assignment of zero cost is unique and is an isomorphism.
    The other strategies try only candidates of zero cost. "constrained" also takes first the vertex
    with the fewest of those, and "neighbourhood" also asks for equal local spectra.
    """
    A, B = dense_matrix(a), dense_matrix(b)
    if a.n != b.n:
        return unequal_sizes(a, b)
    pair = LoopedPair(A, B, tol, deadline)
    alike = equal_local_spectra(a, b, deadline) if strategy == "neighbourhood" else True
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
        free = np.ones(a.n, bool) if strategy == "paper" else (allowed & alike)[i]
        free[list(right)] = False
        if not record.tracing and a.n <= 1000:  # a trace shows the eigenvalues of the refused ones too
            free &= pair.hopeful((*left, i), sb)
        return iter(np.flatnonzero(free).tolist())

    seen, sa, sb = pair.test(left, right)  # steps 1 and 2
    record_start(record, seen, sa, sb)
    if seen.permutation is None:
        return numerical_no(seen.reason, tol)

    while True:
        if seen.permutation is not None and seen.allowed is not None:  # the last test passed: finish, or go one deeper
            permutation = np.array(right, int)[np.argsort(left)] if len(right) == a.n else seen.permutation
            unique = len(right) == a.n or np.count_nonzero(seen.allowed) == a.n
            if unique and is_isomorphism(a, b, permutation, tol.weight):
                reason = f"With {len(right)} loop(s) the assignment is unique; it is verified edge by edge."
                return Finding(True, reason, permutation, proven=True)
            i = next_vertex(seen.allowed)
            stack.append((i, candidates(i, sb, seen.allowed) if len(left) < a.n else iter(())))
        i, untried = stack[-1]
        while (j := next(untried, None)) is None:
            stack.pop()
            if not stack:
                return numerical_no("every sequence of assignments leads to a dead end", tol)
            record.backtracks += 1
            note(left[-1], right[-1], "undone", "no assignment of the next vertex works")
            left, right = left[:-1], right[:-1]
            i, untried = stack[-1]
        seen, sa, sb = pair.test((*left, i), (*right, j), hasty=not record.tracing)
        accepted = seen.permutation is not None
        note(i, j, "accepted" if accepted else "rejected", seen.reason, seen.allowed, sa.values, sb.values)
        if accepted:  # step 5
            left, right = (*left, i), (*right, j)
