"""Which format a file is in. A signature in the content outranks the extension."""

import os
import re

from .foreign import refuse_foreign
from .source import CONTROL, Source
from .specified import graph6, metis
from .text.ours import OUR_LIST

# Each format with its further extensions.
FORMATS = {
    "graph6": "g6", "sparse6": "s6", "digraph6": "d6", "edgelist": "edges el", "csv": "", "tsv": "tab",
    "adjlist": "adj", "dimacs": "col clq gr", "mtx": "mm", "pajek": "net paj", "graphml": "", "gexf": "", "gml": "",
    "json": "", "npy": "", "npz": "", "arg": "", "metis": "",
}  # fmt: skip
_EXTENSIONS = {extension: name for name, others in FORMATS.items() for extension in (name, *others.split())}
_SIGNATURES = {
    "mtx": r"\A\s*%%?\s*matrixmarket",
    "gexf": r"\A\s*<(.*\n){0,30}?.*?(?<![^<])(\w+:)?gexf\b",
    "graphml": r"\A\s*<(\?xml|(\w+:)?graphml|!--|!doctype)",
    "pajek": r"^[ \t]*\*vertices\s",
    "gml": r"^[ \t]*graph\s*\[(?!\s*[\[({])",
    "dimacs": r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$",
    "json": r'\A\s*(\{\s*"(?s:.*)"\s*:\s*\[\s*\{|\[\s*\{\s*"[^"]*"\s*:|\{\s*"(nodes|links|edges|directed|graph)"\s*:)',
}


def by_extension(name: str) -> str | None:
    extension = os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]
    return "arg" if re.fullmatch(r"[ab]\d\d", extension) else _EXTENSIONS.get(extension)


def by_signature(source: Source, named: str | None) -> str | None:
    r"""The comments of DIMACS can be longer than the head of the file.

    For: '*Vertices 2\n*Edges\n1 2'
    """
    commented = not named and source.start.lstrip()[:2] in ("c ", "c\n") and len(source.head) >= 4096
    start = source.text if commented else source.start
    return next((name for name, mark in _SIGNATURES.items() if re.search(mark, start, re.I | re.M)), None)


def _by_content(source: Source, named: str | None) -> str:
    if not (signed := by_signature(source, named)) and OUR_LIST.search(source.start):
        return "edgelist"
    if not (signed or named):
        if graph6.looks_like(source.start):
            return "graph6"
        if metis.fits(source):
            return "metis"
    if signed in (None, "json") or (signed == "graphml" and "<graphml" not in source.start):
        refuse_foreign(source, trusted=bool(signed or named))
    if source.head.startswith(b"PK\x03\x04"):
        return "npy"
    return signed or named or ("arg" if CONTROL.search(source.start) else "edgelist")


def detect(source: Source) -> str:
    if source.options.format:
        return source.options.format
    if source.head.startswith(b"\x93NUMPY") or re.match(rb"PK\x03\x04.{26}[^\0]{1,200}?\.npy", source.head, re.S):
        return "npy"
    named = by_extension(source.name)
    return "arg" if named == "arg" and not source.head.startswith(b"PK\x03\x04") else _by_content(source, named)
