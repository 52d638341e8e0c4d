"""The feed and the aperture field that a design takes from files."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.design.aperture import ApertureField
from dualrefl.errors import InputError
from dualrefl.feeds.from_file import read_feed
from dualrefl.feeds.pattern import FeedPattern, phase_centre_from_path
from dualrefl.feeds.reading import FeedReading
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.curves import Table
from dualrefl.numerics.units import wavenumber_per_ghz
from dualrefl.numerics.user_functions import smooth_curve
from dualrefl.readers.aperture_table import read_aperture_table

if TYPE_CHECKING:
    from dualrefl.design.schema import Design

_HARMLESS_PHASE_ERROR = math.radians(20)


def feed_reading(design: "Design") -> FeedReading:
    """The design's feed file, fitted over the design's cone."""
    feed, wavenumber = design.feed, design.wavenumber
    assert feed.file is not None
    return read_feed(
        feed.file,
        half_angle_deg=design.geometry.feed_half_angle_deg,
        frequency_ghz=wavenumber and wavenumber / wavenumber_per_ghz(design.length_unit),
        block=feed.block,
        columns=feed.columns,
        fit_terms=feed.fit_terms,
    )


def load_feed(design: "Design") -> FeedPattern:
    """The pattern about its fitted phase centre, which is the point at ``geometry.feed_offset``."""
    reading = feed_reading(design)
    fit, is_ignored = reading.fit, design.feed.phase == "ignore"

    def planes(theta: Array) -> tuple[ComplexArray, ComplexArray]:
        e_plane, h_plane = np.abs(fit.planes(theta)) + 0j if is_ignored else fit.planes(theta)
        return e_plane, h_plane

    warnings = reading.warnings
    if is_ignored and reading.phase_error > _HARMLESS_PHASE_ERROR:
        warnings += (
            f"The feed's phase varies by {math.degrees(reading.phase_error):.0f} degrees over the "
            'cone. With phase = "ignore" that is neither shaped for nor counted in the gain.',
        )
    pattern = FeedPattern(
        fit.power,
        extent=max(float(fit.theta[-1]), fit.half_angle),
        knots=fit.knots,
        planes=planes,
        warnings=warnings,
        power_fraction=reading.mode.kept_fraction,
        reading=reading,
    )
    if is_ignored or fit.has_flat_phase:
        return pattern
    if reading.frequency_ghz is None:
        raise InputError(
            f"{design.feed.file} has a phase pattern but no frequency, so the phase cannot become "
            'a length. Give the design frequency_ghz or wavelength, or set feed.phase = "ignore".'
        )
    wavenumber = reading.frequency_ghz * wavenumber_per_ghz(design.length_unit)
    cone = 0.0, fit.half_angle
    # Under exp(+jwt) a delay is a negative phase.
    centre = phase_centre_from_path(
        lambda theta: -fit.phase(theta) / wavenumber, *cone, design.geometry.sub_diameter
    )
    return replace(pattern, phase_centre=centre, centre_range=cone)


def load_aperture(design: "Design") -> ApertureField:
    """The table is a specification, not a measurement: the curves pass through every row."""
    file, geometry = design.aperture.file, design.geometry
    assert file is not None
    lit = geometry.inner_diameter / 2, geometry.main_diameter / 2
    table = read_aperture_table(file, design.aperture.columns, lit, design.length_unit)
    field = ApertureField(np.ones_like, warnings=table.warnings)
    if table.amplitude is not None:
        amplitude = Table(table.radius, table.amplitude).without_undershoot()
        field = replace(field, amplitude=amplitude, knots=amplitude.knots)
    path = table.path
    if table.phase is not None and np.ptp(table.phase) > 0:
        if design.wavenumber is None:
            raise InputError(
                f"{file} gives a phase, which needs a frequency to become a length. Give the "
                "design frequency_ghz or wavelength."
            )
        path = -table.phase / design.wavenumber
    if path is None or np.ptp(path) == 0:
        return field
    return replace(field, path=smooth_curve(Table(table.radius, path), *lit, lit[1], str(file)))
