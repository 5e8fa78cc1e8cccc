"""Python for the browser: Pyodide with its packages, and wheels of what it lacks, made from those installed here."""

import shutil
import zipfile
from collections.abc import Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

import networkx as nx
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from ... import __version__
from ...core.errors import InputError
from ...core.storage import read_json, write_json
from ...generators.exhaustive import LISTED, all_graphs

VERSION = "0.27.7"
FROM_ITS_MAKERS = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
_CORE = "pyodide.js pyodide.mjs pyodide.asm.js pyodide.asm.wasm python_stdlib.zip pyodide-lock.json".split()
# Pyodide's packages for the lessons, and for JupyterLite's kernel.
PACKAGES = "numpy scipy matplotlib joblib threadpoolctl".split()
_FOR_THE_KERNEL = "micropip ipython jedi ssl sqlite3".split()
# What is copied from this installation, each with a release that is known to run there, to advise if another cannot.
_OTHERS = {
    "networkx": "3.6.1",
    "tqdm": "4.70.2",
    "platformdirs": "4.16.0",
    "anywidget": "0.11.0",
    "ipywidgets": "8.1.9",
    "comm": "0.2.3",
    "psygnal": "0.17.0",
    "typing_extensions": "4.16.0",
    "lazy_loader": "0.6",
    "beautifulsoup4": "4.15.0",
    "soupsieve": "4.1.6",
}
_MODULES = {"beautifulsoup4": "bs4"}  # where the name to import is not the name to install
# Pyodide's versions of what those may ask for, as its pyodide-lock.json lists them.
_PYTHON = "3.12.7"
_PROVIDED = {"numpy": "2.0.2", "scipy": "1.14.1", "matplotlib": "3.8.4", "ipython": "8.23.0", "traitlets": "5.14.3"}
# They ask for these, but run there without.
_NOT_NEEDED = {"packaging", "pandas", "widgetsnbextension", "jupyterlab-widgets"}
_MARKERS = {  # for requirements that hold only on some systems
    "python_version": _PYTHON.rpartition(".")[0],
    "python_full_version": _PYTHON,
    "os_name": "posix",
    "sys_platform": "emscripten",
    "platform_system": "Emscripten",
    "platform_machine": "wasm32",
    "extra": "default",  # under this extra, networkx names the oldest NumPy, SciPy and matplotlib that it supports
}
# What a chapter loads at once. The rest is loaded when it is missed.
_FIRST = "numpy scipy networkx lazy_loader beautifulsoup4 soupsieve typing_extensions gi_lab".split()
_LEFT_OUT = {"__pycache__", "tests", "notebooks", "docs", "figures", "data"}
_WIDGETS = Path(__file__).parents[2] / "display" / "widgets"  # the page draws with two of their scripts
_WHEEL = "Wheel-Version: 1.0\nGenerator: gi-lab\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def pyodide_files(folder: Path) -> list[Path]:
    """Those that the site needs, from an unpacked Pyodide."""
    advice = f"Name a folder with the full distribution of Pyodide {VERSION}, unpacked."
    try:
        lock = read_json(folder / "pyodide-lock.json")
        version, listed = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError(f"{folder} has no pyodide-lock.json that can be read. {advice}") from None
    if version.split(".")[:2] != VERSION.split(".")[:2]:
        raise InputError(f"{folder} holds Pyodide {version}. {advice}")
    needed = PACKAGES + _FOR_THE_KERNEL
    for name in needed:  # the list grows as we go
        others = (other.replace("_", "-") for other in listed[name]["depends"])
        needed += [other for other in others if other not in needed]
    files = [folder / name for name in _CORE + [listed[name]["file_name"] for name in needed]]
    if missing := [path.name for path in files if not path.is_file()]:
        raise InputError(f"{folder} lacks {missing[0]}. {advice}")
    return files


