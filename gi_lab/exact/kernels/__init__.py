"""The hot loops. They are plain Python, which numba compiles once that pays (see `jit`).

A graph is a tuple (indptr, heads, kinds) of int32 arrays. Its arcs come in opposite pairs, and `kinds`
says what each stands for, or is empty if all are alike. Kernels keep no state and release the GIL.
Each adds what it does to ``control[WORK]``, and gives up once that passes ``control[LIMIT]``.

The functions that a kernel calls are compiled with it, without reference counts, so they must not allocate or
return an array. numba computes in 64 bits and NumPy in the width of the array, so a product needs `i64`.

Stored canonical keys depend on every choice and hash in here. The tests pin some.
"""
