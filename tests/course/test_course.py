import json
import re

import nbformat
import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import course
from gi_lab.publishing.lessons import lessons
from gi_lab.publishing.site import answering

from ..oracles import ROOT

PAGE = (ROOT / "docs/solutions.md").read_text("utf-8")
IMPORTS = re.findall(r"```python\n(.*?)```", PAGE, re.S)[0]
SOLUTIONS = dict(re.findall(r"### (\w+)\n.*?```python\n(.*?)```", PAGE, re.S))
NEAR_MISSES = {
    "mapping": lambda task, answer: answer | {0: answer[1]},
    "look_alike": lambda task, answer: gi.generators.relabel(task.a),
    "unambiguous": lambda task, answer: [1, -1] + [0] * (task.n - 2),
    "break_symmetry": lambda task, answer: next(iter(task.a.edges)),
    "assignment": lambda task, answer: task.C.argmin(axis=1),
    "spurious": lambda task, answer: list(gi.solve(task.a, task.b).mapping.values()),
    "twins": lambda task, answer: (answer[0], answer[0]),
    "other_basis": lambda task, answer: -task.V,
    "forecast": lambda task, answer: 1.1 * answer,
    "loops": lambda task, answer: answer[:1],
    "tolerance": lambda task, answer: 1e-6,
    "wrong_turn": lambda task, answer: task.a,
    "asymmetric": lambda task, answer: nx.path_graph(task.n),
    "cost_function": lambda task, answer: lambda V, W: answer(W, V),
    "sorted_rows": lambda task, answer: lambda V: V @ V.T,
    "closed_walks": lambda task, answer: lambda A, k: (A**k).diagonal(),
    "own_invariant": lambda task, answer: gi.invariants.spectrum,
    "stable_colours": lambda task, answer: [degree for _, degree in sorted(task.a.degree)],
    "scaled_run": lambda task, answer: answer * task.n / task.larger,
    "bit_swaps": lambda task, answer: answer[1:],
    "parity_proof": lambda task, answer: answer[1:],
    "worst_noise": lambda task, answer: answer / 2,
    "finer_invariants": lambda task, answer: range(6),
    "rows_or_columns": lambda task, answer: range(6),
    "open_partners": lambda task, answer: answer[1:],
    "deceptive": lambda task, answer: (answer[0], min({0, 1, 2} - set(answer))),
}


@pytest.mark.parametrize("seeds", [[0], pytest.param(range(1, 8), marks=pytest.mark.slow)], ids=["one", "more"])
@pytest.mark.parametrize("name", SOLUTIONS)
def test_solutions_pass_and_wrong_answers_do_not(name, seeds):
    pictures = set()
    for seed in seeds:
        task = course.exercise(name, seed)
        exec(IMPORTS + SOLUTIONS[name], scope := {"task": task})
        assert task.check(scope["answer"])
        close = NEAR_MISSES.get(name, lambda task, answer: np.add(answer, 1))(task, scope["answer"])
        for wrong in (close, "yes", [], -7, [0] * 10, nx.Graph(), float("nan")):
            assert task.check(wrong).correct is False and task.hint in task.check(wrong).message
        assert re.match(r"✗ (?!Not yet|That is not the kind)", task.check(close).message), "It must say what is wrong."
        assert task.check(None).correct is None
        if len(pictures) < 2:
            pictures.add(task._repr_html_() + re.sub("0x.*", "", str(scope["answer"])))
    assert len(pictures) == min(2, len(seeds)) or callable(scope["answer"])


def test_any_reasonable_form_of_an_answer_passes():
    task = course.exercise("mapping", 3)
    result = gi.solve(task.a, task.b)
    images = [result.mapping[v] for v in range(6)]
    forms = result, result.mapping, images, tuple(images), np.array(images, float), str(images), np.eye(6)[images]
    assert all(task.check(form) for form in (*forms, list(result.mapping.items()), str(result.mapping)))
    assert task.check(", ".join(f"{u} -> {v}" for u, v in result.mapping.items())) and task.check(*images)
    assert task.check(enumerate(images)) and task.check(" ".join(map(str, images)))
    assert "we count from 0" in task.check(np.add(images, 1)).message

    task = course.exercise("triangles", 3)
    count = (task.eigenvalues**3).sum() / 6
    assert all(task.check(form) for form in (count, round(count), str(round(count)), [round(count)]))


