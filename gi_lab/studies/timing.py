"""Timing a solver on pairs of graphs, up to a cap. Ours stop by themselves; a peer has to be killed."""

import gc
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from time import perf_counter
from typing import Any

import networkx as nx
from threadpoolctl import threadpool_limits

from ..core.errors import UndecidedError
from .peers import Traces

Timing = tuple[bool | None, float]  # the verdict, and the seconds
_CAPPED: Timing = None, math.inf


def _timed(decide: Callable, pair: tuple, **options: Any) -> Timing:
    clock = (lambda: decide.seconds) if isinstance(decide, Traces) else perf_counter
    gc.freeze()  # or a collection would walk over all the graphs
    try:
        start = clock()
        return decide(*pair, **options), clock() - start
    except (UndecidedError, MemoryError):  # pynauty's dense matrices run out of memory on large trees
        return _CAPPED
    finally:
        gc.unfreeze()


def _serve(decide: Callable, pipe: Connection) -> None:
    threadpool_limits(1)
    for _ in range(20):  # warm up
        decide(nx.cycle_graph(12), nx.cycle_graph(12))
    with suppress(EOFError, KeyboardInterrupt):
        while pair := pipe.recv():
            pipe.send(None)  # the cap counts from here
            pipe.send(_timed(decide, pair))


class Stopwatch:
    """For a solver that takes a `timeout`. It runs in this process."""

    def __init__(self, decide: Callable) -> None:
        self.decide = decide

    def times(self, pairs: list[tuple], cap: float) -> Iterator[Timing]:
        """Until the pairs or `cap` seconds are used up. A run past the cap takes for ever."""
        spent = 0.0
        for pair in pairs:
            timing = self._time(pair, cap)
            yield timing if timing[1] <= cap else _CAPPED
            if (spent := spent + timing[1]) > cap:
                return

    def _time(self, pair: tuple, cap: float) -> Timing:
        return _timed(self.decide, pair, timeout=cap)

    def close(self) -> None:
        """There is nothing to end."""


class PeerStopwatch(Stopwatch):
    """For a solver that cannot be stopped. It runs in another process, which serves until it has to be killed."""

    _process: Any = None

    def _start(self) -> None:
        from joblib.externals.loky.backend import get_context  # not above, since it cannot load in a browser

        context = get_context("loky")  # Python's own "spawn" imports the main module again, and a notebook has none
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(self.decide, theirs), daemon=True)
        self._process.start()
        theirs.close()

    def _time(self, pair: tuple, cap: float) -> Timing:
        if not self._process:
            self._start()
        with suppress(EOFError, ConnectionError):  # it crashed
            self._pipe.send(pair)
            self._pipe.recv()
            if self._pipe.poll(cap):
                return self._pipe.recv()
        self.close()
        return _CAPPED

    def close(self) -> None:
        if self._process:
            from joblib.externals.loky.backend.utils import kill_process_tree

            kill_process_tree(self._process)
            self._process.join()
            self._pipe.close()
            self._process = None
