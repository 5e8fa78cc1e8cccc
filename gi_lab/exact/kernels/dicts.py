"""Reading networkx's dictionaries at compiled speed. In Python that takes longer than most searches.

Objects are passed by address and read through CPython's stable C API, so this kernel keeps the GIL.
The caller must hold references to them for the length of the call.
"""

from functools import partial
from typing import Any

import numpy as np
from numba import types

from .jit import kernel

_address = types.intp
_next: Any = types.ExternalFunction("PyDict_Next", types.intc(_address, _address, _address, _address))
_size: Any = types.ExternalFunction("PyDict_Size", types.intp(_address))
_get: Any = types.ExternalFunction("PyDict_GetItem", _address(_address, _address))
_integer: Any = types.ExternalFunction("PyLong_AsLongLong", types.int64(_address))
_clear_error: Any = types.ExternalFunction("PyErr_Clear", types.void())

MAX_ARCS = 4_000_000  # more would keep Ctrl-C waiting


@partial(kernel, nogil=False)
def read_rows(adjacency: int, numbers: int, weight: int) -> tuple[np.ndarray, np.ndarray]:
    """(indptr, heads) of a dictionary of dictionaries, or an empty indptr if it is not that simple.

    `numbers` maps labels to their rows; 0 says to try them as small integers. An edge that has the
    attribute `weight` is not simple, unless that is 0.
    """
    n = _size(adjacency)
    cursor = np.empty((1, 3), np.intp)[0]  # position, key, value
    at = np.intp(cursor.ctypes.data)
    key, value = at + cursor.itemsize, at + 2 * cursor.itemsize
    rows, row_of = np.empty((1, n), np.intp)[0], np.empty((1, 2 * n + 2), np.int32)[0]
    indptr = np.empty((1, n + 1), np.int32)[0]
    for label in range(len(row_of)):
        row_of[label] = label if numbers and label < n else -1
    cursor[0], indptr[0], simple = 0, 0, True
    for v in range(n):
        _next(adjacency, at, key, value)
        rows[v], size = cursor[2], _size(cursor[2])
        label = v if numbers else _integer(cursor[1])
        simple = 0 <= size <= MAX_ARCS - indptr[v] and 0 <= label < len(row_of) and (numbers or row_of[label] < 0) != 0
        if not simple:
            break
        row_of[label], indptr[v + 1] = v, indptr[v] + size
    heads = np.empty((1, indptr[n] if simple else 0), np.int32)[0]
    for v in range(n if simple else 0):
        cursor[0] = 0
        for arc in range(indptr[v], indptr[v + 1]):
            label = -1
            if _next(rows[v], at, key, value) and not (
                weight and _size(cursor[2]) and (_size(cursor[2]) < 0 or _get(cursor[2], weight))
            ):
                found = _get(numbers, cursor[1]) if numbers else cursor[1]
                label = _integer(found) if found else -1
            if not 0 <= label < len(row_of) or row_of[label] < 0:
                _clear_error()
                return indptr[:0], heads
            heads[arc] = row_of[label]
    _clear_error()
    return indptr[: n + 1 if simple else 0], heads
