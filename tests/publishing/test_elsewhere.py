"""Colab, Windows and macOS, as far as Linux can imitate them."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import nbformat
import psutil
import pytest
from joblib import cpu_count

import gi_lab as gi
from gi_lab.core import storage
from gi_lab.display import widgets
from gi_lab.publishing.runs import runner

from ..oracles import WITHOUT_POSIX, cli, python

RUN = """import sys, pathlib
from gi_lab.publishing.runs import runner
from gi_lab.publishing.reproduce import reproduce
runner.notebook_folder = lambda: pathlib.Path(sys.argv[1])
sys.exit(not reproduce(pathlib.Path(sys.argv[1], "out"), quick=True))"""


def write_lessons(folder, *sources):
    for k, source in enumerate(sources):
        cells = [nbformat.v4.new_code_cell("out = ''", metadata={"tags": ["parameters"]})]
        cells.append(nbformat.v4.new_code_cell(source))
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"language_info": {"name": "python"}})
        nbformat.write(notebook, folder / f"0{k}_lesson.ipynb")


def test_colab_gets_the_metadata_that_it_needs(monkeypatch):
    output = SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=SimpleNamespace(_installed_url="m.js"))
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    data, metadata = widgets.sketchpad()._repr_mimebundle_()
    assert "image/png" in data
    assert metadata["application/vnd.jupyter.widget-view+json"] == {"colab": {"custom_widget_manager": {"url": "m.js"}}}


@pytest.mark.slow
def test_a_kernel_that_was_emptied_times_peers_without_fork(tmp_path):
    race = """import os
from gi_lab.studies import run_benchmark
assert not hasattr(os, "fork")
rows = run_benchmark(suites=["unions"], cap=0.01, runs=1)
assert [row["vf2pp"] for row in rows] == [float("inf")] * 2  # killed, and started again"""
    write_lessons(tmp_path, "first = 1", race)
    done = python(RUN, tmp_path, env=WITHOUT_POSIX | {"LOKY_MAX_CPU_COUNT": "1"})
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["", "1 / 0", "time.sleep(1e6)"], ids=["passed", "failed", "interrupted"])
def test_no_worker_outlives_a_run(tmp_path, ending):
    lesson = f"""import json, os, time, psutil
from gi_lab.core.storage import write_json
from pathlib import Path
from gi_lab.studies.jobs import run_jobs
list(run_jobs(os.getpid, [()] * 4, 2))
pids = [os.getpid(), *(one.pid for one in psutil.Process().children(recursive=True))]
write_json(Path({str(tmp_path / "pids")!r}), pids)
{ending}"""
    write_lessons(tmp_path, lesson)
    with subprocess.Popen([sys.executable, "-c", RUN, tmp_path], env=WITHOUT_POSIX, stderr=subprocess.DEVNULL) as run:
        while not (tmp_path / "pids").exists():
            assert run.poll() is None or (tmp_path / "pids").exists()
            time.sleep(0.1)
        if "sleep" in ending:
            run.send_signal(signal.SIGINT)
    pids = json.loads((tmp_path / "pids").read_text())
    left = [one for one in psutil.process_iter(["status"]) if one.pid in pids and one.info["status"] != "zombie"]
    assert len(pids) >= 3 and not left


@pytest.mark.slow
@pytest.mark.parametrize("cores", [1, 2])
@pytest.mark.parametrize("send", [os.kill, getattr(os, "killpg", os.kill)], ids=["to the process", "as a terminal"])
@pytest.mark.parametrize("moment", ["starting", "running"])
def test_ctrl_c_ends_every_kernel_and_starts_no_more(tmp_path, cores, send, moment):
    lesson = f"""import os, time
from gi_lab.studies.jobs import run_jobs
list(run_jobs(os.getpid, [()] * 4, 2))
open({str(tmp_path)!r} + f"/{{os.getpid()}}.running", "w").close()
time.sleep(1e6)"""
    write_lessons(tmp_path, lesson, lesson, lesson)
    env = os.environ | {"LOKY_MAX_CPU_COUNT": str(cores), "STARTED_BY": str(tmp_path)}
    expected = min(cores, cpu_count())

    def family():
        everyone = psutil.process_iter(["environ", "cmdline"])
        return [one for one in everyone if (one.info["environ"] or {}).get("STARTED_BY") == str(tmp_path)]

    def is_due():
        if moment == "starting":  # not any child will do, since git is asked for the commit before the run begins
            return any("ipykernel_launcher" in (one.info["cmdline"] or ()) for one in family())
        return len(list(tmp_path.glob("*.running"))) >= expected

    with subprocess.Popen([sys.executable, "-c", RUN, tmp_path], env=env, start_new_session=True) as run:
        while not is_due():
            assert run.poll() is None
            time.sleep(0.05)
        send(run.pid, signal.SIGINT)
    assert run.returncode == -signal.SIGINT
    assert psutil.wait_procs(family(), timeout=5)[1] == []
    assert len(list(tmp_path.glob("*.running"))) <= expected
    assert json.loads((tmp_path / "out/run.json").read_bytes())["status"] == "interrupted"


@pytest.fixture
def held(monkeypatch):
    """File names, each with how often Windows will refuse to rename or replace it."""
    refusals, replace = {}, os.replace

    def refusing(source, target):
        for name in (Path(source).name, Path(target).name):
            if refusals.get(name, 0) > 0:
                refusals[name] -= 1
                raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    monkeypatch.setattr(storage.time, "sleep", lambda _: None)
    return refusals


def test_a_virus_scanner_is_waited_for_and_excel_is_named(tmp_path, held):
    held["a.csv"] = 3
    gi.write_graph(gi.generators.cycle(3), path := tmp_path / "a.csv")
    held["a.csv"] = 100
    with pytest.raises((OSError, gi.InputError), match="a.csv.*open in another program"):
        gi.write_graph(gi.generators.cycle(4), path)
    assert len(gi.read_graph(path)) == 3 and list(tmp_path.iterdir()) == [path]


@pytest.mark.slow
def test_a_table_that_is_open_costs_neither_run(tmp_path, held, monkeypatch):
    write_lessons(tmp_path, "import time\nopen('table.csv', 'w').write(f'when\\n{time.time()}')")
    monkeypatch.setattr(runner, "notebook_folder", lambda: tmp_path)
    assert cli("reproduce", "--out", out := tmp_path / "out").returncode == 0
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    held["table.csv"] = 100
    done = cli("reproduce", "--out", out)
    (new,) = (out / "runs").iterdir()
    assert done.returncode == 2 and "table.csv" in done.stderr and f"results are in {new}" in done.stderr
    assert all(path.read_bytes() == content for path, content in before.items())
    assert (new / "index.html").exists() and (new / "table.csv").read_bytes() != before[out / "table.csv"]
