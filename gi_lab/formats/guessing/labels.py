"""What the labels of a table show: that it is no edge list after all, or that two of them are one.

An edge list would make labels of anything, so it declines those that are made of syntax. A table is `suspect` if a
typed notation was in sight and broke down.
"""

import re
import unicodedata
from itertools import compress, islice

import numpy as np

from ...core.brief import shown
from ..numbers import NOT_AVAILABLE, is_number
from ..source import Source
from ..text.edgelists import Ends
from ..text.links import ARROW
from ..text.table import Column, Table
from .names import named_ends

_SYNTAX = re.compile(rf"{ARROW}|[-=:;<>]+|.*[;:,]|\d+ \d{{1,2}}|\.\.\.|[{{}}]+")
_PARTING = r"""[\s,;|\[\]{}'"]+"""
_MARKED = re.compile(r"^.*(?:[=:;,<>()\[\]{} →←↔⟶–—]|--).*$|^-$|^\.\.\.$", re.M)
_ADVICE = "Write edges as 'a b', 'a,b' or 'a - b', or set delimiter=MARK."
_ADVICE += " To take the labels as they stand, use format='edgelist'."


def header_vouches(names: list[str], table: Table, labels: list[str]) -> bool:
    r"""Below plain names, labels may hold any marks. If spaces part them, none may be a mark alone.

    For: 'gene,partner\nIL-2,IL-5\nIL-7,\nIL-8,'
    """
    plain = bool(names) and all(re.fullmatch(r"([^\W\d][\w .:]*)?", name) for name in names)
    bare_marks = table.delimiter == " " and any(map(_SYNTAX.fullmatch, labels[:3000]))
    return bool(named_ends(names)) or (plain and not bare_marks)


def marked_throughout(source: Source, table: Table, labels: list[str]) -> bool:
    r"""All labels hold marks, yet a delimiter parts them; and they recur whole, or a number follows, or
    they are in quotes, or the layout is stated.

    For: 'A->B|B->C\nB->C|C->D'
    """
    if all(f'"{v}"' in source.text for v in labels[:20]):
        return True
    if table.delimiter == " " or any(x.isalnum() or _is_syntax(x, False) for x in labels[:3000]):
        return False
    recurring = len(labels) < np.minimum(table.widths, 2).sum()
    return recurring or source.stated.layout == "edges" or table.column(2).numeric


def one_row_of_words(source: Source, table: Table, suspect: bool, names: list[str]) -> None:
    """For: 'ab, bc, cd'"""
    if len(table) == 1 and not names and table.width > 2 and not table.column(2).numeric:
        cells = table.row(0)
        if not cells[2].startswith("{") and (suspect or table.width > 3 or set(map(len, cells)) == {2}):
            raise source.error(f"this one row is neither an edge nor a list of edges. {_ADVICE}", table.line(0))


def edges_in_the_first_column(table: Table) -> bool:
    r"""For: 'a-b red\nb-c blue'"""
    firsts = table.column(0)
    parts = [label.split("-") for label in firsts.sample]
    if not (firsts.distinct and all(len(pair) == 2 for pair in parts)) or firsts.shared(table.column(1)):
        return False
    return bool({u for u, _ in parts} & {v for _, v in parts})


def no_edge_in_sight(source: Source, table: Table, ends: Ends, suspect: bool, names: list[str]) -> None:
    r"""Lone labels are meant as such below a header, or in quotes.

    For: 'a\nb'
    """
    edges = int(np.count_nonzero((table.column(ends[0]).codes > 0) & (table.column(ends[1]).codes > 0)))
    if suspect:
        missing = 2 * edges <= len(table) or edges_in_the_first_column(table)
    elif names:
        missing = not (edges or named_ends(names) or table.width < 2)
    else:
        missing = not (edges or all(f'"{v}"' in source.text for v in table[:20].column(0).sample or ["\0"]))
    if missing:
        raise source.error(f"no edge is in sight. {_ADVICE}", table.line(0) if len(table) else None)


