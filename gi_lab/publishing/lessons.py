"""Where the lessons are, how their parts are marked, and what a kernel needs to run them."""

import os
from pathlib import Path
from typing import Any

from ..core.storage import read_json
from ..studies.parameters import assignments


def shipped(name: str) -> Path:
    """A wheel carries the notebooks, docs, figures and data inside the package; a checkout has them beside it."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).exists() else package.parent / name


def notebook_folder() -> Path:
    return shipped("notebooks")


def lessons() -> list[Path]:
    """The notebooks that teach. A template to copy has no exercises, so it cannot be homework."""
    return [
        path for path in sorted(notebook_folder().glob("*.ipynb")) if not read_json(path)["metadata"].get("template")
    ]


def child_environment() -> dict[str, str]:
    """Kernels may start in another folder, so the data folder is named in full."""
    data = os.environ.get("GI_LAB_DATA")
    return {**os.environ, **({"GI_LAB_DATA": os.path.abspath(data)} if data else {})}


def has_tag(cell: dict, tag: str) -> bool:
    """Tags mark the parts of a lesson. CONTRIBUTING.md lists them."""
    return tag in cell.get("metadata", {}).get("tags", ())


def tagged_name(cell: dict, kind: str) -> str:
    """The name in a tag such as ``exercise:signs``, or nothing if the cell has no tag of that kind."""
    tags = (tag.partition(":") for tag in cell["metadata"].get("tags", ()))
    return next((name for start, _, name in tags if start == kind), "")


def parameters_cell(notebook: dict) -> dict:
    return next(cell for cell in notebook["cells"] if has_tag(cell, "parameters"))


def declared(notebook: Path) -> dict[str, Any]:
    """Its parameters, with their defaults."""
    return assignments("".join(parameters_cell(read_json(notebook))["source"]))