LISTS = [
    ("asymmetric", lambda right: ", ".join(f"{u} -{v}" for u, v in right)),
    ("mapping", lambda right: "; ".join(map(str, right.values()))),
    ("signs", lambda right: " ".join(f"{x:+g}" for x in right)),
    ("signs", lambda right: ";".join(f"{x:g}" for x in right).replace("-", "−")),
    ("signs", str),
    ("reversed_vectors", lambda right: " and ".join(map(str, right))),
    ("reversed_vectors", lambda right: "\n".join(map(str, right))),
    ("mapping", lambda right: str(list(right.values())).replace("[", "{").replace("]", "}")),
    ("mapping", lambda right: ", ".join(f"{u}-{v}" for u, v in right.items())),
    ("mapping", lambda right: "\n".join(f"{u} -> {v}" for u, v in right.items())),
    ("mapping", str),
    ("asymmetric", lambda right: ", ".join(f"{u}-{v}" for u, v in right)),
]
PYTHON = [
    ("mapping", lambda right: f"  m = {right}\n  m"),
    ("cost", lambda right: f"√{round(right**2)}"),
    ("cost", lambda right: f"{round(right**2)}^0.5"),
    ("triangles", lambda right: f"{right + 2} - 2"),
    ("probe", lambda right: "u = V @ V.T @ r\nu / np.linalg.norm(u)"),
]


@pytest.mark.parametrize("name, typed", LISTS)
def test_a_notebook_takes_the_same_lists_as_the_books_box(name, typed):
    exec(IMPORTS + SOLUTIONS[name], scope := {"task": course.exercise(name)})
    assert scope["task"].check(typed(scope["answer"]))


@pytest.mark.parametrize("name, typed", LISTS + PYTHON)
def test_the_books_box_takes_what_people_type(name, typed):
    exec(IMPORTS + SOLUTIONS[name], scope := {"task": course.exercise(name)})
    job = {"widget": "", "exercise": name, "seed": 0, "text": typed(scope["answer"])}
    assert json.loads(answering.reply(json.dumps(job)))["says"] == "✓ Correct."


def test_questions_have_their_numbers_and_changing_what_is_given_fools_no_judge():
    task = course.exercise("asymmetric", 1)
    assert f"on {task.n} vertices" in task.question
    task = course.exercise("twins", 1)
    u, v = next((u, v) for u in task.a for v in task.a if u < v and not task.check(u, v))
    task.a.clear_edges()
    assert task.check(u, v).correct is False
    assert "the list needs" in course.exercise("friendly").check([]).message


def test_each_lesson_has_its_opening_and_exercises_under_their_own_names():
    posed = []
    for path in lessons():
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        names = re.findall(r'^ex_(\w+) = course\.exercise\("\1", seed\)', text, re.M)
        assert names == re.findall(r"^ex_(\w+)\.check\(None\)", text, re.M)
        assert 3 <= len(names) <= 6 and "**Teaches:**" in text and "**Needs:**" in text
        assert "https://doi.org/10.1093/imaiai/iay001" in text
        assert not re.search(r"ledger\.(check|erratum|finding)", text.partition("## Appendix")[0])
        assert "## In your own words" in text and f"In words, lesson {path.name[:2]}" in PAGE
        posed += names
    assert sorted(posed) == sorted(SOLUTIONS)


TAGS = {  # each with the text that calls for it
    "exercise:{}": r'course\.exercise\("(\w+)"',
    "answer:{}": r"ex_(\w+)\.check\(.*\Z",
    "widget": r"\bwidgets\.\w+\(",
    "starts-from:{}": r"widgets\.\w+\(ex_(\w+)",
    "figure:{}": r'save_figure\("(\w+)"',
}


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_the_tags_of_a_notebook_say_what_its_cells_do(path):
    frame, cells = [], nbformat.read(path, 4).cells
    for cell in cells:
        code = cell.source.strip() if cell.cell_type == "code" else ""
        needed = {tag.format(name) for tag, text in TAGS.items() for name in re.findall(text, code)}
        tags = cell.metadata.get("tags", [])
        assert needed <= set(tags), cell.source
        frame += [tag for tag in tags if tag not in needed]
    for name in re.findall(r"ex_(\w+)\.check\(pad\)", " ".join(cell.source for cell in cells)):
        frame.remove(f"sketchpad:{name}")
    whole = ["parameters", "set-up", "question", "written-answer", "appendix", "closing"]
    assert frame == (whole if path in lessons() else whole[:2])
