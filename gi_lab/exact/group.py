"""An automorphism group: its order, orbits and elements, from a strong generating set.

The *base* lists all vertices. A generator's *level* is the place there of the first vertex that it moves. The set is
*strong*: the generators of level k and up generate all automorphisms that fix the first k vertices. For each level, and
each vertex to which those generators can take the level's own, fix one element that does so. Every automorphism is then
exactly one product with one such element from each level (Sims).
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from ..core.deadline import Deadline
from .canonical import Symmetries, lasting_order, symmetries
from .encode import Coded
from .engine import Engine
from .kernels import trees
from .kernels.layout import SMALL
from .kernels.permutations import linked
from .kernels.symmetry import IMAGE, MOVED, STARTS


def _induced(g: Coded, kept: np.ndarray, colors: np.ndarray) -> Coded:
    """The graph on the vertices where `kept` is true, with these colours. `g` must be no piece of another."""
    indptr, heads, kinds = g.arcs
    arcs = np.flatnonzero(kept.repeat(np.diff(indptr)) & kept[heads])
    starts = np.append(arcs.searchsorted(indptr[:-1][kept]), len(arcs)).astype(np.int32)
    number = kept.cumsum(dtype=np.int32) - 1
    return Coded((starts, number[heads[arcs]], kinds[arcs] if len(kinds) else kinds), colors[kept])


def _has_trees(g: Coded) -> bool:
    """With few leaves, copying the core costs more than it saves."""
    return len(g.colors) > SMALL and 10 * int(np.count_nonzero(np.diff(g.arcs[0]) == 1)) >= len(g.colors)


def _with_trees(g: Coded, engine: Engine) -> Symmetries:
    """The group of the core, lifted to the trees that hang on it, and their own swaps. The base starts in the core."""
    if not _has_trees(g):
        return symmetries(g, engine)
    rows, swaps = engine.call(trees.take_off_trees, g.size, (g.arcs, g.colors), behind=None)[0]
    in_core, layout = rows[trees.PARENT] < 0, rows[trees.LAYOUT]
    core, found = np.flatnonzero(in_core), symmetries(_induced(g, in_core, rows[trees.CODE]), engine)
    moves = np.concatenate(found.moves)
    sizes = rows[trees.SIZE, core[moves[:, MOVED]]]
    within = np.arange(sizes.sum()) - (sizes.cumsum() - sizes).repeat(sizes)  # each moved vertex's place in its tree
    lifted = [layout[rows[trees.START, core[moves[:, side]]].repeat(sizes) + within] for side in (MOVED, IMAGE)]
    moves = np.column_stack([*lifted, moves[:, STARTS].repeat(sizes) * (within == 0)])
    base = np.concatenate([core[found.base], layout[~in_core[layout]]])
    return Symmetries(base, [moves, swaps], [*found.factors, rows[trees.COPIES]])


class Group:
    """Generator i moves the vertices ``moved[bounds[i]:bounds[i + 1]]`` to the same stretch of `images`."""

    def __init__(self, g: Coded, engine: Engine, found: Symmetries | None = None) -> None:
        """The symmetries are searched for, unless they have been `found` already."""
        found = found or _with_trees(g, engine)
        self.n, self.base, self.factors = len(g.colors), found.base, np.concatenate(found.factors)
        self.moved, self.images, starts = np.concatenate(found.moves).T.astype(np.int32, order="C")
        self.bounds = np.append(np.flatnonzero(starts), len(starts))

    def __len__(self) -> int:
        """The number of generators."""
        return len(self.bounds) - 1

    def order(self, deadline: Deadline) -> int:
        """The product of `factors`, exactly."""
        counts = np.bincount(self.factors)
        factors = [factor ** counts.item(factor) for factor in np.flatnonzero(counts).tolist()]
        while len(factors) > 1:  # in pairs: one running product is quadratic in the number of digits
            products = []
            for x, y in zip(factors[::2], [*factors[1::2], 1]):
                deadline.check()
                products.append(x * y)
            factors = products
        return factors[0]

    @cached_property
    def orbit_of(self) -> np.ndarray:
        """The least vertex of each vertex's orbit."""
        return linked(self.moved, self.images, self.n)

    def edge_orbit_of(self, tails: np.ndarray, heads: np.ndarray, directed: bool) -> np.ndarray:
        """The same for the graph's edges, which are distinct and ascending. Undirected ones have the lesser end first.

        A generator can move only the edges at the vertices that it moves, so the others are left alone.
        """
        edges, ends = np.arange(len(tails)), np.concatenate([tails, heads])
        at_vertex = sparse.csr_array((np.ones(len(ends), bool), (ends, np.tile(edges, 2))), (self.n, len(edges)))
        movers = np.repeat(np.arange(len(self), dtype=np.int64), np.diff(self.bounds))
        rows, moved = at_vertex[self.moved].nonzero()
        order = np.argsort(moves := movers * self.n + self.moved)

        def image(vertices: np.ndarray) -> np.ndarray:
            wanted = movers[rows] * self.n + vertices
            found = order[np.searchsorted(moves, wanted, sorter=order) % max(len(moves), 1)]
            return np.where(moves[found] == wanted, self.images[found], vertices).astype(np.int64)

        pairs = np.array([image(tails[moved]), image(heads[moved])])
        first, second = pairs if directed else np.sort(pairs, axis=0)
        images = np.searchsorted(tails * np.int64(self.n) + heads, first * self.n + second)
        return linked(moved.astype(np.int32), images.astype(np.int32), len(edges))

    def generator(self, i: int) -> np.ndarray:
        """As the images of all vertices."""
        permutation, span = np.arange(self.n), slice(self.bounds[i], self.bounds[i + 1])
        permutation[self.moved[span]] = self.images[span]
        return permutation

    def _coset(self, start: np.ndarray, point: int, usable: np.ndarray) -> Iterator[np.ndarray]:
        """start ∘ t, for one t that takes `point` to each vertex of its orbit under the usable generators."""
        yield start
        # Only the way to each vertex is kept; a permutation for each would take n² memory.
        came_by: dict[int, tuple[int, int]] = {point: (-1, -1)}  # by which generator, and from which vertex
        orbit = [point]
        for v in orbit:
            entries = np.flatnonzero(self.moved == v)
            movers = np.searchsorted(self.bounds, entries, "right") - 1  # the generators that move v
            for i, image in zip(movers, self.images[entries].tolist()):
                if usable[i] and image not in came_by:
                    came_by[image] = i, v
                    orbit.append(image)
                    element = start.copy()
                    while image != point:
                        i, image = came_by[image]
                        span = slice(self.bounds[i], self.bounds[i + 1])
                        element[self.moved[span]] = element[self.images[span]]
                    yield element

    def elements(self) -> Iterator[np.ndarray]:
        """Each automorphism once, the identity first. It is one choice from each stabiliser's orbit."""
        levels = np.minimum.reduceat(np.argsort(self.base)[self.moved], self.bounds[:-1])
        chain = np.unique(levels)  # at any other level, the orbit is the vertex alone
        identity = np.arange(self.n)
        yield identity
        # Deepest stabiliser first, so that the stack is only as deep as the elements so far need.
        for top in range(len(chain) - 1, -1, -1):
            stack = [self._coset(identity, int(self.base[chain[top]]), levels >= chain[top])]
            next(stack[0])  # with the identity at this level, an element has come before
            while stack:
                element = next(stack[-1], None)
                if element is None:
                    stack.pop()
                elif top + len(stack) == len(chain):
                    yield element
                else:
                    level = chain[top + len(stack)]
                    stack.append(self._coset(element, int(self.base[level]), levels >= level))


def with_lasting_order(g: Coded, engine: Engine) -> tuple[Group, np.ndarray]:
    """The search for that order finds the group too. But that of large trees is quicker to find afresh."""
    found = None if len(g.colors) > 500 and _has_trees(g) else Symmetries()
    order = lasting_order(g, engine, found)
    return Group(g, engine, found), order
