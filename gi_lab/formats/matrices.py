"""Adjacency matrices in delimited text, with labels along the top, the side, both or neither."""

from typing import NamedTuple

from .cells import Row
from .draft import Draft
from .headers import named_ends
from .numbers import column, is_number
from .source import Source


class _Grid(NamedTuple):
    top: list[str] | None
    side: list[str] | None
    body: list[Row]

    def entry(self, i: int, j: int) -> str:
        cells = self.body[i].cells
        return "0" if j >= len(cells) or not cells[j].strip("0.,eE+-") else cells[j]

    @property
    def hollow(self) -> bool:
        return all(self.entry(i, i) == "0" for i in range(len(self.body)))

    @property
    def unmistakable(self) -> bool:
        """No edge list looks like this. It is only in doubt for up to three columns."""
        n = len(self.body)
        if n > 3 or (self.top and self.side):
            return True
        pairs = [(self.entry(i, j), self.entry(j, i)) for i in range(n) for j in range(n)]
        binary = all(x in ("0", "1") for x, _ in pairs)
        return (n > 1 and self.hollow and all(x == y for x, y in pairs)) or (n == 3 and binary)


def _numeric(rows: list[Row]) -> bool:
    """Nearly all of it: one bad entry should be reported, not make it an edge list."""
    bad = sum(not is_number(cell) for _, cells in rows[:50] for cell in cells[:50] if cell)
    return bad <= (len(rows) > 3)


def _fit(rows: list[Row], header: bool | None) -> _Grid | None:
    n, first = len(rows), rows[0].cells
    width = max(len(cells) for _, cells in rows)
    if n > width + 1 or n < width - 1:
        return None
    if n > 1 and max(len(cells) for _, cells in rows[1:]) <= min(3, width - 2) and first[0]:
        return None  # a long title over an edge list
    side = [cells[0] for _, cells in rows]
    inner = [Row(line, cells[1:]) for line, cells in rows]
    words = header or not all(is_number(cell) for cell in first if cell)
    if header is not False and n > 1 and width <= n and _numeric(inner[1:]):
        top = first[-(n - 1) :]
        corner = first[0] if len(first) == n else ""
        open_corner = not corner and (len(first) == n or width == n)
        if (
            len(top) == n - 1
            and set(top) == set(side[1:])
            and len(set(top)) == n - 1
            and (open_corner or not is_number(corner))
        ):
            return _Grid(top, side[1:], inner[1:])
        from_r = top in ([f"{letter}{k}" for k in range(1, n)] for letter in "VX")
        if (
            len(top) == n - 1
            and all(top)
            and width == n
            and (n > 4 or from_r)
            and (open_corner or words and not any(map(is_number, top)))
        ):
            return _Grid(top, side[1:], inner[1:])
    counting = first in ([str(k) for k in range(width)], [str(k + 1) for k in range(width)])
    if header is not False and n == width + 1 == len(first) + 1 and (words or counting) and _numeric(rows[1:]):
        return _Grid(first, None, rows[1:])
    if width == n + 1 and len(set(side)) == n and not any(map(is_number, side)) and _numeric(inner):
        return _Grid(None, side, inner)
    if not header and width in (n, n - 1) and _numeric(rows) and (width == n or not first[0]):
        return _Grid(None, None, rows)
    return None


def read_matrix(source: Source, rows: list[Row], delimiter: str, header: bool | None) -> Draft | None:
    """None if the rows are an edge list."""
    forced = source.options.layout == "matrix"
    for skip in range(min(len(rows), 6)):
        line, first = rows[skip]
        grid = _fit(rows[skip:], header)
        if not (forced or grid and grid.top and grid.side and set(grid.top) == set(grid.side)) and named_ends(first):
            return None
        if grid and (forced or grid.unmistakable):
            return _draft(source, grid, delimiter)
        if grid and not (grid.top or grid.side or skip) and len(rows) > 1:
            ends = all(cell.isdigit() for _, cells in rows for cell in cells[:2])
            matrix = not ends or (len(rows) == 3 and grid.hollow)
            source.warn(
                f"this could be a matrix or an edge list, and is read as {'a matrix' if matrix else 'an edge list'}; "
                "layout='matrix' or layout='edges' settles it."
            )
            return _draft(source, grid, delimiter) if matrix else None
        if len(first) > 1 and (not first[0] or 2 * sum(map(is_number, first)) > len(first)):  # this is no title
            break
    top = {cell for row in rows[:1] for cell in row.cells[1:] if not is_number(cell)}
    if len(top) > 2 and len(top & {cells[0] for _, cells in rows[1:]}) > 1 and _numeric([Row(0, rows[1].cells[1:])]):
        raise source.error("this looks like a matrix, but its rows and columns have different labels.", rows[0].line)
    if forced:
        raise source.error(
            "this is not a square matrix of numbers, with or without labels.", rows[0].line if rows else None
        )
    return None


def _draft(source: Source, grid: _Grid, delimiter: str) -> Draft:
    n, top, side = len(grid.body), grid.top, grid.side
    if top and side and set(top) != set(side):
        if set(top) & set(side) and not all(map(is_number, top + side)):
            raise source.error(f"the rows and columns have different labels: {sorted(set(top) ^ set(side))[:4]}.")
        source.warn("the rows and columns have different labels, so they are paired by position.")
        top = None
    labels: list = side or top or list(range(n))
    heads = top or labels
    if len(set(labels)) < n:
        raise source.error("two rows or columns of the matrix have the same label.")
    lengths = [len(cells) for _, cells in grid.body]
    triangle = lengths in (list(range(n)), list(range(1, n + 1)))
    if (
        not triangle
        and min(lengths) < n
        and (
            delimiter == " "
            or any("0" in cells for _, cells in grid.body)
            and all(all(cells) for _, cells in grid.body)
            and min(lengths) < n - 1
        )
    ):
        raise source.error(
            f"a row of the matrix has {min(lengths)} entries, not {n}.", grid.body[lengths.index(min(lengths))].line
        )
    values = column(source, {cell: line for line, cells in reversed(grid.body) for cell in cells if cell}, delimiter)
    plain = set(values.values()) <= {0, 1}
    draft = Draft({v: {} for v in labels})
    for u, (_, cells) in zip(labels, grid.body):
        draft.edges += [(u, v, {} if plain else {"weight": values[c]}) for v, c in zip(heads, cells) if c and values[c]]
    upper = not any(cell for i, (_, cells) in enumerate(grid.body) for cell in cells[:i])
    if n > 1 and (triangle or upper) and source.options.directed is None:
        source.warn("one triangle of the matrix is blank, so it is read as undirected; directed=True says otherwise.")
        return draft
    return draft.settle_matrix(source)
