"""Telling the title and header of an edge list from its edges.

A row is a header if it names the ends, or has words above numbers; but never if its cells recur as vertices.
"""

import re
from collections.abc import Sequence

from ..numbers import are_numbers, is_number
from ..source import Origin
from ..text.table import Table
from .counts import rows_of_counts
from .names import is_familiar, is_header, is_index, is_weight, named_ends, paired_names, shape

_TOP = 10  # rows among which a header is looked for
_SHORT_NAME = re.compile(r"[^VX]\d")  # as n1; but V1 and X1 are R's


def _like_labels(name: str, labels: list[str]) -> bool:
    """Vertices may be called n1 and n2 too, or u and v, or 0 and 1."""
    if is_number(name):
        return any(map(is_number, labels))
    if _SHORT_NAME.fullmatch(name) and any(re.fullmatch(r"\D\d+", label) for label in labels):
        return True
    if re.search(r"\d", name) and re.sub(r"\d+", "0", name) in {re.sub(r"\d+", "0", label) for label in labels}:
        return True
    stem = name.casefold()[:-1]
    return any(label.casefold().startswith(stem) if stem else len(label) == 1 and label.isalpha() for label in labels)


# What makes a row sound like a header. Each gives the places of the ends.


def pair_of_names(cells: list[str], below: Table) -> Sequence[int] | None:
    r"""For: 'node1 node2\nann bo'"""
    for i, j in paired_names(cells):
        if not _like_labels(cells[i], below.column(i).sample + below.column(j).sample):
            return i, j
    return None


def named_index(cells: list[str], below: Table) -> Sequence[int] | None:
    r"""For: 'id,who,whom\ne1,ann,bo\ne2,bo,cy'"""
    return (1, 2) if len(cells) > 2 and cells[0] and is_index(cells[0]) and below.column(0).distinct else None


def familiar_names(cells: list[str], below: Table) -> Sequence[int] | None:
    r"""For: 'person,friend\nann,bo'"""
    familiar = [cell for cell in cells[:100] if is_familiar(cell) and not re.search(r"\d", cell)]
    return (0, 1) if len(familiar) > 1 or any(map(is_weight, cells[2:])) else None


def above_row_numbers(cells: list[str], below: Table) -> bool:
    r"""The header of a pandas or R table is blank there, or is printed without that. Two blanks head two ends.

    For: ',0,1\n0,a,b\n1,b,c\n2,c,d'
    """
    if len(below) and not cells[0]:
        return len(cells) > 2 and (below.column(0).distinct if cells[1] else not is_header(below.row(0)))
    counts = len(cells) > 1 and cells == list(map(str, range(len(cells))))
    return counts and bool(len(below) and (below.widths == len(cells) + 1).all()) and below.column(0).counts


def asked_for(source: Origin, cells: list[str]) -> bool:
    r"""For: 'p,q\nr,s', columns=('q', 'p')"""
    asked = [name for name in source.options.columns or () if isinstance(name, str)]
    return bool(asked) and set(asked) <= set(cells) and (source.options.header or not all(map(str.isdecimal, asked)))


def wider_than_the_rows(table: Table, k: int) -> bool:
    r"""It is a title, whatever its words.

    For: 'Flights from here to there\n1 2\n2 3'
    """
    return k + 1 < len(table) and table.widths[k] > table[k + 1 :][:50].width + (2 if k else 1)


def comes_after_edges(table: Table, k: int, alike: list[list[str]]) -> bool:
    r"""`alike` are the rows above it with as many cells.

    For: 'a b\nb c\nc d\nfrom to\nx y'
    """
    shared = set(table.row(k)) & {cell for row in alike for cell in row} - {""}
    return bool(k and (k + 1 == len(table) or len(alike) > 1 or shared))


