"""Weights and colours: which attributes `weight=` and `color=` choose, and how their values compare."""

import cmath
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from decimal import Decimal
from enum import Enum
from typing import Any

import numpy as np

from .brief import first_few, shown
from .errors import InputError
from .graph import Graph
from .options import option

Attribute = Hashable | list | Callable[[dict], Any]  # a name, a list of names, or a function of all attributes
_BUILT_IN: tuple[Any, ...] = int, float, complex, str, bytes, tuple, frozenset, Decimal
_SETTLED = {int, str, bool, bytes, type(None)}
_RIGHT_CALL = {
    "color": "For a value for each vertex, pass gi.to_graph(graph, colors=values) with color='color'.",
    "weight": "For a value for each edge, pass gi.to_graph([(u, v, value), ...]).",
}


class _Default(Enum):
    UNSTATED = None

    def __repr__(self) -> str:
        return "<not stated>"


UNSTATED = _Default.UNSTATED  # the default of an option that a function refuses to choose where that matters


def is_name(choice: Attribute) -> bool:
    """Whether it can only be the name of one attribute."""
    return isinstance(choice, str | bytes) or not (callable(choice) or isinstance(choice, Iterable))


class _Attributes(dict):
    """A copy of some attributes that notes which are looked at."""

    seen: set

    def __getitem__(self, name: Hashable) -> Any:
        self.seen.add(name)
        return super().__getitem__(name)

    def get(self, name: Hashable, default: Any = None) -> Any:
        self.seen.add(name)
        return super().get(name, default)

    def __contains__(self, name: object) -> bool:
        self.seen.add(name)
        return super().__contains__(name)


class Choice:
    """What the `option` "weight" or "color" asks for, among the attributes that are `present`."""

    def __init__(self, option: str, choice: Attribute, present: set, empty: bool = False) -> None:
        self.option, self.present, self.function = option, present, None
        self.owner = "edge" if option == "weight" else "vertex"
        self.names: list = []
        self._seen: set = set()
        self._results: dict[int, Any] = {}
        if choice is None:
            return
        if _hashable(choice) and (is_name(choice) or choice in present):
            self.names = [choice]
        elif callable(choice):
            self.function = choice
        elif isinstance(choice, list | tuple) and _hashable(tuple(choice)):
            self.names = list(choice)
            if not (empty or present.intersection(choice) or set(choice) <= {option}):
                raise self._refusal(f"no {self.owner} has any of {shown(choice)}")
        else:
            raise self._refusal(f"this is {shown(choice)}")
        if not empty:
            self._refuse_absent_names()

    def _refuse_absent_names(self) -> None:
        """The usual name may well be absent. Any other that is absent is probably misspelled."""
        option, present = self.option, self.present
        for name in self.names:
            if name not in present and name != option:
                others = first_few(sorted(map(shown, present)), len(present)) or "none"
                raise InputError(
                    f"No {self.owner} has the attribute {name!r}; they have {others}. {option}=None asks for none."
                )

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"{self.option}= takes an attribute's name, a list of names or a function, but {cause}. "
            + _RIGHT_CALL[self.option]
        )

    def __bool__(self) -> bool:
        """Whether there is anything to read."""
        return bool(self.function or self.present.intersection(self.names) or len(self.names) > 1)

    def values(self, records: Iterable[dict]) -> list:
        if self.function:
            return list(map(self._call, records))
        if len(self.names) == 1:
            name, missing = self.names[0], 1 if self.option == "weight" else None
            return [data.get(name, missing) for data in records]
        defaults = [(name, 1 if name == "weight" else None) for name in self.names]
        return [tuple([data.get(*default) for default in defaults]) for data in records]

    def _call(self, data: dict) -> Any:
        """Once for each edge, though an undirected one is met from both ends."""
        if id(data) not in self._results:
            watched = _Attributes(data)
            watched.seen = self._seen
            try:
                self._results[id(data)] = data, self.function(watched)  # type: ignore[misc]
            except Exception as error:
                raise InputError(
                    f"The {self.option} function takes the attributes of one {self.owner}, "
                    f"and on {shown(data)} it raised {type(error).__name__}: {error}"
                ) from error
        return self._results[id(data)][1]

    def ignored(self, records: Callable[[], Iterator[dict]]) -> list[tuple[str, Hashable]]:
        """The attributes that play no part. One that only repeats the chosen one does play a part."""
        if self.function and not self._seen:
            return []  # it took them all together, as with values()
        rest = self.present.difference(self.names, self._seen)
        for chosen in self.present.intersection(self.names) if rest else ():
            rest = {name for name in rest if not all(data.get(name) is data.get(chosen) for data in records())}
        return [(self.owner, name) for name in sorted(rest, key=str)]


