"""GraphML, through networkx, and GML.

networkx's GML reader takes 1e-5 for the number 1, and refuses repeated edges and UTF-8, so that one is ours.
"""

import html
import re
import warnings
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import networkx as nx
from networkx.readwrite.graphml import GraphMLReader

from .draft import Draft, choose_weights
from .numbers import number
from .source import Source, shown

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+|"|\n')
_SPACE = "{http://graphml.graphdrawing.org/xmlns}"
Entries = list[tuple[str, Any, int]]


def read_graphml(source: Source) -> Iterator[Draft]:
    if "<!ENTITY" in source.text:
        raise source.error("XML entity declarations are refused, because they can unpack without end.")
    try:
        root = ElementTree.fromstring(source.text.lstrip())
    except ElementTree.ParseError as error:
        raise source.error(f"broken XML: {str(error).partition(':')[0]}.", error.position[0]) from None
    for element in root.iter():
        if element.tag[0] != "{" or "graphml.graphdrawing.org" in element.tag:
            element.tag = _SPACE + element.tag.rpartition("}")[2]
        if element.tag == f"{_SPACE}key":
            element.attrib.setdefault("attr.name", element.get("id", ""))
        if element.tag == f"{_SPACE}edge":
            element.attrib.pop("id", None)  # networkx would merge parallel edges that share one
    reader = GraphMLReader(force_multigraph=True)
    for element in root.findall(f"{_SPACE}graph"):
        try:
            with warnings.catch_warnings(action="ignore"):
                graph = reader.make_graph(element, *reader.find_graphml_keys(root))
        except (nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise source.error(f"broken GraphML: {error}") from None
        listed = [len(element.findall(f".//{_SPACE}{tag}")) for tag in ("node", "edge")]
        if listed[0] > len(graph) or listed[1] != graph.number_of_edges():
            raise source.error("it has nested graphs, or vertices or edges that share an id.")
        if not all(edge.get("source") and edge.get("target") for edge in element.iter(f"{_SPACE}edge")):
            raise source.error("an edge lacks its source or target.")
        vertices = {v: graph.graph["node_default"] | data for v, data in graph.nodes(data=True)}
        edges = [(u, v, graph.graph["edge_default"] | data) for u, v, data in graph.edges(data=True)]
        yield choose_weights(source, Draft(vertices, edges, graph.is_directed(), parallel=True))


def _parse_gml(source: Source) -> Entries:
    stack: list[Entries] = [[]]
    line, key = 1, None
    for found in _TOKEN.finditer(source.text):
        token = found[0]
        if token[0] in "#\n":
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and token[0].isalpha():
            key = token
        elif key is None or token in ("]", '"'):
            raise source.error(f"{shown(token)} is out of place.", line)
        else:
            value: Any = token
            if token == "[":
                value = []
            elif token[0] == '"':
                value = re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), token[1:-1])
            elif token.lstrip("+-").lower() in ("inf", "nan"):
                value = float(token[-4:])
            elif not token[0].isalpha():
                value = number(source, token, line)
            stack[-1].append((key, value, line))
            if token == "[":
                stack.append(value)
            key = None
        line += token.count("\n")
    if key or len(stack) > 1:
        raise source.error("the file ends in the middle of a list.", line)
    return stack[0]


def _records(source: Source, entries: Entries, kind: str, *required: str) -> Iterator[tuple[list, dict, int]]:
    """The required values and the other plain attributes of each node or edge."""
    for key, value, line in entries:
        if key.lower() == kind:
            data = {k: v for k, v, _ in value if not isinstance(v, list)} if isinstance(value, list) else {}
            if missing := [name for name in required if name not in data]:
                raise source.error(f"this {kind} has no {missing[0]}.", line)
            yield [data.pop(name) for name in required], data, line


def read_gml(source: Source) -> Iterator[Draft]:
    for key, entries, _ in _parse_gml(source):
        if key.lower() != "graph" or not isinstance(entries, list):
            continue
        flags = {key for key, value, _ in entries if value in (1, "1", "true")}
        draft = Draft(directed="directed" in flags, parallel="multigraph" in flags)
        for (v,), data, line in _records(source, entries, "node", "id"):
            if draft.vertices.setdefault(v, data) is not data:
                raise source.error(f"two nodes have the id {shown(v)}.", line)
        names = {v: data.get("label") for v, data in draft.vertices.items()}
        if len(set(names.values()) - {None}) < len(names):
            names = {v: v for v in names}
        else:
            draft.vertices = {data.pop("label"): data for data in draft.vertices.values()}
        for (u, v), data, line in _records(source, entries, "edge", "source", "target"):
            if u not in names or v not in names:
                raise source.error(f"no node has the id {shown(v if u in names else u)}.", line)
            draft.edges.append((names[u], names[v], data))
        yield choose_weights(source, draft)
