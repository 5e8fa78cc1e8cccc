"""Choose the notebooks of a run, and gather what they leave."""

import os
import platform
import sys
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing
from importlib import metadata
from pathlib import Path
from typing import Any

from ..result import InputError, unknown
from ..storage import move_all, read_json, write_json
from ..studies.datasets import inventory
from .book import write_book
from .chapter import Edition
from .lanes import executed
from .parameters import declared, like, notebook_folder

FORMAT = 1
_PACKAGES = "gi-lab numpy scipy networkx numba matplotlib ipywidgets anywidget papermill pynauty igraph"
OWN = ("run.json", "index.html", "book", "claims.json", "claims", "notebooks", "figures")


def planned(only: Sequence[str], overrides: Mapping[str, Any], quick: bool, beyond: bool) -> dict[Path, dict[str, Any]]:
    """The notebooks to run, with all their parameters. A notebook's metadata holds its quick settings."""
    every = sorted(notebook_folder().glob("*.ipynb"))
    chosen = set()
    for name in only:
        word = name.removesuffix(".ipynb").replace("-", "_")
        matches = [path for path in every if word in (path.stem, path.stem[3:])]
        matches = matches or [path for path in every if word in path.stem]
        if not matches:
            raise unknown("notebook", name, (path.stem[3:] for path in every))
        chosen.update(matches)
    if not only:
        chosen = {path for path in every if beyond or not read_json(path)["metadata"].get("beyond_paper")}
    plan = {path: declared(path) for path in every if path in chosen}
    known = {name for parameters in plan.values() for name in parameters}
    for name in overrides:
        if name == "out":
            raise InputError("Set the output folder with --out.")
        if name not in known:
            raise unknown("parameter", name, known)
    for path, parameters in plan.items():
        given = {**(read_json(path)["metadata"].get("quick", {}) if quick else {}), **overrides}
        parameters.update({k: like(parameters[k], k, value) for k, value in given.items() if k in parameters})
    return plan


def _new_folder(out: Path, started: str) -> Path:
    name = started.replace(":", "")
    folder, copies = out / "runs" / name, 1
    while folder.exists():
        copies += 1
        folder = out / "runs" / f"{name}-{copies}"
    folder.mkdir(parents=True)
    return folder


def _work_folder(out: Path, started: str) -> Path:
    """`out` itself if it holds no results yet, and else a folder below it."""
    if (out / "run.json").is_file():
        try:
            read_json(out / "run.json")["started"]
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{out / 'run.json'} is not from gi-lab. Choose another --out folder.") from None
        return _new_folder(out, started)
    # A notebook run on its own leaves claims/ and figures/, but no record of a run.
    if taken := [name for name in OWN if (out / name).exists()] + [path.name for path in out.glob("*.csv")]:
        raise InputError(f"{out} holds {taken[0]}, which a run could overwrite. Choose another --out folder.")
    out.mkdir(parents=True, exist_ok=True)
    return out


def _promote(work: Path, out: Path) -> Path:
    """Move the earlier results to runs/, and the new ones to their place."""
    earlier = read_json(out / "run.json")
    shelf = _new_folder(out, earlier["started"])
    new = [path.name for path in work.iterdir()]
    old = [name for name in sorted({*OWN, *earlier["tables"], *new}) if (out / name).exists()]
    try:
        move_all([(out / name, shelf / name) for name in old] + [(work / name, out / name) for name in new])
    except PermissionError as error:
        shelf.rmdir()
        raise InputError(f"{error.strerror} The run passed, and its results are in {work}.") from None
    work.rmdir()
    return shelf


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in _PACKAGES.split():
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return versions


def _gather(work: Path, run: dict[str, Any]) -> list[dict[str, str]]:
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
        "versions": _versions(),
        "missing_data": sorted({advice for _, present, advice in inventory() if not present}),
        "notebooks": {},
    }


def execute(plan: dict[Path, dict[str, Any]], work: Path, run: dict[str, Any], edition: Edition) -> None:
    """Run the notebooks in `work`, with their progress in `run`, and write the book of as many as have ended."""
    _gather(work, run)
    (work / "notebooks").mkdir()
    try:
        with closing(executed(plan, work.resolve(), share=run["quick"])) as ended:
            for number, (source, error, seconds) in enumerate(ended, 1):
                entry = {"parameters": {**plan[source], "out": "."}, "error": error, "seconds": round(seconds, 1)}
                run["notebooks"] = dict(sorted({**run["notebooks"], source.stem: entry}.items()))
                tally = _tally([claim for claim in _gather(work, run) if claim["notebook"] == source.stem])
                print(f"[{number}/{len(plan)}] {source.stem:<26}{seconds:6.1f} s  {tally or 'no claims'}", flush=True)
        claims = _gather(work, run)
        run["status"] = "failed" if any(claim["status"] == "failed" for claim in claims) else "passed"
    finally:
        write_book(work, run, _gather(work, run), edition)


def reproduce(
    out: Path, only: Sequence[str] = (), overrides: Mapping[str, Any] = {}, quick: bool = False, beyond: bool = False
) -> bool:
    """Run, report, and say whether every claim held. Earlier results give way only to a run that passes."""
    plan, run = planned(only, overrides, quick, beyond), new_run(quick)
    work = _work_folder(out, run["started"])
    try:
        execute(plan, work, run, Edition())
        if work != out and run["status"] == "passed":
            print(f"The earlier results are now in {_promote(work, out)}.")
            work = out
    finally:
        summarize(work, run)
        print(f"Book: {work / 'index.html'}")
    return run["status"] == "passed"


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
