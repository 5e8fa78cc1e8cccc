"""What DIMACS, Matrix Market and Pajek share: a declared size, and vertices that count from 1."""

import re
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from ..draft import Draft
from ..numbers import number, whole
from ..source import Source


class Numbered:
    """The edges of a graph on n vertices, as they are read."""

    def __init__(self, source: Source, n: int, promised: int, line: int) -> None:
        source.check_size(n, promised, line)
        self.source, self.n = source, n
        self.ends: list[int] = []
        self.weights: list = []
        self.vertex_data: dict[int, dict] = {}

    def __len__(self) -> int:
        return len(self.weights)

    def vertex(self, text: str, line: int, count: int | None = None) -> int:
        """Its number from 0."""
        count = self.n if count is None else count
        if not 1 <= (v := whole(self.source, text, line)) <= count:
            raise self.source.error(f"vertex {v} is outside 1 to {count}.", line)
        return v - 1

    def value(self, text: str, line: int) -> int | float:
        """Fortran writes 1.5D+00, and some write a decimal comma."""
        return number(
            self.source,
            text.replace(",", ".").replace("D", "e").replace("d", "e") if text[-1].isdigit() else text,
            line,
        )

    def add(self, u: int, v: int, weight: Any = None) -> None:
        self.ends += u, v
        self.weights.append(weight)

    def draft(self, kind: str, mark: str, **facts: Any) -> Draft:
        """A comment behind `mark` may say that repeated edges are meant."""
        ends = np.array(self.ends, np.int32)
        data = [self.vertex_data.get(v, {}) for v in range(self.n)] if self.vertex_data else None
        columns: dict = {"weight": self.weights} if self.weights.count(None) < len(self) else {}
        parallel = says(self.source, mark, "multigraph")
        return Draft(range(1, self.n + 1), ends[::2], ends[1::2], columns, data, parallel=parallel, kind=kind, **facts)


def says(source: Source, mark: str, what: str) -> bool:
    return what in source.text and bool(re.search(rf"^{mark} ?{what}\s*$", source.text, re.M))


def edge_lines(graph: nx.Graph) -> Iterator[str]:
    place = {v: k for k, v in enumerate(graph, 1)}
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    for u, v, weight in graph.edges(data="weight", default=1):
        ends = (place[u], place[v]) if graph.is_directed() else sorted((place[u], place[v]), reverse=True)
        yield f"{ends[0]} {ends[1]}" + f" {weight}" * weighted
