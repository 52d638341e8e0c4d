"""The situation in which a statement is decided: what the laws give, and what is assumed."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property

from sympy import Abs, Basic, Derivative, Eq, Expr, Ge, Gt, Le, Lt, Ne, Tuple, ordered, pi, sympify
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.exact import margin, on_branches
from dualrefl_derivations.proofs.intervals import UncertainError
from dualrefl_derivations.proofs.notation import equations, plain
from dualrefl_derivations.proofs.samples import Point, Sample, samples
from dualrefl_derivations.proofs.verdicts import Step

#: An inequality holds only between real numbers, so x >= x says that x is real.
_DECLARATIONS = {"real": Ge, "positive": Gt, "negative": Lt, "nonnegative": Ge, "nonpositive": Le}
_DECLARATIONS |= {"nonzero": Ne}


@dataclass(frozen=True, eq=False)
class Setting:
    """Join two with ``|``; the right one wins where both give a value or a range."""

    #: What the laws give for each quantity. A value may mention other quantities of the mapping.
    values: Mapping[Expr, Expr] = field(default_factory=dict)
    #: Expressions assumed positive, and angles assumed within a right angle of zero. They settle
    #: the branches of roots and inverse functions, and are listed with the verdict.
    positive: tuple[Expr, ...] = ()
    acute: tuple[Expr, ...] = ()
    #: Where to look for counterexamples; everywhere otherwise. A proof holds outside them too.
    ranges: Mapping[Expr, tuple[float, float]] = field(default_factory=dict)
    #: Any other assumptions: relations, which every counterexample meets. Words cannot be
    #: enforced, so nothing is refuted in a setting that assumes some.
    assumptions: tuple[Relational | str, ...] = ()
    #: How the values were found.
    steps: tuple[Step, ...] = ()
    #: Words for what the values already impose. They are listed with the assumptions.
    meaning: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for one in self.assumptions:
            if not isinstance(one, Relational | str):
                raise TypeError(
                    f"an assumption is {one}, not a relation; build it with evaluate=False"
                )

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
    def definitions(self) -> dict[Expr, Expr]:
        """The values, and those that assumptions such as Eq(x, 2*y) give to other symbols."""
        known = {quantity: sympify(value) for quantity, value in self.values.items()}
        for one in self.assumptions:
            if isinstance(one, Eq) and one.lhs.is_Symbol and one.lhs not in known:
                uses = _dependencies(one.rhs, known)
                known |= {} if one.lhs in uses else {one.lhs: one.rhs}
        return known

    @cached_property
    def conditions(self) -> tuple[Relational, ...]:
        """Every assumption that is a relation."""
        signed = (*self.positive, *(pi / 2 + side * a for a in self.acute for side in (1, -1)))
        return (
            *(one for one in self.assumptions if not isinstance(one, str)),
            *(Gt(expression, 0, evaluate=False) for expression in dict.fromkeys(signed)),
        )

    @cached_property
    def inequalities(self) -> tuple[Relational, ...]:
        return tuple(one for one in self.conditions if not isinstance(one, Eq | Ne))

    @property
    def unenforced(self) -> tuple[str, ...]:
        return tuple(one for one in self.assumptions if isinstance(one, str))

    @cached_property
    def put(self) -> Callable[[Expr], Expr]:
        """Write an expression in the quantities that the setting leaves free."""
        return _substitution(self.definitions)

    def settled(self, expression: Expr) -> Expr:
        """``put``, with every branch taken that the assumptions settle."""
        margins = [margin(one) for one in self.inequalities if one in self.assumptions]
        groups = (*self.positive, *margins), (*self.acute, *self._bounded_angles)
        positive, acute = (list(map(self.put, group)) for group in groups)
        return on_branches(self.put(expression), positive, acute)

    def premises(self, *formulas: Basic) -> list[Relational]:
        """The conditions, in the free quantities.

        What is declared of a quantity that they or the formulas use is a condition on its value.
        """
        used = _dependencies(Tuple(*self.conditions, *formulas), self.definitions)
        declared = [
            kind(symbol, symbol if name == "real" else 0, evaluate=False)
            for symbol in ordered(used & {*self.definitions})
            for name, kind in _DECLARATIONS.items()
            if getattr(symbol, f"is_{name}") and not getattr(self.put(symbol), f"is_{name}")
        ]
        return list(map(self.related, (*self.conditions, *declared)))

    def related(self, relation: Relational) -> Relational:
        """``put``, on each side of a relation."""
        return relation.func(*map(self.put, relation.args), evaluate=False)

    @cached_property
    def _bounded_angles(self) -> list[Expr]:
        """What the assumptions keep within a right angle of zero, by comparing it with numbers."""
        above, below = [], []
        for one in self.inequalities:
            if one in self.assumptions and one.gts.is_number and one.gts <= pi / 2:
                angle = one.lts.args[0] if isinstance(one.lts, Abs) else one.lts
                below.append(angle)
                above += [angle] if one.lts.is_nonnegative and angle.is_real else []
            if one in self.assumptions and one.lts.is_number and one.lts >= -pi / 2:
                above.append(one.gts)
        return [angle for angle in below if angle in above]

    @property
    def stated_assumptions(self) -> tuple[str, ...]:
        stated = [one if isinstance(one, str) else plain(one) for one in self.assumptions]
        stated += [f"{expression} > 0" for expression in self.positive]
        stated += [f"|{angle}| < 90 deg" for angle in self.acute]
        return tuple(dict.fromkeys((*self.meaning, *stated)))

    def limits(self, unknown: Expr) -> tuple[Expr, ...]:
        """The numbers with which the assumptions compare an unknown."""
        pairs = (pair for one in self.conditions for pair in (one.args, one.args[::-1]))
        return tuple(other for side, other in pairs if side == unknown and other.is_number)

    def points(self, expressions: Iterable[Expr]) -> Iterator[Point]:
        """Exact points that meet the assumptions, and at which the expressions have values."""
        wanted = list(expressions)
        for sample in samples(self):
            with suppress(UncertainError):
                for expression in wanted:
                    sample.value(expression)
                yield sample.point

    def at(self, point: Point, expression: Expr) -> Expr:
        """The expression's value at a point."""
        return Sample(self, 0, point).value(expression)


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


def _dependencies(expression: Expr, values: Mapping[Expr, Expr]) -> set[Expr]:
    """The symbols of an expression, those of their values, and so on."""
    symbols = set(expression.free_symbols)
    return symbols.union(*(_dependencies(values[one], values) for one in symbols if one in values))
