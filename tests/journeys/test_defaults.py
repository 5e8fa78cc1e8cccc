"""With default settings, an answer is right, or it is refused with advice that gives the right one."""

import io
import re
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.linalg import expm

import gi_lab as gi
from gi_lab import display, spectral
from gi_lab import generators as gen
from gi_lab.display import widgets

from ..oracles import brute_force, cli, python

ETHER, NITROUS = (gi.to_graph([(0, 1), (1, 2)], colors=list(atoms)) for atoms in ("COC", "ONN"))


@pytest.mark.parametrize("method", ["exact", "assignment", "perturbation"])
def test_colours_count_in_every_method(method):
    assert gi.solve(ETHER, NITROUS, method=method).isomorphic is False
    assert gi.solve(ETHER, NITROUS, method=method, color=None)
    rng = np.random.default_rng(0)
    for _ in range(20):
        a, b = (gi.to_graph(gen.cycle(6), colors=rng.permutation(list("rrrggb"))) for _ in "ab")
        found = gi.solve(a, b, method=method)
        assert found.isomorphic == bool(brute_force(a, b)) or (method == "assignment" and found.isomorphic is None)


def test_colours_count_in_widgets_and_commands_but_not_for_networkx(tmp_path):
    for widget in (widgets.compare_graphs, widgets.step_through, widgets.tolerance_explorer):
        assert "Not isomorphic" in str(widget(ETHER, NITROUS))
        assert "Not isomorphic" not in str(widget(ETHER, NITROUS, color=None))
    assert "1 automorphism." in str(widgets.sketchpad(NITROUS)) and "2 auto" in str(
        widgets.sketchpad(NITROUS, color=None)
    )
    assert nx.is_isomorphic(ETHER, NITROUS, backend="gi_lab")
    for name, graph in (("a.gml", ETHER), ("b.gml", NITROUS)):
        gi.write_graph(graph, tmp_path / name)
    assert "cost 0" not in cli("match", "a.gml", "b.gml", cwd=tmp_path).stdout
    assert "cost 0" in cli("match", "a.gml", "b.gml", "--no-colors", cwd=tmp_path).stdout
    gi.write_graph(nx.Graph([(0, 1, {"color": "red"})]), tmp_path / "c.gml")
    with_advice = cli("info", "c.gml", cwd=tmp_path)
    assert with_advice.returncode == 2 and "--weight color" in with_advice.stderr
    for flags in re.findall(r"--weight [\w,]+|--no-colors", with_advice.stderr.splitlines()[-1]):
        assert cli("info", "c.gml", *flags.split(), cwd=tmp_path).returncode == 0


def test_payloads_of_rustworkx_are_colours_or_names():
    convert = pytest.importorskip("rustworkx").networkx_converter
    assert gi.solve(convert(nx.path_graph(3)), convert(nx.star_graph(2)))
    with pytest.raises(gi.InputError, match="color='color'.*color=None"):
        gi.solve(convert(nx.path_graph("CON")), convert(nx.path_graph("COS")))


def test_classify_merges_nothing_that_differs_unasked():
    molecules = [gen.molecule(4, seed) for seed in range(30)]
    with pytest.raises(gi.InputError, match="differ in.*'(element|order)'"):
        gi.classify(iter(molecules))
    with pytest.raises(gi.InputError, match="the edge attribute 'order'. Pass weight='order'"):
        gi.classify(molecules + [gen.molecule(6, seed) for seed in range(200)], color="element")
    assert len(gi.classify(molecules, color="color", weight="weight")) == 2
    assert gi.classify([molecules[0], gen.relabel(molecules[0]), gen.cycle(4)]) == [[0, 1], [2]]


@pytest.mark.parametrize("seed", range(6))
def test_rounding_is_never_a_no(seed):
    graph = nx.gnp_random_graph(14, 0.3, seed) if seed else nx.petersen_graph()
    a, b = (expm(spectral.adjacency(g)) for g in (graph, gen.relabel(graph, seed)))
    assert gi.solve(a, b, method="perturbation") and gi.solve(a, b, weight_tol=0).isomorphic is False
    found = gi.solve(a, b)
    advised = float(re.search(r"weight_tol=(\S+)", found.reason)[1])
    assert found.isomorphic is None and gi.solve(a, b, weight_tol=advised)
    for ask in (lambda: gi.is_isomorphic(a, b), lambda: list(gi.isomorphisms(a, b)), lambda: gi.classify([a, b])):
        with pytest.raises(gi.UndecidedError, match="weight_tol"):
            ask()
    assert gi.classify([a, 2 * a, b], weight_tol=advised) == [[0, 2], [1]]
    assert gi.automorphisms(a, weight_tol=advised).order == gi.automorphisms(graph).order
    assert gi.solve(a, b + 1e-6 * np.eye(len(b))).isomorphic is False


