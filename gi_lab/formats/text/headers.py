"""What stands above the rows of a list: a title, or a header that names the columns."""

import re

from ...core.brief import shown
from ..numbers import is_number
from ..source import Source
from ..vocabulary import is_familiar, is_remark, is_weight, named_ends, names_columns, paired_names, shape
from .cells import RULE
from .counts import rows_of_counts
from .table import SAMPLE, Table, counts_up

_DEPTH = 10  # rows among which a header is looked for
_LETTERS = "uv", "ij", "xy", "st", "pq"  # as often names of columns as of vertices


def _above_numbers(rows: Table) -> set[bool]:
    """Whether the cells of the first row that stand above numbers are numbers."""
    lower = rows[(len(rows) + 1) // 2 :][:SAMPLE]
    return {is_number(cell) for k, cell in enumerate(rows.row(0)[:30]) if cell and lower.column(k).numeric}


def _is_made_up(rows: Table) -> bool:
    """pandas and R leave a blank above an index, and number the columns that have no names."""
    cells, below = rows.row(0), rows[1:]
    if not cells[0]:
        return len(cells) > 2 and (not cells[1] or below.column(0).distinct)
    if len(cells) < 2 or not counts_up(cells):
        return False
    return len(cells) < below.widths.min() or not (below[:SAMPLE].column(0, 1).numeric or rows.repeats(0, 1))


def _is_unlike(cells: list[str], labels: list[str]) -> bool:
    """Whether they are a sentence, or plain words of another look. New York is like Boston, and TP53 like ATM."""
    ours, theirs = ({shape(word) for text in texts for word in text.split()} for texts in (cells, labels))
    is_sentence = len(cells) == 1 and cells[0].count(" ") > 1
    return is_sentence or (ours.isdisjoint(theirs) and "0" not in "".join(ours))


def _is_like(cells: list[str], labels: list[str]) -> bool | None:
    """Whether words that do not come again are labels, as n1 is above n2. None if they may be."""
    stems, shapes = {re.sub(r"\d+", "0", label) for label in labels}, set(map(shape, labels))
    if all(re.sub(r"\d+", "0", cell) in stems for cell in cells[:2]):
        return True
    familiar = sum(len(cell) > 2 and is_familiar(cell) for cell in cells[:30])
    if familiar > (len(cells) > 1) or (familiar and paired_names(cells)):
        return None if 2 * sum(map(is_familiar, labels)) > len(labels) else False
    if shapes.isdisjoint(map(shape, cells[:2])):
        return False if paired_names(cells) or (len(labels) > 3 and _is_unlike(cells[:2], labels)) else None
    return (max(map(len, cells[:2])) == 1 and "".join(cells[:2]).lower() not in _LETTERS) or None


def _is_data(rows: Table) -> bool | None:
    """Whether the first row is like those below it. None if that is in doubt."""
    cells, labels, numbers = rows.row(0), rows[1:SAMPLE].column(0, 1), _above_numbers(rows)
    if _is_made_up(rows) or (False in numbers and any(map(is_weight, cells[2:30]))):
        return False
    if not any(map(is_number, cells[:2])) and rows.repeats(0, 1):
        return True
    if numbers == {True} or (numbers and not is_number(cells[0]) and rows.repeats(0)):
        return True
    if numbers:  # a word beside numbers may be a special vertex, as in 's 1 10'
        return None if True in numbers and not any(map(is_familiar, cells[:30])) else False
    return rows.repeats(*range(len(cells[:30]))) or _is_like(cells, labels.sample)


def _names_the_ends(source: Source, rows: Table) -> bool:
    cells, numbers = rows.row(0), _above_numbers(rows)
    ends = named_ends(cells if len(rows) == 1 or len(cells) <= rows[1:].width + 1 else cells[:3])  # or it is a sentence
    if not ends or source.options.header:
        return bool(ends)
    repeats, numbered = rows.repeats(*ends[0]), any(is_number(cell) for cell in cells if cell != "0")
    if repeats and numbered:
        return False
    if numbered or (repeats and not numbers):
        cause = f"{shown(' '.join(cells))} sounds like a header, but could be an edge too."
        raise source.ask(cause, rows.line(0), header={True: "for a header", False: "for an edge"})
    return True


def _named_header(source: Source, rows: Table) -> int | None:
    """The row that names the ends, unless edges or another header come first."""
    asked = {name for name in source.options.columns or () if isinstance(name, str) and not name.isdecimal()}
    for k in range(min(len(rows), _DEPTH if source.options.skip is None else 1)):
        if (asked and asked <= set(rows.row(k))) or _names_the_ends(source, rows[k:]):
            return k
        if rows.widths[k] == rows.widths[-1] and (rows[k:].repeats(0, 1) or paired_names(rows.row(k))):
            break
    return None


def _is_ruled(source: Source, rows: Table) -> bool:
    """Whether a line is drawn under the first row, as in Markdown."""
    return any(map(RULE.fullmatch, source.start.split("\n")[rows.line(0) : rows.line(1) - 1]))


def _is_header(source: Source, rows: Table) -> bool | None:
    """For a first row with a cell for each column. None if it is a title."""
    if source.options.header is not None or _is_ruled(source, rows):
        return source.options.header is not False
    if (data := _is_data(rows)) is None:
        cause = f"{shown(' '.join(rows.row(0)))} could name the columns, or be an edge."
        raise source.ask(cause, rows.line(0), header={True: "for names", False: "for an edge"})
    if data or len(rows) < 3 or source.options.skip is not None:
        return not data
    is_count = is_remark(rows.row(0)[0]) and rows.row(0)[-1].isdecimal()  # as is 'Edges: 6'
    return None if is_count or _is_data(rows[1:]) is False else True


def _is_title(source: Source, rows: Table, k: int) -> bool:
    """For row k, which is shorter or longer than the rows below."""
    if source.options.skip is not None:
        return False
    if (data := _is_data(rows[k:])) is None:
        cause = f"{shown(' '.join(rows.row(k)))} could be a title, or a part of the graph."
        raise source.ask(cause, rows.line(k), skip={k + 1: "for a title", k: "for a part"})
    return not data


def _top(source: Source, rows: Table) -> tuple[int, bool]:
    """How many rows to skip, and whether a header follows them."""
    options, k = source.options, 0
    if options.header is not False and (named := _named_header(source, rows)) is not None:
        return named, True
    while k < min(len(rows) - 1, _DEPTH):
        if options.skip is None and not options.header and (counts := rows_of_counts(source, rows[k:])):
            return k + counts, False
        width = rows[k + 1 :][-SAMPLE:].width  # empty cells at the end of a row do not count, but spaces make none
        if width < 2 and not (options.header or names_columns(rows.row(k))):
            break
        if max(width - 1, 2) <= rows.widths[k] <= (width if options.delimiter == " " else rows.width):
            if (header := _is_header(source, rows[k:])) is not None:
                return k, header
        elif not _is_title(source, rows, k):
            break
        k += 1
    return k, bool(options.header)


def names_and_body(source: Source, table: Table) -> tuple[list[str], Table]:
    """The names of the columns, if there are any, and the rows below them. That of an index is blank."""
    options, skip = source.options, source.options.skip or 0
    more, header = _top(source, table[skip:])
    source.settle(skip=skip + more, header=header)
    rows = table[skip + more :]
    if not (header and len(rows)):
        return [], rows
    names, body = rows.row(0), rows[1:]
    printed = body.width == len(names) + 1 and body.column(0).numeric and body.column(0).distinct  # by R or pandas
    if options.index or (options.index is None and printed and (options.delimiter == " " or body.column(0).counts)):
        names = ["", *names[len(names) >= body.width :]]
    return names + [""] * (2 - len(names)), body
