"""What all widgets share: controls above, a few sentences, and one picture that is replaced in place."""

import warnings
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import ceil, floor, log10
from typing import Any

import ipywidgets as w
import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from ... import generators as gen
from ...brief import as_html
from ...convert import as_graph
from ...graph import Graph
from ...result import InputError, InputWarning, UndecidedError
from ...spectral.spectrum import Tolerances
from ..plots import Canvas, draw_matrix

OWN = "your graphs"
MAX_SPECTRAL = 1000  # vertices; beyond this one eigendecomposition outlasts a widget's patience
View = tuple[Figure | None, Sequence[str]]
EXAMPLES: dict[str, Callable[[], nx.Graph]] = {
    "hexagon": lambda: gen.cycle(6),
    "cube": lambda: nx.cubical_graph(),
    "house": gen.house,
    "Petersen": nx.petersen_graph,
    "Frucht": gen.frucht,
    "Paley(13)": lambda: gen.paley(13),
    "Paley(17)": lambda: gen.paley(17),
    "rook": gen.rook,
    "Shrikhande": gen.shrikhande,
}


def control(kind: Any, description: str, width: int = 300, **options: Any) -> Any:
    if "continuous_update" in kind.class_trait_names():
        options["continuous_update"] = False
    if kind is not w.Button:
        options["style"] = {"description_width": "initial"}
    return kind(description=description, layout={"width": f"{width}px"}, **options)


def log_slider(description: str, value: float, least: int = -15) -> w.FloatLogSlider:
    power = log10(Tolerances.of(value).cost)
    bounds = {"min": min(least, floor(power)), "max": max(1, ceil(power))}
    return control(w.FloatLogSlider, description, value=value, step=0.5, readout_format=".0e", **bounds)


def sheet(mosaic: str, height: float, **grid: Any) -> tuple[Figure, dict]:
    """A figure with fixed margins: those are quicker than fitted ones, and nothing jumps between frames."""
    figure = Canvas((9, height))
    margins = {
        "left": 0.06,
        "right": 0.97,
        "top": 1 - 0.32 / height,
        "bottom": 0.48 / height,
        "wspace": 0.28,
        "hspace": 0.45,
    }
    axes = figure.subplot_mosaic(mosaic, gridspec_kw=margins | grid)
    for ax in axes.values():
        ax.tick_params(labelsize=8)
    return figure, axes


def matrices(*graphs: Graph) -> Figure:
    """The view of graphs that are too large for anything else."""
    figure, axes = sheet("AB"[: len(graphs)], 4)
    for (name, ax), graph in zip(axes.items(), graphs):
        draw_matrix(ax, graph, name)
    return figure


def own_pair(a: Any, b: Any) -> tuple[Graph, Graph]:
    """Without b, a relabelled copy of a."""
    first = as_graph(a)
    if b is not None:
        return first, as_graph(b)
    image = np.random.default_rng(0).permutation(first.n).astype(np.int32)
    order = np.argsort(image[first.tails], kind="stable")
    indptr = np.searchsorted(image[first.tails][order], np.arange(first.n + 1)).astype(np.int32)
    weights = None if first.weights is None else first.weights[order]
    return first, Graph(
        range(first.n), indptr, image[first.heads][order], weights, None, first.directed, first.parallel
    )


class Panel(w.VBox):
    """`view` makes the picture and sentences from the controls' values, and runs again when one changes.

    Bad input and time-outs become a sentence. Any other error is raised, so that it fails a papermill run.
    """

    def __init__(self, name: str, controls: Sequence[w.Widget], view: Callable[[], View]) -> None:
        self._view, self._quiet, self._sentences = view, False, [""]
        self._status = w.HTML(layout={"min_height": "66px", "max_width": "900px"})
        self._picture = w.Image(format="png", layout={"max_width": "100%", "width": "900px", "object_fit": "contain"})
        row = w.HBox(controls, layout={"flex_flow": "row wrap", "max_width": "940px"})
        super().__init__([row, self._status, self._picture])
        self.add_class(f"gi-{name}")
        for one in controls:
            if isinstance(one, w.ValueWidget) and not isinstance(one, w.Play):
                one.observe(self._refresh, "value")
        self._refresh()

    @contextmanager
    def _holding(self) -> Iterator[None]:
        """Controls that are set in here do not redraw."""
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def _refresh(self, _: Any = None) -> None:
        if self._quiet:
            return
        with self._holding(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            try:
                figure, sentences = self._view()
            except (InputError, UndecidedError) as error:
                figure, sentences = None, [str(error)]
            except Exception as error:
                self._status.value = as_html(f"This widget failed: {error!r}")
                raise
        if figure:
            self._picture.value = Canvas._repr_png_(figure)  # type: ignore[arg-type]
        self._picture.layout.visibility = "visible" if figure else "hidden"
        self._sentences = [*sentences, *(f"Note: {one.message}" for one in caught if one.category is InputWarning)]
        self._status.value = "".join(f'<div style="line-height:22px">{as_html(line)}</div>' for line in self._sentences)

    def __repr__(self) -> str:
        return "\n".join(self._sentences)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, and beside it a still for where no kernel runs."""
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}
        if self._picture.layout.visibility == "visible":
            bundle["image/png"] = b64encode(self._picture.value).decode()
        return bundle


def with_tolerance(show: Callable[[float], tuple[Figure | None, str]], eps: float = 1e-6) -> w.Widget:
    """A slider for ε over ``show(eps)``, which returns a figure or None, and a sentence."""
    slider = log_slider("ε", eps)

    def view() -> View:
        figure, sentence = show(slider.value)
        return figure, sentence.split("\n")

    panel = Panel("tolerance-control", [slider], view)
    panel._picture.layout.width = "auto"
    panel._picture.layout.align_self = "flex-start"
    return panel
