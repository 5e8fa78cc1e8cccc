"""The files that the book's button "Download my answers" saves, as `gi-lab mark` reads them."""

import json

import pytest

from gi_lab import course
from gi_lab.publishing.book.solutions import worked_answer
from gi_lab.publishing.homework.roster import seed_for
from gi_lab.publishing.site.answering import reply

from ..course.test_course import SOLUTIONS
from ..oracles import ROOT
from .test_homework import ANSWER, NAMES, Course, answered, solved

SAVED = (ROOT / "tests/cases/book_answers_v1.json").read_text("utf-8")  # by the student 20261001, with 2 of 4 right
ROSTER = b"Name,ID number,Username\nAnn Smith,20261001,asmith\nBo Li,20264417,bli\n"


@pytest.fixture
def group(tmp_path):
    """A class in which Bo has handed in a notebook."""
    group = Course(tmp_path, ROSTER)
    (group.back / "bo.ipynb").write_text(answered(group.hand_out() / "20264417.ipynb"))
    return group


def book_file(id, right, written=""):
    """With right answers to these exercises of lesson 03."""
    entries = {name: {"seed": seed_for(id)} for name in NAMES}
    for name in right:
        task, answer = solved(name, seed_for(id))
        entries[name]["record"] = task.check(answer)._repr_mimebundle_()[ANSWER]
    return json.dumps(json.loads(SAVED) | {"student": id, "exercises": entries, "written": written})


def totals(group, content, name="work.json"):
    (group.back / name).write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return [row["total"] for row in group.mark()[0]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_marked_beside_notebooks_whatever_its_name(group, encoding):
    assert totals(group, SAVED.encode(encoding), "homework.txt") == ["2", "4"]
    assert "Zero cost is not enough." in group.mark()[1]


def test_what_the_file_says_of_itself_earns_nothing(group):
    work = json.loads(SAVED)
    for entry in work["exercises"].values():
        entry |= {"right": True, "solved": True, "says": "✓ Correct."}
    assert totals(group, work) == ["2", "4"]


def test_a_classmates_id_earns_nothing(group, capsys):
    (group.back / "bo.ipynb").write_text(SAVED)
    assert totals(group, json.loads(SAVED) | {"student": "20264417"}) == ["2", ""]
    assert "has the seed of 20261001" in capsys.readouterr().out


@pytest.mark.parametrize(
    "change, words",
    [
        ({"student": ""}, "address lacks ?homework"),
        ({"version": 2}, "upgrade"),
        ({"exercises": [1]}, "damaged"),
        ({"student": "2026101"}, "likely that of 20261001"),
        ({"student": "ASmith"}, "likely that of 20261001"),
        ({"student": "nobody"}, "may be mistyped. It does not count"),
    ],
)
def test_a_file_that_cannot_count_is_named_with_the_cause(group, capsys, change, words):
    assert totals(group, json.loads(SAVED) | change) == ["", "4"]
    (line,) = [line for line in capsys.readouterr().out.splitlines() if line.startswith("work.json")]
    assert words in line


def test_capitals_matter_only_where_they_tell_students_apart(tmp_path):
    group = Course(tmp_path, b"Name,Username\nAnn,s01\nBo,Ab\nCy,aB\n")
    for k, id in enumerate(("S01", "ab", "aB")):
        (group.back / f"{k}.json").write_text(book_file(id, NAMES[:3]))
    assert [row["total"] for row in group.mark()[0]] == ["3", "", "3"]


def test_one_students_files_add_up_and_each_essay_is_shown(tmp_path):
    group = Course(tmp_path, b"id\ns01\n")
    (group.back / "phone.json").write_text(book_file("S01", NAMES[:1], "On the bus."))
    (group.back / "laptop.json").write_text(book_file("s01", NAMES[1:], "At home."))
    (group.back / "draft.json").write_text(book_file("s01", (), "At ho"))
    (row,), page = group.mark()
    assert row["total"] == "4" and "On the bus." in page and page.count("At ho") == 1
    assert "<h1>Marks for 03_assignment</h1>" in page


@pytest.mark.parametrize(
    "roster, anns_own, totals",
    [
        ("Ann Smith,s01\nBo Li,s02", (), ["", "1"]),
        ("Ann Smith,s01\nBo Li,s02", NAMES[:2], ["2", "1"]),
        (",s01\n,s02", NAMES[:2], ["2", ""]),  # nothing says which of the two accounts is Bo's
    ],
)
def test_work_under_a_classmates_id_is_nobodys(tmp_path, roster, anns_own, totals):
    group = Course(tmp_path, f"Full name,id\n{roster}\n".encode())
    uploads = [("Ann Smith_71", "s02", NAMES), ("Bo Li_72", "s02", NAMES[:1]), ("Ann Smith_71", "s01", anns_own)]
    for account, id, right in filter(lambda upload: upload[2], uploads):
        (folder := group.back / f"{account}_assignsubmission_file").mkdir(exist_ok=True)
        (folder / f"03_assignment-{id}.json").write_text(book_file(id, right, f"By {account}."))
    rows, page = group.mark()
    assert [row["total"] for row in rows] == totals and "which counts for nobody</b>\nBy Ann" in page


def test_unchecked_work_is_blank_and_never_zero(group):
    work = json.loads(book_file("20261001", ()))
    work["exercises"]["signs"] |= {"text": "1 -1", "unchecked": True}
    assert totals(group, work) == ["", "4"] and group.mark()[0][0]["signs"] == ""


@pytest.mark.sampled(6)
@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_printed_answer_passes_in_its_box(name):
    for seed in (0, 1, 2):
        if text := worked_answer(name, seed):
            assert json.loads(reply(json.dumps({"exercise": name, "seed": seed, "text": text})))["right"], text


def test_a_share_can_be_typed_in_per_cent():
    (name,) = (name for name in SOLUTIONS if "largest believable" in course.exercise(name).question)
    task, share = solved(name, 0)
    for text in (f"{100 * share:.4g}%", f"{100 * share:.4g} %"):
        assert task.check(text) and json.loads(reply(json.dumps({"exercise": name, "seed": 0, "text": text})))["right"]
