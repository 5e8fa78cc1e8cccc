"""Algorithm 1: one linear assignment problem on the eigenvectors of the simple eigenvalues."""

from ..core.deadline import Deadline
from ..core.graph import Graph
from ..result import Finding, Record, Step
from .rounding import Referee
from .spectrum import Tolerances, eigenspaces


def unequal_sizes(a: Graph, b: Graph) -> Finding:
    return Finding(False, f"The first graph has {a.n:,} vertices and the second has {b.n:,}.", proven=True)


def assignment(a: Graph, b: Graph, tol: Tolerances, deadline: Deadline, record: Record) -> Finding:
    """Decides friendly and unambiguous graphs (Theorem 3.9), and others with luck.

    Absolute values and left-out eigenvalues lose information. An assignment of zero cost can then be
    spurious, as it can be for the house graph, and the answer is undecided.
    """
    referee = Referee(a, b, tol, deadline)
    if a.n != b.n:
        return unequal_sizes(a, b)
    sa, sb = (eigenspaces(matrix, tol.eigenvalue, deadline) for matrix in (referee.A, referee.B))  # step 1
    del referee.A, referee.B
    seen = referee.test(sa, sb, repeated=False)  # steps 2 and 3
    if record.tracing:
        values = referee.scale * sa.values, referee.scale * sb.values
        record.add(Step(0, None, None, "start", seen.reason, seen.allowed, *values))
    if seen.permutation is None:  # step 4
        return referee.refusal(seen.reason)
    if verified := referee.verified(seen.permutation):
        reason = f"The assignment of zero cost is an isomorphism, {verified}."
        return Finding(True, reason, seen.permutation, proven=True)
    cause = "ambiguous eigenvectors, or differences below ε, hide what tells the vertices apart"
    if len(sa.simple) < a.n:
        cause = f"{a.n - len(sa.simple):,} of the {a.n:,} eigenvectors have repeated eigenvalues and were left out"
    return Finding(None, f"The assignment of zero cost is spurious, not an isomorphism: {cause}.")
