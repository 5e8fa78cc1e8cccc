"""Scores for sending vertex i to vertex j that survive noise. The matrices are of one size."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ..core.deadline import Deadline

SLOW_SIZE = 1200  # from here on one matrix product is long enough to need watching


def operator(A: np.ndarray) -> Any:
    return sparse.csr_array(A) if np.count_nonzero(A) < 0.03 * A.size else A


def hermitian(A: np.ndarray) -> np.ndarray:
    """A matrix with real eigenvalues that is linear in A and has its norm. For a symmetric A, it is A."""
    return A if np.array_equal(A, A.T) else (A + A.T) / 2 + 1j * (A - A.T) / 2


def similarity(first: Any, second: Any) -> np.ndarray:
    """Fan, Mao, Wu and Xu's GRAMPA, from two results of eigh.

    Noise mixes eigenvectors of nearby eigenvalues, so each is compared with all of the other graph's,
    and not only with the one of its own rank.
    """
    (lam, U), (mu, V) = first, second
    unit = max(np.abs(lam).max(), np.abs(mu).max())
    lam, mu = lam / unit, mu / unit
    width = 0.2 * max(lam.std(), mu.std(), 1e-6)
    weights = np.outer(U.sum(axis=0).conj(), V.sum(axis=0)) / ((lam[:, None] - mu) ** 2 + width**2)
    return (U @ weights @ V.conj().T).real


def _balanced(scores: np.ndarray) -> np.ndarray:
    """exp(scores), scaled by Sinkhorn's steps to rows and columns of sum 1. The scaling is kept in `scores`."""
    scores -= scores.max(axis=1, keepdims=True)
    X, columns = np.exp(np.maximum(scores, -30)), np.ones(len(scores), np.float32)
    for _ in range(5):
        rows = 1 / (X @ columns)
        columns = 1 / (rows @ X)
    X *= rows[:, None]
    X *= columns
    scores += np.log(columns)
    return X


def descend(layers: Sequence[tuple[Any, Any]], scores: np.ndarray, steps: int, deadline: Deadline) -> np.ndarray:
    """Mirror descent on Σ ‖AX − XB‖² over doubly stochastic X = exp(scores), with momentum.

    That is the convex relaxation of the cost. Steps multiply X, so it sharpens toward a permutation.
    """
    n = len(scores)
    X, velocity, size, last = _balanced(scores), np.zeros_like(scores), 0.3, np.inf

    def slope() -> tuple[np.ndarray, float]:
        gradient, value = np.zeros_like(X), 0.0
        for A, B in layers:
            residual = A @ X - X @ B
            gradient += A.T @ residual - residual @ B.T
            value += float(np.vdot(residual, residual))
        gradient -= gradient.mean(axis=1, keepdims=True)
        gradient -= gradient.mean(axis=0)
        return gradient / (float(np.vdot(gradient * gradient, X) / n) ** 0.5 + 1e-20), value

    for _ in range(steps):
        gradient, value = deadline.run(slope, n >= SLOW_SIZE)
        velocity *= 0.9 * (value <= last)
        size, last = min(0.3, 1.08 * size) if value <= last else 0.6 * size, value
        velocity += size * gradient
        scores -= velocity
        X = deadline.run(partial(_balanced, scores), n >= SLOW_SIZE)
    return X
