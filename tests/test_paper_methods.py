import os
import signal
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.spectral import adjacency

from .oracles import brute_force, preserves, python
from .plain import algorithm2

both = pytest.mark.parametrize("method", ["assignment", "perturbation"])


def weighted(rng, n):
    upper = np.triu(rng.choice([0, 0, 1, 1, 2, -1], (n, n)))
    return nx.from_numpy_array(upper + np.triu(upper, 1).T)


@both
def test_weighted_looped_graphs_against_brute_force(method):
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(200):
        a = weighted(rng, rng.integers(6))
        b = gen.relabel(a if rng.random() < 0.6 else weighted(rng, len(a)), rng)
        result = gi.solve(a, b, method=method)
        verdicts.add(result.isomorphic)
        if result.isomorphic is None:
            assert method == "assignment" and "spurious" in result.reason
        else:
            assert result.isomorphic == bool(brute_force(a, b))
            assert preserves(a, b, result.mapping) if result else not result.proven
    assert verdicts >= {True, False}


@pytest.mark.parametrize(
    "a, b",
    [
        (g, g)
        for g in (
            gen.paley(13),
            gen.srg29(),
            gen.latin(6),
            gen.tnn(1),
            gen.chh(1),
            gen.house(),
            gen.steiner(13),
        )
    ]
    + [(gen.rook(), gen.shrikhande()), (gen.tnn(1), gen.tnn(1, 2))],
)
def test_steps_equal_those_of_the_plain_transcription(a, b):
    for seed in range(3):
        A, B = adjacency(gen.relabel(a, [seed, 0])), adjacency(gen.relabel(b, [seed, 1]))
        permutation, steps = algorithm2(A, B)
        traced, fast = (gi.solve(A, B, method="perturbation", trace=trace) for trace in (True, False))
        assert [(s.outcome, s.vertex, s.candidate) for s in traced.steps[1:]] == steps
        assert fast.backtracks == traced.backtracks == sum(step[0] == "undone" for step in steps)
        assert fast.mapping == traced.mapping == (None if permutation is None else dict(enumerate(permutation)))


def test_a_spurious_assignment_is_undecided():
    results = [gi.solve(gen.house(), gen.relabel(gen.house(), s), method="assignment") for s in range(20)]
    assert {r.isomorphic for r in results} == {True, None}
    with pytest.raises(gi.UndecidedError, match="spurious"):
        all(results)


def test_added_loops_do_not_pass_for_the_graphs_own():
    ring = nx.Graph([(v, (v + 1) % 9, {"weight": v % 3 + 1}) for v in range(9)] + [(3, 3)])
    path = nx.disjoint_union(ring, nx.empty_graph(2))
    assert {gi.solve(path, gen.relabel(path, s), method="perturbation").backtracks for s in range(20)} == {0}


@both
def test_tolerances_can_be_set_apart(method):
    A = 1e10 * adjacency(gen.frucht())
    B = 1e10 * adjacency(gen.relabel(gen.frucht(), 1))
    wrong = gi.solve(A, B, method=method)
    assert (wrong.isomorphic, wrong.proven) == (False, False)
    assert gi.solve(A, B, method=method, eigenvalue_tol=1e-2)
    assert not gi.solve(A, B, method=method, eigenvalue_tol=1e-2, cost_tol=1e-30)


@both
@pytest.mark.parametrize(
    "graph, options, cause",
    [
        (nx.DiGraph([(0, 1)]), {}, "directed"),
        (nx.MultiGraph([(0, 1), (0, 1)]), {}, "parallel"),
        (nx.Graph([(0, 1, {"weight": "x"})]), {}, "real weights"),
        (nx.Graph([("p", "q", {"weight": np.nan})]), {}, "'p', 'q'"),
        ([[0, 1], [1]], {}, "square"),
        ([[0]], {"eps": 0}, "eps"),
        ([[0]], {"cost_tol": "1e-6"}, "cost_tol"),
        ([[0]], {"timeout": -1}, "timeout"),
    ],
)
def test_bad_input_names_its_cause(method, graph, options, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.solve(graph, graph, method=method, **options)


@both
def test_a_huge_graph_is_refused_before_a_matrix_is_made(method):
    graph = sparse.eye_array(50_000)
    tracemalloc.start()
    with pytest.raises(gi.InputError, match="too large"):
        gi.solve(graph, graph, method=method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e8


@both
def test_out_of_time_is_undecided(method):
    graph = nx.gnm_random_graph(1500, 6000, seed=0)
    result = gi.solve(graph, graph, method=method, timeout=0.02)
    assert (result.isomorphic, result.proven, result.mapping) == (None, False, None)


def test_ctrl_c_stops_a_search():
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        gi.solve(gen.rook(), gen.shrikhande(), method="perturbation", eps=1e9, timeout=60)


def test_a_process_can_end_while_an_eigendecomposition_is_abandoned():
    script = """
import sys, scipy.sparse, gi_lab as gi
gi.solve([[0]], [[0]], method="assignment")
A = scipy.sparse.random_array((5000, 5000), density=0.001)
print(gi.solve(A + A.T, A + A.T, method="assignment", timeout=1.5).isomorphic)
sys.exit(7)
"""
    done = python(script)
    assert (done.returncode, done.stdout) == (7, "None\n")
