"""What was understood from a feed's file: the figures, the doubts, and the pattern to design on."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from dualrefl.model.feeds.cautions import pattern_warnings
from dualrefl.model.feeds.fitted import FittedPlanes
from dualrefl.model.feeds.half_cuts import HalfCuts
from dualrefl.model.feeds.modes import ModeOne, describe_polarisation, over_sphere
from dualrefl.model.feeds.spherical import Modes
from dualrefl.notebook import Displayed
from dualrefl.numerics.units import SPEED_OF_LIGHT
from dualrefl.readers.far_field import PatternFile, SampledPattern


@dataclass(frozen=True, eq=False)
class FeedReading(Displayed):
    """The result of ``read_feed``. ``summary()`` has its figures, and ``warnings`` its doubts.

    The fields after the first three are the working parts, and may change between releases.
    """

    block: int
    frequency_ghz: float | None
    """The frequency that was given or, failing that, the block's own."""
    phase_centre_wavelengths: tuple[float, float, float] | None
    """(x, y, z) in the file's coordinates; None if the file has no phase."""
    file: PatternFile = field(repr=False)
    cuts: HalfCuts = field(repr=False)
    mode: ModeOne = field(repr=False)
    fit: FittedPlanes = field(repr=False)
    directivity: Callable[[], float] | None = field(repr=False)
    file_warnings: tuple[str, ...] = field(repr=False)

    def summary(self) -> dict[str, Any]:
        """Plain values, as in the JSON of ``dualrefl feed``. What the file cannot tell is None."""
        fit, pattern, centre = self.fit, self._pattern, self.phase_centre_wavelengths
        level_residual, phase_residual = fit.residuals()
        in_cone = fit.power_within(fit.half_angle) - fit.power_within(fit.inner_angle)
        total = fit.power_within(fit.theta[-1])
        directivity = None if self._ends_early else self.directivity
        kept = self.mode.kept_fraction
        shows_modes = pattern.has_polarisation and self.cuts.phi.size > 2 and self.mode.order == 1
        wavelength = self.frequency_ghz and SPEED_OF_LIGHT / (self.frequency_ghz * 1e9)
        return {
            "file": str(self.file.path),
            "format": self.file.format,
            "read_as": self.file.components,
            "block": self.block,
            "block_count": len(self.file.blocks),
            "frequency_ghz": self.frequency_ghz,
            "samples": pattern.theta.size,
            "azimuths": self.cuts.phi.size,
            "theta_max_deg": math.degrees(fit.theta[-1]),
            "polarisation": (
                describe_polarisation(self.mode.polarisation)
                if pattern.has_polarisation and self.mode.order == 1
                else None
            ),
            "mode1_power_fraction": self.mode.mode_fraction if shows_modes else None,
            "kept_power_fraction": kept,
            "directivity_dbi": _decibels(directivity()) if directivity else None,
            "half_angle_deg": math.degrees(fit.half_angle),
            "edge_taper_db": -_decibels(fit.power(np.array([fit.half_angle]))[0]),
            "spillover_efficiency": None if self._ends_early else kept * float(in_cone / total),
            "phase_centre_wavelengths": centre and list(centre),
            "phase_centre_m": [x * wavelength for x in centre] if centre and wavelength else None,
            "phase_error_deg": math.degrees(self.phase_error) if centre else None,
            "fit_terms": fit.log_amplitude.terms,
            "fit_residual_db": level_residual,
            "fit_residual_deg": math.degrees(phase_residual) if centre else None,
        }

    @cached_property
    def phase_error(self) -> float:
        """The span of the phase over the cone, seen from the phase centre, in radians."""
        cone = np.linspace(self.fit.inner_angle, self.fit.half_angle, 201)
        return float(np.ptp(self.fit.phase(cone)))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Whatever makes the file a doubtful picture of the feed."""
        found = pattern_warnings(self._pattern, self.cuts, self.mode, self.fit, self._ends_early)
        return (*self.file_warnings, *found)

    @cached_property
    def own_modes(self) -> Modes | None:
        """The file's spherical modes, in the polarisation, scale and phase of the fit."""
        if self._pattern.modes is None:
            return None
        te, tm = np.tensordot(self.mode.polarisation.conj(), self._pattern.modes, 1)
        origin, peak = -2 * np.pi * self.fit.centre, [self.cuts.peak]
        planes = Modes(te, tm, origin=origin).pattern(self.fit.theta[peak])
        scale = np.vdot(planes, self.fit.samples[:, peak]) / np.vdot(planes, planes)
        return Modes(scale * te, scale * tm, origin=origin)

    @property
    def _pattern(self) -> SampledPattern:
        return self.file.blocks[self.block]

    @cached_property
    def _ends_early(self) -> bool:
        """Whether the last level, kept up over the rest of the sphere, would add 1% of power."""
        theta, power = self.fit.theta, np.mean(np.abs(self.fit.samples) ** 2, axis=0)
        return bool(power[-1] * (1 + np.cos(theta[-1])) > 0.01 * over_sphere(theta, power))


def _decibels(power: float) -> float:
    return 10 * math.log10(max(power, 1e-300))
