"""Seeded small graphs in files, as people, networkx and pandas write them, with awkward labels, headers and names.

Run as a script beside a release's `gi_lab`, it writes the graphs that it is sent with that release.
"""

import io
import pickle
import random
import re
import sys
import warnings
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import networkx as nx

NAMES = "Ann Bob Cy Di Zoë Flo Gus Hal Ida Jürgen Kim Lu"
LABELS = {
    "from 0": str,
    "from 1": lambda k: str(k + 1),
    "sparse": lambda k: str(37 * k + 100),
    "letters": lambda k: chr(97 + k),
    "names": NAMES.split().__getitem__,
    "numbered": "n{}".format,
    "R": lambda k: f"V{k + 1}",
    "genes": lambda k: f"IL-{k + 2}",
    "grid": lambda k: f"{k // 3}-{k % 3}",
    "double-barrelled": lambda k: f"{NAMES.split()[k]}-{NAMES.split()[k - 1]}",
    "terms": "GO:{:04}".format,
    "tuples": lambda k: f"({k // 3}, {k % 3})",
    "tight tuples": lambda k: f"({k // 3},{k % 3})",
    "indexed": "x[{}]".format,
    "negative": lambda k: str(k - 3),
    "padded": "{:03}".format,
    "versions": "1.{}".format,
    "dates": lambda k: f"2021-{k + 1:02}-15",
    "times": lambda k: f"{k + 8}:30",
    "hosts": "10.0.0.{}".format,
    "mail": lambda k: f"{NAMES.split()[k].lower()}@example.org",
    "links": "http://example.org/{}".format,
    "paths": "src/m{}.py".format,
    "scoped": "std::f{}".format,
    "settings": "k={}".format,
    "phrases": lambda k: f"{NAMES.split()[k]} {NAMES.split()[k - 5]}son",
    "numbered phrases": "Room {}".format,
    "surnames first": lambda k: f"{NAMES.split()[k]}son, {NAMES.split()[k - 2]}",
    "airports": lambda k: f"{NAMES.split()[k]} - {chr(65 + k) * 3}",
    "spans": lambda k: f"{1990 + k}–{1995 + k}",
    "reactions": lambda k: f"{chr(65 + k)}->{chr(66 + k)}",
    "elements": "C N O Na Cl CC CO CCO CCC F S P".split().__getitem__,
    "column words": "start end a to from source target id name node weight x".split().__getitem__,
    "gap words": "NA None null x T F nan true no n/a inf yes".split().__getitem__,
    "footers": "all Total sum str double inf - . V1 weight key type".split().__getitem__,
    "odd": [
        "Zo\u00eb",
        "Zoe\u0308",
        "a  b",
        "│",
        "甲，乙",
        "(5 rows)",
        "2",
        "2.0",
        "1e+05",
        "A",
        "a",
        "a.",
    ].__getitem__,
    "marks": ["=1+1", "#tag", 'a"b', "it's", "a;b", "<b>", "{x}", "50%", "-", "a|b", "...", "->"].__getitem__,
}
ENDS = [
    ("source", "target"), ("Source", "Target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("i", "j"), ("a", "b"),
    ("node1", "node2"), ("Von", "Nach"), ("start", "end"), ("person", "friend"), ("gene_a", "gene_b"), ("x", "y"),
    ("origin", "destination"), ("parent", "child"), ("id1", "id2"), ("caller", "callee"), ("V1", "V2"),
    ("user_id", "item_id"), ("FromNodeId", "ToNodeId"), ("head", "tail"), ("left", "right"), ("home", "away"),
]  # fmt: skip
WEIGHT_NAMES = "weight Weight w value calls jaccard_index number count km score num n index cost time no edge".split()
WEIGHTS = {
    "small": lambda rng, k: rng.randint(1, 4),
    "counting": lambda rng, k: k + 1,
    "large": lambda rng, k: rng.randint(10, 2500),
    "real": lambda rng, k: round(rng.uniform(0.01, 0.99), 2),
    "signed": lambda rng, k: rng.choice((-1, 1, 2.5)),
}
OTHER_COLUMNS = {
    "id": lambda k: k + 1,
    "edge_id": "e{}".format,
    "label": lambda k: ("knows", "likes", "met")[k % 3],
    "city": lambda k: ("Oslo", "Rome")[k % 2],
    "when": lambda k: f"2020-03-{k + 1:02}",
    "active": lambda k: k % 2 == 0,
}
TITLES = "My network", "# exported on Monday", "% 12 nodes", "Edge list", "Table 1: flights"
EXTENSIONS = "txt txt csv csv tsv edges edgelist dat adj adjlist el data".split()
WRITTEN = "csv csv csv tsv tsv txt edgelist edges graphml gml net mtx dimacs npy npz g6 s6 csv.gz".split()


class File(NamedTuple):
    """`doubtful` says that another reading would be fair too. `numbered` says that its weights could be ids."""

    name: str
    data: bytes
    options: dict
    truth: tuple
    doubtful: bool
    numbered: bool


def meaning(graph, label=str):
    """What two readings must agree on."""
    ends = tuple if graph.is_directed() else frozenset
    edges = Counter((ends((label(u), label(v))), w) for u, v, w in graph.edges(data="weight", default=1))
    return graph.is_directed(), frozenset(map(label, graph)), edges


def some_graph(rng, kind=nx.Graph, lone=False):
    n = rng.choice((2, 3, 3, 4, 4, 5, 6, 8, 12))
    shape = rng.choice([nx.path_graph(n), nx.star_graph(n - 1), nx.cycle_graph(max(n, 3)), None, None, None])
    shape = shape or nx.gnm_random_graph(n, rng.randint(max(1, n // 2), 2 * n), rng)
    edges, label = list(shape.edges), rng.choice([*LABELS.values(), *list(LABELS.values())[:5] * 4])
    if rng.random() < 0.5:
        edges = [edge[:: rng.choice((1, -1))] for edge in rng.sample(edges, len(edges))]
    weight = rng.choice([None, None, None, *WEIGHTS.values()])
    graph = kind()
    for k, (u, v) in enumerate(edges + edges[:1] * graph.is_multigraph()):
        graph.add_edge(label(u), label(v), **({"weight": weight(rng, k)} if weight else {}))
    graph.add_nodes_from(map(label, range(n, min(12, n + rng.choice((0, 0, 1, 3)) * lone))))
    return graph


def edge_table(rng):
    """pandas writes it."""
    import pandas as pd

    graph = some_graph(rng, rng.choice([nx.Graph] * 5 + [nx.DiGraph]), lone=rng.random() < 0.25)
    header, ends, name = rng.random() < 0.7, rng.choice(ENDS), rng.choice(WEIGHT_NAMES + ["weight"] * 8)
    rows = [(u, v, *data.values()) for u, v, data in graph.edges(data=True)] + [(v,) for v in nx.isolates(graph)]
    rows = [row + (None,) * (len(rows[0]) - len(row)) for row in rows]
    frame = pd.DataFrame(rows, columns=[*ends, name][: len(rows[0])], dtype=object)
    others = rng.sample(list(OTHER_COLUMNS), rng.choice((0, 0, 0, 1, 2))) if header else []
    for other in others:
        frame.insert(0 if "id" in other else frame.shape[1], other, list(map(OTHER_COLUMNS[other], frame.index)))
    mark = rng.choice(",,,,;\t\t |")
    text = frame.to_csv(sep=mark, header=header, index=header and rng.random() < 0.2, quoting=rng.choice((0, 0, 0, 2)))
    if rng.random() < 0.15:
        text = f"{rng.choice(TITLES)}\n{text}"
    could = {"delimiter": mark, "header": header, "layout": "edges", "format": "csv" if mark == "," else "edgelist"}
    options = {key: value for key, value in could.items() if rng.random() < 0.12}
    options |= {"directed": True} if graph.is_directed() else {}
    if header and len(rows[0]) == 3 and rng.random() < 0.1:
        options["weight"] = name
    numbering = header and name in ("number", "num", "n", "index", "no", "edge")
    return text, options, meaning(graph), numbering


def matrix_table(rng):
    graph, labels = some_graph(rng, rng.choice([nx.Graph, nx.Graph, nx.DiGraph]), lone=True), rng.random()
    frame, mark = nx.to_pandas_adjacency(graph, dtype=rng.choice((float, object)), nonedge=0), rng.choice(",,;\t  ")
    header, index = labels < 0.55, labels < 0.4 or labels > 0.9
    place = {v: str(k) for k, v in enumerate(graph)}
    options = {key: value for key, value in {"layout": "matrix", "header": header}.items() if rng.random() < 0.12}
    truth = meaning(graph, str if header or index else place.get)
    return frame.to_csv(sep=mark, header=header, index=index), options, truth, False


def from_networkx(rng):
    write = rng.choice([nx.write_edgelist, nx.write_weighted_edgelist, nx.write_adjlist, nx.write_pajek, nx.write_gml])
    write = rng.choice([write, write, nx.write_graphml, nx.write_gexf])
    graph, options = some_graph(rng, lone="edgelist" not in write.__name__), {}
    if write is nx.write_adjlist:
        graph = nx.Graph(nx.to_dict_of_lists(graph))
    elif write in (nx.write_gml, nx.write_graphml, nx.write_gexf):
        options = {"name": rng.choice(WEIGHT_NAMES)}
    renamed = graph.copy()
    for *_, data in renamed.edges(data=True) if options else ():
        data.update({options["name"]: data.pop("weight")} if data else {})
    write(renamed, stream := io.BytesIO())
    lines = stream.getvalue().decode().splitlines(keepends=True)
    text = "".join(lines[3 * (write is nx.write_adjlist and rng.random() < 0.5) :])
    return text, {}, meaning(graph), options.get("name") in ("number", "num", "n", "index", "no", "edge")


def typed(rng):
    """In one of the styles that the other tests use, but with any labels."""
    from .styles import STYLES

    style = STYLES[rng.choice(list(STYLES))]
    directed = "u" not in style.holds or ("d" in style.holds and rng.random() < 0.3)
    graph = some_graph(rng, nx.DiGraph if directed else nx.Graph, lone="i" in style.holds)
    for *_, data in graph.edges(data=True) if "w" not in style.holds else ():
        data.clear()
    if all(v.isdigit() and str(int(v)) == v for v in graph):
        graph = nx.relabel_nodes(graph, int)
    place = {v: str(k) for k, v in enumerate(graph)}
    options = {"format": "edgelist"} if rng.random() < 0.05 else {}
    return style.write(graph), options, meaning(graph, str if style.labelled else place.get), False


def files(count, seed=0):
    for k in range(count):
        rng = random.Random(f"{seed} {k}")
        text, options, truth, numbered = rng.choice([edge_table] * 4 + [typed] * 3 + [matrix_table, from_networkx])(rng)
        extension = rng.choice(EXTENSIONS)
        doubtful = extension.startswith("adj") or any(re.search("[-–]", label) for label in truth[1])
        numbered = numbered and len({w for _, w in truth[2] if w % 1 == 0}) == len(truth[2])
        yield File(f"{k}.{extension}", text.encode(), options, truth, doubtful, numbered)


def exported(count, seed=0):
    """Files in the styles of `exports`, each in turn."""
    from .exports import WRITERS

    for k in range(count):
        rng, write = random.Random(f"{seed} {k}"), WRITERS[k % len(WRITERS)]
        text, options, graph = write(rng)
        name = f"{write.__name__}.{rng.choice(('txt', 'txt', 'csv', 'edges'))}"
        yield File(name, text.encode(), options, meaning(graph), False, False)


def to_write(count, seed=0):
    """Rows (file name, graph, options of `write_graph`)."""
    for k in range(count):
        rng = random.Random(f"{seed} {k}")
        graph = some_graph(rng, rng.choice([nx.Graph] * 3 + [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]), lone=True)
        graph.remove_edges_from(list(graph.edges)[rng.choice((0, 1, 99, 99)) :])
        extension, options = rng.choice(WRITTEN), {}
        if extension.endswith("sv") and rng.random() < 0.3:
            options["layout"] = "matrix"
        elif rng.random() < 0.1:
            extension, options = rng.choice(("dat", "txt", "adj")), {"format": rng.choice(("csv", "tsv", "edgelist"))}
        yield f"{k}.{extension}", graph, options


def read(name, data, options):
    """The graph or the refusal, and the warnings."""
    import gi_lab as gi

    (stream := io.BytesIO(data)).name = name
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            return gi.read_graph(stream, **options), [str(one.message) for one in caught]
        except gi.InputError as error:
            return str(error), []


def write(name, graph, options):
    """The file's bytes, or None if it was refused."""
    import gi_lab as gi

    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        try:
            gi.write_graph(graph, Path(folder, name), **options)
        except gi.InputError:
            return None
        return Path(folder, name).read_bytes()


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    import gi_lab

    assert Path(gi_lab.__file__).is_relative_to(sys.argv[1])
    job, rows = pickle.load(sys.stdin.buffer)
    pickle.dump([globals()[job](*row) for row in rows], sys.stdout.buffer)
