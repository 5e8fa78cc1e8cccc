"""Notebook parameters: where the notebooks are, what they declare, and how a given value is read."""

import ast
import json
import os
from pathlib import Path
from typing import Any

from ..result import InputError


def shipped(name: str) -> Path:
    """A wheel carries the notebooks and the solutions inside the package; a checkout has them beside it."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).exists() else package.parent / name


def notebook_folder() -> Path:
    return shipped("notebooks")


def child_environment() -> dict[str, str]:
    """Kernels may start in another folder, so the data folder is named in full."""
    data = os.environ.get("GI_LAB_DATA")
    return {**os.environ, **({"GI_LAB_DATA": os.path.abspath(data)} if data else {})}


def assignments(source: str) -> dict[str, Any]:
    """The ``name = literal`` lines of a cell."""
    found = {}
    for line in ast.parse(source).body:
        if isinstance(line, ast.Assign) and isinstance(line.targets[0], ast.Name):
            try:
                found[line.targets[0].id] = ast.literal_eval(line.value)
            except ValueError:
                found[line.targets[0].id] = None
    return found


def declared(notebook: Path) -> dict[str, Any]:
    cells = json.loads(notebook.read_bytes())["cells"]
    cell = next(cell for cell in cells if "parameters" in cell["metadata"].get("tags", ()))
    return assignments("".join(cell["source"]))


def like(default: Any, name: str, value: Any) -> Any:
    """`value` as the type of `default`. Papermill and YAML leave 1e-6, false and [1,2] as strings."""
    if default is None or isinstance(default, str):
        return value if default is None else str(value)
    given = value
    if isinstance(value, str):
        try:
            value = ast.literal_eval(value.capitalize() if isinstance(default, bool) else value)
        except (ValueError, SyntaxError):
            value = None
    if type(default) is float and type(value) is int:
        return float(value)
    if type(default) is list and type(value) in (tuple, int, float):
        return list(value) if type(value) is tuple else [value]
    if type(value) is not type(default):
        raise InputError(f"Parameter {name} takes a value like {default!r}, not {given!r}.")
    return value
