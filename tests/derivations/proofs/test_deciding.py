"""A verdict needs its evidence: without it a claim is undecided."""

import pytest
from sympy import Eq, Function, Le, Ne, Rational, atan, cos, pi, sin, sqrt, symbols, tan

from dualrefl_derivations.ledger.entries import examine
from dualrefl_derivations.proofs import Claims, Setting, Status
from dualrefl_derivations.proofs.deciding import (
    approximation,
    checked,
    decide,
    explicit,
    quoted,
    resting_on,
)

x, y, height, angle = symbols("x y height angle", real=True)
a, b = symbols("a b", positive=True)
CIRCLE = Setting({x: cos(angle), y: sin(angle)}, acute=(angle,))


def test_a_proof_states_its_assumptions():
    verdict = decide(Eq(angle, atan(y / x)), CIRCLE)
    assert verdict.status == Status.PROVED
    assert verdict.assumptions == ("|angle| < 90 deg",)


def test_values_may_mention_each_other_and_be_differentiated():
    f = Function("f")(angle)
    setting = Setting({f: height**2, height: 2 * y}) | CIRCLE
    assert decide(Eq(f.diff(angle), 8 * x * y), setting).status == Status.PROVED


def test_a_refutation_has_a_counterexample_and_a_proved_correction():
    verdict = decide(Eq(x**2 - y**2, 1), CIRCLE, corrected=Eq(x**2 + y**2, 1))
    assert verdict.status == Status.REFUTED
    assert verdict.corrected == (Eq(x**2 + y**2, 1),)
    example = verdict.counterexample
    assert float(example.left) == pytest.approx(float(cos(2 * example.point[angle])))


@pytest.mark.parametrize("corrected", [(), Eq(x + y, 1)])
def test_a_false_statement_without_a_true_correction_is_undecided(corrected):
    verdict = decide(Eq(x**2 - y**2, 1), CIRCLE, corrected=corrected)
    assert verdict.status == Status.UNDECIDED
    assert verdict.counterexample is not None


def test_numerical_agreement_is_not_a_proof():
    # True on the sampled range, false beyond a right angle.
    near_zero = Setting(ranges={angle: (0.1, 0.9)})
    verdict = decide(Eq(sqrt(1 - sin(angle) ** 2), cos(angle)), near_zero)
    assert verdict.status == Status.UNDECIDED
    assert verdict.counterexample is None


def test_a_counterexample_meets_the_assumptions():
    setting = Setting(positive=(x - 3 * y,), ranges={x: (-2, 2), y: (-2, 2)})
    point = decide(Eq(x, y), setting).counterexample.point
    assert point[x] > 3 * point[y]


def test_contradictory_assumptions_prove_nothing():
    with pytest.raises(ValueError, match="meets the assumptions"):
        decide(Eq(sqrt(x**2), x), Setting(positive=(x, -x)))


def test_every_part_of_a_statement_must_hold():
    assert decide([Eq(y / x, tan(angle)), Eq(x, y)], CIRCLE).status == Status.UNDECIDED


def test_inequalities_are_proved_and_refuted():
    fraction = Setting({x: a * b / (1 + b)})
    assert decide(Le(x, a), fraction).status == Status.PROVED
    assert decide(Le(x, a / 4), fraction, corrected=Le(x, a)).status == Status.REFUTED


def test_measurements_fail_beyond_their_limit():
    assert approximation("a term", 0.01, at_most=0.02).status == Status.APPROXIMATION
    assert checked("a sum", -1e-30, at_most=1e-25).status == Status.CHECKED
    for error in (0.03, -0.03, float("nan")):
        assert approximation("a term", error, at_most=0.02).status == Status.UNDECIDED
        assert checked("a sum", error, at_most=0.02).status == Status.UNDECIDED


def test_an_approximation_needs_its_exact_form():
    verdict = approximation("a term", 0.01, at_most=0.02, exact=decide(Eq(x, y)))
    assert verdict.status == Status.UNDECIDED


@pytest.mark.parametrize(
    ("figure", "value", "status"),
    [
        ("0.25", Rational(1, 4), Status.PROVED),
        ("3.14", pi, Status.APPROXIMATION),
        ("3.16", pi, Status.REFUTED),
        ("3.140", pi, Status.REFUTED),
        ("0.25", 0.25, Status.CHECKED),
        ("0.27", 0.25, Status.UNDECIDED),
    ],
)
def test_quoted_figures(figure, value, status):
    assert quoted(figure, value).status == status


def test_a_verdict_other_than_the_recorded_one_fails():
    claims = Claims()
    truth = Eq(x**2 + y**2, 1)
    claims.identity("1.1", "Right", truth, lambda _: CIRCLE)
    claims.identity("1.2", "Wrongly accused", truth, lambda _: CIRCLE, corrected=truth)
    claims.identity("1.3", "Nowhere defined", Eq(1 / (x**2 + y**2 - 1), x), lambda _: CIRCLE)
    claims.add("1.4", "Given up", "words", Status.UNDECIDED)(lambda _: decide(Eq(x, y)))
    assert [examine(claim).passed for claim in claims] == [True, False, False, False]


def test_not_equal_can_be_refuted_but_never_proved():
    nothing = x**2 + y**2 - 1
    assert decide(Ne(nothing, 0), CIRCLE, corrected=Eq(nothing, 0)).status == Status.REFUTED
    assert decide(Ne(x, 2), CIRCLE).status == Status.UNDECIDED


def test_an_explicit_form_must_be_true_and_keep_to_its_arguments():
    chain = [Eq(x, cos(angle)), Eq(y, x * tan(angle))]
    assert explicit(chain, [angle], CIRCLE).status == Status.PROVED
    assert "depends also on x" in explicit(chain[1:], [angle], CIRCLE).finding
    assert explicit([Eq(y, cos(angle))], [angle], CIRCLE).status == Status.UNDECIDED


def test_a_verdict_falls_with_its_lemma():
    true, false = decide(Eq(y / x, tan(angle)), CIRCLE), decide(Eq(x, y), CIRCLE)
    assert resting_on(true, true).status == Status.PROVED
    assert resting_on(true, true, false).status == Status.UNDECIDED
