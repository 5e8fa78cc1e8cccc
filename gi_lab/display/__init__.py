"""Plots and tables. The widgets are in `gi_lab.display.widgets`."""

from .figures import figure1, figure2, figure3, figure4, figure5, figure6
from .findings import benchmark_figure
from .lessons import draw_entries, draw_graphs, draw_vector
from .plots import canvas, draw_cost, draw_graph, draw_matrix, draw_pair, draw_polytope, draw_spectra
from .tables import Table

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
]
