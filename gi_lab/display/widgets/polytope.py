"""The eigenpolytope viewer: a basis that turns, and a projector that does not."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull

from ...core.attributes import Attribute
from ...core.convert import as_graph
from ...core.errors import InputError, UndecidedError
from ...core.graph import Graph
from ...spectral import decompose
from ...spectral.spectrum import EPS, is_auto
from ..layouts import MAX_DRAWN
from .board import Board, Still, choice, log_slider
from .views import EXAMPLES, OWN, graph_view, is_drawn, label_texts, matrix_view, rounded, spectrum_view, still_of

_HINT = "Drag the polytope to turn the basis V, and watch VVᵀ. Click an eigenvalue for another eigenspace."
_FRAMES = 120  # for a full turn; all are sent at once, so that dragging waits for nothing
_SHOWN = 8  # columns of V


def _turned(V: np.ndarray, angle: float, i: int, j: int) -> np.ndarray:
    """Another orthonormal basis: columns i and j turn in their plane. A single column can only flip."""
    c, s = np.cos(angle), np.sin(angle)
    if V.shape[1] == 1:
        return V if c >= 0 else -V
    W = V.copy()
    W[:, [i, j]] = V[:, [i, j]] @ [[c, s], [-s, c]]
    return W


def _frame(V: np.ndarray, start: np.ndarray, reach: float) -> dict[str, Any]:
    xy = np.column_stack([V, np.zeros(len(V))])[:, :2] / reach
    flat = np.linalg.matrix_rank(xy - xy.mean(axis=0), tol=1e-6) < 2
    moved, drift = np.abs(V - start).max(), np.abs(V @ V.T - start @ start.T).max()
    return {
        "xy": rounded(xy, 3),
        "hull": None if flat else ConvexHull(xy).vertices.tolist(),
        "basis": rounded(V[:, :_SHOWN], 3),
        "says": f"The basis has moved by {moved:.2f}, and the projector by {drift:.0e}.".replace("0e+00", "0"),
    }


def _suitable_eps(make: Callable[[], Graph]) -> float:
    """One that lies between the gaps inside eigenspaces and those between them."""
    try:
        if not is_drawn(g := make()):
            return EPS
        spectrum = decompose(g)
    except (InputError, UndecidedError):  # the widget says what it can
        return EPS
    gaps, starts = np.diff(spectrum.values), spectrum.bounds[1:-1] - 1
    inside, between = np.delete(gaps, starts).max(initial=0), gaps[starts].min(initial=np.inf)
    return float(min(max(EPS, 2 * inside), between / 2))


class Viewer(Board):
    def __init__(self, graph: Any, eps: Any, weight: Attribute) -> None:
        self._makers: dict = EXAMPLES if graph is None else {OWN: lambda: as_graph(graph, weight), **EXAMPLES}
        if is_auto(eps):
            eps = EPS if graph is None else _suitable_eps(self._makers[OWN])
        controls = {"example": choice("graph", list(self._makers)), "eps": log_slider("ε", eps)}
        super().__init__("polytope", "eigenpolytope", _HINT, controls, space=None)

    def answer(self) -> dict[str, Any]:
        name, eps, k = (self.values[key] for key in ("example", "eps", "space"))
        g = self._graph = as_graph(self._makers[name]())
        view, self._basis = {"graph": graph_view(g)}, None
        if not (g.n and is_drawn(g)):
            return view | {"says": [f"Eigenpolytopes are drawn for graphs of 1 to {MAX_DRAWN} vertices."]}
        spectrum = decompose(g, eps=eps)
        count = len(spectrum.multiplicities)
        k = k if k is not None and k < count else max(count - 2, 0)
        V, values = spectrum.polytope(k), spectrum_view({"": spectrum.values}, eps)
        if (size := V.shape[1]) > 2:  # seen from a corner, so that no vertex hides another
            for column in range(size - 1, 0, -1):
                V = _turned(V, 0.5, column - 1, column)
        self._basis, reach, labels = V, float(np.linalg.norm(V, axis=1).max()), label_texts(g)
        angles = 2 * np.pi * np.arange(_FRAMES) / _FRAMES
        frames = [_frame(_turned(V, angle, *((2, 0) if size > 2 else (0, 1))), V, reach) for angle in angles]
        columns = [f"v{column}" for column in range(min(size, _SHOWN))]
        about = f"{name}, eigenvalue {values['rows'][0]['groups'][k][2].partition(',')[0]}, dimension {size}."
        about += " Row i of V is the point of vertex i" + "; two of its coordinates are drawn" * (size > 2) + "."
        return view | {
            "spectrum": values,
            "space": k,
            "dimension": size,
            "frames": frames,
            "basis": matrix_view(V[:, :_SHOWN], "basis V", labels, columns) | {"most": reach, "narrow": True},
            "projector": matrix_view(V @ V.T, "projector VVᵀ (squares +, diamonds −)", labels),
            "says": [about],
        }

    def still(self) -> Still:
        from ..graphs import draw_polytope
        from ..style import title

        if (V := self._basis) is None:
            return still_of(self._graph)[0]
        figure, axes = still_of(self._graph, spare=2)
        draw_polytope(axes[0], self._graph, V, "eigenpolytope")
        axes[1].imshow(E := V @ V.T, "RdBu", vmin=-E.max(), vmax=E.max())
        title(axes[1], "projector VVᵀ: blue +, red −")
        return figure


def eigenpolytope_viewer(graph: Any = None, *, eps: Any = "auto", weight: Attribute = "weight") -> Board:
    """A widget in which you pick a graph and an eigenvalue, and turn the basis of its eigenspace.

    The rows of the basis V are points, one for each vertex, and their convex hull is the *eigenpolytope* of the paper's
    §4.1. It turns with the basis, while the projector VVᵀ stays as it is.

    Parameters
    ----------
    graph : graph or matrix, optional
        An undirected graph of up to 64 vertices, to offer beside the examples. By default the widget opens on the
        hexagon.
    eps : float or "auto"
        Where the slider for the tolerance ε starts. Differences below ε count as zero. "auto" starts it at 1e-6, unless
        `graph` needs another value to show its true multiplicities.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.eigenpolytope_viewer(nx.cubical_graph())
    """
    return Viewer(graph, eps, weight)
