"""A copy of a lesson for each student, with that student's exercises already shown."""

import os
import re
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from functools import cache
from pathlib import Path

from ...core.brief import counted, first_few
from ...core.errors import InputError
from ...core.storage import read_json, write_json
from ...course import exercise
from ..lessons import has_tag, lessons
from .roster import Label, Roster, Student

# Homework goes by the call and not by a tag: the call holds the seed, and editors may drop a notebook's tags.
POSED = re.compile(r'course\.exercise\("(\w+)", (\w+)\)')
_NOTE = (
    "\n\n**This copy is for {}, and its exercises are yours alone.** Run all cells first. Put each answer into its "
    "check, and run that cell. Then save the notebook, with its outputs, and hand it in."
)
_SMALLER = 'import sys\n\nif sys.platform == "emscripten":  # in a browser, the lesson runs at a smaller size\n'
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)  # Windows has no such files


def lesson_path(name: str) -> Path:
    """From 03_assignment, 03 or 3; or the path of a teacher's own copy."""
    if name.endswith(".ipynb") and Path(name).is_file():
        return Path(name)
    for path in lessons():
        if name.removesuffix(".ipynb") in (path.stem, path.stem[:2], str(int(path.stem[:2]))):
            return path
    raise InputError(f"There is no lesson {name!r}; choose from {', '.join(path.stem for path in lessons())}.")


def exercises_of(notebook: dict) -> list[str]:
    code = (cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code")
    return list(dict.fromkeys(name for source in code for name, _ in POSED.findall("".join(source))))


@cache
def _lessons() -> dict[str, str]:
    """The lesson of each exercise."""
    return {name: path.stem for path in lessons() for name in exercises_of(read_json(path))}


def lesson_of(exercises: list[str]) -> str:
    """The lesson that has most of these. A teacher's own copy may have others too."""
    lessons = Counter(_lessons().get(name, "another lesson") for name in exercises)
    return max(lessons, key=lessons.__getitem__, default="")


def label_of(notebook: dict) -> Label | None:
    """None if it is no handout, or an editor has dropped its metadata."""
    stored = notebook.get("metadata", {}).get("gi_lab", {})
    return Label(str(stored["student"]), str(stored.get("column", ""))) if "student" in stored else None


def labels_in(folder: Path) -> list[Label]:
    """Those of the handouts that were written there before."""
    labels = []
    for path in folder.glob("*.ipynb"):
        with suppress(OSError, ValueError, AttributeError, TypeError):  # any other file may lie there
            labels.append(label_of(read_json(path)))
    return list(filter(None, labels))


def file_stems(students: list[Student]) -> list[str]:
    """An id is its own file name if every system allows that. Any other gets its seed, which keeps it distinct."""
    alike = Counter(student.id.casefold() for student in students)
    names = []
    for student in students:
        name = re.sub(r"[^\w@.+ -]|^\.", "_", student.id)[:50]
        fit = name == student.id and alike[name.casefold()] == 1 and not _RESERVED.fullmatch(name)
        names.append(name if fit else f"{name.replace('.', '_')}-{student.seed}")
    return names


def _suit_browsers(notebook: dict) -> None:
    """Under "browser", a lesson has smaller values for its parameters, or the reason why it cannot run there."""
    cells, changes = notebook["cells"], notebook["metadata"].get("browser")
    tagged = [k for k, cell in enumerate(cells) if has_tag(cell, "parameters")]
    if isinstance(changes, str):
        note = f"**Open this in an installed copy of gi-lab, and not in JupyterLite.** {changes}"
        cells.insert(1, {"cell_type": "markdown", "id": "browser", "metadata": {}, "source": note})
    elif changes and tagged:
        code = _SMALLER + "\n".join(f"    {name} = {value!r}" for name, value in changes.items())
        cell = {"cell_type": "code", "id": "browser", "metadata": {}, "source": code}
        cells.insert(tagged[0] + 1, cell | {"execution_count": None, "outputs": []})


def personal(lesson: dict, student: Student, column: str) -> dict:
    """Only the exercises get the student's seed. So the lesson's own outputs stay true, and nothing has to run."""
    notebook = deepcopy(lesson)
    notebook["metadata"].pop("outputs_of", None)
    notebook["metadata"]["gi_lab"] = {"student": student.id, "column": column, "exercises": exercises_of(lesson)}
    if (first := notebook["cells"][0])["cell_type"] == "markdown":
        owner = re.sub(r"[^a-zA-Z0-9]", lambda mark: f"&#{ord(mark[0])};", student.id)  # so that it is not markup
        first["source"] = ("".join(first["source"]) + _NOTE.format(owner)).splitlines(keepends=True)
    for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "code"):
        source = "".join(cell["source"])
        if posed := POSED.search(source):
            task = exercise(posed[1], student.seed)
            cell["source"] = POSED.sub(rf'course.exercise("\1", {student.seed})', source).splitlines(keepends=True)
            data = {"text/plain": repr(task), "text/html": task._repr_html_()}
            cell["outputs"] = [{"output_type": "display_data", "data": data, "metadata": {}}]
        elif re.search(r"\bex_\w+\.", source):  # it shows, or checks, the exercise of another seed
            cell["outputs"], cell["execution_count"] = [], None
    _suit_browsers(notebook)
    return notebook


def _is_another_lesson(path: Path, exercises: list[str]) -> bool:
    with suppress(OSError, ValueError, LookupError, TypeError):  # any other file may lie there
        return set(read_json(path)["metadata"]["gi_lab"]["exercises"]).isdisjoint(exercises)
    return False


def hand_out(lesson: str, roster: Roster, folder: Path, pattern: str) -> str:
    """`pattern` names the files. Returns an account of what was written."""
    if "{id}" not in pattern or re.search(r"[^\w@.+ -]", pattern.replace("{id}", "").replace("{lesson}", "")):
        raise InputError('--name takes {id}, and maybe {lesson} and plain text, as in --name "{lesson}-{id}".')
    path = lesson_path(lesson)
    try:
        master = read_json(path)
        names = exercises_of(master)
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is not a notebook.") from None
    if not names:
        raise InputError(f"{path} has no exercises.")
    pattern = pattern.removesuffix(".ipynb").replace("{lesson}", path.stem) + ".ipynb"
    targets = [folder / pattern.replace("{id}", stem) for stem in file_stems(roster.students)]
    kept = [target.name for target in targets if os.path.lexists(target)]
    if taken := [name for name in kept if _is_another_lesson(folder / name, names)]:
        raise InputError(
            f'{folder / taken[0]} is a handout of another lesson. Pass --name "{{lesson}}-{{id}}", or another --out.'
        )
    for student, target in zip(roster.students, targets):
        if target.name not in kept:
            write_json(target, personal(master, student, roster.id_heading))
    account = f"{folder}: {counted(len(roster.students) - len(kept), 'notebook')} of {path.stem} written."
    account += f" The ids are from the column {roster.id_heading!r}."
    if kept:
        account += f"\nAlready there, and kept: {first_few(kept, len(kept))}."
    if isinstance(reason := master["metadata"].get("browser"), str):
        account += f"\nStudents need an installed copy of gi-lab for this lesson. {reason}"
    return account
