"""The forward trace and the trapped share, against closed forms."""

import numpy as np
import pytest

from dualrefl.analysis.rays.paths import follow_rays
from dualrefl.model.surfaces.profile import Reflectors, TabulatedProfile
from dualrefl.model.surfaces.trapping import trapped_share


def surface(radius, height):
    radii = np.linspace(0, radius, 9)
    return TabulatedProfile(radii, height(radii))


def test_a_plane_subreflector_puts_the_feeds_image_at_the_paraboloids_focus():
    # The focus is at z = 3, the mirror at 2 and the feed at 1. The focal length is 4.
    pair = Reflectors(surface(1, lambda r: 2 + 0 * r), surface(4, lambda r: r**2 / 16 - 1))
    r = np.linspace(0, 1, 7)
    rays = follow_rays(pair, r, np.arctan(r), 1.0)
    assert rays.arrived.all()
    assert rays.on_aperture[0] == pytest.approx(8 * np.tan(np.arctan(r) / 2), abs=1e-11)
    assert rays.third == pytest.approx(0, abs=1e-12)
    assert rays.path == pytest.approx(5, abs=1e-11)


def test_the_trapped_share_counts_the_power_of_rays_that_run_into_the_other_wall():
    cone, r = surface(1, lambda r: 2 - r), np.array([0.5, 0.5])
    across_and_down = np.array([-1.0, 0.0]), np.array([0.0, -1.0])
    assert trapped_share(cone, r, cone.z(r), *across_and_down, np.array([1.0, 3.0])) == 0.25
