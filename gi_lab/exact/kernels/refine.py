"""An ordered partition of the vertices, refined until walk counts tell no more of them apart.

A cell is a run of ORDER, and is named by the position where it starts. Each splitting step appends a
hash to the trace. Positions and hashes depend on structure alone, never on how vertices are numbered.
"""

import numpy as np

from .jit import LIMIT, WORK, Arcs, inner, mix

# Rows of `part`: first the partition, then the cells made so far (to undo them), then working space.
ORDER, PLACE, CELL, SIZE, TRAIL, QUEUE, QUEUED, HITS, TOUCHED, HIT_CELLS, PENDING = range(11)
PART_ROWS = 11
# Rows of `longs`: this path's trace, two traces to compare it with, and working space.
TRACE, FIRST_TRACE, GOAL_TRACE, COUNT, KEYS = range(5)
# Entries of `state`. VERSUS_GOAL is -1, 0 or 1; it can only become 1 where RANKED is set.
# A path that is like neither of the two is dropped, unless FREE is set.
CELLS, HEAD, WAITING, LENGTH, LIKE_FIRST, VERSUS_GOAL, RANKED, FREE = range(8)


@inner
def sort(keys: np.ndarray, items: np.ndarray, lo: int, hi: int, pending: np.ndarray) -> None:
    """Sort keys[lo:hi], and items along with them. Linear in time when few keys are distinct."""
    top = 0
    while True:
        while hi - lo > 12:
            pivot = keys[lo + (mix(lo, hi) & 0x7FFFFFFF) % (hi - lo)]
            below, i, above = lo, lo, hi
            while i < above:
                key = keys[i]
                if key == pivot:
                    i += 1
                    continue
                j = below if key < pivot else above - 1
                keys[i], keys[j] = keys[j], key
                items[i], items[j] = items[j], items[i]
                if key < pivot:
                    below += 1
                    i += 1
                else:
                    above -= 1
            if hi - above > 1:
                pending[top], pending[top + 1] = above, hi
                top += 2
            hi = below
        for i in range(lo + 1, hi):
            key, item, j = keys[i], items[i], i
            while j > lo and keys[j - 1] > key:
                keys[j], items[j] = keys[j - 1], items[j - 1]
                j -= 1
            keys[j], items[j] = key, item
        if top == 0:
            return
        top -= 2
        lo, hi = pending[top], pending[top + 1]


@inner
def _enqueue(part: np.ndarray, state: np.ndarray, cell: int) -> None:
    """Single vertices go first: they are cheap, and split the most."""
    room = part.shape[1]
    if part[SIZE, cell] == 1:
        slot = state[HEAD] = (state[HEAD] if state[HEAD] else room) - 1
    else:
        slot = state[HEAD] + state[WAITING]
        slot -= room if slot >= room else 0
    part[QUEUE, slot], part[QUEUED, cell] = cell, 1
    state[WAITING] += 1


@inner
def _split(part: np.ndarray, keys: np.ndarray, state: np.ndarray, cell: int, lo: int, h: int) -> int:
    """Cut a cell wherever `keys` changes from position `lo` on. The vertices before `lo` stay together."""
    order, end = part[ORDER], cell + part[SIZE, cell]
    sort(keys, order, lo, end, part[PENDING])
    for i in range(lo, end):
        part[PLACE, order[i]] = i
    stop, largest, most = end, cell, 0
    for i in range(end - 1, lo - 1, -1):
        if i == lo or keys[i - 1] != keys[i]:
            h = mix(h ^ i, keys[i])
            if i > cell:
                for j in range(i, stop):
                    part[CELL, order[j]] = i
                part[SIZE, i] = stop - i
                part[TRAIL, state[CELLS]] = i
                state[CELLS] += 1
                if stop - i > most:
                    largest, most = i, stop - i
                stop = i
    part[SIZE, cell] = stop - cell
    # Counts into one piece follow from those into the others, so the largest need not be used.
    if part[QUEUED, cell] or stop - cell >= most:
        largest = cell
    piece = cell
    while piece < end:
        if piece != largest:
            _enqueue(part, state, piece)
        piece += part[SIZE, piece]
    return h


@inner
def begin(graph: Arcs, colors: np.ndarray, part: np.ndarray, longs: np.ndarray, state: np.ndarray) -> int:
    """The partition by colour and loop. Returns its hash."""
    indptr, heads, kinds = graph
    n = len(colors)
    for v in range(n):
        loop = 0
        for arc in range(indptr[v], indptr[v + 1]):
            if heads[arc] == v:
                loop = 1 + (kinds[arc] if len(kinds) else 0)
        longs[KEYS, v], longs[COUNT, v] = (np.int64(colors[v]) << 32) + loop, 0
        part[ORDER, v], part[CELL, v], part[QUEUED, v], part[HITS, v] = v, 0, 0, 0
    part[SIZE, 0], part[TRAIL, 0], state[CELLS] = n, 0, 1
    whole = np.int64(0)
    _enqueue(part, state, whole)
    return _split(part, longs[KEYS], state, whole, whole, n)


