"""Nothing is dropped unread, no table is misread in silence, and the advice in a message works."""

import ast
import json
import re

import networkx as nx
import pytest

import gi_lab as gi

from ..oracles import cli
from . import net
from .exports import WRITERS
from .test_inputs import CASES, is_meant, read, spelled

OPTION = re.compile(
    r"\b(format|layout|header|index|skip|columns|comments|directed|weight|delimiter|repeated|missing|decimal)="
)
VALUE = re.compile(r"\((?:'[^']*'|\d+), (?:'[^']*'|\d+)\)|'[^']*'|\w+")
PLACEHOLDERS = {"MARK": list(",;\t| "), "NAME": ["weight", *net.WEIGHT_NAMES]}


def suggested(message):
    """Each option that it spells out, with each value that a placeholder could stand for."""
    for found in OPTION.finditer(message):
        value = VALUE.match(message, found.end())
        for one in PLACEHOLDERS.get(value[0]) or [ast.literal_eval(value[0])] if value else ():
            yield {found[1]: one}


def advice_works(name, data, options, is_right, steps=3):
    """Whether the graph is right, at once or after following the messages. None if it is wrong and there are none."""
    graph, said = net.read(name, data, options)
    if isinstance(graph, nx.Graph) and (is_right(graph) or not said):
        return is_right(graph) or None
    advice = [one for one in suggested(" ".join(said) or graph) if one.keys().isdisjoint(options)] if steps else []
    return any(advice_works(name, data, options | one, is_right, steps - 1) for one in advice)


def followed(file):
    return advice_works(*file[:3], lambda graph: net.meaning(graph) == file.truth)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_advice_on_each_case_works(case):
    given = case["file"], case["text"].encode(), case.get("options", {})
    refusal = net.read(*given)[0]
    to_be_converted = isinstance(refusal, str) and re.search("does not read|not finite", refusal)
    assert to_be_converted or advice_works(*given, lambda graph: is_meant(graph, case))


@pytest.mark.parametrize("count", [10, pytest.param(150, marks=pytest.mark.slow)])
def test_exports_are_read_or_their_advice_works(count):
    files = list(net.exported(count * len(WRITERS), seed=count))
    assert [file for file in files if not followed(file)] == []
    at_once = [advice_works(*file[:3], lambda graph, file=file: net.meaning(graph) == file.truth, 0) for file in files]
    assert sum(at_once) > 0.95 * len(files)


@pytest.mark.parametrize(
    "text, options, graph",
    [
        ("# from to weight\n1 2 5\n2 3 6\n3 1 7", {}, "1|2=5 1|3=7 2|3=6"),
        ("# Columns: target source\na b", {"directed": True}, "b>a"),
        ("# wann wer wen\n9 a b\n9 b c", {"columns": ("wer", "wen"), "weight": None}, "a|b b|c"),
        ("#\xa0weight\xa0source\xa0target\n5 1 2", {}, "1|2=5"),
        ("# my little graph\n1 2 1\n2 3 0", {}, "1|2 2|3=0"),
        ("# source -> target\na b 2\nb c 3", {}, "a|b=2 b|c=3"),
        ("# source target\nsource target\na b", {}, "a|b"),
        ("#a -> #b\n# a remark\n#b -> c", {}, "#a>#b #b>c"),
        ("a b\nb c\n#c a", {}, "a|b b|c"),
        ("a b\nb c\n#c a", {"comments": None}, "#c|a a|b b|c"),
        ("a,b # c\n%d,a", {"comments": None}, "%d|a a|b # c"),
        ("! a remark\n#a #b", {"comments": "!"}, "#a|#b"),
        ("; one\n-- two\na: b c", {"comments": [";", "--"]}, "a|b a|c"),
        ("# not directed\n1 2", {}, "1|2"),
        ("# Directed by chance\n1 2", {}, "1|2"),
        ("directed graph\ngraph theory", {"header": False}, "directed|graph graph|theory"),
        ("% directed\n1 2", {"directed": False}, "1|2"),
        ("Directed graph:\na-b\nb-c", {}, "a>b b>c"),
        ("3 2\nA B\nB C", {}, "A|B B|C"),
        ("5 2\n1 2\n2 3", {"skip": 1}, "1|2 2|3 4 5"),
        ("5 2\n1 2\n2 3", {"header": True}, "1|2 2|3"),
        ("3\n0 1\n1 2", {"skip": 0}, "0|1 1|2 3"),
        ("2024\n1 2\n2 3", {"skip": 1}, "1|2 2|3"),
        ("u v\ns t\nt w\nw s", {"header": False}, "s|t s|w t|w u|v"),
        ("7 9 8\n0 1 0\n1 0 1\n0 1 0", {}, "7|9 8|9"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_what_is_left_over_means(text, options, graph):
    assert spelled(read(text, **options)[0]) == graph


@pytest.mark.parametrize(
    "text, options, cause",
    [
        ("source,target\n#a,#b", {"comments": "#"}, "comments=None"),
        ("source,target\n# a,b", {}, "comments=None"),
        ("digraph([1 1 2], [2 3 3])", {}, "MATLAB"),
        ("Digraph([[2, 3], [1, 3], [1, 2]]);", {}, "GAP"),
        ("{1 \\[DirectedEdge] 2}", {}, "Mathematica"),
        ("a b", {"comments": ""}, "comments must be"),
        ("a b", {"comments": 7}, "comments must be"),
    ],
)
def test_what_cannot_be_read_is_refused(text, options, cause):
    with pytest.raises(gi.InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    "a, b, flags, status",
    [
        ("DiGraph({0: [1], 1: [2]})", "DiGraph({0: [1], 2: [1]})", [], 1),
        ("source,target\n#a,#b\n#b,#c", "source,target\n#a,#b\n#c,#d", [], 1),
        ("u,v\nA,B\nB,C\nC,D", "source,target\nA,B\nB,C\nC,D", [], 0),
        ("a b\nb c\n#c a", "a b\nb c", [], 0),
        ("a b\nb c\n#c a", "a b\nb c", ["--no-comments"], 1),
        ("! one\n; two\na b", "a b", ["--comments", "!,;"], 0),
    ],
)
def test_compare(tmp_path, a, b, flags, status):
    for name, text in (("a.txt", a), ("b.txt", b)):
        (tmp_path / name).write_text(text)
    assert cli("compare", *flags, "a.txt", "b.txt", cwd=tmp_path).returncode == status


def test_the_command_names_flags_and_prints_options_that_work():
    assert "--no-comments" in cli("info", input="Ada,Ben\n#cats,Ben").stderr
    done = cli("info", "--json", input=(text := "# tags\n#a,#b\n#b,c"))
    assert "--comments '# ," in done.stderr
    graph, said = read(text, **json.loads(done.stdout)["options"])
    assert (spelled(graph), said) == ("#a|#b #b|c", "")


def test_the_command_spells_its_advice_as_flags_and_leaves_labels_alone():
    said = cli("info", input="x (weight=None),b\nb,x (weight=None)\nb,c").stderr
    assert "'x (weight=None)'" in said and "--directed to keep" in said and "--undirected for" in said
    assert "--missing NA" in cli("info", input="from,to\nIda,Max\nUwe,NA").stderr
    with pytest.raises(gi.InputError, match="directed=True"):
        read("a b\nb a\nb c")
