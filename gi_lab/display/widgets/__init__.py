"""Widgets. Each is one call, on a built-in example or on your own graphs, and leaves a still picture."""

from .compare import compare_graphs
from .outlook import backtracking_explorer, noise_explorer
from .panel import with_tolerance
from .spectra import eigenpolytope_viewer, isospectral_sliders
from .stepping import step_through
from .tolerance import tolerance_explorer

__all__ = [
    "backtracking_explorer",
    "compare_graphs",
    "eigenpolytope_viewer",
    "isospectral_sliders",
    "noise_explorer",
    "step_through",
    "tolerance_explorer",
    "with_tolerance",
]
