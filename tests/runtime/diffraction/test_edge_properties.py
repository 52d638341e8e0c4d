"""Laws that the edge rays obey in any antenna."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import simpson

import dualrefl
from budgets import examples
from designs import between, built, designs
from dualrefl.galindo.diffraction.edge_rays import Fan, MainMeridian
from dualrefl.galindo.diffraction.field import edge_field
from wave_cases import standard_set

#: From 35 to 62 degrees both edges are seen, and the true rays do not yet cross.
TWO_EDGES = slice(350, 621)


@st.composite
def plain_antennas(draw):
    """Shaped pairs of both branches and symmetries, lit to the axis."""
    design = standard_set(
        draw(between(2, 12)),
        "gaussian",
        aperture__taper_db=draw(between(0, 15)),
        aperture__path_polynomial=[0, 0, draw(between(-0.3, 0.3))],
        geometry__kind=draw(st.sampled_from(["cassegrain", "gregorian"])),
        geometry__feed_offset=draw(between(1, 6)),
        formulation=draw(st.sampled_from(["axial", "cylindrical"])),
    )
    return built(design)


@examples(6)
@given(plain_antennas(), between(0, 1.57), st.sampled_from([-1, 1]))
def test_the_power_that_the_edge_sends_is_the_power_in_the_aperture(antenna, polarisation, signeg):
    field = edge_field(antenna, model="galindo", polarisation=polarisation, signeg=signeg)
    rays, axial = field.edge_rays(), antenna.symmetry == "axial"
    ends = [20, len(rays.x2p) // 2]
    angles, radii = (np.linspace(*np.abs(one[ends]), 801) for one in (rays.Gamma2, rays.x2p))
    assume((field.far_edge_radius or np.inf) > radii[-1])
    sent = simpson(np.abs(field.pattern(angles).edge) ** 2 * np.sin(angles) ** axial, x=angles)
    arrived = simpson(np.abs(field.aperture(radii).edge) ** 2 * radii**axial, x=radii)
    assert arrived == pytest.approx(sent, rel=1e-6)


def test_the_power_by_ray_angle_is_the_power_by_direction():
    front = edge_field(standard_set(2), model="galindo").wavefront()
    part = TWO_EDGES
    by_direction = simpson((front.Jp * np.sin(front.Gamma2))[part], x=front.Gamma2[part])
    by_ray = simpson((front.Je * np.sin(front.gamma2))[part], x=front.gamma2[part])
    assert by_ray == pytest.approx(by_direction, rel=1e-6)


def test_the_true_rays_obey_malus_at_the_axis():
    front, part = edge_field(standard_set(2), model="galindo").wavefront(), TWO_EDGES
    direction = (front.gamma2[1:] + front.gamma2[:-1]) / 2
    expected = -np.cos(direction) * np.diff(front.d_e)
    assert np.diff(front.Ce0)[part] == pytest.approx(expected[part], abs=2e-6)


@examples(6)
@given(plain_antennas(), st.sampled_from([0.0, 1.0]))
def test_edge_rays_are_normal_to_their_wavefront_in_the_aperture(antenna, start):
    mirror = MainMeridian(antenna.rays_to_aperture(np.linspace(0, 10, 1001)))
    fan, places = Fan(mirror, start, float(antenna.sub.z(1.0))), np.linspace(-9, 9, 37)
    (branch,) = fan.branches
    behind, here, ahead = (fan.arrive(branch, places + step).rays for step in (-1e-4, 0, 1e-4))
    assert here.x2p == pytest.approx(places, abs=1e-11)
    assert (ahead.path - behind.path) / 2e-4 == pytest.approx(np.sin(here.gamma3), abs=1e-7)


@pytest.mark.slow
@examples(15)
@given(designs(moving_centre=True), st.sampled_from(["utd", "galindo"]), between(0.5, 40))
def test_any_antenna_has_a_finite_edge_field_or_a_clear_refusal(design, model, wavelengths):
    antenna = built(design.replace({"wavelength": design.geometry.sub_diameter / wavelengths}))
    try:
        field = edge_field(antenna, model=model, polarisation=0.4)
    except dualrefl.InputError as error:
        assert "plateau" in str(error)
        return
    for fields in (field.aperture(), field.pattern()):
        assert np.isfinite([fields.optics, fields.edge, fields.cross]).all()
    assert field.summary()["edge_peak_ratio"] > 0
