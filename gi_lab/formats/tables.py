"""Edge lists, CSV and TSV."""

import ast
import re
import unicodedata
from collections.abc import Iterator

import networkx as nx

from ..graph import MAX_DENSE
from .cells import FORMULA, Row, split
from .draft import Draft, Edge, choose_weights, weight_name
from .headers import find_header, is_weight, named_ends
from .matrices import read_matrix
from .numbers import column, is_number
from .source import Source, shown

# Our own first line, and those of SNAP and KONECT.
_DECLARED = re.compile(r"^(?:# *(un)?directed\b( multi)?(?: ?graph)?(, edge list)?|% (?:(sym)|asym)\b)", re.I | re.M)
_DIRECTIONS = {"directed", "undirected"}
_MISSING = {"nan", "inf", "-inf", "na", "n/a", "#n/a", "null"}


def read(source: Source, kind: str) -> Iterator[Draft]:
    options = source.options
    declared = _DECLARED.search(source.start)
    ours = bool(declared and declared[3])
    rows, delimiter = split(source, options.delimiter or (" " if ours else None), kind == "csv")
    if not rows and not ours:
        raise source.error("there is no graph in it.")
    header = False if ours and options.header is None else options.header
    if not ours and options.layout != "edges" and (matrix := read_matrix(source, rows, delimiter, header)):
        yield matrix
        return
    if any(len(cells) == 3 and cells[2][0] == "{" for _, cells in rows[:50]) and delimiter == " ":
        draft = _with_dictionaries(source, rows)
    else:
        draft = _edge_list(source, *find_header(source, rows, header), delimiter, ours)
    if declared:
        draft.directed, draft.parallel = not (declared[1] or declared[4]), bool(declared[2])
    yield draft


def _with_dictionaries(source: Source, rows: list[Row]) -> Draft:
    """As networkx writes them: a b {'weight': 2}."""
    draft = Draft()
    for line, cells in rows:
        draft.vertices.update((v, {}) for v in cells[:2])
        if len(cells) > 1:
            try:
                text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", " ".join(cells[2:]) or "{}")
                draft.edges.append((cells[0], cells[1], {str(k): v for k, v in ast.literal_eval(text).items()}))
            except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
                raise source.error(f"cannot read the attributes {shown(' '.join(cells[2:]))}.", line) from None
    return choose_weights(source, draft)


def _columns(source: Source, names: list[str] | None, rows: list[Row]) -> tuple[list[str], tuple[int, int]]:
    """A name for each column, and which two hold the ends."""
    width = max((len(cells) for _, cells in rows), default=2)
    if names is None:
        widths = {len(cells) for _, cells in rows} - {1}
        if width > 3 and (len(widths) > 1 or width > 4) and source.options.layout != "edges":
            line, cells = next(row for row in rows if len(row.cells) == width)
            raise source.error(
                f"{width} fields fit neither an edge list nor a square matrix. Labels with spaces need quotes; "
                "if the extra fields belong to an edge, use layout='edges'.",
                line,
            )
        if widths == {2, 3} and source.options.layout != "edges" and source.options.weight:
            line = next(line for line, cells in rows if len(cells) == 2)
            source.warn("this edge has no third field, as others do, so its weight is 1; layout='edges' agrees.", line)
        return [str(k + 1) for k in range(max(width, 2))], (0, 1)
    counted = all(cells[0] == str(k) for k, (_, cells) in enumerate(rows, 1))
    if width == len(names) + 1 and counted and len(rows) > 1:  # R leaves its row numbers without a name
        names = ["", *names]
    elif width > len(names):
        line, cells = next(row for row in rows if len(row.cells) > len(names))
        raise source.error(f"{len(cells)} fields stand under {len(names)} column names.", line)
    free = [
        k for k, name in enumerate(names) if name and not is_weight(name) and name.casefold() not in ("id", "index")
    ]
    ends = named_ends(names) or ((free[0], free[1]) if len(free) > 1 else (0, 1))
    return [name or ("id" if k == 0 else str(k + 1)) for k, name in enumerate(names)] + [""] * (2 - len(names)), ends


def _weights(source: Source, extras: dict[str, list[str]], rows: list[Row], delimiter: str) -> list | None:
    def numbers(cells: list[str]) -> bool:
        distinct = set(cells) - {""}
        return any(is_number(cell) or cell.lower() in _MISSING for cell in distinct)

    numeric = {name: numbers(cells) for name, cells in extras.items() if any(cells)}
    chosen = next((name for name in numeric if is_weight(name) or name == "3"), None)
    if source.options.weight != "weight" or not chosen:
        chosen = weight_name(source, numeric)
    elif chosen == "3" and len(numeric) > 1:
        source.warn("column 3 is read as the weight, and later ones are ignored; weight=NAME takes another number.")
    elif chosen == "3" and not numeric[chosen]:
        line, cells = next(row for row in rows if len(row.cells) > 2)
        source.warn(f"{shown(cells[2])} is read as a weight. Labels with spaces need quotes.", line)
    if chosen is None:
        return None
    if not numeric[chosen]:
        return [cell or None for cell in extras[chosen]]
    values = column(source, {cell: row.line for cell, row in zip(extras[chosen][::-1], rows[::-1]) if cell}, delimiter)
    return [values.get(cell) for cell in extras[chosen]]


