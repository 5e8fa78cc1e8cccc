"""What came back: files in a folder or a zip, read as data. Nothing in them is run, unpacked to disk or trusted."""

import io
import json
import re
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...core.errors import InputError
from ...course.problems import ANSWER
from ..lessons import has_tag
from .handout import POSED, label_of
from .roster import Label

MAX_BYTES = 20_000_000  # of one file
_LEFTOVERS = re.compile(r"(^|/)(\.ipynb_checkpoints/|\.gi-lab-drawings/|__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)")
# Blackboard puts the time of each attempt into the names of its files, and adds a receipt that has nothing behind that.
_ATTEMPT = re.compile(r"_(\d{4}(?:-\d\d){5})(\.txt$|_)")
_QUESTION = re.compile(r"#+ In your own words\s*(.*)")
_TITLED = re.compile(r"#+ .*\s*(.*)")  # a question under any heading
_APPENDIX = re.compile(r"#+ (Appendix: the checks|Where next)")
_PLACEHOLDER = "*Write your answer here.*"


@dataclass
class Work:
    """One notebook, or one file from the book.

    `label` has the id that the student typed into the book, or what `handout` put in a notebook's metadata, unless an
    editor has dropped that.
    """

    file: str
    saved: tuple[float, ...]  # the year, month, day and so on
    label: Label | None
    exercises: list[str]
    seeds: list[int] = field(default_factory=list)  # of its exercises as posed
    records: list[dict] = field(default_factory=list)  # its stored answers
    unrun: list[str] = field(default_factory=list)  # exercises whose check was filled in, but has no stored answer
    question: str = ""
    written: str = ""
    typed: bool = False  # whether the student typed the id, and so may have mistyped it


def _in_words(cells: list[dict]) -> tuple[str, str]:
    """The question in words, and all that stands between it and the appendix, in however many cells of any kind.

    The headings serve where tags are missing, as in a handout that was written without them.
    """
    texts = ["".join(cell["source"]).strip() for cell in cells]

    def first(start: int, tags: tuple[str, str], heading: re.Pattern) -> int:
        for k in range(start, len(cells)):
            if heading.match(texts[k]) or any(has_tag(cells[k], tag) for tag in tags):
                return k
        return len(cells)

    start = first(0, ("question", "written-answer"), _QUESTION)
    end = first(start, ("appendix", "closing"), _APPENDIX)
    text = "\n\n".join(texts[start:end]).replace(_PLACEHOLDER, "")
    is_tagged = start < end and has_tag(cells[start], "question")
    asked = (_TITLED if is_tagged else _QUESTION).match(text)
    return (asked[1], text[asked.end() :].strip()) if asked else ("", text.strip())


def _from_the_book(file: str, saved: tuple[float, ...], content: Any) -> Work:
    """Only the stored answers are read. What the file says of their being right is for the page that opens it again."""
    if content["version"] != 1:
        raise InputError("It was saved in a format that this gi-lab does not know; upgrade it.")
    if not content["student"]:
        raise InputError("It is practice, without an id. It was saved from a page whose address lacks ?homework.")
    entries = content["exercises"]
    work = Work(file, saved, Label(str(content["student"])), list(entries), typed=True)
    work.records = [entry["record"] for entry in entries.values() if isinstance(entry.get("record"), dict)]
    work.unrun = [name for name, entry in entries.items() if entry.get("unchecked")]
    work.question, work.written = str(content["question"]), str(content["written"]).strip()
    return work


def _work(file: str, saved: tuple[float, ...], notebook: Any) -> Work:
    if attempt := _ATTEMPT.search(file):
        saved = tuple(map(int, attempt[1].split("-")))
    if notebook.get("format") == "gi-lab answers":
        return _from_the_book(file, saved, notebook)
    label = notebook.get("metadata", {}).get("gi_lab", {})
    work = Work(file, saved, label_of(notebook), list(map(str, label.get("exercises", ()))))
    for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "code"):
        source = "".join(cell["source"])
        for name, seed in POSED.findall(source):
            if name not in work.exercises and not label:
                work.exercises.append(name)
            if re.fullmatch(r"[0-9]{1,18}", seed):
                work.seeds.append(int(seed))
        stored = (output.get("data", {}).get(ANSWER) for output in cell.get("outputs", ()))
        records = [record for record in stored if isinstance(record, dict)]
        work.records += records
        if not records:
            work.unrun += re.findall(r"^[^#\n]{0,200}?\bex_(\w+)\.check\((?!None\))", source, re.M)
    work.question, work.written = _in_words(notebook["cells"])
    return work


def _read(
    file: str, saved: tuple[float, ...], opener: Callable[[], IO[bytes]], problems: list[tuple[str, str]], depth: int
) -> Iterator[Work]:
    if any(attempt[2] == ".txt" for attempt in _ATTEMPT.finditer(file)):
        return
    try:
        with opener() as stream:
            data = stream.read(MAX_BYTES + 1)
    except Exception as error:  # each way of packing has errors of its own
        problems.append((file, f"It cannot be opened: {error}."))
        return
    if len(data) > MAX_BYTES:
        problems.append((file, f"It is larger than the limit of {MAX_BYTES:,} bytes."))
    elif data.startswith(b"PK") and depth < 2:  # course systems zip what a student has zipped
        yield from _members(io.BytesIO(data), f"{file}/", problems, depth + 1)
    else:
        try:
            yield _work(file, saved, json.loads(data))
        except InputError as error:
            problems.append((file, str(error)))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            problems.append((file, "It is not a notebook or a file from the book, or it is damaged."))


def _members(packed: Path | IO[bytes], prefix: str, problems: list[tuple[str, str]], depth: int) -> Iterator[Work]:
    try:
        archive = zipfile.ZipFile(packed)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        problems.append((prefix.removesuffix("/") or str(packed), "It is a damaged zip."))
        return
    with archive:
        if prefix and "[Content_Types].xml" in archive.namelist():
            problems.append((prefix.removesuffix("/"), "It is an office document, and no notebook."))
            return
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if not (member.filename.endswith("/") or _LEFTOVERS.search(member.filename)):
                yield from _read(
                    prefix + member.filename, member.date_time, partial(archive.open, member), problems, depth
                )


def _read_file(file: str, path: Path, problems: list[tuple[str, str]]) -> Iterator[Work]:
    seconds = path.stat().st_mtime
    return _read(file, (*time.localtime(seconds)[:6], seconds % 1), partial(io.FileIO, path), problems, 0)


def works_in(place: Path, problems: list[tuple[str, str]]) -> Iterator[Work]:
    """The notebooks and the files from the book, under any name. Any other file goes into `problems`."""
    if place.is_dir():
        for path in sorted(place.rglob("*")):
            file = path.relative_to(place).as_posix()
            if path.is_file() and not _LEFTOVERS.search(file):
                yield from _read_file(file, path, problems)
    elif zipfile.is_zipfile(place):
        yield from _members(place, "", problems, 1)
    elif place.is_file() and place.suffix != ".zip":
        yield from _read_file(place.name, place, problems)
    else:
        raise InputError(f"{place} is no folder, and no whole zip." if place.exists() else f"{place} does not exist.")
