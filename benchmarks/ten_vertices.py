"""The pairs on 10 vertices that the projectors confuse, among all 12,005,168 graphs.

Run: nauty-geng 10 | python -m benchmarks.ten_vertices
"""

import sys
from functools import partial
from math import comb

import networkx as nx
import numpy as np

from gi_lab import invariants
from gi_lab.studies import compare, score

N = 10


def closed_walks(lines):
    """A hash of each vertex's numbers of closed walks. Every invariant below refines it."""
    bits = np.unpackbits(lines[:, 1:-1, None] - 63, axis=2)[:, :, 2:].reshape(len(lines), -1)[:, : comb(N, 2)]
    A, (later, earlier) = np.zeros((len(lines), N, N)), np.tril_indices(N, -1)
    A[:, later, earlier] = A[:, earlier, later] = bits
    power, hashes = A, np.zeros((len(lines), N), np.uint64)
    for _ in range(4):
        higher = power @ A
        for other in (power, higher):
            hashes = (hashes + np.einsum("guv,guv->gu", power, other).astype(np.uint64)) * 0x2545F4914F6CDD1D
            hashes ^= hashes >> 31
        power = higher
    return hashes.sum(axis=1)


if __name__ == "__main__":
    lines = np.frombuffer(sys.stdin.buffer.read(), np.uint8).reshape(-1, N)  # a line has ten bytes too
    hashes = np.concatenate([closed_walks(lines[at : at + 5000]) for at in range(0, len(lines), 5000)])
    values, counts = np.unique(hashes, return_counts=True)
    graphs = [nx.from_graph6_bytes(line.tobytes().strip()) for line in lines[np.isin(hashes, values[counts > 1])]]
    field = {"angles": invariants.angles, "rows": invariants.projector_rows}
    field |= {
        "one round": partial(invariants.projector_refinement, rounds=1),
        "stable": invariants.projector_refinement,
    }
    field |= {"one loop": partial(invariants.projector_rows, loops=1)}
    scores = {name: score(invariant, graphs) for name, invariant in field.items()}
    for name, result in scores.items():
        print(f"{name}: {sum(comb(len(members), 2) for members in result.classes)} pairs of {len(lines):,} graphs")
    only_rows, only_round = compare(scores["rows"], scores["one round"])
    print(only_rows, [nx.to_graph6_bytes(graph, header=False) for graph in only_round])
