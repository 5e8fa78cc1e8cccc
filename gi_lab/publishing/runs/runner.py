"""Choose the notebooks of a run, and gather what they leave."""

import json
import os
import platform
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from ...core.errors import InputError, unknown
from ...core.storage import read_json, write_json
from ...studies.datasets import inventory
from ...studies.parameters import like
from ..lessons import declared, notebook_folder
from .kernels import executed

FORMAT = 1
_PACKAGES = "gi-lab numpy scipy networkx numba matplotlib ipywidgets anywidget papermill pynauty igraph"


def _called(name: str, notebooks: list[Path]) -> list[Path]:
    """The notebook of that name, with or without its number; or else all whose names hold it."""
    word = name.removesuffix(".ipynb").replace("-", "_")
    matches = [path for path in notebooks if word in (path.stem, path.stem[3:])]
    matches = matches or [path for path in notebooks if word in path.stem]
    if not matches:
        raise unknown("notebook", name, (path.stem[3:] for path in notebooks))
    return matches


def _parameters(notebook: Path, overrides: Mapping[str, Any], quick: bool) -> dict[str, Any]:
    """Its metadata holds its "quick" settings, and lists the parameters that may be "paths"."""
    parameters, about = declared(notebook), read_json(notebook)["metadata"]
    given = {**about.get("quick", {}), **overrides} if quick else overrides
    for name, value in given.items():
        if name in about.get("paths", ()) and os.path.isfile(str(value)):
            value = os.path.abspath(value)  # the notebook runs in another folder
        if name in parameters:
            parameters[name] = like(parameters[name], name, value)
    return parameters


def planned(only: Sequence[str], overrides: Mapping[str, Any], quick: bool, beyond: bool) -> dict[Path, dict[str, Any]]:
    """The notebooks to run, with all their parameters."""
    chosen = sorted(notebook_folder().glob("*.ipynb"))
    if only:
        chosen = sorted({path for name in only for path in _called(name, chosen)})
    elif not beyond:
        chosen = [path for path in chosen if not read_json(path)["metadata"].get("beyond_paper")]
    known = {name for path in chosen for name in declared(path)}
    for name in overrides:
        if name == "out":
            raise InputError("Set the output folder with --out.")
        if name not in known:
            raise unknown("parameter", name, known)
    return {path: _parameters(path, overrides, quick) for path in chosen}


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in _PACKAGES.split():
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return versions


def _commit() -> str | None:
    """Of a checkout, with "-dirty" if its files have changed since; or the one from which pip has installed gi-lab."""
    root = Path(__file__).parents[3]
    with suppress(OSError, subprocess.CalledProcessError, metadata.PackageNotFoundError):
        if (root / ".git").exists():
            command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
            return subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout.strip()
        origin = json.loads(metadata.distribution("gi-lab").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id")
    return None


def gather(work: Path, run: dict[str, Any]) -> list[dict[str, str]]:
    """Write run.json and claims.json for the notebooks that have ended, and return their claims."""
    claims: list[dict[str, str]] = []
    for name, entry in run["notebooks"].items():
        path = work / "claims" / f"{name}.json"
        claims += read_json(path) if path.exists() else []
        if entry.get("error"):
            claim = {
                "id": f"{name}.runs",
                "paper": "(The notebook runs to its end.)",
                "computed": entry["error"],
            }
            claims.append({**claim, "status": "failed", "notebook": name})
    run["tables"] = sorted(path.name for path in work.glob("*.csv"))
    write_json(work / "run.json", run)
    write_json(work / "claims.json", claims)
    return claims


def new_run(quick: bool) -> dict[str, Any]:
    """What run.json holds before the first notebook has ended."""
    return {
        "format": FORMAT,
        "started": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
        "status": "interrupted",
        "quick": quick,
        "machine": f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores",
        "commit": _commit(),
        "versions": _versions(),
        "missing_data": sorted({advice for _, present, advice in inventory() if not present}),
        "notebooks": {},
    }


def execute(plan: dict[Path, dict[str, Any]], work: Path, run: dict[str, Any]) -> None:
    """Run the notebooks in `work`. Their progress is in `run`, also if this is interrupted."""
    gather(work, run)
    (work / "notebooks").mkdir()
    with closing(executed(plan, work.resolve(), share=run["quick"])) as ended:
        for number, (source, error, seconds) in enumerate(ended, 1):
            entry = {"parameters": {**plan[source], "out": "."}, "error": error, "seconds": round(seconds, 1)}
            run["notebooks"] = dict(sorted({**run["notebooks"], source.stem: entry}.items()))
            tally = _tally([claim for claim in gather(work, run) if claim["notebook"] == source.stem])
            print(f"[{number}/{len(plan)}] {source.stem:<26}{seconds:6.1f} s  {tally or 'no claims'}", flush=True)
    claims = gather(work, run)
    run["status"] = "failed" if any(claim["status"] == "failed" for claim in claims) else "passed"


def _tally(claims: list[dict[str, str]]) -> str:
    return ", ".join(f"{count} {status}" for status, count in Counter(c["status"] for c in claims).most_common())


def summarize(work: Path, run: dict[str, Any]) -> None:
    claims = read_json(work / "claims.json")
    print(f"The run {'was ' * (run['status'] == 'interrupted')}{run['status']}. Claims: {_tally(claims) or 'none'}.")
    if any(claim["status"] == "stand-in" for claim in claims):
        print("Seeded stand-ins took the place of outside data.", *run["missing_data"], sep="\n  ")
    for claim in claims:
        if claim["status"] == "failed":
            print(f"FAILED in {claim['notebook']}: {claim['id']}: {claim['computed']}", file=sys.stderr)
