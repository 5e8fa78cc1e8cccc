"""Other people's graphs: where they are kept, how to fetch them, and what stands in without them."""

import gzip
import hashlib
import io
import os
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from platformdirs import user_cache_dir

from .. import generators as gen
from ..classes import classify
from ..core.arguments import plain_seed, whole
from ..core.errors import InputError
from ..formats.reading import read_graph, read_graphs

FACEBOOK_URL = "https://snap.stanford.edu/data/facebook_combined.txt.gz"
FACEBOOK_SHA256 = "f41c026ed8af3cc3359f1ca5573d0605fb09ae0eefa34544b820fd8c6e2ef296"  # of the text
FACEBOOK = "facebook/facebook_combined.txt"
RANDOM_GRAPHS = {"iso_r01N_s20": (20, 40), "iso_r01N_s40": (40, 150)}
GET_FACEBOOK = "Run `gi-lab data --download` to fetch the real graph."
GET_RANDOM = (
    "For the real graphs, put iso_r01N_s20.dimacs and iso_r01N_s40.dimacs from the conauto benchmark "
    "into table1/ in the data folder (see `gi-lab data`)."
)


class Dataset(NamedTuple):
    """A graph with its name, and with a mark if it only stands in for one that is not at hand.

    It is a named tuple.

    Attributes
    ----------
    name : str
        The name for tables and figures.
    graph : networkx graph
        The graph itself.
    stand_in : bool
        True for a seeded substitute, which is used when the real graph is not in the data folder.
    note : str
        For a stand-in, how to get the real graph. Otherwise it is empty.

    Examples
    --------
    >>> import gi_lab as gi
    >>> data = gi.studies.Dataset("Paley(13)", gi.generators.paley(13))
    >>> data.name, len(data.graph), data.stand_in
    ('Paley(13)', 13, False)
    """

    name: str
    graph: nx.Graph
    stand_in: bool = False
    note: str = ""


def data_folder() -> Path:
    """The folder in which other people's graphs are looked for.

    The environment variable ``GI_LAB_DATA`` names it. Without that, it is the user's cache folder for gi-lab. The
    command ``gi-lab data`` says which of the paper's files are there.

    Returns
    -------
    pathlib.Path
        The folder, which need not exist.

    Examples
    --------
    >>> import gi_lab as gi
    >>> files = sorted(gi.studies.data_folder().glob("srg/*.g6"))  # sets of strongly regular graphs, if you have any
    """
    return Path(os.environ.get("GI_LAB_DATA") or user_cache_dir("gi-lab"))


def inventory() -> list[tuple[str, bool, str]]:
    """Each file of the paper: its place in the data folder, whether it is there, and how to get it."""
    wanted = {FACEBOOK: GET_FACEBOOK} | {f"table1/{name}.dimacs": GET_RANDOM for name in RANDOM_GRAPHS}
    return [(place, (data_folder() / place).is_file(), advice) for place, advice in wanted.items()]


def hard_sets(most: int = 10, seed: int = 0) -> dict[str, list[list[nx.Graph]]]:
    """Families of graphs that are hard to tell apart, on which to try an invariant.

    They are the sets of strongly regular graphs in the data folder, the parts of Wang and Zhang's data set BREC there,
    and small pairs by the construction of Cai, Fürer and Immerman (CFI). Without the data, generated graphs stand in,
    and the family's name says so.

    Parameters
    ----------
    most : int, default 10
        How many graphs to take of each strongly regular set, and how many pairs of each part of BREC. At least 2.
    seed : int, default 0
        The seed of the graphs that stand in.

    Returns
    -------
    dict
        For the name of each family, a list of groups. A group is a list of networkx graphs of which no two are
        isomorphic.

    See Also
    --------
    data_folder : Where the data are looked for.

    Examples
    --------
    >>> import gi_lab as gi
    >>> pairs = gi.studies.hard_sets(most=2)["CFI"]
    >>> gi.studies.score_pairs(gi.invariants.weisfeiler_leman, pairs, workers=1)
    Score: 0 of 4 pairs told apart, 4 confused
    """
    most, seed, folder = whole("most", most, 2), plain_seed(seed), data_folder()
    sets = {"strongly regular": [list(islice(read_graphs(path), most)) for path in sorted(folder.glob("srg/*.g6"))]}
    if not sets["strongly regular"]:
        squares = [gen.latin(5), *(gen.random_latin(5, seed + k) for k in range(8))]
        distinct = [squares[first] for first, *_ in classify(squares)]
        sets = {"strongly regular, generated": [[gen.rook(), gen.shrikhande()], distinct, [gen.paley(29), gen.srg29()]]}
    bases = nx.complete_graph(3), nx.complete_bipartite_graph(2, 3), nx.complete_graph(4), nx.circular_ladder_graph(3)
    sets["CFI"] = [[gen.cfi(base), gen.cfi(base, twisted=True)] for base in bases]
    for path in sorted(folder.glob("brec/*.g6")):
        graphs = list(islice(read_graphs(path), 2 * most))
        sets[f"BREC {path.stem.replace('_', ' ')}"] = [graphs[k : k + 2] for k in range(0, len(graphs), 2)]
    if len(sets) == 2:
        drawn = [nx.random_regular_graph(3, 14, seed + k) for k in range(2 * most)]
        sets["cubic, in place of BREC"] = [[drawn[first] for first, *_ in classify(drawn)]]
    return sets


