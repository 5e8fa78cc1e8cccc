"""Edges as people type them: a-b, 1 -> 2, a -- b: 2.5."""

import re
from itertools import chain, pairwise
from typing import NamedTuple

from ...core.brief import shown
from ..draft import Draft, Edge
from ..source import Source
from .typed import NUMBER, Typed, hidden, unquoted

ARROW = r"<[-=]+>|↔|-+>|=>|→|⟶|<-+|←|--+|(?<=\s)[-–—](?=\s)"
FORWARD, _BACKWARD = (">", "→", "⟶"), ("<", "←")
_OPENING = re.compile(r"^(?!\[\w+\]$)(?:\w*[\[{]\s*)+")  # but [word] is the heading of a section
_MARKED_WEIGHT = rf"\s*(?::|==?)\s*(\d+,\d+$|{NUMBER})|\s*[(\[]\s*(?:(?:weight|w|label)\s*[=:]\s*)?({NUMBER})\s*[)\]]"


class Chain(NamedTuple):
    """Labels with one kind of link between them. A `bare` weight has only a space or a comma in front."""

    labels: list[str]
    link: str
    weight: str | None
    bare: bool


class _Grammar:
    """Lines such as `a -> b -> c, c -- d: 2.5`. A `tight` text has only bare dashes, and then no label has a space."""

    def __init__(self, sample: str) -> None:
        self.tight = not re.search(ARROW, sample)
        self.link = "[-–—]" if self.tight else ARROW
        # What stands before a link shows whether labels hold colons, or end in numbers. Otherwise those are weights.
        colons = re.search(rf"\w:[^\s,;]+\s*(?:{ARROW})", sample)
        numbered = re.search(rf"(?m)(?:^|[,;] *)[^\W\d]\w* \d+\s*(?:{ARROW})", sample)
        word = rf"""(?:(?!{self.link}|:\s)[^\s,;=()\[\]{{}}"|{"" if colons else ":"}])++"""
        more = "" if numbered else rf"(?!{NUMBER}(?![^\s,;]))"
        crowded = re.search(rf"\S(?:{ARROW})[^,;\n]*\s[^,;\n]*(?:{ARROW})", sample)  # as in a->b b->c
        label = word if self.tight or crowded else rf"{word}(?: {more}{word})*+"
        self.phrases = bool(re.search(rf"\w \w+\s*(?:{ARROW})|(?:{ARROW})\s*\S*\w {more}\w", sample))
        unit = "".join(re.findall(r"(?m)[:=] *[\d.]+( ?[a-z]+)$", sample)[:1])  # all weights must have the same
        gap = "" if self.tight else r"\s*"
        self.between = re.compile(rf"\s*({self.link})\s*")
        self.item = re.compile(
            rf"({label}(?:{gap}(?:{self.link}){gap}{label})*+)"
            rf"(?:(?:{_MARKED_WEIGHT}){unit}|(?:\s+|(?<=\D),\s*)({NUMBER})(?![^\s,;])(?!\s+(?:{ARROW})))?(?:\s*[,;]\s*|\s+|$)"
        )

    def chains(self, line: str) -> list[Chain] | None:
        found, at = [], 0
        while at < len(line) and (item := self.item.match(line, at)):
            parts, at = self.between.split(item[1]), item.end()
            links, weight = set(parts[1::2]), item[2] or item[3] or item[4]
            if len(links) > 1 or (weight and len(parts) != 3) or (" " in item[1] and not (links or self.phrases)):
                return None
            found.append(Chain(list(map(unquoted, parts[::2])), "".join(links), weight, bool(item[4])))
        is_even = len(found) < 2 or sum(bool(one.link) for one in found) > 1
        return found if at == len(line) and is_even else None


def _without_braces(line: str) -> str:
    """Those around a whole list, and the full stop behind it."""
    line = _OPENING.sub("", line).rstrip(";. ")
    while line[-1:] in ("]", "}") and line.count(line[-1]) > line.count({"]": "[", "}": "{"}[line[-1]]):
        line = line[:-1].rstrip()
    return line


