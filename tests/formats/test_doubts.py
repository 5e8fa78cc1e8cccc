"""Files with two readings are refused, and the advice gives either. And METIS, which looks like many other lists."""

import io
import random

import networkx as nx
import pytest

import gi_lab as gi

from ..oracles import content


def read(text, **options):
    return gi.read_graph(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "text, named, options, size",
    [
        ("a b\nb a\nb c", "directed=True", {"directed": True}, (3, 3)),
        ("a b\nb a\nb c", "directed=False", {"directed": False}, (3, 2)),
        ("1 eats 2\n2 sees 3\n3 eats 4\n1 hears 4", r"columns=\(0, 2\)", {"columns": (0, 2), "weight": None}, (4, 4)),
        ("0 1 2\n1 2 3\n2 3 1\n3 1 4\n4 4 2", r"columns=\(1, 2\)", {"columns": (1, 2), "weight": None}, (4, 5)),
        ("from,to,weight\na,b,inf\nb,c,2", "weight=None|finite", {"weight": None}, (3, 2)),
    ],
)
def test_the_advice_gives_the_graph(text, named, options, size):
    with pytest.raises(gi.InputError, match=named):
        read(text)
    graph = read(text, **options)
    assert (len(graph), graph.size()) == size


def test_na_among_names_is_asked_about_unless_we_wrote_it(tmp_path):
    with pytest.raises(gi.InputError, match="'NA' may be a vertex"):
        read("from,to\nIda,Max\nUwe,NA")
    assert set(read('from,to\nIda,Max\nUwe,"NA"')) == {"Ida", "Max", "Uwe", "NA"}
    with pytest.warns(gi.InputWarning, match="read as a vertex"):
        assert set(read("source,target\nNA,Max\nMax,Ida\n")) == {"NA", "Max", "Ida"}


def test_the_header_of_r_is_no_edge_unless_such_labels_go_on():
    assert set(read('"V1","V2"\n"Ida","Max 2"\n"Vic","Ida"')) == {"Ida", "Max 2", "Vic"}
    assert read("V1,V2\nV2,V3\nV3,V1").size() == 3


def test_counts_are_checked_against_all_labels():
    graph = read("5001 5000\n" + "".join(f"0 {3 * k}\n" for k in range(1, 5001)))
    assert (len(graph), graph.size()) == (5001, 5000)


@pytest.mark.parametrize("flags", ["", " 0", " 1", " 011", " 10 2"])
def test_metis(flags):
    rng = random.Random(0)
    for seed in range(10):
        graph = nx.convert_node_labels_to_integers(nx.gnm_random_graph(9, 8, seed), 1)
        own = {" 011": 1, " 10 2": 2}.get(flags, 0)
        if flags.endswith("1"):
            nx.set_edge_attributes(graph, {edge: rng.randrange(2, 9) for edge in graph.edges}, "weight")
        rows = ([7] * own + [x for u, data in graph[v].items() for x in (u, *data.values())] for v in graph)
        text = f"% a mesh\n9 8{flags}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
        found = read(text)
        assert list(found) == list(graph) and content(found)[-1] == content(graph)[-1]


@pytest.mark.parametrize(
    "text, cause", [("3 2\n2\n1 3\n", "the other way"), ("2 2\n2\n1", "promises 2"), ("2 1\n2\n1\n1", "does not fit")]
)
def test_broken_metis_is_refused(text, cause):
    with pytest.raises(gi.InputError, match=cause):
        read(text, format="metis")
