"""Belief propagation, which suits graphs that are nearly trees (after Bayati, Gleich, Saberi and Wang).

The convex relaxation blurs along paths. Here each edge of the sparser graph tells either end where the other end
could lie, and vertices compete for their images. Weights do not count.
"""

from functools import partial

import numpy as np
from scipy import sparse

from ..core.deadline import Deadline

_STEPS = 40
_ASTRAY = np.float32(1e-4)  # the weight of an edge that finds no partner


def suits(thin: np.ndarray) -> bool:
    arcs = np.count_nonzero((thin != 0) | (thin.T != 0))
    return bool(arcs <= 4 * len(thin) and arcs * len(thin) <= 40_000_000)


def _relative(logs: np.ndarray, least: float) -> np.ndarray:
    return np.maximum(logs - logs.max(axis=1, keepdims=True), least)


def _prices(evidence: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """What the other vertices' wish for an image takes off each vertex's belief in it."""
    shares = np.exp(_relative(evidence + prices, -40))
    odds = shares / np.maximum(shares.sum(axis=1, keepdims=True) - shares, 1e-6) / np.exp(prices)
    return -np.log(np.maximum(odds.sum(axis=0) - odds, 1e-6 * odds.max(axis=0) + 1e-20)).clip(-20, 20)


def propagate(thin: np.ndarray, thick: np.ndarray, start: np.ndarray, deadline: Deadline) -> np.ndarray:
    """Log-beliefs that vertex i of `thin` goes to j of `thick`. The `start` fades, and beliefs feed on themselves."""
    n, (tails, heads) = len(thin), np.nonzero(((thin != 0) | (thin.T != 0)) & ~np.eye(len(thin), dtype=bool))
    against = np.flatnonzero(thin[tails, heads] == 0)  # messages that run against the direction of their edge
    back, arcs = np.lexsort((tails, heads)), np.arange(len(heads))
    arriving = sparse.csr_array((np.ones(len(arcs), np.float32), (heads, arcs)), (n, len(arcs)))
    onward = sparse.csr_array((thick != 0).astype(np.float32))
    messages, prices, field = np.zeros((len(arcs), n), np.float32), np.zeros_like(start), start.copy()

    def sweep(step: int) -> np.ndarray:
        evidence = arriving @ messages + field
        prices[:] = (prices + _prices(evidence, prices)) / 2
        sent = np.exp(_relative((beliefs := evidence + prices)[tails] - messages[back], -40))
        sent /= sent.sum(axis=1, keepdims=True)
        arrived = sent @ onward
        arrived[against] = sent[against] @ onward.T
        messages[:] = (messages + np.log(arrived + _ASTRAY)) / 2
        field[:] = 0.8**step * start + 0.8 * step / _STEPS * _relative(beliefs, -20)
        return _relative(beliefs, -30)

    for step in range(_STEPS):
        beliefs = deadline.run(partial(sweep, step), n > 1200)
    return beliefs
