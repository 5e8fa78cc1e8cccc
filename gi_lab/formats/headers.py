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


def _named_header(source: Origin, table: Table, header: bool | None) -> int | None:
    asked = [name for name in source.options.columns or () if isinstance(name, str)]
    for k in range(min(len(table), _TOP)):
        cells, below = table.row(k), table[k + 1 :]
        if asked and set(asked) <= set(cells) and (header or not all(map(str.isdecimal, asked))):
            return k
        if len(below) and len(cells) > below[:50].width + (2 if k else 1):
            continue  # a title, such as "Flights from here to there"
        if not cells[0] and len(cells) > 2 and len(below) and below.column(0).distinct:
            return k  # the blank above an index
        if (places := _naming(cells, below[:3000])) is None:
            continue
        known = named_ends(cells)
        if k and not known and (k > 1 or len(table.row(0)) > 1):
            continue
        if header or not any(table.recurs(above, places, k + 1) for above in range(k + 1)):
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


def _warn_of_first_row(source: Origin, table: Table) -> None:
    """A first row that looks like the others may still be a header, or give the graph's size."""
    cells, below = table.row(0), table[1:]
    if not len(below):
        return
    if all(cell.isdecimal() and len(cell) < 12 for cell in cells):
        if cells[1:] in ([], [str(len(below))]) and (len(cells) == 1 or len(below) > 2):
            labels = below.column(0).sample + below.column(1).sample
            if all(label.isdecimal() and len(label) < 12 and int(label) <= int(cells[0]) for label in labels):
                source.warn("this is read as data; if it gives the graph's size, use header=True.", table.line(0))
    elif not any(map(is_number, cells)) and not table.recurs(0):
        labels = below.column(0).sample + below.column(1).sample
        if len(cells[0]) > 2 or max(map(len, cells)) > min(map(len, labels), default=0):
            message = f"{shown(' '.join(cells))} is read as data; if it is a header or title, use header=True."
            source.warn(message, table.line(0))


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
