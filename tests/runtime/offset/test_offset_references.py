"""Offset antennas against closed forms, published optics and a separate Galerkin solution."""

from dataclasses import asdict

import numpy as np
import pytest
from scipy.integrate import quad

import dualrefl
from dualrefl.synthesis.spatial import shaping
from offset_designs import CASSEGRAIN, CLASSICAL, mirrored, offset_antenna, offset_design, unit

slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("changes", "path", "sub", "main"),
    [
        (
            CLASSICAL,
            2.8276791973,
            [(0.0891669, 0.5056906), (-0.28854575, 0.24211863)],
            [(0.3, -0.8963668), (2.3, 0.13956691)],
        ),
        (
            {},
            2.8276673668,
            [(0.08693012, 0.49300521), (-0.2837622, 0.23810476)],
            [(0.3, -0.90897652), (2.3, 0.12882983)],
        ),
    ],
)
def test_the_points_of_a_separate_solution(changes, path, sub, main):
    antenna = offset_antenna(changes)
    rays = antenna.rays_from_feed(np.radians(30), [0, np.pi])
    assert antenna.path_length == pytest.approx(path, abs=1e-10)
    assert rays.sub[:, ::2] == pytest.approx(np.array(sub), abs=1e-8)
    assert rays.main[:, ::2] == pytest.approx(np.array(main), abs=1e-8)
    assert antenna.mizuguchi_tilt_deg == pytest.approx(-22.384414, abs=5e-7)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("galindo-cassegrain", {}),
        ("galindo-gregorian", {}),
        ("galindo-gregorian", CLASSICAL),
        pytest.param(
            "galindo-cassegrain", {"aperture": {"model": "gaussian", "taper_db": 16}}, marks=slow
        ),
    ],
)
def test_zero_offset_gives_the_depths_of_chapter_1(name, changes):
    design = dualrefl.load_design(name).replace(changes)
    plane, feed_z = dualrefl.synthesize(design), design.geometry.feed_offset
    place = {"main_x": 0.0, "main_z": -plane.main_depth - feed_z}
    place["sub_distance"] = float(plane.sub.z(0.0)) - feed_z
    symmetric_keys = dict.fromkeys(["geometry.sub_diameter", "geometry.feed_offset"])
    antenna = dualrefl.synthesize(design.replace(symmetric_keys | {"offset": place}))
    rays = antenna.rays(2, 7)
    depths = [np.abs(points[1:, 2] - points[0, 2]) for points in (rays.sub, rays.main)]
    assert antenna.feed_tilt_deg == pytest.approx(0, abs=1e-12)
    assert depths[0] == pytest.approx(abs(plane.sub_depth), abs=1e-11)
    assert depths[1] == pytest.approx(plane.main_depth, abs=1e-11)
    assert antenna.sub.size == pytest.approx((design.geometry.sub_diameter,) * 2, abs=1e-11)
    assert asdict(antenna.efficiency) == pytest.approx(asdict(plane.efficiency), abs=1e-10)


MEERKAT = {
    "focal_length": 5.485591,
    "offset_height": 6.749516,
    "eccentricity": 0.291678,
    "foci_distance": 1.424168,
    "axis_tilt_deg": 45.47,
}


def test_meerkat_has_its_figures_by_granets_formulas():
    antenna = dualrefl.synthesize(dualrefl.load_design("meerkat"))
    assert asdict(antenna.classical) == pytest.approx(MEERKAT, abs=5e-7)
    assert antenna.feed_tilt_deg == pytest.approx(-29.298846, abs=5e-7)
    assert antenna.sub.size[0] == pytest.approx(3.8, abs=1e-3)
    assert antenna.warnings == ()


@pytest.mark.parametrize("half_angle", [48.89, None])
def test_those_figures_describe_meerkat_too(half_angle):
    changes = {"offset": MEERKAT, "geometry.feed_half_angle_deg": half_angle}
    found = dualrefl.synthesize(dualrefl.load_design("meerkat").replace(changes)).summary()
    assert found["classical"] == pytest.approx(MEERKAT, abs=1e-12)
    wanted = {"sub_distance": 2.419, "main_x": 7.76478169, "main_z": -2.41068116}
    assert {key: found[key] for key in wanted} == pytest.approx(wanted, abs=3e-6)
    assert found["feed_half_angle_deg"] == pytest.approx(48.89, abs=1e-4)


