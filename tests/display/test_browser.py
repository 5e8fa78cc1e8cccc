"""The widgets in a real JupyterLab, under mouse and keyboard. Screenshots go to each test's folder."""

import re
import shutil
import urllib.error
import urllib.request

import nbformat
import pytest

expect = pytest.importorskip("playwright.sync_api").expect
from ..browser import Widget, jupyterlab  # noqa: E402

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("chromium"), reason="there is no chromium on the PATH to drive the widgets"),
    pytest.mark.xdist_group("browser"),
]
CELLS = [
    "import time\nimport networkx as nx\nimport gi_lab as gi\nfrom gi_lab.display.widgets import *\n"
    "T = {'timeout': 1e6}",
    "(pad := sketchpad(**T))",
    "(other := sketchpad(nx.path_graph(['<img src=x>', '$x$', 'c']), **T))",
    "(pair := compare_graphs(**T))",
    "(steps := step_through(**T))",
    "(viewer := eigenpolytope_viewer())",
    "(sliders := isospectral_sliders(**T))",
    "(explorer := tolerance_explorer(**T))",
    "backtracking_explorer(**T)",
    "noise_explorer(**T)",
    "with_tolerance(lambda eps: (None, f'{len(gi.describe(gi.generators.frucht(), eps=eps).eigenvalues)} groups'))",
    "with_tolerance(lambda eps: ({'small': [0, 1e-12], 'large': [1, 2]}, f'ε is {eps:.0e}'))",
    "a = gi.generators.house()\nb = gi.generators.relabel(a)\n"
    "with_tolerance(lambda eps: ((a, b, gi.solve(a, b)) if eps < 1 else gi.display.draw_pair(a, b), 'a pair'))",
]


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture(scope="module")
def page(lab):
    return lab.show(*CELLS)


@pytest.fixture(autouse=True)
def nothing_breaks_or_leaves_the_machine(lab):
    yield
    assert not lab.errors
    assert all(url.startswith((lab.address, "blob:", "data:")) for url in lab.requests)


def slide(widget, label, share):
    """Moves a slider's thumb, and keeps the button down."""
    slider = widget.control(label)
    value, least, most = (float(slider.evaluate(f"input => input.{name}")) for name in ("value", "min", "max"))
    widget.hold(widget.spot(slider, 0.07 + 0.86 * (value - least) / (most - least)), widget.spot(slider, share))


def test_lab_needs_its_token_and_opens_on_the_tour(lab):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{lab.address}/api/contents")
    tour = lab.open("/")
    expect(tour.get_by_role("heading", name="Start here")).to_be_visible()
    expect(Widget(tour, "compare").box).to_contain_text("Move A onto B")
    tour.close()


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_each_fits_a_projector_in_both_themes(page, theme, tmp_path):
    page.emulate_media(color_scheme=theme)
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", str(theme == "light").lower())
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    boards = page.locator(".gi-board").all()
    assert len(boards) == len(CELLS) - 1
    for k, board in enumerate(boards):
        assert board.bounding_box()["height"] <= 600
        expect(board).to_have_css("background-color", "rgb(255, 255, 255)" if theme == "light" else "rgb(17, 17, 17)")
        board.screenshot(path=tmp_path / f"{k}.png")


