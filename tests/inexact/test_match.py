import random
from fractions import Fraction
from itertools import permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import quadratic_assignment

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.inexact.bounds import is_optimal
from gi_lab.inexact.cells import Cells

from ..oracles import random_graph


def cost(a, b, mapping):
    order = [*mapping.items(), *((u, None) for u in a if u not in mapping)]
    order += [(None, v) for v in b if v not in mapping.values()]

    def weight(graph, u, v):
        return graph[u][v].get("weight", 1) if graph.has_edge(u, v) else 0

    return sum((weight(a, u, v) - weight(b, x, y)) ** 2 for u, x in order for v, y in order) ** 0.5


@pytest.mark.slow
def test_the_result_is_consistent_on_any_pair():
    rng = random.Random(0)
    for _ in range(25):
        a, b = (random_graph(rng, nx.Graph, rng.randrange(14), (1, -2, 0.5)) for _ in "ab")
        b = nx.relabel_nodes(b, str)
        fixed = {0: "1"} if min(len(a), len(b)) > 1 and rng.random() < 0.5 else {}
        found = gi.match(a, b, fixed=fixed)
        assert len(set(found.mapping.values())) == min(len(a), len(b)) and fixed.items() <= found.mapping.items()
        assert found.lower_bound <= found.cost == pytest.approx(cost(a, b, found.mapping))
        squares = sum(
            (d.weight_a - d.weight_b) ** 2 * (1 if (d.a[0], d.b[0]) == (d.a[1], d.b[1]) else 2)
            for d in found.disagreements
        )
        assert squares == pytest.approx(found.cost**2)
        if len(a) == len(b) <= 6 and not fixed:
            assert found.cost == pytest.approx(min(cost(a, b, dict(zip(a, image))) for image in permutations(b)))


def test_the_lower_bound_is_the_distance_between_spectra():
    a, b = gen.cycle(9), nx.star_graph(8)
    spectra = [np.sort(nx.adjacency_spectrum(graph).real) for graph in (a, b)]
    assert gi.match(a, b).lower_bound == pytest.approx(np.linalg.norm(spectra[0] - spectra[1]))


def test_isomorphic_pairs_cost_nothing():
    for graph in (gen.steiner(19), gen.tnn(3), gen.cfi(nx.petersen_graph()), nx.Graph()):
        assert gi.match(graph, gen.relabel(graph)).cost == 0
    assert gi.match(gen.paley(29), gen.paley(29), fixed={0: 5, 1: 9}).cost == 0


@pytest.mark.parametrize("seed", range(3))
def test_planted_alignments_are_recovered(seed):
    for a in (nx.gnp_random_graph(120, 0.06, seed), nx.watts_strogatz_graph(120, 8, 0.2, seed)):
        b = gen.relabel(gen.drop_edges(a, 0.1, seed), seed)
        found = gi.match(a, b)
        theirs = quadratic_assignment(*map(gi.spectral.adjacency, (a, b)), options={"maximize": True}).col_ind
        assert len(found.disagreements) <= 1.1 * (a.size() - b.size())
        assert found.cost <= cost(a, b, dict(enumerate(theirs.tolist()))) + 1e-9 and found == gi.match(a, b)


def test_a_timeout_returns_the_best_so_far():
    a, b = (nx.gnp_random_graph(200, 0.05, seed) for seed in (0, 1))
    found = gi.match(a, b, timeout=0, fixed=[(3, 4)])
    assert found.timed_out and found.mapping[3] == 4 and found.cost == pytest.approx(cost(a, b, found.mapping))


