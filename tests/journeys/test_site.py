"""The published site, driven in chromium."""

import html
import inspect
import json
import os
import re
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

from gi_lab import generators, invariants

from .. import oracles
from ..course.test_course import SOLUTIONS
from ..oracles import ROOT, cli, process
from ..promises import pins
from ..promises.record import RELEASES
from ..publishing.test_homework import NAMES, Course, solved
from .conftest import PYODIDE
from .test_docs import MANUAL
from .test_help import PUBLIC

expect = pytest.importorskip("playwright.sync_api").expect
from ..browser import PATIENCE, Widget, run_all, served  # noqa: E402

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("site"),
]

SAVING_DATA = "Object.defineProperty(navigator.connection, 'saveData', {value: true})"


def answer(page, name, text=None):
    form = page.locator(f"form[data-exercise={name}]")
    if text is not None:
        form.get_by_label("Your answer").fill(text)
    form.get_by_role("button", name="Check").click()
    expect(form.get_by_role("status")).not_to_have_text("Checking…")
    return form.get_by_role("status").inner_text()


def paste(pair, side, text):
    pair.press("Paste", "AB".index(side))
    pair.control(f"text of {side}").fill(text)
    pair.press("Read")


def test_every_lesson_runs_and_its_claims_hold(site):
    lessons, claims = sorted(ROOT.glob("notebooks/*.ipynb")), json.loads((site / "claims.json").read_bytes())
    assert list(json.loads((site / "run.json").read_bytes())["notebooks"]) == [path.stem for path in lessons]
    assert len(claims) > 80 and "failed" not in {claim["status"] for claim in claims}


def test_the_papers_page_leads_to_each_check_proof_and_function(site):
    page, claims = (site / "book/paper.html").read_text("utf-8"), json.loads((site / "claims.json").read_bytes())
    assert "was not run" not in page
    links = [link.partition("#") for link in re.findall(r'href="((?:\d\d_|\.\./reference/gi_lab)[^"]*)"', page)]
    texts = {path: (site / "book" / path).read_text("utf-8") for path in {path for path, _, _ in links}}
    assert [id for path, _, id in links if id and f'id="{id}"' not in texts[path]] == []
    assert {claim["id"] for claim in claims if claim["status"] != "finding"} <= {id for _, _, id in links}
    for result in "Theorem 3.1", "Lemma 3.2", "Lemma 3.5", "Lemma 3.8", "Theorem 3.9":
        path, id = re.search(rf'href="([^"#]*)#([^"]*)"><b>{result}</b>', page).groups()
        there = texts[path].partition(f'id="{id}"')[2]
        assert re.match(rf"(?s).{{,1500}}?<blockquote>\s*<p><strong>{result}\b.{{,8000}}?Proof", there), result


def test_the_first_chapter(reader, server):
    server.sent.clear()
    page = reader(SAVING_DATA)("book/00_start_here.html")
    pair = Widget(page, "compare")
    pair.says("Isomorphic.")
    pair.press("Move A onto B")
    page.wait_for_timeout(3000)
    assert not any("pyodide" in path for path, _ in server.sent)

    paste(pair, "A", "<b>-x, x-c, c-d")
    expect(page.locator(".python")).to_contain_text("Loading")
    paste(pair, "B", "1-2, 1-3, 1-4")
    pair.says(re.compile("Not isomorphic.*degree 3"))
    assert not any("matplotlib" in path for path, _ in server.sent)

    assert "same graph" in answer(page, "look_alike")
    task, right = solved("look_alike", 0)
    pad = Widget(page, "sketchpad")
    for edge in set(map(frozenset, task.a.edges)) ^ set(map(frozenset, right.edges)):
        for v in edge:
            pad.click(pad.vertex("drawing", v))
    assert answer(page, "look_alike") == "✓ Correct."
    assert "which is no edge" in answer(page, "mapping", "0 1 2 3 4 5")
    assert "NameError" in answer(page, "mapping", "nothing")
    assert answer(page, "mapping", "gi.solve(ex_mapping.a, ex_mapping.b)") == "✓ Correct."
    page.locator("form[data-exercise=mapping] textarea").fill("0")
    expect(page.locator("form[data-exercise=mapping] pre")).to_be_empty()

    scoring = "print(gi.studies.score(len, generators.all_graphs(3)))"  # its packages load once they are missed
    assert "4 of 4 graphs confused" in answer(page, "mapping", scoring)

    assert "no such module as torch" in answer(page, "mapping", "import torch")
    assert "Type an answer" in answer(page, "mapping", "import matplotlib.pyplot as plt\nnx.draw(a)\nplt.show()")
    expect(page.get_by_alt_text("What your code drew")).to_have_count(1)

    # After a stop, another worker still knows the pasted labels and the drawing.
    form = page.locator("form[data-exercise=odd_one_out]")
    form.get_by_label("Your answer").fill("while True: pass")
    form.get_by_label("Your answer").press("Shift+Enter")
    page.get_by_role("button", name="Stop").click()
    expect(form).to_contain_text("Stopped")
    pair = Widget(page, "compare")
    for v in "1424":
        pair.click(pair.vertex("graph B", v))
    pair.says(re.compile("Isomorphic.*<b> → [34]"))
    assert answer(page, "look_alike") == "✓ Correct."


