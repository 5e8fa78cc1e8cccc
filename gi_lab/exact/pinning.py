"""Pieces that hang on a core, and whose inner symmetry has nothing to do with it.

Choose all vertices of the small cells at once, and take the graph apart. What comes off is a *unit* if it still has
at most one cell within each old one. The rest of the graph then cannot tell the vertices of such a cell apart, so
every automorphism of the unit is one of the graph. We may therefore number each cell of a unit in canonical order, and
keep those numbers as colours: isomorphic graphs stay isomorphic. Refinement then sees the kind of each unit, and the
search is left with the core alone.
"""

from collections.abc import Callable

import numpy as np

from .encode import Coded, recolored
from .engine import Engine
from .kernels.permutations import linked


def _in_units(g: Coded, child: Coded, engine: Engine) -> np.ndarray:
    """Which vertices lie in one. Pieces that share a cell count as one, since they can be exchanged."""
    parts, n = engine.take_apart(child, 1), len(g.colors)
    pieces = [piece.vertices for _, family in parts.families for piece in family]
    cells = child.colors + np.int32(n)  # each cell is a further vertex, linked to its members
    ends = [g.vertices, *(piece[1:] for piece in pieces)], [cells, *(piece[:-1] for piece in pieces)]
    part = linked(*map(np.concatenate, ends), 2 * n)[:n]
    one_of_each_cell = np.unique(child.colors, return_index=True)[1]
    places, counts = np.unique((part * np.int64(n) + g.colors)[one_of_each_cell], return_counts=True)
    return ~np.isin(part, places[counts > 1] // n)


def pinned(g: Coded, engine: Engine, order: Callable[[Coded], np.ndarray]) -> Coded | None:
    """A refined graph with its units numbered, or None if they have nothing to number.

    `order` must be canonical for each piece alone, and depend on how colours compare, but not on their values.
    Refinement must end in the same cells in whatever order it splits them, as it does since its counts are sums.
    """
    sizes = np.bincount(g.colors)[g.colors]
    for small in np.unique(sizes[sizes > 1])[:-1].tolist():
        child = engine.refine(recolored(g, g.vertices * (sizes <= small)) or g)[0]
        if not (undecided := np.bincount(child.colors)[child.colors] > 1).any():
            break
        if ((inside := _in_units(g, child, engine)) & undecided).any():
            place = np.argsort(order(recolored(child, g.vertices * ~inside) or child))
            number = np.argsort(np.lexsort((place, child.colors))) - child.colors
            return recolored(g, number * inside)
    return None