CONCAVE = {
    "geometry.feed_half_angle_deg": 20,
    "offset": {"feed_tilt_deg": -100, "sub_distance": 2.5, "main_x": 0.5, "main_z": -2},
}


@pytest.mark.parametrize("changes", [[], [CASSEGRAIN], [CASSEGRAIN, CONCAVE]])
def test_the_classical_pair_is_the_conic_and_paraboloid_that_it_reports(changes):
    antenna = offset_antenna(CLASSICAL, *changes)
    pair, rays = antenna.classical, antenna.rays(5, 9)
    assert (pair.eccentricity < -1) == (CONCAVE in changes)
    axis = np.radians(pair.axis_tilt_deg)
    focus = pair.foci_distance * np.array([np.sin(axis), 0, np.cos(axis)])
    to_focus, major = (
        np.linalg.norm(rays.sub - focus, axis=1),
        pair.foci_distance / pair.eccentricity,
    )
    assert np.abs(major - rays.r1) == pytest.approx(to_focus, abs=1e-12)
    x, y, z = (rays.main - focus).T
    assert z == pytest.approx(
        (x**2 + y**2) / (4 * pair.focal_length) - pair.focal_length, abs=1e-12
    )
    rim = np.hypot(x[-9:] - pair.offset_height, y[-9:])
    assert rim == pytest.approx(1, abs=1e-12)
    assert max(antenna.sub.conic.max_departure, antenna.main.conic.max_departure) < 1e-12

    keys = {"offset": asdict(pair), "geometry.feed_half_angle_deg": None}
    again = dualrefl.synthesize(antenna.design.replace(keys))
    assert again.rays(5, 9).sub == pytest.approx(rays.sub, abs=1e-11)


def cross_polar(antenna):
    """The largest in the aperture, from a feed polarised along x by Ludwig's third definition."""
    rays, (x, _, z) = antenna.rays(5, 12), antenna.feed_frame.axes
    field = x - (rays.direction @ x / (1 + rays.direction @ z))[:, None] * (rays.direction + z)
    return np.abs(mirrored(mirrored(field, rays.sub_normal), rays.main_normal)[:, 1]).max()


@pytest.mark.parametrize("changes", [{}, CASSEGRAIN])
def test_only_mizuguchis_tilt_leaves_no_cross_polar_field(changes):
    antenna = offset_antenna(CLASSICAL, changes, {"offset.feed_tilt_deg": None})
    assert cross_polar(antenna) < 1e-13
    turned = antenna.design.replace({"offset.feed_tilt_deg": antenna.feed_tilt_deg + 2})
    assert cross_polar(dualrefl.synthesize(turned)) > 1e-3

    # The condition as it is usually printed, with both angles taken from the conic's axis.
    e, axis = antenna.classical.eccentricity, np.radians(antenna.classical.axis_tilt_deg)
    feed = np.radians(antenna.feed_tilt_deg) - axis
    assert np.tan(feed / 2) == pytest.approx((e + 1) / (e - 1) * np.tan(axis / 2), abs=1e-12)


def test_at_that_tilt_the_efficiency_is_a_prime_focus_paraboloids():
    efficiency = offset_antenna(CLASSICAL, {"offset.feed_tilt_deg": None}).efficiency
    cone = np.radians(30)
    field = quad(lambda t: np.sqrt(34 * np.cos(t) ** 16) * np.tan(t / 2), 0, cone)[0]
    assert efficiency.optics == pytest.approx((field / np.tan(cone / 2)) ** 2, abs=1e-12)
    assert efficiency.spillover == pytest.approx(1 - np.cos(cone) ** 17, abs=1e-12)


