"""An offset design in, an antenna out."""

import math
from contextlib import suppress
from itertools import islice

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError, InputError
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.classical import classical_pair, layout_of
from dualrefl.synthesis.spatial.existence import (
    NARROWER_CLASSICAL_CONE,
    NARROWER_CONE,
    OF_LAYOUT,
    refusal,
)
from dualrefl.synthesis.spatial.power import disc_powers
from dualrefl.synthesis.spatial.remedies import cures, no_cure
from dualrefl.synthesis.spatial.shaping import shape


def synthesize_offset(design: Design) -> OffsetAntenna:
    """Raises ImpossibleDesignError, with what to change, if no such antenna exists."""
    try:
        return solve_offset(design)
    except ImpossibleDesignError as error:
        message = str(error)
        if error.quantity in OF_LAYOUT:
            message += f" {_advice(design)}"
        elif design.offset is not None and design.offset.form == "classical":
            message = message.replace(NARROWER_CONE, NARROWER_CLASSICAL_CONE)
        raise ImpossibleDesignError(message, error.quantity) from None


def _advice(design: Design) -> str:
    """Shaping takes far longer than a classical pair, so only a few cures are put to it."""
    confirmed = []
    for words, changed in islice(cures(design, lambda _: True), 3):
        with suppress(InputError, ImpossibleDesignError):
            solve_offset(changed)
            confirmed.append(words)
    return f"It can be made with {'; or with '.join(confirmed)}." if confirmed else no_cure(design)


def solve_offset(design: Design) -> OffsetAntenna:
    """The same, but a refusal does not wait for a search for its cure."""
    assert design.offset is not None
    if design.aperture_field.path is not None:
        raise InputError(
            "an offset design has a flat phase, so its [aperture] takes no path or phase"
        )
    layout, radius = layout_of(design), design.geometry.main_diameter / 2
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
    return layout_of(design).tilt
