"""The evidence for one relation: a proof with its witness, a counterexample, or a correction."""

from collections.abc import Sequence
from contextlib import suppress

from sympy import Eq, Expr, Gt, Lt, Ne
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.exact import (
    is_nonnegative,
    is_positive,
    is_strict,
    margin,
    swept,
    vanishes,
)
from dualrefl_derivations.proofs.intervals import UncertainError
from dualrefl_derivations.proofs.quotients import TooLargeError
from dualrefl_derivations.proofs.samples import Point, Sample, samples
from dualrefl_derivations.proofs.setting import Setting
from dualrefl_derivations.proofs.verdicts import Counterexample

OPEN = "neither an exact proof nor a counterexample was found"


class NoWitnessError(ValueError):
    """No point was found that meets the assumptions."""


def why_not_proved(relation: Relational, setting: Setting) -> str:
    """Empty if the relation is proved, wherever the assumptions hold and its sides have values."""
    return why_no_witness(relation, setting) or why_not_reduced(relation, setting)


def why_no_witness(
    relation: Relational, setting: Setting, points: Sequence[Point] | None = None
) -> str:
    """A proof would be empty talk if the sides had values nowhere, so it needs a witness.

    That is one point that certainly meets the assumptions, at which no denominator can be zero,
    and at which the relation is not false.
    """
    obstacle = None
    for sample in samples(setting, points):
        try:
            holds = sample.truth(relation, exactly=False)
        except UncertainError as error:
            obstacle = obstacle or error
        else:
            return OPEN if holds is False else ""
    if obstacle is None:
        raise NoWitnessError(
            "no point was found that meets the assumptions. They may contradict each other, "
            "leave too little room, or hold a function that cannot be bounded"
        )
    return f"no point was found at which both sides certainly have a value: {obstacle}"


def counterexample(
    relation: Relational, setting: Setting, points: Sequence[Point] | None = None
) -> Counterexample | None:
    """A point that certainly meets the assumptions, and at which the relation certainly fails."""
    # Only these can fail by their sides being equal, which takes algebra to show.
    exactly = isinstance(relation, Ne) or is_strict(relation)
    for sample in samples(setting, points):
        with suppress(UncertainError):
            if sample.truth(relation, exactly=exactly) is False:
                example = _shown(relation, sample)
                if sample.is_admissible():
                    return example
    return None


def is_about(false: Relational, corrected: Relational, setting: Setting) -> bool:
    """Whether a true relation says something in place of a false one, as x = x does not.

    Either it is a fact of the setting, which fails without it, about a quantity of the false
    relation. Or both are pure mathematics, and it gives another form to a side of the false one.
    """
    quantities = _quantities(false)
    if counterexample(corrected, Setting()):
        return bool(quantities & _quantities(corrected))
    if any(setting.put(side) != side for side in false.args):
        return False
    return any(
        kept in false.args
        and not kept.is_Atom
        and not other.has(kept)
        and (_quantities(kept) or not quantities)
        for kept, other in (corrected.args, corrected.args[::-1])
    )


def why_not_reduced(relation: Relational, setting: Setting) -> str:
    try:
        return "" if _reduces(relation, setting) else OPEN
    except TooLargeError as error:
        return str(error)


def _reduces(relation: Relational, setting: Setting) -> bool:
    if isinstance(relation, Ne):
        return any(_reduces(side(*relation.args, evaluate=False), setting) for side in (Gt, Lt))
    if isinstance(relation, Eq):
        (first, second), holds = relation.args, vanishes
    else:
        first, second = relation.gts, relation.lts
        holds = is_positive if is_strict(relation) else is_nonnegative
    gap = setting.settled(first) - setting.settled(second)
    if holds(gap):
        return True
    assumed = [(setting.put(margin(one)), is_strict(one)) for one in setting.inequalities]
    within = swept(gap, assumed)
    return within != gap and holds(within)


def _shown(relation: Relational, sample: Sample) -> Counterexample:
    point = sample.point
    implied: dict[Expr, Expr] = {}
    for name in sorted(relation.free_symbols - {*point, *relation.args}, key=str):
        with suppress(UncertainError):
            value = sample.value(name)
            implied |= {name: value} if name not in sample.point else {}
    left, right = map(sample.value, relation.args)
    return Counterexample(point, left, right, implied, relation)


def _quantities(formula: Relational | Expr) -> set[Expr]:
    return {*formula.free_symbols, *(one.func for one in formula.atoms(AppliedUndef))}
