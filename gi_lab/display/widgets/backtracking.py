"""The backtracking explorer: a wrong turn of Algorithm 2, and how often random runs take one."""

from functools import lru_cache
from typing import Any

import numpy as np
import scipy.optimize  # noqa: F401  Loading it later would use up the time of the first search.

from ... import spectral
from ...core.attributes import Attribute
from ...core.convert import as_graph
from ...core.deadline import IN_BROWSER
from ...core.graph import Graph
from ...result import Result
from ...solver import solve
from ...spectral.strategy import STRATEGIES
from ...studies.backtracking import needs_backtracking
from ..layouts import MAX_DRAWN
from .board import Board, Still, choice, log_slider
from .pictures import Picture, Scene, graph_alone
from .views import EXAMPLES, OWN, graph_view, still_of

_RUNS = 20


def _relabelled_runs(g: Graph, **options: Any) -> list[Result]:
    """Algorithm 2 on random pairs of labellings."""
    A, results = spectral.adjacency(g), []
    for rng in map(np.random.default_rng, range(_RUNS)):
        orders = rng.permutation(g.n), rng.permutation(g.n)
        first, second = (A[np.ix_(order, order)] for order in orders)
        results.append(solve(first, second, method="perturbation", **options))
    return results


def _verdict(g: Graph, possible: bool | None, witness: Any) -> str:
    if witness:
        return f"It can backtrack: {witness[0]} → {witness[1]} passes the test, but is part of no isomorphism."
    if g.weights is not None:
        return "Not decided for a graph with weights; weight=None takes its structure alone."
    return "No labelling makes it backtrack." if possible is False else "Not decided within the limits of this widget."


def backtracking_explorer(
    graph: Any = None, *, eps: float = 1e-6, timeout: float = 2.0, weight: Attribute = "weight"
) -> Board:
    """A widget that asks whether a graph can make Algorithm 2 backtrack.

    It draws a *wrong turn*, if there is one: loops that the algorithm accepts, although they belong to no isomorphism.
    Beside that it shows the backtracks in 20 runs on random relabellings, under a strategy that you pick.

    Parameters
    ----------
    graph : graph or matrix, optional
        An undirected graph of up to 64 vertices, to offer beside the examples. By default the widget opens on the Paley
        graph with 13 vertices.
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

    See Also
    --------
    gi_lab.studies.needs_backtracking : The same question, as a function.

    Examples
    --------
    >>> import gi_lab as gi
    >>> gi.display.widgets.backtracking_explorer(gi.generators.cycle(5), timeout=60)
    The paper's order: No labelling makes it backtrack.
    Strategy paper: 0 of 20 runs backtrack; 0 are unsolved.
    """
    makers: dict = EXAMPLES if graph is None else {OWN: lambda: as_graph(graph, weight), **EXAMPLES}
    controls = {"example": choice("graph", list(makers), "Paley(13)" if graph is None else OWN)}
    controls |= {"strategy": choice("strategy", list(STRATEGIES)), "eps": log_slider("ε", eps)}

    @lru_cache(16)
    def decide(name: str, eps: float) -> Any:
        # The examples are known to end, although they take some seconds until the search is compiled.
        limit = timeout / 2 if name == OWN or IN_BROWSER else None
        return needs_backtracking(as_graph(makers[name]()), eps=eps, timeout=limit)

    def view(name: str, strategy: str, eps: float) -> Scene:
        g = as_graph(makers[name]())
        if g.n > MAX_DRAWN:
            return graph_alone(g, f"This widget takes up to {MAX_DRAWN} vertices. For more, use gi-lab census.")
        possible, witness = decide(name, eps)
        results = _relabelled_runs(g, strategy=strategy, eps=eps, timeout=timeout / _RUNS)
        backtracks, sides = [result.backtracks for result in results], witness or ((), ())

        def still() -> Still:
            from ..style import BLUE, title

            figure, (ax,) = still_of(g, g, spare=1, styles=[{"loops": loops} for loops in sides])
            ax.bar(range(1, _RUNS + 1), backtracks, color=BLUE)
            ax.set(xlabel="relabelling", ylim=(0, max(2, *backtracks) * 1.1))
            ax.locator_params(integer=True)
            title(ax, "backtracks")
            return figure

        drawing = graph_view(g)
        panels: list[dict] = [
            {"name": f"graph {side}", "graph": drawing, "loops": [g.labels.index(v) for v in loops]}
            for side, loops in zip("AB", sides)
        ]
        panels.append({"name": "backtracks in each run", "bars": backtracks})
        backtracked = sum(count > 0 for count in backtracks)
        unsolved = sum(not result.isomorphic for result in results)
        says = [
            f"The paper's order: {_verdict(g, possible, witness)}",
            f"Strategy {strategy}: {backtracked} of {_RUNS} runs backtrack; {unsolved} are unsolved.",
        ]
        return Scene(panels, says, still)

    return Picture(
        "backtracking", "The coloured vertices carry the loops of a wrong turn. Try other graphs.", controls, view
    )
