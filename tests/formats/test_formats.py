import gzip
import io
import json
import pickle
import random
import re
import shutil
import subprocess
import sys
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io

import gi_lab as gi
from gi_lab.formats import limits

from ..oracles import KINDS, ROOT, cli, content, python, random_graph

WRITABLE = ["g6", "s6", "d6", "dimacs", "edgelist", "csv", "tsv", "mtx", "graphml", "gml", "net", "npy", "npz"]
PATH = nx.Graph([("a", "b", {"weight": 1.5}), ("b", "c", {"weight": 2})])


def read(text, **options):
    return gi.read_graph(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


@pytest.mark.parametrize("case", json.loads((ROOT / "tests/cases/files.json").read_bytes()), ids=lambda c: c["name"])
def test_known_files(case):
    expected = KINDS[case["directed"]]((u, v, {"weight": (*rest, 1)[0]}) for u, v, *rest in case["edges"])
    for graph in (read(case["text"]), read(case["text"], format=case["format"])):
        assert (len(graph), type(graph), content(graph)[0]) == (case["n"], type(expected), content(expected)[0])


@pytest.mark.parametrize(
    "text",
    [
        "a b 1.5\nb c 2",
        "```csv\na,b,1.5\nb,c,2\n```",
        "# made by hand\n\n  a   b  1,5   # first\nb\tc 2\n",
        "a b {'weight': 1.5}\nb c {'weight': np.int64(2)}\n",
        "a b 1.5\nb a 1.5\nb c 2\nc b 2\n",
        "\ufeffSOURCE,Target,Weight\r\na,b,1.5\r\n,,\r\nb,c,2\r\n",
        ",weight,target,source\n0,1.5,b,a\n1,2,c,b\n",
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n',
        "Source,Target,Type,Id,Weight\na,b,Undirected,0,1.5\nb,c,Undirected,1,2\n",
        "Roads of the north\n,a,b,c\nb,1.5,0,2\na,0,1.5,0\nc,,2,\n",
        "a b c\n0 1.5 0\n1.5 0 2\n0 2 0",
        "a;0;1,5;0\nb;1,5;0;2\nc;0;2;0",
        '*Vertices 3\n1 "a"\n2 b\n3 "c" 0.1 0.2\n*Arcs\n*Edges\n1 2 1.5\n2 3 2 c Blue',
        gzip.compress(b"a,b,1.5\nb,c,2\n"),
    ],
    ids=lambda text: repr(text[:24]) if text[:1] != b"\x1f" else "gzip",
)
def test_files_as_people_save_them(text):
    assert content(read(text)) == content(PATH)


@pytest.mark.parametrize(
    "text",
    [
        "Titel\nKnoten1;Knoten2;Länge\na;b;1,5\nb;c;2",
        'Our network;;\n\nVon;Nach;Stärke\n"a";"b";1,5\nb ; c ; 2\n',
        "sep=;\nмісто;інше;відстань\na;b;1,5\nb;c;2".encode("utf-16"),
        "from\tto\tcost\ra\tb\t1.5\rb\tc\t2".encode("utf-32"),
        'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ]\n'
        "edge [ source 0 target 1 value 15e-1 ] edge [ source 1 target 2 value 2 ] ]",
        '<graphml><key id="d" for="edge" attr.name="Cost" attr.type="double"><default>2</default></key>'
        '<graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>'
        '<edge source="a" target="b"><data key="d">1.5</data></edge><edge source="b" target="c"/></graph></graphml>',
    ],
    ids=lambda text: repr(text[:24]),
)
def test_the_only_numeric_attribute_is_the_weight(text):
    assert content(read(text)) == content(PATH)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert list(read("Zoë,Œuvre\nŒuvre,5 €".encode(encoding))) == ["Zoë", "Œuvre", "5 €"]


def test_bytes_that_windows_has_no_letter_for_stay_apart():
    assert len(read(b"a\x81,b\nb,a\x8d")) == 3


@pytest.mark.parametrize(
    "text, cause",
    [
        ("p edge 3 2\ne 1 2\ne 2 4", "line 3: vertex 4 is outside"),
        ("p edge 3 3\ne 1 2\ne 2 3", "cut short"),
        ("p edge 100000000000 1\ne 1 2", "line 1.*limit"),
        ("*Vertices 100000000000\n", "limit"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 100000000000\n", "limit"),
        (":~~~~~~~~", "limit"),
        ("a b 1\nb c nan\nc d 2", "line 2.*'nan'"),
        ("from,to,weight\na,b,1,5", "line 2: 4 fields"),
        ('a,b\n"b,c\nc,d', "line 2.*quotes"),
        ("1 2 3 4\n2 3\n3 4 5\n4 5\n5 6\n6 7", "line 1"),
        ("0 1 0 0\n1 0 1\n0 1 0 1\n0 0 1 0", "line 2"),
        ("Ch\nC", "line 2"),
        ("Ch\nCh", "more than one"),
        ("graph [ node [ id 0 ]\nedge [ source 0 target 1 ] ]", "line 2: no node"),
        ("<graphml>\n<graph>", "line 2"),
        ("", "no graph"),
        ("*Vertices 5000001\n", "limit is 5,000,000"),
        ("p edge 9 20000001\n", "limit is 20,000,000"),
        ("from,to\nann\0,bob\nbob,cy\n", "neither text"),
        (",a,b,c\na,0,1,0\nb,1,0,3\nc,0,3,0\nTotal,1,5,3", "looks like a matrix"),
        (gzip.compress(b"a b\n" * 9999, mtime=0)[:-9], "gzip"),
        (gzip.compress(b"1 2\n" * 2_500_000, mtime=0) * 10_000, "limit"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_broken_files_name_line_and_cause(text, cause):
    with pytest.raises(gi.InputError, match=cause):
        read(text)


@pytest.mark.slow
def test_a_file_past_the_limits_is_refused(tmp_path, monkeypatch):
    with (path := tmp_path / "a.txt").open("w") as file:
        file.write("a b\n" * 20_000)
        file.truncate(10**10)  # takes no room, and could not be read in time
    with pytest.raises(gi.InputError, match="limit is 1,000,000,000"):
        gi.read_graph(path)
    monkeypatch.setattr(limits, "MAX_EDGES", 50_000)
    with pytest.raises(gi.InputError, match="limit is 50,000"):
        read("a b\n" * 51_000)


@pytest.mark.slow
def test_the_first_releases_limits_hold(tmp_path):
    assert cli("info", "--timeout", 0, input="p edge 5000000 1\ne 1 2").stdout.startswith("5,000,000 vertices")
    matrix = np.lib.format.open_memmap(tmp_path / "a.npy", "w+", float, (5700, 5700))  # 260 MB
    matrix[0, 1] = matrix[1, 0] = 1
    matrix.flush()
    assert len(gi.read_graph(tmp_path / "a.npy")) == 5700


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize("line, top", [("{} {}\n", ""), ("e {} {}\n", "p edge 1000001 1000000\n"), ("{}-{}\n", "")])
def test_under_a_cap_on_memory_the_refusal_says_how_much_is_needed(tmp_path, line, top):
    (path := tmp_path / "a").write_text(top + "".join(line.format(k, k + 1) for k in range(1, 10**6 + 1)))
    script = """
import resource, sys, psutil
from gi_lab import InputError, read_graph
resource.setrlimit(resource.RLIMIT_AS, [psutil.Process().memory_info().vms + 150_000_000] * 2)
try:
    read_graph(sys.argv[1])
except InputError as error:
    print(error)
"""
    assert re.search(r"takes about \d\d\d MB of memory", python(script, path).stdout)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_under_a_cap_on_memory_small_work_is_done_and_loading_the_solver_is_refused(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.delenv("NUMBA_DISABLE_JIT", raising=False)
    script = """
import resource, psutil, gi_lab as gi, gi_lab.exact
graph = gi.generators.frucht()
resource.setrlimit(resource.RLIMIT_AS, [psutil.Process().memory_info().vms + 150_000_000] * 2)
print(gi.is_isomorphic(graph, graph))
try:
    gi_lab.exact.load()
except gi.InputError as error:
    print(error)
"""
    assert re.search(r"True\n.* at least \d\d\d MB more memory", python(script).stdout)


def test_an_array_of_graph6_lines_is_several_graphs(tmp_path):
    graphs = [nx.petersen_graph(), nx.cycle_graph(10), nx.path_graph(9), nx.star_graph(8)]
    lines = np.array([nx.to_graph6_bytes(graph, header=False).strip() for graph in graphs])
    for array in (lines, lines.reshape(2, 2), lines.astype(str).reshape(2, 2)):
        np.save(tmp_path / "a.npy", array)
        assert list(map(content, gi.read_graphs(tmp_path / "a.npy"))) == list(map(content, graphs))
        with pytest.raises(gi.InputError, match="more than one graph"):
            gi.read_graph(tmp_path / "a.npy")
        with pytest.raises(gi.InputError, match="graph6"):
            gi.to_graph(array)
    assert len(gi.to_graph(np.array([["Bo", "Cy"], ["Cy", "Bw"], ["Bw", "Bo"]]))) == 3


@pytest.mark.parametrize("name", ["a.graphml", "a.gml", "a.csv"])
def test_another_number_that_we_wrote_does_not_come_back_as_the_weight(tmp_path, name):
    graph = nx.Graph([("a", "NA", {"capacity": 5}), ("NA", "c", {"capacity": 7})])
    gi.write_graph(graph, tmp_path / name)
    back = gi.read_graph(tmp_path / name)
    assert content(back) == content(graph) and back.edges["a", "NA"]["capacity"] == 5


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "a.npy", np.array([[0, 1], [1, 0]], object))
    (tmp_path / "b.npy").write_bytes(pickle.dumps(np.eye(2)))
    for name in ("a.npy", "b.npy"):
        with pytest.raises(gi.InputError, match=name):
            gi.read_graph(tmp_path / name)


@pytest.mark.sampled(4)
@pytest.mark.parametrize("extension", WRITABLE)
def test_round_trips_keep_everything_or_refuse(tmp_path, extension):
    rng, written = random.Random(0), 0
    for k in range(150):
        graph = random_graph(rng, rng.choice(KINDS), rng.randrange(9), rng.choice([(1,), (0, -2, 1e-7, 0.125)]))
        path = tmp_path / f"{k}.{extension}{'.gz' * (k % 2)}"
        try:
            gi.write_graph(graph, path)
        except gi.InputError:
            assert not path.exists() and (extension in ("g6", "s6", "d6", "npy", "npz") or not len(graph))
            continue
        written += 1
        for back in (gi.read_graph(path), read(path.read_bytes())):
            shift = extension in ("dimacs", "mtx")
            assert content(back, lambda v, shift=shift: int(v) - shift) == content(graph)
    assert written > 10


@pytest.mark.parametrize("name, layout", [("a.csv", None), ("a.tsv", "matrix"), ("a.edgelist", None), ("a.gml", None)])
def test_labels_stay_text(tmp_path, name, layout):
    graph = nx.path_graph(["=1+1", "#tag", 'say "hi"', "a, b; c", "<b>&amp;", "Zoë 東京", "007", "'@x"])
    gi.write_graph(graph, tmp_path / name, layout=layout)
    assert content(gi.read_graph(tmp_path / name)) == content(graph)
    assert ("'=1+1" in (tmp_path / name).read_text("utf-8")) == name.endswith("sv")


def test_a_refused_write_spares_the_old_file(tmp_path):
    (path := tmp_path / "a.g6").write_text("old")
    with pytest.raises(gi.InputError, match="weights"):
        gi.write_graph(PATH, path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_other_libraries_agree(tmp_path):
    graph = nx.gnm_random_graph(70, 200, seed=0)
    assert content(read(nx.to_graph6_bytes(graph))) == content(read(nx.to_sparse6_bytes(graph))) == content(graph)
    matrix = np.triu(np.arange(16.0).reshape(4, 4))
    for one in (matrix, matrix + matrix.T, matrix - matrix.T):
        scipy.io.mmwrite(tmp_path / "a.mtx", one)
        gi.write_graph(gi.read_graph(tmp_path / "a.mtx"), tmp_path / "b.mtx")
        assert (scipy.io.mmread(tmp_path / "b.mtx").toarray() == one).all()


@pytest.mark.skipif(not shutil.which("nauty-copyg"), reason="Debian's nauty is not installed")
def test_sparse6_agrees_with_nauty():
    atlas = nx.graph_atlas_g()[1:]
    lines = subprocess.check_output(
        ["nauty-copyg", "-sq"], input=b"".join(nx.to_graph6_bytes(g, header=False) for g in atlas)
    )
    assert list(map(content, gi.read_graphs(io.BytesIO(lines)))) == list(map(content, atlas))


@pytest.mark.sampled(6)
@pytest.mark.parametrize("extension", WRITABLE)
def test_mutated_files_read_or_raise_input_error(tmp_path, extension):
    rng, path = random.Random(1), tmp_path / f"a.{extension}"
    graph = nx.cycle_graph(6, nx.DiGraph if extension == "d6" else nx.Graph) if "6" in extension else PATH
    gi.write_graph(graph, path, layout="matrix" if extension == "tsv" else None)
    clean, refused = path.read_bytes(), 0
    for k in range(600):
        data = bytearray(clean)
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(
                [b"", bytes([rng.randrange(256)]), *(bytes([c]) for c in b'\n ,"09-[*')]
            )
        path.write_bytes(data)
        try:
            with warnings.catch_warnings(action="ignore"):
                assert isinstance(gi.read_graph(path) if k % 2 else read(bytes(data)), nx.Graph)
        except gi.InputError:
            refused += 1
    assert refused


@pytest.mark.filterwarnings("ignore:.*repeated edge:gi_lab.InputWarning")
def test_public_files(data):
    expected = {
        "USAir97.net": (332, 2126, False, True),
        "lesmis.gml": (77, 254, False, True),
        "celegansneural.gml": (297, 2359, True, True),
        "email.gml": (1133, 5452, False, True),
        "jagmesh7.mtx": (1138, 4294, False, False),
        "iso_b03_m1000.A00": (1000, 1500, True, False),
    }
    for name, facts in expected.items():
        for graph in (gi.read_graph(data / "networks" / name), read((data / "networks" / name).read_bytes())):
            assert (len(graph), graph.number_of_edges(), graph.is_directed(), nx.is_weighted(graph)) == facts
    for path in [*data.glob("alignment/*"), *data.glob("facebook/*")]:
        assert content(gi.read_graph(path)) == content(nx.read_edgelist(path))
    for path in [*data.glob("multipedes/*"), *data.glob("cfi/*"), *data.glob("table1/*")]:
        graph = gi.read_graph(path)
        assert path.read_text().split()[2:4] == [str(len(graph)), str(graph.number_of_edges())]
