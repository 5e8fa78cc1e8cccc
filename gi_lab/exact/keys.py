"""Canonical keys: SHA-256 of the graph itself, with its own weights and colours, in canonical order.

Isomorphic graphs are equal in canonical order, so they have one key. The text that is hashed says the whole graph, and
can be read back in only one way: each part has its length in front, and the largest code says how many values follow.
So other graphs have other texts, and other keys unless SHA-256 collides. Users store keys: no byte of that text may
change.
"""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ..core.deadline import Deadline
from ..core.errors import unknown
from ..core.graph import Graph
from .canonical import key_order, quick_order
from .encode import Coded, encode, ranks, ready_values, spelling
from .engine import Engine
from .kernels.symmetry import arcs_in_order

VERSIONS = "gi1", "gi2"
Spell = Callable[[Any], str]


def _framed(parts: Iterable[bytes]) -> bytes:
    """Each part behind its length, so that no two lists give the same bytes."""
    return b"".join([len(part).to_bytes(8, "little") + part for part in parts])


def _spelled(values: Sequence, spell: Spell) -> bytes:
    return _framed(spell(value).encode("utf-8", "surrogatepass") for value in values)


def _weight_values(values: Sequence, spell: Spell) -> bytes:
    if isinstance(values, np.ndarray):
        return _framed([values.astype("<f8").tobytes()])
    return _framed([b"values"]) + _spelled(values, spell)


@lru_cache(1024)
def _coded_values(weights: tuple, colors: tuple) -> tuple[bytes, bytes]:
    """The two texts of values that `_from_values` would make, for a graph that `direct` has read."""
    numeric = not any(isinstance(value, str) for value in weights)
    return _weight_values(np.array(weights, float) + 0.0 if numeric else weights, spelling), _spelled(colors, spelling)


def _digest(g: Graph, arcs: np.ndarray, kinds: np.ndarray, colors: np.ndarray, values: tuple[bytes, bytes]) -> str:
    """`arcs`, their `kinds` and the `colors` are in canonical order. `values` spell the weights and the colours."""
    weight_values, color_values = values
    text = _framed([f"{g.n} {len(arcs)} {int(g.directed and g.n > 0)}".encode(), arcs.astype("<i8").tobytes()])
    if g.weights is not None:
        text += _framed([b"weights", kinds.astype("<i4").tobytes()]) + weight_values
    if g.colors is not None:
        text += _framed([b"colors", colors.astype("<i4").tobytes()]) + color_values
    return hashlib.sha256(text).hexdigest()


def _from_codes(g: Graph, coded: Coded, order: np.ndarray, ready: tuple | None) -> str:
    """The quick way, for a simple undirected graph whose codes are already the ranks of its values."""
    rows = arcs_in_order(coded.arcs, order)
    arcs, kinds = rows[0], rows[1]
    values = _coded_values(*ready) if ready else (b"", b"")
    return _digest(g, arcs, kinds, coded.colors.take(order), values)


def _from_values(g: Graph, order: np.ndarray, spell: Spell) -> str:
    """The way for any graph. Both ways give the same text."""
    place = np.argsort(order)
    arcs = place[g.tails] * g.n + place[g.heads]
    (kinds,), weights = ranks([g.arc_weights], spell)
    (colors,), names = ranks([g.colors or [None] * g.n], spell)
    by_arc = np.lexsort((kinds, arcs))
    return _digest(
        g, arcs[by_arc], kinds[by_arc], colors[order], (_weight_values(weights, spell), _spelled(names, spell))
    )


def canonical_order(
    g: Graph, deadline: Deadline, version: str | None, spell: Spell = spelling
) -> tuple[Coded, np.ndarray]:
    """Without a `version`, it is the quickest order. That may change with any release, so it must not be stored."""
    coded = deadline.run(lambda: encode([g], spell)[0], g.is_large)
    engine = Engine(deadline)
    return coded, key_order(coded, engine, version) if version else quick_order(coded, engine)


def digest(g: Graph, deadline: Deadline, version: str | None = None, spell: Spell = spelling) -> str:
    """The hash in a key of that `version`. Without one, it must not be stored.

    `spell` gives text that is equal exactly for equal weights or colours.
    """
    coded, order = canonical_order(g, deadline, version, spell)
    ready = ready_values([g]) if spell is spelling else None
    if ready or g.is_plain:
        return deadline.run(lambda: _from_codes(g, coded, order, ready), g.is_large)
    return deadline.run(lambda: _from_values(g, order, spell), g.is_large)


def checked(version: str) -> str:
    if version not in VERSIONS:
        raise unknown("version", str(version), VERSIONS)
    return version
