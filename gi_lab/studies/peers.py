"""Other solvers, for timings. Each takes two simple networkx graphs; none is used by our solvers."""

from importlib.util import find_spec
from typing import Any

import networkx as nx


def to_nauty(graph: nx.Graph) -> Any:
    import pynauty

    number = {v: i for i, v in enumerate(graph)}
    neighbors = {number[v]: [number[u] for u in row] for v, row in graph.adjacency()}
    return pynauty.Graph(len(graph), adjacency_dict=neighbors)


def has_nauty() -> bool:
    return find_spec("pynauty") is not None
