import os
import signal
from pathlib import Path

import pytest

# The matrices here are small and the workers share the cores, so more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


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
