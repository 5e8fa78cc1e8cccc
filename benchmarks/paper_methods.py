"""The speed of the paper's two algorithms, each beside its yardstick. Run: python -m benchmarks.paper_methods"""

import resource
from time import perf_counter

import numpy as np
from threadpoolctl import threadpool_limits

import gi_lab as gi
from gi_lab.studies import facebook, table1_graphs
from gi_lab.studies.sweeping import relabelled_pair
from tests.spectral.plain import algorithm2


def timed(work, *arguments, **options):
    start = perf_counter()
    return work(*arguments, **options), perf_counter() - start


def algorithm_2(runs=20):
    times = np.zeros((22, 2))
    for row, data in enumerate(table1_graphs()):
        for run in range(runs):
            pair = relabelled_pair(gi.spectral.adjacency(data.graph), 0, row, run)
            result, ours = timed(gi.solve, *pair, method="perturbation")
            (permutation, steps), plain = timed(algorithm2, *pair)
            traced = gi.solve(*pair, method="perturbation", trace=True)
            assert [(s.outcome, s.vertex, s.candidate) for s in traced.steps[1:]] == steps
            assert list(result.mapping.values()) == list(permutation) and result.backtracks == traced.backtracks
            times[row] += ours, plain
    ours, plain = times.sum(axis=0)
    ratios = times[:, 1] / times[:, 0]
    print(f"Algorithm 2, Table 1 x {runs}: {ours:.1f} s against {plain:.1f} s, {plain / ours:.1f} times faster")
    print(f"  by graph: geometric mean {np.exp(np.log(ratios).mean()):.1f}, least {ratios.min():.1f}")


def algorithm_1():
    data = facebook()
    pair = data.graph, gi.generators.relabel(data.graph, 1)
    result, ours = timed(gi.solve, *pair, method="assignment")
    assert result.isomorphic
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    floor = sum(timed(np.linalg.eigh, gi.spectral.adjacency(graph))[1] for graph in pair)
    print(f"Algorithm 1, {data.name}: {ours:.1f} s, {ours / floor:.2f} times two eigh; peak {peak:.2f} GB")


if __name__ == "__main__":
    with threadpool_limits(1):
        algorithm_1()
        algorithm_2()
