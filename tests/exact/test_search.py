"""Each of the exact solver's heavier tools, against bliss on graphs that call for it."""

import json
import random
from itertools import product

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact import direct, effort

from ..oracles import ROOT, bliss, content, hung, preserves, random_graph, shuffled, ternary_multipede

VERSIONS = "gi1", "gi2"
pytestmark = pytest.mark.usefixtures("compiled")


def standard(graph, **options):
    return content(graph, {v: k for k, v in enumerate(gi.canonical_order(graph, **options))}.get)


def check_group(graph):
    group, peer = gi.automorphisms(graph), bliss(graph)
    assert group.order == peer.count_automorphisms()
    assert all(preserves(graph, graph, generator) for generator in group.generators[:5])
    labels, links = list(graph), nx.empty_graph(graph)
    links.add_edges_from((labels[v], labels[u]) for one in peer.automorphism_group() for v, u in enumerate(one))
    assert set(map(frozenset, group.orbits)) == set(map(frozenset, nx.connected_components(links)))
    if group.order < 200:
        assert len({tuple(map(one.get, graph)) for one in gi.isomorphisms(graph, graph)}) == group.order


def check_pair(a, b, rng, keys=True):
    a, b, expected = shuffled(a, rng), shuffled(b, rng), bliss(a).isomorphic_bliss(bliss(b))
    result = gi.solve(a, b)
    assert result.isomorphic == expected and result.proven and (not expected or preserves(a, b, result.mapping))
    for version in VERSIONS * keys:
        assert (gi.canonical_key(a, version=version) == gi.canonical_key(b, version=version)) == expected
    return result


def designs(seed):
    yield gen.hadamard(24, doublings=1, switches=1 + seed % 3, seed=seed)
    yield gen.hadamard(16, doublings=2, switches=seed % 4, seed=seed)
    yield gen.switched_latin(10, 1 + seed % 3, seed)
    yield gen.switched_latin(14, 2, seed)


@pytest.mark.slow
def test_designs(size):
    rng = random.Random(0)
    pairs = [pair for seed in range(3) for pair in zip(designs(seed), designs(seed + 3))]
    for a, b in size(pairs, pairs[1:2]):
        check_group(shuffled(a, rng))
        check_pair(a, a, rng)
        check_pair(a, b, rng)


@pytest.mark.slow
def test_planes():
    """The Hall planes' groups are known: 311,040 collineations for order 9, and 921,600 for 16."""
    rng = random.Random(0)
    for q, order in ((9, 311_040), (16, 921_600)):
        hall, other = shuffled(gen.hall_plane(q), rng), shuffled(gen.hall_plane(q), rng)
        assert gi.automorphisms(hall).order == order and preserves(hall, other, gi.solve(hall, other).mapping)
        assert not gi.solve(hall, gen.projective_plane(q)) and not gi.solve(gen.projective_plane(q), hall)
        assert all(standard(hall, version=version) == standard(other, version=version) for version in VERSIONS)
    twice = nx.disjoint_union(gen.hall_plane(9), gen.hall_plane(9))
    assert gi.automorphisms(shuffled(twice, rng)).order == 2 * 311_040**2
    assert gi.classify(
        [twice, shuffled(twice, rng), nx.disjoint_union(gen.hall_plane(9), gen.projective_plane(9))]
    ) == [[0, 1], [2]]


def lifted(rng, n, fibre):
    """A random cover of a small multigraph by a cyclic group: regular, with some symmetry."""
    graph = nx.Graph()
    for _ in range(rng.randrange(2, 4)):
        for u, v in enumerate(rng.sample(range(n), n)):
            shift = rng.randrange(1, fibre)
            graph.add_edges_from(((u, x), (v, (x + shift) % fibre)) for x in range(fibre))
    return graph


@pytest.mark.sampled(2)
def test_the_wide_search_agrees_on_any_graph(monkeypatch, size):
    """It normally gets only graphs that are too large to check in numbers, so here it gets all."""
    rng = random.Random(0)
    graphs = [lifted(rng, rng.choice((2, 3, 4)), rng.choice((12, 13, 16))) for _ in range(size(60, 4))]
    graphs += [gen.cfi(nx.complete_graph(4), twisted=twisted) for twisted in (False, True)]
    graphs += [gen.srg29(), nx.hypercube_graph(5), gen.latin(6), gen.lattice(6), gen.steiner(15)][: size(5, 2)]
    keys = list(map(gi.canonical_key, graphs))
    monkeypatch.setattr(effort, "_BRIEF", 0)
    monkeypatch.setattr(effort, "_WIDE", 1)
    graphs, keys = zip(*sorted(zip(graphs, keys), key=lambda pair: (len(pair[0]), pair[0].size())))
    for a, b, key in zip(graphs, graphs[1:], keys):
        check_group(shuffled(a, rng))
        check_pair(a, b, rng)
        assert gi.canonical_key(shuffled(a, rng)) == key


