"""Node-link JSON, as networkx and d3 write it."""

import json
from collections.abc import Iterator
from typing import Any

import networkx as nx

from ..brief import first_few, shown
from . import text
from .draft import Draft
from .ends import asked_ends
from .names import named_ends, paired_names
from .source import Source
from .weights import choose_weights


def _end_names(source: Source, link: dict) -> list[str]:
    names = list(link)
    pairs = (
        [asked_ends(source, names)]
        if source.options.columns
        else [named_ends(names)]
        if named_ends(names)
        else paired_names(names)
    )
    if len(pairs) != 1:
        listing = first_few(map(shown, names), len(names))
        raise source.error(f"it is unclear which of {listing} are the ends of an edge; columns=(NAME, NAME) says.")
    return [names[k] for k in pairs[0]]  # type: ignore[union-attr]


def _draft(source: Source, content: dict, listed: bool) -> Draft:
    nodes, links = content.get("nodes", []), content.get("links", content.get("edges"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise source.error("node-link JSON needs a list of 'nodes', and one of 'links' or 'edges'.")
    for name in ("n", "num_nodes", "n_nodes", "num_vertices", "vertices"):
        if name in content and not listed:
            raise source.error(f"it has {name!r}, but node-link JSON lists its vertices under 'nodes'.")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    if not all(isinstance(link, dict) or (isinstance(link, list) and len(link) in (2, 3)) for link in links):
        raise source.error("each link must be an object or a pair.")
    links = [link if isinstance(link, dict) else dict(zip(("source", "target", "weight"), link)) for link in links]
    if any(isinstance(item.get("data"), dict) and len(item) < 3 and "id" not in item for item in nodes[:1] + links[:1]):
        raise source.error("this is Cytoscape's JSON, which gi-lab does not read. Export it as GraphML.")
    u, v = _end_names(source, links[0]) if links else ("source", "target")
    if not all(u in link and v in link for link in links):
        raise source.error(f"a link lacks its {u!r} or {v!r}.")
    for item in nodes + links:  # graphology nests the attributes
        item.update(item.pop("attributes") if isinstance(item.get("attributes"), dict) else ())
    for link in links:  # d3 replaces the ends by the vertices themselves
        link.update({end: link[end].get("id", link[end].get("index")) for end in (u, v) if isinstance(link[end], dict)})
    ends = {json.dumps(link[end]) for link in links for end in (u, v)}
    # The links name their ends by one field of the vertices, or else give their places in the list.
    fields = [name for name in ("id", "key", "name", "label") if all(name in node for node in nodes)]
    fitting = [name for name in fields if ends <= {json.dumps(node[name]) for node in nodes}]
    if listed and not fitting:
        if not ends <= set(map(str, range(len(nodes)))):
            raise source.error("a link ends at a vertex that is not among the 'nodes'; 1 and \"1\" differ.")
        if "id" in fields and any(type(node["id"]) is int for node in nodes):
            source.warn("the links are read as giving places in the list of 'nodes', as some are no ids.")
    name = fitting[0] if fitting else "\0"
    for link in links:
        link.pop("key", None)
    data = {"directed": True, "multigraph": True, "nodes": nodes, "links": links}
    try:
        graph = nx.node_link_graph(data, edges="links", source=u, target=v, name=name)
    except (TypeError, ValueError) as error:
        raise source.error(f"a vertex has a name that cannot be used ({error}).") from None
    if listed and len(graph) != len(nodes):
        raise source.error(f"two vertices have the same {name!r}.")
    edges, options = list(graph.edges(data=True)), content.get("options")
    said = content.get("directed", True if isinstance(options, dict) and options.get("type") == "directed" else None)
    default = isinstance(said, bool) and said
    arcs = [edge[2].pop("directed", default) is True for edge in edges]
    draft = Draft.of(source, dict(graph.nodes(data=True)), edges, kind="node-link JSON", ends=f"{u!r} and {v!r}")
    draft.parallel = content.get("multigraph") is True
    choose_weights(source, draft)
    return draft.set_directions(arcs, default) if said is not None or any(arcs) else draft


def read(source: Source) -> Iterator[Draft]:
    try:
        content: Any = json.loads(source.parsed_text)
    except json.JSONDecodeError as error:
        raise source.error(f"broken JSON: {error.msg}.", error.lineno) from None
    except (RecursionError, ValueError) as error:
        raise source.error(f"broken JSON: {error}.") from None
    if isinstance(content, list) and content and isinstance(content[0], dict):
        several = "nodes" in content[0] and all(isinstance(one, dict) for one in content)
        yield from (_draft(source, one, several) for one in (content if several else [{"links": content}]))
    elif not isinstance(content, dict) or not {"nodes", "links", "edges", "elements", "graph", "graphs"} & set(content):
        yield from text.read(source, "edgelist")  # a plain list or dictionary
    elif "elements" in content:
        raise source.error("this is Cytoscape's JSON, which gi-lab does not read. Export it as GraphML.")
    elif "adjacency" in content or not ("links" in content or "edges" in content):
        raise source.error("this JSON is not in the node-link form. networkx.node_link_data writes that.")
    else:
        yield _draft(source, content, "nodes" in content)
