"""What a release promises, as plain data. Each function of `PINS` asks whichever `gi_lab` is imported.

`record` runs them on a release, and the tests run them on today's code. So they use only public names, and leave out
what a release does not have. Entries may be added here, but never changed: the recorded ones would no longer match.
"""

import argparse
import dataclasses
import hashlib
import inspect
import json
import random
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import networkx as nx
import numpy as np

import gi_lab as gi
from gi_lab import course
from gi_lab import generators as gen
from gi_lab.cli.options import parser

from ..oracles import KINDS, random_graph

MODULES = "", ".generators", ".invariants", ".spectral", ".display", ".display.widgets", ".studies", ".course"
LESSONS = sorted((Path(gi.__file__).parents[1] / "notebooks").glob("*.ipynb"))


def plain(value):
    """A value as JSON holds it. Any object of ours becomes its public attributes."""
    if isinstance(value, nx.Graph):
        return plain([list(value.nodes(data=True)), list(value.edges(data=True))])
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return plain(list(value.items()))
    if isinstance(value, Sequence) and not hasattr(value, "_fields"):
        return list(map(plain, value))
    found = {name: getattr(value, name) for name in dir(value) if not name.startswith("_")}
    return {name: plain(attribute) for name, attribute in found.items() if not callable(attribute)}


def digest(value):
    return hashlib.sha256(json.dumps(plain(value)).encode()).hexdigest()[:16]


def public():
    """Each public name in full, with what it stands for."""
    modules = [import_module(f"gi_lab{path}") for path in MODULES if find_spec(f"gi_lab{path}")]
    return {f"{module.__name__}.{name}": getattr(module, name) for module in modules for name in module.__all__}


