"""Decide for each graph of Table 1 whether some labelling makes Algorithm 2 backtrack.

Run: python -m benchmarks.table1_backtracking > data/table1_backtracking.csv (seven minutes, and a few GB)

`needs_backtracking` goes through the states, of which some graphs have too many. Here we go through the pairs i → j
instead, and ask where the earlier loops would have to be. docs/proofs.md proves what this relies on.
"""

import csv
import sys
from collections import Counter
from itertools import combinations
from math import isqrt, prod

import numpy as np

import gi_lab as gi
from gi_lab.core.deadline import NEVER
from gi_lab.invariants.projectors import may_pass
from gi_lab.studies import needs_backtracking, table1_graphs
from gi_lab.studies.backtracking import _looped, _really_backtracks, _walk_keys

NEW = -1  # the variable for the weight of the new loop; variable t is the weight on vertex t, which is 0 without a loop
LONGEST = 9  # closed walks in a moment
PRIMES = 1_000_003, 1_000_033, 1_000_037, 1_000_039, 1_000_081, 1_000_099
PROVED = "lattice(6)_36", "triangular(7)_21", "triangular(10)_45"  # by the propositions of docs/proofs.md


def pairs(A):
    """Up to symmetry, each i, j with equal walk counts, and the vertices that have equally many walks to both."""
    powers = [A.astype(object)]
    while len(powers) < len(A):
        powers.append(powers[-1] @ powers[0])
    walks, seen = np.stack(powers, axis=2), set()
    totals = walks.sum(axis=1)
    for i, j in combinations(range(len(A)), 2):
        if (walks[i, i] == walks[j, j]).all() and (totals[i] == totals[j]).all():
            marked = A.copy()
            marked[[i, j], [i, j]] = 1
            if (key := gi.canonical_key(marked)) not in seen:
                seen.add(key)
                yield i, j, [t for t in range(len(A)) if t not in (i, j) and (walks[t, i] == walks[t, j]).all()]


def symmetric(A, fixed, i, j):
    return any(i in orbit and j in orbit for orbit in gi.automorphisms(_looped(A, fixed)).orbits)


def closed_walks(A, variables, v, length):
    """Entry (v, v) of that power of the looped matrix, as a polynomial: sorted variables, and their coefficient."""
    ends = Counter({(v, ()): 1})
    for _ in range(length):
        before, ends = ends, Counter()
        for (u, monomial), count in before.items():
            for x in np.flatnonzero(A[u]).tolist():
                ends[x, monomial] += count
            if u in variables:
                ends[u, tuple(sorted((*monomial, variables[u])))] += count
    return {monomial: count for (u, monomial), count in ends.items() if u == v}


def moment_gap(A, between, i, j, length):
    """Σ (M³)ᵥᵥ (Mᵏ)ᵥᵥ with the new loop on i, minus the same with it on j. If the test passes, its value is 0."""
    gap = Counter()
    for new, sign in (i, 1), (j, -1):
        variables = {t: t for t in between} | {new: NEW}
        for v in set(range(len(A))) - set(between):  # the others add the same to both sides
            short, long = (closed_walks(A, variables, v, k) for k in (3, length))
            for first, a in short.items():
                for second, b in long.items():
                    gap[tuple(sorted(first + second))] += sign * a * b
    return {monomial: count for monomial, count in gap.items() if count}


def can_vanish(gap, n):
    """Whether a polynomial in the new weight w and at most one other weight d has a root with 0 < d < w ≤ n.

    If it has no other weight, w = 1 counts too.
    """
    alone = all(t == NEW for monomial in gap for t in monomial)
    for d, w in combinations(range(0 if alone else 1, n + 1), 2):
        if not sum(count * prod(w if t == NEW else d for t in monomial) for monomial, count in gap.items()):
            return True
    return False


def by_moments(A, i, j, between):
    """False if no weights on `between` make i → j a wrong turn, and None if the moments do not show it."""
    for length in range(3, LONGEST + 1):
        gap = moment_gap(A, between, i, j, length)
        involved = {t for monomial in gap for t in monomial} - {NEW}
        if len(involved) <= 1 and not can_vanish(gap, len(A)):
            between = [t for t in between if t not in involved]
            if not involved or symmetric(A, between, i, j):
                return False
    return None


def least_projector(A, n, degree, adjacent, apart):
    """A multiple of the projector for the least eigenvalue of a strongly regular graph, modulo a prime; and that prime.

    The eigenvalues have a square root in them. If it is irrational, a number with the same square stands for it.
    """
    square = (adjacent - apart) ** 2 + 4 * (degree - apart)
    prime, root = next((p, r) for p in PRIMES for r in range(p) if r * r % p == square)
    if isqrt(square) ** 2 == square:
        root = isqrt(square)
    middle, eye = (adjacent - apart + root) * pow(2, -1, prime), np.eye(n, dtype=np.int64)
    return (A - middle % prime * eye) @ (A - degree * eye) % prime, prime


