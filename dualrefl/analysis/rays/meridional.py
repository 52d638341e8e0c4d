"""Tubes of rays through surfaces of revolution, or through cylinders."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.budget import Tubes
from dualrefl.analysis.case import Case
from dualrefl.analysis.rays.paths import RayPaths, follow_rays, leave_first
from dualrefl.analysis.rays.source import RaySource
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.model.surfaces.trapping import trapped_share
from dualrefl.numerics.arrays import Array
from dualrefl_generated import axial, cylindrical, edge_waves, tubes


@dataclass(frozen=True, eq=False)
class MeridionalTubes(Tubes):
    """Each is a ring, or a pair of strips. ``theta`` and ``rays`` are of the rays between them."""

    theta: Array
    rays: RayPaths

    @property
    def radius(self) -> Array:
        """Of each in the aperture."""
        return middles(np.abs(self.rays.on_aperture[0]))


def trace_tubes(case: Case, count: int) -> MeridionalTubes:
    """Carry the feed's field to the aperture, in so many tubes."""
    source, profiles, optics = RaySource(case), case.system.profiles, case.system.optics
    sub, main, r = profiles.sub, profiles.main, crowded_radii(profiles.sub, count + 1)
    theta = source.angle_to(r, sub.z(r))
    rays = follow_rays(profiles, r, source.tilt(theta), case.feed.origin)
    x = rays.on_aperture[0]

    section = source.section(middles(theta)) * np.abs(np.diff(theta))
    sent = source.planes(middles(theta)) * np.sqrt(section)
    passed = sent * middles(rays.at_sub.through * rays.at_main.through)
    caustics = _caustics(rays.on_sub, rays.on_main, rays.second, optics.axial)
    caustics += _caustics(rays.on_main, rays.on_aperture, rays.third, optics.axial)
    # The areas hold the spreading. The kernel's time factor is exp(-iwt).
    delay = edge_waves.carried(
        middles(rays.path), 1.0, 1.0, case.wavenumber, 1.0, caustics=caustics
    )
    e_plane, h_plane = passed * delay.conj()

    density, rim = (axial if optics.axial else cylindrical).aperture_density, main.outer_radius
    area = density(middles(np.abs(x)), 1.0) * np.abs(np.diff(np.abs(x)))
    slant = np.cos(middles(rays.third)).clip(1e-3) if optics.obliquity else 1.0
    on_main = _share(np.abs(rays.on_main[0]), main.inner_radius, rim)
    is_shaded = case.options.blockage and optics.interfaces[1].reflects
    return MeridionalTubes(
        sent=np.mean(np.abs(sent) ** 2, axis=0),
        passed=np.mean(np.abs(passed) ** 2, axis=0),
        amplitude=np.array([e_plane + h_plane, e_plane - h_plane]) / 2,
        area=area / (slant * rim * density(rim / 2, 1.0)),
        caught=np.minimum(on_main, _share(np.abs(x), 0, rim))
        * (rays.arrived[1:] & rays.arrived[:-1]),
        clear=1 - is_shaded * _share(np.abs(x), sub.inner_radius, sub.outer_radius),
        widening=middles(rays.at_sub.widening * rays.at_main.widening),
        # Orderly tubes all lie on one side of the axis, and all follow each other one way.
        kind=2 * (middles(x) > 0) + (np.diff(x) > 0),
        theta=theta,
        rays=rays,
    )


def trapped_feed_power(case: Case) -> float:
    """The share of the feed's power on a subreflector that meets it a second time."""
    source, sub = RaySource(case), case.system.profiles.sub
    z = sub.z(r := crowded_radii(sub, 257))
    theta = source.angle_to(r, z)
    dx, dz = leave_first(sub, case.system.optics, r, source.tilt(theta)).direction
    power = np.abs(case.feed.fields(theta)[0]) ** 2 * source.section(theta)
    return trapped_share(sub, r, z, dx, dz, power * np.abs(np.gradient(theta)))


def middles(values: Array) -> Array:
    """For each tube, the mean of a value on its two rays."""
    return (values[..., 1:] + values[..., :-1]) / 2


def _caustics(start: Array, end: Array, angle: Array, is_round: bool) -> Array:
    """On one leg, a tube collapses where its width changes sign, and a ring on the axis too."""
    first, last = (tubes.miss(middles(angle), *np.diff(points)).distance for points in (start, end))
    on_axis = is_round & (middles(start[0]) * middles(end[0]) < 0)
    return np.asarray(on_axis.astype(float) + (first * last < 0))


def _share(radii: Array, inner: float, outer: float) -> Array:
    """The fraction of each interval between the radii that lies between two others."""
    inside = radii.clip(inner, outer)
    widths, whole = np.diff(radii), (inside == radii)[1:].astype(float)
    return np.asarray(np.divide(np.diff(inside), widths, out=whole, where=widths != 0))
