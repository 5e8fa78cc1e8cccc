"""Record what a commit promises, in releases/COMMIT.json. Run: make record-release COMMIT=...

The commit's own package is unpacked and asked in another process, so the working tree plays no part.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..oracles import ROOT
from .pins import LESSONS, PINS

RELEASES = Path(__file__).with_name("releases")


def write(target):
    """Runs on the unpacked commit. Each entry gets a line of its own."""
    assert LESSONS[0].is_relative_to(Path.cwd()), "The package of the working tree was imported."
    sections = []
    for pin in PINS:
        entries = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in pin().items())
        sections.append(f'"{pin.__name__}": {{\n' + ",\n".join(entries) + "\n}")
    Path(target).write_text("{\n" + ",\n".join(sections) + "\n}\n")


def record(commit):
    name = subprocess.check_output(["git", "rev-parse", "--short=7", f"{commit}^{{commit}}"], cwd=ROOT, text=True)
    if (target := RELEASES / f"{name.strip()}.json").exists():
        sys.exit(f"{target} exists, and the record of a release never changes.")
    with TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        subprocess.run(["git", "archive", "--output", archive, commit, "gi_lab", "notebooks"], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder)
        script = "import sys; from tests.promises.record import write; write(sys.argv[1])"
        env = os.environ | {"PYTHONPATH": str(ROOT)}  # for these tests; the current folder comes before it
        subprocess.run([sys.executable, "-c", script, target], cwd=folder, env=env, check=True)
    print(f"Recorded in {target.relative_to(ROOT)}. Commit that file.")


if __name__ == "__main__":
    record(sys.argv[1])
