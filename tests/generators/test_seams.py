"""The generators take what the rest of the library gives, and one rule holds for their seeds."""

import networkx as nx
import numpy as np
import pytest
from networkx.utils import graphs_equal
from scipy import sparse

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.spectral import adjacency

LABELS = [
    range(5),
    [3, 0, 4, 1, 2],
    [50, -1, 7, 20, 9],
    "cabed",
    [(1, 0), (0, 0), (2, 1), (), (5,)],
    [1, "a", 0, (), 2.5],
]


def decorated(kind, labels):
    """A graph without symmetry, with a loop, attributes, and a parallel edge if its kind allows one."""
    graph = kind()
    graph.add_nodes_from((v, {"mass": k}) for k, v in enumerate(labels))
    edges = [(0, 1, 1), (2, 1, 2), (2, 3, 3), (3, 4, 4), (2, 3, 5), (4, 4, 6)]
    graph.add_edges_from((labels[u], labels[v], {"weight": w, "tag": str(w)}) for u, v, w in edges)
    return graph


def written(graph):
    """Everything that a seed decides, with the order and the types of the vertices."""
    return repr((list(graph.nodes(data=True)), list(graph.edges(data=True))))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_mapping_of_a_result_turns_the_first_graph_into_the_second(kind):
    for a in (decorated(kind, labels) for labels in LABELS):
        for b in (decorated(kind, labels) for labels in LABELS):
            image = gen.permute(a, gi.solve(a, b).mapping)
            assert type(image) is kind and graphs_equal(image, b)


@pytest.mark.parametrize("labels", LABELS)
def test_every_kind_of_mapping_works(labels):
    a, b = nx.cycle_graph(labels), nx.cycle_graph("vwxyz")
    for symmetry in gi.automorphisms(a).generators:
        assert np.array_equal(adjacency(gen.permute(a, symmetry)), adjacency(a))
    for mapping in (*gi.isomorphisms(a, b), gi.match(a, b).mapping):
        assert graphs_equal(gen.permute(a, mapping), b)
    partial = gi.match(a, nx.path_graph(3)).mapping
    assert set(gen.permute(a.subgraph(partial), partial)) == {0, 1, 2}
    first, second = (gen.permute(g, {v: k for k, v in enumerate(gi.canonical_order(g))}) for g in (a, b))
    assert written(first) == written(second)


def test_a_sequence_follows_the_rows_of_the_adjacency_matrix():
    for labels in LABELS:
        graph, pi = decorated(nx.Graph, labels), np.array([2, 0, 1, 4, 3])
        assert np.array_equal(adjacency(gen.permute(graph, pi))[np.ix_(pi, pi)], adjacency(graph))


def test_what_is_no_permutation_is_refused_with_advice():
    a = nx.path_graph("abc")
    for given, advice in [
        (None, "isomorphic"),
        (gi.isomorphisms(a, a), "pass one"),
        (gi.automorphisms(a).generators, "pass one"),
        (list("cab"), "enumerate"),
        (np.eye(3), "must list"),
        (nx.path_graph(3), "must list"),
        (gi.match(a, nx.path_graph(2)).mapping, "names 2 of the 3"),
        (gi.solve(nx.path_graph(3), a).mapping, "keys"),
        (dict(zip("abcd", range(4))), "'d'"),
        (dict(zip("abc", [0, 1, 1])), "of its own"),
        (dict(zip("abc", [0, 1, None])), "of its own"),
        (dict(zip("abc", [[0], [1], [2]])), "of its own"),
    ]:
        with pytest.raises(gi.InputError, match=advice):
            gen.permute(a, given)


