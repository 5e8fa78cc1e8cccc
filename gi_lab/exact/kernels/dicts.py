"""Reading networkx's dictionaries at compiled speed. In Python that takes longer than most searches.

Objects are passed by address and read through CPython's stable C API, so this kernel keeps the GIL. It touches
only exact `dict`, `int` and `str` objects. Those run no Python code, so no signal handler or other thread can
run in the middle of it.
"""

import struct
from functools import partial
from typing import Any

import numpy as np
from numba import types

from .jit import intrinsic, kernel

_address = types.intp
_next: Any = types.ExternalFunction("PyDict_Next", types.intc(_address, _address, _address, _address))
_size: Any = types.ExternalFunction("PyDict_Size", types.intp(_address))
_get: Any = types.ExternalFunction("PyDict_GetItem", _address(_address, _address))
_length: Any = types.ExternalFunction("PyList_Size", types.intp(_address))
_item: Any = types.ExternalFunction("PyList_GetItem", _address(_address, types.intp))
_integer: Any = types.ExternalFunction("PyLong_AsLongLongAndOverflow", types.int64(_address, _address))
_TYPE_AT = object.__basicsize__ - struct.calcsize("P")  # the last field of an object's head


@intrinsic
def _type(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        word = values[0].type
        return builder.load(builder.inttoptr(builder.add(values[0], word(_TYPE_AT)), word.as_pointer()))

    return _address(_address), emit


@partial(kernel, nogil=False)
def read_heads(rows: int, numbers: int, dict_type: int, int_type: int, str_type: int, heads: np.ndarray) -> int:
    cursor = np.empty((1, 4), np.intp)[0]  # position, key, value, overflow
    at, step = np.intp(cursor.ctypes.data), cursor.itemsize
    arc = attributed = 0
    for v in range(_length(rows)):
        row = _item(rows, v)
        if _type(row) != dict_type or arc + _size(row) > len(heads):
            return -1
        cursor[0] = 0
        while _next(row, at, at + step, at + 2 * step):
            label, data = cursor[1], cursor[2]
            if not (_type(label) == int_type or (numbers and _type(label) == str_type)):
                return -1
            found = _get(numbers, label) if numbers else label
            number = _integer(found, at + 3 * step) if found else -1
            if not 0 <= number < 2**31:
                return -1
            heads[arc] = number
            arc += 1
            if not attributed and (_type(data) != dict_type or _size(data)):
                attributed = 1
    return attributed if arc == len(heads) else -1


def compiled_heads(rows: list, numbers: dict | None, heads: np.ndarray) -> int:
    """Fill `heads` with the keys of all rows. Returns whether an edge has attributes, or -1 for other types.

    `numbers` must have only exact `int` and `str` keys. Without it, the keys are the numbers themselves.
    """
    return read_heads(id(rows), id(numbers) if numbers else 0, id(dict), id(int), id(str), heads)
