"""The law of reflection, solved for the ray that leaves a surface of known slope dz/dx."""

from functools import cache

from sympy import Eq, Expr, Symbol, atan, solve, tan

from dualrefl_derivations.algebra import FormulationError, reduced, residual
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.symbols import HALF_TANGENTS, d, theta1, theta2, theta3, x1, x2, y1, y2

slope = Symbol("slope", real=True)


def _turned(law: Eq, x: Symbol, y: Symbol, before: Symbol, after: Symbol) -> Expr:
    """Of the law's two roots, one passes straight through, whatever the slope."""
    along = residual(law).subs({d(y): -slope, d(x): 1}).expand()
    roots = solve(reduced(in_half_angles(along)).as_numer_denom()[0], HALF_TANGENTS[after])
    reflected = [root for root in roots if root.has(slope)]
    if len(reflected) != 1:
        raise FormulationError("reflection at a given surface", f"it gives no single {after}")
    return 2 * atan(reflected[0].subs(HALF_TANGENTS[before], tan(before / 2)))


@cache
def after_sub() -> Expr:
    """theta2, from theta1."""
    return _turned(AXIAL.snell_sub, x1, y1, theta1, theta2)


@cache
def after_main() -> Expr:
    """theta3, from theta2."""
    return _turned(AXIAL.snell_main, x2, y2, theta2, theta3)
