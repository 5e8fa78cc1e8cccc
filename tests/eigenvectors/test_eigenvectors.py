"""Canonical eigenvectors against their definition, networkx's matrices and VF2's automorphisms."""

import random
import warnings
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest
from scipy import linalg
from scipy.sparse.linalg import eigsh

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.eigenvectors import canonical

from ..oracles import random_graph, shuffled

MATRICES = "adjacency", "laplacian", "signless", "normalized", "seidel", "pyg", "dgl"
union = nx.disjoint_union_all


def matrix_of(graph, name):
    A = nx.to_numpy_array(graph)
    if name == "normalized":
        return nx.normalized_laplacian_matrix(graph).toarray()
    if name in ("pyg", "dgl"):  # I − N A N, as in PyG's get_laplacian, which drops loops, and in DGL's lap_pe
        if name == "pyg":
            np.fill_diagonal(A, 0)
        N = np.diag([degree**-0.5 if degree else 0 for degree in A.sum(axis=1)])
        return np.eye(len(A)) - N @ A @ N
    D = np.diag(A.sum(axis=1))
    return {"adjacency": A, "laplacian": D - A, "signless": D + A, "seidel": 1 - np.eye(len(A)) - 2 * A}[name]


def assert_are_eigenvectors(found, M):
    k = len(found.values)
    assert np.allclose(found.values, np.linalg.eigvalsh(M)[:k], atol=1e-9, rtol=0)
    assert np.allclose(M @ found.vectors, found.vectors * found.values, atol=1e-8, rtol=0)
    assert np.allclose(found.vectors.T @ found.vectors, np.eye(k), atol=1e-8, rtol=0)


def isomorphisms(a, b):
    """As lists of positions in b. VF2 finds them on one edge for each set of parallel ones."""

    def simple(graph):
        one = nx.Graph()
        one.add_nodes_from((k, {"color": graph.nodes[v].get("color")}) for k, v in enumerate(graph))
        for u, v, weight in nx.convert_node_labels_to_integers(graph).edges(data="weight", default=1):
            one.add_edge(u, v, all=sorted([*one.get_edge_data(u, v, {"all": []})["all"], weight]))
        return one

    matcher = nx.isomorphism.GraphMatcher(simple(a), simple(b), dict.__eq__, dict.__eq__)
    return [[found[k] for k in range(len(a))] for found in matcher.isomorphisms_iter()]


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", MATRICES)
def test_every_labelling_gives_the_same_up_to_an_automorphism(name):
    rng = random.Random(name)
    graphs = [*nx.graph_atlas_g()[1:53], nx.petersen_graph(), gen.paley(13), gen.frucht(), nx.cubical_graph()]
    for kind in (nx.Graph, nx.MultiGraph):
        graphs += [random_graph(rng, kind, 6, (1, 1, 0.1, 0.7), ("r", "r", "g")) for _ in range(30)]
    for graph in graphs:
        color, copy = "color" if "color" in graph.nodes[0] else None, shuffled(graph, rng)
        found, other = (gi.canonical_eigenvectors(g, matrix=name, color=color) for g in (graph, copy))
        assert_are_eigenvectors(other, matrix_of(copy, name))
        assert any(np.allclose(found.vectors, other.vectors[pi], atol=1e-9) for pi in isomorphisms(graph, copy))
        moves = [abs(found.vectors[pi] - found.vectors).max(axis=0) for pi in isomorphisms(graph, graph)]
        assert found.fixed.tolist() == other.fixed.tolist() == (np.max(moves, axis=0) < 1e-7).tolist()
        k = rng.randint(1, len(graph))
        assert np.allclose(gi.canonical_eigenvectors(graph, k, name, color=color).vectors, found.vectors[:, :k])


@pytest.mark.parametrize(
    "name, values", [("normalized", [0, 0, 0, 1.5]), ("dgl", [0, 0, 1, 1.5]), ("pyg", [0, 1, 1, 2])]
)
def test_the_normalized_matrices_differ_at_loops_and_isolated_vertices(name, values):
    graph = nx.Graph({0: [0, 1], 2: [2], 3: []})
    assert np.allclose(gi.canonical_eigenvectors(graph, matrix=name).values, values)


