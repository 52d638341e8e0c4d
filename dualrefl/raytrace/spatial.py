"""Follow rays through two surfaces in three dimensions, and compare with an offset design.

A surface is known only by its points, over a unit disc of complex parameters. Its normals come
from differencing them. Vectors have x, y and z on their last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from dualrefl.design.schema import Design
from dualrefl.model.optics import METAL_MIRRORS, DescribedOptics, Interface
from dualrefl.model.surfaces.framed import Frame
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl.raytrace.residuals import RAYS, Residuals, worst

#: The points of the subreflector and of the main reflector.
Points = Callable[[ComplexArray], tuple[Array, Array]]

_STEP = 5e-4
#: Central differences of the fourth order, along x and along y.
_OFFSETS = _STEP * np.outer([1, 1j], [-2, -1, 1, 2])
_WEIGHTS = np.array([1, -8, 8, -1]) / (12 * _STEP)
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_RINGS = 10
#: The tubes' walls keep off the plane of symmetry, so that no two tubes are mirror images.
_SECTOR_STARTS = np.arange(RAYS // _RINGS)[:, None] + 0.3
_NODES, _NODE_WEIGHTS = legendre.leggauss(20)


def trace_in_space(
    design: Design,
    tilt: float,
    points: Points,
    normals: Points | None = None,
    optics: DescribedOptics = METAL_MIRRORS,
) -> Residuals:
    """``tilt`` is the feed's, in radians. The disc's rim must stand for the surfaces' rims.

    ``normals`` are those that are stated for the surfaces. They are checked, and no ray reads them.
    """
    bench = _Bench(design, optics, Frame.facing(np.zeros(3), tilt).axes, points)
    sub, main = bench.faces
    # A sunflower's seeds: evenly spread, with no symmetry that an error could hide in.
    count = np.arange(RAYS)
    seeds = np.sqrt((count + 0.5) / RAYS) * np.exp(1j * _GOLDEN_ANGLE * count) * (1 - 4 * _STEP)
    # Rays that carry next to no power crowd onto one point, where no tangent can be measured.
    areas = np.array([_length(np.cross(*face.tangents(seeds))) for face in (sub, main)])
    seeds = seeds[(areas / areas.mean(axis=1, keepdims=True)).min(axis=0) > 1e-2]

    start, first = bench.launch(sub.point(seeds))
    on_sub, second, _ = sub.deflect(first, sub.meet(start, first, seeds))
    on_main, third, _ = main.deflect(second, main.meet(on_sub, second, seeds))
    last_leg, outer = -on_main[:, 2] / third[:, 2], main.interface.index
    landing = bench.landing(on_main, third)
    wanted = design.aperture_field.path_xy(landing.real, landing.imag)
    path = sub.index * _length(on_sub - start) + main.index * _length(on_main - on_sub)
    path += outer * last_leg + sub.delay(on_sub) + main.delay(on_main) - wanted
    slope = None
    if normals is not None:
        true = _unit(np.array([np.cross(*face.tangents(seeds)) for face in (sub, main)]))
        slope = worst(_length(np.cross(true, normals(seeds))))
    return Residuals(
        snell_sub=worst(_angle(second, main.point(seeds) - on_sub)),
        snell_main=worst(_angle(third, bench.beam(landing))),
        path_length=worst((path - path.min()) / (design.geometry.main_diameter / 2)),
        power=_power_residual(bench),
        slope=slope,
    )


@dataclass(frozen=True)
class _Face:
    points: Points
    place: int
    interface: Interface
    #: The refractive index on the side from which rays come.
    index: float

    def point(self, at: ComplexArray) -> Array:
        return self.points(at)[self.place]

    def tangents(self, at: ComplexArray) -> Array:
        return np.asarray(_rates(self.point(at + _OFFSETS[..., None])))

    def delay(self, points: Array) -> Array:
        return self.interface.phase_at(points[..., 0], points[..., 1])

    def meet(self, origin: Array, direction: Array, near: ComplexArray) -> ComplexArray:
        """The parameter, near a given one, at which each ray meets the surface."""
        at, system = near, np.stack([*self.tangents(near), -direction], axis=-1)
        for _ in range(4):
            step = np.linalg.solve(system, (origin - self.point(at))[..., None])[..., 0]
            # A ray that was lost on its way stays lost, and has no place to meet.
            at = at + np.nan_to_num(step[:, 0] + 1j * step[:, 1])
            at = at / np.maximum(np.abs(at), 1)
        return at

    def deflect(self, direction: Array, at: ComplexArray) -> tuple[Array, Array, Array]:
        """Of rays that arrive there: their points, where they go, and the share that goes on."""
        point, around = self.point(at), self.point(at + _OFFSETS[..., None])
        (along_x, along_y), (by_x, by_y) = _rates(around), _rates(self.delay(around))[..., None]
        area = np.cross(along_x, along_y)
        normal, size = _unit(area), _length(area)[:, None]
        # Along the surface, index times direction gains the phase's gradient.
        push = np.cross(by_x * along_y - by_y * along_x, normal) / size
        cosine = _dot(direction, normal)[:, None]
        along = (self.index * (direction - cosine * normal) + push) / self.interface.index
        side = np.sign(cosine) * (-1 if self.interface.reflects else 1)
        with np.errstate(invalid="ignore"):
            onward = along + side * normal * np.sqrt(1 - _dot(along, along))[:, None]
        incidence = _angle(direction, np.sign(cosine) * normal)
        kept = self.interface.keeps_at(point[:, 0], point[:, 1], incidence)
        return point, onward, kept + np.zeros(len(at))


@dataclass(frozen=True)
class _Bench:
    """The source, the surfaces and the aperture."""

    design: Design
    optics: DescribedOptics
    #: The feed's own, as rows.
    axes: Array
    points: Points

    @property
    def faces(self) -> tuple[_Face, _Face]:
        first, second = self.optics.interfaces
        sub = _Face(self.points, 0, first, self.optics.index)
        return sub, _Face(self.points, 1, second, first.index)

    def launch(self, target: Array) -> tuple[Array, Array]:
        """The start and the direction of the source's rays toward some points."""
        if not self.optics.collimated:
            return np.zeros_like(target), _unit(target)
        along = np.broadcast_to(self.axes[2], target.shape)
        return target - along * _dot(target, along)[..., None], along

    def feed_angles(self, target: Array) -> ComplexArray:
        """Of those rays: the angle from the feed's axis, turned by the azimuth."""
        x, y, z = np.moveaxis(target @ self.axes.T, -1, 0)
        if self.optics.collimated:
            return np.asarray(
                (x + 1j * y) * self.design.geometry.cone[1] / self.design.rim_radii[0]
            )
        return np.asarray(np.arctan2(np.hypot(x, y), z) * np.exp(1j * np.arctan2(y, x)))

    def sent(self, theta: Array) -> Array:
        """The source's power per unit of that angle."""
        ring = theta if self.optics.collimated else np.sin(theta)
        return np.asarray(self.design.feed_pattern.power(theta) * ring)

    def gain(self, at: ComplexArray) -> Array:
        """The aperture's power for a unit of the source's, of rays from point to point."""
        (sub, main), (on_sub, on_main) = self.faces, self.points(at)
        kept = sub.deflect(self.launch(on_sub)[1], at)[2]
        _, third, kept_too = main.deflect(_unit(on_main - on_sub), at)
        return np.asarray(kept * kept_too / third[:, 2] ** self.optics.obliquity)

    def beam(self, landing: ComplexArray) -> Array:
        """The direction that is asked of the rays which land there."""
        path, index = self.design.aperture_field.path_xy, self.optics.interfaces[1].index
        # Refraction at the aperture keeps index * sin(angle), and outside that is the path's slope.
        x, y = (path(landing.real, landing.imag, *by) / index for by in ((1, 0), (0, 1)))
        return np.stack([x, y, np.sqrt(np.maximum(1 - x**2 - y**2, 0))], axis=-1)

    def wanted_landing(self, on_main: Array) -> ComplexArray:
        """Of rays that leave these points as they are asked to, by Newton's method."""
        place, nudge = self.landing(on_main, np.array([0, 0, 1.0])), 1e-6 * self.design.rim_radii[1]
        for _ in range(0 if self.design.aperture_field.path_xy.is_zero else 8):
            trials = np.array([place, place + nudge, place + 1j * nudge])
            misses = self.landing(on_main, self.beam(trials)) - trials
            miss, (by_x, by_y) = misses[0], (misses[1:] - misses[0]) / nudge
            step = (miss.conj() * by_y).imag + 1j * (by_x.conj() * miss).imag
            place = place - step / (by_x.conj() * by_y).imag
        return place

    def landing(self, on_main: Array, direction: Array) -> ComplexArray:
        """x + iy in the plane z = 0, from the aperture's centre."""
        assert self.design.offset is not None
        x, y, _ = np.moveaxis(on_main - direction * on_main[..., 2:] / direction[..., 2:], -1, 0)
        return np.asarray(x - self.design.offset.placement(self.design.geometry).main_x + 1j * y)


