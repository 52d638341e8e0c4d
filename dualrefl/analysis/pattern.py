"""A far-field pattern, and the widths and sidelobes that are read from it."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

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


@dataclass(frozen=True)
class Beam:
    """The widths and lobes of a pattern.

    Levels are in dB relative to the boresight; None marks what it lacks.
    """

    beamwidth_e_deg: float | None
    beamwidth_h_deg: float | None
    first_sidelobe_e_db: float | None
    first_sidelobe_h_db: float | None
    #: The highest sidelobe of either plane, and its angle from the axis.
    peak_sidelobe_db: float | None
    peak_sidelobe_deg: float | None
    peak_cross_polar_db: float


def aperture_efficiency(boresight: complex, rim: float) -> float:
    """The gain on the axis over that of a uniform aperture, whose radius is ``rim`` radians."""
    return float((abs(boresight) / rim) ** 2)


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


def sidelobes(theta: Array, field: ComplexArray) -> tuple[Array, Array]:
    """Angles and gains of the maxima away from the axis, from the axis outward."""
    gain = np.abs(field) ** 2
    peaks = 1 + np.flatnonzero((gain[1:-1] > gain[:-2]) & (gain[1:-1] >= gain[2:]))
    before, at, after = gain[peaks - 1], gain[peaks], gain[peaks + 1]
    angles = theta[peaks] + (theta[1] - theta[0]) * (before - after) / (before - 2 * at + after) / 2
    if np.isclose(theta[-1], np.pi) and gain[-1] > gain[-2]:
        angles = np.append(angles, theta[-1])
    return angles, np.abs(CubicSpline(theta, field)(angles)) ** 2


def half_power_width(theta: Array, field: ComplexArray) -> float | None:
    """Twice the angle, in degrees, at which the power is first half that on the axis."""
    excess = np.abs(field) ** 2 - np.abs(field[0]) ** 2 / 2
    crossings = CubicSpline(theta, excess, bc_type="clamped").roots(extrapolate=False)
    return 2 * float(np.degrees(crossings[0])) if len(crossings) else None


def read_beam(pattern: Pattern) -> Beam:
    """Measure a pattern whose angles are evenly spaced from the axis."""
    theta, planes = pattern.theta, (pattern.e_plane, pattern.h_plane)
    boresight = float(np.abs(pattern.co[0]))
    lobes = [sidelobes(theta, field / boresight) for field in planes]
    first_e, first_h = (
        float(10 * np.log10(gains[0])) if len(gains) else None for _, gains in lobes
    )
    angles, gains = np.hstack(lobes)
    return Beam(
        half_power_width(theta, pattern.e_plane),
        half_power_width(theta, pattern.h_plane),
        first_e,
        first_h,
        float(10 * np.log10(gains.max())) if len(gains) else None,
        float(np.degrees(angles[gains.argmax()])) if len(gains) else None,
        float(decibels(pattern.cross / boresight).max()),
    )
