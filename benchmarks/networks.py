"""Groups and default keys of ordinary networks, beside Traces' own clock. Run: python -m benchmarks.networks [N]

Each solver has its input ready. "Growth" is a key's time for each vertex and arc at ten times the size, over that at N.
"""

import gc
import sys
from statistics import geometric_mean, median
from threading import Timer
from time import perf_counter

import networkx as nx

import gi_lab as gi
from gi_lab.core.convert import as_graph
from gi_lab.exact import load
from gi_lab.studies import peers
from tests.exact.networks import NETWORKS

CAP = 3.0  # seconds; a solver that is stopped counts with these
QUESTIONS = gi.automorphisms, gi.canonical_key


def best(run):
    """Of three runs, or of one that is slow."""
    first = run()
    return first if first > 0.1 else min(first, run(), run())


def ours(question, g):
    start = perf_counter()
    try:
        question(g, timeout=CAP)
    except gi.UndecidedError:
        return CAP
    return perf_counter() - start


def theirs(graph, canonical):
    traces = peers.Traces()
    (alarm := Timer(CAP + 0.2, traces._process.kill)).start()
    try:
        traces.search(graph, canonical)
    except RuntimeError:
        return CAP
    finally:
        alarm.cancel()
        traces._process.kill()
    return min(traces.seconds, CAP)


def main(n):
    ratios = [], []
    print("| network | vertices | group, ms | Traces | key, ms | Traces | growth |")
    for name, make in NETWORKS.items():
        graph, larger = (gi.generators.relabel(nx.convert_node_labels_to_integers(make(k)), 1) for k in (n, 10 * n))
        g, large, cells = as_graph(graph), as_graph(larger), []
        gc.collect()
        gc.freeze()  # or a collection would walk over both networkx graphs
        for canonical, question in enumerate(QUESTIONS):
            mine, other = best(lambda: ours(question, g)), best(lambda: theirs(graph, canonical))  # noqa: B023
            ratios[canonical].append(other / mine)
            cells += [f"{1000 * mine:.1f}", f"{'over ' * (other == CAP)}{1000 * other:,.1f}".replace("000.0", "000")]
        slow = ours(gi.canonical_key, large)
        gc.unfreeze()
        growth = slow / (large.n + len(large.heads)) / (mine / (g.n + len(g.heads)))
        print(
            "|", " | ".join([name, f"{g.n:,}", *cells, "stopped" if slow == CAP else f"{growth:.1f}"]), "|", flush=True
        )
    for question, values in zip(QUESTIONS, ratios):
        spread = f"median {median(values):.2f}, least {min(values):.2f}, {sum(x > 1 for x in values)} wins"
        print(f"{question.__name__}: {geometric_mean(values):.2f} times as fast in geometric mean; {spread}")


if __name__ == "__main__":
    load()
    main(int(sys.argv[1]) if sys.argv[1:] else 4000)
