"""What a chapter's web worker runs. Jobs and replies are JSON, and one is done at a time."""

import io
import json
from contextlib import redirect_stdout
from typing import Any

import networkx as nx
import numpy as np

import gi_lab as gi

from .recipes import cook, run_cell

_boards: dict[str, Any] = {}


def make(key: str, recipe: bytes) -> None:
    _boards[key] = cook(recipe)


def _sources(board: Any) -> int:
    return sum(len(pad.loads) for pad in getattr(board, "_pads", ()))


def _view(board: Any, request: dict) -> dict[str, Any]:
    """A request is `lasting` if it reads a graph into a pad, which later requests refer to."""
    before = _sources(board)
    board._respond({"new": request})
    return {"view": json.dumps(board.view), "lasting": _sources(board) > before}


def _answer(text: str, names: dict[str, Any]) -> Any:
    """An answer is Python, or else text that the exercise reads itself, such as "3 5" or "0-1, 1-2"."""
    from ..course.answers import EDGES

    if EDGES.fullmatch(text) and text.count("-") > 1:
        return text
    try:
        return run_cell(text, names)
    except SyntaxError:
        if any(map(str.isalpha, text)):
            raise
        return text


def _feedback(name: str, seed: int, text: str, pad: Any) -> dict[str, Any]:
    task = gi.course.exercise(name, seed)
    names = {f"ex_{name}": task, "pad": pad, "np": np, "nx": nx, "gi": gi}
    names |= {module: getattr(gi, module) for module in ("generators", "spectral", "invariants")}
    with redirect_stdout(io.StringIO()) as printed:
        try:
            answer = _answer(text.strip(), names)
        except (Exception, SystemExit) as error:
            says = f"✗ Your code raised {type(error).__name__}: {error}"
        else:
            feedback = answer if isinstance(answer, gi.course.Feedback) else task.check(answer)
            says = "Type an answer, or end your code with it." if feedback.correct is None else feedback.message
    return {"says": printed.getvalue()[:2000] + says}


def reply(job_text: str) -> str:
    job = json.loads(job_text)
    board = _boards.get(job["widget"])
    if "request" in job:
        return json.dumps(_view(board, job["request"]))
    return json.dumps(_feedback(job["exercise"], job["seed"], job["text"], board))
