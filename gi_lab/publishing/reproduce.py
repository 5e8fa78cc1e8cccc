"""What ``gi-lab reproduce`` does: run the notebooks, and bind what they leave into a book."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .book.chapter import Edition
from .book.pages import write_book
from .runs.folders import Results
from .runs.runner import execute, gather, new_run, planned, summarize


def run_and_bind(plan: dict[Path, dict[str, Any]], work: Path, run: dict[str, Any], edition: Edition) -> None:
    """A run that fails or is interrupted still gets its book, of as many notebooks as have ended."""
    try:
        execute(plan, work, run)
    finally:
        write_book(work, run, gather(work, run), edition)


def reproduce(
    out: Path, only: Sequence[str] = (), overrides: Mapping[str, Any] = {}, quick: bool = False, beyond: bool = False
) -> bool:
    """Run, report, and say whether every claim held. Earlier results give way only to a run that passes."""
    plan, run = planned(only, overrides, quick, beyond), new_run(quick)
    results = Results(out, run["started"])
    try:
        run_and_bind(plan, results.work, run, Edition())
    finally:
        results.close(run["status"] == "passed")
        summarize(results.work, run)
        print(f"Book: {results.work / 'index.html'}")
    return run["status"] == "passed"
