"""Compiling beside a job: a second process fills numba's cache, while the job goes on in plain Python.

That process finishes its work even if the job ends first. For each kernel that it has cached it leaves an empty file,
a *mark*, so that others can see what is ready without the cost of importing numba. A mark is only a hint: numba itself
decides whether cached code fits. The process holds a lock, which the system frees however it ends.
"""

import atexit
import hashlib
import os
import subprocess
import sys
from contextlib import nullcontext, suppress
from functools import cache
from pathlib import Path

from .base import Compilable

_HERE = Path(__file__).parent
_CACHES = "NUMBA_CACHE_DIR", "XDG_CACHE_HOME"
_stuck: set[Compilable] = set()  # those whose mark cannot be set right
_started: dict[tuple[str, int], subprocess.Popen] = {}  # by unit and parent, as a forked worker is not that


@cache
def sources() -> str:
    """A hash of all kernels. numba checks only a function's own file for changes, but it contains those it calls."""
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_HERE.glob("*.py")))).hexdigest()[:8]


@cache
def _folder() -> Path | None:
    """For the marks of this install. It lies where numba would cache, and is None if nothing there is writable."""
    own = hashlib.sha256(repr((sources(), str(_HERE), sys.version)).encode()).hexdigest()[:16]
    users = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "numba")
    for place in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), str(_HERE / "__pycache__"), users)):
        with suppress(OSError):
            (folder := Path(place, f"gi_lab-{own}").absolute()).mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


def is_marked(kernel: Compilable) -> bool:
    return kernel not in _stuck and bool(_folder()) and os.path.exists(f"{_folder()}/{kernel.function.__name__}")


def mark(kernel: Compilable, is_cached: bool) -> None:
    if folder := _folder():
        file = folder / kernel.function.__name__
        try:
            file.touch() if is_cached else file.unlink(missing_ok=True)
        except OSError:
            _stuck.add(kernel)


def _lock_file(unit: str) -> str:
    return f"{_folder()}/{unit}.lock"


def is_at_work(unit: str) -> bool:
    """Whether some process, ours or another job's, is compiling this unit."""
    from filelock import FileLock, Timeout  # not above, since most jobs never ask

    if (ours := _started.get((unit, os.getpid()))) and ours.poll() is None:
        return True
    try:
        with FileLock(_lock_file(unit), blocking=False) if _folder() else nullcontext():
            return False
    except OSError as error:
        return isinstance(error, Timeout)


def has_ended(unit: str) -> bool:
    """Whether we started a process for it, and that is over. What it has left unmarked, it has failed to compile."""
    return (unit, os.getpid()) in _started and not is_at_work(unit)


def _script(kernel: Compilable, unit: str) -> str:
    """What the second process runs. It gives way to all other work, once it has the lock."""
    return f"""
import os, sys
sys.path[:] = {[os.path.abspath(entry) for entry in sys.path]!a}
from filelock import FileLock
with FileLock({_lock_file(unit)!a}):
    hasattr(os, "nice") and os.nice(19)
    from {kernel.function.__module__} import {kernel.function.__name__} as kernel
    kernel.unit.load()
"""


def _options() -> dict:
    """That process holds no folder of the user's, and outlives the terminal. The flags do the same on Windows."""
    places = {name: os.path.abspath(place) for name in _CACHES if (place := os.environ.get(name))}
    flags = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)
    quiet: dict = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    return quiet | {"cwd": _HERE.anchor, "env": os.environ | places, "creationflags": flags, "start_new_session": True}


def start(kernel: Compilable, unit: str) -> None:
    """Have the unit of this kernel compiled, unless another process is at it or none can be."""
    is_python = Path(sys.executable or "").name.lower().startswith("python")  # and no program that has Python built in
    if not (is_python and _folder()) or (unit, os.getpid()) in _started or is_at_work(unit):
        return
    with suppress(OSError):  # the working folder may be gone
        process = _started[unit, os.getpid()] = subprocess.Popen(
            [sys.executable, "-c", _script(kernel, unit)], **_options()
        )
        atexit.register(setattr, process, "returncode", 0)  # or Python would warn that it is still running
