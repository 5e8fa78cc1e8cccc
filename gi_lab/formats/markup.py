"""GraphML, and GEXF through networkx.

networkx's GraphML reader refuses mixed direction, empty values and keys for all, so that one is ours.
"""

import io
import math
import warnings
from collections.abc import Hashable, Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import networkx as nx

from ..brief import shown
from .draft import Draft, Edge
from .numbers import LOGICAL, NOT_AVAILABLE
from .source import Source
from .weights import choose_weights

_NUMBERS = {"int": int, "integer": int, "long": int, "float": float, "double": float}


def _tree(source: Source, expected: str) -> Element:
    """Without namespaces, of which every writer has its own."""
    if "<!ENTITY" in source.parsed_text:
        raise source.error("XML entity declarations are refused, because they can unpack without end.")
    try:
        root = ElementTree.fromstring(source.text.lstrip())
    except ElementTree.ParseError as error:
        raise source.error(f"broken XML: {str(error).partition(':')[0]}.", error.position[0]) from None
    tags: dict[str, str] = {}
    for element in root.iter():
        element.tag = tags.get(element.tag) or tags.setdefault(element.tag, element.tag.rpartition("}")[2])
    if root.tag != expected.lower():
        raise source.error(f"this XML is not {expected}, as it starts with {shown(root.tag)}.")
    return root


def _value(text: str | None, kind: str) -> Any:
    """None if it is missing. What does not fit its type stays text."""
    if kind == "boolean" and (text := (text or "").strip().lower()):
        return bool(LOGICAL.get(text, text != "0"))
    if kind in _NUMBERS and (text := (text or "").strip()):
        for parse in (_NUMBERS[kind], float):
            try:
                return parse(text)
            except ValueError:
                pass
        return None if text.lower() in NOT_AVAILABLE else text
    return text or None


class _Keys:
    """The attributes that a GraphML file declares."""

    def __init__(self, root: Element) -> None:
        self.declared: dict[tuple[str, str | None], tuple[str, str]] = {}
        self.defaults: dict[str, dict] = {"node": {}, "edge": {}}
        for key in root.findall("key"):
            name, kind = key.get("attr.name") or key.get("id", ""), key.get("attr.type", "string").lower()
            for owner, defaults in self.defaults.items():
                self.declared.setdefault((owner, key.get("id")), (name, kind))
                if key.get("for", "all") in (owner, "all"):
                    self.declared[owner, key.get("id")] = name, kind
                    if (default := _value(key.findtext("default"), kind)) is not None:
                        defaults[name] = default

    def of(self, element: Element) -> dict[str, Any]:
        data = dict(self.defaults[element.tag])
        for item in element.findall("data"):
            name, kind = self.declared.get((element.tag, item.get("key"))) or (item.get("key", ""), "string")
            if len(item):  # yEd's drawing
                if label := (item.findtext(".//NodeLabel") or item.findtext(".//EdgeLabel") or "").strip():
                    data["label"] = label
                if (place := item.find("*/Geometry")) is not None:
                    data |= {axis: place.get(axis) for axis in "xy"}
                if (shape := item.find("*/Shape")) is not None:
                    data["shape_type"] = shape.get("type")
            elif (value := _value(item.text, kind)) is not None:
                data[name] = value
        # igraph writes NaN for a number that is missing. As a weight it stays, to be refused.
        return {k: x for k, x in data.items() if not (type(x) is float and math.isnan(x) and k.lower() != "weight")}


def _ends(source: Source, edge: Element) -> tuple[str, str]:
    if (u := edge.get("source")) is None or (v := edge.get("target")) is None:
        raise source.error("an edge lacks its source or target.")
    return u, v


def _ids(source: Source, nodes: list[Element]) -> list[str]:
    ids = [node.get("id") for node in nodes]
    if len(set(ids) - {None}) < len(ids):
        raise source.error("a vertex has no id, or two share one.")
    return ids  # type: ignore[return-value]


