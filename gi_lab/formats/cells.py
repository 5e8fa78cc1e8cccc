"""Delimited text as rows of cells: the delimiter, quotes, comments and padding."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .numbers import is_number
from .source import Source, shown

_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\{.*\})$|(\S+)""")
_QUOTED = re.compile(r'"[^"]*"|\{.*\}$')
_COMMENT = "#", "%", "//", "```"
FORMULA = re.compile(r"'*[=+\-@]")  # how a spreadsheet formula starts; an apostrophe in front disarms it


class Row(NamedTuple):
    """Without empty cells at its end."""

    line: int
    cells: list[str]


def _mixed(sample: list[str]) -> bool:
    """Whether tabs and spaces both part the fields, as in a file typed by hand."""
    if any(re.search(r"^\t|\t\t", line) for line in sample):
        return False
    first, *rest = (line.split() for line in sample)
    if "\t" not in sample[0] and not any(word in row for word in first[:2] for row in rest):
        sample = sample[1:]  # a title
    by_space, by_tab = ({len(line.strip().split(mark)) for line in sample} for mark in (None, "\t"))
    numbers = all(is_number(word) for line in sample for word in line.split())
    return len(by_space) == 1 and (len(by_tab) > 1 or (numbers and by_tab != by_space))


def _delimiter(source: Source, lines: list[str], comma_expected: bool) -> str:
    """A space stands for any run of white space."""
    sample = [_QUOTED.sub("q", line.partition(" # ")[0]).strip(" ") for line in (*lines[:200], *lines[200:][-200:])]
    sample = [line for line in sample if re.search(r"[\s;|,]", line)]
    for mark in "\t;|,":
        marked = [line for line in sample if mark in line]
        if (
            not marked
            or 2 * len(marked) < len(sample) - 2
            or (2 * len(marked) < len(sample) and mark not in sample[-1])
        ):
            continue
        if mark == "\t" and all(re.search("[;,]\t|\t[;,]", line) for line in marked):
            continue
        if mark == "\t" and _mixed(sample):
            return " "
        if mark == "," and not comma_expected:  # 'a b 1,5' has a decimal comma
            rows = [line.split() for line in marked]
            if all(len(row) > 2 and is_number(row[-1]) and all(is_number(c) for c in row if "," in c) for row in rows):
                continue
        return mark
    return "," if comma_expected and not sample else " "


def _words(source: Source, number: int, line: str) -> list[str]:
    if not re.search("[\"'{#]", line):
        return line.split()
    cells: list[str] = []
    for double, single, attributes, bare in _WORD.findall(line.strip()):
        if bare == "#" or (bare[:1] == "#" and len(cells) >= 2):
            break
        if bare[:1] == '"':
            raise source.error("a quote is not closed.", number)
        cells.append(double.replace('""', '"') or single or attributes or bare)
    return cells


def _records(source: Source, lines: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        yield from (Row(number, _words(source, number, line)) for number, line in lines)
        return
    padding = re.compile(rf'(?<=") +(?={re.escape(delimiter)}|$)')
    tidy = (padding.sub("", line) if '"' in line else line.partition(" # ")[0] for _, line in lines)
    reader = csv.reader((line + "\n" for line in tidy), delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for cells in reader:
            yield Row(
                lines[done][0],
                [cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in map(str.strip, cells)],
            )
            done = reader.line_num
    except csv.Error as error:
        raise source.error(f"the quotes are broken ({error}).", lines[done][0]) from None


def split(source: Source, delimiter: str | None, comma_expected: bool) -> tuple[list[Row], str]:
    """The rows that hold anything, and the delimiter."""
    lines: list[tuple[int, str]] = []
    comments = []
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.lstrip().startswith(_COMMENT):
            comments.append((number, line.strip()))
        elif not lines and re.fullmatch('"?sep=."?', line):  # Excel's hint
            delimiter = delimiter or line.strip('"')[-1]
        elif line.strip():
            lines.append((number, line))
    delimiter = delimiter or _delimiter(source, [line for _, line in lines], comma_expected)
    rows = list(_records(source, lines, delimiter))
    for _, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    rows = [row for row in rows if row.cells]
    while rows and not any(cells[0] for _, cells in rows):
        rows = [Row(line, cells[1:]) for line, cells in rows]
    labels = {cell for _, cells in rows for cell in cells[:2]} if comments else set()
    for number, line in comments:
        cells = [cell.strip() for cell in line.split(None if delimiter == " " else delimiter)]
        if (
            len(cells) > 1
            and re.match(r"[#%]\w", line)
            and (labels & set(cells[:2]) or not rows or cells[1][:1] == line[0])
        ):
            source.warn(f"{shown(line)} is taken as a comment. If it is an edge, put its labels in quotes.", number)
            break
    return rows, delimiter
