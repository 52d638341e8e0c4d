"""What is certain about a statement at one point of its setting.

An expression is evaluated as it is written, in intervals, with each quantity looked up as it is
met. Nothing is simplified first, so no denominator can cancel before it is seen to be zero.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Protocol

from sympy import (
    Derivative,
    Eq,
    Expr,
    Function,
    Ne,
    Piecewise,
    S,
    Subs,
    acos,
    asin,
    conjugate,
    expand_trig,
    sympify,
)
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.core.sorting import default_sort_key

from dualrefl_derivations.proofs import intervals
from dualrefl_derivations.proofs.draws import ATTEMPTS, TAME_ATTEMPTS, drawn, is_of_kind
from dualrefl_derivations.proofs.exact import margin, vanishes
from dualrefl_derivations.proofs.intervals import Interval, UncertainError

Point = Mapping[Expr, Expr]

_SIGNS = {"positive": {1}, "negative": {-1}, "nonnegative": {0, 1}, "nonpositive": {0, -1}}
#: Of the tame points that meet the assumptions, more than these would show nothing new.
_TAME_POINTS = 12


class Space(Protocol):
    """What sampling needs of a ``Setting``."""

    @property
    def definitions(self) -> Mapping[Expr, Expr]: ...
    @property
    def conditions(self) -> tuple[Relational, ...]: ...
    @property
    def ranges(self) -> Mapping[Expr, tuple[float, float]]: ...
    @property
    def put(self) -> Callable[[Expr], Expr]: ...
    def limits(self, unknown: Expr) -> tuple[Expr, ...]: ...


class Sample:
    """One point. Each unknown is given its value when it is first needed."""

    def __init__(
        self, setting: Space, attempt: int, point: Mapping[Expr, Expr] | None = None
    ) -> None:
        self._setting, self._attempt = setting, attempt
        self._point = dict(point or {})
        self._enclosures: dict[Expr, Interval] = {}
        self._places: dict[object, list[tuple[Expr, ...]]] = defaultdict(list)

    @property
    def point(self) -> dict[Expr, Expr]:
        """The exact values of the unknowns so far."""
        return {key: self._point[key] for key in sorted(self._point, key=default_sort_key)}

    def value(self, expression: Expr) -> Expr:
        return intervals.middle(self.enclosed(sympify(expression)))

    def enclosed(self, node: Expr) -> Interval:
        """Raises ``UncertainError`` unless the expression certainly has a value here."""
        if node not in self._enclosures:
            self._enclosures[node] = self._evaluated(node)
        return self._enclosures[node]

    def truth(self, relation: Relational, *, exactly: bool = True) -> bool | None:
        """Whether the relation holds here, or None if that is not certain.

        Intervals cannot show that two sides are equal. ``exactly`` then tries algebra.
        """
        left, right = map(self.enclosed, relation.args)
        if isinstance(relation, Eq | Ne):
            if intervals.is_nonzero(left - right):
                return isinstance(relation, Ne)
            equal = exactly and self._vanishes(relation.lhs - relation.rhs)
            return isinstance(relation, Eq) if equal else None
        left, right = self._real(relation.lhs, left), self._real(relation.rhs, right)
        side = intervals.sign(left - right)
        if side is None and exactly and self._vanishes(margin(relation)):
            side = 0
        return None if side is None else bool(relation.func(side, 0))

    def meets_the_assumptions(self) -> bool:
        with suppress(UncertainError):
            return all(self.truth(condition) for condition in self._setting.conditions)
        return False

    def is_admissible(self) -> bool:
        """Whether even the quantities that a statement does not mention are of their kind."""
        with suppress(UncertainError):
            for quantity in self._setting.definitions:
                if quantity.is_real:
                    self.enclosed(quantity)
            return True
        return False

    def _evaluated(self, node: Expr) -> Interval:
        if node in self._setting.definitions:
            if isinstance(node, AppliedUndef):
                self._keep_apart(node)
            return self._of_its_kind(node, self.enclosed(self._setting.definitions[node]))
        if node.is_Symbol:
            return self._unknown(node)
        if isinstance(node, Piecewise):
            return self.enclosed(self._piece(node))
        if node.is_Pow and not node.exp.is_Integer:
            self._narrow(node.base)
        if not isinstance(node, AppliedUndef | Derivative | Subs):
            return intervals.enclosure(node, self.enclosed)
        done = self._setting.put(node)
        if done == node:
            self._keep_apart(node)
            return self._unknown(node)
        for inner in node.args if isinstance(node, AppliedUndef) else node.args[:1]:
            self.enclosed(inner)
        return self.enclosed(done)

    def _narrow(self, radicand: Expr) -> None:
        """SymPy writes |z| as the root of z times its conjugate, which only algebra shows real."""
        value = self.enclosed(radicand)
        if not intervals.is_real(value) and not intervals.is_nonzero(value.imag):
            whole = self._setting.put(radicand)
            if _is_zero(whole - conjugate(whole)):
                self._enclosures[radicand] = value.real

    def _piece(self, node: Piecewise) -> Expr:
        for value, condition in node.args:
            known = {one: self.truth(one) for one in sorted(condition.atoms(Relational), key=str)}
            applies = None if None in known.values() else sympify(condition.xreplace(known))
            if applies is S.true:
                return value
            if applies is not S.false:
                break
        raise UncertainError("it is not certain which piece applies, if any")

    def _unknown(self, unknown: Expr) -> Interval:
        if unknown not in self._point:
            within, limits = self._setting.ranges.get(unknown), self._setting.limits(unknown)
            namesakes = sum(str(other) == str(unknown) for other in self._point)
            bounds = within and (within[0], within[1])
            value = drawn(unknown, self._attempt, bounds, limits, namesakes)
            if value is None:
                raise UncertainError(f"no value was found for {unknown}")
            self._point[unknown] = value
        return self.enclosed(self._point[unknown])

    def _keep_apart(self, node: Expr) -> None:
        """An arbitrary function, or a derivative of it, is a free number at each distinct place."""
        kind, place = _kind_and_place(node)
        for other in self._places[kind]:
            gaps = (a - b for a, b in zip(place, other, strict=True))
            if not any(intervals.is_nonzero(self.enclosed(gap)) for gap in gaps if gap != 0):
                raise UncertainError(f"{node} may have been given a value already")
        self._places[kind].append(place)

    def _of_its_kind(self, quantity: Expr, value: Interval) -> Interval:
        """SymPy has relied on what was declared of a quantity, so its value must bear that out."""
        if quantity.is_real:
            value = self._real(quantity, value)
        side = intervals.sign(value)
        if side is None and quantity.is_real and self._vanishes(quantity):
            side = 0
        fits = all(
            side in sides for name, sides in _SIGNS.items() if getattr(quantity, f"is_{name}")
        )
        if quantity.is_zero is False:
            fits &= intervals.is_nonzero(value)
        if quantity.is_rational or quantity.is_irrational or quantity.is_imaginary:
            fits &= is_of_kind(self._exact(quantity), quantity)
        if not fits:
            raise UncertainError(f"the value of {quantity} is not of the kind declared for it")
        return value

    def _real(self, expression: Expr, value: Interval) -> Interval:
        if intervals.is_real(value):
            return value
        if not intervals.is_nonzero(value.imag):
            whole = self._setting.put(expression)
            if self._vanishes(whole - conjugate(whole)):
                return value.real
        raise UncertainError(f"{expression} may not be real")

    def _exact(self, expression: Expr) -> Expr:
        return self._setting.put(expression).xreplace(self._point)

    def _vanishes(self, expression: Expr) -> bool:
        """Everywhere, or here. Angles such as 1/160 and 30 would take the algebra far too long."""
        if _is_zero(self._setting.put(expression)):
            return True
        number = self._exact(expression)
        if number.has(asin, acos):
            number = expand_trig(number)
        return not number.has(Function) and _is_zero(number)


def samples(setting: Space, points: Sequence[Point] | None = None) -> Iterator[Sample]:
    """Those of the points that certainly meet the setting's relations.

    If none are given, they are drawn, and are the same on every run.
    """
    if points is not None:
        given = (Sample(setting, 0, point) for point in points)
        yield from filter(Sample.meets_the_assumptions, given)
        return
    tame = 0
    for attempt in range(ATTEMPTS):
        if attempt < TAME_ATTEMPTS and tame >= _TAME_POINTS:
            continue
        sample = Sample(setting, attempt)
        if sample.meets_the_assumptions():
            tame += 1
            yield sample


@cache
def _is_zero(expression: Expr) -> bool:
    with suppress(ZeroDivisionError, ValueError):
        return vanishes(expression)
    return False


def _kind_and_place(node: Expr) -> tuple[object, tuple[Expr, ...]]:
    """Which derivative of which arbitrary function this is, and its arguments."""
    inner, moved = node, {}
    if isinstance(node, Subs):
        inner, moved = node.expr, dict(zip(node.variables, node.point, strict=True))
    orders = dict(inner.variable_count) if isinstance(inner, Derivative) else {}
    function = inner.expr if isinstance(inner, Derivative) else inner
    if not isinstance(function, AppliedUndef) or any(function.args.count(v) != 1 for v in orders):
        raise UncertainError(f"{node} cannot be bounded by intervals")
    kind = function.func, tuple(orders.get(argument, S.Zero) for argument in function.args)
    return kind, tuple(argument.xreplace(moved) for argument in function.args)
