"""Geometrical optics: trace tubes of rays through the given surfaces, and sum the aperture."""

import math
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.roots import increasing_root
from dualrefl.surfaces.profile import Profile, Reflectors
from dualrefl.surfaces.trapping import meets_again
from dualrefl.waves.far_field import sum_over_rings
from dualrefl.waves.illumination import Illumination
from dualrefl.waves.resampling import crowded_radii
from dualrefl_generated import radiation, tubes

#: Tubes for each sum in turn, until two in a row agree.
TUBE_COUNTS = (1024, 2048, 4096, 8192, 16384)

#: Beyond this many lobes the tubes are too coarse, and an aperture's pattern is no guide anyway.
_LOBES = 100


@dataclass(frozen=True)
class Budget:
    """The factors of the aperture efficiency by geometrical optics, each 1 if nothing is lost."""

    #: The feed's power that meets both reflectors.
    spillover: float
    #: The part of that which is not lost to unequal E- and H-plane patterns.
    cross_polar: float
    taper: float
    phase: float
    #: The subreflector's shadow on the aperture.
    blockage: float
    #: Random errors of the surfaces, by Ruze's law.
    surface: float

    @property
    def total(self) -> float:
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


class _Rays(NamedTuple):
    theta: Array
    main_radius: Array
    #: Negative beyond the axis.
    aperture_x: Array
    #: From the plane through the feed's origin that is normal to the ray, to the aperture.
    path: Array
    arrived: NDArray[np.bool_]
    #: How many caustics each tube between two rays has touched.
    caustics: NDArray[np.int_]


def _launch(feed: Illumination, r: Array, z: Array) -> Array:
    """The angle of the feed's ray to each point, when the phase centre moves with that angle."""

    def offset(theta: Array) -> tuple[Array, Array]:
        ahead, sine, cosine = z - feed.centre(theta), np.sin(theta), np.cos(theta)
        return ahead * sine - r * cosine, ahead * cosine + (r - feed.centre(theta, 1)) * sine

    return increasing_root(offset, np.arctan2(r, z), 0.0, np.pi, 1e-14)


def _continued(profile: Profile, x: Array) -> tuple[Array, Array]:
    """Height and dz/dx either side of the axis, continued beyond each rim by its tangent."""
    radius = np.abs(x).clip(profile.inner_radius, profile.outer_radius)
    slope = profile.slope(radius)
    return profile.z(radius) + slope * (np.abs(x) - radius), np.sign(x) * slope


def _leave_sub(sub: Profile, feed: Illumination, count: int) -> tuple[Array, ...]:
    """Each ray's angle at the feed, its point (r, z) on the subreflector, and its way on."""
    r = crowded_radii(sub, count + 1)
    z = sub.z(r)
    theta = _launch(feed, r, z - feed.origin)
    return theta, r, z, *tubes.reflected_ray(np.sin(theta), np.cos(theta), sub.slope(r))


def trapped_share(sub: Profile, feed: Illumination) -> float:
    """How much of the power that the subreflector reflects meets it a second time."""
    theta, *leaving = _leave_sub(sub, feed, 256)
    power = np.abs(feed.fields(theta)[0]) ** 2 * np.abs(np.gradient(np.cos(theta)))
    return float(power @ meets_again(sub, *leaving) / power.sum())


def _caustics(start: Array, end: Array, dx: Array, dz: Array) -> NDArray[np.int_]:
    """On one leg, a tube collapses where it crosses the axis and where its width changes sign."""
    widths = [np.diff(x) * _middles(dz) - np.diff(z) * _middles(dx) for x, z in (start, end)]
    on_axis = _middles(start[0]) * _middles(end[0]) < 0
    return np.asarray(on_axis.astype(int) + (widths[0] * widths[1] < 0))


