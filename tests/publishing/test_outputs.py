"""A command that is run again into one folder loses no file of its user's, and no change to one of its own."""

import json
import shutil

import pytest

from gi_lab.publishing.runs import runner

from ..oracles import ROOT, cli
from .test_book_files import ROSTER, SAVED

COMMANDS = {  # with a file that each writes
    "mark work.json --roster class.csv": "index.html",
    "bench --suite unions --cap 0.001 --runs 1": "figures/bench.png",
    "census --vertices 3 --workers 1": "summary.csv",
    "reproduce --only start": "claims.json",
}
CASES = [pytest.param(*case, marks=[pytest.mark.slow] * ("bench" in case[0])) for case in COMMANDS.items()]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "executed", lambda *_, **__: (one for one in ()))
    (tmp_path / "work.json").write_text(SAVED, "utf-8")
    (tmp_path / "class.csv").write_bytes(ROSTER)
    return lambda command: cli(*command.split(), "--out", "out", cwd=tmp_path)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("command, own", CASES)
def test_a_changed_file_is_moved_aside_and_others_stay(run, tmp_path, command, own):
    assert run(command).returncode == 0
    (path := tmp_path / "out" / own).write_bytes(b"changed")
    (mine := path.with_name("mine.csv")).write_bytes(b"mine")
    assert run(command).returncode == 0
    assert mine.read_bytes() == b"mine" and path.read_bytes() != b"changed"
    assert b"changed" in contents(tmp_path / "out").values()


@pytest.mark.parametrize("command, own", COMMANDS.items())
def test_someone_elses_file_in_the_way_is_refused(run, tmp_path, command, own):
    (path := tmp_path / "out" / own).parent.mkdir(parents=True)
    path.write_bytes(b"mine")
    assert run(command).returncode == 2 and path.read_bytes() == b"mine"


@pytest.mark.parametrize("change", [lambda text: text + "a note\n", lambda text: text.replace("free", "FREE")])
def test_a_census_does_not_go_on_in_a_changed_table(run, tmp_path, change):
    assert run(command := "census --vertices 3 --workers 1").returncode == 0
    path = tmp_path / "out/graphs.csv"
    path.write_text(changed := change(path.read_text()))
    assert "has been changed" in run(command).stderr and path.read_text() == changed


def test_a_stored_run_of_format_1_is_moved_aside_whole(run, tmp_path):
    (out := tmp_path / "out").joinpath("notebooks").mkdir(parents=True)
    shutil.copy(ROOT / "tests/cases/run_v1.json", out / "run.json")
    (out / "notebooks/05_eigenpolytopes.ipynb").write_text("{}")
    before = {path.relative_to(out): content for path, content in contents(out).items()}
    assert run("reproduce --only start").returncode == 0
    aside = out / "runs" / json.loads(before[(out / "run.json").relative_to(out)])["started"].replace(":", "")
    assert {path.relative_to(aside): content for path, content in contents(aside).items()} == before
