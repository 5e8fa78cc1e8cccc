"""The one grammar of typed answers. A notebook's check and the book's answer box both read text with it."""

import ast
import re
from contextlib import suppress
from typing import Any

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_PAIR = r"(\d+)\s*(?:->|[-–→:=])\s*(\d+)"
_APART = r"(?:[\s,;]|and)+"
_NUMBERS = re.compile(rf"[\[({{]?\s*{NUMBER}(?:{_APART}{NUMBER})+[\s,]*[\])}}]?")
_ROW = rf"\[\s*{NUMBER}(?:[\s,]+{NUMBER})*[\s,]*\]"
_MATRIX = re.compile(rf"\[\s*(?:{_ROW}[\s,]*)+\]")  # NumPy prints one without commas
PER_CENT = re.compile(rf"({NUMBER})\s*%")
_PAIRS = re.compile(rf"[\[{{]?\s*{_PAIR}(?:{_APART}{_PAIR})*[\s,]*[\]}}]?")


def pairs_in(text: str) -> list[tuple[int, int]]:
    """All pairs such as 0-1 or 0 -> 1, whatever stands between them."""
    return [(int(u), int(v)) for u, v in re.findall(_PAIR, text.replace("−", "-"))]


def only_pairs(text: str) -> list[tuple[int, int]]:
    """The same, but empty unless the text holds nothing else."""
    return pairs_in(text) if _PAIRS.fullmatch(text.strip().replace("−", "-")) else []


def _number(text: str) -> float:
    """Whole numbers stay so, since rows can also be edges."""
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def listed(text: str) -> list:
    """The numbers, the rows or the pairs that the whole text lists. It is empty for any other text.

    >>> listed("1; 0 and −2"), listed("0-1, 1 -> 0"), listed("np.ones(3)")
    ([1.0, 0.0, -2.0], [(0, 1), (1, 0)], [])
    >>> listed("[[1 -1] [0. 2]]")
    [[1, -1], [0.0, 2]]
    """
    text = text.strip().replace("−", "-")
    if _MATRIX.fullmatch(text):
        return [list(map(_number, re.findall(NUMBER, row))) for row in re.findall(_ROW, text)]
    if _NUMBERS.fullmatch(text):
        return [float(number) for number in re.findall(NUMBER, text)]
    return only_pairs(text)


def parsed(answer: Any) -> Any:
    """Text as the list or the Python literal that it spells. Anything else comes back as it is."""
    if isinstance(answer, str):
        if items := listed(answer):
            return items
        if share := PER_CENT.fullmatch(answer.strip()):
            return float(share[1]) / 100
        for text in answer.strip(), ", ".join(answer.split()):
            with suppress(ValueError, SyntaxError):
                return ast.literal_eval(text.replace("−", "-"))
    return answer
