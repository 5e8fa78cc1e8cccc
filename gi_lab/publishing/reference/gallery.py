"""A page with a picture of what each generator makes. The call that a reader sees is the one that is run."""

from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from ... import generators
from ...core.storage import write_text
from ...display.graphs import draw_graph
from ...display.layouts import ring
from ...display.matrices import draw_matrix
from ...display.style import ORANGE, SKY

_OPENING = """# Gallery of graphs

Each picture shows what the call above it gives, from left to right. A graph with more than 300 edges is shown as its
adjacency matrix, in which a dark cell is an edge. {py:mod}`gi_lab.generators` explains the terms.
To run a call, start with:

```python
import networkx as nx
from gi_lab import generators as gen
```"""

# Under each heading, a generator has a call and what its picture shows.
ENTRIES = {
    "The paper's examples": {
        "isospectral_pair": (
            "gen.isospectral_pair()",
            "Equal eigenvalues do not prove an isomorphism. These two weighted graphs have the same ones, but only "
            "in the first does the outer edge of weight 3 meet the triangle's edge of weight 2.",
        ),
        "frucht": (
            "gen.frucht()",
            "A graph without symmetry need not be friendly. This one has none, yet the entries of all but one of its "
            "eigenvectors sum to 0, which a friendly graph allows for none.",
        ),
        "house": (
            "gen.house()",
            "Distinct eigenvalues do not rule out a symmetry. The house has eight different ones, and its left and "
            "right walls can be exchanged.",
        ),
        "cycle": (
            "gen.cycle(6)",
            "Choices that are each possible need not be possible together. A symmetry can take any vertex of the "
            "hexagon to any other, but only 12 of the 720 permutations are symmetries.",
        ),
        "paley": (
            "gen.paley(13)",
            "An assignment of zero cost need not lead to an isomorphism. This is the smallest graph of the paper's "
            "Table 1 on which Algorithm 2 sometimes has to take one back.",
        ),
    },
    "The families of the paper's Table 1": {
        "steiner": (
            "gen.steiner(19)",
            "A strongly regular graph need not have much symmetry. This one has 57 vertices and only 3 automorphisms, "
            "and no graph of the table makes Algorithm 2 backtrack more.",
        ),
        "latin": (
            "gen.latin(4)",
            "The cells of a Latin square are joined when they share a row, a column or a symbol. It tests a method on "
            "repeated eigenvalues: of its 16, only 3 are different.",
        ),
        "lattice": (
            "gen.lattice(3)",
            "The cells of a board are joined when they share a row or a column. Different recipes can give one graph: "
            "this is also `paley(9)`.",
        ),
        "triangular": (
            "gen.triangular(5)",
            "The pairs from five points are joined when they meet. It is a test with many right answers, since each "
            "of the 120 permutations of the points gives an automorphism.",
        ),
        "srg29": (
            "gen.srg29(), gen.paley(29)",
            "Eigenvalues do not tell how symmetric a graph is. These two have the same ones, but the first has 3 "
            "automorphisms and the second has 406.",
        ),
        "chh": (
            "gen.chh(1), gen.chh(1, variant=2)",
            "Colour refinement cannot tell these graphs apart, since every vertex has three neighbours. Their "
            "eigenvalues can.",
        ),
        "tnn": (
            "gen.tnn(1), gen.tnn(1, variant=2)",
            "Colour refinement can fail even where the degrees vary. It cannot tell these graphs apart, although the "
            "first has 128 automorphisms and the second has 2,048.",
        ),
        "random_asymmetric": (
            "gen.random_asymmetric(10, 15)",
            "This is the easy case. The graph is friendly, so it has no symmetry, and Algorithm 1 finds the one "
            "isomorphism to a relabelled copy without a search.",
        ),
    },
    "Different graphs with equal eigenvalues": {
        "smallest_isospectral_pair": (
            "gen.smallest_isospectral_pair()",
            "Eigenvalues do not tell whether a graph is connected. Both graphs have −2, 0, 0, 0 and 2.",
        ),
        "rook": (
            "gen.rook(4)",
            "A strongly regular graph need not be decided by its parameters. The rook's moves on a 4 × 4 board have "
            "(16, 6, 2, 2), and so has the next graph.",
        ),
        "shrikhande": (
            "gen.shrikhande()",
            "Neither eigenvalues nor the Weisfeiler–Leman test on pairs can tell this from the rook's graph. Yet that "
            "has four vertices that are all joined to each other, and this has not.",
        ),
        "godsil_mckay": (
            "gen.triangular(8), gen.godsil_mckay(gen.triangular(8), [0, 13, 22, 27])",
            "Moving edges need not move the eigenvalues. Switching at four vertices keeps them all, and gives a graph "
            "that is not isomorphic to the first.",
        ),
    },
    "Hard tests for a solver": {
        "cfi": (
            "gen.cfi(nx.complete_graph(4)), gen.cfi(nx.complete_graph(4), twisted=True)",
            "Graphs that look the same near every vertex need not be isomorphic. These differ by one crossed pair of "
            "edges, which neither eigenvalues nor the Weisfeiler–Leman test on pairs can see.",
        ),
        "multipede": (
            "gen.multipede(6), gen.multipede(6, twisted=True)",
            "Each graph hides a system of equations on bits, and only the first system has a solution. Neither "
            "eigenvalues nor colour refinement can tell them apart.",
        ),
        "projective_plane": (
            "gen.projective_plane(2)",
            "This Heawood graph joins the seven points of a plane to its seven lines. Any two points have one common "
            "neighbour, so planes test what a solver does when counting those tells it nothing.",
        ),
        "hall_plane": (
            "gen.hall_plane(9), gen.projective_plane(9)",
            "A projective plane is not decided by its size. These two have the same eigenvalues, and are not "
            "isomorphic.",
        ),
        "andre_plane": (
            "gen.andre_plane(9, [0, 1]), gen.andre_plane(9, [1, 1])",
            "Twisting the lines of a plane may or may not give a new one. The first of these is the Hall plane, and "
            "the second, in which both classes of slopes are twisted, is the classical plane again.",
        ),
        "hadamard": (
            "gen.hadamard(16, doublings=2), gen.hadamard(16, doublings=2, switches=1)",
            "Hadamard matrices of one size need not be shuffled and negated copies of each other. The graphs of these "
            "two have the same eigenvalues, and are not isomorphic.",
        ),
        "random_steiner": (
            "gen.random_steiner(13), gen.steiner(13)",
            "A Steiner triple system is not decided by its number of points. These graphs have the same eigenvalues, "
            "but the first has 6 automorphisms and the second has 39.",
        ),
        "random_latin": (
            "gen.random_latin(5), gen.latin(5)",
            "Not every Latin square is a shuffled copy of the cyclic one. These graphs have the same eigenvalues, and "
            "are not isomorphic.",
        ),
        "switched_latin": (
            "gen.switched_latin(6, 1), gen.latin(6)",
            "This is a near miss. The two Latin squares differ in four cells, and their graphs have the same "
            "eigenvalues but are not isomorphic.",
        ),
    },
    "Graphs to try a method on": {
        "molecule": (
            "gen.molecule(20, seed=1)",
            "A made-up molecule is for trying out vertex colours and edge weights. Nitrogen is blue here and oxygen "
            "is orange; the black atoms are carbon, and double bonds are not marked.",
        ),
        "preferential_tree": (
            "gen.preferential_tree(30)",
            "A random graph need not be asymmetric. Leaves of the same vertex can be exchanged, and this tree has "
            "over two million automorphisms.",
        ),
        "all_graphs": (
            "gen.all_graphs(3)",
            "These are all four graphs on three vertices. Go through such a list to find the smallest counterexample "
            "to a conjecture of your own.",
        ),
    },
    "A second graph from a first": {
        "permute": (
            'gen.house(), gen.permute(gen.house(), dict(enumerate("abcdefgh")))',
            "The vertices get the names that you choose, from a list or from a mapping such as `solve` finds.",
        ),
        "relabel": (
            "gen.frucht(), gen.relabel(gen.frucht(), seed=1)",
            "The vertices are numbered at random. That makes a test whose answer is known to be yes.",
        ),
        "drop_edges": (
            "gen.paley(13), gen.drop_edges(gen.paley(13), 0.2)",
            "A fifth of the edges are lost at random. That makes a test for `match`, which pairs the vertices of "
            "graphs that are only nearly isomorphic.",
        ),
    },
}
_ELEMENTS = {"N": SKY, "O": ORANGE}
# Where the vertices 0, 1, ... go, for graphs whose usual drawing `draw_graph` does not know.
_PLACES = {
    "lattice": np.array([(x + 0.25 * y * y, 0.25 * x * x - y) for y in (-1, 0, 1) for x in (-1, 0, 1)]),
    "projective_plane": ring(14)[[1, 5, 3, 11, 7, 9, 13, 2, 6, 10, 4, 0, 12, 8]],
    "all_graphs": ring(3),
    "drop_edges": ring(13),
}


