import random
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import quadratic_assignment

import gi_lab as gi
from gi_lab import generators as gen

from .oracles import random_graph


def cost(a, b, mapping):
    order = [*mapping.items(), *((u, None) for u in a if u not in mapping)]
    order += [(None, v) for v in b if v not in mapping.values()]

    def weight(graph, u, v):
        return graph[u][v].get("weight", 1) if graph.has_edge(u, v) else 0

    return sum((weight(a, u, v) - weight(b, x, y)) ** 2 for u, x in order for v, y in order) ** 0.5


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
        (nx.path_graph(3, nx.DiGraph), None, "directed"),
        (gen.cycle(4), {9: 0}, "9 is not in the first"),
        (gen.cycle(4), {0: 0, 1: 0}, "two fixed pairs"),
    ],
)
def test_bad_input(graph, fixed, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.match(graph, graph, fixed=fixed)
