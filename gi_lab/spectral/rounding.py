"""How far rounding can move a spectrum, and so when a refusal means something. This is not in the paper.

A computed eigendecomposition is the exact one of a matrix within about δ = n·u·‖A‖, with u the unit roundoff.
So eigenvalues move by δ at most (Weyl), and an eigenspace by δ over its gap to the others (Davis and Kahan).
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..core.deadline import Deadline
from ..core.errors import InputError
from ..core.given import real_array
from ..core.graph import Graph, dense_matrix, is_isomorphism, real_weights
from ..core.options import option
from ..core.rounding import are_alike, have_floats, rounding_gap
from ..result import Finding
from .cost import Comparison, compare
from .matrices import named_matrix
from .spectrum import Spectrum, Tolerances, grouped

_MATRICES = 9  # of n × n floats, which the two algorithms hold at their peak


def cost_error(spectrum: Spectrum, delta: float, repeated: bool) -> float:
    """The most that errors of δ in both matrices can add to the cost of an isomorphism."""
    values, starts, sizes = spectrum.values, spectrum.bounds[1:-1], spectrum.multiplicities
    between = np.concatenate([[spectrum.norm], values[starts] - values[starts - 1], [spectrum.norm]])
    gaps = np.minimum(between[:-1], between[1:]) - 2 * delta
    if (gaps <= 0).any():
        return math.inf
    return float(2 * (np.sqrt(2 * len(values) * sizes) * (delta / gaps))[repeated | (sizes == 1)].sum())


def symmetric_like(model: np.ndarray, made: Any, part: str) -> np.ndarray:
    """What a part of a user's strategy has made of the matrix `model`."""
    M = real_array(made, f"a matrix of numbers from the strategy's {part}", 2)
    if M.shape != model.shape or not np.isfinite(M).all():
        raise InputError(f"The strategy's {part} must give a matrix of {len(model)} × {len(model)} finite numbers.")
    if np.abs(M - M.T).max(initial=0) > 1e-9 * np.abs(M).max(initial=0):
        raise InputError(f"The strategy's {part} has given a matrix that is not symmetric.")
    return M


def _chosen_matrix(A: np.ndarray, matrix: Any) -> np.ndarray:
    return symmetric_like(A, matrix(A), "matrix") if callable(matrix) else np.add(*named_matrix(A, matrix))


def _power_of_two(arrays: Iterable[np.ndarray]) -> float:
    """The one that brings the largest entry near 1."""
    largest = max(np.abs(array).max(initial=0) for array in arrays)
    return 2.0 ** (math.frexp(largest)[1] - 1)


def _scaled_matrices(a: Graph, b: Graph, matrix: Any, auto: bool) -> tuple[np.ndarray, np.ndarray, float]:
    """The two matrices of the kind that `matrix` names, and the scale that they have been divided by."""
    scale = _power_of_two(real_weights(g, "A spectral method") for g in (a, b)) if auto else 1.0
    A = dense_matrix(a, scale=scale, copies=_MATRICES)
    B = dense_matrix(b, scale=scale, copies=_MATRICES - 1)
    if matrix == "adjacency":
        return A, B, scale
    A, B = _chosen_matrix(scale * A, matrix), _chosen_matrix(scale * B, matrix)
    scale = _power_of_two([A, B]) if auto else 1.0
    return A / scale, B / scale, scale


class Referee:
    """Applies the test of `compare` to two graphs, and notes whether rounding could be behind a refusal.

    `A` and `B` are their matrices, divided by `scale`. That is 1, or with eps="auto" the power of two that
    brings the largest weight near 1, and so near the loops of Algorithm 2. Such a division is exact.
    """

    def __init__(self, a: Graph, b: Graph, tol: Tolerances, deadline: Deadline, matrix: Any = "adjacency") -> None:
        self.tol, self.deadline = tol, deadline
        self.A, self.B, self.scale = _scaled_matrices(a, b, matrix, tol.auto)
        self.A.flags.writeable = self.B.flags.writeable = False
        self.graphs = a, b
        self._allowance: float | Callable = tol.weight or 0.0
        gap = tol.weight or 0.0
        if tol.weight is None and have_floats(a, b):
            self._allowance, gap = are_alike, rounding_gap(a, b)
        # Weights that may differ by this gap are an error of this norm at most.
        self.noise = gap / self.scale * int(np.diff(a.indptr).max(initial=0))
        self.colors: list[np.ndarray] | None = None
        self._possible: np.ndarray | bool = True
        if a.colors or b.colors:
            numbers: dict = {}
            colors = (g.colors or [None] * g.n for g in (a, b))
            self.colors = [np.array([numbers.setdefault(color, len(numbers)) for color in own]) for own in colors]
            self._possible = np.equal.outer(*self.colors)
        self.doubt: str | None = None

    def verified(self, permutation: np.ndarray) -> str | None:
        """How it is verified, in words; or None if it is no isomorphism."""
        if is_isomorphism(*self.graphs, permutation):
            return "verified edge by edge"
        if self._allowance and is_isomorphism(*self.graphs, permutation, self._allowance):
            return f"verified edge by edge, up to {'weight_tol' if self.tol.weight else 'the rounding of the weights'}"
        return None

    def test(
        self, sa: Spectrum, sb: Spectrum, *, repeated: bool = True, entries: bool = False, **options: Any
    ) -> Comparison:
        """With `entries`, the caller will also rely on each entry that is not allowed. `options` go to `compare`."""
        options |= {"repeated": repeated, "possible": self._possible}
        if self.tol.auto:
            return self._safe_test(sa, sb, options)
        seen = compare(sa, sb, self.tol, self.deadline, **options)
        refused = seen.permutation is None
        if self.doubt or not (refused or entries) or not len(sa.values):
            return seen
        delta, apart = self._delta(sa), np.abs(sa.values - sb.values).max()
        if apart >= 2 * delta:
            return seen
        if apart >= self.tol.eigenvalue:
            doubt = f"the eigenvalues by {2 * delta:.0e}"
        elif (error := cost_error(sa, delta, repeated)) >= self.tol.cost:
            doubt = f"the cost by {min(error, len(sa.values)):.0e}"
        else:
            return seen
        safe = self._safe_test(sa, sb, options)
        if safe.permutation is not None and (refused or np.greater(safe.allowed, seen.allowed).any()):  # type: ignore[arg-type]
            self.doubt = doubt
        return seen

    def _delta(self, spectrum: Spectrum) -> float:
        return spectrum.rounding + self.noise

    def _safe_test(self, sa: Spectrum, sb: Spectrum, options: dict) -> Comparison:
        """The same test, with tolerances that no error of δ can reach."""
        delta = self._delta(sa)
        sa = grouped(sa, sa.safe_gap(delta))
        cost = min(cost_error(sa, delta, True), 1e9) if len(sa.values) else 1.0
        return compare(sa, sb, Tolerances(2 * delta, cost), self.deadline, **options)

    def refusal(self, cause: str) -> Finding:
        tol = self.tol
        within = f"At ε = {tol.cost:g}"
        if tol.auto:
            within = "With tolerances above the rounding errors"
        elif tol.cost != tol.eigenvalue:
            within = f"At tolerances {tol.eigenvalue:g} (eigenvalues) and {tol.cost:g} (cost)"
        if self.doubt:
            return Finding(
                None,
                f"{within}, {cause}; but rounding{' with weight_tol' * bool(tol.weight)} can move {self.doubt} here, "
                f"so that shows nothing. With {option('eps', 'auto')} the tolerances allow for it.",
            )
        return Finding(False, f"{within}, {cause}; this rests on floating point and is not a proof.")
