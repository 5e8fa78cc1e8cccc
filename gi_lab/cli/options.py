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


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="gi-lab",
        description="A workbench for spectral graph isomorphism.",
        epilog="For options and examples: gi-lab COMMAND --help",
    )
    top.add_argument("--version", action="version", version=f"gi-lab {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    _workbench(commands)
    return top
