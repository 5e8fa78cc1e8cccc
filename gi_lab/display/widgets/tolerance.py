"""The tolerance explorer: where the paper's ε works, and how it fails at either end."""

from dataclasses import replace
from functools import lru_cache
from time import perf_counter
from typing import Any

import ipywidgets as w
import networkx as nx
import numpy as np
from matplotlib.axes import Axes

from ... import generators as gen
from ...deadline import Deadline
from ...graph import Graph, real_weights
from ...result import InputError, Result
from ...solver import solve
from ...spectral import adjacency, cost_matrix
from ..plots import BLUE, GREEN, INK, MAX_DRAWN, ORANGE, RED, draw_cost, draw_matrix, title
from .panel import MAX_SPECTRAL, OWN, Panel, View, control, log_slider, matrices, own_pair, sheet

METHODS = {"Algorithm 1": "assignment", "Algorithm 2": "perturbation"}
_POWERS = range(-15, 2)
_QUIET = 1e-16  # the noise slider's left end means none
_PRESETS: dict[str, tuple] = {  # graph, method, ε, noise
    "Paley(17): nearly any ε works": (lambda: gen.paley(17), "perturbation", 1e-6, _QUIET),
    "ε too small: Frucht, weights 1e10": (lambda: 1e10 * adjacency(gen.frucht()), "perturbation", 1e-6, _QUIET),
    "ε too small: barbell(10, 6)": (lambda: nx.barbell_graph(10, 6), "perturbation", 1e-8, _QUIET),
    "ε too small: noisy Frucht": (gen.frucht, "assignment", 1e-6, 1e-5),
    "ε too large: Frucht": (gen.frucht, "assignment", 10.0, _QUIET),
}


def noisy(g: Graph, size: float) -> Graph:
    """Each edge's weight moves by up to `size`, the same in both directions."""
    low, high = np.minimum(g.tails, g.heads), np.maximum(g.tails, g.heads)
    edge = np.unique(low.astype(np.int64) * g.n + high, return_inverse=True)[1]
    shifts = np.random.default_rng(0).uniform(-size, size, len(edge))
    return replace(g, weights=real_weights(g, "Noise") + shifts[edge])


def _briefly(a: Graph, b: Graph, limit: float, second: float, **options: Any) -> Result:
    """A search that is stopped before it has backtracked was held up, not astray, and gets `second` seconds more."""
    result = solve(a, b, timeout=float(f"{limit:.2g}"), **options)
    if "time limit" in result.reason and not result.backtracks and second > 0:
        return solve(a, b, timeout=float(f"{second:.2g}"), **options)
    return result


def _draw_groups(ax: Axes, values_a: np.ndarray, values_b: np.ndarray, tol: float) -> None:
    group = np.cumsum(np.diff(values_a, prepend=values_a[:1]) >= tol)
    ranks = np.arange(1, len(group) + 1)
    ax.scatter(ranks, values_a, 45 if len(group) < 70 else 8, np.where(group % 2, ORANGE, BLUE).tolist(), label="A")
    ax.plot(ranks, values_b, "+", color=INK, ms=4, mew=0.8, label="B")
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    ax.set_xlabel("rank", fontsize=8, labelpad=1)
    ax.legend(fontsize=8, loc="upper left")
    title(ax, f"eigenvalues: {len(set(group))} group(s), in alternating colours")


def _draw_strip(ax: Axes, verdicts: list[bool | None], truth: bool | None, tolerances: tuple[float, float]) -> None:
    for power, verdict in zip(_POWERS, verdicts):
        color, mark = ("#c5ccd6", "?") if None in (verdict, truth) else (GREEN, "✓") if verdict == truth else (RED, "✗")
        ax.axvspan(power - 0.48, power + 0.48, color=color, lw=0)
        ax.text(power, 0.4, mark, ha="center", va="center", color=INK if mark == "?" else "white")
    ax.plot(np.log10(tolerances), [0.92, 0.92], "v", color=INK, clip_on=False)
    ax.set(xlim=(_POWERS[0] - 0.5, _POWERS[-1] + 0.5), ylim=(0, 1), yticks=[])
    ax.set_xticks(_POWERS[::3], [f"1e{power}" for power in _POWERS[::3]])
    title(ax, "one ε for both tolerances: ✓ right, ✗ wrong, ? undecided or too slow; ▼ your settings")


