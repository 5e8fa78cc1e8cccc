"""Algorithm 1 on the Facebook graph, beside its two eigendecompositions. Run: python -m benchmarks.facebook"""

import resource
from time import perf_counter

import numpy as np
from threadpoolctl import threadpool_limits

import gi_lab as gi
from gi_lab.studies import facebook


def timed(work, *arguments, **options):
    start = perf_counter()
    return work(*arguments, **options), perf_counter() - start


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
