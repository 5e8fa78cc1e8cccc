"""An edge list would make labels of anything, so they must prove themselves. And two spellings may be one vertex."""

import re
from unicodedata import is_normalized, normalize

import numpy as np

from ...core.brief import shown
from ...core.errors import InputError
from ...core.options import MARK, option
from ..numbers import GAPS, is_number
from ..source import Source
from ..vocabulary import is_remark, shape
from .ends import Ends
from .links import ARROW
from .table import SAMPLE, Table

_SYNTAX = re.compile(rf"^(?:[^\w\n]+|.*[;:,=]|.*(?:{ARROW}).*|.*\w=.*=.*|.*\S  +\S.*)$", re.M)
_ELISION = re.compile(r"^(?:\.{2,3}|…|⋮|.*\S  +\S.*)$", re.M)  # or cells that are aligned by spaces
_BRACKETED = re.compile(r"^.*[()\[\]{}].*$", re.M)
_BETWEEN = re.compile(r"""[\s,;|\[\]{}'"]+""")


def _doubt(source: Source, table: Table, label: str, cause: str, **choices: dict) -> InputError:
    at = table.starts[0] + (table.codes[table.starts[0] :] == table.words.index(label)).argmax()
    line = table.line(int(np.searchsorted(table.starts, at, "right")) - 1)
    formats = choices.pop("format", {}) | {"edgelist": "to take the labels as they stand"}
    return source.ask(f"{shown(label)} {cause}", line, **choices, format=formats)


def refuse_syntax(source: Source, table: Table, labels: list[str], vouched: bool) -> None:
    """Labels of punctuation need quotes. Between delimiters, a header or recurring has `vouched` for most."""
    if "".join(labels).replace("_", "").isalnum():
        return
    listed = "\n".join(labels)
    if vouched and source.options.delimiter != " ":
        odd = _ELISION.findall(listed)
    else:
        unbalanced = (x for x in _BRACKETED.findall(listed) if sum(map(x.count, "([{")) != sum(map(x.count, ")]}")))
        odd = [*_SYNTAX.findall(listed), *unbalanced]
    for label in odd[:50]:
        if label in labels and not re.search("[\"']" + re.escape(label), source.text):
            raise _doubt(source, table, label, "looks like part of another notation.", delimiter={MARK: "for another"})


def _refuse_lists(source: Source, table: Table, ends: Ends) -> None:
    """No label may be made of others: of a vertex's neighbours, or of the two ends of an edge."""
    firsts, seconds = map(table.column, ends)
    one_row_each = firsts.distinct and not _BETWEEN.search("".join(firsts.sample))
    known = {*firsts.sample, *seconds.sample}
    for label in filter(_BETWEEN.search, seconds.sample):
        parts = _BETWEEN.split(label) if one_row_each else re.split(r"[,;|] *", label)[1:]
        if known.intersection(parts):
            raise _doubt(source, table, label, "could list several vertices.", format={"adjlist": "for neighbours"})
    halves = [label.split("-") for label in firsts.sample]
    dashed = len(halves) > 1 and firsts.distinct and set(map(len, halves)) == {2} and not firsts.shared(seconds)
    if dashed and {u for u, _ in halves} & {v for _, v in halves}:
        raise _doubt(source, table, firsts.sample[0], "could be an edge. Write edges as 'a b' or 'a - b: 2'.")


def _refuse_strays(source: Source, table: Table, ends: Ends, named: bool) -> None:
    """A label alone in a row is an isolated vertex, if it is like the others and there are others."""
    whole = table.grid(ends).min(axis=1) > 0
    shapes = set(map(shape, table[whole].column(*ends).sample))
    marks = set(" ,;:\t|->") - set("".join(shapes))
    for label in table[~whole].column(*ends).sample if shapes or not named else ():
        unlike = (shapes == {"0"} and not is_number(label)) or marks & set(label) or label.count(" ") > 3
        if (unlike or not shapes) and f'"{label}"' not in source.text:
            cause = (
                "stands alone, and is unlike the ends of the edges." if shapes else "stands alone: no edge is in sight."
            )
            raise _doubt(
                source, table, label, cause, delimiter={MARK: "to part it"}, comments={("#", MARK): "to leave it out"}
            )


