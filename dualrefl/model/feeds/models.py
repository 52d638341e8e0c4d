"""Feed patterns in closed form. A power's parameters may be arrays, one entry to a design."""

import math
from functools import partial

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.feeds.gaussian_beam import GaussianBeam
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array


def cosine_power(theta: Array, exponent: Array | float) -> Array:
    """cos(theta)^exponent, for the front half space."""
    return np.asarray(np.maximum(np.cos(theta), 0.0) ** exponent)


def gaussian_power(theta: Array, taper_db: Array | float, half_angle: Array | float) -> Array:
    """A pattern that is ``taper_db`` down at ``half_angle``."""
    return np.asarray(np.exp(-np.log(10) / 10 * taper_db * (theta / half_angle) ** 2))


def beam_pattern(waist: float, wavenumber: float) -> FeedPattern:
    """A Gaussian beam, whose far field has its phase centre at the waist."""
    wavelengths = waist * wavenumber / (2 * math.pi)
    if not 0.1 <= wavelengths <= 100:
        # With enough digits not to be rounded into the range.
        roundings = (f"{wavelengths:.{digits}g}" for digits in range(3, 18))
        shown = next(text for text in roundings if not 0.1 <= float(text) <= 100)
        raise InputError(
            f"feed.waist is {shown} wavelengths, but must be from 0.1 to 100; check the "
            "frequency and the length unit"
        )
    beam = GaussianBeam(waist * wavenumber)
    return FeedPattern(beam.power, source=beam, at_wavenumber=partial(beam_pattern, waist))