def download_facebook(url: str = FACEBOOK_URL, sha256: str = FACEBOOK_SHA256) -> Path:
    import pooch  # a browser cannot

    def unpack(url: str, target: str, owner: Any) -> None:
        packed = io.BytesIO()
        pooch.HTTPDownloader(timeout=30)(url, packed, owner)
        packed.seek(0)
        # A server may have unpacked it on the way. The real text is under 1 MB.
        stream = gzip.open(packed) if packed.getvalue()[:2] == b"\x1f\x8b" else packed  # noqa: SIM115
        Path(target).write_bytes(stream.read(10_000_000))

    path = data_folder() / FACEBOOK
    try:
        pooch.retrieve(url, f"sha256:{sha256}", path.name, path.parent, downloader=unpack)
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"Could not fetch {url} into {path.parent}: {error}") from error
    return path


def facebook(seed: int = 0, stand_in_size: int = 4039) -> Dataset:
    """The Facebook graph of the paper's Figure 3, or a stand-in for it.

    The real graph has 4,039 vertices. It is read from the data folder, where ``gi-lab data --download`` puts it; this
    function never uses the network. Without the file, you get a random graph made of ten circles of friends.

    Parameters
    ----------
    seed : int, default 0
        The seed of the stand-in.
    stand_in_size : int, default 4039
        The number of vertices of the stand-in, at least 200.

    Returns
    -------
    Dataset
        Its `graph` is a networkx graph, and `stand_in` says which of the two it is.

    Raises
    ------
    InputError
        If the file in the data folder has the wrong checksum.

    References
    ----------
    J. McAuley and J. Leskovec, "Learning to discover social circles in ego networks", Advances in Neural Information
    Processing Systems 25, 2012.

    Examples
    --------
    >>> import gi_lab as gi
    >>> data = gi.studies.facebook(stand_in_size=200)
    >>> len(data.graph) == (200 if data.stand_in else 4039)
    True
    """
    path = data_folder() / FACEBOOK
    if not path.is_file():
        return Dataset("Facebook stand-in", _circles(stand_in_size, plain_seed(seed)), True, GET_FACEBOOK)
    text = path.read_bytes().replace(b"\r\n", b"\n")
    if hashlib.sha256(text).hexdigest() != FACEBOOK_SHA256:
        raise InputError(f"{path} is not the Facebook graph: its checksum differs. {GET_FACEBOOK}")
    return Dataset("Facebook", nx.parse_edgelist(text.decode().splitlines(), nodetype=int))


def _circles(n: int, seed: int) -> nx.Graph:
    """Ten circles of friends around one person each, with the twins that make eigenvalues repeat."""
    rng = np.random.default_rng(seed)
    twins = whole("stand_in_size", n, 200) // 25
    sizes = 12 + rng.multinomial(n - twins - 120, rng.dirichlet(np.full(10, 4.0)))
    chances = np.full((10, 10), 0.5 / n) + np.diag(np.minimum(0.5, 40 / sizes))
    graph = nx.Graph(nx.stochastic_block_model(sizes.tolist(), chances, seed=seed).edges)
    for first, size in zip((np.cumsum(sizes) - sizes).tolist(), sizes):
        graph.add_edges_from((first, v) for v in range(first + 1, first + size))
    for twin, v in enumerate(rng.choice(n - twins, twins, replace=False).tolist(), n - twins):
        graph.add_edges_from([(twin, u) for u in graph[v]] + [(twin, v)] * (twin % 2))
    return graph


def table1_graphs(seed: int = 0) -> list[Dataset]:
    """The 22 graphs of the paper's Table 1, in its order.

    They come from the benchmark of the solver conauto. The first 20 are built here from their definitions. The last two
    are random graphs, which are read from the data folder. Without the files, seeded graphs of the same size stand in.

    Parameters
    ----------
    seed : int, default 0
        The seed of the two stand-ins.

    Returns
    -------
    list of Dataset
        Each has the `name` of its row, the networkx `graph`, and the mark `stand_in`.

    Examples
    --------
    >>> import gi_lab as gi
    >>> graphs = gi.studies.table1_graphs()
    >>> len(graphs), graphs[0].name, len(graphs[0].graph)
    (22, 'sts-19_57', 57)
    """
    built = {"sts-19_57": gen.steiner(19)}
    built |= {f"latin-{n}_{n * n}": gen.latin(n) for n in (3, 5, 7, 2, 4, 6)}
    built |= {f"paley-prime_{q}": gen.paley(q) for q in (13, 29)}
    built |= {f"paley-power_{q}": gen.paley(q) for q in (9, 25)}
    built |= {f"lattice({n})_{n * n}": gen.lattice(n) for n in (4, 6)}
    built |= {f"triangular({n})_{n * (n - 1) // 2}": gen.triangular(n) for n in (7, 10)}
    built["usr(1)_29-1"] = gen.srg29()
    built |= {f"chh_cc({k}-1)_{22 * k}-1": gen.chh(k) for k in (1, 2)}
    built |= {f"tnn({k})_{26 * k}-1": gen.tnn(k) for k in (1, 2)}
    graphs = [Dataset(name, graph) for name, graph in built.items()]
    for name, (n, edges) in RANDOM_GRAPHS.items():
        path = data_folder() / "table1" / f"{name}.dimacs"
        if not path.is_file():
            graphs.append(Dataset(name, gen.random_asymmetric(n, edges, seed), True, GET_RANDOM))
            continue
        graph = read_graph(path)
        if (len(graph), graph.number_of_edges()) != (n, edges):
            raise InputError(f"{path} should have {n} vertices and {edges} edges.")
        graphs.append(Dataset(name, graph))
    return graphs
