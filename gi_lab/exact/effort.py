"""Which search runs when. They take turns on growing budgets until one has the answer.

A search that runs out of its budget gives no answer, so the numbers here decide only speed. The depth-first search is
complete alone, and goes on if the wide one gives up. One thing here bears on a proof: a `fixed` tree must keep the seed
0, or its order would not be canonical.
"""

from collections.abc import Callable, Generator, Iterator
from itertools import count
from typing import TypeVar

import numpy as np

from .encode import Coded
from .engine import Engine, Run
from .kernels import stack as k
from .kernels.base import UNLIMITED, WORK
from .wide.tree import Unsuited

T = TypeVar("T")
_BRIEF = 200_000  # work that costs less than setting up a wide search
_WIDE = 12  # children of a node on the first path, in geometric mean


def _choices(run: Run) -> float:
    """The logarithm of the number of leaves, if all paths were like this one."""
    return np.log(run.along(k.WIDTH)).sum()


def _first_budget(path: Run) -> int:
    """A deep tree may need a descent from each of its levels, also where nothing fails."""
    return max(30, min(path.counts[k.DEPTH] // 2, 200)) * path.counts[k.DESCENT] + 1_000_000


def _attempts(g: Coded, best: Run, engine: Engine, probing: bool) -> Iterator[tuple[Run, int, int]]:
    """Paths to try, each with its seed and a budget that grows without end.

    The size of a tree depends steeply on its path, so a share of each budget goes into probing for a narrower one.
    """
    best_seed, seeds, savings = 0, count(1), 0
    budget = _first_budget(best)
    while True:
        yield best, best_seed, budget
        savings += probing * budget // 2
        while savings > 0:
            seed = next(seeds)
            run = engine.search(g, k.DESCEND, seed, budget=2 * budget)
            savings -= run.counts[WORK] + 20_000
            if run.counts[k.STATUS] == k.FOUND and _choices(run) < _choices(best) - 1e-9:
                best, best_seed = run, seed
        budget *= 4


def in_turns(
    g: Coded,
    first: Run,
    engine: Engine,
    deep: Callable[[Run, int, int], T | None],
    wide: Generator[int, None, T],
    fixed: bool = False,
) -> T:
    """`deep(path, seed, budget)` is a depth-first attempt, and None if it gave up. `wide` yields the work it does.

    The `first` path is that of the seed 0. A `fixed` tree, like that of a key, allows no other paths.
    """
    depth = first.counts[k.DEPTH]
    # The wide search is suited to a tree that is shallow and wide.
    suited = 0 < depth < k.DEEP and _choices(first) >= depth * np.log(_WIDE)
    if suited and first.counts[k.DESCENT] < _BRIEF // 8 and (answer := deep(first, 0, _BRIEF)) is not None:
        return answer
    attempts = _attempts(g, first, engine, probing=not fixed)
    while True:
        path, seed, budget = next(attempts)
        try:
            left = 12 * budget * suited
            while left > 0:
                left -= next(wide)
        except StopIteration as end:
            return end.value
        except Unsuited:
            suited = False
        if (answer := deep(path, seed, UNLIMITED if fixed and not suited else budget)) is not None:
            return answer
