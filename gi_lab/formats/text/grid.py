"""Rows as a block of entries, with labels along the top, the side, both or neither."""

import re
from functools import cached_property

import numpy as np

from ..numbers import GAPS, LOGICAL, is_number, numbers
from ..source import Origin
from .table import Column, Table

_BITS = dict.fromkeys([*GAPS, "", ".", "inf", "∞", "no"], 0) | LOGICAL | {"x": 1, "yes": 1, "✓": 1}
CORNER = 50  # rows and columns that stand for the whole


def is_entry(cell: str) -> bool:
    return cell.lower() in _BITS or is_number(cell)


def _bit(cell: str) -> str:
    """The entries for "no edge" and "an edge" in one spelling each."""
    return str(_BITS.get(cell.lower(), re.sub(r"^([01])[.,]0*([eE]\+?0+)?$", r"\1", cell)))


class Grid:
    """`top` and `side` are the labels, and empty where there are none. `cells` are the first entries."""

    def __init__(self, rows: Table, header: bool, index: bool) -> None:
        self.header, self.index, self.body = header, index, rows[int(header) :]
        first = rows.row(0) if header else []
        self.top = first[1:] if index and len(first) >= self.body.width else first  # the corner may be left out
        self.corner = first[0] if len(first) > len(self.top) else ""
        self.n, self.count = len(self.body), len(self.top) or self.body.width - index
        codes = self.body[:CORNER].grid(range(index, index + min(self.count, CORNER)))
        self.cells = np.array([_bit(rows.words[code]) for code in codes.ravel().tolist()]).reshape(codes.shape)
        self.binary = set(self.cells.flat) <= {"0", "1"}
        self.hollow = set(self.cells.diagonal()) == {"0"}
        self.symmetric = self.cells.tolist() == self.cells.T.tolist()

    @cached_property
    def side(self) -> list[str]:
        return self.body.column(0).cells() if self.index else []

    @cached_property
    def codes(self) -> np.ndarray:
        return self.body.grid(range(self.index, self.index + self.count))

    @property
    def fits(self) -> bool:
        """The labels differ, and the rest are entries. One slip in a large table is reported when it is read."""
        if not (self.n and self.count and self.body.width <= self.count + self.index):
            return False
        if self.corner and (self.n < 2 or self.body.width < 2):  # as is a vertex with its neighbours
            return False
        if sum(not is_number(cell) for cell in self.cells.flat) > (min(self.cells.shape) > 3):
            return False
        return all(all(labels) and len(set(labels)) == len(labels) for labels in (self.top, self.side))

    @property
    def regular(self) -> bool:
        """The rows are full, or stop at the diagonal. Among bits, a short row is a slip that will be reported."""
        steps = set(np.diff(self.body.widths).tolist())
        full = self.body.widths.min() == self.count + self.index
        return full or steps == {1} or (self.binary and not self.index and self.n > 2)

    @property
    def alike(self) -> bool:
        return bool(self.top) and set(self.top) == set(self.side)

    @property
    def numbered(self) -> bool:
        """Whether the labels on one side are all numbers, and so could be entries or ends."""
        return any(labels and all(map(is_entry, labels)) for labels in (self.top, self.side))

    @property
    def numbers_only(self) -> bool:
        """Whether the corner and the labels are numbers, so that the whole could be a matrix without labels."""
        return is_number(self.corner) and self.numbered

    @property
    def plain(self) -> bool:
        """Whether the entries of a square are those of a graph. The smaller it is, the more that takes."""
        if self.n < 3:
            return self.n == 2 and self.hollow and self.cells[0, 1] == self.cells[1, 0] != "0"
        return self.hollow or self.binary or (self.n > 3 and self.symmetric)

    @property
    def triangular(self) -> bool:
        """Whether just one side of the diagonal is all blank."""
        return np.triu(self.codes, 1).any() != np.tril(self.codes, -1).any()

    def values(self, source: Origin) -> np.ndarray:
        used = Column(self.codes.ravel(), self.body.words)
        places, values = np.flatnonzero(used.present), np.zeros(len(used.words), object)

        def line_of(k: int) -> int:
            return self.body.line(int((self.codes == places[k]).any(axis=1).argmax()))

        values[places] = numbers(source, [str(_BITS.get(text.lower(), text)) for text in used.texts], line_of)
        return values[self.codes]
