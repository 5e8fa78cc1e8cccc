"""The published site, served under a subfolder. GI_LAB_PYODIDE names a folder with Pyodide."""

import os
import re
import shutil
from pathlib import Path

import pytest

from ..oracles import WITHOUT_POSIX, process

PYODIDE = os.environ.get("GI_LAB_PYODIDE")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The one run of all lessons in the tests. It does without what Windows lacks; the book's tests run with it."""
    if built := os.environ.get("GI_LAB_SITE"):  # one that was published before, into a folder "our course"
        return Path(built)
    out = tmp_path_factory.mktemp("www") / "our course"
    flags = ["--homework", "03_assignment", *(["--pyodide", PYODIDE] if PYODIDE else [])]
    done = process("publish", "--quick", *flags, "--out", out, env=WITHOUT_POSIX)
    assert done.returncode == 0 and ("no outside request" in done.stdout) == bool(PYODIDE), done.stdout + done.stderr
    assert not re.search("WARNING|ERROR", done.stdout), done.stdout  # from Sphinx
    return out


@pytest.fixture(scope="module")
def browser():
    if not (PYODIDE and shutil.which("chromium")):
        pytest.skip("it needs chromium, and a folder with Pyodide that GI_LAB_PYODIDE names")
    from ..browser import chromium

    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(site):
    from ..browser import served

    with served(site.parent) as server:
        yield server


@pytest.fixture
def reader(browser, server):
    """Makes a `visit` with a browser of its own. No script may fail, and no request may leave or carry anything."""
    from ..browser import PATIENCE

    contexts, errors, requests = [], [], []

    def reader(script="", **device):
        contexts.append(context := browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | device))
        context.set_default_timeout(PATIENCE)
        context.add_init_script(script or ";")
        context.on("weberror", lambda error: errors.append(error.error.stack))
        context.on("request", lambda request: requests.append((request.method, request.url)))

        def visit(path):
            page = context.new_page()
            page.goto(f"{server.address}/our course/{path}")
            return page

        return visit

    yield reader
    for context in contexts:
        context.close()
    assert not errors and all(url.startswith((server.address, "blob:", "data:")) for _, url in requests)
    assert all(method == "GET" or "/api/" in url for method, url in requests)  # JupyterLite answers those itself


@pytest.fixture
def visit(reader):
    """Opens a page of the site."""
    return reader()
