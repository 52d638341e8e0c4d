"""Put a proposition in the setting that its assumptions and the laws give, and decide it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sympy import Basic, Derivative, Eq, Expr, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from dualrefl_derivations.checking.advice import suggestions
from dualrefl_derivations.checking.closed_forms import Working, accumulations, claimed_values
from dualrefl_derivations.checking.proposition import Proposition, replaced
from dualrefl_derivations.checking.rays import OF_THE_LAWS, VARYING, by_the_laws
from dualrefl_derivations.checking.ties import require_written_out
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.laws import AXIAL, Formulation
from dualrefl_derivations.proofs import Counterexample, Setting, Step, showing, vanishes
from dualrefl_derivations.proofs.calculus import Domain
from dualrefl_derivations.proofs.deciding import reduction
from dualrefl_derivations.proofs.notation import plain
from dualrefl_derivations.proofs.regularity import NotShownError
from dualrefl_derivations.proofs.ruling import Method, ruling
from dualrefl_derivations.symbols import DESIGN

#: Each further assumption that is tried for an undecided proposition costs a whole judgement.
_MOST_SUGGESTIONS = 8
_BY_THE_SOLVER = Step(
    "With a variable for each cosine, sine, root and exponential, this is a question about real "
    "polynomials. z3 finds that no values meet the assumptions and break the statement."
)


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
    #: The methods that gave the verdict, such as "exact reduction", "z3" or "induction".
    decided_by: tuple[str, ...] = ()
    #: If it is undecided: further assumptions under which it is proved, if any are known.
    would_help: tuple[Relational, ...] = ()


def judge(proposition: Proposition, laws: Formulation = AXIAL) -> Judgement:
    """Prove the proposition exactly, refute it at a point, or say why neither was done."""
    if not isinstance(proposition, Proposition):
        raise TypeError(f"judge needs a Proposition(label, statement), not {proposition!r}")
    if not isinstance(laws, Formulation):
        raise TypeError(f"the laws must be a Formulation, such as laws.LENS, not {laws!r}")
    judgement, wanted = _attempt(proposition, laws, ())
    if judgement.verdict == "undecided" and wanted is not None:
        for more in suggestions(proposition.statement, wanted)[:_MOST_SUGGESTIONS]:
            if _attempt(proposition, laws, more)[0].verdict == "proved":
                return replace(judgement, would_help=more)
    return judgement


def _attempt(
    proposition: Proposition, laws: Formulation, more: Sequence[Relational]
) -> tuple[Judgement, Sequence[Basic] | None]:
    """The judgement; and what a failed step wanted, or None if no assumption could help."""
    try:
        return _judgement(proposition, laws, more), ()
    except Exception as error:  # SymPy fails in many ways; the other propositions still count.
        reason = " ".join(str(error).split()).rstrip(".") or type(error).__name__
        wanted = error.wanted if isinstance(error, NotShownError) else None
        return Judgement(proposition, "undecided", reason=reason), wanted


def _judgement(
    proposition: Proposition, laws: Formulation, more: Sequence[Relational]
) -> Judgement:
    assuming = (*proposition.assuming, *more)
    constants = {*DESIGN, *laws.parameters} if proposition.on_a_ray else set()
    require_written_out(proposition.statement, assuming, constants, on_a_ray=proposition.on_a_ray)
    # Until it is worked out, an integral or a sum is an unknown that prints as it does.
    sides = (side for each in (*assuming, *proposition.statement) for side in each.args)
    names = {node: inner_symbol(plain(node)) for node in accumulations(*sides)}
    if len(set(names.values())) < len(names):
        raise ValueError("two integrals or sums differ only in symbols that have the same name")
    statement = [replaced(each, names) for each in proposition.statement]
    assumed = [replaced(each, names) for each in assuming]
    waiting = [each for each in assumed if each.has(*names.values())]

    setting = by_the_laws(proposition.symbols, laws) if proposition.on_a_ray else Setting()
    is_on_a_ray = bool(setting.values)
    setting = _assuming(setting, [each for each in assumed if each not in waiting])
    working = Working(setting)
    values = {
        name: _worked_out(node, name, statement, waiting, working) for node, name in names.items()
    }
    if values:
        setting |= Setting(steps=tuple(working.steps)) | showing("So:", values)
    setting = _assuming(setting, waiting)
    _require_one_reading(proposition, laws, setting, is_on_a_ray=is_on_a_ray)

    context = Judgement(proposition, "undecided", setting.stated_assumptions, steps=setting.steps)
    rulings = [ruling(relation, setting, thorough=not more) for relation in statement]
    for stated, outcome in zip(proposition.statement, rulings, strict=True):
        if outcome.counterexample is not None:
            example = replace(outcome.counterexample, relation=stated)
            methods = _named(*working.methods, outcome.method)
            return replace(context, verdict="refuted", counterexample=example, decided_by=methods)
    if reason := next((outcome.reason for outcome in rulings if outcome.method is None), ""):
        return replace(context, reason=reason)
    methods = _named(*working.methods, *(outcome.method for outcome in rulings))
    last = _BY_THE_SOLVER if Method.SOLVER in methods else reduction(statement)
    return replace(context, verdict="proved", steps=(*context.steps, last), decided_by=methods)


def _named(*methods: Method | None) -> tuple[str, ...]:
    return tuple(map(str, dict.fromkeys(methods)))


def _worked_out(
    node: Expr,
    name: Symbol,
    statement: Sequence[Relational],
    assumed: Sequence[Relational],
    working: Working,
) -> Expr:
    setting = working.setting
    users = [setting.related(each) for each in (*statement, *assumed) if each.has(name)]
    # A relation speaks only of where its sides have values, so its sin(k a)/k rules out k = 0.
    valued = users[0].args if len(users) == 1 else ()
    domain = Domain(tuple(setting.premises(node)), valued)
    return working.value(node, domain, list(claimed_values(name, users)))


def _assuming(setting: Setting, relations: Sequence[Relational]) -> Setting:
    """With each equation solved for a symbol, if that loses no case."""
    nonzero = [each.lhs - each.rhs for each in relations if each.rel_op in ("!=", "<", ">")]
    for equation in relations:
        if isinstance(equation, Eq):
            setting |= Setting(_solved(equation, setting, nonzero))
    return setting | Setting(assumptions=tuple(relations))


def _require_one_reading(
    proposition: Proposition, laws: Formulation, setting: Setting, *, is_on_a_ray: bool
) -> None:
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
    return {}
