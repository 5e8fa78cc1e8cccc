"""The benchmark's pairs. Each is made on demand, in the process that times it."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import networkx as nx

from .. import generators as gen
from ..formats.reading import read_graph
from .datasets import data_folder, facebook, table1_graphs

SUITES = "table1", "large", "unions", "multipedes"
_CONAUTO = {
    "LAT": "lattice", "LSN": "cyclic Latin", "LSP": "cyclic Latin", "PAN": "Paley", "PAP": "Paley", "R1N": "random",
    "STH": "Steiner", "TRI": "triangular",
}  # fmt: skip


class Instance(NamedTuple):
    """`first` against a relabelled `second`, or against itself. `isomorphic` is the known answer."""

    suite: str
    family: str
    name: str
    first: Callable[[], nx.Graph]
    second: Callable[[], nx.Graph] | None = None
    isomorphic: bool = True


def _both(suite: str, family: str, name: str, first: Callable, second: Callable) -> list[Instance]:
    return [Instance(suite, family, name, first), Instance(suite, family, name, first, second, False)]


def _cfi(n: int, seed: int, twisted: bool) -> nx.Graph:
    base = nx.random_regular_graph(3, n, seed)
    return gen.cfi(base.subgraph(max(nx.connected_components(base), key=len)), twisted=twisted)


def _facebook() -> nx.Graph:
    return facebook().graph


def _built(full: bool, seed: int) -> Iterator[Instance]:
    def sizes(*all_sizes: Any) -> tuple:
        return all_sizes if full else all_sizes[:1]

    def drawn_twice(family: str, name: str, make: Callable) -> list[Instance]:
        return _both("large", family, name, partial(make, seed=seed), partial(make, seed=seed + 1))

    for v in sizes(25, 43, 55, 79):
        yield from drawn_twice("random Steiner", f"sts({v})", partial(gen.random_steiner, v))
    for n in sizes(10, 18, 24, 32):
        yield from drawn_twice("random Latin", f"latin({n})", partial(gen.random_latin, n))
    for n in sizes(20, 100, 400):
        yield from _both("large", "CFI", f"cfi({n})", partial(_cfi, n, seed, False), partial(_cfi, n, seed, True))
    for degree, n in sizes((3, 500), (3, 2000), (3, 20_000), (10, 5000)):
        yield from drawn_twice("random regular", f"regular({degree}, {n})", partial(nx.random_regular_graph, degree, n))
    for n in sizes(1000, 20_000):
        yield from drawn_twice("tree", f"tree({n})", partial(nx.random_labeled_tree, n))
    for n in sizes(30, 100, 300):
        yield Instance("large", "grid", f"grid({n})", partial(nx.grid_2d_graph, n, n))
    for n in sizes(8, 10, 13):
        yield Instance("large", "hypercube", f"hypercube({n})", partial(nx.hypercube_graph, n))
    if full:
        yield Instance("large", "social", facebook().name, _facebook)
    if not (full and (data_folder() / "conauto").is_dir()):
        for k in sizes(3, 11, 39):
            yield from _both("unions", "TNN", f"tnn({k})", partial(gen.tnn, k), partial(gen.tnn, k, 2))


def _from_files() -> Iterator[Instance]:
    """The conauto families and the multipedes, where the data folder has them."""
    for path in sorted(data_folder().glob("conauto/*/*.g6"), key=lambda p: (p.parent.name, p.stat().st_size, p.name)):
        first, family = partial(read_graph, path), path.parent.name
        if family in _CONAUTO and path.stat().st_size > 300**2 / 12:  # from 300 vertices
            yield Instance("large", _CONAUTO[family], path.stem, first)
        elif family not in _CONAUTO and path.stem.endswith("-1"):
            second = partial(read_graph, path.with_stem(path.stem[:-1] + "2"))
            yield from _both("unions", family, path.stem[:-2], first, second)
    for path in sorted(data_folder().glob("multipedes/*-1")):
        if named := re.search(r"(r2|t2|d3|z2)-\d+", path.name):
            pair = partial(read_graph, path), partial(read_graph, path.with_name(path.name[:-1] + "2"))
            yield Instance("multipedes", f"multipede {named[1]}", named[0], *pair, named[1] in ("r2", "t2"))


def instances(full: bool, seed: int) -> Iterator[Instance]:
    for data in table1_graphs(seed):
        yield Instance("table1", "Table 1", data.name, data.graph.copy)
    yield from _built(full, seed)
    if full:
        yield from _from_files()
