"""What release 7324ad8 promised: its names, arguments, flags, notebook parameters and keys.

cases/release.json is `interface()` and `keys()` as that commit gave them. It is never refreshed.
"""

import argparse
import dataclasses
import inspect
import json
import random
from decimal import Decimal
from fractions import Fraction
from importlib import import_module

import networkx as nx
import numpy as np
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.cli.options import parser

from .oracles import KINDS, ROOT, random_graph, shuffled

MODULES = "", ".generators", ".spectral", ".display", ".display.widgets", ".studies", ".course"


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


def interface():
    names, flags, notebooks = {}, {}, {}
    for module in (import_module(f"gi_lab{path}") for path in MODULES):
        for name in module.__all__:
            names.update(members(f"{module.__name__}.{name}", getattr(module, name)))
    (commands,) = (action for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    for command, options in commands.choices.items():
        for action in options._actions:
            for flag in action.option_strings or [action.dest]:
                flags[f"{command} {flag}"] = [action.nargs, str(action.default), list(action.choices or ())]
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        for cell in json.loads(path.read_bytes())["cells"]:
            if "parameters" in cell["metadata"].get("tags", ()):
                exec("".join(cell["source"]), {}, notebooks.setdefault(path.name, {}))
    return {"names": names, "flags": flags, "notebooks": notebooks}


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
    return {name: gi.canonical_key(graph, color="color") for name, graph in keyed_graphs()}


@pytest.fixture(scope="module")
def release():
    return json.loads((ROOT / "tests/cases/release.json").read_bytes())


@pytest.fixture(scope="module")
def today():
    return interface()


def test_calls_keep_working(release, today):
    """Arguments may be added, behind the old ones and with a default."""
    for name, old in release["names"].items():
        new = today["names"][name]
        placed = [one for one in old if "POSITIONAL" in one[1]]
        assert new[: len(placed)] == placed and all(one in new for one in old), name
        assert all(default is not None or "VAR" in kind for _, kind, default in (x for x in new if x not in old)), name


def test_flags_keep_working(release, today):
    for flag, (count, default, choices) in release["flags"].items():
        now = today["flags"][flag]
        assert now[:2] == [count, default] and (not now[2] or set(choices or [None]) <= set(now[2])), flag


def test_notebook_parameters_keep_working(release, today):
    for name, parameters in release["notebooks"].items():
        assert parameters.items() <= today["notebooks"][name].items(), name


def test_reading_options_keep_working(tmp_path):
    """These are hidden in ``**options``."""
    (path := tmp_path / "a").write_bytes("x:y:w\né:b:1,5\né:b:1,5".encode("cp850"))
    options = {"directed": True, "weight": "w", "layout": "edges", "header": True, "repeated": "merge"}
    for format in ("edgelist", "csv", "tsv"):
        graph = gi.read_graph(path, format=format, delimiter=":", decimal=",", encoding="cp850", **options)
        assert type(graph) is nx.DiGraph and list(graph.edges(data=True)) == [("é", "b", {"weight": 1.5})]


def test_keys_never_change(release):
    assert keys() == release["keys"] and len(set(release["keys"].values())) > 200
    rng = random.Random(1)
    for name, graph in keyed_graphs():
        if isinstance(graph, nx.Graph):
            assert gi.canonical_key(shuffled(graph, rng), color="color") == release["keys"][name], name
