"""Reading networkx's dictionaries at compiled speed. In Python that takes longer than most searches.

Objects are passed by address and read through CPython's stable C API, so these kernels keep the GIL. They touch
only exact `dict`, `list`, `int`, `float` and `str` objects. Those run no Python code, so no signal handler or other
thread can run in the middle of one. They have no plain form: until they are compiled, `convert` does their job.
"""

import struct
from functools import partial
from typing import Annotated, Any

import numpy as np

from .base import External, Ints, i64
from .jit import kernel

_next: Any = External("PyDict_Next", "intc(intp, intp, intp, intp)")
_size: Any = External("PyDict_Size", "intp(intp)")
_get: Any = External("PyDict_GetItem", "intp(intp, intp)")
_length: Any = External("PyList_Size", "intp(intp)")
_item: Any = External("PyList_GetItem", "intp(intp, intp)")
_integer: Any = External("PyLong_AsLongLongAndOverflow", "int64(intp, intp)")
_equal: Any = External("PyObject_RichCompareBool", "intc(intp, intp, intc)")
_append: Any = External("PyList_Append", "intc(intp, intp)")
word_at: Any = None  # `compiler` supplies it
_MAX_VALUES = 32
# Types lie elsewhere in each process, so their addresses cannot be compiled in.
Kinds = Annotated[tuple[int, int, int, int], "UniTuple(int64, 4)"]
KINDS = id(dict), id(int), id(str), id(float)
_DICT, _INT, _STR, _FLOAT = range(4)
_TYPE_AT = object.__basicsize__ - struct.calcsize("P")  # the last field of an object's head
_EQUALS = 2  # the C API's number for ==
# Entries of a `cursor`. PyDict_Next gets the addresses of the first three, and writes the next item there.
_POSITION, _KEY, _VALUE, _SPARE = range(4)
_KEYS, _VALUES = range(2)  # rows of a table of items
# The first entries of what `read_whole` returns: whether an edge, or a vertex, has attributes that were not asked for;
# and whether one lacks the attribute that was.
_OTHER_EDGE, _OTHER_VERTEX, BARE_EDGE, BARE_VERTEX, FLAGS = range(5)


def _type(address: int) -> int:
    return word_at(address + _TYPE_AT)


def _number(label: int, numbers: int, kinds: Kinds, spare: int) -> int:
    """A vertex's number, or -1. `numbers` is a dictionary of them, or 0 if each label is its own number."""
    if not (_type(label) == kinds[_INT] or (numbers and _type(label) == kinds[_STR])):
        return -1
    found = _get(numbers, label) if numbers else label
    number = _integer(found, spare) if found else -1
    return number if number < 2**31 else -1


@partial(kernel, nogil=False)
def read_heads(rows: int, numbers: int, kinds: Kinds, heads: Ints) -> int:
    """Fill `heads` with the keys of all rows. Returns whether an edge has attributes, or -1 for other types."""
    cursor = np.empty((1, 4), np.intp)[0]
    at, step = np.intp(cursor.ctypes.data), cursor.itemsize
    arc = attributed = 0
    for v in range(_length(rows)):
        row = _item(rows, v)
        if _type(row) != kinds[_DICT] or arc + _size(row) > len(heads):
            return -1
        cursor[_POSITION] = 0
        while _next(row, at, at + step, at + 2 * step):
            heads[arc] = _number(cursor[_KEY], numbers, kinds, at + _SPARE * step)
            if heads[arc] < 0:
                return -1
            arc += 1
            if not attributed and (_type(cursor[_VALUE]) != kinds[_DICT] or _size(cursor[_VALUE])):
                attributed = 1
    return attributed if arc == len(heads) else -1


def _code(data: int, name: int, palette: int, kinds: Kinds, cursor: np.ndarray, others: np.ndarray) -> int:
    """The place of an attribute's value in the list `palette`, which grows. It is 0 for none, and -1 if unusual.

    If the dictionary `data` holds other attributes than `name`, this sets ``others[0]``.
    """
    at, step, code = np.intp(cursor.ctypes.data), cursor.itemsize, 0
    if _type(data) != kinds[_DICT]:
        return -1
    cursor[_POSITION], left = 0, _size(data)
    while left and _next(data, at, at + step, at + 2 * step):
        key, value, kind, left = cursor[_KEY], cursor[_VALUE], _type(cursor[_VALUE]), left - 1
        unusual = kind != kinds[_STR] and kind != kinds[_INT] and kind != kinds[_FLOAT]
        if _type(key) != kinds[_STR] or (unusual and _equal(key, name, _EQUALS)):
            return -1
        if not _equal(key, name, _EQUALS):
            others[0] = 1
            continue
        code = 1
        while code < _length(palette) and not _equal(_item(palette, code), value, _EQUALS):
            code += 1
        if code > _MAX_VALUES or (code == _length(palette) and _append(palette, value)):
            return -1
    return code


