"""Comments are set aside, but first we ask what they say: one may be a row, the header, or give the direction."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from ...core.brief import shown
from ..draft import Draft
from ..source import Source
from ..vocabulary import named_ends, names_columns, shape
from .table import SAMPLE

Lines = Iterator[tuple[int, str]]
_TAGGED = re.compile(r"^[ \t]*((?:[#%]|//)[\w\xa1-\U0010ffff].*)", re.M)  # a mark with a word right behind it
_NO_TAGS = "# ", "##", "% ", "%%"  # the comments that remain where such words are labels
_MENTION = re.compile(r"\b(?<!not )(?<!non-)(directed(?! by)|digraph)\b", re.I)
# The words that say nothing but the direction: "# directed", "% this is a directed graph", "G = nx.DiGraph(".
_DIRECTION = re.compile(
    r"(?:[#%/ ]*(?:(?:this|is|an?|the|graph|network|edges|are|type|(?:un)?weighted|simple)\b[ :=,]*)*|"
    r"(?:\w+ *:?= *)?(?:\w+\.)?)"
    r"(?:(?:multi)?digraph|(?P<un>un)?directed(?! by)(?:edge|(?![a-z]))|(?:out|in)(?:multi)?edge\w*view|arcs *=)"
    r"(?P<no> *[=:] *(false|no|0)\b)?|% (?:(?P<sym>sym|bip)|asym)\b",
    re.I,
)
_PARALLEL = re.compile(r"multi(di)?graph|multiedge|directed multi|% \w+ (multi|positive)", re.I)


def is_comment(source: Source, line: str) -> bool:
    """A mark may end in a space, and then also stands for a line that holds nothing else."""
    return f"{line.lstrip()} ".startswith(source.comments)


def before_comment(source: Source, line: str) -> str:
    """Without a comment at its end, which only # starts."""
    return line.partition(" # ")[0] if " # " in line and is_comment(source, "#") else line


def content_lines(source: Source, text: str) -> Lines:
    """Numbered, without blank lines and comments, and without splitting the whole text first."""
    for number, found in enumerate(re.finditer("^.*", text, re.M), 1):
        if found[0].strip() and not is_comment(source, found[0]):
            yield number, before_comment(source, found[0])


def first_lines(source: Source, text: str, count: int = SAMPLE) -> list[str]:
    return [line for _, line in islice(content_lines(source, text), count)]


def top_of(source: Source, text: str) -> str:
    """The comments and blank lines above the first row."""
    rows = (found.start() for found in re.finditer(r"^.*\S", text, re.M) if not is_comment(source, found[0]))
    return text[: next(rows, None)]


def _fields(line: str) -> list[str]:
    """Roughly, for lines whose delimiter is not yet known. An arrow is no field."""
    between = r"[\t;|,]" if re.search(r"[\t;|,]", line) else r"\s+(?:[-<>=→]+\s+)?"
    return [field.strip(' "') for field in re.split(between, line.strip(" "))]


def settle_comments(source: Source) -> None:
    """Labels such as #cats start with the mark of a comment. That shows if one stands where no comment can."""
    text = source.text
    tagged = _TAGGED.findall(text, 0, max(map(text.rfind, "#%/")) + 1000)[:SAMPLE]  # this stops early in a large file
    if source.options.comments is not None or not tagged:
        return
    rows = list(map(_fields, first_lines(source, text)))
    labels = set(chain.from_iterable(rows[bool(rows) and names_columns(rows[0]) :]))
    shapes, widths = set(map(shape, labels)), set(map(len, rows))
    like_rows = [row for row in map(_fields, tagged) if len(row) > 1 and " " not in row[0] and not names_columns(row)]
    for tag, other, *_ in like_rows:
        if other.startswith(tag[0]) or shape(tag) in shapes or not labels:
            return source.settle(comments=_NO_TAGS)
    for tag, other, *rest in like_rows:
        commented_out = shape(tag.lstrip("#%/")) in shapes
        if other in labels and len(rest) + 2 in widths and not (commented_out or other.isdigit()):
            raise source.ask(f"{shown(tag)} is unclear.", comments={None: "for a label", tag[0]: "for a comment"})


def with_commented_header(source: Source, text: str) -> str:
    """The last comment above a table is its header, if it has a name for each column. This makes it a row."""
    options, rows = source.options, list(map(_fields, first_lines(source, text, 20)))
    last = top_of(source, text).rstrip().rpartition("\n")[2]
    names = _fields(re.sub(r"(?i)^\s*[#%/]+[ \xa0]*((columns|fields|format): )?", "", last))
    named = names_columns(names) or any(name in names for name in (*(options.columns or ()), options.weight))
    fits = rows and len(names) == max(map(len, rows)) and not any(name[:1].isdigit() for name in names)
    if not (named and fits) or options.header is False or options.skip:
        return text
    if rows[0] == names or any(len(rows[0][i]) > 1 for i, _ in named_ends(rows[0])):
        return text
    source.settle(header=True, skip=0)
    return text.replace(last, str(options.delimiter).join(name if name.isalnum() else f'"{name}"' for name in names), 1)


def take_direction(source: Source, draft: Draft) -> None:
    """As in our own files and those of SNAP and KONECT, in a title, or in a call such as DiGraph({0: [1]})."""
    lines = [line.strip() for line in source.start.split("\n") if is_comment(source, line)]
    lines += [line for line in first_lines(source, source.start, 1) if _fields(line)[0] not in draft.labels[:2]]
    if said := next(filter(None, map(_DIRECTION.match, lines)), None):
        directed = bool(said["un"] or said["sym"]) == bool(said["no"])
        draft.parallel |= bool(_PARALLEL.search(said.string))
        doubtful = [] if draft.directed in (None, directed) else [said.string]
        draft.directed = directed if draft.directed is None else draft.directed
    else:
        doubtful = list(filter(_MENTION.search, lines if draft.directed is None else ()))
    if doubtful and source.options.directed is None:
        raise source.ask(f"it says {shown(doubtful[0])}.", directed={True: "for arcs", False: "for undirected edges"})
