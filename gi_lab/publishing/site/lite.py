"""The lessons in JupyterLite. Its kernel starts with all packages loaded, so a notebook needs no cell that installs."""

import re
import subprocess
import sys
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory

from ...core.errors import InputError
from ...core.storage import write_json
from ..lessons import parameters_cell
from .runtime import FROM_ITS_MAKERS, PACKAGES

_KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
_FROM_THE_KERNEL = "../../../../../"  # its script is in lite/extensions/@jupyterlite/pyodide-kernel-extension/static/
_EXTENSIONS = "@jupyterlite/pyodide-kernel-extension", "@jupyter-widgets/jupyterlab-manager", "anywidget"
_SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 3},  # seconds; so that a reload loses nothing
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},  # the browser's own search finds all text
}
_SMALLER = "**In the browser this lesson runs at a smaller size:** {}. Stored outputs may come from a larger run."
_INSTALLED = "**This lesson needs an installed copy of gi-lab.** {} The cells before that run here too."


def for_the_browser(lesson: dict) -> dict:
    """Under "browser", a lesson's metadata has smaller values for its parameters, or the reason why it cannot run."""
    notebook = deepcopy(lesson)
    notebook["metadata"]["kernelspec"] = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
    if not (changes := notebook["metadata"].get("browser")):
        return notebook
    if isinstance(changes, str):
        note = _INSTALLED.format(changes)
    else:
        note = _SMALLER.format(", ".join(f"`{name} = {value!r}`" for name, value in changes.items()))
        cell = parameters_cell(notebook)
        for name, value in changes.items():
            cell["source"] = [
                re.sub(rf"^{name} = .*?(?=  #|$)", f"{name} = {value!r}", line) for line in cell["source"]
            ]
    notebook["cells"][0]["source"].insert(1, f"\n> {note}\n")  # under the title
    return notebook


def write_lite(folder: Path, lessons: dict[str, dict], wheels: list[str], own_pyodide: bool) -> None:
    packages = PACKAGES + [f"{_FROM_THE_KERNEL}python/{wheel}" for wheel in wheels]
    kernel = {
        "pyodideUrl": "./../python/loader.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"indexURL": "../pyodide/" if own_pyodide else FROM_ITS_MAKERS, "packages": packages},
    }
    with TemporaryDirectory() as name:
        source = Path(name)
        write_json(source / "overrides.json", _SETTINGS)
        settings = {"appName": "gi-lab", "litePluginSettings": {_KERNEL: kernel}}
        write_json(source / "jupyter-lite.json", {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings})
        installed = Path(sys.prefix, "share/jupyter/labextensions")
        chosen = {"ignore_sys_prefix": True, "federated_extensions": [str(installed / name) for name in _EXTENSIONS]}
        write_json(source / "jupyter_lite_config.json", {"LiteBuildConfig": chosen})
        for file, lesson in lessons.items():
            write_json(source / "files" / file, for_the_browser(lesson))
        command = [sys.executable, "-m", "jupyterlite_core", "build", "--apps", "lab", "--no-sourcemaps"]
        command += ["--no-unused-shared-packages", "--output-dir", str(folder.resolve())]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(f"JupyterLite could not be built:\n{(done.stdout + done.stderr)[-2000:]}")
