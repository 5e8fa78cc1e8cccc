"""Weights that may differ by a tolerance.

"Within tol" is not transitive, so no rounding can stand for it. Instead, weights that a chain of small gaps connects
are merged. Two weights within the tolerance lie in one chain, so a mapping that keeps the tolerance is an isomorphism
of the merged graphs. A "no" on those is therefore a proof. A "yes" needs checking, as a chain can be long.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..core.deadline import Deadline
from ..core.graph import Graph
from ..core.rounding import merged
from .encode import encode
from .engine import Engine


def _links(g: Graph) -> list[dict[int, tuple[list, list]]]:
    """For each vertex and neighbour, the sorted weights out and in."""
    links: list[dict] = [{} for _ in range(g.n)]
    order = np.argsort(g.arc_weights)
    for u, v, weight in zip(g.tails[order].tolist(), g.heads[order].tolist(), g.arc_weights[order].tolist()):
        links[u].setdefault(v, ([], []))[0].append(weight)
        links[v].setdefault(u, ([], []))[1].append(weight)
    return links


def _close(x: list, y: list, tol: float) -> bool:
    """Whether two sorted lists can be paired off. If any pairing keeps the tolerance, that in sorted order does."""
    return len(x) == len(y) and all(abs(p - q) <= tol for p, q in zip(x, y))


def _prepared(g: Graph) -> tuple[list[dict], list[list]]:
    """The links, and each vertex's profile: the sorted weights of its arcs out."""
    links = _links(g)
    return links, [sorted(w for out, _ in row.values() for w in out) for row in links]


def _breadth_first(links: list[dict], cells: np.ndarray, deadline: Deadline) -> list[int]:
    """All vertices, from those of the smallest cells on. So most have placed neighbours to answer to."""
    order, seen = list[int](), set[int]()
    for root in np.argsort(np.bincount(cells)[cells], kind="stable").tolist():
        reached = [] if root in seen else [root]
        seen.add(root)
        for v in reached:
            deadline.check()
            fresh = [u for u in links[v] if u not in seen]
            reached += fresh
            seen.update(fresh)
        order += reached
    return order


def mappings(a: Graph, b: Graph, tol: float, engine: Engine) -> Iterator[np.ndarray]:
    """Every mapping that keeps all weights within `tol`, by plain backtracking inside the cells.

    The merged graphs must be isomorphic, and have a vertex.
    """
    deadline, close = engine.deadline, partial(_close, tol=tol)
    if (abs(np.sort(a.arc_weights) - np.sort(b.arc_weights)) > tol).any():
        return
    cells_a, cells_b = (engine.refine(g)[0].colors for g in encode(merged([a, b], tol)[0]))
    (links_a, profile_a), (links_b, profile_b) = deadline.run(
        lambda: (_prepared(a), _prepared(b)), len(a.heads) > 50_000
    )
    order = _breadth_first(links_a, cells_a, deadline)
    image: dict[int, int] = {}
    taken: set[int] = set()

    def candidates(v: int) -> Iterator[int]:
        """Each image of v that fits the vertices placed so far. It is in `image` while the caller has it.

        Only a's arcs are checked. The graphs have equally many, so in the end none of b's is left over.
        """
        placed = [u for u in links_a[v] if u in image]
        # The image is a neighbour of a neighbour's image, and lies in the same cell of the merged graph.
        possible = links_b[image[placed[0]]] if placed else np.flatnonzero(cells_b == cells_a[v]).tolist()
        for w in possible:
            deadline.check()
            if w not in taken and cells_b[w] == cells_a[v] and close(profile_a[v], profile_b[w]):
                image[v] = w
                ends = ((links_a[v][u], links_b[w].get(image[u], ([], []))) for u in links_a[v] if u in image)
                if all(close(out_a, out_b) and close(in_a, in_b) for (out_a, in_a), (out_b, in_b) in ends):
                    taken.add(w)
                    yield w
                    taken.remove(w)
                del image[v]

    stack = [candidates(order[0])]
    while stack:
        if next(stack[-1], None) is None:
            stack.pop()
        elif len(stack) < a.n:
            stack.append(candidates(order[len(stack)]))
        else:
            yield np.array(list(map(image.get, range(a.n))))
