"""Widgets. Each is one call, on a built-in example or on your own graphs, and leaves a still picture.

Each has a Python file that computes, and beside it a JavaScript module that draws. `board` is what they all
stand on, `views` has the graph, matrix and spectrum that they show, and `pad` is the graph that can be edited.
`backtracking` and `noise` have no module of their own: `pictures` draws for them.
"""

import lazy_loader as _lazy_loader

from ...core.public import with_help as _with_help

# Names load on first use, so that a page of the book can do without matplotlib.
_find, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
__getattr__ = _with_help(_find)
