"""Two widgets about what eigenvectors add to eigenvalues."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import ipywidgets as w
import numpy as np

from ... import generators as gen
from ...convert import as_graph
from ...graph import Graph
from ...result import InputError
from ...solver import solve
from ...spectral import Spectrum, decompose
from ..plots import BLUE, MAX_DRAWN, RED, draw_graph, draw_polytope, layout, title
from .panel import EXAMPLES, MAX_SPECTRAL, OWN, Panel, View, control, log_slider, matrices, sheet

_TOO_LARGE = f"This widget takes graphs of 1 to {MAX_SPECTRAL:,} vertices; here is the adjacency matrix."


def _turned(V: np.ndarray, degrees: float) -> np.ndarray:
    """Turn each pair of neighbouring columns, the first pair last. A single column can only flip."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    V = V * (-1 if V.shape[1] == 1 and c < 0 else 1)
    for k in reversed(range(V.shape[1] - 1)):
        V[:, k : k + 2] = V[:, k : k + 2] @ [[c, s], [-s, c]]
    return V


def eigenpolytope_viewer(graph: Any = None, *, eps: float = 1e-6) -> w.Widget:
    """Pick a graph and an eigenvalue, and turn the basis of its eigenspace."""
    makers = EXAMPLES if graph is None else {OWN: lambda: graph, **EXAMPLES}
    choice = control(w.Dropdown, "graph", options=list(makers))
    space = control(w.Dropdown, "eigenvalue", 500)
    angle, tolerance = control(w.IntSlider, "rotation", max=360, step=5), log_slider("ε", eps)

    @lru_cache(2)
    def prepare(name: str, eps: float) -> tuple[Graph, Spectrum | None]:
        g = as_graph(makers[name]())
        return g, decompose(g, eps=eps) if 0 < g.n <= MAX_SPECTRAL else None

    def view() -> View:
        g, spectrum = prepare(choice.value, tolerance.value)
        if spectrum is None:
            return matrices(g), [_TOO_LARGE]
        sizes = zip(spectrum.distinct.round(10) + 0, spectrum.multiplicities)
        options = tuple((f"{x:.4g}, dimension {size}", k) for k, (x, size) in enumerate(sizes))[::-1]
        if options != space.options:
            space.options = options
            space.index = min(1, len(options) - 1)
        V = spectrum.polytope(space.value)
        turned = _turned(V, angle.value)
        E = turned @ turned.T
        figure, axes = sheet("pve", 3.8, width_ratios=[2.2, 0.8, 2])
        draw_polytope(axes["p"], g, turned, "eigenpolytope" + ", as a shadow" * (V.shape[1] > 2))
        reach = 1.25 * np.linalg.norm(V, axis=1).max()
        axes["p"].set_aspect("equal", adjustable="box")
        axes["p"].set(xlim=(-reach, reach), ylim=(-reach, reach))
        for ax, matrix, most, name in (
            (axes["v"], turned, reach / 1.25, "basis V"),
            (axes["e"], E, E.max(), "projector VVᵀ"),
        ):
            ax.imshow(
                matrix,
                "RdBu_r",
                vmin=-most,
                vmax=most,
                aspect="auto" if matrix is turned else 1,
                interpolation="nearest",
            )
            ax.locator_params(integer=True, nbins=5, min_n_ticks=1)
            title(ax, name)
        moved, drift = np.abs(turned - V).max(), np.abs(E - V @ V.T).max()
        return figure, [
            f"{choice.value}, eigenvalue {space.label}. "
            "Row i of V is the point of vertex i; red is positive, blue negative.",
            f"The basis has moved by {moved:.2f}, and the projector by {drift:.1g}.",
        ]

    return Panel("eigenpolytope", [choice, space, angle, tolerance], view)


def isospectral_sliders(
    family: Callable[[float, float, float], tuple[Any, Any]] = gen.isospectral_pair,
    *,
    eps: float = 1e-6,
    timeout: float = 2.0,
) -> w.Widget:
    """Sliders for a, b and c. `family` makes two graphs from them; the default is the paper's Figure 1."""
    sliders = [
        control(w.FloatSlider, name, 220, value=k, min=0.1, max=5, step=0.1, readout_format=".1f")
        for k, name in enumerate("abc", 1)
    ]
    tolerance = log_slider("ε", eps)
    tolerance.layout.width = "240px"

    styles: list[dict] = [{"marker": "o", "color": BLUE, "mfc": "none", "ms": 9}, {"marker": "x", "color": RED}]

    def view() -> View:
        graphs = [as_graph(graph) for graph in family(*(round(slider.value, 10) for slider in sliders))]
        if not all(0 < g.n <= MAX_SPECTRAL for g in graphs):
            return matrices(*graphs), [_TOO_LARGE]
        if graphs[0].n != graphs[1].n:
            raise InputError("The two graphs must have equally many vertices.")
        figure, axes = sheet("AB;sv", 5.6, hspace=0.2)
        spectra = [decompose(g) for g in graphs]
        tops = [np.sort(np.abs(spectrum.vectors[:, -1])) for spectrum in spectra]
        for g, spectrum, top, name, style in zip(graphs, spectra, tops, "AB", styles):
            draw_graph(axes[name], g, name, positions=layout(g) if g.n <= MAX_DRAWN else None, first=1)
            for ax, numbers in ((axes["s"], spectrum.values), (axes["v"], top)):
                ax.plot(np.arange(1, g.n + 1), numbers, ls="", label=name, **style)
        title(axes["s"], "eigenvalues")
        title(axes["v"], "top eigenvector, sorted")
        axes["s"].legend(fontsize=8)
        gaps = np.abs(spectra[0].values - spectra[1].values).max(), np.abs(tops[0] - tops[1]).max()
        paper, exact = (solve(*graphs, method=m, eps=tolerance.value, timeout=timeout) for m in ("assignment", "exact"))
        return figure, [
            f"The eigenvalues differ by {gaps[0]:.1g}, and the top eigenvectors by {gaps[1]:.3f}.",
            f"Algorithm 1: {paper.verdict}. Exact solver: {exact.verdict}.",
        ]

    return Panel("isospectral", [*sliders, tolerance], view)
