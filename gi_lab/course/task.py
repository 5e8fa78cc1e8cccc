"""An exercise: a question, what is given, a hint, and a judge."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from zlib import crc32

import networkx as nx
import numpy as np

from ..brief import as_html
from ..generators.build import whole
from ..result import InputError
from .answers import Judge, Wrong

Setup = tuple[dict[str, Any], Judge]
_EXERCISES: dict[str, tuple[str, str, Callable[[np.random.Generator], Setup]]] = {}


def posed(question: str, hint: str) -> Callable:
    """Registers a function that draws what is given, and returns it with a judge of answers."""

    def register(draw: Callable[[np.random.Generator], Setup]) -> Callable:
        own = f"ex_{draw.__name__}."  # the name that the lessons give it
        _EXERCISES[draw.__name__] = question.replace("task.", own), hint.replace("task.", own), draw
        return draw

    return register


@dataclass(frozen=True, repr=False)
class Feedback:
    """True for a right answer. `correct` is None if there was no answer."""

    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return self.message


class Exercise:
    """What the question names, such as ``a``, is an attribute."""

    def __init__(self, question: str, hint: str, given: dict[str, Any], judge: Judge) -> None:
        self.question, self.hint, self._given, self._judge = question, hint, given, judge

    def __getattr__(self, name: str) -> Any:
        given = vars(self).get("_given", {})
        if name not in given:
            raise AttributeError(f"This exercise gives {', '.join(given)}, but no {name}.")
        return given[name]

    def check(self, answer: Any) -> Feedback:
        """Never raises, so an unsolved exercise cannot break a run."""
        if answer is None or answer is ...:
            return Feedback(None, "Not answered yet. Put your answer in place of None; a wrong one earns a hint.")
        try:
            right = bool(self._judge(answer))
        except Wrong as wrong:
            return Feedback(False, f"✗ {wrong}\nHint: {self.hint}")
        except Exception:
            return Feedback(False, f"✗ That is not the kind of answer asked for. Hint: {self.hint}")
        return Feedback(right, "✓ Correct." if right else f"✗ Not yet. Hint: {self.hint}")

    def __repr__(self) -> str:
        return self.question

    def _repr_html_(self) -> str:
        from base64 import b64encode

        from ..display import canvas, draw_graph

        html, graphs = f"<p><b>Exercise.</b> {as_html(self.question)}</p>", {}
        for name, value in self._given.items():
            if isinstance(value, nx.Graph):
                graphs[name] = value
            elif name == "graphs":
                graphs |= {f"graphs[{k}]": graph for k, graph in enumerate(value)}
            elif np.size(value) <= 20:
                html += f"<pre>{name} = {as_html(np.round(value, 4).tolist())}</pre>"
        if graphs:
            figure: Any = canvas(1, len(graphs), (min(8, 2.6 * len(graphs)), 2.2))[0]
            for ax, (name, graph) in zip(figure.axes, graphs.items()):
                draw_graph(ax, graph, name, size=200)
            html += (
                f'<img alt="the given graphs" src="data:image/png;base64,{b64encode(figure._repr_png_()).decode()}">'
            )
        return html


def exercise(name: str, seed: int = 0) -> Exercise:
    """The exercise of that name, on graphs drawn from `seed`."""
    if name not in _EXERCISES:
        raise InputError(f"Unknown exercise {name!r}; choose from {', '.join(_EXERCISES)}.")
    question, hint, draw = _EXERCISES[name]
    return Exercise(question, hint, *draw(np.random.default_rng([whole("seed", seed, 0), crc32(name.encode())])))
