"""Every way of giving a pattern, and the cases that are hard for the numerics."""

import math

import numpy as np
import pytest
from scipy.special import j0

import dualrefl
from designs import report_design
from dualrefl import InputError, Table
from dualrefl.design.tapers import circular_taylor

REPORT_DEPTH = 0.42375775314904


def depth(**changes):
    return dualrefl.synthesize(report_design(**changes)).main_depth


def test_a_feed_as_a_function_of_arrays_or_of_numbers_or_as_a_table():
    theta = np.linspace(0, 1, 201)
    assert depth(feed__power=lambda t: np.cos(t) ** 16) == pytest.approx(REPORT_DEPTH, abs=1e-12)
    assert depth(feed__power=lambda t: 7 * math.cos(t) ** 16) == pytest.approx(
        REPORT_DEPTH, abs=1e-12
    )
    table = theta[::-1], np.cos(theta[::-1]) ** 16
    assert depth(feed__power=table) == pytest.approx(REPORT_DEPTH, abs=1e-9)


def test_an_aperture_phase_as_a_function_or_a_table():
    radius = np.linspace(0, 1, 11)
    for path in (lambda r: 5 + 0.02 * r**2), Table(radius, 0.02 * radius**2):
        assert depth(aperture__path=path) == pytest.approx(0.41376728903473, abs=1e-11)


@pytest.mark.parametrize(
    ("polynomial", "rows"), [([0, -0.05], 6), ([0, -0.05, 0.02], 6), ([0, 0, 0, 0, 0.02], 101)]
)
def test_a_table_of_phase_is_pointed_on_the_axis_only_if_its_rows_are(polynomial, rows):
    radius = np.linspace(0, 1, rows)
    table = Table(radius, np.polynomial.polynomial.polyval(radius, polynomial))
    found, exact = (
        dualrefl.synthesize(report_design(**path)).main
        for path in ({"aperture__path": table}, {"aperture__path_polynomial": polynomial})
    )
    assert (found.inner_radius, found.depth) == pytest.approx((exact.inner_radius, exact.depth))


def test_the_tapers_have_their_stated_level_at_the_rim():
    for model in "gaussian", "pedestal":
        design = report_design(aperture__model=model, aperture__taper_db=12)
        power = dualrefl.synthesize(design).rays(2).I3
        assert 10 * np.log10(power[0] / power[1]) == pytest.approx(12)
    design = report_design(feed__model="gaussian", feed__taper_db=9)
    power = dualrefl.synthesize(design).rays_from_feed(np.radians([0, 15, 30])).I1
    np.testing.assert_allclose(-10 * np.log10(power), [0, 9 / 4, 9], atol=1e-12)


@pytest.mark.parametrize(("level", "nbar"), [(25, 5), (30, 6), (40, 8)])
def test_the_taylor_aperture_radiates_its_sidelobe_level(level, nbar):
    points, weights = np.polynomial.legendre.leggauss(80)
    radius, angle = (points + 1) / 2, np.linspace(0, 40, 4000)
    field = j0(np.outer(angle, radius)) @ (circular_taylor(level, nbar)(radius) * radius * weights)
    sidelobe = np.abs(field[np.argmax(field < 0) :]).max() / field[0]
    assert -20 * np.log10(sidelobe) == pytest.approx(level, abs=0.7)


@pytest.mark.parametrize(
    ("changes", "enclosed"),
    [
        pytest.param({"inner_diameter": 2e-4}, lambda x: (x**2 - 1e-8) / (1 - 1e-8), id="pinhole"),
        pytest.param(
            {"aperture__amplitude": lambda r: 1 - r**2},
            lambda x: 1 - (1 - x**2) ** 3,
            id="dark rim",
        ),
        pytest.param(
            {"aperture__amplitude": lambda r: (1 - r**2) ** 0.25},
            lambda x: 1 - (1 - x**2) ** 1.5,
            id="root at the rim",
        ),
        pytest.param({"aperture__amplitude": lambda r: r}, lambda x: x**4, id="dark centre"),
        pytest.param(
            {"aperture__amplitude": lambda r: np.where(r < 0.4, 2, 1)},
            lambda x: (x**2 + 3 * np.minimum(x, 0.4) ** 2) / 1.48,
            id="step",
        ),
        pytest.param(
            {"aperture__amplitude": lambda r: np.where(r < 0.5001, 2, 1)},
            lambda x: (x**2 + 3 * np.minimum(x, 0.5001) ** 2) / (1 + 3 * 0.5001**2),
            id="step beside a panel's edge",
        ),
        pytest.param(
            {"aperture__amplitude": lambda r: np.where(r < 0.9999, 2, 1)},
            lambda x: (x**2 + 3 * np.minimum(x, 0.9999) ** 2) / (1 + 3 * 0.9999**2),
            id="step beside the rim",
        ),
    ],
)
def test_hard_apertures_against_their_enclosed_power(changes, enclosed):
    antenna = dualrefl.synthesize(report_design(**changes))
    rays = antenna.rays(301)
    sent = (1 - np.cos(rays.theta1) ** 17) / (1 - np.cos(np.pi / 6) ** 17)
    np.testing.assert_allclose(enclosed(rays.aperture_r), sent, rtol=0, atol=1e-11)
    assert antenna.residuals.passed
    assert antenna.error_estimate < 1e-10


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"feed__power": lambda t: np.cos(3 * t) ** 2}, id="feed null at the rim"),
        pytest.param({"feed__exponent": 200}, id="feed 125 dB down at the rim"),
        pytest.param({"feed_inner_angle_deg": 3}, id="unused feed axis"),
        pytest.param({"aperture__path_polynomial": [0, 0, 0.495]}, id="phase slope 0.99"),
        pytest.param({"aperture__path_polynomial": [0, -0.1]}, id="conical phase"),
        pytest.param(
            {"aperture__amplitude": Table([0, 0.3, 0.7, 1], [1, 0.9, 0.4, 0.3], "linear")},
            id="corners",
        ),
    ],
)
def test_hard_designs_by_both_solvers(changes):
    quick, general = (
        dualrefl.synthesize(report_design(**changes), solver=name) for name in ("quadrature", "ode")
    )
    assert quick.main_depth == pytest.approx(general.main_depth, abs=1e-11)
    assert quick.sub_depth == pytest.approx(general.sub_depth, abs=1e-11)
    assert quick.residuals.passed


