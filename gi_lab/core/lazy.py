"""Public names: loading them on first use, and showing them in `help`."""

from collections.abc import Callable, Mapping
from importlib import import_module
from types import FunctionType


def on_first_use(package: str, homes: Mapping[str, str]) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's ``__getattr__`` and ``__dir__``. `homes` gives each module with the names that come from there.

    A subpackage stands for itself, as in ``{".spectral": "spectral"}``. Each home is looked for inside the package,
    so this is no way round the layers that import-linter checks.
    """

    def find(name: str) -> object:
        for home, names in homes.items():
            if name in names.split():
                module = import_module(package + home)
                found = module if hasattr(module, "__path__") else getattr(module, name)
                for_help(found)
                return vars(import_module(package)).setdefault(name, found)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find, lambda: sorted({*" ".join(homes.values()).split(), *import_module(package).__all__})


def for_help(*values: object) -> None:
    """Leave the type annotations out of what `help` and Shift+Tab show of these functions, as NumPy does.

    The docstring gives each type in words. Type checkers and ``typing.get_type_hints`` still see the annotations.
    """
    for value in values:
        if isinstance(value, FunctionType) and not hasattr(value, "__signature__"):
            from inspect import Signature, signature  # not above, since `gi-lab --help` has no use for them

            bare = [one.replace(annotation=one.empty) for one in signature(value).parameters.values()]
            vars(value)["__signature__"] = Signature(bare)
