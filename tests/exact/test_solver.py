import json
import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import islice, permutations

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gi_lab as gi
from gi_lab import generators as gen

from ..oracles import KINDS, ROOT, bliss, brute_force, content, preserves, random_graph, shuffled

CASES = json.loads((ROOT / "tests/cases/pairs.json").read_bytes())
pytestmark = pytest.mark.usefixtures("size")


def frozen(mappings):
    return sorted(sorted(mapping.items()) for mapping in mappings)


def weighted_path(*weights):
    return nx.Graph((k, k + 1, {"weight": weight}) for k, weight in enumerate(weights))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_pairs_that_break_other_tools(case):
    a, b = (KINDS[case["directed"] + 2 * case["multigraph"]]() for _ in "ab")
    for graph, side in ((a, case["a"]), (b, case["b"])):
        graph.add_nodes_from(map(tuple, side["nodes"]))
        graph.add_edges_from(map(tuple, side["edges"]))
    result = gi.solve(a, b, weight_tol=0)
    assert result.isomorphic is case["isomorphic"] and result.proven
    assert preserves(a, b, result.mapping) if result else result.mapping is None
    assert (gi.canonical_key(a, color="color") == gi.canonical_key(b, color="color")) is case["isomorphic"]
    assert len(list(islice(gi.isomorphisms(a, b, weight_tol=0), 1))) == case["isomorphic"]


@pytest.mark.sampled(5)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weights, colors", [((1,), (None,)), ((0, 1, 2.5), (None,)), (("x", 1), ("r", 7, None))])
def test_against_brute_force(kind, weights, colors, size):
    rng = random.Random(0)
    for _ in range(size(120, 30)):
        a = random_graph(rng, kind, rng.randrange(6), weights, colors)
        b = shuffled(a, rng)
        if b.number_of_edges() and rng.random() < 0.5:  # move one end of an edge
            u, v, data = rng.choice(list(b.edges(data=True)))
            b.remove_edge(u, v)
            b.add_edge(u, rng.choice(list(b)), **data)
        before, truth, own = content(a), brute_force(a, b), brute_force(a, a)
        result = gi.solve(a, b, color="color")
        assert result.mapping in truth if truth else result.isomorphic is False
        assert frozen(gi.isomorphisms(a, b, color="color")) == frozen(truth)
        assert gi.classify([a, b], color="color") == ([[0, 1]] if truth else [[0], [1]])
        group = gi.automorphisms(a, color="color")
        assert group.order == len(own) and all(generator in own for generator in group.generators)
        assert set(map(frozenset, group.orbits)) == {frozenset(mapping[v] for mapping in own) for v in a}
        assert content(a) == before


def assembled(rng, depth):
    """Unions, joins and complements of repeated pieces: the graphs that get taken apart."""
    if depth == 0:
        n = rng.randrange(1, 7)
        return rng.choice([gen.cycle(n + 2), nx.gnp_random_graph(n, 0.5, rng), nx.random_regular_graph(3, 8, rng)])
    pieces = [assembled(rng, depth - 1) for _ in range(2)]
    whole = nx.disjoint_union_all(rng.choices(pieces, k=rng.randrange(1, 4)))
    whole.add_edges_from([(0, len(whole) - 1)] * (len(whole) > 1 and rng.random() < 0.2))
    return nx.complement(whole) if rng.random() < 0.5 else whole


@pytest.mark.sampled(2)
def test_assembled_graphs_against_bliss(size):
    rng = random.Random(1)
    for _ in range(size(150, 12)):
        a = assembled(rng, rng.randrange(1, size(4, 3)))
        b = shuffled(a, rng)
        assert preserves(a, b, gi.solve(a, b).mapping) and gi.canonical_key(a) == gi.canonical_key(b)
        order = bliss(a).count_automorphisms()
        assert gi.automorphisms(b).order == order
        assert len(set(map(str, islice(gi.isomorphisms(a, b), 60)))) == min(order, 60)
        other = nx.disjoint_union(a, nx.random_regular_graph(3, 8, rng))
        b = shuffled(nx.disjoint_union(a, nx.random_regular_graph(3, 8, rng)), rng)
        assert gi.is_isomorphic(other, b) == bliss(other).isomorphic_bliss(bliss(b))


