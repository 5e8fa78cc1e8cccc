"""Algorithm 2 over a stream of graphs: each one's spectral class, group order and backtracking."""

import hashlib
import os
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.convert import as_graph
from ..core.deadline import Deadline
from ..core.errors import InputError
from ..core.graph import Graph, dense_matrix
from ..core.outputs import Output, dated, file_hash
from ..core.storage import csv_line, write_csv
from ..formats.specified import graph6
from ..solver import solve
from ..spectral.classes import Description, describe
from ..spectral.spectrum import Tolerances
from ..symmetry import automorphisms
from .backtracking import needs_backtracking
from .checkpoint import Checkpoint, checkpoint_in
from .jobs import run_jobs
from .streams import is_file, packed, several, unpacked
from .table1 import relabelled_pair

MAX_VERTICES = 1000
COLUMNS = "index,graph6,n,edges,class,regular,group_order,runs,bt,steps,unsolved,backtracking,witness"
_COUNTS = "graphs", "free", "backtracks", "undecided", "sampled_bt", "unsolved"
_JOB = 100_000  # a job takes graphs until their n³ add up to this


def _spectral_class(about: Description) -> str:
    """The narrowest that fits."""
    classes = {"friendly": about.friendly, "unambiguous": about.unambiguous, "ambiguous": about.simple}
    classes |= {"strongly regular": about.strongly_regular, "repeated": True}
    return next(name for name, holds in classes.items() if holds)


def _examine(first: int, graphs: list[Graph], settings: dict[str, Any]) -> list[dict[str, Any]]:
    rows, eps = [], settings["eps"]
    for index, g in enumerate(graphs, first):
        about, A = describe(g, eps=eps), dense_matrix(g)
        pairs = (relabelled_pair(A, settings["seed"], index, run) for run in range(settings["runs"]))
        results = [solve(*pair, method="perturbation", eps=eps, timeout=settings["timeout"]) for pair in pairs]
        bt = sum(result.backtracks > 0 for result in results)
        possible, witness = needs_backtracking(g, eps=eps, budget=settings["budget"])
        verdict = "backtracks" if possible or (bt and possible is None) else "undecided" if possible is None else "free"
        values = [index, graph6.encode(g).decode() if g.is_plain and not g.has_loops else "", g.n, about.edges]
        values += [_spectral_class(about), about.regular, automorphisms(g).order, len(results), bt]
        values += [
            sum(result.backtracks for result in results),
            sum(not result.isomorphic for result in results),
            verdict,
        ]
        values += [" > ".join(" ".join(map(str, side)) for side in witness or ())]
        rows.append(dict(zip(COLUMNS.split(","), values, strict=True)))
    return rows


def _checked(graphs: Iterable[Any], digest: Any, weight: Attribute) -> Iterator[Graph]:
    """Each graph on the vertices 0, 1, ..., and added to `digest` as it passes."""
    for index, graph in enumerate(graphs):
        try:
            g = as_graph(dense_matrix(as_graph(graph, weight), "The census", MAX_VERTICES))
        except InputError as error:
            raise InputError(f"Graph {index}: {error}") from None
        for numbers in ([g.n], g.indptr, g.heads, g.arc_weights):
            digest.update(np.asarray(numbers, "<f8").tobytes())
        yield g


def _tally(tallies: dict[str, dict[str, int]], row: dict[str, Any]) -> None:
    counts = tallies.setdefault(f"{row['n']} {row['class']}", dict.fromkeys(_COUNTS, 0))
    counts["graphs"] += 1
    counts["sampled_bt"] += row["bt"] > 0
    counts["unsolved"] += row["unsolved"]
    counts[row["backtracking"]] += 1


def _file_digest(graphs: Any) -> str | None:
    """None unless they are in a file that can be read twice."""
    if not is_file(graphs) or hasattr(graphs, "read") or not Path(graphs).is_file():
        return None
    return file_hash(Path(graphs))


def _resume(checkpoint: Checkpoint, todo: Iterator[Graph], digest: Any) -> None:
    """Pass over the graphs that are done. They must be the ones that the checkpoint has counted."""
    state = checkpoint.state
    deque(islice(todo, state["graphs"]), maxlen=0)
    if state["graphs"] and (digest.hexdigest() != state["digest"] or (state["finished"] and next(todo, None))):
        raise checkpoint.refusal("was made from other input")
    checkpoint.commit()  # before the header: rows without a checkpoint would be refused on resuming
    checkpoint.commit(b"" if state["bytes"] else f"{COLUMNS}\n".encode())


def _batches(todo: Iterator[Graph]) -> Iterator[list[Graph]]:
    """The graphs of each job. None is read ahead, since the digest must end where the job does."""
    for g in todo:
        some, size = [g], g.n**3
        while size < _JOB and len(some) < 200 and (more := next(todo, None)):
            some.append(more)
            size += more.n**3
        yield some


