"""Algorithm 2 beside its earlier self, which decomposed the matrix for each test. It needs a clone with its history.

Run: python -m benchmarks.updates [COMMIT [CAP]]. Each version runs in a process of its own, on the same pairs.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from time import process_time

import numpy as np
from threadpoolctl import threadpool_limits

import gi_lab as gi

ROOT = Path(__file__).parents[1]
LARGE = {"paley": (401, 601, 1009), "latin": (20, 25), "lattice": (20, 25), "triangular": (29, 35)}


def serve():
    """Solve the pairs that arrive, and answer with the seconds, the mapping and the backtracks of each."""
    gi.solve(gi.generators.cycle(5), gi.generators.cycle(5), method="perturbation")
    while job := pickle.load(sys.stdin.buffer):
        start = process_time()
        result = gi.solve(*job[0], method="perturbation", timeout=job[1])
        pickle.dump((process_time() - start, result.mapping, result.backtracks), sys.stdout.buffer)
        sys.stdout.flush()


def race(versions, pair, cap):
    """The seconds of each version, and whether the first ran out of time."""
    answers = []
    for version in versions:
        pickle.dump((pair, cap), version.stdin)
        version.stdin.flush()
        answers.append(pickle.load(version.stdout))
    (before, *old), (now, *new) = answers
    assert new[0] and old[0] in (None, new[0]) and (old[0] is None or old == new)
    return before, now, old[0] is None


def compare(versions, cap):
    from gi_lab.studies.sweeping import relabelled_pair

    times = {}
    for row, data in enumerate(gi.studies.table1_graphs()):
        A = gi.spectral.adjacency(data.graph)
        times[data.name] = np.sum([race(versions, relabelled_pair(A, 0, row, run), cap) for run in range(20)], axis=0)
    before, now, _ = sum(times.values())
    least, name = min((one[0] / one[1], name) for name, one in times.items())
    print(f"Table 1 x 20: {before:.1f} s before, {now:.1f} s now, {before / now:.1f} times; least {least:.2f}, {name}")
    ratios = []
    for family, sizes in LARGE.items():
        for size in sizes:
            pair = relabelled_pair(gi.spectral.adjacency(getattr(gi.generators, family)(size)), 0, size)
            before, now, is_capped = race(versions, pair, cap)
            start = process_time()
            np.linalg.eigh(pair)
            floor = process_time() - start
            ratios.append(before / now)
            gain = f"{'over ' * is_capped}{before:.1f} s before, {now:.2f} s now, {before / now:.0f} times"
            print(f"{family}({size}), n = {len(pair[0])}: {gain}; {now / floor:.1f} times two eigh", flush=True)
    print(f"Geometric mean: {geometric_mean(ratios):.1f} times")


def main(commit="d1f7ce8", cap="60"):
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit, "gi_lab"], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
        command = [sys.executable, "-P", __file__, "serve"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        versions = [
            subprocess.Popen(command, env={**os.environ, "PYTHONPATH": str(at)}, **pipes) for at in (folder, ROOT)
        ]
        compare(versions, float(cap))
        for version in versions:
            version.communicate(pickle.dumps(None))


if __name__ == "__main__":
    with threadpool_limits(1):
        serve() if sys.argv[1:] == ["serve"] else main(*sys.argv[1:])
