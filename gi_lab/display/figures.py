"""The paper's six figures. Vertices count from 1, and a relabelled copy keeps the original's layout."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from ..core.convert import as_graph
from ..core.errors import InputError
from ..core.given import as_mapping, real_array
from ..core.tables import checked_rows
from ..result import Result, Step
from ..spectral import cost_matrix
from .graphs import draw_graph
from .layouts import layout
from .matrices import draw_cost, draw_matrix
from .style import BLUE, GREEN, GREY, ORANGE, PINK, RED, Canvas, canvas, title

SOLVERS = {
    "spectral": ("Algorithm 2 as listed", RED, "o"),
    "updated": ("with updates", ORANGE, "+"),
    "nauty": ("nauty", BLUE, "s"),
    "exact": ("exact method", GREEN, "^"),
}


def _moved(places: Mapping, permutation: Any) -> dict:
    return {permutation[v]: place for v, place in places.items()}


def in_force(steps: Sequence[Step]) -> list[Step]:
    """The start and the assignments that have not been undone."""
    path: list[Step] = []
    for step in steps:
        if step.outcome != "rejected":
            path[step.depth :] = [] if step.outcome == "undone" else [step]
    return path


def figure1(a: nx.Graph, b: nx.Graph) -> Figure:
    """Draw the paper's Figure 1: two weighted graphs that have the same eigenvalues.

    Vertices count from 1, as in the paper.

    Parameters
    ----------
    a, b : graph or matrix
        The two graphs, which `gi_lab.generators.isospectral_pair` makes.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> figure = gi.display.figure1(*gi.generators.isospectral_pair())
    """
    figure, axes = canvas(1, 2, (7, 3.1))
    for ax, graph, name in zip(axes, (a, b), ("a) graph A", "b) graph B")):
        draw_graph(ax, graph, name, first=1)
    return figure


def figure2(members: Sequence[tuple[nx.Graph, Any, bool]]) -> Figure:
    """Draw the paper's Figure 2: the classes of graphs as a Venn diagram.

    Each region shows how many of the given graphs lie in it, and a smallest one of them.

    Parameters
    ----------
    members : list of tuples
        For each graph, three things: the networkx graph, its `gi_lab.describe`, and whether it is asymmetric, which
        means that its only automorphism is the identity.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graphs = gi.generators.all_graphs(3)
    >>> figure = gi.display.figure2([(g, gi.describe(g), gi.automorphisms(g).order == 1) for g in graphs])
    """
    regions: dict[tuple[int, int], list[nx.Graph]] = {}
    members = list(members) if isinstance(members, Iterable) else []
    if not members or not all(isinstance(member, tuple | list) and len(member) == 3 for member in members):
        raise InputError("Expected a tuple (g, describe(g), automorphisms(g).order == 1) for each graph g.")
    for graph, d, asymmetric in members:
        column = (1 + d.unambiguous + d.friendly) if d.simple else 4 * d.main
        row = (3 - d.regular) if asymmetric else int(d.regular)
        regions.setdefault((column, row), []).append(graph)
    figure, ax = canvas(size=(8, 6.9))
    ax.set(xlim=(-0.35, 5.35), ylim=(-0.45, 4.5))
    ax.set_axis_off()
    sets = [  # name, columns, rows, overhang, colour, place of the name, its rotation
        ("simple spectrum", (1, 4), (0, 4), (-0.02, 0.44), BLUE, (1.6, 4.32), 0),
        ("unambiguous", (2, 4), (0, 4), (-0.055, 0.21), PINK, (2.52, 4.09), 0),
        ("no eigenspace\northogonal to 1", (3, 5), (0, 4), (-0.02, 0.33), GREEN, (4.48, 4.16), 0),
        ("asymmetric", (0, 5), (2, 4), (0.28, -0.02), RED, (-0.15, 3.45), 90),
        ("regular", (0, 5), (1, 3), (0.2, -0.02), ORANGE, (-0.09, 1.5), 90),
    ]
    for name, (left, right), (low, high), (dx, dy), color, (x, y), turn in sets:
        shape = (left - dx, low - dy), right - left + 2 * dx, high - low + 2 * dy
        ax.add_patch(FancyBboxPatch(*shape, "round,pad=0,rounding_size=0.1", fc=color + "14", ec=color, lw=1.6))
        ax.text(x, y, name, color=color, weight="bold", ha="center", va="center", rotation=turn, fontsize=8.5)
    ax.text(3.47, 4.09, "friendly", weight="bold", ha="center", va="center", fontsize=8.5)
    for column, row in np.ndindex(5, 4):
        graphs = regions.get((column, row))
        if not graphs:
            ax.text(column + 0.5, row + 0.5, "0", color=GREY, ha="center", va="center", fontsize=9)
            continue
        smallest = min(graphs, key=lambda graph: (len(graph), graph.number_of_edges()))
        draw_graph(ax.inset_axes((column + 0.15, row + 0.26, 0.7, 0.66), transform=ax.transData), smallest, size=14)
        ax.text(column + 0.5, row + 0.1, f"{len(graphs):,}", ha="center", fontsize=9)
    sizes = [len(graph) for graph, *_ in members]
    title(
        ax,
        f"All {len(sizes):,} graphs on {min(sizes)} to {max(sizes)} vertices: "
        f"the count and a smallest member of each region",
    )
    return figure


def figure3(
    frucht: tuple, house: tuple, social: tuple[nx.Graph, nx.Graph], social_name: str, *, eps: float = 1e-6
) -> Figure:
    """Draw the paper's Figure 3: three graphs beside their relabelled copies, and two cost matrices.

    The costs are those of Algorithm 1, which leaves out repeated eigenvalues. Vertices count from 1, as in the paper.

    Parameters
    ----------
    frucht, house : tuple
        Each holds a graph, its relabelled copy, and the mapping from one to the other in a form that `draw_pair` takes.
    social : tuple of two graphs
        A large graph and its relabelled copy, which are drawn as matrices.
    social_name : str
        The title of the large graph.
    eps : float, default 1e-6
        The paper's tolerance ε. Eigenvalues closer than this count as equal, and costs below it count as zero.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> def with_copy(graph):
    ...     copy = gi.generators.relabel(graph)
    ...     return graph, copy, gi.solve(graph, copy)
    >>> frucht, house = with_copy(gi.generators.frucht()), with_copy(gi.generators.house())
    >>> tree = gi.generators.preferential_tree(100)
    >>> figure = gi.display.figure3(frucht, house, (tree, gi.generators.relabel(tree)), "a tree")
    """
    if [len(part) if isinstance(part, tuple | list) else 0 for part in (frucht, house, social)] != [3, 3, 2]:
        raise InputError("frucht and house must each be (graph, copy, mapping), and social must be (graph, copy).")
    figure, axes = canvas(4, 2, (7, 11))
    for row, (name, (a, b, permutation)) in enumerate([("Frucht graph", frucht), ("house graph", house)]):
        places, permutation = layout(a), as_mapping(permutation, as_graph(a).labels, as_graph(b).labels)
        draw_graph(axes[row, 0], a, f"{'ac'[row]}) {name}", positions=places, first=1)
        draw_graph(axes[row, 1], b, f"{'bd'[row]}) permuted", positions=_moved(places, permutation), first=1)
        C = cost_matrix(a, b, eps=eps, repeated=False)
        draw_cost(axes[3, row], C, f"{'gh'[row]}) cost matrix, {name}", eps=eps, first=1)
    for ax, graph, name in zip(axes[2], social, (f"e) {social_name}", "f) permuted")):
        draw_matrix(ax, graph, name)
        ax.set_xlabel("vertex", fontsize=8)
    return figure


def figure4(
    a: nx.Graph,
    b: nx.Graph,
    permutation: Any,
    costs: Mapping[int, np.ndarray],
    *,
    eps: float = 1e-6,
) -> Figure:
    """Draw the paper's Figure 4: how loops on a graph and on its copy thin out the entries of zero cost.

    Each column shows the two graphs with some number of loops, and under them the cost matrix. The loops are on the
    first vertices of `a`, and on their partners in `b`. Vertices count from 1, as in the paper.

    Parameters
    ----------
    a, b : graph or matrix
        A graph and its relabelled copy. The paper has the cycle on 6 vertices.
    permutation : list, dict, Result or Match
        The partner in `b` of each vertex of `a`, in a form that `draw_pair` takes. A list, and the loops, follow the
        library's order: ascending if all labels are Python's integers, and otherwise that of ``list(a)``.
    costs : dict
        For each number of loops that is to have a column, the cost matrix of the graphs with those loops. At most eight
        are drawn.
    eps : float, default 1e-6
        The paper's tolerance ε. A cost below it counts as zero, and is drawn white.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import numpy as np
    >>> import gi_lab as gi
    >>> A, loop = gi.spectral.adjacency(gi.generators.cycle(6)), np.diag([1, 0, 0, 0, 0, 0])
    >>> costs = {0: gi.spectral.cost_matrix(A, A), 1: gi.spectral.cost_matrix(A + loop, A + loop)}
    >>> figure = gi.display.figure4(A, A, range(6), costs)
    """
    if not (isinstance(costs, Mapping) and costs):
        raise InputError("costs must be a dict from a number of loops to its matrix, such as {0: cost_matrix(a, b)}.")
    figure, axes = canvas(3, len(costs), (2.1 * len(costs), 6.2))
    places, mapping = layout(a), as_mapping(permutation, as_graph(a).labels, as_graph(b).labels)
    for letter, column, (loops, C) in zip("abcdefgh", axes.reshape(3, -1).T, costs.items()):
        zeros, looped = real_array(C, "a cost matrix for each number of loops", 2) < eps, list(places)[:loops]
        name = f"{letter}) {loops} loop{'s' * (loops != 1)}: A"
        draw_graph(column[0], a, name, positions=places, loops=looped, first=1)
        draw_graph(column[1], b, "B", positions=_moved(places, mapping), loops=[mapping[v] for v in looped], first=1)
        draw_cost(column[2], zeros, f"{zeros.sum()} zero-cost entries", first=1)
    return figure


def figure5(graph: nx.Graph, result: Result) -> Figure:
    """Draw the paper's Figure 5: a Paley graph, and the cost matrix after each of the first four assignments.

    Assignments that were later undone are left out. Vertices count from 1, as in the paper.

    Parameters
    ----------
    graph : graph or matrix
        The first of the two graphs that were compared. The paper has the Paley graph on 17 vertices.
    result : Result
        What `gi_lab.solve` has returned with ``method="perturbation"`` and ``trace=True``.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> paley = gi.generators.paley(17)
    >>> result = gi.solve(paley, gi.generators.relabel(paley), method="perturbation", trace=True)
    >>> figure = gi.display.figure5(paley, result)
    """
    if not getattr(result, "steps", None):
        raise InputError("Expected a result with steps, from solve(graph, copy, method='perturbation', trace=True).")
    figure = Canvas((9, 4.7), layout="constrained")
    axes = figure.subplot_mosaic("bad;cae", width_ratios=[1, 2.1, 1])
    path = in_force(result.steps)[1:5]
    loops = [step.vertex for step in path]
    draw_graph(axes["a"], graph, "a) Paley graph and its loops", loops=loops, first=1)
    for letter, step in zip("bcde", path):
        if step.allowed is not None:
            name = f"{letter}) loop {step.depth}: {step.allowed.sum()} zeros"
            draw_cost(axes[letter], step.allowed, name, first=1)
    return figure


def figure6(rows: Sequence[Mapping[str, Any]]) -> Figure:
    """Draw run times as in the paper's Figure 6, by graph and by number of vertices.

    The second panel also has, for each solver, the power of the number of vertices that fits its times best.

    Parameters
    ----------
    rows : list of dict
        What `gi_lab.studies.run_times` has returned, for graphs of at least two sizes.

    Returns
    -------
    matplotlib Figure
        It shows itself at the end of a notebook's cell, and its ``savefig`` writes it to a file.

    Examples
    --------
    >>> import gi_lab as gi
    >>> rows = gi.studies.run_times(runs=1, graphs=[gi.generators.paley(5), gi.generators.paley(9)])
    >>> figure = gi.display.figure6(rows)
    """
    rows = checked_rows(rows, "studies.run_times", "name", "n", "stand_in")
    if not (rows and SOLVERS.keys() & rows[0].keys()):
        raise InputError("There are no times to draw. Pass the rows of studies.run_times.")
    figure = Canvas((10, 4.8), layout="constrained")
    by_graph, by_size = figure.subplots(1, 2, sharey=True, width_ratios=[1.9, 1])
    sizes = np.array([row["n"] for row in rows])
    for key, (name, color, marker) in SOLVERS.items():
        if key in rows[0]:
            seconds = [row[key] for row in rows]
            by_graph.semilogy(seconds, marker, color=color, label=name, markersize=5)
            timed = np.isfinite(seconds)
            if len(set(sizes[timed])) < 2:
                continue
            slope, level = np.polyfit(np.log(sizes[timed]), np.log(seconds)[timed], 1)
            ends = np.array([sizes.min(), sizes.max()])
            by_size.loglog(sizes, seconds, marker, color=color, markersize=4)
            by_size.loglog(ends, np.exp(level) * ends**slope, color=color, lw=1, label=f"$n^{{{slope:.1f}}}$")
    names = [f"{row['name']}{' (stand-in)' * row['stand_in']}  {k}" for k, row in enumerate(rows, 1)]
    by_graph.set_xticks(range(len(rows)), names, rotation=90, fontsize=8)
    by_graph.set_ylim(top=4 * by_graph.get_ylim()[1])  # room for the legend
    by_graph.set_ylabel("mean seconds for a pair")
    by_size.set_xlabel("vertices n")
    by_size.set_xticks([4, 8, 16, 32, 64], ["4", "8", "16", "32", "64"])
    by_size.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
    for ax, name in ((by_graph, "a) by graph of Table 1"), (by_size, "b) by size, with fitted powers")):
        ax.grid(color="#e5e5e5")
        ax.legend(
            fontsize=9,
            ncols=4 if ax is by_graph else 1,
            loc="upper center" if ax is by_graph else "upper left",
        )
        title(ax, name)
    return figure
