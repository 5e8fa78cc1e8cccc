"""No wrong mark in silence, and marks that go back into the gradebook of a course system."""

import csv
import json
import os
import re
import sys
import zipfile

import nbformat
import numpy as np
import pytest

from gi_lab import course
from gi_lab.cli import main

from ..oracles import ROOT
from .test_homework import ANSWER, NAMES, Course, answered

PEOPLE = "Ann,Smith,1001,ann@example.org\nBo,Li,1002,bo@example.org\nCy,Díaz,1003,cy@example.org\n"
MOODLE = "First name,Last name,ID number,Email address\n" + PEOPLE


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("class"), MOODLE.encode()).hand_out()


@pytest.fixture
def group(tmp_path):
    return Course(tmp_path, MOODLE.encode())


def totals(group, place=None):
    return [row["total"] for row in group.mark(place)[0]]


def run(group, *words):
    return main(["mark", str(group.back), "--roster", str(group.roster), "--out", str(group.folder / "marks"), *words])


@pytest.mark.parametrize("stored", [True, False], ids=["with the column", "as the first releases wrote it"])
def test_a_latecomer_without_a_number_changes_no_other_id(group, capsys, stored):
    folder = group.hand_out()
    assert "the column 'ID number'" in capsys.readouterr().out
    for path in () if stored else folder.iterdir():
        path.write_text(path.read_text("utf-8").replace('"column": "ID number",', ""), "utf-8")
    group.roster.write_text(MOODLE + "Di,Late,,di@example.org\n", "utf-8")
    assert len(list(group.hand_out().iterdir())) == 3 and "'Di'. Give each some id" in capsys.readouterr().err
    (group.back / "a.ipynb").write_text(answered(folder / "1001.ipynb"))
    assert totals(group) == ["4", "", ""]


def test_it_is_an_error_if_nothing_can_be_marked(group, sheets, capsys):
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb"))
    assert run(group, "--id", "Email address") == 2 and not (group.folder / "marks").exists()
    assert "from the column 'ID number'" in capsys.readouterr().out


def test_the_best_attempt_counts_and_every_written_answer_is_shown(group, sheets):
    attempts = {
        "1001.ipynb": answered(sheets / "1001.ipynb", wrong=NAMES[1:]),
        "homework_final.ipynb": answered(sheets / "1001.ipynb"),
        "z.ipynb": answered(sheets / "1002.ipynb", words="a long first thought, which was wrong"),
        "a.ipynb": answered(sheets / "1002.ipynb", words="second thought"),
    }
    with zipfile.ZipFile(group.folder / "all.zip", "w") as archive:
        for day, (name, text) in enumerate(attempts.items(), 1):
            (group.back / name).write_text(text)
            os.utime(group.back / name, (1.7e9 + 86400 * day,) * 2)
            archive.write(group.back / name, name)
    for place in (group.back, group.folder / "all.zip"):
        rows, page = group.mark(place)
        assert [row["total"] for row in rows] == ["4", "4", ""]
        assert "second thought" in page and "first thought" in page


UPLOADS = {
    "Moodle": "{first} {last}_77{id}_assignsubmission_file/{file}",
    "Canvas": "{last}{first}_5{id}_98765_{file}",
    "Blackboard": "Homework 3_{first}@example.org_attempt_2026-11-02-10-15-00_{file}",
}


@pytest.mark.parametrize("system", UPLOADS)
def test_a_sheet_that_a_classmate_uploaded_is_named(group, sheets, capsys, system):
    with zipfile.ZipFile(place := group.folder / "download.zip", "w") as archive:
        for row, owner, wrong in zip(PEOPLE.splitlines(), ("1001", "1001", "1003"), (NAMES[:1], (), ())):
            first, last, id, _ = row.split(",")
            name = UPLOADS[system].format(first=first, last=last, id=id, file=f"03_assignment-{owner}.ipynb")
            archive.writestr(name.lower() if system == "Canvas" else name, answered(sheets / f"{owner}.ipynb", wrong))
            if system == "Blackboard":
                archive.writestr(name.partition("_03_")[0] + ".txt", f"Name: {first} {last}\nAssignment: Homework 3\n")
    assert totals(group, place) == ["3", "", "4"]
    said = capsys.readouterr().out
    assert said.count("is named for") == said.count("named for 1002, but has the seed of 1001") == 1
    assert "damaged" not in said


def test_an_answer_to_another_problem_is_reported_and_gets_no_zero(group, sheets, monkeypatch, capsys):
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb"))
    usual = np.random.default_rng
    with monkeypatch.context() as patch:
        patch.setattr(np.random, "default_rng", lambda seed: usual([*seed, 1] if type(seed) is list else seed))
        (group.back / "b.ipynb").write_text(answered(sheets / "1002.ipynb"))
    assert totals(group) == ["4", "", ""] and "1002 was given another problem" in capsys.readouterr().out
    assert (group.folder / "marks/feedback/1002.txt").read_text().count("Not marked") == len(NAMES)


