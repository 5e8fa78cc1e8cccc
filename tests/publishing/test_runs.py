import csv
import json
import re
import signal
import subprocess
import sys

import nbformat
import pytest
from joblib import cpu_count

from gi_lab.publishing.lessons import lessons
from gi_lab.publishing.reproduce import reproduce
from gi_lab.publishing.runs import runner, store
from gi_lab.studies import run_table1

from ..oracles import ROOT, cli, python


def statuses(folder):
    return {claim["id"]: claim["status"] for claim in json.loads((folder / "claims.json").read_bytes())}


@pytest.mark.slow
def test_a_ruinous_eps_fails_and_spares_the_earlier_run(tmp_path):
    command = "reproduce", "--only", "eigenpolytopes", "--out", tmp_path
    assert cli(*command).returncode == 0
    good = (tmp_path / "index.html").read_text("utf-8")
    assert "data:image/png" in good and not re.search(r'<script|src="(http|//)', good)

    done = cli(*command, "-p", "eps", "1e-30")
    assert done.returncode == 1 and "05_eigenpolytopes: ex4.2.i:" in done.stderr
    assert (tmp_path / "index.html").read_text("utf-8") == good
    (failed,) = (tmp_path / "runs").iterdir()
    assert statuses(failed)["ex4.2.i"] == "failed"

    assert cli(*command, "-p", "seed", "5").returncode == 0
    assert json.loads((tmp_path / "run.json").read_bytes())["notebooks"]["05_eigenpolytopes"]["parameters"]["seed"] == 5
    assert good in [path.read_text("utf-8") for path in tmp_path.glob("runs/*/index.html")]


@pytest.mark.slow
@pytest.mark.skipif(cpu_count() < 2, reason="the endless notebook would run first, and alone")
def test_an_interrupted_run_keeps_what_was_finished(tmp_path):
    endless = "--only", "start", "--only", "table1", "-p", "runs", "20000", "-p", "timeout", "1e6"
    command = [sys.executable, "-m", "gi_lab", "reproduce", *endless, "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as run:
        assert "00_start_here" in run.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            run.wait(4)
        run.send_signal(signal.SIGINT)
        assert run.wait() == 130
    assert statuses(tmp_path)["tour.frucht"] == "reproduced"
    assert "interrupted" in (tmp_path / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["-p", "esp", "1"], "Did you mean 'eps'"),
        (["-p", "runs", "many"], "runs"),
        (["--only", "tabel1"], "table1"),
    ],
)
def test_mistakes_stop_the_run_before_it_starts(tmp_path, arguments, cause):
    done = cli("reproduce", *arguments, "--out", tmp_path / "out")
    assert done.returncode == 2 and cause in done.stderr and not (tmp_path / "out").exists()


def test_all_adds_the_lessons_beyond_the_paper(tmp_path, monkeypatch):
    def only_note(plan, work, share):
        planned.append(plan)
        yield from ()

    planned = []
    monkeypatch.setattr(runner, "executed", only_note)
    for flags in ([], ["--all"]):
        assert cli("reproduce", *flags, "--out", tmp_path / str(len(flags))).returncode == 0
    every = sorted(ROOT.glob("notebooks/*.ipynb"))
    assert list(map(list, planned)) == [every[:9], every]


def test_a_folder_with_other_peoples_files_is_refused(tmp_path):
    (tmp_path / "notebooks").mkdir()
    done = cli("reproduce", "--out", tmp_path)
    assert done.returncode == 2 and "notebooks" in done.stderr


@pytest.mark.slow
def test_plain_papermill_converts_and_checks_parameters(tmp_path):
    def papermill(*parameters):
        command = [
            sys.executable,
            "-m",
            "papermill",
            ROOT / "notebooks/05_eigenpolytopes.ipynb",
            "done.ipynb",
        ]
        return subprocess.run([*command, *parameters], cwd=tmp_path, capture_output=True, text=True)

    assert papermill("-y", "eps: 1e-7").returncode == 0
    assert (tmp_path / "results/figures/eigenpolytopes.pdf").exists()
    assert "Unknown parameter 'sede'" in papermill("-p", "sede", "1").stderr


