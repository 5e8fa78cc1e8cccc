"""Rows of cells. Each distinct text is held once, so that questions about whole columns are quick."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

import numpy as np

from ..numbers import GAPS, is_number

SAMPLE = 500  # rows or labels that stand for all, where only their look matters


def counts_up(texts: Sequence[str]) -> bool:
    """Whether they run 0, 1, 2 or 1, 2, 3."""
    return any(texts == [str(k + first) for k in range(len(texts))] for first in (0, 1))


class Column:
    """The numbers of some cells among the table's words. A blank is 0."""

    def __init__(self, codes: np.ndarray, words: list[str]) -> None:
        self.codes, self.words = codes, words

    @cached_property
    def present(self) -> np.ndarray:
        mask = np.zeros(len(self.words), bool)
        mask[self.codes] = True
        mask[0] = False
        return mask

    @cached_property
    def variety(self) -> int:
        return int(np.count_nonzero(self.present))

    @cached_property
    def texts(self) -> list[str]:
        """Each once."""
        return list(compress(self.words, self.present.tolist()))

    @cached_property
    def sample(self) -> list[str]:
        """Of its distinct texts other than NA."""
        codes = np.flatnonzero(self.present)[:: self.variety // SAMPLE + 1].tolist()
        return [self.words[code] for code in codes if self.words[code].lower() not in GAPS]

    @cached_property
    def numeric(self) -> bool:
        return bool(self.sample) and all(map(is_number, self.sample))

    @property
    def distinct(self) -> bool:
        return self.variety == len(self.codes)

    @property
    def counts(self) -> bool:
        """Whether it numbers the rows."""
        return self.distinct and counts_up([self.words[code] for code in self.codes[:SAMPLE].tolist()])

    def shared(self, other: "Column") -> int:
        return int(np.count_nonzero(self.present & other.present))

    def cells(self) -> list:
        words: list = [None, *self.words[1:]]
        return list(map(words.__getitem__, self.codes.tolist()))


@dataclass
class Table:
    """Row k is ``codes[starts[k]:][:widths[k]]``, from line ``lines[k]``. ``words[0]`` is the blank."""

    words: list[str]
    codes: np.ndarray
    starts: np.ndarray
    widths: np.ndarray
    lines: np.ndarray
    _columns: dict[tuple[int, ...], Column] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Sequence[str]]]) -> "Table":
        """From rows of cells, each with the number of its line."""
        number, codes, widths, lines = {"": 0}, [], [], []
        for line, cells in rows:
            codes += [number.setdefault(cell, len(number)) for cell in cells]
            widths.append(len(cells))
            lines.append(line)
        return cls.trimmed(list(number), np.array(codes, np.int32), np.array(widths, int), np.array(lines))

    @classmethod
    def trimmed(cls, words: list[str], codes: np.ndarray, widths: np.ndarray, lines: np.ndarray) -> "Table":
        """Without empty rows, empty cells at a row's end, and empty columns in front."""
        starts, lead = np.cumsum(widths) - widths, 0
        if not codes.all():
            filled = np.append(np.flatnonzero(codes), len(codes))
            first, behind = np.searchsorted(filled, starts), np.searchsorted(filled, starts + widths)
            widths = np.where(behind > first, filled[behind - 1] + 1 - starts, 0)
            lead = int((filled[first] - starts)[widths > 0].min(initial=len(codes)))
        return cls(words, codes, starts + lead, widths - lead, lines)[widths > 0]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | np.ndarray) -> "Table":
        return replace(self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows])

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    def line(self, k: int) -> int:
        return int(self.lines[k])

    def row(self, k: int) -> list[str]:
        return [self.words[code] for code in self.codes[self.starts[k] :][: self.widths[k]].tolist()]

    def grid(self, places: Iterable[int]) -> np.ndarray:
        """The codes in these columns."""
        columns = [self.codes.take(self.starts + k, mode="clip") * (self.widths > k) for k in places]
        return np.array(columns, np.int32).reshape(len(columns), len(self)).T

    def column(self, *places: int) -> Column:
        """One column, or several as one."""
        if places not in self._columns:
            self._columns[places] = Column(self.grid(places).T.ravel(), self.words)
        return self._columns[places]

    def repeats(self, *places: int) -> bool:
        """Whether a cell of the first row, in one of these columns, comes again in one of them."""
        own = self[:1].grid(places)
        return any(np.isin(rows.grid(places), own[own > 0]).any() for rows in (self[1:SAMPLE], self[SAMPLE:]))
