"""The book keeps a reader's work, draws other exercises for practice, and is ready when the reader is."""

import json
import re

import networkx as nx
import pytest

from ..oracles import ROOT
from ..publishing.test_homework import solved

expect = pytest.importorskip("playwright.sync_api").expect
from ..browser import Widget  # noqa: E402
from .test_site import SAVING_DATA, answer, paste  # noqa: E402

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
START = "book/00_start_here.html"
REFUSING = "Object.defineProperty(window, 'localStorage', {get() { throw new DOMException('', 'SecurityError') }})"


def draw_look_alike(page, seed):
    task, right = solved("look_alike", seed)
    pad = Widget(page, "sketchpad")
    for edge in set(map(frozenset, task.a.edges)) ^ set(map(frozenset, right.edges)):
        for v in edge:
            pad.click(pad.vertex("drawing", v))
    return pad


def seed_of(page, name):
    return int(page.locator(f"#ex_{name}[data-seed]").get_attribute("data-seed"))


def test_work_outlasts_the_page_until_it_is_started_afresh(reader, server):
    page = reader(SAVING_DATA)(START)
    pair = Widget(page, "compare")
    paste(pair, "A", "x-y, y-z")
    paste(pair, "B", "1-2, 2-3")
    pair.says("Isomorphic.")
    paste(pair, "B", "graph [")  # what cannot be read must not take the drawing's place
    pair.says("⚠")
    draw_look_alike(page, 0).settle()
    assert answer(page, "look_alike") == "✓ Correct."
    wrong = answer(page, "mapping", "0 1 2 3 4 5")
    page.get_by_label("In your words").fill("Neighbours go to neighbours.")

    page.get_by_text("Next →").first.click()
    server.sent.clear()
    page.get_by_text("← Previous").first.click()
    expect(page.locator("form[data-exercise=mapping] textarea")).to_have_value("0 1 2 3 4 5")
    expect(page.locator("form[data-exercise=mapping] pre")).to_have_text(wrong)
    expect(page.locator("form[data-exercise=look_alike] pre")).to_have_text("✓ Correct.")
    expect(page.get_by_label("In your words")).to_have_value("Neighbours go to neighbours.")
    pair = Widget(page, "compare")
    assert (pair.labels("graph A"), pair.labels("graph B")) == (list("xyz"), list("123"))
    expect(page.locator(".python")).to_be_hidden()

    # This edit is not answered before the page is left.
    for v in "xz":
        pair.click(pair.vertex("graph A", v))
    page.reload()
    Widget(page, "compare").says("Not isomorphic")
    assert answer(page, "look_alike") == "✓ Correct."
    pad = Widget(page, "sketchpad")
    pad.press("Clear")
    expect(page.locator("form[data-exercise=look_alike] pre")).to_be_empty()

    page.get_by_role("link", name="Contents").first.click()
    expect(page.locator("[data-chapter='00_start_here']")).to_contain_text("1 of 3 solved")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete my work").click()
    expect(page.locator("[data-chapter='00_start_here']")).not_to_contain_text("solved")
    page.go_back()
    expect(page.locator("form[data-exercise=mapping] textarea")).to_have_value("")
    assert len(Widget(page, "compare").labels("graph A")) == 12


def test_what_an_earlier_edition_kept_opens_whole(reader):
    entries = (ROOT / "tests/cases/kept_v1.json").read_text("utf-8")
    script = f"for (const [key, entry] of Object.entries({entries})) localStorage[key] ??= JSON.stringify(entry)"
    script = f"if (location.protocol === 'http:') {script}"  # a new tab's blank page has no storage
    page = reader(script)(START)
    expect(page.locator("form[data-exercise=mapping] textarea")).to_have_value("0 1 2 3 4 5")
    expect(page.get_by_label("In your words")).to_have_value("Neighbours go to neighbours.")
    expect(page.locator(".tally")).to_contain_text("1 of 3")
    Widget(page, "compare").says(re.compile("Isomorphic.*y → 2"))
    assert answer(page, "look_alike") == "✓ Correct."


