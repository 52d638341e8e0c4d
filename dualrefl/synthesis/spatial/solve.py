"""An offset design in, an antenna out."""

import math
from dataclasses import replace

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.classical import classical_pair, mizuguchi_tilt
from dualrefl.synthesis.spatial.existence import refusal
from dualrefl.synthesis.spatial.layout import OffsetLayout
from dualrefl.synthesis.spatial.power import disc_powers
from dualrefl.synthesis.spatial.shaping import shape


def synthesize_offset(design: Design) -> OffsetAntenna:
    """Raises ImpossibleDesignError if no such antenna exists."""
    assert design.offset is not None
    if design.aperture_field.path is not None:
        raise InputError(
            "an offset design has a flat phase, so its [aperture] takes no path or phase"
        )
    layout, radius = _layout(design), design.geometry.main_diameter / 2
    # Overflow on the way to an impossible design is reported by the checks, in words.
    with np.errstate(all="ignore"):
        if design.aperture_field.amplitude is None:
            if not design.feed_pattern.power(np.linspace(0, layout.half_angle, 101)).max() > 0:
                raise refusal("feed_null")
            solution = classical_pair(layout)
        else:
            solution = shape(layout, disc_powers(design, layout))
    tilt_deg = design.offset.placement(design.geometry).feed_tilt_deg
    tilt_deg = math.degrees(layout.tilt) if tilt_deg is None else tilt_deg
    return OffsetAntenna(design, tilt_deg, radius * solution.path, solution)


def feed_tilt(design: Design) -> float:
    """The angle of an offset design's feed from +z toward +x, as given or else Mizuguchi's."""
    return _layout(design).tilt


def _layout(design: Design) -> OffsetLayout:
    assert design.offset is not None
    place, radius = design.offset.placement(design.geometry), design.geometry.main_diameter / 2
    layout = OffsetLayout(
        tilt=math.radians(place.feed_tilt_deg or 0.0),
        half_angle=math.radians(place.feed_half_angle_deg),
        sub_distance=place.sub_distance / radius,
        main_x=place.main_x / radius,
        main_z=place.main_z / radius,
        side=design.geometry.branch,
    )
    if place.feed_tilt_deg is not None:
        return layout
    with np.errstate(all="ignore"):
        return replace(layout, tilt=mizuguchi_tilt(layout))