def tolerance_explorer(
    a: Any = None, b: Any = None, *, method: str = "perturbation", eps: float = 1e-6, timeout: float = 2.0
) -> w.Widget:
    """Sliders for both tolerances and for noise on b's weights. Without b, a meets a relabelled copy."""
    if method not in METHODS.values():
        raise InputError(f"method must be 'assignment' or 'perturbation', not {method!r}.")
    presets = _PRESETS if a is None else {OWN: (lambda: a, method, eps, _QUIET), **_PRESETS}
    preset = control(w.Dropdown, "example", 380, options=list(presets))
    algorithm = control(w.Dropdown, "method", 330, options=METHODS, value=method)
    sliders = (
        log_slider("eigenvalue tolerance", eps),
        log_slider("cost tolerance", eps),
        log_slider("noise", _QUIET, -16),
    )
    for slider, width in zip(sliders, (380, 330, 380)):
        slider.layout.width = f"{width}px"
    shown = [preset.value]

    @lru_cache(8)
    def survey(name: str, method: str, noise: float) -> tuple[Graph, Graph, Result, list[bool | None], float]:
        ga, gb = own_pair(presets[name][0](), b if name == OWN else None)
        gb = noisy(gb, noise) if noise else gb
        exact = solve(ga, gb, timeout=timeout, weight_tol=2 * noise)
        if ga.n != gb.n or not 0 < ga.n <= MAX_SPECTRAL:
            return ga, gb, exact, [], 0
        # Too large an ε can send the search through all n! orders, so each try gets a multiple of the usual time.
        start, deadline = perf_counter(), Deadline(timeout)
        solve(ga, ga, method=method, timeout=timeout / 2)
        usual = perf_counter() - start
        limits = (max(0, min(deadline.left, 3 * usual + 0.015)) for _ in _POWERS)
        verdicts = [
            _briefly(
                ga, gb, limit, min(limit, deadline.left - limit), method=method, eps=10.0**k, weight_tol=2 * noise
            ).isomorphic
            for k, limit in zip(_POWERS, limits)
        ]
        return ga, gb, exact, verdicts, min(timeout, 20 * usual + 0.08)

    def view() -> View:
        if shown[0] != preset.value:
            shown[0] = preset.value
            _, algorithm.value, sliders[0].value, sliders[2].value = presets[preset.value]
            sliders[1].value = sliders[0].value
        eigenvalue, cost, noise = (slider.value for slider in sliders)
        noise *= noise > 1.5 * _QUIET
        ga, gb, exact, verdicts, limit = survey(preset.value, algorithm.value, noise)
        truth = f"Exact solver{f', with weights within {2 * noise:.0e}' * bool(noise)}: {exact.verdict}. {exact.reason}"
        if not verdicts:
            return matrices(ga, gb), [
                f"Tolerances are explored on pairs of one size, from 1 to {MAX_SPECTRAL:,} vertices.",
                truth,
            ]
        tol = {"eigenvalue_tol": eigenvalue, "cost_tol": cost}
        result = _briefly(ga, gb, limit, timeout - limit, method=algorithm.value, weight_tol=2 * noise, **tol)
        figure, axes = sheet("sc;vv", 4.6, height_ratios=[6, 1], width_ratios=[1.3, 1], right=0.91, hspace=0.55)
        _draw_groups(axes["s"], np.linalg.eigvalsh(adjacency(ga)), np.linalg.eigvalsh(adjacency(gb)), eigenvalue)
        if ga.n <= 3 * MAX_DRAWN:
            C = cost_matrix(ga, gb, repeated=algorithm.value == "perturbation", **tol)
            draw_cost(axes["c"], C, f"cost matrix: {(cost > C).sum()} zeros", eps=cost)
        else:
            draw_matrix(axes["c"], ga, "adjacency matrix of A")
        _draw_strip(axes["v"], verdicts, exact.isomorphic, (eigenvalue, cost))
        wrong = None not in (result.isomorphic, exact.isomorphic) and result.isomorphic != exact.isomorphic
        return figure, [f"{algorithm.label}: {result.verdict}{', which is wrong' * wrong}. {result.reason}", truth]

    return Panel("tolerance", [preset, algorithm, *sliders], view)
