"""One relation, tried by every means: reduction, drawn points, and then the solver."""

from dataclasses import dataclass
from enum import StrEnum

from sympy import Ne, S, Tuple, ordered, sin
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.evidence import (
    OPEN,
    NoWitnessError,
    counterexample,
    why_no_witness,
    why_not_reduced,
)
from dualrefl_derivations.proofs.generators import CIRCULAR
from dualrefl_derivations.proofs.reals import follows
from dualrefl_derivations.proofs.samples import Point
from dualrefl_derivations.proofs.setting import Setting
from dualrefl_derivations.proofs.verdicts import Counterexample


class Method(StrEnum):
    """What can decide a statement, or a part of it."""

    REDUCTION = "exact reduction"
    SOLVER = "z3"
    DIFFERENTIATION = "differentiation"
    INDUCTION = "induction"
    ADDITION = "adding the terms"
    DRAWN_POINT = "a drawn point"
    SOLVERS_POINT = "a point from z3"


@dataclass(frozen=True)
class Ruling:
    """Undecided without a method; otherwise proved, unless there is a counterexample."""

    method: Method | None = None
    counterexample: Counterexample | None = None
    reason: str = ""


def ruling(relation: Relational, setting: Setting, *, thorough: bool = True) -> Ruling:
    doubt = _why_no_witness(relation, setting)
    reason = doubt or why_not_reduced(relation, setting)
    if not reason:
        return Ruling(Method.REDUCTION)
    if example := counterexample(relation, setting):
        return Ruling(Method.DRAWN_POINT, example)

    def failure(point: Point) -> Counterexample | None:
        return counterexample(relation, setting, [point])

    statement, premises = setting.related(relation), setting.premises(relation)
    outcome = follows(statement, premises, accept=failure, thorough=thorough)
    if outcome.point is not None:
        return Ruling(Method.SOLVERS_POINT, failure(outcome.point))
    if outcome.proved and not doubt:
        return Ruling(Method.SOLVER)
    if outcome.exhausted and reason == OPEN:
        reason += " within the bound on z3's work"
    return Ruling(reason=reason)


def _why_no_witness(relation: Relational, setting: Setting) -> str:
    """No drawn point meets an equation, so the solver is asked for one: off the axes, if it can."""

    def doubt(*points: Point) -> str:
        try:
            return why_no_witness(relation, setting, points or None)
        except NoWitnessError as error:
            return str(error)

    if (reason := doubt()) in ("", OPEN):
        return reason
    sides, premises = setting.related(relation).args, setting.premises(relation)
    if follows(S.false, premises, thorough=False).proved:
        return "the assumptions contradict each other"
    everything = Tuple(*sides, *premises)
    angles = (sin(2 * call.args[0]) for call in ordered(everything.atoms(*CIRCULAR)))
    apart = [Ne(each, 0, evaluate=False) for each in (*ordered(everything.free_symbols), *angles)]
    searches = (
        follows(S.false, given, sides, accept=lambda point: not doubt(point), thorough=False)
        for given in ([*premises, *apart], premises)
    )
    return "" if any(search.point is not None for search in searches) else reason
