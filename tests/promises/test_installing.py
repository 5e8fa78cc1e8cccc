"""What the project declares: its dependencies, for pip, conda and Colab, and its version."""

import sys
import tomllib

import yaml
from packaging.requirements import Requirement

import gi_lab as gi

from ..oracles import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_installing_replaces_nothing_that_colab_has():
    pins = dict(line.split("==") for line in (ROOT / "tests/colab.txt").read_text().splitlines()[1:])
    shared = [wanted for wanted in map(Requirement, PROJECT["dependencies"]) if wanted.name in pins]
    assert {"ipykernel", "ipywidgets", "ipython"} <= {wanted.name for wanted in shared}
    assert [wanted for wanted in shared if pins[wanted.name] not in wanted.specifier] == []


def test_all_that_is_imported_is_declared():
    import grimp

    graph = grimp.build_graph("gi_lab", include_external_packages=True, cache_dir=None)
    imported = {name for name in graph.modules if "." not in name} - {"gi_lab", *sys.stdlib_module_names}
    extras = [one for group in ("peers", "dask", "sympy") for one in PROJECT["optional-dependencies"][group]]
    declared = {Requirement(one).name for one in PROJECT["dependencies"] + extras}
    assert {{"PIL": "pillow", "bs4": "beautifulsoup4"}.get(name, name).lower() for name in imported} <= declared


def test_conda_and_pip_install_the_same():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    python, *packages, pip, itself = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert packages == [one.partition(";")[0] for one in project["dependencies"] if "<0.63" not in one]
    assert (python.replace("python", ">"), pip, itself) == (project["requires-python"], "pip", {"pip": ["."]})


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == gi.__version__
