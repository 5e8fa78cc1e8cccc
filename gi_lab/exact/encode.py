"""Any graph as a vertex-coloured graph with one integer kind on each arc.

A kind stands for all the weights from u to v and all those from v to u, so direction, parallel edges
and weights need no code of their own further down. Each distinct value has one number, in all the graphs that are
encoded together.
"""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..core.attributes import has_own_equality
from ..core.brief import shown
from ..core.errors import InputError
from ..core.graph import Graph

NO_KINDS = np.empty(0, np.int32)


class Coded(NamedTuple):
    """A graph as the kernels take it, with a colour for each vertex.

    `arcs` is (indptr, heads, kinds). `indptr` need not start at 0: pieces share their arrays.
    """

    arcs: tuple[np.ndarray, np.ndarray, np.ndarray]
    colors: np.ndarray

    @property
    def vertices(self) -> np.ndarray:
        return np.arange(len(self.colors), dtype=np.int32)

    @property
    def size(self) -> int:
        """Its vertices and arcs together, as a measure of work."""
        return len(self.colors) + self.arcs[0].item(-1) - self.arcs[0].item(0)


def recolored(g: Coded, values: np.ndarray) -> Coded | None:
    """The graph with each colour split by `values`, in their order; or None if they split none.

    The new colours are ranks, and so are invariant if the old colours and the values are.
    """
    order = np.lexsort((values, g.colors))
    values, cells = values[order], g.colors[order]
    new_cell = cells[1:] != cells[:-1]
    new_color = new_cell | (values[1:] != values[:-1])
    if new_color.sum() == new_cell.sum():
        return None
    colors = np.zeros(len(order), np.int32)
    colors[order[1:]] = np.cumsum(new_color)
    return Coded(g.arcs, colors)


def certificate(g: Coded, order: np.ndarray) -> bytes:
    """The graph, written out with its vertices in `order`: its colours, its arcs, and their kinds.

    This is no hash. Take two graphs with shared codes and equally many vertices. Their certificates are equal exactly
    if their orders give an isomorphism.
    """
    indptr, heads, kinds = g.arcs
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    span = slice(indptr[0], indptr[-1])
    arcs = np.repeat(place * len(order), indptr[1:] - indptr[:-1]) + place[heads[span]]
    tail = kinds[span][arcs.argsort()] if len(kinds) else kinds
    arcs.sort()
    return np.concatenate([g.colors[order], arcs, tail]).astype(">i8").tobytes()


def _unspellable(value: Any) -> InputError:
    return InputError(
        f"A key cannot be made from the weight or colour {shown(value)}, as its type {type(value).__name__} has "
        "no stable encoding: use plain numbers, strings, bytes, None, or lists and sets of those."
    )


def spelling(value: Any) -> str:
    """Text that is equal exactly for equal values, in any process."""
    if has_own_equality(value) or isinstance(value, np.timedelta64):
        raise _unspellable(value)
    if isinstance(value, complex):
        return f"c{spelling(value.real)},{spelling(value.imag)}" if value.imag else spelling(value.real)
    if isinstance(value, Rational | float | Decimal | np.longdouble):
        try:
            number = Fraction(*value.as_integer_ratio())  # type: ignore[union-attr]
        except (ValueError, OverflowError):
            raise InputError(f"The value {value!r} is not finite.") from None
        except AttributeError:  # a Rational need not have that method
            raise _unspellable(value) from None
        return f"{number.numerator:x}/{number.denominator:x}"
    if isinstance(value, str):
        return f"s{len(value)}:{str.__str__(value)}"
    if isinstance(value, bytes):
        return f"y{value.hex()}"
    if isinstance(value, tuple):
        return f"({';'.join(map(spelling, value))})"
    if isinstance(value, frozenset):
        return f"{{{';'.join(sorted(map(spelling, value)))}}}"
    if value is None:
        return "none"
    raise _unspellable(value)


