"""Whether a table is an adjacency matrix or a two-mode table, and the graph that it then is."""

import re
from itertools import product

import numpy as np

from ..direction import as_matrix
from ..draft import Draft
from ..source import LAYOUTS, NEIGHBOURS, Origin
from ..vocabulary import is_total, named_ends, names_columns, words
from .grid import CORNER, Grid, is_entry
from .table import Table, counts_up

_TITLES = 6  # rows that may stand above a matrix


def _keys(labels: list[str]) -> list[str]:
    """R writes 1 as V1 or X1, and 'Ann Lee' as Ann.Lee."""
    return [re.sub(r"^[vx] (?=\d)", "", words(label.lower())) for label in labels]


def _has_same_labels(source: Origin, grid: Grid) -> bool:
    """Whether top and side name the same vertices. pandas and R number a list of two or three edges in that way too."""
    made_up = counts_up(_keys(grid.top))
    if grid.numbers_only:  # then the labels are entries too
        if grid.alike and made_up and grid.binary and grid.n > 2:
            raise source.ask("its first row and column could be labels.", header={True: "if so", False: "if not"})
        return False
    ends = [frozenset(row[:2]) for row in grid.cells.tolist() if "".join(row[:2]).isdecimal()]
    if made_up and grid.n < 4 and not grid.plain and sum(len(pair) == 2 for pair in set(ends)) == grid.n:
        raise source.ask("this square can be read in several ways.", layout=LAYOUTS)
    return grid.alike or ((made_up or _keys(grid.top) == _keys(grid.side)) and (grid.n > 3 or grid.plain))


def _has_other_labels(source: Origin, grid: Grid) -> bool:
    """Whether a square is a matrix although its top and side differ. That is sure only if the side just counts."""
    if counts_up(grid.side) or names_columns([grid.corner, *grid.top]) or grid.numbers_only:
        return grid.plain and grid.n > 2 and counts_up(grid.side) and not grid.numbers_only
    if grid.n > 2 or grid.plain or (grid.n > 1 and not (grid.corner or grid.numbered)):
        differing = sorted(set(grid.top) ^ set(grid.side))[:4]
        raise source.ask(f"its rows and columns have different labels, such as {differing}.", layout=LAYOUTS)
    return False


def _is_bare_matrix(source: Origin, grid: Grid, strict: bool) -> bool:
    """A small square may also list edges. With `strict`, as between square brackets, that is never sure."""
    fractions = any(re.search(r"[.,]\d*[1-9]\d*$", cell) for cell in grid.cells[:, 0])
    if grid.plain or (fractions and grid.hollow) or (grid.n > 2 and (grid.triangular or fractions)):
        return True
    if grid.n > 3 or (grid.n == 3 and grid.symmetric) or (grid.n > 1 and (strict or grid.hollow)):
        raise source.ask("this square of numbers can be read in several ways.", layout=LAYOUTS, format=NEIGHBOURS)
    return False


def _is_matrix(source: Origin, grid: Grid, strict: bool) -> bool:
    if source.options.layout:
        return bool(source.options.header) or not grid.numbers_only
    if grid.header and grid.index:
        return _has_same_labels(source, grid) or _has_other_labels(source, grid)
    if "=" in grid.top:  # as MATLAB prints 'A ='
        return False
    if names_columns(grid.top):
        return grid.n > 2 and grid.symmetric and grid.hollow
    return grid.plain and grid.n > 2 if grid.numbered else _is_bare_matrix(source, grid, strict)


def _squares(source: Origin, rows: Table) -> list[Grid]:
    """Each way to take off labels that leaves a square of entries."""
    options = source.options
    choices = product(*((True, False) if given is None else (given,) for given in (options.header, options.index)))
    grids = [Grid(rows, header, index) for header, index in choices if abs(len(rows) - rows.width) < 2]
    blanks = options.delimiter != " " or options.layout  # between spaces, no cell can be blank
    squares = [grid for grid in grids if grid.count == grid.n and grid.fits]
    return [grid for grid in squares if blanks or grid.regular]


def _rectangle(source: Origin, rows: Table) -> Grid:
    """With labels where there are words, or a blank corner."""
    first, header, index = rows.row(0), source.options.header, source.options.index
    blank = len(rows) > 1 and (not first[0] or len(first) == rows[1:].width - 1)
    header = blank or not all(map(is_entry, first[1:])) if header is None else header
    worded = not all(map(is_entry, rows[int(header) :][:CORNER].column(0).sample))
    return Grid(rows, header, (header and blank) or worded if index is None else index)


