"""gi-lab unique beside nauty's shortg, as whole commands. Run: python -m benchmarks.unique"""

import subprocess
import sys
from time import perf_counter

from gi_lab.studies.datasets import data_folder


def timed(command, text):
    start = perf_counter()
    classes = subprocess.run(command, input=text, capture_output=True, check=True).stdout.count(b"\n")
    return perf_counter() - start, classes


if __name__ == "__main__":
    inputs = {
        f"a million random graphs on {n} vertices": subprocess.check_output(
            f"nauty-genrang -q -g -S1 {n} 1000000".split()
        )
        for n in (8, 10)
    }
    inputs["strongly regular, 35 vertices"] = (data_folder() / "srg/sr351668.g6").read_bytes()
    for name, text in inputs.items():
        commands = [sys.executable, "-m", "gi_lab", "unique"], ["nauty-shortg", "-q"]
        (ours, found), (theirs, expected) = (min(timed(command, text) for _ in range(3)) for command in commands)
        assert found == expected
        print(f"{name}: {found:,} classes; {ours:.2f} s against {theirs:.2f} s, {ours / theirs:.2f} times as long")