SEEDED = {
    "relabel": lambda seed: gen.relabel(gen.frucht(), seed),
    "drop_edges": lambda seed: gen.drop_edges(gen.frucht(), 0.5, seed),
    "hadamard": lambda seed: gen.hadamard(16, doublings=2, switches=2, seed=seed),
    "switched_latin": lambda seed: gen.switched_latin(8, 3, seed),
    "random_asymmetric": lambda seed: gen.random_asymmetric(10, 15, seed),
    "random_steiner": lambda seed: gen.random_steiner(13, seed),
    "random_latin": lambda seed: gen.random_latin(5, seed),
    "multipede": lambda seed: gen.multipede(6, seed),
    "molecule": lambda seed: gen.molecule(20, seed),
    "preferential_tree": lambda seed: gen.preferential_tree(20, seed),
}


@pytest.mark.parametrize("make", SEEDED.values(), ids=SEEDED)
def test_one_rule_for_seeds(make):
    assert written(make(np.int64(3))) == written(make(np.uint8(3))) == written(make(3)) != written(make(4))
    rng = np.random.default_rng(3)
    assert written(make(np.random.default_rng(3))) == written(make(rng)) != written(make(rng))
    assert len(make(None)) == len(make(3))
    for unusable in (object(), [0.5], 1j, gen.house()):
        with pytest.raises(gi.InputError, match="seed must be"):
            make(unusable)


SIZES = {
    "andre_plane": (9, [0, 1]), "chh": (2, 2), "cycle": (127,), "hadamard": (32,), "hall_plane": (16,), "latin": (12,),
    "lattice": (12,), "molecule": (127,), "multipede": (30,), "paley": (25,), "preferential_tree": (127,),
    "projective_plane": (13,), "random_asymmetric": (20, 40), "random_latin": (12,), "random_steiner": (19,),
    "rook": (3,), "steiner": (19,), "switched_latin": (24, 2), "tnn": (5, 2), "triangular": (18,),
}  # fmt: skip


@pytest.mark.parametrize("name", SIZES)
def test_numpy_integers_are_sizes_even_where_their_own_arithmetic_overflows(name):
    make = getattr(gen, name)
    assert written(make(*map(np.int8, SIZES[name]))) == written(make(*SIZES[name]))


TAKERS = {
    "relabel": gen.relabel,
    "permute": lambda graph: gen.permute(graph, range(7, -1, -1)),
    "drop_edges": lambda graph: gen.drop_edges(graph, 0.3),
    "cfi": gen.cfi,
    "godsil_mckay": lambda graph: gen.godsil_mckay(graph, [0, 2]),
}


@pytest.mark.parametrize("take", TAKERS.values(), ids=TAKERS)
def test_a_matrix_stands_for_its_graph_and_a_pair_is_refused(take):
    A = adjacency(gen.house())
    for matrix in (A, A.tolist(), sparse.csr_array(A)):
        assert graphs_equal(take(matrix), take(gen.house()))
    for several in (gen.isospectral_pair(), (nx.path_graph(2), nx.empty_graph(2))):
        with pytest.raises(gi.InputError, match="one of them"):
            take(several)
    for other in (None, gen.all_graphs(3), gi.solve(A, A), "house.g6", A[:3]):
        with pytest.raises(gi.InputError):
            take(other)


def test_a_matrix_keeps_its_weights_loops_and_direction():
    for matrix in (np.array([[2, 0.5], [0.5, 0]]), np.array([[0, 3, 0], [0, 1, 1], [0, 0, 0]])):
        assert np.array_equal(nx.to_numpy_array(gen.permute(matrix, range(len(matrix)))), matrix)


def test_graphs_of_igraph_work():
    igraph = pytest.importorskip("igraph")
    house = igraph.Graph(list(gen.house().edges))
    for take in TAKERS.values():
        assert graphs_equal(take(house), take(gen.house()))
    named = igraph.Graph([(0, 1), (0, 1), (1, 2)], directed=True, vertex_attrs={"name": list("cab")})
    other = nx.MultiDiGraph([(7, 8), (7, 8), (8, 5)])
    assert sorted(gen.permute(named, gi.solve(named, other).mapping).edges) == sorted(other.edges)