def test_keys_there_are_the_pinned_ones(visit):
    """A browser's NumPy counts in 32 bits."""
    pinned = json.loads((RELEASES / "7324ad8.json").read_bytes())["keys"]
    code = "import random\nfrom decimal import Decimal\nfrom fractions import Fraction\ngen = generators\n"
    code += "KINDS = nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph\n"
    code += "".join(map(inspect.getsource, (oracles.random_graph, pins.keyed_graphs)))
    code += "keys = {name: gi.canonical_key(g, color='color') for name, g in keyed_graphs() if len(g) <= 60}\n"
    code += f"pinned = {pinned!r}\n"
    code += "print(len(keys) > 190, [name for name in keys if keys[name] != pinned['gi1 ' + name]])\n"
    code += "print(gi.invariants.projector_rows(gen.frucht()), gi.invariants.weisfeiler_leman(gen.frucht(), 2))"
    frucht = generators.frucht()
    said = answer(visit("book/01_procrustes.html"), "triangles", code).splitlines()
    assert said[:2] == ["True []", f"{invariants.projector_rows(frucht)} {invariants.weisfeiler_leman(frucht, 2)}"]


def test_problems_there_have_the_pinned_digests(visit):
    """Otherwise homework that is done in a browser could not be marked."""
    pinned = json.loads((ROOT / "tests/cases/digests.json").read_bytes())
    code = f"pinned = {pinned!r}\n"
    code += "drawn = {name: gi.course.exercise(name, 581_905_117).check(0)._record['digest'] for name in pinned}\n"
    code += "print([name for name in pinned if drawn[name] != pinned[name]])"
    assert answer(visit("book/01_procrustes.html"), "triangles", code).splitlines()[0] == "[]"


WIDGETS = {  # for each chapter: a widget, a control, its new value, and what is then said
    "01_procrustes": [("isospectral", "c", "2", "Exact solver: Isomorphic")],
    "02_graph_classes": [
        ("sketchpad", "drawing: start from", "Petersen", "120 automorphisms"),
        ("tolerance-control", "ε", "1", "Our first graph: friendly False"),
    ],
    "03_assignment": [("tolerance", "cost tolerance", "-15", "Undecided")],
    "04_facebook": [("tolerance-control", "ε", "-18", "eigenvectors would be left out")],
    "05_eigenpolytopes": [("eigenpolytope", "graph", "Petersen", "Petersen, eigenvalue 1, dimension 5")],
    "06_perturbation": [
        ("steps", "mode", "you choose", "Without loops"),
        ("tolerance", "example", "ε too small: barbell(10, 6)", "Undecided"),
    ],
    "07_table1": [("tolerance", "example", "ε too large: Frucht", "spurious")],
    "08_run_times": [("tolerance-control", "ε", "-18", "Undecided")],
    "09_exact_solver": [("steps", "example", "cube", "Isomorphic")],
    "10_backtracking": [("backtracking", "strategy", "constrained", "Strategy constrained")],
    "11_noisy_graphs": [("noise", "% dropped", "0", "planted: 0")],
}


@pytest.mark.parametrize("chapter", WIDGETS)
def test_each_widget_answers(visit, chapter):
    page = visit(f"book/{chapter}.html")
    expect(page.locator(".gi-board")).to_have_count(len(WIDGETS[chapter]))
    for name, label, value, words in WIDGETS[chapter]:
        widget = Widget(page, name)
        before = widget.box.locator(".gi-status").inner_text()
        if widget.control(label).get_attribute("type") == "range":
            widget.control(label).fill(value)
        else:
            widget.choose(label, value)
        widget.says(words)
        assert widget.box.locator(".gi-status").inner_text() != before
    if chapter == "06_perturbation":
        steps = Widget(page, "steps")
        for side in "AB":
            steps.click(steps.vertex(f"graph {side}", 0))
        steps.says("Loop 1 on 0 → 0 is accepted")