def test_sketchpad(lab, page, tmp_path):
    pad = Widget(page, "sketchpad")
    pad.says("6 vertices, 6 edges, 4 distinct eigenvalues")
    pad.click(pad.vertex("drawing", 0))
    pad.press("Loop")
    pad.says(re.compile("6 distinct eigenvalues.*4 orbits, and 2 automorphisms"))
    assert lab.value("list(nx.selfloop_edges(pad.graph, data='weight'))") == [(0, 0, 1)]
    pad.click(pad.view("eigenvalues").locator(".gi-dot").last)
    expect(pad.view("drawing")).to_contain_text(re.compile(r"the eigenvector of 2\.278.*0\.65"))
    pad.point(pad.vertex("drawing", 2))
    expect(pad.view("adjacency matrix").locator(".gi-band")).to_have_count(2)
    pad.box.screenshot(path=tmp_path / "eigenvector.png")

    pad.click(pad.view("drawing"))
    pad.click(pad.vertex("drawing", 6))
    pad.click(pad.vertex("drawing", 3))
    pad.says("7 vertices, 8 edges")
    home, goal = pad.spot(pad.vertex("drawing", 6)), pad.spot(pad.view("drawing"), 0.4, 0.3)
    pad.hold(home, goal)
    page.mouse.up()
    assert pad.spot(pad.vertex("drawing", 6)) == pytest.approx(goal, abs=2)
    pad.press("Undo")
    pad.hold(home, pad.spot(pad.vertex("drawing", 4)))
    page.mouse.up()
    pad.says("7 vertices, 9 edges")
    assert pad.spot(pad.vertex("drawing", 6)) == pytest.approx(home, abs=2)
    pad.press("Undo")
    ends = [pad.spot(pad.vertex("drawing", v)) for v in (1, 2)]
    page.mouse.click(*((x + y) / 2 for x, y in zip(*ends)))
    pad.press("Delete")
    pad.click(pad.vertex("drawing", 5))
    pad.press("Delete")
    pad.says("6 vertices, 5 edges")
    assert lab.value("sorted(pad.graph.edges)") == [(0, 0), (0, 1), (2, 3), (3, 4), (3, 6)]
    pad.press("Undo")
    pad.says("7 vertices, 7 edges")
    pad.choose("drawing: start from", "house")
    pad.says("8 vertices, 11 edges")
    pad.box.screenshot(path=tmp_path / "house.png")

    other = Widget(page, "sketchpad", 1)
    assert (
        other.labels("drawing") == ["<img src=x>", "$x$", "c"] and not other.box.locator("img, mjx-container").count()
    )
    assert lab.value("len(other.graph)") == 3


def test_the_keyboard_draws_too(lab, page):
    pad = Widget(page, "sketchpad")
    pad.press("Clear")
    pad.says("empty")
    pad.view("drawing").focus()
    for key in ["n", "n", "n", "ArrowRight", "Enter", "ArrowRight", "Enter", "l", "ArrowRight", "Delete", "u", "a"]:
        page.keyboard.press(key)
    pad.says("3 vertices, 2 edges")
    assert lab.value("sorted(pad.graph.edges)") == [(0, 1), (1, 1)]
    expect(page.locator(".jp-Cell")).to_have_count(len(CELLS))  # to the notebook, "a" would mean a new cell


def test_edits_do_not_wait_and_stale_requests_are_dropped(lab, page, tmp_path):
    pad, gate = Widget(page, "sketchpad"), tmp_path / "go on"
    pad.press("Clear")
    pad.says("empty")
    lab.value("[seen := [], pad.observe(seen.append, 'request')]")
    lab.kernel.execute(f"import os\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.02)", silent=True)
    for k in range(1, 9):
        pad.click(pad.view("drawing"), k / 9, 0.3 + k % 2 / 3)
    assert len(pad.labels("drawing")) == 8
    gate.touch()
    pad.says("8 vertices")
    assert lab.value("len(seen)") <= 3


