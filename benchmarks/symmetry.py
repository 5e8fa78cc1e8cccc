"""Pairs, groups and keys beside Traces, on the designs suite; and labelled molecules beside igraph's VF2."""

import gc
from collections import defaultdict
from collections.abc import Callable
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any

import igraph
import networkx as nx

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact import load
from gi_lab.exact.direct import read
from gi_lab.studies import peers
from gi_lab.studies.instances import designs

RUNS, PATIENCE = 5, 10  # labellings, or fewer once they have taken this many seconds
LABELS: dict = {"weight": "order", "color": "element"}


def timed(work: Callable, *arguments: object) -> float:
    start = perf_counter()
    work(*arguments)
    return perf_counter() - start


def beside_traces() -> None:
    traces, ratios = peers.Traces(), defaultdict(list)
    jobs: dict[str, tuple[Callable, Callable]] = {
        "pair": (gi.is_isomorphic, traces),
        "group": (lambda a, _: gi.automorphisms(a), lambda a, _: traces.search(a, canonical=False)),
        "group, input ready": (lambda a, _: gi.automorphisms(ready[id(a)]), lambda a, _: traces.search(a, False)),
        "key": (lambda a, _: gi.canonical_key(a), lambda a, _: traces.search(a)),
        "gi2 key": (lambda a, _: gi.canonical_key(a, version="gi2"), lambda a, _: traces.search(a)),
    }
    gi.automorphisms(gen.hall_plane(9))
    for one in designs(True, 0):
        first, second = one.first(), (one.second or one.first)()
        pairs = [(gen.relabel(first, [k, 0]), gen.relabel(second, [k, 1])) for k in range(RUNS)]
        # In our own arrays, as Traces has it in its own, and read in the way that `automorphisms` reads it.
        ready = {id(a): read(a, "weight") for a, _ in pairs}
        gc.collect()
        gc.freeze()  # or a collection would walk over all the graphs
        for job, (ours, theirs) in list(jobs.items())[: None if one.isomorphic else 1]:
            times = []
            for pair in pairs:
                before = traces.seconds
                theirs(*pair)
                times.append((timed(ours, *pair), traces.seconds - before))
                if sum(map(sum, times)) > PATIENCE:
                    break
            mine, other = map(median, zip(*times))
            for family in (one.family, "all"):
                ratios[job, family].append(mine / other)
            print(f"{one.name} {job if one.isomorphic else 'no'}: {mine * 1e3:.1f} ms, Traces {other * 1e3:.1f} ms")
        gc.unfreeze()
    for (job, family), values in sorted(ratios.items()):
        print(f"{job}, {family}: {geometric_mean(values):.2f} of Traces' time, at worst {max(values):.2f}")


def vf2(a: nx.Graph, b: nx.Graph) -> bool:
    """igraph's VF2, on molecules: it compares each "element" and "order"."""
    numbers: dict[str, int] = {}

    def converted(g: nx.Graph) -> tuple[Any, list[int], list[int]]:
        edges = [(v, u, data["order"]) for v, row in g.adjacency() for u, data in row.items() if u > v]
        colors = [0] * len(g)
        for v, element in g.nodes(data="element"):
            colors[v] = numbers.setdefault(element, len(numbers))
        return igraph.Graph(len(g), [edge[:2] for edge in edges]), colors, [edge[2] for edge in edges]

    (first, colors, orders), (second, other_colors, other_orders) = converted(a), converted(b)
    return first.isomorphic_vf2(second, colors, other_colors, orders, other_orders)


def beside_vf2() -> None:
    pairs = [(gen.relabel(one, 1), gen.relabel(one, 2)) for one in (gen.molecule(25, seed) for seed in range(500))]
    jobs: dict[str, Callable] = {
        "VF2": vf2,
        "is_isomorphic": lambda a, b: gi.is_isomorphic(a, b, **LABELS),
        "solve": lambda a, b: gi.solve(a, b, **LABELS),
        "canonical_key": lambda a, _: gi.canonical_key(a, **LABELS),
    }
    rounds = [[sum(timed(job, *pair) for pair in pairs) / len(pairs) for job in jobs.values()] for _ in range(15)]
    times = list(map(median, zip(*rounds)))
    for name, seconds in zip(jobs, times):
        print(f"molecules, {name}: {seconds * 1e6:.0f} µs, {seconds / times[0]:.2f} of VF2's time")


if __name__ == "__main__":
    load()
    beside_vf2()
    beside_traces()
