"""A user's own laws: the tutorial as written, laws that cannot be solved, and wrong laws."""

import contextlib
import json
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from sympy import Eq, Rational, cos, sin, sqrt

import dualrefl
import physics
from designs import report_design
from dualrefl_derivations import laws
from dualrefl_derivations import symbols as s
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.description import Mirror, PointSource, Refractor
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL
from dualrefl_derivations.optics.consistency import check, power_check
from running import run
from wrong_laws import mutants

TUTORIAL = (Path(__file__).parents[2] / "docs" / "guide/formulations.md").read_text(
    encoding="utf-8"
)
DIELECTRIC = re.search(r"```python\n(.*?)```", TUTORIAL, re.DOTALL)[1]


def kernels_of(formulation, folder):
    (folder / "kernels.py").write_text(render_module(synthesis_module(formulation)))
    return dualrefl.load_kernels(folder)


@pytest.mark.slow
def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dielectric.py").write_text(DIELECTRIC)
    commands = re.findall(r"^dualrefl (.*)$", TUTORIAL, re.MULTILINE)
    assert len(commands) == 4
    for command in commands:
        run(*shlex.split(command))

    empty, filled = (
        json.loads(Path(name, "summary.json").read_text()) for name in ("empty", "filled")
    )
    assert empty["main_depth"] == pytest.approx(0.42375775314904, abs=1e-11)
    assert (filled["solver"], filled["parameters"]) == ("quadrature", {"n": 1.5})

    kernels = dualrefl.load_kernels("my-kernels")
    for changes in {}, {"kind": "gregorian", "feed__phase_centre": lambda theta: 0.02 * theta**2}:
        design = report_design(aperture__path_polynomial=[0, 0, 0.1], **changes)
        antenna = dualrefl.synthesize(design, kernels=kernels)
        assert antenna.residuals.passed
        for law in physics.LAWS:
            law(physics.Probe(antenna, index=1.5))
        with pytest.raises(AssertionError):
            physics.snell_at_main(physics.Probe(antenna, index=1.0))

    with pytest.raises(dualrefl.InputError, match="n must be above zero"):
        dualrefl.synthesize(report_design(parameters__n=0), kernels=kernels)
    # The dielectric lets out a ray whose phase is too steep for free space.
    dualrefl.synthesize(report_design(aperture__path_polynomial=[0, 0, 0.55]), kernels=kernels)


def test_the_tutorials_inconsistent_variant_fails_verify(tmp_path):
    (tmp_path / "wrong.py").write_text(DIELECTRIC.replace("n * sin(theta3)", "sin(theta3)"))
    run("verify", "--formulation", tmp_path / "wrong.py", status=1)


@pytest.mark.parametrize("formulation", [AXIAL, CYLINDRICAL], ids=lambda one: one.name)
def test_the_shipped_formulations_are_self_consistent(formulation):
    # Cylinders have no laws in three dimensions.
    assert [one.proved for one in check(formulation)] == [True] * (2 + (formulation is AXIAL))


def test_an_energy_law_of_the_wrong_symmetry_does_not_conserve_power():
    assert power_check(AXIAL).proved
    assert not power_check(replace(AXIAL, symmetry="cylindrical")).proved


@pytest.mark.slow
def test_a_long_formula_for_the_losses_does_not_hinder_a_proof():
    def passes(ratio):
        near, far = cos(s.incidence), sqrt(1 - sin(s.incidence) ** 2 / ratio**2)
        return 1 - ((near - ratio * far) / (near + ratio * far)) ** 2

    n = laws.n
    faces = Refractor(n, keeps=passes(n)), Refractor(1, keeps=passes(1 / n))
    lens = laws.describe("lossy", PointSource(), *faces, parameters={n: 1.6})
    assert [each.proved for each in check(lens)] == [True, True, True]
    doubled = replace(lens, energy=Eq(2 * lens.energy.lhs, lens.energy.rhs))
    assert [each.proved for each in check(doubled)] == [True, False]


@pytest.mark.slow
def test_a_long_fraction_is_not_rounded_in_a_proof():
    dull = Mirror(keeps=1 / (1 + sqrt(Rational(3**60 + 2, 7**40)) * s.radius))
    assert all(each.proved for each in check(laws.describe("dull", PointSource(), dull, Mirror())))


@pytest.mark.slow
def test_the_steps_of_a_formulations_proofs_are_shown(tmp_path):
    (tmp_path / "mine.py").write_text(DIELECTRIC)
    arguments = "verify", "--formulation", tmp_path / "mine.py", "--steps"
    assert "Cp = Cp0 + n*(r1 + rho2 + rho3)" in run(*arguments).stdout
    for row in json.loads(run(*arguments, "--json").stdout)["checks"]:
        assert row["steps"][-1]["formulas"] == ["0"]


