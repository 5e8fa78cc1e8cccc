"""The commands for a teacher."""

from argparse import Namespace
from pathlib import Path

from ..core.brief import first_few
from ..core.errors import InputError
from ..core.outputs import Output, dated
from ..publishing.homework import report
from ..publishing.homework.gradebook import Gradebook, column_for
from ..publishing.homework.handout import hand_out, labels_in
from ..publishing.homework.marking import Marks
from ..publishing.homework.marking import mark as marked
from ..publishing.homework.roster import read_roster


def handout(args: Namespace) -> int:
    print(hand_out(args.lesson, read_roster(args.roster, args.id, labels_in(args.out)), args.out, args.name))
    return 0


def _gradebook(marks: Marks, args: Namespace, target: Path) -> tuple[bytes, str]:
    """The file to import, and what the teacher should know of it."""
    book = Gradebook(args.roster, marks.roster, column_for(args.into, marks.roster))
    most = book.maximum(args.out_of, len(marks.exercises))
    totals = {student.id: sheet.total for student, sheet in marks.sheets.items()}
    points = {id: most * total / len(marks.exercises) for id, total in totals.items() if total is not None}
    content = book.filled(points, args.replace)
    account = f"{target} has the totals, out of {most:g}, under {book.heading!r}."
    if book.kept:
        account += f"\nThese marks stay as they were; --replace changes them: {', '.join(book.kept)}."
    if book.replaced:
        account += f"\nThese marks are replaced: {', '.join(book.replaced)}."
    return content, account


def _check_work(marks: Marks, args: Namespace) -> None:
    """Print what could not be marked, and refuse to write marks if that is everything."""
    for file, cause in marks.problems:
        print("".join(filter(str.isprintable, f"{file}: {cause}")))
    if not marks.sheets and (args.out / "marks.csv").exists():
        raise InputError(f"{args.place} has no work of this class, so the marks in {args.out} are kept.")
    if marks.problems and not any(sheet.right or sheet.total == 0 for sheet in marks.sheets.values()):
        raise InputError(f"None of the work in {args.place} can be marked, for the causes above. No marks are written.")


def mark(args: Namespace) -> int:
    if not args.into and (args.replace or args.out_of is not None):
        raise InputError("--replace and --out-of go with --into, which names the gradebook's column.")
    filled = args.out / ("gradebook.csv" if args.roster.name == "marks.csv" else args.roster.name)
    if args.roster.resolve() in ((args.out / "marks.csv").resolve(), filled.resolve() if args.into else None):
        raise InputError(f"The marks would replace the roster {args.roster}. Choose another --out.")
    output = Output(args.out, "mark")
    output.check(["marks.csv", "index.html"])
    marks = marked(args.place, args.roster, args.id, args.lesson)
    _check_work(marks, args)
    content, account = _gradebook(marks, args, filled) if args.into else (b"", "")
    with output.draft() as draft:
        report.write_report(marks, draft)
        if content:
            (draft / filled.name).write_bytes(content)
        if output.deliver(draft, aside := dated(args.out / "earlier")):
            print(f"The earlier marks, with any changes of yours, are now in {aside}.")
    if account:
        print(account)
    if marks.missing:
        print(f"Missing: {first_few((student.id for student in marks.missing), len(marks.missing), 60)}")
    print(f"{report.summary(marks)} The ids are from the column {marks.roster.id_heading!r}.")
    print(f"See {args.out / 'marks.csv'}, {args.out / 'index.html'}, and the students' {args.out / 'feedback'}.")
    return 0
