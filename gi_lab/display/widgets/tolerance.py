"""The tolerance explorer: where the paper's ε works, and how it fails at either end."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from ... import generators as gen
from ...core.attributes import Attribute
from ...core.deadline import Deadline, OutOfTime
from ...core.errors import InputError
from ...core.graph import Graph, real_weights
from ...result import Finding, Record, Result
from ...solver import solve
from ...spectral import adjacency, cost_matrix
from ...spectral.assignment import assignment
from ...spectral.perturbation import perturbation
from ...spectral.spectrum import Tolerances
from .board import Board, Still, choice, log_slider
from .views import METHODS, OWN, label_texts, matrix_view, own_pair, sizes_still, sizes_view

_POWERS = range(-15, 2)
_MAX_VERTICES = 200
_HINT = "Drag a red line, or its slider. Whatever lies left of ε counts as zero, so ε belongs in an empty stretch."
_STOPPED = "The widget has stopped this long search. With more time, gi.solve may still decide it."
_QUIET = 1e-16  # the noise slider's left end means none
_PRESETS: dict[str, tuple] = {  # graph, method, ε, noise
    "Paley(17): nearly any ε works": (lambda: gen.paley(17), "perturbation", 1e-6, _QUIET),
    "ε too small: Frucht, weights 1e10": (lambda: 1e10 * adjacency(gen.frucht()), "perturbation", 1e-6, _QUIET),
    "ε too small: barbell(10, 6)": (lambda: nx.barbell_graph(10, 6), "perturbation", 1e-10, _QUIET),
    "ε too small: noisy Frucht": (gen.frucht, "assignment", 1e-6, 1e-5),
    "ε too large: Frucht": (gen.frucht, "assignment", 10.0, _QUIET),
}


def _noisy(g: Graph, size: float) -> Graph:
    """Each edge's weight moves by up to `size`, the same in both directions."""
    low, high = np.minimum(g.tails, g.heads), np.maximum(g.tails, g.heads)
    edge = np.unique(low.astype(np.int64) * g.n + high, return_inverse=True)[1]
    shifts = np.random.default_rng(0).uniform(-size, size, len(edge))
    return replace(g, weights=real_weights(g, "Noise") + shifts[edge])


class _Budget(Deadline):
    """Too large an ε can send a search through all n! orders. This counts its work, so every machine stops alike."""

    def __init__(self, looks: float, timeout: float) -> None:
        super().__init__(timeout)
        self.looks, self.allowed = 0, looks

    def check(self) -> None:
        self.looks += 1
        if self.looks > self.allowed:
            raise OutOfTime
        super().check()


def _attempt(a: Graph, b: Graph, method: str, tol: Tolerances, budget: _Budget) -> Result:
    try:
        found = (assignment if method == "assignment" else perturbation)(a, b, tol, budget, Record())
    except OutOfTime:
        found = Finding(None, _STOPPED)
    return Result(found.isomorphic, None, found.proven, found.reason, method)


def _mark(result: Result, truth: bool | None) -> str:
    if result.reason == _STOPPED:
        return "…"
    return "?" if None in (result.isomorphic, truth) else "✓" if result.isomorphic == truth else "✗"


