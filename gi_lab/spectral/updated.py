"""The test of Algorithm 2 on spectra that are updated loop by loop. It answers as `looped` does, but sooner.

Each vertex gets a *fingerprint*: three sums of its entries in the simple eigenvectors and in its sorted rows of the
projectors, with factors that look random. Vertices have equal fingerprints if their cost is zero, and in practice only
then. The test is settled here only where each difference is either rounding or well above ε. Any other case goes to
the test as listed, with its guard against rounding, so a refusal here is never due to rounding.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from ..result import Record
from .classes import lopsidedness
from .cost import ASSIGNMENT, NO_ASSIGNMENT, Comparison, signed, spectrum_cost
from .looped import LoopedPair, Loops, reaching
from .rounding import Referee, cost_error
from .spectrum import SLOW_SIZE, grouped_like
from .strategy import Strategy, add_loop
from .updates import NOISE, Loop, Parts, Unclear

_MOST_FLOATS = 10_000_000  # in the spectra along one graph's sequence of loops
_AT_ONCE = 300_000  # entries of the candidates' rows


@lru_cache(8)
def _factors(n: int) -> np.ndarray:
    return np.cos(np.arange(1, 6 * n + 1) ** 2.0).reshape(2, n, 3)


def _row_prints(parts: Parts) -> np.ndarray:
    """The part of the fingerprints that comes from the repeated eigenvalues."""
    n = len(parts.vectors)
    total, (along_rows, of_spaces) = np.zeros((n, 3)), _factors(n)
    for k, space in enumerate(parts.spaces):
        rows = space.rows()
        rows.sort(axis=1)
        total += rows @ along_rows * (0.75 + of_spaces[-1 - k] / 4)
    return total


def _cubes(E: np.ndarray, U: np.ndarray) -> np.ndarray:
    """For each row u of U, the sums of the cubes in the rows of E − u uᵀ, without the diagonal."""
    squares, U2 = E * E, U * U
    whole = np.einsum("ij,ij->i", squares, E) + U * (3 * U * (U2 @ E) - 3 * (U @ squares))
    whole -= U2 * U * np.einsum("ij,ij->i", U2, U)[:, None]
    diagonal = E.diagonal() - U2
    return whole - diagonal * diagonal * diagonal


class _Node:
    """A graph with some loops. The last is `loop`, on `vertex`, and `before` is the spectrum without it."""

    def __init__(self, parts: Parts, before: Any = None, loop: Any = None, vertex: int = -1) -> None:
        self.parts, self.before, self.loop, self.vertex = parts, before, loop, vertex
        self.screen: _Screen | None = None
        self.verdicts: tuple[_Node | None, dict[int, bool]] = None, {}  # of the latest screen of its children

    @cached_property
    def row_prints(self) -> np.ndarray:
        return _row_prints(self.parts)


class _Path:
    """The nodes along one graph's latest sequence of loops. If room is short, early ones are dropped and made again."""

    def __init__(self, root: _Node) -> None:
        self._root, self._nodes = root, dict[tuple, _Node]()

    def at(self, steps: tuple, extend: Callable[[_Node, tuple], _Node]) -> _Node:
        known = next((k for k in range(len(steps), 0, -1) if steps[:k] in self._nodes), 0)
        node = self._nodes[steps[:known]] if known else self._root
        for k in range(known + 1, len(steps) + 1):
            node = extend(node, steps[:k])
            room = max(_MOST_FLOATS // (node.parts.floats + 1), 2)
            self._nodes = {key: kept for key, kept in self._nodes.items() if k - room < len(key) < k}
            self._nodes[steps[:k]] = node
        return node


class _Screen:
    """A weaker test of one loop, for many candidates in a few products of matrices.

    An assignment of zero cost takes the looped vertex to its candidate, as it keeps the diagonal of the matrix. So it
    keeps the entries of each new eigenvector that is not ambiguous, with the sign that the loop gives it. It also keeps
    the sum of the cubes in a row of a projector. These make one number for each vertex, which moves by less than 2ε.
    """

    def __init__(self, node: _Node, eps: float) -> None:
        loop, vectors = node.loop, node.parts.vectors
        self._loop, self._eps = loop, eps
        is_telling = (np.abs(lopsidedness(vectors)) >= eps).any(axis=0) & (np.abs(vectors[node.vertex]) > 100 * eps)
        chosen = loop.alone[is_telling & (loop.alone < len(loop.new_values))]
        self._weights = loop.mixing[:, chosen] @ _factors(len(vectors))[1, : len(chosen), 0]
        plain = [(place, k) for place, k in enumerate(loop.remaining) if loop.touched[k] and place not in loop.joining]
        self._space, self._scale = -1, 0.0
        if plain:
            place, self._space = plain[-1]
            squares = node.parts.spaces[place].rows() ** 2
            np.fill_diagonal(squares, 0)
            self._scale = 1 / (10 * np.linalg.norm(squares, axis=1).max() + 100 * eps)
        self._wanted = self._numbers(node.before, np.array([node.vertex]))

    def _numbers(self, parts: Parts, vertices: np.ndarray) -> np.ndarray:
        loop, count = self._loop, np.count_nonzero(self._loop.simple)
        V = parts.vectors[:, loop.simple]
        numbers = (np.sign(V[vertices] * loop.entries[loop.simple]) * self._weights[:count]) @ V.T
        for k, weight in zip(np.flatnonzero(loop.touched).tolist(), self._weights[count:].tolist()):
            directions = parts.spaces[k].rows(vertices) / loop.lengths[k]
            numbers += weight * directions
            if k == self._space:
                numbers += self._scale * _cubes(parts.spaces[k].rows(), directions)
        numbers.sort(axis=1)
        return numbers

    def passed(self, parts: Parts, vertices: np.ndarray) -> np.ndarray:
        return np.abs(self._numbers(parts, vertices) - self._wanted).max(axis=1) < 4 * self._eps


class UpdatedPair(LoopedPair):
    """There is a path for each graph, unless the test as listed has to do all the work."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._n, self._eps = len(self.referee.A), self.referee.tol.cost
        self._paths: list[_Path] = []
        self._unclear: Loops | None = None  # the latest sequence that could not be followed on the first graph
        self._refusing: set[int] = set()  # numbers of loops at which a candidate has failed, so that screening pays
        if self._starts_clearly():
            sa = self.side_a(())
            spectra = sa, grouped_like(self.side_b(()), sa)
            self._paths = [_Path(_Node(self._watched(Parts.of, spectrum))) for spectrum in spectra]

    @staticmethod
    def suits(referee: Referee, strategy: Strategy, record: Record) -> bool:
        is_the_papers = strategy.perturb is add_loop and strategy.cost is spectrum_cost
        return strategy.updates and is_the_papers and not (record.tracing or referee.tol.auto or referee.noise)

    def _watched(self, work: Any, *arguments: Any) -> Any:
        return self.referee.deadline.run(lambda: work(*arguments), self._n >= 3 * SLOW_SIZE)

    def _starts_clearly(self) -> bool:
        """Whether some eigenvalue is repeated, the eigenvalues agree, and ε lies well between rounding and one loop."""
        sa, sb, tol = self.side_a(()), self.side_b(()), self.referee.tol
        if len(sa.simple) == self._n or max(tol.cost, tol.eigenvalue) * (sa.norm + self._n) > 0.02:
            return False
        spread = np.abs(np.array([sa.values, sb.values]) - np.repeat(sa.distinct, sa.multiplicities)).max()
        is_above_rounding = tol.cost > max(cost_error(sa, sa.rounding, True), 100 * NOISE)
        return is_above_rounding and spread <= 2 * sa.rounding < tol.eigenvalue / 100

    def _first(self, left: Loops) -> _Node:
        def extend(node: _Node, steps: Loops) -> _Node:
            weight, apart = self.unit * len(steps), 2 * self.referee.tol.eigenvalue
            loop = self._watched(Loop, node.parts, steps[-1], weight, apart)
            return _Node(loop.applied(node.parts, steps[-1]), node.parts, loop, steps[-1])

        if self._unclear is not None and left[: len(self._unclear)] == self._unclear:
            raise Unclear
        try:
            return self._paths[0].at(left, extend)
        except Unclear:
            self._unclear = left
            raise

    def _second(self, left: Loops, right: Loops) -> _Node:
        def extend(node: _Node, steps: tuple) -> _Node:
            return _Node(self._first(left[: len(steps)]).loop.applied(node.parts, steps[-1][1]))

        return self._paths[1].at(tuple(zip(left, right)), extend)

    def _with_equal_shares(self, ours: _Node, theirs: Parts) -> np.ndarray:
        """The vertices at which the last loop of `ours` gives the same small eigenproblem."""
        return np.flatnonzero(np.abs(theirs.shares - ours.before.shares[ours.vertex]).max(axis=1) < NOISE)

    def _is_screened_out(self, ours: _Node, before: _Node, j: int) -> bool:
        ours.screen = ours.screen or _Screen(ours, self._eps)
        if before.verdicts[0] is not ours:
            before.verdicts = ours, {}
        verdicts = before.verdicts[1]
        if j not in verdicts:
            candidates = self._with_equal_shares(ours, before.parts)
            chosen = candidates[candidates >= j][: max(_AT_ONCE // self._n, 1)]
            if j not in chosen:
                raise Unclear
            verdicts.update(zip(chosen.tolist(), self._watched(ours.screen.passed, before.parts, chosen).tolist()))
        return not verdicts[j]

    def _compared(self, ours: _Node, theirs: _Node) -> Comparison:
        V, W = signed(ours.parts.vectors, theirs.parts.vectors, self._eps)
        factors = _factors(self._n)[1, : V.shape[1]]
        p, q = V @ factors + ours.row_prints, W @ factors + theirs.row_prints
        if self.referee.colors is not None:
            p, q = (prints + colors[:, None] for prints, colors in zip((p, q), self.referee.colors))
        # A cost of c moves a fingerprint by at most √n c, and as a rule by about c.
        if np.abs(np.sort(p, axis=0) - np.sort(q, axis=0)).max() > 2 * self._n**0.5 * self._eps:
            return Comparison(NO_ASSIGNMENT)
        distances = cdist(p, q, "chebyshev")
        allowed = distances < self._eps / (30 * self._n)
        permutation = np.empty(self._n, int)
        permutation[np.argsort(p[:, 0])] = np.argsort(q[:, 0])
        is_sharp = np.count_nonzero(distances < 3 * self._eps) == np.count_nonzero(allowed)
        if not (is_sharp and allowed[np.arange(self._n), permutation].all()):
            raise Unclear
        return Comparison(ASSIGNMENT, allowed, permutation)

    def _updated_test(self, left: Loops, right: Loops) -> Comparison:
        ours = self._first(left)
        if len(left) in self._refusing and self._is_screened_out(ours, self._second(left, right[:-1]), right[-1]):
            return Comparison(NO_ASSIGNMENT)
        seen = self._watched(self._compared, ours, self._second(left, right))
        if left and seen.permutation is None:
            self._refusing.add(len(left))
        return seen

    def test(self, left: Loops, right: Loops) -> Comparison:
        self.referee.deadline.check()
        try:
            return self._updated_test(left, right) if self._paths else super().test(left, right)
        except Unclear:
            return super().test(left, right)

    def hopeful(self, left: Loops, right: Loops) -> list[bool]:
        try:
            if self._paths:
                wanted, before = self._first(left).loop.new_values, self._second(left, right).parts
                shares = self.unit * len(left) * before.shares
                return reaching(before.all_values, shares, wanted, self.referee.tol.eigenvalue).tolist()
        except Unclear:
            pass
        return super().hopeful(left, right)
