"""Tables with an edge in each row, and adjacency lists with a vertex in each."""

import ast
import re
import unicodedata
from collections.abc import Hashable
from itertools import compress

import numpy as np

from ..brief import shown
from .draft import Draft, Edge
from .ends import Ends, asked_ends, ends_by_name, ends_by_place
from .names import is_index, named_ends
from .numbers import NOT_AVAILABLE, is_number
from .source import Origin, Source
from .table import Column, Table
from .weights import as_numbers, choose_weights, holds_flags

_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]


def _numbered(codes: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The codes other than 0 in the order in which they first appear, and each code's place among them, or -1."""
    first = np.full(size, len(codes), np.int32)
    first[codes[::-1]] = np.arange(len(codes) - 1, -1, -1, dtype=np.int32)
    first[0] = len(codes)
    order = np.argsort(first, kind="stable")[: np.count_nonzero(first < len(codes))]
    place = np.full(size, -1, np.int32)
    place[order] = np.arange(len(order))
    return order, place


def _respelled(source: Source, words: list[str], used: np.ndarray) -> np.ndarray:
    """Each word's code as a label: pandas writes 2.0 for 2 in a column with a gap, and R writes NA for the gap."""
    same, labels = np.arange(len(words), dtype=np.int32), list(compress(words, used.tolist()))
    joined = "".join(labels)
    if joined.isascii() and joined.isdigit():
        return same
    if "." in joined or "+" in joined:
        code_of = dict(zip(labels, np.flatnonzero(used).tolist()))
        floats = {label: float(label) for label in labels if re.fullmatch(r"\d+\.0+|\d(\.\d+)?[eE]\+\d\d", label)}
        if twins := {label: f"{x:.0f}" for label, x in floats.items() if x.is_integer() and f"{x:.0f}" in code_of}:
            source.warn("{!r} and {!r} are read as one vertex.".format(*min(twins.items())))
            same[[code_of[label] for label in twins]] = [code_of[label] for label in twins.values()]
    folded = unicodedata.normalize("NFKC", "\0".join(labels)).casefold().replace(".\0", "\0").rstrip(".").split("\0")
    if (distinct := set(folded)) & {*NOT_AVAILABLE, "nan"}:
        gaps = [label for label, plain in zip(labels, folded) if plain in NOT_AVAILABLE or plain == "nan"]
        others = [label for label in labels[:50] if label not in gaps]
        if (
            others
            and all(is_number(x) or f'"{x}"' in source.text for x in others)
            and f'"{gaps[0]}"' not in source.text
        ):
            same[list(map(words.index, gaps))] = 0
        else:
            source.warn(f"{gaps[0]!r} is read as a vertex. For an isolated vertex, leave the field empty.")
    seen: dict[str, str] = {}
    for label, plain in zip(labels, folded) if len(distinct) < len(labels) else ():
        if len(plain) > 1 and (other := seen.setdefault(plain, label)) != label:
            source.warn(f"{other!a} and {label!a} look alike, but are read as two vertices.")
            break
    return same


def _unnamed_ends(source: Origin, table: Table) -> Ends:
    options, width, widest = source.options, table.width, int(table.widths.argmax())
    if options.columns:
        return asked_ends(source, (), table.row(widest))
    widths = set(np.flatnonzero(np.bincount(table.widths)).tolist()) - {1}
    if width > 3 and (len(widths) > 1 or width > 4) and not options.layout:
        raise source.error(
            f"{width} fields fit neither an edge list nor a square matrix. Labels with spaces need quotes. If the "
            "extra fields belong to an edge, use layout='edges'; for a vertex and its neighbours, "
            "format='adjlist'; for rows against columns, layout='two-mode'.",
            table.line(widest),
        )
    if widths == {2, 3} and not options.layout and options.weight:
        source.warn(
            "this edge has no third field, as others do, so its weight is 1; layout='edges' agrees, and "
            "format='adjlist' reads a vertex and its neighbours.",
            table.line(int((table.widths == 2).argmax())),
        )
    return ends_by_place(source, table)


def _names(source: Origin, header: list[str], table: Table) -> list[str]:
    """A name for each column. R and pandas print their row numbers without one."""
    if table.width == len(header) + 1 and (table.widths == table.width).all():
        index = table.column(0)
        printed = table.delimiter == " " and index.distinct and all(map(str.isdigit, index.sample))
        header = [""] * (printed or (index.counts and len(table) > 1)) + header
    if table.width > len(header):
        k = int((table.widths > len(header)).argmax())
        raise source.error(f"{table.widths[k]} fields stand under {len(header)} column names.", table.line(k))
    return header + [""] * (2 - len(header))


def _refuse_bits(source: Origin, table: Table, ends: list[Column]) -> None:
    """A matrix with a stray row or column is no list of edges between the vertices 0 and 1."""
    if len(table) > 3 and table.width > 3 and all({"0", "1"} <= set(end.sample) for end in ends):
        bits = [table.words.index("0"), table.words.index("1")]
        if np.isin([end.codes for end in ends], bits).mean() > 0.75:
            raise source.error(
                "its first columns hold little but 0 and 1. For a matrix or a two-mode table, remove the other rows "
                "and columns; for edges, use layout='edges'."
            )


def _usual_weight(source: Origin, table: Table, places: dict[str, int], named: bool, ends: Ends) -> str:
    """A third column that nobody has named holds the weights."""
    if named:
        made_up = [name for name in places if name in ("2", "V3", "X3")]  # by pandas and R
        return made_up[0] if made_up and len(places.keys() - {"id"}) == 1 else "weight"
    name = str(max(ends) + 2)
    if name not in places or source.options.weight != "weight":
        return "weight"
    column = table.column(places[name])
    if holds_flags(column.sample):
        source.warn(f"column {name} holds flags, which are ignored; weight={name!r} compares them.")
        return "weight"
    if max(places.values()) > places[name]:
        source.warn(f"column {name} is read as the weight, and later ones are ignored; weight=NAME takes another.")
    elif not any(map(is_number, column.sample)):
        word = column.sample[0]
        source.warn(f"{shown(word)} is read as a weight. Labels with spaces need quotes.", table.line_of(word))
    return name


def _ordinal(k: int) -> str:
    return _ORDINALS[k] if k < len(_ORDINALS) else f"{k + 1}."


def _add_attributes(
    source: Origin, draft: Draft, table: Table, whole: np.ndarray, names: list[str], ends: Ends
) -> None:
    """From the other columns. Only the rows that are `whole` have both ends."""
    edges, named = table if whole.all() else table[whole], bool(names)
    places: dict[str, int] = {}
    undirected = None
    for k, name in enumerate(names or [""] * table.width):
        if k in ends or not (column := table.column(k)).variety:
            continue
        if column.sample and {text.lower() for text in column.sample} <= {"directed", "undirected"}:
            draft.directed = "directed" in map(str.lower, column.sample)
            undirected = np.array([(cell or "").lower() == "undirected" for cell in edges.column(k).cells()], bool)
        else:
            name = name or ("id" if named and k == 0 else str(k + 1))
            places[f"{name} {k + 1}" if name in places else name] = k
    draft.edge_data = {name: edges.column(k).cells() for name, k in places.items()}
    draft.parallel = "key" in places
    choose_weights(source, draft, table.delimiter, edges.line, _usual_weight(source, table, places, named, ends), named)
    for name, k in places.items():
        if shown(name) == draft.weights_from:
            for row in np.flatnonzero(~whole & (table.column(k).codes > 0))[:1]:
                raise source.error("this edge lacks one of its ends.", table.line(row))
            draft.weights_from = draft.weights_from if named else f"the {_ordinal(k)} column"
    for name in [name for name in places if name in draft.edge_data and name != "weight"]:
        cells = draft.edge_data.pop(name)
        if is_index(name) or name == "key" or (not named and places[name] < max(ends)):
            continue
        if named and source.options.weight is not None:
            draft.edge_data[name] = as_numbers(cells)
        else:
            draft.dropped.append(name if named else f"column {name}")
    if draft.directed and undirected is not None:
        draft.add_reverses(undirected)


def read_edges(
    source: Source, header: list[str] | None, table: Table, *, two_mode: bool = False, literal: bool = False
) -> Draft:
    """With `literal`, the first two columns are the ends and the labels are taken as they stand."""
    options, words, names, ends = source.options, table.words, [], (0, 1)
    if header:
        names = _names(source, header, table)
        ends = asked_ends(source, names) if options.columns else ends_by_name(source, names, table)
    elif len(table) and not literal:
        ends = _unnamed_ends(source, table)
    u, v = (table.column(k) for k in ends)
    if not (literal or options.columns or options.layout or named_ends(names)):
        _refuse_bits(source, table, [u, v])
    codes = np.column_stack([u.codes, v.codes])
    for row in np.flatnonzero((u.codes | v.codes) == 0)[:1]:
        raise source.error("this row has neither end of an edge.", table.line(row))
    if not literal and ((same := _respelled(source, words, u.present | v.present)) != np.arange(len(words))).any():
        codes = same[codes]
    if two_mode:
        (rows, row_of), (others, other_of) = (_numbered(side, len(words)) for side in codes.T)
        order, tails, heads = np.concatenate([rows, others]), row_of[codes[:, 0]], other_of[codes[:, 1]] + len(rows)
    else:
        order, place = _numbered(codes.ravel(), len(words))
        tails, heads = place[codes[:, 0]], place[codes[:, 1]]
    source.check_size(len(order))
    whole = (codes[:, 0] > 0) & (codes[:, 1] > 0)
    draft = Draft(list(map(words.__getitem__, order.tolist())), tails[whole], heads[whole], kind="edge list")
    draft.ends = f"the {_ordinal(ends[0])} and {_ordinal(ends[1])} column"
    draft.ends = " and ".join(shown(names[k]) for k in ends) if names else draft.ends
    _add_attributes(source, draft, table, whole, names, ends)
    return draft.set_sides(len(rows)) if two_mode else draft


def read_dictionaries(source: Source, table: Table) -> Draft:
    """As networkx writes them: a b {'weight': 2}."""
    vertices: dict[Hashable, dict] = {}
    edges: list[Edge] = []
    for k in range(len(table)):
        cells = table.row(k)
        vertices.update((v, {}) for v in cells[:2])
        if len(cells) > 1:
            text = " ".join(cells[2:]) or "{}"
            try:
                data = {} if text == "{}" else ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text))
                edges.append((cells[0], cells[1], {str(name): value for name, value in data.items()}))
            except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
                raise source.error(f"cannot read the attributes {shown(text)}.", table.line(k)) from None
    return choose_weights(
        source, Draft.of(source, vertices, edges, kind="edge list", ends="the first and second column")
    )


def read_neighbours(table: Table) -> Draft:
    """Each row is a vertex and its neighbours."""
    rows = np.repeat(np.arange(len(table)), table.widths)
    places = np.arange(len(rows)) - (np.cumsum(table.widths) - table.widths)[rows]
    codes = table.codes[table.starts[rows] + places]
    firsts = table.column(0).codes
    order, place = _numbered(np.concatenate([firsts, codes]), len(table.words))
    kept = (places > 0) & (codes > 0) & (firsts[rows] > 0)
    labels = [table.words[code] for code in order.tolist()]
    return Draft(labels, place[firsts[rows[kept]]], place[codes[kept]], kind="adjacency list")


def lists_neighbours(table: Table) -> bool:
    """Whether the rows could be an adjacency list in which every vertex has a row."""
    firsts = table.column(0)
    if table.width < 3 or not firsts.distinct:
        return False
    cells = Column(np.concatenate([table.column(k).codes for k in range(1, min(table.width, 50))]), table.words)
    if cells.shared(firsts) < cells.variety:
        return False
    draft = read_neighbours(table)
    arcs = draft.tails.astype(np.int64) << 32 | draft.heads
    return len(draft.labels) == len(table) and len(np.unique(arcs)) == len(arcs)
