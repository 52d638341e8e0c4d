"""A feed's far-field phase pattern, seen as a phase centre that moves along the axis.

Far away, the path along a ray is the distance from the feed's reference point plus a function of
direction, the far-field path p. It is smooth in mu = cos(theta1), even on the axis.
"""

from sympy import Expr, I, Matrix, Symbol, cos, exp, sin, tan

from dualrefl_derivations.algebra import reduced, residual, solve_in_turn, solve_linear
from dualrefl_derivations.laws import AXIAL, feed_ray
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.optics.legs import along_feed_ray, path_along
from dualrefl_derivations.symbols import Cp0, alpha, beta, d, r1, t, theta1

#: dp/d(mu).
path_slope = Symbol("path_slope", real=True)
#: A point that a ray passes, the power per unit area there, and d(alpha)/d(theta1).
POINT = Matrix([Symbol("r", real=True), Symbol("z", real=True)])
flux, alpha_slope = Symbol("flux", real=True), Symbol("alpha_slope", real=True)


def far_field_path() -> Expr:
    """p: the path where a ray passes closest to the reference point, taken at alpha = 0."""
    closest = solve_linear(along_feed_ray().dot(feed_ray), r1, "far-field path")
    return path_along(closest.trigsimp(), 0, 0, start=Cp0)


def phase_centre() -> Expr:
    """How far in front of the reference point a ray crosses the axis, given dp/d(mu)."""
    reference_change = solve_linear(residual(AXIAL.feed_malus), d(Cp0), "phase centre")
    change = d(far_field_path()).subs(d(Cp0), reference_change).subs(d(beta), -d(alpha))
    return solve_linear(change - path_slope * d(cos(theta1)), alpha, "phase centre")


def ray_through_point() -> dict[Symbol, Expr]:
    """The length r1 and the crossing alpha of the ray that passes the point at the angle theta1."""
    return solve_in_turn(list(along_feed_ray() - POINT), [r1, alpha], "ray through a point")


def displacement_factor() -> Expr:
    """The factor in the far field of a source at alpha, for a wavenumber of 1."""
    return exp(-I * far_field_path().subs(Cp0, 0))


def front_lag() -> Expr:
    """How much longer the path to a point of a plane is than the path to the plane's centre.

    In the half angle it stays exact as the rays become parallel.
    """
    ray = ray_through_point()
    lag = path_along(ray[r1], 0, 0) - path_along(POINT[1] - ray[alpha], 0, 0)
    return reduced(in_half_angles(lag.subs(r1, ray[r1]))).subs(t, tan(theta1 / 2))


def power_per_solid_angle() -> Expr:
    """The flux times the cross-section of a ring of rays, over the solid angle that they fill."""
    point = along_feed_ray()
    sideways = point.diff(theta1) + point.diff(alpha) * alpha_slope
    width = sideways.dot(point.diff(r1, theta1)).expand().trigsimp()
    return flux * width * point[0] / sin(theta1)
