"""The step-through: watch a search, or make its choices yourself."""

from functools import cache
from typing import Any

import networkx as nx
import numpy as np

from ... import generators as gen
from ...core.attributes import Attribute
from ...core.brief import counted, short
from ...core.deadline import NEVER
from ...core.errors import InputError
from ...result import Step
from ...solver import solve
from ...spectral.looped import LoopedPair
from ...spectral.rounding import Referee
from ...spectral.spectrum import Tolerances
from ..layouts import MAX_DRAWN, ring
from .board import Board, Still, choice, log_slider
from .views import EXAMPLES, OWN, graph_view, is_drawn, label_texts, matrix_view, own_pair, spectrum_view, still_of

_HINT = (
    "Press Play, or click a node of the tree. In “you choose”, click a vertex in each graph, or a cell of the matrix."
)
_MAX_STEPS = 300
WRONG_TURN = "Paley(13), with a wrong turn"


def _swapping_two(other: int) -> list[int]:
    """The renaming of Paley(13) that exchanges 2 and another vertex."""
    return [{2: other, other: 2}.get(v, v) for v in range(13)]


_RENAMINGS = _swapping_two(4), _swapping_two(10)


def _wrong_turn() -> tuple[nx.Graph, ...]:
    """Lesson 06's two copies of Paley(13). Loops on 0, 1, 2 in both pass the test, and belong to no isomorphism."""
    return tuple(gen.permute(gen.paley(13), renaming) for renaming in _RENAMINGS)


_PAIRS: dict[str, Any] = {WRONG_TURN: _wrong_turn}
_PAIRS |= {name: lambda make=make: (make(), None) for name, make in EXAMPLES.items()}
_PAIRS |= {"rook and Shrikhande": lambda: (gen.rook(), gen.shrikhande())}


def _sentence(step: Step, wrong: bool, exact: bool) -> str:
    """What happened in one step. Where Algorithm 2 puts a loop, the exact search chooses a vertex, and colours it."""
    move, reason = "choice" if exact else "loop", step.reason
    zeros = "" if step.allowed is None else f" White cells: {step.allowed.sum()}."
    if step.outcome == "start":
        return f"Without {move}s, {reason}.{zeros}"
    pair = f"{short(step.vertex)} → {short(step.candidate)}"
    which = f"Choice {step.depth}, which is {pair}," if exact else f"Loop {step.depth} on {pair}"
    text = f"{which} is {step.outcome}: {reason}."
    return text + zeros * (step.outcome == "accepted") + " Yet this is a wrong turn, and will be undone." * wrong


def _tree(steps: list[Step]) -> list[dict[str, Any]]:
    """For each step: its node, that node's parent and column, and the nodes whose loops are on."""
    path, rows, columns = [0], [{"node": 0, "parent": None, "column": 0, "path": [0]}], 0
    for k, step in enumerate(steps[1:], 1):
        if step.outcome == "undone":
            row = {"node": path[step.depth]}
            del path[step.depth :]
            rows.append(row | {"path": [*path]})
            rows[row["node"]]["undone"] = k
            continue
        del path[step.depth :]
        columns += path[-1] != k - 1  # a first child stands under its parent
        rows.append({"node": k, "parent": path[-1], "column": columns, "path": [*path, k]})
        path += [k] * (step.outcome == "accepted")
    return rows