def run_census(
    graphs: Any,
    out: str | os.PathLike,
    *,
    runs: int = 1,
    seed: int = 0,
    eps: float = 1e-6,
    budget: int = 200_000,
    timeout: float | None = 60.0,
    workers: int = 0,
    scheduler: str | None = None,
    weight: Attribute = "weight",
) -> list[dict[str, Any]]:
    """Examine each graph of a collection: its spectral class, its symmetries, and whether Algorithm 2 backtracks on it.

    A row for each graph goes to ``out/graphs.csv``, and the counts go to ``out/summary.csv``. A census can be
    interrupted. A second call resumes from the checkpoint in `out`, if its input and settings are the same.

    Parameters
    ----------
    graphs : iterable of graphs, or path, or open file
        Undirected graphs of at most 1,000 vertices each.
    out : str or path
        The folder for the results. It is made if need be.
    runs : int, default 1
        How often Algorithm 2 is run on two random relabellings of each graph.
    seed : int, default 0
        The seed of the random relabellings.
    eps : float, default 1e-6
        The paper's tolerance ε. Eigenvalues closer than this count as equal, and costs below it count as zero.
    budget : int, default 200000
        The most states that `needs_backtracking` may look at for each graph.
    timeout : float or None, default 60.0
        The seconds for each run of Algorithm 2. None sets no limit.
    workers : int, default 0
        The number of processes on this machine. 0 means one for each core, and 1 keeps the work in this process.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone. A graph with
        weights or loops counts as undecided, unless one of its runs backtracks.

    Returns
    -------
    list of dict
        A row for each number "n" of vertices and each "class". The class is the first that fits of "friendly",
        "unambiguous", "ambiguous", "strongly regular" and "repeated"; `gi_lab.describe` explains them. The row counts
        the "graphs", and divides them into "free" (no labelling makes the algorithm backtrack), "backtracks" and
        "undecided". "sampled_bt" counts the graphs on which a run backtracked, and "unsolved" the runs that found no
        isomorphism.

    Raises
    ------
    InputError
        If there is no graph, or if `out` holds a census of other graphs or with other settings.

    See Also
    --------
    sieve : Much faster, if you only want to know which graphs are not free.

    Notes
    -----
    The columns of ``graphs.csv`` are the graph's index, graph6, n, edges, class, regular and group_order; then runs, bt
    (the runs that backtracked), steps (their backtracks in all) and unsolved; and last the verdict, backtracking, with
    its witness.

    Examples
    --------
    >>> import tempfile
    >>> import gi_lab as gi
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rows = gi.studies.run_census(gi.generators.all_graphs(4), folder, workers=1)
    >>> sum(row["graphs"] for row in rows), sum(row["free"] for row in rows)
    (11, 11)
    """
    settings: dict[str, Any] = {
        "runs": whole("runs", runs, 0),
        "seed": whole("seed", seed, 0),
        "budget": whole("budget", budget, 0),
    }
    settings |= {"eps": Tolerances.of(eps).cost, "timeout": Deadline(timeout).timeout}
    file_digest, digest = _file_digest(graphs), hashlib.sha256()
    todo = _checked(map(unpacked, packed(graphs)) if is_file(graphs) else several(graphs), digest, weight)
    with checkpoint_in(Path(out), settings, file_digest) as checkpoint:
        _resume(checkpoint, todo, digest)
        state, digests = checkpoint.state, deque[str]()

        def jobs(first: int) -> Iterator[tuple]:
            for some in _batches(todo):
                digests.append(digest.hexdigest())
                yield first, some, settings
                first += len(some)

        results: Any = run_jobs(_examine, jobs(state["graphs"]), workers, scheduler)
        with closing(results), tqdm(initial=state["graphs"], unit=" graphs", disable=None, leave=False) as bar:
            for rows in results:
                for row in rows:
                    _tally(state["tallies"], row)
                text = "".join(csv_line(row.values()) + "\n" for row in rows)
                checkpoint.commit(text.encode(), graphs=state["graphs"] + len(rows), digest=digests.popleft())
                bar.update(len(rows))
        if not state["graphs"]:
            raise InputError("There is no graph in the input.")
        checkpoint.commit(finished=True)

    keys = sorted((int(key.split()[0]), key.partition(" ")[2]) for key in state["tallies"])
    summary = [{"n": n, "class": name, **state["tallies"][f"{n} {name}"]} for n, name in keys]
    output = Output(Path(out), "census", ["summary.csv"])
    with output.draft() as draft:
        write_csv(draft / "summary.csv", summary)
        output.deliver(draft, dated(Path(out, "earlier")), keep_earlier=False)
    return summary
