"""What one function returns goes into the next: the answer is right, or an InputError says what to pass."""

import random
from contextlib import suppress
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab import invariants, spectral

LABELS = {
    "from 0": list(range(8)),
    "sparse": [10 * v - 30 for v in range(8)],
    "text": list("abcdefgh"),
    "pairs": [divmod(v, 3) for v in range(8)],
    "mixed": [0, 1, 2, "x", (4,), 5.5, 6, 7],
    "NumPy": list(np.arange(8)),
}
PAIRED = spectral.cost_matrix, spectral.procrustes, spectral.procrustes_bound
COSTS = spectral.frobenius_cost, spectral.qap_objective


def house(kind, seed):
    """The house, with labels of that kind, which are handed out and listed in random orders."""
    rng, graph = random.Random(seed), nx.Graph()
    graph.add_nodes_from(rng.sample(LABELS[kind], 8))
    name = rng.sample(LABELS[kind], 8)
    graph.add_edges_from((name[u], name[v]) for u, v in gen.house().edges)
    return graph


@pytest.mark.parametrize("first", LABELS)
def test_a_mapping_works_as_a_permutation(first):
    for second in LABELS:
        a, b = house(first, 1), house(second, 2)
        found = [(b, mapping) for mapping in (gi.solve(a, b).mapping, gi.match(a, b).mapping, *gi.isomorphisms(a, b))]
        for other, mapping in [*found, (a, gi.automorphisms(a).generators[0])]:
            mapping = dict(reversed(mapping.items()))
            P = spectral.permutation_matrix(mapping, a, other)
            assert np.array_equal(P.T @ spectral.adjacency(a) @ P, spectral.adjacency(other))
            assert [cost(a, other, mapping) for cost in COSTS] == [0, 22]
            if all(isinstance(v, int | np.integer) for v in (*a, *other)):
                assert np.array_equal(spectral.permutation_matrix(mapping), P)
            else:
                with pytest.raises(gi.InputError, match=r"permutation_matrix\(mapping, a, b\)"):
                    spectral.permutation_matrix(mapping)


def test_every_form_of_a_permutation_has_one_cost():
    a, b, pi = nx.path_graph(4), nx.star_graph(3), [1, 2, 3, 0]
    P = spectral.permutation_matrix(pi, a, b)
    for p in (pi, np.array(pi), dict(enumerate(pi)), P, P.tolist(), sparse.csr_array(P)):
        assert spectral.frobenius_cost(a, spectral.adjacency(b), p) == pytest.approx(8**0.5)
    found = gi.match(a := house("text", 1), b := nx.cycle_graph(8))
    assert spectral.frobenius_cost(a, b, found.mapping) == pytest.approx(found.cost)


def test_what_is_no_permutation_is_refused():
    a, b = nx.path_graph(3), nx.path_graph("xyz")
    for function in (spectral.permutation_matrix, *COSTS):

        def call(p, function=function):
            return function(a, b, p) if function in COSTS else function(p, a, b)

        group = gi.automorphisms(a)
        for p in (None, group, group.generators, gi.isomorphisms(a, b), a, list("102")):
            with pytest.raises(gi.InputError, match="mapping"):
                call(p)
        for p in (gi.solve(b, a).mapping, {0: "x"}, {0: "x", 1: "x", 2: "y"}, {0: [], 1: "y", 2: "z"}, [1, 0]):
            with pytest.raises(gi.InputError, match="vert"):
                call(p)
    with pytest.raises(gi.InputError, match="isolated vertices"):
        spectral.frobenius_cost(a, gen.house(), gi.match(a, gen.house()).mapping)


@pytest.mark.parametrize("kind", LABELS)
def test_rows_can_be_had_in_one_order(kind):
    graph = house(kind, 3)
    for found in (spectral.decompose(graph), gi.canonical_eigenvectors(graph)):
        A = spectral.adjacency(graph, order=found.vertices)
        assert np.allclose(A @ found.vectors, found.vectors * found.values)
    assert np.array_equal(spectral.adjacency(graph, order=graph.nodes), nx.to_numpy_array(graph))
    for order in (list(graph)[1:], [*graph, next(iter(graph))], ["?"] * 8, found, dict(zip(graph, graph))):
        with pytest.raises(gi.InputError, match="order"):
            spectral.adjacency(graph, order=order)


