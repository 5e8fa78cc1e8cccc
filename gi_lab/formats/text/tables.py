"""The order in which a table is read: as a matrix, as rows of neighbours, or else as edges."""

import re

import numpy as np

from ..draft import Draft
from ..numbers import is_number
from ..source import LAYOUTS, NEIGHBOURS, Source
from ..vocabulary import is_total, named_ends
from .cells import settle_delimiter, split
from .comments import with_commented_header
from .counts import vertices_counted, vertices_stated
from .edges import has_dictionaries, read_dictionaries, read_edges
from .ends import ends_of
from .headers import names_and_body
from .labels import prove_labels, refuse_syntax, respelled
from .matrices import find_matrix
from .neighbours import lists_neighbours, read_neighbours
from .ours import our_delimiter
from .table import SAMPLE, Table

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}
# The marks by which a table shows what wrote it.
NETWORKX_ADJLIST = re.compile("^# GMT ", re.M)
_KONECT_TWO_MODE = re.compile(r"^% bip\b", re.I | re.M)


def _refuse_uneven(source: Source, names: list[str], body: Table, ours: bool) -> None:
    """All edges have as many cells as there are names; or without names, equally many and at most four."""
    if names and body.width > len(names):
        cause, skip = f"{body.width} fields stand under {len(names)} column names.", (source.options.skip or 0) + 1
        raise source.ask(cause, body.line(int(body.widths.argmax())), skip={skip: "for a title"}, format=NEIGHBOURS)
    vertices = set(names).intersection(body[:SAMPLE].column(0).sample)
    if len(vertices) > 2 and not (ours or source.stated.layout or all(map(is_number, vertices))):
        raise source.ask("its columns are named after vertices, but it is no square matrix.", layout=LAYOUTS)
    edges = body[body.widths > 1]
    if len(edges) and not (names or source.stated.layout or source.stated.columns):
        for k in np.flatnonzero((edges.widths != np.bincount(edges.widths).argmax()) | (edges.widths > 4))[:1]:
            cause = (
                f"this row has {edges.widths[k]} fields, but edges need equally many, and at most 4 without a header."
            )
            cause += " Labels with spaces need quotes."
            title = {} if k else {(source.options.skip or 0) + 1: "for a title"}
            raise source.ask(cause, edges.line(k), skip=title, layout=LAYOUTS, format=NEIGHBOURS)


def _without_footer(body: Table) -> Table:
    """A spreadsheet may end in a row with the word Total and a sum, and the input of a program in a mark."""
    last = list(filter(None, body.row(-1))) if len(body) > 1 else []
    is_sum = 1 < len(last) < body.width and is_total(last[0]) and is_number(last[-1])
    is_footer = (is_sum or re.fullmatch(r"-1( -1)+|EOF|END OF \w+", " ".join(last))) and not body[::-1].repeats(0, 1)
    return body[:-1] if is_footer else body


def _without_headers(names: list[str], body: Table) -> Table:
    """Files that were joined end to end repeat their header. Its words then stand in no other row."""
    if not (named_ends(names) and all(name in body.words for name in names[:2])):
        return body
    firsts, codes = body.grid((0, 1)), list(map(body.words.index, names[:2]))
    again = (firsts[:, 0] == codes[0]) & (firsts[:, 1] == codes[1])
    return body if np.isin(firsts[~again], codes).any() else body[~again]


def read_edge_list(source: Source, names: list[str], body: Table) -> Draft:
    ours = bool(our_delimiter(source))
    if not (len(body) or named_ends(names) or "".join(names).isalnum()):
        raise source.error("there is no graph below its header.")
    body = body if ours else _without_footer(_without_headers(names, body))
    _refuse_uneven(source, names, body, ours)
    ends = (0, 1) if ours and not source.stated.columns else ends_of(source, names, body)
    codes = respelled(source, body, ends, ours)
    if not (ours or source.stated.format or source.stated.columns):
        prove_labels(source, body, ends, bool(names))
    # As a flag, 0 would mean a column that is named 0.
    places = [k - len(names) if str(k) in names else k for k in ends]
    columns = [
        names[k] if names and names[k] and names.index(names[k]) == k else places[at] for at, k in enumerate(ends)
    ]
    source.settle(layout=source.options.layout or "edges", columns=tuple(columns))
    return read_edges(source, names, body, ends, codes)


def _read_list(source: Source, table: Table, hinted: bool) -> Draft:
    stated = source.stated
    if has_dictionaries(table) and not stated.columns:
        return read_dictionaries(source, table[(stated.skip or 0) + bool(stated.header) :])
    names, body = names_and_body(source, table)
    open_ended = not (stated.columns or stated.layout or stated.index or stated.format)
    if stated.format == "adjlist" or (open_ended and lists_neighbours(source, names, body, hinted)):
        source.settle(format="adjlist")
        draft = read_neighbours(source, body)
        if open_ended and not names:
            refuse_syntax(source, body, body[:20].column(0, 1, 2).texts, vouched=False)
    else:
        draft = read_edge_list(source, names, body)
    if source.options.skip and not names:
        draft.fill_up(source, vertices_counted(table, source.options.skip))
    above = map(table.row, range(min(len(table), (source.options.skip or 0) + bool(names), SAMPLE)))
    draft.fill_up(source, vertices_stated("\n".join(map(" ".join, above))))
    return draft


def _read_our_list(source: Source) -> Draft:
    source.settle(delimiter=" ", columns=source.stated.columns or (0, 1))
    table = split(source, source.text)
    ends = ends_of(source, [], table)
    if table.width == 3 and ends == (0, 1) and source.stated.weight == "weight":
        source.settle(weight="3")
    return read_edges(source, [], table, ends, table.grid(ends))


def _table_in(source: Source) -> Table:
    stated = source.stated
    if delimiter := our_delimiter(source):
        source.settle(delimiter=delimiter, skip=0, header=True)
    if NETWORKX_ADJLIST.search(source.start):
        source.settle(skip=stated.skip or 0, header=bool(stated.header))
    table = split(source, with_commented_header(source, settle_delimiter(source)))
    if stated.missing in table.words:
        table.codes[table.codes == table.words.index(stated.missing)] = 0
    if not len(table[stated.skip :]):
        raise source.error("there is no graph in it.")
    return table


def _is_list(source: Source, table: Table, kind: str) -> bool:
    """Whether something other than its cells says that it is no matrix."""
    stated = source.stated
    if _KONECT_TWO_MODE.search(source.start):
        source.settle(layout=stated.layout or "two-mode")
        return True
    if stated.columns or stated.layout == "edges" or stated.format == "adjlist":
        return True
    return kind == "adjlist" and table.width > 3 and lists_neighbours(source, [], table, hinted=False)


def read_table(source: Source, kind: str) -> Draft:
    """`kind` is the format that is stated, or that the file's name suggests."""
    stated = source.stated
    source.settle(format=stated.format or kind.replace("adjlist", "edgelist"))
    if our_delimiter(source) == " ":
        return _read_our_list(source)
    table, networkx = _table_in(source), bool(NETWORKX_ADJLIST.search(source.start))
    if not (networkx or _is_list(source, table, kind)) and (draft := find_matrix(source, table)):
        return draft
    draft = _read_list(source, table, networkx or kind == "adjlist")
    delimiter = str(source.options.delimiter)
    draft.kind += f" with {_SEPARATORS.get(delimiter, repr(delimiter))}"
    draft.kind += " and a header" if source.options.header else ""
    return draft