def test_every_solution_passes_in_its_box(visit, site):
    page = visit("book/03_assignment.html")
    assert "def my_cost" in page.locator("form[data-exercise=cost_function] textarea").input_value()
    shown = {}
    for path in site.glob("book/*.html"):
        found = re.findall(
            r'data-exercise="(\w+)".*?Solution<.*?"highlight"><pre>(.*?)</pre>', path.read_text("utf-8"), re.S
        )
        shown |= {name: html.unescape(re.sub("<.*?>", "", code)) for name, code in found}
    assert set(shown) == set(SOLUTIONS) - set(NAMES)  # those are homework
    form = page.locator("form[data-exercise=signs]").element_handle()
    for name, code in shown.items():  # one worker for all, which spares a minute
        form.evaluate("(form, name) => form.dataset.exercise = name", name)
        form.query_selector("textarea").fill(code)
        form.query_selector("button").click()
        form.wait_for_selector("pre:not(:text('Checking…'))")
        assert form.query_selector("pre").inner_text() == "✓ Correct.", name


STORED = """async (file) => {
    const result = (request) => new Promise((done) => { request.onsuccess = () => done(request.result); });
    const { name } = (await indexedDB.databases()).find((one) => one.name.includes("JupyterLite"));
    const database = await result(indexedDB.open(name));
    const found = await result(database.transaction("files").objectStore("files").get(file));
    database.close();
    return JSON.stringify(found.content);
}"""


def test_a_handout_is_answered_in_jupyterlite_and_marked_outside(visit, tmp_path):
    def run():
        page.get_by_text("Python (Pyodide) | Idle").wait_for()  # until then, JupyterLab may decline to run a cell
        run_all(page)
        page.locator(".gi-compare").wait_for()
        expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(re.compile(r"\d"))
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)

    def stored(text, times, by_hand):
        """Waits until the browser's own copy has the text, which the tab's mark of a change does not show."""
        for _ in range(PATIENCE // 1000):
            if by_hand:
                page.keyboard.press("Control+s")
            page.wait_for_timeout(1000)
            if page.evaluate(STORED, "s1.ipynb").count(text) == times:
                return
        pytest.fail(f"{text} was not saved")

    group = Course(tmp_path, b"id\ns1\n")
    sheet = nbformat.read(path := group.hand_out("00") / "s1.ipynb", 4)
    for cell in sheet.cells:
        cell.source = cell.source.replace(
            "ex_mapping.check(None)", "ex_mapping.check(gi.solve(ex_mapping.a, ex_mapping.b))"
        )
    nbformat.write(sheet, path)
    _, odd = solved(
        "odd_one_out", int(re.search(r'"odd_one_out", (\d+)', "".join(cell.source for cell in sheet.cells))[1])
    )

    page = visit("book/00_start_here.html")
    link = page.get_by_role("link", name="Run as a notebook").first.evaluate("link => link.href")
    page.goto(link.partition("?")[0])
    page.locator(".jp-DirListing-item", has_text=link.partition("path=")[2]).wait_for()
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").click()
    chooser.value.set_files(path)
    page.locator(".jp-DirListing-item", has_text="s1.ipynb").dblclick()
    run()
    expect(page.get_by_text("✓ Correct.")).to_have_count(1)
    Widget(page, "compare").choose("graph A: start from", "house")
    Widget(page, "compare").says("Not isomorphic")
    Widget(page, "sketchpad").choose("drawing: start from", "house")
    page.locator(".jp-CodeCell .cm-content", has_text="ex_odd_one_out.check").fill(f"ex_odd_one_out.check({odd})")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("✓ Correct.")).to_have_count(2)
    stored(f"ex_odd_one_out.check({odd})", 1, by_hand=False)
    stored("✓ Correct.", 2, by_hand=True)

    page.goto(link.replace("00_start_here", "s1"))
    expect(page.get_by_text("✓ Correct.")).to_have_count(2)
    run()
    Widget(page, "sketchpad").says("8 vertices, 11 edges")
    stored("✓ Correct.", 2, by_hand=True)
    with page.expect_download() as download:
        page.locator(".jp-DirListing-item", has_text="s1.ipynb").click(button="right")
        page.locator(".lm-Menu").get_by_text("Download", exact=True).click()
    download.value.save_as(group.back / "homework.ipynb")
    (row,), _ = group.mark()
    assert row == {"id": "s1", "mapping": "1", "look_alike": "0", "odd_one_out": "1", "total": "2"}


def test_from_disk_the_book_reads_and_says_what_needs_python(browser, site):
    page = browser.new_page(viewport={"width": 375, "height": 700})
    for path in [site / "index.html", *site.glob("book/*.html")]:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path
    page.goto((site / "book/06_perturbation.html").as_uri())
    steps = Widget(page, "steps")
    steps.press("Back")
    steps.says("Loop 2 on 1 → 1")
    for control in (steps.control("mode"), page.get_by_role("button", name="Check").first):
        expect(control).to_be_disabled()
    expect(steps.box).to_contain_text("only from a web server")
    page.close()


