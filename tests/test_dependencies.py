"""All that is imported is declared, and CI tries each command with the lowest declared versions."""

import re
import sys
import tomllib
from pathlib import Path

import pytest

from dualrefl.cli.app import COMMANDS

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
IMPORT = re.compile(r"(?m)^\s*(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?(?:$|  #))")
#: Where a distribution and its module differ in name.
MODULES = {"griffelib": "griffe", "cadquery-ocp-novtk": "OCP", "z3-solver": "z3"}


def declared(*extras):
    requirements = [*PROJECT["dependencies"]]
    for extra in extras:
        requirements += PROJECT["optional-dependencies"][extra]
    names = (re.match(r"[\w-]+", requirement)[0] for requirement in requirements)
    return {MODULES.get(name, name.replace("-", "_")) for name in names}


def imported(folder):
    files = list((ROOT / folder).rglob("*.py"))
    found = (IMPORT.findall(file.read_text(encoding="utf-8")) for file in files)
    names = {"".join(groups) for matches in found for groups in matches}
    ours = {file.stem for file in files} if folder in ("tests", "docs") else set()
    return {name for name in names - ours - sys.stdlib_module_names if "dualrefl" not in name}


@pytest.mark.parametrize(
    ("folder", "extras"),
    [
        ("dualrefl", ["dxf", "dask", "step"]),
        ("generated", []),
        ("derivations", []),
        ("tests", ["test", "dxf", "dask"]),
        ("docs", ["docs"]),
    ],
)
def test_all_that_is_imported_is_declared(folder, extras):
    assert imported(folder)
    assert not imported(folder) - declared(*extras)


def test_all_that_is_declared_is_imported():
    assert not declared() - imported("dualrefl") - imported("derivations")


def test_ci_runs_each_command():
    script = (ROOT / ".ci" / "each-command").read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^works (\S+)", script)) == set(COMMANDS)
