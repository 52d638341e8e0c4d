"""Whether a formulation agrees with itself. The solver uses neither of these two facts."""

from dataclasses import dataclass

import sympy
from sympy import Abs, Expr, Matrix, Symbol, cos, sin, sqrt
from sympy.polys.rings import sring

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError, reduced, residual, solve_in_turn
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.synthesis import power_densities
from dualrefl_derivations.symbols import d

_STEP = "Snell's law at the main reflector"


@dataclass(frozen=True)
class Check:
    """A statement, and what is left of it after exact reduction: zero if it is proved."""

    name: str
    statement: str
    remainder: Expr

    @property
    def proved(self) -> bool:
        """Whether nothing is left."""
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
    geometry = [residual(law) for law in formulation.geometry]
    differential = [formulation.malus, formulation.feed_malus, formulation.snell_sub]
    laws = [*map(d, [*geometry, residual(formulation.path), s.alpha + s.beta])]
    laws += map(residual, [*differential, formulation.snell_main])

    # Any angles and leg lengths make a ray: they place its points.
    points = solve_in_turn(geometry, [s.x1, s.y1, s.x2, s.y2, s.x2p, s.alpha], _STEP)
    # Every law is linear in the changes from one ray to the next, so those can be eliminated.
    changing = (s.alpha, s.Cp0, s.Cp, s.x1, s.y1, s.x2, s.y2, s.theta2, s.rho2, s.rho3, s.r1)
    return _eliminate([law.xreplace(points) for law in laws], [*map(d, changing)])


def _eliminate(laws: list[Expr], unknowns: list[Symbol]) -> Expr:
    """What is left of the last law once the others have removed the unknowns from it.

    The laws are polynomials in sines and cosines, kept reduced by sin^2 + cos^2 = 1, so that the
    result is the zero polynomial exactly when the last law follows.
    """
    numerators = [sympy.together(sympy.expand_trig(law)).as_numer_denom()[0] for law in laws]
    circles = [sin(angle) ** 2 + cos(angle) ** 2 - 1 for angle in (s.theta1, s.theta2, s.theta3)]
    ring, found = sring([*circles, *numerators])
    relations, rows = found[:3], [row.rem(found[:3]) for row in found[3:]]
    for unknown in map(ring, unknowns):
        holding = [row for row in rows[:-1] if row.degree(unknown) == 1]
        if not holding:
            raise FormulationError(_STEP, f"no law determines {unknown}")
        pivot = min(holding, key=len)
        rows.remove(pivot)
        rows = [
            (row * pivot.diff(unknown) - pivot * row.diff(unknown)).rem(relations)
            if row.degree(unknown) > 0
            else row
            for row in rows
        ]
    return sympy.factor_terms(rows[-1].as_expr())


def power_remainder(formulation: Formulation) -> Expr:
    """The power lost in a tube, whose two ends are measured by the declared symmetry alone."""
    sweep = Symbol("sweep", real=True)
    if formulation.symmetry == "axial":
        direction = Matrix([sin(s.theta1) * cos(sweep), sin(s.theta1) * sin(sweep), cos(s.theta1)])
        landing = Matrix([s.x2p * cos(sweep), s.x2p * sin(sweep), 0])
    else:
        direction = Matrix([sin(s.theta1), sweep, cos(s.theta1)])
        landing = Matrix([s.x2p, sweep, 0])

    def area(point: Matrix, across: Symbol) -> Expr:
        normal = point.diff(across).cross(point.diff(sweep))
        # Both radii are positive, so the root's absolute value can go.
        return sqrt(sympy.trigsimp(normal.dot(normal))).replace(Abs, lambda inside: inside)

    feed, aperture = power_densities(formulation)
    return reduced(s.I1 * area(direction, s.theta1) * aperture / feed - s.I3 * area(landing, s.x2p))