def _refuse_look_alikes(source: Source, table: Table, labels: list[str]) -> None:
    folded = normalize("NFKC", "\0".join(labels)).casefold().replace(".\0", "\0").rstrip(".").split("\0")
    seen: dict[str, str] = {}
    for label, plain in zip(labels, folded) if len(set(folded)) < len(labels) else ():
        other = seen.setdefault(plain, label)
        if len(plain) > 1 and normalize("NFC", other) != normalize("NFC", label):
            raise _doubt(source, table, label, f"looks like {other!a}. If they are one vertex, spell them alike.")


def _refuse_remarks(source: Source, table: Table, labels: list[str]) -> None:
    """Among numbers, a row such as 'Total 3' or 'Graph 2' is seldom an edge."""
    worded = [label for label in labels[:SAMPLE] + labels[-1:] if not label.isdecimal()]
    for label in filter(is_remark, worded if len(set(worded)) < 3 < len(labels) else ()):
        raise _doubt(source, table, label, "stands among numbers. If its row is no edge, delete it.")


def prove_labels(source: Source, table: Table, ends: Ends, named: bool) -> None:
    labels = table.column(*ends).texts
    _refuse_strays(source, table, ends, named)
    if not "".join(labels).isdecimal():
        refuse_syntax(source, table, labels, named or bool(table.column(ends[0]).shared(table.column(ends[1]))))
        _refuse_lists(source, table, ends)
        _refuse_remarks(source, table, labels)
        _refuse_look_alikes(source, table, labels)


def _word_for_a_gap(source: Source, labels: list[str], ours: bool) -> str | None:
    """R writes NA for a missing end. That is plain among numbers or quoted labels, and NA among codes is Namibia."""
    gaps = [label for label in labels if len(label) < 5 and label.lower() in GAPS and f'"{label}"' not in source.text]
    others = [label for label in labels[:SAMPLE] if label not in gaps]
    if not gaps:
        return None
    if others and all(is_number(x) or (not ours and f'"{x}"' in source.text) for x in others[:50]):
        return gaps[0]
    if gaps[0] in ("Na", "Nan") or all(len(x) == len(gaps[0]) and x.isupper() for x in others):
        return None
    if ours:  # `write_graph` has written such labels without quotes
        source.warn(f"{gaps[0]!r} is read as a vertex; with {option('missing', gaps[0])} it stands for none.")
        return None
    cause = f"{gaps[0]!r} may be a vertex, or mean that there is none."
    raise source.ask(cause, missing={gaps[0]: "for none", "": "for a vertex"})


def _twins(labels: list[str]) -> dict[str, str]:
    """Labels that are another one in a second spelling: 2.0 or 1e+05, or é as an e with an accent."""
    listed = "\n".join(labels)
    floats = re.findall(r"^(?:\d+\.0+|\d(?:\.\d+)?[eE]\+\d\d)$", listed, re.M) if re.search("[.+]", listed) else []
    meant = {x: f"{float(x):.0f}" for x in floats if float(x).is_integer()}
    if not is_normalized("NFC", listed):
        meant |= {x: normalize("NFC", x) for x in labels}
    known = set(labels) if meant else set()
    return {x: twin for x, twin in meant.items() if twin in known}


def respelled(source: Source, table: Table, ends: Ends, ours: bool) -> np.ndarray:
    """The codes of the two ends in each row, with twins as one, and a word for a gap as a blank."""
    codes, labels = table.grid(ends), table.column(*ends).texts
    if "".join(labels).isdecimal() and not source.options.missing:
        return codes
    meant = {} if ours and not "".join(labels).isascii() else _twins(labels)
    gap = source.options.missing
    if gap := _word_for_a_gap(source, labels, ours) if gap is None else gap:
        source.settle(missing=gap)
        meant[gap] = ""
    if not meant:
        return codes
    code_of = dict(zip(table.words, range(len(table.words))))
    return np.array([code_of[meant.get(word, word)] for word in table.words], np.int32)[codes]
