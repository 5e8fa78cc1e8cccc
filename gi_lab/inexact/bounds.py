"""When a mapping is certainly the best. Each test is exact, or allows for its rounding."""

from fractions import Fraction
from itertools import permutations
from math import lcm

import numpy as np

EXHAUSTIVE = 7  # free vertices; up to here every order is tried


def _in_step(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether larger entries face larger ones. No pairing of the same numbers is closer than that."""
    some = (x != 0) | (y != 0)
    x, y = (np.append(z[some], [0] * (not some.all())) for z in (x, y))
    return bool((np.diff(y[np.lexsort((y, x))]) >= 0).all())


def _beats_all(A: np.ndarray, B: np.ndarray, held: int) -> bool:
    """Whether no order of the free vertices of B agrees more with A, in whole numbers of any length."""
    entries = [Fraction(x) for M in (A, B) for x in M[held:].ravel().tolist()]
    unit = lcm(*(x.denominator for x in entries))
    a, b = np.array([int(x * unit) for x in entries], object).reshape(2, len(A) - held, len(A))
    toward_held, a, b = 2 * a[:, :held].dot(b[:, :held].T), a[:, held:], b[:, held:]
    orders = np.array(list(permutations(range(len(a)))), int)
    agreements = (a * b[orders[:, :, None], orders[:, None]]).sum(axis=(1, 2))
    agreements += toward_held[np.arange(len(a)), orders].sum(axis=1)
    return bool(agreements[0] == agreements.max())


def is_optimal(A: np.ndarray, B: np.ndarray, held: int, spectral_bound: float, unequal: bool) -> bool:
    """Whether no reordering of B that keeps its first `held` vertices brings it closer to A.

    `unequal` says that none is known, by proof, to give A itself.
    """
    n, above = len(A), np.triu(np.ones(A.shape, bool), 1)
    if n - held <= 1 or (_in_step(A[above], B[above]) and _in_step(A.diagonal(), B.diagonal())):
        return True
    if n - held <= EXHAUSTIVE:
        return _beats_all(A, B, held)
    if A.dtype == object:  # weights that floats would round
        return False
    sizes = [float(np.vdot(M, M)) for M in (A, B)]
    if max(sizes) > 2**48 or (np.rint(A) != A).any() or (np.rint(B) != B).any():
        return False
    # With whole weights, ‖A − B‖² = ‖A‖² + ‖B‖² − 2⟨A, B⟩ moves in steps of 2, or of 4 without loops on both sides.
    step = 2 if A.diagonal().any() and B.diagonal().any() else 4
    rounding = 8 * (n + 10) * np.finfo(float).eps * (n * max(sizes)) ** 0.5
    by_degrees = np.abs(np.sort(A.sum(axis=1)) - np.sort(B.sum(axis=1))).sum()
    floor = max(max(spectral_bound - rounding, 0) ** 2, by_degrees, unequal)
    return bool(np.vdot(A - B, A - B) - step < floor)
