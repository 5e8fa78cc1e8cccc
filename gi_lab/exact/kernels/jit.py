"""Kernels start as plain Python, and each changes over to compiled code once that is ready, or repays the wait.

Both forms come from one source, and budgets count steps and not seconds. So the results are the same whenever
the change comes, and also if it never does, for lack of numba.

After a little plain work, a process loads what is in the cache, and has the rest compiled beside it (see `ahead`). It
stops to compile for itself only when plain work has cost it about as much as that would. So no job takes much more than
twice its time in plain Python.

Loading and compiling happen on a thread. A job waits for that only if its time limit can well afford it, and otherwise
goes on in plain Python.
"""

import os
import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from importlib.util import find_spec
from math import inf
from time import monotonic
from typing import Any

import numpy as np

from ...core.deadline import IN_BROWSER, NEVER, Background, Deadline
from ...core.errors import InputError
from ...core.memory import spare_under_cap
from . import ahead
from .base import UNLIMITED, Compilable

# Steps that take about a tenth of a second, and so need no watching.
_BRIEF, _BRIEF_PLAIN = 12_000_000, 100_000
# Seconds of plain work after which we load compiled code, say why the job is slow, and stop to compile.
_LOADING, _TELLING, _COMPILING = 0.15, 2.0, 30.0
# Seconds that a job must have left to wait for loading, and for compiling.
_TO_LOAD, _TO_COMPILE = 5.0, 120.0
# Plain work is forgiven while it takes no more than this share of the time, as it does behind a widget.
_FORGIVEN = 0.05
# Bytes of address space that numba and the compiled code take. If it runs out of those, LLVM aborts the process.
_ROOM = 400_000_000
_told: set[str] = set()


def _tell(news: str) -> None:
    if news not in _told:
        _told.add(news)
        print(f"gi_lab: {news}", file=sys.stderr)


def _tell_of_compiling() -> None:
    _tell("compiling the exact solver. This happens once, and can take a minute.")


def _has_room(insist: bool) -> bool:
    lacking = _ROOM / (3 if "numba" in sys.modules else 1) - spare_under_cap()
    if insist and lacking > 0:
        raise InputError(
            f"This job needs the compiled solver, and so at least {lacking / 1e6:.0f} MB more memory than the cap "
            "on this process leaves. With NUMBA_DISABLE_JIT=1 it runs without, up to 100 times slower."
        )
    return lacking <= 0


class Kernel(Compilable):
    """A function that Python calls in whichever form it has reached.

    One that compiles in a moment has a `price`, in seconds. A plain call that takes longer stops to compile it.
    One that long jobs spend their time in `is_urgent`, and is compiled ahead of the others.
    """

    def __init__(self, function: Callable, unit: "Unit", nogil: bool, price: float, is_urgent: bool) -> None:
        super().__init__(function, nogil)
        self.unit, self.price, self.is_urgent = unit, price, is_urgent

    def __call__(self, *arguments: Any) -> Any:
        if self.compiled is None:
            self.unit.review(self)
        if self.compiled is None:
            return self.unit.interpret(self, arguments)
        try:
            return self.compiled(*arguments)
        except SystemError as error:
            # numba runs Python code as it hands back an array, and wraps what a signal handler raises there.
            cause: BaseException = error
            while isinstance(cause, SystemError) and cause.__cause__:
                cause = cause.__cause__
            raise cause from None

    def allow(self, steps: int, deadline: Deadline) -> tuple[int, bool]:
        """Get ready for a call of about so many steps. Returns how many it may take, and whether it is long."""
        if self.compiled is None:
            if IN_BROWSER:  # nothing can compile or watch there, so the clock is read between calls of growing length
                return max(steps, _BRIEF_PLAIN), False
            self.unit.review(self, 0.1 * steps / _BRIEF_PLAIN)
            self.unit.wait(deadline)
        brief = _BRIEF_PLAIN if self.compiled is None else _BRIEF
        return (brief, False) if steps <= brief else (UNLIMITED, True)


class Overtaken(Exception):
    """A long plain call is to be dropped, and made again, since compiled code has come or is worth waiting for."""


class Watch(Deadline):
    """Watches a long call of a plain kernel, in place of the job's `deadline`."""

    def __init__(self, kernel: Kernel, deadline: Deadline) -> None:
        self._kernel, self._deadline, self._start = kernel, deadline, monotonic()

    def check(self) -> None:
        self._deadline.check()
        self._kernel.unit.review(self._kernel, monotonic() - self._start)
        if self._kernel.compiled or self._kernel.unit.is_worth_the_wait(self._deadline):
            raise Overtaken

    def call(self, arguments: tuple, written: int) -> Any:
        """The kernel writes to so many of the last arguments. It gets copies, as a dropped call runs on a little."""
        self._deadline.check()
        first = len(arguments) - written
        copies = [array.copy() for array in arguments[first:]]
        outcome = self.run(lambda: self._kernel(*arguments[:first], *copies))
        for array, copy in zip(arguments[first:], copies):
            array[:] = copy
        return outcome


