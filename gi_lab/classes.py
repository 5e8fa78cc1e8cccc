"""The front door for sorting many graphs into classes of isomorphic ones."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import networkx as nx

from .core import rounding
from .core.arguments import weight_tolerance
from .core.attributes import UNSTATED, Attribute, frozen_values
from .core.brief import USUAL_COLOR, shown
from .core.convert import are_several, as_graph, foreign_to_networkx
from .core.deadline import Deadline
from .core.errors import InputError
from .core.graph import Graph, subtractable
from .exact import keys
from .exact.direct import read
from .solver import refuse_merging

_OPTION = {"vertex": "color", "edge": "weight"}


@dataclass
class _Class:
    """`details` is a key with all other attributes of the first member, and `tallies` has a hash for each of those.

    The first member is kept as `weighted` if it has weights, since those of another class may be nearly the same.
    """

    members: list[int]
    details: str
    tallies: dict[tuple[str, Hashable], int]
    weighted: Graph | None


def _comparable(value: Any) -> Hashable:
    try:
        return frozen_values([value], str)[0]
    except InputError:  # such as NaN, or a dictionary
        return repr(value)


class _Sorter:
    def __init__(self, weight: Attribute, color: Attribute, deadline: Deadline) -> None:
        given, usual = {"edge": weight, "vertex": color}, {"edge": "weight", "vertex": USUAL_COLOR}
        self._open = {owner for owner in given if given[owner] is UNSTATED}
        self._options: dict[str, Any] = {
            _OPTION[owner]: usual[owner] if owner in self._open else given[owner] for owner in given
        }
        self._deadline, self._numbers = deadline, dict[Hashable, str]()
        self.classes: dict[str, _Class] = {}

    def key(self, g: Graph) -> str:
        """It is not stored, so any hashable value can be spelled by the order in which it turned up."""
        return keys.digest(
            g, self._deadline, spell=lambda value: self._numbers.setdefault(value, str(len(self._numbers)))
        )

    def _details(self, graph: Any, g: Graph) -> tuple[str, dict[tuple[str, Hashable], int]]:
        others = [(owner, name) for owner, name in g.ignored if owner in self._open] if self._open and g.ignored else []
        if not others or isinstance(graph, Graph):
            return "", {}
        graph, options, tallies = foreign_to_networkx(graph, **self._options), dict(self._options), {}
        for owner, name in others:
            records = graph.nodes(data=True) if owner == "vertex" else graph.edges(data=True)
            values = [_comparable(record[-1].get(name)) for record in records]
            if owner == "edge" or values != list(graph):  # igraph and GML repeat a vertex's label as an attribute
                tallies[owner, name] = sum(hash((value,)) for value in values)
        for owner in {owner for owner, _ in tallies}:
            names = [name for kind, name in tallies if kind == owner]
            options[_OPTION[owner]] = _with_others(_OPTION[owner], names)
        return self.key(as_graph(graph, deadline=self._deadline, **options)) if tallies else "", tallies

    def add(self, index: int, graph: nx.Graph) -> None:
        try:
            g = read(graph, deadline=self._deadline, **self._options)
        except InputError as error:
            raise InputError(f"Graph {index}: {error}") from None
        new = _Class([], *self._details(graph, g), None)
        own = self.classes.setdefault(self.key(g), new)
        own.members.append(index)
        if own is new and g.weights is not None:
            own.weighted = Graph(range(g.n), g.indptr, g.heads, g.weights, g.colors, g.directed, g.parallel)
        if own.details != new.details:
            raise _difference(own, new, index)


def _with_others(usual: str, names: list) -> Any:
    """The function of an edge's or a vertex's attributes that gives the usual one and these."""

    def value(data: dict) -> Hashable:
        others = frozenset((name, _comparable(data[name])) for name in names if data.get(name) is not None)
        return data.get(usual, 1 if usual == "weight" else None), others

    return value


def _difference(first: _Class, other: _Class, index: int) -> InputError:
    """If all attributes have the same values, those are on other vertices or edges, and any may be the one."""
    every = list(first.tallies | other.tallies)
    suspects = [one for one in every if first.tallies.get(one) != other.tallies.get(one)] or every
    named = " or ".join(f"the {owner} attribute {shown(name)}" for owner, name in suspects)
    counting = ", ".join({owner: f"{_OPTION[owner]}={shown(name)}" for owner, name in reversed(suspects)}.values())
    ignoring = ", ".join({owner: f"{_OPTION[owner]}={_OPTION[owner]!r}" for owner, _ in suspects}.values())
    return InputError(
        f"Graphs {first.members[0]} and {index} are isomorphic, but differ in {named}. "
        f"Pass {counting} to keep them apart, or {ignoring} to leave the other attributes out."
    )


def _merged_classes(sorter: _Sorter, weight_tol: float | None) -> list[list[int]]:
    """Classes become one if they differ only by weights that are nearly equal."""
    weighted = [one for one in sorter.classes.values() if one.weighted]
    graphs = [one.weighted for one in weighted if one.weighted]
    if weight_tol:
        graphs = list(subtractable(*graphs))
    if weight_tol != 0 and len(graphs) > 1 and (weight_tol or rounding.have_floats(*graphs)):
        graphs, width = rounding.merged(graphs, weight_tol)
        firsts: dict[str, _Class] = {}
        for own, g in zip(weighted, graphs) if width else ():
            first = firsts.setdefault(sorter.key(g), own)
            if first is not own:
                refuse_merging(
                    f"Whether graphs {first.members[0]} and {own.members[0]} are isomorphic", width, weight_tol
                )
                if first.details != own.details and first.tallies != own.tallies:
                    raise _difference(first, own, own.members[0])
                first.members, own.members = sorted(first.members + own.members), []
    return [one.members for one in sorter.classes.values() if one.members]


def classify(
    graphs: Iterable[Any],
    *,
    weight: Attribute = UNSTATED,
    color: Attribute = UNSTATED,
    timeout: float | None = None,
    weight_tol: float | None = None,
) -> list[list[int]]:
    """Sort graphs into classes of isomorphic ones.

    Only a key and the weights are kept of each class, so the graphs may come from a long stream, such as that of
    `read_graphs`. People use this to throw copies away. So unless you state `weight`, it refuses to put graphs into one
    class that differ in another attribute of their edges; and unless you state `color`, in one of their vertices.

    Parameters
    ----------
    graphs : iterable of graphs or matrices
        Any that `solve` takes.
    weight : str, list, function or None, optional
        The edge attribute to compare, as in `solve`. It is "weight" by default, and None leaves the weights out.
    color : str, list, function or None, optional
        The vertex attribute to compare, as in `solve`. It is "color" by default, and None leaves the colours out.
    timeout : float, optional
        The seconds for all graphs together. Without it there is no limit.
    weight_tol : float, optional
        Weights that differ by at most this count as equal, and 0 compares them exactly. Without it, the answer is
        undecided if it depends on differences that rounding explains.

    Returns
    -------
    list of lists of int
        For each class, the positions of its graphs, counted from 0. The classes are in the order of their first graphs.

    Raises
    ------
    InputError
        If two graphs differ only in an attribute about which you have said nothing.
    UndecidedError
        If the time runs out, or if two graphs differ only by rounding.

    Examples
    --------
    >>> import networkx as nx
    >>> import gi_lab as gi
    >>> gi.classify([nx.cycle_graph(3), nx.path_graph(3), nx.complete_graph(3)])
    [[0, 2], [1]]
    >>> molecules = [gi.generators.molecule(5, seed) for seed in range(100)]
    >>> len(gi.classify(molecules, color=None, weight=None))  # their shapes alone
    3
    """
    if not are_several(graphs):
        raise InputError("classify takes several graphs, in a list or an iterator.")
    weight_tolerance(weight_tol)
    sorter = _Sorter(weight, color, Deadline(timeout))
    for index, graph in enumerate(graphs):
        sorter.add(index, graph)
    return _merged_classes(sorter, weight_tol)
