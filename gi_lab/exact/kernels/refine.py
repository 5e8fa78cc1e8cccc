"""An ordered partition of the vertices, refined until counting neighbours tells no more of them apart.

The vertices stand in a row, ORDER. A *cell* is a stretch of that row, and is named by the position where it starts.
A *path* is a sequence of vertices, each of which is singled out in turn, with refinement after each. Every step of
refinement appends two entries to the path's *trace*: a hash of what it did, and exactly how far it has come.

All proofs rest on one property. Nothing here lets the number of a vertex decide which cell splits, where a new cell
lies, or what goes into the trace. Only the order inside a cell depends on the numbering. So if an isomorphism takes one
path to another, it takes each cell to the cell of the same name, and the two traces are equal. Hence **paths with
different traces are not images of each other**.

Equal traces prove much less, since hashes can collide. The exact entries still make such paths equally deep, so that
they end together. Counts of weighted arcs are sums of hashes too. So a finished partition need not be equitable: a cell
may hold vertices that a true count would tell apart.
"""

import numpy as np

from .base import LIMIT, WORK, Arcs, i64, mix, u32

# Rows of `part`, each with n + 1 entries. These five are the partition:
ORDER = 0  # for each position, the vertex there
PLACE = 1  # for each vertex, its position
CELL = 2  # for each vertex, the name of its cell
SIZE = 3  # for each name of a cell, how many vertices it has; other entries mean nothing
TRAIL = 4  # the names of the cells, oldest first, so that the newest can be merged back
# A cell *waits* until the others have been split by their arcs into it. None waits when `refine` returns.
QUEUE = 5  # the waiting cells, in a ring
QUEUED = 6  # for each name of a cell, whether it waits
# Working space of one step:
HITS = 7  # for each name of a cell, how many of its vertices were reached; all 0 between steps
TOUCHED = 8  # the vertices that were reached
HIT_CELLS = 9  # their cells
PENDING = 10  # the ranges that `sort` has still to do
PART_ROWS = 11

# Rows of `longs`, each with 4 (n + 1) entries.
TRACE = 0  # this path's trace
FIRST_TRACE = 1  # that of the graph's first path, to compare it with
GOAL_TRACE = 2  # that of the goal, likewise
COUNT = 3  # for each vertex, its arcs into the cell that splits the others; all 0 between steps
KEYS = 4  # for each position, the value by which its cell is being split
LONG_ROWS = 5

# Entries of `state`.
CELLS = 0  # the number of cells; at n, the path has reached a leaf
HEAD = 1  # where the ring of waiting cells starts
WAITING = 2  # how many wait
LENGTH = 3  # of this path's trace
LIKE_FIRST = 4  # whether that has been equal to FIRST_TRACE so far
VERSUS_GOAL = 5  # 0 while it has been equal to GOAL_TRACE; then -1, or 1 if it is RANKED and was greater
RANKED = 6  # whether a trace that is greater than the goal's is wanted
FREE = 7  # whether the path goes on whatever its trace is
LINGER = 8  # for how many more steps a path goes on once it is of no use
SETTLED = 9  # `nearby_cell` has no use for the cells of TRAIL before this one, until the next `undo`; 0 at first
STATES = 10


def _to_front(keys: np.ndarray, items: np.ndarray, lo: int, hi: int, most: int) -> int:
    """Bring the keys up to `most` to the front, without a branch to mispredict. Returns where they end."""
    for i in range(u32(lo), u32(hi)):
        key, item = keys[i], items[i]
        keys[i], items[i] = keys[u32(lo)], items[u32(lo)]
        keys[u32(lo)], items[u32(lo)] = key, item
        lo += key <= most
    return lo


def sort(keys: np.ndarray, items: np.ndarray, lo: int, hi: int, pending: np.ndarray) -> None:
    """Sort keys[lo:hi], and items along with them. Linear in time when few keys are distinct.

    It is a three-way quicksort, with insertion for short ranges. `pending` is its stack of ranges.
    """
    top = 0
    while True:
        while hi - lo > 12:
            pivot = keys[u32(lo + ((mix(lo, hi) & 0x7FFFFFFF) * (hi - lo) >> 31))]
            below = _to_front(keys, items, lo, hi, pivot - 1)
            above = _to_front(keys, items, below, hi, pivot)
            if hi - above > 1:
                pending[top], pending[top + 1] = above, hi
                top += 2
            hi = below
        for i in range(lo + 1, hi):
            key, item, j = keys[u32(i)], items[u32(i)], i
            while j > lo and keys[u32(j - 1)] > key:
                keys[u32(j)], items[u32(j)] = keys[u32(j - 1)], items[u32(j - 1)]
                j -= 1
            keys[u32(j)], items[u32(j)] = key, item
        if top == 0:
            return
        top -= 2
        lo, hi = pending[top], pending[top + 1]


