"""Which notation a text is in. The typed ones come first, as they show by their marks, and what is left is a table."""

from collections.abc import Iterator

from ...core.errors import InputError
from ..draft import Draft
from ..source import Source
from .colons import read_colons
from .comments import settle_comments, take_direction, top_of
from .links import read_links
from .literals import read_literal
from .ours import our_delimiter
from .printouts import read_printout, refuse_incomplete
from .tables import NETWORKX_ADJLIST, read_table
from .typed import Typed, Unexplained

# Each gives None if it is not in sight, unless it is told that the text is in it.
NOTATIONS = {"printout": read_printout, "links": read_links, "brackets": read_literal, "colons": read_colons}


def _is_table(source: Source) -> bool:
    stated = source.stated
    options = stated.delimiter, stated.columns, stated.header, stated.index
    return any(options) or bool(our_delimiter(source) or NETWORKX_ADJLIST.search(source.start))


def _read(source: Source, kind: str) -> Draft:
    """If nothing fits, the line that broke a notation is more telling than what is wrong with the table."""
    typed, obstacle = Typed(source), None
    tried = [kind] if kind in NOTATIONS else [] if _is_table(source) else NOTATIONS
    for name in tried if typed.sample else ():
        try:
            if draft := NOTATIONS[name](source, typed, name == kind):
                source.settle(format=name)
                return typed.completed(draft)
        except Unexplained as error:
            obstacle = obstacle or error
    if kind in NOTATIONS:
        raise obstacle or source.error(f"this is not in the notation {kind!r}.")
    try:
        return read_table(source, kind)
    except InputError as error:
        if not obstacle:
            raise
        raise InputError(f"{obstacle} As a table: {str(error).partition(': ')[2]}", options=error.options) from None


def read_text(source: Source, kind: str) -> Iterator[Draft]:
    refuse_incomplete(source)
    settle_comments(source)
    draft = _read(source, kind)
    take_direction(source, draft)
    if not draft.labels and source.text.count("\n", len(top_of(source, source.text)), len(source.text.rstrip())):
        raise source.ask("there is no vertex in it.", comments={None: "if its comments are rows"})
    draft.asks_about_repeats = True
    yield draft
