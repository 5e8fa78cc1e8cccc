"""What Shift+Tab shows. Each public name has a docstring in the NumPy style, which numpydoc checks."""

import dataclasses
import inspect
from importlib import import_module

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

PACKAGES = "", ".generators", ".spectral", ".invariants", ".display", ".display.widgets", ".studies", ".course"
PUBLIC = {
    f"{module.__name__}.{name}": value
    for module in (import_module(f"gi_lab{package}") for package in PACKAGES)
    for name in module.__all__
    if not inspect.ismodule(value := getattr(module, name))
}
MEMBERS = {
    f"{path}.{name}": member
    for path, value in PUBLIC.items()
    for name, member in (vars(value).items() if inspect.isclass(value) else ())
    if not name.startswith("_") and (inspect.isfunction(member) or hasattr(member, "fget") or hasattr(member, "func"))
    if name not in getattr(value, "__dataclass_fields__", ())  # a default is described with its field
}

# numpydoc's codes. A docstring exists, with known sections in their order, a summary and a described result.
ALWAYS = {"GL06", "GL07", "GL08", "SS01", "SS03", "PR02", "PR04", "PR07", "PR10", "RT03"}
CALLED = {"PR01", "PR03", "RT01", "YD01"}  # each argument, in order, and what comes back
EXAMPLE = {"EX01"}


def faults(path, codes):
    return [message for code, message in validate(path)["errors"] if code in codes]


@pytest.mark.parametrize("path", PUBLIC)
def test_a_public_name_explains_itself(path):
    value = PUBLIC[path]
    sections = NumpyDocString(inspect.getdoc(value) or "")
    assert faults(path, ALWAYS | EXAMPLE | (set() if inspect.isclass(value) else CALLED)) == []
    assert any(line.startswith(">>>") and "SKIP" not in line for line in sections["Examples"])
    if inspect.isclass(value) and not issubclass(value, Exception):
        told = ", ".join(one.name for one in sections["Attributes"] + sections["Parameters"]).split(", ")
        fields = [one.name for one in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        names = [*fields, *inspect.signature(value).parameters]
        assert [name for name in names if name not in told and not name.startswith("_")] == []
    elif not inspect.isclass(value):
        assert len(str(inspect.signature(value))) < 200


@pytest.mark.parametrize("path", MEMBERS)
def test_a_method_or_property_explains_itself(path):
    assert faults(path, ALWAYS | (CALLED if inspect.isfunction(MEMBERS[path]) else set())) == []
