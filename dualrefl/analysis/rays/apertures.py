"""The far fields of apertures that are made of rings, or of strips. Lengths are in radians."""

import math
from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.far_field import POLARISATIONS, FarField, directions, sum_over_rings
from dualrefl.numerics.arrays import Array, ComplexArray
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


@dataclass(frozen=True, eq=False)
class StripField(FarField):
    """Of pairs of strips along y, which are as long as the aperture is wide."""

    x: Array
    #: What each pair adds to the field on the axis.
    fields: ComplexArray

    def electric(self, theta: Array, phi: Array) -> ComplexArray:
        toward = directions(theta, phi)
        sines, place = np.unique(np.abs(toward[0]), return_inverse=True)
        blocks = np.array_split(sines, len(sines) // 256 + 1)
        across = np.concatenate([np.cos(np.outer(block, self.x)) @ self.fields for block in blocks])
        moment = across[place.reshape(toward[0].shape)] * np.sinc(self.radius * toward[1] / np.pi)
        unit = space_waves.aperture_far_field(1.0, 0.0, 0.0, 0.0, 1.0).x
        along_x, along_y = POLARISATIONS[self.polarisation][0] / unit
        return np.array(space_waves.aperture_far_field(along_x * moment, along_y * moment, *toward))
