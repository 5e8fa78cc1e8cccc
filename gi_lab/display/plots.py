"""Graphs, matrices and polytopes in one style. Figures bypass pyplot, so none pile up."""

import io
import warnings
from base64 import b64encode
from collections.abc import Hashable, Mapping, Sequence, Sized
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation
from scipy.spatial import ConvexHull

from ..core.attributes import Attribute
from ..core.brief import short
from ..core.convert import as_graph
from ..core.errors import InputError
from ..core.given import as_mapping, by_vertex, real_array
from ..core.graph import Graph
from ..core.storage import true_type
from ..result import Step
from ..spectral.spectrum import is_auto, least_gap
from ..spectral.spectrum import positions as places_among
from .layouts import MAX_DRAWN, layout

# Okabe and Ito's colours, which colour-blind readers can tell apart. The first loop is red, as in the paper.
RED, BLUE, GREEN, ORANGE, PINK, SKY, YELLOW = PALETTE = (
    "#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#f0e442",
)  # fmt: skip
INK, GREY, PAPER = "#222222", "#8a8f98", "#eef1f5"
_COSTS = LinearSegmentedColormap.from_list("cost", ["#a9cbe8", "#08306b"]).with_extremes(bad="white")


class Canvas(Figure):
    """A figure that shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with true_type():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.savefig(stream, format="png", pil_kwargs={"compress_level": 3})
        return stream.getvalue()


def png_text(figure: Any) -> str:
    """A figure as PNG, in base 64."""
    return b64encode(Canvas._repr_png_(figure)).decode()


def canvas(rows: int = 1, columns: int = 1, size: tuple[float, float] | None = None) -> tuple[Figure, Any]:
    """Make a figure and its axes, as ``pyplot.subplots`` does.

    The figure is unknown to pyplot, so it need not be closed. Its lines get colours that colour-blind readers can tell
    apart.

    Parameters
    ----------
    rows, columns : int, default 1
        The size of the grid of axes.
    size : tuple of two floats, optional
        The width and the height in inches. By default each of the axes gets 3.2 by 3.

    Returns
    -------
    figure : matplotlib Figure
        It shows itself at the end of a notebook's cell.
    axes : matplotlib Axes, or array of them
        A single one for a grid of 1 by 1, and otherwise an array.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, (left, right) = gi.display.canvas(1, 2)
    >>> gi.display.draw_graph(left, gi.generators.frucht(), "the Frucht graph")
    >>> gi.display.draw_matrix(right, gi.generators.frucht(), "its matrix")
    """
    figure = Canvas(size or (3.2 * columns, 3.0 * rows), layout="constrained")
    axes = figure.subplots(rows, columns)
    for ax in figure.axes:
        ax.set_prop_cycle(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY])
    return figure, axes


def title(ax: Axes, text: str) -> None:
    ax.set_title(text, fontsize=10, parse_math=False, y=1)


def in_force(steps: Sequence[Step]) -> list[Step]:
    """The start and the assignments that have not been undone."""
    path: list[Step] = []
    for step in steps:
        if step.outcome != "rejected":
            path[step.depth :] = [] if step.outcome == "undone" else [step]
    return path


def places_of(g: Graph, positions: Any) -> np.ndarray:
    """The point (x, y) of each vertex, in the library's order. Without `positions`, the usual layout gives them."""
    unstated = positions is None or (isinstance(positions, Sized) and not len(positions))
    xy = by_vertex(layout(g) if unstated else positions, g.labels, 2, "a position (x, y)")
    if xy.shape[1] != 2:
        raise InputError(f"A position has the two coordinates x and y, not {xy.shape[1]}.")
    return xy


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
    if fills is not None and not isinstance(fills, Mapping) and len(fills):
        raise InputError("fills must be a dict from vertex to colour, such as {0: 'red'}.")
    if isinstance(loops, tuple) and any(isinstance(v, list) for v in loops):
        raise InputError("loops must be one list of vertices, such as one of the two in a witness.")
    size *= min(1, (20 / max(g.n, 1)) ** 0.7)
    _draw_edges(ax, g, xy, size)
    colors = {**(fills or {}), **{v: PALETTE[k % len(PALETTE)] for k, v in enumerate(loops)}}
    faces = [colors.get(v, PAPER if size >= 60 else INK) for v in g.labels]
    ax.scatter(xy[:, 0], xy[:, 1], size, faces or None, edgecolors=INK, linewidths=0.7, zorder=3, clip_on=False)
    if size >= 60:
        for label, (x, y), face in zip(g.labels, xy, faces):
            text = short(label + first if type(label) is int else label)
            box = {"fc": face, "ec": INK, "lw": 0.7, "boxstyle": "round"} if len(text) > 2 + text.isdigit() else None
            ink = "white" if face in (RED, BLUE, GREEN) else INK
            style: dict[str, Any] = {
                "fontsize": size**0.5 / 2,
                "color": ink,
                "bbox": box,
                "parse_math": False,
            }
            ax.text(x, y, text, ha="center", va="center_baseline", zorder=4, **style)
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
    place_pair(axes, a, b, as_mapping(mapping, a.labels, b.labels, complete=False), first)
    return figure


