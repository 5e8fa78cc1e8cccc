"""What one more loop does to a spectrum. It is an update of rank one (Golub; Bunch, Nielsen and Sorensen).

A loop of weight w on the vertex j leaves alone every eigenvector that is 0 at j. So each eigenspace, with the projector
E, gives up just the direction u = E e_j / z, where z = ‖E e_j‖, and keeps the projector E − u uᵀ. In the basis of those
directions, the matrix is diag(λ) + w z zᵀ. That small eigenproblem gives the new eigenvalues, and says how the
directions mix into new eigenvectors. A strongly regular graph with k loops has about 2k directions, whatever its size.

The small problem depends only on λ and z. So a `Loop` is worked out once, on the first graph, and is then applied to
each vertex of the second that has the same z. None of this is in the paper.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .spectrum import Spectrum

NOISE = 1e-11  # what rounding may have done to an entry of a unit vector, after any number of updates
_SLIGHT = 1e-3  # dividing by a smaller z would magnify the errors too much


class Unclear(Exception):
    """Some number is neither rounding nor clearly more, so only the test as listed can say what the paper does."""


class Space(NamedTuple):
    """The eigenspace of a repeated eigenvalue. Its projector is ``base + (columns * signs) @ columns.T``."""

    value: float
    size: int
    base: np.ndarray | None
    columns: np.ndarray
    signs: np.ndarray

    def rows(self, chosen: Any = slice(None)) -> np.ndarray:
        """Those rows of the projector, in a new array."""
        rows = (self.columns[chosen] * self.signs) @ self.columns.T
        if self.base is not None:
            rows += self.base[chosen]
        return rows

    @property
    def diagonal(self) -> np.ndarray:
        return self.columns**2 @ self.signs + (0 if self.base is None else self.base.diagonal())

    def changed(self, vectors: np.ndarray, sign: int) -> "Space":
        """With these orthonormal columns added to it, or for a negative sign, taken out."""
        count = vectors.shape[1]
        columns, signs = np.concatenate([self.columns, vectors], 1), np.concatenate([self.signs, [sign] * count])
        return Space(self.value, self.size + sign * count, self.base, columns, signs)

    def only_vector(self) -> np.ndarray:
        """For a space of one dimension."""
        row = self.rows(int(self.diagonal.argmax()))
        return row / np.linalg.norm(row)


@dataclass(eq=False)
class Parts:
    """A spectrum, as the simple eigenvalues with their vectors, and the `spaces` of the repeated ones."""

    values: np.ndarray
    vectors: np.ndarray
    spaces: list[Space]

    @classmethod
    def of(cls, spectrum: Spectrum) -> "Parts":
        n, spaces, values = len(spectrum.values), [], spectrum.distinct.tolist()
        for k in np.flatnonzero(spectrum.multiplicities > 1).tolist():
            V = spectrum.polytope(k)
            size = V.shape[1]
            if size > max(12, n // 16):
                spaces.append(Space(values[k], size, spectrum.projector(k), np.empty((n, 0)), np.empty(0)))
            else:
                spaces.append(Space(values[k], size, None, V.copy(), np.ones(size)))
        return cls(spectrum.values[spectrum.simple], spectrum.vectors[:, spectrum.simple], spaces)

    @property
    def all_values(self) -> np.ndarray:
        return np.concatenate([self.values, [space.value for space in self.spaces]])

    @cached_property
    def shares(self) -> np.ndarray:
        """Each vertex's z², for each of `all_values`."""
        return np.column_stack([self.vectors**2, *(space.diagonal for space in self.spaces)])

    @property
    def floats(self) -> int:
        """How many it holds of its own."""
        return 2 * self.vectors.size + sum(space.columns.size for space in self.spaces)

    def directions(self, vertex: int) -> tuple[np.ndarray, np.ndarray]:
        """E e_j of each repeated eigenvalue, as rows, and their lengths.

        For a projector, the squared length is also the diagonal entry. That shows how far errors have added up.
        """
        rows = np.array([space.rows(vertex) for space in self.spaces]).reshape(-1, len(self.vectors))
        squares = np.einsum("ij,ij->i", rows, rows)
        if np.abs(squares - rows[:, vertex]).max(initial=0) > NOISE:
            raise Unclear
        return rows, np.sqrt(squares)