def test_results_repeat():
    a, b = (gen.relabel(gen.hall_plane(9), seed) for seed in (1, 2))
    assert gi.solve(a, b) == gi.solve(a, b) and gi.automorphisms(a).generators == gi.automorphisms(a).generators


def parity_graph(rng, n, sums, odd):
    """Like a multipede, but with sums of 3 to 5 bits, and so few of them that symmetries may remain."""
    graph = nx.Graph()
    for k in range(sums):
        pairs = rng.sample(range(n), rng.choice((3, 3, 4, 5)))
        for bits in product((0, 1), repeat=len(pairs)):
            if sum(bits) % 2 == (k in odd):
                graph.add_edges_from(((k, bits), end) for end in zip(pairs, bits))
    return graph


@pytest.mark.slow
def test_parities(size):
    rng, verdicts = random.Random(0), []
    for seed in range(size(30, 2)):
        n, sums = 45, size(rng.randrange(38, 55), 30 + 20 * seed)
        a, b = (parity_graph(random.Random(seed), n, sums, odd) for odd in ((), rng.sample(range(sums), 9)))
        result = check_pair(a, b, rng, keys=False)
        verdicts.append(result.isomorphic or "even or an odd" in result.reason and "parity")
        check_group(a)
    assert min(verdicts.count(True), verdicts.count("parity")) > size(5, 0)


@pytest.mark.slow
def test_parities_can_agree_where_graphs_differ():
    """The part that counts modulo 2 is the same in both, and hangs on a part that counts modulo 3."""
    rng, verdicts = random.Random(0), []
    for seed, odd in product(range(3), (0, -1)):
        a, b = (
            nx.union(gen.multipede(60, seed), ternary_multipede(12, k, seed), rename=("two", "three"))
            for k in (-1, odd)
        )
        for graph in (a, b):
            graph.add_edges_from((f"two{bit}", f"three{(0, x)}") for bit in (0, 1) for x in range(3))
        result = check_pair(a, b, rng, keys=False)
        verdicts.append(result.isomorphic)
        assert "even or an odd" not in result.reason
    assert verdicts == [False, True] * 3


@pytest.mark.slow
@pytest.mark.parametrize("shrunken", [False, True])
def test_large_multipedes(shrunken):
    rng = random.Random(0)
    a, twisted = (shuffled(gen.multipede(400, shrunken=shrunken, twisted=twisted), rng) for twisted in (False, True))
    b = shuffled(a, rng)
    assert preserves(a, b, gi.solve(a, b).mapping) and gi.automorphisms(a).order == 1
    assert "even or an odd" in gi.solve(a, twisted).reason


def test_published_multipedes(data):
    paths = sorted(data.glob("multipedes/*-[rtz]2-*-1"))
    assert len(paths) == 18
    for path in paths:
        a, b = gi.read_graph(path), gi.read_graph(path.with_name(path.name[:-1] + "2"))
        result = gi.solve(a, b)
        assert not result if "z2" in path.name else preserves(a, b, result.mapping)


@pytest.mark.sampled(2)
def test_trees_with_many_equal_branches(size):
    rng = random.Random(0)
    branch = gen.preferential_tree(30)
    trees = [gen.preferential_tree(n, seed) for n in (25, 40, size(600, 90)) for seed in range(4)]
    trees += [nx.balanced_tree(3, 4), nx.rooted_product(nx.star_graph(3), branch, 0)]
    for tree in trees:
        check_group(shuffled(tree, rng))
        check_pair(tree, tree, rng)


def test_the_canonical_order_gives_one_graph_for_each_class(size):
    rng = random.Random(0)
    for kind, n in product((nx.Graph, nx.DiGraph, nx.MultiGraph), (0, 1, 7, 40)):
        graph = random_graph(rng, kind, n, (1, 2), ("r", "g"))
        assert sorted(gi.canonical_order(graph, color=None)) == list(graph)
        assert standard(graph, color="color") == standard(shuffled(graph, rng), color="color")
    with pytest.raises(gi.InputError, match="gi1, gi2"):
        gi.canonical_key(graph, color=None, version="2")