def little_but_bits(source: Source, table: Table, ends: Ends) -> None:
    r"""A matrix with a stray row or column is no list of edges between the vertices 0 and 1.

    For: ',p,q,r,note\nann,1,0,1,hm\nbo,0,1,1,\ncy,1,1,0,ok\ndi,0,0,1,\ned,1,0,0,'
    """
    if len(table) > 3 and table.width > 3 and all({"0", "1"} <= set(table.column(k).sample) for k in ends):
        bits = [table.words.index("0"), table.words.index("1")]
        if np.isin([table.column(k).codes for k in ends], bits).mean() > 0.75:
            raise source.error(
                "its first columns hold little but 0 and 1. For a matrix or a two-mode table, remove the other rows "
                "and columns; for edges, use layout='edges'."
            )


def several_in_one_cell(source: Source, table: Table, ends: Ends, vouched: bool) -> None:
    r"""A second end lists vertices. If each first end has one row, and no header `vouched` for the ends, we ask.

    For: 'a\tb c\nb\ta\nc\ta'
    """
    firsts, seconds = map(table.column, ends)
    one_row_each = firsts.distinct and not vouched and not re.search(_PARTING, "".join(firsts.sample))
    known = {*firsts.sample, *([] if one_row_each else seconds.sample)}
    for cell in filter(re.compile(_PARTING if one_row_each else "[,;]").search, seconds.sample):
        if known.intersection(re.split(_PARTING, cell)[not one_row_each :]):
            advice = f"Write a row for each, or each row as 'a: b c'; columns={ends} takes it as one label."
            if one_row_each:
                raise source.error(
                    f"{shown(cell)} looks like a list of neighbours, as for format='adjlist'. {advice}",
                    table.line_of(cell),
                )
            return source.warn(f"{shown(cell)} is read as one vertex. {advice}", table.line_of(cell))


def _is_syntax(label: str, suspect: bool) -> bool:
    unbalanced = sum(map(label.count, "([{")) != sum(map(label.count, ")]}"))
    return unbalanced or bool(_SYNTAX.fullmatch(label) or (suspect and re.search(rf"{ARROW}|: |^\(.*\)$", label)))


def made_of_syntax(source: Source, table: Table, labels: list[str], trusted: bool, suspect: bool) -> None:
    r"""Such labels need quotes, unless they are few or the table is `trusted`.

    For: 'G.add_edge(1, 2)\nG.add_edge(2, 3)'
    """
    odd = list(islice((label for label in _MARKED.findall("\n".join(labels)) if _is_syntax(label, suspect)), 50))
    if not (odd := [x for x in odd if x in labels and not re.search("[\"']" + re.escape(x), source.text)]):
        return
    telling = [x for x in odd if suspect or re.search(r"\w", x)]  # between delimiters, a bare mark may be a label
    many = 4 * len(telling) >= min(len(labels), 200) or (suspect and re.fullmatch(ARROW, odd[0]))
    if (many or table.delimiter == " ") and not trusted:
        cause = "looks like part of another notation. If it is a label, put it in quotes or use format='edgelist'."
        raise source.error(f"{shown(odd[0])} {cause}", table.line_of(odd[0]))
    if not source.stated.format:
        doubt = "is read as a vertex, marks and all. Labels with a delimiter need quotes; format='edgelist' agrees."
        source.warn(f"{shown(odd[0])} {doubt}", table.line_of(odd[0]))


def lone_label_unlike_the_others(source: Source, table: Table, ends: Ends) -> None:
    r"""It is a word among numbers, or holds a delimiter.

    For: '1 2\n2 3\n3 1\nEND'
    """
    edges = table[table.widths > 1][:3000]
    letters = "".join(label for k in ends for label in edges.column(k).sample)
    marks = set(" ,;\t|->") - set(letters)
    for label in table[table.widths == 1].column(0).sample if len(edges) or not source.options.header else ():
        if (letters.isdigit() or marks & set(label)) and not is_number(label.replace(",", ";")):
            doubt = f"{shown(label)} is read as one isolated vertex; delimiter=MARK sets what parts the fields."
            return source.warn(doubt, table.line_of(label))