def test_a_stopped_widget_says_so_and_the_check_has_the_latest_drawing(reader):
    page = reader(SAVING_DATA)(START)
    pad = draw_look_alike(page, 0)
    page.get_by_role("button", name="Stop").click()
    pad.says("not up to date")
    assert answer(page, "look_alike") == "✓ Correct."
    pad.press("Try again")
    pad.says("7 vertices, 9 edges")


def test_another_one_is_drawn_and_judged_and_kept(visit):
    page = visit(START)
    for name in ("mapping", "look_alike"):
        page.locator(f"form[data-exercise={name}]").get_by_role("button", name="Another one").click()
    task, right = solved("mapping", seed := seed_of(page, "mapping"))
    assert seed and page.locator("#ex_mapping svg").count() == 2
    for name in "ab":
        words = page.locator(f"#ex_mapping svg[aria-label={name}]").get_attribute("aria-description")
        assert nx.utils.edges_equal(
            getattr(task, name).edges, [(int(u), int(v)) for u, v in re.findall(r"(\d)–(\d)", words)]
        )
    assert answer(page, "mapping", str(right)) == "✓ Correct."
    page.get_by_text("Solution", exact=True).first.click()
    expect(page.locator(".worked").first).to_be_hidden()  # it is the answer for another seed
    draw_look_alike(page, seed_of(page, "look_alike"))
    assert answer(page, "look_alike") == "✓ Correct."

    page.reload()
    assert seed_of(page, "mapping") == seed
    page.locator("form[data-exercise=mapping]").get_by_role("button", name="Back to the first").click()
    expect(page.locator(".worked").first).to_be_attached()
    assert answer(page, "mapping", str(solved("mapping", 0)[1])) == "✓ Correct."


def test_python_starts_unseen_while_the_page_is_read(visit):
    page = visit("book/01_procrustes.html")
    page.context.wait_for_event("requestfinished", lambda request: request.url.endswith(".recipe"))
    expect(page.locator(".python")).to_be_hidden()
    fetched = []
    page.context.on("request", lambda request: fetched.append(request.url))
    assert "too small" in answer(page, "triangles", "0") and not fetched


def test_a_browser_that_keeps_nothing_says_so_and_a_file_carries_the_work(reader, tmp_path):
    page = reader(REFUSING)(link := "book/03_assignment.html?homework")
    expect(page.get_by_role("alert")).to_contain_text("Download my answers")
    page.get_by_label("Your id").fill(" Zoë ")
    page.keyboard.press("Enter")
    right = solved("signs", seed_of(page, "signs"))[1]
    page.locator("form[data-exercise=signs] textarea").fill(" ".join(map(str, right)))
    page.get_by_label("In your words").fill("So far.")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my answers").click()
    download.value.save_as(file := tmp_path / download.value.suggested_filename)
    assert file.name == "03_assignment-Zoë.json" and json.loads(file.read_bytes())["student"] == "Zoë"

    visit = reader()
    (page := visit(link.partition("?")[0])).locator(".keeping fieldset:enabled").wait_for()
    page.locator(".keeping input").set_input_files(file)
    expect(page.locator(".keeping")).to_contain_text("That is the homework of Zoë.")
    (page := visit(link)).get_by_label("Your id").fill("Zoe\u0308")
    page.keyboard.press("Enter")
    seed_of(page, "signs")
    page.locator(".keeping input").set_input_files(file)
    expect(page.locator("form[data-exercise=signs] pre")).to_have_text("✓ Correct.")
    expect(page.get_by_label("In your words")).to_have_value("So far.")
    expect(page.get_by_role("alert")).to_be_hidden()
    page.get_by_role("link", name="Contents").first.click()
    expect(page.get_by_role("link", name="homework: 1 of 4")).to_be_visible()


def bring_back(page, name, text):
    fold = page.locator(f"form[data-exercise={name}] .tries")
    fold.evaluate("fold => fold.open = true")
    fold.locator("p", has_text=text).get_by_role("button").click()


