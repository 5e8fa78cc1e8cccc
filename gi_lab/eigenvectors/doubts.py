"""Eigenvalues that were counted as one, or nearly so. The matrix is scaled to a norm of at most 1.

Eigenvalues that count as one share a basis, which mixes their eigenvectors. That does no harm if the values agree in
nearly all their digits, and if no light edge tells them apart. Otherwise the columns would be no eigenvectors.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ..core.errors import InputError, warn
from .basis import CLEAR, ROUNDING

SEE_GROUPS = "See `groups`. Another machine, or another k, may give other vectors for them."
_UNEVEN = 1e4  # weights that differ by less than this factor hide no eigenvalue
_MISFIT = 1e-4  # from here on, a vector is called no eigenvector
_NOISE = 1e-15  # a smaller residual cannot be seen


def report_close_calls(values: np.ndarray, groups: np.ndarray, k: int, norm: float) -> None:
    """Warn of the first gap that is neither rounding nor clear.

    Each value is compared with the first of its eigenspace, or else with the last of the one before.
    """
    next_space = np.searchsorted(groups, groups[k - 1] + 1)  # its first value is the last that matters
    later = np.arange(1, min(next_space + 1, len(values)))
    earlier = np.minimum(np.searchsorted(groups, groups[later]), later - 1)
    gaps, together = values[later] - values[earlier], groups[later] == groups[earlier]
    if len(close := np.flatnonzero((gaps > ROUNDING) & (together | (gaps < CLEAR)))):
        at = close[0]
        fate = "count as one, and share a basis" if together[at] else "are kept apart, but only just"
        warn(
            f"Eigenvalues {earlier[at]} and {later[at]} are too close to call: they differ by {gaps[at] * norm:.1e}, "
            f"beside a norm of up to {norm:.1e}. They {fate}. {SEE_GROUPS}"
        )


def light_edges(A: Any) -> Iterator[sparse.csr_array]:
    """The adjacency matrix without its heaviest edges, then without the heaviest of the rest, and so on."""
    sizes = np.abs(A.data if sparse.issparse(A) else A)
    sizes = sizes[sizes > 0]
    while len(sizes := sizes[sizes * _UNEVEN < sizes.max(initial=0)]):
        light = sparse.csr_array(A, copy=True)
        light.data[np.abs(light.data) > sizes.max()] = 0
        light.eliminate_zeros()
        yield light


def refuse_mixtures(
    spectrum: tuple[np.ndarray, np.ndarray],
    groups: np.ndarray,
    basis: np.ndarray,
    residuals: Callable[[slice], np.ndarray],
    light_shares: list[Callable[[float], Any]],
) -> None:
    """`residuals` gives Mv − λv for some columns of the `basis`. A light share is what light edges add to M − λ.

    The effect of a light edge can be lost in the rounding of heavy ones. But to first order, the true eigenvectors in
    a shared space are those of the light share within that space, and that can be computed at its own scale.
    """
    values, vectors = spectrum
    bounds = np.searchsorted(groups, np.arange(groups[basis.shape[1] - 1] + 2))
    for group in np.flatnonzero(np.diff(bounds) > 1):
        space, value = slice(*bounds[group : group + 2]), values[bounds[group]]
        if not light_shares and np.ptp(values[space]) <= ROUNDING:
            continue
        V, S = basis[:, space], vectors[:, space]
        errors = np.linalg.norm(residuals(slice(space.start, space.start + V.shape[1])), axis=0)
        is_mixed = errors > np.maximum(_MISFIT * np.abs(values[space][: V.shape[1]]), 10 * ROUNDING)
        for share in light_shares:
            L = share(value)
            effect = L @ V
            effects = np.einsum("ij,ij->j", V, effect)
            misfits = np.linalg.norm(S.T @ (effect - V * effects), axis=0)
            misfits += np.abs(effects - np.sort(effects))  # true eigenvectors, but under each other's values
            is_mixed |= np.minimum(misfits, errors + _NOISE) > _MISFIT * abs(L).max()
        if is_mixed.any():
            first = space.start + int(is_mixed.argmax())
            fewer = f", or ask for no more than k={first}" if first else ""
            raise InputError(
                f"Floats cannot tell eigenvalue {first} from its neighbours beside the matrix's norm, so the columns "
                "from there on would be mixtures, and no eigenvectors. Bring the weights closer together, for example "
                f"by capping the largest or dropping the smallest{fewer}."
            )