class Unit:
    """Kernels that share an account of their plain work, and are compiled by one process."""

    def __init__(self, name: str) -> None:
        self.name, self.kernels = name, list[Kernel]()
        self._spent, self._idle_since = 0.0, 0.0
        self._building: Background | None = None
        self._wait, self._owner = 0.0, 0  # what a job must have left for that, and the process that has the thread

    def kernel(self, function: Callable, nogil: bool = True, price: float = inf, is_urgent: bool = False) -> Kernel:
        self.kernels.append(Kernel(function, self, nogil, price, is_urgent))
        return self.kernels[-1]

    @cached_property
    def lacks_numba(self) -> bool:
        is_off = IN_BROWSER or os.environ.get("NUMBA_DISABLE_JIT") == "1"
        return is_off or not (sys.modules.get("numba") or find_spec("numba"))

    def interpret(self, kernel: Kernel, arguments: tuple) -> Any:
        start = monotonic()
        before = self._spent = max(0.0, self._spent - _FORGIVEN * (start - self._idle_since))
        self._idle_since = start
        try:
            with np.errstate(over="ignore"):
                return kernel.function(*arguments)
        finally:
            self._idle_since = monotonic()
            self._spent = max(self._spent, before + self._idle_since - start)  # calls can overlap

    def is_due(self, kernel: Kernel, more: float) -> bool:
        """Whether it should change over, after so many `more` seconds of plain work. If not, this prepares for that."""
        seconds = self._spent + more
        is_long = seconds > _TELLING
        if is_long and self.lacks_numba and not IN_BROWSER:
            _tell("numba is missing or turned off, so this runs as plain Python, up to 100 times slower.")
        if seconds <= _LOADING or self.lacks_numba or not _has_room(insist=is_long):
            return False
        if not all(map(ahead.is_marked, self.kernels)):
            ahead.start(kernel, self.name)
        if ahead.is_marked(kernel) or self._repays(kernel, more):
            return True
        if is_long and ahead.is_at_work(self.name):
            _tell_of_compiling()
        return False

    def _repays(self, kernel: Kernel, more: float) -> bool:
        """Whether to compile here. If the second process has failed, we must soon learn whether numba is broken."""
        patience = _TELLING if ahead.has_ended(self.name) else _COMPILING
        return more > kernel.price or self._spent + more > patience

    def review(self, kernel: Kernel, more: float = 0.0) -> None:
        """Begin to change over if that is due."""
        if not self._is_building and self.is_due(kernel, more):
            self.take(kernel, more)

    def take(self, kernel: Kernel, more: float = 0.0) -> None:
        """Load it if it is in the cache, with all else that is. Compile it if enough plain work has been done."""
        if self._is_building:
            return
        if ahead.is_marked(kernel):
            self._begin([kernel, *filter(ahead.is_marked, self.kernels)], cached_only=True)
        elif self._repays(kernel, more):
            self._begin([kernel], cached_only=False)

    def load(self) -> None:
        """Change all kernels over now, if that can be done. The urgent ones go first, and of those the shortest."""
        self.wait(NEVER)
        order = sorted(self.kernels, key=lambda one: (not one.is_urgent, len(one.function.__code__.co_code)))
        if not (self.lacks_numba or all(one.compiled for one in order)) and _has_room(insist=True):
            self._begin(order, cached_only=False)
            self.wait(NEVER)

    @property
    def _is_building(self) -> bool:
        if self._building and self._building.has_ended:
            ended, self._building = self._building, None
            ended.result(NEVER)  # it may have failed
        return self._building is not None and self._owner == os.getpid()

    def is_worth_the_wait(self, deadline: Deadline) -> bool:
        return self._is_building and deadline.left > self._wait

    def wait(self, deadline: Deadline) -> None:
        """For the loading or compiling that has begun, if the job can afford that."""
        building = self._building
        if building and self.is_worth_the_wait(deadline):
            building.result(deadline)

    def _begin(self, kernels: Iterable[Kernel], cached_only: bool) -> None:
        def work() -> None:
            for kernel in kernels:
                try:
                    from .compiler import build
                except (ImportError, OSError):
                    self.lacks_numba = True
                    return
                if kernel.compiled is None:
                    ahead.mark(kernel, build(kernel, None if cached_only else _tell_of_compiling))

        self._wait, self._owner = _TO_LOAD if cached_only else _TO_COMPILE, os.getpid()
        self._building = Background(work)


SOLVER = Unit("solver")
kernel = SOLVER.kernel
