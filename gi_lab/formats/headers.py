"""Telling the title and header of an edge list from its edges."""

import re
import unicodedata

from .cells import Row
from .numbers import is_number
from .source import Source, shown


def _word(cell: str) -> str:
    """Without case, accents, punctuation, or an ending such as "node id"."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", cell.casefold()) if c.isalnum())
    return re.sub("(?<=..)(node|vertex|knoten)?(id|name)?$", "", letters, count=1)


def _words(text: str) -> set[str]:
    return set(map(_word, text.split()))


_SOURCES = _words(
    "source src from from start origin sender parent tail quelle von ursprung de depart "
    "origine origen origem fuente fonte desde da sorgente van bron fran fra kalla kilde zrodlo od zdroj "
    "lahde kaynak honnan источник от из откуда πηγη απο 源 起点 来源 源节点 始点 출발 소스 "
)
_TARGETS = _words(
    "target tgt dst dest destination to end receiver recipient child head ziel nach zu "
    "bis vers a cible arrivee destino hasta hacia para alvo objetivo destinazione naar doel till til mal "
    "cel do cil kohde hedef hova цель до к в куда назначение στοχος προς 目标 终点 目标节点 終点 도착 대상 "
)
_WEIGHTS = _words("weight weights w gewicht poids peso vikt vægt waga vaha paino вес 权重 重み ")


def is_weight(cell: str) -> bool:
    return _word(cell) in _WEIGHTS


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if the row names them."""
    words = list(map(_word, cells[:30]))
    sources, targets = ([k for k, word in enumerate(words) if word in known] for known in (_SOURCES, _TARGETS))
    return (sources[0], targets[0]) if sources and targets else None


def _paired(cells: list[str], labels: set[str]) -> bool:
    """Names like node1 and node2, or u and v, where the labels are of another make."""
    x, y = (cell.casefold() for cell in cells[:2])
    stem = x[:-1]
    if (x, y) in (("u", "v"), ("i", "j")):
        return not any(len(label) == 1 and label.isalpha() for label in labels)
    alike = any(label.casefold().startswith(stem) for label in labels)
    return stem == y[:-1] and x[-1:] + y[-1:] in ("12", "ab") and not alike


def _kinds(cells: list[str]) -> list[bool]:
    return [is_number(cell) for cell in cells]


def find_header(source: Source, rows: list[Row], header: bool | None) -> tuple[list[str] | None, list[Row]]:
    """The column names if there are any, and the rows of data."""
    if header is False or not rows:
        return None, rows
    for k, (line, cells) in enumerate(rows[:10]):
        if ends := named_ends(cells):
            if k and len(cells) > max((len(row.cells) for row in rows[k + 1 : k + 50]), default=0) + 2:
                continue
            named = {cells[end] for end in ends}
            above = {cell for row in rows[:k] for cell in row.cells}
            below = {cell for row in rows[k + 1 :] for cell in row.cells[:2]}
            if k == 0 and len(cells) > max((len(row.cells) for row in rows[1:50]), default=99) + 1:
                continue  # a title, such as "Flights from here to there"
            if header or not (named | above) & below - {""}:
                return cells, rows[k + 1 :]
            if k == 0 and (len(cells) > 2 and not is_number(cells[2]) or _word(cells[1]) == "target"):
                source.warn("this is read as a header, though it names a vertex; header=False makes it an edge.", line)
                return cells, rows[1:]
    body = rows[len(rows) // 2 :] if len(rows) < 20 else rows[10:]
    width = max(len(cells) for _, cells in body)
    numeric = [all(is_number(cells[c]) for _, cells in body if cells[c:] and cells[c]) for c in range(width)]
    top = 0  # leading rows with words where the body has numbers
    while top < min(10, len(rows) - 1) and _misfit(rows, top, numeric):
        top += 1
    if header and not top:
        top = next((k + 1 for k, row in enumerate(rows) if len(row.cells) > 1), 0)
    if top:
        line, cells = rows[top - 1]
        names = cells if width - 1 <= len(cells) <= width and len(cells) > 1 else None
        if (
            not header
            and width == 2
            and (names and not _paired(cells, set()) or len(cells) == 1 and " " not in cells[0])
        ):
            source.warn(f"{shown(' '.join(cells))} is read as a header; header=False makes it data.", line)
        elif not (header or names or any(numeric[:2])) and len(cells) > 1:
            source.warn(f"{shown(' '.join(cells))} is read as a title. Labels with spaces need quotes.", line)
        if names or top == len(rows):
            return names, rows[top:]
    return _doubtful_start(source, rows[top:])


def _misfit(rows: list[Row], k: int, numeric: list[bool]) -> bool:
    cells = rows[k].cells
    if any(is_number(cell) for cell in cells[:1]) and len(cells) <= len(numeric):
        return False
    if any(numeric[:2]) or len(cells) > 2 or " " in cells[0]:
        later = {cell for row in rows[k + 1 :] for cell in row.cells[:2]}
        if later & set(cells[:2]) - {""}:
            return False
        if (
            len(cells) == 1
            and " " in cells[0]
            and not any(" " in cell for row in rows[k + 1 :] for cell in row.cells[:2] if row.cells[1:])
        ):
            return True
    if len(cells) > len(numeric):
        return not all(_kinds(cells[2:]))
    return any(wanted and cell and not is_number(cell) for wanted, cell in zip(numeric, cells))


def _doubtful_start(source: Source, rows: list[Row]) -> tuple[list[str] | None, list[Row]]:
    """A first row that looks like the others may still be a header, or give the graph's size."""
    line, cells = rows[0]
    if len(cells) == 1 and len(rows) > 2 and len(second := rows[1].cells) > 1:
        below = {cell for row in rows[2:] for cell in row.cells[:2]}
        if not below & {*cells, *second} and not any(_kinds(second)) and _paired(second, below):
            return second, rows[2:]
    labels = {cell for row in rows[1:] for cell in row.cells[:2]}
    if all(cell.isdecimal() and len(cell) < 12 for cell in (*cells, *labels) if cell) and labels and cells[0]:
        n = int(cells[0])
        sized = cells[1:] in ([], [str(len(rows) - 1)]) and n >= max(len(labels), *map(int, labels - {""}))
        if sized and (len(cells) == 1 or len(rows) > 3):
            source.warn("this is read as data; if it gives the graph's size, use header=True.", line)
    elif labels and not labels & set(cells[:2]) and not any(_kinds(cells)):
        if len(cells) > 1 and (_paired(cells, labels) or any(map(is_weight, cells[2:]))):
            return cells, rows[1:]
        if max(map(len, cells)) > min(map(len, labels)) or len(cells[0]) > 2:
            source.warn(f"{shown(' '.join(cells))} is read as data; if it is a header or title, use header=True.", line)
    return None, rows
