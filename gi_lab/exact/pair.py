"""Deciding a pair: the cheap way first, and stronger tools only once guesses have failed.

1. Follow one path of a in b, on a small budget. This settles most pairs.
2. Take both graphs apart, and match the pieces.
3. Where cells are small, solve their parity equations.
4. If a's tree is uniform, compare one leaf of each graph.
5. Colour vertices by their local spectra, pin the pieces that hang on a core, or mark the root's greatest children.
   Then start again.
6. Search, as `effort` arranges. If a choice takes the graphs apart, their canonical forms get turns too.

Each step keeps this true: *if the graphs are isomorphic, then so is every pair that is still to be settled*, with its
colours. Finer colours keep it because they are invariant, or in the case of `pinning` because some isomorphism keeps
them. Taking apart keeps it because a piece is paired with another only where it has no other choice. So when one such
pair differs in an invariant, or its search is exhausted, the graphs are not isomorphic, and `Different` is raised.
"""

from collections.abc import Generator
from contextlib import suppress
from functools import cache, partial

import numpy as np

from ..result import MAX_STEPS, Record
from .canonical import quick_order
from .choices import promising
from .effort import in_turns
from .encode import Coded, certificate
from .engine import NO_LOG, Engine, Parts, Piece, Run, Spent
from .kernels import stack as k
from .kernels.base import UNLIMITED
from .kernels.layout import ORDERED, SMALL
from .parity import Contradiction, Parities, has_small_cells
from .reductions import Apart, Different, by_greatest_children, by_pinning, by_spectra, reduce
from .stage import Stage

Forms = list[tuple[bytes, np.ndarray]]
_SHARE_OF_FORMS = 32  # their steps for each one of the depth-first search; the wide search gets 12


def _ranked(pieces: list[Piece], engine: Engine) -> Forms:
    """Each piece's canonical form, with its vertices in that order; sorted by form."""
    orders = ((piece, quick_order(piece.graph, engine)) for piece in pieces)
    forms = [(certificate(piece.graph, order), piece.vertices[order]) for piece, order in orders]
    return sorted(forms, key=lambda form: form[0])


def _pair_forms(left: Forms, right: Forms, permutation: np.ndarray) -> None:
    """Map each piece to one with the same canonical form. Isomorphic graphs have the same sorted list of those."""
    for (form_a, vertices), (form_b, images) in zip(left, right):
        if form_a != form_b:
            raise Different("pieces")
        permutation[vertices] = images


def _outline(parts: Parts) -> tuple:
    """What isomorphic graphs share: the hash of their small pieces, and the places and sizes of the others."""
    return parts.shape, [(place, len(pieces), len(pieces[0].vertices)) for place, pieces in parts.peers]


