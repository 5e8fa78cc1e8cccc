"""Who handed a file in, as far as its path tells. Course systems put an id or a name in front of the file's own."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from .roster import Roster, Student, as_id, bare

# The part of a path that stands for the uploader's account, in the zips of Moodle, Blackboard and Canvas.
_ACCOUNT = re.compile(r"([^/]+_\d+)_assignsubmission|_([^_/]+)_attempt_\d{4}-|(?:^|/)([^\W\d_]+)_(?:LATE_)?(\d+)_\d+_")


def _id_pattern(id: str) -> str:
    if id.isdigit() and len(id) <= 2:  # only as a whole name, since "(1)" marks a copy
        return rf"(?<![^/]){id}(?=[/.])"
    if id.isalpha():  # "Anna Lee" is not the user "lee"
        return rf"(?<![^\W\d_] ){id}(?! [^\W\d_])"
    return re.escape(id)


def _pattern(student: Student, roster: Roster) -> re.Pattern:
    """Any of their ids, or the words of their name. Canvas writes "smithann", and Moodle "Ann Smith"."""
    ids = list(map(_id_pattern, roster.ids_of(student)))
    full = [name for name in roster.names_of(student) if name not in roster.ids_of(student)]
    words = list(filter(None, map(bare, " ".join(full).split())))
    orders = [r"[\W_]*".join(words[k:] + words[:k]) for k in range(len(words)) if len(words) > 1]
    return re.compile(rf"(?<![^\W_])({'|'.join(ids + orders)})(?![^\W_])", re.I)


def disputes(owners: Mapping[str, Student], roster: Roster) -> dict[str, str]:
    """The files that may be someone else's than that of the student whose id they have, each with the reason.

    A file often keeps its name, so the owner's id counts only if the path names the owner once more. So
    "Bo Li_17/s01.ipynb" is from Bo.
    """
    patterns = {student: _pattern(student, roster) for student in roster.students}
    accounts = {file: found.groups() for file in owners if (found := _ACCOUNT.search(file))}
    reasons = {}
    for file, owner in owners.items():
        rest = re.sub(f"(.*){re.escape(owner.id)}", r"\1/", as_id(file), count=1, flags=re.I)
        named = [one.id for one, pattern in patterns.items() if pattern.search(rest)]
        uploaders = {account for other, account in accounts.items() if owners[other] == owner}
        if owner.id in named:
            continue
        if named:
            reasons[file] = f"It is named for {' or '.join(named)}, but has the seed of {owner.id}."
        elif file in accounts and len(uploaders) > 1:
            reasons[file] = f"Work with the id {owner.id} came from {len(uploaders)} accounts, and this is one."
    return reasons


def likely_owner(id: str, file: str, roster: Roster) -> Student | None:
    """Who may have typed an id that is nobody's: the one whom the path names, or else who has an id most like it."""
    named = [student for student in roster.students if _pattern(student, roster).search(as_id(file))]
    if len(named) == 1:
        return named[0]
    known = {(other.casefold(), student) for student in roster.students for other in roster.ids_of(student)}
    ids = {other for other, _ in known}
    close = [id.casefold()] if id.casefold() in ids else get_close_matches(id.casefold(), ids, 2, 0.8)
    students = {student for other, student in known if other in close}
    return students.pop() if len(students) == 1 else None