def _unmet(installed: metadata.Distribution) -> Iterator[str]:
    """What a package asks for in its metadata, and would not get in the browser."""
    if _PYTHON not in (pythons := SpecifierSet(",".join(installed.metadata.get_all("Requires-Python", [])))):
        yield f"Python{pythons} (there is {_PYTHON})"
    for wanted in map(Requirement, installed.requires or ()):
        name = canonicalize_name(wanted.name)
        if name in _NOT_NEEDED or (wanted.marker and not wanted.marker.evaluate(_MARKERS)):
            continue
        there = metadata.version(name) if name in map(canonicalize_name, _OTHERS) else _PROVIDED.get(name)
        if not (there and wanted.specifier.contains(there, prereleases=True)):
            yield f"{name}{wanted.specifier} (there is {there or 'none'})"


def check_wheels() -> None:
    """Refuse to copy a package that Pyodide does not suit, since it would fail only in a visitor's browser."""
    for name, known in _OTHERS.items():
        if unmet := ", ".join(_unmet(installed := metadata.distribution(name))):
            raise InputError(
                f"The site would get your {name} {installed.version}, which needs more than it finds in the browser, "
                f'in Pyodide {VERSION}: {unmet}. Install a release that runs there: pip install "{name}=={known}"'
            )


def _contents(module: str) -> Iterator[tuple[str, bytes]]:
    """The files of an installed module, without tests, compiled code, and what our wheel has `shipped`."""
    origin = Path(find_spec(module).origin)  # type: ignore[union-attr, arg-type]
    top = origin.parent if origin.name == "__init__.py" else origin
    for path in sorted(top.rglob("*")) if top.is_dir() else [top]:
        inside = path.relative_to(top.parent)
        if path.is_file() and path.suffix not in (".so", ".pyd") and _LEFT_OUT.isdisjoint(inside.parts):
            yield inside.as_posix(), path.read_bytes()


def _write_wheel(package: str, folder: Path) -> str:
    """Returns its file name."""
    installed, files = metadata.distribution(package), dict(_contents(_MODULES.get(package, package)))
    name = f"{package}-{__version__ if package == 'gi_lab' else installed.version}"
    if package == "gi_lab":
        files[f"gi_lab/generators/{LISTED.name}"] = b"".join(nx.to_graph6_bytes(g, header=False) for g in all_graphs(8))
    about = {"WHEEL": _WHEEL, "METADATA": f"Metadata-Version: 2.1\nName: {package}\nVersion: {name.split('-')[1]}\n"}
    for file in installed.files or ():
        if file.parts[0].endswith(".dist-info") and file.name.upper().startswith("LICEN"):
            about[file.name] = file.read_text("utf-8")
    files |= {f"{name}.dist-info/{key}": text.encode() for key, text in about.items()}
    with zipfile.ZipFile(folder / f"{name}-py3-none-any.whl", "w", zipfile.ZIP_DEFLATED) as wheel:
        for inside, content in files.items():
            wheel.writestr(inside, content)
    return f"{name}-py3-none-any.whl"


def write_runtime(site: Path, pyodide: list[Path]) -> list[str]:
    """Fill python/, and pyodide/ if there are files for it. Returns the names of the wheels."""
    (folder := site / "python").mkdir(exist_ok=True)
    for script in [*Path(__file__).parent.glob("*.js"), _WIDGETS / "board.js", _WIDGETS / "views.js"]:
        shutil.copyfile(script, folder / script.name)
    for path in pyodide:
        (site / "pyodide").mkdir(exist_ok=True)
        shutil.copyfile(path, site / "pyodide" / path.name)
    wheels = {package: _write_wheel(package, folder) for package in ["gi_lab", *_OTHERS]}
    places = dict(zip(PACKAGES, PACKAGES)) | wheels
    first = [places.pop(package) for package in _FIRST]
    address = "../pyodide/" if pyodide else FROM_ITS_MAKERS
    write_json(folder / "site.json", {"pyodide": address, "first": first, "later": places})
    return list(wheels.values())
