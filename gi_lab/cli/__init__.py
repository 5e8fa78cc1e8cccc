"""The gi-lab command. Heavy modules are imported by the command that needs them, so --help is instant."""

import argparse
import gc
import os
import shlex
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from importlib import import_module

from .options import parser

BAD_INPUT, UNDECIDED, CRASHED, INTERRUPTED, PIPE_CLOSED = 2, 3, 4, 130, 141
_NEGATED = {"directed": "--undirected", "weight": "--no-weights", "color": "--no-colors"}


def as_flag(name: str, value: object) -> str:
    """An option of the library as the command takes it."""
    flag = f"--{name.replace('_', '-')}"
    if value is None or value is False:
        return _NEGATED.get(name, f"--no-{name}")
    if value is True:
        return flag
    if isinstance(value, list | tuple):
        words = list(map(str, value)) if name == "columns" else [",".join(value)]
    else:
        words = [str(value).replace("\t", "\\t")]
    return shlex.join([flag, *words])


def _complain(message: object) -> None:
    print(f"gi-lab: {message}", file=sys.stderr)


def _spread(argv: Sequence[str]) -> Iterator[str]:
    """--columns U,V is --columns U V."""
    for before, word in zip(["", *argv], argv):
        if word.startswith("--columns="):
            before, word = word.split("=", 1)
            yield before
        yield from word.split(",") if before == "--columns" and word.count(",") == 1 else [word]


def main(argv: Sequence[str] | None = None) -> int:
    args = parser().parse_args(list(_spread(sys.argv[1:] if argv is None else argv)))
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return _run(args)
    except KeyboardInterrupt:
        _complain("interrupted")
        return INTERRUPTED


def program() -> int:
    """`main` as a whole process. Searching the libraries for garbage would cost it half a second, at start and end."""
    gc.set_threshold(200_000)
    try:
        return main()
    finally:
        gc.freeze()


def _run(args: argparse.Namespace) -> int:
    from ..core.errors import InputError, InputWarning, UndecidedError
    from ..core.options import SPELLING

    module, function = args.run
    spelling = SPELLING.set(as_flag)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            status = getattr(import_module(f".{module}", __name__), function)(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
        return PIPE_CLOSED
    except (InputError, OSError) as error:
        _complain(error)
        return BAD_INPUT
    except MemoryError:
        _complain("there is not enough memory for these graphs.")
        return BAD_INPUT
    except UndecidedError as error:
        _complain(error)
        return UNDECIDED
    except Exception:  # Python's own status 1 would read as "not isomorphic"
        traceback.print_exc()
        return CRASHED
    finally:
        SPELLING.reset(spelling)
