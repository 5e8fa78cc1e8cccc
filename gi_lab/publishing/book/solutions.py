"""The worked solutions of docs/solutions.md, for the book."""

import re
from typing import Any

import networkx as nx
import numpy as np

from ...course import exercise
from ..lessons import shipped

_BLOCK = re.compile(r"```python\n(.*?)```", re.S)


def _page() -> str:
    return shipped("docs/solutions.md").read_text("utf-8")


def section(heading: str) -> str:
    """The Markdown under a heading of the third level, or nothing."""
    found = re.search(rf"^### {re.escape(heading)}\n(.*?)(?=^##|\Z)", _page(), re.S | re.M)
    return found[1] if found else ""


def shown_solution(name: str) -> str:
    """Its section, with code that can be pasted into a lesson, where only np, nx and gi are sure to be imported."""

    def complete(block: re.Match) -> str:
        lines, used = "", set(re.findall(r"(?<![.\w])\w+(?=[.(])", block[1]))
        for module, names in re.findall(r"^from (\w+) import (.*)", _BLOCK.findall(_page())[0], re.M):
            if needed := [one for one in names.split(", ") if one in used]:
                lines += f"from {module} import {', '.join(needed)}\n"
        return f"```python\n{lines}{block[1]}```"

    return _BLOCK.sub(complete, section(name)).replace("task.", f"ex_{name}.")


def _spelled(answer: Any) -> str:
    """As it can be typed into the exercise's box."""
    if isinstance(answer, nx.Graph):
        return ", ".join(f"{u}–{v}" for u, v in sorted(map(sorted, answer.edges)))
    if isinstance(answer, dict):
        return str(answer)
    numbers = np.asarray(answer, float)
    if numbers.ndim == 2 and not isinstance(answer, list):
        return "\n" + np.array2string(numbers, 100, precision=5, suppress_small=True, separator=", ")
    return np.array2string(numbers, separator=", ", formatter={"float": "{:.4g}".format}).replace("\n", "")


def worked_answer(name: str, seed: int) -> str:
    """What the solution's code gives for this seed. It is empty if the answer is that code itself, a function."""
    scope: dict[str, Any] = {"task": exercise(name, seed)}
    exec(_BLOCK.findall(_page())[0] + _BLOCK.findall(section(name))[0], scope)  # the page's imports come first
    return "" if callable(scope["answer"]) else _spelled(scope["answer"])
