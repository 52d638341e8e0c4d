"""The moment method on bodies whose scattering is known exactly."""

import numpy as np
import pytest
from scipy.special import spherical_jn, spherical_yn

from dualrefl.analysis.rings.mesh import PANEL_LENGTH, Mesh, Rings, mesh_profile, panel_breaks
from dualrefl.analysis.rings.moment_method import Conductor
from dualrefl.model.surfaces.profile import TabulatedProfile
from dualrefl.numerics.gauss import gauss
from dualrefl_generated import radiation

ORDER = 12  # the least that an analysis reports


def sphere(radius):
    panels = int(np.ceil(np.pi * radius / PANEL_LENGTH)) + 1

    def trace(parameter):
        sin, cos = np.sin(np.pi * parameter / panels), np.cos(np.pi * parameter / panels)
        return Rings(*(radius * np.array([sin, -cos, np.pi / panels * cos, np.pi / panels * sin])))

    return Mesh(trace, panels, ORDER)


def scattered(mesh, theta):
    """E- and H-plane amplitudes for the plane wave x^ exp(-jz)."""
    r, z, dr, _ = mesh.rings
    current = Conductor(mesh).current((np.array([dr, -r]) * np.exp(-1j * z)).ravel())
    a, b = current.reshape(2, -1) * mesh.weights
    return np.sum(radiation.ring_pattern(theta[:, None], *mesh.rings, a, b), axis=-1)


def mie(radius, theta):
    """Mie's S2 and S1 for a conducting sphere, turned to exp(+jwt)."""
    total, cos = 0, np.cos(theta)
    older, pi_n = 0 * cos, 1 + 0 * cos
    for n in range(1, int(radius) + 25):
        j, slope = spherical_jn(n, radius), spherical_jn(n, radius, True)
        h, h_slope = j - 1j * spherical_yn(n, radius), slope - 1j * spherical_yn(n, radius, True)
        a, b = (j + radius * slope) / (h + radius * h_slope), j / h
        tau_n = n * cos * pi_n - (n + 1) * older
        terms = np.array([a * tau_n + b * pi_n, a * pi_n + b * tau_n])
        total = total + (2 * n + 1) / (n * (n + 1)) * terms
        older, pi_n = pi_n, ((2 * n + 1) * cos * pi_n - (n + 1) * older) / n
    return -1j * total


@pytest.mark.parametrize("radius", [0.3, 1.0, 5.0, 2 * np.pi, 20.0])
def test_a_sphere_scatters_as_mie_says_in_size_and_phase_at_every_angle(radius):
    theta = np.linspace(0, np.pi, 37)
    assert scattered(sphere(radius), theta) == pytest.approx(mie(radius, theta), rel=0.002)


def disk(radius):
    flat = TabulatedProfile([0, radius], [0, 0])
    return mesh_profile(flat, panel_breaks(flat, 1.0), ORDER, 1.0, 0.0)


def test_a_small_disk_has_bouwkamps_cross_section():
    """This needs the singular current at the rim. Babinet gives it from the aperture's series."""
    size = 0.3
    forward = scattered(disk(size), np.zeros(1))[0, 0]
    series = 128 / (27 * np.pi**2) * size**4 * (1 + 22 / 25 * size**2 + 7312 / 18375 * size**4)
    assert -4 * forward.imag / size**2 == pytest.approx(series, rel=3e-4)


@pytest.mark.parametrize("mesh", [sphere(7.0), disk(9.0)], ids=["sphere", "disk"])
def test_the_power_scattered_is_the_power_taken_from_the_wave(mesh):
    nodes, weights = gauss(60)
    field = scattered(mesh, np.append(0, np.pi * nodes))
    power = np.pi**2 * np.sum(np.abs(field[:, 1:]) ** 2, axis=0) @ (weights * np.sin(np.pi * nodes))
    assert power == pytest.approx(-4 * np.pi * field[0, 0].imag, rel=1e-5)
