"""How public functions show in `help` and Shift+Tab."""

from collections.abc import Callable
from types import FunctionType


def for_help(*values: object) -> None:
    """Leave the type annotations out of what `help` and Shift+Tab show of these functions, as NumPy does.

    The docstring gives each type in words. Type checkers and ``typing.get_type_hints`` still see the annotations.
    """
    for value in values:
        if isinstance(value, FunctionType) and not hasattr(value, "__signature__"):
            from inspect import Signature, signature  # not above, since `gi-lab --help` has no use for them

            bare = [one.replace(annotation=one.empty) for one in signature(value).parameters.values()]
            vars(value)["__signature__"] = Signature(bare)


def with_help(find: Callable[[str], object]) -> Callable[[str], object]:
    """A package's ``__getattr__`` that applies `for_help` to each name that `find` loads."""

    def getattr_(name: str) -> object:
        value = find(name)
        for_help(value)
        return value

    return getattr_
