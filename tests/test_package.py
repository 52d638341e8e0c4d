"""What the package promises as a whole: its names, its imports, its help and its documentation."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dualrefl
from dualrefl.cli.app import COMMANDS
from running import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
API = ROOT / "docs" / "reference" / "api.md"


def loaded_by(program):
    report = "import sys; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", f"{program}\n{report}"], capture_output=True, text=True, check=True
    )
    return {name.split(".")[0] for name in done.stdout.splitlines()[-1].split()}


def test_synthesis_loads_nothing_heavy():
    program = "import dualrefl as d; d.synthesize(d.load_design('galindo-cassegrain')).summary()"
    assert not loaded_by(program) & {"sympy", "jinja2", "matplotlib", "dualrefl_derivations"}


@pytest.mark.slow
def test_showing_a_symmetric_synthesis_needs_no_scipy():
    assert "scipy" not in loaded_by("import dualrefl.presentation.report")


def test_help_loads_no_numerics():
    program = (
        "from dualrefl.cli.app import build_app; build_app()(['--help'], standalone_mode=False)"
    )
    assert not loaded_by(program) & {"numpy", "pydantic", "sympy", "matplotlib"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_json(command):
    shown = run(command, "--help").stdout
    assert "--json" in shown
    assert f"`{command}`" in PAGES[0].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", dualrefl.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert inspect.getdoc(getattr(dualrefl, name))
    written = [page for page in PAGES if page != API]
    assert any(re.search(rf"\b{name}\b", page.read_text(encoding="utf-8")) for page in written)
    assert re.search(rf"(?m)^### \w+ `{name}`$", API.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(
        r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8")
    ):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize(
    "page", ["README.md", "docs/reference/design-files.md", "docs/guide/synthesis.md"]
)
def test_the_python_examples_run(page):
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL
    )
    names = {}
    exec("\n".join(blocks), names)
    assert names["antenna"].residuals.passed
