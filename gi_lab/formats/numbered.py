"""Text formats that declare their size and count vertices from 1: DIMACS, Matrix Market and Pajek."""

import re
from collections.abc import Iterator

import networkx as nx

from .draft import Draft, Edge
from .numbers import number, whole
from .source import Source, shown


def _declare(source: Source, vertices: str, edges: str, line: int) -> tuple[Draft, int]:
    n, m = whole(source, vertices, line), whole(source, edges, line)
    source.check_size(n, m, line)
    return Draft({v: {} for v in range(1, n + 1)}), m


def _vertex(source: Source, draft: Draft, text: str, line: int) -> int:
    if (v := whole(source, text, line)) not in draft.vertices:
        raise source.error(f"vertex {v} is outside 1 to {len(draft.vertices)}.", line)
    return v


def _edge(source: Source, draft: Draft, words: list[str], line: int) -> Edge:
    if len(words) not in (2, 3):
        raise source.error(f"expected two vertices and perhaps a weight, not {shown(' '.join(words))}.", line)
    data = {"weight": number(source, words[2].replace(",", "."), line)} if words[2:] else {}
    return _vertex(source, draft, words[0], line), _vertex(source, draft, words[1], line), data


def _says(source: Source, mark: str, what: str) -> bool:
    return bool(re.search(rf"^{mark} ?{what}\s*$", source.text, re.M))


def read_dimacs(source: Source) -> Iterator[Draft]:
    draft, promised, kinds = None, 0, set()
    for line, text in source.lines(("c", "C", "#", "%")):
        kind, *words = text.lower().split()
        if kind == "p" and draft is None and len(words) in (2, 3):
            draft, promised = _declare(source, words[-2], words[-1], line)
            draft.directed = True if words[0] in ("sp", "arc", "max", "asn") else None
        elif draft is None:
            raise source.error(f"expected a line like 'p edge VERTICES EDGES', not {shown(text)}.", line)
        elif kind == "n" and len(words) == 2:
            color = int(words[1]) if re.fullmatch("-?[0-9]{1,99}", words[1]) else text.split()[2]
            draft.vertices[_vertex(source, draft, words[0], line)]["color"] = color
        elif kind in ("e", "a") or kind.isdigit():
            draft.edges.append(_edge(source, draft, [kind] * kind.isdigit() + words, line))
            kinds.add(kind == "a")
            if len(kinds) > 1:
                raise source.error("edges ('e') and arcs ('a') are mixed.", line)
        else:
            raise source.error(f"expected an 'e', 'a' or 'n' line, not {shown(text)}.", line)
    if draft is None:
        raise source.error("there is no 'p' line.")
    found = len(draft.edges)
    if found != promised and found != 2 * promised:
        cause = f"the 'p' line promises {promised:,} edges, but there are {found:,}."
        if found < promised and 2 * found != promised:
            raise source.error(f"{cause} Is the file cut short?", line)
        source.warn(cause)
    draft.directed = True if True in kinds else draft.directed
    draft.parallel = _says(source, "c", "multigraph")
    yield draft


def read_mtx(source: Source) -> Iterator[Draft]:
    banner = re.match(
        r"\s*%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|(?:skew-)?symmetric)",
        source.start.lower(),
    )
    if not banner:
        raise source.error("expected a '%%MatrixMarket matrix' line for real, integer or pattern entries.", 1)
    storage, _, symmetry = banner.groups()
    rows = ((line, text.split()) for line, text in source.lines(("%", "#")))
    line, size = next(rows, (1, []))
    if len(size) != 2 + (storage == "coordinate") or size[0] != size[1]:
        raise source.error(f"expected the size of a square matrix, not {shown(' '.join(size))}.", line)
    draft, promised = _declare(source, size[0], (size + ["0"])[2], line)
    if storage == "coordinate":
        draft.edges = [_edge(source, draft, words, line) for line, words in rows]
        found = len(draft.edges)
    else:
        n, skip = len(draft.vertices), {"general": None, "symmetric": 0, "skew-symmetric": 1}[symmetry]
        values = [number(source, word, line) for line, words in rows for word in words]
        found, promised = len(values), n * n if skip is None else n * (n + 1) // 2 - n * skip
        places = ((i, j) for j in range(1, n + 1) for i in range(1 if skip is None else j + skip, n + 1))
        draft.edges = [(i, j, {"weight": value}) for (i, j), value in zip(places, values) if value]
    if found != promised:
        raise source.error(f"the size promises {promised:,} entries, but there are {found:,}.", line)
    if symmetry == "skew-symmetric":
        draft.edges += [(v, u, {"weight": -data.get("weight", 1)}) for u, v, data in draft.edges]
    draft.parallel = _says(source, "%", "multigraph")
    draft.directed = _says(source, "%", "directed")
    yield draft if symmetry == "symmetric" else draft.settle_matrix(source)


