"""Ordinary networks: right groups and keys, in steps that grow about linearly. And each mechanism earns its place."""

import json
import random
from functools import partial

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.core.convert import as_graph
from gi_lab.core.deadline import NEVER
from gi_lab.exact import canonical, choices, effort, reductions
from gi_lab.exact.encode import encode
from gi_lab.exact.engine import CALL, Engine, Spent
from gi_lab.exact.group import with_lasting_order
from gi_lab.exact.kernels.base import WORK
from gi_lab.exact.parity import Parities
from gi_lab.exact.stage import Stage
from gi_lab.exact.wide.tree import Tree
from gi_lab.studies import peers

from ..oracles import KINDS, bliss, brute_force, cli, hung, preserves, random_graph, shuffled
from .networks import NETWORKS, _hung

pytestmark = pytest.mark.usefixtures("compiled")


def network(name, n, seed=1):
    return gen.relabel(nx.convert_node_labels_to_integers(NETWORKS[name](n)), seed)


class TooMany(Exception):
    pass


@pytest.fixture
def steps(monkeypatch):
    """Counts the steps of the kernels in a job, up to a limit. Unlike seconds, they are the same on every machine."""
    call, walk, count, most = Engine.call, Tree.walk, 0, 0

    def add(work):
        nonlocal count
        count += work
        if count > most:
            raise TooMany

    def counted_call(self, *arguments, **options):
        outcome = call(self, *arguments, **options)
        add(outcome[1][WORK] + CALL)
        return outcome

    def counted_walk(self, *arguments, **options):
        before, outcome = self.work, walk(self, *arguments, **options)
        add(self.work - before)
        return outcome

    def steps(job, limit=10**10):
        nonlocal count, most
        count, most = 0, limit
        monkeypatch.setattr(Engine, "call", counted_call)
        monkeypatch.setattr(Tree, "walk", counted_walk)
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


@pytest.mark.parametrize("name", NETWORKS)
def test_groups_agree_with_nauty(name):
    """It gives the order as a float times a power of ten."""
    graph = network(name, 300)
    _, digits, power, orbit_of, _ = pytest.importorskip("pynauty").autgrp(peers.to_nauty(graph))
    group = gi.automorphisms(graph)
    assert group.order / 10**power == pytest.approx(digits, rel=1e-9)
    assert all(orbit_of[v] == min(orbit) for orbit in group.orbits for v in orbit)


@pytest.mark.parametrize(
    "name", ["fat tree", "torus with leaves", "ring of cliques", "tripled torus", "binary tree", "CFI"]
)
@pytest.mark.parametrize("question", [gi.automorphisms, gi.canonical_key])
def test_steps_grow_about_linearly(steps, name, question):
    small, large = (network(name, n * (1 + 2 * (name == "CFI"))) for n in (1000, 6000))
    assert steps(lambda: question(large)) < 2 * large.size() / small.size() * steps(lambda: question(small))


def with_cfi_pieces(core, on, odd=(0, 1, 2)):
    plain, twisted = (gen.cfi(nx.complete_graph(4), twisted=flag) for flag in (False, True))
    return gen.relabel(hung(core, [twisted if v in odd else plain for v in core], on), 1)


def with_pieces(core, piece):
    return gen.relabel(hung(core, [piece] * len(core), "nothing"), 1)


def nothing(*_):
    return None


def classify(graph):
    return gi.classify([graph])