def read_graphml(source: Source) -> Iterator[Draft]:
    root = _tree(source, "GraphML")
    keys = _Keys(root)
    for top in root.findall("graph"):
        if top.find(".//hyperedge") is not None:
            raise source.error("it has hyperedges. Make each a vertex that is joined to its members.")
        graphs, nodes = list(top.iter("graph")), list(top.iter("node"))
        vertices: dict[Hashable, dict] = dict(zip(_ids(source, nodes), map(keys.of, nodes)))
        edges: list[Edge] = []
        arcs, ports = [], top.find(".//port") is not None
        for graph in graphs:
            default = graph.get("edgedefault", top.get("edgedefault", "")).lower() == "directed"
            for edge in graph.findall("edge"):
                edges.append((*_ends(source, edge), keys.of(edge)))
                arcs.append(default if (own := _value(edge.get("directed"), "boolean")) is None else own)
                ports = ports or "sourceport" in edge.attrib or "targetport" in edge.attrib
        if len(graphs) > 1:
            source.warn(
                "it has nested graphs. All their vertices and edges are read as one graph, without the nesting."
            )
        if ports:
            source.warn("its ports are dropped: each edge ends at the vertex itself.")
        draft = choose_weights(source, Draft.of(source, vertices, edges, parallel=True, kind="GraphML"))
        yield draft.set_directions(arcs, top.get("edgedefault") == "directed")


def read_gexf(source: Source) -> Iterator[Draft]:
    root = _tree(source, "GEXF")
    if (top := root.find("graph")) is None:
        return
    nodes, default = list(top.iter("node")), top.get("defaultedgetype", "undirected")
    _ids(source, nodes)
    if any(node.get("pid") or node.find("nodes") is not None or node.find("parents") is not None for node in nodes):
        source.warn("it has nested vertices. They are read as one graph, without the nesting.")
    if top.get("mode") == "dynamic":
        source.warn("its times are dropped: all edges that ever exist are read as one graph.")
    # networkx takes one direction, one version, and no edges with one id. The drawing is of no use here.
    edges, listed = list(top.iter("edge")), []
    for k, edge in enumerate(edges):
        if (direction := edge.attrib.pop("type", default).lower()) not in ("directed", "undirected", "mutual"):
            raise source.error(f"an edge's type must be directed, undirected or mutual, not {shown(direction)}.")
        listed.append((*_ends(source, edge), direction == "directed", edge.get("kind")))
        edge.set("id", str(k))
    for element in (*nodes, *edges):
        element[:] = element.findall("attvalues")
        for name in ("start", "end", "pid"):
            element.attrib.pop(name, None)
        for values in element:
            values[:] = [value for value in values if value.get("value")]
            for value in values:
                value.attrib.setdefault("for", value.get("id", ""))  # as in early versions
    for attribute in top.iter("attribute"):
        attribute.set("title", attribute.get("title") or attribute.get("id", ""))
        if attribute.get("type") not in (*_NUMBERS, "boolean"):
            attribute.set("type", "string")
    declarations = top.findall("attributes")
    top[:] = [*declarations, Element("nodes"), Element("edges")]
    top[-2].extend(nodes)
    top[-1].extend(edges)
    top.set("defaultedgetype", "directed")
    root.attrib = {"xmlns": "http://www.gexf.net/1.2draft"}
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    except (nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise source.error(f"broken GEXF: {error}") from None
    vertices = {v: graph.graph.get("node_default", {}) | data for v, data in graph.nodes(data=True)}
    vertices = {v: {name: x for name, x in data.items() if x is not None} for v, data in vertices.items()}
    found = {int(data.pop("id")): data for *_, data in graph.edges(data=True) if str(data.get("id")).isdigit()}
    if len(found) < len(edges):
        raise source.error("broken GEXF: its edges cannot be told apart.")
    shared = graph.graph.get("edge_default", {})
    rows = [(u, v, shared | found[k] | ({"kind": kind} if kind else {})) for k, (u, v, _, kind) in enumerate(listed)]
    draft = choose_weights(source, Draft.of(source, vertices, rows, parallel=True, kind="GEXF"))
    yield draft.set_directions((arc for *_, arc, _ in listed), default.lower() == "directed")
