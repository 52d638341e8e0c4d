"""A bound on symbolic work that is counted, not timed, so every machine reaches the same end.

Multiplying out, cancelling and factoring can each take hours on unusual laws. They go through
``bounded``.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import comb, prod
from typing import TypeVar

from sympy import Expr
from sympy.functions.elementary.trigonometric import TrigonometricFunction

#: Terms of an expression, if it were multiplied out. The shipped laws reach about 2,000, and a
#: graded medium around the feed, which does have closed forms, 230,000.
_SMALL, _LARGEST = 3_000, 1_000_000
#: Python calls, over all the steps on expressions that are not small: a few seconds' worth.
_MOST_CALLS = 3_000_000
_calls_left: ContextVar[list[int] | None] = ContextVar("calls_left", default=None)
_Result = TypeVar("_Result")


class TooMuchWorkError(Exception):
    """The algebra would pass its bound."""


@contextmanager
def bounded_effort() -> Iterator[None]:
    """Within this, algebra that grows too large raises TooMuchWorkError."""
    token = _calls_left.set([_MOST_CALLS])
    try:
        yield
    finally:
        _calls_left.reset(token)


def bounded(step: Callable[[Expr], _Result], expression: Expr) -> _Result:
    """One step of algebra. Counting its calls slows it, so small expressions are spared that."""
    left = _calls_left.get()
    if left is None or (size := _size(expression)) <= _SMALL:
        return step(expression)
    if size > _LARGEST:
        raise TooMuchWorkError
    return _counted(step, expression, left)


def counted(step: Callable[[Expr], _Result], expression: Expr) -> _Result:
    """A search, such as for an antiderivative, which can be long however small the expression."""
    return _counted(step, expression, [_MOST_CALLS])


def _counted(step: Callable[[Expr], _Result], expression: Expr, left: list[int]) -> _Result:
    def count(*_event: object) -> None:
        left[0] -= 1
        if left[0] < 0:
            raise TooMuchWorkError

    earlier = sys.gettrace()
    sys.settrace(count)
    try:
        return step(expression)
    finally:
        sys.settrace(earlier)


def _size(expression: Expr) -> int:
    """The most terms that multiplying out could give. A high power or multiple angle is large."""
    if expression.is_Add or expression.is_Mul:
        return int((sum if expression.is_Add else prod)(map(_size, expression.args)))
    if expression.is_Pow and expression.exp.is_Rational:
        power, terms = abs(expression.exp.p), min(_size(expression.base), _LARGEST)
        return comb(terms + power - 1, power) if power <= 12 else _LARGEST + 1
    if isinstance(expression, TrigonometricFunction):
        multiple = max(
            abs(term.as_coeff_Mul()[0]) for term in expression.args[0].as_ordered_terms()
        )
        return _size(expression.args[0]) if multiple <= 4 else _SMALL + 1
    return max(map(_size, expression.args), default=1)
