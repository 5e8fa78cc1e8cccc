"""A file's bytes and text, however it was packed and encoded; and the options for reading it."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import IO, Any

from ..core.attributes import Attribute
from ..core.brief import USUAL_WEIGHT
from ..core.errors import InputError, warn
from ..core.memory import spare_memory
from . import limits
from .limits import MAX_BYTES, MAX_SQUEEZED

COMMENTS = "#", "%", "//", "```"
_CHUNK = 1 << 16
_MARKS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_CONTROL_BYTES = bytes(byte for byte in range(32) if CONTROL.match(chr(byte)))


@dataclass(frozen=True)
class Options:
    """The keywords of `read_graph`."""

    format: str | None = None
    directed: bool | None = None
    weight: Attribute = USUAL_WEIGHT
    columns: Sequence[Hashable] | None = None
    layout: str | None = None
    skip: int | None = None
    header: bool | None = None
    index: bool | None = None
    repeated: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    comments: tuple[str, ...] | None = None  # the keyword's None is () here, since None leaves an option open


class Misfit(InputError):
    """A stated option does not fit this file. Of two files, it may be meant for the other."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class Origin:
    """Where a graph comes from, for messages. `options` are the `stated` ones, with the guesses so far.

    Warnings wait in `notes` until the reading has worked.
    """

    for_networkx = True  # whether the graph is to become one, which takes most of the memory

    def __init__(self, name: str, options: Options) -> None:
        self.name, self.stated, self.options = name, options, options
        self.notes: list[str] = []
        self.needed = 0

    def _place(self, line: int | None) -> str:
        return f"{self.name}, line {line}" if line else self.name

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self._place(line)}: {cause}")

    def misfit(self, option: str, cause: str, line: int | None = None) -> Misfit:
        return Misfit(f"{self._place(line)}: {cause}", option)

    def warn(self, message: str, line: int | None = None) -> None:
        self.notes.append(f"{self._place(line)}: {message}")

    def settle(self, doubt: str = "", line: int | None = None, **guessed: Any) -> bool:
        """Fill in options, with a warning if there is a `doubt`. It returns True, for a rule to pass on."""
        self.options = replace(self.options, **guessed)
        if doubt:
            self.warn(doubt, line)
        return True

    def would(self, guess: Callable[..., Any], *arguments: Any) -> Options | None:
        """The options that a guess would leave, or None if it declines or asks. Nothing of it is kept."""
        before = self.options, self.notes.copy()
        try:
            return None if guess(self, *arguments) is False else self.options
        except InputError:
            return None
        finally:
            self.options, self.notes = before

    def give_warnings(self) -> None:
        notes, self.notes = self.notes, []
        for note in dict.fromkeys(notes):
            warn(note)

    def check_limit(self, count: int, limit: int, what: str, line: int | None = None) -> None:
        if count > limit:
            raise self.error(f"{count:,} {what} are too many; the limit is {limit:,}.", line)

    def check_size(self, vertices: int, edges: int = 0, line: int | None = None) -> None:
        self.check_limit(vertices, limits.MAX_VERTICES, "vertices", line)
        self.check_limit(edges, limits.MAX_EDGES, "edges", line)
        self.need(0, vertices, edges)

    def need(self, size: int, vertices: int = 0, edges: int = 0) -> None:
        """Refuse now, unless there is memory for so many bytes and for a graph of that size."""
        size += self.for_networkx * (limits.PER_VERTEX * vertices + limits.PER_EDGE * edges)
        self.needed = max(self.needed, size)
        if size > limits.TRIFLE and size > spare_memory():
            raise self.lack_of_memory()

    def lack_of_memory(self) -> InputError:
        spare = spare_memory()
        needed = max(self.needed, spare) / 1e6
        return self.error(
            f"reading it takes about {needed:,.0f} MB of memory or more, and {spare / 1e6:,.0f} MB are free."
        )


