"""Variants of Algorithm 2, and the updates that must take the steps of the listing."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.spectral import Strategy, adjacency, updated
from gi_lab.spectral.strategy import STRATEGIES

from .plain import algorithm2

SYMMETRIC = [
    gen.paley(13), gen.latin(6), gen.lattice(5), gen.triangular(7), gen.srg29(), gen.tnn(1), gen.chh(1),
    nx.hypercube_graph(4), nx.barbell_graph(5, 2), nx.balanced_tree(2, 3), nx.empty_graph(4),
    gen.random_steiner(13, seed=1), nx.from_graph6_bytes(b"JFcjlHKp{C_"),
]  # fmt: skip
VARIANTS = {
    "last": Strategy(next_vertex=lambda state: state.free[-1]),
    "backwards": Strategy(candidates=lambda state, i: reversed(range(len(state.allowed)))),
    "laplacian": Strategy(matrix="laplacian"),
    "square": Strategy(matrix=lambda A: A @ A + A / 3),
    "heavy": Strategy(perturb=lambda M, v, k: M + np.diag((np.arange(len(M)) == v) * 2.5 * k)),
    "doubled": Strategy(cost=lambda sa, sb: 2 * Strategy().cost(sa, sb)),
}
BROKEN = {
    "no candidates": Strategy(candidates=lambda state, i: []),
    "blind matrix": Strategy(matrix=np.zeros_like),
    "matrix that sees labels": Strategy(matrix=lambda A: A + np.diag(np.arange(len(A)))),
    "no mark": Strategy(perturb=lambda M, v, k: M),
    "all free": Strategy(cost=lambda sa, sb: np.zeros((len(sa.values),) * 2)),
    "nothing free": Strategy(cost=lambda sa, sb: np.ones((len(sa.values),) * 2)),
}


def solved(a, b, strategy, **options):
    return gi.solve(a, b, method="perturbation", strategy=strategy, **options)


def steps(result):
    return result.isomorphic, result.mapping, result.backtracks, result.tests, result.loops


@pytest.mark.parametrize("name", STRATEGIES)
def test_updates_take_the_steps_of_the_listing(name):
    rng = np.random.default_rng(3)
    for a, b in [*zip(SYMMETRIC, SYMMETRIC), (gen.rook(), gen.shrikhande())]:
        pair = gen.relabel(a, rng), gen.relabel(b, rng)
        listed = solved(*pair, replace(STRATEGIES[name], updates=False))
        assert steps(solved(*pair, name)) == steps(listed) and listed.isomorphic is (a is b)


def test_the_counts_are_those_of_a_transcription_of_the_paper():
    for seed, graph in enumerate(SYMMETRIC[:5]):
        A, B = (adjacency(gen.relabel(graph, [seed, side])) for side in (0, 1))
        permutation, listing = algorithm2(A, B)
        result, undone = solved(A, B, Strategy()), sum(step[0] == "undone" for step in listing)
        assert list(result.mapping.values()) == list(permutation)
        assert (result.tests, result.backtracks) == (len(listing) - undone, undone)
        assert result.loops == sum(step[0] == "accepted" for step in listing) - undone


def test_a_loop_costs_no_eigendecomposition_of_the_whole_graph(monkeypatch):
    sizes, eigh = [], np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda M: sizes.append(len(M)) or eigh(M))
    assert solved(gen.paley(101), gen.relabel(gen.paley(101), 1), "paper").loops > 2
    assert sizes.count(101) <= 2 and len(sizes) > 2


def test_spectra_that_were_dropped_for_room_are_made_again(monkeypatch):
    pair = [gen.relabel(gen.srg29(), seed) for seed in (1, 2)]
    roomy = solved(*pair, "paper")
    monkeypatch.setattr(updated, "_MOST_FLOATS", 1)
    assert roomy.backtracks and steps(solved(*pair, "paper")) == steps(roomy)


@pytest.mark.parametrize("name", VARIANTS)
def test_a_sound_variant_finds_a_mapping_and_never_says_no(name):
    for seed, graph in enumerate(SYMMETRIC[:4]):
        copy = gen.relabel(graph, seed)
        assert nx.utils.edges_equal(
            nx.relabel_nodes(graph, solved(graph, copy, VARIANTS[name]).mapping).edges, copy.edges
        )
    assert solved(gen.rook(), gen.shrikhande(), VARIANTS[name]).isomorphic is None


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_variant_gives_no_wrong_verdict(name):
    a, b = gen.smallest_isospectral_pair()
    assert solved(a, b, BROKEN[name]).isomorphic is not True
    assert solved(a, gen.relabel(a, 4), BROKEN[name]).isomorphic is not False


def test_looking_ahead_counts_as_tests():
    def checked(state, i):
        return (j for j in range(13) if j not in state.right and state.after(i, j))

    pair = gen.paley(13), gen.relabel(gen.paley(13), 0)
    plain, ahead = solved(*pair, "paper"), solved(*pair, Strategy(candidates=checked))
    assert ahead.mapping == plain.mapping and ahead.tests == plain.tests + plain.loops + plain.backtracks


@pytest.mark.parametrize(
    "part, given",
    [
        ("next_vertex", lambda state: 0),
        ("next_vertex", lambda state: None),
        ("candidates", lambda state, i: [99]),
        ("candidates", lambda state, i: state.allowed[i]),
        ("matrix", lambda A: np.triu(A)),
        ("matrix", "laplace"),
        ("perturb", lambda M, v, k: None),
        ("cost", lambda sa, sb: 0),
        ("cost", 3),
    ],
)
def test_a_part_that_gives_nonsense_is_named(part, given):
    with pytest.raises(gi.InputError, match=part):
        solved(gen.cycle(6), gen.cycle(6), Strategy(**{part: given}))
