"""What the analysis of an offset antenna finds."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.analysis.offset.radiation import OffsetField
from dualrefl.analysis.pattern import Beam, decibels, half_power_width, pattern_angles, sidelobes
from dualrefl.analysis.result import Analysis
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

_MAP_POINTS = 101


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


@dataclass(frozen=True, eq=False, kw_only=True)
class OffsetAnalysis(Analysis):
    """An `Analysis` of offset reflectors, with ``cut`` and ``beam_map`` in place of ``pattern``."""

    #: "x", "y", "rhcp" or "lhcp".
    polarisation: str
    #: The share of the feed's power in the subreflector's cone.
    spillover_efficiency: float
    #: Whether waves were followed back from the main reflector to the subreflector.
    bounces: bool
    #: Whether the noise is for the feed above the main reflector as it tips, and not below.
    feed_high: bool
    _radiator: OffsetField = field(repr=False)

    @property
    def antenna(self) -> OffsetAntenna:
        """The reflectors that were analysed."""
        return self._radiator.currents.mirrors.antenna

    def pattern(self, theta: ArrayLike | None = None) -> NoReturn:
        """Refused, since two planes do not describe this antenna."""
        raise InputError(
            "pattern() is for symmetric reflectors, whose E- and H-planes give every other; "
            "for offset ones use cut(phi) or beam_map()"
        )

    def cut(self, phi: float = 0.0, theta: ArrayLike | None = None) -> PatternCut:
        """In the plane ``phi``: at the given angles, or at even steps that resolve every lobe."""
        if not math.isfinite(phi):
            raise InputError(f"the azimuth of a cut must be finite, not {phi}")
        if theta is None:
            half = pattern_angles(self.main_wavelengths, self._radiator.reach)
            theta = np.concatenate([-half[:0:-1], half])
        angles = self._within_reach(theta)
        fields = math.sqrt(self.surface_efficiency) * self._radiator(angles.ravel(), phi)
        return PatternCut(self.polarisation, phi, angles, *fields.reshape(2, *angles.shape))

    def beam_map(self) -> BeamMap:
        """The co- and cross-polar beam, with its first few lobes."""
        side = self._radiator.map_reach * np.linspace(-1, 1, _MAP_POINTS)
        fields = math.sqrt(self.surface_efficiency) * self._radiator.on_map(side, side)
        return BeamMap(side, side, *fields)

    @property
    def principal_cuts(self) -> tuple[PatternCut, PatternCut]:
        """The E- and H-planes. For a circular feed they are taken as for one along x."""
        along, across = self.cut(0.0), self.cut(math.pi / 2)
        return (across, along) if self.polarisation == "y" else (along, across)

    @cached_property
    def squint_deg(self) -> tuple[float, float]:
        """Where the co-polar beam peaks: toward +x, and toward +y."""
        x, y, _ = self._peak(0)
        return round(math.degrees(x), 7) + 0.0, round(math.degrees(y), 7) + 0.0

    @cached_property
    def beam(self) -> Beam:
        """Each width spans both sides of the axis, and each sidelobe is the higher side's."""
        boresight = 10 ** (self.gain_dbi / 20)
        (width_e, lobes_e), (width_h, lobes_h) = (
            _read_cut(cut, boresight) for cut in self.principal_cuts
        )
        first_e, first_h = (
            max((float(side[1, 0]) for side in lobes if side.size), default=None)
            for lobes in (lobes_e, lobes_h)
        )
        angles, levels = np.hstack(lobes_e + lobes_h)
        crosses = [np.abs(cut.cross).max() for cut in self.principal_cuts]
        return Beam(
            width_e,
            width_h,
            first_e,
            first_h,
            float(levels.max()) if len(levels) else None,
            float(angles[levels.argmax()]) if len(levels) else None,
            float(decibels(np.array([*crosses, self._peak(1)[2]]) / boresight).max()),
        )

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        return super().summary() | {
            "polarisation": self.polarisation,
            "spillover_efficiency": self.spillover_efficiency,
            "bounces": self.bounces,
            "squint_x_deg": self.squint_deg[0],
            "squint_y_deg": self.squint_deg[1],
            "pattern_reach_deg": math.degrees(self._radiator.reach),
            **({"feed_high": self.feed_high} if self.noise else {}),
        }

    def _peak(self, part: int) -> tuple[float, float, float]:
        """Its place and field, from ever closer maps of the co- or the cross-polar part."""
        reach = width = self._radiator.map_reach
        x = y = 0.0
        for _ in range(5):
            xs, ys = (np.clip(at + width * np.linspace(-1, 1, 41), -reach, reach) for at in (x, y))
            size = np.abs(self._radiator.on_map(xs, ys)[part])
            row, column = np.unravel_index(size.argmax(), size.shape)
            x, y, width = float(xs[column]), float(ys[row]), width / 10
        return x, y, math.sqrt(self.surface_efficiency) * float(size.max())


def _read_cut(cut: PatternCut, boresight: float) -> tuple[float | None, list[Array]]:
    """The half-power width, and for each side its lobes as [degrees or dB, lobe]."""
    theta, sides = cut.halves()
    widths, lobes = [], []
    for side in sides:
        angles, gains = sidelobes(theta, side / boresight)
        found = np.array([np.degrees(angles), 10 * np.log10(gains)])
        if (width := half_power_width(theta, side)) is not None:
            widths.append(width / 2)
            # A squinted beam peaks beside the axis, and that is no sidelobe.
            found = found[:, found[0] > width / 2]
        lobes.append(found)
    return sum(widths) if len(widths) == 2 else None, lobes