def arguments(function):
    """The name, kind and default of each."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default).partition(" at 0x")[0]]
        for one in inspect.signature(function).parameters.values()
    ]


def members(name, thing):
    yield name, arguments(thing) if callable(thing) and not hasattr(thing, "with_traceback") else []
    if inspect.isclass(thing):
        yield from ((f"{name}({base.__name__})", []) for base in thing.__mro__[1:])
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        for member in (*fields, *vars(thing)):
            if not member.startswith("_"):
                value = getattr(thing, member, None)
                yield f"{name}.{member}", arguments(value) if inspect.isfunction(value) else []


def names():
    return dict(member for name, thing in public().items() for member in members(name, thing))


def flags():
    (commands,) = (action for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    return {
        f"{command} {flag}": [action.nargs, str(action.default), list(action.choices or ())]
        for command, options in commands.choices.items()
        for action in options._actions
        for flag in action.option_strings or [action.dest]
    }


def notebooks():
    found = {}
    for path in LESSONS:
        for cell in json.loads(path.read_bytes())["cells"]:
            if "parameters" in cell["metadata"].get("tags", ()):
                exec("".join(cell["source"]), {}, found.setdefault(path.name, {}))
    return found


def keyed_graphs():
    rng = random.Random(0)
    weights = {
        "plain": (1,),
        "real": (0, -0.5, 1e-300, 3),
        "text": ("x", "é", "", 1),
        "exact": (2**70, Fraction(1, 3), Decimal("0.1"), 1 + 2j, True),
        "nested": ((1, "a"), ((), None), frozenset("ab"), b"\0"),
    }
    colors = (None,), ("r", "g"), (0, 1.5, ("C", -1), None)
    for kind in KINDS:
        for name, values in weights.items():
            for k, n in enumerate((4, 9, 16, 24, 25, 60)):
                yield f"{kind.__name__} {name} {n}", random_graph(rng, kind, n, values, colors[k % 3])
    for n in (1, 2, 7, 30, 200):
        for make in (nx.empty_graph, nx.path_graph, nx.star_graph, nx.complete_graph, nx.wheel_graph):
            yield f"{make.__name__} {n}", make(n)
        yield f"tree {n}", nx.Graph((v, rng.randrange(v)) for v in range(1, n + 1))
        yield f"directed cycle {n}", nx.cycle_graph(n, nx.DiGraph)
    families = {
        gen.paley: (9, 13, 25, 101),
        gen.latin: (3, 4, 6, 9),
        gen.steiner: (13, 15, 19, 27),
        gen.lattice: (3, 6),
        gen.triangular: (5, 8),
        gen.tnn: (1, 3),
        gen.chh: (1, 2),
        nx.hypercube_graph: (3, 7),
        nx.circular_ladder_graph: (5, 40),
    }
    for make, sizes in families.items():
        for size in sizes:
            yield f"{make.__name__} {size}", make(size)
            yield f"complement of {make.__name__} {size}", nx.complement(make(size))
    for base in (nx.complete_graph(4), nx.heawood_graph(), nx.dodecahedral_graph()):
        for twisted in (False, True):
            yield f"cfi {len(base)} {twisted}", gen.cfi(base, twisted=twisted)
    pieces = gen.rook(), gen.shrikhande(), gen.srg29(), gen.frucht(), gen.cycle(5)
    for k in range(10):
        yield f"union {k}", nx.disjoint_union_all(pieces[rng.randrange(5)] for _ in range(4))
        yield (
            f"matrix {k}",
            np.array([[rng.randrange(3) * (i <= j or k % 2) for i in range(k)] for j in range(k)] or [[0]]),
        )


def keys():
    has_versions = "version" in inspect.signature(gi.canonical_key).parameters
    found = {f"gi1 {name}": gi.canonical_key(graph, color="color") for name, graph in keyed_graphs()}
    for name, graph in keyed_graphs() if has_versions else ():
        found[f"gi2 {name}"] = gi.canonical_key(graph, color="color", version="gi2")
    return found


def seeded_graphs():
    """A digest of each, which covers the order of its vertices and edges too."""
    calls = {
        "drop_edges": ([gen.paley(13), 0.2], {}),
        "hadamard": ([16], {"doublings": 2, "switches": 2}),
        "molecule": ([25], {}),
        "multipede": ([12], {"twisted": True}),
        "preferential_tree": ([40], {}),
        "random_asymmetric": ([20, 40], {}),
        "random_latin": ([6], {}),
        "random_steiner": ([15], {}),
        "relabel": ([gen.frucht()], {}),
        "switched_latin": ([8, 3], {}),
    }
    return {
        f"{name} {seed}": digest(getattr(gen, name)(*arguments, **options, seed=seed))
        for name, (arguments, options) in calls.items()
        if hasattr(gen, name)
        for seed in (0, 1, 2026)
    }


def exercises():
    """What each gives. An answer that was stored is judged against these again, so they must not change."""
    if not find_spec("gi_lab.course.apart"):  # before that, no answer was stored
        return {}
    posed = (re.findall(r'course\.exercise\(\\"(\w+)', path.read_text("utf-8")) for path in LESSONS)
    found = {}
    for name in sum(posed, []):
        for seed in (0, 1, 581_905_117):
            given = course.exercise(name, seed)._given  # nothing public lists the names
            for key, value in given.items():
                is_graph = isinstance(value, nx.Graph) or key == "graphs"
                found[f"{name} {seed} {key}"] = digest(value) if is_graph else plain(value)
    return found


def eigenvectors():
    """With simple and repeated eigenvalues, weights, colours, and a graph that goes to the sparse eigensolver."""
    if not hasattr(gi, "canonical_eigenvectors"):
        return {}
    graphs = {
        "Frucht": gen.frucht(),
        "Petersen": nx.petersen_graph(),
        "star and hexagon": nx.disjoint_union(nx.star_graph(4), gen.cycle(6)),
        "weighted": random_graph(random.Random(0), nx.MultiGraph, 9, (1, 2.5), ("r", "g")),
        "grid": nx.grid_2d_graph(24, 24),
    }
    found = {}
    for name, graph in graphs.items():
        for matrix in ("adjacency", "laplacian", "signless", "normalized", "seidel"):
            result = gi.canonical_eigenvectors(graph, 6, matrix, color="color")
            found[f"{name} {matrix}"] = plain([result.values, result.vectors[:12], result.fixed, result.groups])
    return found


PINS = names, flags, notebooks, keys, seeded_graphs, exercises, eigenvectors
