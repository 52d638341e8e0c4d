"""The pattern of a feed that a design takes from a file."""

import math
from dataclasses import replace

import numpy as np

from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Feed
from dualrefl.errors import InputError
from dualrefl.model.feeds.from_file import read_feed
from dualrefl.model.feeds.pattern import FeedPattern, phase_centre_from_path
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.units import wavenumber_per_ghz

_HARMLESS_PHASE_ERROR = math.radians(20)


def load_feed(feed: Feed, geometry: Geometry, wavenumber: float | None, unit: str) -> FeedPattern:
    """The pattern about its fitted phase centre, which is the point at ``geometry.feed_offset``."""
    assert feed.file is not None
    reading = read_feed(
        feed.file,
        half_angle_deg=geometry.feed_half_angle_deg,
        inner_angle_deg=geometry.feed_inner_angle_deg,
        frequency_ghz=wavenumber and wavenumber / wavenumber_per_ghz(unit),
        block=feed.block,
        columns=feed.columns,
        fit_terms=feed.fit_terms,
    )
    fit, is_ignored = reading.fit, feed.phase == "ignore"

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
        source=None if is_ignored else reading.own_modes,
    )
    if is_ignored or fit.has_flat_phase:
        return pattern
    if reading.frequency_ghz is None:
        raise InputError(
            f"{feed.file} has a phase pattern but no frequency, so the phase cannot become "
            'a length. Give the design frequency_ghz or wavelength, or set feed.phase = "ignore".'
        )
    wavenumber = reading.frequency_ghz * wavenumber_per_ghz(unit)
    cone = min(fit.inner_angle, geometry.cone[0]), fit.half_angle
    # Under exp(+jwt) a delay is a negative phase.
    centre = phase_centre_from_path(
        lambda theta: -fit.phase(theta) / wavenumber,
        *cone,
        geometry.sub_diameter or geometry.main_diameter,
    )
    return replace(pattern, phase_centre=centre, centre_range=cone)
