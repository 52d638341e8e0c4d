"""Exact values for the unknowns of a statement: the same on every run, and of the right kind."""

from collections.abc import Iterator
from functools import cache
from random import Random

from sympy import Expr, I, Rational, S, sqrt
from sympy.core.assumptions import assumptions, check_assumptions

#: The first attempts are tame, to give counterexamples that are easy to read. The rest are wide.
ATTEMPTS = 400
TAME_ATTEMPTS = 100

_SPECIAL = (0, 1, -1, 2, Rational(1, 2))
_SCALES = (1, 1, 1, 2, 4, 4, 8, 30, 1000, 10**6, Rational(1, 30), Rational(1, 10**4))


@cache
def drawn(
    unknown: Expr,
    attempt: int,
    within: tuple[float, float] | None = None,
    limits: tuple[Expr, ...] = (),
    namesakes: int = 0,
) -> Expr | None:
    """A value that has every property declared for the unknown, if one is found.

    It lies ``within`` a range if one is given. Otherwise some attempts are at, between or beside
    the ``limits``, which are numbers that the unknown is compared with. It differs from the values
    of its ``namesakes``, the earlier unknowns that print alike.
    """
    random = Random(f"{unknown} {attempt}" + "'" * namesakes)
    if within is not None:
        low, high = (Rational(str(end)) for end in within)
        value = _between(low, high, random)
        value = value.floor() if unknown.is_integer else value
        return value if low <= value and is_of_kind(value, unknown) else None
    if attempt < TAME_ATTEMPTS:
        tame = (S.One, S(5)) if unknown.is_integer else (Rational(1, 10), Rational(9, 10))
        value = _between(*tame, random)
    elif limits and random.random() < 0.6:
        value = _near(limits, random)
    else:
        value = _wide(random)
        if not unknown.is_real and attempt % 4 == 0:
            value += I * _wide(random)
    return next((one for one in _variants(value) if is_of_kind(one, unknown)), None)


def is_of_kind(number: Expr, quantity: Expr) -> bool:
    """Whether an exact number is certainly positive, whole and so on, as the quantity is."""
    return check_assumptions(number, **_declared(quantity)) is True


@cache
def _declared(quantity: Expr) -> dict[str, bool]:
    return {name: holds for name, holds in assumptions(quantity).items() if name != "inner"}


def _between(low: Expr, high: Expr, random: Random) -> Expr:
    return low + (high - low) * Rational(int(17 * random.random()), 16)


def _wide(random: Random) -> Expr:
    if random.random() < 0.15:
        return S(_one_of(_SPECIAL, random))
    return Rational(int(201 * random.random()) - 100, 100) * _one_of(_SCALES, random)


def _near(limits: tuple[Expr, ...], random: Random) -> Expr:
    first, second = _one_of(limits, random), _one_of(limits, random)
    return first + _wide(random) if first == second else _between(first, second, random)


def _one_of(choices: tuple[Expr, ...], random: Random) -> Expr:
    # Of Random's methods, only random() is promised to repeat itself in later Pythons.
    return choices[int(len(choices) * random.random())]


def _variants(value: Expr) -> Iterator[Expr]:
    yield from (value, -value)
    whole = value.floor() if value.is_Rational else S.One
    for other in (whole, whole + 1, I * value, sqrt(2) * value, S.Zero):
        yield from (other, -other)