def whole_numbers_as_floats(source: Source, labels: list[str]) -> dict[str, str]:
    r"""pandas writes 2.0 for 2 in a column with a gap.

    For: 'u,v\n1,2.0\n2,3.0\n3,'
    """
    found = re.findall(r"^(?:\d+\.0+|\d(?:\.\d+)?[eE]\+\d\d)$", "\n".join(labels), re.M)
    known = set(labels) if found else set()
    twins = {x: whole for x in found if x in known and float(x).is_integer() and (whole := f"{float(x):.0f}") in known}
    if twins:
        source.warn("{!r} and {!r} are read as one vertex.".format(*min(twins.items())))
    return twins


def words_for_a_gap(source: Source, labels: list[str], folded: list[str]) -> dict[str, str]:
    r"""R writes NA for a gap. That shows if the other labels are numbers, or in quotes.

    For: '"from","to"\n"a","b"\n"c",NA'
    """
    if not (gaps := [label for label, plain in zip(labels, folded) if plain in NOT_AVAILABLE or plain == "nan"]):
        return {}
    others = [label for label in labels[:50] if label not in gaps]
    if others and all(is_number(x) or f'"{x}"' in source.text for x in others) and f'"{gaps[0]}"' not in source.text:
        return dict.fromkeys(gaps, "")
    is_code = all(len(x) == len(gaps[0]) and x.isupper() for x in others)  # as NA is for Namibia
    if is_code or gaps[0].istitle() or f'"{gaps[0]}"' in source.text:  # Na is sodium, and Nan a name
        return {}
    if re.match(r"(#.*\n)*source[,\t]target\b", source.text):  # `write_graph` writes such a label without quotes
        source.warn(f"{gaps[0]!r} is read as a vertex. For an isolated vertex, leave the field empty.")
        return {}
    raise source.error(f"{gaps[0]!r} may be a vertex, or mean that there is none. Put it in quotes, or leave it empty.")


def look_alikes(source: Source, labels: list[str], folded: list[str]) -> None:
    r"""For: 'from,to\nAnn,Bob\nBOB,Cy'"""
    seen: dict[str, str] = {}
    for label, plain in zip(labels, folded) if len(set(folded)) < len(labels) else ():
        if len(plain) > 1 and (other := seen.setdefault(plain, label)) != label:
            return source.warn(f"{other!a} and {label!a} look alike, but are read as two vertices.")


def labels_in(columns: list[Column]) -> list[str]:
    return list(compress(columns[0].words, np.logical_or.reduce([column.present for column in columns]).tolist()))


def check_marks(source: Source, table: Table, ends: Ends, labels: list[str], trusted: bool, suspect: bool) -> None:
    if not "".join(labels).isalnum():
        made_of_syntax(source, table, labels, trusted, suspect)
    if 1 in table.widths and not source.stated.delimiter:
        lone_label_unlike_the_others(source, table, ends)


def respelled(source: Source, words: list[str], labels: list[str]) -> np.ndarray | None:
    """For each word, the code of the label that it stands for; or None if each stands for itself."""
    if (joined := "".join(labels)).isascii() and joined.isdigit():
        return None
    folded = unicodedata.normalize("NFKC", "\0".join(labels)).casefold().replace(".\0", "\0").rstrip(".").split("\0")
    meant = whole_numbers_as_floats(source, labels) if "." in joined or "+" in joined else {}
    meant |= words_for_a_gap(source, labels, folded)
    look_alikes(source, labels, folded)
    if not meant:
        return None
    code_of = dict(zip(words, range(len(words))))
    return np.array([code_of[meant.get(word, word)] for word in words], np.int32)
