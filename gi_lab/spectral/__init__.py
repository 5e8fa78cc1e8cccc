"""The steps of Klus and Sahai's paper, as functions that you can call one by one.

Each file holds one idea. Read them beside the paper, in this order: procrustes (§2, §3.1), spectrum (§4, §4.1), classes
(§2, §3.2), cost (§3.3, §4.2), assignment (Algorithm 1) and perturbation (Algorithm 2). The two algorithms are run by
``gi_lab.solve(a, b, method="assignment")`` and ``method="perturbation"``. A `Strategy` varies the second.

Wherever a graph goes in, its adjacency matrix will do too. The rows of every array are in the order of `adjacency`:
ascending if all labels are integers, and otherwise that of ``list(graph)``.

A permutation π is a sequence that sends row i of the first graph to row π[i] of the second, or a mapping, which is a
dict from the vertices of the first to those of the second. Its matrix P has ``P[i, π[i]] = 1``, and it is an
isomorphism if B = PᵀAP, where A and B are the two adjacency matrices. We count vertices from 0, and the paper from 1.
"""

from ..core.public import for_help as _for_help
from .classes import helpful_labeling, is_ambiguous
from .cost import cost_matrix, match_signs, projector_cost, vector_cost
from .procrustes import frobenius_cost, permutation_matrix, procrustes, procrustes_bound, qap_objective
from .spectrum import Spectrum, adjacency, decompose
from .strategy import State, Strategy

__all__ = [
    "Spectrum",
    "State",
    "Strategy",
    "adjacency",
    "cost_matrix",
    "decompose",
    "frobenius_cost",
    "helpful_labeling",
    "is_ambiguous",
    "match_signs",
    "permutation_matrix",
    "procrustes",
    "procrustes_bound",
    "projector_cost",
    "qap_objective",
    "vector_cost",
]
_for_help(*map(vars().get, __all__))