def test_a_right_answer_can_be_brought_back_whatever_was_tried_since(visit):
    page, right = visit(START), str(solved("mapping", 0)[1])
    form = page.locator("form[data-exercise=mapping]")
    assert answer(page, "mapping", right) == "✓ Correct." and "✗" in answer(page, "mapping", "0 1 2 3 4 5")
    form.get_by_role("button", name="Another one").click()
    assert seed_of(page, "mapping")
    page.reload()
    bring_back(page, "mapping", "✓")
    expect(form.locator("textarea")).to_have_value(right)
    expect(form.locator("pre")).to_have_text("✓ Correct.")
    assert seed_of(page, "mapping") == 0
    bring_back(page, "mapping", "0 1 2 3 4 5")
    expect(form).to_have_class(re.compile("solved"))


def test_a_file_without_drawings_restores_the_drawn_answer(visit, tmp_path):
    kept = json.loads((ROOT / "tests/cases/kept_v1.json").read_bytes())
    entries = {name: entry for key, entry in kept.items() for name in re.findall(r'"answer".*"(\w+)"', key)}
    content = {"format": "gi-lab answers", "version": 1, "lesson": "00_start_here", "student": "", "written": ""}
    (file := tmp_path / "work.json").write_text(json.dumps(content | {"exercises": entries}))
    (page := visit(START)).locator("form[data-exercise=mapping] textarea").fill("typed before")
    page.locator(".keeping input").set_input_files(file)
    expect(page.locator("form[data-exercise=mapping] textarea")).to_have_value("0 1 2 3 4 5")
    expect(page.locator("form[data-exercise=mapping] .tries")).to_contain_text("typed before")
    assert answer(page, "look_alike") == "✓ Correct."


def test_loops_that_a_reader_has_placed_outlast_the_page(visit):
    page = visit("book/06_perturbation.html")
    (steps := Widget(page, "steps")).choose("mode", "you choose")
    for side in "AB":
        steps.click(steps.vertex(f"graph {side}", 0))
    steps.says("Loop 1 on 0 → 0")
    page.reload()
    (steps := Widget(page, "steps")).says("Loop 1 on 0 → 0")
    for side in "AB":
        steps.click(steps.vertex(f"graph {side}", 1))
    steps.says("Loop 2 on 1 → 1")
    steps.press("Back")
    for side in "AB":
        steps.click(steps.vertex(f"graph {side}", 3))
    steps.says("Loop 2 on 3 → 3")


def test_on_a_phone_the_searchs_sentence_is_beside_its_buttons(reader):
    page = reader(SAVING_DATA, viewport={"width": 375, "height": 667})("book/06_perturbation.html")
    box = Widget(page, "steps").box
    button, sentence = (one.bounding_box()["y"] for one in (box.get_by_text("Forward"), box.get_by_role("status").last))
    assert 0 < sentence - button < 150


@pytest.mark.parametrize("width, height", [(1280, 600), (375, 667)])
def test_the_front_page_opens_with_a_live_widget_and_one_way_to_start(reader, width, height):
    page = reader(viewport={"width": width, "height": height})("index.html")
    expect(page.locator(".gi-board")).to_be_in_viewport()
    # With room to spare, as another machine's fonts break the lines elsewhere.
    assert page.get_by_role("link", name="Start the course").bounding_box()["y"] < height / 2
    pair = Widget(page, "compare")
    pair.choose("graph A: start from", "house")
    pair.says("Not isomorphic")
    page.get_by_role("link", name="Start the course").click()
    expect(page.locator("h1")).to_contain_text("Start here")


def test_dark_and_print_styles(reader):
    def lightness(part):
        return int(re.search(r"\d+", page.locator(part).first.evaluate("x => getComputedStyle(x).backgroundColor"))[0])

    page = reader(SAVING_DATA, color_scheme="dark")(START)
    parts = "body", ".gi-board", ".exercise", ".highlight pre"
    assert max(map(lightness, parts)) < 60
    page.emulate_media(media="print")
    assert min(map(lightness, parts)) > 230
    expect(page.get_by_text("Next →").first).to_be_hidden()


def test_each_picture_of_the_book_is_described(site):
    texts = [
        alt for page in site.glob("book/*.html") for alt in re.findall('<img alt="(.*?)"', page.read_text("utf-8"))
    ]
    assert texts and [alt for alt in texts if len(alt) < 30 or "made by the code" in alt] == []
