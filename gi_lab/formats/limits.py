"""The largest files that are read, and the memory that reading takes."""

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
