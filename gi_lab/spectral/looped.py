"""The test of Algorithm 2 as the paper lists it: put the loops on both matrices, decompose them, and compare."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from ..result import Outcome, Record, Step
from .cost import Comparison, spectrum_cost
from .rounding import Referee, symmetric_like
from .spectrum import Spectrum, eigenspaces
from .strategy import STRATEGIES, Strategy, add_loop, every_vertex

Loops = tuple[int, ...]


def reaching(before: np.ndarray, shares: np.ndarray, wanted: np.ndarray, error: float) -> np.ndarray:
    """For all j at once: could one more loop, on j, take the eigenvalues `before` to those `wanted`, up to `error`?

    ``shares[j, k]`` is the loop's weight times the squared length of row j in the eigenvectors of ``before[k]``. The
    new eigenvalues are the roots of 1 + Σ_k shares[j, k] / (before[k] − x), which rises between its poles. So it must
    change sign across each one that is wanted.
    """
    reach = 2 * error + 1e-9 * np.abs(wanted).max()
    gaps = before[:, None] - wanted
    gaps = gaps[:, np.abs(gaps).min(axis=0) > 2 * reach]
    return ((shares @ (1 / (gaps + reach)) < -1) & (shares @ (1 / (gaps - reach)) > -1)).all(axis=1)


class LoopedPair:
    """Two matrices, and their spectra under loops. The k-th vertex of a tuple gets loop number k."""

    def __init__(
        self,
        referee: Referee,
        strategy: Strategy = STRATEGIES["paper"],
        record: Record | None = None,
        alike: Callable[[], np.ndarray] | None = None,
    ) -> None:
        self.referee, self.strategy, self.alike = referee, strategy, alike and cache(alike)
        self.record = record or Record(trace=True)
        A, B = referee.A, referee.B
        # The paper's loop k has weight k. Where the graphs have loops of their own, the unit is
        # stretched past them, so that an added loop cannot pass for one of those.
        self.unit = 1 + (np.ptp([A.diagonal(), B.diagonal()]) if len(A) else 0)
        # A's side of a depth is the same for every candidate, and after every backtrack.
        kept = 64 if len(A) <= 300 else 1
        self.side_a = lru_cache(kept)(partial(_spectrum, A, self.unit, strategy, referee))
        self.side_b = lru_cache(1)(partial(_spectrum, B, self.unit, strategy, referee))

    def test(self, left: Loops, right: Loops) -> Comparison:
        """Steps 3 and 4: put the loops on, and compare. Only a trace needs to know all about a refusal."""
        return self.referee.test(
            self.side_a(left),
            self.side_b(right),
            hasty=bool(left) and not self.record.tracing,
            entries=self.strategy.candidates is not every_vertex,
            cost=None if self.strategy.cost is spectrum_cost else self.strategy.cost,
        )

    def hopeful(self, left: Loops, right: Loops) -> list[bool]:
        """For each j, whether the loops on `right` and j may give the eigenvalues of those on `left`."""
        n = len(self.referee.A)
        if self.record.tracing or n > 1000 or self.strategy.perturb is not add_loop:  # a trace shows the refused too
            return [True] * n
        before, error = self.side_b(right), self.referee.tol.eigenvalue + self.referee.noise
        shares = self.unit * len(left) * before.vectors**2
        return reaching(before.values, shares, self.side_a(left).values, error).tolist()

    def note(self, left: Loops, right: Loops, outcome: Outcome, seen: Comparison) -> None:
        if not self.record.tracing:
            return
        vertex, candidate = (
            g.labels[side[-1]] if side else None for g, side in zip(self.referee.graphs, (left, right))
        )
        spectra = () if outcome == "undone" else (self.side_a(left), self.side_b(right))
        values = (self.referee.scale * spectrum.values for spectrum in spectra)
        self.record.add(Step(len(left), vertex, candidate, outcome, seen.reason, seen.allowed, *values))


def _spectrum(matrix: np.ndarray, unit: float, strategy: Strategy, referee: Referee, vertices: Loops) -> Spectrum:
    perturbed = matrix.copy()
    if strategy.perturb is add_loop:
        perturbed[vertices, vertices] += unit * np.arange(1, len(vertices) + 1)
    else:
        for k, vertex in enumerate(vertices, 1):
            perturbed = symmetric_like(matrix, strategy.perturb(perturbed, vertex, k), "perturb")
    return eigenspaces(perturbed, referee.tol.eigenvalue, referee.deadline)