@pytest.mark.slow
def test_an_error_inside_a_widget_fails_the_run(tmp_path, monkeypatch):
    cell = nbformat.v4.new_code_cell
    cells = [
        cell("out = ''", metadata={"tags": ["parameters"]}),
        cell("import ipywidgets\nipywidgets.interact(lambda x: 1 / x, x=0)"),
    ]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"language_info": {"name": "python"}})
    nbformat.write(notebook, tmp_path / "00_broken.ipynb")
    monkeypatch.setattr(runner, "notebook_folder", lambda: tmp_path)
    assert not reproduce(tmp_path / "out")
    assert "ZeroDivisionError" in (tmp_path / "out/claims.json").read_text()


@pytest.mark.slow
def test_a_run_starts_from_a_process_that_has_used_jupyter(tmp_path):
    """Its helper thread would be missing from a fork."""
    script = """
import asyncio, sys
from jupyter_core.utils import run_sync
from gi_lab.cli import main
async def nothing(): pass
async def inside_a_loop(): run_sync(nothing)()
asyncio.run(inside_a_loop())
sys.exit(main(["reproduce", "--only", "eigenpolytopes", "--out", sys.argv[1]]))
"""
    assert python(script, tmp_path, timeout=900).returncode == 0
    assert statuses(tmp_path)["ex4.2.i"] == "reproduced"


@pytest.mark.slow
def test_counts_do_not_depend_on_the_workers(no_data):
    one, two = ([(row["bt"], row["steps"]) for row in run_table1(runs=2, seed=3, workers=k)] for k in (1, 2))
    assert one == two and any(bt for bt, _ in one)


@pytest.mark.slow
def test_stand_ins_are_named_everywhere(tmp_path, no_data):
    done = cli(
        "reproduce",
        "--quick",
        "--only",
        "facebook",
        "--only",
        "table1",
        "-p",
        "runs",
        "2",
        *["-p", "stand_in_size", "300", "-p", "workers", "1", "-p", "timeout", "1e6"],
        "--out",
        tmp_path / "r",
    )
    assert done.returncode == 0 and "gi-lab data --download" in done.stdout
    claims = statuses(tmp_path / "r")
    assert claims["ex3.11.iii.solved"] == claims["table1.iso_r01N_s40"] == "stand-in"
    rows = list(csv.DictReader((tmp_path / "r/table1.csv").read_text().splitlines()))
    assert len(rows) == 22 and list(rows[0])[:7] == ["name", "n", "runs", "no_bt", "bt", "steps", "seconds"]


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_are_stored_with_fresh_and_plain_outputs(path):
    notebook = json.loads(path.read_bytes())
    assert notebook["metadata"].get("outputs_of") == store.fingerprint(notebook), f"Run make outputs LESSON={path.stem}"
    outputs = [output for cell in notebook["cells"] for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= (4 if path in lessons() else 1)
    assert path.stat().st_size < 600_000 and "widgets" not in notebook["metadata"]
    assert not any(output["output_type"] == "error" or output.get("name") == "stderr" for output in outputs)
    text = re.sub(r"[A-Za-z0-9+/=]{200,}", "", json.dumps(outputs))
    assert not re.search(r"widget-view|Warning| at 0x|(?<![\w<.])/[a-z]+/\w+|\[failed]|\[stand-in]", text)
    assert not re.search("strongly regular, generated|in place of BREC", text), "Its outputs need the outside data."


@pytest.mark.slow
def test_a_quick_run_shares_no_names_between_notebooks(tmp_path, monkeypatch):
    for name, source in {"00_gives": "left = 1", "01_takes": "left"}.items():
        cells = [nbformat.v4.new_code_cell("out = ''", metadata={"tags": ["parameters"]})]
        cells.append(nbformat.v4.new_code_cell(source))
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"language_info": {"name": "python"}})
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
    monkeypatch.setattr(runner, "notebook_folder", lambda: tmp_path)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert not reproduce(tmp_path / "out", quick=True)
    assert statuses(tmp_path / "out") == {"01_takes.runs": "failed"}
