"""The largest files that are read, and the memory that reading takes."""

import sys
from contextlib import suppress
from math import inf
from pathlib import Path

MAX_VERTICES = 5_000_000
MAX_EDGES = 20_000_000
MAX_BYTES = 1_000_000_000
MAX_SQUEEZED = 128_000_000  # for one line, and for content that was packed more than 100 to 1

# Bytes of memory, on the low side so that nothing is refused that would fit. benchmarks/reading.py measures them.
PER_CELL = 40  # of a table
PER_PARSED_BYTE = 10  # of XML, GML or JSON, which are held as a tree
PER_TYPED_BYTE = 40  # of text with arrows, colons or brackets
PER_VERTEX, PER_EDGE = 250, 150  # of a networkx graph
TRIFLE = 20_000_000  # less is not worth asking for


def spare_memory() -> float:
    """The bytes that this process can still get: what is free, within its own cap and that of its container."""
    try:
        import psutil
    except ImportError:  # as in a browser
        return inf
    used = psutil.Process().memory_info()
    spare = [psutil.virtual_memory().available + psutil.swap_memory().free]
    if sys.platform == "linux":
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            if (cap := psutil.Process().rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                spare.append(cap - taken)
        for name in ("memory.max", "memory/memory.limit_in_bytes"):
            with suppress(OSError, ValueError):
                spare.append(int(Path("/sys/fs/cgroup", name).read_text()) - used.rss)
    return max(min(spare), 0)
