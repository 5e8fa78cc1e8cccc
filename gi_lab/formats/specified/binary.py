"""NumPy's .npy and .npz, which are never unpickled, and the ARG database's unlabelled graphs."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ...core.graph import MAX_DENSE
from ..draft import Draft
from ..limits import MAX_BYTES, MAX_EDGES, MAX_VERTICES
from ..source import Source


def _matrices(data: bytes) -> Iterator[Any]:
    if data[:2] != b"PK":
        yield np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
        return
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if sum(member.file_size for member in members) > MAX_BYTES:
        raise ValueError(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
    if not all(member.filename.endswith(".npy") for member in members):
        raise ValueError("it is a zip archive of other files; save a spreadsheet as CSV")
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    if "format" not in arrays:
        yield from arrays.values()
    elif arrays["shape"].max() > MAX_VERTICES:
        raise ValueError(f"the limit is {MAX_VERTICES:,} vertices")
    else:
        matrix = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        yield matrix


def arrays_in(source: Source) -> Iterator[Any]:
    data = source.data
    try:
        for matrix in _matrices(data):
            if (matrix.nnz if sparse.issparse(matrix) else np.count_nonzero(matrix)) > 2 * MAX_EDGES:
                raise ValueError(f"the limit is {MAX_EDGES:,} edges")
            yield matrix
    except MemoryError:
        raise
    except Exception as error:  # damaged archives and headers raise a dozen kinds
        raise source.error(f"cannot read a matrix from it: {error}") from None


def write_numpy(graph: nx.Graph, packed: bool) -> bytes:
    """A dense .npy, or SciPy's sparse .npz."""
    if len(graph) > MAX_DENSE and not packed:
        raise ValueError(f"a dense matrix is limited to {MAX_DENSE:,} vertices")
    matrix = nx.to_scipy_sparse_array(graph) if len(graph) else sparse.csr_array((0, 0))
    stream = io.BytesIO()
    if packed:
        sparse.save_npz(stream, matrix)
    else:
        np.save(stream, matrix.toarray(), allow_pickle=False)
    return stream.getvalue()


def _broken(source: Source, word: int) -> InputError:
    cause = f"it is neither text nor a graph in the ARG format (byte {2 * word})."
    return source.ask(cause, encoding={"utf-16-le": "if it is UTF-16 without a byte-order mark"})


def read_arg(source: Source) -> Iterator[Draft]:
    """Little-endian 16-bit words: n, then each vertex's number of arcs and their heads."""
    data = source.data
    words = np.frombuffer(data[: len(data) // 2 * 2], "<u2")
    n, at = int(words[0]) if len(words) else -1, 1
    rows = [words[:0]]
    for v in range(n):
        heads = words[at + 1 : at + 1 + int(words[at])] if at < len(words) else None
        if heads is None or len(heads) != words[at] or (heads >= n).any():
            raise _broken(source, at)
        source.check_size(0, at - v - 1 + len(heads))
        rows.append(heads)
        at += 1 + len(heads)
    if 2 * at != len(data):
        raise _broken(source, at)
    tails = np.repeat(np.arange(n), [len(heads) for heads in rows[1:]])
    yield Draft(range(n), tails, np.concatenate(rows).astype(np.int32), directed=True, kind="ARG")
