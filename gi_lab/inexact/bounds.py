"""When a mapping is certainly the best. Each test is exact, or allows for its rounding."""

from fractions import Fraction
from math import lcm

import numpy as np

from .cells import Cells


def _in_step(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether larger entries face larger ones. No pairing of the same numbers is closer than that."""
    some = (x != 0) | (y != 0)
    x, y = (np.append(z[some], [0] * (not some.all())) for z in (x, y))
    return bool((np.diff(y[np.lexsort((y, x))]) >= 0).all())


def _beats_all(A: np.ndarray, B: np.ndarray, cells: Cells) -> bool:
    """Whether no allowed order of B agrees more with A, in whole numbers of any length."""
    held, free = cells.held, len(A) - cells.held
    entries = [Fraction(x) for M in (A, A.T, B, B.T) for x in M[held:].ravel().tolist()]
    unit = lcm(*(x.denominator for x in entries))
    a, a_in, b, b_in = np.array([int(x * unit) for x in entries], object).reshape(4, free, len(A))
    with_held = a[:, :held].dot(b[:, :held].T) + a_in[:, :held].dot(b_in[:, :held].T)
    orders = np.array(list(cells.orders()), int) - held
    agreements = (a[:, held:] * b[:, held:][orders[:, :, None], orders[:, None]]).sum(axis=(1, 2))
    agreements += with_held[np.arange(free), orders].sum(axis=1)
    return bool(agreements[0] == agreements.max())


def is_optimal(A: np.ndarray, B: np.ndarray, cells: Cells, spectral_bound: float, unequal: bool) -> bool:
    """Whether no reordering of B within the `cells` brings it closer to A.

    `unequal` says that none is known, by proof, to give A itself.
    """
    n, is_symmetric = len(A), np.array_equal(A, A.T) and np.array_equal(B, B.T)
    pairs = np.triu(np.ones(A.shape, bool), 1) if is_symmetric else ~np.eye(n, dtype=bool)
    if cells.held == n or (_in_step(A[pairs], B[pairs]) and _in_step(A.diagonal(), B.diagonal())):
        return True
    if cells.have_few_orders:
        return _beats_all(A, B, cells)
    if A.dtype == object:  # weights that floats would round
        return False
    sizes = [float(np.vdot(M, M)) for M in (A, B)]
    if max(sizes) > 2**48 or (np.rint(A) != A).any() or (np.rint(B) != B).any():
        return False
    # With whole weights, ‖A − B‖² = ‖A‖² + ‖B‖² − 2⟨A, B⟩ moves in steps of 2, or of 4 if all products come in pairs.
    step = 4 if is_symmetric and not (A.diagonal().any() and B.diagonal().any()) else 2
    rounding = 8 * (n + 10) * np.finfo(float).eps * (n * max(sizes)) ** 0.5
    by_degrees = np.abs(A.sum(axis=1)[cells.by_degree(A)] - B.sum(axis=1)[cells.by_degree(B)]).sum()
    floor = max(max(spectral_bound - rounding, 0) ** 2, by_degrees, unequal)
    return bool(np.vdot(A - B, A - B) - step < floor)
