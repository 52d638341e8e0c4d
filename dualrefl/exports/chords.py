"""Choose the points of a curve so that the straight lines between them stay near it.

Every error here is measured along the axis, so the distance along the normal is smaller still.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.surfaces.framed import FramedSurface
from dualrefl.numerics.arrays import Array, Function

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

MOST_POINTS = 100_001
_PROBES_A_CHORD = 16
#: Further probes, spread evenly, find a ripple that is narrow beside its chord.
_SURVEY = 4097
#: Room for the peak that lies between two probes.
MARGIN = 0.98
_BATCH = 2048
#: Only a step in the curve could need a chord shorter than this part of the radius.
_SHORTEST = 1e-13


@dataclass(frozen=True)
class Chords:
    """Points (r, z), and the furthest that the lines joining them were found from the curve."""

    r: Array
    z: Array
    error: float


class Outline:
    """The curve z = height(r) from ``low`` to ``high``."""

    def __init__(self, height: Function, low: float, high: float) -> None:
        self._height, self.low, self.high = height, low, high
        self._survey = np.linspace(low, high, _SURVEY)
        self._survey_z = self.z(self._survey)

    def z(self, r: Array) -> Array:
        """The heights, found in batches so that a fine tolerance needs little memory."""
        batches = np.array_split(r, len(r) // _BATCH + 1)
        return np.concatenate([self._height(batch) for batch in batches])

    def adaptive(self, tolerance: float, least: int = 32, smooth: bool = False) -> Chords:
        """At least ``least`` chords, and more where the curve bends.

        If ``smooth``, it is ``spline_through`` the points that stays near, and not the chords.
        """
        r = np.linspace(self.low, self.high, least + 1)
        while np.diff(r).min() > _SHORTEST * self.high:
            z, errors = self._measure(r, smooth)
            if errors.max() <= MARGIN * tolerance:
                return Chords(r, z, float(errors.max()))
            # A chord's error goes as the square of its length.
            pieces = np.floor(np.sqrt(errors / (MARGIN * tolerance))) + 1
            _require_few(pieces.sum() + 1)
            starts = np.append(0, pieces.cumsum())
            r = np.interp(np.arange(starts[-1] + 1), starts, r)
        raise InputError(f"a reflector has a step near r = {r[np.diff(r).argmin()]:.6g}; smooth it")

    def even(self, tolerance: float, least: int = 100) -> Chords:
        """Equal steps, as many as a round number: 100, 200, 500, 1000 and so on."""
        count = least
        while True:
            r = np.linspace(self.low, self.high, count + 1)
            z, errors = self._measure(r)
            if errors.max() <= MARGIN * tolerance:
                return Chords(r, z, float(errors.max()))
            count = _round_above(count * np.sqrt(errors.max() / (MARGIN * tolerance)))
            _require_few(count + 1)

    def probes(self, r: Array) -> tuple[Array, Array]:
        """Points of the curve that lie densely between the radii ``r``."""
        between = np.linspace(r[:-1], r[1:], _PROBES_A_CHORD, endpoint=False).ravel()
        return np.append(between, self._survey), np.append(self.z(between), self._survey_z)

    def _measure(self, r: Array, smooth: bool = False) -> tuple[Array, Array]:
        z, (probe_r, probe_z) = self.z(r), self.probes(r)
        if not np.isfinite(probe_z).all():
            raise InputError("a reflector's height is not finite everywhere")
        errors = np.zeros(len(r) - 1)
        chord = np.searchsorted(r[1:-1], probe_r, side="right")
        joined = spline_through(r, z)(probe_r) if smooth else np.interp(probe_r, r, z)
        np.maximum.at(errors, chord, np.abs(joined - probe_z))
        return z, errors


def spline_through(r: Array, values: Array) -> "BSpline":
    from scipy.interpolate import make_interp_spline

    return make_interp_spline(r, values, k=3)


def rim_polygon(
    surface: FramedSurface, tolerance: float, longest: float = np.inf
) -> tuple[Array, float]:
    """Corners on an offset reflector's rim, and the distance in space from their sides to it.

    No side is longer than ``longest``.
    """
    count = 64
    while True:
        rim = surface.rim(2 * count)
        corners, between = rim[::2], rim[1::2]
        sides = np.roll(corners, -1, axis=0) - corners
        lengths = np.linalg.norm(sides, axis=1)
        error = float((np.linalg.norm(np.cross(between - corners, sides), axis=1) / lengths).max())
        shortfall = max(np.sqrt(error / (MARGIN * tolerance)), lengths.max() / longest)
        if shortfall <= 1:
            return corners, error
        count = 4 * int(count * shortfall / 4 + 1)
        _require_few(count)


def _round_above(count: float) -> int:
    decade: int = 10 ** int(np.log10(count))
    return next(decade * digit for digit in (2, 5, 10, 20) if decade * digit > count)


def _require_few(points: float) -> None:
    if points > MOST_POINTS:
        raise InputError(
            f"this tolerance needs more than {MOST_POINTS:,} points on a profile; allow a larger "
            "`tolerance`"
        )
