"""Tubes of rays through two surfaces of any shape. Lengths are in radians.

Rays are traced from a grid on the subreflector. All that they carry is smooth from ray to ray, so
it is interpolated to the finer grids that a pattern needs.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.budget import Tubes
from dualrefl.analysis.elements.mirrors import Mirror, Mirrors, cone_of
from dualrefl.analysis.elements.sums import BYTES_AN_ELEMENT, Elements, lit_by
from dualrefl.analysis.far_field import POLARISATIONS, directions
from dualrefl.analysis.rays.deflection import Arrival, Deflection, deflect
from dualrefl.analysis.rays.source import RaySource
from dualrefl.errors import InputError
from dualrefl.model.optics import Interface
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PROBE, PolarGrid
from dualrefl_generated import edge_waves, space_waves, tubes


class Rays(NamedTuple):
    """Powers and areas are for a unit of the subreflector's disc."""

    sent: Array
    #: What the surfaces take from that, and how much they widen a tube.
    lost: Array
    widening: Array
    #: The unit vector between the mirrors, and the point on the main one or on its tangent.
    heading: Array
    on_main: Array
    #: Negative within the main reflector's rim.
    beyond_rim: Array
    #: As seen along the beam; its sign is that of the tube's sense of turning.
    area: Array
    #: Along +z to the aperture's plane, less a quarter turn for each caustic.
    path: Array
    #: Where it reaches that plane along the beam's own direction, and how much longer that way is.
    in_aperture: Array
    detour: Array
    #: The current that stands for the ray in the aperture, times the root of its solid angle.
    current: ComplexArray


