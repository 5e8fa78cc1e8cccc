"""Graphs to experiment with: those of the paper, their families, and harder ones.

The paper is Klus and Sahai's, on a spectral assignment approach to graph isomorphism. Each function gives networkx
graphs on the vertices 0, 1, ..., n − 1, unless it keeps or is given other names. The paper counts vertices from 1, so
its vertex k is k − 1 here. Most families refuse to make a graph with more than about 20 million edges.

- The paper's examples are `isospectral_pair`, `frucht`, `house`, `cycle` and `paley`.
- The families of its Table 1 are `steiner`, `latin`, `paley`, `lattice`, `triangular`, `srg29`, `chh`, `tnn` and
  `random_asymmetric`.
- Different graphs with equal eigenvalues come from `smallest_isospectral_pair`, `rook` with `shrikhande`, and
  `godsil_mckay`.
- Hard tests for a solver are `cfi`, `multipede`, `projective_plane`, `hall_plane`, `andre_plane`, `hadamard`,
  `random_steiner`, `random_latin` and `switched_latin`.
- `molecule` and `preferential_tree` resemble graphs in data, and `all_graphs` lists every small graph.
- `permute`, `relabel` and `drop_edges` make a second graph from one that you have.

Notes
-----
The eigenvalues of a graph are those of its adjacency matrix, and two graphs with the same ones are *isospectral*. An
*automorphism*, or symmetry, is a renaming of the vertices that gives the same graph again. A graph is *strongly
regular* with the parameters (n, k, λ, μ) if it has n vertices with k neighbours each, any two joined vertices have λ
common neighbours, and any two others have μ. These four numbers decide the eigenvalues, but not the graph. *Colour
refinement* sorts vertices by their degrees, then by those of their neighbours, and so on; see
`gi_lab.invariants.weisfeiler_leman`.

Every `seed` may be a whole number, 0 or more, and is 0 unless you say otherwise. The same number gives the same graph,
whether it is Python's or NumPy's. A ``numpy.random.Generator`` is drawn from, so that each call gives a new graph from
one repeatable stream. None gives a new graph that cannot be repeated.

Examples
--------
>>> import gi_lab as gi
>>> graph = gi.generators.paley(13)
>>> copy = gi.generators.relabel(graph, seed=1)
>>> mapping = gi.solve(graph, copy).mapping
>>> gi.generators.permute(graph, mapping).edges == copy.edges
True
"""

from ..core.public import for_help as _for_help
from .copies import drop_edges, permute, relabel
from .designs import andre_plane, hadamard, hall_plane, projective_plane, switched_latin
from .examples import (
    cycle,
    frucht,
    godsil_mckay,
    house,
    isospectral_pair,
    rook,
    shrikhande,
    smallest_isospectral_pair,
)
from .exhaustive import all_graphs
from .families import chh, latin, lattice, paley, random_asymmetric, srg29, steiner, tnn, triangular
from .hard import cfi, multipede, random_latin, random_steiner
from .natural import molecule, preferential_tree

__all__ = [
    "all_graphs",
    "cfi",
    "andre_plane",
    "hadamard",
    "hall_plane",
    "projective_plane",
    "switched_latin",
    "multipede",
    "molecule",
    "preferential_tree",
    "chh",
    "cycle",
    "drop_edges",
    "frucht",
    "godsil_mckay",
    "house",
    "isospectral_pair",
    "latin",
    "lattice",
    "paley",
    "permute",
    "random_asymmetric",
    "random_latin",
    "random_steiner",
    "relabel",
    "rook",
    "shrikhande",
    "smallest_isospectral_pair",
    "srg29",
    "steiner",
    "tnn",
    "triangular",
]
_for_help(*map(vars().get, __all__))
