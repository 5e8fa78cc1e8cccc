"""Large sparse graphs as SciPy matrices, beside igraph; and how soon a search stops.

Run: python -m benchmarks.exact_scale. Each timing has a process of its own, for its peak memory.
"""

import resource
import subprocess
import sys
from time import perf_counter

import numpy as np
from scipy import sparse

import gi_lab as gi
from gi_lab.exact import load

CAP = 30


def pair(shape, n):
    rng, later = np.random.default_rng(0), np.arange(1, n)
    ends = {
        "random": lambda: rng.integers(n, size=(2, 5 * n)),
        "path": lambda: (later, later - 1),
        "star": lambda: (later, 0 * later),
        "tree": lambda: (later, rng.integers(later)),
    }[shape]()
    for _ in range(2):
        u, v = rng.permutation(n).astype(np.int32)[np.array(ends)]
        half = sparse.csr_array((u != v, (u, v)), (n, n))
        yield half + half.T


def igraph_bliss(a, b):
    import igraph

    first, second = (igraph.Graph(m.shape[0], np.column_stack(sparse.triu(m).coords)) for m in (a, b))
    return first.isomorphic_bliss(second)


def once(solver, shape, n):
    decide = gi.is_isomorphic if solver == "exact" else igraph_bliss
    load()
    decide(*pair("path", 9))
    a, b = pair(shape, int(n))
    start = perf_counter()
    assert decide(a, b)
    print(f"{perf_counter() - start:.3f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")


def apart(*arguments):
    try:
        command = [sys.executable, "-m", "benchmarks.exact_scale", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=CAP)
    except subprocess.TimeoutExpired:
        return f"over {CAP} s"
    return done.stdout.strip() or "crashed"


def lateness():
    from tests.oracles import ternary_multipede

    load()
    for name, (a, b) in {
        "multipede": (ternary_multipede(1500, 0), ternary_multipede(1500, 1)),
        "random": pair("random", 10**6),
    }.items():
        late = []
        for timeout in (0.05, 0.2, 0.5, 1.0):
            start = perf_counter()
            gi.solve(a, b, timeout=timeout)
            late.append(perf_counter() - start - timeout)
        print(f"{name}: stops at most {max(late):.2f} s after the time limit")
    start = perf_counter()
    subprocess.run([sys.executable, "-c", "import gi_lab as gi; gi.solve([[1]], [[1]])"], check=True)
    print(f"A new process answers after {perf_counter() - start:.2f} s")


if __name__ == "__main__" and sys.argv[1:]:
    once(*sys.argv[1:])
elif __name__ == "__main__":
    for shape in ("random", "path", "star", "tree"):
        for n in (10**5, 10**6):
            print(f"{shape} {n:,}: exact {apart('exact', shape, n)}; igraph {apart('igraph', shape, n)}", flush=True)
    lateness()
