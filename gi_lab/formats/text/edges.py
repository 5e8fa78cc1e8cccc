"""Tables with an edge in each row."""

import ast
import re

import numpy as np

from ...core.brief import shown
from ..draft import Draft, Edge, Rows
from ..numbers import LOGICAL
from ..source import Origin, Source
from .ends import Ends
from .table import Column, Table

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def _numbered(codes: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The codes other than 0 in the order in which they first appear, and each code's place among them, or -1."""
    first = np.full(size, len(codes), np.int32)
    first[codes[::-1]] = np.arange(len(codes) - 1, -1, -1, dtype=np.int32)
    first[0] = len(codes)
    order = np.argsort(first, kind="stable")[: np.count_nonzero(first < len(codes))]
    place = np.full(size, -1, np.int32)
    place[order] = np.arange(len(order))
    return order, place


def joined(source: Origin, words: list[str], codes: np.ndarray, kind: str) -> Draft:
    """`codes` has two words in each row. A row with one blank is an isolated vertex."""
    if two_mode := source.options.layout == "two-mode":
        (rows, row_of), (others, other_of) = (_numbered(side, len(words)) for side in codes.T)
        order, tails, heads = np.concatenate([rows, others]), row_of[codes[:, 0]], other_of[codes[:, 1]] + len(rows)
    else:
        order, place = _numbered(codes.ravel(), len(words))
        tails, heads = place[codes[:, 0]], place[codes[:, 1]]
    source.check_size(len(order))
    whole = (codes[:, 0] > 0) & (codes[:, 1] > 0)
    draft = Draft(list(map(words.__getitem__, order.tolist())), tails[whole], heads[whole], kind=kind)
    return draft.set_sides(len(rows)) if two_mode else draft


def _directions(name: str, column: Column) -> dict:
    """For a column that says which edges are arcs: what each of its words means."""
    meanings = _DIRECTIONS | (LOGICAL | {"1": 1, "0": 0, "yes": 1, "no": 0} if name.lower() == "directed" else {})
    found = {text: meanings.get(text.lower()) for text in column.sample}
    return {} if None in found.values() else found


def _add_columns(draft: Draft, names: list[str], body: Table, ends: Ends, whole: np.ndarray) -> None:
    """Those other than the ends and an index. Only the rows that are `whole` have both ends."""
    edges, arcs, meanings = body[whole], None, {}
    draft.raw, draft.rows = True, Rows(edges.lines, max(ends), bool(names), {})
    for k, name in enumerate(names or [str(k + 1) for k in range(body.width)]):
        if k in ends or not (k or name) or not (column := body.column(k)).variety:
            continue
        if arcs is None and (meanings := _directions(name, column)):
            arcs = [meanings.get(cell, any(meanings.values())) for cell in edges.column(k).cells()]
            continue
        name = f"{name} {k + 1}" if name in draft.edge_data else name or str(k + 1)
        draft.edge_data[name] = edges.column(k).cells()
        for row in np.flatnonzero(~whole & (column.codes > 0))[:1]:
            draft.rows.strays[name] = body.line(row)
    draft.parallel = "key" in draft.edge_data
    if arcs is not None:
        draft.set_directions(arcs, any(meanings.values()))


def read_edges(source: Origin, names: list[str], body: Table, ends: Ends, codes: np.ndarray) -> Draft:
    """`codes` are those of the ends."""
    for row in np.flatnonzero((codes[:, 0] | codes[:, 1]) == 0)[:1]:
        raise source.error("this row has neither end of an edge.", body.line(row))
    draft = joined(source, body.words, codes, "edge list")
    draft.ends = " and ".join(shown(names[k]) if names and names[k] else f"column {k + 1}" for k in ends)
    _add_columns(draft, names, body, ends, (codes[:, 0] > 0) & (codes[:, 1] > 0))
    return draft


def has_dictionaries(table: Table) -> bool:
    """As networkx writes them: a b {'weight': 2}."""
    cells = table[table.widths > 2].row(0) if table.width > 2 else []
    return bool(re.fullmatch(r"\{(\s*|.*:.*)\}", " ".join(cells[2:])))


def read_dictionaries(source: Source, table: Table) -> Draft:
    vertices, edges = [], list[Edge]()
    for k in range(len(table)):
        cells = table.row(k)
        vertices += cells[: 1 if source.options.layout == "two-mode" else 2]
        if len(cells) == 1:
            continue
        text = str(source.options.delimiter).join(cells[2:]) or "{}"
        try:
            if cells[1].startswith("{") and not cells[2:]:
                raise ValueError
            data = {} if text == "{}" else ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text))
            edges.append((cells[0], cells[1], {str(name): value for name, value in data.items()}))
        except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
            raise source.error("expected two ends and a dictionary of attributes.", table.line(k)) from None
    return Draft.listed(source, vertices, edges, raw=True, kind="edge list")
