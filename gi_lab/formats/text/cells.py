"""Delimited text as rows of cells: what parts them, their quotes, and the rules that are drawn around them."""

import csv
import re
from collections.abc import Iterator

from ...core.storage import disarmed
from .. import limits
from ..source import Source
from .bulk import split_in_bulk
from .comments import before_comment, first_lines, is_comment, top_of
from .table import Table

_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\{.*\})$|(\([^()]*\)(?!\S)|\S+)""")
_QUOTED = re.compile(r'"[^"]*"|\{.*\}$|(?<!\S)\([^()]*\)(?![^\s,;|])')
# What Markdown, SQL clients and data frames print around a table: lines, the types of its columns, and its size.
RULE = re.compile(
    r"[\s|+:]*[-=]{3}[-=\s|+:]*|\s*\|[\s:]*-[-\s|:]*|\s*[\u2500-\u257f]{3}.*|(?:\s*<(?:chr|dbl|int|fct|lgl)>){2,}\s*|"
    r"\(\d+ rows?( affected)?\)|\d+ rows? in set .*|\[\d+ rows x \d+ columns\]|shape: \(\d+, \d+\)"
)
_TYPES = re.compile(r"^(?:[│┆] +(?:varchar|double|str|[if]\d\d|u?int\d\d) +)+│$", re.M)  # in a box of DuckDB or Polars
_BULK = 100_000  # characters from which NumPy is quicker


def _is_even(sample: list[str], between: str) -> bool:
    """Whether that parts all lines but the first, which may be a title, into equally many cells."""
    return len({len(re.split(between, line.strip())) for line in sample[len(sample) > 2 :]}) == 1


def _parts_most_lines(sample: list[str], mark: str) -> bool:
    marked = [line for line in sample if mark in line]
    titles = 2 if mark in sample[-1] else 0
    if not marked or 2 * len(marked) < len(sample) - titles:
        return False
    if mark == "\t":  # tabs may be padding, or take turns with spaces in a file that was typed by hand
        mixed = _is_even(sample, r"\s+") and (not _is_even(sample, "\t") or not re.search(r"[^-\d.\s]", sample[-1]))
        padding = all(re.search("[;,]\t|\t[;,]", line) for line in marked)
        return not padding and not (mixed and " " in "".join(sample[1:]) and "\t\t" not in "".join(sample))
    return mark != "," or not all(re.fullmatch(r"([^\s,]++\s++){2,}+-?\d+,\d+(\s+-?\d+(,\d+)?)*+", x) for x in marked)


def _rows_of_one_line(line: str) -> str:
    """As in '1,2 2,3 3,4', 'a b, b c, c a' or '0 1; 1 0'."""
    if re.fullmatch(r"\s*\w+,\w+((?: +|; *)\w+,\w+){2,}[;\s]*", line):
        return "\n".join(re.findall(r"\w+,\w+", line))
    if re.fullmatch(r"(\s*+[\w.]++( ++[\w.]++)++\s*+([,;]|$)){3,}+\s*|\d+( +\d++)++[,;] *\d+( +\d++)++", line):
        return re.sub("[,;]", "\n", line)
    return ""


def _one_row_a_line(source: Source, text: str) -> str:
    """Rows may stand in one line, or each end in a semicolon."""
    given, sample = source.options.delimiter, first_lines(source, text)
    if len(sample) == 1 and given in (None, " ", ","):
        text = _rows_of_one_line(sample[0]) or text
    closed = [re.fullmatch(r"\s*+[^;\s,]++[\s,]++[^;]++;\s*", line) for line in sample[:-1] or sample]
    return re.sub(r";[ \t]*$", "", text, flags=re.M) if closed and all(closed) and given != ";" else text


def _telling_lines(source: Source, text: str) -> list[str]:
    """Some from both ends of the text, with what is quoted blotted out, if they could hold a delimiter."""
    lines = first_lines(source, text) + first_lines(
        source, text[-2000:].partition("\n")[2] if len(text) > _BULK else ""
    )
    bare = [_QUOTED.sub("q", line).strip(" ") for line in lines if not RULE.fullmatch(line)]
    return [line for line in bare if re.search(r"[\s;|,]", line)] or [""]


def settle_delimiter(source: Source) -> str:
    """The first of tab, semicolon, bar and comma that most lines have, or else white space.

    Returns the text, with one row in each line and nothing but that delimiter between its cells.
    """
    text, given = source.text, source.options.delimiter
    if hint := re.match('"?sep=(.)"?\n', text):  # Excel's
        source.settle(delimiter=given or hint[1])
        return text[hint.end() - 1 :]
    if re.search("^┌─", source.start, re.M):
        text = re.sub("[│┆]", "|", _TYPES.sub("", text))
    if "，" in source.start and not re.search('[,;\t" ]', source.start):  # the comma of Chinese and Japanese
        text = text.replace("，", ",")
    text = _one_row_a_line(source, text)
    sample = _telling_lines(source, text)
    source.settle(delimiter=given or next((mark for mark in "\t;|," if _parts_most_lines(sample, mark)), " "))
    aligned = all("  " in line for line in sample) and _is_even(sample, " {2,}") and not _is_even(sample, " +")
    if aligned and source.options.delimiter == " ":  # then single spaces are inside the cells
        return re.sub(r'(?<![^ \n])[^\s"#]+(?: [^\s"]+)+', r'"\g<0>"', text)
    return text


def _words(source: Source, number: int, line: str) -> list[str]:
    if not re.search("[\"'{(#]", line):
        return line.split()
    cells: list[str] = []
    for double, single, attributes, bare in _WORD.findall(line.strip()):
        if (bare == "#" or (bare[:1] == "#" and len(cells) >= 2)) and is_comment(source, bare):
            break
        if bare[:1] == '"':
            raise source.error("a quote is not closed.", number)
        cells.append(double.replace('""', '"') or single or attributes or bare)
    return cells


def _records(source: Source, text: str, first: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Comments and rules are left out. Inside quotes there are neither."""
    start, padding = 0, re.compile(rf'(?<=") +(?={re.escape(delimiter)}|$)')

    def lines() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(text.split("\n"), first):
            if start or not (is_comment(source, line) or RULE.fullmatch(line)):  # `start` is set inside a record
                start = start or number
                yield (padding.sub("", line) if '"' in line else before_comment(source, line)) + "\n"

    if delimiter == " ":
        rows: Iterator = (_words(source, start, line) for line in lines())
    else:
        reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
        rows = ([disarmed(cell.strip()) for cell in cells] for cells in reader)
    try:
        for cells in rows:
            yield start, cells
            start = 0
    except csv.Error as error:
        raise source.error(f"the quotes are broken ({error}).", start) from None


def split(source: Source, text: str) -> Table:
    """The rows that hold anything."""
    delimiter, top = source.options.delimiter or " ", top_of(source, text)
    body, first = text[len(top) :], top.count("\n") + 1
    if len(body) > _BULK:
        lines = body.count("\n")
        cells = lines + sum(map(body.count, " \t" if delimiter == " " else delimiter))
        source.need(limits.PER_CELL * min(cells, len(body) // 2), edges=lines)
        if table := split_in_bulk(source, body, first, delimiter):
            return table
    return Table.of(_records(source, body, first, delimiter))
