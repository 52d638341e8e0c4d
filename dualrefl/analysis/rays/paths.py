"""Follow rays across given surfaces, in a plane through the axis and in the design's unit."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.rays.deflection import Arrival, Deflection, deflect
from dualrefl.model.optics import METAL_MIRRORS, DescribedOptics, Interface
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.model.surfaces.trapping import meets_again
from dualrefl.numerics.arrays import Array, Flags
from dualrefl.numerics.curves import FittedCurve
from dualrefl.numerics.roots import increasing_root
from dualrefl_generated import edge_rays, tubes


@dataclass(frozen=True)
class RayPaths:
    """Points are [x or z, ray], and x is negative beyond the axis."""

    on_sub: Array
    #: The second surface is continued beyond each rim by its tangent.
    on_main: Array
    on_aperture: Array
    at_sub: Deflection
    at_main: Deflection
    #: From the plane through the feed's origin that is normal to the ray, to the aperture.
    path: Array
    #: Whether the ray gets clear of the first surface, meets the second and leaves it forward.
    arrived: Flags

    @property
    def second(self) -> Array:
        """The angle of the second leg from +z, which changes smoothly from ray to ray."""
        return np.asarray(np.unwrap(np.arctan2(*self.at_sub.direction)))

    @property
    def third(self) -> Array:
        return np.asarray(np.unwrap(np.arctan2(*self.at_main.direction)))


def feed_angle(r: Array, z: Array, feed_z: Array | float) -> Array:
    """The angle from the axis of the straight ray from the height ``feed_z`` to each point."""
    # The kernel counts directions from -z, so the heights are mirrored.
    return edge_rays.trace(0.0, -feed_z, r, -z, 0.0, 0.0, 0.0).Gamma2


def along_ray(angle: Array, x: Array, z: Array) -> Array:
    """How far a point is along a ray from the origin, which is how far it is beside its normal."""
    return tubes.miss(angle + np.pi / 2, x, z).distance


def follow_rays(reflectors: Reflectors, r: Array, tilt: Array, feed_z: float) -> RayPaths:
    """The rays that meet the first surface at the radii ``r``, at these angles from the axis."""
    sub, main, optics = reflectors.sub, reflectors.main, reflectors.optics or METAL_MIRRORS
    (first, second), sense, z = optics.interfaces, optics.feed_sense, sub.z(r)
    to_sub = along_ray(tilt, r - optics.ring_radius, sense * (z - feed_z))
    at_sub = leave_first(sub, optics, r, tilt)
    dx, dz = at_sub.direction
    # A mirror is met from above, and the outer face of a lens from below.
    descent = 1 if second.reflects else -1

    def depth(length: Array) -> tuple[Array, Array]:
        height, slope = _continued(main, r + length * dx)
        return descent * (height - z - length * dz), descent * (slope * dx - dz)

    aperture = float(main.z(main.outer_radius))
    size = max(main.outer_radius, sub.outer_radius) + main.depth + float(np.abs(z - aperture).max())
    between = increasing_root(depth, np.full_like(r, size / 2), 0.0, 2 * size, 1e-13 * size)
    on_main = np.array([x := r + between * dx, _continued(main, x)[0]])
    at_main = _deflect(main, second, x, at_sub.direction, first.index)
    onward = (aperture - on_main[1]) / np.maximum(at_main.direction[1], 1e-3)

    arrived = (np.abs(depth(between)[0]) < 1e-9 * size) & (at_main.direction[1] > 1e-3)
    if optics.has_two_mirrors:
        arrived &= ~meets_again(sub, r, z, dx, dz)
    indices = optics.index, first.index, second.index
    return RayPaths(
        on_sub=np.array([r, z]),
        on_main=on_main,
        on_aperture=on_main + onward * at_main.direction,
        at_sub=at_sub,
        at_main=at_main,
        path=tubes.optical_path(to_sub, between, onward, *indices, at_sub.delay, at_main.delay),
        arrived=arrived & at_sub.leaves & at_main.leaves,
    )


def leave_first(sub: Profile, optics: DescribedOptics, r: Array, tilt: Array) -> Deflection:
    """What the first surface does to those rays."""
    ray = np.array([np.sin(tilt), optics.feed_sense * np.cos(tilt)])
    return _deflect(sub, optics.interfaces[0], r, ray, optics.index)


def _deflect(profile: Profile, face: Interface, x: Array, ray: Array, index: float) -> Deflection:
    """Directions are [x or z, ray], before and after."""
    rims, flat = np.array([profile.inner_radius, profile.outer_radius]), np.zeros_like(x)
    radius, slope = np.abs(x).clip(*rims), _continued(profile, x)[1]
    normal = np.array([-slope, flat, flat + 1]) / np.hypot(slope, 1)
    rate = FittedCurve(face.phase, rims)(radius, 1) if np.any(face.phase(radius)) else flat
    gradient = np.array([np.sign(x) * rate, flat])
    out = deflect(
        face, Arrival(radius, flat, np.insert(ray, 1, 0, axis=0), index, normal, gradient)
    )
    return out._replace(direction=out.direction[::2])


def _continued(profile: Profile, x: Array) -> tuple[Array, Array]:
    """Height and dz/dx either side of the axis, continued beyond each rim by its tangent."""
    radius = np.abs(x).clip(profile.inner_radius, profile.outer_radius)
    slope = profile.slope(radius)
    return profile.z(radius) + slope * (np.abs(x) - radius), np.copysign(1, x) * slope
