"""Which two columns of a table hold the ends of its edges."""

import re
from collections.abc import Hashable, Sequence
from itertools import combinations

from ...core.brief import first_few, shown
from ...core.errors import InputError
from ..source import NEIGHBOURS, Origin
from ..vocabulary import (
    is_date,
    is_familiar,
    is_measure,
    is_numbering,
    is_time,
    is_trait,
    named_ends,
    names_columns,
    paired_names,
    words,
)
from .table import Column, Table

Ends = tuple[int, int]
_FRACTION = re.compile(r"-?\d*[.,]\d*[1-9]\d*")
_MOMENT = re.compile(r"(1[5-9]|20)\d\d|\d{4}-\d\d-\d\d.*|\d\d?[:./]\d\d([:./]\d+)?")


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
        if (place := _place(wanted, names, max(len(names or starts), 2))) is None:
            raise source.misfit("columns", f"there is no column {shown(wanted)}; it has {_listing(names or starts)}.")
        places.append(place)
    if places[0] == places[1]:
        raise source.error("columns must name two different columns.")
    return places[0], places[1]


def _is_aside(name: str, column: Column) -> bool:
    """Its name says that it is an index, an amount, a date or a trait."""
    if is_numbering(name):
        return column.distinct or not name
    return is_trait(name) or is_date(name) or name == "key" or (column.numeric and (is_measure(name) or name == "time"))


def _numbers_the_rows(a: Column, b: Column, c: Column) -> bool:
    """Whether the first of three columns could be an index. That of a path counts too, but so does its second."""
    if not a.counts or len(a.codes) < 2:
        return False
    if not b.numeric:
        return not c.numeric
    return not b.distinct and len(a.codes) > 3 and 2 * b.shared(c) > max(b.variety, c.variety)


class _Columns:
    """`free` are those that could hold vertices, and `first` are the first two of them."""

    def __init__(self, names: list[str], body: Table) -> None:
        self.names, self.all = names, list(map(body.column, range(min(len(names) or body.width, 30))))
        self.free = [k for k, column in enumerate(self.all) if not (names and _is_aside(names[k], column))]
        self.sources, self.paired = (
            [pair for pair in find(names) if set(pair) <= set(self.free)] for find in (named_ends, paired_names)
        )
        fractional = {k for k in self.free if any(map(_FRACTION.fullmatch, self.all[k].sample))}
        if fractional.isdisjoint(self.free[:2]):  # otherwise labels look like that, as 1.2 does
            self.free = [k for k in self.free if k not in fractional]
        self.first = (self.free[0], self.free[1]) if len(self.free) > 1 else (0, max([1, *self.free]))

    def linked(self, pair: Ends) -> bool:
        """Whether they share labels, as the ends do in any graph with a path in it."""
        return bool(self.all[pair[0]].shared(self.all[pair[1]]))

    def worded(self, pair: Ends) -> bool:
        return not any(self.all[k].numeric or self.all[k].variety < 2 for k in pair)

    def named(self) -> list[Ends]:
        """Source and target. Behind two columns of words, they may also be the times from and to which those met."""
        for pair in sorted(self.sources, key=self.linked, reverse=True)[:1]:
            start = self.all[pair[0]]
            times = all(map(_MOMENT.fullmatch, start.sample)) or (is_time(self.names[pair[0]]) and start.numeric)
            return [self.first, pair] if times and self.worded(self.first) and pair[0] not in self.first else [pair]
        return []

    def rivals(self) -> list[Ends]:
        """Other pairs than the first two that could be the ends."""
        free, (a, b) = self.free, (self.all[k] for k in self.first)
        if len(free) < 3:
            return [] if len(free) == 2 or self.linked(self.first) else [(0, 1), (1, 2)]
        flags = self.names and len(a.codes) > 3 and {"0", "1"} in (set(a.sample), set(b.sample))
        if _numbers_the_rows(a, b, c := self.all[free[2]]) or flags:
            return [(free[1], free[2])]
        if b.variety == 1 and a.numeric == c.numeric > b.numeric:  # one relation throughout
            return [(free[0], free[2])]
        return self._sharing(a.numeric and b.numeric)

    def _sharing(self, numeric: bool) -> list[Ends]:
        """Pairs that share labels. Amounts do so by chance, so numbers count for less."""
        free = self.free
        pairs = [pair for pair in combinations(free, 2) if self.linked(pair)]
        if self.linked(self.first) or (numeric and not self.names):
            return [pair for pair in pairs if self.worded(pair)]
        familiar = self.names and all(is_familiar(self.names[k]) for k in self.first)
        return pairs + [(free[0], k) for k in free[2:] if not (self.all[k].numeric or familiar)]

    def parents(self) -> list[Ends]:
        """In a table of vertices, a column may hold the id of another row."""
        led_by_ids = list(map(words, self.names[:1])) == ["id"]
        return [(0, k) for k in self.free if led_by_ids and self.all[k].shared(self.all[0]) == self.all[k].variety > 0]

    def candidates(self) -> list[Ends]:
        """The pairs that could be the ends, the likeliest first."""
        if named := self.named():
            return named
        paired = self.paired
        if self.first in paired:
            return [self.first]
        if self.linked(self.first) and self.worded(self.first):
            paired = [pair for pair in paired if self.worded(pair)]
        elif len(paired) == 1 and not self.linked(self.first) and self.worded(paired[0]) >= self.worded(self.first):
            return paired
        return list(dict.fromkeys([*paired, *self.parents(), *self.rivals(), self.first]))


def _question(source: Origin, names: list[str], starts: list[str], pairs: list[Ends]) -> InputError:
    seen = f"are {_listing(names)}" if names else f"start with {_listing(starts)}"
    choices = {tuple(names[k] if names and names[k] else k for k in pair): "" for pair in (*pairs[:2], pairs[-1])}
    return source.ask(
        f"it is unclear which two columns hold the ends of the edges. They {seen}.",
        columns=choices,
        format={} if names else NEIGHBOURS,
    )


def ends_of(source: Origin, names: list[str], body: Table) -> Ends:
    starts = body.row(int(body.widths.argmax())) if len(body) else []
    if source.options.columns:
        return asked_ends(source, names, starts)
    found = named_ends(names)[:1] or [(1, 2) if source.options.index and not names else (0, 1)]
    if len(names or starts) > 2 and (any(names[:2]) if names else not (source.stated.layout or source.options.index)):
        found = _Columns(names, body).candidates()
    lists_vertices = list(map(words, names[:2])) in (["id", "label"], ["id", "name"]) and not names_columns(names)
    if len(found) > 1 or lists_vertices or (len(names) == 2 and names[1] == "weight"):
        raise _question(source, names, starts, found)
    return found[0]
