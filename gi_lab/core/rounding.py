"""When two floats may stand for one number, and differ only because they were computed in another order."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .graph import Graph
from .options import Bare, option

_DOUBLE, _SINGLE = float(np.finfo(np.float64).eps), float(np.finfo(np.float32).eps)


def _precision(values: np.ndarray) -> float:
    """Values are taken for single floats if those hold them all, and some value needs all the digits of one."""
    fractions = np.frexp(values[values % 1 != 0])[0]
    is_single = not (fractions * 2**24 % 1).any() and (fractions * 2**22 % 1).any()
    return _SINGLE if is_single else _DOUBLE


def are_alike(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """For each pair of entries, whether rounding explains their difference. Whole numbers are exact.

    A sum is rounded at the size of its largest terms, but half of an entry's own digits must be left.

    >>> are_alike(np.array([0.1 + 0.2, 1e15, 1e-20]), np.array([0.3, 1e15 + 1, 2e-20]))
    array([ True, False, False])
    """
    unit = max(_precision(np.concatenate([x, y]).astype(float)), np.finfo(x.dtype).eps)
    sizes, gaps = np.maximum(np.abs(x), np.abs(y)), np.abs(x / 2 - y / 2)
    are_whole = (x % 1 == 0) & (y % 1 == 0) & (sizes < 2 / np.finfo(x.dtype).eps)
    is_small = gaps <= np.minimum(unit**0.8 * sizes.max(initial=0), unit**0.5 * sizes)
    return (x == y) | (is_small & ~are_whole)


def mean_if_alike(weights: np.ndarray, back: np.ndarray) -> np.ndarray | None:
    """The weights of a matrix that is symmetric up to rounding, given those of its arcs and of the arcs back."""
    if weights.dtype == object and all(isinstance(x, float) or (type(x) is int and abs(x) < 2**53) for x in weights):
        weights, back = weights.astype(float), back.astype(float)
    if weights.dtype.kind != "f" or not are_alike(weights, back).all():
        return None
    return weights.astype(float) / 2 + back.astype(float) / 2


def have_floats(*graphs: Graph) -> bool:
    """Whether some have weights, and floats hold them all."""
    kinds = {g.weights.dtype for g in graphs if g.weights is not None}
    return kinds == {np.dtype(float)}


def rounding_gap(a: Graph, b: Graph) -> float:
    """The most by which the sorted weights of two graphs differ, if rounding explains that; and otherwise 0."""
    if not have_floats(a, b) or len(a.heads) != len(b.heads):
        return 0.0
    x, y = np.sort(a.arc_weights), np.sort(b.arc_weights)
    return float(np.abs(x - y).max()) if are_alike(x, y).all() else 0.0


def merged(graphs: Sequence[Graph], tol: float | None = None) -> tuple[list[Graph], float]:
    """The graphs with weights that a chain of small gaps connects made equal, and the width of the widest chain.

    A gap is small if it is at most `tol`; or without that, if rounding explains it. Each chain's number stands for it.
    """
    values, which = np.unique(np.concatenate([g.arc_weights for g in graphs]), return_inverse=True)
    linked = are_alike(values[:-1], values[1:]) if tol is None else np.diff(values) <= tol
    if not linked.any():
        return list(graphs), 0.0
    chains = np.concatenate([[0], np.cumsum(~linked)])
    width = (values - values[np.searchsorted(chains, chains)]).max()
    numbers = np.split(chains[which].astype(float), np.cumsum([len(g.heads) for g in graphs[:-1]], dtype=int))
    return [replace(g, weights=own) for g, own in zip(graphs, numbers)], float(width)


def advice(width: float) -> str:
    """For where only differences of up to `width` are in the way."""
    enough = Bare(f"{10.0 ** math.floor(math.log10(width) + 1):.0e}")
    return f"{option('weight_tol', enough)} takes such weights as equal, and {option('weight_tol', 0)} as different."
