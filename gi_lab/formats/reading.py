"""The front door for reading: check the options, open the file, tell its format."""

import codecs
import os
import re
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import partial
from typing import IO, Any

import networkx as nx

from ..brief import shown
from ..result import InputError
from . import binary, dimacs, gml, graph6, markup, matrixmarket, nodelink, pajek, text
from .draft import Draft, without_collector
from .foreign import refuse_foreign
from .source import CONTROL, Options, Source

File = str | os.PathLike | IO[Any]
LINE_FORMATS = "graph6", "sparse6", "digraph6"
READERS: dict[str, Callable[[Source], Iterator[Draft]]] = {
    **dict.fromkeys(LINE_FORMATS, graph6.read),
    **{kind: partial(text.read, kind=kind) for kind in ("edgelist", "csv", "tsv", "adjlist")},
    "dimacs": dimacs.read,
    "mtx": matrixmarket.read,
    "pajek": pajek.read,
    "graphml": markup.read_graphml,
    "gexf": markup.read_gexf,
    "gml": gml.read,
    "json": nodelink.read,
    "npy": binary.read_numpy,
    "npz": binary.read_numpy,
    "arg": binary.read_arg,
}
_EXTENSIONS = {name: name for name in READERS} | {
    "g6": "graph6", "s6": "sparse6", "d6": "digraph6", "col": "dimacs", "clq": "dimacs", "gr": "dimacs",
    "net": "pajek", "paj": "pajek", "edges": "edgelist", "el": "edgelist", "tab": "tsv", "mm": "mtx", "adj": "adjlist",
}  # fmt: skip
_SIGNATURES = {
    "mtx": r"\A\s*%%?\s*matrixmarket",
    "gexf": r"\A\s*<(.*\n){0,30}?.*?(?<![^<])(\w+:)?gexf\b",
    "graphml": r"\A\s*<(\?xml|(\w+:)?graphml|!--|!doctype)",
    "pajek": r"^[ \t]*\*vertices\s",
    "gml": r"^[ \t]*graph\s*\[(?!\s*[\[({])",
    "dimacs": r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$",
    "json": r'\A\s*(\{\s*"(?s:.*)"\s*:\s*\[\s*\{|\[\s*\{\s*"[^"]*"\s*:|\{\s*"(nodes|links|edges|directed|graph)"\s*:)',
}
_CHOICES: dict[str, tuple] = {
    "format": tuple(READERS),
    "directed": (True, False),
    "layout": ("edges", "matrix", "two-mode"),
    "header": (True, False),
    "repeated": ("keep", "merge"),
    "delimiter": (",", ";", "\t", "|", " ", ":", "-"),
    "decimal": (".", ","),
}


def by_extension(name: str) -> str | None:
    extension = os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]
    return "arg" if re.fullmatch(r"[ab]\d\d", extension) else _EXTENSIONS.get(extension)


def detect(source: Source) -> str:
    """A signature in the content outranks the extension."""
    if source.options.format:
        return source.options.format
    named, start = by_extension(source.name), source.start
    if named == "arg" and not source.head.startswith((b"\x93NUMPY", b"PK\x03\x04")):
        return "arg"
    if source.head.startswith(b"\x93NUMPY") or re.match(rb"PK\x03\x04.{26}[^\0]{1,200}?\.npy", source.head, re.S):
        return "npy"
    if not named and start.lstrip()[:2] in ("c ", "c\n") and len(source.head) >= 4096:
        start = source.text  # DIMACS comments can be long
    signed = next((name for name, mark in _SIGNATURES.items() if re.search(mark, start, re.I | re.M)), None)
    if signed == "graphml" and "<graphml" not in start or signed in (None, "json"):
        if not signed and not named and graph6.looks_like(start):
            return "graph6"
        refuse_foreign(source, trusted=bool(signed or named))
    if source.head.startswith(b"PK\x03\x04"):
        return "npy"
    return signed or named or ("arg" if CONTROL.search(start) else "edgelist")


def check_options(given: dict[str, Any]) -> Options:
    known = [option.name for option in fields(Options)]
    for name, value in given.items():
        if name not in known:
            raise InputError(f"Unknown option {name!r}; choose from {', '.join(known)}.")
        if value is not None and name in _CHOICES and value not in _CHOICES[name]:
            raise InputError(f"{name} must be one of {', '.join(map(repr, _CHOICES[name]))}, not {value!r}.")
    if (ends := given.get("columns")) is not None and (
        isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2
    ):
        raise InputError(f"columns must be two names or positions, as in columns=('u', 'v'), not {shown(ends)}.")
    try:
        "".encode(codecs.lookup(given.get("encoding") or "utf-8").name)
    except LookupError:
        raise InputError(f"Unknown encoding {given['encoding']!r}.") from None
    return replace(Options(**given), columns=None if ends is None else tuple(ends))


@contextmanager
def opened(file: File, options: Options, slack: float = 0.0) -> Iterator[Source]:
    if hasattr(file, "read"):
        yield Source(file, str(getattr(file, "name", "the input")), options, slack)  # type: ignore[arg-type]
        return
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"Expected a path or an open file, not {type(file).__name__}.")
    try:
        stream = open(os.path.expanduser(file), "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(file)}: {getattr(error, 'strerror', error)}.") from None
    with stream:
        status = os.fstat(stream.fileno())
        yield Source(stream, os.fsdecode(file), options, slack, status.st_size * stat.S_ISREG(status.st_mode))


def drafts_in(source: Source) -> Iterator[Draft]:
    try:
        for draft in READERS[detect(source)](source):
            yield draft.settled(source)
    except MemoryError:
        raise source.error("there is not enough memory to read it.") from None


@without_collector()
def only_draft(source: Source) -> Draft:
    drafts = drafts_in(source)
    if (first := next(drafts, None)) is None:
        raise source.error("there is no graph in it.")
    if next(drafts, None) is not None:
        raise source.error("it holds more than one graph. read_graphs and `gi-lab unique` take such files.")
    return first


def read_graphs(path: File, **options: Any) -> Iterator[nx.Graph]:
    """Each graph in a file. The graph6 family is read line by line. The options are those of `read_graph`."""

    def graphs(checked: Options) -> Iterator[nx.Graph]:
        with opened(path, checked) as source:
            yield from (draft.networkx() for draft in drafts_in(source))

    return graphs(check_options(options))


def read_graph(path: File, **options: Any) -> nx.Graph:
    """The one graph in a file, given by its path or already open. Weights arrive in the attribute "weight".

    What is ambiguous gives an InputWarning or an InputError that names the option to settle it:

    Args:
        format: graph6, sparse6, digraph6, dimacs, edgelist, csv, tsv, adjlist, mtx, graphml, gexf, gml, json, pajek,
            npy, npz or arg.
        directed: True or False overrides the file. A list that does not say is undirected.
        weight: the column or attribute with the weights, a list of them, or a function. None drops them.
        columns: the two columns with the ends of the edges, by name or by position from 0.
        layout: whether a table is "edges", a "matrix", or "two-mode": rows against columns, coloured apart.
        header: whether a table's first row holds names.
        repeated: "keep" repeated edges as parallel ones, or "merge" them.
        delimiter, decimal, encoding: what parts the fields, the decimal mark, and the text's encoding.

    >>> from io import StringIO
    >>> list(read_graph(StringIO("Von;Nach;Gewicht\\na;b;1,5")).edges(data="weight"))
    [('a', 'b', 1.5)]
    """
    with opened(path, check_options(options)) as source:
        return only_draft(source).networkx()