def simple_form(graph, numbers):
    """For bliss: each arc becomes a path through two vertices, coloured by its weight and direction."""
    plain = nx.empty_graph(graph)
    colors = [("vertex", color) for _, color in graph.nodes(data="color")]
    for k, (u, v, weight) in enumerate(graph.edges(data="weight", default=1)):
        nx.add_path(plain, [u, (k, 0), (k, 1), v])
        colors += [(weight, 0), (weight, graph.is_directed())]
    return bliss(plain), [numbers.setdefault(color, len(numbers)) for color in colors]


def decorated(rng, kind, depth):
    """Repeated weighted pieces, some of them joined all to all."""
    if depth == 0:
        return random_graph(rng, kind, rng.randrange(1, 5), (1, 2), ("r", "r", "r", "g"))
    pieces = rng.choices([decorated(rng, kind, depth - 1) for _ in range(2)], k=rng.randrange(2, 5))
    whole, weight = nx.disjoint_union_all(pieces), rng.choice([None, 1, 2])
    piece = [k for k, one in enumerate(pieces) for _ in one]
    joins = [(u, v) for u in whole for v in whole if piece[u] < piece[v]] if weight else []
    whole.add_edges_from(joins + [(v, u) for u, v in joins if kind().is_directed() and weight == 1], weight=weight)
    return whole


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_large_graphs_of_every_kind_against_bliss(kind, size):
    rng = random.Random(4)
    for _ in range(size(25, 2)):
        a = nx.disjoint_union(decorated(rng, kind, 2), decorated(rng, kind, 2))
        b, numbers = shuffled(a, rng), {}
        assert preserves(a, b, gi.solve(a, b, color="color").mapping)
        assert gi.canonical_key(a, color="color") == gi.canonical_key(b, color="color")
        assert len(list(islice(gi.isomorphisms(a, b, color="color"), 30))) == min(
            gi.automorphisms(a, color="color").order, 30
        )
        for graph in (a, b):
            graph.add_edge(*rng.sample(list(graph), 2), weight=2)
        (first, colors_a), (second, colors_b) = simple_form(a, numbers), simple_form(b, numbers)
        same = len(colors_a) == len(colors_b) and first.isomorphic_bliss(second, color1=colors_a, color2=colors_b)
        assert gi.is_isomorphic(a, b, color="color") == same == (len(gi.classify([a, b], color="color")) == 1)
        if kind is nx.DiGraph:  # in the other kinds, the paths add symmetries of their own
            assert gi.automorphisms(a, color="color").order == first.count_automorphisms(color=colors_a)


def test_a_misspelled_attribute_is_refused():
    for option in ("weight", "color"):
        with pytest.raises(gi.InputError, match="'lenght'"):
            gi.solve(weighted_path(1, 2), weighted_path(1, 3), **{option: "lenght"})


@pytest.mark.slow
def test_all_small_graphs(size):
    rng = random.Random(2)
    atlas, largest = nx.graph_atlas_g()[1 : size(None, 53)], list(gen.all_graphs(size(8, 6)))
    assert len(largest) == size(12346, 156) and len(gi.classify(atlas)) == len(atlas)
    for graph in atlas + largest:
        copy = shuffled(graph, rng)
        assert preserves(graph, copy, gi.solve(graph, copy).mapping)
        assert gi.automorphisms(copy).order == bliss(graph).count_automorphisms()
    by_degrees = sorted(largest, key=lambda graph: sorted(degree for _, degree in graph.degree))
    assert not any(map(gi.is_isomorphic, by_degrees, by_degrees[1:]))


