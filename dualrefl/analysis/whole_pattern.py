"""Where all of the feed's power goes, by each method, for the mean of two polarisations."""

import math
from collections.abc import Callable

import numpy as np

from dualrefl.analysis.currents import Currents
from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.ray_paths import feed_angle
from dualrefl.analysis.ray_tubes import TUBE_COUNTS, ApertureRings, middles, trace_tubes
from dualrefl.analysis.shadows import Shadows
from dualrefl.analysis.sky import PowerSpread, spread_of
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.panels import edges_between

_LOBES_A_PANEL = 2


def wave_spread(currents: Currents) -> PowerSpread:
    """The fields of the feed and of both reflectors, added over the whole sphere."""
    feed = currents.sub.feed
    rim = feed.wavenumber * currents.main.profile.outer_radius
    edges = np.union1d(_lobe_edges(rim, np.pi), feed.pattern.extent)
    return _spread(currents.whole_field, edges)


def ray_spread(
    reflectors: Reflectors, feed: FeedSource, aperture: ApertureRings, blockage: bool
) -> PowerSpread:
    """The power of each ray, in the direction in which it leaves.

    What crosses the aperture takes the aperture's pattern. What meets metal out of turn, such as
    the feed's back lobes on the dish, is spread evenly over the half space ahead.
    """
    traced, main = trace_tubes(reflectors, feed, TUBE_COUNTS[-1]), reflectors.main
    rays, power = traced.rays, traced.power
    beam = _spread(aperture, _lobe_edges(feed.wavenumber * main.outer_radius, aperture.reach))
    in_beam = float(power @ (traced.caught * (1 - blockage * traced.hidden)))

    radius = np.abs(middles(rays.on_main[0]))
    passing = power * (1 - traced.caught)
    passing *= (radius < main.inner_radius) | (radius > main.outer_radius)
    heading = np.arccos(np.cos(middles(np.unwrap(rays.second))))
    order = np.argsort(heading)
    past_main = heading[order], np.cumsum(passing[order])

    direct = _spread(feed.fields, edges_between(0, feed.pattern.extent, feed.pattern.knots))
    ends = np.array([main.outer_radius, main.inner_radius])
    to_main = np.maximum(np.abs(feed_angle(ends, main.z(ends), feed.origin)), traced.theta[-1])
    # The feed sees past the metal through the subreflector's hole, round its rim, and behind.
    gaps = (0.0, traced.theta[0]), (traced.theta[-1], to_main[0]), (to_main.max(), np.pi)

    def spilled(theta: Array) -> Array:
        cones = [(theta.clip(*gap), np.array(gap[:1])) for gap in gaps]
        from_feed = sum(direct.within(to) - direct.within(start) for to, start in cones)
        return np.asarray(from_feed + np.interp(theta, *past_main, left=0.0))

    stray = direct.total - in_beam - float(spilled(np.array([np.pi]))[0])
    scale = in_beam / beam.total
    return PowerSpread(
        lambda theta: scale * beam.within(theta) + spilled(theta) + stray * _evenly(theta, 0.0)
    )


def with_scattering(spread: PowerSpread, shadows: Shadows) -> PowerSpread:
    """Take what the obstacles stop out of the forward pattern, and spread it over half spaces."""
    ahead, behind = spread.total * shadows.ahead, spread.total * shadows.behind
    forward = float(spread.within(np.array([np.pi / 2]))[0])

    def within(theta: Array) -> Array:
        taken = (ahead + behind) * spread.within(np.minimum(theta, np.pi / 2)) / forward
        scattered = ahead * _evenly(theta, 0.0) + behind * _evenly(theta, np.pi / 2)
        return spread.within(theta) - taken + scattered

    return PowerSpread(within) if ahead + behind else spread


def _evenly(theta: Array, start: float) -> Array:
    """The share within theta of a half space that begins at the angle ``start``."""
    return np.asarray(math.cos(start) - np.cos(theta.clip(start, start + np.pi / 2)))


def _lobe_edges(rim: float, reach: float) -> Array:
    """For an aperture whose radius is ``rim`` radians."""
    return np.linspace(0, reach, 2 + int(reach * rim / (np.pi * _LOBES_A_PANEL)))


def _spread(
    planes: Callable[[Array], ComplexArray | tuple[ComplexArray, ComplexArray]], edges: Array
) -> PowerSpread:
    def gain(theta: Array, _phi: Array) -> Array:
        return np.asarray(np.mean(np.abs(planes(theta.ravel())) ** 2, axis=0)).reshape(theta.shape)

    return spread_of(gain, edges)
