"""The formats of the DIMACS challenges: cliques and colouring, shortest paths, flows and assignment."""

import re
from collections.abc import Iterator

import networkx as nx

from ..brief import shown
from .draft import Draft
from .numbered import Numbered, edge_lines
from .numbers import whole
from .source import Source
from .weights import choose_weights

_FLOW = "low", "capacity", "cost"  # of an arc in a minimum-cost problem


def read(source: Source) -> Iterator[Draft]:
    graph, problem, promised, kinds, flows = None, "", 0, set(), []
    for line, text in source.lines(("c", "C", "#", "%")):
        kind, *words = text.lower().split()
        if kind == "p" and graph is None and len(words) in (2, 3):
            if (problem := words[0]) in ("cnf", "wcnf", "sat"):
                raise source.error("this is a formula in DIMACS CNF, and not a graph.", line)
            promised = whole(source, words[-1], line)
            graph = Numbered(source, whole(source, words[-2], line), promised, line)
        elif graph is None:
            raise source.error(f"expected a line like 'p edge VERTICES EDGES', not {shown(text)}.", line)
        elif kind in ("e", "a") or kind.isdigit():
            words = [kind] * kind.isdigit() + words
            if problem == "min" and len(words) == 5:
                flows.append([graph.value(words.pop(2), line) for _ in _FLOW])
            if len(words) not in (2, 3):
                raise source.error(f"expected two vertices and perhaps a weight, not {shown(' '.join(words))}.", line)
            weight = graph.value(words[2], line) if len(words) == 3 else None
            graph.add(graph.vertex(words[0], line), graph.vertex(words[1], line), weight)
            kinds.add(kind == "a")
            if len(kinds) > 1:
                raise source.error("edges ('e') and arcs ('a') are mixed.", line)
        elif kind == "n" and (len(words) == 2 or (len(words) == 1 and problem == "asn")):
            color = text.split()[2] if words[1:] else "source"
            number = re.fullmatch("-?[0-9]{1,99}", color)
            graph.vertex_data[graph.vertex(words[0], line)] = {"color": int(color) if number else color}
        elif kind not in ("d", "v", "x"):  # those say how the graph was generated
            raise source.error(f"expected an 'e', 'a' or 'n' line, not {shown(text)}.", line)
    if graph is None:
        raise source.error("there is no 'p' line.")
    if (found := len(graph)) not in (promised, 2 * promised):
        cause = f"the 'p' line promises {promised:,} edges, but there are {found:,}."
        if found < promised and 2 * found != promised:
            raise source.error(f"{cause} Is the file cut short?", line)
        source.warn(cause)
    directed = True in kinds or problem in ("sp", "arc", "max", "min", "asn")
    draft = graph.draft("DIMACS", "c", directed=directed or None)
    if flows:
        if len(flows) < found:
            raise source.error("some arcs lack their bounds and cost.")
        draft.edge_data = dict(zip(_FLOW, map(list, zip(*flows))))
        choose_weights(source, draft)
    yield draft


def write(graph: nx.Graph) -> Iterator[str]:
    yield from ["c multigraph"] * graph.is_multigraph()
    yield f"p {'arc' if graph.is_directed() else 'edge'} {len(graph)} {graph.number_of_edges()}"
    yield from (f"n {k} {color}" for k, (_, color) in enumerate(graph.nodes(data="color"), 1) if color is not None)
    yield from (f"{'ea'[graph.is_directed()]} {line}" for line in edge_lines(graph))
