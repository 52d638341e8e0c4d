"""What a correction finds: each pass, and how far its total field is from the wanted one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dualrefl.diffraction.result import ApertureFields, EdgeField
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.output.notebook import Card, Displayed
from dualrefl.surfaces.profile import Reflectors
from dualrefl.synthesis.antenna import Antenna

if TYPE_CHECKING:
    from dualrefl.waves.result import Analysis


@dataclass(frozen=True, eq=False)
class CorrectionPass:
    """One antenna on the way. Pass 0 is the uncorrected one."""

    edge_field: EdgeField = field(repr=False)
    #: Its fields, at the same fractions of the lit aperture in every pass.
    fields: ApertureFields = field(repr=False)
    #: The field that is wanted, scaled and turned to fit this pass's total field best.
    wanted: ComplexArray = field(repr=False)
    #: The size of the total field's departure from that, over the total field's own; 0 is perfect.
    residual: float
    #: Its departure in phase: the mean by wanted power, and the greatest where that is within
    #: 20 dB of its peak.
    phase_rms: float
    phase_peak: float
    #: The length over which the edge field was smoothed before it was subtracted.
    smoothing: float | None = None
    #: Why less smoothing gave no antenna.
    obstacle: str | None = None

    @property
    def antenna(self) -> Antenna:
        return self.edge_field.antenna

    def summary(self) -> dict[str, Any]:
        return {
            "residual": self.residual,
            "phase_rms_deg": float(np.degrees(self.phase_rms)),
            "phase_peak_deg": float(np.degrees(self.phase_peak)),
            "smoothing": self.smoothing,
            "obstacle": self.obstacle,
        }


def measured(
    edge_field: EdgeField,
    fields: ApertureFields,
    wanted: ComplexArray,
    smoothing: float | None = None,
    obstacle: str | None = None,
) -> CorrectionPass:
    """Compare the total field with the wanted one. A constant factor between them is no error."""
    area, total = areas(edge_field.antenna, fields.radius), fields.total
    fitted = wanted * best_factor(wanted, total, area)
    power, slip = np.abs(fitted) ** 2, np.angle(total * fitted.conj())
    residual = np.sqrt(area @ np.abs(total - fitted) ** 2 / (area @ np.abs(total) ** 2))
    rms = np.sqrt(np.average(slip**2, weights=area * power))
    peak = np.abs(slip[power >= 0.01 * power.max()]).max()
    return CorrectionPass(
        edge_field, fields, fitted, float(residual), float(rms), float(peak), smoothing, obstacle
    )


def areas(antenna: Antenna, radius: Array) -> Array:
    """Weights of the trapezoidal rule over the aperture, on any scale."""
    weights = radius.copy() if antenna.symmetry == "axial" else np.ones_like(radius)
    weights[[0, -1]] /= 2
    return weights


def best_factor(given: ComplexArray, sought: ComplexArray, area: Array) -> complex:
    """The multiple of one field that is nearest to another."""
    return complex(np.vdot(area * given, sought) / np.vdot(area * given, given))


@dataclass(frozen=True, eq=False)
class Correction(Displayed):
    """An antenna reshaped against its own edge field. Lengths are in the design's unit."""

    passes: tuple[CorrectionPass, ...]
    option: int
    rotated: bool
    zone: float
    #: The first and the last antenna by a wave method, if they were judged.
    before: "Analysis | None"
    after: "Analysis | None"
    #: Why the passes ended early, and why the antennas could not be judged.
    stopped: str | None = None
    unjudged: str | None = None

    @property
    def start(self) -> Antenna:
        return self.passes[0].antenna

    @property
    def antenna(self) -> Antenna:
        """The last pass's antenna. Its ``design`` holds the synthesized field, as tables."""
        return self.passes[-1].antenna

    @property
    def reflectors(self) -> Reflectors:
        return self.antenna.reflectors

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        from dualrefl.diffraction.wording import correction_warnings

        return correction_warnings(self)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, first = self.antenna.design, self.passes[0].edge_field.summary()
        shared = ("name", "length_unit", "model", "historical", "polarisation_deg", "signeg")
        checks = self.antenna.residuals
        return {
            **{key: first[key] for key in (*shared, "sub_wavelengths")},
            "option": self.option,
            "rotated": self.rotated,
            "zone": self.zone,
            "main_diameter": design.geometry.main_diameter,
            "feed_z": design.geometry.feed_offset,
            "sub_depth": self.antenna.sub_depth,
            "main_depth": self.antenna.main_depth,
            "passes": [one.summary() for one in self.passes],
            "stopped": self.stopped,
            "judge": self.after and self.after.method,
            "efficiency_before": self.before and self.before.aperture_efficiency,
            "efficiency_after": self.after and self.after.aperture_efficiency,
            "residuals": vars(checks) | {"passed": checks.passed},
            "warnings": list(self.warnings),
        }

    def _card(self) -> Card:
        from dualrefl.diffraction.wording import correction_rows
        from dualrefl.plots.correction import correction_figure

        return Card("Correction", correction_rows(self), correction_figure(self), self.warnings)
