"""Which computed eigenvalues are one repeated eigenvalue, as ``eps="auto"`` decides it. This is not in the paper.

Rounding parts the copies of an eigenvalue a little, so close values must count as one. But different eigenvalues can
be closer still, as the two largest of a long barbell are. For whole weights, a count in exact arithmetic shows that.
"""

import numpy as np
from scipy import sparse

from ..core.deadline import Deadline

_PRIME = 2**25 - 39  # a sum of 10,000 products of residues fits into 64 bits without a sign


def distinct_at_least(matrix: np.ndarray, deadline: Deadline) -> int:
    """A lower bound on the number of distinct eigenvalues, which is nearly always that number.

    It is 0 unless all entries are whole multiples of the smallest. The vectors v, Av, A²v, ... span one dimension for
    each eigenvalue in which v has a share. Lanczos's recurrence makes them orthogonal. Here it runs modulo a prime, and
    vectors that are independent there are independent in fact.
    """
    A = sparse.csr_array(matrix)
    multiples = A.data / np.abs(A.data).min(initial=np.inf)
    if (multiples % 1).any():
        return 0
    A.data = (multiples % _PRIME).astype(np.uint64)
    vector = np.random.default_rng(0).integers(_PRIME, size=len(matrix), dtype=np.uint64)
    before, inverse_before, count = 0 * vector, 0, 0
    while norm := int(vector @ vector) % _PRIME:
        deadline.check()
        product, inverse = A @ vector % _PRIME, pow(norm, -1, _PRIME)
        own, earlier = -int(product @ vector) * inverse % _PRIME, -norm * inverse_before % _PRIME
        before, vector = vector, (product + own * vector + earlier * before) % _PRIME
        inverse_before, count = inverse, count + 1
    return count
