"""A stated option holds, and the options that `gi-lab info` prints read the same graph."""

import json
import re
import shlex

import networkx as nx
import pandas as pd
import pytest

import gi_lab as gi

from ..oracles import cli
from . import net
from .test_inputs import CASES, read, spelled


@pytest.mark.slow
def test_the_settled_options_read_the_same_graph_without_a_doubt(tmp_path):
    files = [(case["file"], case["text"].encode(), case.get("options", {})) for case in CASES]
    files += [file[:3] for file in (*net.files(700, seed=1), *net.exported(130))]
    checked = 0
    for name, data, options in files:
        graph, _ = net.read(name, data, options)
        if options or not isinstance(graph, nx.Graph):
            continue
        (path := tmp_path / name).write_bytes(data)
        done = cli("info", path, "--json", "--timeout", 0)
        again, said = net.read("nameless", data, json.loads(done.stdout)["options"])
        assert isinstance(again, nx.Graph) and net.meaning(again) == net.meaning(graph), (data, done.stderr, again)
        # What is left to say is about labels, or about something that the file holds and a graph cannot.
        assert not [one for one in said if re.search(r"\b(layout|header|weight|format|delimiter|decimal)=", one)]
        flags = shlex.split(done.stderr.partition("without a guess: ")[2].splitlines()[0])
        assert cli("info", path, "--timeout", 0, *flags).stderr.splitlines()[-2:] == done.stderr.splitlines()[-2:]
        checked += 1
    assert checked > 400


@pytest.mark.parametrize(
    "text",
    [
        "{0: [1, 2], 1: [2, 3]}",
        "0: 1 2\n1: 2 3",
        "0-1, 0-2, 1-2, 1-3",
        "0 1 {}\n0 2 {}\n1 2 {}\n1 3 {}",
        "u v\n0 1\n0 2\n1 2\n1 3",
    ],
)
def test_two_modes_are_obeyed_in_every_notation(text):
    expected = "column 1|row 0 column 2|row 0 column 2|row 1 column 3|row 1"
    assert (
        spelled(read(text, layout="two-mode", **({"columns": "u v".split()} if text[0] == "u" else {}))[0]) == expected
    )
    assert spelled(read("0 1 2\n1 2 3", format="adjlist", layout="two-mode")[0]) == expected
    assert spelled(gi.to_graph({0: [1, 2], 1: [2, 3]}, layout="two-mode")) == expected
    with pytest.raises(gi.InputError, match="matrix"):
        read(text, layout="matrix")


@pytest.mark.parametrize(
    "text, options, graph",
    [
        ("from to\na b", {"header": False}, "a|b from|to"),
        ("a 999 2 999\nb 2 999 3\nc 999 3 999", {"missing": "999", "layout": "matrix"}, "a|b=2 b|c=3"),
        ("0 1 2 -9\n1 2 -9", {"missing": "-9", "format": "adjlist"}, "0|1 0|2 1|2"),
        ("a b\nb c", {"skip": 1}, "b|c"),
        ("7 a b\n9 b c", {"index": True}, "a|b b|c"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", {"format": "adjlist", "repeated": "merge"}, "0|0 0|1 1|1"),
        ("a b c\nb c", {"layout": "edges", "weight": None}, "a|b b|c"),
        ("5 0 1\n7 1 0", {"layout": "matrix", "header": False, "index": True}, "5|7"),
        ("a-b c-d\ne-f g-h", {"format": "links"}, "a|b c|d e|f g|h"),
        ("GO:1 x\nGO:2", {"format": "colons"}, "1|GO 2|GO GO|x"),
    ],
)
def test_a_stated_option_holds(text, options, graph):
    for file in ("a.txt", "a.adj", "a.csv"):
        assert spelled(read(text, file, **options)[0]) == graph


@pytest.mark.parametrize("option", [{"layout": "two-mode"}, {"header": True}, {"columns": (0, 1)}])
def test_an_option_that_a_format_has_no_use_for_is_said(option):
    assert f"{next(iter(option))}=" in read("p edge 2 1\ne 1 2", **option)[1]


@pytest.mark.parametrize(
    "columns",
    [{"id": [1, 2, 3]}, {"route_id": [7, 7, 9]}, {"active": [0, 1, 1]}, {"year": [1990, 1991, 1995]}],
    ids=str,
)
def test_ids_flags_and_dates_are_weights_only_on_request(tmp_path, columns):
    frame, (name,) = pd.DataFrame({"source": list("abc"), "target": list("bcd")} | columns), columns
    frame.to_csv(path := tmp_path / "a.csv")
    for load in (lambda **options: gi.read_graph(path, **options), lambda **options: gi.to_graph(frame, **options)):
        assert not nx.is_weighted(load()) and nx.is_weighted(load(weight=name))


def test_the_amounts_of_a_pandas_table_are_weights_only_by_name():
    with pytest.warns(gi.InputWarning, match="'km'.*weight=NAME"):
        assert not nx.is_weighted(gi.to_graph(pd.DataFrame({"source": ["a"], "target": ["b"], "km": [2]})))
