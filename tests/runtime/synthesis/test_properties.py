"""The physics holds over a wide range of designs."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import dualrefl
from budgets import examples
from designs import between, built, designs
from physics import LAWS, Probe


@pytest.mark.parametrize("law", LAWS)
@given(design=designs())
def test_law_holds(law, design):
    law(Probe(built(design)))


@examples(8)
@given(designs(moving_centre=True))
def test_laws_hold_for_a_moving_phase_centre(design):
    antenna = built(design)
    assert antenna.solver == "ode"
    for law in LAWS:
        law(Probe(antenna))
    assert antenna.residuals.passed


@examples(12)
@given(designs())
def test_the_aperture_carries_the_power_that_the_subreflector_catches(design):
    antenna, axial = built(design), design.formulation == "axial"
    ends = antenna.rays(2)
    caught, _ = quad(
        lambda theta: design.feed_pattern.power(np.array(theta)) * np.sin(theta) ** axial,
        *ends.theta1,
    )
    points, weights = np.polynomial.legendre.leggauss(300)
    span = np.ptp(ends.aperture_r)
    radius = ends.aperture_r.min() + span * (points + 1) / 2
    carried = (antenna.rays_to_aperture(radius).I3 * radius**axial) @ weights * span / 2
    assert carried == pytest.approx(caught, rel=1e-8)


@given(designs(), between(-3, 3))
def test_scaling_every_length_scales_the_antenna(design, decades):
    factor, geometry = 10**decades, design.geometry
    lengths = ("main_diameter", "sub_diameter", "feed_offset", "inner_diameter")
    scaled = design.replace(
        {f"geometry.{key}": factor * getattr(geometry, key) for key in lengths}
        | {"aperture.path_polynomial": [factor * term for term in design.aperture.path_polynomial]}
    )
    small, large = built(design).rays(9), dualrefl.synthesize(scaled).rays(9)
    for name in ("sub_r", "sub_z", "main_r", "main_z"):
        np.testing.assert_allclose(
            getattr(large, name) / factor, getattr(small, name), atol=1e-11 * geometry.main_diameter
        )


@examples(10)
@given(designs())
def test_the_two_solvers_agree_within_their_error_estimates(design):
    quick, general = built(design, solver="quadrature"), dualrefl.synthesize(design, solver="ode")
    allowed = quick.error_estimate + general.error_estimate
    assert allowed < 1e-9 * design.geometry.main_diameter
    for one, other in (quick.sub, general.sub), (quick.main, general.main):
        radius = one.radii(9)
        np.testing.assert_allclose(one.z(radius), other.z(radius), rtol=0, atol=allowed)


@given(designs())
def test_the_ray_trace_confirms_every_design_and_the_summary_is_finite(design):
    antenna = built(design)
    assert antenna.residuals.passed
    json.dumps(antenna.summary(), allow_nan=False)
    assert np.isfinite(list(antenna.rays().profile_columns().values())).all()


@examples(20)
@given(designs(), st.sampled_from(["sub", "main"]))
def test_slope_and_curvature_are_the_derivatives_of_the_height(design, name):
    profile = getattr(built(design), name)
    span = profile.outer_radius - profile.inner_radius
    radius, step = profile.inner_radius + span * np.array([0.2, 0.5, 0.8]), 1e-5 * span
    slope = (profile.z(radius + step) - profile.z(radius - step)) / (2 * step)
    bend = (profile.slope(radius + step) - profile.slope(radius - step)) / (2 * step)
    np.testing.assert_allclose(profile.slope(radius), slope, rtol=1e-6, atol=1e-7)
    np.testing.assert_allclose(
        profile.curvature(radius), bend / (1 + slope**2) ** 1.5, rtol=1e-6, atol=1e-7 / span
    )
