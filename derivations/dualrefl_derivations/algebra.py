"""Exact algebra on trigonometric expressions, by way of rational functions.

``simplify`` misses identities as plain as tan(x/2) = sin x / (1 + cos x). Written in half-angle
tangents, such an expression is a ratio of polynomials, and cancelling it is a decision procedure.
"""

from collections.abc import Mapping, Sequence

from sympy import (
    Eq,
    Expr,
    Mul,
    Symbol,
    collect,
    cos,
    cot,
    count_ops,
    csc,
    expand_trig,
    factor,
    sec,
    sin,
    tan,
    together,
)
from sympy.core.random import seed
from sympy.polys.fields import sfield

from dualrefl_derivations.errors import FormulationError
from dualrefl_derivations.symbols import HALF_TANGENTS


def residual(law: Eq) -> Expr:
    """The expression that is zero when the law holds."""
    return law.lhs - law.rhs


def in_half_angles(expression: Expr, tangents: Mapping[Symbol, Symbol] = HALF_TANGENTS) -> Expr:
    """Rewrite the functions of each angle in the tangent of half that angle."""
    rules: dict[Expr, Expr] = {}
    for angle, half in tangents.items():
        sine, cosine = 2 * half / (1 + half**2), (1 - half**2) / (1 + half**2)
        rules |= {sin(angle): sine, cos(angle): cosine, tan(angle): sine / cosine}
        rules |= {csc(angle): 1 / sine, sec(angle): 1 / cosine, cot(angle): cosine / sine}
        rules[tan(angle / 2)] = half
    return expand_trig(expression).xreplace(rules)


def reduced(expression: Expr) -> Expr:
    """A rational function in lowest terms, factored. It is 0 exactly when the function is."""
    # Factoring draws random points. Unseeded, it takes a hundred times longer now and then.
    seed(0)
    return factor(together(expression))


def cancelled(expression: Expr) -> Expr:
    """A rational function in lowest terms, unfactored, which is quicker for a small one."""
    return sfield(expression)[1].as_expr() if expression.free_symbols else expression


def compact(expression: Expr) -> Expr:
    """The same rational function in few operations, for code that is quick and easy to read."""

    def shortest(polynomial: Expr) -> Expr:
        symbols = sorted(polynomial.free_symbols, key=str)
        orders = [symbols[start:] + symbols[:start] for start in range(len(symbols))]
        return min([polynomial, *(collect(polynomial, order) for order in orders)], key=count_ops)

    factors = [part.as_base_exp() for part in Mul.make_args(reduced(expression))]
    return Mul(*(shortest(base) ** power for base, power in factors))


def solve_linear(expression: Expr, unknown: Symbol, step: str) -> Expr:
    """The one value of ``unknown`` that makes the expression zero."""
    numerator = together(expression).as_numer_denom()[0].as_poly(unknown)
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
