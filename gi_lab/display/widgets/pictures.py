"""Widgets that only show what Python makes of their controls; and the simplest of them, a slider for any function."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.brief import shown
from ...core.convert import as_graph
from ...core.errors import InputError
from ...core.given import as_mapping, real_array
from ...core.graph import Graph
from .board import Board, Still, log_slider
from .views import graph_view, sizes_still, sizes_view, still_of

_LEAST = -18  # the power of ten at the left end of the slider for ε


class Scene(NamedTuple):
    """What a `Picture` shows for one setting of its controls.

    Each panel has a "name", and under "graph", "matrix", "sizes", "bars" or "png" what pictures.js draws. `still` makes
    the same picture with matplotlib. A page of the book never calls it, and so need not load that library.
    """

    panels: list[dict]
    says: Sequence[str]
    still: Callable[[], Still]


class Picture(Board):
    """`show` makes a scene from the values of the controls."""

    def __init__(self, name: str, hint: str, controls: dict[str, dict], show: Callable[..., Scene]) -> None:
        self._show, self._names = show, list(controls)
        super().__init__("pictures", name, hint, controls)

    def answer(self) -> dict[str, Any]:
        panels, says, self._still = self._show(*(self.values[name] for name in self._names))
        return {"panels": panels, "says": list(says)}

    def still(self) -> Still:
        return self._still()


def graph_alone(g: Graph, sentence: str) -> Scene:
    """The scene for a graph that a widget cannot work on."""
    return Scene([{"name": "the graph", "graph": graph_view(g)}], [sentence], lambda: still_of(g)[0])


def _pair_scene(a: Any, b: Any, given: Any, says: list[str]) -> Scene:
    """Under a mapping of all vertices, partners share their place and their colour."""
    a, b = as_graph(a), as_graph(b)
    mapping, drawing = as_mapping(given, a.labels, b.labels, complete=False), graph_view(a)
    first: dict[str, Any] = {"name": "graph A", "graph": drawing}
    second: dict[str, Any] = {"name": "graph B"}
    if "xy" in drawing and len(mapping) == a.n == b.n:
        partners = [mapping[v] for v in a.labels]
        first["colours"], second["colours"] = list(range(a.n)), [partners.index(w) for w in b.labels]
        second |= {"graph": graph_view(b, dict(zip(partners, drawing["xy"]))), "title": "B, placed by the mapping"}
    else:
        second["graph"] = graph_view(b)

    def still() -> Still:
        from ..graphs import draw_pair

        return draw_pair(a, b, mapping)

    return Scene([first, second], says, still)


def _scene(picture: Any, says: list[str], eps: float, least: int) -> Scene:
    """From any of the pictures that `with_tolerance` takes. Its slider ends at the power `least`."""
    if isinstance(picture, Mapping) and picture:
        rows = {
            str(name): np.abs(real_array(row, "a list of numbers for each name", 1)) for name, row in picture.items()
        }
        sizes = sizes_view(rows, "each further dot in a stack doubles its count", least - 1)
        still = partial(sizes_still, rows, [eps] * len(rows), least - 1)
        return Scene([{"name": "numbers by size", "sizes": sizes}], says, still)
    if isinstance(picture, tuple) and len(picture) == 3:
        return _pair_scene(picture[0], picture[1], picture[2], says)
    if hasattr(picture, "savefig"):
        from ..style import png_text

        return Scene([{"name": "figure", "png": png_text(picture)}], says, lambda: picture)
    if picture is not None:
        raise InputError(
            "The picture that show returns must be a dict of lists of numbers, a tuple (a, b, mapping), a matplotlib "
            f"figure or None, not {shown(picture)}."
        )
    return Scene([], says, lambda: None)


def with_tolerance(show: Callable[[float], tuple[Any, str]], eps: float = 1e-6) -> Board:
    """A widget with a slider for the tolerance ε, over a picture and a sentence of your own.

    Parameters
    ----------
    show : function
        It takes ε, and returns a picture and a sentence. It is called whenever the slider moves. The picture is one of:

        - A dict from a name to a list of numbers. Each list is drawn as a row of dots, by absolute value on a
          logarithmic axis, with ε as a line that can be dragged.
        - A tuple ``(a, b, mapping)`` of two graphs and a mapping, in any form that `gi_lab.display.draw_pair` takes.
          If it pairs all vertices, partners share their place and their colour.
        - A matplotlib figure. Only this kind makes a page of the published book load matplotlib.
        - None, for the sentence alone.
    eps : float, default 1e-6
        Where the slider starts.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> def show(eps):
    ...     spectrum = gi.spectral.decompose(gi.generators.cycle(6), eps=eps)
    ...     gaps = spectrum.values[1:] - spectrum.values[:-1]
    ...     return {"gaps": gaps}, f"There are {len(spectrum.multiplicities)} distinct eigenvalues."
    >>> gi.display.widgets.with_tolerance(show)
    There are 4 distinct eigenvalues.
    """
    if not callable(show):
        raise InputError("show must be a function that takes ε, and returns a picture or None, and a sentence.")
    control = log_slider("ε", eps, _LEAST)

    def view(eps: float) -> Scene:
        picture, sentence = show(eps)
        return _scene(picture, sentence.split("\n"), eps, control["min"])

    return Picture("tolerance-control", "Drag ε, and see what changes.", {"eps": control}, view)
