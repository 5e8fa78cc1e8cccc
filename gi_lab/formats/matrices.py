"""Adjacency matrices and two-mode tables, with labels along the top, the side, both or neither."""

import re
from typing import NamedTuple

import numpy as np

from ..convert import matrix_like
from .draft import Draft
from .names import named_ends, sounds_like_header
from .numbers import LOGICAL, NOT_AVAILABLE, column, is_number
from .source import Origin
from .table import Table

_GAPS = NOT_AVAILABLE | {"nan", "-", "."}
_MARKS = {"x": 1, "t": 1, "f": 0, "yes": 1, "no": 0, "✓": 1}  # these could be labels too
_BITS = dict.fromkeys(_GAPS, 0) | LOGICAL | _MARKS
_EITHER = "this could be a matrix or an edge list{}; layout='matrix' or layout='edges' settles it."
_TITLES = 6  # rows that may stand above a matrix


def _is_entry(cell: str) -> bool:
    word = cell.lower()
    return not cell or is_number(cell) or word.lstrip("-") == "inf" or (word in _BITS and word not in _MARKS)


def _bit(cell: str) -> str:
    """The entries for "no edge" and "an edge" in one spelling each."""
    if cell.lower() in _BITS:
        return str(_BITS[cell.lower()])
    return "0" if not cell.strip("0.,eE+-") else "1" if re.fullmatch(r"1([.,]0*)?([eE]\+?0+)?", cell) else cell


class _Grid(NamedTuple):
    top: list[str] | None
    side: list[str] | None
    body: Table

    @property
    def first(self) -> int:
        return int(self.side is not None)

    def corner(self, size: int = 50) -> list[list[str]]:
        return [self.body.row(k)[self.first :][:size] for k in range(min(len(self.body), size))]

    @property
    def holds_entries(self) -> bool:
        """Nearly all of it: one bad entry should be reported, and not make it an edge list."""
        cells = [cell for row in self.corner() for cell in row if cell]
        marks = _MARKS if len(self.body) > (1 if self.top and self.side else 3) else {}
        bad = sum(not _is_entry(cell) and cell.lower() not in marks for cell in cells)
        only_gaps = all(cell.lower() in _GAPS for cell in cells) and (bool(cells) or self.body.delimiter == " ")
        return bad <= (len(self.body) > 3) and not only_gaps

    @property
    def binary(self) -> bool:
        return all(_bit(cell) in ("0", "1") for row in self.corner() for cell in row)

    def small_square(self) -> list[list]:
        n = min(len(self.body), 50)
        return [[{"0": 0, "1": 1}.get(_bit(cell), cell) for cell in (row + [""] * n)[:n]] for row in self.corner()]

    @property
    def hollow(self) -> bool:
        return all(row[k] == 0 for k, row in enumerate(self.small_square()))

    @property
    def symmetric(self) -> bool:
        return (rows := self.small_square()) == [list(column) for column in zip(*rows)]


def _counting(labels: list[str]) -> bool:
    """Whether they are what pandas or R makes up."""
    return any(
        labels == [f"{letter}{k + first}" for k in range(len(labels))]
        for letter, first in (("", 0), ("", 1), ("V", 1), ("X", 1), ("X", 0))
    )


def _square(table: Table, header: bool | None) -> _Grid | None:
    """The first way in which the rows are a square of entries."""
    n, width = len(table), table.width
    if abs(n - width) > 1:
        return None
    first, side = table.row(0), [cell or "" for cell in table.column(0).cells()]
    if n > 1 and table[1:].width <= min(3, width - 2) and first[0]:
        return None  # a long title over an edge list
    words = bool(header) or not all(map(_is_entry, first))
    shuffled = (
        width > 2
        and _counting(sorted(first, key=lambda cell: (len(cell), cell)))
        and _Grid(first, None, table[1:]).hollow
    )
    grids = []
    if header is not False and n > 1 and width <= n and len(top := first[1 - n :]) == n - 1:
        corner = first[0] if len(first) == n else ""
        blank = not corner and (len(first) == n or width == n)
        undirected = (labelled := _Grid(top, side[1:], table[1:])).symmetric and labelled.hollow
        if set(top) == set(side[1:]) and len(set(top)) == n - 1:
            grids += [labelled] * (blank or not _is_entry(corner))
        elif all(top) and width == n and (n > 4 or _counting(top) or (blank and (_counting(side[1:]) or undirected))):
            grids += [labelled] * (blank or words and not any(map(is_number, top)))
    if (
        header is not False
        and n == width + 1 == len(first) + 1
        and all(first)
        and (words or _counting(first) or shuffled)
    ):
        grids.append(_Grid(first, None, table[1:]))
    if width == n + 1 and len(set(side)) == n and not any(map(is_number, side)):
        grids.append(_Grid(None, side, table))
    if not header and (width == n or (width == n - 1 and not first[0] and _Grid(None, None, table).hollow)):
        grids.append(_Grid(None, None, table))
    return next((grid for grid in grids if grid.holds_entries), None)


