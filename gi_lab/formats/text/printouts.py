"""A matrix as R, MATLAB or LaTeX shows it, or as rows of bits."""

import re

from ..draft import Draft
from ..source import Source
from .brackets import Rows
from .literals import read_rows
from .matrices import read_matrix
from .table import Table
from .typed import Typed, unquoted

_HEADING = re.compile(r"(\[,\d+\]\s*)+|Columns? \d+( (through|to|and) \d+)?:?")
_LATEX = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?|\\(?:left|right)[()\[\]]|\\[\[\]]|\\hline|\$|\w+ ?=")
_INCOMPLETE = r"omitted|suppressing|^1\.0+e[-+]\d+ \*$"  # R leaves out rows, and MATLAB scales and rounds


def _blocks(source: Source, typed: Typed) -> Rows:
    """A wide matrix is printed in blocks of columns."""
    rows: dict[int, tuple[int, list[str]]] = {}
    k = 0
    for number, line in typed:
        if re.search(_INCOMPLETE, line):
            raise source.error("the printout lacks part of the matrix. Save it with write.csv or writematrix.", number)
        if _HEADING.fullmatch(line):
            k = 0
        else:
            rows.setdefault(k, (number, []))[1].extend(map(unquoted, re.sub(r"^\[\d+,\]", "", line).split()))
            k += 1
    return list(rows.values())


def read_printout(source: Source, typed: Typed, told: bool) -> Draft | None:
    start = [*typed.titles[-1:], *typed.sample[:2]]
    if any(_HEADING.fullmatch(line) or re.match(rf"\[1,\]\s|{_INCOMPLETE}", line) for line in start):
        return read_rows(source, _blocks(source, typed), strict=True)
    if re.search(r"\\begin\{(\w?matrix|array|tabular)\}", " ".join(start)):
        lines = _LATEX.sub(" ", " ".join(line for _, line in typed)).split("\\\\")
        table = Table.of((0, [cell.strip() for cell in line.split("&")]) for line in lines)
        return read_matrix(source, table, strict=True) if len(table) else None
    n = len(typed.sample[-1])
    if n > 1 and re.fullmatch(rf"({n}\n)?([01]{{{n}}}\n)+", "\n".join(typed.sample) + "\n"):
        rows = [(number, list(line)) for number, line in typed if len(line) == n]
        return read_rows(source, rows, strict=True) if len(rows) == n else None
    return None
