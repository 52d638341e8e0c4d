"""The general solver against the closed forms, and on the shipped lens."""

import numpy as np
import pytest
from hypothesis import given
from scipy.integrate import quad

import dualrefl
from budgets import examples
from designs import designs, report_design
from dualrefl.design.loading import example_files

TABLE = np.linspace(0, 1, 9)
MIRRORS = [
    name
    for name in example_files()
    if (one := dualrefl.load_design(name)).offset is None and one.formulation != "lens"
]


def assert_agrees(design):
    closed, general = (dualrefl.synthesize(design, solver=name) for name in ("auto", "general"))
    size = design.geometry.main_diameter
    allowed = closed.error_estimate + general.error_estimate
    assert allowed < 1e-10 * size
    for one, other in (closed.sub, general.sub), (closed.main, general.main):
        radius = one.radii(9)
        np.testing.assert_allclose(other.z(radius), one.z(radius), rtol=0, atol=allowed)
        np.testing.assert_allclose(other.slope(radius[1:-1]), one.slope(radius[1:-1]), atol=1e-9)
        middle = radius[3] + 1e-3 * (radius[1] - radius[0])
        assert other.curvature(middle) == pytest.approx(
            one.curvature(middle), rel=1e-6, abs=1e-8 / size
        )
    assert general.efficiency.optics == pytest.approx(closed.efficiency.optics, abs=1e-8)
    assert general.residuals.passed


@pytest.mark.slow
@pytest.mark.parametrize("name", MIRRORS)
def test_the_examples(name):
    assert_agrees(dualrefl.load_design(name))


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"inner_diameter": 2e-4}, id="pinhole"),
        pytest.param({"aperture__amplitude": lambda r: (1 - r**2) ** 0.25}, id="root at the rim"),
        pytest.param({"aperture__amplitude": lambda r: r}, id="dark centre"),
        pytest.param({"aperture__amplitude": lambda r: np.where(r < 0.4, 2, 1)}, id="step"),
        pytest.param({"feed__power": lambda t: np.cos(3 * t) ** 2}, id="feed null at the rim"),
        pytest.param({"feed__exponent": 200}, id="feed 125 dB down"),
        pytest.param({"aperture__path_polynomial": [0, 0, 0.495]}, id="phase slope 0.99"),
        pytest.param({"feed__power": (TABLE, np.exp(-8 * TABLE**2))}, id="feed table"),
        pytest.param({"aperture__path": (TABLE, 0.03 * np.cos(3 * TABLE))}, id="path table"),
        pytest.param({"feed__phase_centre": lambda theta: 0.02 * theta**2}, id="moving centre"),
    ],
)
def test_hard_patterns(changes):
    assert_agrees(report_design(**changes))


@pytest.mark.slow
@examples(25)
@given(designs())
def test_any_design(design):
    assert_agrees(design)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "quantity"),
    [
        ({"aperture__path": lambda r: 0.004 * np.cos(30 * r)}, "main_fold"),
        ({"aperture__path_polynomial": [0, 0.1]}, "main_crosses_axis"),
        ({"aperture__path_polynomial": [0, 0, 0.8]}, "phase_slope"),
        (
            {"kind": "gregorian", "feed_offset": -1, "aperture__path_polynomial": [0, 0, 0.3]},
            "collision",
        ),
    ],
)
def test_it_refuses_what_the_closed_forms_refuse_and_where(changes, quantity):
    errors = []
    for solver in "auto", "general":
        with pytest.raises(dualrefl.ImpossibleDesignError) as caught:
            dualrefl.synthesize(report_design(**changes), solver=solver)
        errors.append(caught.value)
    assert [error.quantity for error in errors] == [quantity] * 2
    assert errors[1].radius == pytest.approx(errors[0].radius, abs=5e-3)


def lens(**changes):
    keys = {name.replace("__", "."): value for name, value in changes.items()}
    return dualrefl.synthesize(dualrefl.load_design("lens", keys))


def test_the_lens_and_its_fresnel_loss():
    antenna = lens()
    assert (antenna.sub.z(0), antenna.main.z(0)) == pytest.approx(
        (-62.5411171639, 43.8337761413), abs=1e-8
    )
    assert antenna.refracting == (True, True)
    assert antenna.bounds.sub.absolute is None

    def field(radius):
        """The textbook's form in the two angles, which differs from the generated one."""
        ray, left = antenna.rays_to_aperture(radius), np.ones(2)
        for outside in ray.theta1 + np.arctan(ray.sub_slope), np.arctan(ray.main_slope):
            inside = np.arcsin(np.sin(outside) / 1.6)
            across = np.sin(2 * outside) * np.sin(2 * inside) / np.sin(outside + inside) ** 2
            left *= np.sqrt([across, across / np.cos(outside - inside) ** 2])
        return left.mean() * 2 * radius / 100**2

    assert antenna.efficiency.transmission == pytest.approx(
        quad(field, 0, 100, epsabs=1e-7)[0] ** 2, abs=1e-7
    )
    assert antenna.efficiency.optics == pytest.approx(
        (1 - np.cos(np.pi / 6) ** 9) * antenna.efficiency.transmission
    )


def test_a_lens_may_be_wider_toward_the_feed():
    assert lens(geometry__sub_diameter=220, geometry__feed_offset=-280).residuals.passed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "quantity", "radius"),
    [
        ({"parameters__n": 1.0}, "total_reflection", 100),
        ({"geometry__feed_offset": -158}, "total_reflection", 100),
        ({"geometry__feed_offset": -150}, "crossing_faces", 100),
    ],
)
def test_a_lens_that_cannot_exist(changes, quantity, radius):
    with pytest.raises(dualrefl.ImpossibleDesignError) as caught:
        lens(**changes)
    assert (caught.value.quantity, caught.value.radius) == (quantity, pytest.approx(radius))


@pytest.mark.slow
def test_a_lens_is_refused_from_where_the_rim_ray_reaches_the_critical_angle():
    # The rim ray runs 10 outward within the lens, and leaves along the axis.
    critical = -90 / np.tan(np.pi / 6) - 10 / np.tan(np.arccos(1 / 1.6))
    assert lens(geometry__feed_offset=critical - 0.5).residuals.passed
    with pytest.raises(dualrefl.ImpossibleDesignError, match="total internal reflection"):
        lens(geometry__feed_offset=critical + 0.1)


@pytest.mark.slow
def test_a_sweep_of_lenses():
    result = dualrefl.sweep(dualrefl.load_design("lens"), {"parameters.n": [1.0, 1.6]})
    assert list(result["status"]) == ["total_reflection", "ok"]
    assert result["main_depth"][1] == pytest.approx(43.8337761413, abs=1e-8)
    assert result.fault_radius[0] == pytest.approx(100)


@pytest.mark.slow
def test_total_reflection_inside_the_rim_is_found_where_it_begins():
    """A sharp taper draws the middle rays far inward. With a little less, one just gets out."""

    def tapered(level):
        keys = {"aperture__model": "gaussian", "aperture__taper_db": level}
        return lens(feed__exponent=0, geometry__feed_offset=-180, **keys)

    exists, refused, radius = 0.0, 60.0, None
    for _ in range(6):
        level = (exists + refused) / 2
        try:
            rays, exists = tapered(level).rays(2001), level
        except dualrefl.ImpossibleDesignError as error:
            assert error.quantity == "total_reflection"
            refused, radius = level, error.radius
    bend = np.abs(rays.theta1 - rays.theta2)
    assert bend.max() == pytest.approx(np.arccos(1 / 1.6), abs=0.05)
    assert radius == pytest.approx(rays.aperture_r[bend.argmax()], abs=15)
