"""The marks as a table, as one page for the teacher, and as a text for each student.

Whatever a student wrote stays text.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from ...core.brief import counted, first_few
from ...core.storage import csv_line, write_text
from .handout import file_stems
from .judging import Sheet, Standing
from .marking import Marks
from .roster import Student

_LONGEST = 20_000  # characters of a written answer
_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { max-width: 75rem; margin: 1rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif }
table { border-collapse: collapse }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top }
td, article { white-space: pre-wrap; overflow-wrap: anywhere }
.written { display: grid; grid-template-columns: repeat(auto-fill, minmax(18rem, 1fr)); gap: 0.8rem }
article { padding: 0.6rem; border: 1px solid #ccc; border-radius: 4px }
</style>"""


def _rows(marks: Marks) -> Iterator[list]:
    yield [*marks.roster.headings, *marks.exercises, "total"]
    for student in marks.roster.students:
        sheet = marks.sheets.get(student)
        points = [sheet.verdicts[name].points if sheet else None for name in marks.exercises]
        yield [*student.row, *("" if one is None else one for one in [*points, sheet and sheet.total])]


def _table(rows: Iterable[Iterable]) -> str:
    lines = ("".join(f"<{'td' if k else 'th'}>{escape(str(cell))}" for cell in row) for k, row in enumerate(rows))
    return "<table>" + "".join(f"<tr>{line}" for line in lines) + "</table>"


def _called(student: Student, marks: Marks) -> str:
    names = marks.roster.names_of(student)
    return f"{student.id} ({' '.join(names)})" if any(names) else student.id


def _mistakes(name: str, marks: Marks) -> str:
    """The commonest first. Those that differ only in their numbers are one, and show the first of them."""
    alike = defaultdict(list)
    for student, sheet in marks.sheets.items():
        standing, says = sheet.verdicts[name]
        if standing != Standing.RIGHT:
            alike[re.sub(r"-?\d[\d.e+-]*", "", says)].append((student.id, says))
    lines = []
    for group in sorted(alike.values(), key=len, reverse=True):
        ids, texts = zip(*group)
        example = texts[0] if len(set(texts)) == 1 else f"Such as: {texts[0]}"
        lines.append(f"{len(group)} × {example} ({first_few(ids, len(ids), 8)})")
    return "\n".join(lines)


def _written_answers(marks: Marks) -> Iterator[str]:
    questions = Counter(work.question for sheet in marks.sheets.values() for work in sheet.works if work.question)
    question = escape(max(questions, key=questions.__getitem__, default="")[:_LONGEST])
    yield f'<h2>Written answers</h2><p><i>{question}</i> These are not in the total.</p><div class="written">'
    answers = [(_called(student, marks), text) for student, sheet in marks.sheets.items() for text in sheet.written]
    answers += [(f"{work.file}, which counts for nobody", work.written) for work in marks.uncounted if work.written]
    for author, text in answers:
        shortened = text if len(text) <= _LONGEST else f"{text[:_LONGEST]}… (the rest is in their file)"
        yield f"<article><b>{escape(author)}</b>\n{escape(shortened)}</article>"
    silent = [student.id for student, sheet in marks.sheets.items() if not sheet.written]
    yield f"</div><p>Without one: {escape(', '.join(silent)) or 'nobody'}.</p>"


def _page(marks: Marks) -> Iterator[str]:
    title = escape(f"Marks for {marks.lesson}" if marks.lesson else "Marks")
    yield f"{_HEAD.replace('{title}', title)}<h1>{title}</h1><p>{escape(summary(marks))}</p><h2>Missing</h2>"
    yield f"<p>{escape(', '.join(_called(student, marks) for student in marks.missing)) or 'Nobody.'}</p>"
    if marks.problems:
        yield "<h2>Files to look at</h2>" + _table([("file", "what is the matter"), *marks.problems])
    sheets = marks.sheets.values()
    right = {name: sum(sheet.verdicts[name].points or 0 for sheet in sheets) for name in marks.exercises}
    hardest = sorted(right, key=right.__getitem__)
    rows = [(name, f"{right[name]} of {len(marks.sheets)}", _mistakes(name, marks)) for name in hardest]
    yield "<h2>Exercises, the hardest first</h2>" + _table([("exercise", "right", "mistakes"), *rows])
    yield from _written_answers(marks)
    yield f"<h2>Each student</h2>{_table(_rows(marks))}</html>"


def summary(marks: Marks) -> str:
    students = counted(len(marks.roster.students), "student")
    exercises = counted(len(marks.exercises), "exercise") + (f" of {marks.lesson}" if marks.lesson else "")
    return f"{len(marks.sheets)} of {students} marked, on {exercises}."


def _feedback(student: Student, sheet: Sheet | None, lesson: str) -> Iterator[str]:
    """For the student to read. It says nothing of any classmate."""
    if not sheet:
        yield f"{student.id}: no work of yours on {lesson or 'this lesson'} could be marked."
        return
    yield f"{student.id}: {sheet.right} of {counted(len(sheet.verdicts), 'exercise')} right, in {lesson}.\n"
    for name, verdict in sheet.verdicts.items():
        yield f"{name}: {verdict.says}"
    if sheet.written:
        yield "\nYour written answer arrived. It is not in this total."


def write_report(marks: Marks, folder: Path) -> None:
    table = "".join(csv_line(row) + "\n" for row in _rows(marks))
    write_text(folder / "marks.csv", table if table.isascii() or marks.roster.plain_utf8 else "\ufeff" + table)
    # JSON and file names can hold half a character, which UTF-8 cannot.
    write_text(folder / "index.html", "\n".join(_page(marks)).encode(errors="replace").decode())
    for student, stem in zip(marks.roster.students, file_stems(marks.roster.students)):
        text = "\n".join(_feedback(student, marks.sheets.get(student), marks.lesson)) + "\n"
        write_text(folder / "feedback" / f"{stem}.txt", text.encode(errors="replace").decode())