def graphs_of(call: str) -> list[nx.Graph]:
    """The graphs that a call of `ENTRIES` gives."""
    made = eval(call, {"gen": generators, "nx": nx})
    return [made] if isinstance(made, nx.Graph) else list(made)


def _draw(graphs: list[nx.Graph], places: np.ndarray | None, path: Path) -> None:
    figure = Figure((min(3.3 * len(graphs), 6.6), 3.3 if len(graphs) < 3 else 2.6))
    figure.subplots_adjust(0.07, 0.08, 0.98, 0.91)  # an automatic layout would draw everything twice
    for number, graph in enumerate(graphs, 1):
        ax, name = figure.add_subplot(1, len(graphs), number), f"Graph {number}" if len(graphs) > 1 else ""
        if graph.number_of_edges() > 300:
            draw_matrix(ax, graph, name)
        else:
            fills = {v: _ELEMENTS[element] for v, element in graph.nodes(data="element") if element in _ELEMENTS}
            positions: dict | None = None if places is None else dict(enumerate(places))
            draw_graph(ax, graph, name, positions=positions, fills=fills, size=240 if len(graph) < 20 else 40)
    figure.savefig(path, dpi=100)


def write_gallery(folder: Path) -> None:
    """Write gallery.md, in MyST Markdown, and its pictures in the subfolder gallery."""
    (folder / "gallery").mkdir(parents=True, exist_ok=True)
    parts = [_OPENING]
    for heading, entries in ENTRIES.items():
        parts.append(f"## {heading}")
        for name, (call, sentences) in entries.items():
            _draw(graphs_of(call), _PLACES.get(name), folder / "gallery" / f"{name}.png")
            parts += [f"### {{py:func}}`~gi_lab.generators.{name}`", sentences, f"```python\n{call}\n```"]
            parts.append(f"![A drawing of what {name} gives](gallery/{name}.png)")
    write_text(folder / "gallery.md", "\n\n".join(parts) + "\n")
