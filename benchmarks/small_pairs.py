"""Table 1's pairs beside the better of bliss and nauty, in a loop in one process.

Run: python -m benchmarks.small_pairs
"""

from statistics import geometric_mean
from time import perf_counter

import gi_lab as gi
from gi_lab.exact import load
from gi_lab.studies import peers, table1_graphs

SOLVERS = gi.is_isomorphic, peers.bliss, peers.nauty


def best(solver, pairs):
    times = []
    for a, b in pairs:
        start = perf_counter()
        assert solver(a, b)
        times.append(perf_counter() - start)
    return min(times)


def lead(calls):
    """The geometric mean and the least of the peer's time divided by ours. Each call gets another labelling."""
    leads = []
    for data in table1_graphs():
        pairs = [[gi.generators.relabel(data.graph, [k, side]) for side in (0, 1)] for k in range(calls)]
        ours, *others = (best(solver, pairs) for solver in SOLVERS)
        leads.append(min(others) / ours)
    return f"a lead of {geometric_mean(leads):.2f}, and at least {min(leads):.2f}"


if __name__ == "__main__":
    load()
    print(lead(200))
