"""The uniform theory's kernels against exact solutions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import fresnel

from dualrefl_generated import edge_waves

AROUND = np.linspace(0, 2 * np.pi, 361)


def sommerfeld(kr, phi, incidence, sign):
    """The whole field by Fresnel's integrals, as in Born and Wolf, with exp(-iwt)."""

    def term(angle):
        sine, cosine = fresnel(2 * np.sqrt(kr / np.pi) * np.cos(angle / 2))
        return np.exp(-1j * kr * np.cos(angle)) * (0.5 + (1 - 1j) / 2 * (cosine + 1j * sine))

    return term(phi - incidence) + sign * term(phi + incidence)


def rays_and_edge_waves(kr, incidence, sign, value, slope):
    """For k = 1, and an incident field of this value and slope at the edge."""
    total = 0
    for mirrored, weight in ((-1, 1), (1, sign)):
        angle = AROUND + mirrored * incidence
        side = np.where(edge_waves.lit_margin(AROUND, incidence, mirrored) > 0, 1, -1)
        wave = edge_waves.edge_wave(AROUND, incidence, mirrored, side, kr, 1.0, value, slope)
        optics = (value - mirrored * slope * kr * np.sin(angle)) * np.exp(-1j * kr * np.cos(angle))
        total += weight * ((side > 0) * optics + wave * np.exp(1j * kr) / np.sqrt(kr))
    return total


@given(st.floats(0.05, 300), st.floats(0.1, 3), st.sampled_from([-1, 1]))
def test_a_plane_wave_gives_sommerfelds_field_at_every_angle_and_distance(kr, incidence, sign):
    found = rays_and_edge_waves(kr, incidence, sign, 1.0, 0.0)
    assert found == pytest.approx(sommerfeld(kr, AROUND, incidence, sign), abs=1e-10)


@pytest.mark.parametrize("sign", [-1, 1])
def test_a_wave_with_a_null_on_the_edge_diffracts_as_two_plane_waves_do(sign):
    kr, incidence, step = 9.0, 1.0, 1e-5
    ahead, behind = (sommerfeld(kr, AROUND, incidence + turn, sign) for turn in (step, -step))
    expected = 1j * (ahead - behind) / (2 * step)
    assert rays_and_edge_waves(kr, incidence, sign, 0.0, 1.0) == pytest.approx(expected, abs=1e-7)


def test_the_transition_function_at_the_value_that_tables_get_wrong():
    ratio = edge_waves.transition(0.3) / edge_waves.transition_limit(0.3)
    assert ratio.conjugate() == pytest.approx(0.571713 + 0.272992j, abs=1e-6)
    assert edge_waves.transition(-0.3) / edge_waves.transition_limit(-0.3) == ratio.conjugate()


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_ring_sum_is_the_integral_around_the_ring(order):
    xi, psi = np.linspace(0.01, 30, 50), np.linspace(0, 2 * np.pi, 200, endpoint=False)
    sources = (2 + 0.7j * np.cos(psi)) * np.cos(order * psi)
    integral = np.exp(-1j * np.outer(xi, np.cos(psi))) @ sources / len(psi)
    # The two points of stationary phase.
    near = sources[0] * np.exp(-1j * (xi - np.pi / 4)) / np.sqrt(2 * np.pi * xi)
    far = sources[100] * np.exp(1j * (xi - np.pi / 4)) / np.sqrt(2 * np.pi * xi)
    assert edge_waves.ring_sum(near, far, xi, order) == pytest.approx(integral, abs=1e-12)
