"""What one function returns goes into the next. That works, or an InputError says what to pass."""

import inspect
import warnings
from collections.abc import Iterator

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

import gi_lab as gi
from gi_lab import generators, invariants, spectral, studies

from .test_help import PUBLIC

A = nx.Graph(["ca", "ab", "bd", "db", "de", "eb"])
B = nx.relabel_nodes(A, dict(zip("abcde", [30, 10, 50, 20, 40])))


def results():
    """Afresh each time, since some are iterators."""
    found, vectors, group = gi.solve(A, B), gi.canonical_eigenvectors(A), gi.automorphisms(A)
    return {
        "yes": found,
        "no": gi.solve(A, generators.house()),
        "mapping": found.mapping,
        "no mapping": None,
        "isomorphisms": gi.isomorphisms(A, B),
        "match": gi.match(A, B),
        "partial mapping": gi.match(A, nx.path_graph(3)).mapping,
        "group": group,
        "generators": group.generators,
        "orbits": group.orbits,
        "key": gi.canonical_key(A),
        "order": gi.canonical_order(A),
        "classes": gi.classify([A, B]),
        "eigenvectors": vectors,
        "vectors": vectors.vectors,
        "some vectors": vectors.vectors[:, :2],
        "values": vectors.values,
        "description": gi.describe(A),
        "spectrum": spectral.decompose(A),
        "matrix": spectral.adjacency(B),
        "costs": spectral.cost_matrix(A, B),
        "procrustes": spectral.procrustes(A, B),
        "polynomial": invariants.spectrum(A),
        "colours": invariants.weisfeiler_leman(A),
        "pair": generators.smallest_isospectral_pair(),
        "weighted pair": generators.isospectral_pair(),
        "all graphs": generators.all_graphs(3),
        "coloured": gi.to_graph([(0, 1), (1, 2), (2, 3), (3, 4)], colors=list("CCOCH")),
        "directed": gi.to_graph([(0, 1), (1, 2), (2, 3), (3, 4)], directed=True),
        "data set": studies.Dataset("ours", A),
        "backtracking": studies.needs_backtracking(A),
    }


def usual():
    """A good value for each argument that a result could be put into."""
    V = spectral.decompose(A).vectors
    return {
        **dict.fromkeys(["a", "graph", "base", "source"], A),
        **dict.fromkeys(["p", "permutation", "mapping", "fixed"], gi.solve(A, B).mapping),
        **dict.fromkeys(["v", "w", "vector"], V[:, 0]),
        **dict.fromkeys(["e", "f", "cost", "matrix"], V[:, :1] @ V[:, :1].T),
        **dict.fromkeys(["colors", "order", "signs"]),
        "b": B,
        "graphs": [A, B],
        "pairs": [(A, B)],
        "vectors": V,
    }


OTHERS = {"share": 0.2, "subset": [], "invariant": len, "first": len, "second": len, "workers": 1}
# These have arguments of the same names that mean something else, or need what no function returns.
LEFT_OUT = "figure", "isospectral_pair", "steiner", "hadamard", "multipede", "run_", "draw_polytope"
FUNCTIONS = [
    path
    for path, value in PUBLIC.items()
    if inspect.isfunction(value)
    and set(inspect.signature(value).parameters) & set(usual())
    and not any(word in path for word in LEFT_OUT)
]


def outcome(function, arguments):
    try:
        with warnings.catch_warnings(action="ignore"):
            result = function(**arguments)
            return list(result) if isinstance(result, Iterator) else result
    except Exception as error:
        return error
    finally:
        plt.close("all")


@pytest.mark.parametrize(
    "path", [pytest.param(path, marks=[pytest.mark.slow] * ("display" in path)) for path in FUNCTIONS]
)
def test_each_result_is_taken_or_refused_clearly(path, tmp_path):
    function, parameters = PUBLIC[path], inspect.signature(PUBLIC[path]).parameters
    values = usual() | OTHERS | {"ax": Figure().subplots(), "path": tmp_path / "a.graphml"}
    if "permutation_matrix" not in path:  # it alone needs its optional graphs
        values = {name: values[name] for name, one in parameters.items() if one.default is one.empty and name in values}
    good = {name: value for name, value in (values | {"workers": 1, "graphs": [A, B]}).items() if name in parameters}
    if "godsil" not in path:
        assert not isinstance(outcome(function, good), Exception)
    raw = []
    for name in set(parameters) & set(usual()) - {"matrix"} | set(good) & {"matrix"}:
        for kind, result in results().items():
            error = outcome(function, good | {name: result})
            if isinstance(error, Exception) and not isinstance(error, gi.InputError):
                raw.append(f"{name}={kind}: {error!r}")
    assert not raw, "\n".join(raw)


def test_a_pair_of_graphs_is_no_matrix():
    with pytest.raises(gi.InputError, match="Pass one of them"):
        gi.canonical_key((nx.path_graph(2), nx.path_graph(2)))


def test_colours_for_labels_from_numpy_are_in_ascending_order():
    graph = nx.Graph()
    graph.add_edges_from(edges := np.array([[2, 0], [0, 1], [1, 3], [3, 4]]))
    assert gi.to_graph(graph, colors=list("abcde")).nodes[2]["color"] == "c"
    assert gi.to_graph(edges, colors=list("abcde")).nodes[2]["color"] == "c"


COLOUR_BLIND = {
    "is_isomorphic": lambda g, **options: gi.is_isomorphic(g, nx.path_graph(3), **options),
    "by the paper": lambda g, **options: gi.is_isomorphic(g, nx.path_graph(3), method="perturbation", **options),
    "isomorphisms": lambda g, **options: len(list(gi.isomorphisms(g, g, **options))),
    "automorphisms": lambda g, **options: gi.automorphisms(g, **options).order,
    "canonical_key": gi.canonical_key,
    "canonical_order": gi.canonical_order,
    "classify": lambda g, **options: gi.classify([g, nx.path_graph(3)], **options),
    "eigenvectors": lambda g, **options: np.round(gi.canonical_eigenvectors(g, **options).vectors, 9).tolist(),
    "weisfeiler_leman": invariants.weisfeiler_leman,
    "score": lambda g, **options: studies.score(len, [g, nx.path_graph(3)], workers=1, **options).confused,
}


@pytest.mark.parametrize("name", COLOUR_BLIND)
def test_colours_are_not_ignored_in_silence(name):
    function, molecule = COLOUR_BLIND[name], gi.to_graph([(0, 1), (1, 2)], colors=["O", "N", "N"])
    assert function(molecule, color=None) == function(nx.path_graph(3))
    if name in ("canonical_key", "canonical_order", "eigenvectors"):  # users have stored these
        with pytest.raises(gi.InputError, match="color='color'.*color=None"):
            function(molecule)
    else:
        assert function(molecule) == function(molecule, color="color")
