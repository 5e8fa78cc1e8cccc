"""Which vertices may be matched: those of one colour. A fixed pair has a colour of its own."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, permutations, product
from math import factorial, prod

import numpy as np

_MOST_ORDERS = factorial(7)  # up to here every order is tried


class Cells:
    """Both matrices list their vertices cell by cell, with these `sizes`. The `held` cells of one vertex come first."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.of_vertex = np.repeat(np.arange(len(sizes)), sizes)
        self.held = list(sizes).count(1)
        self.free = [slice(*ends) for ends in pairwise(np.cumsum([self.held, *sizes[self.held :]]).tolist())]
        self.have_few_orders = prod(factorial(min(size, 8)) for size in sizes) <= _MOST_ORDERS

    @property
    def forbidden(self) -> np.ndarray:
        return self.of_vertex[:, None] != self.of_vertex

    def orders(self) -> Iterator[list[int]]:
        """All allowed orders of the vertices that are not held, the present one first."""
        choices = (permutations(range(cell.start, cell.stop)) for cell in self.free)
        return (list(chain(*parts)) for parts in product(*choices))

    def by_degree(self, matrix: np.ndarray) -> np.ndarray:
        return np.lexsort((matrix.sum(axis=1), self.of_vertex))
