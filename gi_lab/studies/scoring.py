"""How many graphs an invariant confuses, with the exact solver as the judge."""

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from time import monotonic
from typing import Any

import networkx as nx
from tqdm import tqdm

from ..attributes import Attribute, frozen_values
from ..brief import card, counted, first_few, shown
from ..convert import as_graph
from ..deadline import NEVER
from ..exact.direct import reader
from ..exact.keys import digest
from ..generators.build import whole
from ..result import InputError
from .jobs import run_jobs
from .streams import packed, unpacked

_ALL_CHECKED = 20_000  # graphs; after these, one in ten is relabelled
_ALONE, _JOB = 2.0, 0.25  # seconds: before workers are worth starting, and for one of their jobs


class NotInvariantError(InputError):
    """`witness` is two isomorphic graphs, and `values` is what the function made of them."""

    witness: tuple[nx.Graph, nx.Graph]
    values: tuple[Any, Any]


@dataclass(frozen=True, repr=False)
class Score:
    """What an invariant made of some graphs.

    Attributes:
        total: the number of graphs.
        confused: how many share their value with a graph that is not isomorphic to them.
        classes: their indices, in one list for each value. `graph` gives the graph at one of them.
        pair: a confused pair with the fewest vertices, then edges; or None.
    """

    total: int
    confused: int
    classes: list[list[int]]
    pair: tuple[nx.Graph, nx.Graph] | None = field(compare=False)
    _graphs: dict[int, bytes] = field(compare=False)

    def graph(self, index: int) -> nx.Graph:
        if index not in self._graphs:
            raise InputError(f"Only confused graphs are kept, and graph {index!r} is not one.")
        return unpacked(self._graphs[index])

    def __repr__(self) -> str:
        classes = counted(len(self.classes), "class", "classes")
        return f"Score: {self.confused:,} of {counted(self.total, 'graph')} confused, in {classes}"

    def _repr_html_(self) -> str:
        facts = {f"smallest pair, {side}": _spelled(g) for side, g in zip(("first", "second"), self.pair or ())}
        return card(repr(self), facts)


def _spelled(graph: nx.Graph) -> str:
    edges = first_few((f"{u}–{v}" for u, v in graph.edges()), graph.size(), 30)
    return f"{counted(len(graph), 'vertex', 'vertices')} with {'the edges ' + edges if edges else 'no edges'}"


def _shuffled(graph: nx.Graph, rng: random.Random) -> nx.Graph:
    """The same labels on other vertices, and vertices and edges in another order."""
    name, copy = dict(zip(graph, rng.sample(list(graph), len(graph)))), type(graph)(**graph.graph)
    old = {new: v for v, new in name.items()}
    copy.add_nodes_from((v, graph.nodes[old[v]]) for v in rng.sample(list(graph), len(graph)))
    edges = [(name[u], name[v], data) for u, v, data in graph.edges(data=True)]
    copy.add_edges_from(rng.sample(edges, len(edges)))
    return copy


def _value(invariant: Callable, graph: nx.Graph, index: int) -> Hashable:
    try:
        value = invariant(graph)
    except Exception as error:
        cause = str(error) if isinstance(error, InputError) else f"the invariant raised {type(error).__name__}: {error}"
        raise InputError(f"Graph {index}: {cause}") from error
    value = frozenset(value.items()) if isinstance(value, dict) else value
    return frozen_values([value], lambda _: f"The value {shown(value)} of graph {index}")[0]


def _evaluate(invariant: Callable, seed: int | None, index: int, item: bytes) -> Hashable:
    value = _value(invariant, unpacked(item), index)
    if seed is not None and (index < _ALL_CHECKED or index % 10 == 0):
        other = _value(invariant, _shuffled(unpacked(item), random.Random(f"{seed} {index}")), index)
        if other != value:
            witness = unpacked(item), _shuffled(unpacked(item), random.Random(f"{seed} {index}"))
            error = NotInvariantError(
                f"The function is not invariant. Graph {index}, {_spelled(witness[0])}, gives {shown(value)}; but its "
                f"relabelled copy, {_spelled(witness[1])}, gives {shown(other)}. The error's `witness` holds the two."
            )
            error.witness, error.values = witness, (value, other)
            raise error
    return value


def _judge(weight: Attribute, color: Attribute, _: int, item: bytes) -> tuple[int, int, str]:
    graph = unpacked(item)
    return len(graph), graph.size(), digest(as_graph(graph, weight, color, slack=0, reader=reader()), NEVER)


def _some(work: Callable, options: tuple, items: list[tuple[int, bytes]]) -> list:
    return [work(*options, *item) for item in items]


def _mapped(work: Callable, options: tuple, items: Iterable, workers: int, scheduler: str | None) -> Iterator[Any]:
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
        if next(results) != last:
            raise InputError(
                "The function gives one graph different values in two processes, as hash() does for text. "
                "Return the value itself in place of its hash, or pass workers=1."
            )
        yield from results


def score(
    invariant: Callable[[nx.Graph], Any],
    graphs: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = None,
    check: bool = True,
    seed: int = 0,
    workers: int = 0,
    scheduler: str | None = None,
) -> Score:
    """Count the graphs to which `invariant` gives the same value as to another, non-isomorphic one.

    Args:
        invariant: a function of a networkx graph. Lists and arrays in its value are compared entry by entry.
        graphs: an iterable of graphs, or a file.
        weight, color: what an isomorphism must keep, as in `solve`.
        check: also try a relabelled copy of each of the first 20,000 graphs, and of every tenth after those.
            If the value changes, raise NotInvariantError.
        workers, scheduler: local processes, with 0 for one a core; or the address of a Dask cluster.

    >>> from gi_lab import generators, invariants
    >>> score(invariants.spectrum, generators.all_graphs(6))
    Score: 10 of 156 graphs confused, in 5 classes
    """
    if not callable(invariant):
        raise InputError(f"The first argument must be a function of a graph, not {shown(invariant)}.")
    where, kept = (whole("workers", workers, 0), scheduler), list[bytes]()
    items = enumerate(kept.append(item) or item for item in packed(graphs))  # type: ignore[func-returns-value]
    values = _mapped(_evaluate, (invariant, whole("seed", seed, 0) if check else None), items, *where)
    bar: dict[str, Any] = {"unit": " graphs", "disable": None, "leave": False, "delay": 1}
    sharing: dict[Hashable, list[int]] = defaultdict(list)
    for index, value in enumerate(tqdm(values, "values", len(graphs) if isinstance(graphs, list) else None, **bar)):
        sharing[value].append(index)
    groups = [group for group in sharing.values() if len(group) > 1]
    suspects = list(chain.from_iterable(groups))
    verdicts = _mapped(_judge, (weight, color), ((index, kept[index]) for index in suspects), *where)
    judged = dict(zip(suspects, tqdm(verdicts, "judging", len(suspects), **bar), strict=True))
    classes = [group for group in groups if len({judged[index] for index in group}) > 1]
    pairs = (sorted({judged[index]: index for index in group}.items())[:2] for group in classes)
    least = min(pairs, key=lambda two: [two[0][0][k] + two[1][0][k] for k in (0, 1)], default=None)
    pair = least and (unpacked(kept[least[0][1]]), unpacked(kept[least[1][1]]))
    confused = {index: kept[index] for group in classes for index in group}
    return Score(len(kept), len(confused), classes, pair or None, confused)
