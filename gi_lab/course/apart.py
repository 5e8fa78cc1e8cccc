"""In a notebook, keep the names of an answer from changing the lesson."""

import builtins
import re
from collections import defaultdict
from typing import Any

import networkx as nx
import numpy as np

from .task import ANSWER, Exercise

_EXERCISE = re.compile(r"\bex_\w+")
_NAME = re.compile(r"(?<![\w.])\w+")
_CHANGEABLE = np.ndarray | nx.Graph | list | dict | set
_UNSET = object()


class _Apart:
    """An *answer cell* is one that names an exercise, such as ``ex_signs``, and does not pose it.

    While it runs, it has copies of the lesson's arrays, graphs and lists. Afterwards the lesson gets back every name
    that it had, and so do the builtins. What the answer had put there returns in the next cell for that exercise.
    """

    def __init__(self, names: dict[str, Any]) -> None:
        self.names = names
        self.own: dict[str, Any] = {}  # names that answers have brought in, and so may change
        self.shadows: dict[str, dict[str, Any]] = defaultdict(dict)  # for each exercise: its values of the others
        self.exercises: list[str] = []

    def is_the_lessons(self, name: str) -> bool:
        if name.startswith("_"):  # IPython's own, such as the last result
            return False
        if name not in self.before:
            return hasattr(builtins, name)
        return self.own.get(name, _UNSET) is not self.before[name]

    def enter(self, cell: Any) -> None:
        source, names = cell.raw_cell or "", self.names
        named = [name for name in _EXERCISE.findall(source) if isinstance(names.get(name), Exercise)]
        self.exercises = [] if "course.exercise(" in source else named
        if not self.exercises:
            return
        self.before = dict(names)
        for name in set(_NAME.findall(source)):
            if isinstance(names.get(name), _CHANGEABLE) and self.is_the_lessons(name) and name not in ("In", "Out"):
                names[name] = names[name].copy()
        self.lent = dict(names)
        names.update(self.shadows[named[0]])
        for name in named:
            self.before[name]._latest = None

    def leave(self, outcome: Any) -> None:
        exercises, self.exercises, names = self.exercises, [], self.names
        if not exercises:
            return
        for name in {*names, *self.before}:
            value = names.get(name, _UNSET)
            if value is self.before.get(name, _UNSET):
                continue
            if not self.is_the_lessons(name):
                self.own[name] = value
                continue
            if value is not _UNSET and value is not self.lent.get(name, _UNSET):
                self.shadows[exercises[0]][name] = value
            names.pop(name, None)
            if name in self.before:
                names[name] = self.before[name]
        for name in dict.fromkeys(exercises):
            _store(self.before[name]._latest, shown=getattr(outcome, "result", None))


def _store(feedback: Any, shown: Any) -> None:
    """Feedback stores its answer when it ends a cell. If it was printed or assigned, that is done here."""
    from IPython.display import display

    if feedback is not None and feedback is not shown and feedback._record:
        display({"text/plain": "The answer that you checked is stored.", ANSWER: feedback._record}, raw=True)


def keep_answers_apart() -> None:
    """From here on, a cell that answers an exercise cannot change the notebook's other variables.

    Such a cell is known by naming the exercise, as ``ex_signs.V`` does. If it sets a name that the lesson has too,
    the new value holds only in cells that name this exercise. Outside a notebook this does nothing.
    """
    from IPython import get_ipython

    shell = get_ipython()
    if shell and not hasattr(shell, "_answers_apart"):
        shell._answers_apart = apart = _Apart(shell.user_ns)
        shell.events.register("pre_run_cell", apart.enter)
        shell.events.register("post_run_cell", apart.leave)
