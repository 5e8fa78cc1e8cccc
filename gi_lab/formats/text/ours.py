"""Whether `write_graph` can have written a text. Its labels are then taken as they stand, so that it always opens."""

import re

from ..source import Source

OUR_LIST = re.compile(r"\A# (un)?directed (multi)?graph, edge list\n")
_OUR_HEADER = re.compile(r"source([,\t])target(?:\1(?:weight|type|key)\b.*)?\n")
_QUOTED = re.compile(r'"[^"]*(?:"|\Z)')


def our_delimiter(source: Source) -> str | None:
    """That of such a text, unless an option says that it is something else. All other marks in it are quoted."""
    stated, header = source.stated, _OUR_HEADER.match(source.start)
    if not (header or OUR_LIST.match(source.start)) or stated.skip or stated.index or stated.layout == "matrix":
        return None
    delimiter = header[1] if header else " "
    if stated.header not in (None, bool(header)) or stated.delimiter not in (None, delimiter):
        return None
    rows = _QUOTED.sub("", source.start).partition("\n")[2].rstrip("\ufffd")  # the start may end inside a character
    return None if re.search(rf"[^\w.+\n{delimiter}-]", rows) else delimiter
