"""What an analysis finds."""

import math
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.analysis.aiming import Aimed
from dualrefl.analysis.beam import Beam, find_peak, map_reach, read_beam
from dualrefl.analysis.budget import Budget
from dualrefl.analysis.case import Case
from dualrefl.analysis.envelope import EnvelopeCheck
from dualrefl.analysis.far_field import AxialField, FarField, directions, turn_toward
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.pattern import BeamMap, Pattern, PatternCut, decibels, pattern_angles, polar
from dualrefl.analysis.rays.bundle import trace_bundle
from dualrefl.analysis.rays.methods import spillover
from dualrefl.errors import InputError
from dualrefl.model.moves import rotation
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
    _standing: Aimed = field(repr=False)
    _field: FarField = field(repr=False)
    #: As it was solved: upright, with its rays along +z.
    _case: Case = field(repr=False)
    _upright_field: FarField = field(repr=False)

    @property
    def gain_dbi(self) -> float:
        """The gain along +z."""
        return 10 * math.log10(self.aperture_efficiency * self._case.ideal_gain)

    @cached_property
    def peak_gain_dbi(self) -> float:
        """The co-polar gain at the beam's peak."""
        if not self.system.has_axis:
            return float(decibels(np.array(self._loss * self._peak[1])))
        # Only a beam that is far out of focus can peak on a ring round its axis.
        if self.aperture_efficiency > self._loss**2 / 2:
            return self.gain_dbi
        return max(self.gain_dbi, *(float(decibels(cut.co).max()) for cut in self.principal_cuts))

    @cached_property
    def spillover_efficiency(self) -> float:
        """The share of the feed's power that rays bring to the first surface."""
        return spillover(self._case)

    @property
    def system(self) -> System:
        """The feed and surfaces that were analysed. Their own attributes are private."""
        return self._standing.system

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
        return self._cut(self._field, phi, None if theta is None else self._within_reach(theta))

    def cut_through_beam(self, phi: float = 0.0) -> PatternCut:
        """As `cut`; but if [as_built] has moved the beam, with angles counted from its peak."""
        return self._cut(self._beam_field, phi) if self.system.may_point_anywhere else self.cut(phi)

    def beam_map(self) -> BeamMap:
        """The co- and cross-polar beam, with its first few lobes."""
        side = map_reach(self._field) * np.linspace(-1, 1, _MAP_POINTS)
        if not self.system.may_point_anywhere:
            return BeamMap(side, side, *self._loss * self._field(*polar(side, side)))
        x, y = (side + math.radians(angle) for angle in self.squint_deg)
        return BeamMap(x, y, *self._loss * self._beam_field(*polar(side, side)))

    @property
    def principal_cuts(self) -> tuple[PatternCut, PatternCut]:
        """The E- and H-planes. For a circular feed they are taken as for one along x."""
        along, across = map(self.cut_through_beam, (0.0, math.pi / 2))
        return (across, along) if self.polarisation == "y" else (along, across)

    @cached_property
    def squint_deg(self) -> tuple[float, float]:
        """Where the co-polar beam peaks: toward +x, and toward +y. An axis is taken as the peak."""
        about_x, about_y, _ = (0.0, 0.0, 0.0) if self.system.has_axis else self._peak[0]
        return round(math.degrees(about_y), 7) + 0.0, round(-math.degrees(about_x), 7) + 0.0

    @cached_property
    def beam(self) -> Beam:
        """Half-power widths, sidelobes and cross-polar level."""
        cuts = self.principal_cuts
        if self.has_axis:
            crosses = [np.abs(self.pattern().cross).max()]
        else:
            crosses = [self._loss * find_peak(self._beam_field, 1)[2]]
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
            "peak_gain_dbi": self.peak_gain_dbi,
            "squint_x_deg": self.squint_deg[0],
            "squint_y_deg": self.squint_deg[1],
            "pattern_reach_deg": math.degrees(self._field.reach),
            **(self.noise.summary() | {"feed_high": self.feed_high} if self.noise else {}),
            **(self.envelope.summary() if self.envelope else {}),
        }

    @cached_property
    def _peak(self) -> tuple[Array, float]:
        """The rotation vector that takes +z to the co-polar peak, and the field's size there."""
        x, y, size = find_peak(self._upright_field, 0)
        direction = directions(np.hypot(x, y), math.atan2(y, x))
        return turn_toward(rotation(self._standing.turn) @ direction), size

    @cached_property
    def _beam_field(self) -> FarField:
        """A station points its antenna by the beam, so one that has moved is read from its peak."""
        if not self.system.may_point_anywhere:
            return self._field
        return self._field.turned(-self._peak[0], self._upright_field.reach)

    @property
    def _beam_gain_dbi(self) -> float:
        """The gain on the axis of `_beam_field`."""
        return self.peak_gain_dbi if self.system.may_point_anywhere else self.gain_dbi

    def _aperture_phase(self) -> tuple[Array, Array, Array]:
        """By rays: x and y, the phase less its mean and tilt, and the weight of each ray."""
        bundle = trace_bundle(self._case, 48)
        delay, weights = self._case.wavenumber * bundle.path, bundle.weights
        # The path holds the whole turns. What the feed's own phase adds is less than one.
        rest = bundle.field * np.exp(1j * delay)
        phase = np.angle(rest * rest.sum().conj()) - delay
        return bundle.on_main[:2], phase - weights @ phase, weights

    def _cut(self, far: FarField, phi: float, theta: Array | None = None) -> PatternCut:
        if theta is None:
            outward = pattern_angles(self.main_wavelengths, far.reach)
            theta = np.concatenate([-outward[:0:-1], outward])
        fields = self._loss * far(theta.ravel(), phi)
        return PatternCut(self.polarisation, phi, theta, *fields.reshape(2, *theta.shape))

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
