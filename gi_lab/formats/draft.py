"""What a parser found, and the rules for direction and repeated edges that all formats share."""

import gc
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from ..attributes import Attribute, Choice, set_colors, weight_array
from ..brief import counted, shown
from ..convert import from_edges, midpoint, rounding_skew
from ..graph import Graph
from .source import MAX_CELLS, Origin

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


@dataclass
class Draft:
    """Edges between vertex numbers. `edge_data` has a column for each attribute, with None where it is missing.

    `directed` is None if the file does not say. `parallel` is set if it says that repeats are meant. After
    `settled`, both are facts. `kind`, `ends` and `weights_from` are for the `account`.
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    edge_data: dict[Hashable, list] = field(default_factory=dict)
    vertex_data: list[dict] | None = None
    directed: bool | None = None
    parallel: bool = False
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
        source.check_limit(len(names) * len(edges), MAX_CELLS, "edge attributes")
        columns: dict = {name: [edge[2].get(name) for edge in edges] for name in names}
        data = [vertices.get(v) or {} for v in number] if any(vertices.values()) else None
        return cls(list(number), ends[::2], ends[1::2], columns, data, **facts)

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

    def set_sides(self, rows: int, rename: bool = True) -> "Draft":
        """A two-mode graph: the first vertices are its rows, and the others its columns."""
        sides = ["row"] * rows + ["column"] * (len(self.labels) - rows)
        if rename and len(set(self.labels)) < len(self.labels):
            self.labels = [f"{side} {label}" for side, label in zip(sides, self.labels)]
        data = self.vertex_data or [{}] * len(sides)
        name = "side" if any("color" in one for one in data) else "color"
        self.vertex_data = [one | {name: side} for one, side in zip(data, sides)]
        self.kind = f"two-mode {self.kind}"
        return self

    def _pairs(self, ordered: bool) -> np.ndarray:
        u, v = self.tails, self.heads
        return (u if ordered else np.minimum(u, v)).astype(np.int64) << 32 | (v if ordered else np.maximum(u, v))

    def _weight_classes(self) -> np.ndarray:
        if (weights := self.weights) is None:
            return np.zeros(len(self.tails), np.int64)
        if (values := weight_array(weights)).dtype != object:
            return np.unique(values, return_inverse=True)[1]
        number: dict = {}
        return np.array([number.setdefault(w, len(number)) for w in weights])

    def as_matrix(self, source: Origin) -> "Draft":
        """The edges are a matrix's entries. If it is symmetric, one triangle of it is the graph."""
        arcs, classes = self._pairs(True), self._weight_classes()
        reverses = self.heads.astype(np.int64) << 32 | self.tails
        there, back = np.lexsort((classes, arcs)), np.lexsort((classes, reverses))
        symmetric = np.array_equal(arcs[there], reverses[back])
        if self.directed or source.options.directed:
            symmetric = False
        elif symmetric and not np.array_equal(classes[there], classes[back]):
            weights = weight_array(self.weights or [])
            mirrored = weights[back][np.argsort(there)]
            skew = rounding_skew(weights, mirrored)
            if symmetric := skew is not None and (skew <= source.slack or source.options.directed is False):
                self.edge_data["weight"] = midpoint(weights, mirrored).tolist()
            elif skew is not None:
                source.warn(
                    f"the matrix is symmetric only up to rounding ({skew:.1e}), so it counts as directed; "
                    "directed=False takes the mean of its two triangles."
                )
        self.directed = not symmetric
        if symmetric:
            self.keep(np.flatnonzero(self.tails <= self.heads))
        return self

    def _merge_reverses(self, source: Origin) -> None:
        """An edge listed in both directions with one weight is one edge."""
        pairs, classes, backward = self._pairs(False), self._weight_classes(), self.tails > self.heads
        order = np.lexsort((classes, pairs))
        new = (np.diff(pairs[order], prepend=-1) != 0) | (np.diff(classes[order], prepend=-1) != 0)
        # Within a run of equal edges, count the listings in one direction less those in the other.
        steps = np.where(backward[order], -1, 1)
        total = np.cumsum(steps)
        balance = total - (total - steps)[new][np.cumsum(new) - 1]
        answers = balance * steps <= 0
        if not answers.any():
            return
        if ((balance != 0) & (self.tails != self.heads)[order])[np.roll(new, -1)].any():
            if self.directed is False:
                return
            if source.options.directed is None and source.options.repeated is None:
                source.warn(
                    f"some edges, such as {self.edge_name(order[answers].min())}, are listed both ways and others are "
                    "not. They are read as undirected, each once; directed=True or directed=False settles it."
                )
        self.keep(np.sort(order[~answers]))

    def settled(self, source: Origin) -> "Draft":
        options, said = source.options, self.directed
        source.check_size(len(self.labels), len(self.tails))
        if options.weight is None and "weight" in self.edge_data:
            del self.edge_data["weight"]
            self.dropped.append("weight")
        directed = bool(said) if options.directed is None else options.directed
        keep = options.repeated == "keep" or (self.parallel and options.repeated is None)
        if directed and said is False:
            self.add_reverses()

        def repeats() -> int:
            return int(np.count_nonzero(np.diff(np.sort(self._pairs(directed))) == 0))

        if (count := repeats()) and not directed and not keep:
            self._merge_reverses(source)
            count = repeats()
        if count and not keep:
            _, firsts, which = np.unique(self._pairs(directed), return_index=True, return_inverse=True)
            if options.repeated == "merge":
                classes = self._weight_classes()
                for k in np.flatnonzero(classes != classes[firsts[which]])[:1]:
                    raise source.error(f"edge {self.edge_name(k)} has different weights, so it cannot be merged.")
                self.keep(np.sort(firsts))
                count = 0
            else:
                example = self.edge_name(int((np.bincount(which)[which] > 1).argmax()))
                arcs = ", or directed=True if the order matters" * (said is None and not directed)
                source.warn(
                    f"{count:,} repeated edge(s), such as {example}, are kept as parallel edges; "
                    f"repeated='keep' or repeated='merge' settles it{arcs}."
                )
        self.directed, self.parallel = directed, count > 0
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

    def graph(self, color: Attribute = None) -> Graph:
        """The graph that `as_graph` would make of `networkx`, at a fraction of the time and memory."""
        graph = from_edges(self.labels, self.tails, self.heads, self.weights, bool(self.directed))
        graph.parallel, records = self.parallel, self.vertex_data or []
        if chosen := Choice("color", color, set(chain.from_iterable(records)), empty=not records):
            set_colors(graph, chosen.values(records or [{}] * graph.n))
        weights = self.edge_data.get("weight")
        others = [name for name, column in self.edge_data.items() if column is not weights and column != weights]
        graph.ignored = [("edge", name) for name in others + self.dropped] + chosen.ignored(records.__iter__)
        return graph
