"""Exercises for the tour, Procrustes, the graph classes, assignment and Facebook."""

from collections.abc import Callable
from itertools import combinations, permutations
from typing import Any

import networkx as nx
import numpy as np
from numpy.random import Generator

from .. import generators as gen
from .. import spectral
from ..solver import is_isomorphic
from ..spectral.classes import describe
from ..symmetry import automorphisms
from .task import Setup, near, posed, same_set


def _graph(rng: Generator, n: int, edges: int, wanted: Callable[[nx.Graph], object] = len) -> nx.Graph:
    while not (nx.is_connected(graph := nx.gnm_random_graph(n, edges, int(rng.integers(2**31)))) and wanted(graph)):
        pass
    return graph


def _degrees(graph: nx.Graph) -> list[int]:
    return sorted(degree for _, degree in graph.degree)


def _with_look_alike(rng: Generator) -> tuple[nx.Graph, nx.Graph]:
    graphs = [_graph(rng, 7, 9) for _ in range(12)]
    pairs = (p for p in combinations(graphs, 2) if _degrees(p[0]) == _degrees(p[1]) and not is_isomorphic(*p))
    return next(pairs, None) or _with_look_alike(rng)


def _maps(a: nx.Graph, b: nx.Graph, images: Any) -> bool:
    return len(images) == len(a) and spectral.frobenius_cost(a, b, [images[v] for v in range(len(a))]) == 0


@posed("Find an isomorphism from task.a to task.b, as a dictionary.", "Start with a vertex whose degree is rare.")
def mapping(rng: Generator) -> Setup:
    a = _graph(rng, 6, 7)
    b = gen.relabel(a, rng)
    return {"a": a, "b": b}, lambda answer: _maps(a, b, answer)


@posed(
    "Two of task.graphs are isomorphic. Give the index of the other.",
    "The degrees agree. Compare eigenvalues, or look for short cycles.",
)
def odd_one_out(rng: Generator) -> Setup:
    (usual, odd), place = _with_look_alike(rng), int(rng.integers(3))
    return {"graphs": [gen.relabel(odd if k == place else usual, rng) for k in range(3)]}, near(place)


@posed(
    "Build a networkx graph with the degrees of task.a that is not isomorphic to it.",
    "Replace edges uv and xy by ux and vy.",
)
def look_alike(rng: Generator) -> Setup:
    a = _with_look_alike(rng)[0]
    return {"a": a}, lambda answer: _degrees(answer) == _degrees(a) and not is_isomorphic(a, answer, weight=None)


@posed(
    "What is ‖B − PᵀAP‖ for task.a, task.b and the permutation task.pi?",
    "P = np.eye(n)[pi]. Each edge that disagrees is two entries of the matrix.",
)
def cost(rng: Generator) -> Setup:
    a, b, pi = _graph(rng, 6, 8), _graph(rng, 6, 9), rng.permutation(6)
    return {"a": a, "b": b, "pi": pi}, near(spectral.frobenius_cost(a, b, pi))


@posed(
    "What is the least cost of any orthogonal matrix for task.a and task.b?",
    "Theorem 3.1: sort both spectra, and take their distance.",
)
def bound(rng: Generator) -> Setup:
    a, b = _graph(rng, 7, 9), _graph(rng, 7, 11)
    return {"a": a, "b": b}, near(spectral.procrustes_bound(a, b))


@posed(
    "A hidden graph has task.eigenvalues. How many triangles has it?",
    "The sum of the cubes counts closed walks of length 3. How many does a triangle give?",
)
def triangles(rng: Generator) -> Setup:
    graph = _graph(rng, 9, 21)
    return {"eigenvalues": spectral.decompose(graph).values}, near(sum(nx.triangles(graph).values()) / 3)


@posed(
    "List the indices of the friendly graphs in task.graphs.",
    "Look at the gaps between eigenvalues, and at the sum of each eigenvector.",
)
def friendly(rng: Generator) -> Setup:
    chosen = rng.permutation(4)[: rng.integers(1, 4)].tolist()
    graphs = [_graph(rng, 7, 10, lambda g, k=k: describe(g).friendly == (k in chosen)) for k in range(4)]  # type: ignore[misc]
    return {"graphs": graphs}, same_set(chosen)