def _respelled(source: Source, labels: list[str]) -> dict[str, str]:
    """pandas writes 2.0 for 2 in a column that has a gap, so those are merged. Other near misses get a warning."""
    known = dict.fromkeys(labels)
    floats = {label: float(label) for label in known if re.fullmatch(r"\d+\.0+|\d(\.\d+)?[eE]\+\d\d", label)}
    twins = {label: f"{x:.0f}" for label, x in floats.items() if x.is_integer() and f"{x:.0f}" in known}
    if twins:
        source.warn("{!r} and {!r} are read as one vertex.".format(*min(twins.items())))
    seen: dict[str, str] = {}
    for label in known:
        plain = unicodedata.normalize("NFKC", label).rstrip(".")
        if label.count("(") + label.count("[") != label.count(")") + label.count("]"):
            source.warn(f"{shown(label)} is read as a vertex, bracket and all. Labels with a delimiter need quotes.")
            break
        if label.lower() in _MISSING:
            source.warn(f"{label!r} is read as a vertex. For an isolated vertex, leave the field empty.")
            break
        if label and (other := seen.setdefault(plain.casefold() if len(plain) > 1 else plain, label)) != label:
            source.warn(f"{other!a} and {label!a} look alike, but are read as two vertices.")
            break
    return twins


def _edge_list(source: Source, header: list[str] | None, rows: list[Row], delimiter: str, ours: bool) -> Draft:
    names, ends = _columns(source, header, rows)
    table = [[cells[k] if k < len(cells) else "" for _, cells in rows] for k in range(len(names))]
    extras = {
        name if names.index(name) == k else f"{name} {k + 1}": table[k] for k, name in enumerate(names) if k not in ends
    }
    types = next(
        (name for name, cells in extras.items() if {"", *map(str.lower, cells)} - _DIRECTIONS == {""} and any(cells)),
        "",
    )
    directions = [cell.lower() for cell in extras.pop(types, [""] * len(rows))]
    weights = _weights(source, extras, rows, delimiter) or [None] * len(rows)
    twins = {} if ours else _respelled(source, table[ends[0]] + table[ends[1]])
    draft = Draft(directed="directed" in directions if types else None, parallel="key" in extras)
    both_ways: list[Edge] = []
    lone = []
    for k, (u, v) in enumerate(zip(table[ends[0]], table[ends[1]])):
        u, v = twins.get(u, u), twins.get(v, v)
        draft.vertices.update((end, {}) for end in (u, v) if end)
        if u and v:
            edges = both_ways if draft.directed and directions[k] == "undirected" else draft.edges
            edges.append((u, v, {} if weights[k] is None else {"weight": weights[k]}))
        elif weights[k] is not None or not (u or v):
            raise source.error("this edge lacks one of its ends.", rows[k].line)
        else:
            lone.append((rows[k].line, u or v))
    draft.add_both_ways(both_ways)
    if not (draft.edges or ours or header):
        source.warn(
            "no line has two fields, so each is read as an isolated vertex; delimiter=MARK sets what parts them."
        )
        return draft
    marks = set(" ,;\t|->") - {c for u, v, _ in draft.edges for c in f"{u}{v}"} if lone and not ours else set()
    for line, label in lone:
        if marks & set(label) and not is_number(label.replace(",", ";")):
            source.warn(
                f"{shown(label)} is read as one isolated vertex; delimiter=MARK sets what parts the fields.", line
            )
            break
    return draft


def _cell(value: object, delimiter: str) -> str:
    text = str(value)
    if delimiter != " " and FORMULA.match(text) and not is_number(text):
        text = "'" + text
    return text if re.fullmatch(r"[\w.+-]*", text) else '"' + text.replace('"', '""') + '"'


def write(graph: nx.Graph, delimiter: str, layout: str | None) -> Iterator[str]:
    """An edge list says in a comment what it is; CSV and TSV do so in the columns type and key."""
    directed, multi = graph.is_directed(), graph.is_multigraph()
    edges = list(graph.edges(data="weight", default=1))
    weighted = any(weight != 1 for *_, weight in edges)
    rows: list[list] = [[u, v, weight][: 2 + weighted] for u, v, weight in edges]
    lone = [[v] for v, degree in graph.degree if not degree]
    if layout == "matrix":
        if len(graph) > MAX_DENSE:
            raise ValueError(f"a dense matrix is limited to {MAX_DENSE:,} vertices")
        entries = ([graph[u][v].get("weight", 1) if v in graph[u] else 0 for v in graph] for u in graph)
        rows, lone = [["", *graph], *([u, *row] for u, row in zip(graph, entries))], []
    elif delimiter == " ":
        yield f"# {'un' * (not directed)}directed {'multi' * multi}graph, edge list"
    else:
        header = ["source", "target"] + ["weight"] * weighted + ["type"] * directed + ["key"] * multi
        rows = [header, *(row + ["directed"] * directed + [k] * multi for k, row in enumerate(rows))]
        lone = [[*row, ""] + [""] * weighted + ["directed"] * directed + [""] * multi for row in lone]
    for row in rows + lone:
        yield delimiter.join(_cell(value, delimiter) for value in row)
