"""The pieces of a graph in canonical order, with the symmetries among them.

Pendant trees and twins come off as thousands of small pieces, too many to handle one by one in Python.

Each piece gets a *form*, a list of numbers: its lowest cell, its size and, if it is small, the piece itself written out
in canonical order. So two small pieces have equal forms exactly if they are isomorphic, with their cells as colours.
Sorting by form puts the small pieces in a layout that is the same for isomorphic graphs, with the copies of a piece
side by side. Lone vertices come first, by their cells. Large pieces only get their places, and the rest is left to
the caller.

An automorphism can only permute such copies, and move vertices within each. So k copies of a piece with a group
of order g contribute k!·gᵏ to the order.
"""

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, i64, mix
from .jit import kernel
from .refine import ORDER, PLACE
from .search import search
from .stack import DEPTH, LASTING, ORBIT, VERTEX, copy
from .symmetry import IMAGE, MOVED, STARTS

SMALL = 24  # vertices; up to here a plain search is quicker than any preparation
# Rows of the layout. A large piece only has its place reserved there, and is left to the caller.
ORDERED = 0  # the vertices, piece by piece, and each piece in canonical order
BASE = 1  # the same pieces, each with its first path in front; it is a base, as `group` defines it
FACTORS = 2  # numbers that multiply to the order of the group, but for the large pieces
_HEADER = 2  # the entries that every form has: lowest cell and size


def _write_form(piece: Arcs, cells: np.ndarray, leaf: np.ndarray, forms: np.ndarray, at: int, row: np.ndarray) -> int:
    """The cells, arcs and kinds in the leaf's order, as `encode.certificate` has them. Returns where they end."""
    indptr, heads, kinds = piece
    n, arcs = len(cells), indptr[len(cells)] - indptr[0]
    end = at + n
    for i in range(n):
        v = leaf[ORDER, i]
        forms[at + i] = cells[v]
        for j in range(n):
            row[j] = -1
        for arc in range(indptr[v], indptr[v + 1]):
            row[leaf[PLACE, heads[arc]]] = kinds[arc] if len(kinds) else 0
        for j in range(n):
            if row[j] >= 0:
                forms[end] = i * n + j
                if len(kinds):
                    forms[end + arcs] = row[j]
                end += 1
    return end + arcs * (len(kinds) > 0)


def _compare(forms: np.ndarray, starts: np.ndarray, p: int, q: int) -> int:
    """Negative, 0 or positive as the form of piece p is before, equal to or after that of piece q."""
    length_p, length_q = starts[p + 1] - starts[p], starts[q + 1] - starts[q]
    for i in range(min(length_p, length_q)):
        if forms[starts[p] + i] != forms[starts[q] + i]:
            return i64(forms[starts[p] + i] - forms[starts[q] + i])
    return i64(length_p - length_q)


def _merge_sort(forms: np.ndarray, starts: np.ndarray, ranking: np.ndarray, spare: np.ndarray, count: int) -> None:
    """Sort the first `count` pieces in `ranking` by their forms."""
    width = 1
    while width < count:
        for lo in range(0, count, 2 * width):
            middle, hi = min(lo + width, count), min(lo + 2 * width, count)
            i, j = lo, middle
            for k in range(lo, hi):
                left = j == hi or (i < middle and _compare(forms, starts, i64(ranking[i]), i64(ranking[j])) <= 0)
                spare[k] = ranking[i if left else j]
                i, j = i + left, j + 1 - left
        copy(spare[:count], ranking)
        width *= 2


def add_swap(moves: np.ndarray, used: int, order: np.ndarray, at: int, size: int) -> int:
    """The generator that swaps `size` vertices from `at` on with those before them. Returns the rows in use."""
    for i in range(size):
        u, v = order[at - size + i], order[at + i]
        moves[used, MOVED], moves[used, IMAGE], moves[used, STARTS] = u, v, i == 0
        moves[used + 1, MOVED], moves[used + 1, IMAGE], moves[used + 1, STARTS] = v, u, 0
        used += 2
    return used


def _add_found(moves: np.ndarray, used: int, stored: np.ndarray, names: np.ndarray) -> int:
    """The stored automorphisms of a piece, under the `names` that its vertices have in the graph."""
    at = 0
    while at < len(stored):
        for k in range(stored[at]):
            v, image = stored[at + 1 + 2 * k], stored[at + 2 + 2 * k]
            moves[used, MOVED], moves[used, IMAGE], moves[used, STARTS] = names[v], names[image], k == 0
            used += 1
        at += 1 + 2 * stored[at]
    return used


