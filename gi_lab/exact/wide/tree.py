"""A graph's search tree, and the automorphisms known so far. A node is the path of vertices that leads to it.

An automorphism that fixes a path takes that node to itself, and each child, with all below it, to another child. So of
the children in one orbit of such automorphisms, a search needs only one. That is the only pruning here (`untried`). It
is sound for any automorphisms, however few, and each is verified before it is learned.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import prod

import numpy as np

from ..encode import Coded
from ..engine import CALL, NO_LOG, Engine
from ..kernels import walk as w
from ..kernels.base import LIMIT, UNLIMITED, WORK
from ..kernels.permutations import orbits, stabiliser
from ..kernels.refine import GOAL_TRACE, LENGTH, LONG_ROWS, ORDER, PART_ROWS, SIZE, TRACE

Path = tuple[int, ...]
MAX_DEPTH = 48
_SHUFFLE = [(7 * k * k % 23 % 7, 5 * k % 7) for k in range(20)]  # pairs of factors to multiply, in no pattern


class Unsuited(Exception):
    """The tree is too deep, or too much of it would have to be held."""


class Subgroup:
    """The group that some automorphisms generate. What it says of a path is the same each time it is asked."""

    def __init__(self, n: int, found: Sequence[np.ndarray] = ()) -> None:
        self.found, self._path = found, Path()
        rows = np.empty((0, n), np.int32)
        if found:  # product replacement adds elements that are nearly random
            mixed = [found[i % len(found)] for i in range(8)]
            for i, j in _SHUFFLE:
                mixed.append(mixed.pop(i).take(mixed[j]).take(found[j % len(found)]))
            rows = np.array([*found, *mixed])
        self._chain = [rows]  # entry k has generators that fix the first k vertices of `_path`

    def fixing(self, path: Path) -> np.ndarray:
        """Generators of a group that fixes `path`. They include those of `found` that do."""
        chain = self._chain
        while self._path[: len(chain) - 1] != path[: len(chain) - 1]:
            chain.pop()
        self._path = path
        for v in path[len(chain) - 1 :]:
            chain.append(stabiliser(chain[-1], v) if len(chain[-1]) else chain[-1])
        return chain[-1]

    def orbits(self, path: Path) -> np.ndarray:
        """The least vertex of each vertex's orbit, under elements that fix `path`."""
        return orbits(self.fixing(path))

    def orbit_sizes(self, path: Path) -> list[int]:
        """For each vertex of a path, under the elements that fix those before it."""
        leasts = (self.orbits(path[:depth]) for depth in range(len(path)))
        return [int(np.count_nonzero(least == least[v])) for least, v in zip(leasts, path)]


