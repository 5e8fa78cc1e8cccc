"""Other solvers, for timings. Each takes two simple networkx graphs on 0, 1, ..., n − 1. Our solvers use none."""

import shutil
import subprocess
from collections.abc import Callable
from functools import cached_property
from importlib.util import find_spec
from subprocess import PIPE
from time import perf_counter
from typing import Any

import networkx as nx


def to_nauty(graph: nx.Graph) -> Any:
    import pynauty

    neighbors = {v: [u for u in row if u > v] for v, row in graph.adjacency()}
    return pynauty.Graph(len(graph), adjacency_dict=neighbors)


def bliss(a: nx.Graph, b: nx.Graph) -> bool:
    import igraph

    first, second = (igraph.Graph(len(g), [(v, u) for v, row in g.adjacency() for u in row if u > v]) for g in (a, b))
    return first.isomorphic_bliss(second)


def nauty(a: nx.Graph, b: nx.Graph) -> bool:
    import pynauty

    return pynauty.isomorphic(to_nauty(a), to_nauty(b))


class Traces:
    """Traces in a dreadnaut process. `seconds` adds up its searches alone: graphs are passed off the clock."""

    seconds = 0.0

    @cached_property
    def _process(self) -> Any:
        return subprocess.Popen([_dreadnaut() or "", "-o", "At -a -m V=0"], stdin=PIPE, stdout=PIPE, text=True)

    def _ask(self, commands: str) -> str:
        print(commands, r'"\ndone\n" ->>', sep="\n", file=self._process.stdin, flush=True)
        lines = []
        while (line := self._process.stdout.readline()) != "done\n":
            if not line:
                raise RuntimeError("dreadnaut has stopped.")
            lines.append(line)
        return "".join(lines)

    def search(self, graph: nx.Graph, canonical: bool = True) -> str:
        """Its report, which has the group's order."""
        rows = (" ".join(str(u) for u in graph[v] if u > v) for v in range(len(graph)))
        self._ask(f"{'+' if canonical else '-'}c n={len(graph)} g {';'.join(rows)}.")
        start = perf_counter()
        report = self._ask("x")
        self.seconds += perf_counter() - start
        return report

    def __call__(self, a: nx.Graph, b: nx.Graph) -> bool:
        self.search(a)
        self._ask("@")
        self.search(b)
        answer = self._ask("#")
        if "identical" not in answer and "different" not in answer:
            raise RuntimeError(f"dreadnaut gave no verdict: {answer}")
        return "identical" in answer


def _dreadnaut() -> str | None:
    return shutil.which("dreadnaut") or shutil.which("nauty-dreadnaut")


def installed() -> dict[str, Callable[[nx.Graph, nx.Graph], bool]]:
    present: dict[str, tuple] = {"bliss": (bliss, find_spec("igraph")), "nauty": (nauty, find_spec("pynauty"))}
    present["traces"] = Traces(), _dreadnaut()
    return {name: peer for name, (peer, there) in present.items() if there} | {"vf2pp": nx.vf2pp_is_isomorphic}
