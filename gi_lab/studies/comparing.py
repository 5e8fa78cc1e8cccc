"""An invariant on given pairs, and one invariant against another."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import networkx as nx

from ..core.attributes import Attribute
from ..core.brief import counted
from ..core.convert import are_several
from ..core.errors import InputError
from .scoring import Pair, Score, Trial, doubt, not_invariant, rounding_refusal, score, smallest_pair
from .streams import is_file, packed, unpacked
from .values import alike, rounding_distance


@dataclass(frozen=True, repr=False)
class PairScore:
    """The result of `score_pairs`: what an invariant made of some pairs of graphs.

    It holds counts and no verdict, so in an ``if``, test the count that you mean.

    Attributes
    ----------
    total : int
        The number of pairs.
    apart : int
        How many of them the invariant tells apart.
    confused : int
        How many it does not tell apart, although their graphs are not isomorphic. The remaining pairs are isomorphic.
    missed : list of int
        The indices of the confused pairs.

    Examples
    --------
    >>> import gi_lab as gi
    >>> pairs = [(gi.generators.rook(), gi.generators.shrikhande()), (gi.generators.cycle(5), gi.generators.cycle(6))]
    >>> found = gi.studies.score_pairs(gi.invariants.spectrum, pairs, workers=1)
    >>> found.apart, found.missed
    (1, [0])
    """

    total: int
    apart: int
    confused: int
    missed: list[int]
    _doubt: str = field(default="", compare=False)

    @property
    def stable(self) -> bool:
        """Whether the counts stay the same when `tol` is made ten times smaller or larger. True without a `tol`."""
        return not self._doubt

    def __repr__(self) -> str:
        same = self.total - self.apart - self.confused
        rest = f"{self.confused:,} confused" + (f", {same:,} isomorphic" if same else "")
        return f"Score: {self.apart:,} of {counted(self.total, 'pair')} told apart, {rest}{self._doubt}"


def _one_by_one(pairs: Any) -> Iterator[Any]:
    if not are_several(pairs):
        raise InputError("Expected pairs of graphs: a list, an iterator or a file.")
    for index, pair in enumerate(pairs):
        if not (isinstance(pair, tuple | list) and len(pair) == 2):
            raise InputError(f"Pair {index} is not a tuple or list of two graphs.")
        yield from pair


def score_pairs(
    invariant: Callable[[nx.Graph], Any],
    pairs: Any,
    *,
    weight: Attribute = "weight",
    color: Attribute = "color",
    check: bool = True,
    seed: int = 0,
    workers: int = 0,
    scheduler: str | None = None,
    tol: float | None = None,
) -> PairScore:
    """Count the pairs of graphs that an invariant tells apart.

    An *invariant* is a function that gives isomorphic graphs the same value. Unlike in `score`, each graph is compared
    only with its partner. The exact solver decides which pairs are isomorphic.

    Parameters
    ----------
    invariant : function
        It takes a networkx graph, and returns any value. Lists and arrays in the value are compared entry by entry.
    pairs : iterable of pairs of graphs, or path, or open file
        In a file, graphs 0 and 1 are a pair, then 2 and 3, and so on, as in Wang and Zhang's data set BREC.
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
        more than `tol`, and so are those that a chain of such steps links. By default, and with 0, values must be
        equal.

    Returns
    -------
    PairScore
        The numbers `total`, `apart` and `confused` of pairs, and the indices `missed` of the confused ones.

    Raises
    ------
    NotInvariantError
        If two isomorphic graphs get different values.

    Warns
    -----
    InputWarning
        If a count changes when `tol` is made ten times smaller or larger, as in `score`.

    Examples
    --------
    >>> import gi_lab as gi
    >>> pair = gi.generators.rook(), gi.generators.shrikhande()
    >>> gi.studies.score_pairs(gi.invariants.spectrum, [pair], workers=1)
    Score: 0 of 1 pair told apart, 1 confused
    """
    trial = Trial(invariant, weight, color, check, seed, workers, scheduler, tol)
    values = list(trial.values(pairs if is_file(pairs) else _one_by_one(pairs)))
    if len(values) % 2:
        raise InputError(f"The file holds {counted(len(values), 'graph')}, so the last has no partner.")
    verdicts, different = trial.verdicts(list(range(len(values)))), {}
    for index in range(0, len(values), 2):
        two = values[index], values[index + 1]
        if verdicts[index] != verdicts[index + 1]:
            different[index // 2] = two
        elif not alike(*two, tol):
            raise not_invariant((unpacked(trial.kept[index]), unpacked(trial.kept[index + 1])), two, index, tol)
    rounding = rounding_distance(values) if tol is None else 0
    if rounding and any(one != other and alike(one, other, rounding) for one, other in different.values()):
        raise rounding_refusal(rounding)
    missed = [[number for number, two in different.items() if alike(*two, one)] for one in trial.tolerances]
    remark = doubt(tol, list(map(len, missed)))
    return PairScore(len(values) // 2, len(different) - len(missed[0]), len(missed[0]), missed[0], remark)


class Comparison(NamedTuple):
    """The result of `compare`: the pairs of graphs that only one of two invariants tells apart.

    It answers two questions, one in each field, so in an ``if``, test the field that you mean. It is a named tuple.

    Attributes
    ----------
    only_first : tuple of two networkx graphs, or None
        A smallest pair that the first invariant tells apart and the second does not. None means that the second is at
        least as strong on these graphs.
    only_second : tuple of two networkx graphs, or None
        The same with the two invariants exchanged.

    Examples
    --------
    The eigenvalues determine the number of edges, so counting edges tells no further pair apart.

    >>> import gi_lab as gi
    >>> graphs = gi.generators.all_graphs(4)
    >>> found = gi.studies.compare(gi.invariants.spectrum, lambda graph: graph.size(), graphs, workers=1)
    >>> [graph.size() for graph in found.only_first], found.only_second
    ([2, 2], None)
    """

    only_first: Pair | None
    only_second: Pair | None

    def __repr__(self) -> str:
        sizes = (f"a pair on {counted(len(pair[-1]), 'vertex', 'vertices')}" if pair else "none" for pair in self)
        return "Only the first tells apart {}; only the second, {}.".format(*sizes)


def _missed(weak: Score, strong: Score) -> Pair | None:
    """A smallest pair that `weak` confuses and `strong` does not."""
    label: dict[int, Any] = {index: members[0] for members in strong.classes for index in members}
    verdicts, pairs = weak._verdicts, []
    for members in weak.classes:
        first, *others = sorted(members, key=verdicts.__getitem__)
        # A graph that `strong` does not confuse shares its value with its isomorphic copies alone.
        apart = (k for k in others if label.get(k, verdicts[k]) != label.get(first, verdicts[first]))
        if (second := next(apart, None)) is not None:
            pairs.append((first, second))
    return smallest_pair(pairs, verdicts, weak._graphs)


def compare(first: Callable | Score, second: Callable | Score, graphs: Any = None, **options: Any) -> Comparison:
    """Find out whether one invariant tells apart all the graphs that another does.

    It looks for a smallest pair of graphs that only the first tells apart, and for one that only the second does. One
    invariant *refines* the other on these graphs if the other has no such pair.

    Parameters
    ----------
    first, second : function or Score
        The two invariants. In place of a function, its `Score` on the same graphs will do. That spares work where many
        invariants are compared.
    graphs : iterable of graphs, or path, or open file, optional
        The graphs, as in `score`. They are not needed if both invariants are given by their scores.
    **options : keyword arguments
        The options of `score`, such as `tol`, `weight` and `workers`.

    Returns
    -------
    Comparison
        The pairs `only_first` and `only_second`. Each is None if there is no such pair.

    Warns
    -----
    InputWarning
        If a count changes when `tol` is made ten times smaller or larger, as in `score`.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graphs = gi.generators.all_graphs(5)
    >>> gi.studies.compare(gi.invariants.spectrum, gi.invariants.weisfeiler_leman, graphs, workers=1)
    Only the first tells apart none; only the second, a pair on 5 vertices.
    """
    held = None if graphs is None else list(packed(graphs))  # an iterator or a stream can be read only once
    one, other = (
        given if isinstance(given, Score) else score(given, held and map(unpacked, held), **options)
        for given in (first, second)
    )
    if one.total != other.total or any(other._verdicts.get(k, own) != own for k, own in one._verdicts.items()):
        raise InputError("The two were scored on different graphs, in another order, or with another weight or color.")
    return Comparison(_missed(other, one), _missed(one, other))
