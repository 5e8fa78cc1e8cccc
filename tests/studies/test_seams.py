"""The studies take what the rest of the library gives, or say what to pass."""

import json

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab import studies
from gi_lab.studies import compare, needs_backtracking, run_census, run_times, score, score_pairs, sieve

MATES = nx.star_graph(4), nx.disjoint_union(nx.cycle_graph(4), nx.empty_graph(1))
WEIGHTED = nx.Graph([(0, 1, {"weight": 2}), (1, 2), (2, 3), (3, 0)])


def eigenvalues(graph):
    return gi.canonical_eigenvectors(graph).values


def test_eigenvalues_need_a_tolerance():
    six = list(gen.all_graphs(6))
    with pytest.raises(gi.InputError, match="tol=") as caught:
        score(eigenvalues, six, workers=1)
    advised = float(str(caught.value).split("tol=")[1].split()[0])
    assert score(eigenvalues, six, tol=advised, workers=1).confused == 10


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: {"a": [x, 3], "b": "text"}, lambda x: 1j * complex(x)])
def test_values_that_differ_by_rounding_are_refused(kind, wrap):
    def rounded_apart(graph):
        return wrap(kind(2) if nx.is_connected(graph) else np.nextafter(kind(2), kind(3)))

    for call in (
        lambda **options: score(rounded_apart, MATES, **options).confused == 0,
        lambda **options: score_pairs(rounded_apart, [MATES], **options).apart == 1,
        lambda **options: compare(len, rounded_apart, MATES, **options).only_second,
    ):
        with pytest.raises(gi.InputError, match="tol="):
            call()
        assert call(tol=0)


@pytest.mark.parametrize(
    "values", [(10**15, 10**15 + 1), (1e15, 1e15 + 1), (1e-20, 2e-20), (0.1, 0.100001), (0.1, 0.1)]
)
def test_other_values_bring_none(values):
    def invariant(graph):
        return values[nx.is_connected(graph)]

    assert score(invariant, MATES).confused == 2 * score_pairs(invariant, [MATES]).confused


def test_backtracking_stands_for_its_verdict():
    assert not needs_backtracking(gen.cycle(6)) and needs_backtracking(gen.paley(13))
    with pytest.raises(gi.UndecidedError, match="budget"):
        bool(needs_backtracking(gen.paley(13), budget=0))


def test_a_weighted_graph_has_a_way_in(tmp_path):
    with pytest.warns(gi.InputWarning, match="weight=None"):
        assert needs_backtracking(nx.karate_club_graph()).possible is None
    assert needs_backtracking(WEIGHTED, weight=None).possible is False
    with pytest.warns(gi.InputWarning, match="weight=None"):
        assert sieve([WEIGHTED], workers=1)[0][0]["undecided"] == 1
    assert sieve([WEIGHTED], weight=None, workers=1) == sieve([gen.cycle(4)], workers=1)
    assert run_census([WEIGHTED], tmp_path / "a", workers=1)[0]["undecided"] == 1
    assert run_census([WEIGHTED], tmp_path / "b", weight=None, workers=1)[0]["free"] == 1
    with pytest.raises(gi.InputError, match="other input"):
        run_census([WEIGHTED], tmp_path / "b", workers=1)
    assert run_times(runs=1, graphs=[nx.Graph([(0, 1, {"weight": "double"})])], weight=None)[0]["n"] == 2


def test_the_sieve_writes_a_graph_with_its_loops():
    (row,) = sieve([nx.Graph([(0, 0), (0, 1)])], workers=1)[1]
    assert sorted(nx.from_sparse6_bytes(row["graph6"].encode()).edges) == [(0, 0), (0, 1)]


def test_numpy_seeds_give_what_ints_give(tmp_path, monkeypatch):
    monkeypatch.setenv("GI_LAB_DATA", str(tmp_path))

    def made(seed):
        graphs = [studies.facebook(seed, 200).graph, studies.table1_graphs(seed)[-1].graph]
        graphs += [graph for groups in studies.hard_sets(2, seed).values() for group in groups for graph in group]
        census = run_census(MATES, tmp_path / "census", seed=seed, workers=1)
        record = gi.course.exercise("triangles", seed).check(0)._repr_mimebundle_()
        return [list(graph.edges) for graph in graphs], census, json.dumps(record), score(len, MATES, seed=seed)

    assert made(np.uint8(255)) == made(255)
    assert run_times(runs=1, seed=np.int64(3), graphs=MATES)


def test_graphs_come_in_any_collection(tmp_path):
    gi.write_graph(MATES[0], path := tmp_path / "star.g6")
    studies_of_graphs = (
        lambda graphs: score(len, graphs).total,
        lambda graphs: sieve(graphs, workers=1)[0][0]["graphs"],
        lambda graphs: run_census(graphs, tmp_path / "census", workers=1)[0]["graphs"],
        lambda graphs: len(run_times(runs=1, graphs=graphs)),
    )
    for study in studies_of_graphs:
        data = studies.Dataset("star", MATES[0])
        assert study(MATES[:1]) == study(gi.read_graphs(path)) == study([data]) == 1
        for wrong in (MATES[0], data, 7, [MATES], gi.solve(*MATES)):
            with pytest.raises(gi.InputError):
                study(wrong)


def test_rows_of_another_study_are_refused():
    with pytest.raises(gi.InputError, match="run_benchmark"):
        studies.summarize_benchmark(run_times(runs=1, graphs=MATES))
    with pytest.raises(gi.InputError, match="a time for each size"):
        studies.growth_exponent([5, 5], [1, 2])
