"""Against the report's figures, separately computed values, and closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq

import dualrefl
from designs import report_design

every_solver = pytest.mark.parametrize("solver", ["quadrature", "ode", "general"])
both_kinds = pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])


@every_solver
@pytest.mark.parametrize(
    ("changes", "y1", "y2"),
    [
        ({}, 0.03870526441035, 0.42375775314904),
        ({"kind": "gregorian"}, -0.06737876314210, 0.41619259238401),
        ({"aperture__path_polynomial": [0, 0, 0.02]}, 0.03871480029604, 0.41376728903473),
    ],
)
def test_depths_computed_with_separate_code(solver, changes, y1, y2):
    antenna = dualrefl.synthesize(report_design(**changes), solver=solver)
    axis = antenna.rays(2)
    assert (axis.y1[0], axis.y2[0]) == pytest.approx((y1, y2), abs=1e-11)
    assert (antenna.sub_depth, antenna.main_depth) == pytest.approx((abs(y1), y2), abs=1e-11)
    assert (antenna.sub.depth, antenna.main.depth) == pytest.approx((abs(y1), y2), abs=1e-11)


@pytest.mark.parametrize(
    ("kind", "sub", "main"),
    [
        # Depth, absolute bound, improved bound. The report rounds theta2 to 80 degrees in three
        # of its improved bounds (0.0466, 0.84, 0.84); these are the unrounded values.
        ("cassegrain", (0.0387, 0.1, 0.0457), (0.4237, 1, 0.826)),
        ("gregorian", (0.0674, 0.173, 0.146), (0.4162, 1, 0.855)),
    ],
)
def test_the_table_of_appendix_one(kind, sub, main):
    bounds = dualrefl.synthesize(dualrefl.load_design(f"galindo-{kind}")).bounds
    for bound, (depth, absolute, improved) in (bounds.sub, sub), (bounds.main, main):
        assert bound.extent == pytest.approx(depth, abs=1e-4)
        assert (bound.absolute, bound.improved) == pytest.approx((absolute, improved), rel=4e-3)
        assert bound.within_absolute
        assert bound.within_improved


def test_no_bound_is_claimed_for_the_inverted_order():
    bounds = dualrefl.synthesize(report_design(ray_order="inverted")).bounds
    assert bounds.main.absolute is None
    assert bounds.main.within_absolute is None


def assert_classical_pair(antenna, focus_x=None):
    """The main is a parabola, and the sub a conic whose foci are its focus and the feed."""
    rays, feed = antenna.rays(41), 1j * antenna.design.geometry.feed_offset
    parabola = np.polynomial.Polynomial.fit(rays.x2, rays.main_z, 2).convert()
    np.testing.assert_allclose(parabola(rays.x2), rays.main_z, rtol=0, atol=1e-11)
    axis = -parabola.coef[1] / (2 * parabola.coef[2])
    focus = axis + 1j * (parabola(axis) + 1 / (4 * parabola.coef[2]))
    if focus_x is not None:
        assert axis == pytest.approx(focus_x, abs=1e-11)
    sub = rays.x1 + 1j * rays.sub_z
    near, far = np.abs(sub - feed), np.abs(sub - focus)
    spreads = {"ellipse": np.ptp(near + far), "hyperbola": np.ptp(near - far)}
    assert min(spreads.values()) < 1e-11
    return min(spreads, key=spreads.get)


@every_solver
@pytest.mark.parametrize(("kind", "conic"), [("cassegrain", "hyperbola"), ("gregorian", "ellipse")])
@pytest.mark.parametrize("by_energy", [False, True])
def test_the_half_tangent_mapping_gives_exact_conics(solver, kind, conic, by_energy):
    # A sec^4(theta/2) feed and a uniform aperture make x2' proportional to tan(theta/2).
    source = {"feed__power": lambda theta: np.cos(theta / 2) ** -4}
    changes = source if by_energy else {"aperture__model": "classical"}
    design = report_design(kind=kind, feed_offset=0.15, **changes)
    assert assert_classical_pair(dualrefl.synthesize(design, solver=solver), 0.0) == conic


def test_the_classical_pair_has_the_aperture_field_of_its_equivalent_paraboloid():
    rays = dualrefl.synthesize(report_design(aperture__model="classical")).rays(9)
    focal_length = 1 / (2 * np.tan(np.radians(15)))
    expected = np.cos(rays.theta1) ** 16 * np.cos(rays.theta1 / 2) ** 4 / focal_length**2
    np.testing.assert_allclose(rays.I3, expected, rtol=1e-11)


@every_solver
@pytest.mark.parametrize(
    ("kind", "ray_order", "conic"),
    [
        pytest.param("cassegrain", "normal", "hyperbola", id="ADC"),
        pytest.param("gregorian", "normal", "ellipse", id="ADG"),
        pytest.param("cassegrain", "inverted", "ellipse", id="ADE"),
        pytest.param("gregorian", "inverted", "hyperbola", id="ADH"),
    ],
)
def test_the_four_displaced_axis_families(solver, kind, ray_order, conic):
    design = report_design(
        kind=kind,
        ray_order=ray_order,
        inner_diameter=0.24,
        feed_offset=0.2,
        aperture__model="classical",
    )
    antenna = dualrefl.synthesize(design, solver=solver)
    assert assert_classical_pair(antenna) == conic
    assert antenna.residuals.worst < 1e-9
    rays = antenna.rays(3)
    landing = [0.12, 1.0] if ray_order == "normal" else [1.0, 0.12]
    np.testing.assert_allclose(rays.aperture_r[[0, -1]], landing, atol=1e-12)
    # Just inside each rim, where nothing is pinned to the boundary conditions.
    assert antenna.main.z(1 - 1e-10) == pytest.approx(0, abs=1e-9)
    assert antenna.sub.z(0.1 - 1e-10) == pytest.approx(0.2 + 0.1 * 3**0.5, abs=1e-9)


@every_solver
@both_kinds
def test_the_sine_mapping_gives_schwarzschilds_aplanat(solver, kind):
    # A cos(theta) feed and a uniform aperture make x2' = f sin(theta).
    design = report_design(kind=kind, feed__exponent=1, feed_offset=0.1)
    rays = dualrefl.synthesize(design, solver=solver).rays(21)
    f = 2.0 if kind == "cassegrain" else -2.0
    np.testing.assert_allclose(rays.x2p, f * np.sin(rays.theta1), rtol=0, atol=1e-11)
    # Schwarzschild's secondary, for mirrors d apart with the focus k from the secondary.
    d, k = rays.rho2[0], rays.r1[0]
    sine2, cosine2 = np.sin(rays.theta1 / 2) ** 2, np.cos(rays.theta1 / 2) ** 2
    power = np.abs(1 - f / d * sine2) ** (f / (f - d)) * cosine2 ** (-d / (f - d))
    np.testing.assert_allclose(rays.r1, 1 / (sine2 / d + power / k), rtol=0, atol=1e-11)


def test_granets_cassegrain():
    """C. Granet's 1998 example: D = 22, F = 7.379, the feed 1.4542 from the vertex, 14 degrees."""
    depth = 22**2 / (16 * 7.379)

    def antenna(sub_diameter):
        design = report_design(
            main_diameter=22,
            sub_diameter=sub_diameter,
            feed_half_angle_deg=14,
            feed_offset=1.4542 - depth,
            aperture__model="classical",
        )
        return dualrefl.synthesize(design)

    sub_diameter = brentq(lambda size: antenna(size).main_depth - depth, 2, 4)
    assert sub_diameter == pytest.approx(2.75, abs=5e-3)
    assert antenna(sub_diameter).rays(2).r1[0] == pytest.approx(5.0868, abs=5e-5)
    assert antenna(sub_diameter).paraboloid.focal_length == pytest.approx(7.379, abs=1e-9)