def test_compare(lab, page, tmp_path):
    pair = Widget(page, "compare")
    pair.says("Isomorphic.")
    partner = str(lab.value("pair._mapping[4]"))
    pair.point(pair.vertex("graph A", 4))
    assert pair.labels("graph B", ".gi-lit") == [partner]
    pair.press("Move A onto B")
    expect(pair.view("graph A").locator(".gi-badge")).to_have_count(12)
    assert pair.spot(pair.vertex("graph A", 4)) == pytest.approx(pair.spot(pair.vertex("graph B", partner)), abs=2)
    pair.box.screenshot(path=tmp_path / "moved.png")
    pair.press("Move A back")

    def paste(side, text):
        pair.press("Paste", "AB".index(side))
        pair.control(f"text of {side}").fill(text)
        pair.press("Read") if side == "A" else page.keyboard.press("Shift+Enter")

    paste("A", "a-b\nb-c\nc-d")
    paste("B", "a-b\na-c\na-d")
    pair.says(re.compile("Not isomorphic.*degree 3"))
    expect(pair.box).to_contain_text("Read typed edges, 4 vertices, 3 edges, undirected")
    assert (pair.labels("graph A", ".gi-marked"), pair.labels("graph B", ".gi-marked")) == ([], ["a"])
    pair.box.screenshot(path=tmp_path / "no.png")
    for v in "adbd":  # move an edge of the star
        pair.click(pair.vertex("graph B", v))
    pair.says("Isomorphic.")

    paste("A", "<b> $x\n$x y$ nan")
    pair.says("Graph A, line 2")
    assert pair.labels("graph A") == list("abcd")
    pair.box.screenshot(path=tmp_path / "error.png")
    paste("A", "<b> $x\n$x y$")
    (tmp_path / "b.csv").write_text("Von;Nach\n1;2\n2;3\n", "utf-16")
    with page.expect_file_chooser() as chooser:
        pair.press("Upload", 1)
    chooser.value.set_files(tmp_path / "b.csv")
    pair.says(re.compile(r"<b> → [13], \$x → 2, y\$"))
    pair.box.get_by_text("reading options").click()
    pair.choose("directed", "yes")
    pair.says("<b> → 1")
    pair.box.screenshot(path=tmp_path / "options.png")
    pair.box.get_by_text("reading options").click()

    paste("A", ", ".join(f"{k}-{k + 1}" for k in range(3000)))
    pair.says("3,001 vertices and the second has 3")
    expect(pair.view("graph A")).to_contain_text("as a matrix")
    pair.box.screenshot(path=tmp_path / "large.png")
    pair.press("Undo")
    pair.says("Isomorphic.")


def test_a_drawing_survives(lab, tmp_path):
    def menu(page, name, item):
        page.get_by_role("menuitem", name=name, exact=True).click()
        page.locator(".lm-Menu").get_by_text(item, exact=True).click()

    cells = [CELLS[0], "pad = sketchpad(nx.path_graph('abc'), **T)\npad", "print(sorted(map(sorted, pad.graph.edges)))"]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    path = lab.home / "work/mine.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)), metadata=kernel), path)
    page = lab.open("/lab/workspaces/mine/tree/mine.ipynb")
    pad, triangle = Widget(page, "sketchpad"), "[['a', 'b'], ['a', 'c'], ['b', 'c']]"
    for v in "ac":
        pad.click(pad.vertex("drawing", v))
    pad.says("3 vertices, 3 edges")
    expect(page.locator(".gi-stand-in")).to_be_hidden()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").nth(1)).to_have_text("[4]:")
    pad.says("3 vertices, 3 edges")
    menu(page, "Run", "Run All Cells")
    expect(page.get_by_text(triangle)).to_be_visible()

    menu(page, "File", "Rename Notebook…")
    page.locator(".jp-Dialog input").fill((path := path.with_name("ours.ipynb")).name)
    page.keyboard.press("Enter")
    expect(page.locator(".lm-TabBar-tabLabel", has_text=path.name)).to_be_visible()
    menu(page, "Kernel", "Restart Kernel…")
    page.get_by_role("button", name="Confirm Kernel Restart").click()
    pad.says("Run this cell again")
    page.screenshot(path=tmp_path / "restarted.png")
    page.get_by_text("| Idle").wait_for()
    menu(page, "Run", "Run All Cells")
    pad.says("3 vertices, 3 edges")
    expect(page.get_by_text(triangle)).to_be_visible()
    menu(page, "File", "Save Notebook")
    page.get_by_text("Saving completed").wait_for()
    page.close()

    (lab.home / "work/elsewhere").mkdir()
    shutil.copy(path, lab.home / "work/elsewhere/renamed.ipynb")
    page = lab.open("/lab/workspaces/moved/tree/elsewhere/renamed.ipynb", run=False)
    expect(page.get_by_role("img", name=re.compile("3 vertices, 3 edges"))).to_be_visible()
    expect(page.get_by_text("model not found")).to_be_hidden()
    page.screenshot(path=tmp_path / "reopened.png")
    menu(page, "Run", "Run All Cells")
    pad = Widget(page, "sketchpad")
    pad.says("3 vertices, 3 edges")
    pad.press("Start afresh")
    pad.says("3 vertices, 2 edges")
    pad.press("Undo")
    pad.says("3 vertices, 3 edges")
    page.close()


