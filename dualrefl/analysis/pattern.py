"""Samples of a far field: the two planes of an antenna with an axis, a cut, and a map."""

from dataclasses import dataclass, field

import numpy as np

from dualrefl.notebook import Sampled
from dualrefl.numerics.arrays import Array, ComplexArray

_SAMPLES_A_LOBE = 8


@dataclass(frozen=True, repr=False)
class Pattern(Sampled):
    """The field of an x-polarised antenna, at the angles ``theta`` from its axis.

    E = e_plane cos(phi) theta^ - h_plane sin(phi) phi^. Squared magnitudes are gains, and phases
    follow exp(+jwt) about the centre of the main reflector's rim.
    """

    theta: Array
    e_plane: ComplexArray
    h_plane: ComplexArray

    @property
    def co(self) -> ComplexArray:
        """Co-polar field (Ludwig 3) at phi = 45 degrees, and at any phi for a circular feed."""
        return (self.e_plane + self.h_plane) / 2

    @property
    def cross(self) -> ComplexArray:
        """Cross-polar field (Ludwig 3) at phi = 45 degrees, where it is greatest."""
        return (self.e_plane - self.h_plane) / 2


@dataclass(frozen=True, eq=False)
class PatternCut:
    """The field in one plane through the beam. A negative ``theta`` is at the opposite azimuth.

    Squared magnitudes are gains, and phases follow exp(+jwt) about the centre of the main
    reflector's rim. Linear polarisations follow Ludwig's third definition.
    """

    polarisation: str
    #: From +x toward +y, in radians; 0 is the plane of symmetry.
    phi: float
    theta: Array = field(repr=False)
    co: ComplexArray = field(repr=False)
    cross: ComplexArray = field(repr=False)

    def halves(self) -> tuple[Array, ComplexArray]:
        """Of a cut that is centred on the axis: the angles from there, and ``co`` on each side."""
        middle = len(self.theta) // 2
        return self.theta[middle:], np.array([self.co[middle:], self.co[middle::-1]])


@dataclass(frozen=True, eq=False)
class BeamMap:
    """The fields [y, x] round the beam, where x + iy = theta exp(i phi), in radians."""

    x: Array = field(repr=False)
    y: Array = field(repr=False)
    co: ComplexArray = field(repr=False)
    cross: ComplexArray = field(repr=False)


def decibels(field: ComplexArray | Array) -> Array:
    """Power in dB. A null, or rounding in place of one, reads as -200 dB."""
    return 20 * np.log10(np.maximum(np.abs(field), 1e-10))


def pattern_angles(diameter_in_wavelengths: float, reach: float) -> Array:
    """Angles from the axis, in round steps of a degree, that resolve every lobe."""
    finest = min(np.degrees(1 / diameter_in_wavelengths) / _SAMPLES_A_LOBE, 0.5)
    decade = 10.0 ** np.floor(np.log10(finest))
    step = max(decade * digit for digit in (1, 2, 2.5, 5) if decade * digit <= finest * 1.001)
    count = int(np.degrees(reach) / step + 1e-6) + 1
    return np.asarray(np.radians(step * np.arange(count)))


def polar(x: Array, y: Array) -> tuple[Array, Array]:
    """theta and phi as [y, x], for a map on which x + iy = theta exp(i phi)."""
    places = x + 1j * y[:, None]
    return np.abs(places), np.angle(places)
