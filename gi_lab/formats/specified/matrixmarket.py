"""Matrix Market. SciPy's reader would sum repeated entries, and gives no line with its errors."""

import re
from collections.abc import Iterator

import networkx as nx

from ...core.brief import shown
from ..direction import as_matrix
from ..draft import Draft
from ..numbers import whole
from ..source import Source
from .numbered import Numbered, edge_lines, says

Lines = Iterator[tuple[int, list[str]]]
_BANNER = (
    r"\s*%%?\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|complex|(?:unsigned-)?integer|pattern)"
    r"\s+(general|(?:skew-)?symmetric|hermitian)"
)


class _Matrix(Numbered):
    """With two modes, the columns are further vertices behind the rows."""

    def __init__(self, source: Source, banner: re.Match, size: list[str], line: int) -> None:
        storage, field, self.symmetry = banner.groups()
        self.dense, self.width, layout = storage == "array", 1 + (field == "complex"), source.options.layout
        if len(size) != 3 - self.dense or (size[0] != size[1] and self.symmetry != "general"):
            raise source.error(f"expected the size of a {self.symmetry} matrix, not {shown(' '.join(size))}.", line)
        self.rows, self.columns, self.promised = (whole(source, word, line) for word in (*size, "0")[:3])
        self.two_mode = self.rows != self.columns or layout == "two-mode"
        if self.two_mode and layout != "two-mode" and (layout or self.dense):
            shape = f"a matrix of {self.rows} by {self.columns} is not square"
            raise source.ask(f"{shape}.", line, layout={"two-mode": "for rows against columns"})
        self.offset = self.rows * self.two_mode
        super().__init__(source, self.offset + self.columns, self.promised, line)

    def entry(self, words: list[str], line: int) -> complex:
        return self.value(words[0], line) if self.width == 1 else complex(*(self.value(word, line) for word in words))

    def read_coordinates(self, lines: Lines) -> int:
        """Each returns the number of entries."""
        for line, words in lines:
            if len(words) not in (2, 2 + self.width):
                cause = f"expected a row, a column and perhaps an entry, not {shown(' '.join(words))}."
                raise self.source.error(cause, line)
            u, v = self.vertex(words[0], line, self.rows), self.vertex(words[1], line, self.columns)
            self.add(u, v + self.offset, self.entry(words[2:], line) if len(words) > 2 else None)
        return len(self)

    def read_array(self, lines: Lines) -> int:
        """Column by column, and of a symmetric matrix only the lower triangle."""
        rows, whole_columns, skew = self.rows, self.symmetry == "general", self.symmetry == "skew-symmetric"
        found, self.promised = 0, rows * self.columns if whole_columns else rows * (rows + 1) // 2 - rows * skew
        places = ((i, j) for j in range(self.columns) for i in range(0 if whole_columns else j + skew, rows))
        for line, words in lines:
            for at in range(0, len(words), self.width):
                found += 1
                if (place := next(places, None)) and (entry := self.entry(words[at : at + self.width], line)):
                    self.add(place[0], place[1] + self.offset, entry)
        return found

    def add_mirrored(self) -> None:
        for u, v, entry in list(zip(self.ends[::2], self.ends[1::2], self.weights)):
            entry = 1 if entry is None else entry
            if u != v - self.offset:
                mirrored = {"skew-symmetric": -entry, "hermitian": entry.conjugate()}.get(self.symmetry, entry)
                self.add(v - self.offset, u + self.offset, mirrored)


def read(source: Source) -> Iterator[Draft]:
    if not (banner := re.match(_BANNER, source.start.lower())):
        raise source.error("expected a line like '%%MatrixMarket matrix coordinate real general'.", 1)
    lines = ((line, text.split()) for line, text in source.lines(("%", "#")))
    line, size = next(lines, (1, []))
    matrix = _Matrix(source, banner, size, line)
    if (found := (matrix.read_array if matrix.dense else matrix.read_coordinates)(lines)) != matrix.promised:
        raise source.error(f"the size promises {matrix.promised:,} entries, but there are {found:,}.", line)
    undirected = matrix.symmetry == "symmetric" and not matrix.two_mode
    if matrix.symmetry != "general" and not undirected:
        matrix.add_mirrored()
    draft = matrix.draft("Matrix Market", "%", directed=says(source, "%", "directed"), weights_from="its entries")
    if matrix.two_mode:
        draft.labels = [*range(1, matrix.rows + 1), *range(1, matrix.columns + 1)]
        yield draft.set_sides(matrix.rows)
    else:
        yield draft if undirected else as_matrix(source, draft)


def write(graph: nx.Graph) -> Iterator[str]:
    weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
    kind = "pattern" if set(weights) <= {1} else "integer" if set(map(type, weights)) == {int} else "real"
    yield f"%%MatrixMarket matrix coordinate {kind} {'general' if graph.is_directed() else 'symmetric'}"
    yield from ["% directed"] * graph.is_directed() + ["% multigraph"] * graph.is_multigraph()
    yield f"{len(graph)} {len(graph)} {len(weights)}"
    yield from edge_lines(graph)
