"""The paper's two algorithms as `solve` offers them: its options checked, and the one that was asked for run."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.optimize  # noqa: F401  (both algorithms need it, and loading it is no part of a time limit)

from ..core.arguments import weight_tolerance
from ..core.deadline import Deadline
from ..core.errors import InputError
from ..core.graph import Graph, subtractable
from ..core.options import option
from ..result import Finding, Record
from .assignment import assignment
from .perturbation import perturbation
from .spectrum import EPS, Tolerances, is_auto
from .strategy import Strategy, strategy_of


class Algorithm(NamedTuple):
    """`method` is "assignment" for Algorithm 1, or "perturbation" for Algorithm 2, which alone has a `strategy`."""

    method: str
    strategy: Strategy
    tol: Tolerances

    def decide(
        self, a: Graph, b: Graph, deadline: Deadline, record: Record, alike: Callable[..., np.ndarray]
    ) -> Finding:
        """Both algorithms verify what they find. ``alike(a, b, deadline)`` gives `State.alike`."""
        if self.tol.weight:
            a, b = subtractable(a, b)
        if self.method == "assignment":
            return assignment(a, b, self.tol, deadline, record)
        return perturbation(a, b, self.tol, deadline, record, self.strategy, lambda: alike(a, b, deadline))


def algorithm(
    method: str, strategy: Any, eps: Any, eigenvalue_tol: float | None, cost_tol: float | None, weight_tol: float | None
) -> Algorithm:
    """The arguments are those of `solve`. Raises InputError for one that is wrong, or that contradicts another."""
    auto = is_auto(eps)
    if auto and (eigenvalue_tol, cost_tol) != (None, None):
        raise InputError(f"{option('eps', 'auto')} sets both tolerances, so leave out eigenvalue_tol and cost_tol.")
    tol = Tolerances.of(EPS if auto else eps, eigenvalue_tol, cost_tol)
    weight_tolerance(weight_tol)
    return Algorithm(method, strategy_of(strategy), tol._replace(weight=weight_tol, auto=auto))
