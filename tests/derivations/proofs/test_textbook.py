"""What a textbook says is proved, and its slips are refuted."""

import pytest
from sympy import Eq, Integral, Rational, Sum, Symbol, cos, log, oo, pi, sin, sqrt, tan

import textbook
from dualrefl_derivations.checking import Proposition, judge, wording
from dualrefl_derivations.proofs.reals import search
from dualrefl_derivations.symbols import r1, theta1, x1
from textbook import SNELL, N, a, b, i, j, k, n, x, y


def judged(statement, *assuming):
    return judge(Proposition("a", statement, assuming=assuming))


def labelled(rows):
    return [pytest.param(row[1:], id=row[0]) for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("claim", labelled(textbook.TRUE))
def test_a_truth_is_proved(claim):
    assert judged(*claim).verdict == "proved"


@pytest.mark.slow
@pytest.mark.parametrize("claim", labelled(textbook.BEYOND))
def test_a_truth_beyond_the_prover_is_undecided(claim):
    assert judged(*claim).verdict == "undecided"


@pytest.mark.slow
@pytest.mark.parametrize("claim", labelled(textbook.FALSE))
def test_a_slip_is_refuted_at_a_point_that_sympy_confirms(claim):
    statement, *assuming = claim
    point = judged(*claim).counterexample.point

    def holds(relation):
        gap = complex((relation.lhs - relation.rhs).subs(point).doit().evalf(40))
        gap = 0 if abs(gap) < 1e-30 else gap
        return bool(relation.func(abs(gap) if relation.rel_op in ("==", "!=") else gap.real, 0))

    assert all(map(holds, assuming))
    assert not holds(statement)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "methods"),
    [
        (Eq(sin(2 * x), 2 * sin(x) * cos(x)), ["exact reduction"]),
        (cos(x) ** 2 <= 1, ["z3"]),
        (x1 <= r1, ["z3"]),
        (Eq(x1, r1 * cos(theta1)), ["a drawn point"]),
        ((x - Rational(31, 7)) ** 2 > 0, ["a point from z3"]),
        (Eq(Integral(x, (x, 0, a)), a**2 / 2), ["differentiation", "exact reduction"]),
        (Sum(k, (k, 1, N)) <= N**2, ["induction", "z3"]),
        (Eq(Sum(x / k, (k, 1, 3)), 2 * x), ["adding the terms", "a drawn point"]),
    ],
    ids=str,
)
def test_each_verdict_says_what_decided_it(statement, methods):
    judgement = judged(statement)
    assert wording.as_data(judgement, with_steps=False)["decided_by"] == methods
    assert f"Decided by {', then '.join(methods)}." in wording.as_text(judgement, with_steps=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "words"),
    [
        (sqrt(x) >= 0, "x >= 0"),
        (Eq(Integral(1 / x, (x, 1, y)), log(y)), "y > 0"),
        (Eq(Integral(1 / cos(x) ** 2, (x, 0, i)), tan(i)), "i > 0; i < pi/2"),
        (Eq(Sum(x**k, (k, 0, oo)), 1 / (1 - x)), "Abs(x) < 1"),
        (Eq(Sum(1, (k, 1, Symbol("M", integer=True))), Symbol("M", integer=True)), "M >= 0"),
    ],
    ids=str,
)
def test_an_undecided_verdict_names_an_assumption_that_gives_a_proof(statement, words):
    judgement = judged(statement)
    assert judgement.verdict == "undecided"
    assert f"It is proved if you assume {words}." in wording.as_text(judgement, with_steps=False)
    assert judged(statement, *judgement.would_help).verdict == "proved"


@pytest.mark.slow
def test_the_solver_stops_at_its_count_of_steps(monkeypatch):
    claim = (j < i, SNELL, n > 1, i > 0, i < pi / 2, j > 0, j < pi / 2)
    assert judged(*claim).verdict == "proved"
    monkeypatch.setattr(search, "_QUICK_STEPS", 1)
    monkeypatch.setattr(search, "_THOROUGH_STEPS", 1)
    assert "bound on z3's work" in judged((a + b) / 2 >= sqrt(a * b)).reason
