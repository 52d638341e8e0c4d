"""The uniform theory on whole antennas, against the moment method and its own limits."""

from functools import cache

import numpy as np
import pytest

import dualrefl
from dualrefl.galindo.diffraction.field import edge_field
from rigorous_sub import RigorousSub
from wave_cases import standard_set

PLANES = np.pi / 2, 0.0
GREGORIAN = {"geometry__kind": "gregorian", "geometry__feed_offset": 3.0}
KINDS = {
    "classical": {},
    "shaped": {"aperture": "uniform"},
    "gregorian": GREGORIAN,
    "shaped gregorian": {"aperture": "uniform", **GREGORIAN},
    "cylinder": {"formulation": "cylindrical"},
    "gregorian cylinder": {"formulation": "cylindrical", **GREGORIAN},
    "curved phase": {"aperture": "uniform", "aperture__path_polynomial": [0, 0, 0.3]},
    "moving centre": {"aperture": "uniform", "feed__phase_centre": lambda theta: 0.5 * theta**2},
    "ring focus": {"geometry__ray_order": "inverted", "geometry__inner_diameter": 5.0},
}


@cache
def antenna(wavelengths, kind="classical"):
    return dualrefl.synthesize(standard_set(wavelengths, **KINDS[kind]))


@cache
def rigorous(wavelengths, kind):
    return RigorousSub(antenna(wavelengths, kind))


def at_rim(field):
    fields = field.aperture(10.0)
    return fields.total / fields.optics


@pytest.mark.parametrize(("wavelengths", "low", "high"), [(6, 0.61, 0.67), (16, 0.54, 0.60)])
def test_the_rim_has_the_level_and_phase_that_a_separate_moment_method_found(
    wavelengths, low, high
):
    for polarisation in (*PLANES, None):
        ratio = at_rim(edge_field(antenna(wavelengths), polarisation=polarisation))
        assert low - 0.1 < abs(ratio) < high + 0.1
        assert abs(np.angle(ratio, deg=True)) < 20


@pytest.mark.parametrize(
    "kind", ["classical", *(pytest.param(one, marks=pytest.mark.slow) for one in list(KINDS)[1:])]
)
def test_the_total_field_tends_to_half_at_the_shadow_boundary(kind):
    radius = 2.5 if kind == "ring focus" else 10.0
    misses = []
    for wavelengths in (100, 10_000):
        fields = edge_field(antenna(wavelengths, kind)).aperture(radius)
        misses.append(abs(fields.total / fields.optics - 0.5))
    assert misses[1] < 0.01
    assert misses[1] == pytest.approx(misses[0] / 10, rel=0.1)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("signeg", [1, pytest.param(-1, marks=pytest.mark.slow)])
def test_the_pattern_is_continuous_across_both_shadow_boundaries(kind, signeg):
    field = edge_field(antenna(24, kind), polarisation=0.3, signeg=signeg)
    for boundary in (field.boundary_angle, np.radians(150)):
        pattern = field.pattern(boundary + np.array([-1e-7, 0, 1e-7]))
        jump = abs(pattern.optics[0] - pattern.optics[2])
        assert jump > 0.05
        assert np.abs(np.diff(pattern.total)).max() < 1e-3 * jump


@pytest.mark.parametrize(
    ("kind", "last_deg", "limit"), [("classical", 150, 0.02), ("shaped", 60, 0.03)]
)
def test_the_pattern_is_the_moment_methods_in_size_and_phase(kind, last_deg, limit):
    angles, k = np.radians(np.arange(0, last_deg + 1.0)), 16 * np.pi
    exact = rigorous(16, kind).pattern(angles) * np.exp(1j * k * np.sqrt(3) * np.cos(angles))
    # Toward the main reflector, the co-polar direction is reversed in the H-plane alone.
    for polarisation, plane, sign in zip(PLANES, exact, (1, -1), strict=True):
        found = edge_field(antenna(16, kind), polarisation=polarisation).pattern(angles)
        assert found.total == pytest.approx(sign * plane, abs=limit)
        assert np.abs(found.optics - sign * plane).max() > 3 * limit


