"""What an analysis finds."""

import math
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.analysis.envelope import EnvelopeCheck
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.pattern import Beam, Pattern, pattern_angles, read_beam
from dualrefl.analysis.ray_tubes import Budget
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.units import wavenumber_per_ghz


def frequency_and_wavelength(design: Design, wavenumber: float) -> tuple[float, float]:
    """In GHz and in the design's unit, without the last digits that rounding has spoilt."""
    exact = wavenumber / wavenumber_per_ghz(design.length_unit), 2 * math.pi / wavenumber
    return float(f"{exact[0]:.14g}"), float(f"{exact[1]:.14g}")


class Radiator(Protocol):
    """Gives E- and H-plane patterns [plane, angle], which hold out to the angle ``reach``."""

    @property
    def reach(self) -> float: ...

    def __call__(self, theta: Array) -> ComplexArray: ...


@dataclass(frozen=True, eq=False)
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
    #: All that is radiated, over the feed's own power. For wave methods with blockage.
    radiated_power: float | None
    warnings: tuple[str, ...]
    _radiator: Radiator = field(repr=False)
    #: Approximate factors for these shadows, by rays. The efficiency and the pattern include them.
    strut_efficiency: float = 1.0
    feed_body_efficiency: float = 1.0
    #: Only if a site was given.
    noise: Noise | None = None
    #: Only if an envelope was given.
    envelope: EnvelopeCheck | None = None

    @property
    def gain_dbi(self) -> float:
        """The gain on the axis."""
        return 10 * math.log10(self.aperture_efficiency * (math.pi * self.main_wavelengths) ** 2)

    def pattern(self, theta: ArrayLike | None = None) -> Pattern:
        """The far field at the given angles, or at even steps that resolve every lobe."""
        if theta is None:
            return self._whole_pattern
        angles = self._within_reach(theta)
        factor = self.surface_efficiency * self.strut_efficiency * self.feed_body_efficiency
        fields = math.sqrt(factor) * self._radiator(np.abs(angles).ravel())
        return Pattern(angles, *fields.reshape(2, *angles.shape))

    def _within_reach(self, theta: ArrayLike) -> Array:
        angles, reach = np.asarray(theta, float), self._radiator.reach
        if not (np.abs(angles) <= reach * (1 + 1e-9)).all():
            raise InputError(
                f"this {self.method} pattern holds out to {reach:.6g} radians from the axis; "
                "give angles within that"
            )
        return angles

    @cached_property
    def _whole_pattern(self) -> Pattern:
        return self.pattern(pattern_angles(self.main_wavelengths, self._radiator.reach))

    @cached_property
    def beam(self) -> Beam:
        """Half-power widths, sidelobes and cross-polar level."""
        return read_beam(self.pattern())

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        return {
            "method": self.method,
            "blockage": self.blockage,
            "near_field": self.near_field,
            "frequency_ghz": self.frequency_ghz,
            "wavelength": self.wavelength,
            "main_wavelengths": self.main_wavelengths,
            "sub_wavelengths": self.sub_wavelengths,
            "gain_dbi": self.gain_dbi,
            "aperture_efficiency": self.aperture_efficiency,
            "convergence": self.convergence,
            "surface_efficiency": self.surface_efficiency,
            "strut_efficiency": self.strut_efficiency,
            "feed_body_efficiency": self.feed_body_efficiency,
            "budget": None if self.budget is None else asdict(self.budget),
            "power_balance": self.power_balance,
            "radiated_power": self.radiated_power,
            **asdict(self.beam),
            **(self.noise.summary() if self.noise else {}),
            **(self.envelope.summary() if self.envelope else {}),
        }
