"""The commands that answer questions about the user's own graphs."""

import json
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

import networkx as nx
import numpy as np
from tqdm import tqdm

import gi_lab as gi

from ..brief import spell_order
from ..deadline import Deadline
from ..formats.source import Options
from ..result import InputError, UndecidedError, warn
from ..storage import replacing
from . import UNDECIDED, in_flags


def file_of(name: str) -> Any:
    if name == "-" and sys.stdin.isatty():
        print("gi-lab: reading standard input; end it with Ctrl-D.", file=sys.stderr)
    return sys.stdin.buffer if name == "-" else name


def _options(args: Namespace) -> dict[str, Any]:
    return {option.name: getattr(args, option.name) for option in fields(Options)}


@contextmanager
def _clock(doing: str) -> Iterator[None]:
    """On a terminal, show the time that has passed, once it is more than two seconds."""
    done = threading.Event()

    def tick() -> None:
        with tqdm(bar_format=doing + ": {elapsed}", disable=None, leave=False, delay=2, miniters=0) as bar:
            while not done.wait(0.5):
                bar.update(0)

    (thread := threading.Thread(target=tick, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _check_colors(graphs: list[nx.Graph], color: str | None) -> None:
    names = {name for graph in graphs for _, data in graph.nodes(data=True) for name in data}
    if color is None and (colors := [name for name in names if name.casefold() in ("color", "colour")]):
        warn(f"the vertices have colours, which are ignored; --color {colors[0]} counts them.")
    if color is not None and color not in names and any(map(len, graphs)):
        raise InputError(f"No vertex has the attribute {color!r}; they have {', '.join(sorted(names)) or 'none'}.")


def _pair(args: Namespace) -> list[nx.Graph]:
    if args.a == args.b == "-":
        raise InputError("Only one of the two graphs can come from standard input.")
    return [gi.read_graph(file_of(name), **_options(args)) for name in (args.a, args.b)]


def _print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, default=lambda x: x.tolist() if hasattr(x, "tolist") else str(x)))


def _label(vertex: object) -> str:
    return str(vertex) if str(vertex).isprintable() else repr(vertex)


def _print_mapping(mapping: dict) -> None:
    sys.stdout.write("".join(f"{_label(u)}\t{_label(v)}\n" for u, v in mapping.items()))


def compare(args: Namespace) -> int:
    if args.plot and args.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot writes .png, .pdf or .svg, not {args.plot.name}.")
    if args.plot and not args.plot.parent.is_dir():
        raise InputError(f"--plot: there is no folder {args.plot.parent}.")
    names = "method", "color", "timeout", "eps", "eigenvalue_tol", "cost_tol", "weight_tol", "strategy"
    with _clock("comparing"):
        a, b = _pair(args)
        _check_colors([a, b], args.color)
        result = gi.solve(a, b, **{name: getattr(args, name) for name in names})
    if args.json:
        _print_json({**vars(result), "reason": in_flags(result.reason)})
    else:
        print(f"{result.verdict}. {in_flags(result.reason)}")
        _print_mapping(result.mapping or {})
    if args.plot:
        from ..display import draw_pair

        figure = draw_pair(a, b, result.mapping)
        figure.suptitle(result.verdict)
        with replacing(args.plot) as stream:
            figure.savefig(stream, format=args.plot.suffix[1:].lower(), dpi=150)
    return {True: 0, False: 1, None: UNDECIDED}[result.isomorphic]


def match(args: Namespace) -> int:
    with _clock("matching"):
        a, b = _pair(args)
        left, right = ({str(v): v for v in graph} for graph in (a, b))
        fixed = [(left.get(u, u), right.get(v, v)) for u, v in args.fix]
        result = gi.match(a, b, fixed=fixed, seed=args.seed, timeout=args.timeout)
    if args.json:
        _print_json({**vars(result), "disagreements": [one._asdict() for one in result.disagreements]})
    else:
        print(result)
        _print_mapping(result.mapping)
    return 0


def _facts(graph: nx.Graph, args: Namespace) -> dict[str, Any]:
    """What does not apply, or does not finish, leaves a note and spares the rest."""
    deadline = Deadline(args.timeout)
    facts: dict[str, Any] = {"vertices": len(graph), "edges": graph.number_of_edges(), "directed": graph.is_directed()}
    facts |= {"weighted": any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)), "notes": []}

    def left() -> float | None:
        return None if args.timeout is None else max(deadline.left, 0)

    try:
        group = gi.automorphisms(graph, color=args.color, timeout=left())
        facts |= {"automorphisms": group.order, "orbits": group.orbits}
        facts |= vars(gi.describe(graph, eps=args.eps, timeout=left()))
    except UndecidedError:
        facts |= {"undecided": True, "notes": [f"The time limit of {args.timeout:g} s ran out."]}
    except InputError as error:
        facts["notes"] = [f"No spectrum. {error}"]
    return facts


def _lines(facts: dict[str, Any]) -> Iterator[str]:
    kinds = ("directed" if facts["directed"] else "undirected") + ", weighted" * facts["weighted"]
    yield f"{facts['vertices']:,} vertices, {facts['edges']:,} edges; {kinds}"
    if "automorphisms" in facts:
        yield f"automorphisms: {spell_order(facts['automorphisms'])}; orbits: {len(facts['orbits']):,}"
    if "spectrum" in facts:
        about = gi.Description(**{option.name: facts[option.name] for option in fields(gi.Description)})
        yield from (f"{name}: {text}" for name, text in about._summary().items() if name != "size")
    yield from facts["notes"]


def info(args: Namespace) -> int:
    if not 0 < args.eps < np.inf:
        raise InputError(f"--eps must be a positive number, not {args.eps}.")
    sys.set_int_max_str_digits(0)  # JSON gives a group's order in full
    status = count = 0
    for count, graph in enumerate(gi.read_graphs(file_of(args.file), **_options(args)), 1):
        _check_colors([graph], args.color)
        with _clock("describing"):
            facts = _facts(graph, args)
        status = UNDECIDED if "undecided" in facts else status
        if args.json:
            _print_json(facts)
        else:
            print("\n" * (count > 1) + "\n".join(_lines(facts)))
    if not count:
        raise InputError(f"{args.file}: there is no graph in it.")
    return status