def _enqueue(part: np.ndarray, state: np.ndarray, cell: int) -> None:
    """Let a cell wait. Single vertices go first: they are cheap, and split the most."""
    room = part.shape[1]
    if part[SIZE, u32(cell)] == 1:
        slot = state[HEAD] = (state[HEAD] if state[HEAD] else room) - 1
    else:
        slot = state[HEAD] + state[WAITING]
        slot -= room if slot >= room else 0
    part[QUEUE, u32(slot)], part[QUEUED, u32(cell)] = cell, 1
    state[WAITING] += 1


def _sort_cell(part: np.ndarray, keys: np.ndarray, lo: int, end: int) -> None:
    """Sort the positions from `lo` to `end` by their keys. They lie in one cell."""
    sort(keys, part[ORDER], lo, end, part[PENDING])
    for i in range(u32(lo), u32(end)):
        part[PLACE, u32(part[ORDER, i])] = i


def _split(part: np.ndarray, keys: np.ndarray, state: np.ndarray, cell: int, lo: int, h: int) -> int:
    """Cut a cell wherever the sorted `keys` change from position `lo` on. The vertices before `lo` stay together.

    New cells are cut off from the back, and the front keeps the old name. Returns `h` with the cuts and keys mixed in.
    """
    end = cell + part[SIZE, u32(cell)]
    stop, largest, most = end, cell, 0
    while stop > lo:
        start, key = stop - 1, keys[u32(stop - 1)]
        while start > lo and keys[u32(start - 1)] == key:
            start -= 1
        h = mix(h ^ start, key)
        if start == cell:
            break
        for i in range(u32(start), u32(stop)):
            part[CELL, u32(part[ORDER, i])] = start
        part[SIZE, u32(start)], part[TRAIL, u32(state[CELLS])] = stop - start, start
        state[CELLS] += 1
        if stop - start > most:
            largest, most = start, stop - start
        stop = start
    part[SIZE, u32(cell)] = stop - cell
    # One piece is not queued. If the whole cell was waiting, that is the front, which is queued already. Otherwise the
    # counts into the whole are already alike, so those into the largest piece follow from those into the others
    # (Hopcroft).
    if part[QUEUED, u32(cell)] or stop - cell >= most:
        largest = cell
    piece = cell
    while piece < end:
        if piece != largest:
            _enqueue(part, state, piece)
        piece += part[SIZE, u32(piece)]
    return h


def begin(graph: Arcs, colors: np.ndarray, part: np.ndarray, longs: np.ndarray, state: np.ndarray) -> int:
    """The partition by colour and loop, with every cell waiting. Returns its hash."""
    indptr, heads, kinds = graph
    n = len(colors)
    for v in range(n):
        loop = 0
        for arc in range(u32(indptr[v]), u32(indptr[v + 1])):
            if heads[arc] == v:
                loop = 1 + (kinds[arc] if len(kinds) else 0)
        longs[KEYS, v] = (i64(colors[v]) << 32) + loop
        part[ORDER, v], part[CELL, v] = v, 0
        longs[COUNT, v], part[QUEUED, v], part[HITS, v] = 0, 0, 0
    part[SIZE, 0], part[TRAIL, 0], state[CELLS] = n, 0, 1
    whole = i64(0)
    _enqueue(part, state, whole)
    _sort_cell(part, longs[KEYS], whole, n)
    return _split(part, longs[KEYS], state, whole, whole, n)


def single_out(part: np.ndarray, longs: np.ndarray, state: np.ndarray, v: int) -> int:
    """The paper's loop: vertex v gets a cell of its own, at the last position of its old one. Returns a hash.

    It keeps that position in all that follows. So a leaf shows which vertices its path took.
    """
    cell = i64(part[CELL, v])
    last = cell + part[SIZE, cell] - 1
    other = part[ORDER, last]
    part[ORDER, part[PLACE, v]], part[PLACE, other] = other, part[PLACE, v]
    part[ORDER, last], part[PLACE, v], longs[KEYS, last] = v, last, 0
    return _split(part, longs[KEYS], state, cell, last, cell)


def undo(part: np.ndarray, state: np.ndarray, cells: int) -> None:
    """Merge the newest cells back until `cells` remain. The order inside a cell is not restored.

    Cells were cut off from the back, so the newest always came from the cell just before it.
    """
    for k in range(state[CELLS] - 1, cells - 1, -1):
        cell = u32(part[TRAIL, u32(k)])
        vertex_before = u32(part[ORDER, u32(cell - 1)])
        parent, size = part[CELL, vertex_before], part[SIZE, cell]
        for i in range(cell, u32(cell + size)):
            part[CELL, u32(part[ORDER, i])] = parent
        part[SIZE, u32(parent)] += size
    state[CELLS], state[SETTLED] = cells, 0


def _append(longs: np.ndarray, state: np.ndarray, entry: int) -> None:
    """Add an entry to the trace. The first entry that differs from the other two traces settles each comparison."""
    at = u32(state[LENGTH])
    longs[TRACE, at], state[LENGTH] = entry, at + 1
    if state[LIKE_FIRST] and longs[FIRST_TRACE, at] != entry:
        state[LIKE_FIRST] = 0
    if state[VERSUS_GOAL] == 0 and longs[GOAL_TRACE, at] != entry:
        state[VERSUS_GOAL] = 1 if state[RANKED] and entry > longs[GOAL_TRACE, at] else -1


