"""Compare your own: pick, paste or upload two graphs."""

import io
from functools import partial
from typing import Any

import ipywidgets as w

from ... import generators as gen
from ...brief import arrows
from ...convert import as_graph
from ...formats.reading import read_graph
from ...result import InputError, warn
from ...solver import solve
from ..plots import place_pair
from .panel import EXAMPLES, MAX_SPECTRAL, Panel, View, control, log_slider, sheet
from .tolerance import METHODS

_PASTED, _UPLOADED, _GIVEN = "pasted text", "uploaded file", "your graph"
_READING: dict[str, list[tuple]] = {
    "directed": [("yes", True), ("no", False)],
    "layout": [("edges", "edges"), ("matrix", "matrix")],
    "header": [("yes", True), ("no", False)],
    "repeated": [("keep", "keep"), ("merge", "merge")],
}
_MAX_BYTES = 2_000_000  # reading a file has no time limit, so it has this one


class _Side:
    """One graph's controls. Whichever was used last counts."""

    def __init__(self, name: str, given: Any) -> None:
        self.name, self.given = name, given
        options = [_GIVEN] * (given is not None) + [*EXAMPLES, _PASTED, _UPLOADED]
        self.pick = control(
            w.Dropdown, f"graph {name}", 230, options=options, value="Frucht" if given is None else _GIVEN
        )
        self.upload = w.FileUpload(description=f"Upload {name}", layout={"width": "150px"})
        hint = f"Or paste {name} here: edges, a matrix, graph6, ... Then click outside."
        self.text = control(w.Textarea, "", 500, rows=2, placeholder=hint)
        self.text.observe(partial(self._use, _PASTED), "value")
        self.upload.observe(partial(self._use, _UPLOADED), "value")

    def _use(self, source: str, _: Any) -> None:
        self.pick.value = source

    def graph(self, **options: Any) -> Any:
        if self.pick.value == _GIVEN:
            return self.given
        if self.pick.value in EXAMPLES:
            graph = EXAMPLES[self.pick.value]()
            return gen.relabel(graph) if self.name == "B" else graph
        name, data = f"Graph {self.name}", self.text.value.encode()
        if self.pick.value == _UPLOADED:
            if not self.upload.value:
                raise InputError(f"Upload a file for graph {self.name}.")
            name, data = self.upload.value[-1]["name"], bytes(self.upload.value[-1]["content"])
        if max(len(data), int.from_bytes(data[-4:], "little") * (data[:2] == b"\x1f\x8b")) > _MAX_BYTES:
            raise InputError(
                f"{name} is over {_MAX_BYTES:,} bytes. Load it with read_graph, and pass it to this widget."
            )
        stream = io.BytesIO(data)
        stream.name = name
        return read_graph(stream, **options)


def compare_graphs(a: Any = None, b: Any = None, *, eps: float = 1e-6, timeout: float = 5.0) -> w.Widget:
    """The verdict on two graphs, with the mapping drawn or the reason given."""
    sides = _Side("A", a), _Side("B", b)
    method = control(w.Dropdown, "method", 230, options={"exact": "exact", **METHODS})
    tolerance = log_slider("ε", eps)
    weight = control(w.Text, "weight", 175, value="weight", placeholder="ignored")
    color = control(w.Text, "colour", 175, placeholder="ignored")
    settings = {
        name: control(w.Dropdown, name, 222, options=[("as the file says", None), *choices], index=0)
        for name, choices in _READING.items()
    }

    def view() -> View:
        tolerance.disabled = method.value == "exact"
        name, options = weight.value.strip() or None, {key: one.value for key, one in settings.items()}
        graphs = []
        for side in sides:
            graph = side.graph(weight=name, **options)
            graphs.append(
                as_graph(graph, name if side.pick.value == _GIVEN else name and "weight", color.value.strip() or None)
            )
            if not color.value.strip() and as_graph(graph, None, "color").colors:
                warn(f"graph {side.name} has vertex colours; enter 'color' under colour to count them.")
        if color.value.strip() and not any(g.colors for g in graphs):
            raise InputError(f"No vertex has the attribute {color.value!r}.")
        if method.value != "exact" and graphs[0].n > MAX_SPECTRAL:
            raise InputError(f"Here the paper's methods take at most {MAX_SPECTRAL:,} vertices. Choose the exact one.")
        result = solve(*graphs, method=method.value, eps=tolerance.value, timeout=timeout)
        figure, axes = sheet("AB", 4.2)
        place_pair(list(axes.values()), graphs[0], graphs[1], result.mapping)
        return figure, [f"{result.verdict}. {result.reason}", arrows(result.mapping or {})]

    inputs = [one for side in sides for one in (side.pick, side.upload, side.text)]
    return Panel("compare", [*inputs, method, tolerance, weight, color, *settings.values()], view)
