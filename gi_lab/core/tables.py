"""Rows of dictionaries, shown as a table."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

from .brief import as_html, shown
from .errors import InputError
from .storage import csv_text, write_text

_TINTS = {
    "reproduced": "#009e7333",
    "finding": "#cc79a733",
    "erratum": "#56b4e955",
    "stand-in": "#f0e44277",
    "failed": "#d55e0077",
}
_LATEX = str.maketrans(
    {letter: "\\" + letter for letter in "#$%&_{}"}
    | {letter: "{" + letter + "}" for letter in "[*`'"}  # after the end of a row, or in pairs, these mean more
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "\n": " ", "\r": " ", "ε": r"$\varepsilon$"}
)


def _text(value: Any) -> str:
    return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _latex(value: Any) -> str:
    if not _is_number(value):
        return _text(value).translate(_LATEX).replace("--", "-{}-{}")
    digits, _, power = _text(value).replace("inf", r"\infty").partition("e")
    if power:
        digits = rf"{digits} \cdot 10^{{{int(power)}}}".removeprefix(r"1 \cdot ")
    return f"${digits}$"


def _kept(text: str, path: str | PathLike | None) -> str:
    if path is not None:
        write_text(Path(path), text)
    return text


def checked_rows(rows: Any, source: str = "studies.run_table1", *columns: str) -> list:
    """The rows as a list. Each must be a dictionary with these `columns`, as the function `source` makes them."""
    found = list(rows) if isinstance(rows, Iterable) else [rows]
    for row in found:
        if not hasattr(row, "get") or any(name not in row for name in columns):
            raise InputError(f"Expected a list of dictionaries, as {source} returns, but one row is {shown(row)}.")
    return found


class Table:
    """Rows of dictionaries, shown as a table.

    It appears as HTML in a notebook, and as aligned text elsewhere. Floats get four significant digits, a missing value
    leaves its cell empty, and text is never read as markup.

    Parameters
    ----------
    rows : iterable of dict
        The rows, each from the name of a column to its value. The studies return their results in this form.
    columns : list of str, optional
        The columns to show, in order. By default they are all that occur.

    Examples
    --------
    >>> import gi_lab as gi
    >>> gi.display.Table([{"n": n, "automorphisms": gi.automorphisms(gi.generators.cycle(n)).order} for n in (5, 6)])
    n  automorphisms
    5  10
    6  12
    """

    def __init__(self, rows: Sequence[Mapping[str, Any]], columns: Sequence[str] | None = None) -> None:
        rows = checked_rows(rows)
        names = list(columns or {key: None for row in rows for key in row})
        self._values = [list(map(str, names)), *([row.get(name) for name in names] for row in rows)]
        self._lines = [list(map(_text, line)) for line in self._values]

    def to_csv(self, path: str | PathLike | None = None) -> str:
        """Give the table as CSV, with all digits of its floats.

        Text that a spreadsheet would run as a formula gets an apostrophe in front.

        Parameters
        ----------
        path : str or path, optional
            A file to write it to as well.

        Returns
        -------
        str
            The names of the columns, and then a line for each row.

        Examples
        --------
        >>> import gi_lab as gi
        >>> gi.display.Table([{"graph": "K(3,3)", "tests": 12.25}]).to_csv()
        'graph,tests\\n"K(3,3)",12.25\\n'
        """
        return _kept(csv_text(self._values), path)

    def to_latex(self, path: str | PathLike | None = None) -> str:
        r"""Give the table as a LaTeX ``tabular``, which needs no package. Text is escaped, and numbers are set right.

        Parameters
        ----------
        path : str or path, optional
            A file to write it to as well, for ``\input``.

        Returns
        -------
        str
            The LaTeX source. Floats have four significant digits.

        Examples
        --------
        >>> import gi_lab as gi
        >>> print(gi.display.Table([{"graph": "latin_9", "eps": 1e-6}]).to_latex())
        \begin{tabular}{lr}
        \hline
        graph & eps \\
        \hline
        latin\_9 & $10^{-6}$ \\
        \hline
        \end{tabular}
        <BLANKLINE>
        """
        aligned = "".join("r" if any(map(_is_number, column)) else "l" for column in zip(*self._values))
        head, *body = (" & ".join(map(_latex, line)) + r" \\" for line in self._values)
        lines = [
            rf"\begin{{tabular}}{{{aligned or 'l'}}}",
            r"\hline",
            head,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
        ]
        return _kept("\n".join(lines) + "\n", path)

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._lines)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in self._lines)

    def _repr_html_(self) -> str:
        def cell(tag: str, text: str) -> str:
            tint = f";white-space:nowrap;background:{_TINTS[text]}" if text in _TINTS else ""
            return f'<{tag} style="text-align:left{tint}">{as_html(text)}</{tag}>'

        rows = ("".join(cell("td" if i else "th", text) for text in line) for i, line in enumerate(self._lines))
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
