"""The front door for reading: check the options, open the file, tell its format."""

import codecs
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from functools import partial
from typing import IO, Any

import networkx as nx

from ..core.brief import shown
from ..core.errors import InputError
from ..core.options import option
from . import arrays, nodelink
from .detection import detect
from .direction import settle_direction
from .draft import Draft, without_collector
from .source import Options, Origin, Source
from .specified import binary, dimacs, gml, graph6, markup, matrixmarket, metis, pajek
from .text.reader import NOTATIONS, read_text
from .weights import take_weights

File = str | os.PathLike | IO[Any]
LINE_FORMATS = "graph6", "sparse6", "digraph6"
_TABLES = "edgelist", "csv", "tsv", "adjlist"
READERS: dict[str, Callable[[Source], Iterator[Draft]]] = {
    **dict.fromkeys(LINE_FORMATS, graph6.read),
    **{kind: partial(read_text, kind=kind) for kind in (*_TABLES, *NOTATIONS)},
    "dimacs": dimacs.read,
    "metis": metis.read,
    "mtx": matrixmarket.read,
    "pajek": pajek.read,
    "graphml": markup.read_graphml,
    "gexf": markup.read_gexf,
    "gml": gml.read,
    "json": nodelink.read,
    "npy": arrays.read_numpy,
    "npz": arrays.read_numpy,
    "arg": binary.read_arg,
}
_CHOICES: dict[str, tuple] = {
    "format": tuple(READERS),
    "directed": (True, False),
    "layout": ("edges", "matrix", "two-mode"),
    "header": (True, False),
    "index": (True, False),
    "repeated": ("keep", "merge"),
    "delimiter": (",", ";", "\t", "|", " ", ":", "-"),
    "decimal": (".", ","),
}
# The options that only some formats take.
_TAKEN_BY = {
    "layout": (*_TABLES, *NOTATIONS, "mtx", "npy", "npz"),
    "columns": (*_TABLES, "json", "brackets"),
    "skip": (*_TABLES, *NOTATIONS),
    "index": (*_TABLES, "brackets", "printout"),
    "comments": (*_TABLES, *NOTATIONS),
    "header": (*_TABLES, "printout"),
    "delimiter": _TABLES,
}


def _comment_marks(given: Any) -> tuple[str, ...]:
    marks = () if given is None else given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(mark, str) and mark.strip() for mark in marks):
        raise InputError(f"comments must be None, a mark such as '#', or a list of marks, not {shown(marks)}.")
    return tuple(marks)


def _two_columns(ends: Any) -> tuple:
    if isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2:
        raise InputError(f"columns must be two names or positions, as in ('u', 'v'), not {shown(ends)}.")
    return tuple(ends)


def check_options(given: dict[str, Any]) -> Options:
    known = [field.name for field in fields(Options)]
    for name, value in given.items():
        if name not in known:
            raise InputError(f"Unknown option {name!r}; choose from {', '.join(known)}.")
        if value is not None and name in _CHOICES and value not in _CHOICES[name]:
            raise InputError(f"{name} must be one of {', '.join(map(repr, _CHOICES[name]))}, not {value!r}.")
    options = Options(**given)
    if options.skip is not None and not (isinstance(options.skip, int) and options.skip >= 0):
        raise InputError(f"skip must be a number of rows, 0 or more, not {shown(options.skip)}.")
    try:
        "".encode(codecs.lookup(options.encoding or "utf-8").name)
    except LookupError:
        raise InputError(f"Unknown encoding {options.encoding!r}.") from None
    if not isinstance(options.missing, str | None):
        raise InputError(f"missing must be the text that stands for a gap, such as '{options.missing}'.")
    columns = None if options.columns is None else _two_columns(options.columns)
    return replace(options, columns=columns, comments=_comment_marks(options.comments) if "comments" in given else None)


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
        status = os.fstat(stream.fileno())
        yield Source(stream, os.fsdecode(file), options, status.st_size * stat.S_ISREG(status.st_mode))


def finish(source: Origin, draft: Draft, only_by_name: bool = False) -> Draft:
    """What all formats share. With `only_by_name`, no attribute is taken as the weight for holding numbers."""
    source.check_size(len(draft.labels), len(draft.tails))
    if draft.raw:
        take_weights(source, draft, only_by_name)
    elif source.stated.weight not in (None, "weight") and len(draft.tails):
        cause = f"the edges have no named attributes, and so no {shown(source.stated.weight)}."
        raise source.misfit("weight", f"{cause} Leave that option out to take their own weights.")
    if source.stated.weight is None and "weight" in draft.edge_data:
        del draft.edge_data["weight"]
        draft.dropped.append("weight")
    settle_direction(source, draft)
    source.give_warnings()
    return draft