class Loop:
    """A loop of that weight on a vertex, in a form that can be applied to the same spectrum of another graph.

    `apart` is the least gap between eigenvalues that clearly differ.
    """

    def __init__(self, parts: Parts, vertex: int, weight: float, apart: float) -> None:
        self.entries, self.lengths = parts.vectors[vertex], parts.directions(vertex)[1]
        self.simple, self.touched = np.abs(self.entries) > NOISE, self.lengths > NOISE
        if (self.lengths[self.touched] < _SLIGHT).any():
            raise Unclear
        z = np.concatenate([self.entries[self.simple], self.lengths[self.touched]])
        before = parts.all_values[np.concatenate([self.simple, self.touched])]
        self.new_values, self.mixing = np.linalg.eigh(np.diag(before) + weight * np.outer(z, z))

        # The vectors that `applied` spells out are the new ones, the simple ones that stay, and those of spaces that
        # are down to one dimension. Those with equal values join each other, or a space that is left.
        sizes = [space.size - touched for space, touched in zip(parts.spaces, self.touched.tolist())]
        self._ending = [k for k, size in enumerate(sizes) if size == 1]
        self.remaining = [k for k, size in enumerate(sizes) if size > 1]
        of_spaces = [parts.spaces[k].value for k in self._ending + self.remaining]
        self._values = np.concatenate([self.new_values, parts.values[~self.simple], of_spaces])
        order = np.argsort(self._values)
        gaps = np.diff(self._values[order])
        are_equal = gaps <= 1e-13 * (1 + np.abs(self._values).max())
        if (gaps[~are_equal] < apart).any():
            raise Unclear
        spelled = len(order) - len(self.remaining)
        bounds = np.flatnonzero(np.concatenate([[True], ~are_equal, [True]]))
        alone = order[bounds[:-1][np.diff(bounds) == 1]]
        self.alone = alone[alone < spelled]
        groups = (order[lo:hi] for lo, hi in pairwise(bounds.tolist()) if hi - lo > 1) if are_equal.any() else ()
        self.joining = {int(group.max()) - spelled: group[group < spelled] for group in groups}

    def applied(self, parts: Parts, vertex: int) -> Parts:
        """The spectrum with the loop on that vertex, which must have the z of the first one."""
        entries, (rows, lengths) = parts.vectors[vertex], parts.directions(vertex)
        differences = np.concatenate([np.abs(entries) - np.abs(self.entries), lengths - self.lengths])
        if np.abs(differences).max() > NOISE:
            raise Unclear
        directions = rows[self.touched] / lengths[self.touched, None]
        spaces = list(parts.spaces)
        for k, direction in zip(np.flatnonzero(self.touched).tolist(), directions):
            spaces[k] = spaces[k].changed(direction[:, None], -1)
        turned = parts.vectors[:, self.simple] * np.sign(entries * self.entries)[self.simple]
        new = np.concatenate([turned, directions.T], 1) @ self.mixing
        vectors = np.column_stack(
            [new, parts.vectors[:, ~self.simple], *(spaces[k].only_vector() for k in self._ending)]
        )
        spaces = [spaces[k] for k in self.remaining]
        for place, joining in self.joining.items():
            if place >= 0:
                spaces[place] = spaces[place].changed(vectors[:, joining], 1)
            else:
                spaces.append(
                    Space(self._values[joining[0]], len(joining), None, vectors[:, joining], np.ones(len(joining)))
                )
        return Parts(self._values[self.alone], vectors[:, self.alone], spaces)