def _is_matrix(source: Origin, grid: _Grid, strict: bool) -> bool:
    """A square is in doubt if it has under four columns, like an edge list, or two sets of labels."""
    top, side, n = grid.top, grid.side, len(grid.body)
    alike = bool(top and side and set(top) == set(side))
    if top and not alike and not _counting(top) and sounds_like_header(top) and not (grid.symmetric and grid.hollow):
        return False
    if (
        n < 4
        and matrix_like(grid.small_square())
        and (alike or not (top and side) or _counting(top) or _counting(side))
    ):
        return True
    ends = [row[:2] for row in grid.corner()]
    listed = n < 4 and all(cell.isdigit() for pair in ends for cell in pair)  # so it could be an edge list
    if top and side:
        made_up = _counting(top) or _counting(side)
        simple = listed and len({frozenset(pair) for pair in ends if len(set(pair)) == 2}) == n
        if simple and _counting(top) and not (grid.hollow and n == 3):
            raise source.error(_EITHER.format(""))
        if set(top) & set(side) or (grid.symmetric and n > 1) or (made_up and (n > 3 or grid.hollow or _counting(top))):
            return True
        if _counting(side):
            return False
        raise source.error(
            "the rows and columns have different labels. layout='two-mode' reads them as two sets of vertices, "
            "layout='matrix' pairs them by position, and layout='edges' reads an edge from each row."
        )
    if n > 3 or top or side or n == 1:
        return n > 3
    matrix = not listed or (grid.hollow and (n == 3 or (strict and grid.binary)))
    if strict and not matrix:
        raise source.error(_EITHER.format(""))
    source.warn(_EITHER.format(f", and is read as {'a matrix' if matrix else 'an edge list'}"))
    return matrix


def _rectangle(table: Table, header: bool | None) -> _Grid | None:
    """The rows as a rectangle of entries, with labels where there are words or a blank corner."""
    first = table.row(0)
    blank = len(table) > 1 and (not first[0] or len(first) == table[1:].width - 1)
    topped = header is not False and len(table) > 1 and bool(header or blank or not all(map(_is_entry, first[1:])))
    body = table[int(topped) :]
    sided = (
        (topped and blank)
        or not all(map(_is_entry, body.column(0).sample))
        or (topped and body.column(0).counts and len(body) > 2)
    )
    top = first[int(sided and len(first) >= body.width) :] if topped else None
    grid = _Grid(top, [cell or "" for cell in body.column(0).cells()] if sided else None, body)
    return grid if grid.holds_entries and (top is None or len(top) >= body.width - sided) else None


def _unasked_two_mode(source: Origin, table: Table, header: bool | None) -> Draft | None:
    """Names against names with 0 and 1 between can be nothing else. What only resembles that gets a question."""
    if table.width < 3 or not (grid := _rectangle(table[:3000], header)) or table.width - grid.first < 2:
        return None
    if named_ends(grid.top or []) or (grid.side and not grid.body.column(0).distinct):
        return None
    named = bool(grid.top and grid.side and not grid.body.column(0).numeric)
    if named and len(set(grid.top or ()) & set(grid.side or ())) > 1:
        raise source.error("this looks like a matrix, but its rows and columns have different labels.", table.line(0))
    blank = not table.row(0)[0]
    if (
        named
        and len(grid.body) > 1
        and grid.binary
        and (blank or table.width > 3)
        and (whole := _rectangle(table, header))
    ):
        return _two_mode(source, whole)
    if (grid.binary and len(grid.body) > 1 + (table.width == 3) and "key" not in (grid.top or ())) or (
        named and (blank or table.width > 4)
    ):
        raise source.error(
            "this looks like a two-mode table, of rows against columns. layout='two-mode' reads it so; for an edge "
            "in each row, use layout='edges' or name the ends with columns=(0, 1)."
        )
    return None


def read_matrix(source: Origin, table: Table, header: bool | None, strict: bool = False) -> Draft | None:
    """None if the rows are a list. With `strict`, a list that could also be a matrix is refused."""
    layout = source.options.layout
    if len(table) > 1 and table.row(0)[-1].endswith("="):  # as MATLAB prints it
        table, strict = table[1:], True
    for skip in range(min(len(table), _TITLES)):
        rows, first = table[skip:], table.row(skip)
        if layout == "two-mode":
            if (len(first) > 1 or rows.width == 1) and (grid := _rectangle(rows, header)) and not named_ends(first):
                return _two_mode(source, grid)
        elif grid := _square(rows, header):
            alike = grid.top and grid.side and set(grid.top) == set(grid.side)
            if not (layout or alike) and named_ends(first):
                return None
            if skip and len(rows) < 4 and not (layout or grid.top or matrix_like(grid.small_square())):
                break
            if layout or _is_matrix(source, grid, strict):
                return _one_mode(source, grid)
            break
        if named_ends(first) or (len(first) > 1 and (not first[0] or 2 * sum(map(_is_entry, first)) > len(first))):
            break  # this is no title
    if layout == "matrix":
        raise source.error("this is not a square matrix of numbers, with or without labels.", table.line(0))
    return None if layout else _unasked_two_mode(source, table[int((table.widths[:_TITLES] > 1).argmax()) :], header)


