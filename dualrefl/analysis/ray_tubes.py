"""Geometrical optics: trace tubes of rays through the given surfaces, and sum the aperture."""

import math
from dataclasses import astuple, dataclass, replace

import numpy as np

from dualrefl.analysis.far_field import sum_over_rings
from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.ray_paths import RayPaths, follow_rays
from dualrefl.errors import InputError
from dualrefl.model.feeds.efficiency import taper_efficiency
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.model.surfaces.trapping import trapped_share
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.roots import increasing_root
from dualrefl_generated import axial, edge_waves, radiation, tubes

#: Tubes for each sum in turn, until two in a row agree.
TUBE_COUNTS = (1024, 2048, 4096, 8192, 16384)

#: Beyond this many lobes the tubes are too coarse, and an aperture's pattern is no guide anyway.
LOBES = 100


@dataclass(frozen=True)
class Budget:
    """The factors of the aperture efficiency by geometrical optics, each 1 if nothing is lost."""

    #: The feed's power that meets both reflectors.
    spillover: float
    #: The part of that which is not lost to unequal E- and H-plane patterns.
    cross_polar: float
    taper: float
    phase: float
    #: The shadows on the aperture: the subreflector's, and any of struts and the feed's body.
    blockage: float
    #: Random errors of the surfaces, by Ruze's law.
    surface: float
    #: What the faces of a lens do not reflect.
    transmission: float = 1.0

    @property
    def total(self) -> float:
        """The product of the factors."""
        return math.prod(astuple(self))


@dataclass(frozen=True)
class ApertureRings:
    """The aperture as rings: radii and height in radians, and each one's field times its area."""

    radius: Array
    height: float
    e_plane: ComplexArray
    h_plane: ComplexArray
    #: The widest angle at which the pattern holds.
    reach: float
    #: The share of the power in tubes that cross the others, where ray theory fails.
    crossed: float

    def __call__(self, theta: Array) -> ComplexArray:
        """E- and H-plane patterns [plane, angle], whose squared magnitudes are gains."""
        given = self.radius, self.e_plane, self.h_plane
        field = sum_over_rings(
            lambda at: radiation.aperture_pattern(at, *given), theta, len(self.radius)
        )
        return np.asarray(field * np.exp(1j * self.height * np.cos(theta)))


@dataclass(frozen=True)
class TracedTubes:
    """``theta`` and ``rays`` are of the rays that bound the tubes, and the rest of the tubes."""

    theta: Array
    rays: RayPaths
    #: The feed's E- and H-plane patterns, with the phase that they have in the aperture.
    planes: ComplexArray
    solid_angle: Array
    #: The aperture field times the area, for a pattern of 1.
    weight: Array
    #: The part that meets both reflectors, and the part that the subreflector would then stop.
    caught: Array
    hidden: Array
    #: The share of the field in each plane that the faces of a lens let through.
    through: Array | float = 1.0

    @property
    def power(self) -> Array:
        """As shares of the feed's. A pattern of gains integrates to 2 over cos(theta)."""
        return np.asarray(np.mean(np.abs(self.planes) ** 2, axis=0) * self.solid_angle / 2)


def _launch(sub: Profile, feed: FeedSource, count: int) -> tuple[Array, Array]:
    """Radii that bound so many tubes on the subreflector, and the feed's angle to each."""
    r = crowded_radii(sub, count + 1)
    z = sub.z(r) - feed.origin

    def miss(theta: Array) -> tuple[Array, Array]:
        return tubes.miss(theta, r, z, alpha=feed.centre(theta), alpha_slope=feed.centre(theta, 1))

    return r, increasing_root(miss, np.arctan2(r, z), 0.0, np.pi, 1e-14)


def trapped_feed_power(sub: Profile, feed: FeedSource) -> float:
    """The share of this feed's power on the subreflector that meets it a second time."""
    r, theta = _launch(sub, feed, 256)
    z = sub.z(r)
    leaving = tubes.leave_sub(theta, r, z - feed.origin, sub.slope(r))
    density = axial.feed_density(theta, np.abs(feed.fields(theta)[0]) ** 2)
    return trapped_share(sub, r, z, leaving.dx, leaving.dz, density * np.abs(np.gradient(theta)))


