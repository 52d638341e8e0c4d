"""Expressions as rational functions of real variables, with facts that tie the variables together.

An angle brings a cosine and a sine on the unit circle, a root a variable with its power, and a
function that is not known here a variable with no facts. Every fact holds wherever the translated
expressions have values, so what follows from the facts is true there.
"""

from collections.abc import Iterable, Set
from contextlib import suppress
from functools import reduce
from operator import add, mul

import sympy
import z3
from sympy import And, Basic, Eq, Expr, Ge, I, Ne, Or, Rational, S, cos, exp, log, pi, sin
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from dualrefl_derivations.proofs import intervals
from dualrefl_derivations.proofs.generators import CIRCULAR, has_known_cosine, nodes
from dualrefl_derivations.proofs.reals.polynomials import Complex, Formula, Polynomials
from dualrefl_derivations.proofs.reals.terms import (
    ARCS,
    Terms,
    exponent_of,
    is_plain,
    real_where,
    terms_of,
)

_ONE, _I = Complex(S.One), Complex(S.Zero, S.One)
#: A larger multiple of an angle or an exponent is taken as one of its own.
_LARGEST_MULTIPLE = 12


class Translation(Polynomials):
    """``known`` holds inequalities that are already proved, which keep roots and the like real."""

    def __init__(self, formulas: Iterable[Basic], known: Set[Relational]) -> None:
        super().__init__()
        self._known = known
        self.values: dict[Expr, Complex] = {I: _I}
        #: exp(z) for each z of which every other exponent is a sum of whole multiples.
        self.generators: dict[Expr, Complex] = {}
        #: Every exponent met, and the difference between the sides of every relation.
        self.exponents: list[Expr] = []
        self.gaps: list[Expr] = []
        self.units: Terms = {}
        for node in nodes(sympy.Tuple(*formulas), set()):
            for term, multiple in terms_of(exponent_of(node)).items():
                self.units[term] = abs(multiple).gcd(self.units.get(term, abs(multiple)))

    def holds(self, statement: Basic) -> Formula:
        """An inequality holds only if its sides are real."""
        if isinstance(statement, BooleanAtom):
            return self.all() if statement else self.any()
        if isinstance(statement, And | Or):
            parts = map(self.holds, statement.args)
            return self.all(*parts) if isinstance(statement, And) else self.any(*parts)
        if not isinstance(statement, Relational):
            raise ValueError(f"the condition {statement} is not made of relations")
        left, right = map(self.value, statement.args)
        self.gaps.append(statement.lhs - statement.rhs)
        if isinstance(statement, Eq | Ne):
            equal = self._equal(left, right)
            return equal if isinstance(statement, Eq) else z3.Not(equal)
        side = self.sign(left.real - right.real)
        order = {"<": side < 0, "<=": side <= 0, ">": side > 0, ">=": side >= 0}
        return self.all(self.zero(left.imag, right.imag), order[statement.rel_op])

    def value(self, node: Expr) -> Complex:
        if node not in self.values:
            self.values[node] = self._translated(node)
        return self.values[node]

    def exponential(self, exponent: Expr) -> Complex:
        factors = (self._factor(*pair) for pair in terms_of(exponent).items())
        return reduce(mul, factors, _ONE)

    def _translated(self, node: Expr) -> Complex:
        if node.is_Rational:
            return Complex(node)
        if node in (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise ZeroDivisionError("a denominator is identically zero")
        if node.is_Float:
            raise ValueError(f"{node} is a floating-point number; an exact proof needs a Rational")
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(self.value, node.args))
        if node.func == exp or node is S.Exp1:
            self.exponents.append(exponent_of(node))
            return self.exponential(exponent_of(node))
        if node.is_Pow:
            return self._power(node)
        if node.func in CIRCULAR:
            cosine, sine = self._cosine_and_sine(node.args[0])
            cosine_power, sine_power = CIRCULAR[node.func]
            return self._raised(cosine, cosine_power) * self._raised(sine, sine_power)
        if node.func in ARCS or node.func == log:
            return self._inverse(node)
        if node.func in (sympy.re, sympy.im, sympy.conjugate):
            z = self.value(node.args[0])
            parts = {sympy.re: Complex(z.real), sympy.im: Complex(z.imag)}
            return parts.get(node.func, z.conjugate)
        is_compared = node.is_Symbol and Ge(node, node, evaluate=False) in self._known
        value = self._unknown(node, real=is_compared)
        self.facts += self._facts_of(node, value)
        return value

    def _unknown(self, node: Expr, *, real: bool = False) -> Complex:
        """A new variable, or two, with what is declared or plain of the node."""
        value = Complex(self.variable(), S.Zero if real or node.is_real else self.variable())
        side = self.sign(value.real)
        signs = {"positive": side > 0, "negative": side < 0}
        signs |= {"nonnegative": side >= 0, "nonpositive": side <= 0}
        if node.is_Symbol or node.func == sympy.Pow:
            self.facts += [fact for name, fact in signs.items() if getattr(node, f"is_{name}")]
        if node.is_Symbol and node.is_zero is False:
            self.facts.append(z3.Not(self.zero(value.real, value.imag)))
        if node.is_Symbol and node.is_imaginary:
            self.facts.append(side == 0)
        self._enclose(node, value)
        return value

    def _enclose(self, number: Expr, value: Complex) -> None:
        if number.is_number:
            with suppress(intervals.UncertainError):
                bounds = intervals.rational_bounds(number)
                for part, (low, high) in zip((value.real, value.imag), bounds, strict=True):
                    self.facts += [self.sign(part - low) >= 0, self.sign(part - high) <= 0]

    def _facts_of(self, node: Expr, value: Complex) -> list[Formula]:
        """Of the functions that have a value wherever their arguments do."""
        kind, size = node.func, value.real
        if kind not in (sympy.Abs, sympy.sign, sympy.Max, sympy.Min, sympy.sinc, sympy.besselj):
            return []
        arguments = list(map(self.value, node.args))
        z = arguments[-1]
        if kind == sympy.Abs:
            either = self.any(self.zero(size - z.real), self.zero(size + z.real))
            modulus = either if z.imag == 0 else self.zero(size**2 - z.norm)
            return [self.sign(size) >= 0, self.zero(value.imag), modulus]
        if kind == sympy.sign:
            product = value * self.value(sympy.Abs(*node.args, evaluate=False))
            return [self._equal(product, z), self._at_zero(z, value, 0)]
        if kind == sympy.sinc:
            sine = self._cosine_and_sine(node.args[0])[1]
            return [self._equal(value * z, sine), self._at_zero(z, value, 1)]
        if kind == sympy.besselj:
            return self._bessel_facts(node, value)
        way = 1 if kind == sympy.Max else -1
        beyond = (self.sign(way * (size - each.real)) >= 0 for each in arguments)
        return [*beyond, self.any(*(self._equal(value, each) for each in arguments))]

    def _bessel_facts(self, node: Expr, value: Complex) -> list[Formula]:
        order, argument = node.args
        if not (order.is_Integer and 0 <= order <= _LARGEST_MULTIPLE):
            return []
        z = self.value(argument)
        facts = [self._at_zero(z, value, int(order == 0))]
        facts += [self.zero(value.imag)] if z.imag == 0 else []
        if order >= 2:
            below, lowest = (self.value(node.func(order - n, argument)) for n in (1, 2))
            facts.append(self._equal(z * (value + lowest), Complex(2 * (order - 1)) * below))
        return facts

    def _at_zero(self, argument: Complex, value: Complex, there: int) -> Formula:
        is_zero = self.zero(argument.real, argument.imag)
        return z3.Implies(is_zero, self._equal(value, Complex(S(there))))

    def _equal(self, left: Complex, right: Complex) -> Formula:
        return self.zero(left.real - right.real, left.imag - right.imag)

    def _raised(self, base: Complex, exponent: int) -> Complex:
        if exponent < 0:
            if base.norm == 0:
                raise ZeroDivisionError("a denominator is identically zero")
            self.facts.append(z3.Not(self.zero(base.real, base.imag)))
        return base**exponent

    def _power(self, node: Expr) -> Complex:
        base, exponent = node.args
        if exponent.is_Integer:
            if base.func == sympy.Abs and exponent.is_even:
                return self._raised(Complex(self.value(base.args[0]).norm), int(exponent) // 2)
            return self._raised(self.value(base), int(exponent))
        if exponent.is_Rational and exponent.p != 1:
            root = sympy.Pow(base, Rational(1, exponent.q), evaluate=False)
            return self._raised(self.value(root), exponent.p)
        if exponent.is_Rational:
            return self._root(node)
        if self._is_real(node):
            self.exponents.append(exponent_of(node))
            return self.exponential(exponent_of(node))
        return self._unknown(node)

    def _is_real(self, node: Expr) -> bool:
        return all(is_plain(each) or each in self._known for each in real_where(node))

    def _root(self, node: Expr) -> Complex:
        radicand, degree = self.value(node.base), node.exp.q
        if self._is_real(node):
            root = Complex(self.variable())
            self.facts += [self.sign(root.real) >= 0, self.zero(root.real**degree - radicand.real)]
            return root
        if degree == 2 and Ge(-node.base, 0, evaluate=False) in self._known:
            size = self.variable()
            self.facts += [self.sign(size) >= 0, self.zero(size**2 + radicand.real)]
            return Complex(S.Zero, size)
        root = Complex(self.variable(), self.variable())
        right, upper = self.sign(root.real), self.sign(root.imag)
        self.facts += [
            self._equal(root**degree, radicand),
            self.any(right > 0, self.all(right == 0, upper >= 0)),
            self.holds(*real_where(node)) == (upper == 0),
        ]
        return root

    def _inverse(self, node: Expr) -> Complex:
        """A logarithm or an arc. Its exponential gives its argument back."""
        arguments = list(map(self.value, node.args))
        z, kind, conditions = arguments[0], node.func, real_where(node)
        if kind == log:
            self.facts.append(z3.Not(self.zero(z.real, z.imag)))
        are_real = kind == sympy.arg or all(each.imag == 0 for each in arguments)
        if not (self._is_real(node) if conditions else are_real):
            value = self._unknown(node)
            if conditions:
                self.facts.append(self.all(*map(self.holds, conditions)) == self.zero(value.imag))
            return value
        self.values[node] = value = self._unknown(node, real=True)
        self.exponents.append(exponent_of(node))
        if self.units.get(exponent_of(node)) == 1 and kind not in (sympy.atan2, sympy.arg):
            self.generators[exponent_of(node)] = self._undone(kind, z.real)
        turn = self.exponential(exponent_of(node))
        if kind == log:
            self.facts.append(self.zero(turn.real - z.real))
            return value
        cosine, sine, half_turn = turn.real, turn.imag, self.value(pi).real
        if kind == sympy.asin:
            low, facts = -half_turn / 2, [self.zero(sine - z.real), self.sign(cosine) >= 0]
        elif kind == sympy.acos:
            low, facts = S.Zero, [self.zero(cosine - z.real), self.sign(sine) >= 0]
        elif kind == sympy.atan:
            low, facts = -half_turn / 2, [self.zero(sine - z.real * cosine), self.sign(cosine) > 0]
        else:
            x, y = (z.real, z.imag) if kind == sympy.arg else (arguments[1].real, z.real)
            along = [self.zero(x * sine - y * cosine), self.sign(x * cosine + y * sine) > 0]
            self.facts += [*along, self.sign(value.real + half_turn) > 0]
            self.facts.append(self.sign(value.real - half_turn) <= 0)
            return value
        above = self.sign(value.real - low) >= 0
        self.facts += [*facts, above, self.sign(value.real - low - half_turn) <= 0]
        return value

    def _undone(self, kind: type, z: Expr) -> Complex:
        """The exponential of a real logarithm or arc, in fewer variables than any other needs."""
        if kind == log:
            self.facts.append(self.sign(z) > 0)
            return Complex(z)
        other = self.variable()
        parts = {sympy.asin: (other, z), sympy.acos: (z, other), sympy.atan: (other, z * other)}
        self.facts.append(self.zero(Complex(*parts[kind]).norm - 1))
        return Complex(*parts[kind])

    def _cosine_and_sine(self, angle: Expr) -> tuple[Complex, Complex]:
        self.exponents.append(I * angle)
        forward = self.exponential(I * angle)
        if self.value(angle).imag == 0 and all(map(self.turns, terms_of(I * angle))):
            return Complex(forward.real), Complex(forward.imag)
        backward, half = forward**-1, Complex(S.Half)
        return (forward + backward) * half, (backward - forward) * half * _I

    def turns(self, term: Expr) -> bool:
        """Whether the term is i times a real angle."""
        return bool(self.value(term).real == 0)

    def _factor(self, term: Expr, multiple: Rational) -> Complex:
        """exp(multiple * term)."""
        if term == I * pi and has_known_cosine(multiple * pi):
            return self.value(cos(multiple * pi) + I * sin(multiple * pi))
        unit = self.units.get(term, multiple)
        if not (multiple / unit).is_Integer or abs(multiple / unit) > _LARGEST_MULTIPLE:
            unit = multiple
        times, unit = int(multiple / abs(unit)), abs(unit)
        exponent = self.value(term)
        if unit * term not in self.generators:
            self.generators[unit * term] = self._generator(unit * term, exponent)
        generator = self.generators[unit * term]
        return generator.conjugate**-times if times < 0 and self.turns(term) else generator**times

    def _generator(self, z: Expr, exponent: Complex) -> Complex:
        if exponent.real == 0:
            power = Complex(self.variable(), self.variable())
            self.facts.append(self.zero(power.norm - 1))
        elif exponent.imag == 0:
            power = Complex(self.variable())
            self.facts.append(self.sign(power.real) > 0)
        else:
            power = Complex(self.variable(), self.variable())
            self.facts.append(self.sign(power.norm) > 0)
        if not z.has(*ARCS, log):
            self._enclose(exp(z, evaluate=False), power)
        return power
