"""The two factors of the efficiency that geometrical optics promises."""

from typing import TypeVar

import numpy as np

from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array, Functions
from dualrefl.numerics.integrals import Antiderivatives
from dualrefl.numerics.panels import edges_between
from dualrefl_generated import axial

_Figure = TypeVar("_Figure", float, Array)


def radiated_power(pattern: FeedPattern, density: Functions, count: int = 1) -> Array:
    """All that each of some feeds radiates, given its power per unit angle in this pattern."""
    edges = edges_between(0, pattern.extent, pattern.knots)
    total = Antiderivatives(density, edges, count, 1e-12).totals
    return np.asarray(total / pattern.power_fraction)


def axial_power(pattern: FeedPattern) -> float:
    """All that one feed of revolution radiates, for each radian round the axis."""
    return float(
        radiated_power(pattern, lambda _, at: axial.feed_density(at, pattern.power(at)))[0]
    )


def taper_efficiency(field: _Figure, power: _Figure, area: _Figure) -> _Figure:
    """From the integrals over the aperture of the field's size, of its square and of 1."""
    return field**2 / (power * area)
