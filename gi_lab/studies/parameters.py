"""Reading a notebook's parameters, and a value that is given for one."""

import ast
from typing import Any

from ..core.errors import InputError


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


def _literal(value: Any) -> Any:
    """Papermill and YAML leave 1e-6, false and [1,2] as strings."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    try:
        return ast.literal_eval(text.capitalize() if text.lower() in ("true", "false") else text)
    except (ValueError, SyntaxError):
        return text


def like(default: Any, name: str, value: Any) -> Any:
    """`value` as the type of `default`. A list may be typed with commas alone, and a tolerance may be "auto"."""
    if default is None or isinstance(default, str):
        return value if default is None else str(value)
    given, value = value, _literal(value)
    if type(default) is list:
        items = value.strip("[]").split(",") if isinstance(value, str) else value
        items = items if isinstance(items, list | tuple) else [items]
        return [like(default[0] if default else None, name, _literal(item)) for item in items]
    if type(default) is float and type(value) is int:
        return float(value)
    if type(value) is not type(default) and not (value == "auto" and name in ("eps", "tolerances")):
        raise InputError(f"Parameter {name} takes a value like {default!r}, not {given!r}.")
    return value
