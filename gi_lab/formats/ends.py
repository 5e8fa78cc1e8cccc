"""Which two columns of a table hold the ends of its edges. Where that is unclear, we ask."""

import re
from collections.abc import Hashable, Sequence
from itertools import combinations

from ..brief import first_few, shown
from ..result import InputError
from .names import is_index, is_measure, is_trait, is_weight, may_be_times, named_ends, paired_names
from .source import Origin
from .table import Column, Table

Ends = tuple[int, int]


class NoSuchColumn(InputError):
    """`columns=` does not fit this table."""


def _listing(names: Sequence[Hashable]) -> str:
    return first_few((f"{k} {shown(name)}" for k, name in enumerate(names)), len(names), 30)


def _place(wanted: Hashable, names: Sequence[Hashable], count: int) -> int | None:
    if wanted in names:
        return names.index(wanted)
    if re.fullmatch(r"-?\d{1,9}", str(wanted)):
        return place % count if -count <= (place := int(str(wanted))) < count else None
    return next((k for k, name in enumerate(names) if str(name).casefold() == str(wanted).casefold()), None)


def asked_ends(source: Origin, names: Sequence[Hashable], starts: Sequence[str] = ()) -> Ends:
    """Those of `columns=`: a name, or else a position from 0. A table without names shows how it `starts`."""
    places = []
    for wanted in source.options.columns or ():
        if (place := _place(wanted, names, len(names or starts))) is None:
            raise NoSuchColumn(
                f"{source.name}: there is no column {shown(wanted)}; it has {_listing(names or starts)}."
            )
        places.append(place)
    if places[0] == places[1]:
        raise source.error("columns must name two different columns.")
    return places[0], places[1]


def _question(source: Origin, names: Sequence[str], named: bool, example: Ends, hint: str = "") -> InputError:
    first, second = (repr(names[k]) if named and names[k] else k for k in example)
    return source.error(
        f"it is unclear which two columns hold the ends of the edges. They {'are' if named else 'start with'} "
        f"{_listing(names)}. Name two, or give their positions, as in columns=({first}, {second}).{hint}"
    )


def _linked(columns: list[Column], places: Sequence[int]) -> list[Ends]:
    """The pairs of columns that share labels, as the ends of any graph with a path in it do."""
    return [(i, j) for i, j in combinations(places, 2) if columns[i].shared(columns[j])]


def _could_hold_labels(name: str, column: Column) -> bool:
    measured = column.fractional or (column.numeric and is_measure(name))
    return not (measured or is_weight(name) or name.lower() == "key")


def _holds_years(names: list[str], table: Table, k: int) -> bool:
    years = (re.fullmatch(r"(1[5-9]|20)\d\d(-\d\d-\d\d)?", cell) for cell in table.column(k).sample)
    return k > 1 and names[k].lower() in ("from", "to") and all(years)


def ends_by_name(source: Origin, names: list[str], table: Table) -> Ends:
    """Columns called source and target; else one pair of names that go together; else the first two, if none rivals."""
    known = named_ends(names)
    if known and not any(may_be_times(names[k]) or _holds_years(names, table, k) for k in known):
        return known
    if len(names) <= 2:
        if [name.lower() for name in names] == ["id", "label"]:
            raise source.error("this is a table of vertices, and not of edges. If it is of edges, use columns=(0, 1).")
        return known or (0, 1)
    columns = [table.column(k) for k in range(min(len(names), 100))]
    free = [k for k, column in enumerate(columns) if not (is_index(names[k]) and (column.distinct or k > 1))]
    labels = [k for k in free if _could_hold_labels(names[k], columns[k])]
    pairs = [pair for pair in dict.fromkeys([known, *paired_names(names)]) if pair and set(pair) <= set(labels)]
    plain = [k for k in labels if not is_trait(names[k])]
    if names[0] and 0 not in free and len(plain) == 1 and columns[plain[0]].shared(columns[0]):
        return 0, plain[0]  # a table of ids and their parents
    free = [k for k in free if not is_weight(names[k])]
    if len(free) < 2:
        return 0, 1
    first, linked, lead = (free[0], free[1]), _linked(columns, labels), columns[free[0]]
    if first in pairs or first[::-1] in pairs or len(free) == 2:
        return first[::-1] if first[::-1] in pairs else first
    counting = lead.counts and len(table) > 2 and (free[1], free[2]) in linked
    if len(pairs) == 1:
        measured_twice = len(table) > 1 and lead.distinct and not lead.numeric and columns[pairs[0][0]].numeric
        if (first not in linked or counting or lead.variety == 1) and not measured_twice:
            return pairs[0]
    elif not pairs and set(first) <= set(labels) and not counting:
        rivals = [k for k in plain if k not in first and not columns[k].numeric]
        if first in linked or not (linked or rivals):
            return first
    raise _question(source, names, True, (*pairs, *linked, first)[0])


def ends_by_place(source: Origin, table: Table) -> Ends:
    """The first two columns, unless they share no label and one of them is plainly something else."""
    if table.width < 3 or len(table) < 2:
        return 0, 1
    columns = a, b, c = [table.column(k) for k in range(3)]
    linked, starts = _linked(columns, range(3)), table.row(int(table.widths.argmax()))
    if (0, 1) in linked:
        if a.counts and len(table) > 4 and 2 * b.shared(c) > max(b.variety, c.variety) and not b.distinct:
            source.warn(
                "the first two columns are read as the ends. If the first numbers the rows, use columns=(1, 2)."
            )
        return 0, 1
    if a.sample in (["e"], ["a"]) and b.numeric and c.numeric and (a.sample == ["e"] or (1, 2) in linked):
        raise _question(source, starts, False, (1, 2), " If this is DIMACS, it lacks its line 'p edge VERTICES EDGES'.")
    outer_linked = (0, 2) in linked and not (a.numeric and b.distinct)  # numbers can meet by chance
    if not b.numeric and a.numeric == c.numeric and (b.variety == 1 or outer_linked):
        raise _question(source, starts, False, (0, 2), " Cytoscape's SIF and other triples have them there.")
    last_linked = (1, 2) in linked and (a.counts or not (a.numeric and c.numeric))
    if last_linked or (a.counts and not (b.numeric or c.numeric)):
        raise _question(source, starts, False, (1, 2))
    return 0, 1
