"""Plots and tables. The widgets are in `gi_lab.display.widgets`."""

import logging as _logging

import lazy_loader as _lazy_loader

from ..core.deadline import IN_BROWSER as _IN_BROWSER
from ..core.public import with_help as _with_help

if _IN_BROWSER:  # each new kernel builds the cache of fonts there, and would say so in red
    _logging.getLogger("matplotlib.font_manager").setLevel(_logging.ERROR)

# Names load on first use, so that a page of the book can do without matplotlib.
_find, __dir__, _names = _lazy_loader.attach_stub(__name__, __file__)
__getattr__ = _with_help(_find)
__all__ = [name for name in _names if name != "widgets"]
