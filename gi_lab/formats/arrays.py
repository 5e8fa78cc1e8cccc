"""Arrays of numbers: a square matrix, a two-mode matrix, a list of edges, or an edge_index."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..attributes import frozen_values
from ..convert import canonical_sparse
from .draft import Draft
from .source import Origin, Source


def matrix_draft(source: Origin, matrix: Any, two_mode: bool, labels: Sequence | None = None) -> Draft:
    """`labels` are those of the rows, and for two modes then those of the columns."""
    rows, columns = matrix.shape
    if sparse.issparse(matrix):
        entries = canonical_sparse(
            matrix, quiet=isinstance(source, Source)
        ).tocoo()  # a file lists its zeros on purpose
        tails, heads, values = entries.row, entries.col, entries.data
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.dtype.kind not in "biufcO" or (
            dense.dtype == object and any(x is None or isinstance(x, str) for x in dense.flat)
        ):
            raise source.error("a matrix must hold numbers only.")
        tails, heads = np.nonzero(dense != 0)
        values = dense[tails, heads]
    weights = frozen_values(values.tolist(), lambda k: f"{source.name}: the entry in row {tails[k]}, column {heads[k]}")
    data: dict = {} if (values == 1).all() else {"weight": weights}
    labels = labels if labels is not None else [*range(rows), *range(columns)] if two_mode else range(rows)
    draft = Draft(labels, tails, heads + rows * two_mode, data, kind="matrix", weights_from="its entries")
    return draft.set_sides(rows) if two_mode else draft.as_matrix(source)


def _edge_index(source: Origin, ends: np.ndarray) -> Draft:
    """As in PyTorch Geometric: the vertices are 0 to the largest, and an undirected edge is listed both ways."""
    if ends.min(initial=0) < 0:
        raise source.error("an edge_index must hold vertex numbers, from 0.")
    source.check_size(n := int(ends.max(initial=-1)) + 1)
    draft = Draft(range(n), ends[0].astype(np.int32), ends[1].astype(np.int32), kind="edge_index").as_matrix(source)
    if draft.directed and source.options.directed is None:
        source.warn("not every edge is listed both ways, so the edge_index is directed; directed=False says otherwise.")
    return draft


def array_draft(source: Origin, array: Any) -> Draft:
    layout = source.options.layout
    if array.ndim != 2:
        raise source.error(f"expected a matrix or a list of edges, but its shape is {array.shape}.")
    rows, columns = array.shape
    if layout == "two-mode" or (rows == columns and layout != "edges"):
        return matrix_draft(source, array, layout == "two-mode")
    if layout == "matrix":
        raise source.error(f"a matrix of {rows} by {columns} is not square; see layout='two-mode'.")
    if sparse.issparse(array):
        if layout:
            raise source.error("a sparse matrix is no list of edges.")
        return matrix_draft(source, array, True)
    numbers = array.dtype.kind in "biuf"
    binary = numbers and array.size > 0 and bool(np.isin(array, (0, 1)).all())
    whole = numbers and bool((array[:, :2] % 1 == 0).all())
    as_edges = columns in (2, 3) and (whole or not numbers)
    as_index = rows == 2 and columns != 2 and (array.dtype.kind in "iu" or not columns)
    if as_edges and as_index:  # two weighted edges, unless the numbers are those of all vertices
        as_edges = len(np.unique(array)) != array.max() + 1
    binary = binary or (as_edges and numbers and columns == 3 and not array[:, 2].all())  # or a table of counts
    if not layout and ((binary and (as_edges or as_index)) or (as_edges and as_index)):
        raise source.error(
            f"this array of {rows} by {columns} could list edges or be a two-mode matrix; "
            "layout='edges' or layout='two-mode' settles it."
        )
    if as_edges:
        ends = (array[:, :2].astype(np.int64) if numbers else array[:, :2]).tolist()
        data = [{"weight": w} for w in array[:, 2].tolist()] if columns == 3 else [{}] * rows
        return Draft.of(source, {}, [(u, v, one) for (u, v), one in zip(ends, data)], kind="list of edges")
    if as_index:
        return _edge_index(source, array)
    if layout:
        raise source.error(f"an array of {rows} by {columns} is neither a list of edges nor an edge_index.")
    return matrix_draft(source, array, True)
