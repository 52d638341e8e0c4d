"""Rays through a solved antenna."""

from dataclasses import dataclass

import numpy as np

from dualrefl.notebook import Sampled
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.slices import in_slices
from dualrefl.synthesis.meridional.solution import Solutions


@dataclass(frozen=True, repr=False)
class Rays(Sampled):
    """One entry to a ray, in the variables of Galindo's report and as plain coordinates.

    Galindo's x2, x2p (its x2'), theta2 and theta3 are signed, and mirrored on the Gregorian
    branch. Radii are never negative, +z is the beam, and z = 0 is the main rim's plane.
    """

    theta1: Array
    theta2: Array
    theta3: Array
    #: Lengths of the three legs.
    r1: Array
    rho2: Array
    rho3: Array
    x1: Array
    y1: Array
    x2: Array
    y2: Array
    x2p: Array
    #: Where the feed ray crosses the axis: in front of the aperture, and behind the sub's rim.
    alpha: Array
    beta: Array
    #: The path at the aperture, and at that crossing.
    Cp: Array
    Cp0: Array
    #: The feed's power per unit solid angle, and the aperture's per unit area on the same scale.
    I1: Array
    I3: Array
    #: d(theta1)/dx2'. Like I3 and the curvatures, it can be infinite at an edge.
    f_theta1: Array
    sub_r: Array
    sub_z: Array
    main_r: Array
    main_z: Array
    aperture_r: Array
    #: dz/dr, and the signed curvature of z(r).
    sub_slope: Array
    main_slope: Array
    sub_curvature: Array
    main_curvature: Array

    def profile_columns(self) -> dict[str, Array]:
        """The columns of profile.csv."""
        names = ("sub_r", "sub_z", "main_r", "main_z", "aperture_r", "sub_slope", "main_slope")
        return {"theta1_deg": np.degrees(self.theta1)} | {
            name: getattr(self, name) for name in names
        }


def rays_at(solution: Solutions, s: Array) -> Rays:
    """The rays of a lone design, at these values of the parameter."""
    return Rays(*in_slices(lambda part: tuple(vars(_rays_at(solution, part)).values()), s))


def _rays_at(solution: Solutions, s: Array) -> Rays:
    problem, state = solution.problem, solution.rays(s)
    known, ray, bending = state.prescribed, state.ray, state.bending
    radius, power = np.abs(known.x2p), problem.feed.power(known.theta1)
    with np.errstate(divide="ignore", invalid="ignore"):
        slope = state.theta1_rate / state.x2p_rate
    aperture_power = solution.aperture_power(state)

    # Rounding must not move the rims off their planes, nor a vertex off the axis.
    sub_rim, main_rim = s >= 1, radius == problem.rim_radius
    y1, y2 = np.where(sub_rim, 0.0, ray.y1), np.where(main_rim, 0.0, ray.y2)
    x1, x2 = np.where(sub_rim, problem.sub_radius, ray.x1), np.where(main_rim, known.x2p, ray.x2)
    x1 = np.where(np.abs(x1) < 1e-12 * problem.sub_radius, 0.0, x1)
    x2 = np.where(np.abs(x2) < 1e-12 * problem.rim_radius, known.x2p, x2)
    alpha, beta, path, feed_path, _ = np.broadcast_arrays(
        known.alpha, known.beta, known.Cp, known.Cp0, s
    )
    return Rays(
        *(known.theta1, ray.theta2, ray.theta3, state.r1, ray.rho2, ray.rho3),
        *(x1, y1, x2, y2, known.x2p, alpha, beta, path, feed_path, power, aperture_power, slope),
        sub_r=x1,
        sub_z=problem.separation - y1,
        main_r=np.abs(x2),
        main_z=-y2,
        aperture_r=radius,
        sub_slope=-ray.sub_slope,
        main_slope=-problem.branch * ray.main_slope,
        sub_curvature=-bending.sub_curvature,
        main_curvature=-bending.main_curvature,
    )
