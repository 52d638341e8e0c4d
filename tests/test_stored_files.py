"""Files as users stored them with a release. Never update these: later versions must open them."""

import inspect
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dualrefl
from designs import report_design
from dualrefl_derivations.checking import judge
from dualrefl_derivations.checking.proposition import load_propositions
from dualrefl_derivations.optics.consistency import check
from dualrefl_derivations.optics.loading import load_formulation
from formulations import generated

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize("solver", ["quadrature", "ode"])
def test_kernels(solver):
    # The dielectric shortens the wavelength by n, so this is a path of 0.02 r^2 in free space.
    design = report_design(aperture__path_polynomial=[0, 0, 1.5 * 0.02])
    kernels = dualrefl.load_kernels(STORED / "kernels-1.txt")
    summary = dualrefl.synthesize(design, solver=solver, kernels=kernels).summary()
    assert summary["main_depth"] == pytest.approx(0.41376728903473, abs=1e-11)
    assert summary["residuals"]["passed"]


def test_formulation():
    assert [one.proved for one in check(load_formulation(STORED / "formulation-1.txt"))] == [
        True,
        True,
    ]


@pytest.mark.slow
def test_claims():
    verdicts = [judge(one).verdict for one in load_propositions(STORED / "claims-1.txt")]
    assert verdicts == ["proved", "proved", "refuted"]


def test_profile():
    reflectors = dualrefl.load_profile(STORED / "profile-1.csv")
    depths = reflectors.sub.depth, reflectors.main.depth
    assert depths == pytest.approx((0.03870526441035, 0.42375775314904), abs=1e-11)


def test_profiles_that_record_their_optics():
    first, second = dualrefl.load_profile(STORED / "profile-2-lens.csv").optics.interfaces
    assert (first.index, second.index) == (1.6, 1.0)
    assert [(face.reflects, face.is_bare) for face in (first, second)] == [(False, True)] * 2
    first, second = dualrefl.load_profile(STORED / "profile-2-phase.csv").optics.interfaces
    # Its laws gave the subreflector, of radius 0.1, the phase 2 r^2.
    radii = np.linspace(0, 0.101, 30)
    assert_allclose(first.phase(radii), 2 * radii**2, atol=1e-14)
    assert second.is_metal(radii, 0 * radii)


def test_offset_surfaces():
    surfaces = dualrefl.load_profile(STORED / "surfaces-1.csv")
    assert surfaces.main.aperture_diameter == pytest.approx(2, abs=1e-6)
    assert surfaces.main.points(np.zeros(1, complex))[:2, 0] == pytest.approx([1.3, 0], abs=1e-6)


def test_offset_surfaces_that_record_their_optics():
    first, second = dualrefl.load_profile(STORED / "surfaces-2-phase.csv").optics.interfaces
    # Its laws gave the subreflector the phase x y / 4.
    x, y = np.array([-0.2, 0.0]), np.array([0.1, -0.15])
    assert_allclose(first.phase_at(x, y), x * y / 4, atol=1e-9)
    assert second.is_metal(x, y)


def test_a_design_with_a_measured_dish():
    main = dualrefl.synthesize(dualrefl.load_design(STORED / "dish-1.toml")).main
    assert main.depth == pytest.approx(1500**2 / 4560 - 10, abs=0.3)


def test_a_design_with_struts():
    found = dualrefl.analyze(dualrefl.load_design(STORED / "design-struts-1.toml"), method="go")
    assert found.strut_efficiency == pytest.approx((1 - 2.7 / (99 * 3.14159)) ** 2, abs=1e-4)


@pytest.mark.parametrize("version", ["1.1", "2"])
def test_general_kernels(version):
    kernels = dualrefl.load_kernels(STORED / f"kernels-{version}.txt")
    antenna = dualrefl.synthesize(report_design(), kernels=kernels)
    assert antenna.main_depth == pytest.approx(0.424041643033, abs=1e-11)
    assert antenna.residuals.passed


def test_the_laws_are_still_called_as_they_were_released():
    released = runpy.run_path(str(STORED / "kernels-1.1.txt"))["laws"]
    names = list(inspect.signature(released).parameters)[:41]
    values = [0.1 + place / 50 for place in range(41)]
    wanted = released(*values, loss=0.3)
    laws = dualrefl.load_kernels(STORED / "kernels-2.txt").laws
    assert laws(*values, loss=0.3)._fields == wanted._fields
    assert_allclose(laws(*values, loss=0.3), wanted, rtol=1e-13)
    by_name = dict(zip(names[5:], values[5:], strict=True))
    assert_allclose(laws(*values[:5], loss=0.3, **by_name), wanted, rtol=1e-13)
    with pytest.raises(TypeError, match="takes the arguments theta1, "):
        laws(*values[1:])


@pytest.mark.slow
@pytest.mark.parametrize(("version", "depth"), [("1", 0.42375775314904), ("1.1", 0.424041643033)])
def test_a_stored_formulation_still_gives_its_solver(version, depth):
    kernels = generated(load_formulation(STORED / f"formulation-{version}.txt"))
    antenna = dualrefl.synthesize(report_design(), kernels=kernels)
    assert antenna.main_depth == pytest.approx(depth, abs=1e-11)
    assert antenna.residuals.passed


def test_an_offset_design_opens():
    antenna = dualrefl.synthesize(dualrefl.load_design(STORED / "offset-1.toml"))
    assert antenna.path_length == pytest.approx(2.8276673668, abs=1e-10)


@pytest.mark.slow
def test_a_design_as_built():
    system = dualrefl.analyze(dualrefl.load_design(STORED / "as-built-1.toml"), method="go").system
    place = np.array([0.5 + 0.25j])
    rise = system.main.points(place) - system.drawing.main.points(place)
    # The map holds x y / 2000 + y / 10000, and the term is (x^2 - y^2) / 1000.
    assert rise[:, 0] == pytest.approx([0, 0, 6.25e-5 + 2.5e-5 + 1.875e-4], abs=1e-7)
    assert system.feed.position == pytest.approx([0.002, 0, 0])


def test_a_design_for_an_offset_dish_opens():
    antenna = dualrefl.synthesize(dualrefl.load_design(STORED / "offset-dish-1.toml"))
    assert antenna.classical.focal_length == pytest.approx(800**3 / (16 * 75 * 880))
    assert antenna.mounting.feed.out == pytest.approx(300)