def open_sets(A, between, parameters):
    """The sets of looped vertices after which the algorithm may go on, in some order of the loops.

    Whatever their weights, the loops leave of the least eigenspace just the vectors that are 0 on them. If the sorted
    rows of its projector tell all other vertices apart, the assignment is unique. Squares allow for a lost sign.
    """
    E, prime = least_projector(A, *parameters)
    todo, seen = [(frozenset(), E)], set()
    for looped, E in todo:
        if E is not None:
            rows = np.sort(np.delete(E * E % prime, list(looped), axis=0), axis=1)
            if len(np.unique(rows, axis=0)) == len(rows):
                continue
        yield sorted(looped)
        for t in set(between) - looped:
            if (larger := looped | {t}) not in seen:
                seen.add(larger)
                known = E is not None and E[t, t]  # a remainder of 0 proves nothing, so from there on all sets count
                todo.append((larger, (E[t, t] * E - np.outer(E[t], E[t])) % prime if known else None))


def filled(weights, columns):
    """Each row gives weights to some loops, and 0 to the rest. Extend the rows to these columns in every way."""
    choices = np.arange(1, weights.shape[1] + 1, dtype=weights.dtype)
    for column in columns:
        if not weights[0, column]:
            rows, unused = np.nonzero((weights[:, :, None] != choices).all(axis=1))
            weights = weights[rows]
            weights[:, column] = choices[unused]
    return weights


def balanced(weights, left, right):
    """The ways to complete the weights so that the rows of `left` and `right` pair off with equal sums and squares."""
    if not len(left):
        yield from map(tuple, filled(weights, range(weights.shape[1])))
    for k, partner in enumerate(right):
        differ = left[0] - partner
        tried = filled(weights, np.flatnonzero(differ))
        if len(kept := tried[(tried @ differ == 0) & (tried**2 @ differ == 0)]):
            yield from balanced(kept, left[1:], np.delete(right, k, axis=0))


def balanced_paths(A, looped, i, j):
    """The orders of these loops that closed walks of lengths 3 and 4 leave possible, in a strongly regular graph.

    Those walks give each vertex the sum of the weights on its neighbours, and the sum of their squares. The neighbours
    of i alone must have the same pairs of sums as those of j alone.
    """
    side = A[i] - A[j]
    side[[i, j]] = 0
    left, right = (A[side == sign][:, looped].astype(np.int16) for sign in (1, -1))
    for weights in sorted(set(balanced(np.zeros((1, len(looped)), np.int16), left, right))):
        yield [looped[k] for k in np.argsort(weights)]


def by_paths(A, i, j, paths):
    """Whether i → j or j → i is a wrong turn after one of these sequences of loops; None if that is unclear."""
    verdict = False
    for path in paths:
        sides = [*path, i], [*path, j]
        if np.array_equal(*(_walk_keys(A, side) for side in sides)):
            for order in sides, sides[::-1]:
                if may_pass(*(_looped(A, side) for side in order)):
                    if _really_backtracks(A, order, 1e-6, NEVER):
                        return True
                    verdict = None
    return verdict


def by_pairs(graph):
    """True if some labelling makes the algorithm backtrack, False if none does, and None if this cannot tell."""
    A, verdict = gi.spectral.adjacency(graph).astype(np.int64), False
    parameters = gi.describe(graph).srg_parameters
    for i, j, between in pairs(A):
        if symmetric(A, between, i, j):
            continue
        if not between:
            found = by_paths(A, i, j, [[]])
        elif parameters:
            sets = (looped for looped in open_sets(A, between, parameters) if not symmetric(A, looped, i, j))
            found = by_paths(A, i, j, (path for looped in sets for path in balanced_paths(A, looped, i, j)))
        else:
            found = by_moments(A, i, j, between)
        if found:
            return True
        if found is None:
            verdict = None
    return verdict


def main():
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["name", "backtracking", "method", "first", "second"])
    for data in table1_graphs():
        if data.name in PROVED:
            possible, witness, method = False, None, "proof"
        else:
            (possible, witness), method = needs_backtracking(data.graph), "states"
        if possible is None:
            possible, method = by_pairs(data.graph), "pairs"
        verdict = {True: "backtracks", False: "free", None: "undecided"}[possible]
        table.writerow([data.name, verdict, method, *(" ".join(map(str, side)) for side in witness or ((), ()))])
        sys.stdout.flush()


if __name__ == "__main__":
    main()
