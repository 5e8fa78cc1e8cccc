"""Every sequence of loops that Algorithm 2 can reach, searched for vertices that walk counts would confuse.

A *state* gives each vertex its loop's weight, or 0 if the vertex is *free*; the k-th loop has weight k. M is the
adjacency matrix with those weights on its diagonal. `studies.backtracking` explains what the search is for.

The algorithm can take a free vertex i for a free vertex j only if they have equal diagonal entries, and equal row sums,
in every power of M. That is a wrong turn only if no automorphism of the state takes i to j. So the search reports one
pair from each two orbits that its walk counts cannot tell apart, and the caller looks closer at those. It may report
too many, but it must miss none. Within the caller's limits, it leaves out a state only for one of three reasons:

1. An automorphism of the state before takes it to one that is searched.
2. In the state before, all free vertices differ. The assignment is then unique, and the algorithm stops.
3. In the state before, no further loops can make two vertices alike, except for twins. Those are vertices with the same
   neighbours, apart from each other. Exchanging two free twins is an automorphism, and so no wrong turn.
"""

from typing import Annotated

import numpy as np

from ..exact.engine import Engine
from ..exact.kernels.base import LIMIT, WORK, Longs, i64, u32
from ..exact.kernels.jit import Unit
from ..exact.kernels.search import GROUP, search
from ..exact.kernels.symmetry import flatten, join_stored

# Rows of `work`, with an entry for each vertex.
_LOOPS = 0  # the state
_THREES = 1  # (M³)ᵢᵢ for a free vertex: its closed walks of length 3 in the graph, and the loops on its neighbours
_STEADY = 2  # (M³)ᵢᵢ − (M²1)ᵢ for a free vertex, which no loop changes
_EVERYONE = 3  # all ones
_FIRST, _SECOND, _TWINS = range(3)  # columns of `pairs`
TURNS = Unit("turns")  # few programs need it, so it is compiled apart from the solver
Matrices = Annotated[np.ndarray, "uint8[:, :, ::1]"]


def _prepare(
    A: np.ndarray, indptr: np.ndarray, heads: np.ndarray, square: np.ndarray, pairs: np.ndarray, work: np.ndarray
) -> int:
    """List the pairs that some state might confuse, as rows (i, j, whether they are twins), and return their number.

    Loops add the same to (M³)ᵢᵢ as to (M²1)ᵢ at a free vertex, so no state changes the difference. Nor does one
    change its degree. This also writes A as arcs, A² into `square`, and the state without loops into `work`.
    """
    n, arcs, count, indptr[0] = len(A), 0, 0, 0
    for v in range(n):
        for u in range(n):
            heads[arcs], square[v, u] = u, 0
            arcs += i64(A[v, u])
        indptr[v + 1] = arcs
    for v in range(n):
        triangles = onward = 0
        for u in heads[indptr[v] : indptr[v + 1]]:
            onward += indptr[u + 1] - indptr[u]
            for x in heads[indptr[u] : indptr[u + 1]]:
                triangles += i64(A[v, x])
                square[v, x] += 1
        work[_LOOPS, v], work[_EVERYONE, v] = 0, 1
        work[_THREES, v], work[_STEADY, v] = triangles, triangles - onward
        degree = square[v, v]
        for u in range(v):
            if square[u, u] == degree and work[_STEADY, u] == work[_STEADY, v]:
                pairs[count, _FIRST], pairs[count, _SECOND] = u, v
                pairs[count, _TWINS] = square[v, u] + A[v, u] == degree
                count += 1
    return count


def _can_meet(A: np.ndarray, work: np.ndarray, i: int, j: int, depth: int) -> bool:
    """False if no further loops, of weights from depth + 1 to n − 2, can make (M³)ᵢᵢ and (M³)ⱼⱼ equal.

    No loop is heavier than n − 2, since i and j stay free. A loop on a neighbour of only one of them changes the gap by
    its weight: it is `closing` beside the one that is behind, and `widening` beside the one that is ahead.
    """
    n, gap, closing, widening = len(A), work[_THREES, i] - work[_THREES, j], 0, 0
    ahead, behind = (u32(i), u32(j)) if gap > 0 else (u32(j), u32(i))
    for v in range(u32(n)):
        free = work[_LOOPS, v] == 0
        closing += free & (A[behind, v] > A[ahead, v])
        widening += free & (A[behind, v] < A[ahead, v])
    joined = A[ahead, behind]  # then each has been counted as a neighbour of the other, but neither may get a loop
    gap, closing, widening = abs(gap), closing - joined, widening - joined
    if gap > depth:
        return gap <= closing * (n - 2)
    # Any closing loop would overshoot, so a widening one is needed too. A single closing loop must make up for both.
    can_close = closing > 1 or (closing == 1 and gap + depth + 1 <= n - 2)
    return gap == 0 or (widening > 0 and can_close)


