"""gi.match beside SciPy's quadratic_assignment, after a random relabelling.

Run: python -m benchmarks.matching [WORD], where the word picks the pairs that have it in their names.
"""

import math
import sys
from itertools import combinations
from time import perf_counter

import networkx as nx
import numpy as np
from scipy.optimize import quadratic_assignment
from scipy.spatial import Delaunay
from threadpoolctl import threadpool_limits

import gi_lab as gi
from gi_lab.studies.datasets import data_folder


def roads(seed, n=1100):
    """The shortest spanning tree of random points, and a fifth more edges of their Delaunay triangulation."""
    rng, planar = np.random.default_rng(seed), nx.Graph()
    points = rng.random((n, 2))
    for corners in Delaunay(points).simplices.tolist():
        planar.add_weighted_edges_from((u, v, math.dist(*points[[u, v]])) for u, v in combinations(corners, 2))
    graph = nx.Graph(nx.minimum_spanning_tree(planar).edges)
    rest = [edge for edge in planar.edges if not graph.has_edge(*edge)]
    graph.add_edges_from(rng.permutation(rest)[: n // 5].tolist())
    return graph


def streets(seed, side=33):
    """The same on a grid, with a random spanning tree."""
    rng, grid = np.random.default_rng(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    nx.set_edge_attributes(grid, {edge: rng.random() for edge in grid.edges}, "weight")
    graph = nx.Graph(nx.minimum_spanning_tree(grid).edges)
    rest = [edge for edge in grid.edges if not graph.has_edge(*edge)]
    graph.add_edges_from(rng.permutation(rest)[: side**2 // 5].tolist())
    return graph


def colored(graph, seed):
    return gi.to_graph(graph, colors=np.random.default_rng(seed).integers(4, size=len(graph)))


MODELS = {
    "roads, 1100": roads,
    "streets, 1089": streets,
    "random, 200, degree 40": lambda seed: nx.gnp_random_graph(200, 0.2, seed),
    "random, 500, degree 5": lambda seed: nx.gnp_random_graph(500, 0.01, seed),
    "random, 1000, degree 10": lambda seed: nx.gnp_random_graph(1000, 0.01, seed),
    "power law with triangles, 500": lambda seed: nx.powerlaw_cluster_graph(500, 3, 0.5, seed),
    "six communities, 300": lambda seed: nx.planted_partition_graph(6, 50, 0.3, 0.01, seed),
    "small world, 300": lambda seed: nx.watts_strogatz_graph(300, 8, 0.2, seed),
    "geometric, 300": lambda seed: nx.random_geometric_graph(300, 0.12, seed=seed),
    "near-cliques, 300": lambda seed: nx.relaxed_caveman_graph(20, 15, 0.1, seed),
    "random regular, 200": lambda seed: nx.random_regular_graph(6, 200, seed),
    "directed, random, 500, degree 5": lambda seed: nx.gnp_random_graph(500, 0.01, seed, directed=True),
    "directed, citations, 400": lambda seed: nx.DiGraph(
        map(sorted, nx.powerlaw_cluster_graph(400, 3, 0.3, seed).edges)
    ),
    "coloured, random regular, 200": lambda seed: colored(nx.random_regular_graph(6, 200, seed), seed),
    "coloured, molecule, 300": lambda seed: gi.to_graph(gi.generators.molecule(300, seed), colors="element"),
}


def pairs():
    folder = data_folder() / "alignment"
    for pattern, original in (("yeast*", "yeast0_*"), ("contacts*", "*_100.txt")):
        for base in folder.glob(original):
            for path in sorted(set(folder.glob(pattern)) - {base}):
                yield path.stem[-14:], gi.read_graph(base), gi.read_graph(path)
    for name, make in MODELS.items():
        for seed, share in ((11, 0.05), (12, 0.1)):
            graph = make(seed)
            yield f"{name}, {share:.0%} dropped", graph, gi.generators.drop_edges(graph, share, seed)


def by_scipy(A, B, colors_a, colors_b):
    """It knows no colours, so it starts from the pairs of one colour."""
    allowed = np.equal.outer(colors_a, colors_b)
    options = {"maximize": True} | ({} if allowed.all() else {"P0": allowed / allowed.sum(axis=1)[:, None]})
    return quadratic_assignment(A, B, options=options).col_ind


if __name__ == "__main__":
    gi.match([[0]], [[0]])
    print("| pair | planted | match | SciPy | match, s | SciPy, s |\n| --- | --- | --- | --- | --- | --- |")
    with threadpool_limits(1):
        for name, a, b in (pair for pair in pairs() if "".join(sys.argv[1:]) in pair[0]):
            b.add_nodes_from(a)
            A, B = (nx.to_numpy_array(graph, list(a), weight=None) for graph in (a, b))
            colors = np.array([str(color) for _, color in a.nodes(data="color")], object)
            arcs = 1 if a.is_directed() else 2  # for each edge
            planted, order = np.abs(A - B).sum() / arcs, np.random.default_rng(0).permutation(len(A))
            B = B[np.ix_(order, order)]
            graphs = gi.to_graph(A, colors=colors), gi.to_graph(B, colors=colors[order])
            start = perf_counter()
            ours, middle = len(gi.match(*graphs).disagreements), perf_counter()
            pi, end = by_scipy(A, B, colors, colors[order]), perf_counter()
            theirs, recolored = np.abs(A - B[np.ix_(pi, pi)]).sum() / arcs, (colors != colors[order][pi]).sum()
            remark = f", with {recolored} colours changed" if recolored else ""
            times = f"{middle - start:.1f} | {end - middle:.1f}"
            print(f"| {name} | {planted:.0f} | {ours} | {theirs:.0f}{remark} | {times} |", flush=True)
