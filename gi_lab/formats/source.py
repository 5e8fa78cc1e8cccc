"""A file's bytes and text, however it was packed and encoded, and the limits on its size."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import IO, Any

from ..attributes import Attribute
from ..result import InputError, warn

# A file at these limits is read, and two are compared, in 8 GB: benchmarks/reading.py measures it.
MAX_VERTICES = 2_000_000
MAX_EDGES = 5_000_000
MAX_BYTES = 250_000_000
MAX_CELLS = 50_000_000  # of a table
MAX_PARSED = 100_000_000  # bytes of XML, GML or JSON, which are held as a tree
MAX_TYPED = 20_000_000  # characters with arrows, colons or brackets
MAX_SQUEEZED = 128_000_000  # for one line, and for content that was packed more than 100 to 1
_CHUNK = 1 << 16
_MARKS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_CONTROL_BYTES = bytes(byte for byte in range(32) if CONTROL.match(chr(byte)))


@dataclass(frozen=True)
class Options:
    """The keywords of `read_graph`."""

    format: str | None = None
    directed: bool | None = None
    weight: Attribute = "weight"
    columns: Sequence[Hashable] | None = None
    layout: str | None = None
    header: bool | None = None
    repeated: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None


class Origin:
    """Where a graph comes from, for messages, and the options for reading it.

    `slack` is as in `as_graph`: by how much a matrix may be unsymmetric through rounding, and still be undirected.
    """

    def __init__(self, name: str, options: Options, slack: float = 0.0) -> None:
        self.name, self.options, self.slack = name, options, slack
        self._held: list[str] | None = None

    def _place(self, line: int | None) -> str:
        return f"{self.name}, line {line}" if line else self.name

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self._place(line)}: {cause}")

    def warn(self, message: str, line: int | None = None) -> None:
        (warn if self._held is None else self._held.append)(f"{self._place(line)}: {message}")

    @contextmanager
    def holding_warnings(self) -> Iterator[None]:
        """The warnings of a reading count only if it goes on to fit."""
        held = self._held = []
        try:
            yield
        finally:
            self._held = None
        for message in held:
            warn(message)

    def check_limit(self, count: int, limit: int, what: str, line: int | None = None) -> None:
        if count > limit:
            raise self.error(f"{count:,} {what} are too many; the limit is {limit:,}.", line)

    def check_size(self, vertices: int, edges: int = 0, line: int | None = None) -> None:
        self.check_limit(vertices, MAX_VERTICES, "vertices", line)
        self.check_limit(edges, MAX_EDGES, "edges", line)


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

    def __init__(self, stream: IO[Any], name: str, options: Options, slack: float = 0.0, size: int = 0) -> None:
        super().__init__(name, options, slack)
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
            self.warn(
                "this is not UTF-8, so it is read as Windows-1252. If labels look wrong, set encoding=NAME.", line
            )
            text = self.data.decode("utf-8", "surrogateescape").translate(_WINDOWS)
        text = _plain(text)
        text = text.rstrip("\x1a\n") if "\x1a" in text[-4:] else text
        if len(self.data.translate(None, _CONTROL_BYTES)) < len(self.data) and (odd := CONTROL.search(text)):
            raise self.error(f"{odd[0]!r} does not belong in text.", text.count("\n", 0, odd.start()) + 1)
        return text

    @property
    def parsed_text(self) -> str:
        """The text, for a reader that makes a tree of it."""
        self.check_limit(self._size, MAX_PARSED, "bytes in this format")
        self.check_limit(len(self.data), MAX_PARSED, "bytes in this format")
        return self.text

    def lines(self, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
        """Numbered and stripped, without blank lines and comments."""
        self.check_limit(self.text.count("\n"), 2 * (MAX_EDGES + MAX_VERTICES), "lines")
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
