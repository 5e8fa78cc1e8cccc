"""The greatest leaf, found a level at a time as in Piperno's Traces.

Up to an automorphism, it is the leaf that the depth-first search would find. But the greatest trace of a level prunes
all of that level before anything deeper is tried, and automorphisms prune at every node.

Leaves are ranked by their traces, entry by entry, and then by their matrices. A child's trace continues its parent's,
and no trace of a level is the start of another, since each marks its end. So the greatest leaf lies below a node whose
trace is the greatest of its level. A *level* here lists those nodes, up to known automorphisms. They have one trace,
and so they are all leaves, or none is.
"""

from collections.abc import Generator
from math import prod

import numpy as np

from ..encode import NO_KINDS, Coded
from ..engine import Engine
from ..kernels import walk as w
from .tree import Path, Tree, Unsuited

_MAX_LEVEL = 1_000_000
_FEW = 16


def _rank(tree: Tree, level: list[Path], best: list[Path], batch_size: int = 1024) -> Generator[None, None, None]:
    """Fill `best` with the children of a level that have the greatest trace, one of each known orbit."""
    tree.aim(tree, level[0])
    for path in level:
        tried: list[int] = []
        for batch in tree.untried(path, tried, batch_size):
            yield
            tried += batch.tolist()
            ranks = tree.visit(path, batch, w.RANKING)[:, w.RANK]
            for i in np.flatnonzero(ranks >= 0).tolist():
                if ranks[i] > 0:  # the kernel has made this trace the goal, and all earlier ones are lower
                    best.clear()
                best.append((*path, batch.item(i)))
        if len(best) > _MAX_LEVEL:
            raise Unsuited


def greatest_children(g: Coded, engine: Engine, budget: int) -> np.ndarray:
    """All children of the root with the greatest trace. There are none if they cost much, or many are equal.

    Whether it gives up can depend on the numbering, so the result must not colour a graph for a canonical order.
    """
    tree, best = Tree(g, engine), list[Path]()
    for _ in _rank(tree, [()], best, _FEW + 1):
        if tree.work > budget or len(best) > _FEW:  # many equals are an orbit, which a search prunes and this does not
            return NO_KINDS
    return np.ravel(best)


class Levels:
    def __init__(self, tree: Tree) -> None:
        self.tree, path = tree, tree.some_path
        leaves = prod(len(tree.go(path[:depth])) for depth in range(len(path)))
        self.estimate = leaves / tree.order * tree.graph.size  # of the work

    def order(self) -> Generator[None, None, np.ndarray]:
        """The vertices in the order of the greatest leaf. Equal leaves on the way give automorphisms."""
        tree, level = self.tree, [Path()]
        while len(tree.go(level[0])):
            level, above = [], level
            yield from _rank(tree, above, level)
        best = tree.leaf(level[0])
        for path in level[1:]:
            yield
            if (sign := tree.engine.compare(tree.graph, leaf := tree.leaf(path), tree.graph, best)) > 0:
                best = leaf
            elif sign == 0:
                tree.learn(leaf[np.argsort(best)], always=False)
        return best
