"""Edges as people type them: a-b, 1 -> 2, and a vertex with its neighbours behind a colon.

A reading returns None if its notation is not in sight, and raises InputError at the first line that breaks it.
"""

import json
import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from itertools import pairwise

from ..brief import shown
from .draft import Draft, Edge
from .numbers import is_number
from .source import MAX_TYPED, Source
from .weights import choose_weights

Lines = Iterable[tuple[int, str]]
ARROW = r"<[-=]+>|↔|-+>|=>|→|⟶|<-+|←|--+|[–—]"
_SPACED = rf"{ARROW}|(?<=\s)-(?=\s)"
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""


class Ambiguity(Exception):
    """A typed reading and a table both fit, so no later reading may take the text."""


_NOBODY = "∅", "None", "none", "-"


def unquoted(label: str) -> str:
    if label[0] not in "\"'" or not re.fullmatch(QUOTED, label):
        return label
    with suppress(ValueError):
        return json.loads(label) if "\\" in label else label[1:-1]
    return label[1:-1]


def check_length(source: Source) -> None:
    source.check_limit(len(source.text), MAX_TYPED, "characters in a typed notation, as against a table,")


def _mostly(pattern: str, sample: list[str]) -> bool:
    """Lone labels are isolated vertices, so they count neither way."""
    found = sum(bool(re.search(pattern, line)) for line in sample)
    return found > 0 and 2 * found >= sum(bool(re.search(rf"{pattern}|\S[\s,;|]+\S", line)) for line in sample)


class _Links:
    """The grammar of lines such as `a -> b -> c, c -- d: 2.5`. With `phrases`, labels may hold spaces and colons."""

    def __init__(self, link: str, phrases: bool) -> None:
        letter = rf"""(?!{link})[^\s,;()\[\]{{}}"|{"" if phrases else ":="}]"""
        word = rf"(?:{letter})++" if not phrases else rf"(?:(?![:=]\s){letter})++"
        label, gap = rf"{QUOTED}|{word}" + rf"(?: +(?!-){word})*+" * phrases, r"\s*" * (link != "-")
        bare = "" if phrases else r"|\s+|\s*,\s*(?=[^,;]*$)"
        weight = rf"(?P<mark>\s*[:=]\s*{bare})(?P<bare>{_NUMBER})(?![^\s,;])(?!{gap}(?:{link}))"
        weight += rf"|\s*[(\[]\s*(?:weight\s*=\s*)?(?P<held>{_NUMBER})\s*[)\]]"
        self.item = re.compile(
            rf"(?P<chain>(?:{label})(?:{gap}(?:{link}){gap}(?:{label}))++)(?:{weight})?(?:\s*[,;]\s*|\s+|$)"
        )
        self.parts = re.compile(rf"({link})|({label})")
        self.lone = re.compile(rf"({QUOTED}|{word})\s*[,;]?")

    def items(self, line: str) -> list[tuple[list[str], list[str], str | None]] | None:
        """The labels, the links between them and the weight, of each."""
        if lone := self.lone.fullmatch(line):
            return [([unquoted(lone[1])], [], None)]
        items: list = []
        at = 0
        while at < len(line):
            if not (found := self.item.match(line, at)):
                # Isolated vertices may close a list of several edges.
                rest = [self.lone.fullmatch(part.strip()) for part in line[at:].split(",")]
                if len(items) < 2 or not all(rest) or not re.search(r",\s*$", line[:at]):
                    return None
                return items + [([unquoted(lone[1])], [], None) for lone in rest if lone]
            parts = self.parts.findall(found["chain"])
            labels, links = [unquoted(x) for _, x in parts[::2]], [x for x, _ in parts[1::2]]
            weight, at = found["bare"] or found["held"], found.end()
            # Refuse a -likes-> b; a weight on a whole chain; and 1 -> 2, 3, where 3 could be another neighbour.
            if len(set(links)) > 1 or (
                weight and (len(links) > 1 or "," in (found["mark"] or "") and is_number(labels[1]))
            ):
                return None
            items.append((labels, links, weight))
        return items


def _parse_links(source: Source, lines: Lines, grammar: _Links, tight: bool) -> list | None:
    """None where the items are themselves the labels of a table: two stand in each line, and some recur."""
    seen: set[tuple] = set()
    rows, tabular = [], True
    for number, line in lines:
        if (items := grammar.items(line)) is None:
            raise source.error(
                f"expected edges such as a - b, a -> b or a - b: 2.5, not {shown(line)}. Labels with spaces may need "
                "quotes, and several neighbours are written as a: b, c.",
                number,
            )
        tabular = tabular and (len(items) == 2 or not items[0][1] or (len(items) == 1 and tight and bool(items[0][2])))
        if tabular and seen & (wholes := {tuple(labels) for labels, links, _ in items if links}):
            return None
        seen |= wholes if tabular else set()
        rows.append(items)
    return rows


def _is_typed(source: Source, rows: list, sample: list[str]) -> bool:
    """A plain dash can also be part of a label. In edges, the same names turn up on both of its sides."""
    chains = [item for items in rows for item in items if item[1]]
    chained = not {x for labels, *_ in chains for x in labels[:-1]}.isdisjoint(
        x for labels, *_ in chains for x in labels[1:]
    )
    first = shown(sample[0])
    if all(len(items) == 2 for items in rows):
        if not (chained or len(rows) == 1):
            source.warn(f"{first} is read as one edge. For two, put spaces around each dash.")
            return False
        if len(rows) > 1 or not (chained or ", " in sample[0]):
            source.warn(f"each line is read as two edges; format='edgelist' reads {first} as one.")
    elif not chained and all(re.fullmatch(rf"[^\s,;:]+[\s,;]+{_NUMBER}", line) for line in sample):
        raise Ambiguity(
            f"{source.name}: {first} could be an edge with a weight, or two vertices. For the first, write a-b: 2.5; "
            "for the second, use format='edgelist'."
        )
    return True


