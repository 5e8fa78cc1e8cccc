"""Pictures that the lessons draw again and again."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.figure import Figure

from ..core.convert import are_several, as_graph
from ..core.errors import InputError
from ..core.given import by_vertex, real_array
from .graphs import draw_graph, free_sides, places_of
from .style import BLUE, ORANGE, SKY, canvas, title

_SIGNED = LinearSegmentedColormap.from_list("signed", [ORANGE, "white", SKY])


def draw_graphs(graphs: Mapping[str, Any] | Iterable[Any], **style: Any) -> Figure:
    """Draw some graphs in a row.

    Parameters
    ----------
    graphs : dict, or iterable of graphs
        For each title, its graph. The graphs of a list, tuple or iterator get the titles 0, 1, and so on.
    **style : keyword arguments
        The options of `draw_graph`, such as `first`, `size` and `weight`. They hold for all the graphs.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure = gi.display.draw_graphs({"house": gi.generators.house(), "Frucht": gi.generators.frucht()})
    """
    if are_several(graphs) and not isinstance(graphs, Mapping):
        graphs = {str(index): graph for index, graph in enumerate(graphs)}
    if not (isinstance(graphs, Mapping) and graphs):
        raise InputError("Expected one or more graphs, in a list or in a dict such as {'A': a, 'B': b}.")
    figure, axes = canvas(1, len(graphs), (min(2.9 * len(graphs), 9), 2.7))
    for ax, (name, graph) in zip(np.atleast_1d(axes), graphs.items()):
        draw_graph(ax, graph, name, **style)
    return figure


def draw_vector(ax: Axes, graph: Any, vector: Any, name: str = "", **style: Any) -> None:
    """Draw a graph with a number on each vertex, such as its entry in an eigenvector.

    The number is written beside the vertex, which is blue if it is above 0 and orange if it is below.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    graph : graph or matrix
        The graph to draw.
    vector : dict, or array of n numbers
        The number of each vertex. An array is read in the library's order, which is that of `gi_lab.spectral`:
        ascending if all labels are Python's integers, and otherwise that of ``list(graph)``. The rows of
        `gi_lab.canonical_eigenvectors` always follow ``list(graph)``, which can differ, so pass one of its columns as
        ``dict(zip(graph, column))``.
    name : str, optional
        The title above the picture.
    **style : keyword arguments
        The options of `draw_graph`, such as `positions` and `weight`, but not `fills`.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> path = nx.Graph([(0, 2), (2, 1)])
    >>> figure, (left, right) = gi.display.canvas(1, 2)
    >>> gi.display.draw_vector(left, path, gi.spectral.decompose(path).vectors[:, -1])
    >>> found = gi.canonical_eigenvectors(path)
    >>> gi.display.draw_vector(right, path, dict(zip(found.vertices, found.vectors[:, -1])))
    """
    g = as_graph(graph, style.pop("weight", "weight"))
    vector, places = by_vertex(vector, g.labels, 1, "a number"), places_of(g, style.pop("positions", None))
    shades = 0.5 + vector / (2 * np.abs(vector).max(initial=1e-9))
    draw_graph(ax, g, name, positions=places, fills={v: to_hex(_SIGNED(x)) for v, x in zip(g.labels, shades)}, **style)
    look: dict[str, Any] = {"ha": "center", "va": "center", "size": 8, "color": BLUE, "weight": "bold"}
    look["bbox"] = {"fc": "white", "ec": "none", "pad": 0.5}  # hides an edge that passes by
    for place, side, x in zip(places, free_sides(g, places, 90), vector):
        text = f"{x + 0:.0f}" if (vector % 1 == 0).all() else f"{round(x, 2) + 0:.2f}"
        offset = side * (12 + 2.5 * len(text), 15)  # in points: a long text needs more room to the side
        ax.annotate(text, place, tuple(offset), textcoords="offset points", **look)


def draw_entries(ax: Axes, matrix: Any, name: str = "") -> None:
    """Draw a matrix, with blue for entries above 0 and orange for those below.

    A matrix of at most 9 rows and 9 columns also has its entries written in.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    matrix : array with two dimensions
        The real numbers to draw. It need not be square.
    name : str, optional
        The title above the picture.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> gi.display.draw_entries(ax, gi.spectral.decompose(gi.generators.cycle(6)).projector(2), "a projector")
    """
    matrix = real_array(matrix, "a dense matrix of numbers, such as spectral.adjacency(graph)", 2)
    most = np.abs(matrix).max(initial=1e-9)
    ax.imshow(matrix, _SIGNED, vmin=-most, vmax=most)
    ax.locator_params(integer=True, min_n_ticks=1)
    ax.tick_params(labelsize=8, length=2)
    for (i, j), x in np.ndenumerate(matrix) if max(matrix.shape) <= 9 else ():
        text = f"{x + 0:.0f}" if (matrix % 1 == 0).all() else f"{round(x, 2) + 0:.2f}".replace("0.", ".")
        ax.text(j, i, text, ha="center", va="center", size=7)
    title(ax, name)
