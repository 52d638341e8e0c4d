"""A limit on the gain off the axis, and the margin by which a pattern keeps under it."""

import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from dualrefl.analysis.far_field import FarField
from dualrefl.analysis.pattern import decibels, pattern_angles
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Indices
from dualrefl.readers.envelope_table import read_envelope_table

#: A law holds until it has fallen to this gain in dBi, which then holds to the back.
FLOOR_DBI = -10.0
_NUMBER = r"(\d{1,2}(?:\.\d+)?)"
_LAW = re.compile(rf"{_NUMBER}[-\u2212\u2013]{_NUMBER}\*?log(?:10)?(?:\(?(?:theta|θ)\)?)?(?:dbi)?")
#: Between the pattern's samples a peak could hide this much, so the worst few are sampled finer.
_HIDDEN_DB, _WORST_FEW, _FINER = 0.5, 40, 16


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
    """How a pattern stands to an envelope, in the direction that is highest at each angle."""

    name: str
    #: The least room under the envelope, negative where the pattern is over it, and its direction.
    margin_db: float
    worst_deg: float
    worst_phi_deg: float
    #: The angles that were checked, and whether they reach the envelope's end.
    from_deg: float
    to_deg: float
    complete: bool
    #: Whether the pattern held every lobe: the spillover's, and any of obstacles and roughness.
    is_whole: bool
    #: The columns of envelope.csv.
    table: dict[str, Array] = field(repr=False)
    #: The envelope's table, or None for a law.
    file: Path | None = field(repr=False)

    @property
    def passed(self) -> bool:
        """Whether the envelope is shown to be met: all was checked, and nothing is over it."""
        return self.margin_db >= 0 and self.complete and self.is_whole

    @property
    def verdict(self) -> str:
        """One of "met", "NOT met", and "not shown" for a partial pattern that breaks nothing."""
        return "met" if self.passed else "NOT met" if self.margin_db < 0 else "not shown"

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        names = (
            *("name", "margin_db", "worst_deg", "worst_phi_deg", "from_deg", "to_deg"),
            *("complete", "passed", "verdict"),
        )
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


def check_envelope(envelope: Envelope, pattern: FarField, main_wavelengths: float) -> EnvelopeCheck:
    """In every direction, for the gain of both polarisations together."""
    sampled = np.degrees(pattern_angles(main_wavelengths, pattern.reach)).round(10)
    start, end = envelope.start_deg(main_wavelengths), float(envelope.theta_deg[-1])
    stop = min(end, round(math.degrees(pattern.reach), 10))
    if start >= stop:
        raise InputError(
            f"the envelope starts at {start:.4g} degrees, but this pattern holds only out to "
            f"{stop:.4g}; use a wave method with blockage, or a table that starts nearer the axis"
        )

    def compared(angles: Array) -> Array:
        """Rows of the angle, the gain, the limit, the margin and the azimuth."""
        theta = np.unique(angles.clip(start, stop))
        highest, azimuth = pattern.highest_gain(np.radians(theta))
        gain, limit = decibels(np.sqrt(highest)), envelope(theta)
        return np.array([theta, gain, limit, limit - gain, np.degrees(azimuth)])

    rows = compared(np.concatenate([sampled, envelope.theta_deg]))
    margins = np.pad(rows[3], 1, constant_values=np.inf)
    is_dip = (rows[3] <= margins[:-2]) & (rows[3] <= margins[2:])
    dips = rows[:, is_dip & (rows[3] < margins.min() + _HIDDEN_DB)]
    suspects = dips[0, dips[3].argsort()[:_WORST_FEW], None]
    closer = compared(suspects + sampled[1] * np.linspace(-1, 1, 2 * _FINER + 1))
    rows = np.column_stack([rows, closer[:, closer[3].argmin()]])
    rows = rows[:, np.unique(rows[0], return_index=True)[1]]
    angle, _, _, margin, azimuth = rows[:, rows[3].argmin()].tolist()
    table = dict(zip(("theta_deg", "gain_dbi", "envelope_dbi", "margin_db"), rows[:4], strict=True))
    extent = start, stop, stop == end, pattern.has_spillover
    return EnvelopeCheck(envelope.name, margin, angle, azimuth, *extent, table, envelope.file)
