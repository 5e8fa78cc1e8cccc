"""What a reader found in a file."""

import gc
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple, cast

import networkx as nx
import numpy as np

from ..core.attributes import Attribute, Choice, refuse_edge_colors, set_colors
from ..core.brief import counted, shown
from ..core.convert import from_edges
from ..core.graph import Graph
from .source import Origin

Edge = tuple[Hashable, Hashable, dict[str, Any]]


@contextmanager
def without_collector() -> Iterator[None]:
    """Millions of new containers would set off Python's search for garbage again and again, and there is none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Rows(NamedTuple):
    """For edges from a table: each one's line, the later column of the ends, and whether columns have names.

    `strays` gives for a column the first line that has a value in it, but lacks an end.
    """

    lines: np.ndarray
    last_end: int
    named: bool
    strays: dict[Hashable, int]


@dataclass
class Draft:
    """Edges between vertex numbers. `edge_data` has a column for each attribute, with None where it is missing.

    `directed` is None if the file does not say. `parallel` is set if it says that repeats are meant. Once it
    is finished, both are facts. In a `raw` draft the weights are still to be chosen among the attributes.
    `kind`, `ends` and `weights_from` are for the `account`.
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    edge_data: dict[Hashable, list] = field(default_factory=dict)
    vertex_data: list[dict] | None = None
    directed: bool | None = None
    parallel: bool = False
    asks_about_repeats: bool = False  # tables and typed text have no rule for an edge that is listed twice
    raw: bool = False
    rows: Rows | None = None
    kind: str = ""
    ends: str = ""
    weights_from: str = ""
    dropped: list[Hashable] = field(default_factory=list)  # edge attributes that are left behind

    @classmethod
    def of(cls, source: Origin, vertices: dict[Hashable, dict], edges: Sequence[Edge], **facts: Any) -> "Draft":
        """An end that is not among the `vertices` is added to them."""
        number = dict(zip(vertices, range(len(vertices))))
        ends = np.array([number.setdefault(v, len(number)) for edge in edges for v in edge[:2]], np.int32)
        names = dict.fromkeys(chain.from_iterable(edge[2] for edge in edges))
        source.need(8 * len(names) * len(edges))
        columns: dict = {name: [edge[2].get(name) for edge in edges] for name in names}
        data = [vertices.get(v) or {} for v in number] if any(vertices.values()) else None
        return cls(list(number), ends[::2], ends[1::2], columns, data, **facts)

    @classmethod
    def listed(cls, source: Origin, vertices: Iterable[Hashable], edges: Sequence[Edge], **facts: Any) -> "Draft":
        """Edges that are written out. With two modes, `vertices` and first ends are rows, and second ends columns."""
        if source.options.layout == "matrix":
            raise source.misfit("layout", "this lists edges or neighbours, and is no matrix.")
        if missing := source.options.missing:
            lone = (v for edge in edges if missing in edge[:2] for v in edge[:2])
            vertices = [v for v in chain(vertices, lone) if v != missing]
            edges = [edge for edge in edges if missing not in edge[:2]]
        if source.options.layout != "two-mode":
            return cls.of(source, {v: {} for v in vertices}, edges, **facts)
        rows: dict = {(0, v): {} for v in chain(vertices, (edge[0] for edge in edges))}
        draft = cls.of(source, rows, [((0, u), (1, v), data) for u, v, data in edges], **facts)
        draft.labels = [v for _, v in cast(list, draft.labels)]
        return draft.set_sides(len(rows))

    def line(self, edge: int) -> int | None:
        return int(self.rows.lines[edge]) if self.rows else None

    @property
    def weights(self) -> list | None:
        given = self.edge_data.get("weight")
        return None if given is None else [1 if value is None else value for value in given]

    def edge_name(self, k: int) -> str:
        return f"({shown(self.labels[self.tails[k]])}, {shown(self.labels[self.heads[k]])})"

    def keep(self, edges: np.ndarray) -> None:
        self.tails, self.heads, chosen = self.tails[edges], self.heads[edges], edges.tolist()
        self.edge_data = {name: [column[k] for k in chosen] for name, column in self.edge_data.items()}

    def add_reverses(self, undirected: Any = True) -> None:
        """Make two arcs of each edge that the mask picks."""
        m, back = len(self.tails), np.flatnonzero((self.tails != self.heads) & undirected)
        self.keep(np.concatenate([np.arange(m), back]))
        self.tails[m:], self.heads[m:] = self.heads[back], self.tails[back]

    def set_directions(self, arcs: Iterable[bool], default: bool | None = False) -> "Draft":
        """Each edge says whether it is an arc. Beside arcs, the others go both ways."""
        mask = np.fromiter(arcs, bool)
        self.directed = bool(mask.any()) or (default and not len(mask))
        if self.directed:
            self.add_reverses(~mask)
        return self

    def fill_up(self, source: Origin, n: int) -> None:
        """A count of the vertices may tell of some that have no edge. Those get the numbers that are free."""
        if n > len(self.labels) and not self.vertex_data:
            source.check_size(n)
            first = int("0" not in self.labels)
            self.labels = list(dict.fromkeys([*self.labels, *map(str, range(first, first + n))]))[:n]

    def set_sides(self, rows: int) -> "Draft":
        """A two-mode graph: the first vertices are its rows, and the others its columns."""
        sides = ["row"] * rows + ["column"] * (len(self.labels) - rows)
        if len(set(self.labels)) < len(self.labels):
            self.labels = [f"{side} {label}" for side, label in zip(sides, self.labels)]
        data = self.vertex_data or [{}] * len(sides)
        name = "side" if any("color" in one for one in data) else "color"
        self.vertex_data = [one | {name: side} for one, side in zip(data, sides)]
        self.kind = f"two-mode {self.kind}"
        return self

    def account(self) -> str:
        """What was read, in one line."""
        loops = int(np.count_nonzero(self.tails == self.heads))
        facts = [self.kind, counted(len(self.labels), "vertex", "vertices"), counted(len(self.tails), "edge")]
        facts += [counted(loops, "loop")] * bool(loops) + ["some parallel"] * self.parallel
        weighted = any(value is not None and value != 1 for value in self.edge_data.get("weight", ()))
        facts += ["directed" if self.directed else "undirected"]
        weights = f"weights from {self.weights_from or 'the file'}" if weighted else "no weights"
        return "; ".join([", ".join(facts), *[f"ends from {self.ends}"] * bool(self.ends), weights])

    @without_collector()
    def networkx(self) -> nx.Graph:
        graph = (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)[bool(self.directed) + 2 * self.parallel]()
        labels = list(self.labels)
        graph.add_nodes_from(zip(labels, self.vertex_data or [{}] * len(labels)))
        parts: list = [map(labels.__getitem__, ends.tolist()) for ends in (self.tails, self.heads)]
        if names := list(self.edge_data):
            rows = zip(*self.edge_data.values())
            parts.append({name: x for name, x in zip(names, row) if x is not None} for row in rows)
        graph.add_edges_from(zip(*parts))
        return graph

    def graph(self, color: Attribute = None, weight: Attribute = "weight") -> Graph:
        """The graph that `as_graph` would make of `networkx`, at a fraction of the time and memory.

        `weight` is the option with which it was read.
        """
        refuse_edge_colors(self.edge_data, weight, color)
        graph = from_edges(self.labels, self.tails, self.heads, self.weights, bool(self.directed))
        graph.parallel, records = self.parallel, self.vertex_data or []
        if chosen := Choice("color", color, set(chain.from_iterable(records)), empty=not self.labels):
            set_colors(graph, chosen.values(records or [{}] * graph.n))
        weights = self.edge_data.get("weight")
        others = [name for name, column in self.edge_data.items() if column is not weights and column != weights]
        graph.ignored = [("edge", name) for name in others + self.dropped] + chosen.ignored(records.__iter__)
        return graph
