"""Ask z3 for a point at which the premises hold and a statement fails. If none, it is proved."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse
from operator import methodcaller

import z3
from sympy import (
    Basic,
    Expr,
    Ge,
    Gt,
    Heaviside,
    Le,
    Lt,
    Not,
    Piecewise,
    Tuple,
    postorder_traversal,
)
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.generators import plain_parts
from dualrefl_derivations.proofs.quotients import TooLargeError
from dualrefl_derivations.proofs.reals import lemmas
from dualrefl_derivations.proofs.reals.models import candidates
from dualrefl_derivations.proofs.reals.polynomials import Formula
from dualrefl_derivations.proofs.reals.solver import Answer, solve
from dualrefl_derivations.proofs.reals.terms import in_exponentials, is_plain, real_where
from dualrefl_derivations.proofs.reals.translation import Translation
from dualrefl_derivations.proofs.samples import Point

#: z3's steps are counted and not timed, so no verdict depends on a machine's speed.
_QUICK_STEPS, _THOROUGH_STEPS = 50_000, 500_000
_MOST_VARIABLES = 40
_MOST_CASES = 32


@dataclass(frozen=True)
class Outcome:
    proved: bool = False
    #: A point that ``accept`` took.
    point: Point | None = None
    #: Whether a bound on the work was met.
    exhausted: bool = False


@dataclass(frozen=True)
class _Question:
    statement: Basic
    premises: tuple[Basic, ...]
    valued: tuple[Expr, ...]
    accept: Callable[[Point], object] | None
    thorough: bool

    @property
    def formulas(self) -> Tuple:
        return Tuple(*self.premises, *self.valued, self.statement)

    def changed(self, change: Callable[[Expr], Expr]) -> "_Question":
        return replace(
            self,
            statement=_rebuilt(self.statement, change),
            premises=tuple(_rebuilt(premise, change) for premise in self.premises),
            valued=tuple(map(change, self.valued)),
        )


def follows(
    statement: Basic,
    premises: Sequence[Basic],
    valued: Sequence[Expr] = (),
    *,
    accept: Callable[[Point], object] | None = None,
    thorough: bool = True,
) -> Outcome:
    """Whether it holds wherever the premises do, and its sides and ``valued`` have values.

    Each point at which it may fail is offered to ``accept``, which must check it, and the search
    ends if that takes one.
    """
    question = _Question(statement, tuple(premises), tuple(valued), accept, thorough)
    proved, exhausted = True, False
    for number, case in enumerate(_cases(question.changed(in_exponentials))):
        if number == _MOST_CASES:
            return Outcome(exhausted=True)
        outcome = _answered(case, _real_parts(case))
        if outcome.point is not None:
            return outcome
        proved, exhausted = proved and outcome.proved, exhausted or outcome.exhausted
    return Outcome(proved, exhausted=exhausted)


def _cases(question: _Question) -> Iterator[_Question]:
    """The question for each piece of a Piecewise, since the other pieces need have no value."""
    choice = next(_choices(question.formulas), None)
    if choice is None:
        yield question
        return
    earlier: list[Basic] = []
    pieces = choice if choice.is_Piecewise else choice.rewrite(Piecewise, deep=False)
    for value, condition in pieces.args:
        case = question.changed(methodcaller("xreplace", {choice: value}))
        yield from _cases(replace(case, premises=(*case.premises, *earlier, condition)))
        earlier.append(Not(condition))


def _choices(formula: Basic) -> Iterator[Expr]:
    """The outermost ones, but none under a derivative or the like."""
    if isinstance(formula, Expr):
        yield from (p for p in plain_parts(formula) if isinstance(p, Piecewise | Heaviside))
    else:
        for argument in formula.args:
            yield from _choices(argument)


def _rebuilt(node: Basic, change: Callable[[Expr], Expr]) -> Basic:
    """With each side of each relation changed, and no relation settled by SymPy."""
    if isinstance(node, Expr):
        return change(node)
    parts = [_rebuilt(part, change) for part in node.args]
    if isinstance(node, Relational):
        return node.func(*parts, evaluate=False)
    return node.func(*parts) if parts else node


def _real_parts(question: _Question) -> set[Relational]:
    """Which symbols, roots, logarithms and arcs are real. The inner ones come first."""
    inequalities = (each for each in question.premises if isinstance(each, Ge | Gt | Le | Lt))
    compared = (side for each in inequalities for side in each.args if side.is_Symbol)
    known: set[Relational] = {Ge(symbol, symbol, evaluate=False) for symbol in compared}
    nodes = postorder_traversal(question.formulas)
    needed = (each for node in nodes if isinstance(node, Expr) for each in real_where(node))
    for condition in filterfalse(is_plain, dict.fromkeys(needed)):
        opposite = [Ge(-condition.lhs, 0, evaluate=False)] * isinstance(condition, Ge)
        for attempt in (condition, *opposite):
            aside = replace(question, statement=attempt, accept=None, thorough=False)
            if _answered(aside, known).proved:
                known.add(attempt)
                break
    return known


def _answered(question: _Question, known: set[Relational]) -> Outcome:
    exhausted = False
    try:
        form = Translation(question.formulas, known)
        for answer in _answers(form, _stages(form, question), thorough=question.thorough):
            if answer.impossible:
                return Outcome(proved=True)
            exhausted = not answer.is_known
            if answer.model is not None and question.accept is not None:
                for point in filter(question.accept, candidates(form, answer.model)):
                    return Outcome(point=point)
    except ZeroDivisionError:
        return Outcome()
    except TooLargeError:
        exhausted = True
    return Outcome(exhausted=exhausted)


def _stages(form: Translation, question: _Question) -> Iterator[list[Formula]]:
    """All that would hold where the statement fails: bare at first, and then with lemmas."""
    given = [*map(form.holds, question.premises), z3.Not(form.holds(question.statement))]
    for expression in question.valued:
        form.value(expression)
    yield [*form.facts, *given]
    for kind in (lemmas.order, lemmas.series):
        if further := kind(form):
            given += further
            yield [*form.facts, *given]


def _answers(
    form: Translation, stages: Iterator[list[Formula]], *, thorough: bool
) -> Iterator[Answer]:
    """A quick answer for each stage; then a longer try at the first that had none."""
    unanswered = []
    for formulas in stages:
        if len(form.variables) > _MOST_VARIABLES:
            raise TooLargeError("there are too many variables")
        answer = solve(form, formulas, _QUICK_STEPS)
        unanswered += [] if answer.is_known else [formulas]
        yield answer
    if thorough and unanswered:
        yield solve(form, unanswered[0], _THOROUGH_STEPS)
