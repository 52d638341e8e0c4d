"""The synthesis kernels at the places where the report's own forms are 0/0."""

import numpy as np
import pytest

from dualrefl_generated import axial


@pytest.mark.parametrize("branch", [1.0, -1.0])
def test_the_mapping_slope_on_the_axis_continues_its_neighbours(branch):
    # Next to the axis, I1 theta^2 = I3 x^2.
    theta = np.array([0.0, 1e-9])
    slope = axial.f_theta1(theta, branch * theta * 2 / 3, 4.0, 9.0, branch)
    np.testing.assert_allclose(slope, branch * 1.5, rtol=1e-14)
    assert axial.f_theta1(0.0, 0.0, 4.0, 9.0, branch) == branch * 1.5
    power = axial.aperture_power(theta, branch * theta * 2 / 3, 4.0, slope, branch)
    np.testing.assert_allclose(power, 9.0, rtol=1e-14)


def test_the_axial_ray_at_zero_phase_slope():
    # Out 0.3 to the subreflector, back 0.9 to the main, and 0.5 forward to the aperture.
    arguments = (0.0, 0.3, 0.0, 0.1, 0.35, 1.7, 0.0, 0.0)
    ray = axial.ray(*arguments)
    assert (ray.y1, ray.rho2, ray.y2) == pytest.approx((0.05, 0.9, 0.5))
    assert ray.x1 == ray.x2 == ray.sub_slope == ray.main_slope == 0
    assert axial.f_y1(0.0, 0.05, 0.0, 0.1, 0.35, 0.0, 1.7, 0.0, 0.0, 2.0) == 0

    # The mirror equation, for an equivalent focal length of 2.
    bending = axial.bending(*arguments, 0.0, 0.0, 1.0, 2.0)
    image = 0.9 * 0.3 / (2 - 0.3)
    assert bending.sub_curvature == pytest.approx(-(1 / image - 1 / 0.3) / 2)
    assert bending.main_curvature == pytest.approx(-1 / (2 * (0.9 + image)))


def test_the_three_forms_of_the_equation_agree():
    theta, r1, x2p, alpha, beta, path, slope = 0.4, 0.25, 0.7, 0.1, 0.3, 1.6, 0.2
    y1 = beta - r1 * np.cos(theta)
    for drift in 0.05, 0.0:
        a0, a1, a2 = axial.riccati_form(theta, x2p, alpha, drift, path, 0.02, slope)
        rate = a0 + a1 * r1 + a2 * r1**2
        dy1 = axial.f_y1(theta, y1, x2p, alpha, beta, drift, path, 0.02, slope, 1.0)
        assert dy1 == pytest.approx(drift - rate * np.cos(theta) + r1 * np.sin(theta), rel=1e-13)
    p, q, _ = axial.linear_form(theta, x2p, alpha, path, 0.02, slope)
    assert p / r1 + q == pytest.approx(-rate / r1**2, rel=1e-13)