def place_pair(axes: Sequence[Axes], a: Graph, b: Graph, mapping: Mapping | None, first: int = 0) -> None:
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
        fills = {v: PALETTE[k % len(PALETTE)] for k, v in enumerate(a.labels)}
        moved, tints = ({mapping[v]: places[v] for v in places}, {mapping[v]: fills[v] for v in fills})
        draw_graph(axes[0], a, "A", positions=places, fills=fills, first=first)
        draw_graph(axes[1], b, "B, placed by the mapping", positions=moved, fills=tints, first=first)


def _matrix_axes(ax: Axes, image: np.ndarray, n: int, first: int, **style: Any) -> Any:
    low, high = first - 0.5, first + max(n, 1) - 0.5
    shown = ax.imshow(image if n else [[0]], extent=(low, high, high, low), interpolation="nearest", **style)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(6 if n <= 6 else 4, integer=True))
    ax.tick_params(labelsize=8, length=2)
    return shown


def draw_matrix(ax: Axes, graph: Any, name: str = "", *, order: Sequence[Hashable] | None = None) -> None:
    """Draw where the edges of a graph lie in its adjacency matrix.

    Weights play no part. Beyond 400 vertices, neighbouring rows and columns are merged, and a darker cell holds more
    edges.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    graph : graph or matrix
        The graph to draw.
    name : str, optional
        The title above the picture.
    order : list of vertices, optional
        The vertex of each row and column. By default it is the library's order: ascending if all labels are Python's
        integers, and otherwise that of ``list(graph)``.

    See Also
    --------
    draw_entries : The values of any matrix.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> gi.display.draw_matrix(ax, gi.generators.paley(101), "Paley(101)")
    """
    g = as_graph(graph, None)
    bins = min(g.n, 400)
    rank = np.arange(g.n)
    if order is not None:
        rank = np.argsort(places_among(order, g.labels, "order must list each vertex of the graph once"))
    rank = rank * bins // max(g.n, 1)
    counts = np.bincount(rank[g.tails] * bins + rank[g.heads], minlength=bins * bins).reshape(bins, bins)
    _matrix_axes(ax, np.ma.masked_equal(counts, 0) ** 0.5, g.n, 0, cmap=_COSTS, vmin=0)
    title(ax, name)


