"""Solve laws one unknown at a time, each from an equation of the first degree."""

from collections.abc import Sequence

from sympy import Eq, Expr, Symbol, together

from dualrefl_derivations.algebra.effort import bounded
from dualrefl_derivations.algebra.errors import FormulationError
from dualrefl_derivations.algebra.rational import reduced


def residual(law: Eq) -> Expr:
    """The expression that is zero when the law holds."""
    return law.lhs - law.rhs


def solve_linear(expression: Expr, unknown: Symbol, step: str) -> Expr:
    """The one value of ``unknown`` that makes the expression zero."""
    numerator = bounded(lambda top: top.as_poly(unknown), together(expression).as_numer_denom()[0])
    if numerator is None or numerator.degree() != 1:
        raise FormulationError(step, f"its equation is not of the first degree in {unknown}")
    slope, offset = numerator.all_coeffs()
    return reduced(-offset / slope)


def solve_in_turn(
    expressions: Sequence[Expr], unknowns: Sequence[Symbol], step: str
) -> dict[Symbol, Expr]:
    """Solve as many equations as unknowns by elimination, each linear when its turn comes."""
    remaining = list(expressions)
    solution: dict[Symbol, Expr] = {}
    for unknown in unknowns:
        holding = [expression for expression in remaining if expression.has(unknown)]
        if not holding:
            raise FormulationError(step, f"no equation determines {unknown}")
        pivot = min(holding, key=lambda one: sum(map(one.has, unknowns)))
        remaining.remove(pivot)
        found = {unknown: solve_linear(pivot, unknown, step)}
        remaining = [expression.xreplace(found) for expression in remaining]
        solution = {name: value.xreplace(found) for name, value in solution.items()} | found
    return solution
