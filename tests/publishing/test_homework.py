"""Handouts are answered in a real kernel or by storing what `check` shows, and marked by the command."""

import csv
import json
import re
import zipfile

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from gi_lab import course
from gi_lab.cli import main
from gi_lab.publishing.lessons import lessons

from ..course.test_course import IMPORTS, SOLUTIONS
from ..oracles import ROOT

ANSWER = "application/vnd.gi-lab.answer+json"
POSED = r'course\.exercise\("(\w+)", (\d+)\)'
NAMES = ["signs", "cost_function", "assignment", "spurious"]


def solved(name, seed):
    task = course.exercise(name, seed)
    exec(IMPORTS + SOLUTIONS[name], scope := {"task": task})
    return task, scope["answer"]


def answered(path, wrong=(), words=None):
    """The notebook as Jupyter would save it with each exercise answered."""
    notebook = nbformat.read(path, 4)
    for k, cell in enumerate(notebook.cells):
        if posed := re.search(POSED, cell.source):
            task, answer = solved(posed[1], int(posed[2]))
            feedback = task.check([0, 0] if posed[1] in wrong else answer)
            check = next(one for one in notebook.cells[k:] if f"ex_{posed[1]}.check(" in one.source)
            data = feedback._repr_mimebundle_() | {"text/plain": "✓ Correct."}
            check.outputs = [nbformat.v4.new_output("execute_result", data)]
        if words and "written-answer" in cell.metadata.get("tags", ()):
            cell.source = words
    return json.dumps(notebook)


class Course:
    def __init__(self, folder, roster):
        self.folder, self.roster, self.back = folder, folder / "class.csv", folder / "back"
        self.roster.write_bytes(roster)
        self.back.mkdir()

    def hand_out(self, lesson="03_assignment", out="sheets"):
        assert main(["handout", lesson, "--roster", str(self.roster), "--out", str(self.folder / out)]) == 0
        return self.folder / out

    def mark(self, place=None):
        out = self.folder / "marks"
        assert main(["mark", str(place or self.back), "--roster", str(self.roster), "--out", str(out)]) == 0
        with (out / "marks.csv").open(encoding="utf-8", newline="") as stream:
            return list(csv.DictReader(stream)), (out / "index.html").read_text("utf-8")


@pytest.mark.parametrize("lost", ["tags", "headings"])
def test_a_written_answer_is_found_by_its_tags_or_by_its_headings(tmp_path, lost):
    group = Course(tmp_path, b"id\nann\n")
    notebook = json.loads(answered(group.hand_out() / "ann.ipynb", words="My own thought."))
    for cell in notebook["cells"]:
        if lost == "tags":
            cell["metadata"] = {}
        else:
            cell["source"] = re.sub("^## .*", "## Another heading", cell["source"])
    (group.back / "ann.ipynb").write_text(json.dumps(notebook))
    (row,), page = group.mark()
    assert [row[name] for name in NAMES] == ["1"] * 4
    assert "My own thought." in page and "For a friendly graph" in page and "Each check compares" not in page


