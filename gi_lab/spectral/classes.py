"""The paper's classes of graphs: regular (§2), helpful (§3.1), friendly and unambiguous (§3.2)."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.attributes import Attribute
from ..core.brief import card, first_few
from ..core.convert import as_graph
from ..core.deadline import Deadline
from ..core.given import Order, real_array
from .spectrum import Spectrum, Tolerances, is_auto, spectrum_of

VECTORS = "a vector, or a matrix with vectors in its columns, such as decompose(graph).vectors"


@dataclass(frozen=True, eq=False)
class Description:
    """The result of `describe`: a graph's spectrum, and the paper's classes that it belongs to.

    Eigenvectors are numbered from 0, by ascending eigenvalue, as the columns of ``spectral.decompose(graph).vectors``
    are. The numbers of definitions are those of the paper.

    Attributes
    ----------
    vertices, edges : int
        How many of each the graph has.
    spectrum : array of floats
        All eigenvalues, ascending. A repeated one is listed as often as it occurs.
    eigenvalues : array of floats
        The distinct eigenvalues, ascending.
    multiplicities : list of int
        How often each of the distinct eigenvalues occurs.
    simple : bool
        Whether the spectrum is simple, which means that no eigenvalue is repeated.
    main : bool
        Whether each eigenvalue has an eigenvector whose entries do not add up to 0. In other words, no eigenspace is
        orthogonal to the vector of ones.
    friendly : bool
        Whether it is both `simple` and `main` (Definition 3.4). Such a graph has no symmetry (Lemma 3.5), and Algorithm
        1 decides whether another is isomorphic to it (Theorem 3.9).
    unambiguous : bool
        Whether it is `simple` and has no `ambiguous_vectors` (Definition 3.6). Algorithm 1 decides these graphs too.
    ambiguous_vectors : list of int
        The eigenvectors of simple eigenvalues that have the same entries as their negative.
    helpful : bool
        Whether there are any `helpful_vectors`.
    helpful_vectors : list of int
        The eigenvectors of simple eigenvalues whose entries all differ in absolute value (§3.1).
    regular : bool
        Whether all vertices have equally many neighbours (Definition 2.4). Weights do not count.
    strongly_regular : bool
        Whether there are `srg_parameters`. Weights do not count. As in Definition 2.4, complete graphs and graphs
        without edges qualify.
    srg_parameters : tuple of four ints, or None
        The numbers (n, k, α, β), if each of the n vertices has k neighbours, any two adjacent vertices have α
        neighbours in common, and any two others have β.

    Examples
    --------
    >>> import gi_lab as gi
    >>> about = gi.describe(gi.generators.frucht())  # the paper's Example 3.11
    >>> about.simple, about.regular, about.friendly
    (True, True, False)
    >>> len(about.ambiguous_vectors)
    1
    """

    vertices: int
    edges: int
    spectrum: np.ndarray
    eigenvalues: np.ndarray
    multiplicities: list[int]
    simple: bool
    main: bool
    friendly: bool
    unambiguous: bool
    ambiguous_vectors: list[int]
    helpful: bool
    helpful_vectors: list[int]
    regular: bool
    strongly_regular: bool
    srg_parameters: tuple[int, int, int, int] | None

    def _summary(self) -> dict[str, str]:
        tiny = 1e-12 * np.abs(self.spectrum).max(initial=0)
        pairs = zip(self.eigenvalues[::-1], self.multiplicities[::-1])
        values = (f"{x if abs(x) > tiny else 0:.5g}" + f" (×{k})" * (k > 1) for x, k in pairs)
        tests = {"simple spectrum": self.simple}
        tests |= {name: getattr(self, name) for name in ("friendly", "unambiguous", "helpful", "regular")}
        tests[f"strongly regular {self.srg_parameters or ''}".strip()] = self.strongly_regular
        return {
            "size": f"{self.vertices:,} vertices, {self.edges:,} edges",
            "eigenvalues": first_few(values, len(self.eigenvalues)),
            "classes": ", ".join(name for name, holds in tests.items() if holds) or "none",
            "not": ", ".join(name for name, holds in tests.items() if not holds),
        }

    def __repr__(self) -> str:
        return f"Description({'; '.join(f'{name}: {text}' for name, text in self._summary().items())})"

    def _repr_html_(self) -> str:
        facts = self._summary()
        return card(facts.pop("size"), facts)


def lopsidedness(vectors: np.ndarray) -> np.ndarray:
    """sorted(v) − sorted(−v) for each column. It is zero for an ambiguous v, and changes sign with v."""
    ascending = np.sort(vectors, axis=0)
    return ascending + ascending[::-1]


def is_ambiguous(vectors: ArrayLike, *, eps: Any = "auto") -> np.ndarray:
    """Tell whether a vector has the same entries as its negative.

    The paper calls such an eigenvector ambiguous (Definition 3.6). Sorting v and −v gives the same list, so no rule
    that ignores the order of the vertices can choose between the two signs.

    Parameters
    ----------
    vectors : array of shape (n,) or (n, m)
        One vector, or m vectors as columns, such as ``decompose(graph).vectors``. The order of the rows does not
        matter. For a repeated eigenvalue, the answer depends on the basis that the eigensolver chose.
    eps : float or "auto"
        Entries that are less than this apart count as equal. "auto" is 1e-8 times the length of the vector.

    Returns
    -------
    bool, or array of m bools
        The answer for the vector, or for each column.

    See Also
    --------
    gi_lab.describe : Whether a whole graph is unambiguous.

    Examples
    --------
    >>> import gi_lab as gi
    >>> bool(gi.spectral.is_ambiguous([1, 2, -1, -2]))  # the paper's Example 3.10
    True
    >>> house = gi.spectral.decompose(gi.generators.house())
    >>> gi.spectral.is_ambiguous(house.vectors)
    array([False, False,  True, False, False,  True, False, False])
    """
    array = real_array(vectors, VECTORS)
    least = 1e-8 * np.linalg.norm(array, axis=0) + 1e-300 if is_auto(eps) else Tolerances.of(eps).cost
    return (np.abs(lopsidedness(array)) < least).all(axis=0)


def _blur(spectrum: Spectrum, eps: Any) -> np.ndarray:
    """For each eigenspace, the least difference between entries of its vectors that counts.

    With "auto" that is what rounding can do, which grows as the gap to the next eigenvalue shrinks.
    """
    if not is_auto(eps):
        return np.full(len(spectrum.multiplicities), eps)
    gaps = np.concatenate([[spectrum.norm], np.diff(spectrum.distinct), [spectrum.norm]])
    return np.clip(10 * spectrum.rounding / np.minimum(gaps[:-1], gaps[1:]), 1e-12, 0.02)[
        : len(spectrum.multiplicities)
    ]


def _helpful(spectrum: Spectrum, eps: Any) -> np.ndarray:
    sizes = np.sort(np.abs(spectrum.vectors[:, spectrum.simple]), axis=0)
    return spectrum.simple[(np.diff(sizes, axis=0) >= _blur(spectrum, eps)[spectrum.multiplicities == 1]).all(axis=0)]


def helpful_labeling(graph: Any, *, eps: Any = "auto", weight: Attribute = "weight") -> list[Hashable] | None:
    """Put the vertices in an order that does not depend on their labels, if one eigenvector can do so.

    An eigenvector of a simple eigenvalue is helpful if its entries all differ in absolute value (§3.1 of the paper).
    Sorting the vertices by those values gives an order that neither the labels nor the vector's sign can change. If two
    such graphs are isomorphic, pairing their vertices in this order is the isomorphism. Of several helpful
    eigenvectors, that of the largest eigenvalue is used.

    Parameters
    ----------
    graph : graph or matrix
        An undirected graph of up to 10,000 vertices, with real weights and no parallel edges. Colours play no part.
    eps : float or "auto"
        Two eigenvalues, or two absolute values, count as equal if they are less than this apart; see `describe`.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.

    Returns
    -------
    list or None
        The vertices, from the smallest absolute value to the largest, or None if no eigenvector is helpful. The list
        can be the `order` of `adjacency`. It names vertices, and is not a permutation from one graph to another; the
        example makes one.

    References
    ----------
    The paper takes the term from D. A. Spielman's lecture notes, *Spectral Graph Theory* (2009).

    Examples
    --------
    >>> import gi_lab as gi
    >>> a = gi.generators.isospectral_pair()[0]
    >>> gi.spectral.helpful_labeling(a)
    [1, 2, 0, 5, 4, 3]
    >>> b = gi.generators.relabel(a, seed=1)
    >>> mapping = dict(zip(gi.spectral.helpful_labeling(a), gi.spectral.helpful_labeling(b)))
    >>> gi.spectral.frobenius_cost(a, b, mapping)
    0.0
    """
    g = as_graph(graph, weight)
    spectrum = spectrum_of(g, eps)
    helpful = _helpful(spectrum, eps)
    if not len(helpful):
        return None
    return Order(g.labels[i] for i in np.argsort(np.abs(spectrum.vectors[:, helpful[-1]])))


def _srg_parameters(joined: np.ndarray) -> tuple[int, int, int, int] | None:
    """For a regular graph. As in Definition 2.4, complete and empty graphs qualify."""
    if not len(joined) or joined.diagonal().any():
        return None
    common = joined.astype(np.float32) @ joined.astype(np.float32)
    alpha, beta = (np.unique(common[np.triu(pairs, 1)]) for pairs in (joined, ~joined))
    if len(alpha) > 1 or len(beta) > 1:
        return None
    return len(joined), int(common[0, 0]), int(alpha.sum()), int(beta.sum())


def describe(
    graph: Any, *, eps: Any = "auto", weight: Attribute = "weight", timeout: float | None = None
) -> Description:
    """Find the spectrum of a graph, and which of the paper's classes it belongs to.

    The classes tell what the paper's methods can do with the graph. Algorithm 1 is enough for one that is friendly or
    unambiguous (§3.2 and §3.3). Repeated eigenvalues, as in a strongly regular graph, call for Algorithm 2 (§4).
    `Description` defines each class.

    Parameters
    ----------
    graph : graph or matrix
        An undirected graph of up to 10,000 vertices, with real weights and no parallel edges. Colours play no part.
    eps : float or "auto"
        Two eigenvalues, or two entries of an eigenvector, count as equal if they are less than this apart. The paper's
        ε is 1e-6 (§5). "auto" takes as equal what rounding alone has parted, at any scale of the weights.
    weight : str, function or None
        The edge attribute that holds the weights, as in `gi_lab.solve`. None takes the structure alone.
    timeout : float, optional
        The seconds after which it gives up. Without it there is no limit.

    Returns
    -------
    Description
        The `eigenvalues` in ascending order with their `multiplicities`, and a field for each class, such as
        `friendly`.

    Raises
    ------
    UndecidedError
        If the time runs out; or if `eps` is "auto", and two different eigenvalues are closer than floats can show.

    See Also
    --------
    gi_lab.spectral.decompose : The eigenvectors themselves.

    Examples
    --------
    >>> import gi_lab as gi
    >>> about = gi.describe(gi.generators.paley(17))
    >>> about.srg_parameters, about.multiplicities
    ((17, 8, 3, 4), [8, 8, 1])
    """
    deadline = Deadline(timeout)
    g = as_graph(graph, weight, None, deadline)
    spectrum = spectrum_of(g, eps, deadline)
    blur = _blur(spectrum, eps)
    simple = len(spectrum.simple) == g.n
    along_ones = np.sqrt(np.add.reduceat(spectrum.vectors.sum(axis=0) ** 2, spectrum.bounds[:-1]))
    main = bool((along_ones >= blur).all())
    leanings = np.abs(lopsidedness(spectrum.vectors[:, spectrum.simple]))
    ambiguous = spectrum.simple[(leanings < blur[spectrum.multiplicities == 1]).all(axis=0)].tolist()
    helpful = _helpful(spectrum, eps).tolist()
    joined = np.zeros((g.n, g.n), bool)
    joined[g.tails, g.heads] = True
    regular = len(set(joined.sum(axis=1))) <= 1
    parameters = _srg_parameters(joined) if regular else None
    return Description(
        vertices=g.n,
        edges=int(g.edge_arcs.sum()),
        spectrum=spectrum.values,
        eigenvalues=spectrum.distinct,
        multiplicities=spectrum.multiplicities.tolist(),
        simple=simple,
        main=main,
        friendly=simple and main,
        unambiguous=simple and not ambiguous,
        ambiguous_vectors=ambiguous,
        helpful=bool(helpful),
        helpful_vectors=helpful,
        regular=regular,
        strongly_regular=parameters is not None,
        srg_parameters=parameters,
    )
