"""The front door for pairs: check the input, pick a method, verify the mapping."""

from collections.abc import Hashable
from typing import Any, Literal

import numpy as np

from .core import rounding
from .core.arguments import weight_tolerance
from .core.attributes import Attribute
from .core.brief import USUAL_COLOR, first_few, shown
from .core.convert import as_graph
from .core.deadline import Deadline, OutOfTime
from .core.errors import InputError, UndecidedError
from .core.graph import Graph, comparable, is_isomorphism, subtractable
from .core.options import option
from .exact.direct import read
from .exact.engine import Engine
from .exact.method import equal_local_spectra, exact
from .result import Finding, Record, Result

METHODS = "exact", "assignment", "perturbation"


def exact_pair(
    a: Any, b: Any, weight: Attribute, color: Attribute, weight_tol: float | None, deadline: Deadline
) -> tuple[Graph, Graph]:
    weight_tolerance(weight_tol)
    as_it_is = weight_tol == 0
    first = read(a, weight, color, deadline, exact=as_it_is)
    first, second = comparable(first, read(b, weight, color, deadline, exact=as_it_is))
    if weight_tol:
        first, second = subtractable(first, second)
    return first, second


def refuse_merging(question: str, width: float, weight_tol: float | None) -> None:
    """Merging weights that are up to `width` apart would change an answer. Only `weight_tol` can allow that."""
    if weight_tol is None:
        raise UndecidedError(f"{question} depends on weights that differ only by rounding. {rounding.advice(width)}")
    if width > weight_tol:
        raise InputError(
            f"Weights that are {width:.1e} apart are linked by steps within {option('weight_tol', weight_tol)}, "
            "so it does not say which are equal. Pass a smaller or a larger one."
        )


def _rounding_in_the_way(a: Graph, b: Graph, deadline: Deadline) -> Finding | None:
    """For graphs that are not isomorphic as they stand."""
    if not rounding.have_floats(a, b) or len(a.heads) != len(b.heads):
        return None
    (first, second), width = deadline.run(lambda: rounding.merged([a, b]), a.is_large)
    if not (width and exact(first, second, Engine(deadline), Record()).isomorphic):
        return None
    return Finding(None, f"The graphs differ only by the rounding of their weights. {rounding.advice(width)}")


def verify(a: Graph, b: Graph, permutation: np.ndarray, weight_tol: float | None, deadline: Deadline) -> None:
    if not deadline.run(lambda: is_isomorphism(a, b, permutation, weight_tol or 0), a.is_large):
        raise AssertionError("The mapping failed verification. This is a bug in gi_lab.")


def checked_exact(a: Graph, b: Graph, weight_tol: float | None, deadline: Deadline, record: Record) -> Finding:
    """The kernels verify a mapping on the encoded graphs. Where those are not the graphs themselves, check again."""
    found = exact(a, b, Engine(deadline), record, weight_tol)
    if a.is_plain and b.is_plain:
        return found
    if found.permutation is None:
        return (weight_tol is None and _rounding_in_the_way(a, b, deadline)) or found
    # With equal values, codes stand for weights and colours one to one.
    if weight_tol or not (a.codes and b.codes and a.codes.values == b.codes.values):
        verify(a, b, found.permutation, weight_tol, deadline)
    return found


def named(a: Graph, b: Graph, permutation: np.ndarray) -> dict[Hashable, Hashable]:
    return dict(zip(a.labels, map(b.labels.__getitem__, permutation.tolist())))


def _not_compared(a: Graph, b: Graph) -> str:
    parts = []
    for owner in ("vertex", "edge"):
        if names := list(dict.fromkeys(shown(name) for kind, name in (*a.ignored, *b.ignored) if kind == owner)):
            parts.append(f"the {owner} attribute{'s' * (len(names) > 1)} {first_few(names, len(names), 40)}")
    return f" Not compared: {', and '.join(parts)}." if parts else ""


