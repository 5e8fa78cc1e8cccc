"""The list of a class, as a spreadsheet or a course system exports it."""

import csv
import hashlib
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...core.brief import first_few, shown
from ...core.errors import InputError, warn
from ...formats.reading import check_options, opened

# Headings of the column that identifies a student, the best first, without capitals, spaces or punctuation.
ID_HEADINGS = (
    *("id", "studentid", "idnumber", "studentnumber", "orgdefinedid", "sisuserid", "userid", "identifier"),
    *("username", "login", "email", "emailaddress"),
)
NAME_HEADING = re.compile(r"\b(\w*name|^student$)\b", re.I)
_TITLE_ROWS = 10  # may stand above the headings
_NO_STUDENTS = "Points Possible", "Manual Posting", "Muted"  # rows that Canvas puts under its headings


class Label(NamedTuple):
    """What a handout says of its owner: the id, and the heading of the roster's column that had it, if known."""

    id: str
    column: str = ""


def seed_for(id: str) -> int:
    """It follows from the id alone, so the roster may be sorted, and gain or lose students."""
    return 1 + int.from_bytes(hashlib.sha256(id.encode(errors="replace")).digest()[:8], "big") % 999_999_999


@dataclass(frozen=True)
class Student:
    id: str
    row: tuple[str, ...]

    @property
    def seed(self) -> int:
        return seed_for(self.id)


@dataclass(frozen=True)
class Roster:
    headings: list[str]
    students: list[Student]
    plain_utf8: bool  # otherwise it likely came from Excel, which needs a byte-order mark to read UTF-8
    column: int  # of the ids
    delimiter: str
    encoding: str

    @property
    def id_heading(self) -> str:
        return self.headings[self.column]

    def with_id(self, id: str) -> Student | None:
        """Capitals matter only where they tell two students apart."""
        alike = [student for student in self.students if student.id.casefold() == id.casefold()]
        return alike[0] if len(alike) == 1 else next((student for student in alike if student.id == id), None)

    def with_seed(self, seed: object) -> Student | None:
        return next((student for student in self.students if student.seed == seed), None)

    def ids_of(self, student: Student) -> set[str]:
        """All that a course system might call them in the name of a file. Moodle writes "Participant 123"."""
        cells = (cell for heading, cell in zip(self.headings, student.row) if bare(heading) in ID_HEADINGS)
        return {student.id, *(cell.strip().removeprefix("Participant ") for cell in cells)} - {""}

    def names_of(self, student: Student) -> list[str]:
        """What stands under headings such as "First name"."""
        cells = zip(self.headings, student.row)
        return [cell for heading, cell in cells if NAME_HEADING.search(heading) and cell != student.id]


def bare(text: str) -> str:
    """Without capitals, spaces or punctuation."""
    return re.sub(r"[\W_]", "", text.casefold())


def as_id(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.strip())


def _id_column(headings: list[str], rows: list[list[str]], wanted: list[str], known: Collection[Label]) -> int | None:
    """The column that the `known` handouts were made from, since another would give every student another seed.

    Failing that, one that is called id, or else the fullest. Moodle exports "ID number" even if few students have one.
    """
    names = list(map(bare, headings))
    ids = {
        k: [as_id("".join(row[k : k + 1])).casefold() for row in rows]
        for k in map(names.index, filter(names.__contains__, wanted))
    }

    def rank(k: int) -> tuple:
        found = [label for label in known if label.id.casefold() in ids[k]]
        return (
            len(found),
            sum(bare(label.column) == names[k] for label in found),
            names[k] == "id",
            sum(map(bool, ids[k])),
        )

    return max((k for k in ids if any(ids[k])), key=rank, default=None)


def _table(
    text: str, wanted: list[str], known: Collection[Label]
) -> tuple[list[str], list[list[str]], int, str] | None:
    """The headings, the rows below them, the column of ids, and the delimiter that gives most headings."""
    found = []
    for delimiter in ",;\t":
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
        for k, headings in enumerate(rows[:_TITLE_ROWS]):
            if (column := _id_column(headings, rows[k + 1 :], wanted, known)) is not None:
                found.append((headings, rows[k + 1 :], column, delimiter))
                break
    return max(found, key=lambda table: len(table[0]), default=None)


def _refuse_open_quote(path: Path, rows: list[list[str]]) -> None:
    """A quotation mark that is never closed swallows the rows below it."""
    if long := [cell for row in rows for cell in row if "\n" in cell.strip()]:
        raise InputError(f"{path}: the quotation mark before {shown(long[-1])} is never closed.")


def _rectangular(rows: list[list[str]]) -> list[list[str]]:
    """Those that are not blank, filled up to one width."""
    rows = [row for row in rows if any(map(str.strip, row))]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _nameless(rows: list[list[str]], column: int) -> list[str]:
    """The first filled cell of each student's row that has no id."""
    firsts = [next(filter(str.strip, row)).strip() for row in rows if not row[column].strip()]
    return [shown(first) for first in firsts if first not in _NO_STUDENTS]


def read_roster(path: Path, id_column: str | None = None, known: Collection[Label] = ()) -> Roster:
    """`known` are the labels of handouts that exist already."""
    stored = {name for label in known for name in (label.column, "SIS Login ID")}  # the second is Canvas's username
    wanted = [id_column] if id_column else [*ID_HEADINGS, *sorted(stored - {""})]
    with opened(path, check_options({})) as source:
        if source.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path} is a spreadsheet's own file. Save it as CSV, and pass that.")
        text, encoding = source.text, source.encoding
        plain_utf8 = source.data.decode(errors="replace").encode() == source.data and b"\xef\xbb\xbf" not in source.data
    try:
        table = _table(text, list(map(bare, wanted)), known)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}.") from None
    if not table:
        first = shown(text.partition("\n")[0])
        raise InputError(
            f"{path} has no filled column {id_column or 'id'!r}; it begins with {first}. "
            "Name the column that identifies a student with --id."
        )
    headings, rows, column, delimiter = table
    if text.count('"') % 2:
        _refuse_open_quote(path, rows)
    headings, *rows = _rectangular([headings, *rows])
    if nameless := _nameless(rows, column):
        advice = "Give each some id of their own there." if known else "--id picks another column."
        warn(f"{path}: rows with no {headings[column]} are left out: {first_few(nameless, len(nameless))}. {advice}")
    students = [Student(id, tuple(row)) for row in rows if (id := as_id(row[column]))]
    id, count = Counter(student.id for student in students).most_common(1)[0]
    if count > 1:
        raise InputError(f"{path}: {count} rows have the {headings[column]} {shown(id)}. Each student needs their own.")
    return Roster(headings, students, plain_utf8, column, delimiter, encoding)
