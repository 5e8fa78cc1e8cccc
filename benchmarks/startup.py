"""How long a new install takes to answer, beside the import of the libraries that it needs; and to compile."""

import compileall
import os
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import networkx as nx

import gi_lab

JOBS = {
    "import networkx, scipy.sparse": ["-c", "import networkx, scipy.sparse"],
    "gi-lab compare": ["-m", "gi_lab", "compare", "a.g6", "b.g6"],
    "import of the widgets": ["-c", "import gi_lab.display.widgets"],
    "the first widgets of lesson 00": [
        "-c",
        "from gi_lab.display import widgets as w; w.sketchpad(); w.compare_graphs()",
    ],
}


def seconds(folder: str, arguments: list[str]) -> float:
    start, env = perf_counter(), os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
    subprocess.run([sys.executable, *arguments], cwd=folder, env=env, check=True, capture_output=True)
    return perf_counter() - start


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        shutil.copytree(
            Path(gi_lab.__file__).parent, Path(folder, "gi_lab"), ignore=shutil.ignore_patterns("__pycache__")
        )
        compileall.compile_dir(folder, quiet=1)  # as pip does
        for seed, name in enumerate(("a.g6", "b.g6")):
            nx.write_graph6(gi_lab.generators.relabel(nx.petersen_graph(), seed), Path(folder, name))
        times = list(map(median, zip(*([seconds(folder, job) for job in JOBS.values()] for _ in range(7)))))
        for name, time in zip(JOBS, times):
            print(f"{name}: {time:.2f} s, {time / times[0]:.2f} of the first")
        for name in ("compiling", "a new process with the cache"):
            print(f"{name}: {seconds(folder, ['-c', 'import gi_lab.exact as e; e.load()']):.1f} s")
