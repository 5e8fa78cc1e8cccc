# The public names. lazy_loader reads this file, and so do type checkers.

from . import widgets as widgets
from .figures import figure1 as figure1
from .figures import figure2 as figure2
from .figures import figure3 as figure3
from .figures import figure4 as figure4
from .figures import figure5 as figure5
from .figures import figure6 as figure6
from .findings import benchmark_figure as benchmark_figure
from .findings import sweep_figure as sweep_figure
from .graphs import draw_graph as draw_graph
from .graphs import draw_pair as draw_pair
from .graphs import draw_polytope as draw_polytope
from .lessons import draw_entries as draw_entries
from .lessons import draw_graphs as draw_graphs
from .lessons import draw_vector as draw_vector
from .matrices import draw_cost as draw_cost
from .matrices import draw_matrix as draw_matrix
from .matrices import draw_spectra as draw_spectra
from .style import canvas as canvas
from .tables import Table as Table
