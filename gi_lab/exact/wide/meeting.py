"""Meeting in the middle: a proof that searches the top of a tree and one subtree, in place of the whole.

One path, the *base*, is the goal. A *failure* is a node whose trace leaves the goal's, and it is known by the hash of
that trace. Below the base's node at the `middle` depth we search everything, and record each failure. What that search
leaves out is an image, under an automorphism, of something that it has seen, and so has the same failures.

An isomorphism would take the base's middle node to a node N of the other tree, and all that is below the one to all
that is below the other. So every failure below N would be on record. Hence **one failure that is not on record rules
out a middle node**, and a single random walk will often meet one. A failure that is on record rules out only itself. If
two hashes collide, a new failure passes for a known one, which costs time and nothing else.

Apart from that, the search tries one child from each known orbit of every node that keeps to the goal. So when it ends
without a mapping, there is none. The group comes from the same search in the graph's own tree: at each depth of the
base, every child is either mapped from the base's, or shown not to be.

This is Junttila and Kaski's failure recording, at the depth that balances the two
halves, as in Anders and Schweitzer's Las Vegas search.
"""

from collections.abc import Generator
from contextlib import nullcontext, suppress
from math import prod

import numpy as np

from ..kernels import walk as w
from ..kernels.permutations import orbits
from .tree import MAX_DEPTH, Path, Tree, Unsuited

Steps = Generator[None, None, np.ndarray | None]
_SAMPLE = 8  # children among which the base chooses
_LINGER = 3  # splits for which a failed trace goes on
_PROBE = 12  # nodes that it takes to rule out one in the middle, roughly
_MAX_FAILURES = 2_000_000


class _NewFailure(Exception):
    """This node's ancestor in the middle is not like the base's."""


