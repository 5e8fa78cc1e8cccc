"""One moment of a search, drawn: the loops, the eigenvalues, the cost matrix and the tree."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ...graph import Graph
from ...result import Step
from ..plots import BLUE, GREEN, GREY, INK, RED, draw_cost, draw_graph, in_force, short, title
from .panel import sheet

_MARKS = {"accepted": ("o", GREEN), "rejected": ("x", RED), "undone": ("o", GREY)}
DEPTHS, _COLUMNS = 8, 40  # the most depths of eigenvalues, and the most branches of the tree, on view


def sentence(step: Step) -> str:
    if step.outcome == "start":
        return f"Start, without loops: {step.reason}."
    return (
        f"Loop {step.depth}, {short(step.vertex, 40)} → {short(step.candidate, 40)}, is {step.outcome}: {step.reason}."
    )


def on_view(steps: Sequence[Step]) -> list[Step]:
    """The assignments in force. One that has just been refused is still shown, to see why."""
    return in_force(steps) + [steps[-1]] * (steps[-1].outcome == "rejected")


def _draw_tree(ax: Axes, steps: Sequence[Step]) -> None:
    nodes: list[list] = [[0, 0, "accepted", "", 0]]  # column, depth, outcome, label, parent's column
    path, column, fresh = [0], 0, True
    for step in steps[1:]:
        if step.outcome == "undone":
            nodes[path[step.depth]][2] = "undone"
        else:
            column += not fresh
            nodes.append([column, step.depth, step.outcome, short(step.candidate, 4), nodes[path[step.depth - 1]][0]])
        path[step.depth :] = [len(nodes) - 1] * (step.outcome == "accepted")
        fresh = step.outcome == "accepted"
    left = max(0, column - _COLUMNS)
    nodes = [node for node in nodes if node[0] >= left][-200:]
    elbows = [[(up, y - 1), (up, y - 0.6), (x, y - 0.6), (x, y)] for x, y, *_, up in nodes if y]
    ax.add_collection(LineCollection(elbows, colors="#c5ccd6", linewidths=0.9, zorder=1))
    for outcome, (marker, color) in _MARKS.items():
        points = np.array([node[:2] for node in nodes if node[2] == outcome]).reshape(-1, 2)
        ax.plot(*points.T, marker, color=color, ms=6, label=outcome)
    for x, y, outcome, label, _ in nodes[-25:]:
        if column <= 16 or outcome != "rejected":
            ax.annotate(label, (x, y), (5, -3), textcoords="offset points", fontsize=7, parse_math=False)
    ax.set(xlim=(left - 0.7, max(column, 8) + 1), xticks=[])
    ax.set_ylim(max(3, *(node[1] for node in nodes)) + 0.5, min(node[1] for node in nodes) - 0.5)
    ax.locator_params(axis="y", integer=True)
    ax.set_ylabel("loops", fontsize=8)
    ax.legend(fontsize=8, ncols=3, loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    title(ax, "search tree: vertices of B tried")


def _draw_spectra(ax: Axes, shown: Sequence[Step], eps: float) -> None:
    for step in shown[-DEPTHS:]:
        if step.eigenvalues_a is not None and step.eigenvalues_b is not None and len(step.eigenvalues_a):
            starts = np.flatnonzero(np.diff(step.eigenvalues_a, prepend=-np.inf) >= eps)
            sizes = np.minimum(np.diff(starts, append=len(step.eigenvalues_a)), 12)
            ax.scatter(step.eigenvalues_a[starts], [step.depth] * len(starts), 26 * sizes, "none", edgecolors=BLUE)
            color = RED if step.outcome == "rejected" else INK
            ax.plot(step.eigenvalues_b, [step.depth] * len(step.eigenvalues_b), "+", color=color, ms=4)
    ax.set_ylim(max(3, shown[-1].depth) + 0.5, shown[-DEPTHS:][0].depth - 0.5)
    ax.locator_params(axis="y", integer=True)
    ax.set_ylabel("loops", fontsize=8)
    title(ax, "eigenvalues: ○ of A, larger if repeated; + of B")


def draw_moment(graphs: Sequence[Graph], places: Sequence[Mapping | None], steps: Sequence[Step], eps: float) -> Figure:
    """The state after the last of `steps`."""
    figure, axes = sheet("AABBcc;sssttt", 5.9, height_ratios=[1.25, 1], hspace=0.3, wspace=0.7)
    shown = on_view(steps)
    loops = [step.vertex for step in shown[1:]], [step.candidate for step in shown[1:]]
    for name, g, positions, looped in zip("AB", graphs, places, loops):
        draw_graph(axes[name], g, name, positions=positions, loops=looped, size=200)
    latest = next((step for step in reversed(shown) if step.allowed is not None), None)
    if latest and latest.allowed is not None:
        draw_cost(axes["c"], latest.allowed, f"{latest.allowed.sum():,} zero costs at {latest.depth} loop(s)")
    else:
        axes["c"].set_axis_off()
    _draw_spectra(axes["s"], shown, eps)
    _draw_tree(axes["t"], steps)
    return figure