def test_another_eigensolver_gives_the_same(monkeypatch):
    rng = np.random.default_rng(0)

    def turned(M):
        Q = np.linalg.qr(rng.normal(size=M.shape))[0]
        values, vectors = linalg.eigh(Q.T @ M @ Q, driver="ev")
        return values, Q @ vectors

    graphs = [gen.srg29(), gen.rook(), gen.latin(6), nx.star_graph(30), nx.balanced_tree(3, 3), nx.empty_graph(5)]
    usual = [gi.canonical_eigenvectors(graph, matrix=name) for graph in graphs for name in MATRICES]
    monkeypatch.setattr(np.linalg, "eigh", turned)
    for one, other in zip(usual, (gi.canonical_eigenvectors(g, matrix=name) for g in graphs for name in MATRICES)):
        assert np.allclose(one.vectors, other.vectors, atol=1e-9) and one.fixed.tolist() == other.fixed.tolist()


SPARSE = {
    "cubic": lambda: nx.random_regular_graph(3, 600, 0),
    "with dust": lambda: nx.gnm_random_graph(700, 1200, 0),
    "path": lambda: nx.path_graph(700),
    "torus": lambda: nx.grid_2d_graph(24, 24, periodic=True),
    "hypercube": lambda: nx.hypercube_graph(9),
    "star": lambda: nx.star_graph(600),
    "tree": lambda: nx.balanced_tree(5, 4),
    "empty": lambda: nx.empty_graph(520),
    "copies": lambda: union([nx.gnm_random_graph(200, 900, 1)] * 3 + [nx.path_graph(2)] * 2),
    "molecules": lambda: union(gen.molecule(5 + seed % 20, seed % 30) for seed in range(45)),
    "Paley": lambda: gen.paley(509),
    "wheel": lambda: nx.wheel_graph(600),  # one eigenvalue stands apart from a crowd
}


@pytest.mark.sampled(13)
@pytest.mark.filterwarnings("ignore:Eigenvalues [0-9]{2,} and")  # those beyond k
@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("family", SPARSE)
def test_the_sparse_way_gives_the_first_columns_of_the_dense_one(family, name, monkeypatch):
    monkeypatch.setattr(canonical, "_AFFORDABLE", 0)  # or the dense way could take over unseen
    graph = SPARSE[family]()
    whole = gi.canonical_eigenvectors(graph, matrix=name)
    assert len(graph) > canonical._SMALL
    for k in (1, 7, 16):
        found = gi.canonical_eigenvectors(graph, k, name, timeout=300)
        assert np.allclose(found.values, whole.values[:k], atol=1e-9, rtol=0)
        assert np.allclose(found.vectors, whole.vectors[:, :k], atol=1e-6, rtol=0)
        assert (found.fixed.tolist(), found.groups.tolist()) == (whole.fixed[:k].tolist(), whole.groups[:k].tolist())


@pytest.mark.slow
def test_a_kernel_of_thousands_of_dimensions_is_cut():
    graph = union([nx.grid_2d_graph(100, 100), *(nx.path_graph(1 + k % 7) for k in range(3000))])
    found = gi.canonical_eigenvectors(graph, 12, "laplacian")
    other = gi.canonical_eigenvectors(shuffled(graph, random.Random(0)), 12, "laplacian")
    assert abs(nx.laplacian_matrix(graph) @ found.vectors).max() < 1e-10
    assert found.fixed.tolist() == [True] * 8 + [False] * 4  # there are eight kinds of component
    assert np.allclose(np.sort(found.vectors, axis=0), np.sort(other.vectors, axis=0), atol=1e-9)


def test_every_kind_of_input_keeps_its_order_of_rows():
    graph = nx.Graph()
    graph.add_nodes_from([5, 11, 0, 3, 2, 1, 4, 6, 7, 8, 10, 9])
    graph.add_edges_from(gen.frucht().edges)
    expected, A = gi.canonical_eigenvectors(graph), nx.to_numpy_array(graph)
    assert_are_eigenvectors(expected, A)
    assert_are_eigenvectors(expected, gi.spectral.adjacency(graph, order=expected.vertices))
    assert expected.vertices == list(graph) and gi.canonical_eigenvectors(A).vertices == list(range(12))
    forms = [A, A.tolist(), nx.to_scipy_sparse_array(graph), nx.relabel_nodes(graph, str), A + 1e-17 * np.triu(A)]
    forms += [pytest.importorskip("igraph").Graph.Adjacency(A.tolist(), "undirected")]
    forms += [pytest.importorskip("rustworkx").PyGraph.from_adjacency_matrix(A), 1e-200 * A, 1e100 * A]
    assert all(np.allclose(gi.canonical_eigenvectors(form).vectors, expected.vectors) for form in forms)
    assert (expected.vectors[:, -1] > 0).all() and gi.canonical_eigenvectors(nx.Graph()).vectors.shape == (0, 0)


