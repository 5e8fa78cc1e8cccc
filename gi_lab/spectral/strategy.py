"""The five parts of Algorithm 2 that can be replaced, each with the paper's own choice as its default."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..core.brief import shown
from ..core.errors import InputError, unknown
from .cost import spectrum_cost
from .matrices import MATRICES
from .spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class State:
    """Where Algorithm 2 stands, as the parts of a `Strategy` see it. Vertices are row numbers of `adjacency`.

    Attributes
    ----------
    left, right : tuple of int
        The vertices that have loops in the first graph and in the second, in the order in which they got them. The
        search takes ``left[k]`` and ``right[k]`` for partners.
    allowed : array of bools, shape (n, n)
        ``allowed[i, j]`` says that assigning i to j costs less than ε.

    Examples
    --------
    >>> import gi_lab as gi
    >>> def last_free(state):
    ...     print(state.left, state.right, state.allowed.sum(), state.spectrum_a.multiplicities.max())
    ...     return state.free[-1]
    >>> square = gi.generators.cycle(4)
    >>> gi.solve(square, square, method="perturbation", strategy=gi.spectral.Strategy(last_free)).loops
    () () 16 2
    (3,) (0,) 6 1
    2
    """

    left: tuple[int, ...]
    right: tuple[int, ...]
    allowed: np.ndarray = field(repr=False)
    _pair: Any = field(repr=False)

    @property
    def free(self) -> np.ndarray:
        """The vertices of the first graph that have no loop yet, as an ascending array."""
        return np.delete(np.arange(len(self.allowed)), self.left)

    @property
    def matrices(self) -> tuple[np.ndarray, np.ndarray]:
        """The matrices of the two graphs, without the loops. They must not be changed."""
        return self._pair.referee.A, self._pair.referee.B

    @cached_property
    def spectrum_a(self) -> Spectrum:
        """The `Spectrum` of the first graph with its loops. Asking for it takes a whole eigendecomposition."""
        return self._pair.side_a(self.left)

    @cached_property
    def spectrum_b(self) -> Spectrum:
        """The `Spectrum` of the second graph with its loops."""
        return self._pair.side_b(self.right)

    @property
    def alike(self) -> np.ndarray:
        """For each i and j, whether the exact solver finds the same short walks around them, as an array of bools."""
        return self._pair.alike()

    def after(self, i: int, j: int) -> "State | None":
        """Look ahead: apply the paper's test with one more loop, on i and on j. This counts among the `tests`.

        Parameters
        ----------
        i, j : int
            A vertex of the first graph and one of the second, both without a loop.

        Returns
        -------
        State or None
            Where the search would then stand, or None if the test refuses the pair.
        """
        n = len(self.allowed)
        left, right = (
            (*self.left, row_number(i, n, "after", self.left)),
            (*self.right, row_number(j, n, "after", self.right)),
        )
        self._pair.record.tests += 1
        seen = self._pair.test(left, right)
        return None if seen.permutation is None else State(left, right, seen.allowed, self._pair)


def row_number(vertex: Any, n: int, part: str, taken: tuple[int, ...] = ()) -> int:
    """A vertex that a user's function has named."""
    if not isinstance(vertex, int | np.integer) or isinstance(vertex, bool) or not 0 <= vertex < n:
        hint = " np.flatnonzero makes those of an array of bools." * (part == "candidates")
        raise InputError(f"{part} needs row numbers from 0 to {n - 1}, not {shown(vertex)}.{hint}")
    if vertex in taken:
        raise InputError(f"{part} has named the vertex {vertex}, which has a loop already. See State.free.")
    return int(vertex)


def in_order(state: State) -> int:
    """The paper takes the vertices of the first graph as they come."""
    return int(state.free[0])


def every_vertex(state: State, i: int) -> Iterable[int]:
    """The paper tries all vertices of the second graph, in order."""
    return range(len(state.allowed))


def add_loop(matrix: np.ndarray, vertex: int, k: float) -> np.ndarray:
    """The paper's k-th perturbation is a loop of weight k."""
    perturbed = np.array(matrix, float)
    perturbed[vertex, vertex] += k
    return perturbed


