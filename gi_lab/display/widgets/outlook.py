"""Widgets for the paper's two open questions."""

from functools import lru_cache
from typing import Any

import ipywidgets as w
import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from ... import generators as gen
from ... import spectral
from ...convert import as_graph
from ...inexact.matching import match
from ...solver import solve
from ...spectral.perturbation import STRATEGIES
from ...studies.backtracking import needs_backtracking
from ...studies.table1 import relabelled_pair
from ..plots import BLUE, GREY, MAX_DRAWN, RED, draw_graph, layout, title
from .panel import EXAMPLES, OWN, Panel, View, control, log_slider, matrices, sheet


def backtracking_explorer(graph: Any = None, *, eps: float = 1e-6, timeout: float = 2.0) -> w.Widget:
    """Can a graph make Algorithm 2 backtrack? A wrong turn is drawn, beside sampled runs of a strategy."""
    makers = EXAMPLES if graph is None else {OWN: lambda: graph, **EXAMPLES}
    choice = control(w.Dropdown, "graph", options=list(makers), value="Paley(13)" if graph is None else OWN)
    strategy, tolerance = control(w.Dropdown, "strategy", options=STRATEGIES), log_slider("ε", eps)

    @lru_cache(16)
    def decide(name: str, eps: float) -> Any:
        return needs_backtracking(makers[name](), eps=eps, timeout=timeout / 2)

    def view() -> View:
        g = as_graph(makers[choice.value]())
        if g.n > MAX_DRAWN:
            return matrices(g), [f"This widget takes up to {MAX_DRAWN} vertices. For more, use gi-lab census."]
        possible, witness = decide(choice.value, tolerance.value)
        options: dict = {
            "method": "perturbation",
            "strategy": strategy.value,
            "eps": tolerance.value,
            "timeout": timeout / 20,
        }
        results = [solve(*relabelled_pair(spectral.adjacency(g), run), **options) for run in range(20)]
        figure, axes = sheet("ABh", 3.4)
        places = layout(g)
        for name, loops in zip("AB", witness or ((), ())):
            draw_graph(
                axes[name], g, name + ", with the loops of a wrong turn" * bool(loops), positions=places, loops=loops
            )
        axes["h"].bar(range(1, 21), [result.backtracks for result in results], color=BLUE)
        axes["h"].set(xlabel="relabelling", ylim=(0, max(2, *(result.backtracks for result in results)) * 1.1))
        axes["h"].locator_params(integer=True)
        title(axes["h"], "backtracks")
        verdict = "No labelling makes it backtrack." if possible is False else "Not decided in the time allowed."
        if witness:
            verdict = f"It can backtrack: {witness[0]} → {witness[1]} passes the test, but is part of no isomorphism."
        counts = sum(result.backtracks > 0 for result in results), sum(not result.isomorphic for result in results)
        return figure, [
            f"The paper's order: {verdict}",
            f"Strategy {strategy.value}: {counts[0]} of 20 runs backtrack; {counts[1]} are unsolved.",
        ]

    return Panel("backtracking", [choice, strategy, tolerance], view)


def noise_explorer(graph: Any = None, *, eps: float = 1e-6, timeout: float = 2.0) -> w.Widget:
    """Drop a share of a graph's edges, relabel it, and see what each method recovers."""
    makers = {
        "random": lambda: nx.gnp_random_graph(40, 0.2, 0),
        "clustered": lambda: nx.powerlaw_cluster_graph(40, 3, 0.6, 0),
        "karate club": lambda: nx.Graph(nx.karate_club_graph().edges),
    }
    makers = makers if graph is None else {OWN: lambda: graph, **makers}
    choice = control(w.Dropdown, "graph", options=list(makers))
    share, tolerance = control(w.IntSlider, "% dropped", value=5, max=40), log_slider("ε", eps)

    def view() -> View:
        a = makers[choice.value]()
        if (g := as_graph(a)).n > 3 * MAX_DRAWN or not g.n:
            return matrices(g), [f"This widget takes 1 to {3 * MAX_DRAWN} vertices. For more, call gi_lab.match."]
        A = spectral.adjacency(g)
        planted = spectral.adjacency(gen.drop_edges(nx.from_numpy_array(A), share.value / 100))
        order = np.random.default_rng(0).permutation(g.n)
        B = planted[np.ix_(order, order)]
        found = match(A, B, timeout=timeout)
        answers = {
            "planted": np.argsort(order),
            "the paper's costs": linear_sum_assignment(spectral.cost_matrix(A, B, eps=tolerance.value))[1],
            "match": [found.mapping[v] for v in range(g.n)],
        }
        figure, axes = sheet("abc", 3.4)
        counts = []
        for ax, (name, pi) in zip(axes.values(), answers.items()):
            moved = B[np.ix_(pi, pi)]
            for mask, color in (((moved == A) & (A != 0), GREY), (moved != A, RED)):
                ax.plot(*np.nonzero(mask), "s", color=color, ms=130 / g.n, mew=0)
            ax.set(xlim=(-1, g.n), ylim=(g.n, -1), aspect=1)
            counts.append(f"{name}: {np.triu(moved != A).sum()}")
            title(ax, counts[-1])
        return figure, [f"Disagreeing edges, red in the matrices. {'; '.join(counts)}.", repr(found)]

    return Panel("noise", [choice, share, tolerance], view)
