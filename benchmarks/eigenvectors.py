"""`canonical_eigenvectors` beside a plain eigensolver. We start from a networkx graph; eigsh gets its matrix ready.

eigsh is called in two ways, and the quicker counts: for the smallest eigenvalues, and with a shift just below them.
The shift is placed with the answer in hand, which no user could do for an adjacency matrix.

Run: python -m benchmarks.eigenvectors [PART OF A NAME ...]
"""

import sys
import warnings
from functools import partial
from math import inf, isqrt
from statistics import median
from time import perf_counter

import networkx as nx
import numpy as np
from joblib.externals.loky.backend import get_context
from scipy.sparse.linalg import eigsh
from scipy.spatial import Delaunay
from threadpoolctl import threadpool_limits

import gi_lab as gi
from gi_lab.exact import load

K = 8
MATRICES = {"adjacency": nx.to_scipy_sparse_array, "laplacian": nx.laplacian_matrix}
MATRICES["normalized"] = nx.normalized_laplacian_matrix


def mesh(n, dimensions=2):
    corners = Delaunay(np.random.default_rng(0).random((n, dimensions))).simplices
    return nx.Graph((u, v) for cell in corners.tolist() for u in cell for v in cell if u < v)


def grid(*sides):
    return nx.convert_node_labels_to_integers(nx.grid_graph(sides))


def linked(graph, links):
    ends = np.random.default_rng(1).choice(len(graph), (links, 2), replace=False)
    graph.add_edges_from(ends.tolist())
    return graph


def weighted(graph, spread=2, seed=2):
    weights = np.random.default_rng(seed).lognormal(0, spread, graph.size())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights.tolist())), "weight")
    return graph


def uneven_mesh(n, seed):
    return weighted(linked(mesh(n), 100), 3, seed)