class Explorer(Board):
    def __init__(self, a: Any, b: Any, method: str, eps: float, timeout: float, *compared: Attribute) -> None:
        self._presets = _PRESETS if a is None else {OWN: (lambda: a, method, eps, _QUIET), **_PRESETS}
        self._b, self._timeout, self._shown = b, timeout, next(iter(self._presets))
        self._compared = compared
        self._survey = lru_cache(8)(self._surveyed)
        controls = {
            "example": choice("example", list(self._presets)),
            "method": choice("method", METHODS, method),
            "noise": log_slider("noise", _QUIET, -16) | {"off": True},
            "eigenvalue_tol": log_slider("eigenvalue tolerance", eps),
            "cost_tol": log_slider("cost tolerance", eps),
        }
        super().__init__("tolerance", "tolerance", _HINT, controls)

    def _surveyed(self, name: str, method: str, noise: float) -> tuple[Graph, Graph, Result, list[str], int]:
        """The pair, the truth, a mark for each power of ten, and the work that a search is allowed."""
        given = self._presets[name][0]()
        a, b = own_pair(given, self._b, *self._compared) if name == OWN else own_pair(given, None)
        b = _noisy(b, noise) if noise else b
        exact = solve(a, b, timeout=self._timeout, weight_tol=2 * noise or None)
        if a.n != b.n or not 0 < a.n <= _MAX_VERTICES:
            return a, b, exact, [], 0
        usual, whole = _Budget(3000, self._timeout / 2), Deadline(self._timeout)
        _attempt(a, b, method, Tolerances(1e-6, 1e-6, 2 * noise or None), usual)
        work, marks = 3 * usual.looks + 1000, {}
        for power in sorted(_POWERS, key=lambda power: abs(power + 7)):  # the long searches are at the two ends
            tol = Tolerances(10.0**power, 10.0**power, 2 * noise or None)
            marks[power] = _mark(_attempt(a, b, method, tol, _Budget(work, max(whole.left, 0))), exact.isomorphic)
        return a, b, exact, [marks[power] for power in _POWERS], work

    def answer(self) -> dict[str, Any]:
        values = self.values
        if self._shown != values["example"]:
            self._shown = values["example"]
            _, values["method"], values["cost_tol"], values["noise"] = self._presets[self._shown]
            values["eigenvalue_tol"] = values["cost_tol"]
        method, noise = values["method"], values["noise"] * (values["noise"] > 1.5 * _QUIET)
        a, b, exact, marks, work = self._survey(self._shown, method, noise)
        truth = f"Exact solver{f', with weights within {2 * noise:.0e}' * bool(noise)}: {exact.verdict}."
        self._numbers: dict[str, np.ndarray] = {}
        if not marks:
            limit = f"Tolerances are explored on pairs of one size, from 1 to {_MAX_VERTICES} vertices."
            return {"says": [limit, f"{truth} {exact.reason}"]}
        tol = Tolerances(values["eigenvalue_tol"], values["cost_tol"], 2 * noise or None)
        result = _attempt(a, b, method, tol, _Budget(work, self._timeout))
        first, second = (np.linalg.eigvalsh(adjacency(g)) for g in (a, b))
        C = cost_matrix(a, b, repeated=method == "perturbation", eigenvalue_tol=tol.eigenvalue, cost_tol=tol.cost)
        self._numbers = {
            "gaps in A's spectrum": np.diff(first),
            "A's against B's": np.abs(first - second),
            "costs": C.ravel(),
            "their least total": np.array([total := C[linear_sum_assignment(C)].sum()]),
        }
        wrong = None not in (result.isomorphic, exact.isomorphic) and result.isomorphic != exact.isomorphic
        name, zeros = next(name for name in METHODS if METHODS[name] == method), np.less(C, tol.cost)
        says = [f"{name}: {result.verdict}{', which is wrong' * wrong}. {truth}", result.reason]
        if total >= tol.cost and zeros[linear_sum_assignment(~zeros)].all():
            says.append(f"Each row has a white cell of its own, but the test is on their total: {total:.1e} is over ε.")
        return {
            "strips": sizes_view(self._numbers, "eigenvalues and costs, by size"),
            "costs": matrix_view(zeros, f"costs: {zeros.sum():,} zeros, in white", label_texts(a), label_texts(b)),
            "verdicts": list(zip(_POWERS, marks)),
            "says": says,
        }

    def still(self) -> Still:
        return sizes_still(self._numbers, [self.values["eigenvalue_tol"]] * 2 + [self.values["cost_tol"]] * 2)


def tolerance_explorer(
    a: Any = None,
    b: Any = None,
    *,
    method: str = "perturbation",
    eps: float = 1e-6,
    timeout: float = 2.0,
    weight: Attribute = "weight",
    color: Attribute = "color",
) -> Board:
    """A widget that shows for which tolerances the paper's algorithms give the right answer.

    It has a slider for the tolerance on eigenvalues, one for that on costs, and one for noise on the weights of the
    second graph. Too small a tolerance takes rounding for a difference, and too large a one lets wrong assignments
    pass.

    Parameters
    ----------
    a : graph or matrix, optional
        An undirected graph of up to 200 vertices, to offer beside the examples. By default the widget opens on the
        Paley graph with 17 vertices.
    b : graph or matrix, optional
        The second graph. By default it is a relabelled copy of `a`.
    method : {"perturbation", "assignment"}, default "perturbation"
        The method to start with: the paper's Algorithm 2, or its Algorithm 1.
    eps : float, default 1e-6
        Where the sliders for both tolerances start.
    timeout : float, default 2.0
        The seconds that a search may take after a control has changed.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.
    color : str, list of str, function or None, default "color"
        The vertex attribute that an isomorphism must keep. None leaves the colours out.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.tolerance_explorer(gi.generators.frucht(), method="assignment")
    """
    if method not in METHODS.values():
        raise InputError(f"method must be 'assignment' or 'perturbation', not {method!r}.")
    return Explorer(a, b, method, eps, timeout, weight, color)
