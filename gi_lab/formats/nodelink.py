"""Node-link JSON, as networkx and d3 write it. It has no specification, so its fields are found by their names."""

import json
from collections.abc import Iterator
from typing import Any

import networkx as nx

from ..core.brief import first_few, shown
from ..core.options import NAME
from .draft import Draft
from .source import Source
from .text.ends import asked_ends
from .text.reader import read_text
from .vocabulary import named_ends, paired_names

_CYTOSCAPE = "this is Cytoscape's JSON, which gi-lab does not read. Export it as GraphML."


def _records(source: Source, content: dict, listed: bool) -> tuple[list[dict], list[dict]]:
    """The nodes and the links, each as a dictionary."""
    nodes, links = content.get("nodes", []), content.get("links", content.get("edges"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise source.error("node-link JSON needs a list of 'nodes', and one of 'links' or 'edges'.")
    for name in content.keys() & (() if listed else ("n", "num_nodes", "n_nodes", "num_vertices", "vertices")):
        raise source.error(f"it has {name!r}, but node-link JSON lists its vertices under 'nodes'.")
    if not all(isinstance(link, dict) or (isinstance(link, list) and len(link) in (2, 3)) for link in links):
        raise source.error("each link must be an object or a pair.")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    return nodes, [
        link if isinstance(link, dict) else dict(zip(("source", "target", "weight"), link)) for link in links
    ]


def _end_names(source: Source, links: list[dict]) -> list[str]:
    names = list(links[0]) if links else ["source", "target"]
    pairs = [asked_ends(source, names)] if source.stated.columns and links else named_ends(names)[:1]
    if len(pairs := pairs or paired_names(names)) != 1:
        cause = f"it is unclear which of {first_few(map(shown, names), len(names))} are the ends of an edge."
        raise source.ask(cause, columns={(NAME, NAME): "to say"})
    u, v = ends = [names[k] for k in pairs[0]]
    if not all(u in link and v in link for link in links):
        raise source.error(f"a link lacks its {u!r} or {v!r}.")
    source.settle(columns=(u, v))
    return ends


def _flatten(nodes: list[dict], links: list[dict], ends: list[str]) -> None:
    for item in nodes + links:  # graphology nests the attributes
        item.update(item.pop("attributes") if isinstance(item.get("attributes"), dict) else ())
    for link in links:  # d3 replaces the ends by the vertices themselves
        link.update({end: link[end].get("id", link[end].get("index")) for end in ends if isinstance(link[end], dict)})
        link.pop("key", None)


def _naming_field(source: Source, nodes: list[dict], ends: set[str], listed: bool) -> str:
    """The links name their ends by one field of the vertices, or else give their places in the list."""
    fields = [name for name in ("id", "key", "name", "label") if all(name in node for node in nodes)]
    for name in fields:
        if ends <= {json.dumps(node[name]) for node in nodes}:
            return name
    if listed and not ends <= set(map(str, range(len(nodes)))):
        raise source.error("a link ends at a vertex that is not among the 'nodes'; 1 and \"1\" differ.")
    if listed and "id" in fields and any(type(node["id"]) is int for node in nodes):
        source.warn("the links are read as giving places in the list of 'nodes', as some are no ids.")
    return "\0"


def _graph(source: Source, content: dict, listed: bool) -> nx.MultiDiGraph:
    nodes, links = _records(source, content, listed)
    if any(isinstance(item.get("data"), dict) and len(item) < 3 and "id" not in item for item in nodes[:1] + links[:1]):
        raise source.error(_CYTOSCAPE)
    u, v = ends = _end_names(source, links)
    _flatten(nodes, links, ends)
    name = _naming_field(source, nodes, {json.dumps(link[end]) for link in links for end in ends}, listed)
    data = {"directed": True, "multigraph": True, "nodes": nodes, "links": links}
    try:
        graph = nx.node_link_graph(data, edges="links", source=u, target=v, name=name)
    except (TypeError, ValueError) as error:
        raise source.error(f"a vertex has a name that cannot be used ({error}).") from None
    if listed and len(graph) != len(nodes):
        raise source.error(f"two vertices have the same {name!r}.")
    return graph


def _draft(source: Source, content: dict, listed: bool) -> Draft:
    """`listed` says that it has its list of nodes."""
    graph, options = _graph(source, content, listed), content.get("options")
    said = content.get("directed", True if isinstance(options, dict) and options.get("type") == "directed" else None)
    edges = list(graph.edges(data=True))
    arcs = [edge[2].pop("directed", said is True) is True for edge in edges]
    draft = Draft.of(source, dict(graph.nodes(data=True)), edges, raw=True, kind="node-link JSON")
    draft.parallel = content.get("multigraph") is True
    draft.ends = " and ".join(map(repr, source.options.columns or ()))
    return draft.set_directions(arcs, said is True) if said is not None or any(arcs) else draft


def _parsed(source: Source) -> Any:
    """None for JSON Lines."""
    try:
        return json.loads(source.parsed_text)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":
            return None
        raise source.error(f"broken JSON: {error.msg}.", error.lineno) from None
    except (RecursionError, ValueError) as error:
        raise source.error(f"broken JSON: {error}.") from None


def read(source: Source) -> Iterator[Draft]:
    content = _parsed(source)
    if isinstance(content, list) and content and isinstance(content[0], dict):
        several = "nodes" in content[0] and all(isinstance(one, dict) for one in content)
        yield from (_draft(source, one, several) for one in (content if several else [{"links": content}]))
    elif not isinstance(content, dict) or not {"nodes", "links", "edges", "elements", "graph", "graphs"} & set(content):
        yield from read_text(source, "edgelist")  # a plain list or dictionary
    elif "elements" in content:
        raise source.error(_CYTOSCAPE)
    elif "adjacency" in content or not ("links" in content or "edges" in content):
        raise source.error("this JSON is not in the node-link form. networkx.node_link_data writes that.")
    else:
        yield _draft(source, content, "nodes" in content)
