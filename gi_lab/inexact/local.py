"""A matching problem with its best permutation so far, and the local moves that improve one."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..core.deadline import Deadline
from .cells import Cells
from .relaxation import SLOW_SIZE, operator


class Problem:
    """Each vertex stays in its cell. `best` outlives a time-out."""

    def __init__(self, A: np.ndarray, B: np.ndarray, cells: Cells, deadline: Deadline) -> None:
        scale = max(np.abs(A).max(initial=0), np.abs(B).max(initial=0)) or 1
        self.A, self.B = (A / scale).astype(np.float32), (B / scale).astype(np.float32)
        self.given = A, B
        self.n, self.cells, self.deadline, self._times = len(A), cells, deadline, operator(self.A)
        self.directed = not (np.array_equal(A, A.T) and np.array_equal(B, B.T))
        self._forbidden = cells.forbidden
        self.watched: Callable = partial(deadline.run, slow=self.n >= SLOW_SIZE // 3)
        self._entries, unit = np.nonzero(A), B / scale
        self._weights, self._B, self._total = A[self._entries] / scale, unit, np.vdot(unit, unit)
        self.best, self.least = np.arange(self.n), np.inf
        by_degree = self.best.copy()
        by_degree[cells.by_degree(A)] = cells.by_degree(B)
        self.offer(np.arange(self.n))
        self.offer(by_degree)

    def offer(self, pi: np.ndarray) -> float:
        """Its squared cost, in units of the largest weight. It is kept if there has been no better."""
        facing = self._B[pi[self._entries[0]], pi[self._entries[1]]]
        cost = float(self._total + self._weights @ (self._weights - 2 * facing))
        if cost <= self.least:
            self.best, self.least = pi.copy(), cost
        return cost

    def pinned(self, scores: np.ndarray, penalty: float) -> np.ndarray:
        """Starting scores, changed in place so that each vertex can only go to one of its cell."""
        scores[self._forbidden] = -penalty
        return scores

    def rounded(self, scores: np.ndarray) -> np.ndarray:
        pi = np.arange(self.n)
        for cell in self.cells.free:
            assign = partial(linear_sum_assignment, np.nan_to_num(scores[cell, cell]), maximize=True)
            pi[cell] = cell.start + self.deadline.run(assign, cell.stop - cell.start >= SLOW_SIZE // 3)[1]
        return pi

    def _agreement(self, pi: np.ndarray) -> np.ndarray:
        """For each i and j: how well the edges at i fit those at j, if all other vertices keep their images."""
        if not self.directed:
            return self._times @ self.B[pi]
        return (self._times @ self.B.T[pi] + self._times.T @ self.B[pi]) / 2

    def polish(self, pi: np.ndarray) -> None:
        """Reassign all vertices by their neighbours' images while that helps, and then swap pairs."""
        cost = self.offer(pi)
        for _ in range(15):
            agreement = self.watched(partial(self._agreement, pi))
            agreement[np.arange(self.n), pi] += 1e-3  # a tie is no reason to move
            if (lower := self.offer(other := self.rounded(agreement))) >= cost:
                break
            pi, cost = other, lower
        while self.swap(pi) and (lower := self.offer(pi)) < cost:
            cost = lower

    def _gains(self, pi: np.ndarray) -> np.ndarray:
        """How much Σ A ∘ B grows if the images of i and j are swapped."""

        def contrast(M: np.ndarray) -> np.ndarray:
            return M.diagonal()[:, None] + M.diagonal() - M - M.T

        moved = self.B[pi][:, pi]
        gains = contrast(self.A) * contrast(moved) - 2 * contrast(self._agreement(pi)[:, pi])
        gains[self._forbidden] = 0
        return gains

    def swap(self, pi: np.ndarray) -> bool:
        """One round of swaps, in place. False if none helps."""
        gains, swapped = self.watched(partial(self._gains, pi.copy())), False
        partners, most = gains.argmax(axis=1), gains.max(axis=1)
        for i in np.argsort(-most)[: np.count_nonzero(most > 0)]:
            self.deadline.check()
            j = partners[i]
            a, b = self.A[i] - self.A[j], self.B[pi[i], pi] - self.B[pi[j], pi]
            inward = (self.A[:, i] - self.A[:, j]) @ (self.B[pi, pi[i]] - self.B[pi, pi[j]]) if self.directed else a @ b
            if (a[i] - a[j]) * (b[i] - b[j]) - a @ b - inward > 0:  # earlier swaps may have spoiled it
                pi[[i, j]], swapped = pi[[j, i]], True
        return swapped
