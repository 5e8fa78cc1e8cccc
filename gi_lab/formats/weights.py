"""Taking the weights from the columns or attributes that the option `weight` names."""

import math
from collections.abc import Hashable
from typing import Any

from ..core.attributes import Choice, frozen_values, is_name
from ..core.brief import shown
from ..core.errors import InputError
from .draft import Draft, ordinal
from .numbers import NOT_AVAILABLE, column, is_number, plain_numbers
from .source import Origin

_ABSENT = {spelled for text in NOT_AVAILABLE for spelled in (text, text.upper(), text.capitalize())} | {""}


def is_numeric(value: Any) -> bool:
    if isinstance(value, str):
        return is_number(value) or value.lower().lstrip("+-") in ("nan", "inf")
    return isinstance(value, int | float) and not isinstance(value, bool)


def spelled_as(columns: dict[Hashable, list], wanted: Hashable) -> Hashable | None:
    """The column of that name, in any case."""
    alike = (name for name in columns if str(name).casefold() == str(wanted).casefold())
    return wanted if wanted in columns else next(alike, None)


def _as_numbers(values: list) -> list:
    """A column of text as numbers, if it plainly holds nothing else."""
    given = [value for value in values if value is not None]
    numbers = plain_numbers(given) if all(type(value) is str for value in given) else None
    found = iter(numbers or ())
    return values if numbers is None else [value if value is None else next(found) for value in values]


def _read_numbers(source: Origin, draft: Draft, values: list) -> list:
    """In a table, one number makes a column of numbers, so that a slip is reported. Elsewhere it takes all."""
    given = [k for k, value in enumerate(values) if isinstance(value, str) and value not in _ABSENT]
    if not (any if draft.rows else all)(is_numeric(values[k]) for k in given):
        return values
    numbers = column(source, [values[k] for k in given], lambda at: draft.line(given[at]))
    if len(given) == len(values):
        return numbers
    read = dict(zip(given, numbers))
    for k in [k for k, value in enumerate(values) if isinstance(value, str) and value and k not in read][:1]:
        source.warn(f"the weight {values[k]!r} is read as missing, and so as 1.", draft.line(k))
    return [read.get(k) if isinstance(value, str) else value for k, value in enumerate(values)]


def _from_one(source: Origin, draft: Draft, name: Hashable) -> list:
    """A table's column is renamed, and any other attribute is copied."""
    draft.weights_from = draft.weights_from or shown(name)
    if not (rows := draft.rows):
        return _read_numbers(source, draft, draft.edge_data[name])
    if name in rows.strays:
        raise source.error("this edge lacks one of its ends.", rows.strays[name])
    if not rows.named:
        draft.weights_from = f"the {ordinal(int(str(name)) - 1)} column"
    return _read_numbers(source, draft, draft.edge_data.pop(name))


def _from_several(source: Origin, draft: Draft, wanted: Any) -> list:
    """For a list of names, or a function."""
    choice = Choice("weight", wanted, set(draft.edge_data))
    read = {
        name: _read_numbers(source, draft, values) if name in choice.names else _as_numbers(values)
        for name, values in draft.edge_data.items()
    }
    rows = zip(*read.values()) if read else [()] * len(draft.tails)
    weights = choice.values({name: x for name, x in zip(read, row) if x is not None} for row in rows)
    draft.weights_from = ", ".join(map(shown, choice.names)) or "a function"
    ignored = {name for _, name in choice.ignored(lambda: iter([dict(zip(read, range(len(read))))]))}
    draft.edge_data = {name: values for name, values in draft.edge_data.items() if name in ignored}
    return weights


def take_weights(source: Origin, draft: Draft) -> None:
    """Put them under "weight". A table's other columns stay as attributes, if they have names."""
    wanted: Any = source.options.weight
    weights = None
    if wanted is not None and len(draft.tails):
        weights = (_from_one if is_name(wanted) else _from_several)(source, draft, wanted)
        if not (set(map(type, weights)) <= {int, float} and all(-math.inf < x < math.inf for x in weights)):
            try:
                weights = frozen_values(weights, lambda k: f"edge {draft.edge_name(k)} has a weight that")
            except InputError as error:
                raise source.error(f"{error} Pass weight=None to leave the weights out.") from None
    if draft.rows and draft.rows.named and source.stated.weight is not None:
        draft.edge_data = {name: _as_numbers(cells) for name, cells in draft.edge_data.items()}
    elif draft.rows:
        draft.dropped += [name if draft.rows.named else f"column {name}" for name in draft.edge_data]
        draft.edge_data = {}
    if weights is not None:
        draft.dropped += ["weight"] * ("weight" in draft.edge_data and wanted != "weight")
        draft.edge_data["weight"] = weights
