"""The best match of graphs that differ: make ‖B − PᵀAP‖ small. docs/matching.md explains the steps.

matching is the front door, and search decides what to try. relaxation scores pairs of vertices, and
local improves a permutation.
"""
