"""gi-lab compare beside igraph's readers and bliss, as whole processes; and the memory that reading takes.

Run: python -m benchmarks.reading [memory]
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

# igraph loads matplotlib if it can, which would cost it most of a second.
IGRAPH = """
import sys
sys.modules["matplotlib"] = None
import igraph
a, b = (getattr(igraph.Graph, sys.argv[1])(name, directed=False) for name in sys.argv[2:])
same, mapping, _ = a.isomorphic_bliss(b, return_mapping_12=True)
names = [g.vs["name"] if "name" in g.vertex_attributes() else range(g.vcount()) for g in (a, b)]
sys.stdout.write("".join(f"{u}\\t{names[1][v]}\\n" for u, v in zip(names[0], mapping)))
sys.exit(not same)
"""
COMPARE = [sys.executable, "-m", "gi_lab", "compare"]
READ = [sys.executable, "-c", "import sys, gi_lab; gi_lab.read_graph(sys.argv[1])"]


def run(*command):
    """Seconds, and the peak memory in GB."""
    start = perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    printed = child.stdout.read().count(b"\n")
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0 and (printed > 10_000 or command[2] == READ[2]), command
    return perf_counter() - start, usage.ru_maxrss / 1e6


def edges(n, m):
    ends = np.sort(np.random.default_rng(0).integers(n, size=(m + m // 100, 2)), axis=1)
    return np.random.default_rng(1).permutation(np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0))[:m]


def pair(folder, n, m, line, top="", bottom=""):
    """A random graph under two labellings. The line's third field is a weight."""
    rng, ends = np.random.default_rng(2), edges(n, m)
    for name in "ab":
        order = rng.permutation(m)
        rows = zip(*(rng.permutation(n)[ends[order]] + 1).T.tolist(), (order / 7).tolist())
        with open(path := Path(folder, name), "w") as file:
            file.writelines([top, *(line.format(*row) for row in rows), bottom])
        yield path


def speed(folder):
    for name, n, line, reader in [
        ("numbered, 200,000 vertices", 200_000, "{} {}\n", "Read_Edgelist"),
        ("numbered, 20,000 vertices", 20_000, "{} {}\n", "Read_Edgelist"),
        ("named, 200,000 vertices", 200_000, "user{} user{}\n", "Read_Ncol"),
    ]:
        files = list(pair(folder, n, 10**6, line))
        runs = [(run(*COMPARE, *files), run(sys.executable, "-c", IGRAPH, reader, *files)) for _ in range(9)]
        ours, theirs = np.median(runs, axis=0)
        print(f"{name}: {ours[0]:.2f} s; igraph {theirs[0]:.2f} s; ", end="")
        print(f"ratio {ours[0] / theirs[0]:.2f}; read_graph {run(*READ, files[0])[0]:.1f} s", flush=True)


def memory(folder):
    """Each file has 2,000,000 edges. The estimates in formats/limits.py must stay below these figures."""
    n, m = 500_000, 2_000_000
    for name, line, *around in [
        ("edge list", "{} {}\n"),
        ("CSV, weighted arcs", "n{},n{},{},directed\n", "source,target,weight,type\n"),
        ("typed edges", "{}-{}\n"),
        ("DIMACS", "a {} {} {}\n", f"p sp {n} {m}\n"),
        ("GraphML", '<edge source="{}" target="{}"/>\n', "<graphml><graph>", "</graph></graphml>"),
        ("GEXF", '<edge source="{}" target="{}"/>\n', "<gexf><graph><edges>", "</edges></graph></gexf>"),
    ]:
        files = list(pair(folder, n, m, line, *around))
        both, one, size = run(*COMPARE, *files), run(*READ, files[0]), files[0].stat().st_size / 1e6
        print(f"{name}, {size:.0f} MB: compare {both[1]:.1f} GB; read_graph {one[1]:.1f} GB", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        (memory if sys.argv[1:] else speed)(folder)
