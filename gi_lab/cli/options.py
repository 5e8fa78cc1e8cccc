"""The commands and their options."""

from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from .. import __version__
from ..core.brief import USUAL_WEIGHT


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


def _running(command: ArgumentParser, out: str) -> None:
    add = command.add_argument
    add("--quick", action="store_true", help="smaller samples")
    add("--only", action="append", default=[], metavar="NAME", help="run this notebook; may be repeated")
    add("-p", "--parameter", action="append", default=[], nargs=2, metavar=("NAME", "VALUE"),
        help="set a parameter in each notebook that has it")  # fmt: skip
    add("--out", type=Path, default=Path(out), metavar="DIR", help=f"default: {out}")


def _workbench(commands: Any) -> None:
    command = _command(
        commands, "workbench", "reproduce", "Recompute the paper and check its claims. Exits 1 if one fails.",
        "gi-lab reproduce --quick", "gi-lab reproduce --only table1 -p runs 1000 -p seed 7 --out big",
        "gi-lab reproduce --only perturbation --sweep eps 1e-15,1e-6,1e-2 --out swept",
    )  # fmt: skip
    _running(command, "results")
    command.add_argument("--all", action="store_true", help="also the notebooks that go beyond the paper")
    command.add_argument("--sweep", action="append", default=[], nargs=2, metavar=("NAME", "VALUES"),
        help="run once for each value, as in 1e-9,1e-6, and report which claims hold; several make a grid")  # fmt: skip
    command.add_argument("--scheduler", metavar="ADDRESS", help="run Table 1 on this Dask cluster")

    command = _command(
        commands, "workbench", "publish", "Write the course as a static site that runs Python in the browser.",
        "gi-lab publish --out site", "gi-lab publish --quick --pyodide pyodide --homework 03_assignment",
    )  # fmt: skip
    _running(command, "site")
    add = command.add_argument
    add("--pyodide", type=Path, metavar="DIR", help="copy Pyodide from here (default: visitors get it from its makers)")
    add("--homework", action="append", default=[], metavar="LESSON",
        help="set this chapter as homework, and leave out its solutions; may be repeated")  # fmt: skip
    add("--no-solutions", dest="solutions", action="store_false", help="set every chapter as homework")

    add = _command(
        commands, "workbench", "lab", "Copy the notebooks to a folder, sparing edited ones, and open JupyterLab there.",
        "gi-lab lab my-course", "gi-lab lab my-course --no-browser --port 8890",
    ).add_argument  # fmt: skip
    add(
        "folder",
        nargs="?",
        type=Path,
        default=Path("gi-lab-notebooks"),
        metavar="DIR",
        help="default: gi-lab-notebooks",
    )
    add("--no-browser", action="store_true", help="only print the address")
    add("--port", type=int)
    add("--copy-only", action="store_true", help="do not start JupyterLab")

    add = _command(
        commands, "workbench", "data", "Show which outside data is in the data folder (GI_LAB_DATA).",
        "gi-lab data", "gi-lab data --download",
    ).add_argument  # fmt: skip
    add("--download", action="store_true", help="fetch the Facebook graph from SNAP")
    add("--url", help="download from this mirror; the checksum stays the same")
    add("--require", action="store_true", help="exit 1 if anything is missing")


def _homework(commands: Any) -> None:
    handout = _command(
        commands, "homework", "handout", "Make a copy of a lesson for each student, with exercises of their own.",
        "gi-lab handout 03_assignment --roster class.csv --name \"{lesson}-{id}\" --out sheets",
    )  # fmt: skip
    handout.add_argument("lesson", metavar="LESSON", help="such as 03_assignment or 3; or the path of your own copy")
    handout.add_argument("--name", default="{id}", metavar="PATTERN", help='of each file, such as "{lesson}-{id}"')
    mark = _command(
        commands, "homework", "mark", "Mark the notebooks that came back, without running any student's code.",
        "gi-lab mark handed-in --roster class.csv --out marks", "gi-lab mark download.zip --roster class.csv",
    )  # fmt: skip
    mark.add_argument("place", type=Path, metavar="FOLDER", help="or a zip")
    mark.add_argument("--lesson", help="the lesson to mark, if work on several was handed in")
    mark.add_argument("--into", metavar="COLUMN", help="also write a copy of the roster with the totals in this column")
    mark.add_argument(
        "--replace", action="store_true", help="with --into: change the marks that the column has already"
    )
    mark.add_argument("--out-of", type=float, metavar="POINTS", help="with --into: the maximum, if the roster lacks it")
    for command, out in ((handout, "sheets"), (mark, "marks")):
        add = command.add_argument
        add("--roster", type=Path, required=True, metavar="FILE", help="a CSV file with a row for each student")
        add("--id", metavar="COLUMN", help="the column that identifies a student (default: id, or the like)")
        add("--out", type=Path, default=Path(out), metavar="DIR", help=f"default: {out}")