class Stepper(Board):
    def __init__(self, a: Any, b: Any, method: str, eps: float, timeout: float, *compared: Attribute) -> None:
        self._pairs = _PAIRS if a is None else {OWN: lambda: own_pair(a, b, *compared), **_PAIRS}
        self._timeout = timeout
        self._key: tuple = ()
        controls = {
            "example": choice("example", list(self._pairs)),
            "method": choice("method", {"Algorithm 2": "perturbation", "exact": "exact"}, method),
            "mode": choice("mode", ["watch", "you choose"]),
            "eps": log_slider("ε", eps),
        }
        super().__init__("stepping", "steps", _HINT, controls, moves=[])

    def _prepare(self) -> None:
        if (key := (self.values["example"], self.values["eps"])) == self._key:
            return
        self._graphs = own_pair(*self._pairs[self.values["example"]]())
        self._places = [dict(zip(names, ring(13))) if key[0] == WRONG_TURN else None for names in _RENAMINGS]
        self._drawings, self._key = list(map(graph_view, self._graphs, self._places)), key
        self._pair: LoopedPair | None = None
        if all(map(is_drawn, self._graphs)) and self._graphs[0].n == self._graphs[1].n:
            try:
                self._pair = LoopedPair(Referee(*self._graphs, Tolerances.of(key[1]), NEVER))
            except InputError:  # the exact search also takes graphs that have no spectrum
                return
            self._test = cache(self._pair.test)

    def _chosen(self) -> tuple[list[Step], str]:
        """The student's moves as steps, and where they stand. A move is a pair of vertices, or None to undo one."""
        a, b = self._graphs
        left: tuple[int, ...] = ()
        right: tuple[int, ...] = ()
        steps = [Step(0, None, None, "start", (seen := self._test((), ())).reason, seen.allowed)]
        for move in self.values["moves"][:_MAX_STEPS]:
            if move is None and left:
                steps.append(Step(len(left), a.labels[left[-1]], b.labels[right[-1]], "undone", "you took it back"))
                left, right = left[:-1], right[:-1]
            elif move and move[0] not in left and move[1] not in right:
                i, j = move
                seen = self._test((*left, i), (*right, j))
                outcome: Any = "rejected" if seen.permutation is None else "accepted"
                steps.append(Step(len(left) + 1, a.labels[i], b.labels[j], outcome, seen.reason, seen.allowed))
                left, right = (left, right) if seen.permutation is None else ((*left, i), (*right, j))
        seen = self._test(left, right)
        if seen.permutation is None or seen.allowed is None:
            return steps, "No assignment has zero cost."
        if seen.allowed.sum() > a.n:
            return steps, "White cells are worth trying. If none of a row works, Undo leaves the dead end."
        if self._pair and self._pair.referee.verified(seen.permutation):
            return steps, "Done: one assignment of zero cost is left, and it is an isomorphism."
        return steps, "One assignment of zero cost is left, but it is no isomorphism. Undo leaves this dead end."

    def _broken_edge(self, allowed: np.ndarray | None) -> tuple[list[dict], str] | None:
        """If one assignment is left and it takes an edge to no edge: the marks for both drawings, and a sentence."""
        a, b = self._graphs
        if allowed is None or allowed.sum() != a.n:
            return None
        images, joined = allowed.argmax(axis=1).tolist(), set(zip(b.tails.tolist(), b.heads.tolist()))
        for k, (u, v, *_) in enumerate(self._drawings[0]["edges"]):
            if (images[u], images[v]) not in joined:
                marks = [{"marked": [u, v], "markedEdges": [k]}, {"marked": [images[u], images[v]]}]
                edge, image = (
                    f"{short(g.labels[x])}–{short(g.labels[y])}" for g, x, y in ((a, u, v), (b, images[u], images[v]))
                )
                return marks, f"The only assignment takes the edge {edge} to {image}, which is no edge."
        return None

    def _moments(self, steps: list[Step], watching: bool) -> list[dict[str, Any]]:
        (a, b), rows, eps = self._graphs, _tree(steps), self.values["eps"]
        names, exact = (label_texts(a), label_texts(b)), watching and self.values["method"] == "exact"
        for step, row in zip(steps, rows):
            if step.depth:
                row |= {"i": a.labels.index(step.vertex), "j": b.labels.index(step.candidate)}
            says = _sentence(step, watching and "undone" in row, exact)
            row |= {"depth": step.depth, "outcome": step.outcome, "says": says}
            if step.allowed is not None and step.outcome != "rejected":
                white = step.allowed.sum()
                title = f"equal colours: {white}, in white" if exact else f"costs: {white} zeros, in white"
                row["costs"] = matrix_view(step.allowed, title, *names)
            if self._pair and step.outcome == "accepted" and (broken := self._broken_edge(step.allowed)):
                row["broken"], row["says"] = broken[0], f"{row['says']} {broken[1]}"
            if self._pair and step.outcome != "undone":
                left, right = (tuple(rows[k][end] for k in row["path"][1:]) for end in "ij")
                spectra = {"A": self._pair.side_a(left).values, "B": self._pair.side_b(right).values}
                row["spectra"] = spectrum_view(spectra, eps, f"eigenvalues with {counted(len(left), 'loop')}")
        return rows

    def answer(self) -> dict[str, Any]:
        self._prepare()
        (a, b), watching = self._graphs, self.values["mode"] == "watch"
        view: dict[str, Any] = {"graphs": self._drawings, "key": list(self._key), "steps": [], "opening": 0}
        view["moves"] = []
        small = is_drawn(a) and is_drawn(b)
        if watching or not self._pair:
            method = self.values["method"] if small and watching else "exact"
            result = solve(a, b, method=method, eps=self.values["eps"], timeout=self._timeout, trace=small and watching)
            steps = result.steps[:_MAX_STEPS]
            ending = (
                "The steps shown end here. " * (len(steps) < len(result.steps)) + f"{result.verdict}. {result.reason}"
            )
        else:
            steps, ending = self._chosen()
            view["moves"] = [
                None if step.outcome == "undone" else [a.labels.index(step.vertex), b.labels.index(step.candidate)]
                for step in steps[1:]
            ]
        self._steps, self._rows = steps, self._moments(steps, watching) if steps else []
        if not steps:
            kinds = f"of one size, up to {MAX_DRAWN} vertices" + ", undirected and with real weights" * (not watching)
            return view | {"says": [ending, f"Steps are shown for graphs {kinds}."]}
        turns = (k for k, row in enumerate(self._rows) if watching and "undone" in row)
        opening = next(turns, len(steps) - 1)
        return view | {
            "steps": self._rows,
            "opening": opening,
            "ending": ending,
            "says": [self._rows[opening]["says"], ending],
        }

    def still(self) -> Still:
        from ..matrices import draw_cost

        if not self._steps:
            return still_of(*self._graphs)[0]
        path = [self._steps[k] for k in self._rows[self.view["opening"]]["path"]]
        styles: list[dict] = [{"loops": [getattr(step, end) for step in path[1:]]} for end in ("vertex", "candidate")]
        styles = [style | {"positions": places} for style, places in zip(styles, self._places)]
        figure, (ax,) = still_of(*self._graphs, spare=1, styles=styles)
        allowed = next((step.allowed for step in path[::-1] if step.allowed is not None), np.zeros((0, 0), bool))
        exact = self.values["mode"] == "watch" and self.values["method"] == "exact"
        draw_cost(ax, allowed, f"{allowed.sum()} {'pairs of equal colour' if exact else 'entries of zero cost'}")
        return figure


