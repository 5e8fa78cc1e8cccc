"""A class goes through two weeks with one set of folders. Ann and Bo share a browser, and Cy has two devices."""

import csv
import re

import pytest

from ..oracles import cli, process
from ..publishing.test_homework import solved
from .conftest import PYODIDE

expect = pytest.importorskip("playwright.sync_api").expect
from ..browser import PATIENCE, Widget, served  # noqa: E402
from .test_remembering import draw_look_alike, seed_of  # noqa: E402
from .test_site import SAVING_DATA, answer  # noqa: E402

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("two weeks")]
EXPORT = """Student,ID,SIS User ID,Week 1 (101),Week 2 (102),Midterm (103)
    Points Possible,,,6.00,9.00,100.00
"Smith, Ann",511,s01,{},,
"Li, Bo",512,s02,{},,
"Díaz, Cy",513,s03,{},,
"Rao, Di",514,s04,EX,,
"""


def publish(folder, *homework):
    flags = [word for lesson in homework for word in ("--homework", lesson)]
    done = process("publish", "--quick", "--only", "00", "--only", "01", "--pyodide", PYODIDE, *flags, cwd=folder)
    assert done.returncode == 0, done.stdout + done.stderr


def arrive(page, link, id):
    """Until the id is given, nothing of anybody's work is on the page."""
    page.goto(link)
    expect(page.get_by_label("Your id")).to_be_enabled()
    assert not any(page.locator("textarea.written, form.student input").evaluate_all("all => all.map(x => x.value)"))
    expect(page.locator("main")).to_be_hidden()
    page.get_by_label("Your id").fill(id)
    page.keyboard.press("Enter")
    expect(page.locator(".exercise[data-seed]")).to_have_count(3)
    return page


def solve(page, name):
    assert answer(page, name, str(solved(name, seed_of(page, name))[1])) == "✓ Correct."


def download(page, folder, uploader):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download my answers").click()
    started.value.save_as(file := folder / "handed-in" / f"{uploader}_{started.value.suggested_filename}")
    return file


def mark(folder, column, *flags):
    done = cli("mark", "handed-in", "--roster", "export.csv", "--into", column, *flags, cwd=folder)
    assert done.returncode == 0, done.stderr
    head, _, *rows = csv.reader((folder / "marks/export.csv").read_text("utf-8").splitlines())
    assert len(head) == 4 and head[-1].startswith(column)
    return [row[-1] for row in rows]


@pytest.fixture
def device(browser):
    contexts, errors = [], []

    def device():
        contexts.append(context := browser.new_context())
        context.set_default_timeout(PATIENCE)
        context.add_init_script(SAVING_DATA)
        context.on("weberror", lambda error: errors.append(error.error.stack))
        context.on("dialog", lambda dialog: dialog.accept())
        return context

    yield device
    for context in contexts:
        context.close()
    assert not errors


def first_week(folder, link, library, laptop, phone):
    ann = arrive(library.new_page(), link, "s01")
    other_tab = arrive(library.new_page(), link, "s01")
    solve(ann, "mapping")
    draw_look_alike(ann, seed_of(ann, "look_alike")).settle()
    ann.get_by_label("In your words").fill("Ann's essay.")
    expect(other_tab.get_by_label("In your words")).to_have_value("Ann's essay.")
    solve(other_tab, "odd_one_out")
    download(other_tab, folder, "smithann_511_1")
    expect(other_tab.locator(".keeping")).to_contain_text("Hand in the file")
    ann.get_by_label("In your words").fill("Ann's essay. An afterthought.")
    expect(other_tab.locator(".keeping")).to_contain_text("Download it again")
    other_tab.close()

    ann.goto("about:blank")
    bo = arrive(ann, link, "s02")  # in the same tab
    expect(bo.get_by_label("In your words")).to_have_value("")
    solve(bo, "odd_one_out")
    bo.get_by_text("Next →").first.click()
    expect(bo.get_by_text("No homework is set on this chapter.")).to_be_visible()
    bo.get_by_role("link", name="Glossary").first.click()
    bo.get_by_role("link", name="Contents").click()
    bo.get_by_role("link", name="Start the course").click()
    expect(bo.locator(".tally")).to_contain_text("1 of 3. Still open: mapping, look_alike.")
    expect(bo.locator("#ex_mapping")).to_contain_text("Exercise mapping.")
    download(bo, folder, "libo_512_2")
    bo.get_by_role("button", name="Delete my work from this computer").click()
    expect(bo.get_by_label("Your id")).to_be_visible()
    assert "s02" not in bo.evaluate("JSON.stringify([localStorage, sessionStorage])")
    expect(arrive(bo, link, "S01").get_by_label("In your words")).to_have_value("Ann's essay. An afterthought.")

    cy = arrive(phone.new_page(), link, "S03")
    solve(cy, "mapping")
    cy.get_by_label("In your words").fill("Cy on the bus.")
    download(cy, folder, "díazcy_513_3")
    cy = arrive(laptop.new_page(), link, "s03")
    draw_look_alike(cy, seed_of(cy, "look_alike")).settle()
    file = download(cy, folder, "díazcy_513_4")
    return file, Widget(cy, "sketchpad").view("drawing").locator(".gi-edge").evaluate_all(PATHS)


