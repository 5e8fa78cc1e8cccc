"""Ordinary networks: right groups and keys, in steps that grow about linearly. And each mechanism earns its place."""

import json
import random

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact import canonical, pair, reductions
from gi_lab.exact.engine import CALL, Engine, Spent
from gi_lab.exact.kernels.base import WORK

from ..oracles import KINDS, bliss, brute_force, cli, hung, preserves, random_graph
from .networks import NETWORKS, _hung

pytestmark = pytest.mark.usefixtures("compiled")


def network(name, n, seed=1):
    return gen.relabel(nx.convert_node_labels_to_integers(NETWORKS[name](n)), seed)


class TooMany(Exception):
    pass


@pytest.fixture
def steps(monkeypatch):
    """Counts the steps of the kernels in a job, up to a limit. Unlike seconds, they are the same on every machine."""
    call, count, most = Engine.call, 0, 0

    def counted(self, *arguments, **options):
        nonlocal count
        outcome = call(self, *arguments, **options)
        if (count := count + outcome[1][WORK] + CALL) > most:
            raise TooMany
        return outcome

    def steps(job, limit=10**10):
        nonlocal count, most
        count, most = 0, limit
        monkeypatch.setattr(Engine, "call", counted)
        job()
        return count

    return steps


@pytest.mark.parametrize("name", NETWORKS)
def test_groups_agree_with_bliss_and_keys_with_a_copy(name):
    graph, copy = network(name, 400), network(name, 400, 2)
    group = gi.automorphisms(graph)
    assert group.order == bliss(graph).count_automorphisms()
    assert all(preserves(graph, graph, one) for one in group.generators[:3])
    assert gi.canonical_key(graph) == gi.canonical_key(copy) and gi.classify([graph, copy]) == [[0, 1]]


@pytest.mark.parametrize("name", ["fat tree", "torus with leaves", "ring of cliques", "tripled torus", "binary tree"])
@pytest.mark.parametrize("question", [gi.automorphisms, gi.canonical_key])
def test_steps_grow_about_linearly(steps, name, question):
    small, large = network(name, 1000), network(name, 6000)
    assert steps(lambda: question(large)) < 2 * large.size() / small.size() * steps(lambda: question(small))


def with_cfi_pieces(core, on):
    plain, twisted = (gen.cfi(nx.complete_graph(4), twisted=flag) for flag in (False, True))
    return gen.relabel(hung(core, [twisted if v < 3 else plain for v in core], on), 1)


MECHANISMS = {  # where it is, a graph that needs it, and the question
    "if_uniform": (canonical, lambda: network("tripled torus", 600), lambda g: gi.classify([g])),
    "_find_copies": (canonical, lambda: network("binary tree", 4000), gi.canonical_key),
    "by_spectra": (canonical, lambda: gen.random_steiner(31, seed=1), gi.canonical_key),
    "by_parities": (canonical, lambda: gen.multipede(400), lambda g: gi.classify([g])),
    "pinned": (reductions, lambda: with_cfi_pieces(gen.paley(17), "vertices"), lambda g: gi.classify([g])),
    "by_choices": (canonical, lambda: with_cfi_pieces(nx.petersen_graph(), "nothing"), lambda g: gi.classify([g])),
}


@pytest.mark.parametrize("name", MECHANISMS)
def test_a_mechanism_saves_at_least_half_of_the_steps(steps, monkeypatch, name):
    module, make, question = MECHANISMS[name]
    graph = make()
    limit = 2 * steps(lambda: question(graph))
    monkeypatch.setattr(module, name, lambda *_, **__: None)
    monkeypatch.setattr(Engine.__init__, "__defaults__", (True, limit))  # this also stops a single long search
    with pytest.raises((TooMany, Spent)):
        steps(lambda: question(graph), limit)


def test_the_group_of_a_tree_takes_no_search(steps):
    tree = network("binary tree", 4000)
    assert steps(lambda: gi.automorphisms(tree)) < 3 * CALL


