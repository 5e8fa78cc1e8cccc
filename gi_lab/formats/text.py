"""Text without a signature. Each reading accounts for every line, or declines with its first obstacle.

Typed notations come first, as they show by their marks. What is left is a table: a matrix, an adjacency list or
an edge list. An edge list would make labels of anything, so it declines labels that are made of syntax.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from ..brief import shown
from ..result import InputError
from .brackets import read_brackets, read_printout
from .cells import content_lines, split
from .draft import Draft
from .edgelists import lists_neighbours, read_dictionaries, read_edges, read_neighbours
from .headers import find_header
from .matrices import read_matrix
from .names import named_ends
from .numbers import is_number
from .source import Source
from .table import Table
from .typed import ARROW, QUOTED, Ambiguity, read_colons, read_links, unquoted

# Our own first line, and those of SNAP and KONECT.
_DECLARED = re.compile(
    r"^(?:# *(un)?directed\b( multi)?(?: ?graph)?(, edge list)?|% (?:(sym|(bip))|asym)\b)", re.I | re.M
)
_TITLE = re.compile(
    r"[\w ]*\b(graph|edges|edge ?list|adjacency|network|matrix)\b[\w ]*:?|\w+ ?=|\d+ ?[x×] ?\d+ [a-z][\w ]+", re.I
)
_VERTICES = re.compile(r"(?:V|V\(\w\)|[Vv]ertices|[Nn]odes)\s*[=:]\s*[\[{(]?([^\[\]{}()]*)[\]})]?\s*[,;]?")
_EDGES = r"(?:E|E\(\w\)|[Ee]dges)\s*[=:]"
# A name that is assigned to, and calls such as np.array( around the content.
_OPENING = re.compile(
    r"(?:[\w.]+\s*(?:=|:=|<-)\s*(?=[\w.]*[\[({])|[Ee]dges\s*[:=]\s*)?(?:[\w.]+(?=[(\[]\s*(?:[\[({]|$)))?"
)
_OPENER = {"]": "[", "}": "{", ")": "("}
_BULLET = re.compile(r"^(?:\d+[.)]|[-*•])\s+(?=\D*\w\s*[-–→<(])")
_SYNTAX = re.compile(rf"{ARROW}|[-=:;<>]+|.*[;:,]|\d+ \d{{1,2}}|\.\.\.|[{{}}]+")


def _unbraced(line: str) -> str:
    """Without the brackets around a whole list of typed edges, or the full stop behind it."""
    line = re.sub(r"^[\[{(]*[\[{]\s*|(?<=\w)\.$", "", line)
    while (last := line.rstrip(";. ")[-1:]) in _OPENER and line.count(last) > line.count(_OPENER[last]):
        line = line.rstrip(";. ")[:-1].rstrip()
    return line


class _Typed:
    """Typed text without what surrounds its notation: a title, a name, bullets, or a list of the vertices."""

    def __init__(self, source: Source) -> None:
        self.source, self.skip, self.opening = source, 0, _OPENING
        self.vertices: list[str] = []
        head = [line.strip() for _, line in islice(content_lines(source.text), 200)]
        if len(head) > 1 and (listed := _VERTICES.fullmatch(head[0])) and re.match(_EDGES, head[1]):
            self.vertices = list(map(unquoted, re.findall(rf"{QUOTED}|[^\s,]+", listed[1])))
            self.skip, self.opening = 1, re.compile(rf"{_EDGES}\s*")
        elif len(head) > 1 and _TITLE.fullmatch(head[0]):
            self.skip = 1
        self.bullets = all(_BULLET.match(line) for line in head[self.skip :])

    def lines(self, braces: bool) -> Iterator[tuple[int, str]]:
        for k, (number, line) in enumerate(islice(content_lines(self.source.text), self.skip, None)):
            line = line.partition(" # ")[0].strip()
            line = _BULLET.sub("", line) if self.bullets else line
            line = line if k else self.opening.sub("", line, count=1)
            if line := line if braces else _unbraced(line):
                yield number, line

    def read(self, reading: Callable, braces: bool = True) -> Draft | None:
        draft = reading(self.source, self.lines(braces), [line for _, line in islice(self.lines(braces), 200)])
        if draft and self.vertices:
            draft.labels = list(dict.fromkeys([*draft.labels, *self.vertices]))
            if len(draft.labels) != len(self.vertices) or {"...", "…"} & set(self.vertices):
                raise self.source.error("the list of vertices does not hold exactly the labels of the graph.")
        return draft


def _read_typed(source: Source) -> Draft | InputError | None:
    """The first reading that fits, or else the obstacle of the first whose notation was in sight."""
    typed, obstacle = _Typed(source), None
    if draft := typed.read(read_printout):
        return draft
    for reading in (read_links, read_brackets, read_colons):
        try:
            if draft := typed.read(reading, braces=reading is not read_links):
                return draft
        except InputError as error:
            obstacle = obstacle or error
        except Ambiguity as error:
            raise InputError(*error.args) from None
    return obstacle


def _is_syntax(label: str, suspect: bool) -> bool:
    unbalanced = sum(map(label.count, "([{")) != sum(map(label.count, ")]}"))
    return unbalanced or bool(_SYNTAX.fullmatch(label) or (suspect and re.search(rf"{ARROW}|: |^\(.*\)$", label)))


def _chained(table: Table) -> bool:
    """Whether the first column holds edges such as a-b and b-c."""
    firsts = table.column(0)
    parts = [label.split("-") for label in firsts.sample]
    if not (firsts.distinct and all(len(pair) == 2 for pair in parts)) or firsts.shared(table.column(1)):
        return False
    return bool({u for u, _ in parts} & {v for _, v in parts})


def _check_edges(source: Source, table: Table, draft: Draft, headed: bool, suspect: bool) -> None:
    """Labels without edges are a sign of another notation. Where one of those broke down, the table is `suspect`."""
    lone = int(np.count_nonzero(table.widths == 1))
    words = len(table) == 1 and not headed and table.width > 2 and not table.column(2).numeric
    words = words and not table.row(0)[2].startswith("{")
    if words and (suspect or table.width > 3 or {len(cell) for cell in table.row(0)} == {2}):
        doubt = "this one row is neither an edge nor a list of edges"
    elif (
        len(draft.tails)
        and not (suspect and (2 * lone >= len(table) or _chained(table)))
        or not suspect
        and (
            headed
            and (lone == len(table) or draft.directed is not None or draft.parallel)
            or all(f'"{v}"' in source.text for v in draft.labels[:20])
        )
    ):
        return
    else:
        doubt = "no edge is in sight"
    if not (source.options.format or source.options.columns):
        raise source.error(
            f"{doubt}. Write edges as 'a b', 'a,b' or 'a - b', or set delimiter=MARK. "
            "To take the labels as they stand, use format='edgelist'.",
            table.line(0) if len(table) else None,
        )


def _check_labels(source: Source, table: Table, draft: Draft, trusted: bool, suspect: bool) -> None:
    """Labels made of syntax are another sign, unless they are quoted or the table is `trusted`."""
    labels: Any = draft.labels
    lone = table[table.widths == 1].column(0).sample if 1 in table.widths else []
    if not lone and "".join(labels).isalnum():
        return
    marked = re.findall(r"^.*(?:[=:;,<>()\[\]{} →←↔⟶–—]|--).*$|^-$|^\.\.\.$", "\n".join(labels), re.M)
    odd = list(islice((label for label in marked if _is_syntax(label, suspect)), 50))
    if odd := [label for label in odd if label in labels and not re.search("[\"']" + re.escape(label), source.text)]:
        many = table.delimiter == " " or 4 * len(odd) >= min(len(labels), 200) or re.fullmatch(ARROW, odd[0])
        if many and not trusted:
            raise source.error(
                f"{shown(odd[0])} looks like part of another notation. If it is a label, put it in quotes or use "
                "format='edgelist'.",
                table.line_of(odd[0]),
            )
        if not source.options.format:
            message = f"{shown(odd[0])} is read as a vertex, marks and all. Labels with a delimiter need quotes."
            source.warn(message, table.line_of(odd[0]))
    known = set(labels) if marked else set()
    for label in [label for label in marked if known.intersection(re.split("[,;] ?", label)[1:])][:1]:
        source.warn(f"{shown(label)} is read as one vertex. For several, write a row for each.", table.line_of(label))
    ends = "".join(labels[v] for v in np.union1d(draft.tails[:3000], draft.heads[:3000]).tolist()) if lone else ""
    marks = set(" ,;\t|->") - set(ends)
    for label in lone:
        if (ends.isdigit() or marks & set(label)) and not is_number(label.replace(",", ";")):
            message = f"{shown(label)} is read as one isolated vertex; delimiter=MARK sets what parts the fields."
            source.warn(message, table.line_of(label))
            break


def _tabular(source: Source, kind: str, declared: re.Match | None, suspect: bool) -> Draft:
    options, ours = source.options, bool(declared and declared[3])
    table = split(source, options.delimiter or (" " if ours else None), kind == "csv")
    if ours and options.header is None and not options.columns:
        return read_edges(source, None, table, literal=True)
    if not len(table):
        raise source.error("there is no graph in it.")
    two_mode, told = bool(declared and declared[5]), options.layout or options.columns or options.header
    listed = kind == "adjlist" or (not told and re.search("^# GMT ", source.start, re.M))
    header, body = None, table
    if not (listed or two_mode or options.columns or options.layout == "edges"):
        if matrix := read_matrix(source, table, options.header):
            if table.width == len(table) > 3 and not told and lists_neighbours(table):
                source.warn(
                    "this is read as a matrix. If each row is a vertex and its neighbours, use format='adjlist'."
                )
            return matrix
        if not told and lists_neighbours(table):
            listed = table.width > 3 or len(np.unique(table.widths)) > 2
            if not listed and 2 not in table.widths:
                source.warn(
                    "this is read as weighted edges. If each row is a vertex and its neighbours, use format='adjlist'."
                )
    if listed:
        draft = read_neighbours(table)
    elif table.delimiter == " " and any(cell[0] == "{" for cell in table[:50].column(2).sample):
        draft = read_dictionaries(source, table)
    else:
        header, body = find_header(source, table, options.header)
        draft = read_edges(source, header, body, two_mode=two_mode or options.layout == "two-mode")
    if not listed:
        _check_edges(source, body, draft, bool(header), suspect)
    _check_labels(source, body, draft, bool(options.format or options.columns or named_ends(header or [])), suspect)
    separator = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}.get(
        table.delimiter, repr(table.delimiter)
    )
    draft.kind += f" with {separator}" + " and a header" * bool(header)
    return draft


def read(source: Source, kind: str) -> Iterator[Draft]:
    options, declared = source.options, _DECLARED.search(source.start)
    told = options.delimiter or options.columns or options.header or (declared and declared[3])
    if not isinstance(draft := None if told else _read_typed(source), Draft):
        obstacle = draft
        try:
            with source.holding_warnings():
                draft = _tabular(source, kind, declared, obstacle is not None)
        except InputError as error:
            raise obstacle or error from None
    if declared and not draft.kind.startswith("matrix") and not draft.directed:
        draft.directed, draft.parallel = not (declared[1] or declared[4]), bool(declared[2])
    yield draft