@pytest.mark.slow
def test_without_a_linear_form_the_solver_falls_back_to_the_ode(tmp_path):
    # A medium around the feed whose index, 1 + r1 / 2, ends at the subreflector.
    graded = replace(
        AXIAL,
        name="graded",
        path=Eq(s.Cp, s.Cp0 + s.r1 + s.r1**2 / 4 + s.rho2 + s.rho3),
        snell_sub=laws.snell(laws.sub_point, (1 + s.r1 / 2) * laws.feed_ray, laws.second_ray),
    )
    kernels = kernels_of(graded, tmp_path)
    antenna = dualrefl.synthesize(report_design(), kernels=kernels)
    assert (kernels.has_linear_form, antenna.solver) == (False, "ode")
    # Only a right subreflector makes the main send every ray straight out.
    physics.snell_at_main(physics.Probe(antenna))
    assert "does not confirm" in antenna.warnings[-1]
    with pytest.raises(dualrefl.InputError, match="graded has no linear form"):
        dualrefl.synthesize(report_design(), kernels=kernels, solver="quadrature")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("parameters={n: 1.5},", "", "list any constant in `parameters`"),
        ("{n: 1.5}", "[n]", "must map SymPy symbols"),
        ('Symbol("n"', 'Symbol("np"', "the name np is taken"),
        ("FORMULATION =", "MINE =", "must set FORMULATION"),
        ("Symbol(", "Symbal(", "line 8: NameError"),
        ('"dielectric"', '"../dielectric"', "plain Python name"),
        ("Eq(Cp, Cp0 + n * (r1 + rho2 + rho3))", "Cp == Cp0", "`path` must be written Eq"),
    ],
)
def test_a_formulation_that_cannot_be_solved_names_the_step(tmp_path, old, new, words):
    (tmp_path / "mine.py").write_text(DIELECTRIC.replace(old, new))
    arguments = "--formulation", tmp_path / "mine.py", "--out", tmp_path / "kernels"
    assert words in run("generate", *arguments, status=2).stderr
    assert not (tmp_path / "kernels").exists()


@pytest.mark.parametrize(
    ("old", "new", "step"),
    [
        ("n * sin(theta3)", "sin(theta3) ** 3", "exit angle from the theorem of Malus"),
        ("n * (r1 + rho2 + rho3)", "r1 + rho2**2 + rho3", "length of the second leg"),
    ],
)
def test_laws_with_no_closed_form_get_the_general_solver_and_the_reason(tmp_path, old, new, step):
    (tmp_path / "mine.py").write_text(DIELECTRIC.replace(old, new))
    arguments = "--formulation", tmp_path / "mine.py", "--out", tmp_path / "kernels"
    shown = run("generate", *arguments).stdout
    assert f"is general, since the closed forms fail at the step '{step}'" in shown
    assert json.loads(run("generate", *arguments, "--json").stdout)["solver"] == "general"


def broken_properties(kernels):
    design = report_design(
        aperture__path_polynomial=[0, 0, 0.05], feed__phase_centre=lambda theta: 0.02 * theta**2
    )
    antenna = dualrefl.synthesize(design, kernels=kernels)
    probe, holding = physics.Probe(antenna), set()
    for law in physics.LAWS:
        with contextlib.suppress(AssertionError):
            law(probe)
            holding.add(law)
    return set(physics.LAWS) - holding, antenna


def test_the_right_laws_break_no_property():
    broken, antenna = broken_properties(None)
    assert not broken
    assert antenna.residuals.passed


#: These give a solver that refuses a design which the right laws solve.
REFUSING = {
    "geometry[0]: sign of r1*sin(theta1)": "sub_distance",
    "geometry[3]: sign of -rho2*cos(theta2)": "grazing",
    "geometry[5]: sign of rho3*cos(theta3)": "grazing",
    "snell_sub: sign of dy1*cos(theta2)": "grazing",
    "path: sign of rho3": "grazing",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", REFUSING)
def test_a_wrong_law_gets_a_sound_design_refused(tmp_path, name):
    with pytest.raises(dualrefl.ImpossibleDesignError) as refusal:
        broken_properties(kernels_of(mutants()[name], tmp_path))
    assert refusal.value.quantity == REFUSING[name]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", [one for one in mutants() if one not in REFUSING])
def test_the_properties_notice_a_wrong_law(tmp_path, name):
    broken, antenna = broken_properties(kernels_of(mutants()[name], tmp_path))
    assert broken
    # These two leave the surfaces' points alone. The trace sees the first only in a stated slope.
    failed = {law for law, passed in antenna.residuals.verdicts.items() if not passed}
    if name.startswith("snell_main"):
        assert failed <= {"slope", "curvature"}
    else:
        assert bool(failed) != name.startswith("energy")
