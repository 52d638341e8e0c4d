"""Appendix I: how deep the reflectors can be, known before solving anything.

A profile that starts at y = 0 on its rim goes no deeper than its radius times its steepest slope.
Snell's law gives the slopes, so it is enough to bound the angles. x2 is the signed radius of the
main rim; x1 and theta1 belong to the subreflector's rim, and theta3 is the largest exit angle.
"""

from sympy import Abs, Expr, Matrix, Max, Piecewise, S, Symbol, atan2, tan

from dualrefl_derivations.laws import AXIAL, feed_point, main_point, sub_point
from dualrefl_derivations.optics.synthesis import derive
from dualrefl_derivations.symbols import HALF_TANGENTS, theta1, theta2, theta3, x1, x2, y1, y2

#: The size of theta2 on the line to the main rim from the feed, and from the subreflector's rim.
from_feed, from_rim = Symbol("from_feed", real=True), Symbol("from_rim", real=True)


def _angle_to_main_rim(start: Matrix) -> Expr:
    across, along = (main_point - start).subs({y1: 0, y2: 0})
    return atan2(Abs(across), -along)


ANGLES = {from_feed: _angle_to_main_rim(feed_point), from_rim: _angle_to_main_rim(sub_point)}


def _steepness(slope: Expr, angles: dict[Symbol, Expr]) -> Expr:
    """The size of a slope, with the angles not given set to zero."""
    return Abs(
        slope.subs({half: tan(angles.get(a, S.Zero) / 2) for a, half in HALF_TANGENTS.items()})
    )


def _by_branch(cassegrain: Expr, gregorian: Expr) -> Expr:
    return Piecewise((cassegrain, x2 > 0), (gregorian, True))


def absolute_bounds() -> tuple[Expr, Expr]:
    """Equations (3) to (11), for the subreflector and the main reflector.

    Two angles of one sign differ by no more than the larger. On the Gregorian branch theta1 and
    theta2 have opposite signs, so their sizes add.
    """
    sub, main = derive(AXIAL).sub_slope, derive(AXIAL).main_slope
    widest = _by_branch(from_feed, Max(from_feed, from_rim))
    return (
        x1
        * _by_branch(
            _steepness(sub, {theta2: Max(from_feed, theta1)}),
            _steepness(sub, {theta1: theta1, theta2: -Max(from_feed, from_rim)}),
        ),
        Abs(x2) * _steepness(main, {theta2: Max(widest, theta3)}),
    )


def improved_bounds() -> tuple[Expr, Expr]:
    """Equations (12) to (15): if a profile bends one way only, it is steepest at its rim."""
    sub, main = derive(AXIAL).sub_slope, derive(AXIAL).main_slope
    return (
        x1 * _steepness(sub, {theta1: theta1, theta2: _by_branch(from_rim, -from_rim)}),
        Abs(x2) * _steepness(main, {theta2: from_rim, theta3: theta3}),
    )