def test_a_spectrum_needs_no_vertices():
    found = spectral.decompose(nx.path_graph("ab"))
    assert spectral.Spectrum(found.values, found.vectors, found.bounds).vertices is None


def test_eigenspaces_count_from_either_end():
    found = spectral.decompose(gen.cycle(6))
    for method in (found.polytope, found.projector, found.sorted_rows):
        assert all(np.array_equal(method(k - 4), method(k)) for k in np.arange(4))
        for k in (4, -5):
            with pytest.raises(IndexError):
                method(k)


def test_weight_chooses_the_matrix():
    a = nx.karate_club_graph()
    b, pi = gen.relabel(a), list(range(34))
    nx.set_edge_attributes(a, 2, "double")
    nx.set_edge_attributes(b, 2, "double")
    for weight in (None, "weight", "double"):
        A, B = (nx.to_numpy_array(graph, pi, weight=weight) for graph in (a, b))
        for function, rest in [(f, ()) for f in PAIRED] + [(f, (pi,)) for f in COSTS]:
            assert np.allclose(function(a, b, *rest, weight=weight), function(A, B, *rest))


def test_eigenvectors_are_no_projectors():
    found = spectral.decompose(gen.cycle(6))
    for V in (found.polytope(1), found.vectors, found.vectors[:, 0]):
        with pytest.raises(gi.InputError, match="V @ V.T"):
            spectral.projector_cost(V, V)


def test_arrays_are_asked_for_by_name():
    graph = gen.cycle(4)
    for given in (graph, spectral.decompose(graph), gi.canonical_eigenvectors(graph), gi.describe(graph), None, [1j]):
        with pytest.raises(gi.InputError, match=r"decompose\(graph\)\.vectors"):
            spectral.is_ambiguous(given)
        for function in (spectral.match_signs, spectral.vector_cost, spectral.projector_cost):
            with pytest.raises(gi.InputError, match=r"decompose\(graph\)"):
                function(given, given)


@pytest.mark.filterwarnings("ignore::gi_lab.InputWarning")
def test_no_result_causes_a_raw_error():
    g = nx.path_graph("abcd")
    found = spectral.decompose(g)
    results = [
        *(g, nx.DiGraph([(0, 1)]), nx.MultiGraph([(0, 1)] * 2), nx.Graph(), nx.empty_graph(1), gen.cycle(5)),
        *(gi.to_graph(nx.path_graph(4), colors=list("CCON")), nx.Graph([(0, 1, {"weight": "x"})])),
        *(found, found.values, found.vectors, found.polytope(0), found.projector(0), found.vertices),
        *(spectral.adjacency(g), nx.adjacency_matrix(g), spectral.match_signs(found.vectors, found.vectors)),
        *(function(g, g) for function in PAIRED),
        *(gi.solve(g, g), gi.solve(g, g).mapping, gi.describe(g), list(islice(gi.isomorphisms(g, g), 2)), None),
        *(
            invariants.spectrum(g),
            invariants.main_angles(g),
            invariants.angles(g),
            spectral.is_ambiguous(found.vectors),
        ),
    ]
    single = [spectral.adjacency, spectral.decompose, spectral.helpful_labeling, spectral.is_ambiguous, gi.describe]
    single += [spectral.permutation_matrix, *(getattr(invariants, name) for name in invariants.__all__)]
    double = *PAIRED, spectral.match_signs, spectral.vector_cost, spectral.projector_cost
    for x in results:
        calls = [(f, x) for f in single] + [(f, x, y) for f in double for y in (x, g, found.vectors)]
        calls += [(f, *rest) for f in (*COSTS, spectral.procrustes) for rest in ((g, g, x), (x, x, [1, 0, 3, 2]))]
        calls += [(spectral.permutation_matrix, dict(zip(g, g)), x, x), (lambda x: spectral.adjacency(g, order=x), x)]
        for function, *arguments in calls:
            with suppress(gi.InputError):
                function(*arguments)


def test_complex_arrays_without_an_imaginary_part_are_real():
    V = spectral.decompose(gen.house()).vectors
    assert np.array_equal(spectral.vector_cost(V.astype(complex), V), spectral.vector_cost(V, V))