def _same_fours(A: np.ndarray, square: np.ndarray, loops: np.ndarray, i: int, j: int) -> bool:
    """Whether (M⁴)ᵢᵢ = (M⁴)ⱼⱼ, which is quick to see. They are the squared lengths of the rows x and y of M²."""
    gap = 0
    for v in range(u32(len(A))):
        x, y = square[u32(i), v] + A[u32(i), v] * loops[v], square[u32(j), v] + A[u32(j), v] * loops[v]
        gap += x * x - y * y
    return gap == 0


def _same_walks(indptr: np.ndarray, heads: np.ndarray, loops: np.ndarray, i: int, j: int, rows: np.ndarray) -> bool:
    """Whether i and j start equally many closed walks, and walks in all, up to length 8.

    Rows 0 and 1 of `old` are Mᵏeᵢ and Mᵏeⱼ, and `new` takes the next power. Their squared lengths count the closed
    walks of twice that length. Overflow is harmless, since equal numbers stay equal.
    """
    n = len(loops)
    for v in range(n):
        rows[0, v], rows[1, v] = v == i, v == j
    for step in range(8):
        old, new = rows[2 * (step % 2) :], rows[2 - 2 * (step % 2) :]
        squares = total = 0
        for v in range(n):
            x, y = loops[v] * old[0, v], loops[v] * old[1, v]
            for u in heads[indptr[v] : indptr[v + 1]]:
                x, y = x + old[0, u], y + old[1, u]
            new[0, v], new[1, v] = x, y
            squares, total = squares + x * x - y * y, total + x - y
        if squares or total or new[0, i] != new[1, j]:
            return False
    return True


def _put_loop(A: np.ndarray, work: np.ndarray, v: int, weight: int) -> None:
    """A weight of 0 takes the loop away."""
    change = weight - work[_LOOPS, v]
    for u in range(u32(len(A))):
        work[_THREES, u] += A[u32(v), u] * i64(change)
    work[_LOOPS, v] = weight


def _examine(
    A: np.ndarray, indptr: np.ndarray, heads: np.ndarray, square: np.ndarray, pairs: np.ndarray, work: np.ndarray,
    least: np.ndarray, depth: int, exact: bool, rows: np.ndarray, found: np.ndarray,
) -> int:  # fmt: skip
    """List in `found` the free pairs of different orbits with equal walks, and return their number.

    `least` gives each vertex the least of its orbit, and only pairs of those are listed. Unless these orbits are
    `exact`, it joins twins there, and stops at the first such pair. It returns -1 if no deeper state matters: no pair
    is `tied` now (reason 2 above), or none is `risky` later (reason 3).
    """
    count, risky, tied, loops = 0, False, False, work[_LOOPS]
    for k in range(u32(len(pairs))):
        i, j = u32(pairs[k, _FIRST]), u32(pairs[k, _SECOND])
        if loops[i] or loops[j]:
            continue
        risky = risky or (not pairs[k, _TWINS] and _can_meet(A, work, i64(i), i64(j), depth))
        if pairs[k, _TWINS] or least[i] == least[j]:
            tied, least[j] = True, least[i]
        elif (
            work[_THREES, i] == work[_THREES, j]
            and least[i] == i
            and least[j] == j
            and _same_fours(A, square, loops, i64(i), i64(j))
            and _same_walks(indptr, heads, loops, i64(i), i64(j), rows)
        ):
            if not exact:
                return 1
            found[count, 0], found[count, 1], tied = i, j, True
            count += 1
    return count if risky and tied else -1


