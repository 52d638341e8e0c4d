"""Whether a formulation agrees with itself. The solver uses neither of these two facts."""

from dataclasses import dataclass

from sympy import Abs, Expr, Matrix, Symbol, cos, sin, sqrt, trigsimp

from dualrefl_derivations.algebra import in_half_angles, reduced, residual, solve_in_turn
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    d,
    r1,
    rho2,
    rho3,
    theta1,
    theta2,
    x1,
    x2,
    x2p,
    y1,
    y2,
)
from dualrefl_derivations.synthesis import derive


@dataclass(frozen=True)
class Check:
    """A statement, and what is left of it after exact reduction: zero if it is proved."""

    name: str
    statement: str
    remainder: Expr

    @property
    def proved(self) -> bool:
        return bool(self.remainder == 0)


def check(formulation: Formulation) -> list[Check]:
    """Reduce both statements exactly."""
    return [
        Check(
            "snell_main",
            "Snell's law at the main reflector follows from the other laws",
            snell_remainder(formulation),
        ),
        Check(
            "power",
            "The power in a tube of rays is the same at the feed and in the aperture",
            power_remainder(formulation),
        ),
    ]


def snell_remainder(formulation: Formulation) -> Expr:
    """Snell's law at the main reflector, on the surface that the other laws give."""
    step = "Snell's law at the main reflector"
    geometry = [residual(law) for law in formulation.geometry]
    finite = [*geometry, residual(formulation.path)]
    differential = [formulation.malus, formulation.feed_malus, formulation.snell_sub]
    laws = [*map(d, finite), *map(residual, differential), d(alpha + beta)]

    # Every law is linear in the changes from one ray to the next, so eliminate those.
    changing = (alpha, Cp0, Cp, x1, y1, x2, y2, r1, rho3, rho2, theta2)
    changes = solve_in_turn(laws, [*map(d, changing)], step)
    remainder = residual(formulation.snell_main).xreplace(changes)

    # Any angles and leg lengths make a ray: they place its points.
    points = solve_in_turn(geometry, [x1, y1, x2, y2, x2p, alpha], step)
    return reduced(in_half_angles(reduced(remainder.xreplace(points))))


def power_remainder(formulation: Formulation) -> Expr:
    """The power lost in a tube, whose two ends are measured by the declared symmetry alone."""
    sweep = Symbol("sweep", real=True)
    if formulation.symmetry == "axial":
        direction = Matrix([sin(theta1) * cos(sweep), sin(theta1) * sin(sweep), cos(theta1)])
        landing = Matrix([x2p * cos(sweep), x2p * sin(sweep), 0])
    else:
        direction, landing = Matrix([sin(theta1), sweep, cos(theta1)]), Matrix([x2p, sweep, 0])

    def area(point: Matrix, across: Symbol) -> Expr:
        normal = point.diff(across).cross(point.diff(sweep))
        # Both radii are positive, so the root's absolute value can go.
        return sqrt(trigsimp(normal.dot(normal))).replace(Abs, lambda inside: inside)

    spread = derive(formulation).f_theta1
    return reduced(I1 * area(direction, theta1) * spread - I3 * area(landing, x2p))
