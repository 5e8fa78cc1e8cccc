"""What an array, a list of rows or a pandas table holds: "matrix", "two-mode", "edges" or an "edge_index"."""

from typing import Any

import numpy as np
from scipy import sparse

from ..core.convert import matrix_like
from ..core.errors import InputError
from .source import LAYOUTS, Origin, Source
from .specified import graph6
from .vocabulary import named_ends, names_columns


def graph6_lines(source: Origin, array: Any) -> list[bytes] | None:
    """Text that is all valid graph6. Short names such as Bo and Cy are too, so in a table one must be long."""
    if source.options.layout or sparse.issparse(array) or array.dtype.kind not in "SU" or not array.size:
        return None
    lines = [(x if isinstance(x, bytes) else x.encode()).strip() for x in array.ravel().tolist()]
    telling = array.ndim != 2 or max(map(len, lines)) > 4
    return lines if all(map(graph6.is_valid, lines)) and telling else None


def _list_layouts(array: np.ndarray) -> list[str]:
    """The ways in which it could list edges."""
    (rows, columns), numbers = array.shape, array.dtype.kind in "biuf"
    as_edges = columns in (2, 3) and (not numbers or bool((array[:, :2] % 1 == 0).all()))
    as_index = rows == 2 and columns != 2 and (array.dtype.kind in "iu" or not columns)
    if as_edges and as_index:  # two weighted edges, unless the numbers are those of all vertices
        as_edges = len(np.unique(array)) != int(array.max()) + 1
    return ["edges"] * as_edges + ["edge_index"] * as_index


def _like_counts(array: np.ndarray, as_edges: bool) -> bool:
    """Whether it has only bits, or a weight of 0."""
    if array.dtype.kind not in "biuf" or not array.size:
        return False
    return bool(np.isin(array, (0, 1)).all()) or (as_edges and array.shape[1] == 3 and not array[:, 2].all())


def _could_list_edges(square: Any) -> bool:
    """Two pairs or three triples, which make no loop and no weight of 0, and are not plainly an adjacency matrix."""
    if sparse.issparse(square) or square.dtype.kind not in "iuf" or len(square) not in (2, 3):
        return False
    are_ends = (square[:, :2] % 1 == 0).all() and (square[:, 0] != square[:, 1]).all()
    return bool(are_ends and np.all(square[:, 2:])) and not matrix_like(square.tolist())


def _either(source: Origin, *layouts: str) -> InputError:
    return source.ask("its numbers can be read in several ways.", layout={name: LAYOUTS[name] for name in layouts})


def _list_layout(source: Origin, array: Any) -> str:
    """For an array that is no adjacency matrix."""
    lists = [] if sparse.issparse(array) else _list_layouts(array)
    if source.options.layout and not lists:
        raise source.error(f"an array of shape {array.shape} is neither a list of edges nor an edge_index.")
    if lists and not source.options.layout and (len(lists) > 1 or _like_counts(array, "edges" in lists)):
        raise _either(source, "edges", "two-mode")
    return lists[0] if lists else "two-mode"


def array_layout(source: Origin, array: Any) -> str:
    layout, (rows, columns) = source.options.layout, array.shape
    if rows == columns and not (layout or isinstance(source, Source)) and _could_list_edges(array):
        raise _either(source, "matrix", "edges")
    if layout == "two-mode" or (rows == columns and layout != "edges"):
        return layout or "matrix"
    if layout == "matrix":
        raise source.ask(f"a matrix of {rows} by {columns} is not square.", layout={"two-mode": LAYOUTS["two-mode"]})
    return _list_layout(source, array)


def rows_are_edges(source: Origin, rows: list) -> bool:
    """Of rows of numbers with one length, tuples are edges and lists an array, as long as only one makes sense."""
    layout, n, width, tuples = source.options.layout, len(rows), len(rows[0]), isinstance(rows[0], tuple)
    if layout:
        return layout == "edges" and width in (2, 3)
    if n == width and n in (2, 3) and not matrix_like(rows):
        if tuples == (n == 3 and all(row[k] == 0 for k, row in enumerate(rows))):
            raise _either(source, "matrix", "edges")
        return tuples
    return tuples and n != width


def with_labels_in_place(frame: Any) -> Any:
    """The ends may be in the index, and the labels of a matrix in its first column."""
    if all(frame.index.names) and named_ends(list(map(str, [*frame.index.names, *frame.columns]))):
        return frame.reset_index()
    labelled = frame.shape[1] == len(frame) + 1 > 2 and isinstance(frame.columns[0], str)
    return frame.set_index(frame.columns[0]) if labelled and set(frame.iloc[:, 0]) == set(frame.columns[1:]) else frame


def frame_layout(source: Origin, frame: Any, square: bool) -> str:
    """A `square` one has the same labels for its rows and columns."""
    texts, index = list(map(str, frame.columns)), frame.index.tolist()
    if source.options.columns or named_ends(texts) or not all(kind.kind in "biuf" for kind in frame.dtypes):
        return "edges"
    if square:
        if index in ([0, 1], [0, 1, 2]) and not matrix_like(frame.to_numpy().tolist()):
            raise _either(source, *LAYOUTS)
        return "matrix"
    named_rows = bool(index) and all(isinstance(x, str) for x in index)
    if named_rows and len(texts) > 3 and not names_columns(texts):
        return "two-mode"
    if named_rows or (len(index) > 2 and frame.isin([0, 1]).all(axis=None)):
        raise _either(source, *LAYOUTS)
    return "edges"
