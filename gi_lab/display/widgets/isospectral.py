"""The isospectral sliders: equal eigenvalues, and eigenvectors that part."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ... import generators as gen
from ...core.attributes import Attribute
from ...core.convert import as_graph
from ...core.errors import InputError
from ...solver import solve
from ...spectral import decompose
from ..layouts import layout
from .board import Board, Still, log_slider, slider
from .views import MAX_SPECTRAL, graph_view, is_drawn, rounded, spectrum_view, still_of

Family = Callable[[float, float, float], tuple[Any, Any]]
_HINT = "Drag a, b or c. The two rows of eigenvalues move together. Can you make the graphs isomorphic?"


class Sliders(Board):
    def __init__(self, family: Family, eps: float, timeout: float, weight: Attribute) -> None:
        self._family, self._timeout, self._weight = family, timeout, weight
        self._places: dict[tuple, dict] = {}
        controls = {name: slider(name, k, 0.1, 5, 0.1) for k, name in enumerate("abc", 1)}
        super().__init__("isospectral", "isospectral", _HINT, controls | {"eps": log_slider("ε", eps)})

    def answer(self) -> dict[str, Any]:
        eps, drawings = self.values["eps"], []
        graphs = self._graphs = [
            as_graph(graph, self._weight, "color") for graph in self._family(*(self.values[name] for name in "abc"))
        ]
        for g in graphs:
            shape = tuple(g.labels), g.indptr.tobytes(), g.heads.tobytes()
            if is_drawn(g) and shape not in self._places:
                self._places[shape] = layout(g)
            drawings.append(graph_view(g, self._places.get(shape)))
        self._values: dict[str, np.ndarray] = {}
        if not all(0 < g.n <= MAX_SPECTRAL for g in graphs):
            return {"graphs": drawings, "says": [f"Spectra are shown for graphs of 1 to {MAX_SPECTRAL:,} vertices."]}
        if graphs[0].n != graphs[1].n:
            raise InputError("The two graphs must have equally many vertices.")
        spectra = [decompose(g, eps=eps) for g in graphs]
        self._values, tops = (
            {"A": spectra[0].values, "B": spectra[1].values},
            [np.abs(s.vectors[:, -1]) for s in spectra],
        )
        for g, drawing, top in zip(graphs, drawings, tops):
            if is_drawn(g):
                sizes = np.abs(g.arc_weights[g.edge_arcs].astype(float))
                drawing["widths"] = rounded(0.6 + 7 * sizes / max(5, sizes.max(initial=0)), 2)
                drawing["entries"] = [f"{x:.2f}" for x in top]
        gaps = np.abs(spectra[0].values - spectra[1].values).max(), np.abs(np.sort(tops[0]) - np.sort(tops[1])).max()
        paper, exact = (solve(*graphs, method=one, eps=eps, timeout=self._timeout) for one in ("assignment", "exact"))
        return {
            "graphs": drawings,
            "spectrum": spectrum_view(self._values, eps),
            "says": [
                f"Algorithm 1: {paper.verdict}. Exact solver: {exact.verdict}.",
                f"The eigenvalues differ by {gaps[0]:.1g}, and the sorted top eigenvectors by {gaps[1]:.3f}.",
            ],
        }

    def still(self) -> Still:
        from ..matrices import draw_spectra

        figure, axes = still_of(*self._graphs, spare=bool(self._values))
        for ax in axes:
            draw_spectra(ax, self._values, eps=self.values["eps"])
        return figure


def isospectral_sliders(
    family: Family = gen.isospectral_pair, *, eps: float = 1e-6, timeout: float = 2.0, weight: Attribute = "weight"
) -> Board:
    """A widget with sliders for the weights a, b and c of two graphs, which shows their eigenvalues and the verdict.

    The graphs of the paper's Figure 1 have the same eigenvalues for all weights, while their eigenvectors differ.

    Parameters
    ----------
    family : function, optional
        It takes the numbers a, b and c, and returns two graphs with equally many vertices. The default,
        `gi_lab.generators.isospectral_pair`, makes those of Figure 1.
    eps : float, default 1e-6
        Where the slider for the tolerance ε starts. Differences below ε count as zero.
    timeout : float, default 2.0
        The seconds that a search may take after a control has changed.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.isospectral_sliders()
    """
    if not callable(family):
        raise InputError("family must be a function of a, b and c that returns two graphs, as isospectral_pair is.")
    return Sliders(family, eps, timeout, weight)