@pytest.mark.sampled(2)
def test_hard_generated_pairs(size):
    base, k, n, v = nx.random_regular_graph(3, size(30, 6), 0), size(6, 1), size(9, 6), size(21, 15)
    for a, b in [
        (gen.cfi(base), gen.cfi(base, twisted=True)),
        (gen.tnn(k), gen.tnn(k, 2)),
        (gen.random_latin(n, seed=0), gen.random_latin(n, seed=1)),
        (gen.random_steiner(v, seed=0), gen.random_steiner(v, seed=1)),
    ]:
        copy = gen.relabel(a, 1)
        assert preserves(a, copy, gi.solve(a, copy).mapping) and not gi.is_isomorphic(copy, b)
        assert gi.classify([a, b, copy]) == [[0, 2], [1]]


@pytest.mark.slow
def test_depth_is_not_bound_by_recursion(size):
    n = size(20_000, 1100)
    for graph in (nx.star_graph(n), nx.random_labeled_tree(n, seed=0), nx.empty_graph(n)):
        assert gi.classify([graph, copy := gen.relabel(graph)]) == [[0, 1]] and gi.is_isomorphic(graph, copy)
    group = gi.automorphisms(nx.star_graph(5000))
    assert group.order == math.factorial(5000) and "e16325" in repr(group)


def test_every_kind_of_input():
    igraph, rustworkx = pytest.importorskip("igraph"), pytest.importorskip("rustworkx")
    for kind in (nx.Graph, nx.DiGraph):
        graph = kind([(0, 1, {"weight": 2}), (1, 2, {"weight": 3}), (2, 2, {"weight": 1}), (3, 0, {"weight": 1})])
        matrix = nx.to_numpy_array(graph, range(4))
        forms = [matrix, matrix.tolist(), sparse.coo_array(matrix), sparse.csc_matrix(matrix.astype(int))]
        forms += [igraph.Graph.from_networkx(graph), rustworkx.networkx_converter(graph)]
        assert gi.classify([graph, *forms]) == [list(range(7))]
        assert all(gi.solve(graph, form).mapping == {v: v for v in graph} for form in forms)


def test_weights_compare_by_value():
    for group in ([2, 2.0, Fraction(2), Decimal(2), np.int8(2)], [0.0, -0.0], [2**53], [2**53 + 1], ["2"]):
        graphs = [weighted_path(weight, "x") for weight in group]
        assert len(set(map(gi.canonical_key, graphs))) == 1 and gi.is_isomorphic(graphs[0], graphs[-1])
    assert len({gi.canonical_key(weighted_path(w)) for w in (2, "2", 2**53, 2**53 + 1, 0, 1)}) == 6
    with pytest.raises(gi.InputError, match=r"nan of edge \(1, 2\)"):
        gi.solve(weighted_path(1, math.nan), weighted_path(1, 1))
    assert gi.is_isomorphic(weighted_path(1, 2), weighted_path(3, 4), weight=None)


@pytest.mark.slow
def test_weight_tolerance_against_brute_force():
    rng = random.Random(3)
    verdicts = set()
    for _ in range(300):
        a = random_graph(rng, rng.choice(KINDS[:2]), rng.randrange(1, 6), weights=(1, 2, 3, 4))
        b = shuffled(a, rng)
        for *_, data in b.edges(data=True):
            data["weight"] += rng.choice([-1, 0, 0, 1, 1, 2])
        mappings = [dict(zip(a, image)) for image in permutations(b)]
        edges = a.edges(data="weight")
        truth = [
            m for m in mappings if all(m[v] in b[m[u]] and abs(b[m[u]][m[v]]["weight"] - w) <= 1 for u, v, w in edges)
        ]
        result = gi.solve(a, b, weight_tol=1)
        assert result.mapping in truth if truth else result.isomorphic is False
        assert frozen(gi.isomorphisms(a, b, weight_tol=1)) == frozen(truth)
        verdicts.add(result.isomorphic)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "a, b, words",
    [
        (nx.path_graph(3), nx.path_graph(4), "3 vertices and the second has 4"),
        (nx.path_graph(3), gen.cycle(3), "2 edges and the second has 3"),
        (nx.path_graph("abcd"), nx.star_graph("wxyz"), "1 vertex of degree 3 (namely 'w')"),
        (nx.path_graph(3), nx.path_graph(3, nx.DiGraph), "second graph is directed"),
        (weighted_path(1, 2), weighted_path(1, 3), "only the weights differ"),
        (weighted_path(1, 0.1 + 0.2), weighted_path(1, 0.3), "only by the rounding of their weights. weight_tol=1e-16"),
        (weighted_path(1, 0.3 + 1e-9), weighted_path(1, 0.3), "only slightly, and with weight_tol=1e-08"),
        (gen.cycle(6), nx.disjoint_union(gen.cycle(3), gen.cycle(3)), "1 connected component and the second has 2"),
        (nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3), "12 closed walks of length 3"),
        (gen.rook(), gen.shrikhande(), "whose neighbours form 0 triangles"),
    ],
)
def test_a_no_says_why(a, b, words):
    assert words in gi.solve(a, b).reason


