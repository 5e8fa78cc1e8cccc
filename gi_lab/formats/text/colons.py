"""A vertex and its neighbours in each line: `a: b c`, `a -> b, c`, or with weights `a: b (2), c (5)`."""

import re

from ...core.brief import shown
from ..draft import Draft, Edge
from ..numbers import is_number
from ..source import Source
from ..vocabulary import is_remark
from .links import FORWARD
from .typed import NUMBER, Typed, hidden, unquoted

_WORD = r"""(?:(?!-+>|=>)(?:[^\s,;:=()\[\]{}"|→]|::))++"""
_ROW = re.compile(rf"({_WORD}(?: {_WORD})*+)\s*+(?:(:|-+>|=>|→)[\s\[{{]*(.*))?")
_NOBODY = re.compile(r"(?<!\S)(?:∅|-|\(?(?:None|none|NULL|null)\)?)$")


class _Grammar:
    """Among `phrases`, only commas part the neighbours. A number behind one is its weight, unless labels end so."""

    def __init__(self, sample: list[re.Match]) -> None:
        heads, lists = ("\n".join(found[k] for found in sample) for k in (1, 3))
        prefix = re.match(r"(?i)(node|vertex) ", heads)  # as in 'Vertex 0: 1 2'
        self.prefix = prefix[0] if prefix and prefix[0] not in lists else ""
        heads = heads.replace(self.prefix, "")
        self.spaced, self.phrases = " " in heads, " " in heads or bool(re.search(r", *\S", lists))
        no_weight = "" if re.search(r"(?m) \d+$", heads) else rf"(?!{NUMBER}(?:,|$))"
        label = _WORD + (rf"(?: {no_weight}{_WORD})*+" if self.phrases else "")
        weight = rf"\s*[(:=]\s*({NUMBER})\s*\)?" + (rf"|\s+({NUMBER})" if self.phrases else "()")
        self.neighbour = re.compile(rf"(?:\(({label}),\s*({NUMBER})\)|({label})(?:{weight})?)\s*(?:[,;]|->|→)?\s*")

    def row(self, line: str) -> tuple[str, list[Edge]] | None:
        found = _ROW.fullmatch(hidden(line).removeprefix(self.prefix).rstrip(";,"))
        if not found or (not found[2] and " " in line and not self.spaced):
            return None
        u, listed, edges = unquoted(found[1]), _NOBODY.sub("", (found[3] or "").rstrip(" ]};,.")), list[Edge]()
        for paired, inside, label, *behind in self.neighbour.findall(listed):
            weight = inside or "".join(behind)
            edges.append((u, unquoted(paired or label), {"weight": weight} if weight else {}))
        return None if self.neighbour.sub("", listed) else (u, edges)


def _are_neighbours(source: Source, sample: list[str], heads: list[str], edges: list[Edge]) -> bool:
    """False if the colons are part of labels, as in GO:1. It asks if what follows them may be something else."""
    others = {str(v) for _, v, _ in edges}
    strays = others - set(heads)
    if not re.search(r"(?m):(\s|$)|[>→]", "\n".join(sample)):
        return strays != others and len({(u, v) for u, v, data in edges if not data}) == len(edges)
    weights = any(map(is_number, strays)) and (
        len(set(heads)) < len(heads) < len(edges) or not all(map(is_number, others))
    )
    is_titled = len(heads) == 1 and is_remark(heads[0])  # as in 'Graph: AB5, BC4'
    if weights or is_titled or (strays == others and re.search("[ -]", "".join([*heads, *others]))):
        cause = f"{shown(sample[0])} may hold more than neighbours. Write a weight as in a: b (2), c (5)."
        raise source.ask(cause, format={"colons": "if they are neighbours"})
    return True


def read_colons(source: Source, typed: Typed, told: bool) -> Draft | None:
    sample = [found for line in typed.sample if (found := _ROW.fullmatch(hidden(line))) and found[2]]
    arrows = any(found[2].endswith(FORWARD) for found in sample)
    few = 2 * len(sample) <= len(re.findall(r"(?m)\S[\t ,;:].*", typed.start))  # of the lines with more than a label
    if not told and (few or (arrows and re.search("[>→].*[>→]", typed.start))):
        return None
    grammar, heads, edges = _Grammar(sample), [], list[Edge]()
    for number, line in typed:
        if not (row := grammar.row(line)):
            if not (told or edges):
                return None
            raise typed.unexplained("a vertex, a colon and its neighbours", number, line)
        heads.append(row[0])
        edges += row[1]
    if not (told or _are_neighbours(source, typed.sample, heads, edges)):
        return None
    return Draft.listed(source, heads, edges, raw=True, kind="adjacency list", directed=arrows or None)