def test_a_class_is_marked_whatever_comes_back(tmp_path, capsys):
    group = Course(tmp_path, "id,name\n007,=1+1\ns2,<b>é\ns3,c\ns4,d\ns5,e\ns6,f\n".encode())
    sheets, back = group.hand_out(), group.back
    (back / "renamed.txt").write_text(answered(sheets / "007.ipynb", words="<script>alert(1)</script>\n\nsecond part"))
    (back / "007.ipynb").write_bytes((sheets / "007.ipynb").read_bytes())
    (back / "s2.ipynb").write_text(answered(sheets / "s2.ipynb", wrong=["signs", "spurious"]))  # with forged ticks
    (back / "s2 (1).ipynb").write_text(answered(sheets / "s2.ipynb", wrong=["signs"]))
    (back / "s3.ipynb").write_text(answered(sheets / "s2.ipynb"))
    (back / "s4.ipynb").write_text(answered(sheets / "007.ipynb").replace('"student": "007"', '"student": "s4"'))
    bare = json.loads(answered(sheets / "s5.ipynb")) | {"metadata": {}}
    bare["cells"].append(nbformat.v4.new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')"))
    with zipfile.ZipFile(back / "inner.zip", "w") as inner:
        inner.writestr("../work.ipynb", json.dumps(bare).encode("utf-16"))
    (back / "other.ipynb").write_text(answered(group.hand_out("1", "first") / "s6.ipynb"))
    damaged = {"cut": answered(sheets / "s6.ipynb")[:5000], "deep": "[" * 10**5, "huge": " " * 20_000_001}
    damaged |= {
        "odd": '{"cells": [3]}',
        "zip": "PK\3\4",
        "master": (ROOT / "notebooks/03_assignment.ipynb").read_text("utf-8"),
    }
    for name, text in damaged.items():
        (back / f"{name}.ipynb").write_text(text, "utf-8")

    rows, page = group.mark()
    assert list(rows[0]) == ["id", "name", *NAMES, "total"] and rows[0]["name"] == "'=1+1"
    assert {row["id"]: row["total"] for row in rows} == {
        "007": "4",
        "s2": "3",
        "s3": "",
        "s4": "",
        "s5": "4",
        "s6": "",
    }
    said = capsys.readouterr().out
    for name in (*damaged, "other", "s2", "s3", "s4"):
        assert f"{name}.ipynb: " in said and f"{name}.ipynb" in page
    assert (
        "named for s3, but has the seed of s2" in said and "has the seed of 007" in said and "Missing: s3, s6" in said
    )
    assert (
        "&lt;script&gt;alert(1)&lt;/script&gt;\n\nsecond part" in page and "<script" not in page and "<b>é" not in page
    )
    assert "1 × Expected 7 numbers, not 2. (s2)" in page and not (tmp_path / "ran").exists()

    with zipfile.ZipFile(tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in back.iterdir():
            archive.write(path, f"class/{path.name}")
    assert group.mark(tmp_path / "all.zip")[0] == rows


def test_a_handout_shows_its_own_numbers_and_overwrites_nothing(tmp_path):
    group = Course(tmp_path, b"id\n../up\nAb\naB\nnul\n")
    paths = sorted(group.hand_out().iterdir())
    assert len({path.name.casefold() for path in paths}) == 4
    shown = set()
    for path in paths:
        nbformat.validate(notebook := nbformat.read(path, 4))
        (cell,) = (cell for cell in notebook.cells if 'exercise("assignment"' in cell.source)
        costs = course.exercise("assignment", int(re.search(POSED, cell.source)[2])).C.tolist()
        assert str(costs).replace(" ", "") in re.sub(r"\s", "", cell.outputs[0].data["text/html"])
        shown.add(str(costs))
    assert len(shown) == 4
    paths[0].write_text("my work")
    group.hand_out()
    assert paths[0].read_text() == "my work"


@pytest.mark.parametrize(
    "roster",
    [
        "\ufeffID;Name\r\n007;é, a\r\ns2;b\r\n;\r\n".encode(),
        "sep=;\nName;Student ID\né;007\nb;s2\n".encode("cp1252"),
        '"Last Name"\t"Username"\t"Student ID"\n"é"\t"x"\t"007"\n"b"\t"y"\t"s2"\n'.encode("utf-16"),
        b'Student,ID,SIS User ID\n    Points Possible,,\n"a, b",007,1\nc, s2 ,2\n',
        b"Graphs, autumn\n\nFirst name,ID number,Email address\na,1,007\nb,,s2\n",
    ],
)
def test_rosters_as_they_are_exported(tmp_path, roster):
    assert sorted(path.stem for path in Course(tmp_path, roster).hand_out("08").iterdir()) == ["007", "s2"]


@pytest.mark.parametrize(
    ("roster", "cause"),
    [
        (b"name\na\n", "--id"),
        (b"id\na\na\n", "2 rows"),
        (b'id,name\na,"A\nb,B\n', "never closed"),
        (b"", "--id"),
        (b"PK\3\4", "as CSV"),
    ],
)
def test_a_bad_roster_is_explained(tmp_path, capsys, roster, cause):
    assert main(["handout", "3", "--roster", str(Course(tmp_path, roster).roster), "--out", str(tmp_path / "x")]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "x").exists()


def test_answers_stored_in_version_1_are_still_right(tmp_path):
    """The file has a right answer to every exercise, as `check` stored it for the student "v1"."""
    records = json.loads((ROOT / "tests/cases/answers_v1.json").read_bytes())
    cells = [
        nbformat.v4.new_code_cell(
            f'course.exercise("{one["exercise"]}", {one["seed"]})',
            outputs=[nbformat.v4.new_output("display_data", {ANSWER: one})],
        )
        for one in records
    ]
    group = Course(tmp_path, b"id\nv1\n")
    nbformat.write(nbformat.v4.new_notebook(cells=cells), group.back / "work.ipynb")
    assert group.mark()[0][0]["total"] == str(len(records))


@pytest.mark.parametrize("name", ["signs", "other_basis", "tolerance", "triangles", "projector", "sorted_rows"])
def test_what_is_given_does_not_depend_on_the_eigensolver(name, monkeypatch):
    task, answer = solved(name, 5)
    eigh = np.linalg.eigh

    def another(matrix):
        values, vectors = eigh(matrix[::-1, ::-1])
        return values, -vectors[::-1]

    monkeypatch.setattr(np.linalg, "eigh", another)
    other = course.exercise(name, 5)
    assert other.check(answer) and all(
        np.allclose(getattr(other, x), getattr(task, x)) for x in "VW" if hasattr(task, x)
    )


@pytest.mark.slow
@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_no_answer_changes_the_lesson(path, tmp_path):
    """The lesson's set-up and exercises run in a kernel. Each answer spoils every name that the lesson has."""
    group = Course(tmp_path, b"id\ns1\n")
    notebook = nbformat.read(group.hand_out(path.stem) / "s1.ipynb", 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    cells = [cell.source for cell in code if {"parameters", "set-up"} & set(cell.metadata.get("tags", ()))]
    cells.append("V, everything = __import__('numpy').ones(2), None\neverything = dict(globals())")
    for k, (name, seed) in enumerate(re.findall(POSED, "\n".join(cell.source for cell in code))):
        cells += [
            f'ex_{name} = everything["ex_{name}"] = course.exercise("{name}", {seed})',
            f"task = ex_{name}\n{IMPORTS}{SOLUTIONS[name]}\nV, seed = 0, answer",
            f"{'print' * (k % 2)}(ex_{name}.check(seed){f', ex_{name}.check([])' * (k % 2)})"
            + "\nglobals().update({name: 0 for name in everything if name[0].islower()}, sum=0, len=0)" * (k % 2),
            "assert all(globals()[name] is everything[name] for name in everything if name[0] != '_')\n"
            "assert sum(V) == len(V)",
        ]
    cells[2] += "\neverything['everything'] = everything"
    notebook.cells = list(map(nbformat.v4.new_code_cell, cells))
    nbformat.write(
        NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute(), group.back / "x.ipynb"
    )
    (row,), _ = group.mark()
    assert set(list(row.values())[1:-1]) == {"1"}