def target_that_is_a_vertex(source: Origin, table: Table) -> bool:
    r"""For: 'source,target\nsource,sink'"""
    cells = table.row(0)
    doubt = "this is read as a header, though it names a vertex; header=False makes it an edge."
    telling = (len(cells) > 2 and not is_number(cells[2])) or cells[1].lower() == "target"
    return telling and source.settle(doubt, table.line(0))


def names_the_ends(source: Origin, table: Table, k: int, after_a_like_row: bool) -> bool:
    r"""Only source and target may follow a title of several cells, unless that starts with a blank, as NodeXL's does.

    For: 'from to\nann bo'
    """
    cells, below = table.row(k), table[k + 1 :][:3000]
    known = named_ends(cells)
    places: Sequence[int] | None = known
    if not known and len(below) and ((table.widths[:k] == 1) | (table[:k].column(0).codes == 0)).all():
        places = pair_of_names(cells, below) or named_index(cells, below) or familiar_names(cells, below)
    if not places or source.options.header:
        return bool(places)
    if any(table.recurs(row, places, k + 1) for row in range(k + 1)):
        return bool(known) and k == 0 and target_that_is_a_vertex(source, table)
    if (after_a_like_row and table.row(0)[0]) or all(map(_SHORT_NAME.fullmatch, cells)):
        source.warn("this is read as a header; header=False makes every row an edge.", table.line(k))
    return True


def _named_header(source: Origin, table: Table, depth: int) -> int | None:
    for k in range(min(len(table), depth)):
        cells = table.row(k)
        alike = [table.row(row) for row in range(k) if table.widths[row] == len(cells)]
        if asked_for(source, cells):
            return k
        if wider_than_the_rows(table, k) or comes_after_edges(table, k, alike):
            continue
        if (not alike and above_row_numbers(cells, table[k + 1 :])) or names_the_ends(source, table, k, bool(alike)):
            return k
    return None


# Rows that cannot be data. `numeric` says which columns hold numbers further down.


def words_above_numbers(cells: list[str], numeric: list[bool]) -> bool:
    r"""For: 'wer,wen,wie oft\na,b,2\nb,c,5'"""
    return not is_number(cells[0]) and any(x and cell and not is_number(cell) for x, cell in zip(numeric, cells))


def phrase_among_words(table: Table, k: int, numeric: list[bool]) -> bool:
    r"""For: 'Our class\na,b\nb,c'"""
    edges = table[k + 1 :][table.widths[k + 1 :] > 1]
    return not is_number(table.row(k)[0]) and (numeric[0] or " " not in "".join(edges.labels))


def unlike_all_labels(cells: list[str], below: Table) -> bool:
    r"""Three or more rows follow, whose labels are all of one kind. Among single letters, u and v are of another kind
    unless the letters run up to them.

    For: 'u,v\nA,B\nA,C\nB,C'
    """
    labels = below[:100].labels
    if cells[:2] == ["V1", "V2"] and not any(re.fullmatch(r"V\d+", label) for label in below.labels):  # R's names
        return len(below) > 0
    shapes = set(map(shape, labels))
    names = "".join(cells[:2]) in ("uv", "UV", "ij") and set("hktwTW").isdisjoint(labels)
    return len(below) > 2 and len(shapes) == 1 < len(cells) and (names or shapes.isdisjoint(map(shape, cells[:2])))


def _is_foreign(table: Table, k: int, numeric: list[bool]) -> bool:
    cells = table.row(k)
    if len(cells) > len(numeric):
        foreign = not are_numbers(cells[2:])
    elif len(cells) == 1 and " " in cells[0]:
        foreign = phrase_among_words(table, k, numeric)
    else:
        foreign = words_above_numbers(cells, numeric) or unlike_all_labels(cells, table[k + 1 :])
    return foreign and not table.recurs(k)