@kernel
def as_moves(stored: Ints, names: Ints) -> np.ndarray:
    """The same for a search of a whole graph, as a new array."""
    moves = np.empty((len(stored) // 2, 3), np.int32)
    return moves[: _add_found(moves, i64(0), stored, names)]


def _note_piece(own: np.ndarray, first: np.ndarray, leaf: np.ndarray, depth: int, names: np.ndarray, lo: int) -> None:
    """Fill a piece's columns of `own`, from `lo` on. The base starts with the `depth` vertices of its first path."""
    for i in range(len(names)):
        own[ORDERED, lo + i] = names[leaf[ORDER, i]]
        own[BASE, lo + first[PLACE, i]] = names[i]
    for d in range(depth):
        v, at = names[first[VERTEX, d]], lo + d
        while own[BASE, at] != v:
            at += 1
        own[BASE, at], own[BASE, lo + d] = own[BASE, lo + d], v
        own[FACTORS, lo + d] = first[ORBIT, d]


def _repeats(graph: Arcs, cells: np.ndarray, lo: int, size: int) -> bool:
    """Whether the `size` vertices from `lo` on have the very cells and arcs of those before them, in the same order."""
    indptr, heads, kinds = graph
    shift, same = indptr[lo] - indptr[lo - size], True
    for v in range(lo, lo + size):
        same &= cells[v] == cells[v - size] and indptr[v + 1] - shift == indptr[v + 1 - size]
    for arc in range(indptr[lo], indptr[lo + size] if same else 0):
        same &= heads[arc] == heads[arc - shift] and (len(kinds) == 0 or kinds[arc] == kinds[arc - shift])
    return same


@kernel
def lay_out(
    graph: Arcs, vertices: Ints, bounds: Ints, cells: Ints, small: int, control: Longs
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Sort what `take_apart` returned by lowest cell, size and, for `small` pieces, canonical form.

    `cells` are those of `vertices`. Returns the layout; the generators, as `moves`; the large pieces, as rows (place in
    the layout, lo, hi); and a hash of all forms. A piece that is the whole graph counts as large.
    """
    n, count, none = len(vertices), len(bounds) - 1, np.empty((0, 3), np.int32)
    own = np.empty((3, n), np.int32)  # the layout before the pieces are sorted
    layout = np.empty((3, n), np.int32)
    moves, large = np.empty((2 * n + 1, 3), np.int32), np.empty((n // small + 1, 3), np.int32)
    ints, forms = np.empty((3, max(count + 1, small)), np.int32), np.empty((1, 2 * (n + len(graph[1]))), np.int32)[0]
    starts, ranking, spare = ints[0], ints[1], ints[2]  # the form of piece p is forms[starts[p] : starts[p + 1]]
    indptr, heads, kinds = graph
    used = i64(0)
    for i in range(n):
        own[ORDERED, i], own[BASE, i], own[FACTORS, i] = vertices[i], vertices[i], 1

    # The form of each piece, and the automorphisms within it.
    starts[0] = 0
    for p in range(count):
        lo, hi, at = i64(bounds[p]), bounds[p + 1], i64(starts[p] + _HEADER)
        ranking[p] = p
        forms[starts[p]], forms[starts[p] + 1] = cells[lo], hi - lo
        if hi - lo <= min(small, n - 1) and control[WORK] <= control[LIMIT]:
            piece, colors, names = (indptr[lo : hi + 1], heads, kinds), cells[lo:hi], vertices[lo:hi]
            if not (p and lo - bounds[p - 1] == hi - lo and _repeats(graph, cells, lo, hi - lo)):  # as cliques do
                mode, seed = i64(LASTING), i64(0)
                first, _, leaf, stored = search(piece, colors, mode, seed, piece, none, control[:0], control, none)
            if control[WORK] <= control[LIMIT]:
                if used + len(stored) + 2 * n > len(moves):
                    moves, old = np.empty((2 * len(moves) + len(stored), 3), np.int32), moves
                    for i in range(used):
                        copy(old[i], moves[i])
                used = _add_found(moves, used, stored, names)
                _note_piece(own, first, leaf, control[DEPTH], names, lo)
                at = _write_form(piece, colors, leaf, forms, at, spare)
        starts[p + 1] = at
    _merge_sort(forms, starts, ranking, spare, count)

    # The layout, and the automorphisms that exchange copies. A negative k is a lone vertex, and those of a cell are
    # copies.
    at, left, copies, h = i64(0), 0, 1, 0
    for k in range(-bounds[0], count):
        p = i64(ranking[max(k, 0)])
        lo, size = (at, i64(1)) if k < 0 else (i64(bounds[p]), i64(bounds[p + 1] - bounds[p]))
        for row in range(3):
            for i in range(size):
                layout[row, at + i] = own[row, lo + i]
        is_copy = k < 0 and at > 0 and cells[at] == cells[at - 1]  # of what stands before it
        is_large = k >= 0 and starts[p + 1] == starts[p] + _HEADER
        if is_large and control[WORK] <= control[LIMIT]:
            large[left, 0], large[left, 1], large[left, 2] = at, lo, lo + size
            left += 1
        elif k > 0:
            is_copy = _compare(forms, starts, i64(ranking[k - 1]), p) == 0
        copies = copies + 1 if is_copy else 1
        layout[FACTORS, at] *= copies
        used = add_swap(moves, used, layout[ORDERED], at, size * is_copy)
        for i in range(starts[p] if k >= 0 else 0, starts[p + 1] if k >= 0 else 0):
            h = mix(h, forms[i])
        at += size
    return layout, moves[:used], large[:left], h
