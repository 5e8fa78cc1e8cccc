"""The noise explorer: what the paper's costs and `match` recover when edges are missing."""

from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from ... import generators as gen
from ... import spectral
from ...core.attributes import Attribute
from ...core.convert import as_graph
from ...inexact.matching import match
from ..layouts import MAX_DRAWN
from .board import Board, Still, choice, log_slider, slider
from .pictures import Picture, Scene, graph_alone
from .views import OWN, digit_rows, label_texts

_AGREES, _DISAGREES = 1, 2  # what an entry of a comparison is, unless neither graph has that edge


def _still(comparisons: dict[str, np.ndarray]) -> Still:
    from ..style import GREY, RED, canvas, title

    figure, axes = canvas(1, 3, (9, 3.2))
    for ax, (name, entries) in zip(axes, comparisons.items()):
        n = len(entries)
        ax.plot(*np.nonzero(entries == _AGREES), "s", color=GREY, ms=130 / n, mew=0)
        ax.plot(*np.nonzero(entries == _DISAGREES), "X", color=RED, ms=190 / n, mew=0)
        ax.set(xlim=(-1, n), ylim=(n, -1), aspect=1)
        title(ax, name)
    return figure


def noise_explorer(
    graph: Any = None, *, eps: float = 1e-6, timeout: float = 2.0, weight: Attribute = "weight"
) -> Board:
    """A widget that drops a share of a graph's edges, relabels it, and shows what each method recovers.

    It draws the edges that disagree under three mappings: the relabelling that was really used, the cheapest assignment
    by the paper's costs, and that of `gi_lab.match`.

    Parameters
    ----------
    graph : graph or matrix, optional
        An undirected graph of up to 192 vertices, to offer beside the examples. By default the widget opens on a random
        graph.
    eps : float, default 1e-6
        Where the slider for the tolerance ε starts. Differences below ε count as zero.
    timeout : float, default 2.0
        The seconds that a search may take after a control has changed.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.noise_explorer(gi.generators.frucht())
    """
    makers: dict = {
        "random": lambda: nx.gnp_random_graph(40, 0.2, 0),
        "clustered": lambda: nx.powerlaw_cluster_graph(40, 3, 0.6, 0),
        "karate club": lambda: nx.Graph(nx.karate_club_graph().edges),
    }
    makers = makers if graph is None else {OWN: lambda: as_graph(graph, weight), **makers}
    controls = {"example": choice("graph", list(makers)), "share": slider("% dropped", 5, 0, 40, 1)}

    def view(example: str, share: float, eps: float) -> Scene:
        a = makers[example]()
        if (g := as_graph(a)).n > 3 * MAX_DRAWN or not g.n:
            return graph_alone(g, f"This widget takes 1 to {3 * MAX_DRAWN} vertices. For more, call gi_lab.match.")
        A = spectral.adjacency(g)
        planted = spectral.adjacency(gen.drop_edges(nx.from_numpy_array(A), share / 100))
        order = np.random.default_rng(0).permutation(g.n)
        B = planted[np.ix_(order, order)]
        found = match(A, B, timeout=timeout)
        answers = {
            "planted": np.argsort(order),
            "the paper's costs": linear_sum_assignment(spectral.cost_matrix(A, B, eps=eps))[1],
            "match": [found.mapping[v] for v in range(g.n)],
        }
        comparisons, panels, labels = {}, [], label_texts(g)
        for name, pi in answers.items():
            differs = B[np.ix_(pi, pi)] != A
            title = f"{name}: {np.triu(differs).sum()}"
            comparisons[title] = np.select([differs, A != 0], [_DISAGREES, _AGREES])
            matrix = {"title": title, "rows": labels, "columns": labels, "cells": digit_rows(comparisons[title])}
            panels.append({"name": name, "matrix": matrix | {"compared": True}})
        says = [f"Disagreeing edges, as red crosses in the matrices. {'; '.join(comparisons)}.", repr(found)]
        return Scene(panels, says, partial(_still, comparisons))

    return Picture(
        "noise", "Drop more edges, and see which method breaks first.", controls | {"eps": log_slider("ε", eps)}, view
    )
