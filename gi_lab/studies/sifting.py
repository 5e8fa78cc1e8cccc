"""Which of millions of small graphs can make Algorithm 2 backtrack. Unlike the census, it keeps only those."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

import numpy as np
from tqdm import tqdm

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.convert import as_graph
from ..core.deadline import NEVER
from ..core.errors import InputError, warn
from ..exact.engine import Engine
from ..formats.specified import graph6
from .backtracking import WITHOUT_WEIGHTS, needs_backtracking
from .jobs import run_jobs
from .streams import is_line, packed, unpacked
from .turns import doubtful_turns

_VERDICTS = {False: "free", True: "backtracks", None: "undecided"}


def _sift(items: list[bytes], budget: int, weight: Attribute) -> tuple[Counter, list[tuple[int, str, str, bool]]]:
    """The number of graphs of each size, and those that are not free, each with whether it has weights."""
    sizes, found = Counter[int](), []
    for n, run in groupby(items, lambda item: item[0] - 63 if is_line(item) else 0):
        doubtful = list(run)
        if n:
            rows = doubtful_turns(Engine(NEVER), graph6.small_matrices(doubtful), budget, n, 1)
            sizes[n] += len(doubtful) - len(left := np.unique(rows[:, 0]))
            doubtful = [doubtful[k] for k in left]
        for g in (as_graph(unpacked(item), weight) for item in doubtful):
            sizes[g.n] += 1
            if (possible := needs_backtracking(g, budget=budget).possible) is not False:
                found.append((g.n, _VERDICTS[possible], graph6.encode(g, g.has_loops).decode(), g.weights is not None))
    return sizes, found


def sieve(
    graphs: Any,
    *,
    budget: int = 2_000_000_000,
    workers: int = 0,
    scheduler: str | None = None,
    weight: Attribute = "weight",
) -> tuple[list[dict[str, int]], list[dict[str, Any]]]:
    """Find those among many small graphs on which Algorithm 2 can be made to backtrack.

    It decides `needs_backtracking` for each graph, and keeps only those that are not *free*. A graph is free if no
    labelling makes the algorithm backtrack. It is fastest on a graph6 file, which may hold millions of graphs.

    Parameters
    ----------
    graphs : iterable of graphs, or path, or open file
        Undirected graphs. Those with weights or loops count as undecided.
    budget : int, default 2000000000
        The most states to look at for each graph, as in `needs_backtracking`.
    workers : int, default 0
        The number of processes on this machine. 0 means one for each core, and 1 keeps the work in this process.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights. None takes the structure alone, and a warning says so if a graph
        has weights.

    Returns
    -------
    counts : list of dict
        A row for each number "n" of vertices. It counts the "graphs", and divides them into "free", "backtracks" and
        "undecided".
    found : list of dict
        A row for each graph that is not free, with its "n", its verdict under "backtracking", and its "graph6" text.
        That text leaves out weights, and is in the format sparse6 if the graph has loops.

    See Also
    --------
    run_census : Slower, but it keeps a row for each graph and can be resumed.

    Examples
    --------
    >>> import gi_lab as gi
    >>> gi.studies.sieve(gi.generators.all_graphs(4), workers=1)
    ([{'n': 4, 'graphs': 11, 'free': 11, 'backtracks': 0, 'undecided': 0}], [])
    """
    items, budget, counts, rows = packed(graphs), whole("budget", budget, 0), defaultdict[int, Counter](Counter), []

    def jobs() -> Iterator[tuple]:
        for first in items:  # a graph's states grow steeply with its size
            n = first[0] - 63 if is_line(first) else 62
            yield [first, *islice(items, 4000 if n <= 10 else 400 if n == 11 else 20)], budget, weight

    weighted = False
    with tqdm(unit=" graphs", unit_scale=True, disable=None, leave=False) as bar:
        for sizes, found in run_jobs(_sift, jobs(), workers, scheduler):
            for n, number in sizes.items():
                counts[n].update(graphs=number, free=number)
            for n, verdict, line, has_weights in found:
                weighted |= has_weights
                counts[n].update({verdict: 1, "free": -1})
                rows.append({"n": n, "backtracking": verdict, "graph6": line})
            bar.update(sizes.total())
    if weighted:
        warn(WITHOUT_WEIGHTS)
    if not counts:
        raise InputError("There is no graph in the input.")
    return [{"n": n} | {key: counts[n][key] for key in ("graphs", *_VERDICTS.values())} for n in sorted(counts)], rows