def tolerance(text: str) -> float | str:
    return text if text == "auto" else float(text)


def _reading(command: ArgumentParser) -> None:
    add = command.add_argument_group("reading files ('-' is standard input)").add_argument
    add("--weight", default=USUAL_WEIGHT, metavar="NAME", help="the column or attribute with the weights; or NAME,NAME")
    add("--no-weights", dest="weight", action="store_const", const=None, help="structure alone")
    add("--directed", action="store_const", const=True, help="read edges as arcs")
    add("--undirected", dest="directed", action="store_const", const=False, help="read arcs as edges")
    add("--columns", nargs=2, metavar=("U", "V"), help="the columns with the ends, by name or from 0; also as U,V")
    add("--format", help="graph6, dimacs, edgelist, csv, adjlist, mtx, graphml, gexf, gml, json, pajek, npy, ...")
    add("--layout", choices=("edges", "matrix", "two-mode"), help="what a table holds")
    add("--skip", type=int, metavar="N", help="the rows of a title above a table")
    add("--index", action=BooleanOptionalAction, help="whether a table's first column names its rows")
    add("--header", action=BooleanOptionalAction, help="whether a table's first row holds names")
    add(
        "--comments",
        default=SUPPRESS,
        type=lambda marks: marks.split(","),
        metavar="MARK",
        help="what starts a comment; or MARK,MARK",
    )
    add("--no-comments", default=SUPPRESS, dest="comments", action="store_const", const=None, help="no line is one")
    add("--repeated", choices=("keep", "merge"), help="what to do with repeated edges")
    add("--delimiter", metavar="MARK", type=lambda mark: mark.replace("\\t", "\t"), help="what parts the fields")
    add("--decimal", metavar="MARK", help="the decimal mark")
    add("--missing", metavar="WORD", help="what stands for an empty cell, such as NA")
    add("--encoding", metavar="NAME")


def _graphs(commands: Any) -> None:
    compare = _command(
        commands, "graphs", "compare", "Are two graphs isomorphic? Exits 0 yes, 1 no, 2 bad input, 3 undecided.",
        "gi-lab compare a.csv b.graphml", "gi-lab compare a.gml b.gml --weight length --color element --json",
        "cat a.g6 | gi-lab compare - b.g6 --method perturbation --eps 1e-8 --plot pair.png",
    )  # fmt: skip
    match = _command(
        commands, "graphs", "match", "Find a mapping between two graphs that leaves few disagreeing edges.",
        "gi-lab match old.csv new.csv", "gi-lab match old.csv new.csv --fix alice A17 --timeout 30 --json",
    )  # fmt: skip
    info = _command(
        commands, "graphs", "info", "Show each graph's size, spectrum, classes and automorphisms.",
        "gi-lab info network.gml", "echo 'IheA@GUAo' | gi-lab info --json",
    )  # fmt: skip
    unique = _command(
        commands, "unique", "unique", "Print the first graph of each isomorphism class, as its line was.",
        "gi-lab unique many.g6.gz > few.g6", "cat *.s6 | gi-lab unique | wc -l",
    )  # fmt: skip
    for command in (compare, match):
        command.add_argument("a", metavar="A")
        command.add_argument("b", metavar="B")
    for command in (info, unique):
        command.add_argument("file", metavar="FILE", nargs="?", default="-", help="default: standard input")
    for command in (compare, match, info, unique):
        command.add_argument("--timeout", type=float, metavar="SECONDS")
    for command in (compare, match, info):
        command.add_argument("--json", action="store_true", help="print the result's fields as one line of JSON")
        _reading(command)
        add = command.add_argument
        add("--color", default="color", metavar="NAME", help="the vertex attribute that must be kept; or NAME,NAME")
        add("--no-colors", dest="color", action="store_const", const=None, help="leave the colours out")
    for command, eps in ((compare, "1e-6"), (info, "auto")):
        add = command.add_argument
        add("--eps", type=tolerance, default=tolerance(eps), help=f"the paper's tolerance, or auto (default: {eps})")
        add("--weight-tol", type=float, metavar="X", help="let matched weights differ by X; 0 compares them exactly")
    add = compare.add_argument
    add("--method", choices=("exact", "assignment", "perturbation"), default="exact", help="default: exact")
    add("--eigenvalue-tol", type=float, metavar="X", help="--eps for eigenvalues alone")
    add("--cost-tol", type=float, metavar="X", help="--eps for costs alone")
    add("--strategy", default="paper", help="for perturbation: paper, zero-cost, constrained or neighbourhood")
    add("--plot", type=Path, metavar="FILE", help="draw the pair, as .png, .pdf or .svg")
    match.add_argument("--fix", action="append", default=[], nargs=2, metavar=("U", "V"), help="send U of A to V of B")
    match.add_argument("--seed", type=int, default=0)


