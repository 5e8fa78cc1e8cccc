import os
from pathlib import Path

import pytest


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
