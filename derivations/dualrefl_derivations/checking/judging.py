"""Put a proposition in the setting that its assumptions and the laws give, and decide it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sympy import Eq, Expr, Symbol

from dualrefl_derivations.checking.proposition import Proposition
from dualrefl_derivations.checking.rays import OF_THE_LAWS, by_the_laws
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
    try:
        setting = by_the_laws(proposition.symbols, laws) if proposition.on_a_ray else Setting()
        for equation in proposition.assuming:
            if isinstance(equation, Eq):
                setting |= Setting(_solved(equation, setting))
        setting |= Setting(assumptions=proposition.assuming)
        found = decide(proposition.statement, setting)
    except Exception as error:  # SymPy fails in many ways; the other propositions still count.
        return Judgement(proposition, "undecided", reason=str(error) or type(error).__name__)
    assumed, steps = found.assumptions, found.steps
    if found.counterexample is not None:
        return Judgement(proposition, "refuted", assumed, found.counterexample, steps=steps)
    if found.status == Status.PROVED:
        return Judgement(proposition, "proved", assumed, steps=steps)
    return Judgement(proposition, "undecided", assumed, reason=found.finding, steps=steps)


def _solved(equation: Eq, setting: Setting) -> Mapping[Expr, Expr]:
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
        if slope.is_nonzero and not slope.has(unknown) and vanishes(term - slope * unknown):
            return {unknown: -rest / slope}
    raise ValueError(
        f"the assumption {plain(equation)} contradicts the others, or cannot be solved without "
        "dividing by what may be zero. Write it as Eq(symbol, value), for a symbol that is free"
    )
