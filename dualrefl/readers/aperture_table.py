"""An aperture field as a plain table: a radius, and an amplitude, a phase or both."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.readers.headings import Heading
from dualrefl.readers.quantities import QuantityTable, read_quantities
from dualrefl.readers.text import read_text

# The last radius may be rounded, as when inches have become millimetres.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class ApertureTable:
    """Columns against a rising radius. Lengths are in the design's unit."""

    radius: Array
    amplitude: Array | None
    phase: Array | None
    """Unwrapped, under exp(+jwt)."""
    path: Array | None
    warnings: tuple[str, ...]


def read_aperture_table(
    path: Path, columns: Sequence[str] | None, lit: tuple[float, float], length_unit: str
) -> ApertureTable:
    """Read a table that must cover the radii ``lit``. A whole diameter is folded over."""
    names = f"r_relative, r_{length_unit}, field_db, field_linear or phase_deg"
    table = read_quantities(path, read_text(path), columns, _is_complete, names)
    signed = _radii(table, lit[1], length_unit)
    order = np.argsort(signed, kind="stable")
    radius, which = np.unique(np.abs(signed).round(12), return_inverse=True)
    if radius.size < 2 or np.any((radius[[0, -1]] - lit) * [1, -1] > _ROUNDING * lit[1]):
        raise table.error(
            f"the radii run from {radius[0]:g} to {radius[-1]:g} {length_unit}, but the aperture "
            f"is lit from {lit[0]:g} to {lit[1]:g}. Extend the table: nothing is extrapolated."
        )
    radius[0], radius[-1] = min(radius[0], lit[0]), max(radius[-1], lit[1])

    def folded(values: Array) -> Array:
        means = np.bincount(which, values) / np.bincount(which)
        table.refuse_rows(
            np.abs(values - means[which]) > 1e-3 * np.abs(values).max(),
            "this radius comes twice with different values. The aperture is symmetric: keep one.",
        )
        return np.asarray(means)

    amplitude = phase = delay = None
    doubts: tuple[str, ...] = ()
    if (index := table.find("level")) is not None:
        field = table.field(index)
        table.refuse_rows(field < 0, "the amplitude is negative. If it is dB, head it field_db.")
        if not field.any():
            raise table.error("the amplitude is zero everywhere. Correct it.")
        amplitude = folded(field / field.max())
        if amplitude[-1] > 1.5 * amplitude[0] and amplitude.argmax() == amplitude.size - 1:
            doubts += (f"{path.name} is strongest at the rim. A taper in dB must be negative.",)
    if (index := table.find("phase")) is not None:
        angles = table.radians(index)
        # A phase that spans more than a turn is already unwrapped, however coarse its steps.
        if np.ptp(angles) <= 2 * np.pi * (1 + _ROUNDING):
            angles[order] = np.unwrap(angles[order])
        phase = folded(angles)
    if (index := table.find("path")) is not None:
        if phase is not None:
            raise table.error("there is both a phase and a path. Keep one.")
        heading = table.headings[index]
        if heading.unit not in METRES_PER_UNIT and (heading.unit or heading.has_unknown_words):
            raise table.ambiguous(index, "a unit of length", f"path_{length_unit}")
        scale = METRES_PER_UNIT[heading.unit or length_unit] / METRES_PER_UNIT[length_unit]
        delay = folded(table.values(index, "path") * scale)
    for index in table.unused:
        table.refuse_if_field(index, "field_db", "phase_deg")
    return ApertureTable(radius, amplitude, phase, delay, table.warnings + doubts)


def _is_complete(headings: list[Heading]) -> bool:
    quantities = {heading.quantity for heading in headings if not heading.component}
    return "radius" in quantities and not quantities.isdisjoint({"level", "phase", "path"})


def _radii(table: QuantityTable, rim: float, length_unit: str) -> Array:
    index = table.find("radius") or 0
    unit, values = table.headings[index].unit, table.values(index, "radius")
    end = float(np.abs(values).max())
    if not unit and abs(end / rim - 1) <= _ROUNDING:
        unit = length_unit
    elif not unit and abs(end - 1) <= _ROUNDING and rim > 1:
        unit = "relative"  # As lengths, these radii would not reach the rim.
    if unit == "relative":
        return values * rim
    if unit not in METRES_PER_UNIT:
        question = f"its unit, and ends at {end:g} where the rim is at {rim:g} {length_unit}"
        raise table.ambiguous(index, question, "r_relative", f"r_{length_unit}", shown="r_relative")
    return values * (METRES_PER_UNIT[unit] / METRES_PER_UNIT[length_unit])
