"""Experiments as data: `sweep`, its summaries, and what goes into a paper."""

import csv
import io

import networkx as nx
import pandas as pd
import pytest

import gi_lab as gi
from gi_lab import generators as gen
from gi_lab.display import Table, sweep_figure
from gi_lab.spectral import Strategy
from gi_lab.studies import Ledger, run_table1, summarize_sweep, sweep, table1_graphs

COLUMNS = ["graph", "n", "strategy", "eps", "run", "verdict", "backtracks", "tests", "loops", "seconds"]


def counts(rows):
    return [{**row, "seconds": 0} for row in rows]


def test_there_is_a_row_for_each_run_whatever_the_workers():
    graphs = {"Paley": gen.paley(13), "house": gen.house()}
    options = {"runs": 12, "strategy": {"paper": "paper", "mine": Strategy(lambda state: state.free[-1])}}
    rows = sweep(graphs, eps=[1e-6, "auto"], workers=1, **options)
    frame = pd.DataFrame(rows)
    assert list(frame) == COLUMNS and len(frame) == 96 == len(frame.groupby(["graph", "strategy", "eps", "run"]))
    assert set(frame.verdict) == {"Isomorphic"}
    assert counts(sweep(graphs, eps=[1e-6, "auto"], workers=2, **options)) == counts(rows)
    means = frame.groupby("strategy", sort=False).tests.mean()
    assert [row["tests"] for row in summarize_sweep(rows, "strategy")] == pytest.approx(list(means))


def test_files_lists_and_equal_names_stay_apart(tmp_path):
    (path := tmp_path / "mine.g6").write_bytes(b"".join(nx.to_graph6_bytes(gen.cycle(n), header=False) for n in (5, 6)))
    named = [(row["graph"], row["n"]) for row in sweep([str(path), gen.house()], runs=1, workers=1)]
    assert named == [("mine.g6:1", 5), ("mine.g6:2", 6), ("graph 1", 8)]
    twice = [Strategy(lambda state: state.free[0]), Strategy(lambda state: state.free[-1])]
    assert len(summarize_sweep(sweep(path, runs=1, strategy=twice, workers=1))) == 4


def test_colours_follow_their_vertices():
    ring = nx.cycle_graph(6)
    nx.set_node_attributes(ring, dict(enumerate("abcdef")), "color")
    coloured, plain = (sweep(ring, runs=5, workers=1, **options) for options in ({}, {"color": None}))
    assert {(row["verdict"], row["loops"]) for row in coloured} == {("Isomorphic", 0)} and plain[0]["loops"] >= 2


def test_an_undecided_run_is_a_row_also_in_table_1():
    rows = run_table1(runs=1, eps=1e-15, workers=1)
    assert len(rows) == 22 and sum(row["undecided"] for row in rows) > 10 and not any(row["unsolved"] for row in rows)
    summary = summarize_sweep(sweep(table1_graphs(), runs=2, workers=1))
    assert [row["bt"] for row in summary] == [row["bt"] for row in run_table1(runs=2, workers=1)]


@pytest.mark.parametrize(
    "graphs, options, words",
    [
        ([], {}, "at least one"),
        ("nowhere.g6", {}, "no such file"),
        ({"arrows": nx.DiGraph([(0, 1)])}, {}, "arrows: .*directed"),
        ([gen.house()], {"strategy": ["papr"]}, "Unknown strategy"),
        ([gen.house()], {"eps": [1e-6, -1]}, "positive"),
    ],
)
def test_bad_input_is_named(graphs, options, words):
    with pytest.raises(gi.InputError, match=words):
        sweep(graphs, **options)


def test_text_stays_text_in_latex_csv_and_figures(tmp_path):
    name = r"=[a_b] & 50% \input{x} $\frac$ --"
    table = Table([{"graph": name, "mean": 1 / 3, "eps": 2.5e-9}])
    assert table.to_latex().splitlines()[4] == (
        r"={[}a\_b] \& 50\% \textbackslash{}input\{x\} \$\textbackslash{}frac\$ -{}-{} & "
        r"$0.3333$ & $2.5 \cdot 10^{-9}$ \\"
    )
    assert table.to_csv(tmp_path / "t.csv") == (tmp_path / "t.csv").read_text()
    assert list(csv.reader(io.StringIO(table.to_csv())))[1] == ["'" + name, repr(1 / 3), "2.5e-09"]
    figure = sweep_figure(sweep({name: gen.house()}, runs=1, strategy={name: "paper"}, workers=1))
    figure.savefig(tmp_path / "direct.pdf")
    Ledger("mine", tmp_path).save_figure("kept", figure)
    for path in tmp_path / "direct.pdf", tmp_path / "figures/kept.pdf":
        assert b"/FontFile2" in path.read_bytes() and b"/Type3" not in path.read_bytes()


def test_the_tolerance_explorer_agrees_with_solve_or_says_that_it_stopped():
    graph = nx.barbell_graph(10, 6)
    copy = gen.relabel(graph, 1)
    marks = dict(gi.display.widgets.tolerance_explorer(graph, copy, timeout=60).answer()["verdicts"])
    assert marks[-6] == marks[-2] == "✓" and marks[1] == "…"
    for power, mark in marks.items():
        if mark != "…":
            assert (
                mark == {True: "✓", None: "?"}[gi.solve(graph, copy, method="perturbation", eps=10.0**power).isomorphic]
            )


def test_a_wrong_answer_is_counted():
    (row,) = sweep(gen.house(), runs=1, workers=1)
    refusal = gi.solve(gen.rook(), gen.shrikhande(), method="perturbation")
    assert summarize_sweep([row, {**row, "verdict": refusal.verdict}])[0]["wrong"] == 1
