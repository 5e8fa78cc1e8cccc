"""Linear algebra over GF(2), for graphs whose small cells are tied together by parities, as multipedes are.

An isomorphism takes each cell of a to the cell of b with the same name. Suppose that the edges cut such a cell into two
parts, in a way that does not depend on the numbering. Then the isomorphism takes the first part in a either to the
first part in b, or to the second. That is one unknown bit. Three rules give further cuts, and say what their bits are:

- A cell of two vertices is cut, and so is one whose vertices have just two different sets of neighbours in another.
- A cut passes along edges: a vertex goes with the part that holds most of its neighbours. The bit stays the same.
- Two cuts of a cell give a third, their symmetric difference. Its bit is the sum of theirs.

A cut that is reached in two ways gives an equation. Every isomorphism satisfies all of them, so if they have no
solution, there is none. The converse does not hold. Leaving out a cut or an equation is always sound.

One graph alone gets invariant colours in the same way. There a bit says which part of a cut is to come first, and an
equation asks that two ways to a cut put the same part first. They are taken in the order in which they turn up, which
is invariant, and one that contradicts those before it is dropped. If that settles all bits, no numbering had a say.

The equations can also give one graph's group. An automorphism keeps or swaps each cut, and its bits satisfy them
without their constants. If the cuts tell all vertices apart, it is determined by those bits, and so by the f unknowns
that are free. So the group has at most 2^f elements. For each free unknown, take the mapping that sets it alone to 1.
If all these are automorphisms, which is checked arc by arc, they generate 2^f, and so the whole group. The base has a
vertex from the cell of each free unknown. The generators are strong if none moves an earlier one of those cells, since
those of one cell are independent there, and only the identity on a cell fixes one of its vertices.

In the code, a *mask* is a set of one cell's vertices, with a bit for each place in the cell. A *half* is a mask in a,
with the mask of its partner in b shifted above it; the two parts need not have equal sizes. A *sum* is a set of
unknowns, with unknown k in bit k and the constant 1 in bit 0. Its value is 0 if the half goes to its partner, and 1 if
it goes to the rest of the cell.
"""

from collections import defaultdict, deque
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .encode import Coded
from .engine import Engine
from .kernels.symmetry import all_keep_arcs

_MAX_CELL = 32
_MAX_CUTS = 5  # independent ones in a cell
_MAX_SWAPS = 50  # of all generators together, for each vertex
_MAX_BITS = 400_000_000  # unknowns times vertices. To leave some out only makes the equations say less.
Rows = tuple[int, ...]  # for each vertex of one cell, the mask of its neighbours in another
_SOURCE, _CELL, _KIND, _PLACE = range(4)  # what `_blocks` says of each mask


class Contradiction(Exception):
    """No choice of bits satisfies the equations."""


class _Cells(NamedTuple):
    """A refined graph's vertices' places in their cells, and the cells' sizes by name."""

    place: np.ndarray
    sizes: np.ndarray


def _cells(g: Coded) -> _Cells:
    order = np.argsort(g.colors, kind="stable")
    return _Cells(np.argsort(order) - g.colors, np.bincount(g.colors, minlength=len(order)))


