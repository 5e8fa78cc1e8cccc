"""Build the site: run the lessons, and put their book beside the manual, Python and JupyterLite."""

from collections.abc import Collection, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...core.errors import InputError
from ...core.outputs import Output, dated
from ...core.storage import read_json, write_json
from ..book.chapter import Edition, widget_key
from ..homework.handout import lesson_path
from ..lessons import has_tag
from ..reference.build import write_reference
from ..reproduce import run_and_bind
from ..runs import runner
from ..runs.store import with_outputs
from .lite import write_lite
from .runtime import FROM_ITS_MAKERS, check_wheels, pyodide_files, write_runtime


def _with_recipes(lesson: Path, folder: Path) -> Path:
    """A copy of the lesson in which a further cell, before each widget, writes its recipe."""
    notebook, cells = read_json(lesson), []
    for cell in notebook["cells"]:
        if has_tag(cell, "widget"):
            source = "".join(cell["source"])
            path = f"python/{widget_key(lesson.stem, cell)}.recipe"
            code = f"from {__package__}.recipes import write_recipe\nwrite_recipe({path!r}, {source!r}, globals())"
            marks = {"id": f"{cell['id']}-recipe", "metadata": {"tags": ["injected-recipe"]}}
            cells.append(cell | marks | {"source": code, "outputs": []})
        cells.append(cell)
    write_json(folder / lesson.name, notebook | {"cells": cells})
    return folder / lesson.name


def _homework(names: Sequence[str] | None, plan: Collection[Path]) -> frozenset[str]:
    """The chapters that are set. None stands for all."""
    chosen = plan if names is None else list(map(lesson_path, names))
    for lesson in chosen:
        if lesson.stem not in (one.stem for one in plan):
            raise InputError(f"--homework names {lesson.stem}, which --only leaves out of the site.")
    return frozenset(lesson.stem for lesson in chosen)


def _output(out: Path, plan: Collection[Path]) -> Output:
    listed = out / "python/published.json"  # a site without a record has the names of its parts here
    output = Output(out, "publish", read_json(listed) if listed.is_file() else ())
    output.check(["index.html", "run.json", "claims.json", *(f"notebooks/{lesson.name}" for lesson in plan)])
    return output


def publish(
    out: Path,
    only: Sequence[str],
    overrides: Mapping[str, Any],
    quick: bool,
    pyodide: Path | None,
    homework: Sequence[str] | None,
) -> bool:
    """Says whether every claim held. Only then is the site written, in the place of an earlier one."""
    if not all(map(find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel", "sphinx", "myst_parser", "furo"))):
        raise InputError(
            "Publishing needs JupyterLite and Sphinx. Install gi-lab with its extra 'site': pip install \".[site]\""
        )
    check_wheels()
    plan, run = runner.planned(only, overrides, quick, beyond=True), runner.new_run(quick)
    edition = Edition(live=True, homework=_homework(homework, plan))
    runtime, output = pyodide_files(pyodide) if pyodide else [], _output(out, plan)
    with output.draft() as site, TemporaryDirectory() as scratch:
        sources = {_with_recipes(lesson, Path(scratch)): parameters for lesson, parameters in plan.items()}
        run_and_bind(sources, site, run, edition)
        runner.summarize(site, run)
        if run["status"] != "passed":
            print("Nothing was published. `gi-lab reproduce` keeps the notebooks of a run that fails.")
            return False
        lessons = {lesson.name: with_outputs(lesson, site / "notebooks" / lesson.name) for lesson in plan}
        for file, lesson in lessons.items():
            write_json(site / "notebooks" / file, lesson)
        print("Adding the manual, Python and JupyterLite.", flush=True)
        print(write_reference(site / "reference", lessons), end="")
        write_lite(site / "lite", lessons, write_runtime(site, runtime), bool(runtime))
        (site / ".nojekyll").touch()  # or GitHub Pages would leave some files out
        # What is moved aside must leave the site, since it may hold solutions.
        aside = dated(Path(f"{out.resolve()}-earlier"))
        if output.deliver(site, aside, keep_earlier=False):
            print(f"Files of the earlier site that may have been changed by hand are now in {aside}.")
    links = ", ".join(f"book/{name}.html?homework" for name in sorted(edition.homework))
    print(f"Homework is set at {links}." if links else "No homework is set; --homework LESSON sets it.")
    if runtime:
        print("The site holds Pyodide, and makes no outside request.")
    else:
        print(f"Visitors get Pyodide from its makers, at {FROM_ITS_MAKERS}. With --pyodide DIR the site holds it.")
    print(f'Site: {out}. To try it: python -m http.server --bind 127.0.0.1 --directory "{out}"')
    return True