def test_symmetries_that_rounding_hides_are_not_left_out():
    with pytest.raises(gi.UndecidedError, match="weight_tol"):
        gi.automorphisms(expm(spectral.adjacency(nx.petersen_graph())))


@pytest.mark.parametrize("scale", [1e-12, 1, 1e10])
def test_multiplicities_are_the_true_ones_or_undecided(scale):
    assert gi.describe(scale * spectral.adjacency(nx.petersen_graph())).multiplicities == [4, 5, 1]
    for length in range(5, 12):
        about = gi.describe(scale * spectral.adjacency(nx.barbell_graph(10, length)))
        assert about.multiplicities[-2:] == [1, 1] and about.vertices - 2 in about.ambiguous_vectors
    with pytest.raises(gi.UndecidedError, match="eps=1e-6"):
        spectral.decompose(scale * spectral.adjacency(nx.barbell_graph(10, 30)))


def test_what_counts_is_written_or_refused(tmp_path):
    graph = nx.MultiGraph([(0, 1, {"km": 2, "color": "red"}), (0, 1, {"km": 3, "color": "blue"})])
    nx.set_node_attributes(graph, 7, "Modularity Class")
    gi.write_graph(graph, path := tmp_path / "a.graphml")
    back = nx.read_graphml(path)
    assert back.nodes["0"] == {"Modularity Class": 7} and [km for *_, km in back.edges(data="km")] == [2, 3]
    gi.write_graph(graph, path := tmp_path / "a.csv")
    assert gi.solve(graph, gi.read_graph(path, weight="weight"), weight=["km", "color"])
    for colored, name in ((ETHER, "b.csv"), (ETHER, "b.g6"), (nx.Graph([(0, 1, {"color": "red"})]), "b.mtx")):
        with pytest.raises(gi.InputError, match="color=None"):
            gi.write_graph(colored, tmp_path / name)
        gi.write_graph(colored, tmp_path / name, color=None)
    with pytest.raises(gi.InputError, match="'value', 'span'"):
        gi.read_graph(io.StringIO("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 2 span 12 ] ]"))


def test_labels_orders_and_columns_mean_what_they_say():
    graph = nx.Graph(list(np.array([[2, 0], [0, 1], [1, 3], [3, 0]])))
    assert np.array_equal(spectral.adjacency(graph), nx.to_numpy_array(graph, range(4)))
    copy = gen.relabel(graph, 3)
    assert nx.utils.graphs_equal(*(gen.permute(g, gi.canonical_order(g)) for g in (graph, copy)))
    result = gi.solve(graph, copy)
    column = pd.Series(result.mapping).iloc[::-1]
    for given in (result, result.mapping, column, [result.mapping[v] for v in range(4)]):
        assert (
            nx.utils.graphs_equal(gen.permute(graph, given), copy) and spectral.frobenius_cost(graph, copy, given) == 0
        )
        assert np.array_equal(spectral.permutation_matrix(given), spectral.permutation_matrix(result.mapping))
        display.draw_pair(graph, copy, given)
    for unclear in (np.array([[0, 1], [1, 2]]), [[0, 1], [1, 2]], np.array([[0, 1, 5], [1, 2, 3], [2, 0, 1]])):
        with pytest.raises(gi.InputError, match="layout='matrix'.* or layout='edges'"):
            gi.to_graph(unclear)


def test_the_reason_for_rook_and_shrikhande_can_be_checked():
    reason = gi.solve(gen.rook(), gen.shrikhande()).reason
    assert reason.startswith("The second graph has 16 vertices whose neighbours form 0 triangles")
    for graph, count in ((gen.rook(), 2), (gen.shrikhande(), 0)):
        assert {sum(graph.subgraph(three).size() == 3 for three in combinations(graph[v], 3)) for v in graph} == {count}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it needs a cap on memory")
def test_too_little_memory_is_refused_at_once():
    script = """
import resource, networkx as nx, gi_lab as gi
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30,) * 2)
gi.solve(nx.path_graph(10_000), nx.path_graph(10_000), method="assignment")"""
    assert re.search("InputError: .*GB of memory", python(script).stderr)
