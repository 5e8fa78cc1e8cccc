"""Graphs as dots and lines: alone, in pairs, and on a polytope."""

from collections.abc import Hashable, Mapping, Sequence, Sized
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation
from scipy.spatial import ConvexHull

from ..core.attributes import Attribute
from ..core.brief import short
from ..core.convert import as_graph
from ..core.errors import InputError
from ..core.given import as_mapping, by_vertex
from ..core.graph import Graph
from .layouts import MAX_DRAWN, layout
from .matrices import draw_matrix
from .style import BLUE, GREEN, GREY, INK, PALETTE, PAPER, RED, SKY, canvas, title


def places_of(g: Graph, positions: Any) -> np.ndarray:
    """The point (x, y) of each vertex, in the library's order. Without `positions`, the usual layout gives them."""
    unstated = positions is None or (isinstance(positions, Sized) and not len(positions))
    xy = by_vertex(layout(g) if unstated else positions, g.labels, 2, "a position (x, y)")
    if xy.shape[1] != 2:
        raise InputError(f"A position has the two coordinates x and y, not {xy.shape[1]}.")
    return xy


def _marked(fills: Mapping[Hashable, str] | None, loops: Sequence[Hashable]) -> dict[Hashable, str]:
    """The vertices that have a colour of their own. A loop's colour covers a fill."""
    if fills is not None and not isinstance(fills, Mapping) and len(fills):
        raise InputError("fills must be a dict from vertex to colour, such as {0: 'red'}.")
    if isinstance(loops, tuple) and any(isinstance(v, list) for v in loops):
        raise InputError("loops must be one list of vertices, such as one of the two in a witness.")
    return {**(fills or {}), **dict(zip(loops, cycle(PALETTE)))}


def draw_graph(
    ax: Axes,
    graph: Any,
    name: str = "",
    *,
    positions: Mapping[Hashable, Any] | np.ndarray | None = None,
    loops: Sequence[Hashable] = (),
    fills: Mapping[Hashable, str] | None = None,
    first: int = 0,
    size: float = 260,
    weight: Attribute = "weight",
) -> None:
    """Draw a graph, or its adjacency matrix if it has more than 64 vertices.

    The weights are written on the edges, if there are at most 30 edges.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    graph : graph or matrix
        The graph to draw.
    name : str, optional
        The title above the picture.
    positions : dict or array, optional
        The point (x, y) of each vertex. The rows of an array are in the library's order: ascending if all labels are
        integers, and otherwise that of ``list(graph)``. By default a well-known graph is drawn as it is known, under
        any labels, and others get an automatic layout.
    loops : list of vertices, optional
        The vertices on which Algorithm 2 has put its loops, in order. Each gets the colour of its loop.
    fills : dict, optional
        A matplotlib colour for some or all vertices.
    first : int, default 0
        What is added to integer labels. With 1, vertices count from 1, as they do in the paper.
    size : float, default 260
        The area of a vertex, in square points. It shrinks beyond 20 vertices, and under 60 a vertex has no label.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    See Also
    --------
    draw_graphs : Several graphs in a row, with no need for axes.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> gi.display.draw_graph(ax, gi.generators.house(), "the house", fills={6: "gold"})
    """
    g = as_graph(graph, weight)
    if g.n > MAX_DRAWN:
        draw_matrix(ax, g, name)
        return
    xy = places_of(g, positions)
    colors = _marked(fills, loops)
    size *= min(1, (20 / max(g.n, 1)) ** 0.7)
    _draw_edges(ax, g, xy, size)
    faces = [colors.get(v, PAPER if size >= 60 else INK) for v in g.labels]
    ax.scatter(xy[:, 0], xy[:, 1], size, faces or None, edgecolors=INK, linewidths=0.7, zorder=3, clip_on=False)
    if size >= 60:
        for label, place, face in zip(g.labels, xy, faces):
            _draw_label(ax, short(label + first if type(label) is int else label), place, face, size)
    if g.n:
        border = 0.12 * np.ptp(xy, axis=0).max()
        ax.update_datalim([xy.min(axis=0) - border, xy.max(axis=0) + border])
    ax.margins(0)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    title(ax, name)


