"""The commands that answer questions about the user's own graphs."""

import json
import sys
import threading
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from itertools import starmap
from typing import Any

import numpy as np
from tqdm import tqdm

import gi_lab as gi

from ..core.brief import USUAL_WEIGHT, spell_order
from ..core.deadline import Deadline, OutOfTime
from ..core.errors import InputError, UndecidedError
from ..core.graph import Graph
from ..core.storage import replacing
from ..formats.draft import Draft
from ..formats.reading import LINE_FORMATS, check_options, drafts_in, only_draft, opened
from ..formats.source import Misfit, Options, Source
from ..symmetry import moves_of
from . import UNDECIDED, as_flag


def file_of(name: str) -> Any:
    if name == "-" and sys.stdin.isatty():
        print("gi-lab: reading standard input; end it with Ctrl-D.", file=sys.stderr)
    return sys.stdin.buffer if name == "-" else name


def _options(args: Namespace) -> Options:
    return check_options({option.name: getattr(args, option.name) for option in fields(Options) if option.name in args})


def _say(source: Source, draft: Draft) -> Draft:
    print(f"gi-lab: read {source.name}: {draft.account()}", file=sys.stderr)
    return draft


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


def _colored(draft: Draft, args: Namespace) -> Graph:
    """By default, the colours are in the attribute "color", however a file spells that."""
    names = {name for data in draft.vertex_data or () for name in data}
    color = args.color
    if color == "color" and color not in names:
        color = [name for name in sorted(names) if name.casefold() in ("color", "colour")] or color
    elif color and color not in names and "," in color:
        color = color.split(",")
    return draft.graph(color, "weight" if args.weight is USUAL_WEIGHT else None)


def _pair(args: Namespace) -> list[Graph]:
    if args.a == args.b == "-":
        raise InputError("Only one of the two graphs can come from standard input.")
    drafts, misfit = [], ""
    for name in (args.a, args.b):
        with opened(file_of(name), _options(args)) as source:
            source.for_networkx = False
            try:
                draft = only_draft(source)
            except Misfit as error:  # an option such as --columns may be meant for the other file alone
                if misfit:
                    raise InputError(f"{misfit} {error}") from None
                without: dict[str, Any] = {name: getattr(Options, name) for name in error.options}
                source.stated = source.options = replace(source.stated, **without)
                misfit, source.notes = str(error), []
                try:
                    draft = only_draft(source)
                except InputError:
                    raise error from None
            drafts.append(_say(source, draft))
    return [_colored(draft, args) for draft in drafts]


def _print_json(content: dict[str, Any]) -> None:
    if mapping := content.get("mapping"):
        content["mapping"] = {str(u) if isinstance(u, tuple) else u: v for u, v in mapping.items()}
    print(json.dumps(content, default=lambda x: x.tolist() if hasattr(x, "tolist") else str(x)))


def _labels(vertices: Iterable) -> list[str]:
    texts = list(map(str, vertices))
    return texts if "".join(texts).isprintable() else [text if text.isprintable() else repr(text) for text in texts]


def _print_mapping(mapping: dict) -> None:
    if mapping:
        print("\n".join(map("\t".join, zip(_labels(mapping), _labels(mapping.values())))))


def compare(args: Namespace) -> int:
    if args.plot and args.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot writes .png, .pdf or .svg, not {args.plot.name}.")
    if args.plot and not args.plot.parent.is_dir():
        raise InputError(f"--plot: there is no folder {args.plot.parent}.")
    names = "method", "timeout", "eps", "eigenvalue_tol", "cost_tol", "weight_tol", "strategy"
    with _clock("comparing"):
        a, b = _pair(args)
        result = gi.solve(a, b, **{name: getattr(args, name) for name in names})
    if args.json:
        _print_json(dict(vars(result)))
    else:
        print(f"{result.verdict}. {result.reason}")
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
        left, right = ({str(v): v for v in graph.labels} for graph in (a, b))
        fixed = [(left.get(u, u), right.get(v, v)) for u, v in args.fix]
        result = gi.match(a, b, fixed=fixed, seed=args.seed, timeout=args.timeout)
    if args.json:
        _print_json({**vars(result), "disagreements": [one._asdict() for one in result.disagreements]})
    else:
        print(result)
        _print_mapping(result.mapping)
    return 0


def _facts(graph: Graph, args: Namespace) -> dict[str, Any]:
    """What does not apply, or does not finish, leaves a note and spares the rest."""
    deadline = Deadline(args.timeout)
    facts: dict[str, Any] = {"vertices": graph.n, "edges": int(graph.edge_arcs.sum()), "directed": graph.directed}
    facts |= {"weighted": graph.weights is not None, "notes": []}

    def left() -> float | None:
        return None if args.timeout is None else max(deadline.left, 0)

    try:
        group = gi.automorphisms(graph, timeout=left(), weight_tol=args.weight_tol)
        facts |= {"automorphisms": group.order, "orbits": group.orbits}
        if args.json:
            facts["generators"] = list(moves_of(group))
        facts |= vars(gi.describe(graph, eps=args.eps, timeout=left()))
    except OutOfTime:
        facts |= {"undecided": True, "notes": [f"The time limit of {args.timeout:g} s ran out."]}
    except UndecidedError as error:
        facts |= {"undecided": True, "notes": [str(error)]}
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


def _settled(options: Options) -> dict[str, Any]:
    """As keywords of `read_graph`."""
    given = {name: value for name, value in vars(options).items() if value is not None and value is not USUAL_WEIGHT}
    given |= {"comments": None} if options.comments == () else {}
    return given | ({"weight": None} if options.weight is None else {})


def info(args: Namespace) -> int:
    if args.eps != "auto" and not 0 < args.eps < np.inf:
        raise InputError(f"--eps must be a positive number or auto, not {args.eps}.")
    sys.set_int_max_str_digits(0)  # JSON gives a group's order in full
    status = count = 0
    with opened(file_of(args.file), _options(args)) as source:
        source.for_networkx = False
        for count, draft in enumerate(drafts_in(source), 1):
            settled = _settled(source.options)
            if count == 1 or draft.kind not in LINE_FORMATS:  # a stream can hold millions
                _say(source, draft)
                flags = " ".join(starmap(as_flag, settled.items()))
                print(f"gi-lab: these options read it without a guess: {flags}", file=sys.stderr)
            with _clock("describing"):
                facts = _facts(_colored(draft, args), args)
            status = UNDECIDED if "undecided" in facts else status
            if args.json:
                _print_json(facts | {"options": settled})
            else:
                print("\n" * (count > 1) + "\n".join(_lines(facts)))
    if not count:
        raise InputError(f"{args.file}: there is no graph in it.")
    return status
