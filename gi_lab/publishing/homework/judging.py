"""Which of the stored answers in a student's files are right."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from ...core.brief import shown
from ...course.problems import ANSWER_VERSION, Problem, draw_problem
from .inbox import Work
from .roster import Roster, seed_for

_MISMATCH = (
    "{} was given another problem for {} than is drawn here, so it is not marked. Their NumPy or NetworkX likely draws "
    "other random numbers: mark again with the versions that they had."
)
_MOST_TRIES = 50  # stored answers to one exercise in one notebook; the last are judged


class Standing(IntEnum):
    """Of several tries at an exercise, the one with the greatest standing counts."""

    NOT_POSED = 0
    UNANSWERED = 1
    WRONG = 2
    UNCHECKED = 3
    IN_DOUBT = 4
    RIGHT = 5


class Verdict(NamedTuple):
    """`says` is for the student, so it names no classmate."""

    standing: Standing
    says: str

    @property
    def points(self) -> int | None:
        """None for work that was not marked."""
        return {Standing.RIGHT: 1, Standing.WRONG: 0, Standing.UNANSWERED: 0}.get(self.standing)


@dataclass
class Sheet:
    """One student's files, the earliest first, and the best try at each exercise in any of them."""

    works: list[Work] = field(default_factory=list)
    verdicts: dict[str, Verdict] = field(default_factory=dict)

    def add(self, name: str, verdict: Verdict) -> None:
        """Of tries with equal standing, the later is kept."""
        self.verdicts[name] = max(verdict, self.verdicts.get(name, verdict), key=lambda one: one.standing)

    @property
    def right(self) -> int:
        return sum(verdict.standing == Standing.RIGHT for verdict in self.verdicts.values())

    @property
    def total(self) -> int | None:
        """None if an answer is in doubt, and in the place of a 0 that unmarked work might have raised."""
        standings = {verdict.standing for verdict in self.verdicts.values()}
        is_unmarked = Standing.IN_DOUBT in standings or (Standing.UNCHECKED in standings and not self.right)
        return None if is_unmarked else self.right

    @property
    def written(self) -> list[str]:
        """Each written answer, but for one that another holds word for word."""
        texts = list(dict.fromkeys(work.written for work in self.works if work.written))
        return [text for text in texts if not any(text in other and text != other for other in texts)]


def _verdict(record: dict, problem: Problem) -> Verdict:
    if record.get("digest", problem.origin["digest"]) != problem.origin["digest"]:
        return Verdict(Standing.IN_DOUBT, "Not marked: it answers another problem than the one that is drawn here.")
    mistake = problem.mistake(record)
    return Verdict(Standing.RIGHT, "Right.") if mistake is None else Verdict(Standing.WRONG, mistake[:300])


def _objection(record: dict, seed: int, roster: Roster) -> str | None:
    """Why a stored answer cannot count."""
    if record.get("version") != ANSWER_VERSION:
        return "was stored in a format that this gi-lab does not know; upgrade it"
    if record.get("seed") == seed:
        return None
    other = roster.with_seed(record.get("seed"))
    return f"has the seed of {other.id}" if other else f"has the seed {shown(record.get('seed'))}, which is nobody's"


def _tries(work: Work, name: str, id: str, roster: Roster, remarks: list[str]) -> Iterator[Verdict]:
    seed = seed_for(id)
    records = [record for record in work.records if record.get("exercise") == name][-_MOST_TRIES:]
    objections = [_objection(record, seed, roster) for record in records]
    remarks += [f"An answer of {id} to {name} {one}. It does not count." for one in dict.fromkeys(objections) if one]
    if own := [record for record, objection in zip(records, objections) if not objection]:
        problem = draw_problem(name, seed)
        verdicts = [_verdict(record, problem) for record in own]
        if max(verdicts).standing == Standing.IN_DOUBT:
            remarks.append(_MISMATCH.format(id, name))
        yield from verdicts
    elif records:
        yield Verdict(Standing.IN_DOUBT, "Not marked: it does not answer the exercise that was drawn for you.")
    if name in work.unrun:
        cause = "its check was stopped" if work.typed else "that cell was not run, or failed"
        remarks.append(f"{id} filled in {name}, but {cause}.")
        yield Verdict(Standing.UNCHECKED, f"Not marked: {cause}.")
    if name in work.exercises:
        yield Verdict(Standing.UNANSWERED, "No answer.")
    else:
        remarks.append(f"The sheet of {id} lacks {name}, unlike others. It may come from an earlier edition.")
        yield Verdict(Standing.NOT_POSED, "It was not on your sheet.")


def judge(work: Work, id: str, exercises: list[str], roster: Roster, sheet: Sheet) -> list[str]:
    """Add a file to a sheet, and return what the teacher should know of it. Its exercises follow from `id`."""
    remarks: list[str] = []
    sheet.works.append(work)
    for name in exercises:
        for verdict in _tries(work, name, id, roster, remarks):
            sheet.add(name, verdict)
    return remarks
