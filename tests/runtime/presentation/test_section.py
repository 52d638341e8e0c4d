"""The rays that are drawn through surfaces which come with none of their own."""

import numpy as np
import pytest

from dualrefl import Reflectors, TabulatedProfile
from dualrefl.presentation.plots.section import traced_rays
from exported import FOCAL_LENGTH, antenna, paraboloid


def test_drawn_rays_come_from_the_paraboloids_focus_and_leave_along_the_axis():
    _, on_sub, on_main, end = np.transpose(traced_rays(antenna("standard-set-1").reflectors, 0.0))
    focus = 1j * (paraboloid(0) + FOCAL_LENGTH)
    assert on_main.imag == pytest.approx(paraboloid(on_main.real), abs=1e-4)
    assert np.angle((on_main - focus) / (on_sub - focus)) == pytest.approx(0, abs=1e-9)
    assert np.angle(end - on_main) == pytest.approx(np.pi / 2, abs=1e-5)


def test_drawn_rays_of_a_gregorian_cross_the_axis():
    _, _, on_main, end = np.transpose(traced_rays(antenna("galindo-gregorian").reflectors, 0.0))
    assert (on_main.real < 0).all()
    assert np.angle(end - on_main) == pytest.approx(np.pi / 2, abs=1e-5)


def test_rays_that_pass_through_the_hole_or_beyond_the_rim_end_in_stubs():
    # Between two flat mirrors, the ray to radius r lands at 3 r.
    sub, main = TabulatedProfile([0, 1.2], [2, 2]), TabulatedProfile([0.6, 2.4], [0, 0])
    rays = traced_rays(Reflectors(sub, main), 1.0)
    assert [len(ray) for ray in rays] == [3] * 2 + [4] * 6 + [3] * 4
    assert [ray[2] for ray in rays[2:8]] == pytest.approx(3 * np.arange(0.25, 0.8, 0.1))
