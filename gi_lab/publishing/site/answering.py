"""What a page's web worker runs. Jobs and replies are JSON, and one is done at a time.

A job names a ``student``, and gets their seed; or an ``exercise`` and a ``seed``, and gets the question, or with a
``text`` the feedback on that answer; or a ``widget``, and gets its view.
"""

import ast
import io
import json
import math
import os
import re
import sys
from contextlib import redirect_stdout
from textwrap import dedent
from typing import Any

import networkx as nx
import numpy as np

import gi_lab as gi

from ...core.convert import as_graph
from ...core.deadline import IN_BROWSER
from ...course.problems import ANSWER
from ...course.showing import in_words, numbers_shown, pictured
from ...course.task import problem_of
from ...course.typed import NUMBER, PER_CENT, listed
from ...display.widgets.views import graph_view
from ..homework.roster import as_id, seed_for
from .recipes import cook, run_cell

if IN_BROWSER:  # Pyodide's own backend draws into a page, and a worker has none
    os.environ["MPLBACKEND"] = "agg"

_recipes: dict[str, bytes] = {}
_boards: dict[tuple[str, int], Any] = {}


def learn(key: str, recipe: bytes) -> None:
    _recipes[key] = recipe


def _board(state: dict) -> Any:
    """The widget, in the state that the page has. `origins` has the sources that its drawings refer to."""
    if (key := (state["key"], state["seed"])) not in _boards:
        _boards[key] = cook(_recipes[state["key"]], state["seed"])
    board = _boards[key]
    for name, origin in state["origins"].items():
        k, load = name.split()
        if load not in (pad := board._pads[int(k)]).loads:
            pad._load(*origin)
    if state["request"]:
        board._respond({"new": state["request"]})
    return board


def _view(board: Any) -> dict[str, Any]:
    view, pads = json.dumps(board.view), getattr(board, "_pads", ())
    origins = {f"{k} {load}": pad.loads[load][:2] for k, pad in enumerate(pads) for load in pad.loads if load in view}
    return {"view": view, "origins": origins}


def _question(task: gi.course.Exercise) -> dict[str, Any]:
    problem = problem_of(task)
    graphs = [
        {"name": name, "view": graph_view(as_graph(graph), places), "words": in_words(name, graph)}
        for name, graph, places in pictured(problem)
    ]
    return problem.origin | {"question": task.question, "numbers": numbers_shown(problem), "graphs": graphs}


def _answer(text: str, names: dict[str, Any]) -> Any:
    """Python would add up "1 -1 -1", and subtract in "0-1, 1-2". So lists stay text, which the check reads."""
    text = dedent(text).strip().replace("−", "-")
    if len(listed(text)) > 1 or PER_CENT.fullmatch(text):  # a single pair, such as "5 - 2", is a difference
        return text
    if not re.search("[a-z]", text.replace("sqrt", ""), re.I):  # arithmetic, as on a calculator
        text = re.sub(rf"√\s*({NUMBER})", r"sqrt(\1)", text).replace("√", "sqrt").replace("^", "**")
    value = run_cell(text, names)
    is_built_up = "answer" in names and not isinstance(ast.parse(text).body[-1], ast.Expr)  # as in a loop at the end
    return names["answer"] if is_built_up else value


def _drawn(value: Any) -> list[str]:
    """What the code has drawn with pyplot, or ends with, as PNG. This loads no matplotlib unless the code has."""
    figures = [value] if hasattr(type(value), "savefig") else []
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        figures += [figure for figure in map(pyplot.figure, pyplot.get_fignums()) if figure is not value]
        pyplot.close("all")
    if not figures:
        return []
    from ...display.style import png_text

    return list(map(png_text, figures))


def _feedback(task: gi.course.Exercise, text: str, pad: Any) -> dict[str, Any]:
    """The `record` is what a notebook would store for ``gi-lab mark``."""
    origin = problem_of(task).origin
    names = {key: getattr(task, key) for key in problem_of(task).given}
    names |= {f"ex_{origin['exercise']}": task, "pad": pad, "np": np, "nx": nx, "gi": gi, "math": math, "sqrt": np.sqrt}
    names |= {module: getattr(gi, module) for module in ("generators", "spectral", "invariants")}
    answer, fault = None, ""
    with redirect_stdout(io.StringIO()) as printed:
        try:
            answer = _answer(text, names)
        except ModuleNotFoundError:
            raise  # the worker loads it if it can, and asks again
        except SyntaxError as error:
            fault = f"That is neither numbers nor Python: {error.msg}, in line {error.lineno}."
        except (Exception, SystemExit) as error:
            fault = f"Your code raised {type(error).__name__}: {error}"
        drawn = _drawn(answer)
        feedback = answer if isinstance(answer, gi.course.Feedback) else task.check(answer)
    record = feedback._repr_mimebundle_().get(ANSWER, {})
    if fault:
        says, record = f"✗ {fault}", origin | {"unread": fault}
    elif not origin.items() <= record.items() or (drawn and "unread" in record):
        says, record = "Type an answer, or end your code with it.", {}
    else:
        says = feedback.message.replace("1 number, not 2.", "1 number, not 2. Write decimals with a point.")
    right = bool(feedback) and bool(record)
    return {"says": printed.getvalue()[:2000] + says, "record": record or None, "right": right, "drawn": drawn}


def _reply(job: dict[str, Any]) -> dict[str, Any]:
    if "student" in job:
        id = as_id(job["student"])
        return {"id": id, "seed": seed_for(id)}
    board = _board(job["widget"]) if job.get("widget") else None
    if "exercise" not in job:
        return _view(board)
    task = gi.course.exercise(job["exercise"], job["seed"])
    return _feedback(task, job["text"], board) if "text" in job else _question(task)


def reply(job: str) -> str:
    return json.dumps(_reply(json.loads(job)))