@posed(
    "Give a vector of task.n entries whose sum is zero, but which is not ambiguous.",
    "Its largest entry need not mirror its smallest.",
)
def unambiguous(rng: Generator) -> Setup:
    n = int(rng.integers(4, 9))
    return {"n": n}, lambda v: np.shape(v) == (n,) and abs(sum(v)) < 1e-9 and not spectral.is_ambiguous(v)


@posed(
    "Name a pair (u, v) that, added as an edge, leaves task.a without symmetries.",
    "gi.automorphisms(task.a).orbits shows which vertices must be told apart.",
)
def break_symmetry(rng: Generator) -> Setup:
    def cures(graph: nx.Graph) -> list[list[int]]:
        return [
            sorted(edge) for edge in nx.non_edges(graph) if automorphisms(nx.Graph([*graph.edges, edge])).order == 1
        ]

    a = _graph(rng, 7, 8, lambda graph: automorphisms(graph).order > 2 and cures(graph))
    right = cures(a)
    return {"a": a}, lambda answer: sorted(answer) in right


@posed(
    "task.W is task.V with its rows shuffled and some columns negated. List each column's sign, 1 or -1.",
    "The graph is friendly, so compare the sums of the columns.",
)
def signs(rng: Generator) -> Setup:
    V, chosen = spectral.decompose(_graph(rng, 7, 10, lambda g: describe(g).friendly)).vectors, rng.choice([1, -1], 7)
    return {"V": V, "W": rng.permutation(V) * chosen}, near(chosen)


@posed(
    "Find the cheapest assignment for the costs task.C. List the column of each row.",
    "The cheapest entry of each row will not do; see scipy.optimize.linear_sum_assignment.",
)
def assignment(rng: Generator) -> Setup:
    C = rng.integers(1, 20, (4, 4))
    C[:2, rng.integers(4)] = 0
    totals = {pi: C[range(4), pi].sum() for pi in permutations(range(4))}
    return {"C": C}, lambda answer: totals.get(tuple(answer)) == min(totals.values())


@posed(
    "task.a and task.b have four assignments of zero cost. Give a spurious one, as a list of images.",
    "Take spectral.cost_matrix(task.a, task.b) < 1e-6, and mirror only half of the house.",
)
def spurious(rng: Generator) -> Setup:
    a, b = gen.relabel(gen.house(), rng), gen.relabel(gen.house(), rng)
    C = spectral.cost_matrix(a, b)
    return {"a": a, "b": b}, lambda pi: not _maps(a, b, pi) and C[range(8), list(pi)].sum() < 1e-6


def _with_twins(rng: Generator, copies: int, friends: bool) -> nx.Graph:
    graph, v = _graph(rng, 9, 14), int(rng.integers(9))
    for twin in range(9, 9 + copies):
        graph.add_edges_from([(twin, u) for u in graph[v]] + [(twin, v)] * friends)
    return gen.relabel(graph, rng)


@posed("Name two twins (u, v) of task.a.", "Compare the sets task.a[u] and task.a[v], leaving u and v out.")
def twins(rng: Generator) -> Setup:
    a = _with_twins(rng, 1, False)
    pairs = [[u, v] for u, v in combinations(range(10), 2) if set(a[u]) - {v} == set(a[v]) - {u}]
    return {"a": a}, lambda answer: sorted(answer) in pairs


@posed(
    "Without eigh, write down an eigenvector of task.a for the eigenvalue −1.",
    "Two twins are friends. All other entries can be 0.",
)
def twin_vector(rng: Generator) -> Setup:
    a = _with_twins(rng, 1, True)
    A = spectral.adjacency(a)
    return {"a": a}, lambda v: np.any(v) and np.linalg.norm(A @ v + v) < 1e-6 * np.linalg.norm(v)


@posed("How many eigenvectors of task.a does Algorithm 1 leave out?", "Add up the multiplicities above 1.")
def left_out(rng: Generator) -> Setup:
    a = _with_twins(rng, int(rng.integers(2, 6)), bool(rng.integers(2)))
    return {"a": a}, near(len(a) - len(spectral.decompose(a).simple))
