"""Graphs, weights and colours as they are passed from Python."""

import csv
import enum
import random
import sys
import threading
from collections import namedtuple
from contextlib import suppress
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gi_lab as gi
from gi_lab.studies import Ledger

from ..formats.test_inputs import spelled
from ..oracles import KINDS, brute_force, content, python, random_graph, shuffled


def molecule(elements, charges=(0, 0, 0), orders=(1, 2)):
    graph = nx.Graph((k, k + 1, {"order": order, "length": 1.5}) for k, order in enumerate(orders))
    graph.add_nodes_from((k, {"element": e, "charge": c}) for k, (e, c) in enumerate(zip(elements, charges)))
    return graph


@pytest.mark.sampled(5)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("choose", [list, tuple, lambda names: lambda data: np.array([data[x] for x in names])])
def test_lists_of_names_and_functions_against_brute_force(kind, choose):
    rng, verdicts = random.Random(0), set()
    values, options = [(0, 0), (0, 1), (1, 0)], {"color": choose("pq"), "weight": choose("rs")}
    for _ in range(30):
        a = random_graph(rng, kind, rng.randrange(1, 5), values, values)
        b = shuffled(a, rng)
        b.nodes[0]["color"] = rng.choice(values)
        truth = brute_force(a, b)
        for graph in (a, b):
            for _, data in graph.nodes(data=True):
                data["p"], data["q"] = data.pop("color")
            for *_, data in graph.edges(data=True):
                data["r"], data["s"] = data.pop("weight")
        result = gi.solve(a, b, **options)
        assert result.mapping in truth if truth else result.isomorphic is False
        assert "Not compared" not in result.reason and len(list(gi.isomorphisms(a, b, **options))) == len(truth)
        assert (gi.canonical_key(a, **options) == gi.canonical_key(b, **options)) == bool(truth)
        assert len(gi.classify([a, b], **options)) == 2 - bool(truth)
        assert not truth or gi.automorphisms(a, **options).order == len(truth)
        verdicts.add(result.isomorphic)
    assert verdicts == {True, False}


def test_a_function_gives_weights_everywhere(tmp_path):
    a, b, double = molecule("CCO"), molecule("OCC", orders=(2, 1)), lambda data: 2 * data["order"]
    assert gi.spectral.adjacency(a, weight=double).sum() == 12 and gi.describe(a, weight=["order"]).simple
    assert gi.match(a, b, weight=double).mapping == gi.solve(a, b, weight=double, method="assignment").mapping
    gi.write_graph(a, tmp_path / "a.csv", weight=double)
    assert spelled(gi.read_graph(tmp_path / "a.csv", weight="weight")) == "0|1=2 1|2=4"
    assert gi.solve([[0, 1.1], [1.1, 0]], [[0, 0.9], [0.9, 0]], weight=lambda data: round(data["weight"]))
    with pytest.raises(gi.InputError, match="attributes of one edge.*KeyError: 'oder'"):
        gi.solve(a, b, weight=lambda data: data["oder"])


def test_arrays_and_lists_compare_by_value():
    class Tensor:
        """As in PyTorch, equal ones hash differently."""

        def tolist(self):
            return [[1, 2.0]]

    def key(value):
        graph = nx.Graph([(0, 1, {"weight": value})])
        graph.nodes[0]["x"] = value
        return gi.canonical_key(graph, color="x")

    assert len({key(x) for x in (np.array([[1, 2]]), [[1.0, 2]], ((1, 2),), [np.float32([1, 2])], Tensor())}) == 1
    assert len({key(x) for x in ([1, 2], [2, 1], [[1, 2]], [1, 2, 0], "12")}) == 5
    with pytest.raises(gi.InputError, match="edge.*not finite"):
        key(np.array([1, np.nan]))


@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.to_numpy_array(nx.path_graph(3))], ids=["networkx", "matrix"])
@pytest.mark.parametrize(
    "colors", [[0, 1, 1], ("r", "g", "g"), {0: "r", 1: "g", 2: "g"}, np.arange(3), range(3), [[1], [2], [2]]]
)
def test_values_for_each_vertex_are_never_ignored(graph, colors):
    with pytest.raises(gi.InputError, match=r"gi\.to_graph\(graph, colors="):
        gi.solve(graph, graph, color=colors)
    assert gi.automorphisms(gi.to_graph(graph, colors=colors), color="color").order == 1


def test_a_colour_on_the_edges_is_counted_or_refused(size):
    graph = nx.Graph([(0, 1, {"color": "r"}), (1, 2, {"color": "g"})])
    with pytest.raises(gi.InputError, match="edges have colours.*weight='color'"):
        gi.automorphisms(graph)
    assert gi.automorphisms(graph, color=None).order == gi.automorphisms(graph, weight=["weight"]).order == 2
    assert gi.automorphisms(graph, weight="color", color="color").order == 1