@pytest.mark.parametrize("k, size", [(None, 5), (2, 600)])
@pytest.mark.parametrize("gap, words, together", [(1e-11, "count as one", True), (1e-9, "kept apart", False)])
def test_a_close_call_is_reported(gap, words, together, k, size):
    graph = nx.empty_graph(size)
    graph.add_weighted_edges_from([(0, 1, 2), (2, 3, 2 + gap)])
    with pytest.warns(gi.InputWarning, match=f"0 and 1 are too close to call.*{words}"):
        found = gi.canonical_eigenvectors(graph, k)
    assert (found.groups[0] == found.groups[1]) == together


def chain_with_leaves(length, spacing):
    graph = nx.path_graph(length)
    graph.add_edges_from((v, (v, leaf)) for v in range(spacing, length - spacing, spacing) for leaf in range(3))
    return graph


@pytest.mark.parametrize("link", [1e-4, None])
def test_nearly_equal_eigenvalues_do_not_make_the_vectors_depend_on_k(link):
    """Weak links, or equal features that lie far apart, split an eigenvalue ever so slightly."""
    graph, name = chain_with_leaves(520, 43), "adjacency"
    if link:
        graph, name = union([nx.petersen_graph()] * 53), "laplacian"
        graph.add_weighted_edges_from((10 * k, 10 * k + 10, link) for k in range(52))
    with warnings.catch_warnings(action="ignore", category=gi.InputWarning):
        whole = gi.canonical_eigenvectors(graph, None, name).vectors
        for k in (1, 4):
            assert np.allclose(gi.canonical_eigenvectors(graph, k, name).vectors, whole[:, :k], atol=1e-5)


def test_rounding_errors_do_not_pass_for_a_copy():
    graph = union([nx.complete_graph(10)] * 53)
    graph.add_weighted_edges_from((10 * k, 10 * k + 10, 2.4e-8) for k in range(3))
    found = gi.canonical_eigenvectors(graph, 3)
    assert found.groups.tolist() == [0, 1, 2]
    assert_are_eigenvectors(found, nx.to_numpy_array(graph))


@pytest.mark.slow
def test_a_close_call_on_a_large_graph_is_reported_and_the_same_for_every_labelling():
    graph = chain_with_leaves(6000, 43)
    with pytest.warns(gi.InputWarning, match="too close to call"):
        found, other = (gi.canonical_eigenvectors(g, 4) for g in (graph, shuffled(graph, random.Random(0))))
    assert abs(nx.adjacency_matrix(graph) @ found.vectors - found.vectors * found.values).max() < 1e-8
    assert np.allclose(np.sort(found.vectors, axis=0), np.sort(other.vectors, axis=0), atol=1e-6)


@pytest.mark.usefixtures("compiled")
def test_bad_input_and_time_limits():
    for arguments, words in [
        ((nx.DiGraph([(0, 1)]),), "directed"),
        ((nx.Graph([(0, 1, {"weight": "red"})]),), "real weights"),
        ((nx.Graph([(0, 1, {"weight": -1})]), None, "normalized"), "positive sum"),
        ((gen.frucht(), 13), "only 12"),
        ((gen.frucht(), 0), "k must"),
        ((gen.frucht(), None, "laplace"), "Did you mean 'laplacian'"),
        ((nx.path_graph(10_001),), "Pass k"),
        (("graph.csv",), "read_graph"),
    ]:
        with pytest.raises(gi.InputError, match=words):
            gi.canonical_eigenvectors(*arguments)
    with pytest.raises(gi.UndecidedError):
        gi.canonical_eigenvectors(nx.path_graph(30_000), 16, "seidel", timeout=0.5)


