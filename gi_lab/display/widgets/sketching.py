"""The sketchpad: draw a graph, and watch its spectrum, its class and its orbits follow."""

from typing import Any

import networkx as nx
import numpy as np

from ...core.attributes import Attribute
from ...core.brief import counted, first_few, spell_order
from ...core.convert import as_graph
from ...core.errors import InputError, UndecidedError
from ...core.graph import dense_matrix
from ...spectral.classes import describe
from ...spectral.spectrum import Tolerances, is_auto, spectrum_of
from ...symmetry import automorphisms
from .board import Still
from .keeping import DrawingBoard
from .pad import Pad
from .views import MAX_SPECTRAL, matrix_view, rounded, spectrum_view, still_of

_HINT = "Click an empty spot to add a vertex. Drag one vertex onto another, or click both, to join them."


class Sketchpad(DrawingBoard):
    def __init__(self, graph: Any, eps: Any, timeout: float, spectrum: bool = True) -> None:
        self._pad, self._eps, self._timeout = (
            Pad("drawing", graph, "hexagon"),
            eps if is_auto(eps) else Tolerances.of(eps).cost,
            timeout,
        )
        self._graph, self._values, self._plain = nx.Graph(), np.empty(0), not spectrum
        super().__init__("sketching", "sketchpad", _HINT, {}, [self._pad])

    def _asking_for(self, states: list[dict]) -> dict[str, Any]:
        return {"pad": states[0]}

    @property
    def graph(self) -> nx.Graph:
        """A copy of what is drawn now. A loop has its weight in "weight"."""
        return self._graph.copy()

    def answer(self) -> dict[str, Any]:
        view: dict[str, Any] = {"settings": self._pad.settings(weighted=True), "plain": self._plain}
        try:
            self._graph = self._pad.update(self.values["pad"])
            view["pad"], self._values = self._pad.reply, np.empty(0)
            if not len(self._graph):
                return view | {"says": ["The drawing is empty. Click to add a vertex."]}
            view["says"] = []
            if self._plain:
                return view | self._degrees()
            self._add_orbits(view)
            self._add_spectrum(view)
        except (InputError, UndecidedError) as error:
            view["error"] = str(error)
        return view

    def _degrees(self) -> dict[str, Any]:
        graph = self._graph
        size = f"{counted(len(graph), 'vertex', 'vertices')}, {counted(graph.size(), 'edge')}."
        degrees = sorted(degree for _, degree in graph.degree)
        badges = [str(graph.degree[v]) for v in self._pad.places or ()]
        return {"says": [f"{size} Degrees, sorted: {first_few(degrees, len(degrees), 64)}."], "degrees": badges}

    def _add_orbits(self, view: dict) -> None:
        group = automorphisms(self._graph, timeout=self._timeout)
        order = f"{spell_order(group.order)} automorphism{'s' * (group.order > 1)}"
        view["says"].append(f"{counted(len(group.orbits), 'orbit')}, and {order}.")
        if self._pad.places:
            orbit = {v: k for k, members in enumerate(group.orbits) for v in members}
            view["orbits"] = [orbit[v] for v in self._pad.labels]

    def _add_spectrum(self, view: dict) -> None:
        g = as_graph(self._graph)
        A = dense_matrix(g, "The spectrum here", MAX_SPECTRAL)
        about, spectrum = describe(g, eps=self._eps), spectrum_of(g, self._eps)
        facts, self._values = about._summary(), spectrum.values
        distinct = counted(len(about.eigenvalues), "distinct eigenvalue")
        view["says"].insert(0, f"{facts['size']}, {distinct}. Classes: {facts['classes']}.")
        view["says"].append(f"Eigenvalues: {facts['eigenvalues']}")
        gap = np.diff(spectrum.values)[spectrum.bounds[1:-1] - 1].min(initial=np.inf)  # the least that parts two
        view["spectrum"] = spectrum_view({"": spectrum.values}, gap, "eigenvalues: click one for its eigenvector")
        if self._pad.places:
            order = list(map({v: k for k, v in enumerate(g.labels)}.__getitem__, self._pad.labels))
            view["vectors"] = rounded((spectrum.vectors * np.copysign(1, spectrum.vectors.sum(axis=0)))[order].T, 2)
            view["matrix"] = matrix_view(
                A[np.ix_(order, order)], "adjacency matrix", self._pad.reply["drawing"]["labels"]
            )

    def still(self) -> Still:
        from ..matrices import draw_spectra

        figure, spare = still_of(self._graph, spare=0 if self._plain else 1, styles=[{"positions": self._pad.places}])
        for ax in spare:
            draw_spectra(ax, {"": self._values}, eps=self._eps)
        return figure


def sketchpad(
    graph: Any = None,
    *,
    eps: Any = "auto",
    timeout: float = 2.0,
    spectrum: bool = True,
    weight: Attribute = "weight",
    color: Attribute = "color",
) -> Sketchpad:
    """A widget in which you draw a graph, and watch its eigenvalues, its classes and its orbits follow.

    An *orbit* is a set of vertices that the graph's symmetries take to each other. A new loop gets the smallest whole
    weight that no other loop has, as in Algorithm 2.

    Parameters
    ----------
    graph : graph or matrix, optional
        The graph to start from, which is the hexagon by default. It can be edited if it has at most 64 vertices and
        1,000 edges. Edits do not change the object that you pass.
    eps : float or "auto"
        Eigenvalues that are closer than this count as equal, as in `gi_lab.describe`.
    timeout : float, default 2.0
        The seconds that finding the orbits may take after each edit.
    spectrum : bool, default True
        With False, the widget shows degrees in place of eigenvalues, classes and orbits.
    weight : str, list of str, function or None, default "weight"
        The edge attribute of `graph` that holds the weights. None takes the structure alone. With any value but the
        default, the drawing keeps no other attribute.
    color : str, list of str, function or None, default "color"
        The vertex attribute that a symmetry must keep. None leaves the colours out.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Its attribute `graph` is a networkx copy of the drawing, for
        use in the next cell.

    Examples
    --------
    >>> import gi_lab as gi
    >>> pad = gi.display.widgets.sketchpad(gi.generators.house())
    >>> gi.automorphisms(pad.graph).order
    2
    """
    if graph is not None and (weight, color) != ("weight", "color"):  # the pad keeps both under their usual names
        graph = as_graph(graph, weight, color)
    return Sketchpad(graph, eps, timeout, spectrum)
