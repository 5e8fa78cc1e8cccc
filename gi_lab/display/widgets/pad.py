"""The Python side of an editable graph: from a source to a drawing, and from a drawing to a graph."""

import hashlib
import io
import json
import warnings
from base64 import b64decode
from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from ... import generators as gen
from ...core.brief import short
from ...core.convert import as_graph, as_networkx, is_matrix, simple_if_possible
from ...core.errors import InputError, warn
from ...core.graph import Graph
from ...formats.objects import to_graph
from ...formats.reading import check_options, only_draft, opened
from ..layouts import MAX_DRAWN, layout, ring
from .views import EXAMPLES, fitted, graph_view, is_drawn

GIVEN = "your graph"
MAX_BYTES = 2_000_000  # reading a file has no time limit, so it has this one


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def _off_one_line(places: dict) -> dict:
    """A path is laid out straight, and a new edge would hide behind the others. So it is bent into an arc."""
    if len(places) < 3:
        return places
    xy = np.array(list(places.values()))
    along, sizes, _ = np.linalg.svd(xy - xy.mean(axis=0), full_matrices=False)
    if sizes[1] > sizes[0] / 10:
        return places
    angles = np.pi * (along[:, 0] - along[:, 0].min()) / np.ptp(along[:, 0])
    return dict(zip(places, np.column_stack([-np.cos(angles), np.sin(angles)])))


class Pad:
    """A drawing holds text and numbers alone. What else a vertex or edge has is kept here, under a reference.

    The `state` of a pad is its drawing, and the source that is to replace it until the next edit. With
    `scrambled`, an example is relabelled and put on a circle, so that its drawing does not give it away.
    """

    def __init__(self, name: str, given: Any, example: str, scrambled: bool = False) -> None:
        self.name, self.given, self.scrambled = name, given, scrambled
        self.examples = [GIVEN] * (given is not None) + list(EXAMPLES)
        self.first_state = {"source": {"name": example if given is None else GIVEN}}
        self.loads: dict[str, tuple[dict, dict, list]] = {}  # the source, the options and what is kept of each
        self._loaded: tuple = (None, {}, [])
        self.reply: dict[str, Any] = {}

    def settings(self, weighted: bool = False) -> dict[str, Any]:
        limits = {"limit": MAX_DRAWN, "bytes": MAX_BYTES}
        return {"examples": self.examples, "first": self.first_state["source"], "weighted": weighted} | limits

    def _keep(self, thing: Any) -> int:
        self._kept.append(thing)
        return len(self._kept) - 1

    def _drawing(self, graph: nx.Graph, places: Any = None) -> dict[str, Any]:
        if not is_drawn(g := as_graph(graph, None)):
            return graph_view(g) | {"whole": self._keep(graph)}
        places, number = places or _off_one_line(layout(g)), {v: k for k, v in enumerate(g.labels)}
        weighted = any("weight" in data for *_, data in graph.edges(data=True))
        return {
            "labels": [short(v) for v in g.labels],
            "xy": fitted([places[v] for v in g.labels]),
            "refs": [self._keep((v, graph.nodes[v])) for v in g.labels],
            "edges": [
                [number[u], number[v], short(data.get("weight", 1)) * weighted, self._keep(data)]
                for u, v, data in graph.edges(data=True)
            ],
            "directed": graph.is_directed(),
        }

    def _read(self, source: dict, options: dict) -> dict[str, Any]:
        name = source.get("file") or self.name
        data = b64decode(source["data"]) if "data" in source else source.get("text", "").encode(errors="replace")
        unpacked = int.from_bytes(data[-4:], "little") * (data[:2] == b"\x1f\x8b")
        if max(len(data), unpacked, source.get("size", 0)) > MAX_BYTES:
            raise InputError(
                f"{name} is over {MAX_BYTES:,} bytes. Load it with read_graph, and pass it to this widget."
            )
        stream = io.BytesIO(data)
        stream.name = name
        with opened(stream, check_options(options)) as file:
            draft = only_draft(file)
        return self._drawing(draft.networkx()) | {"read": f"Read {draft.account()}."}

    def _load(self, source: dict, options: dict) -> dict[str, Any]:
        """The drawing of a source. Its "load" says where its references lead, after any edit and in any process."""
        self._kept: list = []
        drawing = self._drawing_of(source, options) | {"load": digest(source, options)}
        self.loads[drawing["load"]] = source, options, self._kept
        return drawing

    def saved(self) -> dict[str, Any]:
        """The present drawing, with what another kernel needs to follow its references."""
        drawing = self.reply["drawing"]
        return {"drawing": drawing, "origin": self.loads[drawing["load"]][:2] if "load" in drawing else None}

    def restored(self, saved: dict) -> dict[str, Any]:
        """The state that shows a saved drawing again."""
        load = {"load": self._load(*saved["origin"])["load"]} if saved["origin"] else {}
        return {"drawing": saved["drawing"] | load}

    def _given_graph(self) -> nx.Graph:
        if isinstance(self.given, nx.Graph | Graph) or is_matrix(self.given):
            return as_networkx(self.given)
        as_graph(self.given)  # it refuses what is no graph, where to_graph would read a table or a file
        return to_graph(self.given)

    def _drawing_of(self, source: dict, options: dict) -> dict[str, Any]:
        if "name" not in source:
            return self._read(source, options)
        if source["name"] == GIVEN:
            return self._drawing(self._given_graph())
        graph = EXAMPLES[source["name"]]()
        return (
            self._drawing(gen.relabel(graph), dict(enumerate(ring(len(graph)))))
            if self.scrambled
            else self._drawing(graph)
        )

    def update(self, state: dict, **options: Any) -> nx.Graph:
        """The graph of the state. `reply` then has its drawing, with a stamp that changes if it is another."""
        if source := state.get("source"):
            if (key := (source, {} if "name" in source else options)) != self._loaded[0]:
                with warnings.catch_warnings(record=True) as caught:
                    drawing = self._load(*key)
                self._loaded = key, {"drawing": drawing, "stamp": drawing["load"]}, caught
            for one in self._loaded[2]:
                warn(str(one.message))
            self.reply = self._loaded[1] | {"source": source if "name" in source else None}
        else:
            self._loaded, self.reply = (None, {}, []), {"drawing": state["drawing"], "stamp": None, "source": None}
        return self._graph_of(self.reply["drawing"])

    def _graph_of(self, drawing: dict) -> nx.Graph:
        kept = self.loads[drawing["load"]][2] if "load" in drawing else []
        if "whole" in drawing:
            return kept[drawing["whole"]]
        vertices: list = [
            (int(text), {}) if ref is None else kept[ref] for text, ref in zip(drawing["labels"], drawing["refs"])
        ]
        self.labels: list[Hashable] = [v for v, _ in vertices]
        graph = nx.MultiDiGraph() if drawing["directed"] else nx.MultiGraph()
        graph.add_nodes_from(vertices)
        for u, v, text, ref in drawing["edges"]:
            data = kept[ref] if ref is not None else {"weight": int(text)} if text else {}
            graph.add_edges_from([(self.labels[u], self.labels[v], data)])
        return simple_if_possible(graph)

    @property
    def places(self) -> dict | None:
        drawing = self.reply["drawing"]
        return None if "whole" in drawing else dict(zip(self.labels, drawing["xy"]))