def _list(dictionary: int, cursor: np.ndarray, table: np.ndarray, count: int) -> int:
    """Add its keys and values to the first two rows of `table`, after `count` others. Returns the new count."""
    at, step, cursor[_POSITION] = np.intp(cursor.ctypes.data), cursor.itemsize, 0
    while count < table.shape[1] and _next(dictionary, at, at + step, at + 2 * step):
        table[_KEYS, count], table[_VALUES, count] = cursor[_KEY], cursor[_VALUE]
        count += 1
    return count


def _fetch(table: np.ndarray, count: int, cursor: np.ndarray) -> None:
    """Touch those objects. They lie all over the memory, and a tight loop waits for many of them at once."""
    total = 0
    for k in range(count):
        total ^= _type(table[_KEYS, k]) ^ _type(table[_VALUES, k])
    cursor[_SPARE] = total


@partial(kernel, nogil=False)
def read_whole(
    n: int,
    adjacency: int,
    nodes: int,
    numbers: int,
    weight: int,
    color: int,
    weights: int,
    colors: int,
    kinds: Kinds,
    most: int,
) -> np.ndarray:
    """In one array: the flags, indptr, the colours' codes, the heads and the weights' codes.

    A code is a place in the list `weights` or `colors`, which grows as new values turn up.

    It is empty unless the graph still has n vertices; or if it has more than `most` arcs, or a label or value of
    another type than those named at the top; or if an edge has the attribute `color`; or if it is torn, so that more
    arcs leave some vertex than arrive. Without a `color`, the vertices' attributes are not looked at.
    """
    if _size(adjacency) != n or _size(nodes) != n:
        return np.empty((1, 0), np.int32)[0]
    cursor = np.empty((1, 4), np.intp)[0]
    table, spare = np.empty((4, n), np.intp), np.intp(cursor.ctypes.data) + _SPARE * cursor.itemsize
    rows, arrivals = table[2], table[3]  # for each vertex: its dictionary of neighbours, and the arcs that end there
    arcs, good = 0, True
    for v in range(n):
        rows[v] = arrivals[v] = 0
    _fetch(table, _list(adjacency, cursor, table, i64(0)), cursor)
    for k in range(n):
        v = _number(table[_KEYS, k], numbers, kinds, spare)
        if good := good and 0 <= v < n and rows[v] == 0 and _type(table[_VALUES, k]) == kinds[_DICT]:
            rows[v] = table[_VALUES, k]
            arcs += _size(rows[v])
    good = good and arcs <= most
    colors_at, heads_at = FLAGS + n + 1, FLAGS + 2 * n + 1
    out, ends = np.empty((1, (heads_at + 2 * arcs) * good), np.int32)[0], np.empty((2, arcs * good), np.intp)
    if not good:
        return out
    for k in range(heads_at):
        out[k] = 0
    indptr, other_edge = out[FLAGS:colors_at], out[_OTHER_EDGE:]
    for v in range(n):
        indptr[v + 1] = _list(rows[v], cursor, ends, i64(indptr[v]))
    _fetch(ends, arcs, cursor)
    for arc in range(arcs):
        u = _number(ends[_KEYS, arc], numbers, kinds, spare)
        data = ends[_VALUES, arc]
        is_bare = _type(data) == kinds[_DICT] and not _size(data)  # as most are, which spares a call
        code = 0 if is_bare else _code(data, weight, weights, kinds, cursor, other_edge)
        is_colored = code >= 0 and color != 0 and other_edge[0] != 0 and not is_bare and _get(data, color) != 0
        if is_colored or not (0 <= u < n and code >= 0):
            return out[:0]
        out[heads_at + arc], out[heads_at + arcs + arc] = u, code
        out[BARE_EDGE] |= code == 0
        arrivals[u] += 1
    for k in range(_list(nodes, cursor, table, i64(0)) if color else 0):
        v = _number(table[_KEYS, k], numbers, kinds, spare)
        code = _code(table[_VALUES, k], color, colors, kinds, cursor, out[_OTHER_VERTEX:])
        if good := good and 0 <= v < n and code >= 0:
            out[colors_at + v] = code
            out[BARE_VERTEX] |= code == 0
    for v in range(n):  # in a graph that is not torn, as many arcs arrive at a vertex as leave it
        good &= arrivals[v] == indptr[v + 1] - indptr[v]
    return out[: len(out) * good]
