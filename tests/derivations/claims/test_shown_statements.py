"""A verdict comes from the statement shown: change the statement, and the verdict changes."""

from dataclasses import replace

import pytest
from sympy import Eq, Ge, Le, Rational, Symbol
from sympy.core.function import AppliedUndef

from dualrefl_derivations.claims.explicit_forms import f
from dualrefl_derivations.claims.rays import theta1max
from dualrefl_derivations.ledger.entries import REPORT_CHAPTERS, all_claims, examine, select
from dualrefl_derivations.ledger.standing import OURS
from dualrefl_derivations.proofs import Status

JUDGED = [c for c in all_claims() if c.expected not in (Status.DEFINITION, Status.UNREADABLE)]
FALSE = (Status.REFUTED, Status.NOT_CLAIMED)
PARTS = 8
#: Both sides are zero for all angles, so no factor can spoil it.
VANISHING = "4.37"


def shown(claim, *relations):
    return examine(replace(claim, printed=relations))


def spoiled(relation, claim):
    """Wrong forms of a true relation. An approximation must be put beyond any word's reach."""
    left, right = relation.args
    if isinstance(right, AppliedUndef) and right.func == f:
        yield from (Eq(left, f(*(a for a in right.args if a != one))) for one in right.args)
    elif isinstance(relation, Le | Ge):
        yield relation.func(right, left, evaluate=False)
    elif right == 0 or claim.label == VANISHING:
        yield Eq(left, right + 1, evaluate=False)
    else:
        factor = Rational(1, 50) if claim.expected == Status.APPROXIMATION else Rational(99, 100)
        yield from (Eq(left, wrong * right, evaluate=False) for wrong in (-1, factor))


def survivors(claim):
    for place, relation in enumerate(claim.relations):
        before, after = claim.relations[:place], claim.relations[place + 1 :]
        for wrong in spoiled(relation, claim):
            entry = shown(claim, *before, wrong, *after)
            # A crash would hide a check that never looked at the statement.
            if entry.passed or "breaks down" in entry.verdict.finding:
                yield claim.label, wrong, entry.verdict.finding
        stranger = relation.func(Symbol("stranger", real=True), relation.rhs, evaluate=False)
        if shown(claim, *before, stranger, *after).passed:
            yield claim.label, stranger, ""


def survivors_of_a_refutation(claim):
    verdict = examine(claim).verdict
    if shown(claim, *verdict.corrected).passed:
        yield claim.label, "its own correction", ""
    moved = shown(claim, *(r.func(2 * r.lhs + 1, r.rhs, evaluate=False) for r in claim.relations))
    if moved.passed and moved.verdict.counterexample == verdict.counterexample:
        yield claim.label, "the same counterexample", ""


@pytest.mark.slow
@pytest.mark.parametrize("part", range(PARTS))
def test_no_verdict_survives_a_change_to_its_statement(part):
    found = []
    for claim in JUDGED[part::PARTS]:
        found += (survivors_of_a_refutation if claim.expected in FALSE else survivors)(claim)
    assert found == []


def test_every_judged_statement_of_the_report_is_shown_as_a_relation():
    in_words = {c.label for c in JUDGED if not c.relations and c.chapter in REPORT_CHAPTERS}
    assert in_words <= OURS


def test_a_statement_about_something_else_is_not_proved():
    (claim,) = select(["1.8"])
    assert not shown(claim, Eq(theta1max, 42)).passed


def test_a_negated_bound_is_not_proved():
    (claim,) = select(["I.13"])
    (bound,) = claim.relations
    assert not shown(claim, Eq(bound.lhs, -bound.rhs)).passed


@pytest.mark.parametrize(
    ("number", "status"),
    [(0.84, Status.REFUTED), (0.83, Status.APPROXIMATION), (0.826, Status.APPROXIMATION)],
)
@pytest.mark.parametrize("expected", [Status.REFUTED, Status.APPROXIMATION])
def test_a_tabulated_figure_is_judged_whatever_is_on_record(number, status, expected):
    (claim,) = select(["I.convex-main-estimate"])
    entry = shown(replace(claim, expected=expected), Eq(claim.relations[0].lhs, number))
    assert entry.verdict.status == status