def test_the_advice_for_dropping_weights_keeps_isolated_vertices():
    graph = nx.Graph([(0, 1, {"weight": 2})])
    graph.add_node(2)
    with pytest.raises(gi.InputError) as refusal:
        gi.invariants.spectrum(graph)
    advice = str(refusal.value).partition("; ")[2].partition(" drops")[0]
    assert spelled(eval(advice, {"networkx": nx, "graph": graph})) == "0|1 2"


def test_a_tuple_that_is_an_attribute_stays_one():
    graph = nx.path_graph(3)
    graph.nodes[0]["a", "b"] = 1
    assert gi.automorphisms(graph, color=("a", "b")).order == 1
    with pytest.raises(gi.InputError, match="No vertex has the attribute 'chrage'"):
        gi.automorphisms(molecule("CCO"), color=["element", "chrage"])


@pytest.mark.parametrize("method", ["exact", "perturbation"])
def test_a_yes_names_what_it_did_not_compare(method):
    a, b = molecule("CCO"), molecule("NNN", orders=(3, 3))
    reason = gi.solve(a, b, method=method).reason
    assert reason.endswith("the vertex attributes 'charge', 'element', and the edge attributes 'length', 'order'.")
    reason = gi.solve(a, a, method=method, weight=lambda data: data.get("order")).reason
    assert "'length'" in reason and "'order'" not in reason
    assert "'weight'" in gi.solve([[0, 2], [2, 0]], [[0, 3], [3, 0]], weight=None, method=method).reason
    assert "'" not in gi.solve(nx.path_graph(3), nx.path_graph(3), method=method).reason


@pytest.mark.parametrize(
    "source, options, graph",
    [
        ([(0, 1), (1, 2)], {}, "0|1 1|2"),
        ([(0, 1, 2.5), (1, 2, 1), (2, 0, 4)], {}, "0|1=2.5 0|2=4 1|2"),
        ([("a", "b", {"weight": 2}), {"b", "c"}], {}, "a|b=2 b|c"),
        (zip("ab", "bc"), {"directed": True}, "a>b b>c"),
        ({0: [(1, 5)], 1: [(2, 6)]}, {}, "0|1=5 1|2=6"),
        ([{"source": 1, "target": 2, "weight": 3}], {}, "1|2=3"),
        (pd.DataFrame({"source": ["a"], "target": ["b"], "weight": [2]}).set_index("source"), {}, "a|b=2"),
        (nx.to_pandas_adjacency(nx.path_graph("abc")).reset_index(), {}, "a|b b|c"),
        (nx.path_graph(3).edges, {}, "0|1 1|2"),
        ({"a": ["b"], "b": {"c": 2}, "d": []}, {"directed": False}, "a|b b|c=2 d"),
        ([(0, 1, 1), (1, 0, 0), (1, 0, 0)], {}, "0|1 0|2"),
        ([[0, 1, 2], [1, 2, 3], [2, 0, 4]], {"layout": "edges"}, "0|1=2 0|2=4 1|2=3"),
        (np.array([[5, 6], [6, 7], [7, 9]]), {}, "5|6 6|7 7|9"),
        (np.array([[0, 1, 0.5], [1, 2, 2]]), {}, "0|1=0.5 1|2=2.0"),
        (np.array([[0, 1, 1, 3], [1, 0, 3, 1]]), {}, "0|1 1|3 2"),
        (np.array([[0, 1, 2], [1, 2, 0]]), {"directed": True}, "0>1 1>2 2>0"),
        (
            np.array([[1, 0, 2], [0, 0, 1]]),
            {"layout": "two-mode"},
            "column 0|row 0 column 2|row 0=2 column 2|row 1 column 1",
        ),
        (sparse.csr_array([[0, 1]]), {}, "column 1|row 0 column 0"),
        (pd.DataFrame({"id": [7, 8], "to": [2, 3], "from": [1, 2], "weight": [2, None]}), {}, "1|2=2.0 2|3"),
        (
            pd.DataFrame({"km": [7, 8], "p": ["a", "b"], "q": ["b", None]}),
            {"columns": ("p", "q"), "weight": None},
            "a|b",
        ),
        (pd.DataFrame({"u": [1, 2], "v": [2, 3], "km": [4, 5]}), {"weight": "km"}, "1|2=4 2|3=5"),
        (pd.DataFrame([(1, 2, 5), (2, 3, 6)]), {}, "1|2=5 2|3=6"),
        (pd.DataFrame([[2, 0], [0, 2]], index=["a", "b"], columns=["b", "a"]), {}, "a|b=2"),
        (pd.crosstab(pd.Series(["ann", "bo"]), pd.Series(["x", "x"])), {"layout": "two-mode"}, "ann|x bo|x"),
    ],
)
def test_to_graph(source, options, graph):
    assert spelled(gi.to_graph(source, **options)) == graph


