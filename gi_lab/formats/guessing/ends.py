"""Which two columns of a table hold the ends of its edges. Where that is unclear, we ask."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ...core.errors import InputError
from ..numbers import plain_numbers
from ..source import Origin
from ..text.edgelists import Ends, listing
from ..text.table import Column, Table
from .names import is_index, is_measure, is_role, is_time, is_trait, is_weight, may_be_times, named_ends, paired_names


def _example(names: Sequence[str], ends: Ends) -> str:
    return "columns=({}, {})".format(*(repr(names[k]) if names and names[k] else k for k in ends))


def _question(source: Origin, names: Sequence[str], table: Table, example: Ends, hint: str = "") -> InputError:
    seen = f"are {listing(names)}" if names else f"start with {listing(table.row(int(table.widths.argmax())))}"
    return source.error(
        f"it is unclear which two columns hold the ends of the edges. They {seen}. "
        f"Name two, or give their positions, as in {_example(names, example)}.{hint}"
    )


def _linked(columns: list[Column], places: Sequence[int]) -> list[Ends]:
    """The pairs of columns that share labels, as the ends of any graph with a path in it do."""
    return [(i, j) for i, j in combinations(places, 2) if columns[i].shared(columns[j])]


class _Named:
    """The columns of a table with a header.

    `labels` could hold vertices, and `plain` are those of them that are no trait. `free` are neither an index nor
    the weight, and `first` are the first two of those. `pairs` have names that go together.
    """

    def __init__(self, names: list[str], table: Table) -> None:
        self.names, self.table, self.known = names, table, named_ends(names)
        self.columns = table.columns(min(len(names), 100))
        self.free = [k for k, column in enumerate(self.columns) if not self._is_aside(k, column)]
        self.labels = [k for k in self.free if self._could_hold_labels(k)]
        self.plain = [k for k in self.labels if not is_trait(names[k])]
        self.first = (self.free[0], self.free[1]) if len(self.free) > 1 else (0, 1)
        self.linked = _linked(self.columns, self.labels)
        named = dict.fromkeys([self.known, *paired_names(names)])
        self.pairs = [
            pair for pair in named if pair and (set(pair) <= set(self.labels) or set(pair) == set(self.first))
        ]

    def _is_aside(self, k: int, column: Column) -> bool:
        return is_weight(self.names[k]) or (is_index(self.names[k]) and (column.distinct or k > 1))

    def _could_hold_labels(self, k: int) -> bool:
        column, name = self.columns[k], self.names[k]
        return not (column.fractional or (column.numeric and is_measure(name)) or name.lower() == "key")

    @property
    def worded(self) -> bool:
        """Whether the first two free columns hold words that could be labels."""
        return all(k in self.plain and not self.columns[k].numeric and self.columns[k].variety > 1 for k in self.first)

    def has_loops(self, pair: Ends) -> bool:
        """Ends seldom agree in a row, but two scores often do."""
        return bool((self.columns[pair[0]].codes == self.columns[pair[1]].codes).any())

    @property
    def counting(self) -> bool:
        """Whether the first free column numbers the rows, and the next two share labels."""
        return self.columns[self.free[0]].counts and len(self.table) > 2 and tuple(self.free[1:3]) in self.linked


def _holds_years(names: list[str], table: Table, k: int) -> bool:
    years = (re.fullmatch(r"(1[5-9]|20)\d\d(-\d\d-\d\d)?", cell) for cell in table.column(k).sample)
    return k > 1 and names[k].lower() in ("from", "to") and all(years)


def source_and_target(names: list[str], table: Table) -> Ends | None:
    r"""Unless they may be times: start and end, or from and to above years.

    For: 'weight,target,source\n2,b,a'
    """
    known = named_ends(names)
    timed = len(names) > 2 and any(may_be_times(names[k]) or _holds_years(names, table, k) for k in known or ())
    return None if timed else known


def table_of_vertices(source: Origin, names: list[str]) -> None:
    r"""For: 'Id,Label\n1,Ann\n2,Bob'"""
    if [name.lower() for name in names] == ["id", "label"]:
        raise source.error("this is a table of vertices, and not of edges. If it is of edges, use columns=(0, 1).")


def ids_and_their_parents(source: Origin, t: _Named) -> Ends | None:
    r"""For: 'id,name,manager_id\n1,Ann,\n2,Bob,1\n3,Cy,1'"""
    led_by_ids = t.names[0] and is_index(t.names[0]) and 0 not in t.free
    return (0, t.plain[0]) if led_by_ids and len(t.plain) == 1 and t.columns[t.plain[0]].shared(t.columns[0]) else None


def first_two_go_together(source: Origin, t: _Named) -> Ends | None:
    r"""Their names are a pair, or there are no others.

    For: 'edge,node1,node2,note\n1,a,b,x'
    """
    if t.first[::-1] in t.pairs:
        return t.first[::-1]
    return t.first if t.first in t.pairs or len(t.free) <= 2 else None


def interval_behind_two_labels(source: Origin, t: _Named) -> Ends | None:
    r"""Start and end are times if no start is after its end, and two columns of words stand in front.

    For: 'user,item,start,end\nann,p1,3,5\nbo,p1,4,9\nbo,p2,5,7'
    """
    if not (t.known and t.worded and all(may_be_times(t.names[k]) for k in t.known)):
        return None
    starts, ends = (plain_numbers([cell or "" for cell in t.table[:3000].column(k).cells()]) for k in t.known)
    if not (starts and ends and all(x <= y for x, y in zip(starts, ends))):
        return None
    source.warn(f"start and end are read as times, and not as the ends; {_example(t.names, t.known)} takes them.")
    return t.first


def one_pair_of_names(source: Origin, t: _Named) -> Ends | None:
    r"""Unless the first two share labels, or the pair measures something twice for the names in front.

    For: 'molecule,atom_0,atom_1\nm,0,1\nm,1,2'
    """
    if len(t.pairs) != 1:
        return None
    lead = t.columns[t.free[0]]
    named_rows = (len(t.table) > 1 and lead.distinct and not lead.numeric) or (t.worded and t.has_loops(t.pairs[0]))
    measured_twice = named_rows and t.columns[t.pairs[0][0]].numeric
    rivalled = t.first in t.linked and not (t.counting or lead.variety == 1)
    return None if measured_twice or rivalled else t.pairs[0]


def first_two_unrivalled(source: Origin, t: _Named) -> Ends | None:
    r"""They share labels, or no other column could be an end.

    For: 'who,whom,city\nann,bo,Oslo\nbo,cy,Rome', header=True
    """
    if t.pairs or t.counting or not set(t.first) <= set(t.labels):
        return None
    rivals = [k for k in t.plain if k not in t.first and not t.columns[k].numeric]
    return t.first if t.first in t.linked or not (t.linked or rivals) else None


def first_two_for_want_of_better(source: Origin, t: _Named) -> Ends | None:
    r"""No other words are shared, or the first two have the names of things that are joined.

    Pairs of names behind them, such as goals_1 and goals_2, are no rivals to words, nor if there are several such
    pairs.

    For: 'host,guest,city\nAjax,PSV,Oslo\nAZ,NEC,Rome', header=True
    """
    roles, joined = all(is_role(t.names[k]) for k in t.first), bool(_linked(t.columns, t.first))
    unlikely = any(is_time(t.names[k]) or is_trait(t.names[k]) for k in t.first)
    others = any(not t.columns[second].numeric for _, second in t.linked)
    beaten = t.worded or (joined and not t.has_loops(t.first) and (len(t.pairs) > 1 or any(map(t.has_loops, t.pairs))))
    rivalled = t.pairs and (t.known or not beaten or any(set(pair) & set(t.first) for pair in t.pairs))
    if rivalled or unlikely or (not joined and (t.counting or (others and not roles))):
        return None
    if t.pairs or not roles:
        source.warn(f"the ends are read from {_example(t.names, t.first)}; that option takes others.")
    return t.first


_BY_NAME = [
    ids_and_their_parents,
    first_two_go_together,
    interval_behind_two_labels,
    one_pair_of_names,
    first_two_unrivalled,
    first_two_for_want_of_better,
]


def ends_by_name(source: Origin, names: list[str], table: Table) -> Ends:
    if known := source_and_target(names, table):
        return known
    if len(names) <= 2 or not any(names[:2]):
        table_of_vertices(source, names)
        return 0, 1
    t = _Named(names, table)
    for rule in _BY_NAME:
        if ends := rule(source, t):
            return ends
    if source.stated.layout and not t.pairs:
        return t.first
    example = (*t.pairs, *t.linked, t.first)[0]
    raise _question(
        source, names, table, example, f" The first two are {_example(names, t.first)}." * (example != t.first)
    )


# Without a header, the first two columns are the ends. These rules object.


def too_many_fields(source: Origin, table: Table, widths: set[int]) -> None:
    r"""For: 'a b c d e\nb c'"""
    if table.width > 4 or (table.width == 4 and len(widths) > 1):
        raise source.error(
            f"{table.width} fields fit neither an edge list nor a square matrix. Labels with spaces need quotes. If "
            "the extra fields belong to an edge, use layout='edges'; for a vertex and its neighbours, "
            "format='adjlist'; for rows against columns, layout='two-mode'; for a matrix, layout='matrix'.",
            table.line(int(table.widths.argmax())),
        )


def some_lack_a_weight(source: Origin, table: Table, widths: set[int]) -> None:
    r"""For: 'a b 2\nb c'"""
    if widths == {2, 3} and source.options.weight:
        source.warn(
            "this edge has no third field, as others do, so its weight is 1; layout='edges' agrees, and "
            "format='adjlist' reads a vertex and its neighbours.",
            table.line(int((table.widths == 2).argmax())),
        )


def dimacs_without_its_first_line(source: Origin, table: Table, a: Column, b: Column, c: Column) -> None:
    r"""For: 'e 1 2\ne 2 3'"""
    if a.sample in (["e"], ["a"]) and b.numeric and c.numeric and (a.sample == ["e"] or b.shared(c)):
        raise _question(source, (), table, (1, 2), " If this is DIMACS, it lacks its line 'p edge VERTICES EDGES'.")


def relation_in_the_middle(source: Origin, table: Table, a: Column, b: Column, c: Column) -> None:
    r"""Numbers can meet by chance, so between those only one relation throughout is telling.

    For: 'a knows b\nb likes c'
    """
    if b.numeric or a.numeric != c.numeric:
        return
    if b.variety == 1 or (a.shared(c) and not a.numeric):
        hint = " Cytoscape's SIF and other triples have them there. A vertex and its neighbours need format='adjlist'."
        raise _question(source, (), table, (0, 2), hint)
    if a.shared(c) and not b.distinct:
        raise _question(source, (), table, (0, 2), " If the second holds vertices too, use columns=(0, 1).")


def row_numbers_in_front(source: Origin, table: Table, a: Column, b: Column, c: Column) -> None:
    r"""Or something else, as only the next two share labels. A weight can equal a label, so numbers must do so often.

    For: '0,a,b\n1,b,c'
    """
    often = b.variety > 1 and 2 * b.shared(c) > max(b.variety, c.variety)
    if not c.numeric:
        telling = b.shared(c) or (a.counts and not b.numeric)
    else:
        telling = (a.counts or not a.numeric) and b.shared(c) and often
    if telling:
        raise _question(source, (), table, (1, 2))


def could_number_the_rows(source: Origin, table: Table, a: Column, b: Column, c: Column) -> None:
    r"""For: '0 1 2\n1 2 3\n2 3 1\n3 1 4\n4 4 2'"""
    if a.counts and len(table) > 4 and 2 * b.shared(c) > max(b.variety, c.variety) and not b.distinct:
        raise _question(source, (), table, (1, 2), " If the first does not number the rows, use columns=(0, 1).")


def ends_by_place(source: Origin, table: Table) -> Ends:
    if source.options.index:
        return 1, 2
    if source.stated.layout:
        return 0, 1
    widths = set(np.flatnonzero(np.bincount(table.widths)).tolist()) - {1}
    too_many_fields(source, table, widths)
    some_lack_a_weight(source, table, widths)
    if table.width > 2 and len(table) > 1:
        a, b, c = table.columns(3)
        objections = dimacs_without_its_first_line, relation_in_the_middle, row_numbers_in_front
        for rule in [could_number_the_rows] if a.shared(b) else objections:
            rule(source, table, a, b, c)
    return 0, 1
