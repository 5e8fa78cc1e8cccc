"""How many graphs an invariant confuses, with the exact solver as the judge."""

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from math import inf
from numbers import Real
from time import monotonic
from typing import Any

import networkx as nx
from tqdm import tqdm

from ..core.arguments import whole
from ..core.attributes import Attribute
from ..core.brief import card, counted, first_few, shown
from ..core.deadline import NEVER
from ..core.errors import InputError, warn
from ..exact.direct import read
from ..exact.keys import digest
from .jobs import run_jobs
from .streams import packed, unpacked
from .values import alike, distance, rounding_distance, shared, shuffled, value_of

_ALL_CHECKED = 20_000  # graphs; after these, one in ten is relabelled
_ALONE, _JOB = 2.0, 0.25  # seconds: before workers are worth starting, and for one of their jobs
_BAR: dict[str, Any] = {"unit": " graphs", "disable": None, "leave": False, "delay": 1}
_MARGIN = 10  # a count should not change if the tolerance is so many times smaller or larger

Verdict = tuple[int, int, str]  # of the judge: a graph's vertices and edges, and a key that isomorphic graphs share
Pair = tuple[nx.Graph, nx.Graph]


class NotInvariantError(InputError):
    """A function that was to be scored gives two isomorphic graphs different values.

    It is a kind of `gi_lab.InputError`.

    Attributes
    ----------
    witness : tuple of two networkx graphs
        The two isomorphic graphs.
    values : tuple
        What the function made of each.

    Examples
    --------
    The degree of vertex 0 depends on which vertex is called 0.

    >>> import gi_lab as gi
    >>> try:
    ...     gi.studies.score(lambda graph: graph.degree[0], gi.generators.all_graphs(4), workers=1)
    ... except gi.studies.NotInvariantError as error:
    ...     print(gi.is_isomorphic(*error.witness), error.values[0] == error.values[1])
    True False
    """

    witness: tuple[nx.Graph, nx.Graph]
    values: tuple[Any, Any]


@dataclass(frozen=True, repr=False)
class Score:
    """The result of `score`: what an invariant made of some graphs.

    It holds counts and no verdict, so in an ``if``, test the count that you mean.

    Attributes
    ----------
    total : int
        The number of graphs.
    confused : int
        How many of them share their value with a graph that is not isomorphic to them.
    classes : list of lists of int
        The indices of the confused graphs, in one list for each value. The method `graph` gives the graph at an index.
    pair : tuple of two networkx graphs, or None
        A confused pair with the fewest vertices, and of those with the fewest edges. None if no graph is confused.

    Examples
    --------
    The star and the square beside a single vertex have the same eigenvalues.

    >>> import gi_lab as gi
    >>> found = gi.studies.score(gi.invariants.spectrum, gi.generators.all_graphs(5), workers=1)
    >>> found.total, found.confused
    (34, 2)
    >>> sorted(sorted(degree for _, degree in graph.degree) for graph in found.pair)
    [[0, 2, 2, 2, 2], [1, 1, 1, 1, 4]]
    """

    total: int
    confused: int
    classes: list[list[int]]
    pair: tuple[nx.Graph, nx.Graph] | None = field(compare=False)
    _graphs: dict[int, bytes] = field(compare=False)
    _verdicts: dict[int, Verdict] = field(default_factory=dict, compare=False)
    _doubt: str = field(default="", compare=False)

    @property
    def stable(self) -> bool:
        """Whether the count stays the same when `tol` is made ten times smaller or larger. True without a `tol`.

        If it does not, printing the score gives all three counts.
        """
        return not self._doubt

    def graph(self, index: int) -> nx.Graph:
        """One of the confused graphs. The others are not kept.

        Parameters
        ----------
        index : int
            Its place among the graphs that were scored, as listed in `classes`.

        Returns
        -------
        networkx graph
            A copy of that graph.
        """
        if index not in self._graphs:
            raise InputError(f"Only confused graphs are kept, and graph {index!r} is not one.")
        return unpacked(self._graphs[index])

    def __repr__(self) -> str:
        classes = counted(len(self.classes), "class", "classes")
        return f"Score: {self.confused:,} of {counted(self.total, 'graph')} confused, in {classes}{self._doubt}"

    def _repr_html_(self) -> str:
        facts = {f"smallest pair, {side}": _spelled(g) for side, g in zip(("first", "second"), self.pair or ())}
        return card(repr(self), facts)


def _spelled(graph: nx.Graph) -> str:
    edges = first_few((f"{u}–{v}" for u, v in graph.edges()), graph.size(), 30)
    return f"{counted(len(graph), 'vertex', 'vertices')} with {'the edges ' + edges if edges else 'no edges'}"


