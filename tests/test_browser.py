"""The notebooks and their widgets, in a real JupyterLab on loopback. Screenshots go to the test's folder."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import nbformat
import pytest

from .oracles import cli

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
pytestmark = [
    pytest.mark.skipif(not shutil.which("chromium"), reason="there is no chromium on the PATH to drive the widgets"),
    pytest.mark.xdist_group("browser"),
]
QUIET = "--disable-background-networking --disable-component-update --disable-sync --no-first-run --disable-quic"
PATIENCE = int(os.environ.get("GI_LAB_PATIENCE", 600_000))  # milliseconds; it only keeps a broken test from hanging
SMALL = {"timeout": 1e6, "runs": 1, "workers": 1, "shares": [0.0, 0.1]}
NO_NAMES = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"


def shrink(path):
    """Small parameters, no time limits, and beside the widgets only the cells that they need."""
    notebook = nbformat.read(path, 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code[0].source += "".join(f"\n{name} = {value}" for name, value in SMALL.items())
    for cell in code:
        cell.source = re.sub(
            r"(widgets\.(?!with_)\w+\(.*eps=eps)(, timeout=timeout)?\)", r"\1, timeout=1e6)", cell.source
        )
    if path.name[:2] in ("10", "11"):
        notebook.cells = code[:2] + [cell for cell in code if cell.source.startswith("widgets.")]
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Opens a notebook, runs all its cells, and returns the page."""
    home = tmp_path_factory.mktemp("lab")
    settings = home / "config/lab/user-settings/@jupyterlab"
    for name, text in {
        "notebook-extension/tracker": '{"windowingMode": "none"}',
        "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
    }.items():
        (settings / name).parent.mkdir(parents=True)
        (settings / f"{name}.jupyterlab-settings").write_text(text)
    (home / "config/jupyter_server_config.json").write_text('{"LabApp": {"extension_manager": "readonly"}}')
    assert cli("lab", home / "work", "--copy-only").returncode == 0
    for path in (home / "work").glob("*.ipynb"):
        shrink(path)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    env = os.environ | {f"JUPYTER_{name.upper()}_DIR": str(home / name) for name in ("config", "data", "runtime")}
    command = [sys.executable, "-m", "gi_lab", "lab", home / "work", "--no-browser", "--port", str(port)]
    with (home / "log").open("w") as log, subprocess.Popen(command, env=env, stdout=log, stderr=log) as server:
        try:
            while not (found := re.search(r"(http://127.0.0.1:\d+)/\S*token=(\w+)", (home / "log").read_text())):
                assert server.poll() is None, (home / "log").read_text()
                time.sleep(0.2)
            address, token = found.groups()
            with pytest.raises(urllib.error.HTTPError, match="403"):
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api/contents")
            with playwright.sync_playwright() as driver:
                browser = driver.chromium.launch(
                    executable_path=shutil.which("chromium"), args=[*QUIET.split(), NO_NAMES]
                )
                expect.set_options(timeout=PATIENCE)

                def run(name):
                    page = browser.new_page(viewport={"width": 1400, "height": 1100})
                    page.set_default_timeout(PATIENCE)
                    path = f"/lab/workspaces/w{name[:2]}/tree/{name}.ipynb" if name else "/"
                    page.goto(f"{address}{path}?token={token}")
                    page.get_by_text("| Idle").wait_for()
                    page.get_by_role("menuitem", name="Run", exact=True).click()
                    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
                    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(re.compile(r"\d"))
                    expect(page.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)
                    return page

                yield run
                browser.close()
        finally:
            server.terminate()


class Widget:
    def __init__(self, page, name):
        self.box = page.locator(f".gi-{name}")
        self.box.scroll_into_view_if_needed()

    def control(self, label):
        return self.box.locator(".jupyter-widgets.widget-inline-hbox", has=self.box.page.get_by_text(label, exact=True))

    def choose(self, label, option):
        self.control(label).locator("select").select_option(label=option)

    def slide(self, label, value):
        readout = self.control(label).locator(".widget-readout")
        readout.fill(value)
        readout.press("Enter")

    def press(self, name):
        self.box.get_by_role("button", name=name).click()

    def says(self, words):
        expect(self.box.locator(".widget-html-content")).to_contain_text(words)
        expect(self.box.locator("img")).to_have_count(1)

    def picture(self):
        return self.box.locator("img").get_attribute("src")

    def redraws(self, before):
        expect(self.box.locator("img")).not_to_have_attribute("src", before)


