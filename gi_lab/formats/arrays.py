"""Arrays of numbers: a square matrix, a two-mode matrix, a list of edges, or an edge_index."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..core.attributes import frozen_values
from ..core.convert import canonical_sparse
from ..core.options import option
from .direction import as_matrix
from .draft import Draft
from .layouts import array_layout, graph6_lines
from .source import Origin, Source
from .specified import graph6
from .specified.binary import arrays_in


def matrix_draft(source: Origin, matrix: Any, two_mode: bool, labels: Sequence | None = None) -> Draft:
    """`labels` are those of the rows, and for two modes then those of the columns."""
    rows, columns = matrix.shape
    if sparse.issparse(matrix):
        # A file lists its zeros on purpose.
        entries = canonical_sparse(matrix, keep_zeros=isinstance(source, Source)).tocoo()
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
    return draft.set_sides(rows) if two_mode else as_matrix(source, draft)


def _edge_index(source: Origin, ends: np.ndarray) -> Draft:
    """As in PyTorch Geometric: the vertices are 0 to the largest, and an undirected edge is listed both ways."""
    if ends.min(initial=0) < 0:
        raise source.error("an edge_index must hold vertex numbers, from 0.")
    source.check_size(n := int(ends.max(initial=-1)) + 1)
    draft = as_matrix(source, Draft(range(n), ends[0].astype(np.int32), ends[1].astype(np.int32), kind="edge_index"))
    if draft.directed and source.options.directed is None:
        source.warn(
            f"not every edge is listed both ways, so it is directed; {option('directed', False)} says otherwise."
        )
    return draft


def array_draft(source: Origin, array: Any) -> Draft:
    if graph6_lines(source, array):
        raise source.error("this is text in graph6, and no list of edges. read_graphs takes a file of it.")
    if array.ndim != 2:
        raise source.error(f"expected a matrix or a list of edges, but its shape is {array.shape}.")
    layout = array_layout(source, array)
    source.settle(layout="edges" if layout == "edge_index" else layout)
    if layout == "edge_index":
        return _edge_index(source, array)
    if layout != "edges":
        return matrix_draft(source, array, layout == "two-mode")
    ends = (array[:, :2].astype(np.int64) if array.dtype.kind in "biuf" else array[:, :2]).tolist()
    data = [{"weight": w} for w in array[:, 2].tolist()] if array.shape[1] == 3 else [{}] * len(array)
    return Draft.of(source, {}, [(u, v, one) for (u, v), one in zip(ends, data)], kind="list of edges")


def read_numpy(source: Source) -> Iterator[Draft]:
    """BREC ships its pairs as an array of graph6 lines."""
    for array in arrays_in(source):
        if lines := graph6_lines(source, array):
            yield from (graph6.draft(source, line, number) for number, line in enumerate(lines, 1))
        else:
            yield array_draft(source, array)
