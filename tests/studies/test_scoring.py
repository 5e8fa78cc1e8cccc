"""The scoring of invariants, against brute force."""

import re
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab import invariants
from gi_lab.studies import NotInvariantError, compare, score, score_pairs, scoring

from ..invariants.test_invariants import FIELD, fooling


@pytest.mark.slow
def test_floats_are_compared_by_distance():
    def network(graph):
        """Message passing in float32, which can see no more than 1-WL."""
        A, x = nx.to_numpy_array(graph, dtype=np.float32), np.ones((len(graph), 8), np.float32)
        for W in np.random.default_rng(0).normal(size=(6, 2, 8, 8)).astype(np.float32) / 4:
            x = np.tanh(x @ W[0] + A @ x @ W[1] / 2)
        return {"mean": x.mean(axis=0), "size": len(graph)}

    seven = list(gen.all_graphs(7))
    with pytest.raises(NotInvariantError, match="larger tol="):
        score(network, seven, workers=1)
    exact = score(FIELD["1-WL"], seven, workers=1)
    with pytest.raises(gi.InputError, match="no more than rounding"):
        compare(network, exact, seven, check=False, workers=1)
    assert compare(network, exact, seven, check=False, tol=0, workers=1).only_first  # by its rounding errors alone
    with pytest.warns(gi.InputWarning, match="hangs on the tolerance"):
        assert compare(network, exact, seven, tol=1e-5, workers=1).only_first is None
    result = score(lambda graph: np.linalg.eigvalsh(nx.to_numpy_array(graph)), seven, tol=1e-8, workers=1)
    assert result.stable and result == score(invariants.spectrum, seven, workers=1)


@pytest.mark.filterwarnings("ignore:The count hangs")
def test_a_tolerance_against_brute_force():
    rng, graphs = np.random.default_rng(0), [nx.empty_graph(n) for n in range(80)]
    for tol in (0.01, 0.1, 0.2, 2):
        points = rng.random((80, 3))
        near = nx.from_numpy_array(abs(points[:, None] - points).max(axis=2) <= tol)
        expected = sorted(sorted(part) for part in nx.connected_components(near) if len(part) > 1)
        assert score(lambda graph, points=points: points[len(graph)], graphs, tol=tol, workers=1).classes == expected


def test_a_count_that_hangs_on_the_tolerance_says_so():
    pair = [nx.path_graph(3), nx.complete_graph(3)]
    for scored, given in ((score, pair), (score_pairs, [pair])):
        with pytest.warns(gi.InputWarning, match="hangs on the tolerance"):
            result = scored(lambda graph: 3e-6 * graph.size(), given, tol=1e-6)
        assert (result.confused, result.stable) == (0, False) and "at 1e-05" in repr(result)
    with pytest.raises(gi.InputError, match="tol must"):
        score(len, pair, tol=-1)


def test_pairs_and_comparisons():
    pairs = [fooling("adjacency"), fooling("1-WL"), (gen.frucht(), gen.relabel(gen.frucht()))]
    result = score_pairs(invariants.spectrum, iter(pairs))
    assert (result.total, result.apart, result.confused, result.missed) == (3, 1, 1, [0])
    with pytest.raises(NotInvariantError):
        score_pairs(lambda graph: sorted(graph.edges), pairs, check=False)
    with pytest.raises(gi.InputError, match="Pair 0 is not"):
        score_pairs(len, pairs[0])

    f, g = invariants.spectrum, invariants.weisfeiler_leman
    (a, b), (c, d) = compare(f, g, (graph for pair in pairs * 2 for graph in pair))
    assert f(a) != f(b) and g(a) == g(b) and f(c) == f(d) and g(c) != g(d) and (len(a), len(c)) == (6, 5)
    with pytest.raises(gi.InputError, match="another order"):
        compare(score(f, six := list(gen.all_graphs(6))), score(len, six[::-1]))
    assert compare(FIELD["0 loops"], FIELD["rounds 1"], fooling("0 loops") * 2).only_first is None


def test_a_score_against_brute_force():
    def degrees(graph):
        return sorted(degree for _, degree in graph.degree)

    def least_form(graph):
        return min(sorted(sorted((p[u], p[v])) for u, v in graph.edges) for p in permutations(range(len(graph))))

    graphs = [nx.gnm_random_graph(5, 4 + seed % 3, seed) for seed in range(60)]
    facts = [(degrees(graph), least_form(graph)) for graph in graphs]
    expected = [k for k, (value, form) in enumerate(facts) if any(x == value and y != form for x, y in facts)]
    result = score(degrees, iter(graphs))
    assert sorted(sum(result.classes, [])) == expected and (result.total, result.confused) == (60, len(expected))
    assert degrees(result.pair[0]) == degrees(result.pair[1]) and not nx.is_isomorphic(*result.pair)
    assert result.pair[0].size() == min(graphs[k].size() for k in expected)
    assert score(degrees, []).pair is None and score(len, [np.eye(2), np.ones((2, 2))]).confused == 2


def test_attributes_reach_the_function_and_the_judge():
    molecules = [nx.Graph([("<b>", 1, {"order": order})]) for order in (1, 2)]
    assert score(len, molecules).confused == 0 and "&lt;b&gt;" in score(len, molecules, weight="order")._repr_html_()
    assert score(lambda graph: graph.size("order"), molecules, weight="order").confused == 0


@pytest.mark.parametrize("function", [lambda g: [d for _, d in g.degree], lambda g: g.degree[0], lambda g: object()])
def test_a_function_that_is_no_invariant_is_caught(function):
    with pytest.raises(NotInvariantError, match="relabelled copy") as caught:
        score(function, gen.all_graphs(5))
    a, b = caught.value.witness
    assert nx.is_isomorphic(a, b) and function(a) != function(b)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.* tasks ")
def test_workers_give_the_same_score_and_errors(monkeypatch):
    graphs = list(gen.all_graphs(6))
    alone = score(invariants.spectrum, graphs, workers=1)
    monkeypatch.setattr(scoring, "_ALONE", 1e-9)
    monkeypatch.setattr(scoring, "_JOB", 1e-8)
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    assert score(lambda graph: invariants.spectrum(graph), graphs, workers=2) == alone
    with pytest.raises(NotInvariantError) as caught:
        score(lambda graph: graph.size() == 9 and list(graph.edges), graphs, workers=2)
    assert caught.value.witness[0].size() == 9
    with pytest.raises(gi.InputError, match="two processes"):
        score(lambda graph: hash(str(len(graph))), graphs, workers=2)


def test_bad_input_names_its_cause(tmp_path):
    (path := tmp_path / "a.g6").write_text("D?{\nDl?\nDl\n")
    for arguments, words in [
        ((len, path), "line 3"),
        ((len, tmp_path / "none"), "no such file"),
        ((len, gen.frucht()), "several graphs"),
        (("spectrum", [gen.frucht()]), "must be a function"),
        ((lambda graph: 1 / 0, [gen.frucht()]), "Graph 0: the invariant raised ZeroDivisionError"),
        ((lambda graph: float("nan"), [gen.frucht()]), "not finite"),
        ((invariants.angles, [gen.frucht(), nx.DiGraph()]), "Graph 1: angles takes"),
    ]:
        with pytest.raises(gi.InputError, match=re.escape(words)):
            score(*arguments)
