"""Compare your own: draw, pick, paste or upload two graphs."""

from typing import Any

import numpy as np

from ...core.brief import arrows
from ...core.convert import as_graph
from ...core.errors import InputError, UndecidedError
from ...core.graph import Graph, comparable
from ...exact.explain import first_difference
from ...solver import solve
from .board import Board, Still, choice, log_slider
from .keeping import DrawingBoard
from .pad import Pad
from .views import MAX_SPECTRAL, METHODS

_HINT = "Point at a vertex to see its partner. Click to add a vertex, and two vertices to join or part them."
_READING: dict[str, dict[str, Any]] = {
    "directed": {"yes": True, "no": False},
    "layout": {name: name for name in ("edges", "matrix", "two-mode")},
    "header": {"yes": True, "no": False},
    "repeated": {"keep": "keep", "merge": "merge"},
    "format": {name: name for name in ("edgelist", "adjlist")},
}


def _text(label: str, value: str = "", **more: Any) -> dict:
    return {"kind": "text", "label": label, "value": value} | more


class Comparison(DrawingBoard):
    def __init__(self, a: Any, b: Any, eps: float, timeout: float, weight: str | None, color: str | None) -> None:
        pads, self._timeout = [Pad("Graph A", a, "Frucht"), Pad("Graph B", b, "Frucht", scrambled=True)], timeout
        controls = {"method": choice("method", {"exact": "exact", **METHODS}), "eps": log_slider("ε", eps)}
        controls |= {"weight": _text("weight", weight or ""), "color": _text("colour", color or "")}
        controls |= {key: choice(key, {"as it says": None} | one, folded=True) for key, one in _READING.items()}
        controls |= {"columns": _text("columns", folded=True)}
        super().__init__("compare", "compare", _HINT, controls, pads)

    def _asking_for(self, states: list[dict]) -> dict[str, Any]:
        return {"pads": states}

    def _graph(self, pad: Pad, state: dict) -> Graph:
        values, weight = self.values, self.values["weight"] or None
        columns = [name.strip() for name in values["columns"].split(",")] if values["columns"] else None
        graph = pad.update(state, weight=weight, columns=columns, **{key: values[key] for key in _READING})
        read = "read" in pad.reply["drawing"]  # reading has put the weights under their usual name
        return as_graph(graph, "weight" if read and weight else weight, values["color"] or None)

    def answer(self) -> dict[str, Any]:
        view: dict[str, Any] = {"settings": [pad.settings() for pad in self._pads], "pads": [{}, {}]}
        self._graphs = []
        for k, (pad, state) in enumerate(zip(self._pads, self.values["pads"])):
            try:
                self._graphs.append(self._graph(pad, state))
                view["pads"][k] = pad.reply
            except InputError as error:
                view.setdefault("error", str(error))
        try:
            return view if "error" in view else view | self._verdict(*self._graphs)
        except (InputError, UndecidedError) as error:
            return view | {"error": str(error)}

    def _verdict(self, a: Graph, b: Graph) -> dict[str, Any]:
        method = self.values["method"]
        if method != "exact" and a.n > MAX_SPECTRAL:
            raise InputError(f"Here the paper's methods take at most {MAX_SPECTRAL:,} vertices. Choose the exact one.")
        result = solve(a, b, method=method, eps=self.values["eps"], timeout=self._timeout)
        self._mapping = result.mapping
        view: dict[str, Any] = {"says": [f"{result.verdict}. {result.reason}", arrows(result.mapping or {})]}
        if any(pad.places is None for pad in self._pads):
            return view
        if result.mapping is not None:
            view["partners"] = [self._pads[1].labels.index(result.mapping[v]) for v in self._pads[0].labels]
        elif result.proven and (difference := first_difference(*comparable(a, b))):
            view["marks"] = [self._marks(side, g, difference) for side, g in enumerate((a, b))]
        return view

    def _marks(self, side: int, g: Graph, difference: Any) -> dict[str, Any]:
        """The reason for a "no", in the numbers of the drawing."""
        marks: dict[str, list] = {}
        pad = self._pads[side]
        place = np.array([g.labels.index(v) for v in pad.labels], int)
        if difference.numbers:
            marks["badges"] = list(map(str, difference.numbers[side][place].tolist()))
        if difference.vertices:
            marks["marked"] = np.flatnonzero(difference.vertices[side][place]).tolist()
        if difference.edges:
            arcs = np.flatnonzero(g.edge_arcs)[difference.edges[side]]
            ends: Any = tuple if g.directed else frozenset
            chosen = set(map(ends, zip(g.tails[arcs].tolist(), g.heads[arcs].tolist())))
            edges = pad.reply["drawing"]["edges"]
            marks["markedEdges"] = [k for k, edge in enumerate(edges) if ends(place[edge[:2]].tolist()) in chosen]
        return marks

    def still(self) -> Still:
        from ..graphs import draw_pair

        return draw_pair(self._graphs[0], self._graphs[1], self._mapping)


def compare_graphs(
    a: Any = None,
    b: Any = None,
    *,
    eps: float = 1e-6,
    timeout: float = 5.0,
    weight: str | None = "weight",
    color: str | None = "color",
) -> Board:
    """A widget that gives the verdict on two graphs, and shows the mapping or the reason on them.

    Each graph can be drawn, edited, picked from the examples, pasted or uploaded.

    Parameters
    ----------
    a, b : graph or matrix, optional
        The graphs to start from. By default they are the Frucht graph and a relabelled copy.
    eps : float, default 1e-6
        Where the slider for the tolerance ε starts. Differences below ε count as zero.
    timeout : float, default 5.0
        The seconds that a search may take after each change.
    weight : str or None, default "weight"
        The edge attribute that an isomorphism must keep, which can also be changed in the widget. None takes the
        structure alone.
    color : str or None, default "color"
        The vertex attribute that an isomorphism must keep. None leaves the colours out.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.compare_graphs(gi.generators.rook(), gi.generators.shrikhande())
    >>> str(widget).startswith("Not isomorphic")
    True
    """
    if not (isinstance(weight, str | None) and isinstance(color, str | None)):
        raise InputError("Here weight= and color= fill text boxes, so each takes the name of one attribute, or None.")
    return Comparison(a, b, eps, timeout, weight, color)
