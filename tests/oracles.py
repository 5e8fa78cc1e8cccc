"""Independent answers, and other things that several test files need."""

import subprocess
import sys
from collections import Counter
from itertools import permutations
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]


def cli(*arguments, **options):
    command = [sys.executable, "-m", "gi_lab", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, **options)


def content(graph, name=lambda v: v):
    ends = tuple if graph.is_directed() else frozenset
    edges = Counter((ends((name(u), name(v))), w) for u, v, w in graph.edges(data="weight", default=1))
    return edges, {name(v): color for v, color in graph.nodes(data="color")}


def preserves(a, b, mapping):
    return len(mapping) == len(a) == len(b) and content(a, mapping.get) == content(b)


def brute_force(a, b):
    """Every isomorphism."""
    goal = content(b)
    mappings = (dict(zip(a, image)) for image in permutations(b)) if len(a) == len(b) else ()
    return [mapping for mapping in mappings if content(a, mapping.get) == goal]


def bliss(graph):
    igraph = pytest.importorskip("igraph")
    return igraph.Graph(len(graph), list(nx.convert_node_labels_to_integers(graph).edges))
