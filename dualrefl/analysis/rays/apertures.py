"""The far fields of apertures that are made of rings, or of strips. Lengths are in radians."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.radiation import ElementField
from dualrefl.analysis.elements.sums import Elements
from dualrefl.analysis.far_field import FarField, sum_over_rings
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.progress import Progress
from dualrefl_generated import radiation, space_waves

#: Beyond this many lobes the tubes are too coarse, and an aperture's pattern is no guide anyway.
LOBES = 100


def aperture_reach(case: Case) -> float:
    """The widest angle of a pattern that is not given all round."""
    return math.asin(min(1.0, LOBES / case.main_wavelengths))


def ring_planes(
    radius: Array, e_plane: ComplexArray, h_plane: ComplexArray, theta: Array
) -> ComplexArray:
    """E- and H-plane patterns [plane, angle], from each ring's fields times its r dr."""
    given = radius, e_plane, h_plane
    return sum_over_rings(lambda at: radiation.aperture_pattern(at, *given), theta, len(radius))


def strip_field(
    case: Case, strips: Elements, radiate: Callable[..., Sequence[Array]], progress: Progress
) -> FarField:
    """Of strips along y, as long as the aperture is wide. Each is given as one element at y = 0."""

    def spread_along_y(*parts: Array) -> Sequence[Array]:
        return [part * np.sinc(case.main_wavelengths * parts[4]) for part in radiate(*parts)]

    keys = case.field_keys(aperture_reach(case))
    return ElementField(lambda _reach: strips, spread_along_y, np.zeros(3), progress, **keys)


def aperture_far_field(*parts: Array) -> Sequence[Array]:
    """As `space_waves.far_field`, for elements that stand for patches of the aperture."""
    return space_waves.aperture_far_field(*parts[:2], *parts[3:])
