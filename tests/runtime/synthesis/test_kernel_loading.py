"""Kernels that a user keeps in a folder of their own."""

from pathlib import Path

import pytest

import dualrefl
from designs import report_design
from dualrefl import InputError
from dualrefl_generated import axial

TEXT = Path(axial.__file__).read_text(encoding="utf-8")


def test_only_the_generated_file_in_a_folder_is_run(tmp_path):
    (tmp_path / "mine.py").write_text(TEXT)
    (tmp_path / "script.py").write_text("raise SystemExit('this must not run')")
    antenna = dualrefl.synthesize(report_design(), kernels=dualrefl.load_kernels(tmp_path))
    assert antenna.sub_depth == pytest.approx(0.03870526441035, abs=1e-11)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            TEXT.replace("INTERFACE_VERSION = 2", "INTERFACE_VERSION = 3"),
            "needs kernel interface 3",
        ),
        (TEXT.replace("def bending", "def bent"), "lacks bending"),
        (TEXT.replace("def residuals", "def rest"), "lacks residuals"),
        (TEXT[: TEXT.index("def ray") + 10], "cannot be run"),
        ("", "holds no kernels"),
    ],
    ids=["later version", "function missing", "residuals missing", "cut short", "empty"],
)
def test_kernels_that_do_not_fit_are_refused(tmp_path, text, words):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(InputError, match=words):
        dualrefl.load_kernels(tmp_path)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"formulation": "cylindric"}, "Did you mean cylindrical"),
        ({"parameters__n": 2}, "no parameter n"),
    ],
)
def test_a_design_that_asks_for_other_laws_is_never_solved_with_these(changes, words):
    with pytest.raises(InputError, match=words):
        dualrefl.synthesize(report_design(**changes))
