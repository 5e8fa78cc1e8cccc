"""A file's bytes and text, however it was packed and encoded; and the options for reading it."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import IO, Any

from bs4.dammit import EncodingDetector, UnicodeDammit

from ..core.attributes import Attribute
from ..core.brief import USUAL_WEIGHT
from ..core.errors import InputError, warn
from ..core.memory import spare_memory
from ..core.options import NAME, option
from . import limits
from .limits import MAX_BYTES, MAX_SQUEEZED

COMMENTS = "#", "%", "//", "/*", "```"
# Values of options, with what they stand for, as `Origin.ask` offers them.
LAYOUTS = {"matrix": "for an adjacency matrix", "two-mode": "for two kinds of vertices", "edges": "for a list of edges"}
NEIGHBOURS = {"adjlist": "for a vertex and its neighbours in each row"}
_CHUNK = 1 << 16
CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_NOT_ASCII = bytes(range(128, 256))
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
    missing: str | None = None
    comments: tuple[str, ...] | None = None  # the keyword's None is () here, since None leaves an option open


class Misfit(InputError):
    """A stated option does not fit this file. Of two files, it may be meant for the other."""


class Origin:
    """Where a graph comes from, for messages. `options` are the `stated` ones, with what the content has settled.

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

    def misfit(self, name: str, cause: str) -> Misfit:
        return Misfit(f"{self.name}: {cause}", options=[name])

    def ask(self, cause: str, line: int | None = None, /, **choices: dict[Any, str]) -> InputError:
        """The error for a doubt. For each option that settles it, `choices` has its values and what they stand for."""
        ways = [f"{option(name, x)} {use}".rstrip() for name, values in choices.items() for x, use in values.items()]
        advice = ", or ".join(filter(None, [", ".join(ways[:-1]), ways[-1]]))
        return InputError(f"{self._place(line)}: {cause} Pass {advice}.", options=filter(choices.get, choices))

    def warn(self, message: str, line: int | None = None) -> None:
        self.notes.append(f"{self._place(line)}: {message}")

    def settle(self, **found: Any) -> None:
        self.options = replace(self.options, **found)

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
        """That of the head, without the last character, which may be cut in two."""
        _, marked = EncodingDetector.strip_byte_order_mark(self.head)
        return self._encoding or marked or _decoded(self.head.rstrip(_NOT_ASCII)).original_encoding or "utf-8"

    @cached_property
    def start(self) -> str:
        """The head as text, good enough to tell the format by."""
        return _plain(self.head.decode(self.encoding, "replace"))

    @cached_property
    def text(self) -> str:
        if self._encoding:
            try:
                text = self.data.decode(self._encoding)
            except UnicodeError as error:
                raise self.error(f"this is not {self._encoding} text ({error}).") from None
        else:
            decoded = _decoded(self.data)
            text, self.encoding = decoded.unicode_markup or "", decoded.original_encoding or "utf-8"
        text = _plain(text)
        text = text.rstrip("\x1a\n") if "\x1a" in text[-4:] else text
        if len(self.data.translate(None, _CONTROL_BYTES)) < len(self.data) and (odd := CONTROL.search(text)):
            line = text.count("\n", 0, odd.start()) + 1
            raise self.ask(f"{odd[0]!r} does not belong in text.", line, encoding={NAME: "if it has another encoding"})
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


def _decoded(data: bytes) -> UnicodeDammit:
    """A byte-order mark comes first. Latin-1 takes any bytes, and keeps different labels apart."""
    declared = EncodingDetector.find_declared_encoding(data[:200]) or "windows-1252"  # in XML
    return UnicodeDammit(data or b"\n", user_encodings=["utf-8", declared, "latin-1"])


def _plain(text: str) -> str:
    text = text.replace("\ufeff", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
