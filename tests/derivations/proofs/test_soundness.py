"""Nothing false or meaningless is proved, and nothing true is refuted."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Abs,
    Eq,
    Function,
    Ge,
    Gt,
    I,
    Le,
    Lt,
    Ne,
    Rational,
    S,
    Symbol,
    atan,
    cos,
    cosh,
    exp,
    log,
    pi,
    sin,
    sinh,
    sqrt,
    symbols,
    tan,
)

from budgets import examples
from dualrefl_derivations.proofs import Setting, Status
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.proofs.intervals import UncertainError

x, y, z = symbols("x y z", real=True)
p, r = symbols("p r", positive=True)
q, n, w = Symbol("q", nonpositive=True), Symbol("n", even=True), Symbol("w")
f = Function("f")
ZERO = sin(p) ** 2 + cos(p) ** 2 - 1
#: Zero too, for a reason that the algebra does not know.
DEEP_ZERO = atan(p) + atan(1 / p) - pi / 2
slow = pytest.mark.slow


def held(kind, left, right):
    return kind(left, right, evaluate=False)


def assuming(*relations):
    return Setting(assumptions=relations)


def outcome(statement, setting=None):
    verdict = decide(statement, setting or Setting())
    return "false" if verdict.counterexample else str(verdict.status)


@slow
@pytest.mark.parametrize(
    ("statement", "values"),
    [
        (Eq(x / y, 1), {x: ZERO, y: ZERO}),
        (Eq(x / y, 0), {x: 0, y: ZERO}),
        (Eq(ZERO / DEEP_ZERO, 0), {}),
        (Eq(z, 1), {z: x / y, x: DEEP_ZERO, y: DEEP_ZERO}),
        (Eq(x * tan(y), 0), {x: 0, y: pi / 2 + DEEP_ZERO}),
        (Eq(x * log(y), 0), {x: 0, y: ZERO}),
        (Ge(x / y, 1), {x: ZERO, y: ZERO}),
        (held(Ge, x + 1, x), {x: I * p}),
    ],
    ids=str,
)
def test_what_has_no_value_is_neither_proved_nor_refuted(statement, values):
    verdict = decide(statement, Setting(values))
    assert (verdict.status, verdict.counterexample) == (Status.UNDECIDED, None)
    assert "certainly have a value" in verdict.finding


def test_a_denominator_may_not_vanish_wherever_the_assumptions_hold():
    statement = Eq(ZERO / (Abs(x) - x), 0)
    assert outcome(statement, assuming(x < 0)) == "proved"
    assert outcome(statement, assuming(x > 0)) == "undecided"


@pytest.mark.parametrize(
    ("statement", "setting"),
    [
        (Eq(cosh(x) ** 2 - sinh(x) ** 2, 1), Setting(ranges={x: (500, 600)})),
        (held(Le, q, 0), None),
        (Eq(sqrt((x - 1) ** 2), x - 1), assuming(x > 1)),
        (Gt(x**2, 1), assuming(x > 1)),
        (Lt(x**2, x), assuming(x > 0, x < 1)),
        (Gt(x, 1000), assuming(x > 1000, x < 1000 + Rational(1, 10**9))),
        (Eq(x**2, 4 * y**2), assuming(Eq(x, 2 * y))),
        (held(Ge, (x - y) ** 2, 0), None),
    ],
    ids=str,
)
def test_assumptions_are_used_in_proofs(statement, setting):
    assert outcome(statement, setting) == "proved"


@slow
@pytest.mark.parametrize(
    ("statement", "setting"),
    [
        (Eq(cosh(x) ** 2 - sinh(x) ** 2 + DEEP_ZERO, 1), Setting(ranges={x: (500, 600)})),
        (Eq(10**200 * DEEP_ZERO, 0), None),
        (Ne(DEEP_ZERO + Rational(1, 10**200), 0), None),
        (Eq(sqrt((x - 1) ** 2), x - 1), assuming("x > 1")),
        (Ge(x, sin(x)), assuming(x >= 1)),
        (Ge(exp(x), 1), Setting({p: x})),
        (held(Eq, cos(pi * x), 1), Setting({n: x})),
        (held(Eq, cos(pi * x), 1), Setting({x: n + DEEP_ZERO})),
        (Eq(f(DEEP_ZERO), f(0)), None),
        (Eq(f(x), f(y)), assuming(Eq(x**3, y**3))),
        (Eq(Abs(x), 1), assuming(Eq(x**2, 1))),
    ],
    ids=str,
)
def test_a_truth_that_is_not_proved_is_not_refuted(statement, setting):
    assert outcome(statement, setting) == "undecided"


@pytest.mark.parametrize(
    ("statement", "setting"),
    [
        (Eq(sqrt(x**2), x), None),
        (Eq(atan(tan(x)), x), None),
        (Eq(Abs(w) ** 2, w**2), None),
        (Le(x, 10**5), None),
        (held(Lt, q, 0), None),
        (Gt(x**2, 1), assuming(x >= 1)),
        (Gt(Abs(x), 0), None),
        (Eq(x + Rational(1, 10**60), x + ZERO), None),
        (Eq(f(x), f(y)), None),
    ],
    ids=str,
)
def test_the_search_is_wide(statement, setting):
    assert outcome(statement, setting) == "false"


def test_words_are_shown_but_only_a_meaning_allows_a_refutation():
    assert outcome(Eq(x, y), Setting(meaning=("Any two",))) == "false"
    assert "held to the words 'x > 1'" in decide(Eq(x, y), assuming("x > 1")).finding


@slow
@pytest.mark.parametrize(
    "empty",
    [held(Eq, x, x), held(Eq, x, x + ZERO), Eq(ZERO, 0), held(Eq, S.One, 1), Eq(z, 3)],
    ids=str,
)
def test_a_correction_must_say_something_in_the_statements_place(empty):
    verdict = decide(Eq(x, 1), Setting({x: 2 * y, z: 3}), corrected=empty)
    assert verdict.status == Status.UNDECIDED
    assert "says nothing" in verdict.finding


def test_pure_mathematics_is_corrected_by_another_form_of_a_side():
    false = Eq(sin(2 * x), sin(x) * cos(x))
    assert decide(false, corrected=Eq(false.lhs, 2 * false.rhs)).status == Status.REFUTED
    for empty in held(Eq, false.lhs, false.lhs), Eq(tan(x) * cos(x), sin(x)):
        assert decide(false, corrected=empty).status == Status.UNDECIDED


ONE_ARGUMENT = "exp log cos sin tan cot sec csc cosh sinh tanh coth atan acot asin acos Abs sign"
ONE_ARGUMENT += " asinh acosh atanh"
PLACES = [Rational(3, 10), Rational(-3, 10), Rational(5, 2), Rational(-5, 2)]
PLACES += [a + I * b for a in (0, Rational(7, 5), Rational(-7, 5)) for b in PLACES[1:3]]


@slow
@pytest.mark.parametrize(
    "formula",
    [getattr(sympy, name)(w) for name in f"{ONE_ARGUMENT} arg re im conjugate erf sqrt".split()]
    + [w ** Rational(-2, 3), w**w, w**-3, sympy.besselj(0, w), sympy.besselj(3, w)]
    + [sympy.atan2(sympy.im(w), sympy.re(w)), sympy.Max(Abs(w), 1), sympy.Min(Abs(w), 1)],
    ids=str,
)
def test_intervals_take_sympys_branches(formula):
    bounded = 0
    for place in PLACES:
        try:
            found = Setting().at({w: place}, formula)
        except UncertainError:
            continue
        bounded += 1
        assert abs((found - formula.subs(w, place).evalf(60)).evalf(60)) < 1e-50
    assert bounded >= len(PLACES) - 1


# Statements whose truth is known by construction: a real expression, disguised by exact zeros.
REALS = st.recursive(
    st.sampled_from([x, y, p, q, S(2), Abs(x), sqrt(p), sin(x), atan(y), exp(y), cosh(40 * x)]),
    lambda parts: (
        st.builds(lambda a, b: a * b + 1, parts, parts)
        | st.builds(lambda a, b: a - b / (1 + a**2), parts, parts)
    ),
    max_leaves=3,
)
ZEROS = st.one_of(
    st.sampled_from([ZERO, DEEP_ZERO, Abs(q) + q + ZERO, log(2 * p) - log(p) - log(2)]),
    # These two are zero only because of ABOVE_ONE.
    st.sampled_from([sqrt((z - 1) ** 2) - z + 1, Abs(log(z)) - log(z)]),
    st.builds(lambda a: cosh(a) ** 2 - sinh(a) ** 2 - 1, st.sampled_from([x, 300 * p, x * y])),
    st.builds(lambda a, b: (a + b) * (a - b) - a**2 + b**2, REALS, REALS),
)
ABOVE_ONE = (z > 1,)
LEFT, RIGHT, BELOW = symbols("left right below", real=True)


@slow
@examples(60)
@given(REALS, REALS, ZEROS, st.sampled_from([Eq, Le, Ge, Lt, Ne]))
def test_no_true_statement_is_refuted(value, factor, zero, kind):
    gap = r / 10**70 if kind in (Lt, Ne) else 0
    setting = Setting({LEFT: value, RIGHT: value + factor * zero + gap}, assumptions=ABOVE_ONE)
    assert outcome(kind(LEFT, RIGHT), setting) != "false"


@slow
@examples(80)
@given(
    REALS,
    ZEROS,
    st.sampled_from([Eq, Ge]),
    # Each is positive somewhere, if only on one branch, far away, or by very little.
    st.sampled_from(
        [r, Abs(x) - x, Abs(y - 50) + y - 50, x - atan(tan(x)), S(10) ** -200, z - 2, q**2]
    ),
)
def test_no_false_statement_is_proved_and_every_counterexample_is_one(value, zero, kind, error):
    setting = Setting({LEFT: value + zero, RIGHT: value + error}, assumptions=ABOVE_ONE)
    verdict = decide(kind(LEFT, RIGHT), setting)
    assert verdict.status != Status.PROVED
    if example := verdict.counterexample:
        point = example.point
        assert point[z] > 1
        assert point.get(q, 0) <= 0 < point.get(p, 1)
        size = error.xreplace(point)
        assert size > 0 if kind is Ge else size != 0


@slow
@examples(40)
@given(REALS, ZEROS, st.sampled_from([Eq, Le]), st.booleans())
def test_nothing_is_proved_by_dividing_by_zero(value, zero, kind, cancels):
    values = {BELOW: zero, LEFT: zero * value if cancels else 0, RIGHT: value if cancels else 0}
    assert outcome(kind(LEFT / BELOW, RIGHT), Setting(values, assumptions=ABOVE_ONE)) == "undecided"
