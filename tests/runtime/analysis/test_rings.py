"""The ring kernels and their quadrature, against dipoles summed in three dimensions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad_vec

from dipoles import dipole_fields, frame
from dualrefl.analysis.rings.azimuth import ring_moments, unwatched
from dualrefl.analysis.rings.coupling import Stations, electric_matrix, optics_matrices
from dualrefl.analysis.rings.mesh import Rings
from dualrefl_generated import radiation, rings

PHI = np.arange(256) * 2 * np.pi / 256
SEEDS = st.integers(0, 2**32)


def random_ring(random, height):
    return Rings(*random.uniform([0.1, height, -1, -1], [12, height + 5, 1, 1])[:, None])


def elements(ring, a, b):
    points, along, around = frame(ring, PHI)
    currents = a * np.cos(PHI)[:, None] * along + b * np.sin(PHI)[:, None] * around
    return points, currents * PHI[1]


@given(SEEDS)
def test_couplings_are_the_fields_of_a_ring_of_dipoles(seed):
    random = np.random.default_rng(seed)
    main, sub = random_ring(random, -6), random_ring(random, 1)
    current, phi = random.normal(size=2) + 1j * random.normal(size=2), random.uniform(0, 6)
    given_ = main, sub, Stations(np.zeros_like, 0, 1, 9), unwatched
    electric, optics = electric_matrix(*given_), optics_matrices(*given_, both_ways=True)
    mode = np.array([np.cos(phi), np.sin(phi)])

    for observer, source, to_electric, to_optics in (
        (main, sub, electric, optics[0]),
        (sub, main, electric.T, optics[1]),
    ):
        point, along, around = (vector[0] for vector in frame(observer, phi))
        places, moments = elements(source, *current)
        e, h = (field.sum(axis=0) for field in dipole_fields(moments, point - places))
        assert mode * (to_electric @ current) == pytest.approx([e @ along, e @ around], abs=2e-4)
        a, b = mode * (to_optics @ current)
        expected = 2 * np.cross(np.cross(along, around), h)
        assert a * along + b * around == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())


@given(SEEDS, st.sampled_from([0.0, 0.4, 1.9, np.pi]))
def test_ring_pattern_is_the_field_of_those_dipoles_far_away(seed, theta):
    random = np.random.default_rng(seed)
    ring, (a, b) = random_ring(random, -2), random.normal(size=2) + 1j * random.normal(size=2)
    places, moments = elements(ring, a, b)
    far, sin, cos = 1e8, np.sin(theta), np.cos(theta)
    planes = ([sin, 0, cos], [cos, 0, -sin]), ([0, sin, cos], [1, 0, 0])
    expected = [
        dipole_fields(moments, far * np.array(toward) - places)[0].sum(axis=0) @ polarisation
        for toward, polarisation in planes
    ]
    found = np.ravel(radiation.ring_pattern(theta, *ring, a, b)) * np.exp(-1j * far)
    assert found == pytest.approx(far * np.array(expected), abs=5e-5)


@pytest.mark.parametrize("radius", [0.01, 3.0, 150.0])
@pytest.mark.parametrize("gap", [1e-7, 1e-3, 0.3, 8.0, 400.0])
def test_moments_match_adaptive_quadrature_however_close_the_rings(radius, gap):
    def integrand(psi):
        versine = 2 * np.sin(psi / 2) ** 2
        distance = np.sqrt(gap**2 + 2 * radius**2 * versine)
        return np.exp(-1j * distance) / (2 * np.pi * distance) * versine ** np.arange(4)

    expected = quad_vec(integrand, 0, np.pi, points=np.logspace(-9, 0, 10), epsrel=1e-9)[0]
    found = ring_moments(rings.green, *np.array([[radius], [0], [radius], [gap]]))[0, :, 0]
    assert found == pytest.approx(expected, abs=1e-5 * np.abs(expected).max())


def test_interpolating_from_stations_changes_nothing():
    r, rs = np.linspace(0, 200, 150), np.linspace(0, 20, 9)
    main, sub = Rings(r, r**2 / 500 - 80, 1 + 0 * r, r / 250), Rings(rs, 30 + rs / 4, rs, rs)
    few, all_ = (
        electric_matrix(main, sub, Stations(lambda r: r**2 / 500 - 80, 0, 200, count), unwatched)
        for count in (45, 150)
    )
    assert 0 < np.abs(few - all_).max() < 1e-5 * np.abs(all_).max()
