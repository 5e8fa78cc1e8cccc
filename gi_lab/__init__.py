"""Spectral graph isomorphism, after Klus and Sahai.

The public interface is what ``__all__`` lists here and in `generators`, `invariants`, `spectral`, `display`,
`display.widgets`, `studies` and `course`. All else may change. Where a file ``__init__.pyi`` stands, it lists the
names, which load on first use. What follows is a map of the package.

The front doors, which check the input and verify each mapping::

    solver.py       `solve` and `is_isomorphic`
    symmetry/       groups, all isomorphisms and keys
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

import lazy_loader as _lazy_loader

from .core.public import with_help as _with_help

__version__ = "0.4.0"

# Names load on first use: `gi-lab --help` and networkx's search for backends both import this file.
_find, __dir__, _names = _lazy_loader.attach_stub(__name__, __file__)
__getattr__ = _with_help(_find)
# `from gi_lab import *` must not hide IPython's `display`, nor load what only lessons need.
__all__ = [name for name in _names if name not in ("course", "display", "studies")]
