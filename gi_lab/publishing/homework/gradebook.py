"""The export of a course system, with one column filled. All else stays as it was, since they take that back safely."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ...core.brief import first_few, shown
from ...core.errors import InputError
from ...core.storage import csv_line
from .roster import ID_HEADINGS, NAME_HEADING, Roster, as_id, bare

_NO_MARK = "", "-", "needs grading", "needs marking", "in progress"
_CANVAS_IDS = "student lastname firstname id sisuserid sisloginid integrationid rootaccount section".split()
# Moodle's gradebook has a column for each way of showing a mark, and one for the comment. Blackboard has one of them.
_NO_POINTS = re.compile(r"\((Percentage|Letter|Feedback)\)$|Total Pts: [\d.,]+ (Percentage|Letter|Text|Complete)")


def column_for(heading: str, roster: Roster) -> int:
    """The column with that heading, or else the only one that adds a kind in front of it, or brackets behind."""
    headings = list(map(str.strip, roster.headings))
    pattern = re.compile(rf"([^:]+: )?{re.escape(heading)} *($|[(\[|])", re.I)
    places = [k for k, one in enumerate(headings) if one == heading]
    places = places or [k for k, one in enumerate(headings) if pattern.match(one)]
    in_points = [k for k in places if not _NO_POINTS.search(headings[k])]
    if places and not in_points:
        raise InputError(f"The column {shown(headings[places[0]])} does not hold points. Export the marks as points.")
    if len(in_points) != 1 or in_points[0] == roster.column or _is_name(headings[in_points[0]]):
        choices = [shown(one) for k, one in enumerate(headings) if k != roster.column]
        raise InputError(
            f"--into {shown(heading)} must name one column of the roster: {first_few(choices, len(choices), 60)}."
        )
    return in_points[0]


def _is_name(heading: str) -> bool:
    """An assignment can be called "Name that graph", but then it has a number or a maximum in brackets."""
    return bool(NAME_HEADING.search(heading)) and not re.search(r"[(\[]", heading)


def _value(cell: str) -> str:
    cell = cell.strip("\ufeff ")
    return cell[1:-1].replace('""', '"').strip() if cell.startswith('"') else cell


def _number(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d*)?", text) else None


@dataclass
class Gradebook:
    """The text is edited in place, so that its encoding, quotes and line ends stay.

    After `filled`, `kept` and `replaced` describe the marks that stood in the column and differ from the new ones.
    """

    export: Path
    roster: Roster
    column: int
    kept: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        mark = self.roster.delimiter
        cell = rf"""\ufeff? *"(?:[^"]|"")*"[^{mark}\r\n]*|[^{mark}\r\n]*"""
        text = self.export.read_bytes().decode(self.roster.encoding, "surrogateescape")
        lines = re.findall(rf"((?:{cell})(?:{mark}(?:{cell}))*)(\r\n?|\n|\Z)", text)
        self._rows = [(re.findall(f"({cell}){mark}", line + mark), end) for line, end in lines]
        self.heading = self.roster.headings[self.column].strip()

    def _stated_maxima(self) -> Iterator[str]:
        """Blackboard has the most points in the heading, Moodle's grading worksheet in a column, Canvas in a row."""
        yield from re.findall(r"Total Pts: (?:up to )?([\d.,]+)", self.heading)
        for heading, text in zip(self.roster.headings, self.roster.students[0].row):
            if bare(heading) == "maximumgrade":
                yield text.strip()
        for cells, _ in self._rows:
            if _value(cells[0]) == "Points Possible":
                yield from map(_value, cells[self.column : self.column + 1])

    def maximum(self, given: float | None, exercises: int) -> float:
        """What a sheet without a mistake earns. A teacher's own table has a point for each exercise."""
        stated = next(self._stated_maxima(), None)
        known = _number(stated or "")
        if given is not None and not 0 < given < math.inf:
            raise InputError(f"--out-of must be a positive number of points, not {given:g}.")
        if given and known and given != known:
            raise InputError(f"{self.export} has {shown(self.heading)} out of {known:g}, but --out-of says {given:g}.")
        is_moodles = self.heading.endswith("(Real)") or "lastdownloadedfromthiscourse" in map(
            bare, self.roster.headings
        )
        if not (given or known) and (stated is not None or is_moodles):
            raise InputError(
                f"{self.export} does not say how many points {shown(self.heading)} is worth. "
                "Give its maximum, as in --out-of 100."
            )
        return given or known or exercises

    def _columns(self) -> list[int] | None:
        """Canvas imports every column, and would undo what was graded since the export. So it gets only these."""
        names = list(map(bare, self.roster.headings))
        has_points = any(_value(cells[0]) == "Points Possible" for cells, _ in self._rows)
        if not (has_points or (names[0] in ("student", "lastname") and re.search(r"\(\d+\)$", self.heading))):
            return None
        return [k for k, name in enumerate(names) if name in _CANVAS_IDS or k in (self.column, self.roster.column)]

    def _cell(self, points: float, old: str) -> str:
        text = f"{points:.2f}".rstrip("0").removesuffix(".")
        if self.roster.delimiter == ";" or any("," in most for most in self._stated_maxima()):
            text = text.replace(".", ",")
        return f'"{text}"' if old.startswith('"') or self.roster.delimiter in text else text

    def _disarm(self, cells: list[str]) -> None:
        """Students type their names and their online text, and a spreadsheet must not run those as formulas."""
        for k, (heading, text) in enumerate(zip(self.roster.headings, map(_value, cells))):
            is_theirs = _is_name(heading) or bare(heading) == "onlinetext"
            if is_theirs and k != self.roster.column and bare(heading) not in ID_HEADINGS and len(text) > 1:
                cells[k] = csv_line([text], self.roster.delimiter) if text[0] in "-=+@" else cells[k]

    def _enter(self, cells: list[str], id: str, points: float, replace: bool) -> None:
        cells += [""] * (self.column + 1 - len(cells))
        old = _value(cells[self.column])
        if _number(old) == round(points, 2):
            return
        has_mark = old.casefold() not in _NO_MARK
        if has_mark:
            (self.replaced if replace else self.kept).append(f"{id} ({shown(old)}, now {round(points, 2):g})")
        if replace or not has_mark:
            cells[self.column] = self._cell(points, cells[self.column])

    def filled(self, points: Mapping[str, float], replace: bool) -> bytes:
        """`points` has the new marks by id. The cell of any other student stays."""
        ids, columns, text = {student.id for student in self.roster.students}, self._columns(), ""
        for cells, end in self._rows:
            id = as_id(_value("".join(cells[self.roster.column : self.roster.column + 1])))
            if id in ids:
                self._disarm(cells)
            if id in points:
                self._enter(cells, id, points[id], replace)
            shown_cells = (cell for k, cell in enumerate(cells) if columns is None or k in columns)
            text += self.roster.delimiter.join(shown_cells) + end
        return text.encode(self.roster.encoding, "surrogateescape")
