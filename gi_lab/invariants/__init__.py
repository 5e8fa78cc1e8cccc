"""Graph invariants in exact arithmetic: equal for isomorphic graphs, in every process, with no tolerance.

An invariant is a value that does not depend on the labels or the order of the vertices. Different values prove that two
graphs are not isomorphic, but equal values prove nothing. Two graphs fool an invariant if they have the same value
without being isomorphic. `gi_lab.studies.score` says how many graphs an invariant confuses in this way.

Each function takes a simple undirected graph, which is one without loops or parallel edges. A graph with weights is
refused unless you pass ``weight=None``. The pairs that fool them are given in the format graph6, which
``networkx.from_graph6_bytes`` reads. Kₙ is the complete graph, Cₙ the cycle and K₁,ₙ the star with n leaves, and a plus
sign puts graphs side by side.
"""

from ..core.public import for_help as _for_help
from .polynomials import main_angles, spectrum
from .projectors import angles, projector_rows
from .refinement import projector_refinement, weisfeiler_leman

__all__ = ["angles", "main_angles", "projector_refinement", "projector_rows", "spectrum", "weisfeiler_leman"]
_for_help(*map(vars().get, __all__))
