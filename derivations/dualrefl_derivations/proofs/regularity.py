"""Conditions that are enough for an expression to have a value, or to be continuous or smooth."""

from collections.abc import Container, Iterator
from enum import Enum

import sympy
from sympy import And, Basic, Expr, Ge, Gt, Ne, Or, Symbol, cos, cosh, sin, sinh

from dualrefl_derivations.proofs.notation import plain


class Regularity(Enum):
    VALUED = "have a value"
    CONTINUOUS = "be continuous"
    SMOOTH = "be smooth"


class NotShownError(ValueError):
    """A step of an argument could not be made. ``wanted`` would have let it through."""

    def __init__(self, reason: str, wanted: tuple[Basic, ...] = ()) -> None:
        super().__init__(reason)
        self.wanted = wanted


_ENTIRE = (sympy.Add, sympy.Mul, sympy.exp, cos, sin, cosh, sinh, sympy.erf, sympy.erfc, sympy.Si)
_DENOMINATORS = {sympy.tan: cos, sympy.sec: cos, sympy.cot: sin, sympy.csc: sin}
_DENOMINATORS |= {sympy.tanh: cosh, sympy.sech: cosh, sympy.coth: sinh, sympy.csch: sinh}


def conditions(
    expression: Expr, variable: Symbol, wanted: Regularity, valued: Container[Expr]
) -> Iterator[tuple[Expr, Basic]]:
    """Each part that needs a condition, with it; the inner parts first.

    A part without the variable need only have a value, as those in ``valued`` are known to.
    """
    if expression.is_Atom or expression in valued:
        return
    level = wanted if expression.has(variable) else Regularity.VALUED
    own = _own(expression, variable, level)
    for argument in expression.args:
        yield from conditions(argument, variable, wanted, valued)
    yield from ((expression, condition) for condition in own)


def _own(node: Expr, variable: Symbol, level: Regularity) -> list[Basic]:
    """What this node's function asks of its arguments: to keep off its poles and branch cuts."""
    kind, z = node.func, node.args[0]
    above = Gt if level == Regularity.SMOOTH else Ge
    if kind in _ENTIRE or (kind == sympy.besselj and z.is_Integer):
        return []
    if kind in _DENOMINATORS:
        return [_to_zero(Ne, _DENOMINATORS[kind](z))]
    if node.is_Pow:
        return _of_a_power(node.base, node.exp, variable, level)
    if kind == sympy.log:
        return [_to_zero(Ne if level == Regularity.VALUED else Gt, z)]
    if kind in (sympy.atan, sympy.asinh):
        return [Ge(z, z, evaluate=False)]
    if kind in (sympy.asin, sympy.acos, sympy.atanh):
        return [_to_zero(Gt if kind == sympy.atanh else above, 1 + way * z) for way in (1, -1)]
    if kind == sympy.acosh:
        return [_to_zero(above, z - 1)]
    if kind == sympy.Abs:
        return [Ge(z, z, evaluate=False), _to_zero(Ne, z)] if level == Regularity.SMOOTH else []
    if kind in (sympy.sign, sympy.re, sympy.im) and level == Regularity.VALUED:
        return []
    raise NotShownError(f"{plain(node)} is not known to {level.value}")


def _of_a_power(base: Expr, exponent: Expr, variable: Symbol, level: Regularity) -> list[Basic]:
    nonzero, positive = _to_zero(Ne, base), _to_zero(Gt, base)
    if exponent.is_integer:
        return [] if exponent.is_nonnegative else [Or(nonzero, _to_zero(Ge, exponent))]
    if level == Regularity.VALUED:
        return [] if exponent.is_positive else [Or(nonzero, _to_zero(Gt, exponent))]
    if level == Regularity.SMOOTH or exponent.has(variable) or not exponent.is_real:
        return [positive]
    return [Or(positive, And(_to_zero(Ge, base), _to_zero(Gt, exponent)))]


def _to_zero(kind: type, side: Expr) -> Basic:
    return kind(side, 0, evaluate=not side.free_symbols and bool(side.is_Rational))
