"""Which lesson is marked, and whose each piece of work is."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ...core.brief import counted, shown
from ...core.errors import InputError
from ...core.storage import read_json
from ...course.problems import REGISTERED
from .handout import exercises_of, lesson_of, lesson_path
from .inbox import Work, works_in
from .judging import Sheet, judge
from .names import disputes, likely_owner
from .roster import Label, Roster, Student, read_roster


@dataclass
class Marks:
    roster: Roster
    lesson: str = ""
    exercises: list[str] = field(default_factory=list)
    sheets: dict[Student, Sheet] = field(default_factory=dict)
    uncounted: list[Work] = field(default_factory=list)  # work on this lesson whose owner is in doubt
    problems: list[tuple[str, str]] = field(default_factory=list)  # a file, and what the teacher should know of it

    @property
    def missing(self) -> list[Student]:
        return [student for student in self.roster.students if student not in self.sheets]

    def set_aside(self, work: Work, id: str, reason: str) -> None:
        """It is judged all the same, so that the teacher can give the mark by hand."""
        judge(work, id, work.exercises, self.roster, sheet := Sheet())
        right = f"{sheet.right} of {len(work.exercises)} right"
        self.problems.append((work.file, f"{reason} It does not count, but has {right} for that id."))
        if not set(work.exercises).isdisjoint(self.exercises):
            self.uncounted.append(work)


def _owner(work: Work, roster: Roster) -> Student | None:
    """By the id inside; failing that, by the seed of its exercises. Never by the name of the file."""
    if work.label:
        return roster.with_id(work.label.id)
    seeds = [*work.seeds, *(record.get("seed") for record in work.records)]
    return next(filter(None, map(roster.with_seed, seeds)), None)


def _stranger(label: Label, roster: Roster) -> str:
    id = label.id
    near = [student.id for student in roster.students if student.id.lstrip("0").lower() == id.lstrip("0").lower()]
    advice = f" It has {shown(near[0])}: if a spreadsheet changed that, restore it and mark again." if near else ""
    if label.column not in ("", roster.id_heading):
        advice += f" That id is from the column {shown(label.column)}, and these are from {shown(roster.id_heading)}."
    return f"It was made for {shown(id)}, who is not on the roster.{advice}"


def _mistyped(id: str, file: str, roster: Roster) -> str:
    guess = likely_owner(id, file, roster)
    whose = f" It is likely that of {guess.id}." if guess else ""
    return f"It has the id {shown(id)}, which is not on the roster, and may be mistyped.{whose}"


def _report_ownerless(work: Work, marks: Marks) -> None:
    if not work.label:
        marks.problems.append((work.file, "It is no handout: nobody on the roster has its seed."))
    elif work.typed:
        marks.set_aside(work, work.label.id, _mistyped(work.label.id, work.file, marks.roster))
    else:
        marks.set_aside(work, work.label.id, _stranger(work.label, marks.roster))


def _usual_lesson(owned: list[tuple[Work, Student]]) -> tuple[str, list[str]]:
    """The lesson that the class handed in, and its exercises. One student may have taken the wrong one."""
    students = defaultdict(set)
    for work, student in owned:
        students[lesson_of(work.exercises)].add(student)
    lesson = max(students, key=lambda name: len(students[name]), default="")
    strays = [student for name in students if name != lesson for student in students[name]]
    if strays and (len(strays) > 1 or len(students[lesson]) == 1 or strays[0] in students[lesson]):
        found = ", ".join(f"{name} from {counted(len(students[name]), 'student')}" for name in sorted(students))
        raise InputError(f"There is work on several lessons: {found}. Choose one with --lesson.")
    held = Counter(tuple(work.exercises) for work, _ in owned if lesson_of(work.exercises) == lesson)
    return lesson, list(max(held, key=lambda names: (held[names], len(names)), default=()))


def _chosen_lesson(name: str, works: list[Work]) -> tuple[str, list[str]]:
    """A lesson may have gained exercises since it was handed out. So one that nobody was given is left out."""
    path = lesson_path(name)
    posed = exercises_of(read_json(path))
    return path.stem, [one for one in posed if any(one in work.exercises for work in works)] or posed


def _added_up(sheets: dict[Student, Sheet]) -> Iterator[tuple[str, str]]:
    for student, sheet in sheets.items():
        *earlier, last = sheet.works
        for work in earlier:
            yield work.file, f"It adds up with {last.file}, as both are the work of {student.id}."


def _judge_all(owners: list[tuple[Work, Student | None]], disputed: dict[str, str], marks: Marks) -> None:
    """Fill the sheets, in the order of the roster, and report the work that does not count."""
    sheets = defaultdict[Student, Sheet](Sheet)
    for work, student in owners:
        if not student:
            _report_ownerless(work, marks)
            continue
        id = work.label.id if work.label else student.id  # as it was spelled, since the seed follows from that
        if set(work.exercises).isdisjoint(marks.exercises):
            marks.problems.append((work.file, f"It is another lesson of {student.id}; --lesson chooses one."))
        elif work.file in disputed:
            marks.set_aside(work, id, disputed[work.file])
        else:
            remarks = judge(work, id, marks.exercises, marks.roster, sheets[student])
            marks.problems += [(work.file, remark) for remark in remarks]
    marks.sheets = {student: sheets[student] for student in marks.roster.students if student in sheets}


def mark(place: Path, roster_file: Path, id_column: str | None, lesson: str | None) -> Marks:
    """Marks all that was handed in at `place`, which is a folder, a zip or one file."""
    problems: list[tuple[str, str]] = []
    works = sorted(works_in(place, problems), key=lambda work: work.saved)
    roster = read_roster(roster_file, id_column, {work.label for work in works if work.label})
    for work in works:
        work.exercises = [name for name in work.exercises if name in REGISTERED]
    owners = [(work, _owner(work, roster)) for work in works]
    owned = [(work, student) for work, student in owners if student and work.exercises]
    chosen = _chosen_lesson(lesson, [work for work, _ in owned]) if lesson else _usual_lesson(owned)
    marks = Marks(roster, *chosen, problems=problems)
    _judge_all(owners, disputes({work.file: student for work, student in owned}, roster), marks)
    problems += _added_up(marks.sheets)
    problems.sort(key=lambda problem: problem[0])
    return marks
