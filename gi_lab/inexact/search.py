"""What to try, in which order, and when to stop. Effort is counted in steps, so a seed fixes the result."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np
from scipy.optimize import quadratic_assignment

from .local import Problem
from .propagation import propagate, suits
from .relaxation import descend, operator, similarity

_EFFORT = 90_000_000  # steps times n², once the cost is within a tenth of its floor; five times that until then
_MOST_STEPS = 3000


def _layer(A: np.ndarray, B: np.ndarray, level: bool) -> tuple[Any, Any]:
    """`level` scales both to one total, which undoes a uniform loss of edges."""
    totals = [float(np.abs(M).sum()) or 1.0 for M in (A, B)]
    norm = float(np.linalg.norm(A)) or 1.0
    return operator(A / norm), operator(B * ((totals[0] / totals[1] if level else 1) / norm))


def _in_triangles(M: np.ndarray) -> np.ndarray:
    return M * np.sqrt(np.abs(operator(M) @ M))


def _on_squares(M: np.ndarray) -> np.ndarray:
    """Common neighbours beyond the first."""
    pattern = (M != 0).astype(np.float32)
    common = np.maximum(operator(pattern) @ pattern - 1, 0)
    np.fill_diagonal(common, 0)
    return common


def _trusted(problem: Problem, rng: np.random.Generator, widen: bool) -> np.ndarray:
    """The vertices whose match looks right: none of the sparser graph's edges is astray there."""
    A, B = np.abs(problem.A), np.abs(problem.B[problem.best][:, problem.best])
    missing, both = np.maximum(B - A if A.sum() > B.sum() else A - B, 0), A + B
    if problem.directed:
        missing, both = missing + missing.T, both + both.T
    astray = missing.sum(axis=1) / (both.sum(axis=1) + 1e-9)
    if widen:
        astray += both @ astray / (both.sum(axis=1) + 1e-9)
    return np.flatnonzero((astray <= np.quantile(astray, 0.4)) & (rng.random(problem.n) < 0.9))


def _attempts(problem: Problem, rng: np.random.Generator) -> Iterator[tuple[list, np.ndarray, int]]:
    """Layers, starting scores and steps: fresh starts that look at more structure, between repairs of the best."""
    A, B, n = problem.A, problem.B, problem.n
    plain = [_layer(A, B, False)]

    def start(noise: float, trusted: Any = slice(0)) -> np.ndarray:
        scores = noise * rng.standard_normal((n, n), np.float32)
        scores[np.arange(n)[trusted], problem.best[trusted]] = np.log(n) + 2
        return problem.pinned(scores, 1e4)

    yield plain, start(0), 60
    for turn in count():
        for widen in (False, True):
            yield (
                plain,
                start(0.3, problem.watched(lambda widen=widen: _trusted(problem, rng, widen))),
                30 + 30 * (turn > 0),
            )
        extra = (_in_triangles, _on_squares)[turn % 2]
        layers = [_layer(A, B, True), problem.watched(lambda extra=extra: _layer(extra(A), extra(B), True))]
        yield layers, start(0.3 * (turn > 1)), 100


def _mend_sparse(problem: Problem, rng: np.random.Generator, floor: float) -> None:
    """Belief propagation from the best mapping, until it has failed twice in a row."""
    n, flipped = problem.n, np.count_nonzero(problem.A) > np.count_nonzero(problem.B)
    thin, thick = (problem.B, problem.A) if flipped else (problem.A, problem.B)
    costs = [np.inf, np.inf, problem.least]
    while suits(thin) and floor < costs[-1] < costs[-3] and len(costs) < 11:
        start = 0.1 * rng.standard_normal((n, n), np.float32)
        start[np.arange(n), problem.best] += (2, 1)[len(costs) % 2]
        problem.pinned(start, 1e6)
        beliefs = propagate(thin, thick, start.T if flipped else start, problem.deadline)
        problem.polish(problem.rounded(beliefs.T if flipped else beliefs))
        costs.append(problem.least)


def improve(problem: Problem, spectra: list, seed: int) -> None:
    """`spectra` are the results of eigh for the two matrices."""
    n, held, A, B = problem.n, problem.cells.held, problem.A, problem.B
    if problem.cells.have_few_orders:
        for rest in problem.cells.orders():
            problem.deadline.check()
            problem.offer(np.array([*range(held), *rest], int))
        return
    # No permutation does better than pairing the entries off in order of size.
    gaps = problem.watched(lambda: np.sort(A, axis=None).astype(float) - np.sort(B, axis=None))
    floor = float(gaps @ gaps) * (1 + 1e-6)
    problem.polish(problem.rounded(problem.watched(lambda: similarity(*spectra))))
    if n <= 400 and problem.least > floor and len(problem.cells.free) == 1:  # SciPy knows no colours
        options = {"maximize": True, "partial_match": np.tile(np.arange(held)[:, None], 2)}
        problem.polish(problem.deadline.run(lambda: quadratic_assignment(*problem.given, options=options)).col_ind)
    spent, rng = 0, np.random.default_rng(seed)
    for layers, scores, steps in _attempts(problem, rng):
        effort = _EFFORT * (1 if problem.least <= 1.1 * floor else 5)
        if problem.least <= floor or spent > _MOST_STEPS or (spent and (spent + steps) * n * n > effort):
            break
        problem.polish(problem.rounded(descend(layers, scores, steps, problem.deadline)))
        spent += steps * len(layers)
    _mend_sparse(problem, rng, floor)
