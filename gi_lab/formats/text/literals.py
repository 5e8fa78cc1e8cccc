"""Lists, dictionaries and matrices as Python, NumPy, JSON, MATLAB and Mathematica write them."""

import re
from itertools import chain

from ...core.brief import first_few, shown
from ..draft import Draft, Edge
from ..numbers import is_number
from ..source import Source
from ..vocabulary import named_ends, names_columns
from .brackets import Group, Rows, opens_bracket, parse
from .matrices import read_matrix
from .table import Table
from .tables import read_edge_list
from .typed import Typed, unquoted

_TWO_LABELS = re.compile(r"([(\[][^()\[\]]*[)\]])([\s,;|]+)([(\[][^()\[\]]*[)\]])[\s,;|]*([^(\[]*)")
_FIELDS = {"nodes", "vertices", "edges", "links", "edge_index", "adjacency", "matrix", "columns"}


def _label(source: Source, item: str | Group) -> str:
    if isinstance(item, str):
        return unquoted(item)
    if not item.flat:
        raise source.error("the brackets are nested too deeply for a list of edges or a matrix.", item.line)
    return f"({', '.join(item)})"


def _entries(source: Source, group: Group) -> list[tuple]:
    if len(group) % 3 or any(mark != ":" for mark in group[1::3]):
        raise source.error("expected a dictionary, with a colon behind each key.", group.line)
    return list(zip(group[::3], group[2::3]))


def _record(source: Source, group: Group) -> dict[str, str]:
    return {_label(source, name): _label(source, value) for name, value in _entries(source, group)}


def _edge(source: Source, u: str | Group, v: str | Group, data: str | Group = "None") -> Edge:
    """`data` is a weight, or a dictionary of attributes."""
    if isinstance(data, Group) and data.bracket == "{":
        return _label(source, u), _label(source, v), _record(source, data)
    return _label(source, u), _label(source, v), {} if data == "None" else {"weight": _label(source, data)}


def _read_records(source: Source, records: list[Group]) -> Draft:
    """A dictionary for each edge, as in JSON Lines."""
    rows = [(group.line, _record(source, group)) for group in records]
    names = list({name: None for _, row in rows for name in row})
    if any(isinstance(x, Group) for x in records[0][:6]) or not (
        min(len(rows), len(names)) > 1 or names_columns(names)
    ):
        raise source.error("expected one dictionary with lists of neighbours, or one for each edge.", rows[0][0])
    return read_edge_list(source, names, Table.of((line, [row.get(x, "") for x in names]) for line, row in rows))


def _read_columns(source: Source, top: Group, names: list[str]) -> Draft | None:
    """A list or a dictionary for each column of a table, as pandas writes them."""
    if not (named_ends(names) and len(set(map(len, top[2::3]))) == 1):
        return None
    columns = [[_label(source, x) for x in (one[2::3] if ":" in one else one)] for one in top[2::3]]
    if not set(names).isdisjoint(chain(*columns)):
        return None
    return read_edge_list(source, names, Table.of((top.line, row) for row in zip(*columns)))


def _read_dictionary(source: Source, top: Group, told: bool) -> Draft:
    """{a: [b, c]}, {a: [(b, 2.5)]}, {a: {b: 2.5}} or {a: {b: {"weight": 2.5}}}."""
    keys, edges = [_label(source, key) for key in top[::3]], list[Edge]()
    if not told and _FIELDS.intersection(map(str.lower, keys)):
        cause = f"{first_few(map(shown, keys), len(keys), 5)} look like parts of a graph, which gi.to_graph takes."
        raise source.ask(cause, format={"brackets": "if they are vertices"})
    if not all(isinstance(others, Group) for others in top[2::3]):
        return _read_records(source, [top])
    if draft := _read_columns(source, top, keys):
        return draft
    for u, others in _entries(source, top):
        weighted = isinstance(u, str) and all(isinstance(pair, Group) and len(pair) == 2 for pair in others)
        rows = _entries(source, others) if ":" in others else others if weighted else zip(others)
        edges += [_edge(source, u, *row) for row in rows]
    return Draft.listed(source, keys, edges, raw=True, kind="adjacency list")


