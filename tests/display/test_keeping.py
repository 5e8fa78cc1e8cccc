"""Drawings that outlast their kernel. A cell of JupyterLab is imitated; test_browser has the real one."""

import json
from uuid import uuid4

import networkx as nx
import pytest

from gi_lab.display import widgets
from gi_lab.display.widgets import jupyter, keeping

from ..oracles import ROOT


@pytest.fixture
def restart(tmp_path, monkeypatch):
    """Starts a kernel for the notebook of that name."""
    monkeypatch.setattr(jupyter.Host, "_running_cell", lambda _: {"cell": "c1", "run": uuid4().hex})

    def restart(notebook="mine.ipynb", kernel="first"):
        monkeypatch.setenv("JPY_SESSION_NAME", str(tmp_path / notebook))
        monkeypatch.setattr(jupyter.Host, "_connection_file", lambda _: tmp_path / f"runtime/{kernel}.json")
        monkeypatch.setattr(keeping, "_latest", {})

    restart()
    return restart


def test_drawings_of_format_1_open(restart, tmp_path):
    (folder := tmp_path / ".gi-lab-drawings").mkdir()
    for name, record in json.loads((ROOT / "tests/cases/drawings_v1.json").read_bytes()).items():
        (folder / name).write_text(json.dumps(record))
    assert widgets.sketchpad(nx.path_graph("abc")).graph.size() == 3
    assert "y → 2" in str(widgets.compare_graphs())


def test_a_renamed_notebook_keeps_its_drawing_and_a_copy_has_its_own(restart):
    widgets.sketchpad().request = {"pad": {"source": {"name": "house"}}}
    restart("renamed.ipynb")
    assert len(widgets.sketchpad().graph) == 8
    restart("copy.ipynb", "second")
    assert len(widgets.sketchpad().graph) == 6


def test_the_same_files_get_the_same_verdict_after_a_restart(restart):
    pads = [{"source": {"text": f"from,to,weight\na,b,{weight}\nb,c,1"}} for weight in (2, 3)]
    (widget := widgets.compare_graphs()).request = {"pads": pads}
    assert str(widget).startswith("Not isomorphic")
    widget.request = {"weight": ""}
    restart()
    again = widgets.compare_graphs()
    assert str(again).startswith("Isomorphic") and again.view["values"]["weight"] == ""