def test_step_through(lab, page, tmp_path):
    steps = Widget(page, "steps")
    steps.says(re.compile("Loop 3 on 2 → 2 is accepted.*wrong turn.*which is no edge"))
    assert len(steps.labels("graph B", ".gi-marked")) == 2
    steps.point(steps.vertex("graph A", 0))
    assert steps.labels("graph B", ".gi-lit") == ["0"]
    expect(steps.view("search tree").locator(".gi-lit")).to_have_count(1)
    steps.point(steps.view("search tree").locator(".gi-node").nth(1))
    expect(steps.view("eigenvalues")).to_contain_text("with 1 loop")
    steps.box.screenshot(path=tmp_path / "wrong turn.png")
    steps.press("Forward")
    steps.says("is rejected")
    steps.press("Back")
    steps.says("wrong turn")
    steps.click(steps.view("search tree").locator(".gi-node").last)
    steps.says("Isomorphic.")
    expect(steps.view("search tree").locator(".gi-node.gi-undone")).to_have_count(1)
    steps.box.screenshot(path=tmp_path / "end.png")
    steps.press("Play")
    expect(steps.box).not_to_contain_text("step 0 of")
    steps.view("search tree").press("ArrowLeft")
    expect(steps.box.get_by_role("button", name="Play")).to_be_visible()
    assert lab.value("steps.view['serial']") is None  # none of this has asked Python

    steps.choose("method", "exact")
    steps.says("the colours agree")
    steps.choose("method", "Algorithm 2")
    steps.choose("example", "rook and Shrikhande")
    expect(steps.view("search tree")).to_contain_text("(branches ")
    steps.control("speed").select_option("fastest")
    steps.box.screenshot(path=tmp_path / "wide.png")
    steps.choose("mode", "you choose")
    steps.says("Without loops")
    steps.click(steps.vertex("graph A", 0))
    steps.click(steps.vertex("graph B", 0))
    steps.says("Loop 1 on 0 → 0 is accepted")
    steps.click(steps.view("cost matrix").locator("rect").first, 2.5 / 16, 1.5 / 16)
    steps.says("1 → 2 is rejected: the eigenvalues differ")
    assert lab.value("steps.values['moves']") == [[0, 0], [1, 2]]
    steps.box.screenshot(path=tmp_path / "choose.png")
    steps.press("Undo")
    steps.says("0 → 0 is undone")


def test_eigenpolytope_viewer(lab, page, tmp_path):
    viewer = Widget(page, "eigenpolytope")
    viewer.choose("graph", "Petersen")
    viewer.says("Petersen, eigenvalue 1, dimension 5")
    viewer.click(viewer.view("eigenvalues").locator(".gi-dot").first)
    viewer.says("eigenvalue -2, dimension 4")
    serial, before = (
        lab.value("viewer.view['serial']"),
        [viewer.view(name).inner_html() for name in ("basis", "projector")],
    )
    viewer.hold(
        viewer.spot(viewer.view("eigenpolytope"), 0.1, 0.9), viewer.spot(viewer.view("eigenpolytope"), 0.35, 0.9)
    )
    viewer.says(re.compile(r"moved by 0\.[1-9]\d, and the projector by \de-1\d"))
    page.mouse.up()
    assert viewer.view("basis").inner_html() != before[0] and viewer.view("projector").inner_html() == before[1]
    assert lab.value("viewer.view['serial']") == serial
    viewer.box.screenshot(path=tmp_path / "petersen.png")