def _inner_rows(typed: Typed, top: Group) -> Rows:
    rows: Rows = []
    for item in top:
        if isinstance(item, Group):
            rows.append((item.line, list(item)))
        elif rows and len(rows[-1][1]) == 2 and is_number(item):  # a weight behind a pair
            rows[-1][1].append(item)
        elif item != ":":
            raise typed.unexplained("an edge in brackets", rows[-1][0] if rows else top.line, item)
    return rows


def _rows(typed: Typed, top: Group) -> Rows:
    rows = top.rows() if top.flat else _inner_rows(typed, top)
    has_letters = set(map(len, typed.vertices)) == {1}
    if has_letters and len(rows) == 1 and set(map(len, rows[0][1])) == {2}:  # a textbook's E = {ab, bc}
        return [(rows[0][0], list(pair)) for pair in rows[0][1]]
    return rows


def _read_edges(source: Source, rows: Rows, even: bool) -> Draft:
    """If they must be `even`, all have a weight or none."""
    if len(rows) == 2 and len(rows[0][1]) == len(rows[1][1]) > 3 and source.options.layout == "edges":
        rows = [(rows[0][0], list(pair)) for pair in zip(rows[0][1], rows[1][1])]  # as PyTorch Geometric has them
    for line, row in rows:
        if len(row) not in (2, 3) or ":" in row or (even and len(row) != len(rows[0][1])):
            choices = {"two-mode": "for rows against columns", "edges": "for an edge_index"}
            raise source.ask(f"a list of {len(row)} fits neither edges nor a square matrix.", line, layout=choices)
    source.settle(layout=source.options.layout or "edges")
    edges = [_edge(source, *row) for _, row in rows]
    return Draft.listed(source, (), edges, raw=True, kind="list of edges", weights_from="the third entry")


def read_rows(source: Source, rows: Rows, strict: bool) -> Draft:
    """A matrix, or an edge in each. They are `strict` if they are written as a matrix would be."""
    if not any(row for _, row in rows):
        raise source.error("there is no graph in it.")
    layout, widths = source.options.layout, {len(row) for _, row in rows}
    pairs = widths == {2} and len(rows) > 2 and not layout
    if (
        not pairs
        and layout != "edges"
        and len(widths) == 1
        and all(isinstance(cell, str) for _, row in rows for cell in row)
    ):
        source.settle(header=False, index=bool(source.options.index))
        if draft := read_matrix(source, Table.of(rows), strict):
            return draft
    return _read_edges(source, rows, strict and not layout)


def _read_by_place(source: Source, rows: Rows, told: bool) -> Draft | None:
    """List k has the neighbours of vertex k, if those list k in turn."""
    arcs = [(str(k), str(v)) for k, (_, row) in enumerate(rows) for v in row]
    listed = set(arcs)
    if (
        source.options.layout
        or not 3 < len(arcs) == len(listed)
        or any(u == v or (v, u) not in listed for u, v in arcs)
    ):
        return None
    if not told and {len(row) for _, row in rows} <= {2, 3}:
        cause = "list k could hold an edge, or the neighbours of vertex k."
        raise source.ask(cause, layout={"edges": "for edges"}, format={"brackets": "for neighbours"})
    return Draft.listed(source, map(str, range(len(rows))), [(*arc, {}) for arc in arcs], kind="adjacency list")


def _hold_labels(sample: list[str]) -> bool:
    """As in the edge list of a grid: two in each line, which recur, hold one word, or are set off as cells."""
    rows = [found.groups() for line in sample if (found := _TWO_LABELS.fullmatch(line))]
    labels = [label for row in rows for label in row[:3:2]]
    if len(rows) < len(sample):
        return False
    return len(set(labels)) < len(labels) or bool(rows[0][3]) or rows[0][1] in "\t|;" or "," not in labels[0]


def read_literal(source: Source, typed: Typed, told: bool) -> Draft | None:
    if not told and (not opens_bracket(typed.start.partition("\n")[0]) or _hold_labels(typed.sample)):
        return None
    top = parse(source, typed)
    if top.is_dictionary:
        return _read_dictionary(source, top, told)
    groups = [item for item in top if isinstance(item, Group)]
    if top and sum(group.is_dictionary for group in groups) == len(top):
        return _read_records(source, groups)
    rows, square = _rows(typed, top), all(one.bracket == "[" for one in groups)
    if square and (draft := _read_by_place(source, rows, told)):
        return draft
    return read_rows(source, rows, square)