def test_an_exercise_that_a_sheet_never_had_is_no_silent_zero(group, sheets, capsys):
    earlier = json.loads(answered(sheets / "1001.ipynb"))
    earlier["metadata"]["gi_lab"]["exercises"].remove("spurious")
    earlier["cells"] = [cell for cell in earlier["cells"] if "ex_spurious" not in cell["source"]]
    (group.back / "a.ipynb").write_text(json.dumps(earlier))
    assert run(group, "--lesson", "03") == 0 and "spurious" not in (group.folder / "marks/marks.csv").read_text("utf-8")
    (group.back / "b.ipynb").write_text(answered(sheets / "1002.ipynb"))
    assert totals(group) == ["3", "4", ""] and "1001 lacks spurious" in capsys.readouterr().out


def test_the_lesson_can_be_in_the_name(group, capsys):
    command = ["--roster", str(group.roster), "--out", str(group.folder / "sheets"), "--name"]
    assert [main(["handout", lesson, *command, "{lesson}-{id}"]) for lesson in ("1", "08")] == [0, 0]
    names = {path.name for path in (group.folder / "sheets").iterdir()}
    assert len(names) == 6 and {"01_procrustes-1001.ipynb", "08_run_times-1003.ipynb"} < names
    for pattern in ("{lesson}", "../{id}", "{id}-{name}"):
        assert main(["handout", "1", *command, pattern]) == 2 and "--name takes" in capsys.readouterr().err


@pytest.mark.parametrize("platform, size", [("linux", 4039), ("emscripten", 800)])
def test_a_handout_is_smaller_in_a_browser(tmp_path, monkeypatch, platform, size):
    nbformat.validate(notebook := nbformat.read(Course(tmp_path, b"id\na\n").hand_out("04") / "a.ipynb", 4))
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    monkeypatch.setattr(sys, "platform", platform)
    exec("\n".join(code[:2]), names := {})
    assert names["stand_in_size"] == size


# Each export has <k> where the mark of student k belongs. The encoding and the old content of those cells follow.
# What stands in braces must not come back.
GRADEBOOKS = {
    "Grade": (
        '\ufeffIdentifier,"Full name","ID number",Status,Grade,"Maximum Grade","Last modified (grade)"\n'
        '"Participant 71","Ann Smith",1001,"Submitted, late",<1>,4.00,-\n'
        '"Participant 72","Bo ""B"" Li",1002,"Submitted\nfor grading",<2>,4.00,-\n'
        '"Participant 73","Cy Díaz",1003,"No submission",<3>,4.00,-\n',
        "utf-8",
        "",
    ),
    "Homework 3 (88123)": (
        "Student,ID,SIS User ID,Section,Homework 3 (88123){,Homework 30 (88124),Current Score}\r\n"
        ",,,,Manual Posting{,,}\r\n    Points Possible,,,,4.00{,10.00,(read only)}\r\n"
        '"Smith, Ann",51,1001,A,<1>{,7.00,70}\r\n"Li, Bo",52,1002,A,<2>{,-1,}\r\n"Díaz, Cy",53,1003,B,<3>{,EX,}\r\n',
        "cp1252",
        "",
    ),
    "Homework 3": (
        '"Last Name"\t"Username"\t"Student ID"\t"Homework 3 [Total Pts: 4 Score] |901"\t"Homework 30 |902"\r\n'
        '"Smith"\t"ann"\t"1001"\t"<1>"\t""\r\n"Li"\t"bo"\t"1002"\t"<2>"\t""\r\n"Díaz"\t"cy"\t"1003"\t"<3>"\t"2"',
        "utf-16",
        "Needs Grading",
    ),
}


@pytest.mark.parametrize("column", GRADEBOOKS, ids=["Moodle", "Canvas", "Blackboard"])
def test_a_gradebook_comes_back_as_it_was_with_one_column_filled(group, sheets, capsys, column):
    def export(*marks):
        return text.replace("<1>", marks[0]).replace("<2>", marks[1]).replace("<3>", marks[2]).encode(encoding)

    text, encoding, old = GRADEBOOKS[column]
    group.roster.write_bytes(export(old, old, old).replace(b"{", b"").replace(b"}", b""))
    text = re.sub("{.*?}", "", text)
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb", wrong=["signs"], words="Because."))
    (group.back / "b.ipynb").write_bytes((sheets / "1002.ipynb").read_bytes())
    assert run(group, "--into", column) == 0 and not re.search("left out|replaces|out of", capsys.readouterr().err)
    assert (group.folder / "marks/class.csv").read_bytes() == export("3", "0", old)
    feedback = (group.folder / "marks/feedback/1001.txt").read_text("utf-8")
    assert "3 of 4 exercises" in feedback and "signs: Expected 7 numbers" in feedback and "spurious: Right" in feedback


def test_a_gradebook_runs_no_students_formula_and_keeps_the_teachers_words(group, sheets, capsys):
    group.roster.write_text("id,name,quiz,quiz 2,Feedback comments\n1001,=1+1\n1002,b,3,1,- good\n")
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb"))
    for column in ("exam", "id", "name", "qui"):
        assert run(group, "--into", column) == 2 and "'quiz', 'quiz 2'" in capsys.readouterr().err
    assert run(group, "--into", "quiz") == 0
    rows = list(csv.reader((group.folder / "marks/class.csv").read_text().splitlines()))
    assert rows[1:] == [["1001", "'=1+1", "4"], ["1002", "b", "3", "1", "- good"]]
    assert run(group, "--into", "quiz", "--out", str(group.folder)) == 2 and "=1+1\n" in group.roster.read_text()