class Tree:
    """The kernel's state for walks in one graph. Learning an automorphism replaces `known` by a new object.

    `order` is a lower bound on the order of the group, which only guides the plans. `work` and `nodes` count the
    effort.
    """

    def __init__(self, g: Coded, engine: Engine) -> None:
        n = len(g.colors)
        self.graph, self.engine, self.known, self.order, self.nodes = g, engine, Subgroup(n), 1, 0
        self.batch = max(1, min(1024, 6_000_000 // g.size))  # walks between two checks of the clock
        self._part, self._longs = np.empty((PART_ROWS, n + 1), np.int32), np.empty((LONG_ROWS, 4 * n + 4), np.int64)
        self._state, self._stack = np.zeros(w.ALL_STATES, np.int64), np.empty((w.STACK_ROWS, MAX_DEPTH + 1), np.int32)
        self._state[w.DEPTH], self._control = -1, np.zeros(2, np.int64)
        self._control[LIMIT] = UNLIMITED
        self.go(())

    @property
    def work(self) -> int:
        return self._control.item(WORK)

    def walk(
        self,
        paths: np.ndarray,
        style: int = w.FREELY,
        trusted: int = MAX_DEPTH,
        linger: int = 0,
        leaves: np.ndarray = NO_LOG,
    ) -> np.ndarray:
        """The kernel `walk`, on this tree. It returns a row of results for each path."""
        self._control[WORK] += CALL
        self.nodes += len(paths)
        arrays = self.graph.arcs, self.graph.colors, self._part, self._longs, self._state, self._stack, paths
        options = style, min(trusted, paths.shape[1]), linger, leaves, self._control
        is_long = w.walk.allow(max(2 * len(paths), 8) * self.graph.size, self.engine.deadline)[1]
        try:
            return self.engine.deadline.run(lambda: w.walk(*arrays, *options), is_long)
        except BaseException:
            self._control[LIMIT] = -1  # stops the thread that is left behind
            raise

    def go(self, path: Path) -> np.ndarray:
        """The node's children: the vertices of its target cell. A leaf has none."""
        if len(path) >= MAX_DEPTH:
            raise Unsuited
        if self.walk(np.array([path], np.int32))[0, w.SPLIT] == len(self.graph.colors):
            return np.empty(0, np.int32)
        cell = self._stack[w.TARGET, len(path)]
        return self._part[ORDER, cell : cell + self._part[SIZE, cell]].copy()

    def leaf(self, path: Path) -> np.ndarray:
        """The vertices in the order of this node's cells."""
        self.go(path)
        return self._part[ORDER, :-1].copy()

    def aim(self, other: "Tree", path: Path) -> None:
        """Make the trace of a node of `other` the goal. Any way to go on from there is greater."""
        other.go(path)
        trace = other._longs[TRACE, : other._state[LENGTH]]
        self._longs[GOAL_TRACE] = np.iinfo(np.int64).min
        self._longs[GOAL_TRACE, : len(trace)] = trace

    def visit(self, path: Path, vertices: np.ndarray, style: int, depth: int = 0, linger: int = 0) -> np.ndarray:
        """Walk to these children of a node, and on at random to `depth`."""
        paths = np.full((len(vertices), max(depth, len(path) + 1)), w.RANDOM, np.int32)
        paths[:, : len(path)], paths[:, len(path)] = path, vertices
        return self.walk(paths, style, len(path), linger)

    def untried(self, path: Path, tried: list[int], first: int = 1024) -> Iterator[np.ndarray]:
        """Growing batches of children, one from each orbit that has none in `tried`.

        The caller adds each child to `tried` once it is done with it. Whenever an automorphism has been learned, the
        orbits are worked out afresh, so the caller may then drop the rest of a batch.
        """
        cell, known, size = self.go(path), None, first
        while known is not self.known:
            known, todo = self.known, cell
            if known.found or tried:
                least = known.orbits(path)
                least[least[tried]] = -1  # an orbit with a tried vertex loses its representative
                todo = cell[least[cell] == cell]
            while len(todo) and known is self.known:
                size = min(size, self.batch)
                yield todo[:size]
                todo, size = todo[size:], 4 * size

    def mapping(self, leaf: np.ndarray, other: "Tree", image: np.ndarray) -> np.ndarray | None:
        """The isomorphism that takes one leaf to the other, if it is one."""
        self._control[WORK] += CALL + self.graph.size
        permutation = np.empty_like(leaf)
        permutation[leaf] = image
        return permutation if self.engine.verify(self.graph, other.graph, permutation) else None

    @cached_property
    def some_path(self) -> Path:
        """A random path to a leaf. The orbit sizes along it multiply to the `order` that is known."""
        paths = np.full((1, MAX_DEPTH), w.RANDOM, np.int32)
        return tuple(paths[0, : self.walk(paths)[0, w.REACHED]].tolist())

    def learn(self, automorphism: np.ndarray, always: bool = True) -> bool:
        """Add it to the known group; unless `always`, only if that grows. Returns whether it grew."""
        known = Subgroup(len(automorphism), [*self.known.found, automorphism])
        order = prod(known.orbit_sizes(self.some_path))
        self._control[WORK] += (CALL + 100 * len(automorphism)) * (len(self.some_path) + 4)
        if (grew := order > self.order) or always:
            self.known, self.order = known, max(order, self.order)
        return grew