def _power_residual(bench: _Bench) -> float | None:
    """Of tubes that tile the disc, and of the tube between its rim's rays and the wanted rims."""
    design = bench.design
    feed, aperture, geometry = design.feed_pattern, design.aperture_field, design.geometry
    if (amplitude := aperture.amplitude) is None:
        return None
    radius, cone = geometry.main_diameter / 2, geometry.cone[1]
    sent = Antiderivative(bench.sent, edges_between(0, cone, feed.knots))
    lit = edges_between(0, radius, aperture.knots)
    wanted = Antiderivative(lambda r: amplitude(r) ** 2 * r, lit)

    on_sub, on_main = bench.points(_tube_walls())
    at_feed, landing = bench.feed_angles(on_sub), bench.wanted_landing(on_main)
    landing.imag *= geometry.main_diameter / design.aperture_width
    theta, r = np.abs(at_feed), np.nan_to_num(np.abs(landing))

    passed = _in_tubes(at_feed, sent.share(theta.clip(0, cone))) * _mean_gains(bench)
    arrived = _in_tubes(landing, wanted.share(r.clip(0, radius)))
    # With one mirror, the tubes are mirror images of each other.
    lost = passed / passed.sum() - arrived / arrived.sum()
    astray = 1 - sent.share(cone - np.abs(theta[0, -1] - cone).clip(0, cone))
    astray += 1 - wanted.share(np.maximum(radius - np.abs(r[0, -1] - radius), 0))
    return max(worst(RAYS * lost), worst(RAYS * astray))


