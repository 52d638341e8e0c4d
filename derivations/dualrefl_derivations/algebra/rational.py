"""Rational functions in lowest terms. Cancelling one decides whether it is zero."""

from sympy import Expr, Mul, collect, count_ops, factor, together
from sympy.core.random import seed
from sympy.polys.fields import sfield

from dualrefl_derivations.algebra.effort import bounded


def reduced(expression: Expr) -> Expr:
    """A rational function in lowest terms, factored. It is 0 exactly when the function is."""
    # Factoring draws random points. Unseeded, it takes a hundred times longer now and then.
    seed(0)
    return bounded(factor, together(expression))


def cancelled(expression: Expr) -> Expr:
    """A rational function in lowest terms, unfactored, which is quicker for a small one."""
    return bounded(sfield, expression)[1].as_expr() if expression.free_symbols else expression


def compact(expression: Expr) -> Expr:
    """The same rational function in few operations, for code that is quick and easy to read."""

    def shortest(polynomial: Expr) -> Expr:
        symbols = sorted(polynomial.free_symbols, key=str)
        orders = [symbols[start:] + symbols[:start] for start in range(len(symbols))]
        return min([polynomial, *(collect(polynomial, order) for order in orders)], key=count_ops)

    factors = [part.as_base_exp() for part in Mul.make_args(reduced(expression))]
    return Mul(*(shortest(base) ** power for base, power in factors))
