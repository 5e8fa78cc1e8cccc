"""Exercises for eigenpolytopes, perturbation, Table 1 and run times."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.random import Generator
from scipy import stats

from .. import generators as gen
from .. import spectral
from ..solver import solve
from ..spectral.classes import describe
from .task import Setup, near, posed, same_set


def _ring(rng: Generator) -> nx.Graph:
    return gen.relabel(gen.cycle(int(rng.integers(7, 11))), rng)


def _looped(graph: nx.Graph, vertices: Any) -> np.ndarray:
    matrix = spectral.adjacency(graph)
    matrix[list(vertices), list(vertices)] += np.arange(1, len(vertices) + 1)
    return matrix


@posed(
    "Compute the projector onto the eigenspace of task.a's second largest eigenvalue.",
    "The eigenvalue is double, so V has two columns, and E = V @ V.T.",
)
def projector(rng: Generator) -> Setup:
    spectrum = spectral.decompose(a := _ring(rng))
    return {"a": a}, near(spectrum.projector(len(spectrum.distinct) - 2))


@posed(
    "Give another orthonormal basis of the space that task.V spans, sharing no direction with it.",
    "Multiply from the right by a rotation through, say, 45 degrees.",
)
def other_basis(rng: Generator) -> Setup:
    spectrum = spectral.decompose(_ring(rng))
    V = spectrum.polytope(len(spectrum.distinct) - 2)
    return {"V": V}, lambda W: W.shape == V.shape and near(V @ V.T)(W @ W.T) and np.abs(V.T @ W).max() < 0.999


@posed(
    "A strongly regular graph has task.parameters (n, k, α, β). List its three eigenvalues, ascending.",
    "A² = kI + αA + β(J − I − A), and J vanishes on vectors of zero sum.",
)
def three_eigenvalues(rng: Generator) -> Setup:
    about = describe((gen.lattice, gen.triangular, gen.latin)[rng.integers(3)](int(rng.integers(5, 10))))
    return {"parameters": about.srg_parameters}, near(about.eigenvalues)


@posed(
    "Vertex 0 of task.a is assigned to vertex 0 of task.b. List the vertices that vertex 1 can then go to.",
    "Add 1 to entry [0, 0] of both matrices, and read row 1 of spectral.cost_matrix.",
)
def partners(rng: Generator) -> Setup:
    a = _ring(rng)
    b = gen.relabel(a, rng)
    C = spectral.cost_matrix(_looped(a, [0]), _looped(b, [0]))
    return {"a": a, "b": b}, same_set(np.flatnonzero(C[1] < 1e-6).tolist())


@posed(
    "List at most three vertices of task.a whose loops, of weights 1, 2, 3, make its spectrum simple.",
    "Choose them so that no symmetry of the cube fixes them all. Test with gi.describe.",
)
def loops(rng: Generator) -> Setup:
    a = gen.relabel(nx.cubical_graph(), rng)
    return {"a": a}, lambda answer: len(answer) <= 3 and describe(_looped(a, answer)).simple


@posed(
    "Rounding keeps Algorithm 1 from deciding the matrices task.A and task.B. Give an eigenvalue_tol that mends it.",
    "Rounding errors are about 1e-15 of the largest weight, and the gaps are about 0.1 of it.",
)
def tolerance(rng: Generator) -> Setup:
    while True:
        scale = 10.0 ** rng.integers(11, 16)
        A, B = (scale * spectral.adjacency(gen.relabel(gen.frucht(), rng)) for _ in "AB")
        if not solve(A, B, method="assignment").isomorphic:
            break
    return {"A": A, "B": B}, lambda tol: solve(A, B, method="assignment", eigenvalue_tol=tol).isomorphic


@posed(
    "Runs took task.backtracks steps back. Give Table 1's entries for them, as [bt, steps].",
    "The mean is over the runs that backtracked, not over all.",
)
def table_row(rng: Generator) -> Setup:
    counts = rng.permutation([0] * 8 + rng.integers(1, 9, rng.integers(3, 9)).tolist())
    return {"backtracks": counts}, near([np.count_nonzero(counts), counts[counts > 0].mean()])


@posed(
    "Give a relabelled copy of task.a that makes Algorithm 2, run from task.a to it, backtrack.",
    "Try generators.relabel with seed after seed, and look at result.backtracks.",
)
def wrong_turn(rng: Generator) -> Setup:
    def judge(b: Any) -> bool:
        result = solve(a, b, method="perturbation")
        return bool(result.isomorphic and result.backtracks)

    while True:
        a = gen.relabel(gen.paley(13), rng)
        if any(judge(gen.relabel(a, rng)) for _ in range(5)):
            return {"a": a}, judge


@posed(
    "Two samples of 100 runs have task.counts that backtrack. What is the p-value of Fisher's test?",
    "scipy.stats.fisher_exact takes a 2 × 2 table: runs with and without, for each sample.",
)
def p_value(rng: Generator) -> Setup:
    counts = rng.integers(5, 15), rng.integers(15, 25)
    return {"counts": counts}, near(stats.fisher_exact([[k, 100 - k] for k in counts]).pvalue)


def _timings(rng: Generator) -> tuple[np.ndarray, np.ndarray, float]:
    sizes, power = np.array([10, 20, 40, 80]), rng.uniform(1.5, 4)
    return sizes, 0.01 * (sizes / 10) ** power, power


@posed("Graphs of task.sizes took task.seconds. The time grows as nᵏ; find k.", "On logarithmic axes, k is the slope.")
def exponent(rng: Generator) -> Setup:
    sizes, seconds, power = _timings(rng)
    return {"sizes": sizes, "seconds": seconds}, near(power)


@posed(
    "Graphs of task.sizes took task.seconds. At that growth, how many seconds do 1,000 vertices take?",
    "Find the power k, then scale the last time by (1000 / 80)ᵏ.",
)
def forecast(rng: Generator) -> Setup:
    sizes, seconds, power = _timings(rng)
    return {"sizes": sizes, "seconds": seconds}, near(0.01 * 100**power)


@posed(
    "One solver took task.slow and another task.fast on five graphs. Give the geometric mean of slow / fast.",
    "Average the logarithms of the ratios.",
)
def mean_ratio(rng: Generator) -> Setup:
    fast = rng.integers(1, 20, 5)
    slow = fast * rng.permutation([1, 2, 5, 20, int(rng.integers(50, 500))])
    return {"slow": slow, "fast": fast}, near(stats.gmean(slow / fast))
