"""The exact method as the front door sees it: two graphs in, a finding out."""

from dataclasses import replace

import numpy as np

from ..core.deadline import Deadline
from ..core.graph import Graph, is_isomorphism
from ..core.rounding import merged
from ..result import Finding, Record, Step
from . import tolerance
from .encode import Coded, encode
from .engine import Engine
from .kernels.stack import ACCEPTED, REJECTED
from .pair import Matcher
from .reductions import Different

_MAX_DRAWN = 300  # vertices; the steps of a larger graph carry no matrices
_YES = "The mapping takes every edge to an equal edge; it is verified edge by edge."
_SEARCHED = "A complete search has ruled out every mapping, after trying {nodes:,} assignments of a vertex."
_NO = {
    "sizes": "The graphs differ in size or in direction.",
    "parity": "Some vertices fall into small classes, whose halves an isomorphism could only keep or swap; the edges "
    "demand an even or an odd number of swaps in certain sets of classes, and these demands contradict each other.",
}


def exact(a: Graph, b: Graph, engine: Engine, record: Record, weight_tol: float | None = None) -> Finding:
    """`a` and `b` must be `comparable`."""
    if a.directed != b.directed or a.n != b.n or len(a.heads) != len(b.heads):
        return Finding(False, _NO["sizes"], proven=True)
    if weight_tol:
        return _within(a, b, engine, record, weight_tol)
    matcher = Matcher(engine, record)
    try:
        permutation = matcher.match(*engine.deadline.run(lambda: encode([a, b]), a.is_large))
        return Finding(True, _YES, permutation, proven=True)
    except Different as test:
        return Finding(False, _NO.get(str(test), _SEARCHED).format(nodes=matcher.nodes), proven=True)
    finally:
        if matcher.log:
            _record_steps(a, b, record, *matcher.log, draw=engine.deadline.left > 0)


def equal_local_spectra(a: Graph, b: Graph, deadline: Deadline) -> np.ndarray:
    """Which vertices of a and b have the same walk counts around them. Weights do not count."""
    engine = Engine(deadline)
    first, second = map(engine.hashes, encode([replace(g, weights=None) for g in (a, b)]))
    return first[:, None] == second


def _within(a: Graph, b: Graph, engine: Engine, record: Record, tol: float) -> Finding:
    """A "no" on the merged weights is a proof. After a "yes" whose mapping breaks `tol`, all mappings are tried."""
    deadline = engine.deadline
    first, second = deadline.run(lambda: merged([a, b], tol)[0], a.is_large)
    found = exact(first, second, engine, record)
    permutation = found.permutation
    if permutation is None:
        return found
    if not deadline.run(lambda: is_isomorphism(a, b, permutation, tol), a.is_large):
        if (fitting := next(tolerance.mappings(a, b, tol, engine), None)) is None:
            return Finding(
                False, f"No mapping keeps every weight within {tol:g}; the search was exhausted.", proven=True
            )
        found = found._replace(permutation=fitting)
    return found._replace(reason=f"The mapping keeps every weight within {tol:g}; it is verified edge by edge.")


def _record_steps(
    a: Graph, b: Graph, record: Record, ca: Coded, cb: Coded, path: np.ndarray, log: np.ndarray, draw: bool
) -> None:
    """Turn the kernel's log into steps. Two vertices can be assigned at zero cost if their cells are equal."""
    engine, left = Engine(Deadline()), path.tolist()

    def cells(g: Coded, looped: list[int]) -> np.ndarray:
        colors = g.colors.copy()
        colors[looped] = colors.max() + 1 + np.arange(len(looped))
        return engine.refine(Coded(g.arcs, colors))[0].colors

    def allowed(right: list[int]) -> np.ndarray | None:
        drawn = draw and a.n <= _MAX_DRAWN and len(record.steps) < 2000
        return cells(ca, left[: len(right)])[:, None] == cells(cb, right) if drawn else None

    alike = engine.refine(ca)[1] == engine.refine(cb)[1] if draw else True
    reason = "the colours agree" if alike else "the colours differ"
    record.add(Step(0, None, None, "start", reason, allowed([]) if alike else None))
    right: list[int] = []
    for depth, j, event in log.tolist():
        if not record.tracing:
            break
        right[depth:] = [j]
        where = depth + 1, a.labels[left[depth]], b.labels[j]
        if event == ACCEPTED:
            record.add(Step(*where, "accepted", "the colours agree", allowed(right)))
        elif event == REJECTED:
            record.add(Step(*where, "rejected", "the colours differ"))
        else:
            record.add(Step(*where, "undone", "it does not extend to an isomorphism"))