def ranks(columns: Sequence[Any], order: Callable | None) -> tuple[list[np.ndarray], Sequence[Hashable]]:
    """Each value's place among the distinct values of all columns, and those values.

    Numeric arrays are ranked by size; other values by `order`, or else as they first appear. But without an `order`, up
    to 39 plain values are sorted by their `spelling`, as `direct` sorts them, so that a search does not depend on which
    of the two read a graph.
    """
    if all(isinstance(column, np.ndarray) and column.dtype != object for column in columns):
        distinct, numbers = np.unique(np.concatenate(columns), return_inverse=True)
        return np.split(numbers.astype(np.int32), np.cumsum([len(c) for c in columns[:-1]], dtype=int)), distinct  # type: ignore[return-value]
    lists = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    values = list({value: None for column in lists for value in column})
    if order or (len(values) < 40 and set(map(type, values)) <= {int, float, str, type(None)}):
        values.sort(key=order or spelling)
    number = {value: k for k, value in enumerate(values)}
    return [np.fromiter(map(number.__getitem__, column), np.int32, len(column)) for column in lists], values


def _bundle(g: Graph, kinds: np.ndarray) -> tuple[np.ndarray, np.ndarray, list[tuple]]:
    """One arc for each set of parallel ones, with the sorted kinds of the set."""
    tails = g.tails
    order = np.lexsort((kinds, g.heads, tails))
    starts = np.flatnonzero(np.diff(tails[order].astype(np.int64) * g.n + g.heads[order], prepend=-1))
    flat, bounds = kinds[order].tolist(), [*starts.tolist(), len(order)]
    indptr = np.searchsorted(tails[order][starts], np.arange(g.n + 1)).astype(np.int32)
    return indptr, g.heads[order][starts], [tuple(flat[lo:hi]) for lo, hi in zip(bounds, bounds[1:])]


def ready_values(graphs: Sequence[Graph]) -> tuple | None:
    """The weights and colours of graphs that `direct` has coded, if all have the same ones. Codes are their ranks."""
    first = graphs[0].codes
    for g in graphs:
        if not (first and g.codes and g.codes.values == first.values):
            return None
    return first and first.values


def _both_ways(row: tuple, kinds: np.ndarray, count: int) -> sparse.csr_array:
    """Both ends of an arc get one, whose two digits are the kinds out and in, with 0 for none."""
    indptr, heads = row
    out = sparse.csr_array((kinds.astype(np.int64) + 1, heads, indptr), (len(indptr) - 1,) * 2, copy=True)
    return out * (count + 1) + out.T


def _with_kinds(graphs: Sequence[Graph], order: Callable | None) -> list[tuple]:
    """The arcs of graphs with direction, parallel edges or weights."""
    rows: list[tuple] = [(g.indptr, g.heads) for g in graphs]
    kinds, values = ranks([g.arc_weights for g in graphs], order)
    if any(g.parallel for g in graphs):
        bundles = list(map(_bundle, graphs, kinds))
        rows = [bundle[:2] for bundle in bundles]
        kinds, values = ranks([bundle[2] for bundle in bundles], tuple)
    if graphs[0].directed:
        both = [_both_ways(row, column, len(values)) for row, column in zip(rows, kinds)]
        rows = [(m.indptr.astype(np.int32), m.indices.astype(np.int32)) for m in both]
        kinds, values = ranks([m.data for m in both], None)
    return [(*row, NO_KINDS if len(values) == 1 else column) for row, column in zip(rows, kinds)]


def encode(graphs: Sequence[Graph], order: Callable | None = None) -> list[Coded]:
    """The graphs with shared codes. A mapping is an isomorphism of two of them exactly if it is one of the originals.

    They must be all directed or all undirected. `order` sorts the values; a key needs that, for codes that are
    invariant.
    """
    plain = [Coded((g.indptr, g.heads, NO_KINDS), np.zeros(g.n, np.int32)) for g in graphs if g.is_plain]
    if len(plain) == len(graphs):
        return plain
    if order in (None, spelling) and ready_values(graphs):
        return [Coded((g.indptr, g.heads, g.codes.arcs), g.codes.vertices) for g in graphs if g.codes]
    if any(g.colors for g in graphs):
        colors = ranks([g.colors or [None] * g.n for g in graphs], order)[0]
    else:
        colors = [np.zeros(g.n, np.int32) for g in graphs]
    if any(g.directed or g.parallel or g.weights is not None for g in graphs):
        return list(map(Coded, _with_kinds(graphs, order), colors))
    return [Coded((g.indptr, g.heads, NO_KINDS), own) for g, own in zip(graphs, colors)]
