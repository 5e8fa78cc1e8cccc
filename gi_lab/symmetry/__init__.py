"""The front door for groups, all isomorphisms and keys. All use the exact method."""

from .groups import automorphisms, isomorphisms
from .keys import canonical_key, canonical_order, lasting_graph
from .result import Automorphisms, moves_of

__all__ = [
    "Automorphisms",
    "automorphisms",
    "canonical_key",
    "canonical_order",
    "isomorphisms",
    "lasting_graph",
    "moves_of",
]
