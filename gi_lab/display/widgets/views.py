"""Graphs, matrices and spectra as the numbers that views.js draws; and the examples that the widgets share."""

from collections.abc import Callable, Mapping, Sequence
from math import ceil, floor, log10
from typing import Any

import networkx as nx
import numpy as np

from ... import generators as gen
from ...core.attributes import Attribute
from ...core.brief import counted, short
from ...core.convert import as_graph, from_edges
from ...core.graph import Graph
from ..layouts import MAX_DRAWN, layout

OWN = "your graphs"
METHODS = {"Algorithm 1": "assignment", "Algorithm 2": "perturbation"}
MAX_SPECTRAL = 1000  # vertices; beyond this one eigendecomposition outlasts a widget's patience
MAX_EDGES = 1000  # that are drawn
_BINS = 100  # rows of the matrix that stands in for a larger graph
EXAMPLES: dict[str, Callable[[], nx.Graph]] = {
    "hexagon": lambda: gen.cycle(6),
    "cube": nx.cubical_graph,
    "house": gen.house,
    "Petersen": nx.petersen_graph,
    "Frucht": gen.frucht,
    "Paley(13)": lambda: gen.paley(13),
    "Paley(17)": lambda: gen.paley(17),
    "rook": gen.rook,
    "Shrikhande": gen.shrikhande,
}


def own_pair(a: Any, b: Any, weight: Attribute = "weight", color: Attribute = "color") -> tuple[Graph, Graph]:
    """Without b, a relabelled copy of a."""
    first = as_graph(a, weight, color)
    if b is not None:
        return first, as_graph(b, weight, color)
    image, kept = np.random.default_rng(0).permutation(first.n), first.edge_arcs
    weights = None if first.weights is None else first.weights[kept].tolist()
    copy = from_edges(range(first.n), image[first.tails[kept]], image[first.heads[kept]], weights, first.directed)
    copy.parallel, copy.colors = first.parallel, first.colors and [first.colors[v] for v in np.argsort(image)]
    return first, copy


def rounded(numbers: Any, digits: int = 4) -> list:
    return (np.round(numbers, digits) + 0.0).tolist()


def fitted(places: Any) -> list:
    """Centred, and from -1 to 1."""
    xy = np.array(places, float).reshape(-1, 2)
    if len(xy):
        xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
    return rounded(xy / (np.abs(xy).max(initial=0) or 1))


def is_drawn(g: Graph) -> bool:
    return g.n <= MAX_DRAWN and len(g.heads) <= 2 * MAX_EDGES


def label_texts(g: Graph) -> list[str]:
    return [short(label) for label in g.labels]


def graph_view(g: Graph, places: Mapping | None = None) -> dict[str, Any]:
    """A large graph becomes its adjacency matrix, in bins."""
    kept = g.edge_arcs
    if not is_drawn(g):
        bins = min(g.n, _BINS)
        place = np.arange(g.n) * bins // g.n
        counts = np.bincount(place[g.tails] * bins + place[g.heads], minlength=bins**2).reshape(bins, bins)
        size = f"{counted(g.n, 'vertex', 'vertices')}, {counted(int(kept.sum()), 'edge')}"
        return {"message": f"{size}, as a matrix", "matrix": {"cells": np.sign(counts).tolist()}}
    places = layout(g) if places is None else places
    texts = [""] * int(kept.sum()) if g.weights is None else map(short, g.weights[kept].tolist())
    edges = list(map(list, zip(g.tails[kept].tolist(), g.heads[kept].tolist(), texts)))
    return {
        "labels": label_texts(g),
        "xy": fitted([places[v] for v in g.labels]),
        "edges": edges,
        "directed": g.directed,
    }


def digit_rows(matrix: np.ndarray) -> list[str]:
    """Entries from 0 to 9, as one text for each row. That is far shorter than a list of numbers."""
    return [(row + ord("0")).tobytes().decode() for row in matrix.astype(np.uint8)]


def matrix_view(matrix: np.ndarray, title: str, rows: list[str], columns: list[str] | None = None) -> dict[str, Any]:
    """A boolean matrix says which entries of a cost matrix are zero."""
    frame = {"title": title, "rows": rows, "columns": rows if columns is None else columns}
    if matrix.dtype == bool:
        return frame | {"costs": True, "cells": digit_rows(matrix)}
    return frame | {"cells": rounded(matrix), "most": float(np.abs(matrix).max(initial=1e-9))}


