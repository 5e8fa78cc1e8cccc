import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.display import widgets

ON_ONE_GRAPH = [
    widgets.tolerance_explorer,
    widgets.step_through,
    widgets.eigenpolytope_viewer,
    widgets.backtracking_explorer,
    widgets.noise_explorer,
    lambda graph: widgets.compare_graphs(graph, graph),
    lambda graph: widgets.isospectral_sliders(lambda a, b, c: (graph, graph)),
]
MARKUP = nx.cycle_graph(["<b>", "$x", "y$", r"$\frac$", "&amp;"])


def control(panel, name):
    return next(one for one in panel.children[0].children if one.description == name)


@pytest.mark.parametrize("widget", ON_ONE_GRAPH)
def test_any_graph_gives_a_picture_or_a_sentence(widget):
    for graph in (MARKUP, nx.empty_graph(1), nx.path_graph(90), nx.grid_2d_graph(60, 60)):
        still = widget(graph)._repr_mimebundle_()
        assert "image/png" in still and still["text/plain"]
    for graph in (nx.Graph(), nx.path_graph(3, nx.DiGraph), nx.MultiGraph([(0, 1), (0, 1)])):
        assert repr(widget(graph))
    assert "Expected a networkx" in repr(widget(7))


def test_the_presets_fail_at_both_ends_and_the_sliders_mend_them():
    panel = widgets.tolerance_explorer(timeout=1e6)
    example = control(panel, "example")
    for preset in example.options[1:]:
        example.value = preset
        assert "Undecided" in repr(panel) and ("rounding" if "small" in preset else "spurious") in repr(panel)
        control(panel, "eigenvalue tolerance").value = control(panel, "cost tolerance").value = 1e-2
        assert ": Isomorphic" in repr(panel).splitlines()[0]


def test_every_step_of_a_search_with_backtracks_can_be_shown():
    panel = widgets.step_through(timeout=1e6)
    control(panel, "example").value = "Paley(13), with a wrong turn"
    sentences = []
    for _ in range(control(panel, "step").max):
        control(panel, "Forward").click()
        sentences.append(repr(panel))
    assert any("is undone" in sentence for sentence in sentences) and "Isomorphic" in sentences[-1]


def test_results_show_briefly_and_keep_labels_as_text():
    large = nx.path_graph(900)
    for graph in (MARKUP, large):
        for result in (gi.solve(graph, graph), gi.automorphisms(graph), gi.describe(graph), gi.match(graph, graph)):
            html = result._repr_html_()
            assert len(html) + len(repr(result)) < 3000 and html.count("<b>") == 1 and "$x" not in html
    assert "(0 1 2)" in gi.automorphisms(nx.cycle_graph(3, nx.DiGraph))._repr_html_().replace("(0 2 1)", "(0 1 2)")
    assert "(17, 8, 3, 4)" in repr(gi.describe(gen.paley(17)))
