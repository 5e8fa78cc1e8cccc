import json
import random
import shutil
import subprocess
import sys

import networkx as nx
import pytest

import gi_lab as gi
from gi_lab import generators as gen

from ..oracles import cli, process, python, shuffled


@pytest.fixture
def files(tmp_path):
    texts = {
        "a.csv": "from,to,km\nx,y,2\ny,z,3\n",
        "b.txt": "1 2 3\n2 0 2\n",
        "c.txt": "p q 2\nq r 4\n",
        "red.col": "p edge 2 1\nn 1 5\ne 1 2\n",
        "blue.col": "p edge 2 1\nn 1 6\ne 1 2\n",
        "path.txt": "a-b\nb-c\nc-d\n",
        "star.txt": "a-b\na-c\na-d\n",
        "d.csv": "shop,who,what,km\nmon,ann,tea,1e10\ntue,ann,rum,3e10\n",
        "near.txt": "0 0.30000000000000004\n0.3 0\n",
        "broken.col": "p edge 2 1\ne 1 x\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize(
    "arguments, status, words",
    [
        ("a.csv b.txt", 0, "x\t0\ny\t2\nz\t1"),
        ("a.csv b.txt --directed", 1, "Not isomorphic"),
        ("a.csv c.txt", 1, "with --no-weights the graphs are isomorphic"),
        ("a.csv c.txt --no-weights", 0, "Isomorphic"),
        ("a.csv c.txt --weight-tol 1", 0, "within 1"),
        ("a.csv c.txt --method assignment", 1, "unproven"),
        ("a.csv b.txt --timeout 0", 3, "time limit"),
        ("a.csv b.txt --weight cost", 2, "no 'cost'"),
        ("red.col blue.col --no-colors", 0, "Not compared: the vertex attribute"),
        ("red.col blue.col", 1, "colour 5"),
        ("a.csv broken.col", 2, "broken.col, line 2"),
        ("path.txt star.txt", 1, "read star.txt: typed edges, 4 vertices, 3 edges, undirected; no weights"),
        ("d.csv d.csv", 2, "or --columns shop who"),
        ("--columns who,what d.csv d.csv", 0, "Not compared: the edge attribute 'shop'"),
        ("d.csv d.csv --columns 1 2 --weight km,shop", 0, "weights from 'km', 'shop'"),
        ("d.csv d.csv --columns=1,2 --method assignment --eps auto", 0, "tea\ttea"),
        ("near.txt near.txt --method perturbation", 0, "1 edge, undirected"),
        ("d.csv star.txt --columns who what --no-weights", 1, "3 vertices and the second has 4"),
        ("d.csv a.csv --columns who waht", 2, "no column 'waht'"),
        ("near.txt near.txt", 0, "1 edge, undirected"),
        ("a.csv missing", 2, "missing: No such file"),
    ],
)
def test_compare(files, arguments, status, words):
    done = cli("compare", *arguments.split(), cwd=files)
    assert done.returncode == status and words in done.stdout + done.stderr and "Traceback" not in done.stderr


def test_json_plot_and_standard_input(files):
    done = process("compare", "a.csv", "-", "--json", "--plot", "pair.png", input="$x <b> 3\n<b> $y 2", cwd=files)
    assert json.loads(done.stdout)["mapping"] == {"x": "$y", "y": "<b>", "z": "$x"}
    assert done.stderr.splitlines() == [
        "gi-lab: read a.csv: edge list with commas and a header, 3 vertices, 2 edges, undirected; "
        "ends from 'from' and 'to'; weights from 'km'",
        "gi-lab: read <stdin>: edge list with spaces, 3 vertices, 2 edges, undirected; "
        "ends from column 1 and column 2; weights from column 3",
    ]
    assert (files / "pair.png").read_bytes().startswith(b"\x89PNG")
    facts = json.loads(cli("info", "--json", input="IheA@GUAo").stdout)
    assert (facts["automorphisms"], facts["multiplicities"], facts["srg_parameters"]) == (120, [4, 5, 1], [10, 3, 0, 1])
    done = cli("info", "--eps", "auto", input="IheA@GUAo")
    assert "3, 1 (×5), -2 (×4)" in done.stdout and "graph6, 10 vertices, 15 edges, undirected" in done.stderr
    assert cli("match", "path.txt", "star.txt", cwd=files).stderr.count("typed edges, 4 vertices") == 2
    assert "automorphisms: 1" in cli("info", "a.csv", "--directed", cwd=files).stdout
    found = json.loads(cli("match", "a.csv", "c.txt", "--fix", "y", "q", "--json", cwd=files).stdout)
    assert found["mapping"] == {"x": "p", "y": "q", "z": "r"} and len(found["disagreements"]) == 1


