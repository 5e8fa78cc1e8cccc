"""Today's code keeps what each release promised. The files in releases/ come from `record`, and never change."""

import json
import random
from functools import cache

import networkx as nx
import pytest

import gi_lab as gi

from ..oracles import shuffled
from . import pins
from .record import RELEASES


@pytest.fixture(scope="module", params=sorted(RELEASES.glob("*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_bytes())


@cache
def today(pin):
    return json.loads(json.dumps(pin()))


def keeps(new, old):
    """Whether they are equal, but for rounding and for attributes that have been added."""
    if isinstance(old, dict):
        return all(name in new and keeps(new[name], value) for name, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(keeps, new, old))
    return new == (pytest.approx(old, rel=1e-9, abs=1e-9) if isinstance(old, float) else old)


# Arguments and flags whose defaults have changed. CHANGELOG.md has the upgrade step for each.
NOW_AUTO = "describe spectral.decompose spectral.helpful_labeling spectral.is_ambiguous display.draw_spectra"
CHANGED = {
    f"gi_lab.{name} eps"
    for name in [*NOW_AUTO.split(), "display.widgets.sketchpad", "display.widgets.eigenpolytope_viewer"]
}
CHANGED |= {"color", "gi_lab.classify weight", "gi_lab.Eigenvectors vertices"}
CHANGED |= {"compare --color", "info --color", "info --eps"}


def without_changed(name, arguments):
    def has_changed(argument):
        return not CHANGED.isdisjoint([argument, f"{name} {argument}"])

    return [[argument, kind, "changed" if has_changed(argument) else default] for argument, kind, default in arguments]


def test_calls_keep_working(release):
    """Arguments may be added, behind the old ones and with a default."""
    for name, old in release["names"].items():
        old, new = without_changed(name, old), without_changed(name, today(pins.names)[name])
        placed = [one for one in old if "POSITIONAL" in one[1]]
        assert new[: len(placed)] == placed and all(one in new for one in old), name
        assert all(default is not None or "VAR" in kind for _, kind, default in (x for x in new if x not in old)), name


def test_flags_keep_working(release):
    for flag, (count, default, choices) in release["flags"].items():
        now = today(pins.flags)[flag]
        assert now[0] == count and (now[1] == default or flag in CHANGED), flag
        assert not now[2] or set(choices or [None]) <= set(now[2]), flag


def test_notebook_parameters_keep_working(release):
    for name, parameters in release["notebooks"].items():
        assert parameters.items() <= today(pins.notebooks)[name].items(), name


def test_reading_options_keep_working(tmp_path):
    """These are hidden in ``**options``."""
    (path := tmp_path / "a").write_bytes("x:y:w\né:b:1,5\né:b:1,5".encode("cp850"))
    options = {"directed": True, "weight": "w", "layout": "edges", "header": True, "repeated": "merge"}
    for format in ("edgelist", "csv", "tsv"):
        graph = gi.read_graph(path, format=format, delimiter=":", decimal=",", encoding="cp850", **options)
        assert type(graph) is nx.DiGraph and list(graph.edges(data=True)) == [("é", "b", {"weight": 1.5})]


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("pin", [pins.keys, pins.seeded_graphs, pins.exercises, pins.eigenvectors])
def test_values_never_change(pin):
    recorded = [
        entry for path in RELEASES.glob("*.json") for entry in json.loads(path.read_bytes())[pin.__name__].items()
    ]
    assert len(recorded) >= 25
    assert [name for name, value in recorded if not keeps(today(pin)[name], value)] == []


@pytest.mark.usefixtures("compiled")
def test_other_labels_give_the_recorded_keys():
    recorded, rng = json.loads((RELEASES / "7324ad8.json").read_bytes())["keys"], random.Random(1)
    assert len(set(recorded.values())) > 200
    for name, graph in pins.keyed_graphs():
        if isinstance(graph, nx.Graph):
            assert gi.canonical_key(shuffled(graph, rng), color="color") == recorded[f"gi1 {name}"], name
