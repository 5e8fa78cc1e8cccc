"""Brendan McKay's graph6, sparse6 and digraph6: one graph a line."""

import re
from collections.abc import Iterator

import networkx as nx
import numpy as np

from ...core.convert import as_graph
from ...core.graph import Graph
from ..draft import Draft
from ..limits import MAX_SQUEEZED
from ..source import Source

_LINE = re.compile(rb"(?:>>(?:graph|sparse|digraph)6<<)?([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_NOTHING = re.compile(rb"(>>(graph|sparse|digraph)6<<|#.*)?")
_SIXES = bytes(range(63, 127))
_BITS = [[bit for bit in range(6) if six & 32 >> bit] for six in range(64)]
_PAIRS = [(u, v) for v in range(62) for u in range(v)]


def _parts(line: bytes) -> tuple[bytes, int, bytes, int] | None:
    """The kind, the number of vertices, the rest, and the length that the rest should have."""
    if not (found := _LINE.fullmatch(line)):
        return None
    kind, size, body = found.groups()
    n = 0
    for byte in size[{1: 0, 4: 1, 8: 2}[len(size)] :]:
        n = 64 * n + byte - 63
    return kind, n, body, {b"": (n * (n - 1) // 2 + 5) // 6, b"&": (n * n + 5) // 6, b":": len(body)}[kind]


def looks_like(start: str) -> bool:
    """The first line must have the right length, unless the head ends inside it."""
    lines = [line for line in map(bytes.strip, start.encode().split(b"\n")) if not _NOTHING.fullmatch(line)]
    parts = _parts(lines[0]) if lines else None
    if not parts or any(re.search(rb"[\s,]", line) for line in lines[1:20]):
        return bool(re.match(r">>\w", start))
    return len(parts[2]) == parts[3] or (len(lines) == 1 and len(parts[2]) > 1000)


def is_valid(line: bytes) -> bool:
    return bool((parts := _parts(line)) and len(parts[2]) == parts[3])


def is_blank(line: bytes) -> bool:
    return bool(_NOTHING.fullmatch(line.strip()))


def lines(source: Source) -> Iterator[tuple[int, bytes]]:
    for first, batch in source.batches():
        yield from ((number, line.strip()) for number, line in enumerate(batch, first) if not is_blank(line))


def decode(source: Source, line: bytes, number: int) -> Graph:
    if not (parts := _parts(line.strip())):
        cause = (
            "incremental sparse6 is not supported" if line[:1] == b";" else "this is not graph6, sparse6 or digraph6"
        )
        raise source.error(f"{cause}.", number)
    kind, n, body, length = parts
    source.check_size(n, 0, number)
    if len(body) != length:
        raise source.error(f"{n:,} vertices need {length:,} characters of edges, not {len(body):,}.", number)
    if kind == b":":
        source.check_size(0, 6 * len(body) // (1 + max(n - 1, 1).bit_length()), number)
        if n == 1:  # vertex numbers take no bits here, but networkx gives them one
            loops = "".join(f"{byte - 63:06b}" for byte in body).partition("1")[0]
            return as_graph(nx.MultiGraph([(0, 0)] * len(loops)) if loops else nx.empty_graph(1))
        return as_graph(nx.from_sparse6_bytes(b":" + _size(n) + body))  # a newline would add edges
    sixes = np.frombuffer(body, np.uint8) - 63
    source.check_size(0, int(np.bitwise_count(sixes).sum()), number)
    used = np.flatnonzero(sixes)
    which, bit = np.nonzero(np.unpackbits(sixes[used, None], axis=1))
    places = 6 * used[which] + bit - 2
    if len(places) and places[-1] >= (n * n if kind else n * (n - 1) // 2):
        raise source.error("the last character sets bits beyond the matrix.", number)
    if not kind:
        v = ((1 + np.sqrt(1 + 8 * places)) / 2).astype(np.int64)
        u = places - v * (v - 1) // 2
        places = np.sort(np.concatenate([u * n + v, v * n + u]))
    indptr = np.searchsorted(places, n * np.arange(n + 1)).astype(np.int32)
    return Graph(range(n), indptr, (places % max(n, 1)).astype(np.int32), directed=bool(kind))


def draft(source: Source, line: bytes, number: int) -> Draft:
    g = decode(source, line, number)
    kept = g.edge_arcs
    kind = "digraph6" if g.directed else "sparse6" if b":" in line else "graph6"
    return Draft(g.labels, g.tails[kept], g.heads[kept], directed=g.directed, parallel=g.parallel, kind=kind)


def read(source: Source) -> Iterator[Draft]:
    return (draft(source, line, number) for number, line in lines(source))


def is_small(line: bytes) -> bool:
    """Whether it is bare and valid graph6 of 2 to 62 vertices. Millions of those need quicker ways than `decode`."""
    pairs = (line[0] - 63) * (line[0] - 64) // 2
    fits = 65 <= line[0] < 126 and len(line) == (pairs + 11) // 6 and not line.translate(None, _SIXES)
    return fits and not (line[-1] - 63) & (1 << -pairs % 6) - 1


def small_edges(line: bytes) -> list[tuple[int, int]]:
    return [_PAIRS[6 * k + bit] for k, byte in enumerate(line[1:]) for bit in _BITS[byte - 63]]


def small_matrices(some: list[bytes]) -> np.ndarray:
    """The adjacency matrices of small lines with one number of vertices."""
    n, sixes = some[0][0] - 63, np.frombuffer(b"".join(some), np.uint8).reshape(len(some), -1, 1)[:, 1:] - 63
    lower, (v, u) = np.zeros((len(some), n, n), np.uint8), np.tril_indices(n, -1)
    lower[:, v, u] = np.unpackbits(sixes, axis=2)[:, :, 2:].reshape(len(some), -1)[:, : len(v)]
    return lower | lower.transpose(0, 2, 1)


def _size(n: int) -> bytes:
    lead, digits = (b"", 1) if n < 63 else (b"~", 3) if n < 258_048 else (b"~~", 6)
    return lead + bytes(63 + (n >> 6 * k & 63) for k in reversed(range(digits)))


def encode(g: Graph, sparse: bool = False) -> bytes:
    """One line, without its newline: sparse6 if asked for, and else graph6 or digraph6."""
    kept = g.edge_arcs
    u, v = g.tails[kept].astype(np.int64), g.heads[kept].astype(np.int64)
    if sparse and g.n == 1:
        bits = "0" * len(u) + "1" * (-len(u) % 6)
        return b":@" + bytes(63 + int(bits[k : k + 6], 2) for k in range(0, len(bits), 6))
    if sparse:
        graph = nx.empty_graph(g.n, nx.MultiGraph)
        graph.add_edges_from(zip(u.tolist(), v.tolist()))
        return nx.to_sparse6_bytes(graph, header=False).strip()
    places, total = (u * g.n + v, g.n**2) if g.directed else (v * (v - 1) // 2 + u, g.n * (g.n - 1) // 2)
    if total > 6 * MAX_SQUEEZED:
        raise ValueError(f"{g.n:,} vertices would take over {MAX_SQUEEZED:,} bytes")
    sixes = np.full((total + 5) // 6, 63, np.uint8)
    np.add.at(sixes, places // 6, (32 >> places % 6).astype(np.uint8))
    return b"&" * g.directed + _size(g.n) + sixes.tobytes()
