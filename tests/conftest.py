"""Fixtures for all tests, and their two tiers. CONTRIBUTING.md says which test belongs where."""

import math
import os
import signal
from collections import Counter
from pathlib import Path

import pytest

# The matrices here are small and the workers share the cores, so more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from gi_lab.exact import load  # noqa: E402
from gi_lab.exact.kernels.batch import LINES  # noqa: E402
from gi_lab.exact.kernels.jit import SOLVER  # noqa: E402
from gi_lab.studies.turns import TURNS  # noqa: E402

collect_ignore = ["without_posix"]  # the search for doctests would import it, and strip this process too


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks as slow what needs outside data, and the cases that a sample leaves out."""
    cases = Counter()
    for item in items:
        left_out = False
        if sample := item.get_closest_marker("sampled"):
            left_out = cases[item.function] % sample.args[0] != 0
            cases[item.function] += 1
        if left_out or "data" in item.fixturenames:
            item.add_marker("slow")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_finish(session):
    """In a fresh clone one worker compiles the solver at once, while the other runs the tests that do not need it."""
    needing = [item for item in session.items if "compiled" in item.fixturenames]
    others = [item for item in session.items if "compiled" not in item.fixturenames]
    session.items[:] = needing[:1] + others + needing[1:]


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_works():
    """A shell starts background jobs with SIGINT ignored, and the processes that we start would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("GI_LAB_DATA"):
        pytest.skip("GI_LAB_DATA does not name a folder of public benchmark graphs")
    return Path(os.environ["GI_LAB_DATA"])


@pytest.fixture
def no_data(tmp_path, monkeypatch):
    folder = tmp_path / "data"
    monkeypatch.setenv("GI_LAB_DATA", str(folder))
    return folder


@pytest.fixture(scope="session")
def compiled():
    """The solver in its compiled form. Without this or `plain`, a test gets what a user would: plain until it pays."""
    load()


@pytest.fixture
def plain(monkeypatch):
    """The kernels run as they do without numba."""
    monkeypatch.setattr("gi_lab.exact.kernels.jit._TELLING", math.inf)
    for unit in (SOLVER, TURNS, LINES):
        monkeypatch.setattr(unit, "lacks_numba", True)
        for kernel in unit.kernels:
            monkeypatch.setattr(kernel, "compiled", None)


@pytest.fixture(params=["compiled", "plain"])
def size(request, compiled):
    """Runs a test both ways. ``size(large, small)`` picks what suits this one."""
    if request.param == "plain":
        request.getfixturevalue("plain")
    return lambda large, small: large if request.param == "compiled" and not SOLVER.lacks_numba else small
