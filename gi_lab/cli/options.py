"""The commands and their options."""

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from .. import __version__


def _command(commands: Any, module: str, name: str, summary: str, *examples: str) -> ArgumentParser:
    command = commands.add_parser(
        name,
        help=summary,
        description=summary,
        epilog="examples:\n" + "\n".join(f"  {example}" for example in examples),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    command.set_defaults(run=(module, name))
    return command


def _workbench(commands: Any) -> None:
    add = _command(
        commands, "workbench", "reproduce", "Recompute the paper and check its claims. Exits 1 if one fails.",
        "gi-lab reproduce --quick", "gi-lab reproduce --only table1 -p runs 1000 -p seed 7 --out big",
    ).add_argument  # fmt: skip
    add("--quick", action="store_true", help="smaller samples")
    add("--only", action="append", default=[], metavar="NAME", help="run this notebook; may be repeated")
    add("-p", "--parameter", action="append", default=[], nargs=2, metavar=("NAME", "VALUE"),
        help="set a parameter in each notebook that has it")  # fmt: skip
    add("--out", type=Path, default=Path("results"), metavar="DIR", help="default: results")

    add = _command(
        commands, "workbench", "data", "Show which outside data is in the data folder (GI_LAB_DATA).",
        "gi-lab data", "gi-lab data --download",
    ).add_argument  # fmt: skip
    add("--download", action="store_true", help="fetch the Facebook graph from SNAP")
    add("--url", help="download from this mirror; the checksum stays the same")
    add("--require", action="store_true", help="exit 1 if anything is missing")


def _studies(commands: Any) -> None:
    add = _command(
        commands, "workbench", "bench", "Time the exact solver beside bliss, nauty, Traces and VF2++.",
        "gi-lab bench", "gi-lab bench --full --cap 10 --slow-cap 1 --out bench",
    ).add_argument  # fmt: skip
    add("--full", action="store_true", help="all sizes, and the sets in the data folder")
    add("--suite", action="append", default=[], help="table1, large, unions or multipedes; may be repeated")
    add("--cap", type=float, default=1.0, metavar="SECONDS", help="for one solver on one pair (default: 1)")
    add("--slow-cap", type=float, metavar="SECONDS", help="another cap for VF2++")
    add("--runs", type=int, default=3, help="relabellings of each pair (default: 3)")
    add("--seed", type=int, default=0)
    add("--workers", type=int, default=1, help="pairs timed at once; more are quicker, and noisier (default: 1)")
    add("--out", type=Path, metavar="DIR", help="also write bench.csv and a plot there")


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="gi-lab",
        description="A workbench for spectral graph isomorphism.",
        epilog="For options and examples: gi-lab COMMAND --help",
    )
    top.add_argument("--version", action="version", version=f"gi-lab {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    _workbench(commands)
    _studies(commands)
    return top
