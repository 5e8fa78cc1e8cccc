"""Lessons under other parameters, and the experiment that a researcher copies."""

import csv
import json
import subprocess
import sys

import networkx as nx
import papermill
import pytest

from gi_lab import generators
from gi_lab.publishing.lessons import declared

from ..oracles import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def run(folder, *words):
    return subprocess.run([sys.executable, "-m", *words], cwd=folder, capture_output=True, text=True)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines(keepends=True)))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_papermill_sees_every_parameter(path):
    assert list(papermill.inspect_notebook(str(path))) == list(declared(path))


@pytest.mark.parametrize(
    "words, cause",
    [
        (["--sweep", "eps", "1e-6,tiny"], "tiny"),
        (["--sweep", "epsilon", "1"], "epsilon"),
        (["--sweep", "eps", "1", "-p", "eps", "2"], "twice"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_run(tmp_path, words, cause):
    done = run(tmp_path, "gi_lab", "reproduce", *words)
    assert done.returncode == 2 and cause in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_sweep_has_each_claim_for_each_setting_and_a_second_one_keeps_the_first(tmp_path):
    command = "gi_lab", "reproduce", "--only", "06_perturbation", "--out", "out", "--sweep"
    assert run(tmp_path, *command, "eps", "1e-15,auto", "--sweep", "seed", "1").returncode == 0
    first = rows_of(tmp_path / "out/sweep.csv")
    assert list(first[0]) == ["eps", "seed", "notebook", "id", "status", "paper", "computed"]
    tiny, auto = ({row["id"]: row["status"] for row in first if row["eps"] == eps} for eps in ("1e-15", "auto"))
    assert tiny.keys() == auto.keys() and "06_perturbation.runs" not in tiny
    assert (tiny["ex4.7.ii"], auto["ex4.7.ii"]) == ("failed", "reproduced")
    assert "Every claim holds for eps = auto, seed = 1." in (tmp_path / "out/sweep.html").read_text("utf-8")
    head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True, text=True).stdout.strip()
    assert (json.loads((tmp_path / "out/sweep/1/run.json").read_bytes())["commit"] or "")[:40] == head

    assert run(tmp_path, *command, "eps", "1e-7").returncode == 0
    assert [rows_of(path) for path in tmp_path.glob("out/runs/*/sweep.csv")] == [first]
    assert not (tmp_path / "out/sweep/2").exists()


@pytest.mark.slow
def test_the_template_goes_from_a_file_to_a_table_and_a_figure(tmp_path):
    graphs = generators.srg29(), generators.paley(13)
    (tmp_path / "mine.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
    settings = "-p graphs mine.g6 -p runs 3 -p strategies paper,halo -p tolerances 1e-6,auto".split()
    done = run(tmp_path, "papermill", str(NOTEBOOKS[14]), "out.ipynb", *settings)
    assert done.returncode == 0, done.stderr
    rows = rows_of(tmp_path / "results/experiment_runs.csv")
    assert len(rows) == 24 and {row["verdict"] for row in rows} == {"Isomorphic"}
    assert "halo & auto & $6$" in (tmp_path / "results/experiment.tex").read_text()
    assert (tmp_path / "results/figures/experiment.pdf").exists()
