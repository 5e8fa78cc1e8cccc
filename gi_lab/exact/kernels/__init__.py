"""The hot loops, compiled by numba.

A graph is a tuple (indptr, heads, kinds) of int32 arrays. Its arcs come in opposite pairs, and `kinds`
says what each stands for, or is empty if all are alike. Kernels keep no state and release the GIL.
Each adds what it does to ``control[WORK]``, and gives up once that passes ``control[LIMIT]``.

Stored canonical keys depend on every choice and hash in here. The tests pin some.
"""