MOODLES = "ID number,Assignment: HW (Real),Assignment: HW (Percentage),Assignment: HW (Feedback)\n1001,<>,-,\n"


@pytest.mark.parametrize(
    "export, old, flags, new",
    [
        ("id,HW\n1001,<>\n1002,EX\n1003,4.00\n", "4.00", [], "4.00"),
        ("id,HW\n1001,<>\n1002,EX\n1003,4.00\n", "4.00", ["--replace"], "3"),
        ("id,HW,Maximum Grade\n1001,<>,100.00\n", "", [], "75"),
        ('id,HW,Maximum Grade\n1001,<>,"10,00"\n', "", [], '"7,5"'),
        ("Student,ID,HW (7)\n Points Possible,,10\nAnn,1001,<>\n", "", [], "7.5"),
        ("Student ID,HW [Total Pts: 5 Score] |7\n1001,<>\n", "Needs Grading", [], "3.75"),
        (MOODLES, "-", ["--out-of", "20"], "15"),
    ],
)
def test_a_mark_is_scaled_and_replaces_none_unasked(group, sheets, capsys, export, old, flags, new):
    group.roster.write_text(export.replace("<>", old))
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb", wrong=["signs"]))
    assert run(group, "--into", "HW", *flags) == 0 and ("--replace" in capsys.readouterr().out) == (old == new)
    assert (group.folder / "marks/class.csv").read_text() == export.replace("<>", new)


@pytest.mark.parametrize(
    "export, flags, words",
    [
        ("id,HW.1,HW 4\n1001,2,\n", [], "must name one column"),
        (MOODLES, [], "--out-of"),
        ("id,HW,Maximum Grade\n1001,,100.00\n", ["--out-of", "4"], "out of 100"),
        ("id,HW\n1001,\n", ["--out-of", "0"], "positive"),
        ("Student ID,HW [Total Pts: 5 Percentage] |7\n1001,\n", [], "does not hold points"),
    ],
)
def test_what_would_spoil_a_gradebook_is_refused(group, sheets, capsys, export, flags, words):
    group.roster.write_text(export)
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb"))
    assert run(group, "--into", "HW", *flags) == 2 and words in capsys.readouterr().err
    assert not (group.folder / "marks").exists()


def test_a_second_week_loses_nothing_of_the_first(group, sheets, capsys):
    (group.back / "a.ipynb").write_text(answered(sheets / "1001.ipynb"))
    marks = group.folder / "marks"
    assert run(group) == run(group) == 0 and not (marks / "earlier").exists()
    (marks / "marks.csv").write_text(by_hand := (marks / "marks.csv").read_text("utf-8") + "by hand\n", "utf-8")
    (marks / "feedback/note.txt").write_text("mine")
    first = (marks / "feedback/1001.txt").read_text()
    (group.back / "b.ipynb").write_text(answered(group.hand_out("01", "week 2") / "1001.ipynb"))
    assert run(group) == 2 and "--lesson" in capsys.readouterr().err
    assert run(group, "--lesson", "01") == 0 and "01_procrustes" in (marks / "feedback/1001.txt").read_text()
    (earlier,) = (marks / "earlier").iterdir()
    assert (earlier / "marks.csv").read_text("utf-8") == by_hand and (
        earlier / "feedback/1001.txt"
    ).read_text() == first
    assert (marks / "feedback/note.txt").read_text() == "mine"


def test_last_weeks_handouts_do_not_pass_for_this_weeks(group, capsys):
    folder = group.hand_out()
    assert main(["handout", "1", "--roster", str(group.roster), "--out", str(folder)]) == 2
    assert "another lesson" in capsys.readouterr().err


def test_a_name_that_holds_a_classmates_id_costs_no_mark(tmp_path, capsys):
    group = Course(tmp_path, b"Username\nlee\nalee\n")
    folder = group.hand_out()
    for name, wrong in {"Anna Lee_12/alee": (), "mail/alee": NAMES[1:], "mail/lee": ()}.items():
        (path := group.back / f"{name}.ipynb").parent.mkdir(exist_ok=True)
        path.write_text(answered(folder / path.name, wrong))
    assert totals(group) == ["4", "4"]
    group.roster.write_text("Student,ID,SIS Login ID\nLee,1,lee\nAnna,2,alee\n")
    assert totals(group) == ["4", "4"]


def test_the_digests_of_the_problems_stay():
    """Stored answers carry them. If one changes, those answers can no longer be marked."""
    pinned = json.loads((ROOT / "tests/cases/digests.json").read_bytes())
    records = {name: course.exercise(name, 581_905_117).check(0)._repr_mimebundle_()[ANSWER] for name in pinned}
    assert {name: record["digest"] for name, record in records.items()} == pinned