def test_a_step_in_a_table_does_not_ring_through_zero():
    table = Table([0, 0.45, 0.5, 0.55, 1], [1, 1, 1, 0.05, 0.05])
    assert table(np.linspace(0, 1, 200)).min() < 0
    assert dualrefl.synthesize(report_design(aperture__amplitude=table)).residuals.passed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"feed__power": ([0, 0.3], [1, 0.5])}, "nothing is extrapolated"),
        ({"feed__power": lambda t: np.sqrt(0.3 - t)}, "feed.power is not finite at 0.3"),
        ({"feed__power": ([0, 45, 90], [1, 0.5, 0])}, "angles in radians"),
        ({"feed__power": lambda t: np.exp(1j * t)}, "one real number"),
        ({"feed__path": lambda t: 0.01 * t}, "on the axis it must be flat"),
        ({"aperture__amplitude": ([0, 0.9], [1, 1])}, "needed from 0 to 1"),
        ({"aperture__path": lambda r: 0.01 * abs(r - 0.3)}, r"corner or noise near 0\.(3|2999)"),
        ({"aperture__path": Table([0, 0.5, 1], [0, 0, 0.01], "linear")}, "has corners"),
    ],
)
def test_a_pattern_that_would_give_wrong_numbers_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        dualrefl.synthesize(report_design(**changes))


def test_profiles_and_rays_are_never_extrapolated():
    antenna = dualrefl.synthesize(report_design(inner_diameter=0.2))
    for outside in (
        lambda: antenna.main.z(0.05),
        lambda: antenna.sub.slope([0.05, 0.11]),
        lambda: antenna.sub.curvature(math.nan),
        lambda: antenna.rays_from_feed(30),
        lambda: antenna.rays_to_aperture(-0.5),
    ):
        with pytest.raises(InputError, match="is outside"):
            outside()


def test_a_profile_keeps_the_shape_of_its_argument():
    main = dualrefl.synthesize(report_design()).main
    for shape in (), (0,), (3,), (20, 30), (100, 90):
        heights = main.z(np.full(shape, 0.5))
        assert heights.shape == shape
        np.testing.assert_allclose(heights, main.z(0.5), rtol=1e-13)


def test_warnings_where_optics_is_in_doubt():
    def warnings(**changes):
        return " ".join(dualrefl.synthesize(report_design(**changes)).warnings)

    assert warnings() == warnings(wavelength=0.01) == ""
    assert "4 wavelengths across" in warnings(wavelength=0.05)
    assert "subreflector's radius of curvature is 0.64 wavelengths" in warnings(wavelength=0.1)
    assert "falls to zero at r = 0.1" in warnings(inner_diameter=0.2)
    assert "meets it again" in warnings(kind="gregorian", ray_order="inverted", inner_diameter=0.2)
    assert warnings(kind="gregorian") == ""
    assert "not shaped" in warnings(aperture__model="classical", feed__phase_centre=np.square)


@pytest.mark.parametrize("exponent", [0.6, 1.4])
def test_rounding_at_a_dark_rim_is_not_taken_for_a_bend(exponent):
    dark = {"aperture__model": "pedestal", "aperture__pedestal": 0, "aperture__exponent": exponent}
    antenna = dualrefl.synthesize(report_design(ray_order="inverted", inner_diameter=0.2, **dark))
    radius = np.append(np.linspace(0.1, 0.999, 500), 1 - 0.1 ** np.arange(4, 8))
    bluntest = 1 / np.abs(antenna.main.curvature(radius)).max()
    assert antenna.main_bend.least_radius == pytest.approx(bluntest, rel=0.05)