@pytest.mark.parametrize(
    "source, options, cause",
    [
        ([[0, 1, 2], [1, 2, 3], [2, 0, 4]], {}, "layout='matrix'.* or layout='edges'"),
        (np.array([[1, 0, 1], [0, 1, 1]]), {}, "layout='two-mode'"),
        (pd.DataFrame({"x": [1, 0], "y": [1, 1]}, index=["a", "b"]), {}, "layout='two-mode'"),
        (pd.DataFrame({"why": list("mt"), "who": list("ab"), "what": list("xy")}), {}, "0 'why', 1 'who'.*columns="),
        ([(1, 2, 3, 4), (1, 2)], {}, "an edge is"),
        ([(0, 1, 0, 2.5), (1, 2, 0, 3.5)], {}, "an edge is"),
        (np.array([[2, 0, 1], [0, 3, 1], [1, 1, 0], [4, 0, 2]]), {}, "layout='two-mode'"),
        (nx.path_graph(3, nx.DiGraph).edges, {}, "the graph itself"),
        (nx.to_dict_of_dicts(nx.MultiGraph([(0, 1), (0, 1)])), {}, "the graph itself"),
        ("a.csv", {}, "read_graph"),
        (np.array([[0, np.nan], [1, 0]]), {}, "row 0, column 1 is not finite"),
        (np.eye(4), {"colors": [1, 2]}, "2 values, but there are 4"),
        ([("b", "a"), ("a", "c")], {"colors": [1, 2, 3]}, "dictionary"),
        ([(1, 2)], {"colors": {"1": "r"}}, "'1', which is not a vertex"),
        ([(1, 2)], {"layout": "list"}, "layout must be"),
    ],
)
def test_to_graph_asks_where_it_cannot_tell(source, options, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.to_graph(source, **options)


def test_to_graph_colours():
    features, original = np.array([[1, 0], [0, 1], [0, 1], [1, 1]]), nx.Graph([(2, 1), (1, 0), (3, 0)])
    with pytest.warns(gi.InputWarning, match="directed"):
        graph = gi.to_graph(np.array([[0, 1, 2, 2], [1, 2, 0, 1]]), colors=features)
    expected = {0: (1, 0), 1: (0, 1), 2: (0, 1), 3: (1, 1)}
    assert content(graph)[1] == content(gi.to_graph(original, features))[1] == expected
    assert not any(data for _, data in original.nodes(data=True))
    sides = gi.to_graph([[1, 1]], colors=pd.Series("aab", ["row 0", "column 0"]), layout="two-mode")
    assert sides.nodes["row 0"]["color"] != sides.nodes["column 0"]["color"]


def test_three_tuples_are_not_a_matrix_in_silence():
    edges = [(0, 1, 2), (1, 2, 3), (2, 0, 4)]
    with pytest.raises(gi.InputError, match="to_graph"):
        gi.canonical_key(edges)
    with pytest.raises(gi.InputError, match="to_graph"):
        gi.canonical_key([*edges, (3, 0, 1)])


def test_a_stored_zero_is_no_edge_and_gets_no_key():
    path = nx.to_numpy_array(nx.path_graph(4))
    banded = sparse.dia_array((np.array([[1, 0, 1, 9], [9, 1, 0, 1]]), [-1, 1]), (4, 4))
    assert gi.solve(sparse.bsr_array(path, blocksize=(2, 2)), path) and gi.solve(banded, banded.toarray())
    stored = sparse.csr_array(path)
    stored.data[:2] = 0
    assert gi.solve(stored, stored.toarray()) and gi.to_graph(stored).size() == 2
    for stores in (gi.canonical_key, gi.canonical_order, gi.canonical_eigenvectors):
        with pytest.raises(gi.InputError, match="eliminate_zeros.*weight 0"):
            stores(stored)


def test_a_matrix_that_is_symmetric_up_to_rounding():
    data, order = np.random.default_rng(0).normal(size=(12, 40)), np.random.default_rng(1).permutation(12)
    A = np.corrcoef(data)
    A[0, 1] = np.nextafter(A[1, 0], 1)
    B, mapping = A[np.ix_(order, order)], dict(enumerate(np.argsort(order).tolist()))
    assert gi.solve(A, B, method="assignment").mapping == gi.solve(A, B, method="perturbation").mapping == mapping
    assert gi.match(A, B).mapping == mapping
    assert gi.solve(np.corrcoef(data[order]), nx.from_numpy_array(A), weight_tol=1e-9)
    assert gi.solve(A, B) and not gi.solve(A, nx.from_numpy_array(A), weight_tol=0)
    with pytest.raises(gi.InputError, match="A.T.*directed=True"):
        gi.canonical_key(A)
    for skewed in ([[0, 1], [1 + 1e-9, 0]], [[1e10, 1e-9], [2e-9, 0]]):
        with pytest.raises(gi.InputError, match="directed"):
            gi.describe(skewed)


def test_unequal_values_never_share_a_key():
    def tagged(base, value):
        return type("Tagged", (base,), {"__eq__": lambda x, y: x is y, "__hash__": lambda x: id(x)})(value)

    def key(value):
        return gi.canonical_key(nx.Graph([(0, 1, {"weight": value})]))

    odd = [tagged(str, "a"), tagged(float, 2), tagged(tuple, [1]), ("x", tagged(int, 2))]
    for value in [*odd, np.datetime64(5, "ns"), np.timedelta64(5, "ns"), object()]:
        with pytest.raises(gi.InputError, match="no stable encoding"):
            key(value)
    assert len(gi.classify(nx.Graph([(0, 1, {"weight": tagged(str, "a")})]) for _ in range(2))) == 2
    assert key(enum.StrEnum("Kind", "a").a) == key(np.str_("a")) == key("a")
    assert key(namedtuple("Pair", "x y")(1, enum.IntEnum("Number", "one").one)) == key((1, 1))


def test_ctrl_c_inside_a_labels_hash_is_not_swallowed():
    class Label:
        calls = limit = 0

        def __hash__(self):
            Label.calls += 1
            if Label.calls == Label.limit:
                raise KeyboardInterrupt
            return id(self)

    graph = nx.cycle_graph([Label() for _ in range(4)])
    Label.calls = 0
    assert gi.is_isomorphic(graph, graph)
    for limit in range(1, Label.calls + 1):
        Label.calls, Label.limit = 0, limit
        with pytest.raises(KeyboardInterrupt):
            gi.is_isomorphic(graph, graph)


def edited_while_read():
    sys.setswitchinterval(1e-6)
    for label, lone in product((int, str, Fraction), (False, True)):
        graph, rng, done = nx.relabel_nodes(nx.cycle_graph(40), label), random.Random(0), threading.Event()
        nx.set_node_attributes(graph, "red", "color")
        nx.set_edge_attributes(graph, 2, "other")

        def edit(graph=graph, label=label, lone=lone, rng=rng, done=done):
            while not done.is_set():
                if lone:  # the graph is whole after each step, but its size changes
                    graph.add_node(label(40))
                    graph.remove_node(label(40))
                else:
                    graph.remove_node(v := rng.choice(list(graph)))
                    graph.add_edges_from((v, label(rng.randrange(40))) for _ in range(9))

        truths = {gi.canonical_key(one, color="color") for one in (graph, nx.disjoint_union(graph, nx.empty_graph(1)))}
        (thread := threading.Thread(target=edit, daemon=True)).start()
        for _ in range(600 if lone else 100):
            with suppress(gi.InputError):
                assert gi.canonical_key(graph, color="color") in truths or not lone
                gi.solve(graph, graph)
        done.set()
        thread.join()


@pytest.mark.slow
def test_another_thread_cannot_crash_the_process():
    done = python("import gi_lab.exact, tests.core.test_objects as t; gi_lab.exact.load(); t.edited_while_read()")
    assert done.returncode == 0, done.stderr


def test_every_kind_of_label_gives_the_same_graph():
    """Some are read by compiled code, and some are not."""
    graph = nx.gnm_random_graph(30, 80, 0)
    labels = int, lambda v: -v, lambda v: v + 2**70, str, lambda v: str(v) if v % 2 else v, np.int64, Fraction
    graphs = [nx.relabel_nodes(graph, label) for label in labels] + [graph.subgraph(graph), nx.empty_graph(30)]
    graphs[-1].add_edges_from((float(u), np.int8(v)) for u, v in graph.edges)
    assert len({gi.canonical_key(one) for one in graphs * 2}) == 1


def test_a_saved_table_holds_no_formula(tmp_path):
    texts = ["=1+1", "+x", "-x", "@x", "\t=1", 'a,"b"\nc', "-1.5"]
    Ledger("a", tmp_path).save_table("a", [{"=name": text, "n": -2} for text in texts])
    with (tmp_path / "a.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [
            ["'=name", "n"],
            *(["'" * (k < 5) + text, "-2"] for k, text in enumerate(texts)),
        ]
