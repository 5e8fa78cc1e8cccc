"""A line of counts above a list of edges: n; or n and m, in one line or two; or n, n and m, as for a matrix."""

import re

from ...core.brief import shown
from ..source import Source
from .table import SAMPLE, Table


def vertices_counted(table: Table, top: int) -> int:
    """n, if the rows above `top` end in counts that fit the rows below, where an edge may stand both ways. Else 0."""
    above, m = "\n".join(" ".join(table.row(k)) for k in range(max(top - 2, 0), top)), len(table) - top
    found = re.search(rf"(?:^|\n)(\d{{1,11}})((?: \1)?\s(?:{m}(?: \d+)?|{m / 2:g}))?$", above, re.A)
    if not (found and m):
        return 0
    n, labels = int(found[1]), table[top:].column(0, 1).texts
    largest = max((int(label) for label in labels if label.isdecimal() and len(label) < 12), default=0)
    is_year = 1900 < n < 2100 and not found[2]
    return n if n == len(labels) or (n >= max(largest, len(labels)) and not is_year) else 0


def _cannot_be_data(rows: Table, n: int) -> bool:
    """The first row is unlike those below, stands before a sorted list, or would repeat an edge."""
    cells, below = rows.row(0), rows[1:]
    labels, firsts = below.column(0, 1), below[:SAMPLE].column(0).cells()
    if len(cells) == 1:
        return n == labels.variety or cells[0] in labels.texts
    if len(cells) != below.width or not labels.numeric or (len(below) > 2 and cells[1] not in labels.texts):
        return True
    ascending = len(firsts) > 3 and firsts == sorted(firsts, key=lambda label: (len(label or ""), label or ""))
    return ascending or any({*cells[:2]} == {*below.row(k)[:2]} for k in range(len(firsts)))


def _miscounts(rows: Table) -> bool:
    """The first row has the number of the vertices, and a number that is neither a vertex nor that of the edges."""
    cells = rows.row(0)
    if len(rows) < 4 or not re.fullmatch(r"\d+ \d{1,11}", " ".join(cells)):
        return False
    labels = rows[1:].column(0, 1)
    return cells[0] == str(labels.variety) and cells[1] not in labels.texts


def rows_of_counts(source: Source, rows: Table) -> int:
    """How many rows on top give the size of the graph. In a short list, an edge or a vertex may do so by chance."""
    if len(rows) > 2 and rows.widths[0] == 1 and rows.row(0)[0].isdecimal() and vertices_counted(rows, 2):
        return 2
    n = vertices_counted(rows, 1)
    if n and _cannot_be_data(rows, n):
        return 1
    if n or _miscounts(rows):
        cause = f"{shown(' '.join(rows.row(0)))} could give the size of the graph, or be a part of it."
        cause += "" if n else f" It does not count the {len(rows) - 1:,} edges below, so the file may be cut short."
        raise source.ask(cause, rows.line(0), skip={1: "for the size", 0: "for a part"})
    return 0
