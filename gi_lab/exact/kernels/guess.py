"""Two searches in one call: down to the first leaf of one graph, and along that path in the other.

That decides most pairs. If they are small, a call from Python costs as much as its search, so it pays to save one.
"""

import numpy as np

from .base import LIMIT, WORK, Arcs, Ints, Longs, i64
from .jit import kernel
from .refine import ORDER
from .search import search
from .stack import DESCEND, FOUND, MATCH, NODES, STATUS


def brief_budget(work: int) -> int:
    """The steps for following a path in another graph, if few guesses go wrong. Finding the path took `work`."""
    return 4 * work + 30_000


@kernel
def guess(a: Arcs, colors_a: Ints, b: Arcs, colors_b: Ints, control: Longs) -> np.ndarray:
    """Returns the mapping of that match. `control` is as the match leaves it, but has the work of both searches."""
    none, no_trace, seed = np.empty((0, 3), np.int32), control[:0], i64(0)
    path, trace, leaf, _ = search(a, colors_a, i64(DESCEND), seed, a, none, no_trace, control, none)
    if control[STATUS] == FOUND:
        control[NODES], control[LIMIT] = 0, min(control[LIMIT], control[WORK] + brief_budget(control[WORK]))
        leaf = search(b, colors_b, i64(MATCH), seed, a, path, trace, control, none)[2]
    return leaf[ORDER, :-1]