def _mean_gains(bench: _Bench) -> Array | float:
    """Over each tube, by the power that is sent into it."""
    if np.ptp(bench.gain(0.98 * _tube_walls()[0, ..., 0].ravel())) == 0:
        return 1.0
    nodes, weights = legendre.leggauss(4)
    along, edges = (nodes + 1) / 2, np.sqrt(np.arange(_RINGS + 1) / _RINGS)[:, None]
    radii = (edges[:-1] + np.diff(edges, axis=0) * along)[:, None, :, None]
    turns = np.exp(2j * np.pi * (_SECTOR_STARTS + along) / len(_SECTOR_STARTS))[:, None]
    at, sub = np.asarray(radii * turns, complex), bench.faces[0]
    by_x, by_y = _rates(bench.feed_angles(sub.point(at.ravel() + _OFFSETS[..., None])))
    theta = np.abs(bench.feed_angles(sub.point(at.ravel()))).clip(0, bench.design.geometry.cone[1])
    sent = (bench.sent(theta) / theta * (by_x.conj() * by_y).imag).reshape(at.shape)
    sent *= radii * np.outer(weights, weights)
    gains = bench.gain(at.ravel()).reshape(at.shape)
    return np.asarray((sent * gains).sum(axis=(2, 3)) / sent.sum(axis=(2, 3)))


def _rates(values: Any) -> Any:
    """By the parameter's x and y, of values at the offsets around some points."""
    return np.tensordot(_WEIGHTS, values, (0, 1))


def _tube_walls() -> ComplexArray:
    """Gauss's points on each tube's outer arc and first spoke, shaped (2, ring, sector, point)."""
    radii = np.sqrt(np.arange(_RINGS + 1) / _RINGS)[:, None, None]
    starts, sectors, along = _SECTOR_STARTS, len(_SECTOR_STARTS), (_NODES + 1) / 2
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
