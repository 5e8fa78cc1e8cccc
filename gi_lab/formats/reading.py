"""The front door for reading: check the options, open the file, tell its format."""

import codecs
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import partial
from typing import IO, Any

import networkx as nx

from ..result import InputError
from . import binary, graph6, markup, numbered, tables
from .draft import Draft, finish
from .source import CONTROL, Options, Source

File = str | os.PathLike | IO[Any]
LINE_FORMATS = "graph6", "sparse6", "digraph6"
READERS: dict[str, Callable[[Source], Iterator[Draft]]] = {
    **dict.fromkeys(LINE_FORMATS, graph6.read),
    **{kind: partial(tables.read, kind=kind) for kind in ("edgelist", "csv", "tsv")},
    "dimacs": numbered.read_dimacs,
    "mtx": numbered.read_mtx,
    "pajek": numbered.read_pajek,
    "graphml": markup.read_graphml,
    "gml": markup.read_gml,
    "npy": binary.read_numpy,
    "npz": binary.read_numpy,
    "arg": binary.read_arg,
}
_EXTENSIONS = {name: name for name in READERS} | {
    "g6": "graph6", "s6": "sparse6", "d6": "digraph6", "col": "dimacs", "clq": "dimacs", "gr": "dimacs",
    "net": "pajek", "paj": "pajek", "edges": "edgelist", "el": "edgelist", "tab": "tsv", "mm": "mtx",
}  # fmt: skip
_SIGNATURES = {
    "mtx": r"\A\s*%%?matrixmarket",
    "graphml": r"\A\s*<(\?xml|graphml|!--|!doctype)",
    "pajek": r"^[ \t]*\*vertices\s",
    "gml": r"^[ \t]*graph\s*\[",
    "dimacs": r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$",
}
_FOREIGN = {b"BZh9": "bzip2", b"\xfd7zX": "xz", b"\xd0\xcf\x11\xe0": "Excel", b"\x89PNG": "PNG", b"%PDF": "PDF"}
_CHOICES: dict[str, tuple] = {
    "format": tuple(READERS),
    "directed": (True, False),
    "layout": ("edges", "matrix"),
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
    if source.head.startswith((b"\x93NUMPY", b"PK\x03\x04")):
        return "npy"
    if foreign := _FOREIGN.get(source.head[:4]):
        raise source.error(f"this is {foreign} data, which is not a graph format. Unpack it, or save it as CSV.")
    named, start = by_extension(source.name), source.start
    if named == "arg" or (not named and CONTROL.search(start)):
        return "arg"
    if not named and start.lstrip()[:2] in ("c ", "c\n") and len(source.head) >= 4096:
        start = source.text  # DIMACS comments can be long
    for name, signature in _SIGNATURES.items():
        if re.search(signature, start, re.I | re.M):
            return name
    if not named and re.match(r'\s*(\{\s*"|\[\s*[\[{]|(strict )?(di)?graph\b[^\n]*\s*\{\s)', start):
        raise source.error("this looks like JSON or DOT, which are not supported.")
    return named or ("graph6" if graph6.looks_like(start) else "edgelist")


def check_options(given: dict[str, Any]) -> Options:
    known = [option.name for option in fields(Options)]
    for name, value in given.items():
        if name not in known:
            raise InputError(f"Unknown option {name!r}; choose from {', '.join(known)}.")
        if value is not None and value not in _CHOICES.get(name, (value,)):
            raise InputError(f"{name} must be one of {', '.join(map(repr, _CHOICES[name]))}, not {value!r}.")
    try:
        "".encode(codecs.lookup(given.get("encoding") or "utf-8").name)
    except LookupError:
        raise InputError(f"Unknown encoding {given['encoding']!r}.") from None
    return Options(**given)


@contextmanager
def opened(file: File, options: Options) -> Iterator[Source]:
    if hasattr(file, "read"):
        yield Source(file, str(getattr(file, "name", "the input")), options)  # type: ignore[arg-type]
        return
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"Expected a path or an open file, not {type(file).__name__}.")
    try:
        stream = open(os.path.expanduser(file), "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(file)}: {getattr(error, 'strerror', error)}.") from None
    with stream:
        yield Source(stream, os.fsdecode(file), options)


def graphs_in(source: Source) -> Iterator[nx.Graph]:
    return (finish(source, draft) for draft in READERS[detect(source)](source))


def read_graphs(path: File, **options: Any) -> Iterator[nx.Graph]:
    """Each graph in a file. The graph6 family is read line by line. The options are those of `read_graph`."""

    def graphs(checked: Options) -> Iterator[nx.Graph]:
        with opened(path, checked) as source:
            yield from graphs_in(source)

    return graphs(check_options(options))


def read_graph(path: File, **options: Any) -> nx.Graph:
    """The one graph in a file, given by its path or already open. Weights arrive in the attribute "weight".

    What is ambiguous is settled by a rule, with an InputWarning that names the option to settle it:

    Args:
        format: graph6, sparse6, digraph6, dimacs, edgelist, csv, tsv, mtx, graphml, gml, pajek, npy, npz or arg.
        directed: True or False overrides the file. A list that does not say is undirected.
        weight: the column or attribute with the weights. None drops them.
        layout: whether a table is "edges" or a "matrix".
        header: whether a table's first row holds names.
        repeated: "keep" repeated edges as parallel ones, or "merge" them.
        delimiter, decimal, encoding: what parts the fields, the decimal mark, and the text's encoding.

    >>> from io import StringIO
    >>> list(read_graph(StringIO("Von;Nach;Gewicht\\na;b;1,5")).edges(data="weight"))
    [('a', 'b', 1.5)]
    """
    with opened(path, check_options(options)) as source:
        graphs = graphs_in(source)
        if (first := next(graphs, None)) is None:
            raise source.error("there is no graph in it.")
        if next(graphs, None) is not None:
            raise source.error("it holds more than one graph. read_graphs and `gi-lab unique` take such files.")
        return first
