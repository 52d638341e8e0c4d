"""The report's checks on a strip and a disk, against rigorous solutions."""

import numpy as np
import pytest
from scipy.special import hankel2, j1

from dualrefl.galindo.diffraction.field import plate_pattern

K = 8.0  # as in the report's Figure 3
ANGLES = np.radians(np.r_[0:76:3, 105:181:3])


def strip_by_moments(cells=400):
    """The far field per root of distance, for E along the edges, with its sign reversed."""
    ends = -np.cos(np.linspace(0, np.pi, cells + 1))
    x, width = (ends[1:] + ends[:-1]) / 2, np.diff(ends)
    matrix = hankel2(0, K * np.abs(x[:, None] - x) + np.eye(cells)) * width
    own = 1 - 2j / np.pi * (np.log(K * width / 4) + np.euler_gamma - 1)
    np.fill_diagonal(matrix, width * own)
    current = np.linalg.solve(matrix, np.ones(cells)) * width
    return np.sqrt(2j / (np.pi * K)) * np.exp(1j * K * np.outer(np.sin(ANGLES), x)) @ current


@pytest.mark.parametrize("model", ["utd", "galindo"])
def test_a_strip_scatters_as_the_moment_method_says(model):
    found, exact = plate_pattern(K, ANGLES, disk=False, model=model).edge, strip_by_moments()
    # What passes from edge to edge, which no model here has, is smaller by two powers of k.
    assert found == pytest.approx(exact, abs=1 / K**2)


def test_a_strips_minima_are_not_zeros_as_kirchhoffs_are():
    (found,) = plate_pattern(K, [np.arcsin(np.pi / K)], disk=False, model="galindo").edge
    assert abs(found) == pytest.approx(np.sqrt(1 / (2 * np.pi * K)) / np.cos(0.2018), rel=1e-3)


def test_a_large_disks_axial_caustic_is_airys_pattern():
    k, angles = 200.0, np.linspace(1e-4, 0.06, 40)
    airy = 1j * j1(k * np.sin(angles)) / np.sin(angles)
    found = plate_pattern(k, angles, disk=True, polarisation=np.pi / 4).edge
    assert found == pytest.approx(airy, abs=1e-4 * k / 2)


def test_the_reports_disk_lacks_the_root_of_k_times_the_radius():
    k, angles = 200.0, np.linspace(0.5, 1.2, 2001)
    report, true = (plate_pattern(k, angles, disk=True, model=m).edge for m in ("galindo", "utd"))
    caustic_factor = 1 + 0.1 / np.sin(angles)  # (3.24b)
    ratio = np.sum(np.abs(true) ** 2) / np.sum(np.abs(report) ** 2 * caustic_factor)
    assert ratio == pytest.approx(k, rel=0.03)
