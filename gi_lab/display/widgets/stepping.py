"""The step-through: watch a search, or make its choices yourself."""

from dataclasses import replace
from typing import Any

import ipywidgets as w
import numpy as np

from ... import generators as gen
from ...deadline import Deadline
from ...graph import Graph, is_isomorphism
from ...result import InputError, Step
from ...solver import solve
from ...spectral.perturbation import LoopedPair
from ...spectral.rounding import Referee
from ...spectral.spectrum import Tolerances
from ..plots import MAX_DRAWN, in_force, layout, short
from .panel import EXAMPLES, OWN, Panel, View, control, log_slider, matrices, own_pair
from .search_view import DEPTHS, draw_moment, on_view, sentence

_MAX_TRACED = 300  # vertices
_MAX_SHOWN = 2000  # steps


def _backtracking_pair() -> tuple[Any, Any]:
    pairs = ((gen.relabel(gen.paley(13), [k, 0]), gen.relabel(gen.paley(13), [k, 1])) for k in range(1000))
    return next(pair for pair in pairs if solve(*pair, method="perturbation").backtracks)


_PAIRS: dict[str, Any] = {name: lambda make=make: (make(), None) for name, make in EXAMPLES.items()}
_PAIRS |= {
    "Paley(13), with a wrong turn": _backtracking_pair,
    "rook and Shrikhande": lambda: (gen.rook(), gen.shrikhande()),
}