@pytest.mark.parametrize("kind", ["classical", "shaped", "shaped gregorian"])
def test_the_outer_aperture_is_the_moment_methods(kind):
    radius, exact = rigorous(16, kind).on_main()
    # Only here is the main reflector near enough to the aperture to stand for it.
    outer = radius > 9
    for polarisation, plane in zip(PLANES, exact, strict=True):
        fields = edge_field(antenna(16, kind), polarisation=polarisation).aperture(radius[outer])
        assert np.abs((np.abs(fields.total) - plane[outer]) / fields.optics).max() < 0.05


@pytest.mark.parametrize("kind", ["classical", "gregorian"])
def test_on_the_axis_the_field_is_finite_smooth_and_the_same_in_every_plane(kind):
    radii = np.array([0, 1e-4, 1e-3])
    e_plane, h_plane = (edge_field(antenna(8, kind), polarisation=one) for one in PLANES)
    centre = e_plane.aperture(0.0)
    assert 0.05 < abs(centre.edge / centre.optics) < 1
    for field in (e_plane, h_plane):
        assert field.aperture(radii).edge == pytest.approx(centre.edge, rel=1e-4)
    assert abs(edge_field(antenna(8, kind)).aperture(0.0).cross) < 1e-6 * abs(centre.edge)


def test_the_spot_on_the_axis_does_not_fade_with_frequency_as_the_field_beside_it_does():
    spots, beside = [], []
    for wavelengths in (50, 800):
        fields = edge_field(antenna(wavelengths)).aperture(np.r_[0, np.linspace(3, 4, 300)])
        spots.append(abs(fields.edge[0]))
        beside.append(np.sqrt(np.mean(np.abs(fields.edge[1:]) ** 2)))
    assert spots[1] == pytest.approx(spots[0], rel=0.05)
    assert beside[1] == pytest.approx(beside[0] / 4, rel=0.1)


def test_odd_symmetry_leaves_a_null_on_the_axis():
    even, odd = (edge_field(antenna(8), polarisation=0.0, signeg=sign) for sign in (1, -1))
    assert abs(odd.aperture(0.0).edge) < 1e-4 * abs(even.aperture(0.0).edge)
    assert abs(odd.pattern(0.0).edge) < 1e-4 * abs(even.pattern(0.0).edge)
    # Where the far edge is hidden, its sign cannot matter.
    assert odd.aperture(9.0).edge == pytest.approx(even.aperture(9.0).edge)


def test_any_plane_follows_from_the_two_principal_ones_and_the_default_is_their_mean():
    radii, angle = np.linspace(0, 10, 21), 0.4
    e_plane, h_plane, slanted, mean = (
        edge_field(antenna(8), polarisation=one).aperture(radii) for one in (*PLANES, angle, None)
    )
    expected = np.sin(angle) ** 2 * e_plane.edge + np.cos(angle) ** 2 * h_plane.edge
    assert slanted.edge == pytest.approx(expected)
    difference = np.abs(e_plane.edge - h_plane.edge)
    assert np.abs(slanted.cross) == pytest.approx(difference * np.sin(2 * angle) / 2, abs=1e-12)
    assert mean.edge == pytest.approx((e_plane.edge + h_plane.edge) / 2)


def test_the_field_does_not_depend_on_the_unit_of_length():
    lengths = {"wavelength": 250.0, "geometry.main_diameter": 2e4, "geometry.sub_diameter": 2e3}
    small, large = edge_field(antenna(8)), edge_field(standard_set(8).replace(lengths))
    radii = np.linspace(0, 10, 21)
    assert 1000 * large.aperture(1000 * radii).total == pytest.approx(small.aperture(radii).total)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"aperture": "pedestal", "aperture__pedestal": 0.0}, "has a focus"),
        ({"aperture": "pedestal", "aperture__pedestal": 0.08}, "changes too fast"),
        ({"aperture": "uniform"}, "far pattern is overstated"),
        ({"geometry__inner_diameter": 2.0}, "tip or inner edge"),
        ({"geometry__feed_inner_angle_deg": 5.0}, "run along the axis"),
        ({"aperture": "uniform", "geometry__ray_order": "inverted"}, "Edge rays meet"),
    ],
)
@pytest.mark.slow
def test_the_theorys_limits_are_named(changes, words):
    assert any(words in one for one in edge_field(standard_set(16, **changes)).warnings)
    assert not any(words in one for one in edge_field(antenna(16)).warnings)
