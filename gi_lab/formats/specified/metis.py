"""The format of METIS: a line of counts, and then each vertex's neighbours on a line of its own, counted from 1."""

import re
from collections.abc import Iterator

from ...core.errors import InputError
from ..draft import Draft
from ..numbers import whole
from ..source import Source
from .numbered import Numbered

# Vertices and edges; flags for sizes of vertices, their weights, and those of edges; and how many weights a vertex has.
_HEADER = re.compile(
    r"(?:[ \t]*(?:%.*)?\n)*[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*\n"
)


def _rows(source: Source, header: re.Match, own: int, step: int) -> Iterator[tuple[int, int, list[str]]]:
    """Each vertex with its line and words. `own` words are the vertex's, and then each neighbour has `step`."""
    lines = enumerate(source.text[header.end() :].rstrip().split("\n"), header[0].count("\n") + 1)
    for u, (line, words) in enumerate((k, text.split()) for k, text in lines if not text.lstrip().startswith("%")):
        if (u >= int(header[1]) and words) or len(words) < own or (len(words) - own) % step:
            raise source.error("this line does not fit the vertices and the flags of the METIS header.", line)
        yield u, line, words


def _draft(source: Source) -> Draft:
    if not (header := _HEADER.match(source.text + "\n")):
        raise source.error("expected the line 'VERTICES EDGES' of METIS, perhaps with its flags behind.")
    top, m, flags = header[0].count("\n"), int(header[2]), (header[3] or "").zfill(3)
    own, step = int(flags[0]) + int(flags[1]) * int(header[4] or 1), 1 + int(flags[2])
    graph, unanswered = Numbered(source, int(header[1]), m, top), dict[tuple, int]()
    for u, line, words in _rows(source, header, own, step):
        if own:
            graph.vertex_data[u] = {"weights": tuple(whole(source, word, line) for word in words[:own])}
        for at in range(own, len(words), step):
            v, weight = graph.vertex(words[at], line), graph.value(words[at + 1], line) if step > 1 else None
            if unanswered.pop((v, u, weight), None):
                graph.add(v, u, weight)
            elif u == v or (u, v, weight) in unanswered:
                raise source.error("METIS has neither loops nor parallel edges.", line)
            else:
                unanswered[u, v, weight] = line
    for (u, v, _), line in unanswered.items():
        raise source.error(f"vertex {u + 1} lists {v + 1}, but METIS needs the same entry the other way too.", line)
    if len(graph) != m:
        raise source.error(f"the METIS header promises {m:,} edges, but there are {len(graph):,}.", top)
    return graph.draft("METIS", "%", directed=False)


def fits(source: Source) -> bool:
    """Whether a file of unknown kind is whole and consistent as METIS, which other lists are only by great chance."""
    if not (header := _HEADER.match(source.start)) or int(header[2]) < 2:
        return False
    n, lines = int(header[1]), source.text.count("\n") - header[0].count("\n") + 1
    if lines < n or source.text.rstrip().count("\n") - source.text.count("%") > n + header[0].count("\n"):
        return False
    try:
        _draft(source)
    except InputError:
        return False
    return True


def read(source: Source) -> Iterator[Draft]:
    yield _draft(source)