def _caustics(start: Array, end: Array, angle: Array) -> Array:
    """On one leg, a tube collapses where it crosses the axis and where its width changes sign."""
    mean = middles(np.unwrap(angle))
    first, last = (tubes.miss(mean, *np.diff(points)).distance for points in (start, end))
    on_axis = middles(start[0]) * middles(end[0]) < 0
    return np.asarray(on_axis.astype(float) + (first * last < 0))


def _share(radii: Array, inner: float, outer: float) -> Array:
    """The fraction of each interval between the radii that lies between two others."""
    inside = radii.clip(inner, outer)
    widths, whole = np.diff(radii), (inside == radii)[1:].astype(float)
    return np.asarray(np.divide(np.diff(inside), widths, out=whole, where=widths != 0))


def _crossed_share(x: Array, power: Array) -> float:
    """Orderly tubes all lie on one side of the axis, and all follow each other one way."""
    kinds = 2 * (middles(x) > 0) + (np.diff(x) > 0)
    return float(1 - np.bincount(kinds, power).max() / power.sum())


def middles(values: Array) -> Array:
    """For each tube, the mean of a value on its two rays."""
    return (values[..., 1:] + values[..., :-1]) / 2


def trace_tubes(reflectors: Reflectors, feed: FeedSource, count: int) -> TracedTubes:
    """Carry the feed's field to the aperture, in so many tubes."""
    k, sub, main = feed.wavenumber, reflectors.sub, reflectors.main
    r, theta = _launch(sub, feed, count)
    rays = follow_rays(reflectors, r, theta, feed.origin)
    radii = k * np.abs(rays.on_aperture[0])
    tube = tubes.ray_tube(theta[:-1], theta[1:], radii[:-1], radii[1:])
    on_metal = _share(np.abs(rays.on_main[0]), main.inner_radius, main.outer_radius)
    caught = np.minimum(on_metal, _share(radii, 0, k * main.outer_radius))
    caustics = _caustics(rays.on_sub, rays.on_main, rays.second)
    caustics += _caustics(rays.on_main, rays.on_aperture, rays.third)
    # The weights hold the spreading. The kernel's time factor is exp(-iwt).
    phasor = edge_waves.carried(middles(rays.path), 1.0, 1.0, k, 1.0, caustics=caustics).conj()
    return TracedTubes(
        theta=theta,
        rays=rays,
        planes=np.array(feed.fields(middles(theta))) * phasor,
        solid_angle=tube.solid_angle,
        weight=tube.weight,
        caught=caught * rays.arrived[:-1] * rays.arrived[1:],
        hidden=_share(radii, k * sub.inner_radius, k * sub.outer_radius),
    )


def integrate_aperture(
    arriving: TracedTubes, main: Profile, k: float, blockage: bool, surface: float
) -> tuple[ApertureRings, Budget]:
    """The aperture's field and its budget. ``surface`` is entered in the budget only."""
    traced, size = (
        replace(arriving, planes=arriving.planes * arriving.through),
        k * main.outer_radius,
    )
    co, caught, x = traced.planes.mean(axis=0), traced.caught, traced.rays.on_aperture[0]
    power = traced.power @ caught
    co_powers = np.abs(co) ** 2 * caught * traced.solid_angle / 2
    in_phase, whole = np.abs(co) @ (caught * traced.weight), abs(co @ (caught * traced.weight))
    weights = caught * (1 - blockage * traced.hidden) * traced.weight
    require_rays(abs(co @ weights))
    budget = Budget(
        spillover=float(arriving.power @ caught),
        cross_polar=float(co_powers.sum() / power),
        taper=float(taper_efficiency(in_phase, co_powers.sum(), size**2)),
        phase=float((whole / in_phase) ** 2),
        blockage=float((abs(co @ weights) / whole) ** 2),
        surface=surface,
        transmission=float(power / (arriving.power @ caught)),
    )
    reach = math.asin(min(1.0, LOBES * math.pi / size))
    height = k * float(main.z(main.outer_radius))
    e_plane, h_plane = traced.planes * weights
    radius, crossed = middles(k * np.abs(x)), _crossed_share(x, co_powers)
    return ApertureRings(radius, height, e_plane, h_plane, reach, crossed), budget


def require_rays(field: float) -> None:
    """Refuse surfaces that leave no field in the aperture."""
    if not field > 0:
        raise InputError(
            "no ray from the feed meets both reflectors and leaves past the subreflector; check "
            "that the surfaces and geometry.feed_offset belong together"
        )
