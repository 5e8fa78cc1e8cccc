# The public names. lazy_loader reads this file, and so do type checkers.

from .backtracking import backtracking_explorer as backtracking_explorer
from .compare import compare_graphs as compare_graphs
from .isospectral import isospectral_sliders as isospectral_sliders
from .noise import noise_explorer as noise_explorer
from .pictures import with_tolerance as with_tolerance
from .polytope import eigenpolytope_viewer as eigenpolytope_viewer
from .sketching import sketchpad as sketchpad
from .stepping import step_through as step_through
from .tolerance import tolerance_explorer as tolerance_explorer