def test_standard_set_one():
    antenna = dualrefl.synthesize(dualrefl.load_design("standard-set-1"))
    rays = antenna.rays(2)
    assert np.degrees(rays.theta2[-1]) == pytest.approx(79.1066, abs=5e-5)
    found = antenna.paraboloid.focal_length, antenna.sub_depth, rays.Cp[0]
    assert found == pytest.approx((6.054001, 0.278975, 11.165151), abs=5e-7)
    assert antenna.efficiency.optics == pytest.approx(0.8147, abs=5e-5)

    # The vertex radii of a parabola and of a hyperbola with foci 2 f1 apart: 2 f and b^2 / a.
    f1, a = 0.962250, 0.490825
    assert antenna.main_bend.least_radius == pytest.approx(2 * 6.054001, rel=1e-6)
    assert antenna.sub_bend.least_radius == pytest.approx((f1**2 - a**2) / a, rel=1e-5)
    assert antenna.sub_bend.inverse_kb0 == pytest.approx(a / (f1**2 - a**2) / (2 * np.pi), rel=1e-5)


def test_efficiencies_in_closed_form():
    spillover = 1 - np.cos(np.radians(30)) ** 17
    for changes, taper in [
        ({}, 1),
        ({"aperture__model": "pedestal", "aperture__pedestal": 0}, 3 / 4),
        ({"aperture__model": "pedestal", "aperture__pedestal": 0, "aperture__exponent": 2}, 5 / 9),
        ({"inner_diameter": 0.4}, 1 - 0.2**2),
    ]:
        efficiency = dualrefl.synthesize(report_design(**changes)).efficiency
        assert (efficiency.spillover, efficiency.taper) == pytest.approx((spillover, taper))


def test_a_displaced_phase_centre_is_the_same_as_a_moved_feed():
    moved = dualrefl.synthesize(report_design(feed_offset=0.03))
    # A source 0.03 nearer the observer has its far-field path shortened by 0.03 cos(theta).
    for changes in (
        {"feed__phase_centre": lambda theta: 0.03},
        {"feed__path": lambda theta: -0.03 * np.cos(theta)},
    ):
        displaced = dualrefl.synthesize(report_design(**changes))
        for one, other in (moved.sub, displaced.sub), (moved.main, displaced.main):
            np.testing.assert_allclose(one.z(one.radii(7)), other.z(one.radii(7)), atol=1e-11)


def test_the_lipschitz_constant_is_how_fast_neighbouring_solutions_part():
    antenna = dualrefl.synthesize(report_design())
    rays = antenna.rays(401)
    # For a flat phase and alpha = 0, tan i = (t (L - 2 r) + x) / (L - t x), and r' = r tan i.
    t, path = np.tan(rays.theta1 / 2), rays.Cp
    gain = (t * (path - 4 * rays.r1) + rays.x2p) / (path - t * rays.x2p)
    assert antenna.bounds.lipschitz_constant == pytest.approx(np.abs(gain).max(), rel=1e-5)
