"""From a model of z3's to exact values of a statement's symbols. They are only candidates."""

from collections.abc import Iterator, Mapping

import sympy
import z3
from sympy import Dummy, Expr, I, Poly, Rational, Symbol, acos, asin, log, pi

from dualrefl_derivations.proofs.draws import is_of_kind
from dualrefl_derivations.proofs.reals.polynomials import Complex, Formula
from dualrefl_derivations.proofs.reals.terms import ARCS
from dualrefl_derivations.proofs.reals.translation import Translation


def candidates(form: Translation, model: Mapping[Symbol, Formula]) -> Iterator[dict[Expr, Expr]]:
    """The symbols as the model has them; and as its cosines, sines and exponentials have them."""

    def exact(variable: Expr) -> Expr:
        return variable if variable == 0 else _exact(model[variable])

    own = {
        node: exact(value.real) + I * exact(value.imag)
        for node, value in form.values.items()
        if node.is_Symbol
    }
    inverted: dict[Expr, Expr] = {}
    for z, power in form.generators.items():
        if z.has(*ARCS, log):
            continue
        free = (symbol for symbol in sympy.ordered(z.free_symbols) if symbol not in inverted)
        symbol = next((symbol for symbol in free if not (z / symbol).has(symbol)), None)
        if symbol is not None and (slope := (z / symbol).xreplace(own | inverted)).is_zero is False:
            there = Complex(exact(power.real), exact(power.imag))
            inverted[symbol] = _logarithm(there, slope * own[symbol], form.turns(z)) / slope
    for point in (own | inverted, own)[not inverted :]:
        point = {symbol: value.floor() if _is_between_whole(symbol, value) else value
                 for symbol, value in point.items()}  # fmt: skip
        if all(value.is_finite and is_of_kind(value, symbol) for symbol, value in point.items()):
            yield point


def _is_between_whole(symbol: Expr, value: Expr) -> bool:
    return bool(symbol.is_integer and value.is_Rational)


def _logarithm(power: Complex, near: Expr, turns: bool) -> Expr:
    if not turns:
        return log(power.real + I * power.imag)
    cosine, sine = power.real, power.imag
    if sine.is_Rational and not cosine.is_Rational:
        angle = asin(sine) if cosine.is_nonnegative else pi - asin(sine)
    else:
        angle = acos(cosine) if sine.is_nonnegative else -acos(cosine)
    return I * (angle + 2 * pi * round(complex((near / I - angle) / (2 * pi)).real))


def _exact(number: Formula) -> Expr:
    """In square roots where those serve; otherwise a fraction close to it."""
    if z3.is_rational_value(number):
        return Rational(number.numerator_as_long(), number.denominator_as_long())
    close = _exact(number.approx(12))
    polynomial = Poly([_exact(each) for each in reversed(number.poly())], Dummy())
    if polynomial.degree() <= 8:
        for root in sympy.roots(polynomial, cubics=False, quartics=False, multiple=True):
            if abs(complex(root - close)) < 1e-11:
                return root
    return close.limit_denominator(10**6)