def _entries(source: Origin, grid: _Grid, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray, dict]:
    """The rows, the columns and the weights of the entries that are edges."""
    body, used = grid.body, np.flatnonzero(np.bincount(codes.ravel(), minlength=1)[1:]) + 1
    texts = [body.words[code] for code in used.tolist()]
    gaps = [code for code, text in zip(used, texts) if len(text) < 5 and text.lower() in _GAPS - {".", "-"}]
    if (
        gaps
        and (
            rows := np.flatnonzero(
                (np.isin(codes, gaps) & (np.eye(len(codes), codes.shape[1], dtype=np.int8) == 0)).any(axis=1)
            )
        ).size
    ):
        source.warn(f"{body.words[gaps[0]]!r} is read as no edge.", body.line(rows[0]))
    texts = [_bit(text) if len(text) < 7 and text.lower() in _BITS else text for text in texts]
    line_of = np.zeros(len(body.words), np.int32)
    line_of[codes[::-1]] = body.lines[::-1, None]
    values = np.zeros(len(body.words), object)
    values[used] = column(source, texts, body.delimiter, lambda k: int(line_of[used[k]]))
    tails, heads = np.nonzero((values != 0)[codes])
    source.check_size(0, len(tails) // 2)
    plain = all(value in (0, 1) for value in values[used])
    return tails, heads, {} if plain else {"weight": values[codes[tails, heads]].tolist()}


def _check_rows(source: Origin, grid: _Grid, codes: np.ndarray) -> None:
    """Blank cells are no edge, but a row that stops short among full ones is a slip."""
    body, count = grid.body, codes.shape[1]
    lengths = body.widths - grid.first
    full = "0" in body.words and np.count_nonzero(codes) == lengths.sum()
    if lengths.min() < count and (body.delimiter == " " or (full and lengths.min() < count - 1)):
        raise source.error(
            f"a row of the matrix has {lengths.min()} entries, not {count}.", body.line(int(lengths.argmin()))
        )


def _two_mode(source: Origin, grid: _Grid) -> Draft:
    rows, count = len(grid.body), len(grid.top or ()) or grid.body.width - grid.first
    codes = grid.body.grid(grid.first, count)
    _check_rows(source, grid, codes)
    if any(labels and len(set(labels)) < len(labels) for labels in (grid.top, grid.side)):
        raise source.error("two rows or columns of the table have the same label.")
    tails, heads, data = _entries(source, grid, codes)
    labels = [*(grid.side or map(str, range(rows))), *(grid.top or map(str, range(count)))]
    return Draft(labels, tails, heads + rows, data, kind="table", weights_from="its entries").set_sides(rows)


def _one_mode(source: Origin, grid: _Grid) -> Draft:
    n, top, side = len(grid.body), grid.top, grid.side
    if top and side and set(top) != set(side):
        if set(top) & set(side) and not all(map(is_number, top + side)):
            raise source.error(f"the rows and columns have different labels: {sorted(set(top) ^ set(side))[:4]}.")
        if not source.options.layout:
            source.warn(
                "the rows and columns have different labels, so they are paired by position; see layout='two-mode'."
            )
        top = None
    labels: list = side or top or list(range(n))
    if len(set(labels)) < n:
        raise source.error("two rows or columns of the matrix have the same label.")
    if n > 2 and str(labels[-1]).lower() in ("total", "sum", "all", "grand total") and not source.options.layout:
        raise source.error(f"the last row and column, {labels[-1]!r}, look like margins. If not, use layout='matrix'.")
    codes = grid.body.grid(grid.first, n)
    triangle = (grid.body.widths - grid.first).tolist() in (list(range(n)), list(range(1, n + 1)))
    if not triangle:
        _check_rows(source, grid, codes)
    tails, heads, data = _entries(source, grid, codes)
    if top and side:
        heads = np.array(list(map({label: k for k, label in enumerate(side)}.get, top)))[heads]
    draft = Draft(labels, tails, heads, data, kind="matrix", weights_from="its entries")
    if n > 1 and (triangle or not np.tril(codes, -1).any()) and source.options.directed is None:
        source.warn("one triangle of the matrix is blank, so it is read as undirected; directed=True says otherwise.")
        return draft
    return draft.as_matrix(source)
