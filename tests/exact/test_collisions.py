"""No answer of the exact method may rest on hashes being different. Here they have only a few bits."""

import random
import sys
from itertools import combinations

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact import canonical, choices, effort, group, pair, reductions, stage
from gi_lab.exact.engine import Engine
from gi_lab.exact.kernels import base, search, stack
from gi_lab.exact.kernels.stack import MATCH

from ..oracles import KINDS, brute_force, coloured_bliss, hung, preserves, random_graph, shuffled

COLORED = {"color": "color"}


@pytest.fixture(params=[0, 1, 3], ids="{} bits".format)
def weak_hash(request, plain, monkeypatch):
    """Half of its values are negative, and it is often 0."""
    mix, values = base.mix, 2**request.param
    for name, module in list(sys.modules.items()):
        if name.startswith("gi_lab.exact.kernels.") and module is not base and hasattr(module, "mix"):
            monkeypatch.setattr(module, "mix", lambda x, y: (mix(x, y) >> 20) % values - values // 2)


def unguessed(monkeypatch):
    """A pair's first guess fails, so that the graphs are refined and taken apart."""
    guess = pair.Matcher._guess
    monkeypatch.setattr(pair.Matcher, "_guess", lambda self, a, b: guess(self, a, b) if self.todo else None)
    monkeypatch.setattr(pair.Matcher, "todo", [], raising=False)
    for module in (canonical, group):
        monkeypatch.setattr(module, "SMALL", 2)


def without_first_leaves(monkeypatch):
    unguessed(monkeypatch)
    monkeypatch.setattr(stage.Stage, "uniform", None)


def by_short_cuts(monkeypatch):
    """Every tree counts as deep."""
    unguessed(monkeypatch)
    for module in (search, stack):
        monkeypatch.setattr(module, "DEEP", 1)


def by_short_cuts_alone(monkeypatch):
    without_first_leaves(monkeypatch)
    by_short_cuts(monkeypatch)


def by_parities(monkeypatch):
    without_first_leaves(monkeypatch)
    for module in (pair, reductions, stage):
        monkeypatch.setattr(module, "has_small_cells", lambda _: True)
    monkeypatch.setattr(canonical, "_BRIEF", 0)


def by_marking(monkeypatch):
    """Every root has its children ranked and marked, and a search that knows its group can stop at once."""
    by_parities(monkeypatch)
    by_short_cuts(monkeypatch)
    monkeypatch.setattr(stage, "_VERY_DEEP", 1)
    monkeypatch.setattr(stage, "_RANKING", 10**6)


def by_parity_groups(monkeypatch):
    by_marking(monkeypatch)
    monkeypatch.setattr(stage, "_LOCAL", 0)


def widely(monkeypatch):
    without_first_leaves(monkeypatch)
    monkeypatch.setattr(effort, "_BRIEF", 0)
    monkeypatch.setattr(effort, "_WIDE", 1)


def by_probing(monkeypatch):
    without_first_leaves(monkeypatch)
    monkeypatch.setattr(effort, "_first_budget", lambda _: 500)


def by_choices(monkeypatch):
    """The depth-first search gives up at once, until its budget has grown."""
    follow = pair.Matcher._follow
    without_first_leaves(monkeypatch)
    monkeypatch.setattr(
        pair.Matcher,
        "_follow",
        lambda self, *rest: follow(self, *rest) if rest[3] == MATCH or rest[5] > 10**7 else None,
    )
    monkeypatch.setattr(Engine, "spectra", lambda *_: (None, b""))
    monkeypatch.setattr(reductions, "pinned", lambda *_: None)
    for module in (choices, canonical, reductions):
        monkeypatch.setattr(module, "QUICK", 2)


def by_pinning(monkeypatch):
    without_first_leaves(monkeypatch)
    for module in (canonical, reductions):
        monkeypatch.setattr(module, "QUICK", 2)
    monkeypatch.setattr(Engine, "spectra", lambda *_: (None, b""))


@pytest.fixture(
    params=[
        None,
        unguessed,
        by_short_cuts,
        by_short_cuts_alone,
        by_parities,
        by_marking,
        by_parity_groups,
        widely,
        by_probing,
        by_pinning,
        by_choices,
    ]
)
def mechanism(request, monkeypatch):
    if request.param:
        request.param(monkeypatch)


def check(a, b, rng, truth, order):
    a, b, copy = (shuffled(graph, rng) for graph in (a, b, a))
    for other, expected in ((copy, True), (b, truth)):
        result = gi.solve(a, other, **COLORED)
        assert result.isomorphic is expected and (not expected or preserves(a, other, result.mapping))
    assert gi.automorphisms(a, **COLORED).order == order
    assert gi.classify([a, b, copy], **COLORED) == ([[0, 1, 2]] if truth else [[0, 2], [1]])
    assert gi.canonical_key(a, **COLORED) == gi.canonical_key(copy, **COLORED)


@pytest.mark.sampled(2)
def test_small_graphs_against_brute_force(weak_hash, mechanism):
    rng = random.Random(0)
    for _ in range(25):
        a = random_graph(rng, rng.choice(KINDS), rng.randrange(2, 6), (1, 2, 3), ("r", "r", "g"))
        b = a.copy()
        if a.size() and rng.random() < 0.6:
            rng.choice(list(b.edges(data=True)))[2]["weight"] = rng.choice((1, 2, 3))
        else:
            b.nodes[0]["color"] = rng.choice("rg")
        check(a, b, rng, bool(brute_force(a, b)), len(brute_force(a, a)))


def weighted_cover(rng, n, fibre):
    """Regular, with some symmetry, and with weights that only a true count would notice."""
    graph = nx.Graph()
    for u, v in rng.choices(list(combinations(range(n), 2)), k=n + 1):
        shift, weights = rng.randrange(fibre), rng.choice([(1,), (2,), (1, 2), (3, 4)])
        for x in range(fibre):
            graph.add_edge((u, x), (v, (x + shift) % fibre), weight=weights[x % len(weights)])
    return graph


@pytest.mark.sampled(8)
def test_symmetric_graphs_against_bliss(weak_hash, mechanism):
    rng, triangles = random.Random(1), nx.disjoint_union(gen.cycle(3), gen.cycle(3))
    prisms = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)
    pairs = [(nx.random_regular_graph(3, 10, k), nx.random_regular_graph(3, 10, k + 9)) for k in range(2)]
    pairs += [(gen.cycle(6), triangles), prisms, (gen.multipede(3), gen.multipede(3, twisted=True))]
    pairs += [tuple(hung(gen.cycle(4), [prisms[k] for k in kinds]) for kinds in ((0, 0, 1, 1), (0, 1, 0, 1)))]
    pairs += [tuple(gen.cfi(nx.complete_graph(4), twisted=flag) for flag in (False, True))]
    for _ in range(5):
        a = weighted_cover(rng, 4, rng.choice((2, 4)))
        pairs.append((a, b := a.copy()))
        first, second = rng.sample([data for *_, data in b.edges(data=True)], 2)
        first["weight"], second["weight"] = second["weight"], first["weight"]
    for a, b in pairs:
        check(a, b, rng, *coloured_bliss(a, b))


@pytest.mark.usefixtures("compiled")
def test_a_collision_of_the_real_hash():
    """The hashes of the ranks 26 and 250 add up to those of 76 and 284, so refinement leaves two rings in one cell."""
    graph = gen.multipede(120)
    for foot, weights in enumerate([(27, 251), (77, 285)]):
        ring = [(foot, k % 4) for k in range(5)]
        graph.add_weighted_edges_from(zip(ring, ring[1:], weights * 2))
        graph.add_edges_from((foot, v) for v in ring)
    for foot in (2, 3):
        path = [foot, *((foot, k) for k in range(286))]
        graph.add_weighted_edges_from(zip(path, path[1:], range(1, 287)))
    rng = random.Random(0)
    for _ in range(10):
        a, b = shuffled(graph, rng), shuffled(graph, rng)
        assert preserves(a, b, gi.solve(a, b).mapping)