def test_isospectral_sliders_follow_the_drag(lab, page, tmp_path):
    sliders = Widget(page, "isospectral")
    sliders.says("Exact solver: Not isomorphic")
    slide(sliders, "c", 1)
    sliders.settle()
    assert (
        lab.value("sliders.values['c']") == 5
        and "5" in sliders.view("graph A").locator(".gi-weight").all_text_contents()
    )
    page.mouse.up()
    sliders.control("c").fill("2")
    sliders.says("Exact solver: Isomorphic")
    sliders.box.screenshot(path=tmp_path / "isospectral.png")


def test_tolerance_explorer(lab, page, tmp_path):
    explorer = Widget(page, "tolerance")
    explorer.says("Algorithm 2: Isomorphic")
    line = explorer.view("eigenvalues and costs").locator(".gi-threshold").last
    goal = explorer.spot(explorer.view("eigenvalues and costs"), 0.05, 0.8)
    explorer.hold(explorer.spot(line), goal)
    explorer.says(re.compile("Undecided.*rounding"))
    assert lab.value("explorer.values['cost_tol']") == 1e-15
    page.mouse.up()
    slide(explorer, "cost tolerance", 0.6)
    explorer.says("Algorithm 2: Isomorphic")
    page.mouse.up()
    explorer.control("noise").fill("-4")
    explorer.says(re.compile("Undecided.*weight_tol"))
    explorer.choose("example", "ε too small: Frucht, weights 1e10")
    explorer.says("Undecided. Exact solver: Isomorphic")
    explorer.box.screenshot(path=tmp_path / "heavy.png")
    explorer.press("✓ 1e-2")
    explorer.says("Algorithm 2: Isomorphic")


def test_the_widgets_that_show_panels(page, tmp_path):
    widget = Widget(page, "backtracking")
    widget.says("It can backtrack")
    loops = [widget.labels(f"graph {side}", ":has(.gi-badge)") for side in "AB"]
    assert loops == [["0", "1", "4"], ["0", "1", "10"]]
    bars = widget.view("backtracks in each run").locator("rect:not([height='0'])")
    widget.says(f"{bars.count()} of 20 runs backtrack")
    widget.choose("graph", "cube")
    widget.choose("strategy", "constrained")
    widget.says(re.compile("No labelling makes it backtrack.*Strategy constrained: 0 of 20"))
    assert len(widget.labels("graph A")) == 8 and not bars.count() and not widget.box.locator(".gi-badge").count()

    widget = Widget(page, "noise")
    widget.says("planted: 8;")
    crosses = widget.view("planted").locator(".gi-cross")
    assert crosses.get_attribute("d").count("M") == 2 * 8  # the matrix is symmetric
    widget.control("% dropped").fill("0")
    widget.says("planted: 0; the paper's costs: 0; match: 0")
    assert not crosses.get_attribute("d")

    widget = Widget(page, "tolerance-control")
    widget.says("12 groups")
    slide(widget, "ε", 1)
    widget.says(re.compile("^1 groups"))
    page.mouse.up()

    widget = Widget(page, "tolerance-control", 1)
    sizes = widget.view("numbers by size")
    widget.hold(widget.spot(sizes.locator(".gi-threshold").first), widget.spot(sizes.locator(".gi-dot").nth(1)))
    widget.says("ε is 1e-12")
    page.mouse.up()

    widget = Widget(page, "tolerance-control", 2)
    first, second = (
        widget.view(f"graph {side}")
        .locator(".gi-vertex")
        .evaluate_all("all => all.map(one => one.getAttribute('transform') + one.style.cssText).sort()")
        for side in "AB"
    )
    assert first == second and len(first) == 8
    widget.control("ε").fill("1")
    expect(widget.box.get_by_role("img", name="a pair")).to_be_visible()
    expect(widget.view("graph A")).to_have_count(0)