def _is_two_mode(source: Origin, grid: Grid) -> bool:
    """It is sure for bits between two sets of names, unless each column could be an edge of an incidence matrix."""
    named = grid.header and grid.index and not grid.numbered
    if names_columns([grid.corner, *grid.top]) and (grid.corner or not (named and grid.binary)):
        return False
    incidence = set((grid.cells != "0").sum(axis=0).tolist()) == {2}
    if named and grid.binary and not (incidence or set(grid.top) & set(grid.side)):
        return True
    if grid.binary or (named and (grid.count > 2 or not grid.corner)):
        raise source.ask("this looks like a matrix, but it is not square.", layout=LAYOUTS)
    return False


def _without_margins(source: Origin, rows: Table) -> Table:
    """A last row or column that is called Total goes, if it holds the sums of the others."""
    if len(rows) < 4 or not (is_total(rows.row(0)[-1]) or is_total(rows.row(-1)[0])):
        return rows
    if not (grid := Grid(rows, True, True)).fits:
        return rows
    if not (values := grid.values(source).astype(float)).any():
        return rows
    column = is_total(grid.top[-1]) and np.allclose(values[:, :-1].sum(axis=1), values[:, -1])
    row = is_total(grid.side[-1]) and np.allclose(values[:-1].sum(axis=0), values[-1])
    return Table.of((rows.line(k), rows.row(k)[: rows.widths[k] - column]) for k in range(len(rows) - row))


def _draft(source: Origin, grid: Grid, layout: str) -> Draft:
    short = np.flatnonzero(grid.body.widths < grid.count + grid.index - (source.options.delimiter != " "))
    if len(short) and "0" in grid.body.words and not grid.triangular:  # among zeros, blanks are a slip
        raise source.error(f"this row of the matrix has under {grid.count} entries.", grid.body.line(short[0]))
    source.settle(layout=layout, header=grid.header, index=grid.index)
    values = grid.values(source)
    if grid.alike and layout == "matrix":  # the columns may be in another order than the rows
        values = values[:, np.argsort(grid.top)[np.argsort(np.argsort(grid.side))]]
    tails, heads = np.nonzero(values)
    source.check_size(0, len(tails) // 2)
    weights = values[tails, heads].tolist()
    draft = Draft([], tails, heads, {"weight": weights} if set(weights) - {1} else {}, weights_from="its entries")
    if layout == "two-mode":
        draft.labels = [*(grid.side or map(str, range(grid.n))), *(grid.top or map(str, range(grid.count)))]
        draft.heads, draft.kind = heads + grid.n, "table"
        return draft.set_sides(grid.n)
    if source.options.directed is None and grid.triangular:
        raise source.ask("one triangle is blank.", directed={False: "if it mirrors the other", True: "for arcs"})
    draft.labels, draft.kind = grid.side or grid.top or list(range(grid.n)), "matrix"
    return as_matrix(source, draft)


def read_matrix(source: Origin, rows: Table, strict: bool = False) -> Draft | None:
    """None if the rows are no matrix and no two-mode table."""
    layout, rows = source.options.layout, _without_margins(source, rows)
    if layout == "two-mode":
        grid = _rectangle(source, rows)
        return _draft(source, grid, layout) if grid.fits and not named_ends(rows.row(0)) else None
    for grid in (squares := _squares(source, rows)):
        if _is_matrix(source, grid, strict):
            return _draft(source, grid, "matrix")
    if layout or squares or rows.width < 3:
        return None
    grid = _rectangle(source, rows)
    two_mode = min(grid.count, grid.n) > 1 and grid.fits and _is_two_mode(source, grid)
    return _draft(source, grid, "two-mode") if two_mode else None


def _has_title(rows: Table) -> bool:
    """Words that name neither vertices nor columns, or the number of the rows below."""
    cells = rows.row(0)
    in_words = cells[0] and not (is_entry(cells[0]) and is_entry(cells[-1])) and not rows.repeats(0, 1)
    return len(rows) > 1 and ((bool(in_words) and not names_columns(cells)) or set(cells) == {str(len(rows) - 1)})


def find_matrix(source: Origin, table: Table) -> Draft | None:
    """`read_matrix`, below any title."""
    for skip in range(_TITLES) if source.options.skip is None else [source.options.skip]:
        if draft := read_matrix(source, table[skip:]):
            source.settle(skip=skip)
            return draft
        if not _has_title(table[skip:]):
            break
    if source.options.layout == "matrix":
        choices = {"header": {True: "if its first row holds labels"}, "index": {True: "if its first column does"}}
        raise source.ask("this is not a square matrix of numbers.", skip={1: "if it has a title"}, **choices)
    return None
