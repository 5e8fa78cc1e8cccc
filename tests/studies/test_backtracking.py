"""Which graphs make Algorithm 2 backtrack, against the definition and against real runs."""

import csv
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import gi_lab as gi
from benchmarks.table1_backtracking import by_pairs
from gi_lab import generators as gen
from gi_lab.core.deadline import Deadline
from gi_lab.exact.engine import Engine
from gi_lab.invariants.projectors import may_pass
from gi_lab.studies import needs_backtracking, sieve, table1_graphs
from gi_lab.studies.turns import TURNS, doubtful_turns

from ..oracles import ROOT, cli, preserves


def backtracks(graph, first, second):
    A = gi.spectral.adjacency(graph)
    orders = ([*side, *(v for v in range(len(A)) if v not in side)] for side in (first, second))
    return gi.solve(*(A[np.ix_(order, order)] for order in orders), method="perturbation").backtracks


def wrong_turn_exists(graph):
    """The definition, without the filters: some accepted assignment after at most one loop fails to extend."""

    def looped(vertices):
        A = gi.spectral.adjacency(graph)
        A[vertices, vertices] = np.arange(1, len(vertices) + 1)
        return A

    orbits = gi.automorphisms(graph).orbits
    for path in [[], *([orbit[0]] for orbit in orbits)]:
        for i, j in permutations(set(graph) - set(path), 2):
            A, B = looped([*path, i]), looped([*path, j])
            deceptive = np.allclose(*map(np.linalg.eigvalsh, (A, B))) and not gi.is_isomorphic(A, B)
            if deceptive and backtracks(graph, [*path, i], [*path, j]):
                return True
    return False


@pytest.mark.slow
def test_the_exact_decision_agrees_with_runs_and_with_the_definition():
    graphs = [gen.paley(13), gen.paley(9), gen.latin(4), gen.shrikhande(), gen.srg29(), gen.frucht(), gen.chh(1)]
    graphs += [nx.random_regular_graph(4, 10, seed) for seed in range(15)]
    graphs += [nx.from_graph6_bytes(line) for line in (b"JFcjlHKp{C_", b"JlZC`_BBET?")]
    seen = set()
    for graph in graphs:
        possible, witness = needs_backtracking(graph)
        seen.add(possible)
        if possible:
            assert backtracks(graph, *witness)
        elif possible is False:
            rng = np.random.default_rng(0)
            assert not wrong_turn_exists(graph)
            assert not any(backtracks(graph, *(rng.permutation(len(graph)).tolist() for _ in "ab")) for _ in range(10))
    assert wrong_turn_exists(graphs[-2]) and wrong_turn_exists(graphs[-1])
    assert {True, False} <= seen and needs_backtracking(gen.paley(13), budget=0).possible is None


@pytest.mark.slow
def test_wrong_turns_after_several_loops_are_found_within_the_budget():
    for graph in (gen.shrikhande(), gen.latin(4), gen.relabel(gen.shrikhande(), 3)):
        assert backtracks(graph, *needs_backtracking(graph).witness)


def test_free_does_not_depend_on_rounding():
    for eps in (1e-14, 1e-300, 0.5):
        assert needs_backtracking(gen.paley(13), eps=eps).possible is True
        assert needs_backtracking(gen.rook(), eps=eps).possible is False


@pytest.mark.slow
def test_equal_walk_counts_need_not_pass_the_test():
    """Two vertices of this regular graph agree in all walk counts, but not in the signs of the eigenvectors."""
    graph = nx.from_graph6_bytes(b"KCQbee[YvWFc")
    assert needs_backtracking(graph, budget=10**9).possible is False and not wrong_turn_exists(graph)
    for other, path in ((graph, []), (gen.paley(13), [0, 1]), (nx.from_graph6_bytes(b"JFcjlHKp{C_"), [])):
        looped = [gi.spectral.adjacency(other).astype(int) for _ in other][len(path) :]
        for v, M in enumerate(looped, len(path)):
            M[[*path, v], [*path, v]] = np.arange(1, len(path) + 2)
        for A, B in permutations(looped, 2):
            C = gi.spectral.cost_matrix(A, B)
            assert may_pass(A, B) == (gi.spectral.procrustes_bound(A, B) + C[linear_sum_assignment(C)].sum() < 1e-6)


@pytest.mark.parametrize("prime", [17, 19, 23, 43, 53, 61, 67, 467, 571, 829, 1381])
def test_an_unlucky_prime_rules_out_no_wrong_turn(monkeypatch, prime):
    """Modulo each of these, a norm vanishes or two eigenvalues merge in the exact test of one of these pairs."""
    monkeypatch.setattr("gi_lab.invariants.projectors._PRIME", prime)
    for graph in gen.paley(13), nx.from_graph6_bytes(b"JFcjlHKp{C_"):
        A, B = (gi.spectral.adjacency(graph).astype(int) for _ in range(2))
        for M, loops in zip((A, B), needs_backtracking(graph).witness):
            M[loops, loops] = np.arange(1, len(loops) + 1)
        assert may_pass(A, B)
    rungs = np.kron(np.eye(11, dtype=int), [[0, 1], [1, 0]])  # between two copies of the last graph
    assert may_pass(*(np.kron(M, np.eye(2, dtype=int)) + rungs for M in (A, B)))


