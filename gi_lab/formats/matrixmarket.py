"""Matrix Market. SciPy's reader would sum repeated entries, and gives no line with its errors."""

import re
from collections.abc import Iterator

import networkx as nx

from ..brief import shown
from .draft import Draft
from .numbered import Numbered, edge_lines, says
from .numbers import whole
from .source import MAX_CELLS, Source

_BANNER = (
    r"\s*%%?\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|complex|(?:unsigned-)?integer|pattern)"
    r"\s+(general|(?:skew-)?symmetric|hermitian)"
)


def read(source: Source) -> Iterator[Draft]:
    if not (banner := re.match(_BANNER, source.start.lower())):
        raise source.error("expected a line like '%%MatrixMarket matrix coordinate real general'.", 1)
    storage, field, symmetry = banner.groups()
    lines = ((line, text.split()) for line, text in source.lines(("%", "#")))
    line, size = next(lines, (1, []))
    if len(size) != 2 + (storage == "coordinate") or (size[0] != size[1] and symmetry != "general"):
        raise source.error(f"expected the size of a {symmetry} matrix, not {shown(' '.join(size))}.", line)
    rows, columns, promised = (whole(source, word, line) for word in (*size, "0")[:3])
    two_mode = rows != columns or source.options.layout == "two-mode"
    if two_mode and (source.options.layout in ("edges", "matrix") or storage == "array" and not source.options.layout):
        raise source.error(
            f"a matrix of {rows} by {columns} is not square; layout='two-mode' reads rows against columns.", line
        )
    graph, offset, width = (
        Numbered(source, rows + columns * two_mode, promised, line),
        rows * two_mode,
        1 + (field == "complex"),
    )

    def value(words: list[str], line: int) -> complex:
        return graph.value(words[0], line) if width == 1 else complex(*(graph.value(word, line) for word in words))

    if storage == "coordinate":
        for line, words in lines:
            if len(words) not in (2, 2 + width):
                raise source.error(
                    f"expected a row, a column and perhaps an entry, not {shown(' '.join(words))}.", line
                )
            u, v = graph.vertex(words[0], line, rows), graph.vertex(words[1], line, columns)
            graph.add(u, v + offset, value(words[2:], line) if len(words) > 2 else None)
        found = len(graph)
    else:
        skip = None if symmetry == "general" else int(symmetry == "skew-symmetric")
        found, promised = 0, rows * columns if skip is None else rows * (rows + 1) // 2 - rows * skip
        source.check_limit(promised, MAX_CELLS, "entries", line)
        places = ((i, j) for j in range(columns) for i in range(0 if skip is None else j + skip, rows))
        for line, words in lines:
            for at in range(0, len(words), width):
                found += 1
                if (place := next(places, None)) and (entry := value(words[at : at + width], line)):
                    graph.add(place[0], place[1] + offset, entry)
    if found != promised:
        raise source.error(f"the size promises {promised:,} entries, but there are {found:,}.", line)
    if symmetry in ("skew-symmetric", "hermitian") or (two_mode and symmetry == "symmetric"):
        for u, v, entry in list(zip(graph.ends[::2], graph.ends[1::2], graph.weights)):
            entry = 1 if entry is None else entry
            if u != v - offset:
                mirrored = {"skew-symmetric": -entry, "hermitian": entry.conjugate()}.get(symmetry, entry)
                graph.add(v - offset, u + offset, mirrored)
    draft = graph.draft("Matrix Market", "%", directed=says(source, "%", "directed"), weights_from="its entries")
    if two_mode:
        draft.labels = [*range(1, rows + 1), *range(1, columns + 1)]
        yield draft.set_sides(rows)
    else:
        yield draft if symmetry == "symmetric" else draft.as_matrix(source)


def write(graph: nx.Graph) -> Iterator[str]:
    weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
    kind = "pattern" if set(weights) <= {1} else "integer" if set(map(type, weights)) == {int} else "real"
    yield f"%%MatrixMarket matrix coordinate {kind} {'general' if graph.is_directed() else 'symmetric'}"
    yield from ["% directed"] * graph.is_directed() + ["% multigraph"] * graph.is_multigraph()
    yield f"{len(graph)} {len(graph)} {len(weights)}"
    yield from edge_lines(graph)
