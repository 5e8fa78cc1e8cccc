"""A line of counts above a list of edges: n; or n and m, in one line or two; or n, n and m, as for a matrix."""

import re

from ..draft import Draft
from ..source import Origin
from ..text.table import Table

_WHOLE = re.compile(r"[0-9]{1,11}")


def _labels(table: Table) -> set[str]:
    return {cell for k in (0, 1) for cell in table.column(k).cells() if cell}


def _vertices_counted(table: Table, rows: int) -> int:
    """n, if so many rows on top hold counts that fit: m rows follow, with no more than n vertices. Otherwise 0."""
    below = table[rows:]
    counts = " ".join(" ".join(table.row(k)) for k in range(rows)) if len(below) else ""
    found = re.fullmatch(rf"({_WHOLE.pattern})(( \1)? {len(below)})?", counts)
    if not found or table.widths[:rows].sum() > 4 - rows:
        return 0
    n, labels = int(found[1]), _labels(below)
    largest = max(map(int, filter(_WHOLE.fullmatch, labels)), default=0)
    return n if n == len(labels) or n >= max(largest, len(labels)) else 0


def rows_of_counts(source: Origin, table: Table) -> int:
    r"""How many rows on top give the numbers of vertices and edges. In a short list, an edge may do so by chance.

    Chance will not do if they are unlike the rows below, or stand before a sorted list, or if a single number is that
    of the vertices.

    For: '5 5\n1 2\n2 3\n3 4\n4 5\n5 1'
    """
    rows = 2 if _vertices_counted(table, 2) else 1
    if source.options.header or not (n := _vertices_counted(table, rows)):
        return 0
    below = table[rows:]
    firsts, m = below[:12].column(0).cells(), len(below)
    if rows == table.widths[0] == 1:
        sure = n == len(_labels(below))
    else:
        unlike = table.widths[0] != below.width or not below.column(0).numeric
        sure = unlike or m > 11 or (m > 3 and (m >= n or firsts == sorted(firsts, key=str)))
    if sure:
        source.warn(f"{table.said(0)} is read as the size of the graph; skip=0 makes it data.")
    elif m > 2 or not table.recurs(0, [0]):
        source.warn(f"{table.said(0)} is read as data. If it gives the size, use skip={rows}; if names, header=True.")
    return rows * sure


def with_counted_vertices(source: Origin, table: Table, draft: Draft) -> Draft:
    """Counts that were skipped may tell of vertices that have no edge. Those get the numbers that are free."""
    skipped = 0 if source.stated.header else source.options.skip
    n = _vertices_counted(table, skipped) if skipped else 0
    is_year = 1900 < n < 2100 and skipped == table.widths[0] == 1
    if n > len(draft.labels) and not (is_year or draft.vertex_data):
        source.check_size(n)
        first = int("0" not in draft.labels)
        draft.labels = list(dict.fromkeys([*draft.labels, *map(str, range(first, first + n))]))[:n]
    return draft