@pytest.mark.parametrize(
    "graph, fixed, cause",
    [
        (nx.empty_graph(10**5), None, "at most 4,000"),
        (nx.MultiGraph(["ab", "ab"]), None, "parallel"),
        (gen.cycle(4), {9: 0}, "first graph.*9 is not"),
        (gen.cycle(4), {0: 0, 1: 0}, "two fixed pairs"),
    ],
)
def test_bad_input(graph, fixed, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.match(graph, graph, fixed=fixed)


def least_cost(A, B, held):
    """Over all orders that keep the first `held` vertices."""
    orders = np.array([(*range(held), *rest) for rest in permutations(range(held, len(A)))])
    return ((A - B[orders[:, :, None], orders[:, None]]) ** 2).sum(axis=(1, 2)).min()


@pytest.mark.slow
def test_optimal_is_true_only_for_the_best():
    rng, proven = np.random.default_rng(0), []
    for trial in range(32):
        n, held, weights = (
            8 + trial % 2,
            trial % 2 + trial % 3 // 2,
            ([1], [1, 2], [-1, 3], [0.5, 1.25])[trial // 2 % 4],
        )
        A = np.triu(rng.choice(weights, (n, n)) * (rng.random((n, n)) < 0.4), trial % 5 > 0)
        B = np.triu(np.where(rng.random((n, n)) < 0.1, rng.choice([0, *weights], (n, n)), A), trial % 5 > 0)
        A, B = (M + np.triu(M, 1).T for M in (A, B))
        least = least_cost(A, B, held)
        found = gi.match(A, B, fixed={v: v for v in range(held)}, timeout=None if trial % 4 == 0 else 0.02)
        assert not found.optimal or found.cost**2 == pytest.approx(least)
        proven.append(found.optimal)
        bound, unequal = gi.spectral.procrustes_bound(A, B), least > 0
        for _ in range(30):  # the bounds themselves, on mappings near the best
            order = np.array(list(found.mapping.values()))
            swapped = rng.integers(held, n, 2)
            order[swapped] = order[swapped[::-1]]
            moved = B[np.ix_(order, order)]
            assert (
                not is_optimal(A, moved, Cells([1] * held + [n - held]), bound, unequal)
                or ((A - moved) ** 2).sum() == least
            )
    assert 10 < sum(proven) < 32


@pytest.mark.slow
def test_a_road_map_with_lost_edges_is_matched_optimally():
    from benchmarks.matching import roads

    a = roads(3, 400)
    found = gi.match(a, b := gen.relabel(gen.drop_edges(a, 0.05)))
    assert len(found.disagreements) == a.size() - b.size() and found.optimal and "optimal" in repr(found)


def test_weights_that_floats_would_round():
    def path(*weights):
        return nx.Graph((k, k + 1, {"weight": weight}) for k, weight in enumerate(weights))

    big = 2**53
    found = gi.match(path(big, big + 1), path(big + 1, big))
    assert (found.mapping, found.cost, found.optimal) == ({0: 2, 1: 1, 2: 0}, 0, True)
    rng = random.Random(0)
    for _ in range(40):
        weights = rng.choice([(big, big + 1, -big - 1), (Fraction(1, 3), 1 / 3, 0), (1, 1 + Fraction(1, 10**30))])
        a, b = (path(*rng.choices(weights, k=3)) for _ in "ab")

        def squared(image, a=a, b=b):
            ends = [(a.get_edge_data(u, v), b.get_edge_data(image[u], image[v])) for u in a for v in a]
            return sum((Fraction(x["weight"] if x else 0) - Fraction(y["weight"] if y else 0)) ** 2 for x, y in ends)

        found, least = gi.match(a, b), min(map(squared, permutations(b)))
        assert found.cost == pytest.approx(float(squared(found.mapping)) ** 0.5, rel=1e-9, abs=0)
        assert found.optimal == (squared(found.mapping) == least) and bool(found.disagreements) == (found.cost > 0)
        assert found.lower_bound <= float(least) ** 0.5 * (1 + 1e-6)


def squared_cost(a, b, mapping):
    """Vertices without a partner face isolated ones."""
    arcs = [{(u, v): w for u, v, w in g.to_directed().edges(data="weight", default=1)} for g in (a, b)]
    moved = {tuple(mapping.get(v, ("own", v)) for v in arc): w for arc, w in arcs[0].items()}
    return sum((moved.get(arc, 0) - arcs[1].get(arc, 0)) ** 2 for arc in {*moved, *arcs[1]})


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_colours_and_directions_against_brute_force(kind):
    rng = random.Random(0)
    for _ in range(40):
        a, b = (random_graph(rng, kind, rng.randrange(1, 6), (1, 2), "rg") for _ in "ab")
        found = gi.match(a, b)
        assert all(a.nodes[u] == b.nodes[v] for u, v in found.mapping.items())
        options = []
        for color in "rg":
            ours, theirs = ([v for v in g if g.nodes[v]["color"] == color] for g in (a, b))
            pairings = [zip(ours, some) for some in permutations(theirs, len(ours))]
            options.append(list(map(dict, pairings or (zip(some, theirs) for some in permutations(ours, len(theirs))))))
        least = min(squared_cost(a, b, red | green) for red, green in product(*options))
        assert round(found.cost**2) == squared_cost(a, b, found.mapping) == least and found.optimal


@pytest.mark.parametrize("colors", ["r", "rgb"])
def test_a_noisy_directed_copy_is_found(colors):
    a = gi.to_graph(
        nx.gnp_random_graph(60, 0.08, 1, directed=True), colors=[colors[v % len(colors)] for v in range(60)]
    )
    noisy = gen.drop_edges(a, 0.1)
    found = gi.match(a, b := gen.relabel(noisy, 2))
    assert len(found.disagreements) == a.size() - noisy.size() == squared_cost(a, b, found.mapping)
    assert found.lower_bound <= found.cost and all(a.nodes[u] == b.nodes[v] for u, v in found.mapping.items())
    with pytest.raises(gi.InputError, match="to_undirected.*to_directed"):
        gi.match(a, a.to_undirected())
