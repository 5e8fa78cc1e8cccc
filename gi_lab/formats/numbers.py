"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from ..brief import shown
from .source import Origin

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SPELLED = re.compile(
    r"[-+−]?(\d{1,3}([ .,'’\xa0\u202f]\d{3})+([.,]\d*)?|\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", re.ASCII
)
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_TIDY = str.maketrans({"−": "-", **dict.fromkeys(" '’\xa0\u202f", "")})


_PLAIN_CHARACTERS = re.compile(r"[-+.0-9eE]*")
LOGICAL = {"true": 1, "false": 0, "t": 1, "f": 0, "wahr": 1, "falsch": 0, "vrai": 1, "faux": 0}
NOT_AVAILABLE = {"na", "n/a", "#n/a", "<na>", "null", "none", "\\n"}


def is_number(text: str) -> bool:
    return bool(_SPELLED.fullmatch(text))


def number(source: Origin, text: str, line: int | None) -> int | float:
    if not _PLAIN.fullmatch(text) or len(text) > 4000:
        raise source.error(f"expected a finite number, not {shown(text)}.", line)
    if text.lstrip("+-").isdigit():
        return int(text)
    if not math.isfinite(value := float(text)):
        raise source.error(f"{shown(text)} is too large for floating point.", line)
    return value


def whole(source: Origin, text: str, line: int | None) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise source.error(f"expected a whole number, not {shown(text)}.", line)
    return int(text)


def plain_numbers(cells: Sequence[str]) -> list[int | float] | None:
    """The values, if all are finite numbers as a program writes them."""
    with suppress(ValueError):
        if _PLAIN_CHARACTERS.fullmatch("".join(cells)):
            values = [float(cell) if "." in cell or "e" in cell or "E" in cell else int(cell) for cell in cells]
            return None if math.inf in values or -math.inf in values else values
    return None


def _decimal_mark(source: Origin, cells: dict[str, int | None], delimiter: str) -> str:
    marked = {text: line for text, line in cells.items() if "," in text or "." in text}
    for text in marked:
        if not _EITHER.fullmatch(text):
            last = max(",.", key=text.rfind)
            return last if text.count(last) == 1 else ",.".replace(last, "")
    commas = [text for text in marked if "," in text]
    mark = "," if commas and delimiter != "," else "."
    # Commas go with semicolons, and points with any other delimiter.
    if doubtful := [text for text in marked if ("," in text) != (delimiter == ";")]:
        text = doubtful[0]
        role = "a decimal mark" if mark in text else "a thousands separator"
        source.warn(f"{text!r} is read as having {role}; decimal=MARK settles it.", marked[text])
    return mark


def column(source: Origin, texts: Sequence[str], delimiter: str, line_of: Callable[[int], int | None]) -> list:
    """The value of each cell, as people and spreadsheets write numbers. One decimal mark holds for all."""
    if delimiter != ";" and source.options.decimal != "," and (plain := plain_numbers(texts)) is not None:
        return plain
    places = dict(zip(reversed(texts), range(len(texts) - 1, -1, -1)))
    cells = {text: line_of(places[text]) for text in dict.fromkeys(texts)}
    for text, line in cells.items():
        if not is_number(text):
            raise source.error(f"expected a finite number, not {shown(text)}.", line)
    mark = source.options.decimal or _decimal_mark(source, cells, delimiter)
    other = ",.".replace(mark, "")
    values = {}
    for text, line in cells.items():
        front, _, back = text.translate(_TIDY).partition(mark)
        if other in back or (other in front and not re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", front)):
            raise source.error(f"{shown(text)} does not fit the decimal mark {mark!r} of this file.", line)
        values[text] = number(source, text.translate(_TIDY).replace(other, "").replace(",", "."), line)
    return list(map(values.__getitem__, texts))
