"""Telling the title and header of an edge list from its edges.

A row is a header if it names the ends, or has words above numbers; but never if its cells recur as vertices.
"""

import re
from collections.abc import Sequence

from ..brief import shown
from .names import is_familiar, is_index, is_weight, named_ends, paired_names
from .numbers import is_number
from .source import Origin
from .table import Table

_TOP = 10  # rows among which a header is looked for


def _like_labels(name: str, labels: list[str]) -> bool:
    """Vertices may be called n1 and n2 too, or u and v, or 0 and 1."""
    if is_number(name):
        return any(map(is_number, labels))
    if re.fullmatch(r"[^VX]\d", name) and any(re.fullmatch(r"\D\d+", label) for label in labels):
        return True
    stem = name.casefold()[:-1]
    return any(label.casefold().startswith(stem) if stem else len(label) == 1 and label.isalpha() for label in labels)


def _naming(cells: list[str], below: Table) -> Sequence[int] | None:
    """The places of the cells that make this row sound like a header."""
    if (ends := named_ends(cells)) or not len(below):
        return ends
    for i, j in paired_names(cells):
        if not _like_labels(cells[i], below.column(i).sample + below.column(j).sample):
            return i, j
    if len(cells) > 2 and cells[0] and is_index(cells[0]) and below.column(0).distinct:
        return 1, 2
    familiar = [k for k, cell in enumerate(cells[:100]) if is_familiar(cell) and not re.search(r"\d", cell)]
    return (0, 1) if len(familiar) > 1 or any(map(is_weight, cells[2:])) else None


def _above_index(cells: list[str], below: Table) -> bool:
    """Whether this is the header of a pandas or R table: blank above the row numbers, or printed without that."""
    if len(below) and not cells[0]:
        return len(cells) > 2 and below.column(0).distinct
    counts = len(cells) > 1 and cells == list(map(str, range(len(cells))))
    return counts and bool(len(below) and (below.widths == len(cells) + 1).all()) and below.column(0).counts


def _named_header(source: Origin, table: Table, header: bool | None) -> int | None:
    asked = [name for name in source.options.columns or () if isinstance(name, str)]
    for k in range(min(len(table), _TOP)):
        cells, below = table.row(k), table[k + 1 :]
        if asked and set(asked) <= set(cells) and (header or not all(map(str.isdecimal, asked))):
            return k
        if len(below) and len(cells) > below[:50].width + (2 if k else 1):
            continue  # a title, such as "Flights from here to there"
        above = [table.row(row) for row in range(k)]
        alike = [row for row in above if len(row) == len(cells)]  # titles, or edges?
        if k and (not len(below) or len(alike) > 1 or set(cells) & {cell for row in alike for cell in row} - {""}):
            continue
        if not alike and _above_index(cells, below):
            return k
        known = named_ends(cells)
        if (places := _naming(cells, below[:3000])) is None or (not known and any(len(row) > 1 for row in above)):
            continue
        if header or not any(table.recurs(row, places, k + 1) for row in range(k + 1)):
            if not header and (alike or all(re.fullmatch(r"[^VX]\d", cell) for cell in cells)):
                source.warn("this is read as a header; header=False makes every row an edge.", table.line(k))
            return k
        if known and k == 0 and (len(cells) > 2 and not is_number(cells[2]) or cells[1].lower() == "target"):
            source.warn(
                "this is read as a header, though it names a vertex; header=False makes it an edge.", table.line(0)
            )
            return 0
    return None


def _is_foreign(table: Table, k: int, numeric: list[bool]) -> bool:
    """Whether row k cannot be data: it has words where the rows below have numbers, or is a phrase among labels."""
    cells = table.row(k)
    if is_number(cells[0]) and len(cells) <= len(numeric):
        return False
    phrase = len(cells) == 1 and " " in cells[0]
    if not (phrase or len(cells) > len(numeric)):
        return any(
            wanted and cell and not is_number(cell) for wanted, cell in zip(numeric, cells)
        ) and not table.recurs(k)
    if table.recurs(k):
        return False
    if phrase:
        edges = table[k + 1 :][table.widths[k + 1 :] > 1]
        return numeric[0] or not any(" " in label for at in (0, 1) for label in edges.column(at).sample)
    return not all(map(is_number, cells[2:]))


def _declared_size(table: Table) -> int | None:
    """The number of vertices, if the first row could give that, and perhaps the number of edges."""
    cells, below = table.row(0), table[1:]
    if not (cells[0].isdecimal() and len(cells[0]) < 12 and cells[1:] in ([], [str(len(below))])):
        return None
    labels, n = below.column(0).sample + below.column(1).sample, int(cells[0])
    return n if labels and all(label.isdecimal() and len(label) < 12 and int(label) <= n for label in labels) else None


def _warn_of_first_row(source: Origin, table: Table) -> None:
    """A first row that looks like the others may still be a header, or give the graph's size."""
    cells, below, line = table.row(0), table[1:], table.line(0)
    if not len(below):
        return
    if _declared_size(table) and (len(cells) == 1 or len(below) > 2 or (len(below) > 1 and not table.recurs(0, [0]))):
        message = "this is read as data. If it gives the size, use header=True, and give isolated vertices a line each."
        source.warn(message, line)
        return
    labels = below.column(0).sample + below.column(1).sample
    if any(map(is_number, cells)):
        doubtful = not all(map(is_number, cells[:2])) and all(map(is_number, labels))
    else:
        longer = len(cells[0]) > 2 or max(map(len, cells)) > min(map(len, labels), default=0)
        doubtful = (longer or bool(source.options.columns)) and not table.recurs(0, range(min(len(cells), 9)))
    if doubtful:
        source.warn(f"{shown(' '.join(cells))} is read as data; if it is a header or title, use header=True.", line)


def find_header(source: Origin, table: Table, header: bool | None) -> tuple[list[str] | None, Table]:
    """The column names if there are any, and the rows of data."""
    if header is False or not len(table):
        return None, table
    if (k := 0 if table.ruled else _named_header(source, table, header)) is not None:
        return table.row(k), table[k + 1 :]
    body = table[len(table) // 2 :] if len(table) < 2 * _TOP else table[_TOP:][:3000]
    width = body.width
    numeric = [body.column(k).numeric for k in range(min(width, 100))]
    top = 0
    while top < min(_TOP, len(table) - 1) and _is_foreign(table, top, numeric):
        top += 1
    if header and not top:
        sized = table.widths[0] == 1 and is_number(table.row(0)[0])
        top = 1 if sized else int((table.widths > 1).argmax()) + 1
    if top:
        cells, line = table.row(top - 1), table.line(top - 1)
        named = width - 1 <= len(cells) <= width and len(cells) > 1
        if not header and width == 2 and (named or len(cells) == 1 and " " not in cells[0]) and not is_index(cells[0]):
            source.warn(f"{shown(' '.join(cells))} is read as a header; header=False makes it data.", line)
        elif not (header or named or any(numeric[:2])) and len(cells) > 1:
            source.warn(f"{shown(' '.join(cells))} is read as a title. Labels with spaces need quotes.", line)
        if named or top == len(table):
            return cells if named and not all(map(is_number, cells)) else None, table[top:]
    if header is None:
        _warn_of_first_row(source, table[top:])
    return None, table[top:]
