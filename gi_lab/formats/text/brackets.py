"""Text in brackets as a tree of groups. `literals` says what those mean."""

import re
from itertools import pairwise

from ..numbers import is_number
from ..source import Source
from .typed import QUOTED, Typed

Rows = list[tuple[int, list]]  # each with its line
_TOKEN = re.compile(QUOTED + r"""|[\[\](){}:;]|(?:[^\s,\[\](){}:;]|::)+""")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
# Calls such as np.array( and add_edge(, Prolog's facts, NumPy's types, keywords, and the mark with which MATLAB
# continues a line.
_NOISE = re.compile(
    r"^[\w.]+(?=[(\[]\s*(?:[\[({]|$))|^[\w.]*[Ee]dge(?=[(\[])|^\w+(?=\(.*\)\.$)|"
    r"\bnp\.\w+\(([^()\[\]]*)\)|"
    r"\b(?:dtype|device|shape)=(?:\([^)]*\)|[^,)]*)|\bweight ?=|(?<=[\d\[;]) ?\.\.\.$|(?<=\))\.$"
)


class Group(list):
    """What stands in a pair of brackets. `breaks` are the places of semicolons and line ends."""

    def __init__(self, bracket: str, line: int) -> None:
        self.bracket, self.line, self.breaks = bracket, line, [0]

    @property
    def flat(self) -> bool:
        return all(isinstance(item, str) and item != ":" for item in self)

    @property
    def is_dictionary(self) -> bool:
        """(a, b): 2 is an edge with its weight, and no entry of a dictionary."""
        return self[1:2] == [":"] and not (isinstance(self[0], Group) and isinstance(self[-1], str))

    def rows(self) -> Rows:
        return [(self.line, self[lo:hi]) for lo, hi in pairwise([*self.breaks, len(self)]) if hi > lo]


def opens_bracket(line: str) -> bool:
    return _NOISE.sub(r"\1", line).startswith(tuple(_CLOSING))


def _is_row(group: Group, outer: Group) -> bool:
    """Whether it is one edge or row, and not a list of them."""
    attributed = len(group) == 3 and isinstance(group[0], str) and group[1] != ":" and isinstance(group[2], Group)
    return attributed or (group.flat and len(group.rows()) == 1) or (outer.bracket, group.bracket) == ("[", "(")


def parse(source: Source, typed: Typed) -> Group:
    """The innermost group that holds all edges or rows."""
    stack = [top := Group("", 1)]
    for number, line in typed:
        ending = "" if line.endswith((",", "...")) else ";"
        bare = _NOISE.sub(r"\1", line).replace("=[", ":[")  # as Java prints a map
        for token in _TOKEN.findall(bare + ending):
            if token in _CLOSING:
                stack[-1].append(group := Group(token, number))
                stack.append(group)
                source.check_limit(len(stack), 20, "levels of brackets", number)
            elif token == _CLOSING.get(stack[-1].bracket):
                stack.pop()
            elif token == ";":
                stack[-1].breaks.append(len(stack[-1]))
            elif token in ("...", "…"):
                raise source.error("'...' stands for entries that were left out. Save it whole.", number)
            elif token in "])}" or (len(stack) == 1 and token != ":" and not is_number(token)):
                raise typed.unexplained("edges in brackets, as in (a, b), (b, c)", number, line)
            else:
                stack[-1].append(token)
    if len(stack) > 1:
        raise source.error(f"the bracket {stack[-1].bracket!r} is not closed.", stack[-1].line)
    while len(top) == 1 and isinstance(top[0], Group) and not _is_row(top[0], top):
        top = top[0]
    return top
