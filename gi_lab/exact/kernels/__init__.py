"""The hot loops. They are plain Python, which numba compiles once that pays (see `jit`).

Read `refine` first, then `search`; the proof of every "no" ends in those two. The search keeps its state as `stack`
says, and its steps are in `nodes`, `leaves` and `shortcuts`, which `symmetry`, `local` and `choose` serve. `walk` and
`permutations` serve the wide searches, `pieces`, `layout` and `trees` take a graph apart, and `spectra` hashes walk
counts. `guess`, `batch` and `dicts` each do one job that Python alone would do too slowly.

A graph is a tuple (indptr, heads, kinds) of int32 arrays. The arcs of vertex v are numbered from ``indptr[v]`` up to
``indptr[v + 1]``, and ``heads[arc]`` is where one leads. Arcs come in opposite pairs, and no two have the same ends.
`kinds` says what each stands for, or is empty if all are alike. An arc's kind determines that of its opposite.

Kernels keep no state and, except in `dicts`, release the GIL. One that takes `control` adds its steps to
``control[WORK]``, and gives up once that passes ``control[LIMIT]``. Only a match that it has found then still stands.

Three habits here are for the compiler:

- Arrays that belong together are the rows of one table, and a constant names each row: ``part[CELL, v]``. That keeps
  the lists of arguments short. A comment above the constants says what each row holds.
- The helpers that a kernel calls are compiled with it, without reference counts, so they must not allocate or
  return an array. The kernel hands them their working space.
- `i64` and `u32` are casts, and a reader may skip them. numba computes in 64 bits and NumPy in the width of the array,
  so a product needs `i64`.

Stored canonical keys depend on every choice and hash in here. The tests pin some.
"""
