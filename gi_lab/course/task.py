"""An exercise as a student meets it, and the feedback on an answer."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from html import escape
from typing import Any

from ..core.brief import as_html
from .answers import Judge
from .problems import ANOTHER_KIND, ANSWER, NOT_YET, Problem, draw_problem
from .showing import in_words, numbers_shown, pictured

# They hear of each check that can be marked, and get the record that is to be stored.
LISTENERS: list[Callable[["Feedback", dict[str, Any]], None]] = []


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `Exercise.check` says about an answer.

    In an ``if``, it is true for a right answer, and false for a wrong one or for none. So an exercise that is left
    unanswered never stops a notebook. Shown in a notebook, it also stores the answer there for ``gi-lab mark``.

    Attributes
    ----------
    correct : bool or None
        Whether the answer is right. It is None if there was no answer.
    message : str
        The text for the student. For a wrong answer it says what is wrong, and gives the hint.

    Examples
    --------
    >>> import gi_lab as gi
    >>> feedback = gi.course.exercise("triangles").check(0)
    >>> feedback.correct, "Hint:" in feedback.message
    (False, True)
    """

    correct: bool | None
    message: str
    _record: dict[str, Any] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return self.message

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """Shown in a notebook, it stores the answer there for ``gi-lab mark``."""
        return {ANSWER: self._record} if self._record else {}


class Exercise:
    """A question that checks its answers.

    `exercise` gives those of the lessons. Call this class to pose one of your own, which ``gi-lab mark`` does not mark.
    What the question gives, such as a graph ``a``, is an attribute of that name. In a notebook, an exercise shows its
    question and draws its graphs.

    Parameters
    ----------
    question : str
        The question. It is kept as an attribute.
    hint : str
        What a wrong answer is told. It is kept as an attribute too.
    given : dict
        The graphs and numbers that the student works on, by name.
    judge : function
        It takes an answer, and returns whether that is right. If it raises an error, the answer counts as wrong.

    Examples
    --------
    >>> import gi_lab as gi
    >>> given = {"a": gi.generators.cycle(6)}
    >>> task = gi.course.Exercise("How many automorphisms has a?", "Turn it, and flip it.", given, lambda x: x == 12)
    >>> task.check(6)
    ✗ Not yet. Hint: Turn it, and flip it.
    >>> task.check(gi.automorphisms(task.a).order)
    ✓ Correct.
    """

    def __init__(self, question: str, hint: str, given: dict[str, Any], judge: Judge) -> None:
        self.question, self.hint, self._given = question, hint, given
        self._problem = Problem(question, hint, given, judge)

    @classmethod
    def _posing(cls, problem: Problem) -> "Exercise":
        """The student gets a copy of what is given, so that changing it fools no judge."""
        task = cls(problem.question, problem.hint, deepcopy(problem.given), problem.judge)
        task._problem = problem
        return task

    def __getattr__(self, name: str) -> Any:
        given = vars(self).get("_given", {})
        if name not in given:
            raise AttributeError(f"This exercise gives {', '.join(given)}, but no {name}.")
        return given[name]

    def check(self, answer: Any, *more: Any) -> Feedback:
        """Say whether an answer is right.

        It never raises an error, so an unsolved exercise cannot break the run of a notebook.

        Parameters
        ----------
        answer : object
            The answer. None or ``...`` stands for no answer yet.
        *more : objects
            Further parts of the answer: ``check(0, 3)`` is ``check((0, 3))``.

        Returns
        -------
        Feedback
            It is true for a right answer, and shows as a message for the student.
        """
        if answer is None or answer is ...:
            return Feedback(None, "Not answered yet. Put your answer in place of None; a wrong one earns a hint.")
        problem = self._problem
        stored = problem.stored((answer, *more) if more else answer)
        mistake = problem.mistake(stored)
        apart = " " if mistake in (NOT_YET, ANOTHER_KIND) else "\n"
        message = "✓ Correct." if mistake is None else f"✗ {mistake}{apart}Hint: {self.hint}"
        if not problem.origin:
            return Feedback(mistake is None, message)
        record = problem.origin | stored
        feedback = Feedback(mistake is None, message, record)
        for listener in LISTENERS:
            listener(feedback, record)
        return feedback

    def __repr__(self) -> str:
        return self.question

    def _repr_html_(self) -> str:
        from ..display.graphs import draw_graph
        from ..display.style import canvas, png_text

        html = f"<p><b>Exercise.</b> {as_html(self.question)}</p>"
        html += "".join(f"<pre>{as_html(text)}</pre>" for text in numbers_shown(self._problem))
        if graphs := list(pictured(self._problem)):
            figure = canvas(1, len(graphs), (min(8, 2.6 * len(graphs)), 2.2))[0]
            for ax, (name, graph, places) in zip(figure.axes, graphs):
                draw_graph(ax, graph, name, size=200, positions=places)
            words = escape(" ".join(in_words(name, graph) for name, graph, _ in graphs))
            html += f'<img alt="{words}" src="data:image/png;base64,{png_text(figure)}">'
        return html


def exercise(name: str, seed: int = 0) -> Exercise:
    """One of the lessons' exercises, on graphs that are drawn at random.

    Parameters
    ----------
    name : str
        The name of the exercise, such as "triangles", "mapping" or "signs". The error for an unknown name lists them
        all.
    seed : int, default 0
        The seed of the graphs. Each student can be given another.

    Returns
    -------
    Exercise
        It has the `question`, what the question gives as attributes, and the method `check`.

    Examples
    --------
    >>> import gi_lab as gi
    >>> task = gi.course.exercise("triangles", seed=1)
    >>> print(task.check(1000).message.splitlines()[0])
    ✗ 1000 is too large.
    """
    return Exercise._posing(draw_problem(name, seed))


def problem_of(task: Exercise) -> Problem:
    """For the site. It is no attribute, because those are what the question gives."""
    return task._problem
