"""Feed power patterns in closed form. The parameters may be arrays, one entry to a design."""

import numpy as np

from dualrefl.numerics.arrays import Array


def cosine_power(theta: Array, exponent: Array | float) -> Array:
    """cos(theta)^exponent, for the front half space."""
    return np.asarray(np.maximum(np.cos(theta), 0.0) ** exponent)


def gaussian_power(theta: Array, taper_db: Array | float, half_angle: Array | float) -> Array:
    """A pattern that is ``taper_db`` down at ``half_angle``."""
    return np.asarray(np.exp(-np.log(10) / 10 * taper_db * (theta / half_angle) ** 2))
