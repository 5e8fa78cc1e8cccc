"""What people type and export is read as they mean it, or refused with its cause."""

import gzip
import io
import json
import random
import re
import warnings
import zipfile

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gi_lab as gi

from ..oracles import KINDS, ROOT, content, random_graph
from .styles import STYLES, graph_for

CASES = [
    case
    for name in ("inputs", "guesses", "exports", "reports", "samples")
    for case in json.loads((ROOT / f"tests/cases/{name}.json").read_bytes())
]
SAVED = {
    "as it is": str.encode,
    "Windows": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "old Mac, no last line end": lambda text: text.rstrip("\n").replace("\n", "\r").encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def read(text, file="graph.txt", **options):
    """The graph, and its warnings as one text."""
    stream = io.BytesIO(text if isinstance(text, bytes) else text.encode())
    stream.name = file
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", gi.InputWarning)
        return gi.read_graph(stream, **options), " ".join(str(one.message) for one in caught)


def spelled(graph):
    """Such as 'a>b=2 c'."""
    link = ">" if graph.is_directed() else "|"
    edges = [
        link.join(map(str, (u, v)) if graph.is_directed() else sorted(map(str, (u, v)))) + f"={weight}" * (weight != 1)
        for u, v, weight in graph.edges(data="weight", default=1)
    ]
    return " ".join(sorted(edges) + [str(v) for v in nx.isolates(graph)])


def is_meant(graph, case):
    expected = KINDS[case["directed"] + 2 * graph.is_multigraph()]()
    expected.add_weighted_edges_from((u, v, (*rest, 1)[0]) for u, v, *rest in case["edges"])
    expected.add_nodes_from(("isolated", k) for k in range(case["n"] - len(expected)))
    return graph.is_directed() == case["directed"] and bool(gi.is_isomorphic(graph, expected, color=None))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_ordinary_files_however_they_are_saved(case):
    texts = [case["text"]]
    if case["file"].endswith(".csv") and "delimiter" not in case.get("options", {}) and not re.search('[";]', texts[0]):
        texts += [case["text"].replace(",", mark) for mark in (";", "\t", "|", ", ")]
    outcomes = set()
    for data in (save(text) for text in texts for save in SAVED.values()):
        try:
            graph, said = read(data, case["file"], **case.get("options", {}))
        except gi.InputError as error:
            assert error.options or re.search(
                "(?i)does not read|" + "|".join(case.get("or_error_naming", ["$^"])), str(error)
            )
            outcomes.add("refused")
        else:
            assert is_meant(graph, case) and (not said or "times are dropped" in said or "relations" in said)
            outcomes.add(spelled(graph))
    assert len(outcomes) == 1


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", STYLES)
def test_random_graphs_in_every_style(name):
    """A tiny graph may fit two readings, and then there is a question. Any other is read, and none is misread."""
    style, rng = STYLES[name], random.Random(0)
    for n in [2, 3, 3, 4, 4, 5, 6, 8, 12] * 4:
        graph = graph_for(style, rng, n)
        text = style.write(graph)
        try:
            back, _ = read(rng.choice(list(SAVED.values()))(text), style.file)
        except gi.InputError as error:
            assert graph.size() < 5 and error.options, text
            continue
        label = str if style.labelled else {v: str(k) for k, v in enumerate(graph)}.get
        assert content(back, str)[0] == content(graph, label)[0] and len(back) == len(graph), text


@pytest.mark.sampled(4)
@pytest.mark.parametrize("delimiter", [" ", "\t", ",", " ; "])
def test_large_tables_read_like_small_ones(delimiter):
    """They are split in another way. A comment at the end turns that off."""
    rng = random.Random(0)
    names = [rng.choice(["", "é", "a_long_name_of_many_bytes_"]) + str(k) for k in range(9000)]
    for quote in ("", '"'):
        graph = nx.relabel_nodes(nx.gnm_random_graph(len(names), 12_000, rng), dict(enumerate(names)))
        nx.set_edge_attributes(graph, {edge: rng.choice([2, 0.5, -3]) for edge in graph.edges}, "weight")
        rows = [(quote + u + quote, quote + v + quote, str(w)) for u, v, w in graph.edges(data="weight")]
        rows += [(), *((v, "", "") for v in nx.isolates(graph))]
        text = "# a network\n\n" + "".join(delimiter.join(row) + "\n" for row in [("from", "to", "weight"), *rows])
        (first, said), (second, _) = read(text), read(text + "# the end\n")
        assert content(first) == content(graph) and list(first) == list(second) and not said
    with pytest.raises(gi.InputError, match=f"line {len(rows) + 4}.*'1x'"):
        read(text + delimiter.join(["p", "q", "1x"]))


@pytest.mark.parametrize(
    "text, graph",
    [
        ("New York - Boston\nBoston - Los Angeles: 4", "Boston|Los Angeles=4 Boston|New York"),
        ("Jean-Luc -> Ann\nAnn -> 'Mary Jo'", "Ann>Mary Jo Jean-Luc>Ann"),
        ("a -> b\nb -- c", "a>b b>c c>b"),
        ("a-b-c-a", "a|b a|c b|c"),
        ("a-b, b-c, d", "a|b b|c d"),
        ("1. a-b\n2. b-c", "a|b b|c"),
        ("a b, b c, c a", "a|b a|c b|c"),
        ("0 1 1; 1 0 0; 1 0 0", "0|1 0|2"),
        ("0 1 2 3\n1 0\n2 0\n3 0", "0|1 0|2 0|3"),
        ("  (0, 1)\t1.0\n  (1, 2)\t2.5", "0|1 1|2=2.5"),
        ("{0: [(1, 5)], 1: [(2, 3)]}", "0|1=5 1|2=3"),
        ("G.add_edges_from([((0, 0), (0, 1))])", "(0, 0)|(0, 1)"),
        (",a,b,c\na,,x,\nb,x,,x\nc,,x,", "a|b b|c"),
        ('"from","to"\n"a","b"\n"c",NA', "a|b c"),
        ("1 2 5\n2 3 6\n3 1 7", "1|2=5 1|3=7 2|3=6"),
        ("1 -> 2, 3\n2 -> 3", "1>2 1>3 2>3"),
        ("New York - Boston 215\nBoston - Los Angeles 3000", "Boston|Los Angeles=3000 Boston|New York=215"),
        ("Ulm - Bonn: 19 km\nBonn - Kiel: 4 km", "Bonn|Kiel=4 Bonn|Ulm=19"),
        ("a: b (2), c (5)\nb: a (2)\nc: a (5)", "a|b=2 a|c=5"),
        ("Vertex 0: 1 2\nVertex 1: 0\nVertex 2: 0", "0|1 0|2"),
        ("G.add_edge(1, 2)\nG.add_edge(2, 3, weight=4)", "1|2 2|3=4"),
        ("[[1, 2], [0], [0]]", "0|1 0|2"),
        ("n = 4, edges = [[0,1],[1,2],[2,0]]", "0|1 0|2 1|2 3"),
        ("V = {a, b, c, d}\nE = {ab, bc}", "a|b b|c d"),
        ('{"source": ["a", "b"], "target": ["b", "c"]}', "a|b b|c"),
        ('{"from": "a", "to": "b"}\n{"from": "b", "to": "c"}', "a|b b|c"),
        (",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2", "a|b"),
        ("from,to,km\na,b,2\nb,c,3\nTotal,,5", "a|b=2 b|c=3"),
        (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0", "a|b b|c"),
        (",a,b\na,0,NA\nb,NA,0", "a b"),
        ("Graph 1\n1 2\n2 3", "1|2 2|3"),
        ("from,to,year\na,b,1990\nb,c,1991", "a|b b|c"),
        ("Line No,from,to\n1,a,b\n2,b,c", "a|b b|c"),
        ("from,to\nZo\u00eb,a\nb,Zoe\u0308", "Zo\u00eb|a Zo\u00eb|b"),
        ("┌───┬───┐\n│ u │ v │\n│ str │ str │\n├───┼───┤\n│ a │ b │\n└───┴───┘", "a|b"),
        ("str double\ndouble int32", "double|int32 double|str"),
        ("id,from,to,rate\n0,0,5,0.5\n1,0,6,0.5\n2,1,7,2\n3,1,8,2", "0|5=0.5 0|6=0.5 1|7=2 1|8=2"),
        ("3;a;b;c\na;0;2;0\nb;2;0;3\nc;0;3;0", "a|b=2 b|c=3"),
        ("from,to\nperl :),b\nb,c", "b|c b|perl :)"),
        ("3\na - b\nb - c", "a|b b|c"),
        ("3\n0: 1\n1: 2", "0|1 1|2"),
        ("u,v\n1,2.0\n2,3E+00\n3,", "1|2 2|3"),
        ("from,to,no\na,b,1\nb,c,2\nc,d,3", "a|b b|c c|d"),
        (",0,1,2\n0,a,b,2\n1,b,c,3\n2,c,d,4\n3,d,e,5", "a|b=2 b|c=3 c|d=4 d|e=5"),
        ("0 -> 1 2.5\n0 -> 2 -1", "0>1=2.5 0>2=-1"),
        ("IL-3,IL-5,8\nIL-2,IL-6,9", "IL-2|IL-6=9 IL-3|IL-5=8"),
        ("Table 1: flights\nfrom\tto\na\tb", "a|b"),
        ("a b c d\nb\nc\nd", "a|b a|c a|d"),
        ("\t(0,0)\t(0,1)\n(0,0)\t0\t2\n(0,1)\t2\t0", "(0,0)|(0,1)=2"),
        ("a b True\nb c False", "a|b b|c"),
        ('{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1}]}', "0|1 2"),
        ('[{"from": "a", "to": "b", "weight": 2}]', "a|b=2"),
        ("1,2 2,3 3,4", "1|2 2|3 3|4"),
        ("   0  1\n0  a  b\n1  b  c\n2  c  a\n3  a  d", "a|b a|c a|d b|c"),
        ("0,2,1\n0,1,0\n1,0,1\n0,1,0", "0|2 1|2"),
        ("OutEdgeView([(0, 1), (1, 2)])", "0>1 1>2"),
        ("a: b\nb: None", "a|b"),
        (" u | v\n---+---\n 1 | 2\n(1 row)", "1|2"),
        # Labels may sound like column names, or like missing values.
        ("start a 3\na end 4\nstart end 9", "a|end=4 a|start=3 end|start=9"),
        ("a b\nb c\nc d\nfrom to\nx y", "a|b b|c c|d from|to x|y"),
        ("A1 A2\nA3 A4", "A1|A2 A3|A4"),
        ("Na Cl\nCl K\nK Na", "Cl|K Cl|Na K|Na"),
        # Labels may hold the marks of the typed notations.
        ("Paris - CDG,Rome - FCO\nRome - FCO,Oslo - OSL", "Oslo - OSL|Rome - FCO Paris - CDG|Rome - FCO"),
        ("n-1 n-2\nn-2 n-3", "n-1|n-2 n-2|n-3"),
        ("0-0 0-1\n0-0 1-0", "0-0|0-1 0-0|1-0"),
        ("GO:1 x\nGO:2 x", "GO:1|x GO:2|x"),
        ("(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}", "(0, 0)|(0, 1) (0, 0)|(1, 0)"),
        ('"a-b"\n"->"', "a-b ->"),
        ("0 1 2\n0 2 3\n0 3 1\n0 4 2", "0|1=2 0|2=3 0|3 0|4=2"),
        ("0 1 2\n1 3 4\n2\n3\n4", "0|1 0|2 1|3 1|4"),
        ("0 2\n2 3\n-1 -1", "0|2 2|3"),
        ("Edge 1 => 2\nEdge 2 => 3", "1>2 2>3"),
        ("Edge 1: (0, 1)\nEdge 2: (0, 2)", "0|1 0|2"),
        ("/* for Prim */\n0, 5, 16;\n0, 4, 31;", "0|4=31 0|5=16"),
        ("G = (V, E)\nV = {1, 2, 3}\nE = {(1, 2)}", "1|2 3"),
        (">>> G.edges\nEdgeView([(0, 1), (0, 3), (1, 3)])", "0|1 0|3 1|3"),
        ("source,target\n1 2\n2 3", "1|2 2|3"),
        ("source,target\n1,2\n3,NA", "1|2 3"),
        ("# directed graph, edge list\n1 -> 2\n2 -> 3", "1>2 2>3"),
        ("Vertices: 4\nEdges: 3\n1 2 7\n2 3 8\n1 3 9", "1|2=7 1|3=9 2|3=8 4"),
        ("Vertices: 4\n1-2\n2-3", "1|2 2|3 4"),
        ("Nodes: 10, 20, 30\n10-20", "10|20 30"),
        ("V = {n2, n1, n0}\nE = {{n2, n1}}", "n1|n2 n0"),
        ("from,to,directed\na,b,yes\nb,c,no", "a>b b>c c>b"),
        ("a - b: 1,5\nb - c: 2,25", "a|b=1.5 b|c=2.25"),
        (str(sparse.csr_array([[0, 2, 0], [0, 0, 0], [0, 0, 0]])), "0>1=2 2"),
    ],
)
def test_what_a_text_means(text, graph):
    found, said = read(text)
    assert (spelled(found), said) == (graph, "")


@pytest.mark.parametrize(
    "text, cause, options, graph",
    [
        (
            "Mexico City,Lima\nRome,Oslo\nOslo,Bern",
            "name the",
            {"header": False},
            "Bern|Oslo Lima|Mexico City Oslo|Rome",
        ),
        ("TP53 MDM2\nATM ATR\nBAX BID", "name the columns", {"header": False}, "ATM|ATR BAX|BID MDM2|TP53"),
        ("s 1 10\n1 2 5\n2 3 4\n3 4 7", "name the columns", {"header": False}, "1|2=5 1|s=10 2|3=4 3|4=7"),
        ("from,to\n1,2\nfrom,to\n2,3", "sounds like a header", {"header": True}, "1|2 2|3"),
        ("3 3\n1 2\n2 3\n3 1\n1 1", "size of the graph", {"skip": 1}, "1|1 1|2 1|3 2|3"),
        ("My directed graph\n1 2\n2 3", "it says", {"directed": True}, "1>2 2>3"),
        ("# undirected\n0 1 1\n0 0 0\n0 0 0", "it says", {"directed": False}, "0|1 0|2"),
        ("from,to,line\na,b,7\nb,c,7", "'line'", {"weight": None}, "a|b b|c"),
        ("a\nb", "no edge", {"format": "edgelist"}, "a b"),
        ("a-b 3\na-c 4", "with a weight, or format=.edgelist", {"format": "edgelist"}, "3|a-b 4|a-c"),
        ("1-2-5\n2-3-7\n3-4-1\n4-1-9", "for a path, or delimiter=", {"delimiter": "-"}, "1|2=5 1|4=9 2|3=7 3|4"),
        ("0,a,b\n1,b,c", r"0 '0', 1 'a', 2 'b'.*columns=\(1, 2\)", {"columns": (1, 2)}, "a|b b|c"),
        ("a knows b\nb likes c", r"columns=\(0, 2\)", {"columns": [0, -1], "weight": "2"}, "a|b=knows b|c=likes"),
        (
            "x1,y1,x2,y2\n0,5,1,5\n1,6,2,7",
            "0 'x1', 1 'y1', 2 'x2'",
            {"columns": ("x1", "X2"), "weight": None},
            "0|1 1|2",
        ),
        (",p,q\nann,3,0\nbo,0,2\ncy,1,1", "two-mode", {"layout": "two-mode"}, "ann|p=3 bo|q=2 cy|p cy|q"),
        ("[[1, 2], [2, 3]]", "layout=", {"layout": "edges"}, "1|2 2|3"),
        ("id,name,manager_id\n1,Ann,\n2,Bob,1", "which two", {"columns": ("id", "manager_id")}, "1|2"),
        ("a,b,start,end\nx,y,1,2\ny,z,3,4", "which two", {"columns": ("a", "b"), "weight": None}, "x|y y|z"),
        ("lähtö,määrä\nOslo,Bern\nBern,Riga", "name the columns", {"header": True}, "Bern|Oslo Bern|Riga"),
        ("x y\na b\nb c", "name the columns", {"header": False}, "a|b b|c x|y"),
        ("New York Los Angeles\nx y\ny z", "title", {"skip": 1}, "x|y y|z"),
        ("5 2\n1 2\n2 3", "size of the graph", {"skip": 0}, "1|2 2|3 2|5"),
        ("4 9\n1 2\n2 3\n3 4", "cut short", {"skip": 1}, "1|2 2|3 3|4"),
        ("a b\nb c\na b", "repeated", {"repeated": "merge"}, "a|b b|c"),
        ("from,to,km,min\na,b,3,2", "'km', 'min'", {"weight": "km"}, "a|b=3"),
        ("from,to,born\na,b,1852\nb,c,1855", "'born'", {"weight": None}, "a|b b|c"),
        ("from,to,calls per month\na,b,4\nb,c,2", "per month", {"weight": "calls per month"}, "a|b=4 b|c=2"),
        ("a - b (1421)\nb - c (1433)", "years", {"weight": "weight"}, "a|b=1421 b|c=1433"),
        ("a b red\nb c blue", "column 3", {"weight": None}, "a|b b|c"),
        ('from,to,weight\na,b,"1,234"', "thousands", {"decimal": ","}, "a|b=1.234"),
        ("from,to,weight\na,b,NA\nb,c,2", "'NA'", {"missing": "NA"}, "a|b b|c=2"),
        ("from,to\nIda,Max\nUwe,NA", "may be a vertex", {"missing": "NA"}, "Ida|Max Uwe"),
        ("from,to\nIda,Max\nUwe,NA", "may be a vertex", {"missing": ""}, "Ida|Max NA|Uwe"),
        ("from,to\nAnn,Bob\nBOB,Cy", "looks like 'Bob'", {"format": "edgelist"}, "Ann|Bob BOB|Cy"),
        ("1 2\n2 3\nEND", "line 3: 'END'", {"comments": "END"}, "1|2 2|3"),
        ("Ada,Ben\n#cats,Ben", "'#cats'", {"comments": None}, "#cats|Ben Ada|Ben"),
        ("# made from a directed network\n1 2", "it says", {"directed": True}, "1>2"),
        ('who,whom\na,"b, c"\nb,c', "several vertices", {"format": "adjlist"}, "a|b a|c b|c"),
        ("0 -> 1 2\n1 -> 2 0\n2 -> 0 1", "neighbours", {"format": "links"}, "0>1=2 1>2=0 2>0"),
        (",a,b,c\na,,1,1\nb,,,1\nc,,,", "triangle", {"directed": False}, "a|b a|c b|c"),
        ("a b\nb c".encode("utf-16-le"), "byte-order mark", {"encoding": "utf-16-le"}, "a|b b|c"),
        ("2\n7\n0 1 4\n1 2 8\n0 2 5", "size of the graph", {"skip": 2}, "0|1=4 0|2=5 1|2=8"),
        ("3 4 0\n1 2 9\n2 3 9\n3 4 8", "size of the graph", {"skip": 1}, "1|2=9 2|3=9 3|4=8"),
        ("7\na - b\nb - c", "title", {"skip": 0}, "a|b b|c 7"),
        ("from,to,n\na,b,1\nb,c,2", "'n'", {"weight": "n"}, "a|b b|c=2"),
        ("from,to,2019\na,b,5\nb,c,7", "sounds like a header", {"header": True}, "a|b=5 b|c=7"),
        ("Node A,Node B\nNode C,Node D", "name the columns", {"header": False}, "Node A|Node B Node C|Node D"),
        ("a b c d e\nb c", "adjlist", {"format": "adjlist"}, "a|b a|c a|d a|e b|c"),
    ],
)
def test_a_doubt_is_a_question_with_an_option_that_answers_it(text, cause, options, graph):
    with pytest.raises(gi.InputError, match=cause) as question:
        read(text)
    found, said = read(text, **options)
    assert (spelled(found), said) == (graph, "") and next(iter(options)) in question.value.options


@pytest.mark.parametrize(
    "text, cause",
    [
        ("a -> b\nb -> c\nc d", "line 3"),
        ("a b\nb c\nc -> d", "line 3"),
        ("1 2\n2 3\n3 4\nTotal 3", "line 4.*among numbers"),
        ("  from to\n1 1 2\n2 2 3\n [ reached max -- omitted 17 rows ]", "lacks part"),
        ("# A tibble: 20 × 2\nfrom to\n1 1 2\n2 2 3\n# ℹ 18 more rows", "lacks part"),
        (str(sparse.eye_array(60).tocsr()), "not all of"),
        ("id,name,age\n1,Ann,30\n2,Bo,41", "which two columns"),
        ("a -likes-> b\nb -likes-> c", "more than neighbours"),
        ("a-b red\nb-c blue", "line 1"),
        ("a: b 3\nb: c 4", "more than neighbours"),
        ("ab, bc, cd", "which two columns"),
        ("[[1, 2], [0, 2], [0, 1]]", "neighbours"),
        ("[(1, 2), (2, 3)", "not closed"),
        (str(np.eye(40)), "left out"),
        ("V = {1, 2}\nE = {(1, 2), (2, 3)}", "line of vertices"),
        ('{"num_nodes": 5, "edges": [[0, 1]]}', "num_nodes"),
        ("Graph: AB5, BC4", "more than neighbours"),
        ("e1: a-b\ne2: b-c", "more than neighbours"),
        (",p,q,r,note\nann,1,0,1,hm\nbo,0,1,1,\ncy,1,1,0,ok\ndi,0,0,1,\ned,1,0,0,", "which two columns"),
        ("name,friend,from,to\nAnn,Bob,1990,1995\nBob,Cy,1991,1999", "which two columns"),
        ("from,to\nAnn,Bob\nBob.,Cy", "looks like 'Bob'"),
        ("to,weight\na,2\nb,3", "which two columns"),
        (",a,b,c,note\na,0,2,0,hm\nb,2,0,3,\nc,0,3,0,ok", "named after vertices"),
        ("a - b\n[undirected]\nb - c", "line 2"),
        ("Id,Label\n1,Ann\n2,Bob", "which two columns"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "not among the 'nodes'"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("p cnf 2 1\n1 -2 0", "CNF"),
        # Other formats, by their content alone.
        ("/* mine */\nstrict digraph G {\n1 -> 2\n}", "DOT.*gv2gml"),
        ("1 Ann\n2 Bob\n#\n1 2", "TGF"),
        ("# a\nb 1.5\nc 2\n# b\nc 3", "LGL"),
        ("dl n=3\nformat=edgelist1\ndata:\n1 2", "UCINET DL"),
        ("n=3 g\n0: 1 2;\n1: 2.", "dreadnaut"),
        ("<http://a> <http://p> <http://b> .", "RDF"),
        ('<?xml version="1.0"?>\n<rdf:RDF/>', "RDF"),
        ("CC(=O)O acetic\nc1ccccc1 benzene", "SMILES"),
        ("water\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n", "molfile"),
        ('{"elements": {"nodes": [{"data": {"id": "a"}}]}}', "Cytoscape's JSON"),
        ("1 pp 2\n1 pp 3", r"columns=\(0, 2\)"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_what_is_not_read_is_refused_with_its_cause(text, cause):
    with pytest.raises(gi.InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text, options, graph",
    [
        ("source,target\n1,2\n2,3", {"skip": 1}, "1|2 2|3"),
        ("source,target\n0,a,b\n1,b,c", {"index": True}, "a|b b|c"),
        ("[(1, 2), (3, None)]", {"missing": "None"}, "1|2 3"),
        ("a -> NA\nb -> a", {"missing": "NA"}, "b>a"),
        ("u,v\nu,v\nx,y", {"header": True}, "u|v x|y"),
        ("% bip\n1 2\n2 3", {"layout": "edges"}, "1|2 2|3"),
    ],
)
def test_a_stated_option_outranks_what_the_text_says(text, options, graph):
    assert spelled(read(text, **options)[0]) == graph


@pytest.mark.parametrize("padding", range(4))
def test_a_character_at_the_end_changes_nothing(padding):
    graph, _ = read(f"甲，乙{'x' * padding}\n甲，丙")
    assert (len(graph), graph.size()) == (3, 2)


def test_a_spreadsheet_is_refused_by_name():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as book:
        book.writestr("[Content_Types].xml", "<Types/>")
    with pytest.raises(gi.InputError, match="spreadsheet.*CSV"):
        read(stream.getvalue())


def test_several_attributes_or_a_function_give_the_weights():
    text = "u,v,order,ring\n1,2,1,yes\n2,3,2.0,no\n"
    assert spelled(read(text, weight=["order", "ring"])[0]) == "1|2=(1, 'yes') 2|3=(2.0, 'no')"
    assert spelled(read(text, weight=lambda data: data["order"] + 1)[0]) == "1|2=2 2|3=3.0"
    graph, said = read(text)
    assert (spelled(graph), said) == ("1|2 2|3=2.0", "") and "'ring'" in gi.solve(graph, graph).reason


def test_the_sides_of_a_two_mode_graph_stay_apart():
    texts = "1 1 0\n0 1 1", "1 0\n1 1\n0 1"
    a, b = (read(text, layout="two-mode")[0] for text in texts)
    assert gi.solve(a, b, color=None) and not gi.solve(a, b)
    for text in (
        "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3",
        "*Vertices 5 2\n*Edges\n1 3\n1 4\n2 4\n2 5",
        "% bip unweighted\n1 1\n1 2\n2 2\n2 3",
    ):
        assert gi.solve(a, read(text)[0], color="color")


@pytest.mark.parametrize(
    "text, graph, warning",
    [
        (
            '<graphml><graph><node id="a"><port name="p"/></node><node id="b"/>'
            '<edge source="a" sourceport="p" target="b"/></graph></graphml>',
            "a|b",
            "ports",
        ),
        (
            '<graphml><graph edgedefault="directed"><node id="g"><graph><node id="a"/><node id="b"/>'
            '<edge source="a" target="b"/></graph></node></graph></graphml>',
            "a>b g",
            "nested",
        ),
        ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "hates"\n1 2\n1: 2 3', "1>2 1>2 2>3", "relations"),
        ('*Vertices 2\n*Edges\n1 2 2.5 c Blue l "x y" [1-*]', "1|2=2.5", "times"),
        ("graph [ node [ id 1 isGroup 1 ] node [ id 2 gid 1 ] ]", "1 2", "groups"),
        (
            '<gexf xmlns="http://gexf.net/1.3"><graph mode="dynamic" defaultedgetype="directed"><nodes><node id="a"/>'
            '<node id="b"/></nodes><edges><edge source="a" target="b" type="mutual" weight="2" start="1"/>'
            '<edge source="a" target="b"/></edges></graph></gexf>',
            "a>b a>b=2.0 b>a=2.0",
            "times",
        ),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_what_a_graph_cannot_hold_is_said(text, graph, warning):
    found, said = read(text)
    assert spelled(found) == graph and warning in said


def test_the_corners_of_the_specifications():
    project = "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition sex\n*Vertices 2\n1\n2\n*Network b\n*Vertices 1\n"
    first, second = gi.read_graphs(io.StringIO(project))
    assert (dict(first.nodes(data="sex")), spelled(first), spelled(second)) == ({1: 1, 2: 2}, "1|2", "1")
    hermitian = "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 1.0D+00 2"
    assert spelled(read(hermitian)[0]) == "1>2=(1-2j) 2>1=(1+2j)"
    assert spelled(read("p min 2 1\nn 1 4\na 1 2 0 5 7", weight="cost")[0]) == "1>2=7"
    labelled = 'graph [ node [ id 0 label "C" ] node [ id 1 label "{}" ] edge [ source 0 target 1 ] ]'
    assert not gi.solve(*(read(labelled.format(atom))[0] for atom in "ON"), color="label")


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek", "ncol"])
def test_what_igraph_writes(tmp_path, format):
    igraph, rng = pytest.importorskip("igraph"), random.Random(0)
    for _ in range(20):
        graph = random_graph(rng, rng.choice(KINDS), 7, (2, 0.5), (1.0, 2.0))
        graph.remove_nodes_from(list(nx.isolates(graph)))
        theirs = igraph.Graph.from_networkx(graph)
        theirs.vs["name"] = [f"v{k}" for k in range(len(graph))]
        if graph.size():
            with warnings.catch_warnings(action="ignore"):
                theirs.write(str(tmp_path / "a"), format)
            options = (
                {"directed": graph.is_directed(), "repeated": "keep", "layout": "edges"} if format == "ncol" else {}
            )
            back, _ = read((tmp_path / "a").read_bytes(), **options)
            assert gi.solve(graph, back, color="color" if format == "graphml" else None)


@pytest.mark.sampled(9)
@pytest.mark.parametrize("name", STYLES)
def test_damaged_text_is_read_or_raises_input_error(name):
    style, rng, outcomes = STYLES[name], random.Random(1), set()
    for _ in range(60):
        text = list(style.write(graph_for(style, rng, rng.randrange(2, 6))))
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(["", *"\n ,;:\"'09-[](){}>#x"])
        try:
            outcomes.add(isinstance(read("".join(text), style.file)[0], nx.Graph))
        except gi.InputError:
            outcomes.add("refused")
    assert "refused" in outcomes
