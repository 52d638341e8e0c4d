"""The two factors of the efficiency that geometrical optics promises."""

from typing import TypeVar

import numpy as np

from dualrefl.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array, Functions
from dualrefl.numerics.integrals import Antiderivatives
from dualrefl.numerics.panels import edges_between

_Figure = TypeVar("_Figure", float, Array)


def radiated_power(pattern: FeedPattern, density: Functions, count: int = 1) -> Array:
    """All that each of some feeds radiates, given its power per unit angle in this pattern."""
    edges = edges_between(0, pattern.extent, pattern.knots)
    total = Antiderivatives(density, edges, count, 1e-12).totals
    return np.asarray(total / pattern.power_fraction)


def taper_efficiency(field: _Figure, power: _Figure, area: _Figure) -> _Figure:
    """From the integrals over the aperture of the field's size, of its square and of 1."""
    return field**2 / (power * area)
