"""The live book over loopback: its first answer beside a bare Pyodide, and its later ones beside JupyterLab.

Run: python -m benchmarks.site SITE, on a site that was published with --pyodide.
"""

import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from tests.browser import Widget, jupyterlab, served

from .widgets import STOPWATCH

BARE = """importScripts("../pyodide/pyodide.js");
loadPyodide({indexURL: new URL("../pyodide/", location).href}).then(async (pyodide) => {
    const {first} = await (await fetch("site.json")).json();
    await pyodide.loadPackage(first.filter((name) => !name.startsWith("gi_lab")));
    pyodide.runPython("import scipy, networkx");
    postMessage("done");
});"""


def bare(page):
    page.evaluate("new Promise(done => { new Worker('../python/bare.js').onmessage = () => done(); })")


def edit(page, k=0):
    widget = Widget(page, "compare")
    for v in (k // 2 % 6, k // 2 % 6 + 6):
        widget.click(widget.vertex("graph A", v))
    return widget


def first_edit(page):
    edit(page).settle()


def first_picture(page):
    widget = Widget(page, "noise")
    widget.control("% dropped").fill("10")
    widget.settle()


def later_edits(page):
    """Each second edit undoes the one before, so that half of the answers need a search."""
    Widget(page, "compare").box.evaluate(STOPWATCH)
    for k in range(40):
        widget = edit(page, k)
        page.wait_for_timeout(300)
        widget.settle()
    times = widget.box.evaluate("box => box.times")
    return f"on 12 vertices, a no in {median(times[0::2]):.0f} ms and a yes in {median(times[1::2]):.0f} ms"


def measure(lab, server):
    def timed(chapter, act):
        page = lab.browser.new_page()  # with an empty cache
        server.sent.clear()
        page.goto(f"{server.address}/book/{chapter}.html")
        start = perf_counter()
        act(page)
        seconds = perf_counter() - start
        page.close()
        return seconds, sum(size for _, size in server.sent) / 1e6

    cases = {"bare": ("claims", bare), "first answer": ("00_start_here", first_edit)}
    cases["first picture"] = "11_noisy_graphs", first_picture
    rounds = [{name: timed(*case) for name, case in cases.items()} for _ in range(5)]
    for name in cases:
        ratio = median(one[name][0] / one["bare"][0] for one in rounds)
        seconds, size = map(median, zip(*(one[name] for one in rounds)))
        print(f"{name}: {seconds:.1f} s, {ratio:.2f} of bare, {size:.1f} MB")

    page = lab.browser.new_page()
    page.goto(f"{server.address}/book/00_start_here.html")
    first_edit(page), first_edit(page)
    print("book:", later_edits(page))
    page.close()
    page = lab.show("from gi_lab.display.widgets import *", "compare_graphs()")
    print("JupyterLab:", later_edits(page))


if __name__ == "__main__":
    with TemporaryDirectory() as home:
        site = shutil.copytree(sys.argv[1], Path(home, "site"))
        (site / "python/bare.js").write_text(BARE)
        with served(site) as server, jupyterlab(Path(home)) as lab:
            measure(lab, server)
