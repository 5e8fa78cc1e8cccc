"""Pajek's networks, and its projects, which hold several networks with their partitions and vectors."""

import re
from collections.abc import Iterator

import networkx as nx

from ..attributes import is_name
from ..brief import shown
from .draft import Draft
from .numbered import Numbered, edge_lines
from .numbers import is_number, whole
from .source import Source
from .weights import choose_weights

_WORD = re.compile(r'"([^"]*)"|(\[[^\]]*\]|\S+)')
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

    def take(self, words: list[str], line: int) -> None:
        relation = words.pop(0)[:-1] if words[1:] and re.fullmatch(r"\d+:", words[0]) else self.relation
        self.timed = self.timed or bool(
            words[1:] and re.fullmatch(r"\[[-\d,*\s]+\]", words[-1]) and (words[2:] or self.section != "*vertices")
        )
        if self.section == "*vertices":
            self.names[v := self.vertex(words[0], line)] = words[1] if words[1:] else words[0]
            if "ic" in words[2:-1]:
                self.vertex_data[v] = {"color": words[words.index("ic", 2) + 1]}
        elif self.section == "*matrix":
            for word in words:
                u, v = divmod(self.entries, self.matrix_shape[1] or 1)
                self.entries += 1
                if (entry := self.value(word, line)) and u < self.matrix_shape[0]:
                    self.link(u, v + self.rows, entry, relation)
        elif self.section.endswith("list"):
            u, *others = (self.vertex(word.removeprefix("-"), line) for word in words)
            for v in others:
                self.link(u, v, None, relation)
        elif len(words) < 2:
            raise self.source.error(f"expected two vertices, not {shown(words[0])}.", line)
        else:  # what follows the weight says how to draw the edge, and when
            weighted = words[2:] and (
                is_number(words[2]) or not re.fullmatch(r"\[.*\]|[a-z]{1,4}\d?", words[2]) or words[2] in ("nan", "inf")
            )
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
        if "relation" in draft.edge_data or not is_name(self.source.options.weight):
            choose_weights(self.source, draft, guess=False)
        draft.set_directions(self.arcs, "*arcs" in self.sections and "*edges" not in self.sections)
        if draft.directed and "*arcs" not in self.sections:
            draft.directed = False
            draft.as_matrix(self.source)
        names = [self.names.get(v, str(v + 1)) for v in range(self.n)] if self.names else []
        draft.labels = names if len(set(names)) == self.n else draft.labels
        return draft.set_sides(self.rows) if 0 < self.rows < self.n else draft


def read(source: Source) -> Iterator[Draft]:
    values: list[str] = []
    network, aside, line = None, None, 0
    for line, text in source.lines(("%", "#", "/*")):
        words = [quoted or bare for quoted, bare in _WORD.findall(text)] if '"' in text or "[" in text else text.split()
        section = words[0].lower().partition(":")[0] if text[0] == "*" else None
        if section == "*network" or (section == "*vertices" and not aside):
            if network is not None:
                yield network.finished(line)
            network, aside = _Network(source, words[1:] or [""], line) if section == "*vertices" else None, None
        elif section in (*_VALUES, *_SKIPPED):
            aside, values = (" ".join(words[1:]) or section[1:]) if section in _VALUES else section, []
            aside = None if section == "*description" else aside
        elif aside:
            values += words * (section is None)
            if network is not None and aside not in _SKIPPED and len(values) == network.n and section is None:
                for v, value in enumerate(values):
                    network.vertex_data.setdefault(v, {})[aside] = network.value(value, line)
        elif network is None:
            raise source.error(f"expected '*Vertices', not {shown(text)}.", line)
        elif section is None:
            network.take(words, line)
        elif re.fullmatch(r"\*(edges|arcs)(list)?|\*matrix", section):
            network.begin(section, re.sub(r"^\*[A-Za-z]+\s*", "", text).split(), line)
        else:
            raise source.error(f"cannot read a section {shown(text)} here.", line)
    if network is not None:
        yield network.finished(line)


def write(graph: nx.Graph) -> Iterator[str]:
    yield f"*Vertices {len(graph)}"
    for k, (v, color) in enumerate(graph.nodes(data="color"), 1):
        yield f'{k} "{v}"' + (f' ic "{color}"' if color is not None else "")
    yield "*Arcs" if graph.is_directed() else "*Edges"
    yield from edge_lines(graph)
    yield from ["% multigraph"] * graph.is_multigraph()
