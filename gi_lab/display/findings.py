"""Plots of the studies that go beyond the paper."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import cycle
from statistics import fmean
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, NullFormatter

from ..core.errors import InputError
from ..core.tables import checked_rows
from .style import BLUE, GREEN, GREY, INK, ORANGE, PALETTE, PAPER, PINK, RED, canvas, title

_MOST_GRAPHS = 12
_MARKERS = "os^vDP<X>"
_SOLVERS = {
    "exact": ("exact method", GREEN, "o"),
    "no_spectra": ("without local spectra", GREY, "+"),
    "bliss": ("bliss", RED, "s"),
    "nauty": ("nauty", BLUE, "^"),
    "traces": ("Traces", ORANGE, "v"),
    "vf2pp": ("VF2++", PINK, "x"),
}


def benchmark_figure(rows: Sequence[Mapping[str, Any]]) -> Figure:
    """Plot the time of each solver against the number of vertices, with a panel for each family of graphs.

    Runs that passed the cap on time lie in a grey band at the top.

    Parameters
    ----------
    rows : list of dict
        What `gi_lab.studies.run_benchmark` has returned.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    Here is a row of the kind that the benchmark returns, with made-up times.

    >>> import gi_lab as gi
    >>> row = {"suite": "large", "family": "tree", "n": 1000, "cap": 1.0, "exact": 0.002, "vf2pp": 0.1}
    >>> figure = gi.display.benchmark_figure([row])
    """
    if not (rows := checked_rows(rows, "studies.run_benchmark", "suite", "family", "n", "cap")):
        raise InputError("There are no times to draw. Pass the rows of studies.run_benchmark.")
    panels: dict[str, list] = {}
    for row in rows:
        panels.setdefault("multipedes" if row["suite"] == "multipedes" else row["family"], []).append(row)
    columns = min(4, len(panels))
    lines = math.ceil(len(panels) / columns)
    figure, _ = canvas(lines, columns, (max(2.8 * columns, 9), 2.3 * lines + 0.7))
    cap = max(row["cap"] for row in rows)
    for ax, (name, members) in zip(figure.axes, panels.items()):
        for key, (label, color, marker) in _SOLVERS.items():
            if key in members[0]:
                seconds = [3 * cap if row[key] == math.inf else row[key] for row in members]
                style = {"color": color, "label": label, "ms": 4, "mfc": color if key == "exact" else "none"}
                ax.loglog([row["n"] for row in members], seconds, marker, zorder=2 + (key == "exact"), **style)
        ax.axhspan(1.5 * cap, 6 * cap, color="#eeeeee", zorder=0)
        ax.set_ylim(5e-6, 6 * cap)
        ax.set_xlim(min(10, *(row["n"] / 2 for row in members)), max(1500, *(2 * row["n"] for row in members)))
        ax.xaxis.set_minor_formatter(NullFormatter())
        ax.tick_params(labelsize=8)
        title(ax, name)
    for ax in figure.axes[len(panels) :]:
        ax.set_axis_off()
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=6, fontsize=9)
    figure.supxlabel("vertices", fontsize=10)
    figure.supylabel("seconds (grey band: past the cap)", fontsize=10)
    return figure


class _Series(NamedTuple):
    """The runs of one strategy at one tolerance, for each graph."""

    label: str
    color: str
    marker: str
    runs: dict[Any, list]


def _series(rows: list) -> list[_Series]:
    """A colour stands for a strategy. A marker stands for a tolerance, or for a strategy too if there is only one."""
    runs: dict[tuple, dict[Any, list]] = {}
    for row in rows:
        runs.setdefault((row["strategy"], row["eps"]), {}).setdefault(row["graph"], []).append(row)
    strategies, tolerances = map(dict.fromkeys, zip(*runs))
    colors = dict(zip(strategies, cycle((INK, *PALETTE[:-1], GREY, "#8c510a"))))
    if len(tolerances) == 1:
        markers = dict(zip(strategies, cycle(_MARKERS)))
        return [_Series(str(name), colors[name], markers[name], own) for (name, _), own in runs.items()]
    markers = dict(zip(tolerances, cycle(_MARKERS)))
    return [_Series(f"{name}, ε = {eps}", colors[name], markers[eps], own) for (name, eps), own in runs.items()]


def _draw_means(ax: Axes, series: list[_Series], graphs: list, column: str) -> None:
    """A band for each graph, with a mark for each series. It is hollow if a run found no mapping."""
    for k, (_, color, marker, runs) in enumerate(series):
        groups = {place: runs[name] for place, name in enumerate(graphs) if name in runs}
        means = [fmean(row[column] for row in group) for group in groups.values()]
        faces = [color if all(row["verdict"] == "Isomorphic" for row in g) else "white" for g in groups.values()]
        places = [place + 0.8 * ((k + 0.5) / len(series) - 0.5) for place in groups]
        ax.scatter(means, places, 22, faces, marker=marker, edgecolors=color, clip_on=False, zorder=3)
    for place in range(0, len(graphs), 2):
        ax.axhspan(place - 0.5, place + 0.5, color=PAPER, linewidth=0)
    ax.set_xscale("symlog", linthresh=1, linscale=0.5, subs=range(2, 10))
    digits = (1, 3) if ax.dataLim.x1 < 500 else (1,)
    ax.xaxis.set_major_locator(FixedLocator([0, *(digit * 10**power for power in range(9) for digit in digits)]))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel=f"mean {column} in a run", yticks=[], ylim=(len(graphs) - 0.5, -0.5))
    ax.set_xlim(0, max(1.5 * ax.dataLim.x1, 1))


def sweep_figure(rows: Sequence[Mapping[str, Any]]) -> Figure:
    """Draw the mean numbers of backtracks and of tests in a sweep, for each graph and each setting.

    Of more than twelve graphs, it shows those with the most tests. A hollow mark has runs that found no mapping.

    Parameters
    ----------
    rows : list of dict
        What `gi_lab.studies.sweep` has returned.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> rows = gi.studies.sweep(gi.generators.paley(13), runs=5, strategy=["paper", "zero-cost"], workers=1)
    >>> figure = gi.display.sweep_figure(rows)
    """
    rows = checked_rows(rows, "studies.sweep", "graph", "strategy", "eps", "verdict", "backtracks", "tests")
    if not rows:
        raise InputError("There are no runs to draw. Pass the rows of studies.sweep.")
    series = _series(rows)
    work = Counter[Any]()
    for row in rows:
        work[row["graph"]] += row["tests"]
    shown = [name for name, _ in work.most_common(_MOST_GRAPHS)]
    figure, axes = canvas(1, 2, (9, 1.3 + max(len(shown) * (0.15 + 0.05 * len(series)), 0.22 * len(series))))
    for ax, column in zip(axes, ("backtracks", "tests")):
        _draw_means(ax, series, shown, column)
    axes[0].set_yticks(range(len(shown)), list(map(str, shown)), parse_math=False, fontsize=9)
    if len(work) > len(shown):
        title(axes[0], f"the {len(shown)} of {len(work)} graphs with the most tests")
    if any(row["verdict"] != "Isomorphic" for row in rows):
        title(axes[1], "hollow: some runs found no mapping")
    labels = [one.label for one in series]
    for text in figure.legend(axes[0].collections, labels, loc="outside right upper", fontsize=9).get_texts():
        text.set_parse_math(False)
    return figure
