"""The experiments behind the notebooks. Names load on first use, so a notebook pays only for those that it needs."""

import lazy_loader as _lazy_loader

from ..core.public import with_help as _with_help

_find, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
__getattr__ = _with_help(_find)