def test_the_reference_is_reached_from_the_book_and_searched(visit):
    page = visit("index.html")
    page.get_by_role("link", name="the manual and reference").click()
    page.get_by_role("searchbox").or_(page.get_by_placeholder("Search")).fill("shrikhande")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="gi_lab.generators.shrikhande").click()
    expect(page.locator("dt:target + dd")).to_contain_text(">>> import gi_lab as gi")
    page.get_by_role("link", name="Go to the book").click()
    expect(page.locator("h1")).to_have_text("Graph isomorphism by eigenvectors")


def test_the_reference_is_whole(site):
    pages = {path.name: path.read_text("utf-8") for path in (site / "reference").glob("*.html")}
    assert [name for name in PUBLIC if f'id="{name}"' not in pages[name.rpartition(".")[0] + ".html"]] == []
    assert {path.stem + ".html" for path in MANUAL} <= set(pages)
    targets = {one for text in pages.values() for one in re.findall(r'(?:href|src)="([^"#?:]+)["#?]', text)}
    assert len(targets) > 60 and [one for one in targets if not (site / "reference" / one).exists()] == []


def test_no_solution_of_homework_is_anywhere_in_the_site(site):
    """Its lines of code are looked for without spaces and markup, and whatever the exercise is called in them."""

    def bare(text):
        return re.sub(r"\s|\\n|\\|task\.|ex_\w+\.", "", html.unescape(re.sub("</?span.*?>", "", text)))

    paths = [path for path in site.rglob("*") if path.suffix in (".html", ".ipynb", ".recipe", ".txt", ".md")]
    texts = [path.read_text("utf-8", "ignore") for path in [*paths, site / "reference/searchindex.js"]]
    with zipfile.ZipFile(next(site.glob("python/gi_lab*"))) as wheel:
        texts += [wheel.read(name).decode(errors="ignore") for name in wheel.namelist()]
    everything = bare("".join(texts))
    assert {name for name, code in SOLUTIONS.items() if bare(code) not in everything} >= set(NAMES)
    assert bare(SOLUTIONS["triangles"]) in everything


def test_only_the_extensions_that_the_lessons_need_are_published(site):
    found = {path.parent.name for path in site.glob("lite/extensions/**/package.json")}
    assert found == {"pyodide-kernel-extension", "jupyterlab-manager", "anywidget"}


def test_nothing_of_this_machine_is_published(site):
    texts = [path for path in site.rglob("*") if path.suffix in (".html", ".json", ".ipynb", ".csv", ".recipe")]
    here = str(site.parent), str(ROOT), str(Path.home() / ".cache")
    assert [path for path in texts if any(place.encode() in path.read_bytes() for place in here)] == []


def test_a_site_without_solutions_takes_pyodide_from_its_makers(browser, tmp_path):
    """From a wheel, in the place of an earlier site. The makers' server is imitated."""
    from hatchling.builders.wheel import WheelBuilder

    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path))
    shutil.unpack_archive(wheel, tmp_path / "installed", "zip")
    (out := tmp_path / "site").mkdir()
    for name in ("CNAME", "book/old.html", "python/published.json"):
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_text('["book", "python"]')
    env = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    done = process("publish", "--only", "procrustes", "--no-solutions", cwd=tmp_path, env=env)
    assert done.returncode == 0 and "from its makers" in done.stdout, done.stderr
    assert (out / "CNAME").exists() and (out / "book/old.html").exists() and not (out / "pyodide").exists()
    assert not re.search("Solution<|Model answer", (out / "book/01_procrustes.html").read_text("utf-8"))
    assert (out / "reference/_images/bench.png").exists() and not (out / "reference/solutions.html").exists()
    assert not any("solutions.md" in name for name in zipfile.ZipFile(next(out.glob("python/gi_lab*"))).namelist())

    makers, context = re.search(r"https://\S+/", done.stdout)[0], browser.new_context()
    context.route(f"{makers}*", lambda route: route.fulfill(path=Path(PYODIDE, route.request.url.removeprefix(makers))))
    with served(out) as server:
        (page := context.new_page()).goto(f"{server.address}/book/01_procrustes.html")
        assert "too small" in answer(page, "triangles", "0")
    context.close()


@pytest.mark.parametrize("mistake, cause", [("--out", "holds index.html"), ("--pyodide", "no pyodide-lock.json")])
def test_a_mistake_is_named_before_anything_runs(tmp_path, mistake, cause):
    (tmp_path / "index.html").write_text("mine")
    done = cli("publish", mistake, tmp_path, cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr and list(tmp_path.iterdir()) == [tmp_path / "index.html"]
