"""Pairs and `classify` beside bliss, on graphs whose pieces come apart only after a choice.

Each graph is a core with look-alike pieces of two kinds. The second graph of a pair has them in another pattern.
"""

import random
from itertools import product
from math import inf
from statistics import geometric_mean, median

import networkx as nx

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.exact import load
from gi_lab.studies import peers
from gi_lab.studies.timing import PeerStopwatch, Stopwatch
from tests.oracles import hung

CAP = 3  # seconds
CORES = {
    "cycle 16": gen.cycle(16),
    "cycle 40": gen.cycle(40),
    "Petersen": nx.petersen_graph(),
    "4-cube": nx.hypercube_graph(4),
    "random cubic": nx.random_regular_graph(3, 20, 0),
    "grid": nx.grid_2d_graph(4, 5),
    "Paley 17": gen.paley(17),
    "Shrikhande": gen.shrikhande(),
}
PIECES = {
    "CFI": [gen.cfi(nx.complete_graph(4), twisted=twisted) for twisted in (False, True)],
    "rook": [gen.rook(), gen.shrikhande()],
    "prism": [nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)],
}
JOINS = "vertices", "stalks", "edges", "links", "nothing"


def by_classes(a: nx.Graph, b: nx.Graph, timeout: float | None = None) -> bool:
    return len(gi.classify([a, b], color=None, timeout=timeout)) == 1  # as bliss, it reads no attributes


SOLVERS = PeerStopwatch(peers.bliss), Stopwatch(gi.is_isomorphic), Stopwatch(by_classes)


def ratios(core: nx.Graph, kinds: list[nx.Graph], on: str, share: float) -> tuple[float, float, float]:
    """bliss's seconds, and ours over those for a pair and for `classify`. `share` of the pieces are of one kind."""
    rng, count = random.Random(0), core.size() if on in ("edges", "links") else len(core)
    pieces = [kinds[k < share * count] for k in range(count)]
    a, b = (hung(core, rng.sample(pieces, count), on) for _ in "ab")
    pairs = [(gen.relabel(a, [k, 0]), gen.relabel(b, [k, 1])) for k in range(3)]
    runs = [list(solver.times(pairs, CAP)) for solver in SOLVERS]
    assert len({verdict for run in runs for verdict, _ in run} - {None}) <= 1
    theirs, *ours = (median(seconds for _, seconds in run) for run in runs)
    return theirs, *(seconds / min(theirs, CAP) for seconds in ours)


if __name__ == "__main__":
    load()
    by_classes(*[hung(gen.cycle(12), PIECES["prism"] * 6)] * 2)  # so that no import is timed
    rows = []
    for core, kind, on, share in product(CORES, PIECES, JOINS, (0.5, 1)):
        rows.append(ratios(CORES[core], PIECES[kind], on, share))
        print(f"{core}, {kind} on {on}, share {share}: bliss %.3f s; pair %.2f, classify %.2f" % rows[-1], flush=True)
    for name, column in (("pairs", 1), ("classify", 2)):
        values = [row[column] for row in rows if row[column] < inf]
        over = sum(row[column] > 10 for row in rows)
        print(f"{name}: {geometric_mean(values):.2f} of bliss's time, at worst {max(values):.1f}; {over} over 10")