def _ticks(low: float, high: float) -> list:
    """Up to eight round numbers, each with its text."""
    least = (high - low) / 7
    step = next(step for factor in (1, 2, 5, 10) if (step := factor * 10 ** floor(log10(least))) >= least)
    return [[k * step, f"{k * step:.4g}"] for k in range(ceil(low / step), floor(high / step) + 1)]


def spectrum_view(rows: Mapping[str, np.ndarray], eps: float, title: str = "eigenvalues") -> dict[str, Any]:
    """Of two rows, the eigenvalues that differ from their partner are marked."""
    spectra: Sequence[np.ndarray] = list(rows.values())
    low, high = (float(end(np.concatenate(spectra), initial=0)) for end in (np.min, np.max))
    low, high = low - 0.03 * (high - low), high + (0.03 * (high - low) or 1)
    paired = len(spectra) == 2 and len(spectra[0]) == len(spectra[1])
    apart = np.abs(spectra[0] - spectra[-1]) >= eps if paired else np.zeros(max(map(len, spectra)), bool)

    def groups(values: np.ndarray) -> list:
        found = []
        for run in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) >= eps) + 1) if len(values) else ():
            x = float(values[run].mean())
            text = f"{x if abs(x) > 1e-12 * (high - low) else 0:.5g}" + f", {len(run)} times" * (len(run) > 1)
            found.append([x, len(run), text, bool(apart[run].any())])
        return found

    named = [{"name": name, "groups": groups(values)} for name, values in rows.items()]
    return {"rows": named, "low": low, "high": high, "ticks": _ticks(low, high), "title": title}


def _bins(numbers: np.ndarray, least: int) -> list[tuple[float, int]]:
    """Their logarithms in six bins for each power of ten, with the count of each. A NaN is left out."""
    sizes = np.clip(numbers[~np.isnan(numbers)], 10.0**least, 1e12)
    powers, counts = np.unique(np.round(6 * np.log10(sizes)) / 6, return_counts=True)
    return list(zip(powers.tolist(), counts.tolist()))


def sizes_view(rows: Mapping[str, np.ndarray], title: str, least: int = -16) -> dict[str, Any]:
    """Numbers on a logarithmic axis from 10 ** least, for a spectrum view. A stack grows with its count's logarithm."""
    named, top = [], 2
    for name, numbers in rows.items():
        groups = []
        for power, count in _bins(numbers, least):
            text = f"{count:,} at about {10**power:.0e}" + " or less" * (power == least)
            groups.append([power, count.bit_length(), text, False])
            top = max(top, floor(power) + 1)
        named.append({"name": name, "groups": groups})
    ticks = [[power, f"1e{power}"] for power in range(least, top + 1) if power % 3 == 0]
    return {"rows": named, "low": least - 0.3, "high": top + 0.3, "ticks": ticks, "title": title}


def sizes_still(rows: Mapping[str, np.ndarray], tolerances: Sequence[float], least: int = -16) -> Any:
    """A figure of what `sizes_view` shows, with each row's tolerance as a line."""
    from ..style import BLUE, RED, canvas, title

    figure, ax = canvas(size=(7.5, 2.4))
    for row, (numbers, eps) in enumerate(zip(rows.values(), tolerances)):
        dots = [(10**power, level) for power, count in _bins(numbers, least) for level in range(count.bit_length())]
        sizes, levels = np.reshape(dots, (-1, 2)).T
        ax.semilogx(sizes, row + 0.3 - 0.6 * levels / levels.max(initial=3), "o", color=BLUE, ms=3)
        ax.vlines(eps, row - 0.4, row + 0.4, color=RED)
    ax.set_yticks(range(len(rows)), list(rows), parse_math=False)
    ax.invert_yaxis()
    title(ax, "what lies left of the red ε counts as zero" if rows else "these graphs are not explored")
    return figure


def still_of(*graphs: Any, spare: int = 0, styles: Sequence[dict] = ({}, {})) -> tuple[Any, Any]:
    """A figure of the graphs, and the `spare` axes beside them."""
    from ..graphs import draw_graph
    from ..style import canvas

    count = len(graphs) + spare
    figure, axes = canvas(1, count, (min(2.9 * count, 9), 2.8))
    axes = np.atleast_1d(axes)
    for ax, graph, name, style in zip(axes, graphs, "AB" if len(graphs) > 1 else [""], styles):
        draw_graph(ax, graph, name, **style)
    return figure, axes[len(graphs) :]