@dataclass(frozen=True, eq=False)
class SpatialTrace:
    """One pass, with so many rings of rays."""

    mirrors: Mirrors
    rings: int

    @cached_property
    def tubes(self) -> Tubes:
        return self._tubes(self._grid(0.0))

    @property
    def headings(self) -> Array:
        """Of each of ``tubes``, between the mirrors."""
        return self._on(self._grid(0.0)).heading

    @property
    def as_traced(self) -> tuple[PolarGrid, Rays, Tubes]:
        """The rays themselves, on their own grid."""
        return *self._traced, self._tubes(self._traced[0])

    def elements(self, reach: float) -> Elements:
        """Those whose `aperture_far_field` is the antenna's, out to this angle."""
        grid = self._grid(reach)
        rays, traced = self._on(grid), self._tubes(grid)
        weight = tubes.tube_weight(1.0, np.abs(rays.area)) * grid.areas * traced.caught
        currents = rays.current * _delay(rays.path + rays.detour) * weight * traced.clear
        return Elements(rays.in_aperture, currents)

    def _tubes(self, grid: PolarGrid) -> Tubes:
        mirrors, rays = self.mirrors, self._on(grid)
        parts = POLARISATIONS[mirrors.case.polarisation].conj() @ rays.current[:2]
        is_shaded = (
            mirrors.case.options.blockage and mirrors.case.system.optics.interfaces[1].reflects
        )
        return Tubes(
            sent=rays.sent * grid.areas,
            passed=(rays.sent - rays.lost) * grid.areas,
            widening=rays.widening,
            # A current is twice the field, and a pattern of gains integrates to 4 pi.
            amplitude=parts
            / 2
            * np.sqrt(grid.areas / (4 * math.pi))
            * _delay(rays.path + rays.detour),
            area=np.abs(rays.area) * grid.areas / (math.pi * mirrors.radius**2),
            caught=grid.share_below_zero(rays.beyond_rim),
            clear=mirrors.unshadowed(grid, rays.on_main) if is_shaded else np.ones(grid.size),
            kind=(rays.area > 0).astype(int),
        )

    def _grid(self, reach: float) -> PolarGrid:
        """Fine enough for the pattern out to this angle, and for the edge of a shadow."""
        probe, limit = self._on(PROBE), self.mirrors.case.options.memory_limit_gb
        leaving = cone_of(reach) @ probe.in_aperture
        least = self.mirrors.grid_for(leaving, probe.path, margin=3.0)
        if least.size * BYTES_AN_ELEMENT > max(limit, 1) * 1e9:
            raise InputError(
                "these surfaces scatter the rays far from one beam; check that they and the "
                "design belong together"
            )
        return PolarGrid(least.rings + 4 * self.rings, least.spokes + 4 * self.rings)

    def _on(self, grid: PolarGrid) -> Rays:
        traced, rays = self._traced
        return Rays(*(traced.spread(values, grid) for values in rays))

    @cached_property
    def _traced(self) -> tuple[PolarGrid, Rays]:
        mirrors, rings = self.mirrors, self.rings + self.mirrors.ripple_degree
        grid = mirrors.sub.grid(rings, 2 * rings)
        optics, k = mirrors.case.system.optics, mirrors.case.wavenumber
        (first, second), areas = optics.interfaces, mirrors.sub.areas_on(grid) / grid.areas
        on_sub = mirrors.sub.points_on(grid)
        leaving, to_sub, magnetic = launch(mirrors, on_sub, areas)
        sent = np.sum(np.abs(magnetic) ** 2, axis=0) / (4 * math.pi)

        at_sub, magnetic = _cross(first, on_sub / k, leaving, optics.index, areas, magnetic)
        between, beyond_rim, normal = _meet(mirrors.main, on_sub, at_sub.direction)
        on_main = on_sub + between * at_sub.direction
        at_main, magnetic = _cross(
            second, on_main / k, at_sub.direction, first.index, normal, magnetic
        )

        spans, kept = grid.gradient(on_main), np.sum(np.abs(magnetic) ** 2, axis=0) / (4 * math.pi)
        # The last leg is taken along the mean ray, which keeps it smooth beyond the rim.
        aim = at_main.direction @ (sent * grid.areas * (beyond_rim < 0)) + [0, 0, 1e-12]
        aim, rise = _unit(aim)[0], mirrors.origin[2] - on_main[2]
        onward = rise / max(aim[2], 0.1)
        in_aperture, legs = on_main + np.outer(aim, onward), (to_sub, between, rise)
        indices, delays = (optics.index, first.index, second.index), (at_sub.delay, at_main.delay)
        path = tubes.optical_path(*legs, *indices, k * delays[0], k * delays[1])
        caustics = _caustics(grid.gradient(on_sub), spans, at_sub.direction)
        slant = at_main.direction[2].clip(1e-3) if optics.obliquity else 1.0
        is_lossless = np.all(at_sub.through == 1) and np.all(at_main.through == 1)
        return grid, Rays(
            sent=sent,
            lost=0 * sent if is_lossless else sent - kept,
            widening=at_sub.widening * at_main.widening,
            heading=at_sub.direction,
            on_main=on_main,
            beyond_rim=beyond_rim,
            in_aperture=in_aperture,
            detour=second.index * (onward - rise),
            area=np.linalg.det(grid.gradient(in_aperture[:2]).T) / slant,
            path=path - caustics * math.pi / 2,
            current=lit_by(on_main, np.eye(3)[2], magnetic).currents,
        )


def launch(mirrors: Mirrors, points: Array, areas: Array) -> tuple[Array, Array, ComplexArray]:
    """The source's ray to each point: its direction, its length, and H times its tube's root."""
    case, mount = mirrors.case, mirrors.case.system.feed
    offsets = points - case.wavenumber * mount.position[:, None]
    if (case.system.drawing or case.system).has_axis and not case.system.optics.collimated:
        return _launch_along_normals(mirrors, points, areas)
    if not case.system.optics.collimated:
        ray, length = _unit(offsets)
        solid_angle = np.abs(np.sum(areas * ray, axis=0)) / length**2
        return ray, length, mirrors.feed.along_rays(ray) * np.sqrt(solid_angle)
    rim = case.feed.cylindrical(case.system.sub.rim)[0].max()
    rate, (x, y, length) = mount.half_angle / (case.wavenumber * rim), mount.axes @ offsets
    size = np.sqrt(np.mean(np.abs(RaySource(case).planes(rate * np.hypot(x, y))) ** 2, axis=0))
    electric = mount.axes[:2].T @ POLARISATIONS[case.polarisation][0]
    # The planes hold shares of the power, for a disc of angles whose own area is 2 pi.
    section = 2 * rate**2 * np.abs(mount.axes[2] @ areas)
    magnetic = np.outer(np.cross(mount.axes[2], electric), size * np.sqrt(section))
    return np.outer(mount.axes[2], np.ones_like(length)), length, magnetic


