"""The smallest eigenvalues of a large sparse matrix, with the copies that Lanczos's method misses.

Started from one vector, that method sees one direction in each eigenspace, and others only by the luck of rounding.
So afterwards we project probes onto what is left of each eigenspace, until nothing is left or we have enough.

This is numerical evidence, and no proof. It takes for granted that a probe, which looks random, is not at right angles
to an eigenvector. Where it cannot tell two eigenvalues apart, it raises `Unsettled`; or with `rough`, they count as
one.
"""

from collections.abc import Callable
from contextlib import suppress
from inspect import signature
from math import inf

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ..core.deadline import Deadline
from .basis import GROUPED, ROUNDING, Orbits, probe
from .factors import BRIEF, first_steps, inverse, steps_to_factorise

# How far the pole of the inverse lies below the spectrum. A closer one would be quicker under very uneven weights, but
# would settle close calls otherwise, and so change vectors that users have stored.
_BELOW = 1e-6
_LOOSE = 1e-3  # the tolerance with which the smallest eigenvalue is found, to place the pole
_APART = 0.05  # the share by which the largest eigenvalue of B must exceed the next, to stand apart
_NOTHING = 1e-6  # a projection of a probe is about 1 long, unless there is nothing to project onto
_SEEDED = {"rng": 0} if "rng" in signature(eigsh).parameters else {}  # for ARPACK's restarts, from SciPy 1.17 on


class Unsettled(Exception):
    """Eigenvalues lie too close together for this method, or it has used up its steps."""


class _Slow(Exception):
    """The steps so far have cost as much as an inverse would."""


def _converges(B: LinearOperator, start: np.ndarray) -> bool:
    """Whether a few steps give all digits of B's largest eigenvector. They do not if it is one of a tight cluster."""
    try:
        eigsh(B, 1, which="LA", v0=start, tol=ROUNDING, maxiter=5, **_SEEDED)
    except ArpackError:
        return False
    return True