def _check_numbers(source: Source, chains: list, sample: list[str], phrases: bool, tight: bool) -> None:
    """A number can be a label, the end of one, or a weight."""
    lefts, rights = ([x for labels, *_ in chains for x in labels[part]] for part in (slice(-1), slice(1, None)))
    if phrases:
        left_numbered, right_numbered = (all(is_number(x.rpartition(" ")[2]) for x in side) for side in (lefts, rights))
        if not any(re.search(r"[\s:]", x) for x in lefts) or (right_numbered and not left_numbered):
            raise source.error("it is unclear where the labels end. Put them in quotes, and a weight as in a - b: 2.5.")
    if all(len(labels) == 3 for labels, *_ in chains) and (len(chains) > 1 and tight or not is_number(lefts[0])):
        for k in (1, 2):
            if all(is_number(labels[k]) for labels, *_ in chains):
                raise source.error(f"{shown(sample[0])} could be a path, or hold a weight. Write a-b, b-c or a-b: 2.5.")
    weights = {weight for *_, weight in chains if weight}
    bare = re.search(rf"[>→]\s*\w+\s+{_NUMBER}$", "\n".join(sample), re.M)
    if bare and len(set(lefts)) == len(lefts) and weights | set(rights) <= set(lefts):
        raise Ambiguity(
            f"{source.name}: the last number of a line could be a weight or another neighbour. Write a -> b: 2 for "
            "the first, and a: b c for the second."
        )


def read_links(source: Source, lines: Lines, sample: list[str]) -> Draft | None:
    tight = not _mostly(_SPACED, sample)
    if tight and (
        source.options.format or not _mostly(r"^(?!\d{4}-\d\d-\d\d)[^\s,;|]*[^\s,;|-](?<!\d[eE])-[^\s-]", sample)
    ):
        return None
    check_length(source)
    grammar = _Links("-" if tight else _SPACED, False)
    phrases = not tight and any(grammar.items(line) is None for line in sample)
    rows = _parse_links(source, lines, _Links(_SPACED, True) if phrases else grammar, tight)
    if rows is None or (tight and not _is_typed(source, rows, sample)):
        return None
    if not (chains := [item for items in rows for item in items if item[1]]):
        return None
    _check_numbers(source, chains, sample, phrases, tight)
    vertices: dict[Hashable, dict] = {v: {} for items in rows for labels, *_ in items for v in labels}
    edges: list[Edge] = []
    arcs = []
    for labels, links, weight in chains:
        forward, backward = links[0][-1] in ">→⟶", links[0][0] in "<←"
        for u, v in pairwise(labels[::-1] if backward and not forward else labels):
            edges.append((u, v, {"weight": weight} if weight else {}))
            arcs.append(forward != backward)
    draft = choose_weights(source, Draft.of(source, vertices, edges, kind="typed edges"))
    draft.weights_from = "the number behind each edge"
    return draft.set_directions(arcs) if any(arcs) else draft


def read_colons(source: Source, lines: Lines, sample: list[str]) -> Draft | None:
    spaced = _mostly(r"^[^:]+:(\s|$)", sample)
    if not spaced and (source.options.format not in (None, "adjlist") or not _mostly(r"^[^\s:,;|]+:[^:]*$", sample)):
        return None
    check_length(source)
    phrases = any(" " in line.partition(":")[0].strip() and line[0] not in "\"'" for line in sample)
    word = r"""[^\s,;:()\[\]{}"|]+"""
    label = rf"{QUOTED}|{word}" + rf"(?: {word})*+" * phrases
    row = re.compile(rf"((?>{label}))\s*(?::\s*[\[{{(]?\s*((?:(?>{label})\s*,?\s*)*+)[\]}})]?)?\s*[;,.]?")
    heads: dict[Hashable, dict] = {}
    edges: list[Edge] = []
    for number, line in lines:
        if not (found := row.fullmatch(line)) or (found[2] is None and " " in line):
            raise source.error(f"expected a vertex, a colon and its neighbours, not {shown(line)}.", number)
        heads[head := unquoted(found[1])] = {}
        edges += [(head, unquoted(v), {}) for v in re.findall(label, found[2] or "") if v not in _NOBODY]
    others = {str(v) for _, v, _ in edges}
    closed = bool(others & heads.keys())
    if not spaced and not closed and any(re.search(r"[\s,;|]", line) for line in sample):
        return None  # labels such as GO:0001
    numbers = sum(map(is_number, others - heads.keys()))
    if (phrases and not closed) or (
        numbers and not any(is_number(str(v)) for v in heads) and (closed or numbers < len(others))
    ):
        raise source.error(
            "this could list neighbours or weights. For weights, write an edge a line, as in a - b: 2.5."
        )
    dashed = others and not closed and all("-" in v for v in others)
    if (
        dashed
        or any(re.search(ARROW, v) for v in others)
        or {"nodes", "vertices", "edges"} & {str(v).lower() for v in heads}
    ):
        raise source.error("expected a vertex, a colon and its neighbours in each line.")
    return Draft.of(source, heads, edges, kind="adjacency list")