class Matcher:
    """Decides one pair. `todo` holds the pairs of pieces that are still open, and `permutation` what is settled."""

    def __init__(self, engine: Engine, record: Record) -> None:
        self.engine, self.record = engine, record
        self.nodes = 0
        # With a trace: the latest search of the whole graphs, as their colourings, a's vertices and b's log.
        self.log: tuple[Coded, Coded, np.ndarray, np.ndarray] | None = None
        self._whole = True  # false once we work on pieces

    def match(self, a: Coded, b: Coded) -> np.ndarray:
        """A verified isomorphism. Raises Different if there is none. The graphs have equally many vertices."""
        n = len(a.colors)
        if n == 0:
            return np.empty(0, np.int32)
        if n > 1000 and len({np.bincount(np.diff(g.arcs[0])).tobytes() for g in (a, b)}) > 1:  # the degrees differ
            raise Different("refinement")
        if (found := self._guess(a, b)) is not None:
            return found
        self.permutation = np.full(n, -1, np.int32)
        self.todo = [(Piece(a, np.arange(n)), Piece(b, np.arange(n)))]
        while self.todo:
            self._settle(*self.todo.pop())
            self._whole = False
        # If the graphs are isomorphic, they have made the same swaps, and the pieces were paired rightly. Then any
        # isomorphisms between the pieces add up to one of the graphs. So if this one fails, none exists.
        if not self.engine.verify(a, b, self.permutation):
            raise Different("pieces")
        return self.permutation

    def _follow(self, a: Coded, b: Coded, path: Run, mode: int, seed: int, budget: int) -> np.ndarray | None:
        """Look in b for a's path, and return the isomorphism. None if the budget runs out."""
        log = np.empty((MAX_STEPS - 1, 3), np.int32) if self.record.tracing and self._whole else NO_LOG
        run = self.engine.search(b, mode, seed, (a.arcs, path.path, path.trace), budget, log)
        if len(log):
            self.log = a, b, path.along(k.VERTEX), log[: run.counts[k.LOGGED]]
        return self._judge(a, b, run.order, run.counts)

    def _judge(self, a: Coded, b: Coded, order: np.ndarray, counts: list[int]) -> np.ndarray | None:
        """What a match that has ended with this `order` and these `counts` proves."""
        self.nodes += counts[k.NODES]
        self.record.backtracks = counts[k.BACKTRACKS] + (0 if self._whole else self.record.backtracks)
        if counts[k.STATUS] == k.GAVE_UP:
            return None
        if counts[k.STATUS] == k.EXHAUSTED:
            raise Different("search" if counts[k.NODES] else "refinement")
        # The kernel has compared the leaves' arcs, but their colours only by a hash. Every leaf lists its graph's
        # colours in ascending order. So if they differ here, the graphs differ in how many vertices have some colour.
        if a.colors.tobytes() != b.colors.take(order).tobytes():
            raise Different("refinement")
        return order

    def _guess(self, a: Coded, b: Coded) -> np.ndarray | None:
        """`_follow` a's first path, on a budget that allows few wrong choices."""
        if not self.record.tracing and (outcome := self.engine.guess(a, b)):
            return self._judge(a, b, *outcome)
        path = self.engine.search(a, k.DESCEND)
        return self._follow(a, b, path, k.MATCH, 0, path.brief_budget)

    def _search(self, stage: Stage) -> np.ndarray:
        """An isomorphism, however long it takes. Raises Different if there is none."""
        (a, b), wide, forms = stage.graphs, stage.wide, list[Forms]()

        def widely() -> Generator[int, None, np.ndarray]:
            if falls_apart():
                yield UNLIMITED  # the canonical forms get their turn first
            found = yield from wide.isomorphism()
            self.nodes += wide.nodes
            if found is None:
                raise Different("search")
            return found

        @cache
        def falls_apart() -> bool:
            return any(promising(a, self.engine))

        def deeply(path: Run, seed: int, budget: int) -> np.ndarray | None:
            found = self._follow(a, b, path, k.MATCH_PRUNED, seed, budget)
            if found is not None or not falls_apart():
                return found
            engine = Engine(self.engine.deadline, steps=_SHARE_OF_FORMS * budget)
            with suppress(Spent):
                for g in (a, b)[len(forms) :]:
                    forms.append(_ranked([Piece(g, g.vertices)], engine))
                found = np.empty_like(a.vertices)
                _pair_forms(forms[0], forms[1], found)
            return found

        return in_turns(a, stage.first, self.engine, deeply, widely())

    def _by_first_leaves(self, stage: Stage) -> np.ndarray | None:
        """If a's tree is uniform, then so is that of each isomorphic graph, and all their leaves are equal."""
        a, b = stage.graphs
        if not (ours := stage.uniform):
            return None
        theirs, found = Stage([b], self.engine).uniform, np.empty_like(a.vertices)
        self.nodes += stage.first.counts[k.NODES]
        if theirs:
            found[ours.order] = theirs.order
        if not (theirs and self.engine.verify(a, b, found)):
            raise Different("search")
        return found

    def _by_parity(self, stage: Stage) -> np.ndarray | None:
        """Equations without a solution prove "no". A solution is only a guess, so its failure proves nothing."""
        if not has_small_cells(stage.graph):
            return None
        try:
            parities = Parities(stage.graphs, self.engine)
        except Contradiction:
            raise Different("parity") from None
        with suppress(Different):  # the equations need not say everything, and another solution may work
            return self._guess(*parities.colored()) if parities.unknowns else None
        return None

    def _settle(self, a: Piece, b: Piece) -> None:
        """Write an isomorphism of two pieces into `permutation`, or take them apart into further pairs."""

        def guess(stage: Stage) -> np.ndarray | None:
            was_guessed = self._whole and stage.graph is a.graph  # by `match`
            return None if was_guessed else self._guess(*stage.graphs)

        pinning = partial(by_pinning, order=partial(quick_order, engine=self.engine))
        reductions = self._by_parity, self._by_first_leaves, by_spectra, pinning, by_greatest_children, self._search
        outcome, _ = reduce([a.graph, b.graph], self.engine, SMALL, guess, reductions)
        if isinstance(outcome, Apart):
            self._pair_off(a.vertices, b.vertices, *outcome.parts)
        else:
            self.permutation[a.vertices] = b.vertices[outcome]

    def _pair_off(self, names_a: np.ndarray, names_b: np.ndarray, a: Parts, b: Parts) -> None:
        """Map the layout of a's pieces to that of b's. `names_a` and `names_b` are their vertices in the whole graphs.

        Equal shapes are only a hash, so the small pieces may still differ. Then the check at the end of `match` fails.
        """
        if _outline(a) != _outline(b):
            raise Different("pieces")
        self.permutation[names_a[a.layout[ORDERED]]] = names_b[b.layout[ORDERED]]
        for (_, peers_a), (_, peers_b) in zip(a.peers, b.peers):
            left = [Piece(piece.graph, names_a[piece.vertices]) for piece in peers_a]
            right = [Piece(piece.graph, names_b[piece.vertices]) for piece in peers_b]
            if len(left) == 1:  # there is no choice, and a match is quicker than two canonical forms
                self.todo.append((left[0], right[0]))
            else:
                _pair_forms(_ranked(left, self.engine), _ranked(right, self.engine), self.permutation)
