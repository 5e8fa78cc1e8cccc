"""The best match of graphs that differ: make ‖B − PᵀAP‖ small. docs/matching.md explains the steps.

matching is the front door, and search decides what to try. cells says which vertices may be matched,
relaxation and propagation score pairs of them, local improves a permutation, and bounds proves one to be the best.
"""
