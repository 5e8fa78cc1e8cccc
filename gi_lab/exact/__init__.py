"""Individualisation and refinement, in integers. docs/exact.md explains it, and why its "no" is a proof.

encode and direct turn graphs into integer arrays, and engine runs the kernels on those. pair decides two
graphs; canonical finds one graph's canonical order and group, for keys and group. Both call on parity, and on the
searches that effort arranges. explain words a "no".
"""

from . import direct, engine, keys  # noqa: F401  (they bring in every kernel, and all must be known before compiling)
from .kernels.jit import SOLVER


def load() -> None:
    """Have the compiled solver ready now, as a timing needs. Otherwise it comes when it pays."""
    SOLVER.load()
