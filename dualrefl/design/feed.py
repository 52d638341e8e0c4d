"""Turn a design's [feed] table into a pattern."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Feed
from dualrefl.errors import InputError
from dualrefl.model.feeds.models import beam_pattern, cosine_power, gaussian_power
from dualrefl.model.feeds.pattern import FeedPattern, phase_centre_from_path
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Table
from dualrefl.numerics.user_functions import CheckedFunction, smooth_curve


def feed_pattern(
    feed: Feed, geometry: Geometry, wavenumber: float | None, unit: str
) -> FeedPattern:
    """The power and the phase front that the design gives its feed."""
    if feed.file is not None:
        # The fit needs SciPy, which takes longer to import than a thousand designs to solve.
        from dualrefl.design.feed_file import load_feed

        return load_feed(feed, geometry, wavenumber, unit)

    if feed.has_size:
        return _sized_pattern(feed, geometry.cone[1], wavenumber)
    if isinstance(feed.power, FeedPattern):
        return feed.power

    cone = geometry.cone
    for name in ("power", "path", "phase_centre"):
        if isinstance(table := getattr(feed, name), Table) and table.x[-1] > 2.001 * math.pi:
            raise InputError(f"feed.{name} runs to {table.x[-1]:g}: give its angles in radians")
    pattern = model_pattern(feed, cone[1]) if feed.model else _given_pattern(feed, cone)
    size = geometry.sub_diameter or geometry.main_diameter
    if feed.phase == "shape" and feed.phase_centre is not None:
        centre = smooth_curve(feed.phase_centre, *cone, size, "feed.phase_centre")
    elif feed.phase == "shape" and feed.path is not None:
        centre = phase_centre_from_path(
            smooth_curve(feed.path, *cone, size, "feed.path"), *cone, size
        )
    else:
        return pattern
    return replace(pattern, phase_centre=centre, centre_range=cone)


def model_pattern(feed: Feed, half_angle: Array | float) -> FeedPattern:
    """The pattern of a model with no size. Its numbers may be arrays, one entry to a design."""
    if feed.exponent is not None:
        return FeedPattern(partial(cosine_power, exponent=feed.exponent), extent=math.pi / 2)
    assert feed.taper_db is not None
    return FeedPattern(partial(gaussian_power, taper_db=feed.taper_db, half_angle=half_angle))


def _sized_pattern(feed: Feed, half_angle: float, wavenumber: float | None) -> FeedPattern:
    if wavenumber is None:
        raise InputError(
            f"the {feed.model} model needs a frequency: give the design frequency_ghz or wavelength"
        )
    if feed.waist is not None:
        return beam_pattern(feed.waist, wavenumber)
    from dualrefl.model.feeds.horn import CorrugatedHorn  # It needs SciPy too.

    assert feed.mouth_diameter is not None and feed.flare_half_angle_deg is not None
    flare = math.radians(feed.flare_half_angle_deg)
    horn = CorrugatedHorn(feed.mouth_diameter / 2, flare, half_angle)
    return horn.flat_pattern(wavenumber) if feed.phase == "ignore" else horn.pattern(wavenumber)


def _given_pattern(feed: Feed, cone: tuple[float, float]) -> FeedPattern:
    assert feed.power is not None
    if not isinstance(feed.power, Table):
        # A formula such as cos(theta)**16 would otherwise grow a second beam behind the feed.
        return FeedPattern(CheckedFunction(feed.power, "feed.power"), extent=math.pi / 2)

    feed.power.require_range(*cone, "feed.power, in radians,")
    table = feed.power.mirrored().without_undershoot()
    warnings: tuple[str, ...] = ()
    if table.x[-1] < math.pi * (1 - 1e-9) and table.y[-1] > 1e-3 * table.y.max():
        end = math.degrees(table.x[-1])
        warnings = (
            f"The feed's table ends at {end:.4g} degrees; spillover beyond it is left out.",
        )
    return FeedPattern(
        lambda theta: table(np.maximum(theta, table.x[0])),
        extent=min(float(table.x[-1]), math.pi),
        knots=table.knots,
        warnings=warnings,
    )