def _are_labels(source: Source, typed: Typed, rows: list[list[Chain]]) -> bool:
    """Several chains in a line could be labels, such as IL-6 and TNF-a. An edge is named once, and a label recurs."""
    wholes, pairs = [tuple(one.labels) for one in chain(*rows) if one.link], [row for row in rows if row[0].link]
    if len(wholes) == len(pairs):
        return False
    if len(rows) > 1 and len(set(wholes)) < len(wholes):
        return True
    if len(wholes) != 2 * len(pairs):
        return False
    if all(not row[0].weight and (row[-1].weight or re.fullmatch(NUMBER, "-".join(row[-1].labels))) for row in pairs):
        return True  # one number stands behind the two
    if len(rows) == 1 and not typed.titles:
        return False
    formats = {"links": "for two edges", "edgelist": "for the two ends of one"}
    raise source.ask(f"{shown(typed.sample[0])} can be read in two ways.", format=formats)


def _refuse_doubtful(source: Source, chains: list[Chain], first: str) -> None:
    lefts, rights = zip(*chain.from_iterable(pairwise(one.labels) for one in chains))
    heads, bare = [one.labels[0] for one in chains], {one.weight for one in chains if one.bare}
    cause, thirds = f"{shown(first)} can be read in two ways.", " ".join("".join(one.labels[2:]) for one in chains)
    if len(chains) > 1 and re.fullmatch(rf"{NUMBER}( {NUMBER})*", thirds) and len(lefts) == 2 * len(chains):
        raise source.ask(cause, format={"links": "for a path"}, delimiter={"-": "for an edge with a weight"})
    in_label = re.search(r"\S[-–—]\w|[^\W\d]{2} \d+$", first)  # as in IL-6 5, or Ann - Room 3
    if bare and in_label and set(lefts).isdisjoint(rights):
        raise source.ask(cause, format={"links": "for an edge with a weight", "edgelist": "for two vertices"})
    one_line_each = len(set(heads)) == len(heads) > 1 and {*rights, *bare} <= {*heads, "NULL", "None"}
    if one_line_each and chains[0].link.endswith(FORWARD) and (bare or thirds.strip()):
        raise source.ask(cause, format={"colons": "for a vertex and its neighbours", "links": "for a path or a weight"})


def _draft(source: Source, chains: list[Chain]) -> Draft:
    vertices: list[str] = []
    edges: list[Edge] = []
    arcs = []
    for labels, link, weight, _ in chains:
        vertices += labels if not link or source.options.layout != "two-mode" else []
        forward, backward = link.endswith(FORWARD), link.startswith(_BACKWARD)
        for u, v in pairwise(labels[::-1] if backward and not forward else labels):
            edges.append((u, v, {"weight": weight} if weight else {}))
            if source.options.missing not in (u, v):  # such an edge is left out
                arcs.append(forward != backward)
    draft = Draft.listed(source, vertices, edges, raw=True, kind="typed edges", weights_from="the number behind each")
    return draft.set_directions(arcs) if any(arcs) else draft


def read_links(source: Source, typed: Typed, told: bool) -> Draft | None:
    grammar, rows = _Grammar(hidden(typed.start)), list[list[Chain]]()
    if not told and ((grammar.tight and source.stated.format) or not re.search(grammar.link, typed.start)):
        return None
    for number, line in typed:
        if (row := grammar.chains(_without_braces(hidden(line)))) is None:
            if not (told or any(one.link for one in chain(*rows))):
                return None
            raise typed.unexplained("edges such as a - b, a -> b or a - b: 2.5", number, line)
        rows += [row] if row else []
    chains = [one for one in chain(*rows) if one.link]
    if not told:
        if not chains or _are_labels(source, typed, rows):
            return None
        _refuse_doubtful(source, chains, typed.sample[0])
    return _draft(source, list(chain(*rows)))
