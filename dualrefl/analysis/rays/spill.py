"""Where rays take all of the feed's power, for the noise."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.budget import Tubes
from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.feed import SpaceFeed
from dualrefl.analysis.far_field import FarField, directions
from dualrefl.analysis.rays.meridional import MeridionalTubes, middles
from dualrefl.analysis.rays.paths import feed_angle
from dualrefl.analysis.rays.spatial import SpatialTrace
from dualrefl.analysis.sky import PowerSpread, evenly, spread_of
from dualrefl.numerics.arrays import Array, Flags
from dualrefl.numerics.panels import edges_between

#: The precision of the spillover where each meridian must find the rims for itself.
_ENOUGH = 1e-4


class Misses(NamedTuple):
    """The rays that get past a mirror."""

    #: Whether the feed sees the sky or the ground toward each theta and phi.
    is_open: Callable[[Array, Array], Flags]
    #: Panels of theta over which that is summed.
    edges: Array
    #: The power of each tube that misses the main reflector, and its direction.
    power: Array
    theta: Array
    #: None for tubes that go all round the axis.
    phi: Array | None


def ray_spread(case: Case, tubes: Tubes, field: FarField, misses: Misses) -> PowerSpread:
    """The power of each ray, in the direction in which it leaves.

    What crosses the aperture takes the aperture's pattern. What meets metal out of turn, such as
    the feed's back lobes on the dish, is spread evenly over the half space ahead.
    """
    feed, meridians = SpaceFeed(case.feed, case.polarisation), case.meridians

    def spilled_gain(theta: Array, phi: Array) -> Array:
        electric = feed.pattern(directions(theta, phi).reshape(3, -1)).reshape(3, *theta.shape)
        return np.asarray(np.sum(np.abs(electric) ** 2, axis=0) * misses.is_open(theta, phi))

    direct = spread_of(spilled_gain, misses.edges, meridians, min(field.precision, _ENOUGH))
    beam, past_main = field.spread(meridians), _past_main(misses, meridians.azimuths)
    in_beam = float(tubes.passed @ (tubes.caught * tubes.clear))
    absorbed = float((tubes.sent - tubes.passed) @ tubes.caught)
    stray = (
        case.feed.pattern.power_fraction - in_beam - absorbed - direct.total - misses.power.sum()
    )
    scale = in_beam / beam.total

    def within(theta: Array) -> Array:
        spilled = direct.within(theta) + past_main(theta) + stray * evenly(theta, 0.0)
        return np.asarray(scale * beam.within(theta) + spilled)

    return PowerSpread(within, beam.meridians)


def _past_main(misses: Misses, azimuths: Array) -> Callable[[Array], Array]:
    """As `PowerSpread.within`. Each tube counts on the meridian nearest to its own."""
    if misses.phi is None:
        order = np.argsort(misses.theta)
        rising = misses.theta[order], np.cumsum(misses.power[order])
        return lambda theta: np.asarray(np.interp(theta, *rising, left=0.0))
    count = len(azimuths)
    nearest = np.rint((misses.phi - azimuths[0]) * count / math.tau).astype(int) % count

    def within(theta: Array) -> Array:
        inside = misses.power * (misses.theta < theta[nearest])
        return np.asarray(count * np.bincount(nearest, inside, count), float)

    return within


def meridional_misses(case: Case, traced: MeridionalTubes) -> Misses:
    main, pattern = case.system.profiles.main, case.feed.pattern
    radius = np.abs(middles(traced.rays.on_main[0]))
    beside = (radius < main.inner_radius) | (radius > main.outer_radius)
    rims = np.array([main.outer_radius, main.inner_radius])
    hole, edge = traced.theta[[0, -1]]
    to_main = np.maximum(np.abs(feed_angle(rims, main.z(rims), case.feed.origin)), edge)

    def is_open(theta: Array, _phi: Array) -> Flags:
        """Through the subreflector's hole, round its rim, and behind."""
        round_rim = (theta > edge) & (theta < to_main[0])
        return np.asarray((theta < hole) | round_rim | (theta > to_main.max()))

    edges = edges_between(0, pattern.extent, [*pattern.knots, hole, edge, *to_main])
    heading = np.arccos(np.cos(middles(traced.rays.second)))
    return Misses(is_open, edges, traced.sent * (1 - traced.caught) * beside, heading, None)


def spatial_misses(trace: SpatialTrace) -> Misses:
    mirrors, (x, y, z) = trace.mirrors, trace.headings

    def is_open(theta: Array, phi: Array) -> Flags:
        toward, feed = directions(theta, phi), mirrors.feed.position
        return ~(mirrors.sub.hides(feed, toward) | mirrors.main.hides(feed, toward))

    power = trace.tubes.sent * (1 - trace.tubes.caught)
    heading = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
    return Misses(is_open, np.linspace(0, math.pi, 31), power, *heading)
