"""Splitting a large, regular table with NumPy. A Python dictionary of its cells would take ten times as long."""

import re

import numpy as np

from ...core.storage import disarmed
from .. import limits
from ..source import Source
from .table import Table

_LONGEST = 128  # bytes of a cell
_MASKS = np.array([(1 << 8 * k) - 1 for k in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _numbered(data: bytes, starts: np.ndarray, lengths: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The distinct cells in the order in which they appear, behind a blank; and each cell's place among them."""
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))  # the eight bytes from each position on
    offsets = range(0, max(int(lengths.max()), 1), 8)

    def part(offset: int) -> np.ndarray:
        return eights[starts + offset] & _MASKS[np.clip(lengths - offset, 0, 8)]

    # Sorting hashes with the cell's index in their low bits puts equal cells together, the earliest first.
    keys, bits = np.zeros(len(starts), np.uint64), len(starts).bit_length()
    for offset in offsets:
        keys ^= (keys >> 29) + (last := part(offset))
        keys *= _MIXER
    keys >>= bits
    keys <<= bits
    keys |= np.arange(len(starts), dtype=np.uint64)
    keys.sort()
    order = (keys & (1 << bits) - 1).astype(np.int32)
    keys >>= bits
    runs = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
    earliest = np.empty(len(starts), np.int32)
    earliest[order] = np.repeat(order[runs], np.diff(runs, append=len(order)))
    clashes: dict[bytes, int] = {}
    for offset in reversed(offsets):  # unequal cells can share a hash
        last = last if offset == offsets[-1] else part(offset)
        for k in np.flatnonzero(last != last[earliest]).tolist():
            clashes.setdefault(data[starts[k] : starts[k] + lengths[k]], k)
            earliest[k] = clashes[data[starts[k] : starts[k] + lengths[k]]]
    new = (earliest == np.arange(len(starts), dtype=np.int32)) & (lengths > 0)
    sizes = lengths[new] + 1  # each with the mark before it, which becomes a line end
    places = np.cumsum(sizes) - sizes
    listed = np.frombuffer(data, np.uint8)[np.repeat(starts[new] - 1 - places, sizes) + np.arange(sizes.sum())]
    listed[places] = 10
    words = listed.tobytes().decode().split("\n")
    return words, (np.cumsum(new, dtype=np.int32) * new)[earliest]


def _unquoted(words: list[str], codes: np.ndarray, spaces: bool) -> tuple[list[str], np.ndarray]:
    number: dict[str, int] = {}
    tidy = (word.strip().strip('"') if spaces else disarmed(word.strip().strip('"').strip()) for word in words)
    codes = np.array([number.setdefault(word, len(number)) for word in tidy], np.int32)[codes]
    return list(number), codes


def split_in_bulk(source: Source, text: str, first_line: int, delimiter: str) -> Table | None:
    """None if a cell could span delimiters or lines, or a line could hold a comment."""
    spaces = delimiter == " "
    marks = (
        *(mark.strip().replace("//", "\n//") for mark in source.comments),
        "+-",
        "---",
        "===",
        "──",
        *"{(['" * spaces,
    )
    if any(mark[-1] in text and mark in text for mark in marks):  # one character is found much faster
        return None
    data = text.encode() + b"\n" * (_LONGEST + 16)
    letters = np.frombuffer(data, np.uint8)[: -_LONGEST - 15]
    ends = np.flatnonzero(letters <= 32 if spaces else (letters == ord(delimiter)) | (letters == 10)).astype(np.int32)
    starts = np.concatenate([[0], ends[:-1] + 1], dtype=np.int32)
    lengths, closing = ends - starts, np.flatnonzero(letters[ends] == 10)
    if spaces and not lengths.all():
        filled = lengths > 0
        starts, lengths, closing = starts[filled], lengths[filled], np.cumsum(filled)[closing] - 1
    widths = np.diff(closing, prepend=-1)
    if not len(lengths) or lengths.max() > _LONGEST:
        return None
    source.check_limit(int(np.count_nonzero(widths > 1)) - 20, limits.MAX_EDGES, "rows")
    words, codes = _numbered(data, starts, lengths)
    joined = "".join(words)
    if not joined.isalnum() and re.search(r'["\'\s]', joined):
        if (spaces and re.search(r"\s", joined)) or not all(re.fullmatch(r' *"[^"]*" *|[^"]*', word) for word in words):
            return None
        words, codes = _unquoted(words, codes, spaces)
    return Table.trimmed(words, codes, widths, first_line + np.arange(len(widths)))
