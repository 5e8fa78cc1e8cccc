import json
import subprocess
import sys

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.display import widgets
from gi_lab.display.figures import in_force

ON_ONE_GRAPH = [
    widgets.sketchpad,
    widgets.tolerance_explorer,
    widgets.step_through,
    widgets.eigenpolytope_viewer,
    widgets.backtracking_explorer,
    widgets.noise_explorer,
    lambda graph: widgets.compare_graphs(graph, graph),
    lambda graph: widgets.isospectral_sliders(lambda a, b, c: (graph, graph)),
]
MARKUP = nx.cycle_graph(["<b>", "$x", "y$", r"$\frac$", "&amp;"])


@pytest.mark.sampled(5)
@pytest.mark.parametrize("widget", ON_ONE_GRAPH)
def test_any_graph_gives_a_picture_or_a_sentence(widget):
    for graph in (MARKUP, nx.empty_graph(1), nx.path_graph(90), nx.grid_2d_graph(60, 60)):
        board = widget(graph)
        still = board._repr_mimebundle_()
        assert ("image/png" in still or "at most" in repr(board)) and still["text/plain"]
        assert len(json.dumps(board.view, allow_nan=False)) < 300_000
    for graph in (nx.Graph(), nx.path_graph(3, nx.DiGraph), nx.MultiGraph([(0, 1), (0, 1)]), [[0, 2], [2, 1]]):
        assert json.dumps((board := widget(graph)).view, allow_nan=False) and board._repr_mimebundle_()["text/plain"]
    assert "Expected a networkx" in repr(widget(7))


