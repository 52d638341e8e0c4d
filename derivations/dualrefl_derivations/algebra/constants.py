"""Exact constants that are too long for floating point."""

from sympy import Expr, Mul, Rational

#: A double holds every whole number up to this. NumPy takes far larger ones for Python objects.
_LARGEST_EXACT = 2**53


def with_short_constants(expression: Expr) -> Expr:
    """The expression with each constant that holds a very long integer rounded, as a whole.

    So sqrt(10**700 + 1) / 10**350 becomes 1.0, though neither of its parts fits in a double.
    """
    if all(max(abs(part.p), part.q) <= _LARGEST_EXACT for part in expression.atoms(Rational)):
        return expression
    if isinstance(expression, Expr) and expression.is_number:
        return expression.evalf(20)
    if expression.is_Mul:
        constant = Mul(*(factor for factor in expression.args if factor.is_number))
        rest = (factor for factor in expression.args if not factor.is_number)
        return Mul(*map(with_short_constants, (constant, *rest)))
    return expression.func(*map(with_short_constants, expression.args))
