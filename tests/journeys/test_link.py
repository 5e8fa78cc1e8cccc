"""Homework from one link, the whole way and by the manual alone: from the published site to a filled gradebook."""

import ast
import csv
import io
import re
import zipfile
from itertools import permutations

import pytest

from gi_lab.publishing.book.solutions import shown_solution

from ..oracles import ROOT, cli

expect = pytest.importorskip("playwright.sync_api").expect
from .test_site import answer  # noqa: E402

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
PHONE = {"viewport": {"width": 375, "height": 700}, "is_mobile": True, "has_touch": True}
CLASS = [  # the last one hands in nothing
    ("Ann", "Smith", "20261001"),
    ("Bo", "Li", "20261002"),
    ("Cy", "Díaz", "20261003"),
    ("Di", "Okafor", "20261004"),
    ("Ed", "Novak", "20261005"),
    ("Flo", "Berg", "20261006"),
    ("Gus", "Rao", "20261007"),
]
MARKS = ["4", "2", "1", "0", "", "3", ""]
SYSTEMS = {  # a gradebook's head, its row, its column, and the path of a file in the zip
    "Moodle": (
        "Identifier,Full name,ID number,Status,Grade,Maximum Grade\n",
        "Participant 7{k},{first} {last},{id},Submitted,,4.00\n",
        "Grade",
        "{first} {last}_7{k}_assignsubmission_file/{file}",
    ),
    "Canvas": (
        "Student,ID,SIS User ID,Section,Homework 3 (88123)\n    Points Possible,,,,4.00\n",
        '"{last}, {first}",51{k},{id},A,\n',
        "Homework 3 (88123)",
        "{last}{first}_51{k}_9876{k}_{file}",
    ),
    "Blackboard": (
        '"Last Name","First Name","Username","Student ID","Homework 3 [Total Pts: 4 Score] |4417"\n',
        '"{last}","{first}","user{k}","{id}",""\n',
        "Homework 3 [Total Pts: 4 Score] |4417",
        "Homework 3_user{k}_attempt_2026-11-02-10-15-0{k}_{file}",
    ),
}


def given(page, exercise, name):
    """What the question shows."""
    return ast.literal_eval(
        page.locator(f"#ex_{exercise} pre", has_text=f"{name} =").inner_text().partition("=")[2].strip()
    )


def signs(page):
    V, W = (map(sum, zip(*given(page, "signs", name))) for name in "VW")
    return " ".join("1" if v * w > 0 else "-1" for v, w in zip(V, W))


def assignment(page):
    C = given(page, "assignment", "C")
    return str(min(permutations(range(4)), key=lambda pi: sum(C[i][j] for i, j in enumerate(pi))))


def do_homework(visit, link, id, answers, folder, checked=True):
    page = visit(link)
    expect(page.get_by_role("button", name="Check").first).to_be_hidden()
    page.get_by_label("Your id").fill(id)
    page.get_by_role("button", name="Get my exercises").click()
    expect(page.locator(".exercise[data-seed]")).to_have_count(4)
    assert not re.search("Solution|Model answer|Answer:", page.locator("main").text_content())
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    for name, text in answers:
        text = text(page) if callable(text) else text
        if checked:
            answer(page, name, text)
        else:
            page.locator(f"form[data-exercise={name}] textarea").fill(text)
    page.get_by_label("In your words").fill(f"<b>{id}</b> thinks so.")
    if id.endswith("2"):
        page.reload()
    page.get_by_role("link", name="download your answers").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my answers").click()
    download.value.save_as(file := folder / download.value.suggested_filename)
    page.close()
    assert file.stat().st_size < 10_000
    return file


def test_from_one_link_to_the_gradebook(reader, server, tmp_path):
    link = re.search(r"book/\w+\.html\?homework", (ROOT / "docs/teaching.md").read_text("utf-8"))[0]
    code = {
        name: re.search("```python\n(.*)```", shown_solution(name), re.S)[1] for name in ("cost_function", "spurious")
    }
    everything = [("signs", signs), ("assignment", assignment), *code.items()]
    plans = [
        ("20261001", everything, True),
        (" 20261002 ", [*everything[:2], ("signs", "1 1"), ("spurious", "oops(")], True),  # any right try counts
        ("20261003", [("assignment", assignment), ("signs", "0")], False),
        ("20261004", [], True),
        ("2026105", everything[:2], True),  # a digit is missing
        ("20261006", everything[1:], False),
    ]
    server.sent.clear()
    files = [
        do_homework(reader(**PHONE) if k % 2 else reader(), link, id.rstrip(), answers, tmp_path, checked)
        for k, (id, answers, checked) in enumerate(plans)
    ]
    assert not any("matplotlib" in path or "2026" in path for path, _ in server.sent)

    for system, (head, row, column, path) in SYSTEMS.items():
        people = [{"k": k, "first": first, "last": last, "id": id} for k, (first, last, id) in enumerate(CLASS)]
        (roster := tmp_path / "gradebook.csv").write_text(head + "".join(map(row.format_map, people)), "utf-8")
        with zipfile.ZipFile(packed := tmp_path / f"{system}.zip", "w") as archive:
            for person, file in zip(people, files):
                name = path.format(file=file.name, **person)
                archive.write(file, name.lower() if system == "Canvas" else name)
                if system == "Blackboard":
                    archive.writestr(name.partition("_03_")[0] + ".txt", "Assignment: Homework 3\n")
        done = cli("mark", packed, "--roster", roster, "--into", column, "--out", out := tmp_path / system)
        assert done.returncode == 0 and not done.stderr, done.stderr
        (problem,) = [line for line in done.stdout.splitlines() if ".json" in line]
        assert re.search("'2026105'.*likely that of 20261005.*2 of 4 right", problem)
        rows = list(csv.DictReader(io.StringIO((out / "gradebook.csv").read_text("utf-8"))))
        assert [one[column] for one in rows[-len(CLASS) :]] == MARKS
        assert "&lt;b&gt;20261003&lt;/b&gt; thinks so." in (out / "index.html").read_text("utf-8")
        assert "spurious: That is neither numbers nor Python" in (out / "feedback/20261002.txt").read_text("utf-8")
