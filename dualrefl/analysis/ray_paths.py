"""Follow a feed's rays forward, through given surfaces. Lengths are in the design's unit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.model.surfaces.trapping import meets_again
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.roots import increasing_root
from dualrefl_generated import edge_rays, tubes


@dataclass(frozen=True)
class RayPaths:
    """Points are [x or z, ray], and x is negative beyond the axis."""

    on_sub: Array
    #: The main reflector is continued beyond each rim by its tangent.
    on_main: Array
    on_aperture: Array
    #: The angles of the second and the third leg from +z.
    second: Array
    third: Array
    #: From the plane through the feed's origin that is normal to the ray, to the aperture.
    path: Array
    #: Whether the ray gets clear of the subreflector, meets the main one and leaves it forward.
    arrived: NDArray[np.bool_]


def feed_angle(r: Array, z: Array, feed_z: Array | float) -> Array:
    """The angle from the axis of the straight ray from the height ``feed_z`` to each point."""
    # The kernel counts directions from -z, so the heights are mirrored.
    return edge_rays.trace(0.0, -feed_z, r, -z, 0.0, 0.0, 0.0).Gamma2


def follow_rays(reflectors: Reflectors, r: Array, theta: Array, feed_z: float) -> RayPaths:
    """The rays that meet the subreflector at the radii ``r``, at these angles from the axis."""
    sub, main = reflectors.sub, reflectors.main
    z = sub.z(r)
    theta2, dx, dz, to_sub = tubes.leave_sub(theta, r, z - feed_z, sub.slope(r))

    def depth(length: Array) -> tuple[Array, Array]:
        height, slope = _continued(main, r + length * dx)
        return height - z - length * dz, slope * dx - dz

    aperture = float(main.z(main.outer_radius))
    size = main.outer_radius + main.depth + float(np.abs(z - aperture).max())
    length = increasing_root(depth, np.full_like(r, size / 2), 0.0, 2 * size, 1e-13 * size)
    x = r + length * dx
    height, slope = _continued(main, x)
    onward = edge_rays.trace(r, z - aperture, x, height - aperture, slope, 0.0, 0.0)
    arrived = (np.abs(depth(length)[0]) < 1e-9 * size) & (np.cos(onward.gamma3) > 1e-3)
    return RayPaths(
        on_sub=np.array([r, z]),
        on_main=np.array([x, height]),
        on_aperture=np.array([onward.x2p, np.full_like(r, aperture)]),
        second=np.pi - theta2,
        third=onward.gamma3,
        path=to_sub + onward.path,
        arrived=arrived & ~meets_again(sub, r, z, dx, dz),
    )


def _continued(profile: Profile, x: Array) -> tuple[Array, Array]:
    """Height and dz/dx either side of the axis, continued beyond each rim by its tangent."""
    radius = np.abs(x).clip(profile.inner_radius, profile.outer_radius)
    slope = profile.slope(radius)
    return profile.z(radius) + slope * (np.abs(x) - radius), np.sign(x) * slope
