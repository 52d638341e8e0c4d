"""One pass of a correction, and how far its total field is from the wanted one."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dualrefl.galindo.diffraction.result import EdgeField
from dualrefl.galindo.diffraction.samples import ApertureFields
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import axial, cylindrical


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
        """The antenna of this pass."""
        return self.edge_field.antenna

    def summary(self) -> dict[str, Any]:
        """This pass's entry in summary.json."""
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
    fitted, residual = fitted_and_residual(wanted, total, area)
    power, slip = np.abs(fitted) ** 2, np.angle(total * fitted.conj())
    rms = np.sqrt(np.average(slip**2, weights=area * power))
    peak = np.abs(slip[power >= 0.01 * power.max()]).max()
    return CorrectionPass(
        edge_field, fields, fitted, residual, float(rms), float(peak), smoothing, obstacle
    )


def fitted_and_residual(
    given: ComplexArray, sought: ComplexArray, area: Array
) -> tuple[ComplexArray, float]:
    """One field scaled to fit another best, and the size of what is left over the other's own."""
    fitted = given * best_factor(given, sought, area)
    left = area @ np.abs(sought - fitted) ** 2 / (area @ np.abs(sought) ** 2)
    return fitted, float(np.sqrt(left))


def areas(antenna: Antenna, radius: Array) -> Array:
    """Weights of the trapezoidal rule over the aperture, on any scale."""
    weights = (axial if antenna.symmetry == "axial" else cylindrical).aperture_density(radius, 1.0)
    weights[[0, -1]] /= 2
    return np.asarray(weights)


def best_factor(given: ComplexArray, sought: ComplexArray, area: Array) -> complex:
    """The multiple of one field that is nearest to another."""
    return complex(np.vdot(area * given, sought) / np.vdot(area * given, given))