def _mention_unused(source: Source, kind: str) -> None:
    for name, formats in _TAKEN_BY.items():
        if (value := getattr(source.stated, name)) and kind not in formats and value != "edges":
            source.warn(f"{option(name, value)} does not apply to {kind}.")


def drafts_in(source: Source) -> Iterator[Draft]:
    """While the caller has one, `source.options` are those that read it without a guess."""
    try:
        kind = detect(source)
        for count, draft in enumerate(READERS[kind](source)):
            source.settle(format=source.options.format or kind)
            if not count:
                _mention_unused(source, source.options.format or kind)
            yield finish(source, draft)
            source.options = source.stated
    except MemoryError:
        raise source.lack_of_memory() from None


def as_networkx(source: Source, draft: Draft) -> nx.Graph:
    with suppress(MemoryError):  # the error is made afterwards, once the part that was built is freed
        return draft.networkx()
    raise source.lack_of_memory()


@without_collector()
def only_draft(source: Source) -> Draft:
    drafts = drafts_in(source)
    if (first := next(drafts, None)) is None:
        raise source.error("there is no graph in it.")
    if next(drafts, None) is not None:
        raise source.error("it holds more than one graph. read_graphs and `gi-lab unique` take such files.")
    return first


def read_graphs(path: File, **options: Any) -> Iterator[nx.Graph]:
    r"""Go through the graphs in a file that holds several.

    Files of the graph6 family are read line by line, so they may be of any length.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be gzipped.
    **options
        Those of `read_graph`.

    Returns
    -------
    iterator of networkx graphs
        The graphs in the order of the file. It can be gone through once; ``list(...)`` keeps them.

    Examples
    --------
    >>> import io
    >>> import gi_lab as gi
    >>> gi.classify(gi.read_graphs(io.StringIO("Bw\nBg\nBo\n"), format="graph6"))
    [[0], [1, 2]]
    """

    def graphs(checked: Options) -> Iterator[nx.Graph]:
        with opened(path, checked) as source:
            yield from (as_networkx(source, draft) for draft in drafts_in(source))

    return graphs(check_options(options))


def read_graph(path: File, **options: Any) -> nx.Graph:
    r"""Read the one graph in a file.

    Whatever you do not state is taken from the file. Where the file could mean two things, an `InputError` names the
    option that settles it.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be gzipped.
    **options
        Any of these:

        - `format` is "graph6", "sparse6", "digraph6", "dimacs", "metis", "edgelist", "csv", "tsv", "adjlist", "mtx",
          "graphml", "gexf", "gml", "json", "pajek", "npy", "npz" or "arg". For typed text it is "links", "colons",
          "brackets" or "printout".
        - `directed`, True or False, overrides the file. A list of edges that does not say is undirected.
        - `weight` names the column or attribute with the weights, or is a list of names or a function. None drops them.
        - `columns` gives the two columns with the ends of the edges, by name or by position from 0.
        - `layout` says whether a table holds "edges", a "matrix", or is "two-mode", with one kind of vertex in its rows
          and another in its columns.
        - `skip` is the number of rows of a title above a table. Comments and blank lines do not count.
        - `header` says whether a table's first row names its columns, and `index` whether its first column names its
          rows.
        - `comments` is the mark that starts a comment, or a list of marks. With None, no line is a comment.
        - `missing` is the word, such as "NA", that stands for an empty cell. With "", no word does.
        - `repeated` is "keep" to keep repeated edges as parallel ones, or "merge".
        - `delimiter` is what parts the fields, `decimal` the decimal mark, and `encoding` that of the text.

    Returns
    -------
    networkx graph
        Weights are in the edge attribute "weight". It is directed, or a multigraph, if the file's graph is.

    See Also
    --------
    read_graphs : For a file of several graphs.
    to_graph : For data that is already in Python.

    Examples
    --------
    >>> import io
    >>> import gi_lab as gi
    >>> graph = gi.read_graph(io.StringIO("source,target,weight\nann,bo,1.5\nbo,cy,2"))
    >>> list(graph.edges(data="weight"))
    [('ann', 'bo', 1.5), ('bo', 'cy', 2)]
    """
    with opened(path, check_options(options)) as source:
        return as_networkx(source, only_draft(source))
