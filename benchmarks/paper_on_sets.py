"""How the paper's two algorithms do on the public sets. Run: python -m benchmarks.paper_on_sets

Each set gives relabelled copies and non-isomorphic neighbours, of at most 200 vertices, 100 of each at most.
"""

from collections import Counter

import gi_lab as gi
from gi_lab.studies.datasets import data_folder
from gi_lab.studies.jobs import run_jobs

CAP = 2.0


def pairs(name):
    paths = sorted(p for p in (data_folder() / name).rglob("*") if p.suffix in (".g6", ".dimacs"))
    files = {path: list(gi.read_graphs(path)) for path in paths if name != "conauto" or path.stat().st_size < 4000}
    yes = [(graph, graph, True) for graphs in files.values() for graph in graphs[:50]]
    no = [(a, b, False) for graphs in files.values() for a, b in zip(graphs[:100:2], graphs[1::2])]
    for path, graphs in files.items():
        if path.stem.endswith("-1") and (twin := path.with_stem(path.stem[:-1] + "2")) in files:
            no.append((graphs[0], files[twin][0], False))
    for chosen in (yes, no):
        chosen = [pair for pair in chosen if len(pair[0]) <= 200]
        yield from chosen[:: len(chosen) // 100 + 1]


def outcome(method, a, b, truth):
    result = gi.solve(a, gi.generators.relabel(b), method=method, timeout=CAP)
    if result.isomorphic is None:
        return "out of time" if "time limit" in result.reason else "cannot tell"
    return "right" if result.isomorphic == truth else "wrong"


if __name__ == "__main__":
    for name in ("srg", "brec", "cfi", "conauto"):
        chosen = list(pairs(name))
        for method in ("assignment", "perturbation"):
            print(name, len(chosen), method, dict(Counter(run_jobs(outcome, ((method, *pair) for pair in chosen)))))