def free_sides(g: Graph, xy: np.ndarray, preferred: float) -> np.ndarray:
    """For each vertex, a unit vector along which a text stays clear of the vertex's edges.

    It is the direction `preferred`, in degrees, or the nearest one with room. Failing that, it has the most room.
    """
    angles = np.radians(preferred + np.array(sorted(range(-165, 181, 15), key=abs)))
    sides = np.column_stack([np.cos(angles), np.sin(angles)])
    steps = xy[g.heads] - xy[g.tails]
    cosines = steps @ sides.T / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
    crowding = np.full((g.n, len(sides)), 0.3)  # an edge with a smaller cosine, over 72 degrees away, is no obstacle
    np.maximum.at(crowding, g.tails, cosines)
    np.maximum.at(crowding, g.heads, -cosines)
    return sides[crowding.argmin(axis=1)]


def _draw_label(ax: Axes, text: str, place: np.ndarray, face: str, size: float) -> None:
    """A text that is too long for its disc gets a box."""
    fits = len(text) <= (3 if text.isdigit() else 2)
    box = None if fits else {"fc": face, "ec": INK, "lw": 0.7, "boxstyle": "round"}
    ink = "white" if face in (RED, BLUE, GREEN) else INK
    x, y = place
    ax.text(
        x,
        y,
        text,
        ha="center",
        va="center_baseline",
        zorder=4,
        size=size**0.5 / 2,
        color=ink,
        bbox=box,
        parse_math=False,
    )


def _draw_edges(ax: Axes, g: Graph, xy: np.ndarray, size: float) -> None:
    keep = g.edge_arcs
    tails, heads = g.tails[keep], g.heads[keep]
    width = 1.1 if len(tails) <= 40 else 0.5
    ax.add_collection(LineCollection(list(np.stack([xy[tails], xy[heads]], axis=1)), colors=GREY, linewidths=width))
    looped = tails == heads
    if looped.any():
        ax.scatter(
            xy[tails[looped], 0], xy[tails[looped], 1], s=2.2 * size, facecolors="none", edgecolors=GREY, clip_on=False
        )
    if g.directed and not looped.all():
        start, step = xy[tails[~looped]], xy[heads[~looped]] - xy[tails[~looped]]
        tips = 0.12 * step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1e-9)
        arrows: dict[str, Any] = {
            "angles": "xy",
            "scale_units": "xy",
            "scale": 1,
            "headwidth": 6,
            "pivot": "mid",
        }
        ax.quiver(*(start + 0.68 * step).T, *tips.T, color=GREY, **arrows)
    if (g.weights is not None or g.parallel) and len(tails) <= 30:
        texts: dict[tuple[int, int], list[str]] = {}
        for u, v, weight in zip(tails, heads, g.arc_weights[keep].tolist()):
            texts.setdefault((u, v), []).append(short(weight))
        beside_loop = (0.75 * size**0.5 + 7) * free_sides(g, xy, 30)  # in points, just outside the loop's ring
        for (u, v), weights in texts.items():
            x, y = xy[u] + (0.35 if g.directed else 0.5) * (xy[v] - xy[u])
            style: dict[str, Any] = {"bbox": {"fc": "white", "ec": "none", "pad": 1}, "parse_math": False}
            if u == v:
                right, up = beside_loop[u] / 72
                style["transform"] = ax.transData + ScaledTranslation(right, up, ax.figure.dpi_scale_trans)
            ax.text(x, y, ", ".join(weights), ha="center", va="center", fontsize=8, color=BLUE, **style)


