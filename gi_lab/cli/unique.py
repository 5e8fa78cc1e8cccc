"""One line for each isomorphism class of a stream. Only keys are held."""

import sys
from argparse import Namespace

import numpy as np
from tqdm import tqdm

from ..core.deadline import Deadline
from ..exact.kernels.batch import MAX_VERTICES, SKIPPED, canonical_lines
from ..exact.keys import digest
from ..formats.detection import detect
from ..formats.reading import LINE_FORMATS, opened
from ..formats.source import Options, Source
from ..formats.specified import graph6
from .graphs import file_of

_AT_ONCE = 4096  # lines between two looks at the clock


def _small_keys(lines: list[bytes], deadline: Deadline) -> list[bytes]:
    text = np.frombuffer(bytearray(b"\n".join(lines)), np.uint8)
    canonical_lines.allow(500 * len(text), deadline)
    deadline.run(lambda: canonical_lines(text), not canonical_lines.compiled and len(lines) > 1)
    return text.tobytes().split(b"\n")


def _key(source: Source, line: bytes, number: int, deadline: Deadline) -> bytes:
    """A small simple graph gets the same key whichever way its line is written."""
    g = graph6.decode(source, line, number)
    if g.n <= MAX_VERTICES and g.is_plain and not g.has_loops:
        return _small_keys([graph6.encode(g)], deadline)[0]
    return digest(g, deadline).encode()


def unique(args: Namespace) -> int:
    deadline, seen, out = Deadline(args.timeout), {b""}, sys.stdout.buffer
    with (
        opened(file_of(args.file), Options()) as source,
        tqdm(unit=" graphs", disable=None, leave=False, delay=2) as bar,
    ):
        if (kind := detect(source)) not in (*LINE_FORMATS, "edgelist"):
            raise source.error(f"unique reads graph6, sparse6 and digraph6, one graph a line, but this is {kind}.")
        for first, batch in source.batches():
            for start in range(0, len(batch), _AT_ONCE):
                deadline.check()
                lines, fresh = batch[start : start + _AT_ONCE], []
                try:
                    for number, (line, key) in enumerate(zip(lines, _small_keys(lines, deadline)), first + start):
                        if key and key[0] == SKIPPED:
                            key = b"" if graph6.is_blank(line) else _key(source, line, number, deadline)
                            line = line.strip().rpartition(b"<<")[2]
                        if key not in seen:
                            seen.add(key)
                            fresh.append(line)
                finally:  # what came before a bad line is still right
                    out.write(b"\n".join([*fresh, b""]))
                    out.flush()
                bar.update(len(lines))
    return 0