def test_lab_opens_on_the_tour_and_compares_your_own(lab, tmp_path):
    page = lab("")
    expect(page.get_by_role("heading", name="Start here")).to_be_visible()
    widget = Widget(page, "compare")
    widget.says("Isomorphic.")
    widget.choose("graph B", "rook")
    widget.says("12 vertices and the second has 16")
    text = widget.box.locator("textarea").first
    text.fill("<b> $x\n$x y$ nan")
    text.blur()
    widget.says("Graph A, line 2")
    text.fill("<b> $x\n$x y$")
    text.blur()
    (tmp_path / "b.csv").write_text("Von;Nach\n1;2\n2;3\n", "utf-16")
    with page.expect_file_chooser() as chooser:
        widget.press("Upload B")
    chooser.value.set_files(tmp_path / "b.csv")
    widget.says(re.compile(r"<b> → [13], \$x → 2, y\$"))
    widget.box.screenshot(path=tmp_path / "compare.png")


def test_isospectral_sliders(lab, tmp_path):
    widget = Widget(lab("01_procrustes"), "isospectral")
    widget.says("Exact solver: Not isomorphic")
    before = widget.picture()
    widget.slide("c", "2")
    widget.says("Exact solver: Isomorphic")
    widget.redraws(before)
    widget.box.screenshot(path=tmp_path / "isospectral.png")


def test_a_notebooks_own_tolerance_control(lab, tmp_path):
    widget = Widget(lab("02_graph_classes"), "tolerance-control")
    widget.says("Frucht graph: 12 eigenvalues")
    widget.slide("ε", "10")
    widget.says("Frucht graph: 1 eigenvalues")
    widget.box.page.screenshot(path=tmp_path / "classes.png")


def test_eigenpolytope_viewer(lab, tmp_path):
    widget = Widget(lab("05_eigenpolytopes"), "eigenpolytope")
    widget.choose("graph", "Petersen")
    widget.says("Petersen, eigenvalue 1, dimension 5")
    widget.choose("eigenvalue", "-2, dimension 4")
    widget.says("eigenvalue -2")
    before = widget.picture()
    widget.slide("rotation", "45")
    widget.says(re.compile(r"moved by 0\.[1-9]\d, and the projector by \de-1\d"))
    widget.redraws(before)
    widget.box.screenshot(path=tmp_path / "polytope.png")


def test_step_through_and_tolerance_explorer(lab, tmp_path):
    page = lab("06_perturbation")
    widget = Widget(page, "steps")
    widget.says("Isomorphic.")
    widget.choose("example", "Paley(13), with a wrong turn")
    widget.says("Step 0 of")
    widget.press("Forward")
    widget.says("Step 1 of")
    widget.press("Back")
    widget.says("Step 0 of")
    play = widget.box.locator(".widget-play button").first
    play.click()
    widget.says(re.compile("Step [2-9] of"))
    play.click()
    expect(play.locator(".fa-play")).to_have_count(1)
    widget.slide("step", "999")
    widget.says("Isomorphic.")
    widget.box.screenshot(path=tmp_path / "steps.png")
    widget.choose("method", "exact")
    widget.says("the walk counts agree")
    widget.choose("example", "rook and Shrikhande")
    widget.choose("mode", "you choose")
    widget.says("Pick a vertex")
    widget.press("Try")
    widget.says("Loop 1, 0 → 0, is accepted")
    widget.choose("vertex of B", "2")
    widget.press("Try")
    widget.says("1 → 2, is rejected: the eigenvalues differ")
    widget.box.screenshot(path=tmp_path / "choose.png")
    widget.press("Undo")
    widget.says("0 → 0, is undone")

    widget = Widget(page, "tolerance")
    widget.says("Algorithm 2: Isomorphic")
    widget.slide("noise", "1e-4")
    widget.says("Algorithm 2: Undecided")
    widget.box.screenshot(path=tmp_path / "tolerance.png")
    widget.choose("example", "ε too small: Frucht, weights 1e10")
    widget.says(re.compile("Undecided.*rounding.*Exact solver: Isomorphic"))
    widget.slide("eigenvalue tolerance", "1")
    widget.says("Algorithm 2: Isomorphic")


def test_backtracking_explorer(lab, tmp_path):
    widget = Widget(lab("10_backtracking"), "backtracking")
    widget.says("It can backtrack")
    widget.box.screenshot(path=tmp_path / "backtracking.png")
    widget.choose("graph", "cube")
    widget.choose("strategy", "constrained")
    widget.says(re.compile("No labelling makes it backtrack.*Strategy constrained: 0 of 20"))


def test_noise_explorer(lab, tmp_path):
    widget = Widget(lab("11_noisy_graphs"), "noise")
    widget.box.screenshot(path=tmp_path / "noise.png")
    widget.slide("% dropped", "0")
    widget.says("planted: 0; the paper's costs: 0; match: 0")
