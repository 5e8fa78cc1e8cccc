"""How soon a widget answers an edit, in JupyterLab and chromium: from the release of the mouse to the new sentence.

Run: python -m benchmarks.widgets. With a file name, it records the README's animation there instead.
"""

import io
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PIL import Image

from tests.browser import Widget, jupyterlab

SET_UP = """import networkx as nx
from gi_lab.display.widgets import *
graph = nx.gnm_random_graph(30, 60, seed=0)"""
STOPWATCH = """box => {
    box.times = [];
    box.addEventListener("pointerup", () => { box.start = performance.now(); }, true);
    new MutationObserver(() => requestAnimationFrame(() => box.times.push(performance.now() - box.start)))
        .observe(box.querySelector(".gi-status"), {childList: true});
}"""


def measure(lab):
    page = lab.show(SET_UP, "sketchpad(graph)", "compare_graphs(graph, graph)")
    for name, view in (("sketchpad", "drawing"), ("compare", "graph A")):
        widget = Widget(page, name)
        widget.box.evaluate(STOPWATCH)
        for k in range(40):  # an edge, and then the same again
            for v in (k // 2, k // 2 + 7):
                widget.click(widget.vertex(view, v))
            page.wait_for_timeout(300)  # asking the page sooner would take the time of its one thread
            widget.settle()
        times = widget.box.evaluate("box => box.times")
        print(f"{name}: {len(times)} edits of 30 vertices, median {median(times):.0f} ms, most {max(times):.0f} ms")


def record(lab, path):
    page, frames = lab.show(SET_UP, "sketchpad()", "compare_graphs()"), []

    def shoot(widget, milliseconds):
        widget.settle()
        picture = Image.new("RGB", (848, 545), "white")
        picture.paste(Image.open(io.BytesIO(widget.box.screenshot())))
        frames.append((picture.quantize(64, dither=0), milliseconds))

    pad = Widget(page, "sketchpad")
    shoot(pad, 1200)
    pad.click(pad.vertex("drawing", 0))
    shoot(pad, 600)
    pad.press("Loop")
    shoot(pad, 1500)
    pad.click(pad.view("eigenvalues").locator(".gi-dot").nth(3))
    shoot(pad, 1500)
    pair = Widget(page, "compare")
    for v in (0, 4):
        pair.point(pair.vertex("graph A", v))
        shoot(pair, 900)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 5"))
    pair.press("Move A onto B")
    for _ in range(15):
        page.clock.run_for(100)
        shoot(pair, 100)
    shoot(pair, 1800)
    pictures, durations = zip(*frames)
    pictures[0].save(path, save_all=True, append_images=pictures[1:], duration=list(durations), loop=0)


if __name__ == "__main__":
    with TemporaryDirectory() as folder, jupyterlab(Path(folder)) as lab:
        record(lab, sys.argv[1]) if sys.argv[1:] else measure(lab)
