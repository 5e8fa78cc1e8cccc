"""Tables with a vertex and its neighbours in each row."""

import re

import numpy as np

from ..draft import Draft
from ..source import NEIGHBOURS, Source
from ..vocabulary import is_neighbours, shape
from .edges import joined
from .table import Column, Table


def _pairs(table: Table) -> np.ndarray:
    """The code of each row's first word, beside that of each later one."""
    rows = np.repeat(np.arange(len(table)), table.widths)
    places = np.arange(len(rows)) - (np.cumsum(table.widths) - table.widths)[rows]
    pairs = np.column_stack([table.column(0).codes[rows], table.codes[table.starts[rows] + places]])
    return pairs[(places > 0) & (pairs[:, 1] > 0)]


def _with_lists_opened(table: Table) -> Table:
    """One cell may hold all neighbours, as in "b, c" or [1, 2]. Spaces part them if no vertex has one."""
    between = r"\s*[,;|]\s*" if " " in "".join(table.column(0).sample) else r"[\s,;|]+"
    firsts, lists = table.column(0).cells(), table.column(1).cells()
    opened = ([v.strip("'\"") for v in re.split(between, (cell or "").strip("[]{} "))] for cell in lists)
    return Table.of((line, [u or "", *others]) for line, u, others in zip(table.lines, firsts, opened))


def _is_sure(source: Source, table: Table, hinted: bool) -> bool:
    """Three full columns could also be edges with weights, and those are more common."""
    firsts, pairs = table.column(0), _pairs(table).astype(np.int64)
    arcs, reverses = np.unique(pairs[:, 0] << 32 | pairs[:, 1]), np.unique(pairs[:, 1] << 32 | pairs[:, 0])
    if len(arcs) < len(pairs):
        return False
    others, third = Column(pairs[:, 1], table.words), table.column(2)
    among_labels = others.shared(firsts) == others.variety or (not third.numeric and third.shared(firsts))
    ragged, mutual = np.ptp(table.widths[table.widths > 1]), np.array_equal(arcs, reverses)
    has_leaves = others.shared(table[table.widths == 1].column(0))  # alone in a row, and yet not isolated
    unlike_edges = ragged or has_leaves or table.width > 3
    if (among_labels and hinted) or (unlike_edges and (among_labels or hinted)):
        return True
    if mutual or hinted:
        raise source.ask("its rows can be read in two ways.", layout={"edges": "for edges"}, format=NEIGHBOURS)
    return False


def lists_neighbours(source: Source, names: list[str], table: Table, hinted: bool) -> bool:
    """Each row is of another vertex, and lists none twice. `hinted` says that the file's name or a comment agrees."""
    if not table.column(0).distinct:
        return False
    if len(names) == 2 and is_neighbours(names[1]):
        return True
    series = all(names) and len({re.sub(r"\d+", "", name) for name in names}) == 2  # as are Name, Friend 1 and Friend 2
    if table.width < 3 or (names and not series):
        return hinted and not names
    alike = set(map(shape, table.column(2).sample)) & set(map(shape, table.column(0, 1).sample))
    return bool(alike) and _is_sure(source, table, hinted)


def read_neighbours(source: Source, table: Table) -> Draft:
    if source.options.columns or source.options.layout == "matrix":
        raise source.misfit("columns" if source.options.columns else "layout", "this option does not fit an adjlist.")
    if table.width == 2 and source.options.delimiter != " ":
        table = _with_lists_opened(table)
    alone = np.column_stack([table.column(0).codes, np.zeros(len(table), np.int32)])
    return joined(source, table.words, np.concatenate([alone, _pairs(table)]), "adjacency list")
