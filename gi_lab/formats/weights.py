"""Which column or attribute of a file's edges holds the weights."""

import math
from collections.abc import Callable, Hashable
from typing import Any

from ..attributes import Choice, frozen_values, is_name
from ..brief import first_few, shown
from .draft import Draft
from .names import is_flag, is_id, is_measure, is_weight
from .numbers import LOGICAL, NOT_AVAILABLE, column, is_number, plain_numbers
from .source import Origin


def _is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, str) and (not value or value.lower() in NOT_AVAILABLE))


def _sample(values: list) -> list:
    return [value for value in values[:: len(values) // 5000 + 1] if not _is_missing(value)]


def _is_numeric(value: Any) -> bool:
    if isinstance(value, str):
        return is_number(value) or value.lower().lstrip("+-") in ("nan", "inf")
    return isinstance(value, int | float) and not isinstance(value, bool)


def holds_flags(values: list) -> bool:
    return all(str(value).lower() in LOGICAL for value in _sample(values))


def _could_be_weights(name: Hashable, values: list) -> bool:
    """Mostly numbers, and neither an id nor a flag, by its name or by its values."""
    sample = _sample(values)
    if is_id(str(name)) or is_flag(str(name)) or 2 * sum(map(_is_numeric, sample)) <= len(sample):
        return False
    if is_measure(str(name)):
        return True
    texts = [str(value).removesuffix(".0") for value in values[:5000]]
    counts = len(texts) > 2 and any(texts == [str(k + first) for k in range(len(texts))] for first in (0, 1))
    return not counts and not {str(value).removesuffix(".0") for value in sample} <= {"0", "1"}


def _chosen_name(source: Origin, columns: dict[Hashable, list], wanted: Hashable) -> Hashable | None:
    if wanted in columns:
        return wanted
    alike = [name for name in columns if str(name).casefold() == str(wanted).casefold()]
    if not alike and wanted != "weight":
        raise source.error(f"the edges have no {wanted!r}; they have {', '.join(map(shown, columns)) or 'nothing'}.")
    return next(iter(alike or (name for name in columns if is_weight(str(name)))), None)


def _guessed_name(source: Origin, columns: dict[Hashable, list]) -> Hashable | None:
    fitting = [name for name, values in columns.items() if _could_be_weights(name, values)]
    chosen = fitting[0] if len(fitting) == 1 else None
    said = [f"{shown(chosen)} is read as the weight"] * (chosen is not None)
    if ignored := [shown(name) for name in columns if name != chosen and not is_id(str(name))]:
        said.append(f"{first_few(ignored, len(ignored), 8)} of the edges will be ignored")
    if said:
        source.warn(f"{', and '.join(said)}; weight=NAME chooses, and weight=None takes none.")
    return chosen


def as_numbers(values: list) -> list:
    """A column of text as numbers, if it plainly holds nothing else."""
    given = [value for value in values if value is not None]
    numbers = plain_numbers(given) if all(type(value) is str for value in given) else None
    found = iter(numbers or ())
    return values if numbers is None else [value if value is None else next(found) for value in values]


def _read_numbers(source: Origin, values: list, delimiter: str, line_of: Callable | None) -> list:
    """In a table, one number makes a column of numbers, so that a slip is reported. Elsewhere it takes all."""
    texts = [k for k, value in enumerate(values) if isinstance(value, str)]
    absent = {text for text in NOT_AVAILABLE for text in (text, text.upper(), text.capitalize())} | {""}
    given = [k for k in texts if values[k] not in absent]
    if not (texts and (any if line_of else all)(_is_numeric(values[k]) for k in given)):
        return values
    line_at = line_of or (lambda _: None)
    numbers = column(source, [values[k] for k in given], delimiter, lambda at: line_at(given[at]))
    if len(given) == len(values):
        return numbers
    if lacking := [k for k in texts if values[k] and values[k] in absent]:
        source.warn(f"the weight {values[lacking[0]]!r} is read as missing, and so as 1.", line_at(lacking[0]))
    read = [None if isinstance(value, str) else value for value in values]
    for k, number in zip(given, numbers):
        read[k] = number
    return read


def choose_weights(
    source: Origin,
    draft: Draft,
    delimiter: str = " ",
    line_of: Callable[[int], int] | None = None,
    usual: Hashable = "weight",
    guess: bool = True,
) -> Draft:
    """Put the weights under "weight". A table gives the line of each edge, and its chosen column is renamed."""
    wanted: Any = source.options.weight
    columns = draft.edge_data
    if wanted is None or not len(draft.tails):
        return draft
    if (
        isinstance(wanted, str)
        and "," in wanted
        and wanted.casefold() not in {str(name).casefold() for name in columns}
    ):
        wanted = wanted.split(",")  # as on the command line
    if is_name(wanted):
        chosen = _chosen_name(source, columns, usual if wanted == "weight" else wanted)
        if chosen is None and guess:
            chosen = _guessed_name(source, columns)
        if chosen is None:
            return draft
        weights = _read_numbers(source, columns.pop(chosen) if line_of else columns[chosen], delimiter, line_of)
        draft.weights_from = shown(chosen)
    else:
        listed = isinstance(wanted, list | tuple) and all(isinstance(name, str) for name in wanted)
        names = [_chosen_name(source, columns, name) or name for name in wanted] if listed else wanted
        choice = Choice("weight", names, set(columns))
        read = {name: as_numbers(values) for name, values in columns.items()}
        read |= {
            name: _read_numbers(source, columns[name], delimiter, line_of) for name in choice.names if name in read
        }
        rows = zip(*read.values()) if read else [()] * len(draft.tails)
        weights = choice.values({name: x for name, x in zip(read, row) if x is not None} for row in rows)
        draft.weights_from = ", ".join(map(shown, choice.names)) or "a function"
        ignored = {name for _, name in choice.ignored(lambda: iter([dict(zip(read, range(len(read))))]))}
        draft.edge_data = columns = {name: values for name, values in columns.items() if name in ignored}
    if not set(map(type, weights)) <= {int, float} or not all(-math.inf < x < math.inf for x in weights):
        weights = frozen_values(weights, lambda k: f"{source.name}: edge {draft.edge_name(k)} has a weight that")
    if "weight" in columns and draft.weights_from != "'weight'":
        draft.dropped.append("weight")
    columns["weight"] = weights
    return draft
