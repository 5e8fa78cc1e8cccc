"""Which cell gets the next loop: the paper's open question of the order of vertices.

The paper's loop singles a vertex out. Any cell with two or more vertices gives a complete search, so the choice decides
only its size. But a canonical order needs the same tree for every numbering, and so may use only `nearby_cell`.
"""

import numpy as np

from .base import Arcs, i64, mix, u32
from .refine import (
    CELL,
    CELLS,
    FREE,
    LENGTH,
    LIKE_FIRST,
    ORDER,
    SETTLED,
    SIZE,
    TRAIL,
    VERSUS_GOAL,
    refine,
    single_out,
    undo,
)


def nearby_cell(part: np.ndarray, state: np.ndarray, first_open: int, hasty: bool = False) -> int:
    """The largest of the cells that split most recently, so that one region is finished before the next.

    If all of those are single vertices, it is `first_open`. It reads only names and sizes of cells, and no vertex.
    With `hasty`, it reads fewer. Single vertices stay single further down, so it notes how far those reach.
    """
    n, best, most = part.shape[1] - 1, first_open, 1
    oldest_open = state[CELLS]
    recent = 8 if hasty or n > 20_000 else 256
    for k in range(state[CELLS] - 1, max(state[CELLS] - recent, state[SETTLED]) - 1, -1):
        cell = u32(part[TRAIL, u32(k)])
        before = u32(part[ORDER, u32(max(i64(cell) - 1, 0))])
        left = u32(part[CELL, before])  # what it was cut from, or the last piece of that
        if part[SIZE, cell] > most:
            best, most = i64(cell), part[SIZE, cell]
        if part[SIZE, left] > most:
            best, most = i64(left), part[SIZE, left]
        if part[SIZE, cell] + part[SIZE, left] > 2:
            oldest_open = k
    if not hasty:
        state[SETTLED] = oldest_open
    return best


def probed_vertex(
    graph: Arcs, part: np.ndarray, longs: np.ndarray, state: np.ndarray, control: np.ndarray, first_open: int, seed: int
) -> int:
    """Try a loop in a sample of the cells, and take the one that splits most for its size.

    This depends on the numbering. That is allowed for a first path, because all other paths copy its targets. The
    partition and the state of its trace are as before when it returns.
    """
    n, cells = len(graph[0]) - 1, state[CELLS]
    saved = state[LENGTH], state[LIKE_FIRST], state[VERSUS_GOAL], state[FREE]
    state[FREE] = 1
    best, most, cell = part[ORDER, first_open], 0.0, first_open
    while cell < n:
        size = part[SIZE, cell]
        luck = mix(mix(seed, cells), cell) & 0x7FFFFFFF
        sampled = size > 1 and luck % (n - cells) < 512 * i64(size)  # about 512 cells, and large ones more often
        if sampled:
            v = i64(part[ORDER, cell + luck % size])
            refine(graph, part, longs, state, control, single_out(part, longs, state, v))
            gain = (state[CELLS] - cells + luck / 2**31) / np.log(size)  # new cells for the cost; luck breaks ties
            if gain > most:
                best, most = v, gain
            undo(part, state, cells)
            state[LENGTH] = saved[0]
        cell += size
    state[LENGTH], state[LIKE_FIRST], state[VERSUS_GOAL], state[FREE] = saved
    return best
