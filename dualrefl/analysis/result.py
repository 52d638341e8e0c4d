"""What an analysis finds."""

import math
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.analysis.beam import Beam, find_peak, map_reach, read_beam
from dualrefl.analysis.budget import Budget
from dualrefl.analysis.case import Case
from dualrefl.analysis.envelope import EnvelopeCheck
from dualrefl.analysis.far_field import AxialField, FarField
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.pattern import BeamMap, Pattern, PatternCut, pattern_angles, polar
from dualrefl.analysis.rays.methods import spillover
from dualrefl.errors import InputError
from dualrefl.model.system import System
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array

_MAP_POINTS = 101


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysis(Displayed):
    """An antenna at one frequency. Gains are for the feed's own power, spillover included."""

    method: str
    blockage: bool
    near_field: bool
    frequency_ghz: float
    #: In the design's length unit.
    wavelength: float
    main_wavelengths: float
    sub_wavelengths: float
    #: The boresight gain over that of a uniform aperture as large as the main reflector.
    aperture_efficiency: float
    #: How much the efficiency changed when the sampling was last refined.
    convergence: float
    #: The factor for random surface errors, which the efficiency and the pattern include.
    surface_efficiency: float
    #: For method go only.
    budget: Budget | None
    #: The power that the currents radiate over the power that they take from the feed; ideally 1.
    power_balance: float | None
    #: All that is radiated, over the feed's own power. For currents on rings, with blockage.
    radiated_power: float | None
    warnings: tuple[str, ...]
    #: Approximate factors for these shadows, by rays. The efficiency and the pattern include them.
    strut_efficiency: float
    feed_body_efficiency: float
    #: "x", "y", "rhcp" or "lhcp".
    polarisation: str
    #: Whether waves were followed back from the main reflector to the subreflector.
    bounces: bool
    #: Whether the noise is for the feed above the main reflector as it tips, and not below.
    feed_high: bool
    #: Only if a site was given.
    noise: Noise | None = None
    #: Only if an envelope was given.
    envelope: EnvelopeCheck | None = None
    _case: Case = field(repr=False)
    _field: FarField = field(repr=False)

    @property
    def gain_dbi(self) -> float:
        """The gain along +z."""
        return 10 * math.log10(self.aperture_efficiency * self._case.ideal_gain)

    @cached_property
    def spillover_efficiency(self) -> float:
        """The share of the feed's power that rays bring to the first surface."""
        return spillover(self._case)

    @property
    def system(self) -> System:
        """The feed and surfaces that were analysed. Their own attributes are private."""
        return self._case.system

    @property
    def has_axis(self) -> bool:
        """Whether the E- and H-planes give every other, so that ``pattern`` holds it all."""
        return isinstance(self._field, AxialField)

    def pattern(self, theta: ArrayLike | None = None) -> Pattern:
        """Of an antenna with an axis: at given angles, or at even steps that resolve every lobe."""
        if not isinstance(self._field, AxialField):
            raise InputError(
                "pattern() is for surfaces of revolution, whose E- and H-planes give every other; "
                "for this antenna use cut(phi) or beam_map()"
            )
        angles = self._within_reach(self._angles if theta is None else theta)
        return Pattern(angles, *self._loss * self._field.planes(angles))

    def cut(self, phi: float = 0.0, theta: ArrayLike | None = None) -> PatternCut:
        """In the plane ``phi``: at the given angles, or at even steps that resolve every lobe."""
        if not math.isfinite(phi):
            raise InputError(f"the azimuth of a cut must be finite, not {phi}")
        whole = np.concatenate([-self._angles[:0:-1], self._angles])
        angles = self._within_reach(whole if theta is None else theta)
        fields = self._loss * self._field(angles.ravel(), phi)
        return PatternCut(self.polarisation, phi, angles, *fields.reshape(2, *angles.shape))

    def beam_map(self) -> BeamMap:
        """The co- and cross-polar beam, with its first few lobes."""
        side = map_reach(self._field) * np.linspace(-1, 1, _MAP_POINTS)
        return BeamMap(side, side, *self._loss * self._field(*polar(side, side)))

    @property
    def principal_cuts(self) -> tuple[PatternCut, PatternCut]:
        """The E- and H-planes. For a circular feed they are taken as for one along x."""
        along, across = self.cut(0.0), self.cut(math.pi / 2)
        return (across, along) if self.polarisation == "y" else (along, across)

    @cached_property
    def squint_deg(self) -> tuple[float, float]:
        """Where the co-polar beam peaks: toward +x, and toward +y. An axis is taken as the peak."""
        x, y, _ = (0.0, 0.0, None) if self.system.has_axis else find_peak(self._field, 0)
        return round(math.degrees(x), 7) + 0.0, round(math.degrees(y), 7) + 0.0

    @cached_property
    def beam(self) -> Beam:
        """Half-power widths, sidelobes and cross-polar level."""
        cuts = self.principal_cuts
        if self.has_axis:
            crosses = [np.abs(self.pattern().cross).max()]
        else:
            crosses = [self._loss * find_peak(self._field, 1)[2]]
            crosses += [np.abs(cut.cross).max() for cut in cuts]
        return read_beam(cuts, max(crosses), may_squint=not self.system.has_axis)

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        names = (
            *("method", "blockage", "near_field", "frequency_ghz", "wavelength"),
            *("main_wavelengths", "sub_wavelengths", "gain_dbi", "aperture_efficiency"),
            *("convergence", "surface_efficiency", "strut_efficiency", "feed_body_efficiency"),
            *("spillover_efficiency", "power_balance", "radiated_power", "polarisation", "bounces"),
        )
        return {
            **{name: getattr(self, name) for name in names},
            "budget": None if self.budget is None else asdict(self.budget),
            **asdict(self.beam),
            "squint_x_deg": self.squint_deg[0],
            "squint_y_deg": self.squint_deg[1],
            "pattern_reach_deg": math.degrees(self._field.reach),
            **(self.noise.summary() | {"feed_high": self.feed_high} if self.noise else {}),
            **(self.envelope.summary() if self.envelope else {}),
        }

    @property
    def _loss(self) -> float:
        """The factor of the field for roughness and for the obstacles' shadows."""
        return math.sqrt(
            self.surface_efficiency * self.strut_efficiency * self.feed_body_efficiency
        )

    @property
    def _angles(self) -> Array:
        return pattern_angles(self.main_wavelengths, self._field.reach)

    def _within_reach(self, theta: ArrayLike) -> Array:
        angles, reach = np.asarray(theta, float), self._field.reach
        if not (np.abs(angles) <= reach * (1 + 1e-9)).all():
            raise InputError(
                f"this {self.method} pattern holds out to {reach:.6g} radians from the axis; "
                "give angles within that"
            )
        return angles
