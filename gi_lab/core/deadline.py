"""Time limits and Ctrl-C, also for calls that do not return to Python for a while."""

import atexit
import ctypes
import math
import sys
import threading
from _thread import LockType, start_new_thread
from collections.abc import Callable
from numbers import Real
from time import monotonic
from typing import Any, TypeVar

from .errors import InputError, UndecidedError

T = TypeVar("T")
IN_BROWSER = sys.platform == "emscripten"  # Pyodide, which has no threads and no processes
_busy: set[LockType] = set()  # one for each thread of ours, held until it ends


class OutOfTime(UndecidedError):
    """The time limit has passed."""


class Deadline:
    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, Real) and float(timeout) >= 0):
            raise InputError(f"timeout must be None or a number of seconds, 0 or more, not {timeout!r}.")
        self.timeout = timeout
        self.resume(math.inf if timeout is None else timeout)

    @property
    def left(self) -> float:
        return self._end - monotonic()

    def check(self) -> None:
        if self.timeout is not None and self.left <= 0:
            raise OutOfTime(f"The time limit of {self.timeout:g} s ran out before an answer was found.")

    def resume(self, left: float) -> None:
        """Go on with the time that was `left`, as if the clock had been stopped since."""
        self._end = monotonic() + left

    def run(self, work: Callable[[], T], slow: bool = True) -> T:
        """Run `work` on a thread, while this one watches clock and signals. Compiled code must release the GIL.

        After a time-out or Ctrl-C the thread is left to finish, and its result is dropped.
        Work that is not `slow` is just called, and so is all work in a browser.
        """
        self.check()
        if IN_BROWSER or not slow:
            return work()
        return Background(work).result(self)


class Background:
    """Work on a thread of its own. It has bare locks, since an interrupt can break a Thread's or a Future's waiting."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._outcome: dict[str, Any] = {}
        self._running = threading.Lock()
        self._running.acquire()
        start_new_thread(self._run, (work,))

    def _run(self, work: Callable[[], Any]) -> None:
        _busy.add(self._running)
        try:
            self._outcome["result"] = work()
        except BaseException as error:
            self._outcome["error"] = error
        _busy.discard(self._running)
        self._running.release()

    @property
    def has_ended(self) -> bool:
        return bool(self._outcome)

    def result(self, deadline: Deadline) -> Any:
        """Wait for it, but no longer than the deadline. Several threads may do so."""
        while not self.has_ended:
            if self._running.acquire(timeout=0.02):
                self._running.release()
            else:
                deadline.check()
        if "error" in self._outcome:
            raise self._outcome["error"]
        return self._outcome["result"]


@atexit.register
def _leave_safely() -> None:
    """OpenBLAS can hang if the process ends while an abandoned thread is still inside it.

    glibc can be told to skip that library's clean-up, once Python has done its own. Elsewhere we wait.
    """
    if _busy and sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "on_exit"):
        libc.on_exit(libc._exit, None)
        return
    for running in list(_busy):
        running.acquire()


NEVER = Deadline()
