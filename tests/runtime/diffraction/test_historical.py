"""The report's own model, against the report."""

from functools import cache

import numpy as np
import pytest

import dualrefl
from dualrefl.galindo.diffraction.field import edge_field
from dualrefl_generated import cassegrain
from wave_cases import standard_set


@cache
def report(wavelengths, polarisation=0.0, signeg=1):
    design = standard_set(wavelengths)
    return edge_field(design, model="galindo", polarisation=polarisation, signeg=signeg)


def test_the_closed_form_cassegrain_has_the_standard_sets_figures():
    found = cassegrain.constants(1.0, 10.0, np.sqrt(3))
    expected = 0.962250, 0.490825, 6.054001, np.radians(79.1066), 0.278975, 11.165151
    assert np.array(found) == pytest.approx(expected, abs=1e-6)


def test_the_optics_fields_are_the_closed_forms():
    radii, field = np.linspace(0.5, 9.9, 12), report(2)
    power = np.cos(cassegrain.ray(radii, 1.0, 10.0, np.sqrt(3)).theta1) ** 16
    exact = cassegrain.ray(radii, 1.0, 10.0, np.sqrt(3), I1=power)
    assert field.aperture(radii).optics ** 2 == pytest.approx(exact.I3, rel=1e-10)
    assert np.abs(field.pattern(exact.theta2).optics) ** 2 == pytest.approx(exact.I2p, rel=1e-5)


@pytest.mark.parametrize("signeg", [1, -1])
@pytest.mark.parametrize("polarisation", [0.0, 0.5, np.pi / 2])
def test_the_pattern_is_the_printed_sum_of_two_edges(polarisation, signeg):
    k, angle = 6 * np.pi, np.radians(np.arange(1.0, 79))
    theta1, theta2, rho2 = np.pi / 6, np.arctan(9 / np.sqrt(3)), np.sqrt(84)
    weight = np.cos(2 * polarisation)
    first = 1 / np.cos((angle + theta1) / 2) + weight / np.sin((angle - theta2) / 2)  # (3.35)
    second = 1 / np.cos((angle - theta1) / 2) - weight / np.sin((angle + theta2) / 2)  # (3.36)
    second *= signeg * (angle < np.pi / 2 + (theta1 - theta2) / 2)  # (3.20a)
    xi = k * np.sin(angle)
    bracket = ((first + second) * np.cos(xi)) ** 2 + ((second - first) * np.sin(xi)) ** 2
    printed = np.cos(theta1) ** 16 / (2 * k) ** 2 / (np.sin(angle) + 1 / rho2) * bracket / 8 / np.pi
    found = report(6, polarisation, signeg).pattern(angle).edge
    assert np.abs(found) ** 2 == pytest.approx(printed, rel=1e-10)  # (3.39)


def test_the_far_edge_appears_with_a_step_at_the_reports_radius():
    field = report(2, np.pi / 2)
    assert field.far_edge_radius == pytest.approx(7.640, abs=5e-4)
    fields = field.aperture()
    inner = fields.radius[:-1] < 9
    steps = np.abs(np.diff(fields.edge))[inner]
    assert fields.radius[steps.argmax()] == pytest.approx(7.64, abs=0.011)


def test_the_lobe_keeps_its_place_and_height_and_narrows_with_k():
    widths = []
    for wavelengths in (4, 8, 16):
        field = report(wavelengths)
        fields, centre = field.aperture(), field.aperture(field.boundary_radius - 1e-6)
        assert field.boundary_radius == pytest.approx(9.812, abs=1e-3)
        assert abs(centre.edge / centre.optics) == pytest.approx(4.2, abs=0.1)
        flank = fields.radius[np.abs(fields.edge) > abs(centre.edge) / 2][0]
        widths.append(wavelengths * (field.boundary_radius - flank))
    assert widths == pytest.approx([widths[-1]] * 3, rel=0.06)


def test_the_rims_phase_reverses_here_and_not_in_the_uniform_theory():
    radii = np.linspace(9.7, 10, 7)
    assert (report(2).aperture(radii).total.real < 0).all()
    assert (edge_field(standard_set(2)).aperture(radii).total.real > 0).all()
    assert "historical" in report(2).warnings[0]


@pytest.mark.slow
def test_the_aperture_field_is_that_of_the_printed_equations():
    from dualrefl_derivations.laws import AXIAL
    from printed_field import fields

    for angle in np.radians([3, 20, 50, 70, 78, 79]):
        radius, _, optics, edge = (complex(one) for one in fields(AXIAL, 2)(angle))
        found = report(2).aperture(radius.real)
        assert (found.optics, found.edge) == pytest.approx((optics, edge.conjugate()))


def test_the_true_rays_nearly_follow_the_radius_near_the_rim():
    """The report's Figures 13 and 14."""
    for wavelengths in (2, 6):
        front = report(wavelengths).wavefront()
        near = np.abs(front.Gamma2 - np.radians(75)) < np.radians(4)
        # One edge alone is seen there, so the rays come from it and miss the centre by its radius.
        tilt = -np.arctan(np.cos(front.Gamma2) / front.R)
        assert (front.gamma2 - front.Gamma2)[near] == pytest.approx(tilt[near], abs=1e-9)
        assert front.R[near] == pytest.approx(np.sqrt(84), abs=1 / wavelengths)


def test_the_ray_variables_describe_the_same_field_and_their_slopes_are_its_slopes():
    field = report(2, 0.2)
    rays = field.edge_rays()
    fields = field.aperture(rays.x2p)
    for power, path, expected in (
        (rays.I3e, rays.Ce, fields.edge),
        (rays.power, rays.C, fields.optics - fields.edge),
    ):
        assert np.sqrt(power) * np.exp(-2j * np.pi * (path - rays.Cp)) == pytest.approx(expected)
    smooth = (rays.x2p > 7.8) & (rays.x2p < 9.5)
    for values, slope in (
        (rays.I3e, rays.I3e_slope),
        (rays.Ce, rays.Ce_slope),
        (rays.C, rays.C_slope),
    ):
        assert np.gradient(values, rays.x2p)[smooth] == pytest.approx(
            slope[smooth], rel=0.01, abs=1e-5
        )


def test_what_the_model_cannot_give_is_refused():
    with pytest.raises(dualrefl.InputError, match="plateau"):
        edge_field(dualrefl.load_design("ring-focus"), model="galindo")
    with pytest.raises(dualrefl.InputError, match="galindo"):
        edge_field(standard_set(2)).wavefront()
