"""The commands that run notebooks and studies."""

import os
import signal
import subprocess
import sys
from argparse import Namespace

from ..core.outputs import Output, dated
from ..core.storage import replacing


def reproduce(args: Namespace) -> int:
    from ..publishing.reproduce import reproduce
    from ..publishing.sweeping import sweep

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    overrides = dict(args.parameter) | ({"scheduler": args.scheduler} if args.scheduler else {})
    if args.sweep:
        sweep(args.out, args.sweep, args.only, overrides, args.quick, args.all)
        return 0
    return 0 if reproduce(args.out, args.only, overrides, args.quick, args.all) else 1


def publish(args: Namespace) -> int:
    from ..publishing.site.publish import publish

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    homework = args.homework if args.solutions else None
    return 0 if publish(args.out, args.only, dict(args.parameter), args.quick, args.pyodide, homework) else 1


def data(args: Namespace) -> int:
    from ..studies import datasets

    if args.download:
        datasets.download_facebook(args.url or datasets.FACEBOOK_URL)
    print(f"Data folder: {datasets.data_folder()} (set GI_LAB_DATA to change it)")
    files = datasets.inventory()
    for place, present, _ in files:
        print(f"  {'found  ' if present else 'missing'}  {place}")
    missing = dict.fromkeys(advice for _, present, advice in files if not present)
    if missing:
        print("Seeded stand-ins take the place of what is missing.", *missing, sep="\n")
    return int(args.require and bool(missing))


def bench(args: Namespace) -> int:
    from ..display import Table, benchmark_figure
    from ..studies import Ledger, run_benchmark, summarize_benchmark

    if args.out:
        output = Output(args.out, "bench")
        output.check(["bench.csv", "figures/bench.png", "figures/bench.pdf"])
        args.out.mkdir(parents=True, exist_ok=True)
    options = {name: getattr(args, name) for name in ("full", "cap", "slow_cap", "runs", "seed", "workers")}
    rows = run_benchmark(suites=args.suite, **options)
    print(Table(rows), Table(summarize_benchmark(rows)), sep="\n\n")
    if args.out and rows:
        with output.draft() as draft:
            ledger = Ledger("bench", draft)
            ledger.save_table("bench", rows)
            ledger.save_figure("bench", benchmark_figure(rows))
            if output.deliver(draft, aside := dated(args.out / "earlier")):
                print(f"The earlier results are now in {aside}.")
    return 0


def census(args: Namespace) -> int:
    from ..display import Table
    from ..generators import all_graphs
    from ..studies import run_census
    from .graphs import file_of

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    graphs = file_of(args.file or "-") if args.vertices is None else all_graphs(args.vertices)
    names = "runs", "seed", "eps", "budget", "timeout", "workers", "scheduler"
    print(Table(run_census(graphs, args.out, **{name: getattr(args, name) for name in names})))
    return 0


def sieve(args: Namespace) -> int:
    from .. import studies
    from ..display import Table
    from .graphs import file_of

    names = "budget", "workers", "scheduler"
    counts, found = studies.sieve(file_of(args.file or "-"), **{name: getattr(args, name) for name in names})
    print(*(Table(rows) for rows in (found, counts) if rows), sep="\n\n")
    return 0


def lab(args: Namespace) -> int:
    from ..exact import compile_ahead
    from ..publishing.lessons import child_environment, notebook_folder

    args.folder.mkdir(parents=True, exist_ok=True)
    notebooks = sorted(notebook_folder().glob("*.ipynb"))
    missing = [path for path in notebooks if not os.path.lexists(args.folder / path.name)]
    for path in missing:
        with replacing(args.folder / path.name) as stream:
            stream.write(path.read_bytes())
    print(f"{args.folder}: {len(missing)} notebooks copied, {len(notebooks) - len(missing)} already there and kept.")
    if args.copy_only:
        return 0
    compile_ahead()  # while JupyterLab starts, and not in front of a class
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={args.folder.resolve()}"]
    command += [f"--LabApp.default_url=/lab/tree/{notebooks[0].name}"]
    command += ["--no-browser"] * args.no_browser + [f"--port={args.port}"] * (args.port is not None)
    command += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # as in most containers
    if os.name == "nt":
        return subprocess.call(command, env=child_environment())
    os.execve(sys.executable, command, child_environment())
