"""Figures of a solved antenna that the designer looks at next."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dualrefl.model.surfaces import trapping
from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.meridional.curvature import sharpest_bends
from dualrefl.synthesis.meridional.efficiency import classical_efficiency, shaped_efficiency
from dualrefl.synthesis.meridional.general.efficiency import general_efficiency
from dualrefl.synthesis.meridional.general.solution import GeneralSolution
from dualrefl.synthesis.meridional.rays import rays_at
from dualrefl.synthesis.meridional.solution import Solutions
from dualrefl_generated.bounds import depth_bounds


@dataclass(frozen=True)
class DepthBound:
    """What Appendix I says of one reflector, beside what came out."""

    #: The largest distance from the rim's plane, and the steepest slope, Galindo's M.
    extent: float
    max_slope: float
    #: Bounds on ``extent`` from the boundary conditions; None for the inverted ray order, and
    #: for anything but two mirrors.
    absolute: float | None
    improved: float | None
    #: The improved bound assumes this.
    bends_one_way: bool
    within_absolute: bool | None
    within_improved: bool | None


@dataclass(frozen=True)
class Bounds:
    """The bounds and the Cauchy-Lipschitz existence conditions of Appendix I.

    A solution exists and is unique where the slopes and the Lipschitz constant are finite.
    """

    sub: DepthBound
    main: DepthBound
    #: The largest derivative of dr1/d(theta1) by r1 along the solution; None from the general
    #: solver, which has no such equation.
    lipschitz_constant: float | None


@dataclass(frozen=True)
class Curvature:
    """Where a profile bends most sharply, and how far geometrical optics can be trusted there."""

    #: The least radius of curvature, Galindo's b0; None for a straight profile.
    least_radius: float | None
    at_radius: float
    #: 1/(k b0), the order of the first term that optics drops; None if k is unknown or b0 is 0.
    inverse_kb0: float | None


@dataclass(frozen=True)
class Efficiency:
    """What geometrical optics promises, without blockage or the loss from a non-uniform phase."""

    spillover: float
    taper: float
    #: The product of the other three.
    optics: float
    #: What the surfaces pass on: less than 1 for a lens, or for mirrors with a loss.
    transmission: float = 1.0


@dataclass(frozen=True)
class Paraboloid:
    """The paraboloid nearest to the main reflector, by least squares over its area."""

    #: None if the best fit is flat.
    focal_length: float | None
    vertex_z: float
    rms_departure: float
    max_departure: float

    def z(self, radius: Array) -> Array:
        return self.vertex_z + radius**2 / (4 * (self.focal_length or math.inf))


def find_bounds(solution: Solutions, has_two_mirrors: bool) -> Bounds:
    problem, s = solution.problem, np.union1d(np.linspace(0, 1, 1001), solution.panels.nodes)
    rays, state = rays_at(solution, s), solution.rays(s)
    known = state.prescribed
    gain = None
    if not isinstance(solution, GeneralSolution):
        gains = problem.kernels.lipschitz(*known.with_distance(state.r1), known.beta_slope)
        gain = float(np.abs(gains).max())
    found: list[float | None] = [None] * 4
    if has_two_mirrors and not problem.inverted:
        rim = (rays.x1[-1], rays.x2[-1], rays.alpha[-1], rays.beta[-1])
        found = list(map(float, depth_bounds(rays.theta1[-1], np.abs(rays.theta3).max(), *rim)))

    def bound(y: Array, slope: Array, absolute: float | None, improved: float | None) -> DepthBound:
        extent, turns = float(np.abs(y).max()), np.diff(slope)
        return DepthBound(
            extent=extent,
            max_slope=float(np.abs(slope).max()),
            absolute=absolute,
            improved=improved,
            bends_one_way=bool(turns.min() > -1e-12 or turns.max() < 1e-12),
            within_absolute=None if absolute is None else extent <= absolute,
            within_improved=None if improved is None else extent <= improved,
        )

    return Bounds(
        sub=bound(rays.y1, rays.sub_slope, found[0], found[2]),
        main=bound(rays.y2, rays.main_slope, found[1], found[3]),
        lipschitz_constant=gain,
    )


def sharpest_bend(solution: Solutions, name: Literal["sub", "main"]) -> Curvature:
    radii, s = sharpest_bends(solution, name)
    least, wavenumber = float(radii[0]), solution.problem.design.wavenumber
    place = float(getattr(rays_at(solution, s), f"{name}_r")[0])
    order = 1 / (least * wavenumber) if least and wavenumber else None
    return Curvature(least if math.isfinite(least) else None, place, order)


def find_efficiency(solution: Solutions) -> Efficiency:
    with np.errstate(all="ignore"):
        if isinstance(solution, GeneralSolution):
            spillover, taper, transmission = general_efficiency(solution)
            return Efficiency(spillover, taper, spillover * taper * transmission, transmission)
        if solution.problem.amplitude is None:
            factors = classical_efficiency(solution.problem, solution.depth)
        else:
            factors = shaped_efficiency(solution.balance)
    spillover, taper = (float(factor[0]) for factor in factors)
    return Efficiency(spillover, taper, spillover * taper)


def trapped_share(solution: Solutions, sub: Profile) -> float:
    """The share of the subreflector's power whose rays meet it a second time."""
    if any(solution.refracting):
        return 0.0
    s = (np.arange(100) + 0.5) / 100
    rays, rate = rays_at(solution, s), solution.rays(s).theta1_rate
    power = (
        solution.problem.kernels.feed_density(rays.theta1, solution.problem.power(rays.theta1))
        * rate
    )
    dx, dz = np.array([rays.x2 - rays.x1, rays.main_z - rays.sub_z]) / rays.rho2
    return trapping.trapped_share(sub, rays.sub_r, rays.sub_z, dx, dz, power)


def fit_paraboloid(main: Profile) -> Paraboloid:
    # Even steps in the radius squared are even steps in area.
    squares = np.linspace(main.inner_radius**2, main.outer_radius**2, 400)
    z = main.z(np.sqrt(squares))
    vertex, sag = np.polynomial.polynomial.polyfit(squares, z, 1)
    departure = z - (vertex + sag * squares)
    return Paraboloid(
        focal_length=float(1 / (4 * sag)) if sag else None,
        vertex_z=float(vertex),
        rms_departure=float(np.sqrt(np.mean(departure**2))),
        max_departure=float(np.abs(departure).max()),
    )