def _launch_along_normals(
    mirrors: Mirrors, points: Array, areas: Array
) -> tuple[Array, Array, ComplexArray]:
    """Surfaces of revolution are shaped for rays that follow a moving phase centre."""
    feed, k = mirrors.case.feed, mirrors.case.wavenumber
    r, z, phi = feed.cylindrical(points / k)
    theta = RaySource(mirrors.case).angle_ahead(r, z)
    start, ray = feed.ray_start(theta), feed.mount.axes.T @ directions(theta, phi)
    in_meridian = tubes.miss(theta, r, z, alpha=start, alpha_slope=feed.ray_start(theta, 1)).rate
    solid_angle = np.abs(
        np.sum(areas * ray, axis=0) / (k**2 * np.hypot(r, z - start) * in_meridian)
    )
    magnetic = np.cross(ray, mirrors.feed.pattern(ray, mirrors.feed.centre[:, 0]), axis=0)
    return ray, np.sum(ray * (points - k * feed.centre), axis=0), magnetic * np.sqrt(solid_angle)


def _cross(
    face: Interface, points: Array, ray: Array, index: float, normal: Array, magnetic: ComplexArray
) -> tuple[Deflection, ComplexArray]:
    """What a surface does to rays and their H, at points in the design's unit."""
    (x, y, _), step = points, 1e-6 * np.ptp(points[0])
    shifts = ((step, 0), (0, step))
    rises = [face.phase_at(x + dx, y + dy) - face.phase_at(x - dx, y - dy) for dx, dy in shifts]
    gradient = np.nan_to_num(rises) / (2 * step)
    out = deflect(face, Arrival(x, y, ray, index, _unit(normal)[0], gradient))
    # The field turns as in the mirror that would turn the ray so, or send it straight back.
    mirror = _unit(out.direction + (-ray if face.reflects else ray))[0]
    turned = np.array(space_waves.reflected_magnetic(*mirror, *magnetic))
    # H is across the plane of incidence where E is in it.
    across, (in_plane, out_of_plane) = _unit(np.cross(ray, normal, axis=0))[0], out.through
    extra = (in_plane - out_of_plane) * np.sum(turned * across, axis=0) * across
    return out._replace(delay=np.nan_to_num(out.delay)), (
        out_of_plane * turned + extra
    ) * out.leaves


def _delay(path: Array) -> ComplexArray:
    # The kernel's time factor is exp(-iwt).
    return np.asarray(edge_waves.carried(path, 1.0, 1.0, 1.0, 1.0).conj(), complex)


def _unit(vectors: Array) -> tuple[Array, Array]:
    """Their directions, and their lengths."""
    lengths = np.linalg.norm(vectors, axis=0)
    return vectors / np.maximum(lengths, 1e-300), lengths


def _meet(mirror: Mirror, start: Array, ray: Array) -> tuple[Array, Array, Array]:
    """Newton's method on the mirror's disc. Beyond its rim, a ray meets the tangent plane there.

    Returns each ray's length, a measure of how far beyond the rim it ends, and a normal.
    """
    across = mirror.probe.T @ ray - np.sum(start * ray, axis=0)
    squares = np.sum(mirror.probe**2, axis=0)[:, None] - 2 * mirror.probe.T @ start
    disc = PROBE.points[(squares - across**2).argmin(axis=0)]
    for _ in range(20):
        point, along_x, along_y = mirror.at(disc)
        matrices = np.array([along_x, along_y, -ray]).T
        dx, dy, length = np.linalg.solve(matrices, (start - point).T[..., None])[..., 0].T
        last, (disc, level) = disc, mirror.surface.interpolant.grid.stepped(disc, dx + 1j * dy)
        if np.abs(disc - last).max() < 1e-9:
            break
    beyond = np.where(length > 0, level, 1.0)
    return length, beyond, np.cross(along_x, along_y, axis=0)


def _caustics(before: Array, after: Array, ray: Array) -> int:
    """How many most tubes pass on a leg, from the two vectors that span each at either end."""
    turns = [np.sum(np.cross(ends[0], ends[1], axis=0) * ray, axis=0) for ends in (before, after)]
    likeness = np.sum(np.cross(before, ray[None], axis=1) * np.cross(after, ray[None], axis=1))
    return 1 if np.median(turns[0] * turns[1]) < 0 else 2 * int(likeness < 0)
