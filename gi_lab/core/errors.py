"""What the package raises, and how it warns."""

import sys
import warnings
from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """A graph, file or option cannot be used. The message names the cause, and what to pass instead.

    It is a kind of ValueError.

    Examples
    --------
    >>> import gi_lab as gi
    >>> try:
    ...     gi.solve("a.csv", "b.csv")
    ... except gi.InputError as error:
    ...     print(error)
    Expected a networkx, igraph or rustworkx graph or a square matrix, not str. To load a file, use read_graph.

    If a file can be read in several ways, the attribute `options` has the names of the options that settle it.

    >>> import io
    >>> try:
    ...     gi.read_graph(io.StringIO("a b\\nb a\\nb c"))
    ... except gi.InputError as error:
    ...     print(error.options)
    ('directed',)
    """

    def __init__(self, *message: object, options: Iterable[str] = ()) -> None:
        super().__init__(*message)
        self.options = tuple(options)


class InputWarning(UserWarning):
    r"""The result is right, but there is something to know about it, such as a part of the input that it leaves out.

    Where the input could mean two things, gi-lab raises `InputError` instead.

    Examples
    --------
    >>> import warnings
    >>> import gi_lab as gi
    >>> weighted, _ = gi.generators.isospectral_pair()
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     found = gi.studies.needs_backtracking(weighted)
    >>> print(caught[0].message)
    A graph with weights is left undecided; weight=None takes its structure alone.
    """


def warn(message: str) -> None:
    """Blame the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("gi_lab.", "functools")):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a `name` that is none of those `known`, with the nearest one as a hint."""
    names = sorted(set(known))
    hint = "".join(f" Did you mean {guess!r}?" for guess in get_close_matches(name, names, 1, 0.5))
    return InputError(f"Unknown {kind} {name!r}.{hint} Choose from: {', '.join(names)}.")


class UndecidedError(RuntimeError):
    """A plain answer was asked for, but the time ran out or the method cannot tell.

    It never means "no". It is a kind of RuntimeError.

    Examples
    --------
    The paper's Algorithm 1 cannot decide a Paley graph, whose vertices all look alike.

    >>> import gi_lab as gi
    >>> paley = gi.generators.paley(13)
    >>> try:
    ...     gi.is_isomorphic(paley, gi.generators.relabel(paley, seed=1), method="assignment")
    ... except gi.UndecidedError:
    ...     print("undecided")
    undecided
    """
