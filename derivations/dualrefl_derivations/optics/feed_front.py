"""A feed's far-field phase pattern, seen as a phase centre that moves along the axis.

Far away, the path along a ray is the distance from the feed's reference point plus a function of
direction, the far-field path p. It is smooth in mu = cos(theta1), even on the axis.
"""

from sympy import Expr, Symbol, cos

from dualrefl_derivations.algebra import residual, solve_linear
from dualrefl_derivations.laws import AXIAL, feed_ray
from dualrefl_derivations.optics.legs import along_feed_ray, path_along
from dualrefl_derivations.symbols import Cp0, alpha, beta, d, r1, theta1

#: dp/d(mu).
path_slope = Symbol("path_slope", real=True)


def far_field_path() -> Expr:
    """p: the path where a ray passes closest to the reference point, taken at alpha = 0."""
    closest = solve_linear(along_feed_ray().dot(feed_ray), r1, "far-field path")
    return path_along(closest.trigsimp(), 0, 0, start=Cp0)


def phase_centre() -> Expr:
    """How far in front of the reference point a ray crosses the axis, given dp/d(mu)."""
    reference_change = solve_linear(residual(AXIAL.feed_malus), d(Cp0), "phase centre")
    change = d(far_field_path()).subs(d(Cp0), reference_change).subs(d(beta), -d(alpha))
    return solve_linear(change - path_slope * d(cos(theta1)), alpha, "phase centre")
