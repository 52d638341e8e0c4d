"""The widths, sidelobes and peaks that are read from a pattern."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from dualrefl.analysis.far_field import FarField
from dualrefl.analysis.pattern import PatternCut, decibels, polar
from dualrefl.numerics.arrays import Array, ComplexArray

#: The map of the beam runs this many times wavelength / diameter to each side.
MAP_LOBES = 5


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


def read_beam(cuts: tuple[PatternCut, PatternCut], cross_peak: float, may_squint: bool) -> Beam:
    """From the E- and H-planes. A width spans both sides, and a sidelobe is the higher side's."""
    boresight = float(abs(cuts[0].halves()[1][0, 0]))
    (width_e, lobes_e), (width_h, lobes_h) = (_read_cut(cut, boresight, may_squint) for cut in cuts)
    first_e, first_h = (
        max((float(side[1, 0]) for side in lobes if side.size), default=None)
        for lobes in (lobes_e, lobes_h)
    )
    angles, levels = np.hstack(lobes_e + lobes_h)
    return Beam(
        width_e,
        width_h,
        first_e,
        first_h,
        float(levels.max()) if len(levels) else None,
        float(angles[levels.argmax()]) if len(levels) else None,
        float(decibels(np.array(cross_peak / boresight))),
    )


def _read_cut(
    cut: PatternCut, boresight: float, may_squint: bool
) -> tuple[float | None, list[Array]]:
    """The half-power width, and for each side its lobes as [degrees or dB, lobe]."""
    theta, sides = cut.halves()
    half_widths, lobes = [], []
    for side in sides:
        angles, gains = sidelobes(theta, side / boresight)
        peaks = np.array([np.degrees(angles), 10 * np.log10(gains)])
        if (width := half_power_width(theta, side)) is not None:
            half_widths.append(width / 2)
            # A squinted beam peaks beside the axis, and that is no sidelobe.
            peaks = peaks[:, peaks[0] > may_squint * width / 2]
        lobes.append(peaks)
    return sum(half_widths) if len(half_widths) == 2 else None, lobes


def map_reach(field: FarField) -> float:
    """The half-width of the beam's map."""
    return min(MAP_LOBES * math.pi / field.radius, field.reach / math.sqrt(2))


def find_peak(field: FarField, part: int) -> tuple[float, float, float]:
    """The x, y and size of the co-polar (0) or cross-polar (1) peak, from ever closer maps."""
    reach = width = map_reach(field)
    x = y = 0.0
    for points in (41, 9, 9, 9):
        steps = width * np.linspace(-1, 1, points)
        xs, ys = (np.clip(centre + steps, -reach, reach) for centre in (x, y))
        size = np.abs(field(*polar(xs, ys))[part])
        row, column = np.unravel_index(size.argmax(), size.shape)
        x, y, width = float(xs[column]), float(ys[row]), float(steps[1] - steps[0])
    # Any closer, rounding would choose the highest sample. A parabola along each axis does better.
    steps = 4 * width * np.array([-1, 0, 1])
    size = np.abs(
        field(*polar(*(np.clip(centre + steps, -reach, reach) for centre in (x, y))))[part]
    )
    before, middle, after = np.column_stack([size[1], size[:, 1]])
    bend = np.maximum(2 * middle - before - after, 1e-300)
    dx, dy = np.clip(2 * width * (after - before) / bend, -width, width).tolist()
    peak = np.clip([[x + dx], [y + dy]], -reach, reach)
    return peak[0].item(), peak[1].item(), abs(field(*polar(*peak))[part].item())
