"""Spectral graph isomorphism, after Klus and Sahai.

The public interface is what ``__all__`` lists here and in `generators`, `invariants`, `spectral`,
`display`, `display.widgets`, `studies` and `course`. All else may change.
"""

from typing import TYPE_CHECKING

from .lazy import on_first_use as _on_first_use

if TYPE_CHECKING:
    from . import generators, invariants, spectral
    from .eigenvectors.canonical import Eigenvectors, canonical_eigenvectors
    from .formats.objects import to_graph
    from .formats.reading import read_graph, read_graphs
    from .formats.writing import write_graph
    from .inexact.matching import Match, match
    from .result import InputError, InputWarning, Result, Step, UndecidedError
    from .solver import is_isomorphic, solve
    from .spectral.classes import Description, describe
    from .symmetry import Automorphisms, automorphisms, canonical_key, canonical_order, classify, isomorphisms

__version__ = "0.2.0"
__all__ = [
    "Automorphisms",
    "Description",
    "Eigenvectors",
    "InputError",
    "InputWarning",
    "Match",
    "Result",
    "Step",
    "UndecidedError",
    "automorphisms",
    "canonical_eigenvectors",
    "canonical_key",
    "canonical_order",
    "classify",
    "describe",
    "generators",
    "invariants",
    "is_isomorphic",
    "isomorphisms",
    "match",
    "read_graph",
    "read_graphs",
    "solve",
    "spectral",
    "to_graph",
    "write_graph",
]

# Names load on first use: `gi-lab --help` and networkx's search for backends both import this file.
_HOMES = {
    ".eigenvectors.canonical": "Eigenvectors canonical_eigenvectors",
    ".formats.objects": "to_graph",
    ".formats.reading": "read_graph read_graphs",
    ".formats.writing": "write_graph",
    ".inexact.matching": "Match match",
    ".result": "InputError InputWarning Result Step UndecidedError",
    ".solver": "is_isomorphic solve",
    ".spectral.classes": "Description describe",
    ".symmetry": "Automorphisms automorphisms canonical_key canonical_order classify isomorphisms",
}
_PACKAGES = ("generators", "invariants", "spectral", "display", "studies", "course")
__getattr__, __dir__ = _on_first_use(__name__, _HOMES | {f".{name}": name for name in _PACKAGES})
