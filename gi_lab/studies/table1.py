"""Table 1 and Figure 6: Algorithm 2 on random relabellings of 22 graphs."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from time import perf_counter, process_time
from typing import Any

import networkx as nx
import numpy as np
import scipy.optimize  # now, and not while a solver is timed
from threadpoolctl import threadpool_limits

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.convert import as_graph
from ..core.deadline import IN_BROWSER
from ..core.errors import InputError, UndecidedError, unknown
from ..exact import load
from ..solver import is_isomorphic, solve
from ..spectral import Strategy, adjacency
from . import peers
from .datasets import Dataset, table1_graphs
from .sweeping import relabelled_pair, summarize_sweep, sweep

PAPER_RUNS = 100
# Row by row: the runs that backtracked, their mean number of steps, and seconds in Matlab.
PAPER = [
    (95, 37.91, 11.051), (0, 0, 0.004), (0, 0, 0.017), (2, 1.0, 0.141), (0, 0, 0.001), (0, 0, 0.008),
    (26, 2.31, 0.086), (11, 1.09, 0.006), (0, 0, 0.031), (0, 0, 0.002), (0, 0, 0.020), (0, 0, 0.010),
    (0, 0, 0.067), (0, 0, 0.013), (0, 0, 0.097), (89, 13.49, 0.392), (0, 0, 0.006), (0, 0, 0.097),
    (0, 0, 0.066), (0, 0, 0.700), (0, 0, 0.002), (0, 0, 0.010),
]  # fmt: skip
_SOLVERS = "spectral", "updated", "exact", "nauty"
# Processor time leaves out what other programs take, but on Windows it is too coarse, and a browser has none.
_clock = perf_counter if os.name == "nt" or IN_BROWSER else process_time


def _p_steps(steps: np.ndarray, paper_runs: int, paper_mean: float) -> float:
    """A z-test on the log of the ratio of means. The paper gives no spread, so ours serves for both.

    A small sample can show no spread at all, so it is at least that of a geometric distribution.
    """
    if not len(steps) or not paper_runs:
        return 1.0
    pooled = (steps.sum() + paper_runs * paper_mean) / (len(steps) + paper_runs)
    spread = max(steps.std() / steps.mean(), np.sqrt(1 - 1 / pooled))
    error = spread * np.sqrt(1 / len(steps) + 1 / paper_runs)
    return float(2 * scipy.stats.norm.sf(abs(np.log(steps.mean() / paper_mean)) / error)) if error else 1.0


def run_table1(
    *,
    runs: int = 100,
    seed: int = 0,
    eps: float = 1e-6,
    timeout: float | None = None,
    workers: int = 0,
    scheduler: str | None = None,
    strategy: str | Strategy = "paper",
) -> list[dict[str, Any]]:
    """Repeat the experiment of the paper's Table 1, and set the results beside the paper's.

    Algorithm 2 is run on random relabellings of each of the 22 graphs of `table1_graphs`, and its backtracks are
    counted. Both tables are samples, so they are compared by p-values. A very small p-value means that chance hardly
    explains the difference.

    Parameters
    ----------
    runs : int, default 100
        The number of runs for each graph. The paper has 100.
    seed : int, default 0
        The seed of the relabellings, and of the graphs that stand in. The counts do not depend on `workers`.
    eps : float, default 1e-6
        The paper's tolerance ε. Eigenvalues closer than this count as equal, and costs below it count as zero.
    timeout : float, optional
        The seconds for each run. By default there is no limit.
    workers : int, default 0
        The number of processes on this machine. 0 means one for each core, and 1 keeps the work in this process.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    strategy : {"paper", "zero-cost", "constrained", "neighbourhood"} or spectral.Strategy, default "paper"
        How the algorithm picks the next vertices to pair, as in `gi_lab.solve`.

    Returns
    -------
    list of dict
        A row for each graph, with these columns.

        - "name", "n" and "stand_in" describe the graph, and "runs" is the number of runs.
        - "no_bt" and "bt" count the runs without and with backtracking.
        - "steps" is the mean number of backtracks in the runs that had any, and "seconds" the mean time of a run.
        - "unsolved" counts the runs that wrongly answered "not isomorphic", and "undecided" those without an answer.
        - "paper_no_bt", "paper_bt", "paper_steps" and "paper_seconds" are the paper's numbers.
        - "p_bt" is the p-value of Fisher's exact test on "bt", and "p_steps" that of a z-test on "steps".

    See Also
    --------
    sweep : The single runs, of which this is a summary.

    Examples
    --------
    >>> import gi_lab as gi
    >>> rows = gi.studies.run_table1(runs=1, workers=1)
    >>> gi.display.Table(rows[1:3], ["name", "n", "bt", "paper_bt"])
    name        n   bt  paper_bt
    latin-3_9   9   0   0
    latin-5_25  25  0   0
    """
    graphs = table1_graphs(whole("seed", seed, 0))
    where: dict[str, Any] = {"timeout": timeout, "workers": workers, "scheduler": scheduler}
    swept = sweep(graphs, runs=runs, strategy=[strategy], eps=[eps], seed=seed, **where)
    rows = []
    for data, summary, (paper_bt, paper_steps, paper_seconds) in zip(graphs, summarize_sweep(swept), PAPER):
        steps = np.array([run["backtracks"] for run in swept if run["graph"] == data.name and run["backtracks"]])
        counts = [[len(steps), runs - len(steps)], [paper_bt, PAPER_RUNS - paper_bt]]
        rows.append(
            {
                "name": data.name,
                "n": len(data.graph),
                "runs": runs,
                "no_bt": runs - len(steps),
                "bt": len(steps),
                "steps": float(steps.mean()) if len(steps) else 0.0,
                "seconds": summary["seconds"],
                "unsolved": summary["wrong"],
                "paper_no_bt": PAPER_RUNS - paper_bt,
                "paper_bt": paper_bt,
                "paper_steps": float(paper_steps),
                "paper_seconds": paper_seconds,
                "p_bt": float(scipy.stats.fisher_exact(counts).pvalue),
                "p_steps": _p_steps(steps, paper_bt, paper_steps),
                "stand_in": data.stand_in,
                "undecided": summary["undecided"],
            }
        )
    return rows


def _algorithm_2(pair: list, strategy: Strategy, eps: float, timeout: float | None) -> bool | None:
    return solve(*pair, method="perturbation", strategy=strategy, eps=eps, timeout=timeout).isomorphic


def _seconds(decide: Callable[[], object]) -> float:
    """Calls under a millisecond are repeated, and the best counts. One that finds no mapping has no time."""
    times: list[float] = []
    while sum(times) < 1e-3 or (len(times) < 3 and min(times) < 1e-3):
        start = _clock()
        try:
            if not decide():
                return math.nan
        except UndecidedError:
            return math.nan
        times.append(_clock() - start)
    return min(times)


def run_times(
    *,
    runs: int = 10,
    seed: int = 0,
    eps: float = 1e-6,
    timeout: float | None = None,
    graphs: Iterable[Any] | None = None,
    weight: Attribute = "weight",
    solvers: Collection[str] = _SOLVERS,
) -> list[dict]:
    """Time Algorithm 2 beside the exact method and nauty, as for the paper's Figure 6.

    The solvers get the same pairs of random relabellings, in turn and on one thread. Each is handed its own kind of
    input, which is built before the clock starts.

    Parameters
    ----------
    runs : int, default 10
        The number of pairs for each graph.
    seed : int, default 0
        The seed of the relabellings, and of the graphs that stand in.
    eps : float, default 1e-6
        The paper's tolerance ε. Eigenvalues closer than this count as equal, and costs below it count as zero.
    timeout : float, optional
        The seconds for each call of Algorithm 2 or of the exact method. By default there is no limit.
    graphs : iterable of graphs or of Dataset, optional
        The undirected graphs to time. A `Dataset` gives its row a name. By default they are those of Table 1.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights. None takes the structure alone, which is all that nauty ever sees.
    solvers : list of str, default ("spectral", "updated", "exact", "nauty")
        Which to time. On many hundreds of vertices, "spectral" can take minutes.

    Returns
    -------
    list of dict
        A row for each graph, with its "name", its number "n" of vertices, and "stand_in". The mean seconds are under
        "spectral" for Algorithm 2 as the paper lists it, with an eigendecomposition for each test; under "updated" for
        the same steps as `gi_lab.solve` takes them, by updating the eigenvectors; under "exact"; and under "nauty" if
        pynauty is installed. A solver's mean is NaN if one of its runs found no mapping, as happens past `timeout`.

    See Also
    --------
    gi_lab.display.figure6 : A plot of these rows.
    growth_exponent : How fast the times grow.

    Examples
    --------
    >>> import gi_lab as gi
    >>> (row,) = gi.studies.run_times(runs=1, graphs=[gi.studies.Dataset("Frucht", gi.generators.frucht())])
    >>> row["name"], row["n"], row["spectral"] > 0
    ('Frucht', 12, True)
    """
    whole("runs", runs, 1)
    for name in set(solvers) - set(_SOLVERS):
        raise unknown("solver", name, _SOLVERS)
    load()
    rows = []
    if isinstance(graphs, nx.Graph | Dataset | np.ndarray) or not isinstance(graphs, Iterable | None):
        raise InputError("graphs must be a list of graphs, or of Dataset(name, graph).")
    for row, given in enumerate(graphs or table1_graphs(seed)):
        data = given if hasattr(given, "stand_in") else Dataset(f"graph {row}", given)
        A = adjacency(data.graph, weight=weight)
        times: dict[str, list[float]] = {}
        with threadpool_limits(1):
            for run in range(runs):
                pair = relabelled_pair(A, seed, row, run)
                calls: dict[str, Callable] = {
                    name: partial(_algorithm_2, pair, Strategy(updates=name == "updated"), eps, timeout)
                    for name in ("spectral", "updated")
                }
                calls["exact"] = partial(is_isomorphic, *map(as_graph, pair), timeout=timeout)
                if "nauty" in solvers and "nauty" in peers.installed():
                    from pynauty import isomorphic

                    calls["nauty"] = partial(isomorphic, *(peers.to_nauty(nx.Graph(B)) for B in pair))
                for solver in filter(calls.get, solvers):
                    times.setdefault(solver, []).append(_seconds(calls[solver]))
        means = {solver: float(np.mean(seconds)) for solver, seconds in times.items()}
        rows.append({"name": data.name, "n": len(A), **means, "stand_in": data.stand_in})
    return rows


def growth_exponent(sizes: Sequence[float], seconds: Sequence[float]) -> tuple[float, float]:
    """Estimate the power of the size with which a run time grows.

    It fits ``seconds ≈ c · sizeᵏ`` by least squares, as a straight line through the logarithms. If a time is NaN, so is
    the result.

    Parameters
    ----------
    sizes : list of numbers
        The sizes, such as numbers of vertices. They must be above 0, and not all equal.
    seconds : list of floats
        The time at each size, above 0.

    Returns
    -------
    exponent : float
        The power k.
    error : float
        Its standard error.

    Examples
    --------
    >>> import gi_lab as gi
    >>> exponent, error = gi.studies.growth_exponent([10, 20, 40], [0.001, 0.008, 0.064])
    >>> round(exponent, 2)
    3.0
    """
    if len(sizes) != len(seconds) or len(set(sizes)) < 2 or min(*sizes, *seconds) <= 0:
        raise InputError("Pass a time for each size. All must be above 0, and at least two sizes must differ.")
    fit = scipy.stats.linregress(np.log(sizes), np.log(seconds))
    return float(fit.slope), float(fit.stderr)
