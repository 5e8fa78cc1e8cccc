"""Time limits and Ctrl-C, also for calls that do not return to Python for a while."""

import atexit
import ctypes
import math
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from numbers import Real
from time import monotonic
from typing import TypeVar

from .result import InputError, UndecidedError

T = TypeVar("T")
_THREAD = "gi_lab work"


class OutOfTime(UndecidedError):
    """The time limit has passed."""


class Deadline:
    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and not (isinstance(timeout, Real) and float(timeout) >= 0):
            raise InputError(f"timeout must be None or a number of seconds, 0 or more, not {timeout!r}.")
        self.timeout = timeout
        self.end = math.inf if timeout is None else monotonic() + timeout

    @property
    def left(self) -> float:
        return self.end - monotonic()

    def check(self) -> None:
        if monotonic() >= self.end:
            raise OutOfTime(f"The time limit of {self.timeout:g} s ran out before an answer was found.")

    def resume(self, left: float) -> None:
        """Go on with the time that was `left`, as if the clock had been stopped since."""
        self.end = monotonic() + left

    def run(self, work: Callable[[], T], slow: bool = True) -> T:
        """Run `work`, which must release the GIL, on a thread while this one watches clock and signals.

        After a time-out or Ctrl-C the thread is left to finish, and its result is dropped.
        Work that is not `slow` is just called.
        """
        self.check()
        if not slow:
            return work()
        future: Future[T] = Future()

        def target() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        threading.Thread(target=target, name=_THREAD, daemon=True).start()
        while not wait([future], timeout=0.02).done:
            self.check()
        return future.result()


@atexit.register
def _leave_safely() -> None:
    """OpenBLAS can hang if the process ends while an abandoned thread is still inside it.

    glibc can be told to skip that library's clean-up, once Python has done its own. Elsewhere we wait.
    """
    busy = [thread for thread in threading.enumerate() if thread.name == _THREAD]
    if busy and sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "on_exit"):
        libc.on_exit(libc._exit, None)
        return
    for thread in busy:
        thread.join()


NEVER = Deadline()