def refuse_edge_colors(names: Container, weight: Attribute, color: Attribute) -> None:
    """`names` are the attributes of the edges. An edge's colour may be part of the graph, or only of its drawing."""
    if color is not None and isinstance(weight, str) and weight == "weight" and "color" in names:
        raise InputError(
            f"The edges have colours. {option('weight', 'color')} compares them, and "
            f"{option('weight', ['weight', 'color'])} their weights too; {option('color', None)} leaves out all "
            f"colours, and {option('weight', ['weight'])} only those of the edges."
        )


def _hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def has_own_equality(value: Any) -> bool:
    """Whether it is of a subclass that compares or hashes otherwise than its built-in type."""
    kind = type(value)
    return kind not in _BUILT_IN and any(
        isinstance(value, base) and (kind.__eq__ is not base.__eq__ or hash(value) != base.__hash__(value))
        for base in _BUILT_IN
    )


class _Flaw(Exception):
    """Why a value cannot be compared."""


def _frozen(value: Any) -> Hashable:
    """Arrays, tensors and lists become tuples, and NumPy's numbers become Python's."""
    if type(value) in _SETTLED:
        return value
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "mM":  # tolist() may make plain integers
        value = list(value) if value.ndim else value[()]  # type: ignore[arg-type, index]
    elif hasattr(value, "tolist") and not isinstance(value, type):
        value = value.tolist()
    if isinstance(value, list | tuple) and type(value).__eq__ in (list.__eq__, tuple.__eq__):
        return tuple(map(_frozen, value))
    if type(value) in (set, frozenset):
        return frozenset(map(_frozen, value))
    if isinstance(value, Decimal) and not value.is_finite():
        raise _Flaw("is not finite")
    if isinstance(value, float | complex | np.inexact) and not cmath.isfinite(value):
        raise _Flaw("is not finite")
    if not _hashable(value):
        raise _Flaw("is not hashable (use a number, string, list or array)")
    return value


def frozen_values(values: list, place: Callable[[int], str]) -> list:
    """`place` starts the sentence about a value that cannot be compared."""
    if set(map(type, values)) <= _SETTLED:
        return values
    done: list = []
    try:
        for value in values:
            done.append(_frozen(value))
    except (_Flaw, RecursionError) as flaw:
        cause = flaw if isinstance(flaw, _Flaw) else "contains itself"
        raise InputError(f"{place(len(done))} {cause}.") from None
    return done


def weight_array(weights: list) -> np.ndarray:
    """Floats if they plainly hold each value, and else objects."""
    kinds = set(map(type, weights))
    exact = kinds <= {float, np.float64} or (kinds <= {int, float} and -(2**53) < min(weights) <= max(weights) < 2**53)
    return np.fromiter(weights, float if exact else object, len(weights))


def set_weights(graph: Graph, weights: np.ndarray | list) -> None:
    """One for each arc."""
    weights = weight_array(weights) if isinstance(weights, list) else weights
    if weights.dtype.kind in "biuf" and weights.dtype.itemsize <= 8:
        if (weights == 1).all():
            graph.weights = None
            return
        floats = weights.astype(float)
        if np.isfinite(floats).all() and (weights.dtype.kind == "f" or np.abs(floats).max() < 2**53):
            graph.weights = floats + 0.0  # turns -0.0 into 0.0
            return
    given = weights.tolist()
    values = frozen_values(given, lambda arc: f"The weight {shown(given[arc])} of edge {graph.edge_name(arc)}")
    try:
        numbers = [float(value.real) for value in values]
    except (AttributeError, TypeError, OverflowError):
        numbers = None
    samples = {type(value): value for value in values}.values()
    if numbers == values and not any(has_own_equality(x) or isinstance(x, np.timedelta64) for x in samples):
        set_weights(graph, np.array(numbers))
    else:
        graph.weights = np.fromiter(values, object, len(values))


def set_colors(graph: Graph, colors: list) -> None:
    values = frozen_values(colors, lambda v: f"The colour {shown(colors[v])} of vertex {graph.labels[v]!r}")
    graph.colors = values if any(value is not None for value in values) else None