def test_the_compiled_reader_changes_nothing(monkeypatch):
    rng = random.Random(0)
    values = [(1,), (1, 2), (1.0, 1, -0.0, 0), ("a", "b", 1), (2,), (2**60, 2.0**60 + 1024), (True, 0.5), range(99)]
    graphs = [gen.molecule(25, seed) for seed in range(5)]
    for weights, colors, n in product(values, [(None,), *values], (5, 30)):
        graph = random_graph(rng, nx.Graph, n, weights, colors)
        for data in (*(graph.nodes[v] for v in graph), *(graph.edges[edge] for edge in graph.edges)):
            if None in data.values() or rng.random() < 0.03:
                data.clear()
            elif rng.random() < 0.03:
                data["other"] = []
        graphs.append(nx.relabel_nodes(graph, rng.choice([int, str, lambda v: 3 * v - 1])))

    def answers():
        for graph in graphs:
            options = {"weight": "order", "color": "element"} if len(graph) == 25 else {"color": "color"}
            other = shuffled(graph, random.Random(0))
            yield gi.canonical_key(graph, **options), gi.solve(graph, other, **options), gi.solve(graph, other).reason
            yield gi.automorphisms(graph, **options, weight_tol=0), gi.solve(graph, graphs[-1], color="color")

    quick = list(answers())
    if not direct._reader():
        pytest.skip("the compiled reader needs numba")
    monkeypatch.setattr(direct, "_READER", None)
    assert quick == list(answers())


def keyed_designs():
    yield "Hall 9", gen.hall_plane(9)
    yield "Hall 16", gen.hall_plane(16)
    yield "plane 8", gen.projective_plane(8)
    yield "doubled Hadamard 48", gen.hadamard(48, doublings=1)
    yield "Hadamard 36", gen.hadamard(36)
    yield "Hadamard 32", gen.hadamard(32, doublings=2)
    yield "two planes", nx.disjoint_union(gen.hall_plane(9), gen.projective_plane(9))


@pytest.mark.parametrize("version", VERSIONS)
def test_stored_keys_of_designs_stay_valid(version):
    """Those of gi1 are from the release, which searched depth first."""
    stored = json.loads((ROOT / "tests/cases/design_keys.json").read_bytes())[version]
    graphs = dict(keyed_designs())
    assert {name: gi.canonical_key(gen.relabel(graphs[name]), version=version) for name in stored} == stored


@pytest.mark.sampled(99)
@pytest.mark.parametrize("on", ["vertices", "stalks", "edges", "links", "nothing"])
def test_pieces_that_appear_only_after_a_choice(on, size):
    rng, verdicts = random.Random(0), set()
    cfi = [gen.cfi(nx.complete_graph(4), twisted=twisted) for twisted in (False, True)]
    prisms = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)
    cases = [(gen.cycle(12), prisms), (gen.cycle(6), cfi), (nx.petersen_graph(), (gen.rook(), gen.shrikhande()))]
    for core, kinds in size(cases * 3, cases[:1]):
        count = core.size() if on in ("edges", "links") else len(core)
        pieces = [kinds[k < 2] for k in range(count)]
        a, b = (hung(core, rng.sample(pieces, count), on) for _ in "ab")
        for other in (a, b):
            verdicts.add(same := check_pair(a, other, rng, keys=False).isomorphic)
            assert len(gi.classify([shuffled(a, rng), shuffled(other, rng)])) == 2 - same
    assert True in verdicts and (False in verdicts or size(False, True))


@pytest.mark.slow
def test_a_hard_core_with_pieces():
    """Choice by choice, the search of these planes would not finish."""
    rng = random.Random(0)
    a, b = (hung(plane, [gen.shrikhande()] * len(plane)) for plane in (gen.hall_plane(9), gen.projective_plane(9)))
    a, b, copy = (shuffled(graph, rng) for graph in (a, b, a))
    assert preserves(a, copy, gi.solve(a, copy).mapping) and not gi.is_isomorphic(a, b)
    assert gi.classify([a, b, copy]) == [[0, 2], [1]]


def test_the_failures_of_pieces_do_not_multiply():
    """A search that sees it as one graph does not finish. The two patterns of twists differ in their runs."""
    cfi = [gen.cfi(nx.complete_graph(4), twisted=twisted) for twisted in (False, True)]
    a, b = (hung(gen.cycle(24), [cfi[int(bit)] for bit in bits * 2]) for bits in ("001011100110", "001011010110"))
    copy = gen.relabel(a, 1)
    assert preserves(a, copy, gi.solve(a, copy).mapping) and not gi.solve(gen.relabel(b), copy)
    assert gi.classify([a, b, copy]) == [[0, 2], [1]]