PATHS = "all => all.map(one => one.getAttribute('d'))"


def second_week(folder, link, library, laptop):
    ann = arrive(library.new_page(), link, "s02")  # by mistake
    solve(ann, "triangles")
    download(ann, folder, "smithann_511_5")

    cy = arrive(laptop.new_page(), link, "s03")
    cy.locator("form[data-exercise=triangles] textarea").fill(str(solved("triangles", seed_of(cy, "triangles"))[1]))
    laptop.route("**/site.json", lambda route: route.abort())
    cy.reload()
    download(cy, folder, "díazcy_513_6")
    expect(cy.locator(".keeping")).to_contain_text("triangles could not be checked")
    expect(cy.locator(".keeping")).not_to_contain_text("Hand in")
    laptop.unroute("**/site.json")
    download(cy, folder, "díazcy_513_7")


def test_nothing_is_lost_wrong_or_shown_to_the_wrong_person(device, tmp_path):
    library, laptop, phone = device(), device(), device()
    site, marks = tmp_path / "site", tmp_path / "marks"
    publish(tmp_path, "00")
    with served(site) as server:
        book = f"{server.address}/book"
        file, drawn = first_week(tmp_path, f"{book}/00_start_here.html?homework", library, laptop, phone)
        (tmp_path / "export.csv").write_text(EXPORT.format("", "", ""), "utf-8")
        assert mark(tmp_path, "Week 1") == ["6", "2", "4", "EX"]
        assert all(
            essay in (marks / "index.html").read_text("utf-8") for essay in ("Ann&#x27;s essay.", "Cy on the bus.")
        )

        mine = [site / "figures/my_diagram.png", site / "book/syllabus.html", marks / "notes.txt"]
        for path in mine:
            path.write_text("mine")
        for path in (marks / "marks.csv", site / "book/01_procrustes.html"):
            path.write_bytes(path.read_bytes() + b"changed by hand")
        assert "Solution<" in (site / "book/01_procrustes.html").read_text("utf-8")
        publish(tmp_path, "00", "01")
        assert b"changed by hand" in next(tmp_path.glob("site-earlier/*/book/01_procrustes.html")).read_bytes()
        assert not re.search("Solution<|Model answer", (site / "book/01_procrustes.html").read_text("utf-8"))
        second_week(tmp_path, f"{book}/01_procrustes.html?homework", library, laptop)

        # Cy goes back to the first week, at the library.
        cy = arrive(library.new_page(), f"{book}/00_start_here.html?homework", "s03")
        cy.locator(".keeping input").set_input_files(file)
        expect(cy.locator("form[data-exercise=look_alike] pre")).to_have_text("✓ Correct.")
        assert answer(cy, "look_alike") == "✓ Correct."
        assert Widget(cy, "sketchpad").view("drawing").locator(".gi-edge").evaluate_all(PATHS) == drawn

    (tmp_path / "export.csv").write_text(EXPORT.format("6.00", "2.00", "4.00"), "utf-8")
    assert "--lesson" in cli("mark", "handed-in", "--roster", "export.csv", cwd=tmp_path).stderr
    assert mark(tmp_path, "Week 2", "--lesson", "01") == ["", "", "3", ""]
    assert b"changed by hand" in next(marks.glob("earlier/*/marks.csv")).read_bytes()
    assert [path.read_text() for path in mine] == ["mine"] * 3