class Meeting:
    """The base lies in `home`. `away` is the other graph's tree, or the same one to find the group.

    Down to the depth `symmetric`, the base takes vertices of small orbits, and from there on of large ones.
    """

    def __init__(self, home: Tree, away: Tree, symmetric: int) -> None:
        self.home, self.away, self._failures = home, away, set[int]()
        self.base: Path = ()
        # Any base and any middle give a proof. These guesses, for each depth, only serve to choose a cheap one.
        self._widths: list[int] = []  # the number of children
        self._alike: list[float] = []  # how many of them have the base's trace
        while len(cell := home.go(self.base)):
            self._extend_base(cell, len(self.base) < symmetric)
        self._leaf, self._sizes = home.leaf(self.base), home.known.orbit_sizes(self.base)
        self.middle = min(range(len(self.base) + 1), key=self._nodes)
        self.estimate = self._nodes(self.middle) * home.graph.size / 2

    def _extend_base(self, cell: np.ndarray, small: bool) -> None:
        """Prefer many cells, then a rare trace. A small orbit leaves more symmetry to prune with, but a deeper tree."""
        sizes = np.bincount(self.home.known.orbits(self.base)[cell])
        sample = np.flatnonzero(sizes)  # one vertex of each orbit
        preferred = np.argsort(sizes[sample] * (1 if small else -1), kind="stable")
        sample = sample[preferred[: min(_SAMPLE, self.home.batch)]]
        results = self.home.visit(self.base, sample[:1], w.FREELY)
        if results[0, w.SPLIT] < len(self.home.graph.colors) // 2 and len(sample) > 1:
            results = np.vstack([results, self.home.visit(self.base, sample[1:], w.FREELY)])
        sample = sample[: len(results)]
        alike = (results[:, w.HASH, None] == results[:, w.HASH]) @ sizes[sample]
        best = np.lexsort((alike, -results[:, w.SPLIT]))[0]
        self.base += (int(sample[best]),)
        self._widths.append(len(cell))
        self._alike.append(len(cell) * alike[best] / sizes[sample].sum())

    def _nodes(self, middle: int) -> float:
        """About how many nodes the proof visits, with that middle."""

        def between(top: int, bottom: int) -> float:
            return sum(prod(self._alike[top:depth]) * self._widths[depth] for depth in range(top, bottom))

        above = between(0, middle) + _PROBE * prod(self._alike[:middle]) * (middle < len(self.base))
        return above / self.away.order + between(middle, len(self.base)) / prod(self._sizes[middle:])

    def _ruled_out(self, results: np.ndarray, probing: bool, recording: bool, low: bool) -> np.ndarray:
        """Which of the children with these results need no further search. The flags are those of `_below`."""
        failed = results[:, w.RANK] < 0
        if probing:  # a walk that fails further down in a known way proves nothing
            failed &= [h not in self._failures for h in results[:, w.HASH].tolist()]
        elif recording:
            self._failures.update(results[failed, w.HASH].tolist())
            if len(self._failures) > _MAX_FAILURES:
                raise Unsuited
        elif low and not self._failures.issuperset(results[failed, w.HASH].tolist()):
            raise _NewFailure
        return failed

    def _below(self, tree: Tree, path: Path, tried: list[int], recording: bool) -> Steps:
        """A mapping of the base's leaf to one below `path`, or None if there is none outside the children `tried`.

        With `recording`, each failure goes on record. Without, the record must be complete before any middle node is
        met.
        """
        if len(path) == len(self.base):
            return self.home.mapping(self._leaf, tree, tree.leaf(path))
        low = len(path) >= self.middle  # the children lie below a middle node
        probing = len(path) + 1 == self.middle < len(self.base)  # they are middle nodes, and each gets a random walk
        for batch in tree.untried(path, tried, 1024 if recording else 8):
            yield
            known = tree.known
            depth, linger = len(self.base) if probing else 0, _LINGER if low or probing else 0
            failed = self._ruled_out(tree.visit(path, batch, w.MATCHING, depth, linger), probing, recording, low)
            tried += batch[failed].tolist()
            for v in batch[~failed].tolist():
                found = None
                if tree.known is not known:
                    break  # `untried` starts again, with the larger orbits
                with suppress(_NewFailure) if probing else nullcontext():  # it rules out the middle node, which is v
                    found = yield from self._below(tree, (*path, v), [], recording)
                tried.append(v)
                if found is not None:
                    return found
        return None

    def _settle(self, depth: int) -> Generator[None, None, np.ndarray]:
        """Complete the orbit of the base's vertex at this depth. Returns generators that give all of it.

        The deeper ones must be settled first. Then all below the base's own child has been seen, and counts as tried.
        """
        path, tried = self.base[:depth], [self.base[depth]]
        while (found := (yield from self._below(self.home, path, tried, depth >= self.middle))) is not None:
            self.home.learn(found)
        return self.home.known.fixing(path)

    def isomorphism(self) -> Steps:
        """From `home` to `away`, or None if there is none."""
        for tree in (self.home, self.away):
            tree.aim(self.home, self.base)
        for depth in reversed(range(self.middle, len(self.base))):
            yield from self._settle(depth)
        with suppress(_NewFailure):  # it comes this far if the root is the middle node
            return (yield from self._below(self.away, (), [], recording=False))
        return None

    def group(self) -> Generator[None, None, tuple[Path, list[int], np.ndarray]]:
        """The base; its vertices' orbit sizes, each with those before it fixed, deepest first; and generators."""
        self.home.aim(self.home, self.base)
        strong, sizes = np.empty((0, len(self._leaf)), np.int32), []

        def orbit_size(generators: np.ndarray, depth: int) -> int:
            least = orbits(generators)
            return int(np.count_nonzero(least == least[self.base[depth]]))

        for depth in reversed(range(len(self.base))):
            generators = yield from self._settle(depth)
            sizes.append(orbit_size(generators, depth))
            for generator in generators:  # keep only as many as it takes to reach the whole orbit
                if (reached := orbit_size(strong, depth)) == sizes[-1]:
                    break
                if reached > 1 or generator[self.base[depth]] != self.base[depth]:
                    strong = np.vstack([strong, generator])
        return self.base, sizes, strong


def best_meeting(home: Tree, away: Tree) -> Meeting:
    """Another base is worth trying while the proof would cost much more than that."""
    best = Meeting(home, away, MAX_DEPTH)
    for symmetric in (1, 0):
        if home.order > 1 and best.estimate > 500 * home.graph.size:
            best = min(best, Meeting(home, away, symmetric), key=lambda one: one.estimate)
    return best
