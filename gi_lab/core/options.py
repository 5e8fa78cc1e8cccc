"""How a message spells an option: as a keyword in Python, and as a flag on the command line."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any


class Placeholder(str):
    """A word that stands for a value of the user's choice, and so has no quotes."""

    __repr__ = str.__str__


NAME, MARK = Placeholder("NAME"), Placeholder("MARK")
SPELLING: ContextVar[Callable[[str, Any], str]] = ContextVar("spelling", default="{}={!r}".format)


def option(name: str, value: Any) -> str:
    return SPELLING.get()(name, value)
