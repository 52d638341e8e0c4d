"""The rays of a main reflector that exists, when the aperture's phase is to be flat.

The dish takes the place of the energy law. A ray that leaves along the axis (theta3 = 0) from a
point (x2, y2) of known slope is followed backward:

1. Snell's law at the dish gives the direction of the second leg.
2. The path law says where along that leg the subreflector is, and so gives theta1.

That pairs each feed angle with a radius, as the balance of power does for a shaped antenna.
Snell's law at the subreflector then holds by the theorem of Malus, and is not used.
"""

from functools import cache

from sympy import Expr, Symbol, atan

from dualrefl_derivations.algebra import (
    Steps,
    change,
    compact,
    reduced,
    residual,
    solve_in_turn,
    solve_linear,
)
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.optics.reflection import slope
from dualrefl_derivations.symbols import (
    Cp0,
    alpha,
    beta,
    beta_slope,
    d,
    r1,
    rho2,
    rho3,
    t,
    theta3,
    u,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

#: The dish's second derivative, d(slope)/dx2.
slope_rate = Symbol("slope_rate", real=True)
#: The height of the subreflector's rim: alpha + beta.
rim_height = Symbol("rim_height", real=True)


def _along_the_axis(expression: Expr) -> Expr:
    return in_half_angles(expression.subs(theta3, 0))


@cache
def _laws() -> list[Expr]:
    """The three legs and the path, with the second leg's direction taken from the dish."""
    snell = _along_the_axis(residual(AXIAL.snell_main)).subs({d(y2): -slope, d(x2): 1})
    direction = solve_linear(reduced(snell), u, "reflection at the dish")
    laws = (*AXIAL.geometry, AXIAL.path)
    return [_along_the_axis(residual(law)).subs(u, direction) for law in laws]


def sub_rim_height() -> Expr:
    """Where the second leg reaches the subreflector's radius x1, which is in the plane y1 = 0."""
    leg = [law.subs({y1: 0, beta: rim_height - alpha}) for law in _laws()[2:4]]
    return compact(solve_in_turn(leg, [rho2, rim_height], "rim of the subreflector")[rim_height])


@cache
def half_tangent() -> Expr:
    """tan(theta1/2) of the feed ray that reaches a point of the dish."""
    radial, *others = _laws()
    step = "feed ray of a given dish"
    # The rim's plane is only where y1 is measured from, so beta cancels.
    ray = solve_in_turn(others, [rho3, x2p, x1, y1, rho2, r1], step)
    # Of two roots, one would pass straight through the subreflector. It cancels too.
    return compact(solve_linear(reduced(radial.xreplace(ray)), t, step))


def angle_change(rates: Steps) -> Expr:
    """The change in theta1 = 2 atan(t), when the given quantities change at these rates."""
    return (2 * atan(t)).diff(t) * change(half_tangent(), rates)


def along_the_dish() -> Steps:
    """The rates by x2 of a point that moves over the dish."""
    return {x2: 1, y2: -slope, slope: slope_rate}


def along_the_front() -> Steps:
    """The rates by theta1 of a phase centre that moves, with the path that Malus gives it."""
    malus = in_half_angles(residual(AXIAL.feed_malus)).subs(d(beta), beta_slope)
    return {alpha: -beta_slope, Cp0: solve_linear(malus, d(Cp0), "path at the feed")}
