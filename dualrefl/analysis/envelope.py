"""A limit on the gain off the axis, and the margin by which a pattern keeps under it."""

import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from dualrefl.analysis.pattern import Pattern, decibels
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Indices
from dualrefl.readers.envelope_table import read_envelope_table

#: A law holds until it has fallen to this gain in dBi, which then holds to the back.
FLOOR_DBI = -10.0
_NUMBER = r"(\d{1,2}(?:\.\d+)?)"
_LAW = re.compile(rf"{_NUMBER}[-\u2212\u2013]{_NUMBER}\*?log(?:10)?(?:\(?(?:theta|θ)\)?)?(?:dbi)?")
#: Between the pattern's samples a peak could hide a fifth of a decibel.
_FINER = 16


@dataclass(frozen=True, eq=False)
class Envelope:
    """Gains in dBi at rising angles, joined by lines that are straight in log(theta)."""

    name: str
    theta_deg: Array
    gain_dbi: Array
    #: The table that it was read from, or None for a law.
    file: Path | None = None

    def start_deg(self, main_wavelengths: float) -> float:
        """A law leaves the main beam free, out to 100 wavelengths over the diameter, in degrees."""
        return max(float(self.theta_deg[0]), 0.0 if self.file else 100 / main_wavelengths)

    def __call__(self, theta_deg: Array) -> Array:
        """The limit. At a step, the lower of its two levels holds."""
        sides = (
            self._from(self.theta_deg.searchsorted(theta_deg, side), theta_deg)
            for side in ("left", "right")
        )
        return np.asarray(np.minimum(*sides))

    def _from(self, following: Indices, theta_deg: Array) -> Array:
        ends = np.clip([following - 1, following], 0, len(self.theta_deg) - 1)
        angles = np.array([*self.theta_deg[ends], theta_deg])
        # A piece that starts on the axis has no logarithm, and is straight in the angle.
        low, high, at = np.log(angles, out=angles, where=angles[0] > 0)
        along = np.divide(at - low, high - low, out=np.zeros_like(at), where=high > low)
        first, last = self.gain_dbi[ends]
        return np.asarray(first + along * (last - first))


@dataclass(frozen=True, eq=False)
class EnvelopeCheck:
    """How a pattern stands to an envelope, in whichever plane is the higher at each angle."""

    name: str
    #: The least room under the envelope, negative where the pattern is over it, and its angle.
    margin_db: float
    worst_deg: float
    #: The angles that were checked, and whether they reach the envelope's end.
    from_deg: float
    to_deg: float
    complete: bool
    #: The columns of envelope.csv.
    table: dict[str, Array] = field(repr=False)
    #: The envelope's table, or None for a law.
    file: Path | None = field(repr=False)

    @property
    def passed(self) -> bool:
        """Whether the pattern is nowhere over the envelope, at the angles that were checked."""
        return self.margin_db >= 0

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        names = "name", "margin_db", "worst_deg", "from_deg", "to_deg", "complete", "passed"
        return {f"envelope_{name}": getattr(self, name) for name in names}


def load_envelope(source: str | os.PathLike[str]) -> Envelope:
    """A law such as "29 - 25 log(theta)", or else the name of a table."""
    if law := _LAW.fullmatch("".join(str(source).lower().split())):
        level, slope = map(float, law.groups())
        decades = min(math.log10(180), (level - FLOOR_DBI) / slope if slope else math.inf)
        last = level - slope * decades
        name = f"{level:g} - {slope:g} log(theta) dBi"
        return Envelope(
            name, np.array([1, min(10**decades, 180), 180]), np.array([level, last, last])
        )
    if not os.path.isfile(source):  # noqa: PTH113 - unlike Path's, it takes a name of any length
        raise InputError(
            f"the envelope {str(source)!r:.80} is neither a file nor a law such as 29-25log"
        )
    return Envelope(Path(source).name, *read_envelope_table(Path(source)), file=Path(source))


def check_envelope(envelope: Envelope, pattern: Pattern, main_wavelengths: float) -> EnvelopeCheck:
    """For a pattern at even steps from the axis, which resolve every lobe."""
    sampled = np.degrees(pattern.theta).round(10)
    start, end = envelope.start_deg(main_wavelengths), float(envelope.theta_deg[-1])
    stop = min(end, float(sampled[-1]))
    if start >= stop:
        raise InputError(
            f"the envelope starts at {start:.4g} degrees, but this pattern holds only out to "
            f"{stop:.4g}; use a wave method with blockage, or a table that starts nearer the axis"
        )
    planes = CubicSpline(sampled, [pattern.e_plane, pattern.h_plane], axis=1)

    def compared(angles: Array) -> dict[str, Array]:
        theta = np.union1d(angles, envelope.theta_deg).clip(start, stop)
        theta = np.unique(theta)
        gain, limit = decibels(planes(theta)).max(axis=0), envelope(theta)
        return {
            "theta_deg": theta,
            "gain_dbi": gain,
            "envelope_dbi": limit,
            "margin_db": limit - gain,
        }

    fine = compared(np.linspace(0, sampled[-1], _FINER * len(sampled)))
    worst = fine["margin_db"].argmin()
    margin, angle = float(fine["margin_db"][worst]), float(fine["theta_deg"][worst])
    table = compared(np.append(sampled, angle))
    return EnvelopeCheck(
        envelope.name, margin, angle, start, stop, stop == end, table, envelope.file
    )