def test_steps_show_the_search():
    a, b = gen.paley(13), gen.relabel(gen.paley(13), 2)
    result = gi.solve(a, b, trace=True)
    accepted = [step for step in result.steps if step.outcome == "accepted"]
    assert result.steps[0].allowed.all() and all(result.mapping[s.vertex] == s.candidate for s in accepted)
    assert np.argwhere(accepted[-1].allowed).tolist() == sorted(map(list, result.mapping.items()))
    refused = gi.solve(gen.rook(), gen.shrikhande(), trace=True)
    assert sum(step.outcome == "undone" for step in refused.steps) == refused.backtracks > 0


def test_stored_keys_stay_valid():
    """Users store keys. A change that moves one of these needs a new key version, and a way to get the old."""
    pinned = json.loads((ROOT / "tests/cases/keys.json").read_bytes())
    assert {name: gi.canonical_key(graph, color="color") for name, graph in keyed_graphs().items()} == pinned


def keyed_graphs():
    mixed = nx.MultiDiGraph([(0, 1, {"weight": "x"}), (0, 1, {"weight": 0.5}), (1, 1), (2, 0, {"weight": 2**70})])
    mixed.nodes[2]["color"] = ("a", 1)
    return {
        "empty": nx.Graph(),
        "path": nx.path_graph(5),
        "Petersen": nx.petersen_graph(),
        "Frucht": gen.frucht(),
        "weighted": gen.isospectral_pair(1, 2, 3)[0],
        "mixed": mixed,
        "Shrikhande": gen.shrikhande(),
        "Steiner": gen.steiner(19),
        "TNN": gen.tnn(2),
        "CFI": gen.cfi(nx.petersen_graph(), twisted=True),
        "tree": nx.balanced_tree(3, 4),
        "grid": nx.grid_2d_graph(9, 7, periodic=True),
    }


def test_a_trace_changes_nothing_else(size):
    """Without a trace, a small pair's first two searches are one call."""
    rng = random.Random(0)
    pairs = [(nx.random_regular_graph(3, n, n), nx.random_regular_graph(3, n, 1)) for n in range(6, size(60, 12), 2)]
    pairs += [(gen.rook(), gen.shrikhande())]
    pairs += size([(gen.tnn(2), gen.tnn(2, 2)), (gen.steiner(19), gen.random_steiner(19))], [])
    pairs += [(gen.multipede(n), gen.multipede(n, twisted=True)) for n in size((5, 12, 30), (5,))]
    pairs += [[random_graph(rng, nx.DiGraph, 5, (1, 2), "ab") for _ in "ab"] for _ in range(20)]
    for a, b in pairs:
        for other in (shuffled(a, rng), shuffled(b, rng)):
            short, traced = (gi.solve(a, other, color="color", trace=trace) for trace in (False, True))
            assert vars(short) == vars(traced) | {"steps": short.steps}
