"""Delimited text as rows of cells: the delimiter, quotes, comments and padding."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from ..brief import shown
from ..storage import disarmed
from .bulk import split_in_bulk
from .numbers import is_number
from .source import MAX_CELLS, MAX_EDGES, MAX_VERTICES, Source
from .table import Table

COMMENT = "#", "%", "//", "```"
_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\{.*\})$|(\([^()]*\)(?!\S)|\S+)""")
_QUOTED = re.compile(r'"[^"]*"|\{.*\}$|(?<!\S)\([^()]*\)(?![^\s,;|])')
_RULE = re.compile(r"[\s|+:]*-{3}[-\s|+:]*|\s*\|[\s:]*-[-\s|:]*|\(\d+ rows?\)|\d+ rows? in set .*")
_BULK = 100_000  # characters from which NumPy is quicker
Lines = list[tuple[int, str]]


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


def _delimiter(lines: list[str], comma_expected: bool) -> str:
    """A space stands for any run of white space."""
    sample = [_QUOTED.sub("q", line.partition(" # ")[0]).strip(" ") for line in lines]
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
    if not re.search("[\"'{(#]", line):
        return line.split()
    cells: list[str] = []
    for double, single, attributes, bare in _WORD.findall(line.strip()):
        if bare == "#" or (bare[:1] == "#" and len(cells) >= 2):
            break
        if bare[:1] == '"':
            raise source.error("a quote is not closed.", number)
        cells.append(double.replace('""', '"') or single or attributes or bare)
    return cells


def _records(source: Source, text: str, first: int, delimiter: str, skipped: Lines) -> Iterator[tuple[int, list[str]]]:
    """Comments and rules go to `skipped`. Inside quotes there are none."""
    numbered, start = enumerate(text.split("\n"), first), 0
    padding = re.compile(rf'(?<=") +(?={re.escape(delimiter)}|$)')

    def lines() -> Iterator[str]:
        nonlocal start
        for number, line in numbered:
            if start:  # the reader wants the rest of a record
                yield padding.sub("", line) + "\n"
            elif line.lstrip().startswith(COMMENT) or _RULE.fullmatch(line):
                skipped.append((number, line.strip()))
            elif line.strip():
                start = number
                yield (padding.sub("", line) if '"' in line else line.partition(" # ")[0]) + "\n"

    try:
        if delimiter == " ":
            for line in lines():
                yield start, _words(source, start, line)
                start = 0
            return
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True):
            yield start, [disarmed(cell.strip()) for cell in cells]
            start = 0
    except csv.Error as error:
        raise source.error(f"the quotes are broken ({error}).", start) from None


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered, without blank lines and comments, and without splitting the whole text first."""
    for number, found in enumerate(re.finditer("^.*", text, re.M), 1):
        if found[0].strip() and not found[0].lstrip().startswith(COMMENT):
            yield number, found[0]


def _as_lines(text: str, sample: list[str]) -> str:
    """Some end each row with a semicolon, and some write all rows on one line."""
    if len(sample) == 1 and re.fullmatch(r"\s*\w+,\w+((?: +|; *)\w+,\w+){2,}[;\s]*", sample[0]):
        return "\n".join(re.findall(r"\w+,\w+", sample[0]))
    if len(sample) == 1 and '"' not in sample[0]:
        for mark in ";,":
            parts = [part.split() for part in sample[0].strip().rstrip(mark).split(mark)]
            numbers = all(word.isdigit() for part in parts for word in part)
            if len(parts) > 2 - numbers and min(map(len, parts)) > 1:
                return "\n".join(map(" ".join, parts))
    closed = [line.strip() for line in sample if line.rstrip().endswith(";")]
    if (
        len(closed) >= max(len(sample) - 1, 1)
        and not any(";" in line.strip()[:-1] for line in sample)
        and any(re.search(r"[\s,]", line[:-1].strip()) for line in closed)
    ):
        return re.sub(r";[ \t]*$", "", text, flags=re.M)
    return text


def _warn_of_comments(source: Source, table: Table, comments: Lines) -> None:
    """A label can start with # too."""
    words = None
    for number, line in comments:
        cells = [cell.strip() for cell in line.split(None if table.delimiter == " " else table.delimiter)]
        if len(cells) > 1 and re.match(r"[#%]\w", line):
            words = words or {*table.column(0).cells(), *table.column(1).cells()}
            if words.intersection(cells[:2]) or not words or cells[1][:1] == line[0]:
                source.warn(f"{shown(line)} is taken as a comment. If it is an edge, put its labels in quotes.", number)
                return


def split(source: Source, delimiter: str | None, comma_expected: bool) -> Table:
    """The rows that hold anything."""
    text = source.text
    source.check_limit(text.count("\n"), 2 * MAX_EDGES + MAX_VERTICES, "lines")
    sample = [line for _, line in islice(content_lines(text), 200)]
    if sample and re.fullmatch('"?sep=."?', sample[0]):  # Excel's hint
        delimiter, text = delimiter or sample[0].strip('"')[-1], text.replace(sample[0], "", 1)
    if not delimiter:
        text = _as_lines(text, sample)
        sample = [line for _, line in islice(content_lines(text), 401)]
        if len(sample) > 400:
            sample[200:] = [line for _, line in content_lines(text[-20_000:].partition("\n")[2])][-200:]
        delimiter = _delimiter([line for line in sample if not _RULE.fullmatch(line)], comma_expected)
    if len(text) > MAX_CELLS:
        cells = text.count("\n") + sum(map(text.count, " \t" if delimiter == " " else delimiter))
        source.check_limit(cells, MAX_CELLS, "cells")
    top = re.match(r"(?:[ \t]*(?:[#%].*)?\n)*+", text)[0]  # type: ignore[index]
    body, first = text[len(top) :], top.count("\n") + 1
    skipped = list(enumerate(map(str.strip, top.split("\n")), 1))
    table = split_in_bulk(source, body, first, delimiter) if len(body) > _BULK else None
    if table is None:
        table = Table.of(_records(source, body, first, delimiter, skipped), delimiter)
    _warn_of_comments(source, table, skipped)
    table.ruled = len(table) > 1 and any(
        table.line(0) < number < table.line(1) and _RULE.fullmatch(line) for number, line in skipped
    )
    return table