def _trace(reflectors: Reflectors, feed: Illumination, count: int) -> _Rays:
    sub, main = reflectors.sub, reflectors.main
    theta, r, z, dx, dz = _leave_sub(sub, feed, count)

    def depth(length: Array) -> tuple[Array, Array]:
        height, slope = _continued(main, r + length * dx)
        return height - z - length * dz, slope * dx - dz

    aperture = float(main.z(main.outer_radius))
    size = main.outer_radius + main.depth + float(np.abs(z - aperture).max())
    second = increasing_root(depth, np.full_like(r, size / 2), 0.0, 2 * size, 1e-13 * size)
    x = r + second * dx
    height, slope = _continued(main, x)
    out_x, out_z = tubes.reflected_ray(dx, dz, slope)
    arrived = (np.abs(height - z - second * dz) < 1e-9 * size) & (out_z > 1e-3)
    arrived &= ~meets_again(sub, r, z, dx, dz)
    third = (aperture - height) / np.where(arrived, out_z, 1)
    first = r * np.sin(theta) + (z - feed.origin) * np.cos(theta)
    on_sub, on_main = np.array([r, z]), np.array([x, height])
    on_aperture = on_main + third * np.array([out_x, out_z])
    caustics = _caustics(on_sub, on_main, dx, dz) + _caustics(on_main, on_aperture, out_x, out_z)
    return _Rays(theta, np.abs(x), on_aperture[0], first + second + third, arrived, caustics)


def _share(radii: Array, inner: float, outer: float) -> Array:
    """The fraction of each interval between the radii that lies between two others."""
    inside = radii.clip(inner, outer)
    widths, whole = np.diff(radii), (inside == radii)[1:].astype(float)
    return np.asarray(np.divide(np.diff(inside), widths, out=whole, where=widths != 0))


def _crossed_share(x: Array, power: Array) -> float:
    """Orderly tubes all lie on one side of the axis, and all follow each other one way."""
    kinds = 2 * (_middles(x) > 0) + (np.diff(x) > 0)
    return float(1 - np.bincount(kinds, power).max() / power.sum())


def _middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def integrate_aperture(
    reflectors: Reflectors, feed: Illumination, blockage: bool, surface: float, count: int
) -> tuple[ApertureRings, Budget]:
    """The aperture's field and its budget. ``surface`` is entered in the budget only."""
    k, sub, main = feed.wavenumber, reflectors.sub, reflectors.main
    rays = _trace(reflectors, feed, count)
    radii = k * np.abs(rays.aperture_x)
    tube = tubes.ray_tube(rays.theta[:-1], rays.theta[1:], radii[:-1], radii[1:])
    size = k * main.outer_radius
    on_metal = _share(rays.main_radius, main.inner_radius, main.outer_radius)
    caught = np.minimum(on_metal, _share(radii, 0, size)) * rays.arrived[:-1] * rays.arrived[1:]
    clear = 1 - blockage * _share(radii, k * sub.inner_radius, k * sub.outer_radius)
    planes = np.array(feed.fields(_middles(rays.theta))) * np.exp(-1j * k * _middles(rays.path))
    planes *= 1j**rays.caustics  # each one advances the phase by a quarter of a turn
    co = planes.mean(axis=0)

    # A pattern of gains integrates to 2 over cos(theta).
    power = np.mean(np.abs(planes) ** 2, axis=0) @ (caught * tube.solid_angle) / 2
    co_power = np.abs(co) ** 2 @ (caught * tube.solid_angle) / 2
    in_phase, whole = np.abs(co) @ (caught * tube.weight), abs(co @ (caught * tube.weight))
    weights = caught * clear * tube.weight
    if not abs(co @ weights) > 0:
        raise InputError(
            "no ray from the feed meets both reflectors and leaves past the subreflector; check "
            "that the surfaces and geometry.feed_offset belong together"
        )
    budget = Budget(
        spillover=float(power),
        cross_polar=float(co_power / power),
        taper=float((in_phase / size) ** 2 / co_power),
        phase=float((whole / in_phase) ** 2),
        blockage=float((abs(co @ weights) / whole) ** 2),
        surface=surface,
    )
    reach = math.asin(min(1.0, _LOBES * math.pi / size))
    height = k * float(main.z(main.outer_radius))
    crossed = _crossed_share(rays.aperture_x, np.abs(co) ** 2 * caught * tube.solid_angle)
    e_plane, h_plane = planes * weights
    return ApertureRings(_middles(radii), height, e_plane, h_plane, reach, crossed), budget