def not_invariant(witness: Pair, values: tuple, index: int, tol: float | None) -> NotInvariantError:
    advice = ""
    if (apart := distance(*values)) < 0.01:
        advice = f" They differ by {apart:.1e}. If that is rounding, pass a larger tol= and do not round."
    elif tol:
        advice = " If it sorts rows of floats, or puts floats in a set, rounding may be the cause: sort single numbers."
    error = NotInvariantError(
        f"The function is not invariant. Graph {index}, {_spelled(witness[0])}, gives {shown(values[0])}; but its "
        f"relabelled copy, {_spelled(witness[1])}, gives {shown(values[1])}.{advice} "
        "The error's `witness` holds the two."
    )
    error.witness, error.values = witness, values
    return error


def _evaluate(invariant: Callable, seed: int | None, tol: float | None, index: int, item: bytes) -> Hashable:
    def copy() -> nx.Graph:
        return shuffled(unpacked(item), random.Random(f"{seed} {index}"))

    value = value_of(invariant, unpacked(item), index)
    checked = seed is not None and (index < _ALL_CHECKED or index % 10 == 0)
    if checked and not alike(value, other := value_of(invariant, copy(), index), tol):
        raise not_invariant((unpacked(item), copy()), (value, other), index, tol)
    return value


def _judge(weight: Attribute, color: Attribute, _: int, item: bytes) -> Verdict:
    graph = unpacked(item)
    return len(graph), graph.size(), digest(read(graph, weight, color), NEVER)


def _some(work: Callable, options: tuple, items: list[tuple[int, bytes]]) -> list:
    return [work(*options, *item) for item in items]


def _mapped(
    work: Callable, options: tuple, items: Iterable, workers: int, scheduler: str | None, tol: float | None
) -> Iterator[Any]:
    """Here at first, since workers take seconds to start; that also shows how many items make a job."""
    items, start, done = iter(items), monotonic(), 0
    for item in items:
        yield (last := work(*options, *item))
        start, done = start if done else monotonic(), done + 1  # the first call may load or compile
        if scheduler or (workers != 1 and monotonic() - start > _ALONE):
            break
    size = max(1, min(1000, int(done * _JOB / _ALONE))) if not scheduler else 50
    if first := list(islice(items, size)):
        jobs = chain([[item, *first]], iter(lambda: list(islice(items, size)), []))
        results = chain.from_iterable(run_jobs(_some, ((work, options, job) for job in jobs), workers, scheduler))
        if not alike(next(results), last, tol):
            raise InputError(
                "The function gives one graph different values in two processes, as hash() does for text. "
                "Return the value itself in place of its hash, or pass workers=1."
            )
        yield from results


def tolerances(tol: float | None) -> list[float | None]:
    """Itself, a smaller one and a larger one."""
    if tol is not None and not (isinstance(tol, Real) and 0 <= float(tol) < inf):
        raise InputError(f"tol must be None or a number, 0 or more, not {tol!r}.")
    return [float(tol), float(tol) / _MARGIN, float(tol) * _MARGIN] if tol else [None]


def doubt(tol: float | None, counts: list[int]) -> str:
    """Given a count at each of the `tolerances`: a remark if they differ, which is also a warning."""
    if len(set(counts)) == 1:
        return ""
    tol, smaller, larger = tolerances(tol)
    remark = f"{counts[1]:,} are confused at tol={smaller:g}, {counts[0]:,} at {tol:g} and {counts[2]:,} at {larger:g}"
    warn(f"The count hangs on the tolerance: {remark}.")
    return f"; but {remark}"


def rounding_refusal(rounding: float) -> InputError:
    """For values that are not equal, but within the distance `rounding`."""
    return InputError(
        "Some values differ by no more than rounding. "
        f"A tolerance such as tol={10 * rounding:.0e} takes them as equal, and tol=0 as different."
    )


class Trial:
    """An invariant on some graphs, with the options of `score`. `kept` has those graphs that it has met so far."""

    def __init__(
        self,
        invariant: Callable,
        weight: Attribute,
        color: Attribute,
        check: bool,
        seed: int,
        workers: int,
        scheduler: str | None,
        tol: float | None,
    ) -> None:
        if not callable(invariant):
            raise InputError(f"The first argument must be a function of a graph, not {shown(invariant)}.")
        self._asked = invariant, whole("seed", seed, 0) if check else None, tol
        self._judged = weight, color
        self._where = whole("workers", workers, 0), scheduler, tol
        self.tolerances, self.kept = tolerances(tol), list[bytes]()

    def values(self, graphs: Any) -> Iterable[Hashable]:
        def items() -> Iterator[tuple[int, bytes]]:
            for index, item in enumerate(packed(graphs)):
                self.kept.append(item)
                yield index, item

        values = _mapped(_evaluate, self._asked, items(), *self._where)
        return tqdm(values, "values", len(graphs) if isinstance(graphs, list) else None, **_BAR)

    def verdicts(self, indices: list[int]) -> dict[int, Verdict]:
        verdicts = _mapped(_judge, self._judged, ((index, self.kept[index]) for index in indices), *self._where)
        return dict(zip(indices, tqdm(verdicts, "judging", len(indices), **_BAR), strict=True))


