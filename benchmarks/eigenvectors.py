"""`canonical_eigenvectors` beside a plain eigensolver. We start from a networkx graph; eigsh gets its matrix ready.

Run: python -m benchmarks.eigenvectors
"""

from statistics import median
from time import perf_counter

import networkx as nx
import numpy as np
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

import gi_lab as gi
from gi_lab.exact import load

N, K = 100_000, 16
MATRICES = {"adjacency": nx.to_scipy_sparse_array, "laplacian": nx.laplacian_matrix}
MATRICES["normalized"] = nx.normalized_laplacian_matrix
LARGE = [  # with a shift, eigsh inverts the matrix, which is far quicker on a grid
    ("random 6-regular", lambda: nx.random_regular_graph(6, N, 0), "laplacian", None),
    ("preferential attachment", lambda: nx.barabasi_albert_graph(N, 3, 0), "adjacency", None),
    ("random, disconnected", lambda: nx.gnm_random_graph(N, 3 * N, 0), "normalized", None),
    ("grid", lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(316, 316)), "laplacian", -1e-4),
]


def timed(work):
    start = perf_counter()
    return work(), perf_counter() - start


def large(name, make, matrix, shift):
    graph, how = make(), {"sigma": shift} if shift else {"which": "SA"}
    M = MATRICES[matrix](graph).astype(float)
    (values, _), plain = timed(lambda: eigsh(M, K, **how))
    found, ours = timed(lambda: gi.canonical_eigenvectors(graph, K, matrix))
    wrong = np.count_nonzero(abs(np.sort(values) - found.values) > 1e-8)
    print(f"{name}, {matrix}: {ours:.1f} s, {ours / plain:.2f} of eigsh's time; {wrong} eigenvalues differ", flush=True)


def molecules(matrix, make):
    graphs = [gi.generators.molecule(25, seed) for seed in range(500)]
    rounds = []
    for _ in range(7):
        plain = timed(lambda: [np.linalg.eigh(make(graph)) for graph in graphs])[1]
        ours = timed(lambda: [gi.canonical_eigenvectors(g, None, matrix, "order", "element") for g in graphs])[1]
        rounds.append((ours / plain, ours / len(graphs) * 1e6))
    ratio, microseconds = map(median, zip(*rounds))
    print(f"molecules, {matrix}: {microseconds:.0f} µs, ratio {ratio:.2f}", flush=True)


if __name__ == "__main__":
    load()
    with threadpool_limits(1):
        molecules("adjacency", lambda graph: nx.to_numpy_array(graph, weight="order"))
        molecules("normalized", lambda graph: nx.normalized_laplacian_matrix(graph, weight="order").toarray())
        for case in LARGE:
            large(*case)
