"""Exercises that check themselves. Each seed gives other graphs. docs/teaching.md has a plan for a class."""

from ..core.public import for_help as _for_help
from . import eigenvectors as _eigenvectors  # noqa: F401 (importing them registers their exercises)
from . import experiments as _experiments  # noqa: F401
from . import noise as _noise  # noqa: F401
from . import refining as _refining  # noqa: F401
from . import signs as _signs  # noqa: F401
from . import symmetry as _symmetry  # noqa: F401
from . import telling as _telling  # noqa: F401
from . import turns as _turns  # noqa: F401
from .apart import keep_answers_apart
from .task import Exercise, Feedback, exercise

__all__ = ["Exercise", "Feedback", "exercise", "keep_answers_apart"]
_for_help(*map(vars().get, __all__))
