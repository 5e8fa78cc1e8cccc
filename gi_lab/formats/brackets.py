"""Lists, dictionaries and matrices as Python, NumPy, MATLAB, Mathematica and R print them."""

import re
from collections.abc import Hashable
from itertools import pairwise

from ..brief import first_few, shown
from ..convert import matrix_like
from .draft import Draft, Edge
from .matrices import read_matrix
from .names import named_ends
from .numbers import is_number, plain_numbers
from .source import Source
from .table import Table
from .typed import QUOTED, Lines, check_length, unquoted
from .weights import choose_weights

_TOKEN = re.compile(QUOTED + r"""|[\[\](){}:;]|[^\s,\[\](){}:;=]+""")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_LABEL = r"[(\[][^()\[\]]*[)\]]"
_FIELDS = {"nodes", "vertices", "edges", "links", "edge_index", "adjacency", "matrix", "columns"}
_NOISE = re.compile(r"\bnp\.\w+\(([^()\[\]]*)\)|\b(?:dtype|device|shape)=(?:\([^)]*\)|[^,)]*)")


class _Group(list):
    """What stands in a pair of brackets. `breaks` are the places of semicolons and line ends."""

    def __init__(self, bracket: str, line: int) -> None:
        self.bracket, self.line, self.breaks = bracket, line, [0]

    @property
    def flat(self) -> bool:
        return all(isinstance(item, str) and item != ":" for item in self)

    def rows(self) -> list[list]:
        return [self[lo:hi] for lo, hi in pairwise([*self.breaks, len(self)]) if hi > lo]


def _parse(source: Source, lines: Lines) -> _Group:
    check_length(source)
    stack, number = [_Group("", 1)], 0
    for number, line in lines:
        for token in _TOKEN.findall(_NOISE.sub(r"\1", line) + ";" * (line[-1] != ",")):
            if token in _CLOSING:
                stack[-1].append(group := _Group(token, number))
                stack.append(group)
                source.check_limit(len(stack), 20, "levels of brackets", number)
            elif token in "])}":
                if token != _CLOSING.get(stack.pop().bracket):
                    raise source.error(f"the bracket {token!r} closes nothing.", number)
            elif token == ";":
                stack[-1].breaks.append(len(stack[-1]))
            elif token.strip(".…"):
                stack[-1].append(token)
            else:
                raise source.error(
                    "'...' stands for entries that were left out. Save it whole, as with np.savetxt.", number
                )
    if len(stack) > 1:
        raise source.error(f"the bracket {stack[-1].bracket!r} is not closed.", stack[-1].line)
    top = stack[0]
    while len(top) == 1 and isinstance(top[0], _Group) and not _is_row(top[0], top):
        top = top[0]
    return top


def _is_row(group: _Group, outer: _Group) -> bool:
    """Whether it is one edge or row, and not a list of them."""
    attributed = len(group) == 3 and isinstance(group[0], str) and group[1] != ":" and isinstance(group[2], _Group)
    return attributed or (group.flat and len(group.rows()) == 1) or (outer.bracket, group.bracket) == ("[", "(")


def _label(source: Source, item: str | _Group) -> str:
    if isinstance(item, str):
        return unquoted(item)
    if not item.flat:
        raise source.error("the brackets are nested too deeply for a list of edges or a matrix.", item.line)
    return f"({', '.join(item)})"


def _pairs(source: Source, group: _Group) -> list[tuple]:
    if len(group) % 3 or any(mark != ":" for mark in group[1::3]):
        raise source.error("expected a dictionary, with a colon behind each key.", group.line)
    return list(zip(group[::3], group[2::3]))


def _attributes(source: Source, item: str | _Group) -> dict:
    """A weight, or a dictionary of attributes."""
    if isinstance(item, str) or item.bracket != "{":
        return {"weight": _label(source, item)}
    return {_label(source, name): _label(source, value) for name, value in _pairs(source, item)}


def _adjacency(source: Source, top: _Group) -> Draft:
    """{a: [b, c]}, {a: [(b, 2.5)]}, {a: {b: 2.5}} or {a: {b: {"weight": 2.5}}}."""
    vertices: dict[Hashable, dict] = {}
    edges: list[Edge] = []
    keys = [_label(source, key) for key, _ in _pairs(source, top)]
    recurring = any(unquoted(v) in keys for others in top[2:30:3] for v in others if isinstance(v, str))
    if _FIELDS.intersection(map(str.lower, keys)) or (named_ends(keys) and not recurring):
        raise source.error(
            f"{first_few(map(shown, keys), len(keys), 5)} look like columns, and not like vertices with their "
            "neighbours. Save the table as CSV, or pass it to gi.to_graph."
        )
    for key, others in _pairs(source, top):
        vertices[u := _label(source, key)] = {}
        if isinstance(others, str):
            raise source.error(f"expected a vertex and a list of its neighbours, not {shown(u)}.", top.line)
        if ":" in others:
            edges += [(u, _label(source, v), _attributes(source, data)) for v, data in _pairs(source, others)]
        elif isinstance(key, str) and all(isinstance(pair, _Group) and len(pair) == 2 for pair in others):
            edges += [(u, _label(source, v), _attributes(source, data)) for v, data in others]
        elif isinstance(key, _Group) or others.flat:
            edges += [(u, _label(source, v), {}) for v in others]
        else:
            raise source.error(f"expected a list of the neighbours of {shown(u)}.", others.line)
    return choose_weights(source, Draft.of(source, vertices, edges, kind="adjacency list"))


def _is_adjacency(rows: list[tuple[int, list]]) -> bool:
    """Whether row k could list the neighbours of vertex k."""
    arcs = [(str(k), v) for k, (_, row) in enumerate(rows) for v in row if isinstance(v, str)]
    return len(rows) > 2 and len(arcs) > 5 and set(arcs) == {(v, u) for u, v in arcs if u != v}