def draw_cost(ax: Axes, cost: np.ndarray, name: str = "", *, eps: float = 1e-6, first: int = 0) -> None:
    """Draw a cost matrix, with white for the entries of zero cost, as the paper does.

    Entry (i, j) is the cost of pairing vertex i of the first graph with vertex j of the second. The axes count rows and
    columns, and do not show the vertices' labels.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    cost : square array
        The costs, such as those of `gi_lab.spectral.cost_matrix`. An array of bools, such as the `allowed` of a
        `gi_lab.Step`, is drawn white where it is True.
    name : str, optional
        The title above the picture.
    eps : float, default 1e-6
        The paper's tolerance ε. A cost below it counts as zero, and is drawn white.
    first : int, default 0
        The number of the first row and column. The paper counts from 1.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> a = gi.generators.frucht()
    >>> gi.display.draw_cost(ax, gi.spectral.cost_matrix(a, gi.generators.relabel(a)), "one white cell in each row")
    """
    wanted = "a square matrix of costs, such as spectral.cost_matrix(a, b)"
    numbers = real_array(cost, wanted, 2)
    if (n := len(numbers)) != numbers.shape[1]:
        raise InputError(f"Expected {wanted}, not one of shape {numbers.shape}.")
    if np.asarray(cost).dtype == bool:
        _matrix_axes(ax, numbers, n, first, cmap=ListedColormap(["#3d6a9e", "white"]), vmin=0, vmax=1)
    else:
        shown = _matrix_axes(
            ax,
            np.ma.masked_less(numbers, eps),
            n,
            first,
            cmap=_COSTS,
            vmin=0,
            vmax=numbers.max() if (numbers >= eps).any() else 1,
        )
        bar = ax.figure.colorbar(shown, cax=ax.inset_axes((1.04, 0, 0.05, 1)))
        bar.ax.tick_params(labelsize=8)
        bar.set_label("cost (white: under ε)", fontsize=8)
    if n <= 30:
        lines = np.arange(1, n) + first - 0.5
        for rule in (ax.hlines, ax.vlines):
            rule(lines, first - 0.5, first + n - 0.5, colors="#c5ccd6", linewidths=0.4)
    ax.set_xlabel("vertex of B", fontsize=8, labelpad=1)
    ax.set_ylabel("vertex of A", fontsize=8, labelpad=1)
    title(ax, name)


def draw_spectra(ax: Axes, spectra: Mapping[str, np.ndarray], name: str = "eigenvalues", *, eps: Any = "auto") -> None:
    """Draw lists of eigenvalues as dots on lines, one line for each list.

    Equal eigenvalues are stacked, so the height of a stack shows the multiplicity.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw, as made by `canvas` or by pyplot.
    spectra : dict
        For the name of each line, its eigenvalues in any order, such as ``gi.spectral.decompose(graph).values``. Do not
        pass `gi_lab.invariants.spectrum`, whose numbers are the coefficients of a polynomial.
    name : str, default "eigenvalues"
        The title above the picture.
    eps : float or "auto"
        Neighbouring eigenvalues that are closer than this count as equal. "auto" suits any scale.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure, ax = gi.display.canvas()
    >>> graphs = {"rook": gi.generators.rook(), "Shrikhande": gi.generators.shrikhande()}
    >>> gi.display.draw_spectra(ax, {name: gi.spectral.decompose(graph).values for name, graph in graphs.items()})
    """
    if not isinstance(spectra, Mapping):
        raise InputError("Expected a dict from name to eigenvalues, such as {'A': spectral.decompose(a).values}.")
    for row, given in enumerate(spectra.values()):
        values = np.sort(real_array(given, "a list of eigenvalues, such as spectral.decompose(a).values", 1))
        places = np.arange(len(values))
        gap = least_gap(values) if is_auto(eps) else eps
        levels = places - np.maximum.accumulate(places * (np.diff(values, prepend=values[:1]) >= gap))
        heights = 0.08 + levels * min(0.13, 0.75 / (levels.max(initial=0) or 1))
        ax.axhline(-row, color=GREY, lw=0.8)
        ax.plot(values, heights - row, "os^D"[row % 4], color=(BLUE, RED, GREEN, ORANGE)[row % 4], ms=5)
    ax.set_yticks(0.1 - np.arange(len(spectra)), list(spectra), parse_math=False)
    ax.set_ylim(0.9 - len(spectra), 1)
    ax.tick_params(labelsize=9, left=False)
    ax.spines[["left", "top", "right"]].set_visible(False)
    title(ax, name)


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
