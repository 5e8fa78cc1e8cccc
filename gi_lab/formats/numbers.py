"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from ..core.brief import shown
from .source import Origin

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SPELLED = re.compile(
    r"[-+−]?(\d{1,3}([ .,'’\xa0\u202f]\d{3})+([.,]\d*)?|\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", re.ASCII
)
_TIDY = str.maketrans({"−": "-", **dict.fromkeys(" '’\xa0\u202f", "")})
_PLAIN_CHARACTERS = re.compile(r"[-+.0-9eE]*")
LOGICAL = {"true": 1, "false": 0, "t": 1, "f": 0, "wahr": 1, "falsch": 0, "vrai": 1, "faux": 0}
GAPS = {"na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "–", "—"}
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")  # with three decimals, or thousands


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


def _decimal_mark(source: Origin, texts: Sequence[str]) -> str:
    """One number that can be read in only one way decides for all. Otherwise commas go with semicolons."""
    joined, semicolons = "\n".join(texts), source.options.delimiter == ";"
    if "," not in joined and not semicolons and not re.search(r"\.\d+\.", joined):
        return "."
    marked = [text for text in re.findall("^.*[,.].*$", joined, re.M) if is_number(text)]
    for text in marked:
        if not _EITHER.fullmatch(text):
            last = max(",.", key=text.rfind)
            return last if text.count(last) == 1 else ",.".replace(last, "")
    for text in marked:
        if not ("," in text and semicolons):
            choices = {mark: "for a fraction" if mark in text else "for thousands" for mark in ".,"}
            raise source.ask(f"{text!r} can be read in two ways.", decimal=choices)
    return "," if marked else "."


def numbers(source: Origin, texts: Sequence[str], line_of: Callable[[int], int | None]) -> list:
    """The value of each cell, as people and spreadsheets write numbers."""
    mark = source.options.decimal or _decimal_mark(source, texts)
    if mark == "." and (plain := plain_numbers(texts)) is not None:
        return plain
    source.settle(decimal=mark)
    other, values = ",.".replace(mark, ""), {}
    for k, text in enumerate(texts):
        if text in values:
            continue
        if not is_number(text):
            missing = {text: "to give it the weight 1"} if text.lower() in GAPS else {}
            cause = f"expected a finite number, not {shown(text)}."
            if source.options.layout == "matrix":
                raise source.error(cause, line_of(k))
            raise source.ask(cause, line_of(k), missing=missing, weight={None: "to leave the weights out"})
        front, _, back = text.translate(_TIDY).partition(mark)
        if other in back or (other in front and not re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+", front)):
            raise source.error(f"{shown(text)} does not fit the decimal mark {mark!r} of this file.", line_of(k))
        values[text] = number(source, text.translate(_TIDY).replace(other, "").replace(",", "."), line_of(k))
    return list(map(values.__getitem__, texts))