def solve(
    a: Any,
    b: Any,
    *,
    method: str = "exact",
    weight: Attribute = "weight",
    color: Attribute = USUAL_COLOR,
    timeout: float | None = None,
    trace: bool = False,
    weight_tol: float | None = None,
    eps: float | Literal["auto"] = 1e-6,
    eigenvalue_tol: float | None = None,
    cost_tol: float | None = None,
    strategy: Any = "paper",
) -> Result:
    """Decide whether two graphs are isomorphic, and say why.

    Graphs are isomorphic if one becomes the other by renaming its vertices. For their adjacency matrices A and B, that
    is a permutation π with ``A[i, j] == B[π(i), π(j)]`` for all i and j. Every mapping is verified before it is
    returned.

    Parameters
    ----------
    a, b : graph or matrix
        Networkx, igraph or rustworkx graphs, or square matrices, dense or sparse. `to_graph` makes a graph from an edge
        list or a table, and `read_graph` from a file.
    method : {"exact", "assignment", "perturbation"}
        "exact" takes any graph, and proves its "no". The other two are the paper's Algorithms 1 and 2, for undirected
        graphs with real weights. They work in floating point, so their "no" is evidence and no proof. Where rounding
        could be behind it, they are undecided.
    weight : str, list, function or None
        The edge attribute to compare, which is 1 where it is missing. None leaves the weights out. A list of
        names compares them all. A function gets the attributes of an edge, and gives what to compare.
    color : str, list, function or None
        The vertex attribute that the mapping must preserve, given in the same ways. None leaves the colours out. The
        reason for a "yes" names the attributes that were not compared.
    timeout : float, optional
        The seconds after which the result is undecided. Without it there is no limit.
    trace : bool
        Whether to record the search in the result's `steps`.
    weight_tol : float, optional
        The most by which matched weights may differ, so that 0 compares them exactly. Without it they must be equal,
        but where only the rounding of floats is in the way, the exact method is undecided and the other two accept.
    eps : float or "auto"
        The paper's absolute tolerance ε, below which two numbers count as equal. "auto" takes tolerances just above the
        rounding errors, which suit any scale of weights. The exact method needs none.
    eigenvalue_tol, cost_tol : float, optional
        The two uses of ε, to set them apart: for comparing eigenvalues, and for calling a cost zero.
    strategy : {"paper", "zero-cost", "constrained", "neighbourhood"} or spectral.Strategy
        How Algorithm 2 picks the next vertex to get a loop, and the candidates for its partner. The second tries only
        candidates of zero cost. The third also takes first the vertex with the fewest of those, and the fourth tries
        only those with the same short walks around them. A `gi_lab.spectral.Strategy` is a variant of your own.

    Returns
    -------
    Result
        Its `isomorphic` is True, False, or None for undecided. Its `mapping` is a dictionary from the vertices of `a`
        to those of `b`, and its `reason` is a sentence for a person.

    Raises
    ------
    InputError
        If a graph or an option cannot be used.

    See Also
    --------
    is_isomorphic : The verdict alone.
    isomorphisms : Every mapping.
    match : The closest mapping between graphs that differ.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> a = nx.Graph([("ann", "bo"), ("bo", "cy")])
    >>> gi.solve(a, nx.star_graph(2)).mapping["bo"]
    0
    >>> gi.solve(nx.Graph(["ab", "bc", "cd", "bd"]), nx.cycle_graph(4)).reason
    "The first graph has 1 vertex of degree 1 (namely 'a'), but the second has none."

    The paper's Algorithm 1 cannot match a graph with many symmetries, but its Algorithm 2 can.

    >>> paley = gi.generators.paley(13)
    >>> copy = gi.generators.relabel(paley, seed=1)
    >>> gi.solve(paley, copy, method="assignment").verdict, gi.solve(paley, copy, method="perturbation").verdict
    ('Undecided', 'Isomorphic')
    """
    if method not in METHODS:
        raise InputError(f"Unknown method {method!r}; choose from {', '.join(METHODS)}.")
    if strategy != "paper" and method != "perturbation":
        raise InputError("strategy belongs to method='perturbation'.")
    if method != "exact":
        from .spectral.options import algorithm

        chosen = algorithm(method, strategy, eps, eigenvalue_tol, cost_tol, weight_tol)
    deadline, record = Deadline(timeout), Record(trace)
    try:
        if method == "exact":
            ga, gb = exact_pair(a, b, weight, color, weight_tol, deadline)
            found = checked_exact(ga, gb, weight_tol, deadline, record)
            if found.isomorphic is False:
                from .exact.explain import explain

                found = found._replace(reason=explain(ga, gb, found.reason, deadline, bool(weight_tol)))
        else:
            ga, gb = as_graph(a, weight, color, deadline), as_graph(b, weight, color, deadline)
            found = chosen.decide(ga, gb, deadline, record, equal_local_spectra)
    except OutOfTime as error:
        found = Finding(None, str(error))
    if found.isomorphic and (ga.ignored or gb.ignored):
        found = found._replace(reason=found.reason + _not_compared(ga, gb))
    mapping = None if found.permutation is None else named(ga, gb, found.permutation)
    return Result(
        found.isomorphic,
        mapping,
        found.proven,
        found.reason,
        method,
        record.backtracks,
        record.steps,
        record.tests,
        record.loops,
    )


def is_isomorphic(
    a: Any,
    b: Any,
    *,
    method: str = "exact",
    weight: Attribute = "weight",
    color: Attribute = USUAL_COLOR,
    timeout: float | None = None,
    weight_tol: float | None = None,
    **options: Any,
) -> bool:
    """Decide whether two graphs are isomorphic. This is the verdict of `solve`, without the cost of finding a reason.

    Parameters
    ----------
    a, b : graph or matrix
        Networkx, igraph or rustworkx graphs, or square matrices, as in `solve`.
    method : {"exact", "assignment", "perturbation"}
        The exact solver, or one of the paper's two algorithms, whose False is no proof.
    weight : str, list, function or None
        The edge attribute to compare, as in `solve`. None takes the structure alone.
    color : str, list, function or None
        The vertex attribute that must be preserved, as in `solve`. None leaves the colours out.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.
    weight_tol : float, optional
        The most by which matched weights may differ. 0 compares them exactly; see `solve`.
    **options
        The other options of `solve`, such as `eps`.

    Returns
    -------
    bool
        Whether renaming the vertices of `a` can give `b`.

    Raises
    ------
    UndecidedError
        If the time runs out, if only rounding is in the way, or if one of the paper's algorithms cannot tell.

    Examples
    --------
    Two molecules have the same shape, but other atoms.

    >>> import gi_lab as gi
    >>> ether = gi.to_graph([(0, 1), (1, 2)], colors=["C", "O", "C"])
    >>> nitrous = gi.to_graph([(0, 1), (1, 2)], colors=["O", "N", "N"])
    >>> gi.is_isomorphic(ether, nitrous), gi.is_isomorphic(ether, nitrous, color=None)
    (False, True)
    """
    if method != "exact" or options:
        return bool(
            solve(a, b, method=method, weight=weight, color=color, timeout=timeout, weight_tol=weight_tol, **options)
        )
    deadline = Deadline(timeout)
    ga, gb = exact_pair(a, b, weight, color, weight_tol, deadline)
    found = checked_exact(ga, gb, weight_tol, deadline, Record())
    if found.isomorphic is None:
        raise UndecidedError(found.reason)
    return found.isomorphic
