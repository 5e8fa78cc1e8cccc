"""Numbers as people and spreadsheets write them."""

import math
import re

from .source import Source, shown

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SPELLED = re.compile(
    r"[-+−]?(\d{1,3}([ .,'’\xa0\u202f]\d{3})+([.,]\d*)?|\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", re.ASCII
)
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_TIDY = str.maketrans({"−": "-", **dict.fromkeys(" '’\xa0\u202f", "")})


def is_number(text: str) -> bool:
    return bool(_SPELLED.fullmatch(text))


def number(source: Source, text: str, line: int | None) -> int | float:
    if not _PLAIN.fullmatch(text) or len(text) > 4000:
        raise source.error(f"expected a finite number, not {shown(text)}.", line)
    if text.lstrip("+-").isdigit():
        return int(text)
    if not math.isfinite(value := float(text)):
        raise source.error(f"{shown(text)} is too large for floating point.", line)
    return value


def whole(source: Source, text: str, line: int | None) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise source.error(f"expected a whole number, not {shown(text)}.", line)
    return int(text)


def _decimal_mark(source: Source, cells: dict[str, int], delimiter: str) -> str:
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


def column(source: Source, cells: dict[str, int], delimiter: str) -> dict[str, int | float]:
    """The value of each distinct cell, given with its line. One decimal mark holds for all."""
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
    return values