def _blocks(g: Coded, cells: _Cells) -> tuple[np.ndarray, np.ndarray]:
    """The arcs between small cells, as masks; and a column for each mask, with the four rows named above.

    A mask holds the neighbours in the cell _SOURCE that the vertex at _PLACE of _CELL has by arcs of one _KIND. A
    *block* is the masks of all vertices of a cell, in their order, for one source and kind.

    After a hash collision, only some vertices of a cell may have arcs of a kind. Their places in the cell depend on
    the numbering, so such a block is left out.
    """
    indptr, heads, kinds = g.arcs
    span, sizes = slice(indptr[0], indptr[-1]), cells.sizes[g.colors]
    small = (sizes > 1) & (sizes <= _MAX_CELL)
    tails, heads = np.repeat(g.vertices, np.diff(indptr)), heads[span]
    kept = np.flatnonzero(small[tails] & small[heads])
    tails, heads, kinds = tails[kept], heads[kept], kinds[span][kept] if len(kinds) else 0 * kept

    # Sort the arcs by kind, source, cell and place. Each run of equal ones makes a mask, and `one` is an arc of each.
    keys = (g.colors[heads] * np.int64(len(small)) + g.colors[tails]) * _MAX_CELL + cells.place[tails]
    order = np.lexsort((keys, kinds)) if kinds.any() else np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1) | np.diff(kinds[order], prepend=-1))
    masks, one = np.bitwise_or.reduceat(1 << cells.place[heads[order]], starts), order[starts]
    columns = np.array([g.colors[heads[one]], g.colors[tails[one]], kinds[one], cells.place[tails[one]]])

    block = np.cumsum(np.diff(columns[[_SOURCE, _CELL, _KIND]], prepend=-1).any(axis=0))
    whole = np.bincount(block)[block] == cells.sizes[columns[_CELL]]
    return masks[whole], columns[:, whole]


def _halved(rows: Rows) -> int:
    """If the vertices have just two different sets of neighbours, the mask of those that go with the first; else 0."""
    return sum(1 << i for i, row in enumerate(rows) if row == rows[0]) if len(set(rows)) == 2 else 0


def _pushed(rows: Rows, mask: int) -> int:
    """The vertices with more neighbours inside the mask than outside; or 0 if any has as many.

    Without such a tie, the rest of the source gives the rest of the cell. That is why the bit stays the same.
    """
    excess = [2 * (row & mask).bit_count() - row.bit_count() for row in rows]
    return sum(1 << i for i, more in enumerate(excess) if more > 0) if all(excess) else 0


class _Link(dict[int, int]):
    """How two cells are joined, in each graph: for each half of the source, the half of the target, or 0.

    `own` is the half of the target that the link shows by itself, or 0.
    """

    def __init__(self, source_size: int, *rows: Rows) -> None:
        self._size, self._rows = source_size, rows
        self.own = self._half(list(map(_halved, rows)))

    def _half(self, masks: list[int]) -> int:
        """The masks as a half, or 0 if none cuts the cell. A cut in just one of two graphs is a contradiction."""
        size = len(self._rows[0])
        proper = {0 < mask < (1 << size) - 1 for mask in masks}
        if len(proper) > 1:
            raise Contradiction
        return sum(mask << i * size for i, mask in enumerate(masks)) * proper.pop()

    def __missing__(self, half: int) -> int:
        masks = half & (1 << self._size) - 1, half >> self._size
        return self.setdefault(half, self._half(list(map(_pushed, self._rows, masks))))


