import re

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import course

from .oracles import ROOT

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
}


@pytest.mark.parametrize("name", SOLUTIONS)
def test_solutions_pass_and_wrong_answers_do_not(name):
    pictures = set()
    for seed in range(8):
        task = course.exercise(name, seed)
        exec(IMPORTS + SOLUTIONS[name], scope := {"task": task})
        assert task.check(scope["answer"])
        close = NEAR_MISSES.get(name, lambda task, answer: np.add(answer, 1))(task, scope["answer"])
        for wrong in (close, "yes", [], -7, [0] * 10, nx.Graph(), float("nan")):
            assert task.check(wrong).correct is False and task.hint in task.check(wrong).message
        assert task.check(None).correct is None
        if len(pictures) < 2:
            pictures.add(task._repr_html_() + str(scope["answer"]))
    assert len(pictures) == 2


def test_each_teaching_notebook_has_its_opening_and_solved_exercises():
    posed = []
    for path in sorted((ROOT / "notebooks").glob("0[0-8]*.ipynb")):
        text = path.read_text("utf-8")
        names = re.findall(r'course\.exercise\(\\"(\w+)\\", seed\)', text)
        assert 3 <= len(names) <= 5 and "**Teaches:**" in text and "**Needs:**" in text
        posed += names
    assert posed == list(SOLUTIONS)
