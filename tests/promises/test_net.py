"""Whatever a release wrote opens."""

import io
import pickle
import subprocess
import sys
import tarfile

import networkx as nx
import pytest

from ..formats import net
from ..oracles import ROOT

RELEASES = "7324ad8", "eaa29b1", "c295263", "d1f7ce8"
pytestmark = pytest.mark.xdist_group("releases")


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    """A folder for each, from git."""
    folders = [tmp_path_factory.mktemp(commit) for commit in RELEASES]
    for commit, folder in zip(RELEASES, folders):
        try:
            packed = subprocess.run(["git", "archive", commit, "gi_lab"], cwd=ROOT, capture_output=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            pytest.skip(f"git's history, with the release {commit}, is not here")
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
            archive.extractall(folder, filter="data")
    return folders


def by_release(folder, job, rows):
    command = [sys.executable, "-P", net.__file__, str(folder)]
    return pickle.loads(subprocess.check_output(command, input=pickle.dumps((job, list(rows)))))


@pytest.mark.slow
@pytest.mark.parametrize("writer", [0, 1, 2, 3, None], ids=[*RELEASES, "this version"])
def test_whatever_was_written_opens(request, writer):
    jobs = list(net.to_write(2000))
    if writer is None:
        written = [net.write(*job) for job in jobs]
    else:
        written = by_release(request.getfixturevalue("releases")[writer], "write", jobs)
    assert sum(data is not None for data in written) > 1400
    for (name, graph, options), data in zip(jobs, written):
        if data is not None:
            back, _ = net.read(name, data, {})
            assert isinstance(back, nx.Graph), (back, data)
            if name.endswith(("mtx", "dimacs", "npy", "npz", "6")):  # these number the vertices
                back = nx.relabel_nodes(back, dict(zip(back, graph, strict=True)))
            assert net.meaning(back) == net.meaning(graph), (name, data, options)