class Search:
    """M is S with `ones` added to every entry, and has a norm of at most 1.

    The rows of `found` are orthonormal eigenvectors of M, and `values` are their eigenvalues.

    It works on a positive definite matrix B with M's eigenvectors, whose largest eigenvalues belong to M's smallest.
    At first that is 2 − M. Where the gaps are tiny, as in meshes and chains, this takes very many steps. The inverse of
    M − pole widens the gaps, the more the closer the pole lies below them. But to factorise that matrix can cost little
    or far too much. So we do it once the steps have cost as much, and again with a closer pole if it is still slow.
    Then `solve` multiplies by that inverse, and before it is None.
    """

    def __init__(self, S: sparse.csr_array, ones: float, lowest: float, steps: float, deadline: Deadline) -> None:
        """`lowest` is a lower bound on the eigenvalues, and `steps` limits the products with B."""
        self.S, self.ones, self.deadline, self.n = S, ones, deadline, S.shape[0]
        self.steps, self.rough = steps, False
        self.pole = lowest - _BELOW
        self.solve: Callable | None = None
        self.first_steps = first_steps(S)
        # The steps that are left before we try an inverse, or first ask its price. With `ones` it would be dense.
        self.patience, self.price = inf if ones else self.first_steps, 0.0
        self.values, self.found = np.empty(0), np.empty((0, self.n))

    def times_m(self, x: np.ndarray) -> np.ndarray:
        return self.S @ x + self.ones * x.sum(axis=0) if self.ones else self.S @ x

    def times_b(self, x: np.ndarray) -> np.ndarray:
        """Each product is one step, and a chance to look at the clock."""
        self.deadline.check()
        self.steps -= 1
        if self.steps < 0:
            raise Unsettled
        self.patience -= 1
        if self.patience < 0 and not self.price:
            self.price = 1 + self.deadline.run(lambda: steps_to_factorise(self.S))
            self.patience = self.price - self.first_steps
        if self.patience < 0:
            raise _Slow
        return self.solve(x) if self.solve else 2 * x - self.times_m(x)

    def invert(self) -> None:
        """Go over to the inverse, with a pole as close below the smallest eigenvalue as a few steps can place it.

        If moving the pole would not help, it stays where it is, for good.
        """
        self.patience, pole = inf, self.pole
        B = LinearOperator((self.n, self.n), self.times_b, dtype=float)
        with suppress(ArpackError):
            (second, first), vectors = eigsh(B, 2, which="LA", v0=probe(self.n, -1), tol=_APART, **_SEEDED)
            if second < (1 - _APART) * first and _converges(B, vectors[:, 1]):
                # The smallest eigenvalue stands alone, as that of a hub does, so no pole is near the others.
                self.solve = self.solve or self.deadline.run(lambda: inverse(self.S, pole))
                return
            # It finds B's largest eigenvalue from below. Twice the tolerance should make up for that.
            theta = (1 + 2 * _LOOSE) * eigsh(B, 1, which="LA", v0=vectors[:, 1], tol=_LOOSE, **_SEEDED)[0][0]
            pole = (self.pole + 1 / theta if self.solve else 2 - theta) - _BELOW
        # A pole that has come out too high is refused, which only costs time. One that hardly moves is the last.
        if pole > self.pole + _BELOW and (solve := self.deadline.run(lambda: inverse(self.S, pole))):
            self.pole, self.solve, self.patience = pole, solve, BRIEF + self.price
        elif not self.solve:
            self.solve = self.deadline.run(lambda: inverse(self.S, self.pole))
            self.patience = BRIEF + self.price if self.solve else inf

    def beside_found(self, x: np.ndarray) -> np.ndarray:
        """What is left of x at right angles to all that has been found."""
        return x - (self.found @ x) @ self.found

    def start(self, count: int) -> None:
        """Find `count` eigenvectors. No eigenvalue below the last is missing, though copies may be."""
        B = LinearOperator((self.n, self.n), self.times_b, dtype=float)
        # Near its pole the inverse is noisy, so a loose tolerance comes first. It often gives all digits anyway. And
        # where there are few distinct eigenvalues, ARPACK can get stuck unless it has more room.
        attempts = [(2 * count + 10, 1e-15), (5 * count + 40, 1e-15)]
        for room, tol in [(2 * count + 10, 1e-9), *attempts] if self.solve else attempts:
            options = {"v0": probe(self.n, -1), "ncv": min(room, self.n), "tol": tol} | _SEEDED
            try:
                _, vectors = eigsh(B, count, which="LA", **options)
            except ArpackError:
                continue
            for _ in range(2 if self.solve else 0):  # the inverse damps what its own rounding has let in
                vectors = np.linalg.qr(self.times_b(vectors[:, ::-1]))[0][:, ::-1]
            # The best eigenvectors of M itself within their span (Rayleigh and Ritz).
            values, turn = np.linalg.eigh(vectors.T @ self.times_m(vectors))
            vectors = vectors @ turn
            if tol < ROUNDING or np.linalg.norm(self.times_m(vectors) - vectors * values, axis=0).max() < ROUNDING:
                self.values, self.found = values, vectors.T.copy()
                return
        raise Unsettled

    def remainder(self, value: float, x: np.ndarray) -> np.ndarray | None:
        """The projection of x onto what has not been found of this eigenspace.

        These are conjugate gradients for (θ − B)x = 0, where θ is B's eigenvalue. They shrink x along every
        eigenvector of a higher eigenvalue of M, and along no other. A step along which θ − B is negative or nearly 0
        shows an eigenvalue that has not been found, and is lower or too close to call. Then the result is None.
        """
        # A small gap between eigenvalues of M is `slope` times as large between those of B.
        theta, slope = (1 / (value - self.pole), (value - self.pole) ** -2) if self.solve else (2 - value, 1)
        # Up to the first gap, an eigenvalue is a copy of this one. Up to the second, it is too close to call.
        copy_gap, close_gap = (2 * GROUPED, 0) if self.rough else (ROUNDING, 2 * GROUPED)
        x = self.beside_found(x)
        step = residual = theta * x - self.beside_found(self.times_b(x))
        size, first_length = residual @ residual, np.linalg.norm(x)
        while (length := np.linalg.norm(x)) > _NOTHING:
            is_eigenvector = size <= (copy_gap * slope * length) ** 2  # `size` is the residual's squared length
            if is_eigenvector:
                if length < 1e-3 < first_length:  # so little may be the rounding errors of what has gone
                    return self.remainder(value, x)
                return self.beside_found(self.times_b(x)) / theta
            image = theta * step - self.beside_found(self.times_b(step))
            if (curvature := step @ image) <= close_gap * slope * (step @ step):
                return None
            x, residual = x - size / curvature * step, residual - size / curvature * image
            step = residual + (residual @ residual) / size * step
            size = residual @ residual
        return np.zeros(self.n)

    def gather(self, value: float, part: Callable, most: int) -> bool:
        """Add the remainders of that part of the first `most` probes. False if one is nothing, so that all is found."""
        for number in range(most):
            if (x := self.remainder(value, part(probe(self.n, number)))) is None:
                raise Unsettled
            if not x.any():
                return False
            self.values, self.found = np.append(self.values, value), np.vstack([self.found, x / np.linalg.norm(x)])
        return True

    def smallest(self, k: int, orbits: Orbits, rough: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """More than k ascending eigenvalues and their vectors: all that `canonical_basis` needs for the first k.

        With `rough`, an eigenvalue that is too close to call passes for a copy of the one that was found.
        """
        self.rough = rough
        while True:
            try:
                return self._smallest(k, orbits)
            except _Slow:
                self.invert()

    def _smallest(self, k: int, orbits: Orbits) -> tuple[np.ndarray, np.ndarray]:
        if not len(self.values):
            self.start(k + 1)
        first = self.values = self.values[: k + 1]
        self.found = self.found[: k + 1]
        # As a rule nothing is missing, and one projection shows that.
        highest_needed = first[first < first[k - 1] + GROUPED][-1]
        left = self.remainder(highest_needed, probe(self.n, 0))
        if left is None or left.any():
            distinct = first[np.diff(first, prepend=-np.inf) > ROUNDING]
            for value in distinct:  # from below, so that each lower eigenspace is whole
                wanted = k - int(np.count_nonzero(self.values <= value - GROUPED))  # the columns left to fill
                # The fixed part comes first in the basis, so the moved part is needed only if that runs out.
                if not self.gather(value, orbits.fixed_part, wanted):
                    self.gather(value, orbits.moved_part, wanted)
        order = np.argsort(self.values, kind="stable")
        return self.values[order], self.found[order].T
