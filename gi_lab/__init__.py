"""Spectral graph isomorphism, after Klus and Sahai.

The public interface is what ``__all__`` lists here and in `generators`, `invariants`, `spectral`, `display`,
`display.widgets`, `studies` and `course`. All else may change. What follows is a map of the package.

The front doors, which check the input and verify each mapping::

    solver.py       `solve` and `is_isomorphic`
    symmetry.py     groups, all isomorphisms and keys
    classes.py      `classify`
    result.py       what they return
    nx_backend.py   the exact solver behind NetworkX's own functions

The paper::

    spectral/       its definitions and its two algorithms, one idea a file
    generators/     its graphs, their families, and harder ones

Beyond the paper::

    exact/          a solver in whole numbers, whose "no" is a proof
    inexact/        `match`, for graphs that differ
    eigenvectors/   eigenvectors that do not depend on the labelling
    invariants/     what spectra and their relatives tell apart
    formats/        reading and writing files
    studies/        the experiments: Table 1, the census, benchmarks and scores

The course::

    display/        the figures and widgets that a lesson shows
    course/         the exercises that it asks
    publishing/     from lessons to results, the book, the site, the reference and marks

Around them::

    cli/            the command ``gi-lab``, which stands above all parts
    core/           what all parts stand on: the internal graph, errors, clocks, memory and storage

Imports point one way. pyproject.toml lists the layers, and ``make lint`` checks them.
"""

from typing import TYPE_CHECKING

from .core.lazy import on_first_use as _on_first_use

if TYPE_CHECKING:
    from . import course, display, generators, invariants, spectral, studies  # noqa: F401
    from .classes import classify
    from .core.errors import InputError, InputWarning, UndecidedError
    from .eigenvectors.canonical import Eigenvectors, canonical_eigenvectors
    from .formats.objects import to_graph
    from .formats.reading import read_graph, read_graphs
    from .formats.writing import write_graph
    from .inexact.matching import Match, match
    from .result import Result, Step
    from .solver import is_isomorphic, solve
    from .spectral.classes import Description, describe
    from .symmetry import Automorphisms, automorphisms, canonical_key, canonical_order, isomorphisms

__version__ = "0.4.0"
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
    ".classes": "classify",
    ".core.errors": "InputError InputWarning UndecidedError",
    ".eigenvectors.canonical": "Eigenvectors canonical_eigenvectors",
    ".formats.objects": "to_graph",
    ".formats.reading": "read_graph read_graphs",
    ".formats.writing": "write_graph",
    ".inexact.matching": "Match match",
    ".result": "Result Step",
    ".solver": "is_isomorphic solve",
    ".spectral.classes": "Description describe",
    ".symmetry": "Automorphisms automorphisms canonical_key canonical_order isomorphisms",
}
_PACKAGES = ("generators", "invariants", "spectral", "display", "studies", "course")
__getattr__, __dir__ = _on_first_use(__name__, _HOMES | {f".{name}": name for name in _PACKAGES})
