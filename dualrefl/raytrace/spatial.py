"""Follow rays through two mirrors in three dimensions, and compare with an offset design.

A mirror is known only by its points, over a unit disc of complex parameters. Its normals come
from differencing them. Vectors have x, y and z on their last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl.raytrace.residuals import RAYS, Residuals

#: The points of the subreflector and of the main reflector.
Points = Callable[[ComplexArray], tuple[Array, Array]]

_STEP = 5e-4
#: Central differences of the fourth order, along x and along y.
_OFFSETS = _STEP * np.outer([1, 1j], [-2, -1, 1, 2])
_WEIGHTS = np.array([1, -8, 8, -1]) / (12 * _STEP)
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_RINGS = 10
_NODES, _NODE_WEIGHTS = legendre.leggauss(20)


def trace_in_space(
    design: Design, tilt: float, points: Points, normals: Points | None = None
) -> Residuals:
    """``tilt`` is the feed's, in radians. The disc's rim must stand for the mirrors' rims.

    ``normals`` are those that are stated for the mirrors. They are checked, and no ray reads them.
    """
    assert design.offset is not None
    radius = design.geometry.main_diameter / 2
    # A sunflower's seeds: evenly spread, with no symmetry that an error could hide in.
    count = np.arange(RAYS)
    seeds = np.sqrt((count + 0.5) / RAYS) * np.exp(1j * _GOLDEN_ANGLE * count) * (1 - 4 * _STEP)
    sub, main = (_Mirror(points, index) for index in range(2))
    # Rays that carry next to no power crowd onto one point, where no tangent can be measured.
    areas = np.array([_length(np.cross(*mirror.tangents(seeds))) for mirror in (sub, main)])
    seeds = seeds[(areas / areas.mean(axis=1, keepdims=True)).min(axis=0) > 1e-2]

    first = _unit(sub.point(seeds))
    on_sub, second = sub.reflect(np.zeros(3), first, seeds)
    on_main, third = main.reflect(on_sub, second, seeds)
    path = _length(on_sub) + _length(on_main - on_sub) - on_main[:, 2] / third[:, 2]
    slope = None
    if normals is not None:
        true = _unit(np.array([np.cross(*mirror.tangents(seeds)) for mirror in (sub, main)]))
        slope = float(_length(np.cross(true, normals(seeds))).max())
    return Residuals(
        snell_sub=float(_angle(second, main.point(seeds) - on_sub).max()),
        snell_main=float(_angle(third, np.array([0, 0, 1.0])).max()),
        path_length=float(np.ptp(path)) / radius,
        power=_power_residual(design, tilt, points),
        slope=slope,
    )


@dataclass(frozen=True)
class _Mirror:
    points: Points
    index: int

    def point(self, at: ComplexArray) -> Array:
        return self.points(at)[self.index]

    def tangents(self, at: ComplexArray) -> Array:
        return np.asarray(np.einsum("k,dkpv->dpv", _WEIGHTS, self.point(at + _OFFSETS[..., None])))

    def reflect(self, origin: Array, direction: Array, near: ComplexArray) -> tuple[Array, Array]:
        """Where each ray meets the mirror, near the parameter ``near``, and where it then goes."""
        at, system = near, np.stack([*self.tangents(near), -direction], axis=-1)
        for _ in range(4):
            step = np.linalg.solve(system, (origin - self.point(at))[..., None])[..., 0]
            at = at + step[:, 0] + 1j * step[:, 1]
            at = at / np.maximum(np.abs(at), 1)
        normal = _unit(np.cross(*self.tangents(at)))
        return self.point(at), direction - 2 * normal * _dot(direction, normal)[:, None]


def _power_residual(design: Design, tilt: float, points: Points) -> float | None:
    """Of tubes that tile the disc, and of the tube between its rim's rays and the wanted rims."""
    assert design.offset is not None
    feed, aperture, geometry = design.feed_pattern, design.aperture_field, design.geometry
    if (amplitude := aperture.amplitude) is None:
        return None
    radius, cone = geometry.main_diameter / 2, geometry.cone[1]
    sent = Antiderivative(lambda t: feed.power(t) * np.sin(t), edges_between(0, cone, feed.knots))
    lit = edges_between(0, radius, aperture.knots)
    wanted = Antiderivative(lambda r: amplitude(r) ** 2 * r, lit)

    on_sub, on_main = points(_tube_walls())
    x, y, z = np.moveaxis(_unit(on_sub), -1, 0)
    at_feed = x * np.cos(tilt) - z * np.sin(tilt) + 1j * y
    theta = np.arctan2(np.abs(at_feed), x * np.sin(tilt) + z * np.cos(tilt))
    landing = on_main[..., 0] - design.offset.placement(geometry).main_x + 1j * on_main[..., 1]
    r = np.abs(landing)

    lost = _in_tubes(at_feed, sent.share(theta.clip(0, cone)))
    lost -= _in_tubes(landing, wanted.share(r.clip(0, radius)))
    astray = 1 - sent.share(cone - np.abs(theta[0, -1] - cone))
    astray += 1 - wanted.share(np.maximum(radius - np.abs(r[0, -1] - radius), 0))
    return float(RAYS * np.max([np.abs(lost).max(), np.abs(astray).max()]))


def _tube_walls() -> ComplexArray:
    """Gauss's points on each tube's outer arc and first spoke, shaped (2, ring, sector, point)."""
    radii = np.sqrt(np.arange(_RINGS + 1) / _RINGS)[:, None, None]
    sectors, along = RAYS // _RINGS, (_NODES + 1) / 2
    # The walls keep off the plane of symmetry, so that no two tubes are mirror images.
    starts = np.arange(sectors)[:, None] + 0.3
    arcs = radii[1:] * np.exp(2j * np.pi * (starts + along) / sectors)
    spokes = (radii[:-1] + np.diff(radii, axis=0) * along) * np.exp(2j * np.pi * starts / sectors)
    return np.array([arcs, spokes])


def _in_tubes(places: ComplexArray, share: Array) -> Array:
    """Each tube's share of a round pattern, given the share that lies nearer its centre.

    By Green's theorem, that is the integral of the share by the azimuth, once around the tube.
    """
    series = legendre.legfit(_NODES, np.eye(len(_NODES)), len(_NODES) - 1)
    rates = places @ legendre.legval(_NODES, legendre.legder(series))
    arcs, spokes = (share * (rates / places).imag) @ _NODE_WEIGHTS / (2 * np.pi)
    return np.asarray(np.diff(arcs, axis=0, prepend=0) + spokes - np.roll(spokes, -1, axis=1))


def _dot(one: Array, another: Array) -> Array:
    return np.asarray((one * another).sum(axis=-1))


def _length(vectors: Array) -> Array:
    return np.sqrt(_dot(vectors, vectors))


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / _length(vectors)[..., None])


def _angle(one: Array, another: Array) -> Array:
    return np.asarray(np.arctan2(_length(np.cross(one, another)), _dot(one, another)))