@slow
@pytest.mark.parametrize("tolerance", [1e-3, 1e-6])
@pytest.mark.parametrize("changes", [{}, {"aperture": {"model": "pedestal", "taper_db": 15}}])
def test_the_error_estimate_covers_the_error(changes, tolerance, monkeypatch):
    fine = offset_antenna(changes)
    monkeypatch.setattr(shaping, "TOLERANCE", tolerance)
    monkeypatch.setattr(shaping, "_GOOD", tolerance)
    rough = offset_antenna(changes)
    x, y = np.outer(np.linspace(0, 1, 6), np.exp(1j * np.arange(9))).view(float).reshape(-1, 2).T
    error = np.abs(rough.main.height(x, y) - fine.main.height(x, y)).max()
    assert rough.degree < fine.degree and 0 < error < rough.error_estimate


@pytest.mark.parametrize("name", ["sub", "main"])
@pytest.mark.parametrize("changes", [{}, pytest.param(CASSEGRAIN, marks=slow)])
def test_a_surface_is_the_height_of_its_rays_over_its_frame(changes, name):
    antenna = offset_antenna(changes)
    surface, rays = getattr(antenna, name), antenna.rays(3, 5)
    frame, points = surface.frame, getattr(rays, name)
    assert np.linalg.det(frame.axes) == pytest.approx(1)
    assert frame.to_antenna(frame.to_local(points)) == pytest.approx(points)
    x, y, z = frame.to_local(points).T
    heights, normals = surface.height_and_normal(x, y)
    assert heights == pytest.approx(z, abs=1e-12)
    assert normals @ frame.axes == pytest.approx(getattr(rays, f"{name}_normal"), abs=1e-9)

    x, y, step = x[:6], y[:6], 1e-5
    around = surface.height(x + step * np.c_[[1, -1, 0, 0]], y + step * np.c_[[0, 0, 1, -1]])
    slopes = (around[1::2] - around[::2]) / (2 * step)
    assert normals[:6] == pytest.approx(unit(np.c_[slopes.T, np.ones(6)]), abs=1e-8)
    rim = surface.rim(4)
    assert rim[0, 0] > 0 and rim[1, 1] > 0
    assert np.isnan(surface.height([1.001 * rim[0, 0], np.nan], 0)).all()


def test_rays_to_the_aperture_are_the_same_rays():
    antenna = offset_antenna()
    rays = antenna.rays(3, 5)
    again = antenna.rays_to_aperture(rays.main[:, 0], rays.main[:, 1])
    assert again.sub == pytest.approx(rays.sub, abs=1e-10)
    assert again.theta1 == pytest.approx(rays.theta1, abs=1e-10)
    in_feed = antenna.feed_frame.to_local(rays.direction)
    across = np.sin(rays.theta1) * np.exp(1j * rays.phi1)
    assert in_feed == pytest.approx(np.c_[across.real, across.imag, np.cos(rays.theta1)])
    # An even aperture of area pi takes all that cos^16 sends into the cone.
    caught = 2 * np.pi * (1 - np.cos(np.radians(30)) ** 17) / 17
    assert rays.spread == pytest.approx(np.pi * np.cos(rays.theta1) ** 16 / caught, rel=1e-8)


def test_clearances_and_sizes_from_the_rim_rays():
    antenna = offset_antenna(CLASSICAL)
    assert antenna.sub.size[0] == pytest.approx(np.hypot(0.37771265, 0.26357197), abs=1e-7)
    assert antenna.main.size == pytest.approx((np.hypot(2, 1.03593371), 2), abs=1e-7)
    sub, main = 0.0891669 + 0.5056906j, 0.3 - 0.8963668j
    to_rays = abs((sub.conjugate() * main).imag / abs(main - sub))
    wanted = {"sub_to_beam": 0.3 - sub.real, "feed_to_beam": 0.3, "feed_to_rays": to_rays}
    assert asdict(antenna.clearances) == pytest.approx(wanted, abs=1e-7)


def test_the_best_paraboloid_without_offset_is_near_the_symmetric_one():
    plane = dualrefl.synthesize(dualrefl.load_design("galindo-cassegrain"))
    place = {"sub_distance": float(plane.sub.z(0.0)), "main_x": 0, "main_z": -plane.main_depth}
    design = offset_design({"geometry.kind": "cassegrain", "offset": place})
    # Along the normal, a departure is less than along z, by a cosine of 0.75 at least.
    ratio = dualrefl.synthesize(design).main.conic.rms_departure / plane.paraboloid.rms_departure
    assert 0.75 < ratio < 1