class Parities:
    """The equations of one refined graph, or between two, in echelon form. Two may raise Contradiction."""

    def __init__(self, graphs: list[Coded], engine: Engine) -> None:
        self._graphs, self._engine, self._deadline, self._is_pair = graphs, engine, engine.deadline, len(graphs) == 2
        self._cells = list(map(_cells, graphs))
        self._sizes = self._cells[0].sizes.tolist()
        # For each cell, the cells that its halves pass on to, and how.
        self._links: dict[int, list[tuple[int, _Link]]] = defaultdict(list)
        # For each cell, all halves that are known, with their sums. They are closed under symmetric difference.
        small = enumerate(self._sizes)
        self._spans = {cell: self._no_cuts(size) for cell, size in small if 1 < size <= _MAX_CELL}
        # For each cell, the halves that brought something new, with their sums. They generate its span.
        self._basis: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._equations: set[int] = {0}  # the sums that are known to be 0, as they came
        self._pivots: dict[int, int] = {}  # the same in echelon form, each under its highest unknown
        self._homes: list[int] = []  # for each unknown, the cell whose cut it stands for
        for cell, half in self._link():
            self._deadline.check()
            affordable = len(self._homes) * len(self._sizes) < _MAX_BITS
            if half not in self._spans[cell] and self._has_room(cell) and affordable:
                self._homes.append(cell)
                self._spread(cell, half, 1 << len(self._homes))
        self.unknowns = len(self._homes)

    def _link(self) -> list[tuple[int, int]]:
        """Note how the cells are joined. Returns the halves that this shows by itself, each with its cell.

        Sizes of cells and whole blocks are invariant, so a difference in those is a contradiction too.
        """
        blocks = self._deadline.run(
            lambda: list(map(_blocks, self._graphs, self._cells)), self._graphs[0].size > 200_000
        )
        columns = blocks[0][1]
        if not (np.array_equal(columns, blocks[-1][1]) and np.array_equal(self._cells[0].sizes, self._cells[-1].sizes)):
            raise Contradiction
        seeds = [(cell, self._firsts(2)) for cell in np.flatnonzero(self._cells[0].sizes == 2).tolist()]
        starts = np.flatnonzero(columns[_PLACE] == 0)
        sizes = self._cells[0].sizes[columns[_SOURCE, starts]].tolist()
        spans = list(map(slice, starts.tolist(), [*starts[1:].tolist(), None]))
        rows = [map(tuple(masks.tolist()).__getitem__, spans) for masks, _ in blocks]
        links = map(cache(_Link), sizes, *rows)  # equal blocks share one
        for source, cell, link in zip(columns[_SOURCE, starts].tolist(), columns[_CELL, starts].tolist(), links):
            self._deadline.check()
            self._links[source].append((cell, link))
            if link.own:
                seeds.append((cell, link.own))
        return sorted(dict.fromkeys(seeds), key=lambda seed: (self._sizes[seed[0]], seed[0]))

    def _firsts(self, size: int) -> int:
        """The half that holds just the first vertex of a cell of this size, in each graph."""
        return 1 | self._is_pair << size

    def _no_cuts(self, size: int) -> dict[int, int]:
        """What a span holds at first: nothing goes to nothing, and the whole cell to the whole cell."""
        full = (1 << size) - 1
        return {0: 0, full: 1} | ({full << size: 1, full | full << size: 0} if self._is_pair else {})

    def _has_room(self, cell: int) -> bool:
        """A cell keeps at most ⌈log₂ size⌉ independent cuts, since each doubles its span."""
        return len(self._spans[cell]) < 2 * len(self._graphs) * self._sizes[cell]

    def _spread(self, cell: int, half: int, total: int) -> None:
        """Take in a half with its sum, and all that follow from it."""
        news = deque([(cell, half, total)])
        while news:
            cell, half, total = news.popleft()
            span = self._spans[cell]
            if half in span:
                if span[half] ^ total not in self._equations:
                    self._equate(span[half] ^ total)
            elif self._has_room(cell):
                self._deadline.check()
                self._basis[cell].append((half, total))
                firsts = self._firsts(self._sizes[cell])
                for old, old_total in list(span.items()):
                    new, new_total = old ^ half, old_total ^ total
                    span[new] = new_total
                    # Either part can be the half, in each graph. Of those ways to write a cut, one is passed on.
                    if new & firsts == firsts:
                        for to, link in self._links[cell]:
                            if passed := link[new]:
                                news.append((to, passed, new_total))

    def _equate(self, total: int) -> None:
        """Add the equation that this sum is 0, by Gaussian elimination."""
        self._deadline.check()
        self._equations.add(total)
        while equation := self._pivots.get(total.bit_length()):
            total ^= equation
        if total == 1 and self._is_pair:  # it has come down to 1 = 0
            raise Contradiction
        if total > 1:
            self._pivots[total.bit_length()] = total

    def _solution(self) -> int:
        """The unknowns that are 1, as a sum that holds the constant too. Those that are free to choose are 0."""
        values = 1
        for top, equation in sorted(self._pivots.items()):
            self._deadline.check()
            values |= ((equation & values).bit_count() & 1) << (top - 1)
        return values

    @property
    def unique(self) -> bool:
        """Whether there is just one solution."""
        return len(self._pivots) == self.unknowns

    def _codes(self) -> np.ndarray:
        """For each graph and vertex: its cell, and below that a bit for each half, as one solution pairs them."""
        values, masks = self._solution(), np.zeros((len(self._graphs), len(self._sizes), _MAX_CUTS), np.int64)
        for cell, basis in self._basis.items():
            self._deadline.check()
            for i, (half, total) in enumerate(basis):
                masks[0, cell, i], last = half & (1 << self._sizes[cell]) - 1, half >> self._sizes[cell] * self._is_pair
                masks[-1, cell, i] = ~last if (total & values).bit_count() & 1 else last
        codes = []
        for g, cells, own in zip(self._graphs, self._cells, masks):
            inside = own[g.colors] >> cells.place[:, None] & 1  # for each vertex and each half of its cell
            codes.append(g.colors * np.int64(2**_MAX_CUTS) + inside @ (1 << np.arange(_MAX_CUTS)))
        return np.array(codes)

    def colored(self) -> list[Coded]:
        """The graphs, coloured by those codes."""
        colors = np.unique(self._codes(), return_inverse=True)[1].astype(np.int32).reshape(len(self._graphs), -1)
        return [Coded(g.arcs, own) for g, own in zip(self._graphs, colors)]

    def _swaps(self) -> sparse.csr_array | None:
        """For each free unknown and cell: the cuts that it swaps there, as bits. None if they would be too many."""
        bound, sums, cuts = sum(1 << top - 1 for top in self._pivots), [], []
        for cell, basis in self._basis.items():
            self._deadline.check()
            for i, (_, total) in enumerate(basis):
                while total & bound:
                    total ^= self._pivots[(total & bound).bit_length()]
                sums.append(total >> 1)
                cuts.append((cell, 1 << i))
        if not 0 < sum(map(int.bit_count, sums)) < _MAX_SWAPS * len(self._sizes):
            return None
        text = b"".join(total.to_bytes(self.unknowns // 8 + 1, "little") for total in sums)
        table = np.frombuffer(text, np.uint8).reshape(len(sums), -1)
        cut, byte = np.nonzero(table)  # all its bits at once would take too much memory
        entry, bit = np.nonzero(table[cut, byte][:, None] >> np.arange(8, dtype=np.uint8) & 1)
        cells, bits = np.array(cuts)[cut[entry]].T
        return sparse.csr_array((bits, (8 * byte[entry] + bit, cells)), (self.unknowns, len(self._sizes)))

    def group(self) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
        """One graph's group as a base, moves and factors; or None if it is trivial, or is not seen to be whole."""
        (g,), (codes,), swaps, n = self._graphs, self._codes(), self._swaps(), len(self._sizes)
        vertex_of = np.full(n << _MAX_CUTS, -1, np.int32)
        vertex_of[codes] = g.vertices
        if swaps is None or np.count_nonzero(vertex_of >= 0) < n:
            return None
        free = np.flatnonzero(np.diff(swaps.indptr))
        members = sparse.csr_array((np.ones(n, np.int64), (g.colors, g.vertices)), (n, n))
        moves = swaps[free] @ members
        moved, bounds = moves.indices.astype(np.int32), moves.indptr.astype(np.int32)
        images, movers = vertex_of[codes[moved] ^ moves.data], np.arange(len(free)).repeat(np.diff(bounds))

        homes, level = np.array(self._homes)[free], np.full(n, n)
        level[homes] = np.arange(len(free))  # the last generator of each cell in the base
        is_strong = (level[g.colors[moved]] >= movers).all()
        if not is_strong or images.min() < 0:
            return None
        arguments = g.arcs, bounds, moved, images, np.zeros((2, n), np.int32)
        if not self._engine.call(all_keep_arcs, len(moved), arguments, behind=None)[0]:
            return None
        base = np.argsort(g.colors)[list(dict.fromkeys(homes))]  # a cell's name is where its vertices start
        return base, np.column_stack([moved, images, np.diff(movers, prepend=-1)]), np.full(len(free), 2)


def has_small_cells(g: Coded) -> bool:
    """Whether a refined graph is worth the equations."""
    sizes = np.bincount(g.colors)
    return int(np.count_nonzero((sizes > 1) & (sizes <= _MAX_CELL) & (sizes % 2 == 0))) >= 4
