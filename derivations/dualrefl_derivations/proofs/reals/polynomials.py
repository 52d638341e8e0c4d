"""Real variables, facts about them, and the signs of their quotients as z3's polynomials."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import z3
from sympy import Expr, S, Symbol, sympify
from sympy.polys.rings import PolyElement

from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.proofs.quotients import Quotient, Quotients, TooLargeError

#: A polynomial of z3's, or a statement about some.
Formula: TypeAlias = Any

#: z3 counts its steps, but one step on a polynomial beyond these could take hours.
_MOST_TERMS, _HIGHEST_DEGREE = 400, 24


@dataclass(frozen=True)
class Complex:
    """A value whose two parts are rational functions of real variables."""

    real: Expr
    imag: Expr = S.Zero

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.real - other.real, self.imag - other.imag)

    def __mul__(self, other: "Complex") -> "Complex":
        return Complex(
            self.real * other.real - self.imag * other.imag,
            self.real * other.imag + self.imag * other.real,
        )

    def __pow__(self, exponent: int) -> "Complex":
        if self.imag == 0 or exponent == 0:
            return Complex(self.real**exponent)
        if abs(exponent) > _HIGHEST_DEGREE:
            raise TooLargeError("a power is too high")
        if exponent < 0:
            return (self.conjugate * Complex(1 / self.norm)) ** -exponent
        return self * self ** (exponent - 1)

    @property
    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag)

    @property
    def norm(self) -> Expr:
        return self.real**2 + self.imag**2


class Polynomials:
    """Whoever divides must add the fact that the divisor is not zero."""

    def __init__(self) -> None:
        # A context of its own keeps the text of a question from depending on earlier ones.
        self.context = z3.Context()
        self.facts: list[Formula] = []
        self.variables: dict[Symbol, Formula] = {}

    def variable(self) -> Symbol:
        symbol = inner_symbol(f"v{len(self.variables):03}", real=True)
        self.variables[symbol] = z3.Real(symbol.name, self.context)
        return symbol

    def sign(self, quotient: Expr) -> Formula:
        """A polynomial with the quotient's sign."""
        form = self._factored(quotient)
        product = z3.RealVal((form.scale > 0) - (form.scale < 0), self.context)
        for base, power in form.powers.items():
            for _ in range(power % 2 or 2 * (power > 0)):
                product *= self._polynomial(base)
        return product

    def zero(self, *quotients: Expr) -> Formula:
        """That all of them are zero."""
        return self.all(*map(self._zero, quotients))

    def all(self, *statements: Formula) -> Formula:
        return z3.And(*statements) if statements else z3.BoolVal(True, self.context)

    def any(self, *statements: Formula) -> Formula:
        return z3.Or(*statements) if statements else z3.BoolVal(False, self.context)

    def _zero(self, quotient: Expr) -> Formula:
        form = self._factored(quotient)
        above = (self._polynomial(base) == 0 for base, power in form.powers.items() if power > 0)
        return self.any(*above) if form.scale else self.all()

    def _factored(self, quotient: Expr) -> Quotient:
        quotient = sympify(quotient)
        return Quotients(sorted(quotient.free_symbols, key=str), {}).of(quotient)

    def _polynomial(self, polynomial: PolyElement) -> Formula:
        if len(polynomial) > _MOST_TERMS or max(map(sum, polynomial)) > _HIGHEST_DEGREE:
            raise TooLargeError("a polynomial is too large")
        variables = [self.variables[symbol] for symbol in polynomial.ring.symbols]
        return z3.Sum(
            [
                z3.Product(
                    z3.RealVal(int(coefficient), self.context),
                    *(v for v, power in zip(variables, powers, strict=True) for _ in range(power)),
                )
                for powers, coefficient in polynomial.terms()
            ]
        )