def many_lines(write=nx.to_graph6_bytes):
    rng = random.Random(0)
    graphs = [nx.gnp_random_graph(n, rng.random(), rng) for n in (1, 2, 5, 6, 7, 20, 21) for _ in range(100)]
    graphs += [shuffled(graph, rng) for graph in [*graphs, gen.rook(), gen.shrikhande(), gen.srg29(), gen.srg29()]]
    return graphs, [write(graph, header=False).decode() for graph in graphs]


@pytest.mark.slow
def test_unique_keeps_the_first_line_of_each_class():
    graphs, lines = many_lines()
    sparse = many_lines(nx.to_sparse6_bytes)[1]
    mixed = [pair[k % 2] for k, pair in enumerate(zip(lines, sparse))]
    done = cli("unique", input=">>graph6<<" + "".join(mixed).replace("\n", "\r\n") + "\n")
    assert done.stdout == "".join(mixed[members[0]] for members in gi.classify(graphs))
    done = cli("unique", input="Ch\nCh\nC\n")
    assert (done.returncode, done.stdout) == (2, "Ch\n") and "line 3" in done.stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("nauty-shortg"), reason="Debian's nauty is not installed")
def test_unique_agrees_with_shortg():
    def shortg(text):
        return subprocess.check_output(["nauty-shortg", "-q"], input=text, text=True)

    for options in ("-g -e14 8", "-z -P1/3 4", "-s -r3 -l1 -m2 6"):
        text = subprocess.check_output(["nauty-genrang", "-q", "-S1", *options.split(), "3000"], text=True)
        ours = cli("unique", input=text).stdout
        if "-m2" not in options:  # shortg takes no parallel edges
            assert shortg(ours) == shortg(text) and len(ours.split()) == len(shortg(text).split())
        assert 1 < len(ours.split()) < 3000


@pytest.mark.slow
def test_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "a.g6").write_text("Ch\n" * 9999)
    with subprocess.Popen([sys.executable, "-m", "gi_lab", "info", tmp_path / "a.g6"], stdout=-1, stderr=-1) as run:
        run.stdout.readline()
        run.stdout.close()
        assert run.wait() == 141 and b"Error" not in run.stderr.read()


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "command", ["compare", "match", "info", "unique", "reproduce", "publish", "lab", "data", "bench", "census", "sieve"]
)
def test_help_has_examples_and_loads_nothing(command):
    script = "import atexit, sys, gi_lab.cli; atexit.register(lambda: print('numpy' in sys.modules))"
    script += f"; gi_lab.cli.main(['{command}', '-h'])"
    done = python(script)
    assert f"gi-lab {command}" in done.stdout.partition("examples:")[2] and done.stdout.endswith("False\n")


def test_lab_never_overwrites(tmp_path):
    (mine := tmp_path / "00_start_here.ipynb").write_text("my work")
    assert cli("lab", tmp_path, "--copy-only").returncode == 0
    assert mine.read_text() == "my work" and (tmp_path / "06_perturbation.ipynb").exists()


@pytest.mark.slow
def test_bench_prints_and_saves(tmp_path):
    done = process("bench", "--suite", "unions", "--cap", "0.3", "--runs", "1", "--out", tmp_path)
    assert "tnn(3)" in done.stdout and (tmp_path / "figures/bench.png").exists()
