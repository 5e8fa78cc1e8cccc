"""The protocol of Table 1 for any graphs, strategies and tolerances, with a row for each run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean
from time import perf_counter
from typing import Any

import numpy as np
import scipy.optimize  # noqa: F401  (now, and not while a run is timed)
from tqdm import tqdm

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.brief import USUAL_COLOR
from ..core.convert import as_graph
from ..core.deadline import Deadline
from ..core.errors import InputError, unknown
from ..core.graph import dense_matrix
from ..core.tables import checked_rows
from ..formats.reading import read_graphs
from ..solver import solve
from ..spectral.options import algorithm
from ..spectral.strategy import Strategy
from .datasets import Dataset
from .jobs import run_jobs
from .streams import is_file

_RUNS_A_JOB = 10
_MEANS = "backtracks", "tests", "loops", "seconds"


def _orders(n: int, seed: Sequence[int]) -> list[np.ndarray]:
    """Each run has a seed of its own, so it does not matter which worker gets it."""
    rng = np.random.default_rng(seed)
    return [rng.permutation(n), rng.permutation(n)]


def relabelled_pair(A: np.ndarray, *seed: int) -> list[np.ndarray]:
    return [A[np.ix_(order, order)] for order in _orders(len(A), seed)]


def _runs(A: np.ndarray, colors: list | None, seeds: list[tuple], options: dict, heading: dict) -> list[dict]:
    rows = []
    for seed in seeds:
        pair: list[Any] = relabelled_pair(A, *seed)
        if colors:
            pair = [replace(as_graph(B), colors=[colors[v] for v in o]) for B, o in zip(pair, _orders(len(A), seed))]
        start = perf_counter()
        try:
            result = solve(*pair, method="perturbation", **options)
        except InputError as error:
            raise InputError(f"Strategy {heading['strategy']}, on {heading['graph']}: {error}") from None
        counts = {name: getattr(result, name) for name in ("verdict", "backtracks", "tests", "loops")}
        rows.append({**heading, "run": seed[-1], **counts, "seconds": perf_counter() - start})
    return rows


def _distinct(what: str, named: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """A name that comes again gets a number, so that no rows are mixed up."""
    found: dict[Any, Any] = {}
    for place, (name, value) in enumerate(named):
        found[f"{name} ({place})" if name in found else name] = value
    if not found:
        raise InputError(f"Pass at least one value as {what}.")
    return found


def _settings(what: str, given: Any) -> dict[Any, Any]:
    if isinstance(given, Mapping):
        return _distinct(what, given.items())
    values = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return _distinct(what, ((repr(value) if isinstance(value, Strategy) else value, value) for value in values))


def _named(graphs: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(graphs, Mapping):
        given: Iterable = graphs.items()
    elif isinstance(graphs, list | tuple | Iterator) and not isinstance(graphs, Dataset) and not is_file(graphs):
        given = ((None, graph) for graph in graphs)
    else:
        given = [(None, graphs)]
    for place, (name, graph) in enumerate(given):
        if isinstance(graph, Dataset):
            yield graph.name if name is None else name, graph.graph
        elif is_file(graph):
            name = Path(str(getattr(graph, "name", graph))).name if name is None else name
            read = list(read_graphs(graph))
            yield from ((f"{name}:{k}" if len(read) > 1 else name, one) for k, one in enumerate(read, 1))
        else:
            yield f"graph {place}" if name is None else name, graph


def sweep(
    graphs: Any,
    *,
    runs: int = 100,
    strategy: Any = "paper",
    eps: Any = 1e-6,
    seed: int = 0,
    timeout: float | None = 60.0,
    workers: int = 0,
    scheduler: str | None = None,
    weight: Attribute = "weight",
    color: Attribute = USUAL_COLOR,
) -> list[dict[str, Any]]:
    """Run Algorithm 2 on random relabellings of your graphs, for each strategy and each tolerance.

    This is the protocol of the paper's Table 1. A *run* relabels two copies of a graph at random, and lets Algorithm 2
    solve that pair. Every strategy and tolerance gets the same pairs.

    Parameters
    ----------
    graphs : dict, list or file
        Undirected graphs: a dictionary by name, a list, or one alone. Each may also be a `Dataset`, or a file, as
        `gi_lab.read_graphs` reads it. The graphs of a file are named "mine.g6:1", "mine.g6:2", and so on.
    runs : int, default 100
        The number of runs for each graph and setting.
    strategy : str, Strategy, list or dict, default "paper"
        What `gi_lab.solve` takes as its `strategy`; or several of those, in a list or in a dictionary by name.
    eps : float, "auto", list or dict, default 1e-6
        The tolerance ε; or several, in a list or in a dictionary by name.
    seed : int, default 0
        The seed of the relabellings. The counts do not depend on `workers`.
    timeout : float or None, default 60.0
        The seconds for each run. A run that takes longer is undecided, and its counts are those reached by then.
    workers : int, default 0
        The number of processes on this machine. 0 means one for each core, and 1 keeps the work in this process.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.
    color : str, list of str, function or None, default "color"
        The vertex attribute that an isomorphism must keep. None leaves the colours out.

    Returns
    -------
    list of dict
        A row for each run, which ``pandas.DataFrame`` and `gi_lab.display.Table` take as it is. "graph", "n",
        "strategy", "eps" and "run" say which run it is, counting from 0. "verdict", "backtracks", "tests" and "loops"
        are those of its `gi_lab.Result`, and "seconds" is its time.

    See Also
    --------
    summarize_sweep : The means of these rows.
    gi_lab.display.sweep_figure : A plot of them.

    Examples
    --------
    >>> import gi_lab as gi
    >>> rows = gi.studies.sweep({"Paley": gi.generators.paley(13)}, runs=2, strategy=["paper", "zero-cost"], workers=1)
    >>> gi.display.Table(rows, ["graph", "strategy", "run", "verdict", "tests"])
    graph  strategy   run  verdict     tests
    Paley  paper      0    Isomorphic  20
    Paley  paper      1    Isomorphic  9
    Paley  zero-cost  0    Isomorphic  4
    Paley  zero-cost  1    Isomorphic  4
    """
    runs, seed = whole("runs", runs, 1), whole("seed", seed, 0)
    settings = list(product(_settings("strategy", strategy).items(), _settings("eps", eps).items()))
    Deadline(timeout)  # a bad option is refused before any work
    for (_, one), (_, tolerance) in settings:
        algorithm("perturbation", one, tolerance, None, None, None)
    jobs = []
    for row, (name, graph) in enumerate(_distinct("graphs", _named(graphs)).items()):
        try:
            g = as_graph(graph, weight, color)
            A = dense_matrix(g, "Algorithm 2")
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        for ((label, one), (size, tolerance)), first in product(settings, range(0, runs, _RUNS_A_JOB)):
            seeds = [(seed, row, run) for run in range(runs)[first : first + _RUNS_A_JOB]]
            options = {"strategy": one, "eps": tolerance, "timeout": timeout}
            jobs.append((A, g.colors, seeds, options, {"graph": name, "n": g.n, "strategy": label, "eps": size}))
    done = (row for rows in run_jobs(_runs, jobs, workers, scheduler) for row in rows)
    return list(tqdm(done, total=sum(len(job[2]) for job in jobs), unit=" runs", disable=None, leave=False))


def summarize_sweep(rows: Sequence[Mapping[str, Any]], by: Any = ("graph", "strategy", "eps")) -> list[dict[str, Any]]:
    """Sum up the runs of a `sweep`.

    Parameters
    ----------
    rows : list of dict
        What `sweep` has returned.
    by : str or list of str, default ("graph", "strategy", "eps")
        The runs that agree in these columns make one row.

    Returns
    -------
    list of dict
        Each row has the columns `by`, and the number of its "runs". Of those, "undecided" were not decided, "wrong"
        answered "not isomorphic", and "bt" backtracked. "backtracks", "tests", "loops" and "seconds" are means over all
        its runs. An undecided run counts with the work that it had done, so it can make these means look too good.

    Examples
    --------
    >>> import gi_lab as gi
    >>> rows = gi.studies.sweep(gi.generators.paley(13), runs=10, strategy=["paper", "zero-cost"], workers=1)
    >>> gi.display.Table(gi.studies.summarize_sweep(rows, "strategy"), ["strategy", "runs", "bt", "tests"])
    strategy   runs  bt  tests
    paper      10    0   12.2
    zero-cost  10    0   4.2
    """
    names = [by] if isinstance(by, str) else list(by)
    groups: dict[tuple, list] = {}
    for row in checked_rows(rows, "studies.sweep", "verdict", *_MEANS):
        for name in set(names) - set(row):
            raise unknown("column", name, row)
        groups.setdefault(tuple(row[name] for name in names), []).append(row)
    return [
        {
            **dict(zip(names, key)),
            "runs": len(group),
            "undecided": sum(row["verdict"] == "Undecided" for row in group),
            "wrong": sum(row["verdict"].startswith("Not") for row in group),
            "bt": sum(row["backtracks"] > 0 for row in group),
            **{name: fmean(row[name] for row in group) for name in _MEANS},
        }
        for key, group in groups.items()
    ]