def _is_table(sample: list[str]) -> bool:
    """Whether the brackets belong to the labels of a table, as in the edge list of a grid."""
    rows = [re.fullmatch(rf"({_LABEL})[\s,;|]+({_LABEL})[\s,;|]*([^(\[]*)", line) for line in sample]
    cells = [found.groups() for found in rows if found]
    labels = [label for row in cells for label in row[:2]]
    if len(cells) < len(rows):
        return False
    return len(set(labels)) < len(labels) or all(row[2] for row in cells) or not re.search(r"[\s,]", labels[0])


def _rows(source: Source, top: _Group) -> list[tuple[int, list]]:
    if top.flat:
        return [(top.line, row) for row in top.rows()]
    rows: list[tuple[int, list]] = []
    for item in top:
        if isinstance(item, _Group):
            rows.append((item.line, list(item)))
        elif rows and len(rows[-1][1]) == 2 and is_number(item):  # a weight behind a pair
            rows[-1][1].append(item)
        elif item != ":":
            raise source.error(f"{shown(item)} stands outside the brackets of an edge.", rows[-1][0] if rows else None)
    return rows


def _matrix(source: Source, rows: list[tuple[int, list]], square_brackets: bool) -> Draft | None:
    """Round brackets and braces hold edges, unless the rows are too long for that, or plainly a matrix."""
    layout, widths = source.options.layout, {len(row) for _, row in rows}
    if layout == "edges" or not all(isinstance(cell, str) for _, row in rows for cell in row):
        return None
    if square_brackets and not layout and _is_adjacency(rows):
        raise source.error("these lists could be edges (layout='edges'), or neighbours, to be written as 0: 1, 2.")
    small: list = [plain_numbers(row) or row for _, row in rows[:4]]
    if len(widths) == 1 and (
        layout or square_brackets or max(widths) > 3 or (widths == {len(rows)} and matrix_like(small))
    ):
        table = Table.of((line, [cell.rstrip(".") for cell in row]) for line, row in rows)
        return read_matrix(source, table, False, strict=True)
    return None


def _edges(source: Source, rows: list[tuple[int, list]], even: bool) -> Draft:
    edges: list[Edge] = []
    for line, row in rows:
        if len(row) not in (2, 3) or ":" in row or (even and len(row) != len(rows[0][1])):
            raise source.error(
                f"a list of {len(row)} fits neither a list of edges nor a square matrix. For rows against columns, "
                "use layout='two-mode'; for an edge_index, gi.to_graph.",
                line,
            )
        edges.append((_label(source, row[0]), _label(source, row[1]), _attributes(source, row[2]) if row[2:] else {}))
    draft = choose_weights(source, Draft.of(source, {}, edges, kind="list of edges"))
    draft.weights_from = draft.weights_from.replace("'weight'", "the third entry")
    return draft


def read_brackets(source: Source, lines: Lines, sample: list[str]) -> Draft | None:
    if not sample or sample[0][0] not in _CLOSING or _is_table(sample):
        return None
    top = _parse(source, lines)
    if top[1:2] == [":"] and not (isinstance(top[0], _Group) and all(isinstance(x, str) for x in top[2:3])):
        return _adjacency(source, top)
    if not (rows := _rows(source, top)) or not rows[0][1]:
        raise source.error("there is no graph in it.")
    if len(rows) == 1 and not top.bracket and not all(is_number(x) for x in rows[0][1][2:] if isinstance(x, str)):
        raise source.error("expected edges in brackets of their own, as in (a, b), (b, c).", rows[0][0])
    square = top.flat or all(item.bracket == "[" for item in top if isinstance(item, _Group))
    weighted_pairs = not top.flat and any(isinstance(item, str) for item in top)
    matrix = None if weighted_pairs else _matrix(source, rows, square)
    draft = matrix or _edges(source, rows, even=square and not source.options.layout)
    if not matrix and re.search(r"\b(OutEdge\w*View|DiGraph)\(", source.start[:200]):
        draft.directed = True
    return draft


def read_printout(source: Source, lines: Lines, sample: list[str]) -> Draft | None:
    """R and MATLAB print a wide matrix in blocks of columns. Rows of bits need no delimiter at all."""
    heading = re.compile(r"(\[,\d+\]\s*)+|Columns? \d+( (through|to|and) \d+)?:?")
    if sample and re.fullmatch(r"1\.0+e[-+]\d+ \*", sample[0]):
        raise source.error("MATLAB has scaled and rounded this matrix for display. Save it with writematrix.")
    rows: dict[int, tuple[int, list[str]]] = {}
    if (
        len(sample) > 1
        and all(re.fullmatch("[01]+", line) for line in sample)
        and min(len(sample[0]), 200) == len(sample)
    ):
        rows = {k: (number, list(line)) for k, (number, line) in enumerate(lines)}
    elif sample and (heading.fullmatch(sample[0]) or re.match(r"\[1,\]\s", sample[0])):
        k = 0
        for number, line in lines:
            if heading.fullmatch(line):
                k = 0
            elif re.search("omitted|suppressing", line):
                raise source.error("R has left out part of this matrix. Save it with write.csv.", number)
            else:
                rows.setdefault(k, (number, []))[1].extend(re.sub(r"^\[\d+,\]", "", line).split())
                k += 1
    if not rows:
        return None
    table = Table.of((line, list(map(unquoted, row))) for line, row in rows.values())
    if source.options.layout != "edges" and (matrix := read_matrix(source, table, False, strict=True)):
        return matrix
    return _edges(source, [(table.line(k), table.row(k)) for k in range(len(table))], even=True)
