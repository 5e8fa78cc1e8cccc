"""A matrix as R, MATLAB, SciPy or LaTeX shows it, or as rows of bits."""

import re

from ..direction import as_matrix
from ..draft import Draft, Edge
from ..numbers import numbers
from ..source import Source
from .brackets import Rows
from .literals import read_rows
from .matrices import read_matrix
from .table import Table
from .typed import Typed, unquoted

_HEADING = re.compile(r"(\[,\d+\]\s*)+|Columns? \d+( (through|to|and) \d+)?:?")
_LATEX = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?|\\(?:left|right)[()\[\]]|\\[\[\]]|\\hline|\$|\w+ ?=")
_SPARSE = re.compile(r"\A<.* sparse .*\n.*with (\d{1,11}) stored .*shape \((\d{1,11}), (\d{1,11})\)")
# R, tibble and Spark leave out rows, and MATLAB scales and rounds.
_INCOMPLETE = re.compile(
    r"^[ \t.]*(\[ reached |suppressing \d|# .*\d more rows|only showing top|1\.0+e[-+]\d+ \*$)", re.M
)


def refuse_incomplete(source: Source) -> None:
    if found := _INCOMPLETE.search(f"{source.start}\n{source.text[-2000:]}"):
        raise source.error(f"{found[1]!r} shows that the printout lacks part of the graph. Save it whole, as CSV.")


def _sparse(source: Source, count: int, n: int, width: int) -> Draft:
    """SciPy prints a line for each entry, but only for the first and last of many."""
    entries = re.findall(r"\((\d+), (\d+)\)\s+(\S+)", source.text)
    if len(entries) != count or n != width:
        raise source.error("this is not all of a square matrix. Save it with scipy.sparse.save_npz.")
    source.check_size(n)
    values = numbers(source, [value.replace("True", "1") for *_, value in entries], lambda _: None)
    edges: list[Edge] = [(u, v, {"weight": value}) for (u, v, _), value in zip(entries, values) if value]
    return as_matrix(source, Draft.of(source, {str(v): {} for v in range(n)}, edges, kind="matrix"))


def _blocks(source: Source, typed: Typed) -> Rows:
    """A wide matrix is printed in blocks of columns."""
    rows: dict[int, tuple[int, list[str]]] = {}
    k = 0
    for number, line in typed:
        if _HEADING.fullmatch(line):
            k = 0
        else:
            rows.setdefault(k, (number, []))[1].extend(map(unquoted, re.sub(r"^\[\d+,\]", "", line).split()))
            k += 1
    return list(rows.values())


def read_printout(source: Source, typed: Typed, told: bool) -> Draft | None:
    if sizes := _SPARSE.match(source.start):
        return _sparse(source, *map(int, sizes.groups()))
    start = [*typed.titles[-1:], *typed.sample[:2]]
    if any(_HEADING.fullmatch(line) or re.match(r"\[1,\]\s", line) for line in start):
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
