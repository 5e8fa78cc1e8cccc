"""Invariants against their definitions and published counts."""

import random
from collections import Counter
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab import invariants
from gi_lab.studies import compare, hard_sets, score, score_pairs

from ..eigenvectors.test_eigenvectors import matrix_of
from ..oracles import python, shuffled

MATRICES = "adjacency", "laplacian", "signless", "normalized", "seidel"
FIELD = {name: partial(invariants.spectrum, matrix=name) for name in MATRICES}
FIELD |= {"main angles": invariants.main_angles, "angles": invariants.angles}
FIELD |= {f"{k} loops": partial(invariants.projector_rows, loops=k) for k in (0, 1)}
FIELD |= {f"{k}-WL": partial(invariants.weisfeiler_leman, k=k) for k in (1, 2)}
FIELD |= {f"rounds {k}": partial(invariants.projector_refinement, rounds=k) for k in (1, None)}
FOOLED = {
    "adjacency": "D?{ Dl?", "laplacian": "EYOw ERUO", "signless": "CJ CF", "normalized": "CF Cl", "seidel": "A? A_",
    "main angles": "Fk_G_ FhEG?", "angles": "I?qa``kWo ICOeeOwFG", "0 loops": r"ICOedPwbo I?qadbE\_",
    "1-WL": "EhEG EwCW",
}  # fmt: skip


def fooling(name):
    return [nx.from_graph6_bytes(line.encode()) for line in FOOLED[name].split()]


@pytest.mark.sampled(4)
@pytest.mark.parametrize("name", FIELD)
def test_each_is_invariant_and_fooled_where_it_says(name):
    rng, invariant = random.Random(0), FIELD[name]
    graphs = [nx.empty_graph(0), nx.empty_graph(1), nx.empty_graph(4), gen.frucht(), nx.gnp_random_graph(23, 0.4, 1)]
    assert score(invariant, graphs + [shuffled(graph, rng) for graph in graphs]).confused == 0
    pair = fooling(name) if name in FOOLED else [gen.rook(), gen.shrikhande()]
    assert score(invariant, pair).confused == 2
    assert all(line in getattr(invariant, "func", invariant).__doc__ for line in FOOLED.get(name, "").split())
    smaller = [graph for graph in nx.graph_atlas_g()[:209] if len(graph) < len(pair[0])]
    assert score(invariant, smaller, check=False, workers=1).confused == 0


@pytest.mark.parametrize("name", FIELD)
def test_other_graphs_are_refused(name):
    refused = {
        "directed": nx.DiGraph([(0, 1)]),
        "weights": nx.Graph([(0, 1, {"weight": 2})]),
        "parallel": nx.MultiGraph([(0, 1)] * 2),
        "self-loop": nx.Graph([(0, 0)]),
    } | ({} if name == "1-WL" else {"too large": nx.path_graph(1001)})
    for words, graph in refused.items():
        with pytest.raises(gi.InputError, match=words):
            FIELD[name](graph)


@pytest.mark.parametrize("name", FIELD)
def test_weight_none_takes_the_structure_alone(name):
    graph = gen.isospectral_pair()[0]
    for weighted in (graph, gi.spectral.adjacency(graph)):
        assert FIELD[name](weighted, weight=None) == FIELD[name](nx.Graph(list(graph.edges)))
        with pytest.raises(gi.InputError, match="weight=None"):
            FIELD[name](weighted)


@pytest.mark.parametrize("invariant", [invariants.spectrum, invariants.projector_refinement])
def test_a_matrix_function_chooses_its_own_weights(invariant):
    club = nx.karate_club_graph()
    own = invariant(club, partial(nx.laplacian_matrix, weight=None))
    assert own == invariant(club, "laplacian", weight=None) != invariant(club, nx.laplacian_matrix)
    with pytest.raises(gi.InputError, match="no effect"):
        invariant(club, nx.laplacian_matrix, weight=None)


@pytest.mark.parametrize("k", [1, 2])
def test_colours_are_not_ignored_in_silence(k):
    graph, refined = gi.to_graph(nx.path_graph(3), colors=list("CON")), FIELD[f"{k}-WL"]
    assert refined(graph) == refined(graph, color="color")
    assert refined(graph, color="color") != refined(graph, color=None) == refined(nx.path_graph(3))


@pytest.mark.slow
def test_values_are_the_same_in_another_process():
    script = "from tests.invariants.test_invariants import *; print([f(gen.frucht()) for f in FIELD.values()])"
    assert python(script).stdout.strip() == str([f(gen.frucht()) for f in FIELD.values()])


def test_polynomials_have_the_eigenvalues_as_roots():
    for seed in range(10):
        graph = nx.gnp_random_graph(9, 0.3, seed)
        A, L = nx.to_numpy_array(graph), nx.laplacian_matrix(graph).toarray()
        matrices = A, L, abs(L), nx.normalized_laplacian_matrix(graph).toarray(), 1 - np.eye(9) - 2 * A
        for name, M in zip(MATRICES, matrices):
            assert np.allclose(np.array(invariants.spectrum(graph, name), float), np.poly(M), atol=1e-6)
    assert invariants.spectrum(nx.complete_graph(60), "laplacian")[-2] == -(60**59)  # Cayley's formula