def smallest_pair(pairs: Iterable[tuple[int, int]], verdicts: dict[int, Verdict], graphs: Any) -> Pair | None:
    """Of pairs of indices, the graphs of the one with the fewest vertices, then edges."""

    def size(pair: tuple[int, int]) -> tuple[int, int]:
        first, second = verdicts[pair[0]], verdicts[pair[1]]
        return first[0] + second[0], first[1] + second[1]

    least = min(pairs, key=size, default=None)
    return least and (unpacked(graphs[least[0]]), unpacked(graphs[least[1]]))


def _refuse_near_values(sharing: dict[Hashable, list[int]]) -> None:
    """Without a tolerance, nobody has said whether values that differ only by rounding are equal."""
    if rounding := rounding_distance(sharing):
        distinct = {value: members[:1] for value, members in sharing.items()}
        if any(shared(distinct, [rounding])):
            raise rounding_refusal(rounding)


def _least_two(group: list[int], verdicts: dict[int, Verdict]) -> tuple[int, int]:
    """The two smallest graphs of a group that are not isomorphic."""
    members = {verdicts[index]: index for index in group}
    first, second, *_ = sorted(members)
    return members[first], members[second]


def score(
    invariant: Callable[[nx.Graph], Any],
    graphs: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = "color",
    check: bool = True,
    seed: int = 0,
    workers: int = 0,
    scheduler: str | None = None,
    tol: float | None = None,
) -> Score:
    """Count the graphs that an invariant confuses.

    An *invariant* is a function that gives isomorphic graphs the same value. It *confuses* a graph if it gives that
    graph's value to another one too, which is not isomorphic to it. The exact solver decides which graphs are
    isomorphic, so the collection may hold copies.

    Parameters
    ----------
    invariant : function
        It takes a networkx graph, and returns any value. Lists and arrays in the value are compared entry by entry.
    graphs : iterable of graphs, or path, or open file
        The graphs to tell apart.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that an isomorphism must keep, as in `gi_lab.solve`. None takes the structure alone. This
        decides which graphs are isomorphic; `invariant` always gets the graph with all its attributes.
    color : str, list of str, function or None, default "color"
        The vertex attribute that an isomorphism must keep. None leaves the colours out.
    check : bool, default True
        Whether to try a relabelled copy too, of each of the first 20,000 graphs and of every tenth after those. If the
        value changes, the function is no invariant, and `NotInvariantError` is raised.
    seed : int, default 0
        The seed of those relabellings.
    workers : int, default 0
        The number of processes on this machine. 0 means one for each core, and 1 keeps the work in this process.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    tol : float, optional
        For values with floats, which should then not be rounded. Two values are alike if no number in them differs by
        more than `tol`, and so are those that a chain of such steps links. With 0, values must be equal.

    Returns
    -------
    Score
        The numbers `total` and `confused` of graphs, the `classes` of those confused, and a smallest confused `pair`.

    Raises
    ------
    NotInvariantError
        If `check` finds that a relabelled copy gets another value.
    InputError
        If `tol` is not given, and some values differ by rounding alone.

    Warns
    -----
    InputWarning
        If the count changes when `tol` is made ten times smaller or larger.

    See Also
    --------
    score_pairs : Compares each graph only with a partner.
    compare : Sets one invariant against another.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graphs = list(gi.generators.all_graphs(5))
    >>> gi.studies.score(gi.invariants.spectrum, graphs, workers=1)
    Score: 2 of 34 graphs confused, in 1 class

    Eigenvalues that are computed in floating point need a tolerance.

    >>> gi.studies.score(lambda graph: gi.spectral.decompose(graph).values, graphs, tol=1e-8, workers=1)
    Score: 2 of 34 graphs confused, in 1 class
    """
    trial = Trial(invariant, weight, color, check, seed, workers, scheduler, tol)
    sharing: dict[Hashable, list[int]] = defaultdict(list)
    for index, value in enumerate(trial.values(graphs)):
        sharing[value].append(index)
    if tol is None:
        _refuse_near_values(sharing)
    groupings = list(shared(sharing, trial.tolerances))
    verdicts = trial.verdicts([index for group in groupings[-1] for index in group])  # the last has all suspects
    classes, *others = ([group for group in groups if len({verdicts[k] for k in group}) > 1] for groups in groupings)
    remark = doubt(tol, [sum(map(len, one)) for one in (classes, *others)])
    pair = smallest_pair((_least_two(group, verdicts) for group in classes), verdicts, trial.kept)
    confused = {index: trial.kept[index] for group in classes for index in group}
    return Score(len(trial.kept), len(confused), classes, pair, confused, verdicts, remark)
