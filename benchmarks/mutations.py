"""Break the paper's methods in plausible ways, in a copy of the package, and see a test fail for each.

Run: python -m benchmarks.mutations
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
TESTS = "tests/spectral"
BREAKS = {  # the file in spectral/, its text, and what takes its place
    "ignore the total cost": ("cost", "permutation].sum() < eps", "permutation].max(initial=0) < eps"),
    "ignore the eigenvalues": ("cost", "if (np.abs(sa.values - sb.values) >= tol.eigenvalue).any():", "if False:"),
    "leave friendly signs": ("cost", "W = W * np.where(friendly & (W.sum(axis=0) < 0), -1, 1)", "pass"),
    "leave unambiguous signs": ("cost", "W[:, rest[(lean_v * lean_w).sum(axis=0) < 0]] *= -1", "pass"),
    "take no absolute values": (
        "cost",
        "np.abs(V[:, ambiguous]), np.abs(W[:, ambiguous])",
        "V[:, ambiguous], W[:, ambiguous]",
    ),
    "measure by the wrong norm": ("cost", '"cityblock"', '"euclidean"'),
    "sort columns, not rows": (
        "cost",
        "np.sort(E, axis=1), np.sort(F, axis=1)",
        "np.sort(E, axis=0), np.sort(F, axis=0)",
    ),
    "leave out the projectors": (
        "cost",
        "spaces: list = np.flatnonzero(repeated &",
        "spaces: list = np.flatnonzero(False &",
    ),
    "group only equal eigenvalues": ("spectrum", "values[1:] - values[:-1] >= eps", "values[1:] > values[:-1]"),
    "trust an assignment": ("assignment", "referee.verified(seen.permutation):", "'trusted':"),
    "trust a unique assignment": ("perturbation", "referee.verified(permutation)", "'trusted'"),
    "give all loops one weight": ("looped", "unit * np.arange(1, len(vertices) + 1)", "unit"),
    "forget a graph's own loops": ("looped", "1 + (np.ptp([A.diagonal(), B.diagonal()]) if len(A) else 0)", "1"),
    "never backtrack": ("perturbation", "if not stack:", "if True:"),
    "miscount backtracks": ("perturbation", "record.backtracks += 1", "record.backtracks += 2"),
    "ignore rounding": ("rounding", "if self.doubt:", "if False:"),
}


def failing_test(file: str, old: str, new: str) -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        for part in "gi_lab", "tests":
            shutil.copytree(ROOT / part, Path(folder, part))
        path = Path(folder, "gi_lab/spectral", f"{file}.py")
        text = path.read_text("utf-8")
        assert text.count(old) == 1, f"{file}.py must hold {old!r} once"
        path.write_text(text.replace(old, new), "utf-8")
        command = [sys.executable, "-m", "pytest", "-xq", "-k", "not ctrl_c and not abandoned and not numba", TESTS]
        found = re.search(
            r"^FAILED \S+::(\w+)", subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout, re.M
        )
        return found and found[1]


if __name__ == "__main__":
    unnoticed = 0
    for name, change in BREAKS.items():
        test = failing_test(*change)
        unnoticed += not test
        print(f"{name:<32}{test or 'UNNOTICED'}", flush=True)
    sys.exit(bool(unnoticed))
