"""Individualisation and refinement, in integers. docs/exact.md explains it, and why its "no" is a proof.

To check that proof, read in this order:

    encode          any graph as vertex colours and kinds of arcs; `direct` is a quicker way to the same
    kernels/        refinement and the depth-first search; `engine` runs them under a time limit
    reductions      the one loop behind all questions: refine, take apart, try each reduction, search
    stage           the searches that reductions share: the first leaf, the group and the greatest leaf
    pair            deciding two graphs; each "no" is raised there or in that loop, but those for sizes and tolerances
    canonical       one graph's order and group, piece by piece, for `keys` and `group`
    parity          linear equations for graphs with small cells
    pinning         pieces that hang on a core
    choices         pieces that come off only after a choice
    wide/           searches for wide trees; `effort` shares the time between those and the depth-first one

`method` is what the front door calls, `tolerance` deals with weights that may differ, and `explain` words a "no".

Three words recur. Something is *invariant* if it does not depend on how the vertices are numbered, so that every
isomorphism keeps it. A *refined* graph is one whose colours are the cells of `Engine.refine`, each named by the number
of vertices in lower cells. An order is *canonical* if isomorphic graphs, written out in their orders, are equal.
"""

from . import direct, engine, group, keys  # noqa: F401  (they bring in every kernel, and all must be known before compiling)
from .kernels import ahead
from .kernels.jit import SOLVER


def load() -> None:
    """Have the compiled solver ready now, as a timing needs. Otherwise it comes when it pays."""
    SOLVER.load()


def compile_ahead() -> None:
    """Have another process fill the cache, unless it is full."""
    if not (SOLVER.lacks_numba or all(map(ahead.is_marked, SOLVER.kernels))):
        ahead.start(SOLVER.kernels[0], SOLVER.name)