def test_trees_with_loops_arrows_and_colours_keep_their_groups():
    rng, igraph = random.Random(2), pytest.importorskip("igraph")
    for seed in range(60):
        graph = rng.choice((nx.Graph, nx.DiGraph))(
            nx.disjoint_union(gen.cycle(rng.randrange(3, 6)), nx.path_graph(2)).edges
        )
        for _ in range(3):
            arcs = [
                (v, len(graph) + k)[:: rng.choice((1, 1, 1, 1, -1))] for k, v in enumerate(list(graph) * (1 + seed % 2))
            ]
            graph.add_edges_from(arcs[: len(graph) * 2 if seed % 3 else -1])
        looped = rng.randrange(len(graph))
        nx.set_node_attributes(graph, {v: int(rng.random() < 0.02) for v in graph}, "color")
        oracle = igraph.Graph(len(graph), list(graph.edges), graph.is_directed())
        colors = [graph.nodes[v]["color"] + 2 * (v == looped) for v in range(len(graph))]
        graph.add_edge(looped, looped)
        group = gi.automorphisms(graph)
        assert group.order == oracle.count_automorphisms(color=colors)
        assert all(preserves(graph, graph, one) for one in group.generators[:5])


def test_a_pair_takes_few_more_steps_than_its_canonical_forms(steps, monkeypatch):
    a = with_cfi_pieces(nx.petersen_graph(), "nothing")
    b = gen.relabel(a, 2)
    assert steps(lambda: gi.is_isomorphic(a, b)) < 3 * steps(lambda: gi.classify([a, b]))
    a, b = (nx.lexicographic_product(nx.grid_2d_graph(*size, True), nx.empty_graph(3)) for size in ((20, 20), (16, 25)))
    limit = 2 * steps(lambda: gi.is_isomorphic(a, b))
    monkeypatch.setattr(pair, "if_uniform", lambda *_: None)
    with pytest.raises(TooMany):
        steps(lambda: gi.is_isomorphic(a, b), limit)


@pytest.mark.parametrize("shrunken", [False, True])
def test_classify_decides_large_multipedes(shrunken):
    plain, twisted = (gen.multipede(300, shrunken=shrunken, twisted=flag) for flag in (False, True))
    graphs = [gen.relabel(graph, seed) for seed, graph in enumerate([plain, twisted, twisted, plain])]
    assert gi.classify(graphs) == [[0, 3], [1, 2]]


def test_edge_orbits_and_sympy_agree_with_brute_force():
    rng = random.Random(0)
    for _ in range(60):
        graph = random_graph(rng, rng.choice(KINDS), rng.randrange(1, 6))
        group, every = gi.automorphisms(graph), brute_force(graph, graph)
        edge = tuple if graph.is_directed() else frozenset
        wanted = {frozenset(edge((one[u], one[v])) for one in every) for u, v in graph.edges()}
        assert {frozenset(map(edge, orbit)) for orbit in group.edge_orbits} == wanted
        names = group.vertices
        listed = [{v: names[one(k)] for k, v in enumerate(names)} for one in group.to_sympy().elements]
        assert len(listed) == len(every) and all(one in every for one in listed)


def test_the_generators_are_strong_also_across_copies():
    branch = nx.path_graph(30)
    branch.add_edges_from([(29, 30), (29, 31)])
    graph = gen.relabel(nx.disjoint_union_all([branch] * 3), 1)
    assert len({tuple(one.values()) for one in gi.isomorphisms(graph, graph)}) == 48 == gi.automorphisms(graph).order
    ring = gen.relabel(_hung(nx.cycle_graph(3), nx.path_graph(8)), 2)
    ring.add_edges_from((v, (v, k)) for v, degree in list(ring.degree) if degree == 1 for k in range(2))
    assert len({tuple(one.values()) for one in gi.isomorphisms(ring, ring)}) == 48


def test_info_gives_the_generators():
    facts = json.loads(cli("info", "-", "--json", input="a b\nb c\n").stdout)
    assert [dict(pairs) for pairs in facts["generators"]] == [{"a": "c", "c": "a"}]