def doubtful_states(graph):
    """The definition: reachable states with two free vertices that have equal walk counts and different orbits."""
    found, todo = set(), [()]
    for path in todo:
        M = gi.spectral.adjacency(graph).astype(int)
        M[path, path] = np.arange(1, len(path) + 1)
        powers = [np.linalg.matrix_power(M, k) for k in range(1, 9)]
        keys = np.array([[*(P[v, v] for P in powers), *(P[v].sum() for P in powers)] for v in range(len(M))]).tolist()
        if tied := [(i, j) for i, j in permutations(set(range(len(M))) - set(path), 2) if keys[i] == keys[j]]:
            orbit = {v: members[0] for members in gi.automorphisms(M).orbits for v in members}
            found |= {gi.canonical_key(M) for i, j in tied if orbit[i] != orbit[j]}
            todo += [(*path, v) for v in set(orbit.values()) - set(path)]
    return found


@pytest.mark.slow
def test_the_search_of_loops_misses_no_state(size):
    TURNS.load()
    engine, some = Engine(Deadline()), 0
    graphs = [nx.random_regular_graph(3, 8, seed) for seed in range(8)] + list(gen.all_graphs(6))[::3]
    graphs += [nx.disjoint_union(gen.cycle(3), gen.cycle(4)), gen.paley(13), nx.from_graph6_bytes(b"JFcjlHKp{C_")]
    for graph in graphs:
        A = gi.spectral.adjacency(graph)
        rows = doubtful_turns(engine, A.astype(np.uint8)[None], 10**6, len(A), 10**4)
        assert {gi.canonical_key(A + np.diag(row[3:])) for row in rows} == doubtful_states(graph)
        some += len(rows) > 0
    assert some >= 2


@pytest.mark.slow
def test_the_sieve_lists_what_is_not_free(tmp_path):
    graphs = [*gen.all_graphs(1), *gen.all_graphs(6), gen.paley(13), nx.from_graph6_bytes(b"JFcjlHKp{C_"), gen.frucht()]
    text = "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs)
    (path := tmp_path / "in.g6").write_text(text)
    counts, found = sieve(path, workers=1)
    assert [tuple(row.values()) for row in counts[1:3]] == [(6, 156, 156, 0, 0), (11, 1, 0, 1, 0)]
    assert [row["graph6"] for row in found] == text.split()[-3:-1] and sieve(graphs, workers=1) == (counts, found)
    done = cli("sieve", "--workers", 1, "--budget", 0, input=text)
    assert done.returncode == 0 and done.stdout.count("undecided") == len(graphs) + 1


@pytest.mark.parametrize("strategy", ["paper", "zero-cost", "constrained", "neighbourhood"])
def test_every_strategy_is_right(strategy):
    options = {"method": "perturbation", "strategy": strategy}
    for graph in [*nx.graph_atlas_g()[::25], gen.srg29(), gen.paley(13), gen.isospectral_pair()[0]]:
        copy = gen.relabel(graph, 1)
        assert preserves(graph, copy, gi.solve(graph, copy, **options).mapping)
    assert gi.solve(gen.rook(), gen.shrikhande(), **options).isomorphic is False


def test_each_stored_witness_for_table1_makes_the_algorithm_backtrack():
    rows = list(csv.DictReader((ROOT / "data/table1_backtracking.csv").read_text("utf-8").splitlines()))
    assert [row["name"] for row in rows] == [data.name for data in table1_graphs()]
    for row, data in zip(rows, table1_graphs()):
        sides = [[int(v) for v in row[side].split()] for side in ("first", "second")]
        assert (row["backtracking"] == "backtracks") == bool(sides[0] and backtracks(data.graph, *sides))


@pytest.mark.slow
def test_going_through_the_pairs_agrees_with_going_through_the_states():
    strongly_regular = gen.paley(9), gen.paley(13), gen.paley(17), gen.rook(), gen.shrikhande(), gen.triangular(6)
    for graph in (*strongly_regular, nx.complement(gen.rook())):
        assert by_pairs(graph) is needs_backtracking(graph, budget=10**7).possible
    others = [nx.from_graph6_bytes(b"JFcjlHKp{C_"), *(nx.circulant_graph(n, [1, 3]) for n in range(8, 14))]
    others += [nx.random_regular_graph(3, 12, seed) for seed in range(20)]
    verdicts = [(by_pairs(graph), needs_backtracking(graph, budget=10**8).possible) for graph in others]
    assert all(found in (None, truth) for found, truth in verdicts) and (False, False) in verdicts
