"""The ways of reaching a verdict. Each computes it, and each can end undecided."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeAlias

from sympy import Eq, Expr, Rational, Symbol, sympify
from sympy.core.relational import Relational

from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.proofs.evidence import counterexample, is_about, why_not_proved
from dualrefl_derivations.proofs.exact import vanishes
from dualrefl_derivations.proofs.setting import Setting
from dualrefl_derivations.proofs.verdicts import Status, Step, Verdict, undecided

#: One relation (=, !=, <, <=, > or >=), or several that must all hold.
Statement: TypeAlias = Relational | Sequence[Relational]

_NO_SETTING = Setting()


def decide(
    printed: Statement, setting: Setting = _NO_SETTING, *, corrected: Statement = ()
) -> Verdict:
    """Proved, if the statement reduces exactly. Refuted, if it fails and ``corrected`` reduces."""
    if not relations(printed):
        raise ValueError("there is no statement to decide")
    context = Verdict(Status.UNDECIDED, setting.steps, setting.stated_assumptions)
    doubts = {one: why for one in relations(printed) if (why := why_not_proved(one, setting))}
    if not doubts:
        return _concluded(context, Status.PROVED, reduction(relations(printed)))
    if setting.unenforced:
        words = "; ".join(setting.unenforced)
        finding = f"no proof was found, and no counterexample can be held to the words '{words}'"
        return replace(context, finding=finding)

    example = next(filter(None, (counterexample(one, setting) for one in doubts)), None)
    if example is None:
        return replace(context, finding=next(iter(doubts.values())))
    context = replace(context, counterexample=example)
    if not relations(corrected) or any(why_not_proved(c, setting) for c in relations(corrected)):
        return replace(context, finding="the statement is false, and no corrected form is proved")
    if not all(any(is_about(one, c, setting) for c in relations(corrected)) for one in doubts):
        finding = "the statement is false, and the corrected form says nothing in its place"
        return replace(context, finding=finding)
    context = replace(context, corrected=relations(corrected))
    return _concluded(context, Status.REFUTED, reduction(context.corrected, "the corrected form"))


def explicit(chain: Sequence[Eq], arguments: Sequence[Symbol], setting: Setting) -> Verdict:
    """Prove that the chain's last quantity is a function of the arguments alone.

    Each link must hold in the setting, and use only the arguments and the links before it.
    """
    known = set(arguments)
    for link in chain:
        if extra := sorted(map(str, link.rhs.free_symbols - known)):
            return undecided(f"{link.lhs} depends also on {', '.join(extra)}")
        known.add(link.lhs)
    names = ", ".join(map(str, arguments))
    shown = Step(f"Each of these uses only the lines above it and {names}.", *chain)
    return decide(chain, setting | Setting(steps=(shown,)))


def resting_on(verdict: Verdict, *lemmas: Verdict) -> Verdict:
    """The verdict, after the steps of its lemmas; undecided unless all of those are proved."""
    for lemma in lemmas:
        if lemma.status != Status.PROVED:
            return replace(lemma, status=Status.UNDECIDED, finding="a lemma is not proved")
    parts = (*lemmas, verdict)
    return replace(
        verdict,
        steps=(
            *dict.fromkeys(step for part in parts for step in part.steps[:-1]),
            *verdict.steps[-1:],
        ),
        assumptions=tuple(dict.fromkeys(one for part in parts for one in part.assumptions)),
    )


def approximation(
    dropped: str, size: Expr | float, *, at_most: float, exact: Verdict | None = None
) -> Verdict:
    """An approximation whose measured error is ``size``; ``dropped`` says what that measures.

    ``exact`` is the verdict on an identity that shows just what is dropped. It must be proved.
    """
    if exact is not None and exact.status != Status.PROVED:
        return replace(exact, status=Status.UNDECIDED, finding="the exact form is not proved")
    error = abs(complex(size))
    if not error <= at_most:
        return undecided(f"the error is {error:.3g}, where at most {at_most:.3g} was expected")
    context = exact or Verdict(Status.UNDECIDED)
    return replace(context, status=Status.APPROXIMATION, dropped=dropped, size=error)


def checked(
    what: str, error: Expr | float, *, at_most: float, steps: Sequence[Step] = ()
) -> Verdict:
    """A numerical comparison, for when no exact route exists. ``what`` says what was compared."""
    size = abs(complex(error))
    if not size <= at_most:
        return undecided(f"{what}: the error is {size:.3g}, above the allowed {at_most:.3g}")
    return Verdict(Status.CHECKED, tuple(steps), finding=what, size=size)


def quoted(figure: str, value: Expr, *, steps: Sequence[Step] = ()) -> Verdict:
    """A figure in the prose against its computed value, to one unit of its last printed digit.

    A closed form gives proved if it is the figure, an approximation if the figure is its rounding,
    and refuted otherwise. A floating-point value can give only checked or undecided.
    """
    printed, value, name = Rational(figure), sympify(value), inner_symbol("value")
    unit = 10.0 ** int(Decimal(figure).as_tuple().exponent)
    error = abs(float(value - printed))
    if value.is_Float:
        what = f"computed {float(value):.8g}, printed {figure}"
        verdict = checked(what, error, at_most=unit, steps=steps)
    elif error < unit and not vanishes(value - printed):
        dropped = f"the further digits of {float(value):.8g} (absolute error)"
        verdict = replace(approximation(dropped, error, at_most=unit), steps=tuple(steps))
    else:
        setting = Setting({name: value}, steps=tuple(steps))
        verdict = decide(Eq(name, printed), setting, corrected=Eq(name, value))
    return with_value(verdict, value)


def with_value(verdict: Verdict, value: Expr) -> Verdict:
    """The verdict on a figure in the prose, with our value of that figure."""
    return replace(verdict, value=float(sympify(value).evalf(30)))


def relations(statement: Statement) -> tuple[Relational, ...]:
    parts = tuple(statement) if isinstance(statement, Sequence) else (statement,)
    for part in parts:
        if not isinstance(part, Relational):
            raise TypeError(f"{part} is not a relation; build it with evaluate=False")
    return parts


def reduction(parts: Sequence[Relational], subject: str = "the statement") -> Step:
    if all(isinstance(part, Eq) for part in parts):
        return Step(f"The difference between the sides of {subject} reduces exactly to zero.")
    return Step(
        f"The margin in {subject} reduces exactly to zero, or to a quotient of polynomials in "
        "squares and positive quantities with no negative coefficient."
    )


def _concluded(context: Verdict, status: Status, last: Step) -> Verdict:
    return replace(context, status=status, steps=(*context.steps, last))