def test_without_jupyter_no_widget_needs_matplotlib():
    code = """
import sys
sys.modules.update(anywidget=None, matplotlib=None, threadpoolctl=None)  # as on a page of the book
import gi_lab as gi
from gi_lab.display import widgets
house, large = gi.generators.house(), gi.generators.cycle(200)
boards = [getattr(widgets, name)() for name in widgets.__all__ if name != "with_tolerance"]
boards += [widgets.backtracking_explorer(large), widgets.noise_explorer(large)]
for picture in None, {"gaps": [0, 1]}, (house, house, range(8)), (house, large, None):
    boards.append(widgets.with_tolerance(lambda eps: (picture, "a sentence")))
assert not any(board.view["error"] for board in boards)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "picture",
    [
        {r"$\frac$": [0, -1e-9, float("inf"), float("nan")], 7: []},
        (MARKUP, MARKUP, gi.solve(MARKUP, MARKUP)),
        (MARKUP, gen.house(), None),
        (nx.path_graph(90), nx.path_graph(90), range(90)),
        (nx.Graph(), nx.Graph(), {}),
        gi.display.canvas()[0],
    ],
)
def test_each_picture_of_with_tolerance_is_sent_and_leaves_a_still(picture):
    board = widgets.with_tolerance(lambda eps: (picture, "one\ntwo"))
    assert repr(board) == "one\ntwo" and "image/png" in board._repr_mimebundle_()
    assert board.view["panels"] and json.dumps(board.view, allow_nan=False)


@pytest.mark.parametrize("picture", [[1, 2], {}, {"a": "text"}, {"a": 1}, (MARKUP, MARKUP), (MARKUP, MARKUP, [0])])
def test_with_tolerance_says_which_pictures_it_takes(picture):
    error = widgets.with_tolerance(lambda eps: (picture, "")).view["error"]
    assert error.startswith(("The picture that show returns must be", "Expected a"))


def test_the_presets_fail_at_both_ends_and_the_sliders_mend_them():
    board = widgets.tolerance_explorer(timeout=1e6)
    for preset, _ in board.view["controls"]["example"]["options"][1:]:
        board.request = {"example": preset}
        assert "Undecided" in repr(board) and ("rounding" if "small" in preset else "spurious") in repr(board)
        board.request = {"eigenvalue_tol": 1e-2, "cost_tol": 1e-2}
        assert repr(board).startswith(("Algorithm 1: Isomorphic", "Algorithm 2: Isomorphic"))


@pytest.mark.parametrize("method", ["perturbation", "exact"])
def test_the_tree_holds_every_step_of_a_search_with_backtracks(method):
    a, b = gen.rook(), gen.shrikhande()
    steps = widgets.step_through(a, b, method=method, timeout=1e6).view["steps"]
    traced = gi.solve(a, b, method=method, trace=True).steps[: len(steps)]
    assert [step["outcome"] for step in steps] == [step.outcome for step in traced] and "undone" in str(steps)
    for k, step in enumerate(steps):
        held = [
            (steps[node]["i"], steps[node]["j"]) for node in step["path"][1:] if steps[node]["outcome"] == "accepted"
        ]
        assert held == [(one.vertex, one.candidate) for one in in_force(traced[: k + 1])[1:]]
        assert f"is {step['outcome']}" in step["says"] or not k


def test_the_exact_search_speaks_of_choices_and_colours():
    steps = widgets.step_through(gen.rook(), gen.shrikhande(), method="exact", timeout=1e6).view["steps"]
    says = " ".join(step["says"] for step in steps)
    assert "accepted: the colours agree" in says and "rejected: the colours differ" in says
    assert "walk" not in says and "loop" not in says.lower()


def test_a_student_can_finish_and_can_be_stuck():
    board = widgets.step_through(timeout=1e6)
    board.request = {"mode": "you choose", "moves": [[0, 0], [1, 1], [2, 2]]}
    assert "it is no isomorphism" in repr(board)
    board.request = {"moves": [[0, 0], [1, 1], [2, 2], None, [2, 4]]}
    assert "2 → 4 is accepted" in repr(board) and "Done" in repr(board)


def test_an_edit_keeps_the_labels_and_attributes_of_a_given_graph():
    graph = nx.MultiGraph([((0, 1), "b", {"weight": 0.1 + 0.2, "kind": [1]}), ((0, 1), "b"), ("b", 7)])
    graph.nodes[7]["element"] = "C"
    board = widgets.sketchpad(graph)
    drawing = json.loads(json.dumps(board.view["pad"]["drawing"]))
    drawing["edges"].append([2, 2, "3", None])
    board.request = {"pad": {"drawing": drawing}}
    graph.add_edge(7, 7, weight=3)
    assert nx.utils.graphs_equal(board.graph, graph)


@pytest.mark.parametrize(
    "a, b, marks",
    [
        (nx.path_graph(4), nx.star_graph(3), {"marked": [0], "badges": ["3", "1", "1", "1"]}),
        (nx.cycle_graph(6), nx.Graph(["ab", "bc", "ca", "de", "ef", "fd"]), {"badges": list("111222")}),
        (nx.path_graph(3), nx.Graph([(0, 1), (1, 2, {"weight": 5})]), {"markedEdges": [1]}),
    ],
)
def test_the_reason_for_a_no_is_marked(a, b, marks):
    assert widgets.compare_graphs(a, b, timeout=1e6).view["marks"][1] == marks


def test_a_named_graph_is_drawn_as_it_is_known_under_any_labels():
    def shape(graph):
        drawing = widgets.sketchpad(graph).view["pad"]["drawing"]
        return {frozenset(tuple(drawing["xy"][end]) for end in edge[:2]) for edge in drawing["edges"]}

    for graph in (gen.house(), gen.frucht(), nx.petersen_graph(), nx.cubical_graph(), gen.shrikhande(), gen.paley(13)):
        assert shape(graph) == shape(gen.relabel(graph, 3))
    walls = [edge for edge in shape(gen.house()) if any(len({end[k] for end in edge}) == 1 for k in (0, 1))]
    assert len(walls) == 8


def test_results_show_briefly_and_keep_labels_as_text():
    large = nx.path_graph(900)
    for graph in (MARKUP, large):
        for result in (gi.solve(graph, graph), gi.automorphisms(graph), gi.describe(graph), gi.match(graph, graph)):
            html = result._repr_html_()
            assert len(html) + len(repr(result)) < 3000 and html.count("<b>") == 1 and "$x" not in html
    assert "(0 1 2)" in gi.automorphisms(nx.cycle_graph(3, nx.DiGraph))._repr_html_().replace("(0 2 1)", "(0 1 2)")
    assert "(17, 8, 3, 4)" in repr(gi.describe(gen.paley(17)))
