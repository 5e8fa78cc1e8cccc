"""Which column or attribute holds the weights, and taking them from it."""

import math
import re
from collections.abc import Hashable
from typing import Any

from ..core.attributes import Choice, frozen_values, is_name
from ..core.brief import USUAL_WEIGHT, first_few, shown
from ..core.errors import InputError
from ..core.options import NAME, option
from .draft import Draft
from .numbers import GAPS, LOGICAL, is_number, numbers, plain_numbers
from .source import NEIGHBOURS, Origin
from .text.table import SAMPLE, counts_up
from .vocabulary import is_counter, is_date, is_id, is_measure, is_numbering, is_time, is_trait, is_weight

Columns = dict[Hashable, list]
_MOMENT = re.compile(r"(1\d|20)\d\d|1\d{9}(\d{3}|\.\d+)?|[89]\d{8}")  # a year, or the seconds since 1970


def _is_numeric(text: str) -> bool:
    return is_number(text) or text.lower().lstrip("+-") in ("nan", "inf")


def _sample(values: list) -> list[str]:
    texts = (str(value).removesuffix(".0") for value in values[:: len(values) // SAMPLE + 1] if value is not None)
    return [text for text in texts if text and text.lower() not in GAPS]


def _counts(values: list) -> bool:
    return len(values) > 1 and counts_up(_sample(values[: SAMPLE - 1]))


def _are_moments(values: list) -> bool:
    return all(map(_MOMENT.fullmatch, _sample(values)))


def _identifies(name: Hashable, values: list) -> bool:
    """It is called an id. With a name such as 'no', it must also count the rows."""
    return is_id(name) or (is_counter(name) and _counts(values))


def _is_amount(name: Hashable, values: list) -> bool:
    """Numbers that are no dates or flags, or what is called a measure and has digits."""
    texts = _sample(values)
    if is_measure(name):
        return any(re.search(r"\d", text) for text in texts)
    is_other = set(texts) <= {"0", "1"} or (is_date(name) and _are_moments(values))
    return 2 * sum(_is_numeric(text.strip("$€£¥% ")) for text in texts) > len(texts) and not is_other


def amounts(columns: Columns) -> list[Hashable]:
    """The columns that could be weights."""
    return [name for name, values in columns.items() if _is_amount(name, values) and not _identifies(name, values)]


def _choices(names: list) -> dict:
    return dict.fromkeys(names[:3], "") | {None: "for no weights"}


def _unnamed_weight(source: Origin, draft: Draft, last_end: int) -> Hashable | None:
    """The column behind the ends, in a table without names. Later ones may hold dates or words."""
    texts = {name: _sample(values) for name, values in draft.edge_data.items() if int(str(name)) > last_end + 1}
    behind = [name for name in texts if not set(map(str.lower, texts[name])) <= LOGICAL.keys()]
    numeric = [name for name in behind if any(map(is_number, texts[name])) and not _are_moments(texts[name])]
    before = [name for name in amounts(draft.edge_data) if name not in texts and not _counts(draft.edge_data[name])]
    before = before[bool(source.options.index) :]
    if before or (behind and numeric != behind[:1]):
        name = [*before, *behind][0]
        cause = f"it is unclear if column {name}, which starts with {shown(draft.edge_data[name][0])}, holds weights."
        raise source.ask(cause, weight=_choices(before + behind), format={} if before + numeric else NEIGHBOURS)
    return next(iter(behind), None)


def _only_amount(source: Origin, draft: Draft) -> Hashable | None:
    """In a table, one that could be a time or a category, or number the rows, is in doubt."""
    found = amounts(draft.edge_data)
    if len(found) == 1:
        name, values = found[0], draft.edge_data[found[0]]
        counting = _counts(values) and (len(values) > 3 or is_numbering(name))
        doubtful = is_time(name) or is_trait(name) or is_date(name) or _are_moments(values) or counting
        if is_measure(name) or not (doubtful and draft.rows):
            return name
    cause = f"the numbers in {first_few(map(shown, found), len(found), 8)} could be weights"
    if found and (draft.rows or "value" in found):
        raise source.ask(f"{cause}.", weight=_choices(found))
    if found:  # a format that keeps all attributes loses nothing
        source.warn(f"{cause}, but are only kept as attributes; {option('weight', NAME)} chooses one.")
    return None


def _open_weight(source: Origin, draft: Draft, only_by_name: bool) -> Hashable | None:
    """The column that is called weight, or else the only one of amounts."""
    if draft.rows and not draft.rows.named:
        return _unnamed_weight(source, draft, draft.rows.last_end)
    called = sorted(filter(is_weight, draft.edge_data), key=lambda name: name != "weight")
    unnamed = draft.kind == "typed edges" and source.stated.weight is USUAL_WEIGHT
    if called and unnamed and _are_moments(draft.edge_data["weight"]):
        raise source.ask("the numbers behind its edges could be years.", weight=_choices(called))
    return next(iter(called), None) if called or only_by_name else _only_amount(source, draft)


def _asked_name(source: Origin, columns: Columns, wanted: Hashable) -> Hashable:
    """In any case."""
    alike = (name for name in columns if str(name).casefold() == str(wanted).casefold())
    if (name := wanted if wanted in columns else next(alike, None)) is None:
        raise source.error(f"the edges have no {wanted!r}; they have {', '.join(map(shown, columns)) or 'nothing'}.")
    return name


def _settle_weight(source: Origin, draft: Draft, only_by_name: bool) -> Any:
    """Afterwards the option names its columns exactly."""
    wanted: Any = source.options.weight
    if isinstance(wanted, str) and "," in wanted and wanted not in draft.edge_data:
        wanted = wanted.split(",")  # as on the command line
    if wanted == "weight":
        wanted = _open_weight(source, draft, only_by_name)
    elif wanted is not None and is_name(wanted):
        wanted = _asked_name(source, draft.edge_data, wanted)
    elif isinstance(wanted, list | tuple):
        wanted = [_asked_name(source, draft.edge_data, name) if isinstance(name, str) else name for name in wanted]
    source.settle(weight=wanted)
    return wanted


def _as_numbers(values: list) -> list:
    """A column of text as numbers, if it plainly holds nothing else."""
    given = [value for value in values if value is not None]
    plain = plain_numbers(given) if all(type(value) is str for value in given) else None
    found = iter(plain or ())
    return values if plain is None else [value if value is None else next(found) for value in values]


def _read_numbers(source: Origin, draft: Draft, values: list) -> list:
    """In a table, one number makes a column of numbers, so that a slip is reported. Elsewhere it takes all."""
    absent = "", source.options.missing
    given = [k for k, value in enumerate(values) if isinstance(value, str) and value not in absent]
    if not (any if draft.rows else all)(_is_numeric(values[k]) for k in given):
        return values
    found = numbers(source, [values[k] for k in given], lambda at: draft.line(given[at]))
    if len(given) == len(values):
        return found
    read = dict(zip(given, found))
    return [read.get(k) if isinstance(value, str) else value for k, value in enumerate(values)]


def _from_one(source: Origin, draft: Draft, name: Hashable) -> list:
    """A table's column is renamed, and any other attribute is copied."""
    rows = draft.rows
    draft.weights_from = draft.weights_from or (f"column {name}" if rows and not rows.named else shown(name))
    if rows and name in rows.strays:
        raise source.error("this edge lacks one of its ends.", rows.strays[name])
    return _read_numbers(source, draft, draft.edge_data.pop(name) if rows else draft.edge_data[name])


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


def _checked(source: Origin, draft: Draft, weights: list) -> list:
    if set(map(type, weights)) <= {int, float} and all(-math.inf < x < math.inf for x in weights):
        return weights
    try:
        return frozen_values(weights, lambda k: f"edge {draft.edge_name(k)} has a weight that")
    except InputError as error:
        raise source.ask(str(error), weight={None: "to leave the weights out"}) from None


def _keep_other_columns(source: Origin, draft: Draft, named: bool) -> None:
    """A table's columns stay as attributes, if they have names and do not just number the edges."""
    columns = {
        x: cells
        for x, cells in draft.edge_data.items()
        if not (x == "key" or is_numbering(x) and _identifies(x, cells))
    }
    if named and source.stated.weight is not None:
        draft.edge_data = {name: _as_numbers(cells) for name, cells in columns.items()}
    else:
        draft.dropped += [name if named else f"column {name}" for name in columns]
        draft.edge_data = {}


def take_weights(source: Origin, draft: Draft, only_by_name: bool) -> None:
    """Put them under "weight". With `only_by_name`, no attribute is taken for holding numbers."""
    weights, wanted = None, _settle_weight(source, draft, only_by_name) if len(draft.tails) else None
    if wanted is not None:
        weights = _checked(source, draft, (_from_one if is_name(wanted) else _from_several)(source, draft, wanted))
    if draft.rows:
        _keep_other_columns(source, draft, draft.rows.named)
    if weights is not None:
        if "weight" in draft.edge_data and source.options.weight != "weight":
            draft.dropped.append("weight")
        draft.edge_data["weight"] = weights
