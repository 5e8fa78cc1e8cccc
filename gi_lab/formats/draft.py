"""What a parser found, and the rules for weights, direction and repeated edges that all formats share."""

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from .numbers import column, is_number
from .source import Source, shown

Edge = tuple[Hashable, Hashable, dict[str, Any]]
_NOT_WEIGHTS = {"id", "key"}


@dataclass
class Draft:
    """`directed` is None if the file does not say. `parallel` is set if it says that repeats are meant."""

    vertices: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    directed: bool | None = None
    parallel: bool = False

    def add_both_ways(self, edges: list[Edge]) -> None:
        self.edges += edges + [(v, u, dict(data)) for u, v, data in edges if u != v]

    def settle_matrix(self, source: Source) -> "Draft":
        """The edges are a matrix's entries. If it is symmetric, one triangle of it is the graph."""
        arcs = Counter((u, v, data.get("weight", 1)) for u, v, data in self.edges)
        symmetric = all(arcs[v, u, weight] == count for (u, v, weight), count in arcs.items())
        self.directed = bool(self.directed or source.options.directed or not symmetric)
        if not self.directed:
            place = {v: k for k, v in enumerate(self.vertices)}
            self.edges = [edge for edge in self.edges if place[edge[0]] <= place[edge[1]]]
        return self


def _numeric(value: Any) -> bool:
    return is_number(value) if isinstance(value, str) else isinstance(value, int | float)


def weight_name(source: Source, numeric: dict[str, bool]) -> str | None:
    """Which attribute or column holds the weights. `numeric` says for each whether it holds numbers."""
    wanted = source.options.weight
    if wanted is None:
        return None
    if named := [name for name in numeric if name.casefold() == wanted.casefold()]:
        return wanted if wanted in named else named[0]
    if wanted != "weight":
        raise source.error(f"the edges have no {wanted!r}; they have {', '.join(map(shown, numeric)) or 'nothing'}.")
    others = [name for name in numeric if name.casefold() not in _NOT_WEIGHTS]
    fitting = [name for name in others if numeric[name]]
    chosen = fitting[0] if len(fitting) == 1 else None
    if ignored := [name for name in others if name != chosen]:
        used = f"{chosen!r} is read as the weight, and " if chosen else ""
        source.warn(f"{used}{', '.join(map(shown, ignored[:8]))} of the edges will be ignored; weight=NAME chooses.")
    return chosen


def choose_weights(source: Source, draft: Draft) -> Draft:
    """For formats whose edges have named attributes."""
    numeric: dict[str, bool] = {}
    for *_, data in draft.edges:
        for name, value in data.items():
            numeric[name] = numeric.get(name, True) and _numeric(value)
    if (chosen := weight_name(source, numeric)) is None:
        return draft
    carrying = [edge for edge in draft.edges if chosen in edge[2]]
    quoted = {data[chosen]: 0 for *_, data in carrying if numeric[chosen] and isinstance(data[chosen], str)}
    values: dict = column(source, quoted, " ")
    for *_, data in draft.edges:
        if chosen != "weight":
            data.pop("weight", None)
    for u, v, data in carrying:
        value = data[chosen]
        if not isinstance(value, Hashable) or (isinstance(value, float) and not math.isfinite(value)):
            raise source.error(f"edge ({shown(u)}, {shown(v)}) has the weight {shown(value)}.")
        data["weight"] = values.get(value, value)
    return draft


def _merge_reverses(source: Source, draft: Draft) -> list[Edge]:
    """An edge listed in both directions with one weight is one edge."""
    waiting: Counter = Counter()
    kept, example = [], None
    for edge in draft.edges:
        u, v, weight = edge[0], edge[1], edge[2].get("weight", 1)
        if u != v and waiting.get((v, u, weight)):
            waiting[v, u, weight] -= 1
            example = example or f"({shown(u)}, {shown(v)})"
        else:
            waiting[u, v, weight] += u != v
            kept.append(edge)
    if example and any(waiting.values()):
        if draft.directed is False:
            return draft.edges
        if source.options.directed is None and source.options.repeated is None:
            source.warn(
                f"some edges, such as {example}, are listed both ways and others are not. They are read as "
                "undirected, each once; directed=True or directed=False settles it."
            )
    return kept


def finish(source: Source, draft: Draft) -> nx.Graph:
    options = source.options
    source.check_size(len(draft.vertices), len(draft.edges))
    if options.weight is None:
        for *_, data in draft.edges:
            data.pop("weight", None)
    directed = bool(draft.directed) if options.directed is None else options.directed
    keep = options.repeated == "keep" or (draft.parallel and options.repeated is None)
    if directed and draft.directed is False:
        edges, draft.edges = draft.edges, []
        draft.add_both_ways(edges)
    elif not directed and not keep:
        draft.edges = _merge_reverses(source, draft)

    def build(kind: type[nx.Graph]) -> nx.Graph:
        graph = kind()
        graph.add_nodes_from(draft.vertices.items())
        graph.add_edges_from(draft.edges)
        return graph

    simple = build(nx.DiGraph if directed else nx.Graph)
    if simple.number_of_edges() == len(draft.edges):
        return simple
    if options.repeated == "merge":
        for u, v, data in draft.edges:
            if data.get("weight", 1) != simple[u][v].get("weight", 1):
                raise source.error(f"edge ({shown(u)}, {shown(v)}) has different weights, so it cannot be merged.")
        return simple
    graph = build(nx.MultiDiGraph if directed else nx.MultiGraph)
    if not keep:
        u, v = next((u, v) for u, v, _ in draft.edges if len(graph[u][v]) > 1)
        arcs = ", or directed=True if the order matters" * (draft.directed is None and not directed)
        source.warn(
            f"{len(draft.edges) - simple.number_of_edges():,} repeated edge(s), such as ({shown(u)}, {shown(v)}), "
            f"are kept as parallel edges; repeated='keep' or repeated='merge' settles it{arcs}."
        )
    return graph
