"""The front door: check the input, pick a method, verify the mapping."""

from collections.abc import Hashable
from typing import Any

from .deadline import Deadline, OutOfTime
from .graph import as_graph, is_isomorphism
from .result import Finding, InputError, Record, Result
from .spectral.assignment import assignment
from .spectral.perturbation import perturbation
from .spectral.spectrum import Tolerances

METHODS = {"assignment": assignment, "perturbation": perturbation}


def solve(
    a: Any,
    b: Any,
    *,
    method: str = "perturbation",
    weight: Hashable = "weight",
    color: Hashable = None,
    timeout: float | None = None,
    trace: bool = False,
    eps: float = 1e-6,
    eigenvalue_tol: float | None = None,
    cost_tol: float | None = None,
) -> Result:
    """Decide whether graphs a and b are isomorphic, and say why."""
    if method not in METHODS:
        raise InputError(f"Unknown method {method!r}; choose from {', '.join(METHODS)}.")
    deadline, record = Deadline(timeout), Record(trace)
    tolerances = Tolerances.of(eps, eigenvalue_tol, cost_tol)
    mapping = None
    try:
        ga, gb = as_graph(a, weight, color, deadline), as_graph(b, weight, color, deadline)
        found = METHODS[method](ga, gb, tolerances, deadline, record)
    except OutOfTime as error:
        found = Finding(None, str(error))
    if found.permutation is not None:
        if not is_isomorphism(ga, gb, found.permutation):
            raise AssertionError("The mapping failed verification. This is a bug in gi_lab.")
        mapping = dict(zip(ga.labels, map(gb.labels.__getitem__, found.permutation.tolist())))
    return Result(found.isomorphic, mapping, found.proven, found.reason, method, record.backtracks, record.steps)
