"""Aperture amplitudes in closed form, against the radius. Their numbers may be arrays."""

from collections.abc import Callable

import numpy as np

from dualrefl.numerics.arrays import Array


def gaussian(radius: Array, rim: Array | float, taper_db: Array | float) -> Array:
    """A Gaussian that is ``taper_db`` down at the rim."""
    return np.asarray(np.exp(-np.log(10) / 20 * taper_db * (radius / rim) ** 2))


def pedestal(
    radius: Array, rim: Array | float, edge: Array | float, exponent: Array | float
) -> Array:
    """A power of a parabola, on a pedestal whose height is the field at the rim."""
    return np.asarray(edge + (1 - edge) * np.maximum(1 - (radius / rim) ** 2, 0.0) ** exponent)


def circular_taylor(sidelobe_db: float, nbar: int) -> Callable[..., Array]:
    """Taylor's distribution: the first ``nbar - 1`` nulls of the Airy pattern are moved so that
    the sidelobes between them stand about ``sidelobe_db`` below the beam."""
    from scipy import special

    zeros = special.jn_zeros(1, nbar)
    spread = np.hypot(np.arccosh(10 ** (sidelobe_db / 20)) / np.pi, np.arange(nbar) + 0.5)
    moved, airy = zeros[-1] * spread[:-1] / spread[-1], zeros[:-1]

    # The pattern at each Airy null is that null's coefficient in a series of Bessel functions.
    new_factors = 1 - np.divide.outer(airy, moved) ** 2
    old_factors = 1 - np.divide.outer(airy, airy) ** 2 + np.eye(nbar - 1)
    weights = -(new_factors / old_factors).prod(axis=1) / special.j0(airy)
    return lambda radius, rim=1.0: 1 + special.j0(np.multiply.outer(radius / rim, airy)) @ weights
