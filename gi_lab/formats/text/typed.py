"""What the typed notations share: quotes, and the title, bullets or list of vertices around them."""

import json
import re
from contextlib import suppress
from itertools import islice, takewhile

from ...core.brief import shown
from ...core.errors import InputError
from .. import limits
from ..draft import Draft
from ..source import Source
from ..vocabulary import shape
from .comments import Lines, content_lines, first_lines
from .counts import vertices_stated
from .table import SAMPLE

QUOTED = r"""(?<!\w)(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')(?!\w)"""
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_HIDDEN = re.compile("\ue000((?:[0-9a-f]{2})*)\ue001")  # a quoted label, as one plain word while its line is parsed
_VERTICES = re.compile(r"(?i)(?:V|V\(\w\)|vertices|nodes)\s*[=:]\s*[\[{(]?([^\[\]{}()]+)[\]})]?\s*[,;]?")
_TITLE = re.compile(
    r"(?=.*[^\W\d]{3})[^\W\d][\w'’.]*(?: [\w'’.]+| \([^()]*\))++:?|(?i:graph|edges|arcs|edge_?list|network):?|"
    r"\w+ ?=(?: ?\(V, ?E\))?|[nN] ?= ?\d+;?|\d+ (?:vertices|nodes)(?:, \d+ edges)?|(?:In \[\d+\]:|sage:|>>>|>) .*|"
    r"\d+ ?[x×] ?\d+ [A-Za-z].*|IGRAPH .*|\+ (?:attr|edges).*"  # as MATLAB, R and igraph print them
)
_OPENING = re.compile(
    r"^Out\[\d+\]: |^(?:n ?= ?\d+[,;] *)?"
    r"(?:(?:[\w .<>\[\]]{1,80}|E\(\w\))\s*(?:=|:=|<-)\s*(?=[\w.]*[\[({])|(?:E|[Ee]dges)\s*[:=]\s*)"
)
_BULLET = re.compile(
    r"^(?:\d+[.)]|[-*•]|\[\d+\])\s+(?=[^-–→<(:,]*\w\s*[-–→<(:])|^Edge (?:\d+: (?=\(|\w+ ?[-–→])|(?=\d+ =>))"
)


class Unexplained(InputError):
    """A notation fitted the first lines, but not this one. The text may still be a table."""


def unquoted(label: str) -> str:
    if "\ue000" in label:
        label = _HIDDEN.sub(lambda found: bytes.fromhex(found[1]).decode(errors="replace"), label)
    if label[:1] not in "'\"" or not re.fullmatch(QUOTED, label):
        return label
    with suppress(ValueError):
        return json.loads(label) if "\\" in label else label[1:-1]
    return label[1:-1]


def hidden(line: str) -> str:
    """With each quoted label as one plain word, which `unquoted` turns back."""
    if '"' not in line and "'" not in line:
        return line
    return re.sub(QUOTED, lambda found: f"\ue000{found[0].encode().hex()}\ue001", line)


def _vertices_in(title: str) -> list[str]:
    """Those of a line such as V = {a, b, c}."""
    if vertices_stated(title) or not (found := _VERTICES.fullmatch(hidden(title))):
        return []
    return list(map(unquoted, re.split(r"\s*,\s*" if "," in found[1] else r"\s+", found[1].strip())))


class Typed:
    """The numbered lines of the notation itself, and a `sample` of them."""

    def __init__(self, source: Source) -> None:
        self.source = source
        head = [line.strip() for line in first_lines(source, source.text, 50)]
        around = list(takewhile(lambda line: _TITLE.fullmatch(line) or _VERTICES.fullmatch(line), head[:-1][:5]))
        if re.fullmatch(r"\w+:\n[^:]+|\d+\n\d*+[^\n](?s:.*)", "\n".join(head)):  # the only colon, or a lone count
            around = head[:1]
        self.titles = around if source.options.skip is None else head[: source.options.skip]
        self._head = "\n".join(line[:200] for line in head[: len(self.titles) + 1])  # which may count the vertices
        self.vertices = [v for title in self.titles for v in _vertices_in(title)]
        self._bullets = all(map(_BULLET.match, head[len(self.titles) :]))
        self.sample = [line for _, line in islice(self, 50)]
        self.start = "\n".join(line[:500] for line in self.sample)  # for patterns that are slow on long lines

    def __iter__(self) -> Lines:
        for k, (number, line) in enumerate(
            islice(content_lines(self.source, self.source.text), len(self.titles), None)
        ):
            if k == SAMPLE:  # the notation holds, so all of the text will be parsed
                self.source.need(limits.PER_TYPED_BYTE * len(self.source.text))
            line = _BULLET.sub("", line.strip()) if self._bullets else line.strip()
            if line := line if k else _OPENING.sub("", line[:200]) + line[200:]:
                yield number, line

    def unexplained(self, expected: str, number: int, line: str) -> Unexplained:
        return Unexplained(self.source.error(f"expected {expected}, not {shown(line)}.", number))

    def _add_vertices(self, draft: Draft) -> None:
        if not set(map(str, draft.labels)) <= set(self.vertices) or {"...", "…"} & set(self.vertices):
            raise self.source.error("the line of vertices lacks some ends of edges. Write those as in (a, b), (b, c).")
        draft.labels = list(dict.fromkeys([*map(str, draft.labels), *self.vertices]))

    def _refuse_doubtful_title(self, draft: Draft, k: int) -> None:
        """A title must be unlike the labels, and a number must count them."""
        title, labels = self.titles[k], list(map(str, draft.labels[:SAMPLE]))
        bare = title.rstrip(":") if draft.kind == "adjacency list" else title
        if title.isdecimal():
            doubtful = title != str(len(draft.labels))
        else:
            doubtful = shape(bare) in set(map(shape, labels)) or set(title.split()[:2]) <= set(labels)
        if doubtful and not re.search("(?i)graph|edge|network|list", title):
            choices = {k + 1: "for a title", k: "for a part"}
            raise self.source.ask(f"{shown(title)} could be a title, or a part of the graph.", skip=choices)

    def completed(self, draft: Draft) -> Draft:
        """With the isolated vertices of n = 5 or V = {1, 2, 3}."""
        for k, title in enumerate(self.titles):
            if _vertices_in(title):
                self._add_vertices(draft)
            elif self.source.options.skip is None:
                self._refuse_doubtful_title(draft, k)
        lone = re.match(r"\d{1,11}(?=\n)", self._head)
        draft.fill_up(self.source, int(lone[0]) if lone else vertices_stated(self._head))
        return draft
