"""``dualrefl generate``: what it writes, and how it finds files that are out of date."""

import ast
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from sympy import Float, Max, Rational, Symbol, pi

import dualrefl_generated
from dualrefl_derivations import kernels
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.codegen.render import render_module
from running import run

GENERATED = Path(dualrefl_generated.__file__).parent
x = Symbol("x", real=True)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernels, "module_names", lambda: ["feed_front"])
    run("generate", "--out", tmp_path)
    return tmp_path


def test_check_finds_stale_missing_and_orphaned_files(folder):
    run("generate", "--out", folder, "--check")
    text = (folder / "feed_front.py").read_text()
    (folder / "feed_front.py").write_text(text.replace("-path_slope", "path_slope"))
    (folder / "old.py").write_text(text)
    (folder / "__init__.py").unlink()

    shown = run("generate", "--out", folder, "--check", status=1).stdout
    assert "-    alpha = path_slope\n+    alpha = -path_slope" in shown
    report = json.loads(run("generate", "--out", folder, "--check", "--json", status=1).stdout)
    states = {each["file"]: each["state"] for each in report["differences"]}
    assert states == {"feed_front.py": "stale", "__init__.py": "missing", "old.py": "orphaned"}

    run("generate", "--out", folder)
    assert sorted(path.name for path in folder.iterdir()) == ["__init__.py", "feed_front.py"]
    assert (folder / "feed_front.py").read_text() == text


@pytest.mark.parametrize(
    "text",
    ["precious = 1\n", "", (GENERATED / "axial.py").read_text(encoding="utf-8")],
    ids=["by hand", "empty", "own kernels"],
)
def test_a_users_file_is_never_removed(folder, text):
    (folder / "below").mkdir()
    (folder / "below" / "mine.py").write_text(text)
    run("generate", "--out", folder)
    (folder / "mine.py").write_text(text)
    assert "mine.py is not this run's" in run("generate", "--out", folder, status=2).stderr
    assert (folder / "mine.py").read_text() == (folder / "below" / "mine.py").read_text() == text


def test_the_shipped_folder_has_no_orphan():
    found = {path.stem for path in GENERATED.glob("*.py")}
    assert found == {"__init__", *kernels.module_names()}


def test_generated_modules_import_only_numpy_and_scipy():
    for path in GENERATED.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                name = getattr(node, "module", None) or node.names[0].name
                assert name.split(".")[0] in ("typing", "numpy", "scipy"), path.name


@pytest.mark.slow
@pytest.mark.parametrize("seed", ["1", "2"])
def test_the_output_does_not_depend_on_the_hash_seed(seed):
    command = [sys.executable, "-m", "dualrefl", "generate", "--check"]
    done = subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (pi, np.pi),
        (Float(0.1 + 0.2), 0.1 + 0.2),
        (2 / x**3, 2 / 27),
        (x**-4 - (-x) ** 3, 1 / 81 + 27),
        (x ** Rational(-3, 2), 3**-1.5),
        (Rational(-1, 2) ** x, -0.125),
        (1 / (x + 1) ** 2 / x, 1 / 48),
        (Max(x, 4, x**2 - 6), 4),
    ],
)
def test_awkward_expressions_keep_their_value_and_broadcast(expression, expected):
    summary = 'Text with """quotes""" and a \\ stays text.'
    kernel = Kernel("f", summary, [Input(x, "any")], [Output("y", expression, "any")])
    namespace = {}
    exec(render_module(KernelModule("m", summary, [kernel])), namespace)
    np.testing.assert_allclose(
        namespace["f"](np.full(2, 3.0)), [expected] * 2, rtol=3e-16, strict=False
    )
    assert namespace["f"](np.ones(2)).shape == (2,)
    assert namespace["f"].__doc__.startswith(summary)


def test_a_kernel_must_be_given_every_symbol_that_it_uses():
    with pytest.raises(FormulationError, match=r"writing f.*depends on stray"):
        Kernel("f", "", [Input(x, "")], [Output("y", x + Symbol("stray"), "")])
