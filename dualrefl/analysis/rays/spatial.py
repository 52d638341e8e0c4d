"""Tubes of rays between two mirrors of any shape. Lengths are in radians.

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
from dualrefl.analysis.far_field import POLARISATIONS
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PROBE, PolarGrid, grid_for
from dualrefl_generated import edge_waves, space_waves, tubes


class Rays(NamedTuple):
    """Powers and areas are for a unit of the subreflector's disc."""

    power: Array
    #: The unit vector between the mirrors, and the point on the main one or on its tangent.
    heading: Array
    on_main: Array
    #: Negative within the main reflector's rim.
    beyond_rim: Array
    #: As seen along the beam; its sign is that of the tube's sense of turning.
    area: Array
    #: To the aperture's plane, less a quarter turn for each caustic.
    path: Array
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
    def spillover(self) -> float:
        return float(self._traced[1].power @ self._traced[0].areas)

    def elements(self, reach: float) -> Elements:
        """Those whose `aperture_far_field` is the antenna's, out to this angle."""
        grid = self._grid(reach)
        rays, traced = self._on(grid), self._tubes(grid)
        weight = tubes.tube_weight(1.0, np.abs(rays.area)) * grid.areas * traced.caught
        currents = rays.current * _delay(rays.path) * weight * traced.clear
        return Elements(self._in_aperture(rays.on_main), currents)

    def _tubes(self, grid: PolarGrid) -> Tubes:
        mirrors, rays = self.mirrors, self._on(grid)
        parts = POLARISATIONS[mirrors.case.polarisation].conj() @ rays.current[:2]
        power, is_shaded = rays.power * grid.areas, mirrors.case.options.blockage
        return Tubes(
            sent=power,
            passed=power,
            # A current is twice the field, and a pattern of gains integrates to 4 pi.
            amplitude=parts / 2 * np.sqrt(grid.areas / (4 * math.pi)) * _delay(rays.path),
            area=np.abs(rays.area) * grid.areas / (math.pi * mirrors.radius**2),
            caught=grid.share_below_zero(rays.beyond_rim),
            clear=mirrors.unshadowed(grid, rays.on_main) if is_shaded else np.ones(grid.size),
            kind=(rays.area > 0).astype(int),
        )

    def _grid(self, reach: float) -> PolarGrid:
        """Fine enough for the pattern out to this angle, and for the edge of a shadow."""
        probe, limit = self._on(PROBE), self.mirrors.case.options.memory_limit_gb
        least = grid_for(cone_of(reach) @ self._in_aperture(probe.on_main), probe.path, margin=3.0)
        if least.size * BYTES_AN_ELEMENT > max(limit, 1) * 1e9:
            raise InputError(
                "these surfaces scatter the rays far from one beam; check that they and the "
                "design belong together"
            )
        return PolarGrid(least.rings + 4 * self.rings, least.spokes + 4 * self.rings)

    def _in_aperture(self, points: Array) -> Array:
        return np.vstack([points[:2], np.full_like(points[2], self.mirrors.origin[2])])

    def _on(self, grid: PolarGrid) -> Rays:
        traced, rays = self._traced
        return Rays(*(traced.spread(values, grid) for values in rays))

    @cached_property
    def _traced(self) -> tuple[PolarGrid, Rays]:
        grid, mirrors = PolarGrid(self.rings, 2 * self.rings), self.mirrors
        on_sub, areas = mirrors.sub.points_on(grid), mirrors.sub.areas_on(grid) / grid.areas
        first, to_sub = _unit(on_sub - mirrors.feed.position)
        solid_angle = np.abs(np.sum(areas * first, axis=0)) / to_sub**2
        arriving = mirrors.feed.along_rays(first)
        second, magnetic = _reflected(first, arriving, _unit(areas)[0])
        between, beyond_rim, normal = _meet(mirrors.main, on_sub, second)
        on_main = on_sub + between * second
        magnetic = _reflected(second, magnetic, normal)[1]

        spans = grid.gradient(on_main)
        path = tubes.optical_path(to_sub, between, mirrors.origin[2] - on_main[2], 1, 1, 1, 0, 0)
        caustics = _caustics(grid.gradient(on_sub), spans, second)
        return grid, Rays(
            power=np.sum(np.abs(arriving) ** 2, axis=0) * solid_angle / (4 * math.pi),
            heading=second,
            on_main=on_main,
            beyond_rim=beyond_rim,
            area=np.cross(spans[0], spans[1], axis=0)[2],
            path=path - caustics * math.pi / 2,
            current=lit_by(on_main, np.eye(3)[2], magnetic * np.sqrt(solid_angle)).currents,
        )


def _delay(path: Array) -> ComplexArray:
    # The kernel's time factor is exp(-iwt).
    return np.asarray(edge_waves.carried(path, 1.0, 1.0, 1.0, 1.0).conj(), complex)


def _unit(vectors: Array) -> tuple[Array, Array]:
    """Their directions, and their lengths."""
    lengths = np.linalg.norm(vectors, axis=0)
    return vectors / lengths, lengths


def _reflected(ray: Array, magnetic: ComplexArray, normal: Array) -> tuple[Array, ComplexArray]:
    """The direction and H of rays that leave metal, on the side of this normal."""
    with np.errstate(invalid="ignore"):
        leaving = tubes.deflect(*[*ray, *normal, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0])[:3]
    return np.nan_to_num(leaving), np.array(space_waves.reflected_magnetic(*normal, *magnetic))


def _meet(mirror: Mirror, start: Array, ray: Array) -> tuple[Array, Array, Array]:
    """Newton's method on the mirror's disc. Beyond its rim, a ray meets the tangent plane there.

    Returns each ray's length, a measure of how far beyond the rim it ends, and the unit normal.
    """
    across = mirror.probe.T @ ray - np.sum(start * ray, axis=0)
    squares = np.sum(mirror.probe**2, axis=0)[:, None] - 2 * mirror.probe.T @ start
    disc = PROBE.points[(squares - across**2).argmin(axis=0)]
    for _ in range(20):
        point, along_x, along_y = mirror.at(disc)
        matrices = np.array([along_x, along_y, -ray]).T
        dx, dy, length = np.linalg.solve(matrices, (start - point).T[..., None])[..., 0].T
        wanted, last = disc + dx + 1j * dy, disc
        disc = wanted / np.maximum(np.abs(wanted), 1)
        if np.abs(disc - last).max() < 1e-9:
            break
    normal = _unit(np.cross(along_x, along_y, axis=0))[0]
    beyond = np.where(length > 0, np.abs(wanted) ** 2 - 1, 1.0)
    return length, beyond, normal * np.sign(normal[2])


def _caustics(before: Array, after: Array, ray: Array) -> int:
    """How many most tubes pass on a leg, from the two vectors that span each at either end."""
    turns = [np.sum(np.cross(ends[0], ends[1], axis=0) * ray, axis=0) for ends in (before, after)]
    likeness = np.sum(np.cross(before, ray[None], axis=1) * np.cross(after, ray[None], axis=1))
    return 1 if np.median(turns[0] * turns[1]) < 0 else 2 * int(likeness < 0)
