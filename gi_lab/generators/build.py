"""What all generators share."""

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from ..core.arguments import plain_seed
from ..core.brief import shown
from ..core.errors import InputError

MAX_EDGES = 20_000_000
Stream = TypeVar("Stream")


def affordable(edges: int) -> None:
    if edges > MAX_EDGES:
        raise InputError(f"That graph would have about {edges:,} edges; the limit is {MAX_EDGES:,}.")


def seeded(start: Callable[[Any], Stream], seed: Any) -> Stream:
    """The stream of random numbers that `start` makes from a seed.

    A seed's graph must never change, so each generator stays with its kind of stream: Python's, NumPy's or networkx's.
    """
    if start is random.Random and isinstance(seed, np.random.Generator):
        seed = seed.integers(2**63)
    try:
        return start(plain_seed(seed))
    except (TypeError, ValueError):
        wanted = "a whole number, 0 or more, or a NumPy Generator, or None for a new graph each time"
        raise InputError(f"seed must be {wanted}, not {shown(seed)}.") from None


def from_edges(n: int, edges: Iterable[tuple]) -> nx.Graph:
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return graph


def intersection_graph(blocks: Sequence[Iterable[Hashable]]) -> nx.Graph:
    """One vertex for each block, joined to the blocks that share a point with it."""
    through = defaultdict(list)
    for number, block in enumerate(blocks):
        for point in block:
            through[point].append(number)
    return from_edges(len(blocks), (pair for line in through.values() for pair in combinations(line, 2)))