def draw_pair(a: Any, b: Any, mapping: Any = None, *, first: int = 0, weight: Attribute = "weight") -> Figure:
    """Draw two graphs side by side, so that vertices which a mapping pairs share their place and their colour.

    Under an isomorphism the two drawings look alike. If the graphs have more than 64 vertices, or the mapping leaves
    out a vertex of either, their adjacency matrices are drawn instead, with partners in the same rows.

    Parameters
    ----------
    a, b : graph or matrix
        The two graphs.
    mapping : dict, Result, Match or list, optional
        For vertices of `a`, their partners in `b`. The result of `gi_lab.solve` or `gi_lab.match` stands for its
        mapping. A list has the partner of each vertex of `a` in the library's order: ascending if all labels are
        integers, and otherwise that of ``list(a)``. Without a mapping, each graph gets its own layout.
    first : int, default 0
        What is added to integer labels. With 1, vertices count from 1, as they do in the paper.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> a = gi.generators.house()
    >>> b = gi.generators.relabel(a)
    >>> figure = gi.display.draw_pair(a, b, gi.solve(a, b))
    """
    figure, axes = canvas(1, 2, (7.5, 3.6))
    a, b = as_graph(a, weight), as_graph(b, weight)
    _place_pair(axes, a, b, as_mapping(mapping, a.labels, b.labels, complete=False), first)
    return figure


def _place_pair(axes: Sequence[Axes], a: Graph, b: Graph, mapping: Mapping | None, first: int = 0) -> None:
    if not mapping:
        draw_graph(axes[0], a, "A", first=first)
        draw_graph(axes[1], b, "B", first=first)
    elif max(a.n, b.n) > MAX_DRAWN or not len(mapping) == a.n == b.n:
        name = "A" if len(mapping) == a.n else "A, matched vertices first"
        draw_matrix(axes[0], a, name, order=sorted(a.labels, key=lambda v: v not in mapping))
        order = {mapping[v]: None for v in a.labels if v in mapping} | dict.fromkeys(b.labels)
        draw_matrix(axes[1], b, "B, in the order of the mapping", order=list(order))
    else:
        places = layout(a)
        fills = dict(zip(a.labels, cycle(PALETTE)))
        moved, tints = ({mapping[v]: places[v] for v in places}, {mapping[v]: fills[v] for v in fills})
        draw_graph(axes[0], a, "A", positions=places, fills=fills, first=first)
        draw_graph(axes[1], b, "B, placed by the mapping", positions=moved, fills=tints, first=first)


def draw_polytope(
    ax: Axes, graph: Any, points: Any, name: str = "", *, first: int = 0, weight: Attribute = "weight"
) -> None:
    """Draw a graph with its vertices at given points, over the convex hull of those points.

    If the columns of `points` are a basis of an eigenspace, the hull is the *eigenpolytope* of the paper's §4.1. Three
    or more dimensions are shown as an oblique shadow of the first three. Beyond 64 vertices the edges are left out.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    graph : graph or matrix
        The graph to draw.
    points : array of shape (n, d), or dict
        The point of each vertex. The rows of an array are in the library's order, as those of `gi_lab.spectral` are:
        ascending if all labels are Python's integers, and otherwise that of ``list(graph)``. The rows of
        `gi_lab.canonical_eigenvectors` always follow ``list(graph)``, so pass those as ``dict(zip(graph, vectors))``.
    name : str, optional
        The title above the picture.
    first : int, default 0
        What is added to integer labels. With 1, vertices count from 1, as they do in the paper.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> hexagon = gi.generators.cycle(6)
    >>> gi.display.draw_polytope(ax, hexagon, gi.spectral.decompose(hexagon).polytope(2), "eigenvalue 1")
    """
    g = as_graph(graph, weight)
    points = by_vertex(points, g.labels, 2, "a point")
    view = np.array([[1, 0], [0, 1], [0.35, 0.25]])[: points.shape[1]]
    xy = points[:, :3] @ view
    if np.linalg.matrix_rank(xy - xy.mean(axis=0), tol=1e-9) == 2:
        ax.fill(*xy[ConvexHull(xy).vertices].T, fc=SKY + "44", ec=BLUE, lw=1)
    if g.n <= MAX_DRAWN:
        draw_graph(ax, g, name, positions=dict(zip(g.labels, xy)), first=first, size=170)
    else:
        ax.scatter(xy[:, 0], xy[:, 1], s=8, c=INK)
        ax.set_axis_off()
        title(ax, name)
