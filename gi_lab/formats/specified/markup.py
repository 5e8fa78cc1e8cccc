"""GraphML and GEXF. networkx's readers refuse mixed direction, empty values and keys for all, so these are ours."""

import math
from collections.abc import Hashable, Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...core.brief import shown
from ..draft import Draft, Edge
from ..numbers import GAPS, LOGICAL
from ..source import Source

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
        return None if text.lower() in GAPS else text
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
        draft = Draft.of(source, vertices, edges, parallel=True, raw=True, kind="GraphML")
        yield draft.set_directions(arcs, top.get("edgedefault") == "directed")


class _Declared:
    """The attributes that a GEXF file declares for its nodes, or for its edges."""

    def __init__(self, source: Source, top: Element, owner: str) -> None:
        self.source, self.defaults = source, {}
        self.kinds: dict[str | None, tuple[str, str, bool]] = {"weight": ("weight", "double", False)}  # as in Gephi 0.7
        for group in top.findall(f"attributes[@class='{owner}']"):
            for one in group.findall("attribute"):
                name, kind = one.get("title") or one.get("id", ""), one.get("type", "string")
                self.kinds[one.get("id")] = name, kind, group.get("mode") == "dynamic"
                if (default := _value(one.findtext("default"), kind)) is not None:
                    self.defaults[name] = default

    def of(self, element: Element, **own: str) -> dict[str, Any]:
        """`own` gives the types of attributes that stand in the element itself."""
        data: dict[str, Any] = {}
        for item in element.findall("attvalues/attvalue"):
            key = item.get("for", item.get("id"))  # early versions say id
            if key not in self.kinds:
                raise self.source.error(f"broken GEXF: the attribute {shown(key)} is not declared.")
            name, kind, timed = self.kinds[key]
            if (value := _value(item.get("value"), kind)) is not None and timed:
                data.setdefault(name, []).append((value, *(_value(item.get(end), "int") for end in ("start", "end"))))
            elif value is not None:
                data[name] = value
        data.pop("networkx_key", None)
        return self.defaults | data | {x: _value(element.get(x), kind) for x, kind in own.items() if element.get(x)}


def read_gexf(source: Source) -> Iterator[Draft]:
    if (top := _tree(source, "GEXF").find("graph")) is None:
        return
    nodes, default = list(top.iter("node")), top.get("defaultedgetype", "undirected").lower()
    if any(node.get("pid") or node.find("nodes") is not None or node.find("parents") is not None for node in nodes):
        source.warn("it has nested vertices. They are read as one graph, without the nesting.")
    if top.get("mode") == "dynamic":
        source.warn("its times are dropped: all edges that ever exist are read as one graph.")
    on_nodes, on_edges = _Declared(source, top, "node"), _Declared(source, top, "edge")
    vertices: dict[Hashable, dict] = {
        v: on_nodes.of(node, label="string") for v, node in zip(_ids(source, nodes), nodes)
    }
    edges, arcs = [], []
    for edge in top.iter("edge"):
        if (direction := edge.get("type", default).lower()) not in ("directed", "undirected", "mutual"):
            raise source.error(f"an edge's type must be directed, undirected or mutual, not {shown(direction)}.")
        edges.append((*_ends(source, edge), on_edges.of(edge, weight="double", label="string", kind="string")))
        if isinstance(_value(edge.get("weight"), "double"), str):
            raise source.error(f"broken GEXF: the weight {shown(edge.get('weight'))} is no number.")
        arcs.append(direction == "directed")
    yield Draft.of(source, vertices, edges, parallel=True, raw=True, kind="GEXF").set_directions(
        arcs, default == "directed"
    )
