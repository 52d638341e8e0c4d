"""What the laws say of one leg of a ray, for derivations that follow rays through given surfaces.

Points are (x, z), with z along the beam and z = 0 in the aperture.
"""

from sympy import Dummy, Expr, Matrix

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import residual, solve_in_turn, solve_linear
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.symbols import d


def path_along(
    first: Expr | int, second: Expr | int, third: Expr | int, start: Expr | int = 0
) -> Expr:
    """The path after three legs of these lengths."""
    path = solve_linear(residual(AXIAL.path), s.Cp, "path of a ray")
    return path.subs({s.Cp0: start, s.r1: first, s.rho2: second, s.rho3: third}, simultaneous=True)


def path_change(angle: Expr, across: Expr | int, along: Expr | int) -> Expr:
    """Malus: how the path changes with a step across and along an axis, at an angle to the ray."""
    step = "path from the theorem of Malus"
    sideways = solve_linear(residual(AXIAL.malus), d(s.Cp), step)
    forward = solve_linear(residual(AXIAL.feed_malus), d(s.Cp0), step)
    return (sideways + forward).xreplace(
        {s.theta1: angle, s.theta3: angle, d(s.x2p): across, d(s.beta): -along}
    )


def leg_residuals(leg: int, sub: Matrix | None = None, main: Matrix | None = None) -> Matrix:
    """The two laws of leg 1, 2 or 3, for a ray that meets the reflectors at these points."""
    ends: dict[Expr, Expr] = {}
    if sub is not None:
        ends |= {s.x1: sub[0], s.y1: s.alpha + s.beta - sub[1]}
    if main is not None:
        ends |= {s.x2: main[0], s.y2: -main[1]}
    laws = AXIAL.geometry[2 * leg - 2 : 2 * leg]
    return Matrix([residual(law).xreplace(ends) for law in laws])


def along_feed_ray() -> Matrix:
    """The point that a feed ray reaches after the length r1."""
    point = Matrix([Dummy(), Dummy()])
    return point.xreplace(solve_in_turn(list(leg_residuals(1, point)), list(point), "first leg"))


def last_leg(main: Matrix, direction: Expr) -> tuple[Expr, Expr]:
    """The length of the leg from a point of the main reflector, and its end, given that length."""
    across, along = leg_residuals(3, main=main).subs(s.theta3, direction)
    return solve_linear(along, s.rho3, "last leg"), solve_linear(across, s.x2p, "last leg")
