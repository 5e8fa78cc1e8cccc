"""The commands that run notebooks and studies."""

import signal
from argparse import Namespace


def reproduce(args: Namespace) -> int:
    from ..studies import runner

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    return 0 if runner.reproduce(args.out, args.only, dict(args.parameter), args.quick) else 1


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
        args.out.mkdir(parents=True, exist_ok=True)
    options = {name: getattr(args, name) for name in ("full", "cap", "slow_cap", "runs", "seed", "workers")}
    rows = run_benchmark(suites=args.suite, **options)
    print(Table(rows), Table(summarize_benchmark(rows)), sep="\n\n")
    if args.out and rows:
        ledger = Ledger("bench", args.out)
        ledger.save_table("bench", rows)
        ledger.save_figure("bench", benchmark_figure(rows))
    return 0