def _report(out: np.ndarray, k: int, found: np.ndarray, count: int, loops: np.ndarray) -> int:
    """Write a row for each of the first `count` pairs that were found in graph k, and return their number."""
    for c in range(count):
        out[c, 0], out[c, 1], out[c, 2] = k, found[c, 0], found[c, 1]
        for v in range(len(loops)):
            out[c, 3 + v] = loops[v]
    return max(count, 0)


def _next_free(loops: np.ndarray, least: np.ndarray, v: int) -> int:
    """From v on, the first free vertex that is the least of its orbit; or n if there is none."""
    while v < len(loops) and (loops[v] or least[v] != v):
        v += 1
    return v


def _is_fixed(least: np.ndarray, v: int) -> bool:
    """Whether the orbit whose least vertex is v has no other."""
    is_alone = True
    for u in range(v + 1, len(least)):
        is_alone &= least[u] != v
    return is_alone


@TURNS.kernel
def _search_turns(matrices: Matrices, budget: int, deepest: int, most: int, control: Longs) -> np.ndarray:
    """Rows (graph, i, j, state...), up to `most` for each graph, from states with up to `deepest` loops.

    A graph with more than `budget` states also gets a row with i = -1, and one with `most` rows may have more.
    The matrices must be symmetric, of 0 and 1, and without loops.

    The search is depth first. For each depth, `taken` is the vertex that has the next loop, `orbits` holds the orbits
    of the state as far as they are known, and `exact` says whether that is all. A state is `fresh` until it is
    examined.
    """
    n, none = matrices.shape[1], np.empty((0, 3), np.int32)
    out, used = np.empty((len(matrices) * (most + 1), n + 3), np.int32), 0
    indptr, heads = np.empty((1, n + 1), np.int32)[0], np.empty((1, n * n + 1), np.int32)[0]
    listed = np.empty((n * n // 2, 3), np.int32)
    square, work, orbits = np.empty((n, n), np.int32), np.empty((4, n), np.int32), np.empty((n + 1, n), np.int32)
    rows, found, stack = np.empty((4, n), np.int64), np.empty((n * n, 2), np.int32), np.empty((2, n + 1), np.int32)
    taken, exact, graph = stack[0], stack[1], (indptr, heads, heads[:0])
    for k in range(len(matrices)):
        A, states, first, depth, fresh = matrices[k], 0, used, 0, True
        pairs = listed[: _prepare(A, indptr, heads, square, listed, work)]
        exact[0] = False
        while depth >= 0 and used - first < most and states <= budget and control[WORK] <= control[LIMIT]:
            least = orbits[depth]
            if fresh:
                for v in range(n):
                    least[v] = orbits[depth - 1, v] if exact[depth] else v
                count = _examine(
                    A, indptr, heads, square, pairs, work, least, i64(depth), exact[depth] != 0, rows, found
                )
                if count > 0 and not exact[depth]:  # only now is the group worth its cost
                    stored = search(graph, work[_LOOPS], i64(GROUP), i64(0), graph, none, control[:0], control, none)[3]
                    join_stored(least, stored, work[_LOOPS], work[_EVERYONE])
                    flatten(least)
                    exact[depth] = True
                    count = _examine(
                        A, indptr, heads, square, pairs, work, least, i64(depth), exact[depth] != 0, rows, found
                    )
                used += _report(out[used:], i64(k), found, i64(min(count, most - used + first)), work[_LOOPS])
                goes_deeper = count >= 0 and depth < deepest
                taken[depth], states = -1 if goes_deeper else n, states + 1
                control[WORK] += n * n
            else:
                _put_loop(A, work, i64(taken[depth]), i64(0))
            v = _next_free(work[_LOOPS], least, i64(taken[depth] + 1))
            taken[depth], fresh = v, v < n
            if fresh:  # a loop on a vertex that all automorphisms fix leaves the orbits as they are
                exact[depth + 1] = exact[depth] & _is_fixed(least, v)
                _put_loop(A, work, v, i64(depth + 1))
            depth += 1 if fresh else -1
        if states > budget:
            out[used, 0], out[used, 1] = k, -1
            used += 1
    return out[:used]


def doubtful_turns(engine: Engine, matrices: np.ndarray, *limits: int) -> np.ndarray:
    """`_search_turns`, under the engine's deadline."""
    return engine.call(_search_turns, 2 * matrices.size, (np.ascontiguousarray(matrices), *limits))[0]