def read_pajek(source: Source) -> Iterator[Draft]:
    draft, section, row = None, "", 0
    lists: dict[str, list[Edge]] = {}
    names: dict[int, str] = {}
    for line, text in source.lines(("%", "#")):
        words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', text)]
        if text[0] == "*":
            section, row = words[0].lower(), 0
            if section == "*vertices" and draft is None and words[1:]:
                draft = _declare(source, words[1], "0", line)[0]
            elif not re.fullmatch(r"\*(edges|arcs)(list)?|\*matrix" if draft else r"\*network", section):
                raise source.error(f"cannot read a section {shown(text)} here.", line)
            lists.setdefault(section.removesuffix("list"), [])
        elif draft is None:
            raise source.error(f"expected '*Vertices', not {shown(text)}.", line)
        elif section == "*vertices":
            v = _vertex(source, draft, words[0], line)
            names[v] = words[1] if words[1:] else str(v)
            if "ic" in words[2:-1]:
                draft.vertices[v]["color"] = words[words.index("ic", 2) + 1]
        elif section == "*matrix":
            row += 1
            if len(words) != len(draft.vertices) or row > len(words):
                raise source.error(f"the matrix must have {len(draft.vertices)} rows and columns.", line)
            values = enumerate((number(source, word, line) for word in words), 1)
            lists[section] += [(row, v, {"weight": value}) for v, value in values if value]
        elif section.endswith("list"):
            lists[section[:-4]] += [_edge(source, draft, [words[0], v], line) for v in words[1:]]
        else:
            drawing = words[2:] and words[2] in ("c", "l", "p", "w", "s")
            lists[section].append(_edge(source, draft, words[: 2 if drawing else 3], line))
    if draft is None:
        raise source.error("there is no '*Vertices' line.")
    if section == "*matrix" and row != len(draft.vertices):
        raise source.error(f"the matrix has {row} of its {len(draft.vertices)} rows.", line)
    edges, arcs = lists.get("*edges", []), lists.get("*arcs", [])
    draft.edges = arcs + lists.get("*matrix", [])
    draft.directed = bool(arcs) or ("*arcs" in lists and "*edges" not in lists)
    if draft.edges or draft.directed:
        draft.add_both_ways(edges)
        draft.settle_matrix(source)
    else:
        draft.edges = edges
    draft.parallel = _says(source, "%", "multigraph")
    if names and len({names.setdefault(v, str(v)) for v in range(1, len(draft.vertices) + 1)}) == len(draft.vertices):
        label: dict = names
        draft.vertices = {label[v]: data for v, data in draft.vertices.items()}
        draft.edges = [(label[u], label[v], data) for u, v, data in draft.edges]
    yield draft


def _edge_lines(graph: nx.Graph) -> Iterator[str]:
    place = {v: k for k, v in enumerate(graph, 1)}
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    for u, v, weight in graph.edges(data="weight", default=1):
        ends = (place[u], place[v]) if graph.is_directed() else sorted((place[u], place[v]), reverse=True)
        yield f"{ends[0]} {ends[1]}" + f" {weight}" * weighted


def write_dimacs(graph: nx.Graph) -> Iterator[str]:
    yield from ["c multigraph"] * graph.is_multigraph()
    yield f"p {'arc' if graph.is_directed() else 'edge'} {len(graph)} {graph.number_of_edges()}"
    yield from (f"n {k} {color}" for k, (_, color) in enumerate(graph.nodes(data="color"), 1) if color is not None)
    yield from (f"{'ea'[graph.is_directed()]} {line}" for line in _edge_lines(graph))


def write_mtx(graph: nx.Graph) -> Iterator[str]:
    weights = [weight for *_, weight in graph.edges(data="weight", default=1)]
    kind = "pattern" if set(weights) <= {1} else "integer" if set(map(type, weights)) == {int} else "real"
    yield f"%%MatrixMarket matrix coordinate {kind} {'general' if graph.is_directed() else 'symmetric'}"
    yield from ["% directed"] * graph.is_directed() + ["% multigraph"] * graph.is_multigraph()
    yield f"{len(graph)} {len(graph)} {len(weights)}"
    yield from _edge_lines(graph)


def write_pajek(graph: nx.Graph) -> Iterator[str]:
    yield f"*Vertices {len(graph)}"
    for k, (v, color) in enumerate(graph.nodes(data="color"), 1):
        yield f'{k} "{v}"' + (f' ic "{color}"' if color is not None else "")
    yield "*Arcs" if graph.is_directed() else "*Edges"
    yield from _edge_lines(graph)
    yield from ["% multigraph"] * graph.is_multigraph()
