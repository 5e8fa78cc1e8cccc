"""Plots and tables. The widgets are in `gi_lab.display.widgets`."""

import logging as _logging
from typing import TYPE_CHECKING

from ..core.deadline import IN_BROWSER as _IN_BROWSER
from ..core.lazy import on_first_use as _on_first_use
from ..core.tables import Table

if TYPE_CHECKING:
    from . import widgets  # noqa: F401
    from .figures import figure1, figure2, figure3, figure4, figure5, figure6
    from .findings import benchmark_figure, sweep_figure
    from .lessons import draw_entries, draw_graphs, draw_vector
    from .plots import canvas, draw_cost, draw_graph, draw_matrix, draw_pair, draw_polytope, draw_spectra

if _IN_BROWSER:  # each new kernel builds the cache of fonts there, and would say so in red
    _logging.getLogger("matplotlib.font_manager").setLevel(_logging.ERROR)

__all__ = [
    "Table",
    "benchmark_figure",
    "canvas",
    "draw_cost",
    "draw_entries",
    "draw_graph",
    "draw_graphs",
    "draw_matrix",
    "draw_pair",
    "draw_polytope",
    "draw_spectra",
    "draw_vector",
    "figure1",
    "figure2",
    "figure3",
    "figure4",
    "figure5",
    "figure6",
    "sweep_figure",
]
# Names load on first use, so that a page of the book can do without matplotlib.
_HOMES = {
    ".figures": "figure1 figure2 figure3 figure4 figure5 figure6",
    ".findings": "benchmark_figure sweep_figure",
    ".lessons": "draw_entries draw_graphs draw_vector",
    ".plots": "canvas draw_cost draw_graph draw_matrix draw_pair draw_polytope draw_spectra",
    ".widgets": "widgets",
}
__getattr__, __dir__ = _on_first_use(__name__, _HOMES)
