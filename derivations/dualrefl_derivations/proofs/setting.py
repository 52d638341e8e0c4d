"""The situation in which a statement is decided: what the laws give, and what is assumed."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from random import Random

from sympy import Derivative, Expr, Float, Rational, Subs, default_sort_key, pi, sympify
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.exact import on_branches
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.proofs.verdicts import Step

DIGITS = 60
_ATTEMPTS = 100

Point = Mapping[Expr, Expr]


@dataclass(frozen=True, eq=False)
class Setting:
    """Join two with ``|``; the right one wins where both give a value or a range."""

    #: What the laws give for each quantity. A value may mention other quantities of the mapping.
    values: Mapping[Expr, Expr] = field(default_factory=dict)
    #: Expressions assumed positive, and angles assumed within a right angle of zero. They settle
    #: the branches of roots and inverse functions, and are listed with the verdict.
    positive: tuple[Expr, ...] = ()
    acute: tuple[Expr, ...] = ()
    #: Where to look for counterexamples; 0.1 to 0.9 otherwise. A proof holds outside them too.
    ranges: Mapping[Expr, tuple[float, float]] = field(default_factory=dict)
    #: Any other assumptions: relations, or words.
    assumptions: tuple[Relational | str, ...] = ()
    #: How the values were found.
    steps: tuple[Step, ...] = ()
    #: Words for what the values already impose. They are listed with the assumptions.
    meaning: tuple[str, ...] = ()

    def __or__(self, other: "Setting") -> "Setting":
        return Setting(
            {**self.values, **other.values},
            self.positive + other.positive,
            self.acute + other.acute,
            {**self.ranges, **other.ranges},
            self.assumptions + other.assumptions,
            self.steps + other.steps,
            self.meaning + other.meaning,
        )

    @cached_property
    def put(self) -> Callable[[Expr], Expr]:
        """Write an expression in the quantities that the setting leaves free."""
        return _substitution(self.values)

    def settled(self, expression: Expr) -> Expr:
        """``put``, with every branch taken that the assumptions settle."""
        positive, acute = (list(map(self.put, group)) for group in (self.positive, self.acute))
        return on_branches(self.put(expression), positive, acute)

    @property
    def stated_assumptions(self) -> tuple[str, ...]:
        signs = [f"{expression} > 0" for expression in self.positive]
        signs += [f"|{angle}| < 90 deg" for angle in self.acute]
        return tuple(dict.fromkeys((*self.meaning, *map(str, self.assumptions), *signs)))

    def points(self, expressions: Iterable[Expr]) -> Iterator[Point]:
        """The same exact points on every run, each of which meets the assumptions."""
        conditions = [*self.positive, *(pi**2 / 4 - angle**2 for angle in self.acute)]
        free = set[Expr]().union(*(_unknowns(self.put(one)) for one in (*expressions, *conditions)))
        unknowns, random = sorted(free, key=default_sort_key), Random(0)
        for _ in range(_ATTEMPTS if unknowns else 1):
            point = {unknown: self._drawn(unknown, random) for unknown in unknowns}
            if all(self.at(point, condition).is_positive for condition in conditions):
                yield point

    def at(self, point: Point, expression: Expr) -> Expr:
        """The expression's value at a point, to ``DIGITS`` digits."""
        numbers = {key: n if key.is_integer else Float(n, DIGITS) for key, n in point.items()}
        return _substitution(numbers)(self.put(expression)).evalf(DIGITS, chop=Float("1e-45"))

    def _drawn(self, unknown: Expr, random: Random) -> Rational:
        usual = (1, 5) if unknown.is_integer else (0.1, 0.9)
        low, high = (Rational(str(end)) for end in self.ranges.get(unknown, usual))
        value = low + (high - low) * Rational(int(17 * random.random()), 16)
        if unknown.is_negative and unknown not in self.ranges:
            value = -value
        return value.floor() if unknown.is_integer else value


def showing(text: str, values: Mapping[Expr, Expr], *meaning: str) -> Setting:
    """The setting of these values, with one step that says how they were found and shows them."""
    return Setting(values, meaning=meaning, steps=(Step(text, *equations(values)),))


def _substitution(values: Mapping[Expr, Expr]) -> Callable[[Expr], Expr]:
    """Like ``xreplace`` repeated to the end, but visiting a shared subexpression only once."""

    @cache
    def visited(node: Expr) -> Expr:
        if node in values:
            return visited(sympify(values[node]))
        arguments = tuple(map(visited, node.args))
        rebuilt = node if arguments == node.args else node.func(*arguments)
        return rebuilt.doit(deep=False) if isinstance(rebuilt, Derivative) else rebuilt

    return lambda expression: visited(sympify(expression))


@cache
def _unknowns(node: Expr) -> frozenset[Expr]:
    """At one point, an arbitrary function and each of its derivatives are free numbers."""
    if node.is_Symbol or isinstance(node, AppliedUndef | Derivative | Subs):
        return frozenset([node])
    bound = getattr(node, "bound_symbols", ())
    return frozenset[Expr]().union(*map(_unknowns, node.args)).difference(bound)