@inner
def single_out(part: np.ndarray, longs: np.ndarray, state: np.ndarray, v: int) -> int:
    """The paper's loop: vertex v gets a cell of its own."""
    cell = np.int64(part[CELL, v])
    last = cell + part[SIZE, cell] - 1
    other = part[ORDER, last]
    part[ORDER, part[PLACE, v]], part[PLACE, other] = other, part[PLACE, v]
    part[ORDER, last], longs[KEYS, last] = v, 0
    return _split(part, longs[KEYS], state, cell, last, cell)


@inner
def undo(part: np.ndarray, state: np.ndarray, cells: int) -> None:
    """Merge the newest cells back until `cells` remain."""
    while state[CELLS] > cells:
        state[CELLS] -= 1
        cell = part[TRAIL, state[CELLS]]
        parent = part[CELL, part[ORDER, cell - 1]]
        for i in range(cell, cell + part[SIZE, cell]):
            part[CELL, part[ORDER, i]] = parent
        part[SIZE, parent] += part[SIZE, cell]


@inner
def _extend_trace(longs: np.ndarray, state: np.ndarray, h: int) -> bool:
    at = state[LENGTH]
    longs[TRACE, at], state[LENGTH] = h, at + 1
    if state[LIKE_FIRST] and longs[FIRST_TRACE, at] != h:
        state[LIKE_FIRST] = 0
    if state[VERSUS_GOAL] == 0 and longs[GOAL_TRACE, at] != h:
        state[VERSUS_GOAL] = 1 if state[RANKED] and h > longs[GOAL_TRACE, at] else -1
    return state[FREE] != 0 or state[LIKE_FIRST] != 0 or state[VERSUS_GOAL] >= 0


@inner
def refine(graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, control: np.ndarray, h: int) -> bool:
    """Split cells by their vertices' arcs into each waiting cell. False if the path was dropped."""
    indptr, heads, kinds = graph
    order, place, cell_of, size = part[ORDER], part[PLACE], part[CELL], part[SIZE]
    hits, touched, hit_cells = part[HITS], part[TOUCHED], part[HIT_CELLS]
    count, keys = longs[COUNT], longs[KEYS]
    n, alive, going = len(indptr) - 1, True, True
    while True:
        if going:
            done = state[WAITING] == 0 or state[CELLS] == n
            alive = _extend_trace(longs, state, mix(h, 2 * state[CELLS] + done)) and control[WORK] <= control[LIMIT]
            going = alive and not done
        if state[WAITING] == 0:
            return alive
        splitter = part[QUEUE, state[HEAD]]
        state[HEAD] = state[HEAD] + 1 if state[HEAD] + 1 < part.shape[1] else 0
        state[WAITING] -= 1
        part[QUEUED, splitter] = 0
        if not going:
            continue

        reached, work = 0, 8
        for i in range(splitter, splitter + size[splitter]):
            lo, hi = indptr[order[i]], indptr[order[i] + 1]
            work += hi - lo + 1
            for arc in range(lo, hi):
                v = np.uint32(heads[np.uint32(arc)])  # unsigned indices need no test for wrapping around
                touched[np.uint32(reached)] = v
                reached += count[v] == 0
                count[v] += 1 + (mix(kinds[arc], 1) & 0x7FFFFFFF) if len(kinds) else 1

        # Move the vertices that were reached to the back of their cells.
        h, cells_hit = 0, np.int64(0)
        for i in range(reached):
            v = touched[i]
            cell = cell_of[v]
            if size[cell] == 1:
                h += mix(cell, count[v]) >> 32
            else:
                if hits[cell] == 0:
                    hit_cells[cells_hit] = cell
                    cells_hit += 1
                hits[cell] += 1
                back = cell + size[cell] - hits[cell]
                other = order[back]
                order[place[v]], place[other] = other, place[v]
                order[back], place[v], keys[back] = v, back, count[v]
            count[v] = 0
        for i in range(cells_hit):
            keys[n + i] = hit_cells[i]
        sort(keys[n:], hit_cells, np.int64(0), cells_hit, part[PENDING])
        for i in range(cells_hit):
            cell = np.int64(hit_cells[i])
            h = _split(part, keys, state, cell, cell + size[cell] - hits[cell], h)
            hits[cell] = 0
        control[WORK] += work + 4 * reached