@dataclass(frozen=True)
class Strategy:
    """A variant of the paper's Algorithm 2, for the argument `strategy` of `gi_lab.solve` and of the studies.

    Each part that you leave out is the paper's. Vertices are row numbers, in the order of `adjacency`. A variant cannot
    give a wrong verdict: a mapping is verified on the graphs themselves, and a search of your own that finds none is
    undecided.

    Parameters
    ----------
    next_vertex : function, optional
        ``next_vertex(state)`` is the vertex of the first graph that gets the next loop, for a `State`. The paper takes
        the first that has none.
    candidates : function, optional
        ``candidates(state, i)`` gives the vertices of the second graph to try as partners of i, in order. Those that
        have a loop are passed over. The paper tries all.
    matrix : str or function, default "adjacency"
        Whose spectrum to use: "adjacency", "laplacian", "signless", "normalized" or "seidel", as in
        `gi_lab.canonical_eigenvectors`; or a function that makes a symmetric matrix of the adjacency matrix.
    perturb : function, optional
        ``perturb(M, v, k)`` is a new symmetric matrix: M with the k-th mark on the vertex v, counting k from 1. The
        paper adds k to ``M[v, v]``.
    cost : function, optional
        ``cost(spectrum_a, spectrum_b)`` is the matrix of costs, from a `Spectrum` of each graph. A pair passes the test
        if the eigenvalues agree, and an assignment has a total cost under ε. The paper's is ``Strategy().cost``.
    updates : bool, default True
        Whether a loop may update the eigenvectors, which takes the same steps much faster. With False, and with a
        `perturb` or `cost` of your own, each test makes a whole eigendecomposition, as in the paper's listing.

    Examples
    --------
    This variant goes on with the vertex that has the most partners left, and tries only those.

    >>> import numpy as np
    >>> import gi_lab as gi
    >>> mine = gi.spectral.Strategy(
    ...     next_vertex=lambda state: max(state.free, key=lambda i: state.allowed[i].sum()),
    ...     candidates=lambda state, i: np.flatnonzero(state.allowed[i]),
    ... )
    >>> a = gi.generators.lattice(4)
    >>> b = gi.generators.relabel(a, seed=1)
    >>> [gi.solve(a, b, method="perturbation", strategy=strategy).loops for strategy in ("paper", mine)]
    [9, 5]
    """

    next_vertex: Callable[[State], int] = in_order
    candidates: Callable[[State, int], Iterable[int]] = every_vertex
    matrix: str | Callable[[np.ndarray], np.ndarray] = "adjacency"
    perturb: Callable[[np.ndarray, int, int], np.ndarray] = add_loop
    cost: Callable[[Spectrum, Spectrum], np.ndarray] = spectrum_cost
    updates: bool = True

    def __post_init__(self) -> None:
        for part in ("next_vertex", "candidates", "matrix", "perturb", "cost"):
            given = getattr(self, part)
            if given is None:
                object.__setattr__(self, part, getattr(Strategy, part))
            elif part == "matrix" and isinstance(given, str):
                if given not in MATRICES:
                    raise unknown("matrix", given, MATRICES)
            elif not callable(given):
                raise InputError(f"The strategy's {part} must be a function, not {shown(given)}.")

    def __repr__(self) -> str:
        own = {part: given for part, given in vars(self).items() if given != getattr(Strategy, part)}
        parts = (f"{part}={getattr(given, '__name__', repr(given))}" for part, given in own.items())
        return f"Strategy({', '.join(parts)})"


def of_zero_cost(state: State, i: int) -> Iterable[int]:
    return np.flatnonzero(state.allowed[i]).tolist()


def with_fewest_partners(state: State) -> int:
    partners = state.allowed.sum(axis=1)
    partners[partners == 1] = len(partners) + 1  # a vertex with one partner is as good as placed
    return int(state.free[partners[state.free].argmin()])


def alike_and_of_zero_cost(state: State, i: int) -> Iterable[int]:
    return np.flatnonzero(state.allowed[i] & state.alike[i]).tolist()


# Each of these is known to find an isomorphism if there is one.
STRATEGIES = {
    "paper": Strategy(),
    "zero-cost": Strategy(candidates=of_zero_cost),
    "constrained": Strategy(with_fewest_partners, of_zero_cost),
    "neighbourhood": Strategy(candidates=alike_and_of_zero_cost),
}


def strategy_of(given: Any) -> Strategy:
    if isinstance(given, Strategy):
        return given
    if not isinstance(given, str) or given not in STRATEGIES:
        raise InputError(
            f"Unknown strategy {shown(given)}; pass a spectral.Strategy, or one of {', '.join(STRATEGIES)}."
        )
    return STRATEGIES[given]


def untried(strategy: Strategy, state: State, i: int) -> Iterator[int]:
    """The strategy's candidates for i that have no loop, each once."""
    given, passed, n = strategy.candidates(state, i), set(state.right), len(state.allowed)
    if not isinstance(given, Iterable):
        raise InputError(f"candidates must give vertices of the second graph, not {shown(given)}.")
    for vertex in given:
        j = vertex if type(vertex) is int and 0 <= vertex < n else row_number(vertex, n, "candidates")
        if j not in passed:
            passed.add(j)
            yield j
