"""A feed's far-field phase pattern, seen as a phase centre that moves along the axis.

Far away, the path along a ray is the distance from the feed's reference point plus a function of
direction, the far-field path p. It is smooth in mu = cos(theta1), even on the axis.
"""

from sympy import Expr, Matrix, Symbol, cos, sin

from dualrefl_derivations.algebra import residual, solve_in_turn, solve_linear
from dualrefl_derivations.laws import AXIAL, feed_ray
from dualrefl_derivations.optics.legs import along_feed_ray, path_along
from dualrefl_derivations.symbols import Cp0, alpha, beta, d, r1, theta1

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


def power_per_solid_angle() -> Expr:
    """The flux times the cross-section of a ring of rays, over the solid angle that they fill."""
    point = along_feed_ray()
    sideways = point.diff(theta1) + point.diff(alpha) * alpha_slope
    width = sideways.dot(point.diff(r1, theta1)).expand().trigsimp()
    return flux * width * point[0] / sin(theta1)