def with_twisted_cfi(graph):
    twisted = gen.cfi(nx.random_regular_graph(3, len(graph) // 10, 1), twisted=True)
    assert not gi.is_isomorphic(graph, twisted)


MECHANISMS = {  # how to turn it off, a graph that needs it, and the question
    "first leaf": ((Stage, "uniform", None), lambda: network("tripled torus", 600), classify),
    "copies": ((canonical, "_find_copies", nothing), lambda: network("binary tree", 4000), gi.canonical_key),
    "spectra": ((Engine, "spectra", lambda *_: (None, b"")), lambda: gen.random_steiner(31, seed=1), gi.canonical_key),
    "parities": ((reductions, "has_small_cells", nothing), lambda: gen.multipede(400), classify),
    "pinning": ((reductions, "pinned", nothing), lambda: with_cfi_pieces(gen.paley(17), "vertices"), classify),
    "choices": ((canonical, "by_choices", nothing), lambda: with_cfi_pieces(nx.petersen_graph(), "nothing"), classify),
    "one orbit": (
        (choices._Choice, "is_one_orbit", nothing),
        lambda: with_pieces(gen.latin(6), gen.cycle(5)),
        classify,
    ),
    "needless choices": (
        (choices._Choice, "is_needless", nothing),
        lambda: with_pieces(gen.switched_latin(8, 1), gen.cycle(5)),
        classify,
    ),
    "probing": (
        (effort, "_attempts", lambda *given, probing, attempts=effort._attempts: attempts(*given, False)),
        lambda: with_cfi_pieces(nx.heawood_graph(), "nothing"),
        gi.automorphisms,
    ),
    "greatest child": ((Stage, "greatest", []), lambda: network("CFI", 1800), gi.canonical_key),
    "marking a pair": ((Stage, "marked", []), lambda: network("CFI", 10_000), with_twisted_cfi),
    "group by parities": ((Parities, "group", nothing), lambda: network("CFI", 10_000), gi.automorphisms),
    "stopping early": ((Stage, "marked_group", None), lambda: network("CFI", 10_000), gi.canonical_key),
}


@pytest.mark.parametrize("name", MECHANISMS)
def test_a_mechanism_saves_at_least_half_of_the_steps(steps, monkeypatch, name):
    switch, make, question = MECHANISMS[name]
    graph = make()
    limit = 2 * steps(lambda: question(graph))
    monkeypatch.setattr(*switch)
    monkeypatch.setattr(Engine.__init__, "__defaults__", (True, limit))  # this also stops a single long search
    with pytest.raises((TooMany, Spent)):
        steps(lambda: question(graph), limit)


def cfi_with_a_constraint(base, seed):
    """Three new vertices allow three of the four ways to swap two pairs, which no linear equation says."""
    graph = nx.convert_node_labels_to_integers(gen.cfi(base))
    first, second = random.Random(seed).sample([one for one in gi.automorphisms(graph).orbits if len(one) == 2], 2)
    for i, j in ((0, 0), (0, 1), (1, 0)):
        nx.add_path(graph, [first[i], len(graph), second[j]])
    return graph


@pytest.mark.parametrize("seed", range(4))
def test_groups_by_parities_are_whole_and_change_no_key(monkeypatch, seed):
    """Over a bridge, a target is no orbit. Over a double cover, the group does more than swap."""
    rng, base = random.Random(seed), nx.random_regular_graph(3, 240, seed)
    bridged = nx.disjoint_union(nx.random_regular_graph(3, 200, seed), nx.random_regular_graph(3, 40, seed))
    bridged.add_edge(0, 200)
    cover = nx.tensor_product(nx.random_regular_graph(3, 120, seed), nx.path_graph(2))
    graphs = [cfi_with_a_constraint(base, seed), *(gen.cfi(one, twisted=seed > 1) for one in (base, bridged, cover))]
    graphs = [shuffled(graph, rng) for graph in graphs]
    for graph in graphs:
        group = gi.automorphisms(graph)
        assert group.order == bliss(graph).count_automorphisms()
        assert preserves(graph, graph, group.generators[seed])
    keys = list(map(gi.canonical_key, graphs))
    monkeypatch.setattr(Stage, "greatest", [])
    assert keys == [gi.canonical_key(shuffled(graph, rng)) for graph in graphs]


def test_the_generators_from_parities_are_strong(monkeypatch):
    monkeypatch.setattr("gi_lab.exact.kernels.stack.DEEP", 1)
    monkeypatch.setattr("gi_lab.exact.stage._VERY_DEEP", 1)
    monkeypatch.setattr("gi_lab.exact.stage._RANKING", 10**6)
    monkeypatch.setattr("gi_lab.exact.stage._LOCAL", 0)
    monkeypatch.setattr(canonical, "_BRIEF", 0)
    monkeypatch.setattr(Stage, "uniform", None)
    group, answers = Parities.group, []
    monkeypatch.setattr(Parities, "group", lambda self: answers.append(group(self)) or answers[-1])
    graph = gen.relabel(gen.cfi(nx.frucht_graph()), 1)
    assert len({tuple(one.values()) for one in gi.isomorphisms(graph, graph)}) == 2**7 and any(answers)


@pytest.mark.parametrize("question", [gi.automorphisms, gi.canonical_key])
def test_local_symmetries_on_a_regular_core_need_no_equations(monkeypatch, question):
    graph = network("doubled links", 3000)
    answer = question(graph)
    monkeypatch.setattr("gi_lab.exact.stage.Parities", None)
    assert question(graph) == answer


def test_equal_cliques_are_searched_once(steps):
    few, many = (network("windmill", n) for n in (300, 3000))
    assert steps(lambda: gi.canonical_key(many)) - steps(lambda: gi.canonical_key(few)) < 10 * many.size()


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
    for b in (gen.relabel(a, 2), with_cfi_pieces(nx.petersen_graph(), "nothing", (0, 1, 7))):
        assert steps(partial(gi.is_isomorphic, a, b)) < 3 * steps(partial(gi.classify, [a, b]))
    a, b = (nx.lexicographic_product(nx.grid_2d_graph(*size, True), nx.empty_graph(3)) for size in ((20, 20), (16, 25)))
    limit = 2 * steps(lambda: gi.is_isomorphic(a, b))
    monkeypatch.setattr(Stage, "uniform", None)
    with pytest.raises(TooMany):
        steps(lambda: gi.is_isomorphic(a, b), limit)


@pytest.mark.parametrize("shrunken", [False, True])
def test_classify_and_unique_decide_large_multipedes(shrunken):
    plain, twisted = (gen.multipede(300, shrunken=shrunken, twisted=flag) for flag in (False, True))
    graphs = [gen.relabel(graph, seed) for seed, graph in enumerate([plain, twisted, twisted, plain])]
    assert gi.classify(graphs) == [[0, 3], [1, 2]]
    lines = [nx.to_sparse6_bytes(graph, header=False).decode() for graph in graphs]
    assert cli("unique", input="".join(lines)).stdout == "".join(lines[:2])


@pytest.mark.parametrize("name", NETWORKS)
def test_the_lasting_order_brings_the_orbits_with_it(name):
    graph = network(name, 400)
    orbit_of = with_lasting_order(encode([as_graph(graph)])[0], Engine(NEVER))[0].orbit_of
    assert all(orbit_of[v] == min(orbit) for orbit in gi.automorphisms(graph).orbits for v in orbit)


def test_eigenvectors_search_the_graph_once(steps):
    graph = network("ring of cliques", 1000)
    assert steps(lambda: gi.canonical_eigenvectors(graph, 2)) < 1.2 * steps(lambda: gi.automorphisms(graph))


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