def test_projector_rows_agree_with_floating_point():
    def rounded(graph):
        spectrum = gi.spectral.decompose(graph)
        rows = np.hstack([spectrum.sorted_rows(k) for k in range(len(spectrum.distinct))])
        return (spectrum.values + 1e-8).round(5).tolist(), sorted((rows + 1e-8).round(5).tolist())

    graphs = [*fooling("angles"), *fooling("0 loops"), *fooling("main angles"), *sum(hard_sets(2)["CFI"], [])]
    graphs += [nx.complement(graph) for graph in graphs[:6]] + [gen.rook(), gen.shrikhande()]
    values = [(invariants.projector_rows(graph), rounded(graph)) for graph in graphs]
    assert all((a == b) == (x == y) for (a, x), (b, y) in combinations(values, 2))
    assert invariants.projector_rows(gen.rook(), 2) != invariants.projector_rows(gen.shrikhande(), 2)
    with pytest.raises(gi.InputError, match="too large for 5 loops"):
        invariants.projector_rows(gen.srg29(), 5)


@pytest.mark.slow
def test_colour_refinement_agrees_with_networkx():
    atlas = nx.graph_atlas_g()[1:]
    for graph in atlas:
        nx.set_node_attributes(graph, "", "start")
    theirs = partial(nx.weisfeiler_lehman_graph_hash, node_attr="start", iterations=7)
    assert score(FIELD["1-WL"], atlas, workers=1).classes == score(theirs, atlas, workers=1).classes


@pytest.mark.slow
@pytest.mark.parametrize(
    "matrix, seven, eight", [("adjacency", 110, 1722), ("laplacian", 130, 1767), ("signless", 102, 1201)]
)
def test_published_counts(matrix, seven, eight, small_graphs):
    """Haemers and Spence, Enumeration of cospectral graphs."""
    result = score(FIELD[matrix], small_graphs, check=False, workers=1)
    assert Counter(len(result.graph(k)) for members in result.classes for k in members) == {7: seven, 8: eight}


@pytest.fixture(scope="module")
def small_graphs(tmp_path_factory):
    path = tmp_path_factory.mktemp("graphs") / "small.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for n in (7, 8) for graph in gen.all_graphs(n)))
    return path


@pytest.mark.parametrize(
    "name, cfi", [("1-WL", None), ("0 loops", 15), ("rounds 1", 22), ("rounds None", 26), ("2-WL", 60)]
)
def test_counts_on_brec(data, name, cfi):
    results = {path.stem: score_pairs(FIELD[name], path, check=False, workers=1) for path in data.glob("brec/*.g6")}
    apart = {part: result.apart for part, result in results.items() if result.apart}
    assert apart == ({"basic": 60, "regular": 50, "extension": 100, "cfi": cfi} if cfi else {})
    assert sum(result.apart + result.confused for result in results.values()) == 400


def test_two_loops_do_not_suffice(data):
    pair = [graph for k, graph in enumerate(gi.read_graphs(data / "srg/sr351668.g6")) if k in (330, 2100)]
    assert score_pairs(partial(invariants.projector_rows, loops=2), [pair], check=False, workers=1).missed == [0]


@pytest.mark.sampled(3)
@pytest.mark.parametrize("matrix", MATRICES)
def test_refinement_by_projectors_agrees_with_floating_point(matrix):
    def rounded(graph, rounds):
        spectrum = gi.spectral.decompose((M := matrix_of(graph, matrix)) / 2 + M.T / 2)
        entries = np.stack([spectrum.projector(k) for k in range(len(spectrum.distinct))], axis=2)
        pairs, colors = (entries + 1.234e-8).round(6).tolist(), [0] * len(graph)
        for _ in range(rounds):
            colors = [hash((own, *sorted(zip(colors, map(tuple, row))))) for own, row in zip(colors, pairs)]
        return (spectrum.values + 1.234e-8).round(6).tolist(), sorted(colors)

    graphs = [graph for name in FOOLED for graph in fooling(name)] + [gen.rook(), gen.shrikhande()]
    graphs += [gen.cfi(base, twisted=t) for base in (nx.cycle_graph(4), nx.diamond_graph()) for t in (False, True)]
    for rounds in (0, 1, 3):
        values = [(invariants.projector_refinement(g, matrix, rounds), rounded(g, rounds)) for g in graphs]
        assert all((a == b) == (x == y) for (a, x), (b, y) in combinations(values, 2))


def test_a_matrix_of_ones_own():
    graph = nx.gnp_random_graph(9, 0.5, 1)
    assert invariants.spectrum(graph, nx.laplacian_matrix) == invariants.spectrum(graph, "laplacian")
    assert invariants.spectrum(graph, lambda g: [[10**12, -3], [5, 10**12]]) == (1, -2 * 10**12, 10**24 + 15)
    for made, words in ([[0.5]], "0.5"), ([[np.inf]], "inf"), ([1, 2], "square"), ([["x"]], "whole"), (None, "square"):
        with pytest.raises(gi.InputError, match=words):
            invariants.spectrum(graph, lambda g, made=made: made)


@pytest.mark.slow
@pytest.mark.parametrize("k", [1, 2])
def test_refinement_from_colours(k):
    rng, graphs = random.Random(k), [nx.gnm_random_graph(5, 4, seed) for seed in range(300)]
    for graph in graphs:
        nx.set_node_attributes(graph, {v: rng.choice(rng.choice(["CCN", "CCO"])) for v in graph}, "element")
    theirs = partial(nx.weisfeiler_lehman_graph_hash, node_attr="element", iterations=5)
    ours = partial(invariants.weisfeiler_leman, k=k, color="element")
    assert compare(ours, theirs, graphs, color="element", workers=1) == (None, None)
    assert compare(ours, FIELD["2-WL"], graphs, color="element", workers=1).only_first