class _Joined(io.RawIOBase):
    """Chunks as one stream, counting what has been taken."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks, self.rest, self.taken = chunks, b"", 0

    def read(self, size: int = -1) -> bytes:
        self.rest = self.rest or next(self.chunks, b"")
        part, self.rest = self.rest[:size], self.rest[size:]
        self.taken += len(part)
        return part


class Source(Origin):
    """Read once: either `batches`, or `data` and `text`. `head` is the start of the content."""

    def __init__(self, stream: IO[Any], name: str, options: Options, size: int = 0) -> None:
        super().__init__(name, options)
        self._encoding, self._size = options.encoding, size
        self._chunks = self._read(stream)
        self.head = self._peek()
        if self.head[:2] == b"\x1f\x8b":
            self._chunks = self._unpack(_Joined(self._chunks))
            self.head = self._peek()

    def _read(self, stream: IO[Any]) -> Iterator[bytes]:
        while chunk := getattr(stream, "read1", stream.read)(_CHUNK):
            if isinstance(chunk, str):
                chunk, self._encoding = chunk.encode(), "utf-8"
            yield chunk

    def _peek(self) -> bytes:
        head = b""
        for chunk in self._chunks:
            head += chunk
            if len(head) >= 4096:
                break
        self._chunks = chain([head], self._chunks)
        return head

    def _unpack(self, packed: _Joined) -> Iterator[bytes]:
        total, stream = 0, gzip.GzipFile(fileobj=packed)
        try:
            while chunk := stream.read1(_CHUNK):
                total += len(chunk)
                if total > max(MAX_SQUEEZED, 100 * packed.taken):
                    raise self.error(
                        f"it unpacks to over 100 times its size, past the limit of {MAX_SQUEEZED:,} bytes."
                    )
                yield chunk
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise self.error(f"the gzip data is damaged or cut short ({error}).") from None

    @cached_property
    def data(self) -> bytes:
        self.check_limit(self._size, MAX_BYTES, "bytes")
        self.need(2 * self._size)
        whole = io.BytesIO()
        for chunk in self._chunks:
            if whole.tell() + whole.write(chunk) > MAX_BYTES:
                raise self.error(f"it is larger than the limit of {MAX_BYTES:,} bytes.")
        return whole.getvalue()

    @cached_property
    def encoding(self) -> str:
        """What the caller, a byte-order mark, the pattern of zero bytes or an XML declaration says."""
        if self._encoding:
            return self._encoding
        for mark, encoding in _MARKS.items():
            if self.head.startswith(mark):
                return encoding
        even, odd = self.head[::2].count(0), self.head[1::2].count(0)
        if 8 * max(even, odd) > len(self.head):
            return "utf-16-be" if even > odd else "utf-16-le"
        declared = re.match(rb"""<\?xml[^>]*encoding=["'](iso-?8859-\d\d?|windows-125\d)["']""", self.head, re.I)
        return declared[1].decode() if declared else "utf-8"

    @cached_property
    def start(self) -> str:
        """The head as text, good enough to tell the format by."""
        return _plain(codecs.getincrementaldecoder(self.encoding)("replace").decode(self.head))

    @cached_property
    def text(self) -> str:
        try:
            text = self.data.decode(self.encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            if self._encoding or self.encoding != "utf-8":
                raise self.error(f"this is not {self.encoding} text.", line) from None
            doubt = "this is not UTF-8, so it is read as Windows-1252. If labels look wrong, set encoding=NAME."
            self.settle(doubt, line, encoding="cp1252")
            text = self.data.decode("utf-8", "surrogateescape").translate(_WINDOWS)
        text = _plain(text)
        text = text.rstrip("\x1a\n") if "\x1a" in text[-4:] else text
        if len(self.data.translate(None, _CONTROL_BYTES)) < len(self.data) and (odd := CONTROL.search(text)):
            raise self.error(f"{odd[0]!r} does not belong in text.", text.count("\n", 0, odd.start()) + 1)
        return text

    @property
    def comments(self) -> tuple[str, ...]:
        """The marks that start a comment in a table or in typed text."""
        return COMMENTS if self.options.comments is None else self.options.comments

    @property
    def parsed_text(self) -> str:
        """The text, for a reader that makes a tree of it."""
        self.need(limits.PER_PARSED_BYTE * (self._size or len(self.data)))
        return self.text

    def lines(self, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
        """Numbered and stripped, without blank lines and comments."""
        self.need(2 * limits.PER_CELL * self.text.count("\n"))
        for number, line in enumerate(self.text.split("\n"), 1):
            if (line := line.strip()) and not line.startswith(comments):
                yield number, line

    def batches(self) -> Iterator[tuple[int, list[bytes]]]:
        """Runs of lines, each with the number of its first, in bounded memory. For ASCII formats."""
        decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(self.encoding)("replace"), translate=True)
        waiting: list[bytes] = []
        number, size = 1, 0
        for chunk in self._chunks:
            whole, newline, rest = decoder.decode(chunk).replace("\ufeff", "").encode().rpartition(b"\n")
            if newline:
                text = b"".join([*waiting, whole])
                if not text.isspace():
                    yield number, text.split(b"\n")
                number, waiting, size = number + text.count(b"\n") + 1, [], 0
            waiting.append(rest)
            if (size := size + len(rest)) > MAX_SQUEEZED:
                raise self.error(f"the line is longer than the limit of {MAX_SQUEEZED:,} bytes.", number)
        yield number, [b"".join(waiting) + decoder.decode(b"", True).encode()]


# For the bytes that UTF-8 refuses. The five unassigned ones keep their numbers, so that labels stay distinct.
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def _plain(text: str) -> str:
    text = text.replace("\ufeff", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
