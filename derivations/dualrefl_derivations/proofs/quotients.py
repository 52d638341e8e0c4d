"""Quotients of integer polynomials, in generators that may be roots of earlier ones.

Each root g comes with its relation g^q = (something earlier). Reducing every power of g below q
gives a normal form, so a sum is zero when no term is left. Products stay factored, which cancels
equal factors without the greatest common divisors that make general simplification slow.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod

from sympy import ZZ, Dummy, Expr, Mul, Rational, Symbol
from sympy.polys.rings import PolyElement, PolyRing


@dataclass(frozen=True)
class Quotient:
    """A rational number times whole powers, of either sign, of primitive polynomials."""

    scale: Fraction
    powers: Mapping[PolyElement, int]

    def __mul__(self, other: "Quotient") -> "Quotient":
        powers = Counter(self.powers)
        powers.update(other.powers)
        scale = self.scale * other.scale
        return Quotient(scale, {base: n for base, n in powers.items() if n and scale})

    def __pow__(self, exponent: int) -> "Quotient":
        if exponent < 0 and not self.scale:
            raise ZeroDivisionError("a denominator is identically zero")
        return Quotient(self.scale**exponent, {b: n * exponent for b, n in self.powers.items()})

    def as_expr(self) -> Expr:
        factors = (base.as_expr() ** n for base, n in self.powers.items())
        return Mul(Rational(self.scale), *factors)


ONE = Quotient(Fraction(1), {})
#: Products of two terms that one reduction may take. A count, so every machine stops at one place.
_MOST_PRODUCTS = 5_000_000


class TooLargeError(ValueError):
    """The reduction was given up."""


def is_real(polynomial: PolyElement) -> bool:
    used = zip(polynomial.ring.symbols, polynomial.degrees(), strict=True)
    return all(symbol.is_real for symbol, n in used if n)


class Quotients:
    """Arithmetic in the given symbols. ``roots`` maps g to (q, g^q), earlier roots first."""

    def __init__(self, symbols: Sequence[Symbol], roots: Mapping[Symbol, tuple[int, Expr]]) -> None:
        self._ring = PolyRing([*symbols, *roots] or [Dummy()], ZZ)
        self._products = 0
        self._relations: list[tuple[int, int, PolyElement]] = []
        self._known: dict[Expr, Quotient] = {
            symbol: Quotient(Fraction(1), {generator: 1})
            for symbol, generator in zip(self._ring.symbols, self._ring.gens, strict=True)
        }
        for index, (root, (degree, power)) in enumerate(roots.items(), len(symbols)):
            # The ring's generator is the root times a denominator, so its relation is polynomial.
            # Even powers keep the generator of a positive root positive.
            value, multiple = self.of(power), 2 if root.is_nonnegative else 1
            below = Quotient(
                Fraction(value.scale.denominator),
                {base: -n + n % multiple for base, n in value.powers.items() if n < 0},
            )
            self._relations.insert(0, (index, degree, self._expanded(value * below**degree)))
            self._known[root] *= below**-1

    def of(self, expression: Expr) -> Quotient:
        """The normal form of an expression made of sums, products and whole powers."""
        if expression not in self._known:
            self._known[expression] = self._converted(expression)
        return self._known[expression]

    def _converted(self, expression: Expr) -> Quotient:
        if expression.is_Rational:
            return Quotient(Fraction(expression.p, expression.q), {})
        if expression.is_Add:
            return self._sum(map(self.of, expression.args))
        if expression.is_Mul:
            return prod(map(self.of, expression.args), start=ONE)
        return self.of(expression.base) ** int(expression.exp)

    def _sum(self, all_terms: Iterable[Quotient]) -> Quotient:
        terms = [term for term in all_terms if term.scale]
        bases = dict.fromkeys(base for term in terms for base in term.powers)
        common = Quotient(
            Fraction(1, lcm(*(term.scale.denominator for term in terms))),
            {base: min(term.powers.get(base, 0) for term in terms) for base in bases},
        )
        total = sum((self._expanded(term * common**-1) for term in terms), self._ring.zero)
        return common * self._factored(total)

    def _expanded(self, whole: Quotient) -> PolyElement:
        product = self._ring(int(whole.scale))
        for base, n in sorted(whole.powers.items(), key=lambda item: len(item[0])):
            for _ in range(n):
                product = self._reduced(self._times(product, base))
        return product

    def _times(self, first: PolyElement, second: PolyElement) -> PolyElement:
        self._products += len(first) * len(second)
        if self._products > _MOST_PRODUCTS:
            raise TooLargeError("the algebra grew too large, and no counterexample was found")
        return first * second

    def _factored(self, polynomial: PolyElement) -> Quotient:
        """Split off the sign, the content and the common monomial, which cost nothing to find."""
        if not polynomial:
            return Quotient(Fraction(0), {})
        content = int(polynomial.content()) * (1 if polynomial.LC > 0 else -1)
        shared = tuple(map(min, zip(*polynomial, strict=True)))
        rest = polynomial.quo_term((shared, ZZ(content)))
        powers = {gen: n for gen, n in zip(self._ring.gens, shared, strict=True) if n}
        return Quotient(Fraction(content), powers if rest == 1 else {**powers, rest: 1})

    def _reduced(self, polynomial: PolyElement) -> PolyElement:
        for index, degree, power in self._relations:
            while high := [monomial for monomial in polynomial if monomial[index] >= degree]:
                lowered = {
                    (*monomial[:index], monomial[index] - degree, *monomial[index + 1 :]): (
                        polynomial.pop(monomial)
                    )
                    for monomial in high
                }
                polynomial = polynomial + self._times(polynomial.new(lowered), power)
        return polynomial