@pytest.mark.parametrize("n, k", [(30, None), (30, 8), (600, 8)])
@pytest.mark.parametrize("heavy", [1e10, 1e14, 1e100])
def test_columns_that_a_heavy_edge_mixes_are_refused(heavy, n, k):
    graph = nx.path_graph(n)
    graph[3][4]["weight"] = heavy
    with pytest.raises(gi.InputError, match="no eigenvectors"):
        gi.canonical_eigenvectors(graph, k, "laplacian")


@pytest.mark.parametrize("heavy", [1e11, 1e14])
@pytest.mark.parametrize(
    "graph, name",
    [(nx.path_graph(4), "adjacency"), (nx.cycle_graph(4), "laplacian"), (nx.star_graph(12), "laplacian")],
)
def test_a_refusal_comes_also_where_few_rows_are_light_or_only_the_values_are_swapped(graph, name, heavy):
    with pytest.raises(gi.InputError, match="no eigenvectors"):
        gi.canonical_eigenvectors(nx.compose(graph, nx.Graph([(0, 1, {"weight": heavy})])), matrix=name)


@pytest.mark.parametrize("name", ["adjacency", "laplacian", "signless", "normalized", "seidel"])
@pytest.mark.parametrize("period", [2, 7])
def test_uneven_weights_give_true_eigenvectors_or_a_refusal(name, period):
    """The vectors for a moderate weight are those for any larger one, up to a small change and to their signs."""

    def vectors(heavy):
        graph = nx.Graph(
            (v, v + 1, {"weight": 1 if v % period == period - 1 else heavy}) for v in range(4 * period - 1)
        )
        with warnings.catch_warnings(action="ignore", category=gi.InputWarning):
            return gi.canonical_eigenvectors(graph, 3, name).vectors

    moderate = vectors(1e4)
    for heavy in (1e6, 1e8, 1e10, 1e13, 1e16, 1e40):
        with suppress(gi.InputError):
            assert np.allclose(abs(moderate.T @ vectors(heavy)), np.eye(3), atol=0.01), heavy


@pytest.mark.slow
def test_equal_legs_on_a_hub_give_equal_eigenvalues_without_a_warning():
    graph = nx.Graph()
    for leg in range(10):
        nx.add_path(graph, [0, *range(1 + 510 * leg, 511 + 510 * leg)])
    found = gi.canonical_eigenvectors(graph, 3)
    assert found.groups.tolist() == [0, 1, 1] and np.allclose(found.values[1:], -2 * np.cos(np.pi / 511), 0, 1e-12)


@pytest.mark.parametrize("name", ["adjacency", "laplacian", "normalized"])
def test_true_eigenvectors_under_uneven_weights_bring_no_warning(name):
    graph = nx.star_graph(8)  # its leaves give a repeated eigenvalue
    graph.add_edge(0, 9, weight=1e5)
    found = gi.canonical_eigenvectors(graph, matrix=name)
    assert len(set(found.groups)) < len(graph)


@pytest.mark.slow
def test_a_weighted_mesh_with_long_links_has_the_vectors_of_an_inverse_iteration():
    rng = np.random.default_rng(0)
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(80, 70))
    graph.add_edges_from(rng.choice(len(graph), (20, 2), replace=False).tolist())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, rng.lognormal(0, 2, graph.size()))), "weight")
    found = gi.canonical_eigenvectors(graph, 8, "laplacian")
    values, vectors = eigsh(nx.laplacian_matrix(graph), 8, sigma=-1e-3)
    assert np.allclose(found.values, values) and np.allclose(abs(found.vectors.T @ vectors), np.eye(8), atol=1e-6)


def test_one_nearly_isolated_vertex_is_no_obstacle():
    graph = nx.petersen_graph()
    graph.add_edge(0, 10, weight=1e-20)
    assert gi.canonical_eigenvectors(graph).vectors.shape == (11, 11)


def test_uneven_loops_alone_leave_a_laplacian_of_zeros():
    found = gi.canonical_eigenvectors(np.diag([1, 1e6]), matrix="laplacian")
    assert found.values.tolist() == [0, 0] and np.allclose(found.vectors.T @ found.vectors, np.eye(2))
