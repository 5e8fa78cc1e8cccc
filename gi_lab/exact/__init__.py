"""The perturb, compare, backtrack loop in integers. docs/exact.md explains why its "no" is a proof.

encode turns graphs into integer arrays, and engine runs the compiled kernels on those. pair decides
two graphs; canonical finds one graph's canonical order and group. explain words a "no".
"""
