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
from .names import is_index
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


def _layout(source: Origin, names: list[str] | None, table: Table) -> tuple[list[str], Ends]:
    """A name for each column, and which two hold the ends."""
    options, width = source.options, table.width
    if names is None:
        widest = int(table.widths.argmax()) if len(table) else 0
        widths, told = set(np.unique(table.widths).tolist()) - {1}, options.layout or options.columns
        if width > 3 and (len(widths) > 1 or width > 4) and not told:
            raise source.error(
                f"{width} fields fit neither an edge list nor a square matrix. Labels with spaces need quotes. If the "
                "extra fields belong to an edge, use layout='edges'; for a vertex and its neighbours, "
                "format='adjlist'; for rows against columns, layout='two-mode'.",
                table.line(widest),
            )
        if widths == {2, 3} and not told and options.weight:
            source.warn(
                "this edge has no third field, as others do, so its weight is 1; layout='edges' agrees, and "
                "format='adjlist' reads a vertex and its neighbours.",
                table.line(int((table.widths == 2).argmax())),
            )
        ends = asked_ends(source, (), table.row(widest)) if options.columns else ends_by_place(source, table)
        return [str(k + 1) for k in range(max(width, 2))], ends
    if width == len(names) + 1 and (table.widths == width).all():  # R and pandas print row numbers without a name
        index = table.column(0)
        printed = table.delimiter == " " and index.distinct and all(map(str.isdigit, index.sample)) and len(table) > 1
        names = [""] * (printed or (index.counts and (len(table) > 1 or table.delimiter == " "))) + names
    if width > len(names):
        k = int((table.widths > len(names)).argmax())
        raise source.error(f"{table.widths[k]} fields stand under {len(names)} column names.", table.line(k))
    names = names + [""] * (2 - len(names))
    return names, asked_ends(source, names) if options.columns else ends_by_name(source, names, table)


def _weigh(source: Origin, draft: Draft, table: Table, named: bool, ends: Ends) -> None:
    """Without a header, the column that follows the ends holds the weights."""
    columns, wanted, usual = draft.edge_data, source.options.weight, "weight"
    if not named and wanted == "weight" and (following := str(max(ends) + 2)) in columns:
        if holds_flags(columns[following]):
            source.warn(f"column {following} holds flags, which are ignored; weight={following!r} compares them.")
        else:
            usual = following
            if len(columns) > 1 + min(ends):
                source.warn(
                    f"column {usual} is read as the weight, and later ones are ignored; weight=NAME takes another."
                )
            elif not table.column(int(usual) - 1).numeric and not any(
                map(is_number, table.column(int(usual) - 1).sample)
            ):
                k = next(k for k, cell in enumerate(columns[usual]) if cell)
                source.warn(
                    f"{shown(columns[usual][k])} is read as a weight. Labels with spaces need quotes.", table.line(k)
                )
    if (
        named
        and (made_up := [name for name in columns if name in ("2", "V3", "X3")])
        and len(columns.keys() - {"id"}) == 1
    ):
        usual = made_up[0]  # what pandas and R call a third column without a name
    choose_weights(source, draft, table.delimiter, table.line, usual, guess=named)
    weights = draft.edge_data.pop("weight", None)
    if weights and not named and (place := draft.weights_from.strip("'")).isdigit():
        draft.weights_from = f"the {_ordinal(int(place) - 1)} column"
    rest = {name: cells for name, cells in draft.edge_data.items() if not is_index(str(name)) and name != "key"}
    if wanted is None or not named:
        draft.dropped += list(rest) if named else [f"column {name}" for name in rest if int(str(name)) > max(ends)]
        rest = {}
    draft.edge_data = {name: as_numbers(cells) for name, cells in rest.items()} | (
        {"weight": weights} if weights else {}
    )


def _ordinal(k: int) -> str:
    return _ORDINALS[k] if k < len(_ORDINALS) else f"{k + 1}."


def read_edges(
    source: Source, header: list[str] | None, table: Table, *, two_mode: bool = False, literal: bool = False
) -> Draft:
    """With `literal`, the first two columns are the ends and the labels are taken as they stand."""
    names, ends = (
        ([str(k + 1) for k in range(max(table.width, 2))], (0, 1)) if literal else _layout(source, header, table)
    )
    u, v = (table.column(k) for k in ends)
    words, codes = table.words, np.column_stack([u.codes, v.codes])
    if not literal:
        same = _respelled(source, words, u.present | v.present)
        codes = codes if (same == np.arange(len(same))).all() else same[codes]
    if two_mode:
        (rows, row_of), (others, other_of) = (_numbered(side, len(words)) for side in codes.T)
        order = np.concatenate([rows, others])
        tails, heads = row_of[codes[:, 0]], other_of[codes[:, 1]] + len(rows)
    else:
        order, place = _numbered(codes.ravel(), len(words))
        tails, heads = place[codes[:, 0]], place[codes[:, 1]]
    source.check_size(len(order), 0)
    whole = (codes[:, 0] > 0) & (codes[:, 1] > 0)
    edges = table if whole.all() else table[whole]
    draft = Draft(list(map(words.__getitem__, order.tolist())), tails[whole], heads[whole], kind="edge list")
    draft.ends = " and ".join(shown(names[k]) for k in ends)
    if header is None:
        draft.ends = f"the {_ordinal(ends[0])} and {_ordinal(ends[1])} column"
    directions, taken = None, {}
    for k, name in enumerate(names):
        if k in ends or not (column := edges.column(k)).variety and len(edges):
            continue
        if {text.lower() for text in table.column(k).sample} in (
            {"directed"},
            {"undirected"},
            {"directed", "undirected"},
        ):
            directions = [(cell or "").lower() for cell in column.cells()]
            draft.directed = "directed" in map(str.lower, table.column(k).sample)
            continue
        name = name or ("id" if k == 0 else str(k + 1))
        taken[name := f"{name} {k + 1}" if name in taken else name] = k
        draft.edge_data[name] = column.cells()
    draft.parallel = "key" in taken
    _weigh(source, draft, edges, header is not None, ends)
    if not whole.all():
        lone, used = (
            table[~whole],
            [k for name, k in taken.items() if shown(name) == draft.weights_from or header is None and k > max(ends)],
        )
        broken = ~codes[~whole].any(axis=1) | np.any([lone.column(k).codes > 0 for k in used[:1]], axis=0)
        for k in np.flatnonzero(broken & (lone.column(ends[0]).codes * lone.column(ends[1]).codes == 0))[:1]:
            raise source.error("this edge lacks one of its ends.", lone.line(k))
    if directions and draft.directed:
        draft.add_reverses(np.array(directions) == "undirected")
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
