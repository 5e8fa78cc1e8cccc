"""Other solvers, for timings. Each takes two simple networkx graphs on 0, 1, ..., n − 1. Our solvers use none."""

import shutil
import subprocess
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import networkx as nx


def to_nauty(graph: nx.Graph) -> Any:
    import pynauty

    neighbors = {v: [u for u in row if u > v] for v, row in graph.adjacency()}
    return pynauty.Graph(len(graph), adjacency_dict=neighbors)


def bliss(a: nx.Graph, b: nx.Graph) -> bool:
    import igraph

    first, second = (igraph.Graph(len(g), [(v, u) for v, row in g.adjacency() for u in row if u > v]) for g in (a, b))
    return first.isomorphic_bliss(second)


def nauty(a: nx.Graph, b: nx.Graph) -> bool:
    import pynauty

    return pynauty.isomorphic(to_nauty(a), to_nauty(b))


def traces(a: nx.Graph, b: nx.Graph) -> bool:
    """Through dreadnaut, so the time includes starting a process and passing the graphs as text."""

    def script(graph: nx.Graph) -> str:
        rows = (" ".join(str(u) for u in graph[v] if u > v) for v in range(len(graph)))
        return f"n={len(graph)} g {';'.join(rows)}. x"

    commands = f"At c -a -m {script(a)} @ {script(b)} # q"
    answer = subprocess.run([_dreadnaut() or ""], input=commands, capture_output=True, text=True, check=True).stdout
    if "identical" not in answer and "different" not in answer:
        raise RuntimeError(f"dreadnaut gave no verdict: {answer}")
    return "identical" in answer


def _dreadnaut() -> str | None:
    return shutil.which("dreadnaut") or shutil.which("nauty-dreadnaut")


def installed() -> dict[str, Callable[[nx.Graph, nx.Graph], bool]]:
    present = {bliss: find_spec("igraph"), nauty: find_spec("pynauty"), traces: _dreadnaut()}
    return {peer.__name__: peer for peer, there in present.items() if there} | {"vf2pp": nx.vf2pp_is_isomorphic}