def _bench(commands: Any) -> None:
    add = _command(
        commands, "workbench", "bench", "Time the exact solver beside bliss, nauty, Traces and VF2++.",
        "gi-lab bench", "gi-lab bench --full --cap 10 --slow-cap 1 --out bench",
    ).add_argument  # fmt: skip
    add("--full", action="store_true", help="all sizes, and the sets in the data folder")
    add("--suite", action="append", default=[], help="table1, large, designs, unions or multipedes; may be repeated")
    add("--cap", type=float, default=1.0, metavar="SECONDS", help="for one solver on one pair (default: 1)")
    add("--slow-cap", type=float, metavar="SECONDS", help="another cap for VF2++")
    add("--runs", type=int, default=3, help="relabellings of each pair (default: 3)")
    add("--seed", type=int, default=0)
    add("--workers", type=int, default=1, help="pairs timed at once; more are quicker, and noisier (default: 1)")
    add("--out", type=Path, metavar="DIR", help="also write bench.csv and a plot there")


def _census(commands: Any) -> None:
    command = _command(
        commands, "workbench", "census", "Record which graphs make Algorithm 2 backtrack. Run it again to resume.",
        "gi-lab census --vertices 7 --out seven", "nauty-geng 9 | gi-lab census --out nine --runs 3",
        "gi-lab census many.g6 --out many --scheduler tcp://127.0.0.1:8786",
    )  # fmt: skip
    source, add = command.add_mutually_exclusive_group().add_argument, command.add_argument
    source("file", metavar="FILE", nargs="?", help="default: standard input")
    source("--vertices", type=int, metavar="N", help="all graphs on N vertices, 9 at most")
    add("--out", type=Path, default=Path("census"), metavar="DIR", help="for tables and checkpoint (default: census)")
    add("--runs", type=int, default=1, help="random relabellings of each graph (default: 1)")
    add("--seed", type=int, default=0)
    add("--eps", type=float, default=1e-6, help="the paper's tolerance (default: 1e-6)")
    add("--budget", type=int, default=200_000, help="states for deciding one graph exactly (default: 200000)")
    add("--timeout", type=float, default=60.0, metavar="SECONDS", help="for one run of Algorithm 2 (default: 60)")
    add("--workers", type=int, default=0, help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")


def _sieve(commands: Any) -> None:
    add = _command(
        commands, "workbench", "sieve", "List the graphs that can make Algorithm 2 backtrack, among millions.",
        "nauty-geng 10 | gi-lab sieve",
    ).add_argument  # fmt: skip
    add("file", metavar="FILE", nargs="?", help="default: standard input")
    add("--budget", type=int, default=2_000_000_000, help="states for deciding one graph (default: 2000000000)")
    add("--workers", type=int, default=0, help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="gi-lab",
        description="A workbench for spectral graph isomorphism.",
        epilog="For options and examples: gi-lab COMMAND --help",
    )
    top.add_argument("--version", action="version", version=f"gi-lab {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    _graphs(commands)
    _workbench(commands)
    _homework(commands)
    _bench(commands)
    _census(commands)
    _sieve(commands)
    return top
