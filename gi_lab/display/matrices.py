"""Adjacency matrices, cost matrices and spectra."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.ticker import MaxNLocator

from ..core.convert import as_graph
from ..core.errors import InputError
from ..core.given import real_array
from ..spectral.spectrum import is_auto, least_gap
from ..spectral.spectrum import positions as places_among
from .style import BLUE, GREEN, GREY, ORANGE, RED, title

_COSTS = LinearSegmentedColormap.from_list("cost", ["#a9cbe8", "#08306b"]).with_extremes(bad="white")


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
