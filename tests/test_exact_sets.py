"""The exact method on public benchmark sets: each graph against a relabelled copy, and against its neighbour."""

import random

import pytest

import gi_lab as gi

from .oracles import bliss, preserves, shuffled


def graphs_in(path):
    return list(gi.read_graphs(path))


def check(a, others=()):
    copy = shuffled(a, random.Random(0))
    assert preserves(a, copy, gi.solve(a, copy, timeout=120).mapping)
    assert not any(gi.is_isomorphic(copy, other, timeout=120) for other in others)
    return copy


def test_strongly_regular(data):
    for path in sorted(data.glob("srg/*.g6")):
        graphs = graphs_in(path)
        copies = [check(graph, [graphs[k - 1]]) for k, graph in enumerate(graphs)]
        assert gi.classify(graphs + copies) == [[k, k + len(graphs)] for k in range(len(graphs))]
        assert all(gi.automorphisms(graph).order == bliss(graph).count_automorphisms() for graph in graphs[::10])


def test_brec(data):
    graphs = [graph for path in sorted(data.glob("brec/*.g6")) for graph in graphs_in(path)]
    assert len(graphs) == 800
    for a, b in zip(graphs[::2], graphs[1::2]):
        assert gi.classify([a, b, check(a, [b]), check(b)]) == [[0, 2], [1, 3]]


def test_cfi(data):
    for path in sorted(data.glob("cfi/*")):
        graph = gi.read_graph(path)
        assert gi.automorphisms(check(graph)).order == bliss(graph).count_automorphisms()


@pytest.mark.parametrize("family", ["CHH", "TNN", "USR", "LAT", "LSN", "LSP", "PAN", "PAP", "R1N", "STH", "TRI"])
def test_conauto(data, family):
    paths = sorted(data.glob(f"conauto/{family}/*.g6"))
    assert paths
    for path in paths:
        twin = path.with_stem(path.stem[:-1] + "2")
        check(graphs_in(path)[0], graphs_in(twin) if path.stem.endswith("-1") and twin in paths else [])
