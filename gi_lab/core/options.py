"""How a message spells an option: as a keyword in Python, and as a flag on the command line."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any


class Bare(str):
    """Text that a message shows without quotes: a number in a chosen form, or a word that stands for any value."""

    __repr__ = str.__str__


NAME, MARK = Bare("NAME"), Bare("MARK")
SPELLING: ContextVar[Callable[[str, Any], str]] = ContextVar("spelling", default="{}={!r}".format)


def option(name: str, value: Any) -> str:
    return SPELLING.get()(name, value)
