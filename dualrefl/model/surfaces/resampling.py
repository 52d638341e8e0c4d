"""Profiles in a form that is quick to evaluate many times over."""

import numpy as np

from dualrefl.model.surfaces.profile import Profile, TabulatedProfile
from dualrefl.numerics.arrays import Array


def crowded_radii(profile: Profile, count: int) -> Array:
    """Radii from rim to rim, closest together at the rims, where shapes change fastest."""
    across = np.sin(np.linspace(0, np.pi / 2, count)) ** 2
    return np.asarray(np.interp(across, [0, 1], [profile.inner_radius, profile.outer_radius]))


def splined(profile: Profile) -> Profile:
    """A spline through the profile. A synthesized one finds a ray for each radius asked of it."""
    if isinstance(profile, TabulatedProfile):
        return profile
    radii = crowded_radii(profile, 1025)
    return TabulatedProfile(radii, profile.z(radii))