def step_through(
    a: Any = None,
    b: Any = None,
    *,
    method: str = "perturbation",
    eps: float = 1e-6,
    timeout: float = 2.0,
    weight: Attribute = "weight",
    color: Attribute = "color",
) -> Board:
    """A widget that plays a search step by step, or lets you pick the assignments yourself.

    It shows the two graphs, the tree of the search, the eigenvalues and the entries of zero cost. It opens on the first
    wrong turn, which is an assignment that is later undone, or on the last step if there is none. Up to 300 steps are
    shown, for graphs of up to 64 vertices.

    Parameters
    ----------
    a : graph or matrix, optional
        The first graph. By default the widget opens on two copies of the Paley graph with 13 vertices.
    b : graph or matrix, optional
        The second graph. By default it is a relabelled copy of `a`.
    method : {"perturbation", "exact"}, default "perturbation"
        The search to play: the paper's Algorithm 2, or that of the exact solver.
    eps : float, default 1e-6
        Where the slider for the tolerance ε starts. Differences below ε count as zero.
    timeout : float, default 2.0
        The seconds that a search may take after a control has changed.
    weight : str, list of str, function or None, default "weight"
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.
    color : str, list of str, function or None, default "color"
        The vertex attribute that an isomorphism must keep. None leaves the colours out.

    Returns
    -------
    widget
        It shows itself at the end of a notebook's cell. Elsewhere, printing it gives its sentences.

    Examples
    --------
    >>> import gi_lab as gi
    >>> widget = gi.display.widgets.step_through(gi.generators.cycle(6))
    """
    if method not in ("perturbation", "exact"):
        raise InputError(f"method must be 'perturbation' or 'exact', not {method!r}.")
    return Stepper(a, b, method, eps, timeout, weight, color)
