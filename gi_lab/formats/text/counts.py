"""A line of counts above a list of edges: n; or n and m, in one line or two; or n, n and m, as for a matrix."""

import re

from ...core.brief import shown
from ..source import Source
from .table import SAMPLE, Table

_STATED = re.compile(
    r"^(?:(?i:n ?[= ]|(?:number of )?(?:vertices|nodes) ?[=: ]) ?(?=\d+\b(?!,? ?\d))|"
    r"IGRAPH .*?[UD][-A-Z]{3} |(?=\d+ (?:vertices|nodes)\b))(\d{1,11})\b",
    re.M,
)


def vertices_stated(titles: str) -> int:
    """The number in a line such as 'n = 5', 'Nodes: 5' or '5 vertices, 4 edges'. Else 0."""
    return int(found[1]) if (found := _STATED.search(titles)) else 0


def vertices_counted(table: Table, top: int) -> int:
    """n, if the rows above `top` end in counts that fit the rows below, where an edge may stand both ways. Else 0."""
    above, m = "\n".join(" ".join(table.row(k)) for k in range(max(top - 2, 0), top)), len(table) - top
    found = re.search(rf"(?:^|\n)(\d{{1,11}})((?: \1)?\s(?:{m}(?: \d+)?|{m / 2:g}))?$", above, re.A)
    if not (found and m) or (not found[2] and re.fullmatch(r"\d+\n\d+", above)):  # then the second is no n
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


def _unexplained(rows: Table) -> int:
    """How many rows on top look like counts, although they do not fit the graph below."""
    cells, k = rows.row(0), int((rows.widths == rows.widths[-1]).argmax())
    if len(rows) < 4 or not "".join(cells).isdecimal() or cells == ["0", "1"]:  # as pandas names two columns
        return 0
    top, labels = rows[:k].column(0), rows[max(k, 1) :].column(0, 1)
    if 0 < rows[:k].width < rows.widths[k:].min() == rows.width:  # short rows above even ones
        return k if rows[:k].width > 1 or top.shared(labels) < top.variety else 0
    n, m = str(labels.variety), str(len(rows) - 1)
    miscounted = len(cells) == 2 and cells[0] == n and (cells[1] == n or cells[1] not in labels.texts)
    return int(miscounted or cells[:2] == [m, n])


def rows_of_counts(source: Source, rows: Table) -> int:
    """How many rows on top give the size of the graph. In a short list, an edge or a vertex may do so by chance."""
    if len(rows) > 2 and rows.widths[0] == 1 and rows.row(0)[0].isdecimal() and vertices_counted(rows, 2):
        return 2
    n = vertices_counted(rows, 1)
    if n and _cannot_be_data(rows, n):
        return 1
    if top := 1 if n else _unexplained(rows):
        cause = f"{shown(' '.join(rows.row(0)))} could give the size of the graph, or be a part of it."
        cause += "" if n else f" There are {len(rows) - top:,} rows of edges, so see that the file is not cut short."
        raise source.ask(cause, rows.line(0), skip={top: "for the size", 0: "for a part"})
    return 0
