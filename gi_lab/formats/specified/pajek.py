"""Pajek's networks, and its projects, which hold several networks with their partitions and vectors."""

import re
from collections.abc import Iterator

import networkx as nx

from ...core.attributes import is_name
from ...core.brief import shown
from ..direction import as_matrix
from ..draft import Draft
from ..numbers import whole
from ..source import Source
from .numbered import Numbered, edge_lines

_WORD = re.compile(r'"([^"]*)"|(\[[^\]]*\]|\S+)')
_DRAWING = re.compile(
    r"\[.*\]|(?!nan|inf)[a-z]{1,4}\d?"
)  # when and how to draw an edge; it may stand in place of a weight
_VALUES = "*partition", "*vector"  # a value for each vertex
_SKIPPED = "*permutation", "*cluster", "*hierarchy", "*description"


class _Network(Numbered):
    """A two-mode network has `rows` vertices of its first kind."""

    def __init__(self, source: Source, size: list[str], line: int) -> None:
        super().__init__(source, whole(source, size[0], line), 0, line)
        self.rows = whole(source, size[1], line) if size[1:] and size[1].isdigit() else 0
        if self.rows > self.n:
            raise source.error(f"{self.rows} of {self.n} vertices cannot be of the first kind.", line)
        self.names: dict[int, str] = {}
        self.arcs: list[bool] = []
        self.relations: list[str | None] = []
        self.sections: set[str] = set()
        self.relation: str | None = None
        self.section, self.entries, self.timed = "*vertices", 0, False

    @property
    def matrix_shape(self) -> tuple[int, int]:
        return self.rows or self.n, self.n - self.rows

    def begin(self, section: str, words: list[str], line: int) -> None:
        if self.section == "*matrix" and self.entries != (size := self.matrix_shape[0] * self.matrix_shape[1]):
            raise self.source.error(f"the matrix has {self.entries:,} entries, and not {size:,}.", line)
        self.section, self.entries = section, 0
        self.relation = "".join(words[:1]).strip(":") or "".join(words[1:2]) if words and words[0][:1] == ":" else None
        self.sections.add(section.removesuffix("list"))

    def link(self, u: int, v: int, weight: float | None, relation: str | None) -> None:
        self.add(u, v, weight)
        self.arcs.append(self.section.startswith("*arcs") or (self.section == "*matrix" and not self.rows))
        self.relations.append(relation)

    def take_entries(self, words: list[str], relation: str | None, line: int) -> None:
        for word in words:
            u, v = divmod(self.entries, self.matrix_shape[1] or 1)
            self.entries += 1
            if (entry := self.value(word, line)) and u < self.matrix_shape[0]:
                self.link(u, v + self.rows, entry, relation)

    def take(self, words: list[str], line: int) -> None:
        relation = words.pop(0)[:-1] if words[1:] and re.fullmatch(r"\d+:", words[0]) else self.relation
        if len(words) > 2 and re.fullmatch(r"\[[-\d,*\s]+\]", words[-1]):
            self.timed = True
        if self.section == "*vertices":
            self.names[v := self.vertex(words[0], line)] = words[1] if words[1:] else words[0]
            if "ic" in words[2:-1]:
                self.vertex_data[v] = {"color": words[words.index("ic", 2) + 1]}
        elif self.section == "*matrix":
            self.take_entries(words, relation, line)
        elif self.section.endswith("list"):
            u, *others = (self.vertex(word.removeprefix("-"), line) for word in words)
            for v in others:
                self.link(u, v, None, relation)
        elif len(words) < 2:
            raise self.source.error(f"expected two vertices, not {shown(words[0])}.", line)
        else:
            weighted = words[2:] and not _DRAWING.fullmatch(words[2])
            weight = self.value(words[2], line) if weighted else None
            self.link(self.vertex(words[0], line), self.vertex(words[1], line), weight, relation)

    def finished(self, line: int) -> Draft:
        self.begin("", [], line)
        draft = self.draft("Pajek", "%")
        if len(set(self.relations)) > 1:
            self.source.warn("its relations are read as one graph; the edge attribute 'relation' tells them apart.")
            draft.edge_data["relation"], draft.parallel = self.relations, True
        if self.timed:
            self.source.warn("its times are dropped: all edges that ever exist are read as one graph.")
        wanted = self.source.options.weight
        draft.raw = not is_name(wanted) or ("relation" in draft.edge_data and wanted != "weight")
        draft.set_directions(self.arcs, "*arcs" in self.sections and "*edges" not in self.sections)
        if draft.directed and "*arcs" not in self.sections:
            draft.directed = False
            as_matrix(self.source, draft)
        names = [self.names.get(v, str(v + 1)) for v in range(self.n)] if self.names else []
        draft.labels = names if len(set(names)) == self.n else draft.labels
        return draft.set_sides(self.rows) if 0 < self.rows < self.n else draft


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)] if '"' in text or "[" in text else text.split()


class _Project:
    """Text ahead of a network is its title. `aside` names the partition or other section that we are in, if any."""

    def __init__(self, source: Source) -> None:
        self.source, self.aside, self.values = source, "", list[str]()
        self.network: _Network | None = None

    def begin(self, text: str, line: int) -> Iterator[Draft]:
        section, *words = _words(text)
        section = section.lower().partition(":")[0]
        if section == "*network" or (section == "*vertices" and not self.aside):
            if self.network is not None:
                yield self.network.finished(line)
            self.network = _Network(self.source, words or [""], line) if section == "*vertices" else None
            self.aside = ""
        elif section in _VALUES:
            self.aside, self.values = " ".join(words) or section[1:], []
        elif section in _SKIPPED:
            self.aside = "" if section == "*description" else section
        elif self.network is not None and not self.aside and re.fullmatch(r"\*(edges|arcs)(list)?|\*matrix", section):
            self.network.begin(section, re.sub(r"^\*[A-Za-z]+\s*", "", text).split(), line)
        elif not self.aside:
            raise self.source.error(f"cannot read a section {shown(text)} here.", line)

    def take(self, words: list[str], line: int) -> None:
        if (network := self.network) is None or self.aside in _SKIPPED:
            return
        if not self.aside:
            return network.take(words, line)
        self.values += words
        for v, value in enumerate(self.values if len(self.values) == network.n else ()):
            network.vertex_data.setdefault(v, {})[self.aside] = network.value(value, line)


def read(source: Source) -> Iterator[Draft]:
    project, line = _Project(source), 0
    for line, text in source.lines(("%", "#", "/*")):
        if text[0] == "*":
            yield from project.begin(text, line)
        else:
            project.take(_words(text), line)
    if project.network is not None:
        yield project.network.finished(line)


def write(graph: nx.Graph) -> Iterator[str]:
    yield f"*Vertices {len(graph)}"
    for k, (v, color) in enumerate(graph.nodes(data="color"), 1):
        yield f'{k} "{v}"' + (f' ic "{color}"' if color is not None else "")
    yield "*Arcs" if graph.is_directed() else "*Edges"
    yield from edge_lines(graph)
    yield from ["% multigraph"] * graph.is_multigraph()
