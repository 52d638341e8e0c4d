"""Elementary functions of intervals: each result is certain to contain the true value.

Branches are SymPy's principal ones. Where an argument may be a pole, or may lie on either side of
a branch cut, there is no result.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from math import factorial
from operator import add, mul
from typing import Any, TypeAlias

import mpmath
import sympy
from mpmath.ctx_iv import MPIntervalContext
from sympy import Expr, Float, I, S

#: One of mpmath's real intervals, or one of its complex rectangles.
Interval: TypeAlias = Any

_BITS = 320
_DIGITS = 60
#: Beyond these, an exponential costs too much, and a power series has lost every digit.
_LARGEST_EXPONENT = 2**40
_LARGEST_IN_SERIES = 10
_SERIES_TERMS = 400
_FINENESS = 2**30

_iv = MPIntervalContext()
_iv.prec = _BITS
_EITHER_SIGN = _iv.mpf([-1, 1])
_I = _iv.mpc(0, 1)
# mpmath rounds its transcendental functions outward from a few guard bits; this allows for more.
_SLACK = 1 + _EITHER_SIGN / 2 ** (_BITS - 16)


class UncertainError(ArithmeticError):
    """An expression may have no value at a point, or cannot be bounded there."""


def enclosure(node: Expr, enclosed: Callable[[Expr], Interval]) -> Interval:
    """The interval of one node of an expression; ``enclosed`` gives those of its parts."""
    if node.is_Rational or node.is_Float:
        exact = sympy.Rational(node)
        return _iv.mpf(exact.p) / exact.q
    if node in _CONSTANTS:
        return _CONSTANTS[node]
    if node.is_Pow and node.exp.is_Rational:
        return _narrowed(_rational_power(enclosed(node.base), node.exp))
    if node.func not in _FUNCTIONS:
        raise UncertainError(f"{node.func.__name__} cannot be bounded by intervals")
    return _narrowed(_FUNCTIONS[node.func](*map(enclosed, node.args)))


def is_real(value: Interval) -> bool:
    return isinstance(value, _iv.mpf)


def is_nonzero(value: Interval) -> bool:
    return 0 not in value.real or 0 not in value.imag


def sign(value: Interval) -> int | None:
    """1, 0 or -1 where that is certain."""
    if not is_real(value):
        return None
    return 0 if value.a == 0 == value.b else 1 if value.a > 0 else -1 if value.b < 0 else None


def middle(value: Interval) -> Expr:
    """A number to show for an interval. A part that may be zero is shown as zero."""
    with mpmath.workprec(_BITS):
        real, imaginary = (
            S.Zero if 0 in part else Float(mpmath.mpf(part.mid), _DIGITS)
            for part in (value.real, value.imag)
        )
    return real + I * imaginary


def rational_bounds(number: Expr) -> list[tuple[Expr, Expr]]:
    """Short fractions below and above the real part, and the imaginary."""

    def enclosed(node: Expr) -> Interval:
        return enclosure(node, enclosed)

    value = _moderate(enclosed(number)) * _FINENESS
    return [
        (sympy.Rational(int(part.a) - 1, _FINENESS), sympy.Rational(int(part.b) + 1, _FINENESS))
        for part in (value.real, value.imag)
    ]


def _narrowed(value: Interval) -> Interval:
    return value.real if sign(value.imag) == 0 else value


def _real(value: Interval) -> Interval:
    if not is_real(value):
        raise UncertainError("an argument that must be real may not be")
    return value


def _inverse(value: Interval) -> Interval:
    if not is_nonzero(value):
        raise UncertainError("a denominator may be zero")
    return 1 / value


def _moderate(value: Interval, limit: int = _LARGEST_EXPONENT) -> Interval:
    if abs(value).b > limit:
        raise UncertainError("an argument is too large")
    return value


def _exp(z: Interval) -> Interval:
    size = _iv.exp(_moderate(z).real) * _SLACK
    return size if is_real(z) else size * _iv.mpc(_cos(z.imag), _sin(z.imag))


def _cos(z: Interval) -> Interval:
    return _iv.cos(_moderate(z)) * _SLACK if is_real(z) else _cosh(_narrowed(_I * z))


def _sin(z: Interval) -> Interval:
    return _iv.sin(_moderate(z)) * _SLACK if is_real(z) else -_I * _sinh(_narrowed(_I * z))


def _cosh(z: Interval) -> Interval:
    return (_exp(z) + _exp(-z)) / 2


def _sinh(z: Interval) -> Interval:
    return (_exp(z) - _exp(-z)) / 2


def _angle(y: Interval, x: Interval) -> Interval:
    """atan2, from arctangents within a right angle, where mpmath has no cut to cross."""
    if sign(x) == 1:
        return _iv.atan2(y, x) * _SLACK
    if side := sign(y):
        return side * _iv.pi / 2 - _iv.atan2(side * x, side * y) * _SLACK
    if side == 0 and sign(x) == -1:
        return +_iv.pi
    raise UncertainError("an argument may be zero, or on either side of a branch cut")


def _log(z: Interval) -> Interval:
    turn = _angle(z.imag, z.real)
    return _narrowed(_iv.mpc(_iv.log(abs(z)) * _SLACK, turn))


def _power(base: Interval, exponent: Interval) -> Interval:
    if sign(base) == 0 and sign(exponent) == 1:
        return base
    return _exp(_narrowed(exponent * _log(base)))


def _rational_power(base: Interval, exponent: Expr) -> Interval:
    if exponent < 0:
        return _inverse(_rational_power(base, -exponent))
    if exponent.q == 1:
        return base**exponent.p
    if exponent.q == 2 and is_real(base) and (base.a >= 0 or base.b <= 0):
        root = _iv.sqrt(base) if base.a >= 0 else _I * _iv.sqrt(-base)
        return root**exponent.p
    fraction = _iv.mpf(exponent.p) / exponent.q
    if is_nonzero(base):
        return _power(base, fraction)
    return _disc(_power(abs(base).b, fraction))


def _disc(radius: Interval) -> Interval:
    return _iv.mpc(radius * _EITHER_SIGN, radius * _EITHER_SIGN)


def _sqrt(z: Interval) -> Interval:
    return _narrowed(_rational_power(_narrowed(z), S.Half))


def _atan(z: Interval) -> Interval:
    if is_real(z):
        return _angle(z, _iv.mpf(1))
    if not is_nonzero(z.real) and abs(z.imag).b >= 1:
        raise UncertainError("an argument may be on a branch cut")
    return _I * (_log(1 - _I * z) - _log(1 + _I * z)) / 2


def _asin(z: Interval) -> Interval:
    cosine = _sqrt(1 - z**2)
    if is_real(z) and is_real(cosine):
        return _angle(z, cosine)
    return -_I * _log(_narrowed(_I * z + cosine))


def _series(z: Interval, first: Interval, divisor: Callable[[int], Interval]) -> Interval:
    """The sum whose n-th term is the one before times -z^2/divisor(n), with divisor(n) >= n."""
    factor = -(_moderate(z, _LARGEST_IN_SERIES) ** 2)
    total = term = first
    for n in range(1, _SERIES_TERMS):
        term = term * factor / divisor(n)
        total += term
        if n > 2 * abs(factor).b and abs(term).b < 2.0**-_BITS:
            break
    # Each later term is at most half the one before, so together they are less than the last.
    return total + (abs(term) * _EITHER_SIGN if is_real(total) else _disc(abs(term)))


def _erf(z: Interval) -> Interval:
    return _series(z, 2 * z / _iv.sqrt(_iv.pi), lambda n: _iv.mpf(n * (2 * n + 1)) / (2 * n - 1))


def _bessel(order: Interval, z: Interval) -> Interval:
    m = int(_real(_moderate(order, 1000)).a)
    if m < 0 or sign(order - m) != 0:
        raise UncertainError("only Bessel functions of order 0, 1, 2, ... can be bounded")
    return _series(z / 2, (z / 2) ** m / factorial(m), lambda n: n * (n + m))


def _sign(z: Interval) -> Interval:
    return z if sign(z) == 0 else z * _inverse(abs(z))


def _floor(x: Interval) -> Interval:
    whole = int(_moderate(_real(x)).a)
    for below in (whole, whole - 1):
        if sign(x - below) in (0, 1) and sign(x - below - 1) == -1:
            return _iv.mpf(below)
    raise UncertainError("an argument may be on either side of a whole number")


def _step(x: Interval, at_zero: Interval) -> Interval:
    if (side := sign(x)) is None:
        raise UncertainError("an argument may be on either side of a step")
    return _iv.mpf(max(side, 0)) if side else at_zero


def _extreme(choose: Callable[..., Interval], values: Sequence[Interval]) -> Interval:
    return _iv.mpf([choose(_real(one).a for one in values), choose(one.b for one in values)])


_CONSTANTS: dict[Expr, Interval] = {I: _I, S.Pi: _iv.pi * _SLACK, S.Exp1: _exp(_iv.mpf(1))}
_FUNCTIONS: dict[type, Callable[..., Interval]] = {
    sympy.Add: lambda *terms: reduce(add, terms),
    sympy.Mul: lambda *factors: reduce(mul, factors),
    sympy.Pow: _power,
    sympy.exp: _exp,
    sympy.log: _log,
    sympy.cos: _cos,
    sympy.sin: _sin,
    sympy.tan: lambda z: _sin(z) * _inverse(_cos(z)),
    sympy.cot: lambda z: _cos(z) * _inverse(_sin(z)),
    sympy.sec: lambda z: _inverse(_cos(z)),
    sympy.csc: lambda z: _inverse(_sin(z)),
    sympy.cosh: _cosh,
    sympy.sinh: _sinh,
    sympy.tanh: lambda z: _sinh(z) * _inverse(_cosh(z)),
    sympy.coth: lambda z: _cosh(z) * _inverse(_sinh(z)),
    sympy.sech: lambda z: _inverse(_cosh(z)),
    sympy.csch: lambda z: _inverse(_sinh(z)),
    sympy.sinc: lambda z: _iv.mpf(1) if sign(z) == 0 else _sin(z) * _inverse(z),
    sympy.asinh: lambda z: _log(z + _sqrt(z**2 + 1)),
    sympy.acosh: lambda z: _log(z + _sqrt(z + 1) * _sqrt(z - 1)),
    sympy.atanh: lambda z: (_log(1 + z) - _log(1 - z)) / 2,
    sympy.atan: _atan,
    sympy.acot: lambda z: _atan(_inverse(z)),
    sympy.asin: _asin,
    sympy.acos: lambda z: _iv.pi / 2 - _asin(z),
    sympy.atan2: lambda y, x: _angle(_real(y), _real(x)),
    sympy.Abs: abs,
    sympy.sign: _sign,
    sympy.floor: _floor,
    sympy.ceiling: lambda x: -_floor(-x),
    sympy.Heaviside: _step,
    sympy.arg: lambda z: _angle(z.imag, z.real),
    sympy.re: lambda z: z.real,
    sympy.im: lambda z: z.imag,
    sympy.conjugate: lambda z: _iv.mpc(z.real, -z.imag),
    sympy.Max: lambda *values: _extreme(max, values),
    sympy.Min: lambda *values: _extreme(min, values),
    sympy.erf: _erf,
    sympy.besselj: _bessel,
}
