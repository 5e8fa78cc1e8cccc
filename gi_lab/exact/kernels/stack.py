"""What the depth-first `search` keeps: its modes, its counts, the stack of its path, and its state."""

import numpy as np

from .refine import STATES

# Modes.
REFINE = 0  # stop at the root
DESCEND = 1  # stop at the first leaf
MATCH = 2  # find a leaf that is equal to the goal's
MATCH_PRUNED = 3  # the same, but follow a first path to its leaf too, so as to find automorphisms
GROUP = 4  # find generators of all automorphisms
CANONICAL = 5  # find those and the greatest leaf, by trace and then by matrix
LASTING = 6  # the same without short cuts, so that a numbered graph gets the same leaf in every release
UNIFORM = 7  # as GROUP, but end as EXHAUSTED once a node is no image of the first path's
DEEP = 25  # from this depth of the first path on, a tree is deep. `effort` gives only shallower ones to the wide search

# Further entries of `control`, for the caller to read.
STATUS = 2  # one of the outcomes below; only EXHAUSTED says that there is no match
DEPTH = 3  # of the first path
NODES = 4  # the children that were tried
BACKTRACKS = 5  # the choices that kept to the goal, and were undone
LOGGED = 6  # the rows of `log` in use; each is (depth, vertex, event)
ROOT_HASH = 7  # of the root's trace, in mode REFINE
DESCENT = 8  # the work that it took to reach the first leaf
CONTROLS = 9
RUNNING, FOUND, EXHAUSTED, GAVE_UP = range(-1, 3)
ACCEPTED, REJECTED, UNDONE = range(3)

# Rows of a path that is kept, after ORDER and PLACE of its leaf. They have an entry for each depth.
TARGET = 2  # the name of the cell that was split
WIDTH = 3  # its size
VERTEX = 4  # the vertex that was taken from it
ORBIT = 5  # that vertex's orbit size, under the automorphisms that fix those before it; these multiply to the order.
# Until the node is closed, it holds WIDTH, which is an upper bound.
PATH_ROWS = 6

# The stack has a column for each node of the current path, with TARGET, WIDTH and VERTEX as above. These rows hold the
# entries of `state` to go back to for the node's next child:
OLD_CELLS, OLD_LENGTH, OLD_LIKE_FIRST, OLD_VERSUS_GOAL = range(6, 10)
OPEN = 10  # the first cell that has more than one vertex
# The node's children are pool[LO:HI], and those before NEXT have been tried. Most nodes need only one child, so the
# list is empty until a second is asked for.
LO, NEXT, HI = range(11, 14)
KNOWN = 14  # how much of the stored automorphisms has been used to shorten that list
STALE = 15  # whether the orbits lack automorphisms that were found before this node came to be on the first path
STACK_ROWS = 16

# Further entries of `state`.
MODE = STATES
MATCHING = STATES + 1  # whether the mode is MATCH or MATCH_PRUNED
HERE = STATES + 2  # the depth of the current node
USED = STATES + 3  # how much of the stored automorphisms is in use
TOP = STATES + 4  # the same for the pool
FIRST_LENGTH = STATES + 5  # the same for FIRST_TRACE
ON_FIRST = STATES + 6  # the depth down to which the current path is the first one; -1 before there is a first
ON_BEST = STATES + 7  # the same for the path to the greatest leaf so far
SHORT_CUTS = STATES + 8  # whether they are in use
CREDIT = STATES + 9  # what the short cuts have saved; once that is used up, they end
ALL_STATES = STATES + 10


def copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        target[i] = source[i]
