"""Turn an elementary expression into a rational function of generators and their relations.

The cosine of each independent angle is a generator, and its sine a root: s^2 = 1 - c^2. The
imaginary unit and every radical are roots too. Whatever else appears is a generator about which
nothing is assumed. Only true relations are used, so a zero found this way is a true zero.
"""

from collections.abc import Iterator
from functools import reduce

import sympy
from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    I,
    Mul,
    Rational,
    S,
    Symbol,
    cos,
    cot,
    csc,
    exp,
    sec,
    sin,
    tan,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from dualrefl_derivations.proofs.quotients import Quotient, Quotients, is_real

#: Each circular function as powers of the cosine and the sine.
CIRCULAR = {cos: (1, 0), sin: (0, 1), tan: (-1, 1), cot: (1, -1), sec: (-1, 0), csc: (0, -1)}
_ODD = (sympy.asin, sympy.atan)
#: A larger multiple of an angle is taken as an angle of its own, and a larger factor as a prime.
_LARGEST_MULTIPLE = 100
_LARGEST_FACTOR = 10**5


def normal_form(expression: Expr) -> Quotient:
    """The expression as a reduced quotient. A generator is positive only if its value is."""
    generators = _Generators(expression)
    return generators.normal_form(generators.rational(expression))


class _Generators:
    def __init__(self, expression: Expr) -> None:
        self._free: dict[Expr, Symbol] = {}
        self._imaginary = Dummy("i")
        self._roots: dict[Symbol, tuple[int, Expr]] = {self._imaginary: (2, S.NegativeOne)}
        self._radicals: list[Symbol] = []
        self._circles: dict[Expr, tuple[Expr, Expr]] = {}
        self._known: dict[Expr, Expr] = {I: self._imaginary}
        # Where x/2 and x/3 both appear, the angle that generates them is x/6.
        self._units: dict[Expr, Rational] = {}
        for node in nodes(expression, set()):
            for multiple, term in _terms(_exponent(node)):
                self._units[term] = abs(multiple).gcd(self._units.get(term, abs(multiple)))

    def normal_form(self, rational: Expr) -> Quotient:
        return Quotients(list(self._free.values()), self._roots).of(rational)

    def rational(self, expression: Expr) -> Expr:
        if expression not in self._known:
            self._known[expression] = self._rewritten(expression)
        return self._known[expression]

    def _rewritten(self, node: Expr) -> Expr:
        if isinstance(node, sympy.Float):
            raise ValueError(f"{node} is a floating-point number; an exact proof needs a Rational")
        if node in (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise ZeroDivisionError("a denominator is identically zero")
        if node.is_Rational:
            return node
        # Unevaluated, so that a zero denominator is met rather than cancelled.
        if node.is_Add or node.is_Mul:
            return node.func(*map(self.rational, node.args), evaluate=False)
        if node.is_Pow and node.exp.is_Integer:
            return node.func(self.rational(node.base), node.exp, evaluate=False)
        if node.func in CIRCULAR:
            cosine, sine = self._cosine_and_sine(_terms(_exponent(node)))
            cosine_power, sine_power = CIRCULAR[node.func]
            return cosine**cosine_power * sine**sine_power
        if node.func == exp or node is S.Exp1:
            return self._exponential(_terms(_exponent(node)))
        if node.is_Pow:
            whole = sympy.expand(node.exp).as_coeff_Add()[0]
            varying = self._exponential(_terms(_exponent(node)))
            return varying * self._radical(node.base, whole.q) ** whole.p
        if isinstance(node, HyperbolicFunction):
            return self.rational(node.rewrite(exp))
        if isinstance(node, sympy.log) and (split := sympy.expand_log(node)) != node:
            return self.rational(split)
        if isinstance(node, sympy.Abs) and node.args[0].is_real:
            return self._root(self.rational(node.args[0]) ** 2, 2, "nonnegative")
        return self._opaque(node)

    def _opaque(self, node: Expr) -> Expr:
        """Any function has one value at one argument, however that argument is written."""
        if isinstance(node, sympy.Function) and len(node.args) == 1:
            for known, generator in self._free.items():
                if known.func == node.func and len(known.args) == 1:
                    for sign in (1, -1) if node.func in _ODD else (1,):
                        if not normal_form(node.args[0] - sign * known.args[0]).scale:
                            return sign * generator
        return self._generator(node)

    def _generator(self, value: Expr) -> Symbol:
        if value not in self._free:
            kinds = ("positive", "nonnegative", "real")
            self._free[value] = Dummy(**{k: True for k in kinds if getattr(value, f"is_{k}")})
        return self._free[value]

    def _exponential(self, terms: list[tuple[Rational, Expr]]) -> Expr:
        turning = [(n, term) for n, term in terms if term.as_coefficient(I) is not None]
        cosine, sine = self._cosine_and_sine(turning)
        return (cosine + self._imaginary * sine) * Mul(
            *(
                self._generator(exp(self._unit(n, term) * term)) ** (n / self._unit(n, term))
                for n, term in terms
                if (n, term) not in turning
            )
        )

    def _unit(self, multiple: Rational, term: Expr) -> Rational:
        unit = self._units.get(term, multiple)
        return unit if (multiple / unit).is_Integer else multiple

    def _cosine_and_sine(self, terms: list[tuple[Rational, Expr]]) -> tuple[Expr, Expr]:
        """Of the angle whose product with i has these terms, by the addition formulas."""
        return reduce(
            lambda a, b: (a[0] * b[0] - a[1] * b[1], a[1] * b[0] + a[0] * b[1]),
            (self._multiple_angle(*term) for term in terms),
            (S.One, S.Zero),
        )

    def _multiple_angle(self, multiple: Rational, term: Expr) -> tuple[Expr, Expr]:
        if has_known_cosine(multiple * term / I):
            return self._circle(multiple * term / I)
        unit = self._unit(multiple, term)
        if multiple.is_Integer and has_known_cosine(term / I):
            unit = S.One
        if abs(multiple / unit) > _LARGEST_MULTIPLE:
            unit = abs(multiple)
        cosine, sine = self._circle(unit * term / I)
        n = int(multiple / unit)
        parts = [
            (-1) ** (m // 2) * sympy.binomial(abs(n), m) * cosine ** (abs(n) - m) * sine**m
            for m in range(abs(n) + 1)
        ]
        return Add(*parts[::2]), Add(*parts[1::2]) * (1 if n > 0 else -1)

    def _circle(self, angle: Expr) -> tuple[Expr, Expr]:
        if has_known_cosine(angle):
            return self.rational(cos(angle)), self.rational(sin(angle))
        if angle not in self._circles:
            cosine = self._generator(cos(angle, evaluate=False))
            sine = Dummy("s", real=angle.is_real or None)
            self._roots[sine] = 2, 1 - cosine**2
            self._circles[angle] = cosine, sine
        return self._circles[angle]

    def _radical(self, base: Expr, degree: int) -> Expr:
        if degree == 1:
            return self.rational(base)
        # Positive factors leave a principal root unchanged, so each gets its own.
        positive, others = [], []
        for factor in Mul.make_args(sympy.factor_terms(base)):
            if factor.is_Rational:
                primes = sympy.factorrat(abs(factor), limit=_LARGEST_FACTOR)
                positive += [(S(p), n) for p, n in primes.items()]
                others.append(factor / abs(factor))
            elif factor.is_Pow and factor.exp.is_Integer and factor.base.is_positive:
                positive.append((factor.base, factor.exp))
            elif factor.is_positive:
                positive.append((factor, 1))
            else:
                others.append(factor)
        root = Mul(*(self._root(self.rational(b), degree, "positive") ** n for b, n in positive))
        rest = Mul(*others)
        return root if rest == 1 else root * self._root(self.rational(rest), degree)

    def _root(self, radicand: Expr, degree: int, kind: str = "complex") -> Expr:
        form = self.normal_form(radicand)
        if not form.scale:
            return S.Zero
        for root in self._radicals:
            known_degree, known = self._roots[root]
            if known_degree == degree and not self.normal_form(radicand - known).scale:
                return root
        # The generator is the root times its radicand's denominators, squared.
        signed = all(is_real(base) for base, n in form.powers.items() if n < 0)
        root = Dummy("r", **{kind if signed else "complex": True})
        self._roots[root] = degree, radicand
        self._radicals.append(root)
        return root


def nodes(expression: Expr, seen: set[Expr]) -> Iterator[Expr]:
    """Each distinct subexpression once, however often it is shared."""
    if expression not in seen:
        seen.add(expression)
        yield expression
        for argument in expression.args:
            yield from nodes(argument, seen)


def is_plain_call(node: Basic) -> bool:
    """Whether it needs the value of each argument, as a Piecewise or an integral does not."""
    return isinstance(node, Add | Mul | sympy.Pow | sympy.Function) and not node.is_Piecewise


def plain_parts(expression: Expr) -> Iterator[Expr]:
    """The expression, and the parts of it that must have values if it does."""
    yield expression
    for argument in expression.args if is_plain_call(expression) else ():
        yield from plain_parts(argument)


def has_known_cosine(angle: Expr) -> bool:
    """As pi/3 has, or atan(z). That of k pi is (-1)^k, which would lead back to the angle."""
    values = cos(angle), sin(angle)
    powers = set().union(*(value.atoms(sympy.Pow) for value in values))
    if any(power.base == -1 for power in powers):
        return False
    return all(value.as_coeff_Mul()[1].func not in (cos, sin) for value in values)


def _exponent(node: Expr) -> Expr:
    """The z for which the node is built from exp(z), or zero."""
    if node.func in CIRCULAR:
        return I * node.args[0]
    if node.func == exp or isinstance(node, HyperbolicFunction):
        return node.args[0]
    if node.is_Pow and not node.exp.is_Rational:
        return sympy.expand(node.exp).as_coeff_Add()[1] * sympy.log(node.base)
    return S.One if node is S.Exp1 else S.Zero


def _terms(exponent: Expr) -> list[tuple[Rational, Expr]]:
    if exponent == 0:
        return []
    terms = sorted(
        Add.make_args(sympy.expand(sympy.expand_trig(exponent))), key=sympy.default_sort_key
    )
    return [term.as_coeff_Mul(rational=True) for term in terms if term != 0]