def _extend_trace(longs: np.ndarray, state: np.ndarray, h: int, done: bool) -> bool:
    """Record one step. Returns whether the path is still of use, or may linger."""
    progress = 2 * state[CELLS] + done
    _append(longs, state, mix(h, progress))
    _append(longs, state, progress)
    if state[FREE] or state[LIKE_FIRST] or state[VERSUS_GOAL] >= 0:
        return True
    state[LINGER] -= 1
    return state[LINGER] >= 0


def trace_hash(longs: np.ndarray, start: int, end: int) -> int:
    """Of that stretch of this path's trace. Each step's first entry already has its second mixed in."""
    h = 0
    for i in range(start, end, 2):
        h = mix(h, longs[TRACE, i])
    return h


def _count(graph: Arcs, part: np.ndarray, count: np.ndarray, control: np.ndarray, splitter: int) -> int:
    """Add up each vertex's arcs into the splitter. Returns how many have one; they are listed in TOUCHED.

    An arc with a kind counts as a positive hash of that kind. A sum does not depend on the order of the arcs.
    """
    indptr, heads, kinds = graph
    touched, reached, work = part[TOUCHED], u32(0), 8
    for i in range(splitter, splitter + part[SIZE, splitter]):
        member = part[ORDER, u32(i)]
        lo, hi = indptr[u32(member)], indptr[u32(member + 1)]
        work += hi - lo + 1
        for arc in range(u32(lo), u32(hi)):
            v = u32(heads[arc])
            before = count[v]
            touched[reached] = v  # it stays listed only if it is new, which spares a branch
            reached = u32(reached + (before == 0))
            count[v] = before + (1 + (mix(kinds[arc], 1) & 0x7FFFFFFF) if len(kinds) else 1)
    control[WORK] += work + 4 * reached
    return i64(reached)


def _split_by_counts(part: np.ndarray, longs: np.ndarray, state: np.ndarray, reached: int) -> int:
    """Split every cell whose vertices differ in their counts. Returns a hash of all counts."""
    order, place, cell_of, size, hits = part[ORDER], part[PLACE], part[CELL], part[SIZE], part[HITS]
    touched, hit_cells, count, keys = part[TOUCHED], part[HIT_CELLS], longs[COUNT], longs[KEYS]
    n, h, cells_hit = len(order) - 1, 0, i64(0)
    for i in range(u32(reached)):  # move the vertices that were reached to the back of their cells
        v = u32(touched[i])
        cell, key = u32(cell_of[v]), count[v]
        count[v], width = 0, size[cell]
        if width == 1:
            h += mix(cell, key) >> 32  # a sum, since the order of `touched` depends on the numbering
            continue
        earlier, at = hits[cell], u32(place[v])
        hit_cells[u32(cells_hit)], hits[cell] = cell, earlier + 1
        cells_hit += earlier == 0
        back = u32(cell + width - earlier - 1)
        other = u32(order[back])
        order[at], place[other] = other, at
        order[back], place[v], keys[back] = v, back, key
    if cells_hit > 1:  # so does the order of the cells, until they are sorted by name
        for k in range(cells_hit):
            keys[u32(n + k)] = hit_cells[u32(k)]  # the row has room behind the n positions
        sort(keys[n:], hit_cells, i64(0), cells_hit, part[PENDING])
    for i in range(u32(cells_hit)):
        cell = u32(hit_cells[i])
        end = i64(cell + size[cell])
        lo = end - hits[cell]  # the vertices that were reached stand from here to the end
        hits[cell], differ = 0, 0
        for j in range(u32(lo + 1), u32(end)):
            differ |= keys[j] ^ keys[u32(lo)]
        if differ:
            _sort_cell(part, keys, lo, end)
        splits = differ or lo > cell
        h = _split(part, keys, state, i64(cell), lo, h) if splits else mix(h ^ lo, keys[u32(lo)])
    return h


def refine(graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, control: np.ndarray, h: int) -> bool:
    """Split cells by their vertices' arcs into each waiting cell. `h` is the hash of the split that made them wait.

    Returns False if the path was dropped for its trace, or the work ran out. Once it has stopped `going`, for that
    reason or at a leaf, the loop only empties the queue.
    """
    n, alive, going = part.shape[1] - 1, True, True
    while True:
        if going:
            done = state[WAITING] == 0 or state[CELLS] == n
            alive = _extend_trace(longs, state, h, done) and control[WORK] <= control[LIMIT]
            going = alive and not done
        if state[WAITING] == 0:
            return alive
        splitter = i64(part[QUEUE, u32(state[HEAD])])
        state[HEAD] = state[HEAD] + 1 if state[HEAD] < n else 0
        state[WAITING] -= 1
        part[QUEUED, u32(splitter)] = 0
        if going:
            h = _split_by_counts(part, longs, state, _count(graph, part, longs[COUNT], control, splitter))