def comb(n):
    graph = nx.path_graph(n // 2)
    graph.add_edges_from((v, n // 2 + v) for v in range(n // 2))
    return graph


def with_hubs(graph):
    n, rng = len(graph), np.random.default_rng(3)
    for hub, degree in enumerate((50, 200), n):
        graph.add_edges_from((hub, v) for v in rng.choice(n, degree, replace=False).tolist())
    return graph


def beads(n):
    """Random graphs on 20 vertices, strung up on very light edges."""
    graph = nx.disjoint_union_all(nx.gnp_random_graph(20, 0.6, seed) for seed in range(n // 20))
    graph.add_edges_from(((v, v + 20) for v in range(0, n - 20, 20)), weight=0.01)
    return graph


def lollipop(n):
    graph = nx.random_regular_graph(6, n // 10, 0)
    nx.add_path(graph, range(n // 10 - 1, n))
    return graph


FAMILIES = {
    "mesh, lognormal weights, 20 long links": lambda n: weighted(linked(mesh(n), 20)),
    "mesh": mesh,
    "mesh with two hubs": lambda n: with_hubs(mesh(n)),
    "triangular lattice": lambda n: nx.triangular_lattice_graph(isqrt(n), 2 * isqrt(n), with_positions=False),
    "grid": lambda n: grid(isqrt(n), isqrt(n)),
    "grid in space": lambda n: grid(*[round(n ** (1 / 3))] * 3),
    "mesh in space, lognormal weights": lambda n: weighted(mesh(n, 3)),
    "path": nx.path_graph,
    "comb": comb,
    "cycle": nx.cycle_graph,
    "binary tree": lambda n: nx.full_rary_tree(2, 2 ** (n.bit_length() - 1) - 1),
    "hypercube": lambda n: grid(*[2] * (n.bit_length() - 1)),
    "ring of cliques": lambda n: nx.ring_of_cliques(n // 100, 10),
    "random tree": lambda n: nx.random_labeled_tree(n, seed=0),
    "small world": lambda n: nx.connected_watts_strogatz_graph(n, 4, 0.01, seed=0),
    "geometric, disconnected": lambda n: nx.random_geometric_graph(n, (2.5 / n) ** 0.5, seed=0),
    "chain of communities": beads,
    "random with a long tail": lollipop,
    "random 6-regular": lambda n: nx.random_regular_graph(6, n, 0),
    "random cubic, lognormal weights": lambda n: weighted(nx.random_regular_graph(3, n, 0), 1),
    "preferential attachment": lambda n: nx.barabasi_albert_graph(n, 3, 0),
    "random, disconnected": lambda n: nx.gnm_random_graph(n, 3 * n, 0),
}
CASES = [(name, 20_000, matrix) for name in FAMILIES for matrix in ("laplacian", "adjacency")]
CASES += [("mesh, lognormal weights, 20 long links", n, "laplacian") for n in (10_000, 100_000)]
for seed in (2, 3):  # under the first, two eigenvalues are too close for floats, so the call is refused
    FAMILIES[name := f"mesh, σ = 3, 100 long links, seed {seed}"] = partial(uneven_mesh, seed=seed)
    CASES.append((name, 30_000, "laplacian"))
CASES += [("grid", 100_000, "laplacian"), ("preferential attachment", 100_000, "adjacency")]
CASES += [("random, disconnected", 100_000, "normalized")]


def timed(work):
    start = perf_counter()
    return work(), perf_counter() - start


def best(work):
    """The quickest of three runs, or the only one if it takes over 3 s."""
    runs = [timed(work)]
    runs += [timed(work) for _ in range(2 * (runs[0][1] < 3))]
    return min(runs, key=lambda run: run[1])


def _answer(pipe, M, how):
    pipe.send(best(lambda: np.sort(eigsh(M, K, **how)[0])))


def by_eigsh(M, cap, **how):
    """Its eigenvalues and seconds. It runs in a process of its own, since a factorisation cannot be stopped."""
    context = get_context("loky")
    ours, theirs = context.Pipe()
    (process := context.Process(target=_answer, args=(theirs, M, how))).start()
    result = ours.recv() if ours.poll(cap + 2 * min(cap, 3)) else (None, inf)
    process.terminate()
    process.join()
    return result


def large(name, n, matrix):
    graph = FAMILIES[name](n)
    M = MATRICES[matrix](graph).astype(float)
    start = perf_counter()
    try:
        found, ours = best(lambda: gi.canonical_eigenvectors(graph, K, matrix, timeout=120))
    except gi.InputError:
        print(f"{name}, {len(graph):,}, {matrix}: refused after {perf_counter() - start:.2f} s", flush=True)
        return
    shift = found.values[0] - max(np.ptp(found.values) / 10, 1e-6)
    ways = {"a shift": by_eigsh(M, 2 * ours, sigma=shift)}
    ways["no shift"] = by_eigsh(M, min(2 * ours, ways["a shift"][1]), which="SA")
    way = min(ways, key=lambda way: ways[way][1])
    values, seconds = ways[way]
    ratio = "under 0.5 of eigsh's time" if values is None else f"{ours / seconds:.1f} of eigsh's time with {way}"
    wrong = 0 if values is None else np.count_nonzero(abs(values - found.values) > 1e-7)
    note = f"; {wrong} values differ" if wrong else ""
    print(f"{name}, {len(graph):,}, {matrix}: {ours:.2f} s, {ratio}{note}", flush=True)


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
    warnings.simplefilter("ignore", gi.InputWarning)
    with threadpool_limits(1):
        gi.canonical_eigenvectors(grid(30, 30), K)
        if not sys.argv[1:]:
            molecules("adjacency", lambda graph: nx.to_numpy_array(graph, weight="order"))
            molecules("normalized", lambda graph: nx.normalized_laplacian_matrix(graph, weight="order").toarray())
        for case in CASES:
            if all(part in str(case) for part in sys.argv[1:]):
                large(*case)