class _Stepper:
    def __init__(self, a: Any, b: Any, method: str, eps: float, timeout: float) -> None:
        self.pairs, self.timeout = _PAIRS if a is None else {OWN: lambda: (a, b), **_PAIRS}, timeout
        self.example = control(w.Dropdown, "example", 290, options=list(self.pairs))
        self.method = control(
            w.Dropdown, "method", 190, options={"Algorithm 2": "perturbation", "exact": "exact"}, value=method
        )
        self.mode = control(w.Dropdown, "mode", 170, options=["watch", "you choose"])
        self.tolerance = log_slider("ε", eps)
        self.tolerance.layout.width = "260px"
        self.play, self.position = w.Play(interval=800, show_repeat=False), control(w.IntSlider, "step", 400)
        w.link((self.play, "value"), (self.position, "value"))
        self.picks = [control(w.Dropdown, f"vertex of {name}", 200) for name in "AB"]
        actions = {"Back": self.back, "Forward": self.forward, "Try": self.attempt, "Undo": self.undo}
        buttons = [control(w.Button, name, 90) for name in actions]
        self.watching, self.choosing = [self.play, *buttons[:2], self.position], [*self.picks, *buttons[2:]]
        self.key: tuple = ()
        self.pending: Any = None
        controls = [self.example, self.method, self.mode, self.tolerance, *self.watching, *self.choosing]
        self.panel = Panel("steps", controls, self.view)
        for button, action in zip(buttons, actions.values()):
            button.on_click(lambda _, action=action: self.press(action))

    def press(self, action: Any) -> None:
        self.pending = action  # run inside the view, where errors become sentences
        self.panel._refresh()

    def back(self) -> None:
        self.position.value -= 1

    def forward(self) -> None:
        self.position.value += 1

    def looped(self, path: list[Step], *last: int) -> tuple[tuple[int, ...], ...]:
        ends = [step.vertex for step in path[1:]], [step.candidate for step in path[1:]]
        return tuple(
            (*map(g.labels.index, side), *last[k : k + 1]) for k, (g, side) in enumerate(zip(self.graphs, ends))
        )

    def pair(self) -> LoopedPair:
        return LoopedPair(Referee(*self.graphs, Tolerances.of(self.tolerance.value), Deadline(self.timeout)))

    def attempt(self) -> None:
        path, (i, j) = in_force(self.steps), (pick.value for pick in self.picks)
        if i is not None and j is not None:
            left, right = self.looped(path, i, j)
            seen, sa, sb = self.pair().test(left, right)
            where = len(path), self.graphs[0].labels[i], self.graphs[1].labels[j]
            outcome: Any = "rejected" if seen.permutation is None else "accepted"
            self.steps.append(Step(*where, outcome, seen.reason, seen.allowed, sa.values, sb.values))

    def undo(self) -> None:
        if (last := in_force(self.steps)[-1]).depth:
            self.steps.append(Step(last.depth, last.vertex, last.candidate, "undone", "you took it back"))

    def restart(self) -> None:
        self.play.playing, self.position.value = False, 0
        self.graphs: tuple[Graph, Graph] = own_pair(*self.pairs[self.example.value]())
        self.places = [layout(g) if g.n <= MAX_DRAWN else None for g in self.graphs]
        method = self.method.value if self.mode.value == "watch" else "perturbation"
        small = max(g.n for g in self.graphs) <= _MAX_TRACED
        options = {"method": method if small else "exact", "eps": self.tolerance.value, "timeout": self.timeout}
        self.result = solve(*self.graphs, trace=small, **options)
        self.steps = self.result.steps[: _MAX_SHOWN if self.mode.value == "watch" else 1]
        self.play.max = self.position.max = max(len(self.steps) - 1, 0)

    def with_eigenvalues(self, steps: list[Step]) -> list[Step]:
        """The exact search needs none, so they are computed for the picture where they exist."""
        try:
            pair, path = self.pair(), on_view(steps)
        except InputError:
            return steps
        filled = {}
        for k in range(len(path))[-DEPTHS:]:
            left, right = self.looped(path[: k + 1])
            filled[path[k]] = replace(
                path[k], eigenvalues_a=pair.side_a(left).values, eigenvalues_b=pair.side_b(right).values
            )
        return [filled.get(step, step) for step in steps]

    def advice(self) -> str:
        """Offer the free vertices, and say where the student stands."""
        path = in_force(self.steps)
        for g, pick, taken in zip(self.graphs, self.picks, self.looped(path)):
            options = tuple((short(label, 30), v) for v, label in enumerate(g.labels) if v not in taken)
            if options != pick.options:
                pick.options = options
                pick.index = 0 if options else None
        allowed = path[-1].allowed
        if allowed is not None and allowed.sum() == len(allowed) and is_isomorphism(*self.graphs, allowed.nonzero()[1]):
            return "Done: one assignment of zero cost is left, and it is an isomorphism."
        if allowed is None or not np.any(allowed):
            return "No assignment has zero cost."
        return "Pick a vertex of each graph and press Try. White squares are worth trying; Undo leaves a dead end."

    def view(self) -> View:
        watch, action, self.pending = self.mode.value == "watch", self.pending, None
        for one in self.watching + self.choosing:
            one.layout.display = None if (one in self.watching) == watch else "none"
        self.method.disabled = not watch
        if (key := (self.example.value, self.method.value, watch, self.tolerance.value)) != self.key:
            self.key = ()
            self.restart()
            self.key = key
        verdict = f"{self.result.verdict}. {self.result.reason}"
        if not self.steps:
            return matrices(*self.graphs), [
                verdict,
                f"Steps are shown for graphs of one size, up to {_MAX_TRACED} vertices.",
            ]
        if action:
            action()
        steps = self.steps[: self.position.value + 1] if watch else self.steps
        if not watch:
            note = self.advice()
        elif len(steps) < len(self.steps):
            note = f"Step {len(steps) - 1} of {len(self.steps) - 1}."
        else:
            note = "The steps shown end here. " * (len(steps) < len(self.result.steps)) + verdict
        drawn = self.with_eigenvalues(steps) if steps[0].eigenvalues_a is None else steps
        return draw_moment(self.graphs, self.places, drawn, self.tolerance.value), [sentence(steps[-1]), note]


def step_through(
    a: Any = None, b: Any = None, *, method: str = "perturbation", eps: float = 1e-6, timeout: float = 2.0
) -> w.Widget:
    """Play through Algorithm 2 or the exact search, or pick the assignments. Without b, a meets a relabelled copy.

    It opens on the last step, so that the still picture shows the whole search.
    """
    if method not in ("perturbation", "exact"):
        raise InputError(f"method must be 'perturbation' or 'exact', not {method!r}.")
    stepper = _Stepper(a, b, method, eps, timeout)
    stepper.position.value = stepper.position.max
    return stepper.panel
