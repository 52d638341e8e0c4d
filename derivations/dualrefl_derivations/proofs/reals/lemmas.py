"""True statements that tie an angle to its cosine and sine, and an exponent to its exponential.

They cost the solver time, so each list is given only if the facts before it were not enough.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from math import factorial

import z3
from sympy import Add, Expr, I, Mul, Rational, S, factor_terms, log, pi, together

from dualrefl_derivations.proofs.reals.polynomials import Complex, Formula
from dualrefl_derivations.proofs.reals.terms import ARCS, terms_of
from dualrefl_derivations.proofs.reals.translation import Translation

#: Right angles on each side of zero within which an angle's quadrant is known.
_QUADRANTS = 4
_WHOLE_NUMBERS = range(-3, 4)


def order(form: Translation) -> list[Formula]:
    """Each angle's quadrant, and each exponent's sign.

    The difference between the sides of a relation counts as one too. That is how equal sines
    show angles to be equal, and how a cosine is known to fall.
    """
    lemmas = [
        form.any(form.sign(value.real - n) <= 0, form.sign(value.real - n - 1) >= 0)
        for node, value in list(form.values.items())
        if node.is_Symbol and node.is_integer
        for n in _WHOLE_NUMBERS
    ]
    own = _exponents(form)
    differences = [a - b for a, b in combinations(own, 2) if not (a - b).has(I)]
    gaps = [way * part for gap in list(form.gaps) for part in _factors(gap) for way in (1, I)]
    scaled = (_in_units(form, z) for z in (*gaps, *differences))
    for z in dict.fromkeys((*own, *(z for z in scaled if z is not None))):
        exponent, power = form.value(z), form.exponential(z)
        if _is_angle(form, z):
            lemmas += _quadrants(form, exponent.imag, power)
        elif _is_growth(form, z):
            side, rise = form.sign(exponent.real), form.sign(power.real - 1)
            lemmas += [(side > 0) == (rise > 0), (side < 0) == (rise < 0)]
    return lemmas


def series(form: Translation) -> list[Formula]:
    """The first partial sums of Taylor's series, which lie above and below by turns."""
    lemmas = []
    for z in _exponents(form):
        exponent, power = form.value(z), form.exponential(z)
        if _is_angle(form, z):
            x = exponent.imag
            for n in range(1, 6):
                sum_ = Add(
                    *((-1) ** (k // 2) * x**k / factorial(k) for k in range(n % 2, n + 1, 2))
                )
                rest = (power.imag - sum_) * x if n % 2 else power.real - sum_
                lemmas.append(form.any(form.zero(x), form.sign((-1) ** (n // 2) * rest) < 0))
            half_turn = form.value(pi).real
            lemmas += [
                z3.Implies(
                    form.all(form.sign(way * x) > 0, form.sign(2 * way * x - half_turn) < 0),
                    form.all(
                        form.sign(way * (power.imag - x * power.real)) > 0,
                        form.sign(way * (half_turn * power.imag - 2 * x)) > 0,
                    ),
                )
                for way in (1, -1)
            ]
        elif _is_growth(form, z):
            for x, growth in ((exponent.real, power.real), (-exponent.real, 1 / power.real)):
                for n in range(1, 4):
                    rest = growth - Add(*(x**k / factorial(k) for k in range(n + 1)))
                    lemmas.append(form.any(form.zero(x), form.sign(rest * x ** (1 - n % 2)) > 0))
    return lemmas


def _exponents(form: Translation) -> list[Expr]:
    met = (*form.generators, *form.exponents)
    return list(dict.fromkeys(_upright(z) for z in met if not z.is_number or z.has(*ARCS, log)))


def _upright(z: Expr) -> Expr:
    terms = terms_of(z)
    way = -1 if terms and next(iter(terms.values())) < 0 else 1
    return Add(*(way * multiple * term for term, multiple in terms.items()))


def _is_angle(form: Translation, z: Expr) -> bool:
    return all(map(form.turns, terms_of(z)))


def _is_growth(form: Translation, z: Expr) -> bool:
    return all(form.value(term).imag == 0 for term in terms_of(z))


def _factors(gap: Expr) -> Iterator[Expr]:
    yield gap
    if gap.is_Add or gap.is_Mul:
        yield from (part for part in Mul.make_args(factor_terms(together(gap))) if part.is_Add)


def _in_units(form: Translation, z: Expr) -> Expr | None:
    """The least multiple of z whose exponential needs no new generator, but for a number's."""
    terms = terms_of(z)
    varying = {term: m for term, m in terms.items() if term not in (S.One, I, I * pi)}
    if not varying or not all(term in form.units for term in varying):
        return None
    common = reduce(Rational.gcd, (abs(m / form.units[term]) for term, m in varying.items()))
    return _upright(z / common)


def _quadrants(form: Translation, angle: Expr, turn: Complex) -> Iterator[Formula]:
    right_angle = form.value(pi).real / 2
    past = {k: form.sign(angle - k * right_angle) for k in range(-_QUADRANTS, _QUADRANTS + 1)}
    cosine, sine = form.sign(turn.real), form.sign(turn.imag)
    # Turned back by k right angles, the point lies on the first axis or in the first quadrant.
    turned = [(cosine, sine), (sine, -cosine), (-cosine, -sine), (-sine, cosine)]
    for k, side in past.items():
        along, across = turned[k % 4]
        yield z3.Implies(side == 0, form.all(along > 0, across == 0))
        if k + 1 in past:
            yield z3.Implies(form.all(side > 0, past[k + 1] < 0), form.all(along > 0, across > 0))
