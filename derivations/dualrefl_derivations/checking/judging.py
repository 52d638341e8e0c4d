"""Put a proposition in the setting that its assumptions and the laws give, and decide it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sympy import Derivative, Eq, Expr, Symbol
from sympy.core.function import AppliedUndef

from dualrefl_derivations.checking.proposition import Proposition
from dualrefl_derivations.checking.rays import OF_THE_LAWS, VARYING, by_the_laws
from dualrefl_derivations.laws import AXIAL, Formulation
from dualrefl_derivations.proofs import Counterexample, Setting, Status, Step, vanishes
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.proofs.notation import plain


@dataclass(frozen=True)
class Judgement:
    """The verdict on a proposition, with its evidence."""

    proposition: Proposition
    verdict: Literal["proved", "refuted", "undecided"]
    #: All that was assumed, the laws aside.
    assumptions: tuple[str, ...] = ()
    #: For a refutation: its ``point``, and the ``left`` and ``right`` sides there.
    counterexample: Counterexample | None = None
    #: Why the proposition is undecided.
    reason: str = ""
    steps: tuple[Step, ...] = ()


def judge(proposition: Proposition, laws: Formulation = AXIAL) -> Judgement:
    """Prove the proposition exactly, refute it at a point, or say why neither was done."""
    if not isinstance(proposition, Proposition):
        raise TypeError(f"judge needs a Proposition(label, statement), not {proposition!r}")
    if not isinstance(laws, Formulation):
        raise TypeError(f"the laws must be a Formulation, such as laws.LENS, not {laws!r}")
    try:
        found = decide(proposition.statement, _setting(proposition, laws))
    except Exception as error:  # SymPy fails in many ways; the other propositions still count.
        reason = " ".join(str(error).split()).rstrip(".") or type(error).__name__
        return Judgement(proposition, "undecided", reason=reason)
    assumed, steps = found.assumptions, found.steps
    if found.counterexample is not None:
        return Judgement(proposition, "refuted", assumed, found.counterexample, steps=steps)
    if found.status == Status.PROVED:
        return Judgement(proposition, "proved", assumed, steps=steps)
    return Judgement(proposition, "undecided", assumed, reason=found.finding, steps=steps)


def _setting(proposition: Proposition, laws: Formulation) -> Setting:
    setting = by_the_laws(proposition.symbols, laws) if proposition.on_a_ray else Setting()
    is_on_a_ray = bool(setting.values)
    nonzero = [one.lhs - one.rhs for one in proposition.assuming if one.rel_op in ("!=", "<", ">")]
    for equation in proposition.assuming:
        if isinstance(equation, Eq):
            setting |= Setting(_solved(equation, setting, nonzero))
    for derivative in proposition.derivatives:
        if is_on_a_ray and _holds_the_ray_still(derivative):
            raise ValueError(
                f"{plain(derivative)} does not say what is held fixed. "
                "For a rate along the rays, write d(a)/d(b)"
            )
        if fixed := sorted(map(str, derivative.free_symbols & {*setting.values})):
            raise ValueError(
                f"{plain(derivative)} holds {fixed[0]}, which an equation fixes, so it matters "
                "which is done first. Work the derivative out, or put the value in, yourself"
            )
    for own in sorted(proposition._held - {*laws.parameters}, key=str):
        if is_on_a_ray and setting.put(own).free_symbols & VARYING:
            raise ValueError(
                f"d takes {own} for a constant, but an assumption ties it to the ray. "
                f"Inside d, write what {own} stands for"
            )
    return setting | Setting(assumptions=proposition.assuming)


def _holds_the_ray_still(derivative: Derivative) -> bool:
    """SymPy would keep the ray's other quantities fixed, which no neighbouring ray does."""
    held = derivative.free_symbols - {*derivative.variables}
    return bool(held & VARYING) and not isinstance(derivative.expr, AppliedUndef)


def _solved(equation: Eq, setting: Setting, nonzero: Sequence[Expr]) -> Mapping[Expr, Expr]:
    """One quantity that an assumed equation fixes. A factor that could vanish would lose cases."""
    gap = setting.put(equation.lhs - equation.rhs)
    if vanishes(gap):
        return {}
    free: list[Symbol] = sorted(
        gap.free_symbols, key=lambda one: (one != equation.lhs, one in OF_THE_LAWS, one.name)
    )
    for unknown in free:
        rest, term = gap.expand(deep=False).as_independent(unknown, as_Add=True)
        slope = term.diff(unknown)
        if slope == 0 or slope.has(unknown):
            continue
        is_assumed = (vanishes(slope**2 - setting.put(one) ** 2) for one in nonzero)
        can_divide = slope.is_nonzero or rest.is_nonzero or any(is_assumed)
        if can_divide and vanishes(term - slope * unknown):
            return {unknown: -rest / slope}
    raise ValueError(
        f"the assumption {plain(equation)} contradicts the others, or cannot be solved without "
        "dividing by what may be zero. Write it as Eq(symbol, value), for a symbol that is free, "
        "or assume Ne(factor, 0) for that symbol's factor"
    )