def dropped_on_thin_evidence(source: Origin, rows: Table, named: bool, numeric: list[bool]) -> None:
    r"""For: 'Ann Bo\n1 2\n2 3'"""
    cells, line = rows.row(0), rows.line(0)
    one_word = len(cells) == 1 and " " not in cells[0]
    if len(numeric) == 2 and (named or one_word) and not is_index(cells[0]):
        source.warn(f"{rows.said(0)} is read as a header; header=False makes it data.", line)
    elif not (named or any(numeric[:2])) and len(cells) > 1:
        source.warn(f"{rows.said(0)} is read as a title. Labels with spaces need quotes, or skip=0.", line)


def could_be_a_header(source: Origin, table: Table) -> None:
    r"""Its words are longer than the labels, or are x and y, and none recurs; or it has a word above numbers; or it
    is unlike all labels.

    For: 'lähtö,määrä\nOslo,Bern\nBern,Riga'
    """
    cells, labels = table.row(0), table[1:].labels
    if any(map(is_number, cells)):
        doubtful = not are_numbers(cells[:2]) and are_numbers(labels)
    else:
        longer = len(cells[0]) > 2 or max(map(len, cells)) > min(map(len, labels), default=0)
        suspect = longer or source.options.columns or "".join(cells).lower() in ("uv", "ij", "xy")
        doubtful = bool(suspect) and not table.recurs(0, range(min(len(cells), 9)))
    if doubtful or set(map(shape, cells)).isdisjoint(map(shape, labels[:200])):
        doubt = "is read as data; if it is a header or title, use header=True or skip=1."
        source.warn(f"{table.said(0)} {doubt}", table.line(0))


def _unnamed_header(source: Origin, table: Table, depth: int) -> tuple[int, bool]:
    """The rows to skip, and whether a header follows. One that is asked for, but names nothing, is skipped."""
    body = table[len(table) // 2 :] if len(table) < 2 * _TOP else table[_TOP:][:3000]
    numeric, top = [column.numeric for column in body.columns(min(body.width, 100))], 0
    while top < min(depth, len(table) - 1) and _is_foreign(table, top, numeric):
        top += 1
    if source.options.header and not top:
        top = 1 if are_numbers(table.row(0)) else int((table.widths > 1).argmax()) + 1
    if (
        0 < top < min(depth, len(table) - 1)
        and table.widths[top - 1] > body.width
        and names_the_ends(source, table[top:], 0, False)
    ):
        return top, True
    cells = table.row(top - 1) if top else []
    named = max(body.width - 1, 2) <= len(cells) <= body.width
    if source.options.header is None:
        if top and (named or depth > 1):
            dropped_on_thin_evidence(source, table[top - 1 :], named, numeric)
        elif top:  # skip= is stated, so a title is data
            return 0, False
        if not named and len(table) > top + 1:
            could_be_a_header(source, table[top:])
    return (top - 1, True) if named and not are_numbers(cells) else (top, False)


def row_numbers_without_a_name(source: Origin, rows: Table) -> bool:
    r"""As R and pandas print them.

    For: 'from to\n1 a b\n2 b c'
    """
    body, index = rows[1:], rows[1:].column(0)
    if not (len(body) and (body.widths == rows.widths[0] + 1).all()):
        return False
    printed = rows.delimiter == " " and index.distinct and all(map(str.isdigit, index.sample))
    return (printed or (index.counts and len(body) > 1)) and source.settle(index=True)


def guess_header(source: Origin, table: Table) -> None:
    """Settles skip and header, and index if the header is short of a name for that."""
    options, skip = source.options, source.options.skip or 0
    rows, depth = table[skip:], _TOP if options.skip is None else 1
    if options.header is False or not len(rows) or (options.header and options.skip is not None):
        titles, header = 0, bool(options.header)
    elif (k := 0 if table.ruled and not skip else _named_header(source, rows, depth)) is not None:
        titles, header = k, True
    elif depth > 1 and (counts := rows_of_counts(source, rows)):
        titles, header = counts, False
    else:
        titles, header = _unnamed_header(source, rows, depth)
    source.settle(skip=skip + titles, header=header)
    if header and options.index is None and len(rows):
        row_numbers_without_a_name(source, rows[titles:])
