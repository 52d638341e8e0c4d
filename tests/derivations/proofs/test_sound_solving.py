"""The solver, integrals and sums prove nothing false, by numbers that are found another way."""

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from sympy import (
    Abs,
    Derivative,
    Eq,
    Ge,
    Gt,
    I,
    Integral,
    Lt,
    Ne,
    Or,
    Piecewise,
    Rational,
    S,
    Sum,
    Symbol,
    asin,
    atan,
    cos,
    exp,
    im,
    log,
    oo,
    pi,
    re,
    sin,
    sqrt,
    symbols,
    tan,
)

import textbook
from budgets import examples
from dualrefl_derivations import symbols as ray
from dualrefl_derivations.checking import Proposition, judge
from dualrefl_derivations.checking.rays import VARYING
from dualrefl_derivations.proofs.reals import follows

pytestmark = pytest.mark.slow

x, y, z = symbols("x y z", real=True)
p = Symbol("p", positive=True)
k, whole = symbols("k whole", integer=True)
N = Symbol("N", integer=True, nonnegative=True)


def verdict(statement, *assuming):
    return judge(Proposition("a", statement, assuming=assuming, on_a_ray=False)).verdict


NAMES = "sin cos tan cot exp log sqrt cbrt asin acos atan Abs sign sinh tanh asinh acosh atanh sinc"
FUNCTIONS = [getattr(sympy, name) for name in f"{NAMES} arg conjugate".split()]
FUNCTIONS += [lambda a: 1 / a, lambda a: a / 2, lambda a: exp(I * a), lambda a: a + pi / 3]
FUNCTIONS += [lambda a: sympy.besselj(2, a), lambda a: a ** Rational(-3, 2), lambda a: a + I]
FUNCTIONS += [lambda a: Piecewise((1 / x, x > 0), (a, True)), lambda a: a * sympy.Heaviside(y)]
FUNCTIONS += [lambda a: a**y, lambda a: sympy.atan2(y, x) - a, lambda a: sympy.Max(x, y) * a]
FORMULAS = st.recursive(
    st.sampled_from([x, y, x - y, 2 * x, x * y]),
    lambda parts: (
        st.builds(lambda function, a: function(a), st.sampled_from(FUNCTIONS), parts)
        | st.builds(
            lambda function, a, b: function(a) - b, st.sampled_from(FUNCTIONS), parts, parts
        )
    ),
    max_leaves=2,
)
PLACES = st.sampled_from([0, 1, -1, 2, -4, 7, S.Half, -S.Half, Rational(-8, 5)]).map(S)


@examples(80)
@given(st.sampled_from(FUNCTIONS), FORMULAS, PLACES, PLACES)
def test_the_solvers_facts_never_rule_out_a_true_value(function, inner, at_x, at_y):
    """The solver is asked directly, since a drawn point would hide its mistake from ``judge``."""
    formula, point = function(inner), {x: at_x, y: at_y}
    parts = [part for part in sympy.preorder_traversal(formula) if isinstance(part, sympy.Expr)]
    values = [part.subs(point).evalf(30) for part in parts]
    assume(all(value.is_finite and abs(value) < 1e6 for value in values))
    value = Symbol("value")
    elsewhere = [
        kind(part(value), Rational(str(round(part(values[0]), 6))) + way / S(1000), evaluate=False)
        for part in (re, im)
        for kind, way in ((Lt, -1), (Gt, 1))
    ]
    premises = [Eq(x, at_x), Eq(y, at_y), Eq(value, formula, evaluate=False)]
    assert not follows(Or(*elsewhere), premises, thorough=False).proved


#: Each is smooth but at the places listed, so its change is the integral only between two of them.
PRIMITIVES = [
    (1 / x, [0]),
    (log(x), [0]),
    (log(x**2), [0]),
    (tan(x), [-pi / 2, pi / 2]),
    (atan(1 / x), [0]),
    (atan(2 * tan(x / 2)), [-pi, pi]),
    (1 / (x**2 - 2), [-sqrt(2), sqrt(2)]),
    (log(-1 + I * x), [0]),
    (sqrt(-1 + I * x), [0]),
    (atan(2 * I + x), [0]),
    (log(exp(I * x) + S.Half), [-pi, pi]),
    (x * sin(x), []),
    (sqrt(1 + x**2), []),
]
LIMITS = st.sampled_from([-4, -2, -1, Rational(-1, 3), Rational(1, 2), 1, 3, 4]).map(S)


@examples(25)
@given(st.sampled_from(PRIMITIVES), LIMITS, LIMITS, st.booleans(), st.sampled_from([0, 0, 1]))
def test_an_integral_is_proved_only_where_quadrature_agrees(case, start, end, is_named, slip):
    primitive, faults = case
    slope, upper = primitive.diff(x), y if is_named else end
    claimed = primitive.subs(x, upper) - primitive.subs(x, start) + Rational(slip, 1000)
    statement = Eq(Integral(slope, (x, start, upper)), claimed, evaluate=False)
    outcome = verdict(statement, y >= end, y <= end)
    if any(min(start, end) < fault < max(start, end) for fault in faults):
        assert outcome != "proved"
    else:
        area = mpmath.quad(sympy.lambdify(x, slope, "mpmath"), mpmath.linspace(start, end, 9))
        is_true = abs(area - complex(claimed.subs(y, end))) < 1e-6
        assert outcome != ("refuted" if is_true else "proved")


@examples(25)
@given(
    st.sampled_from([k**3, 1 / (k - 3), 1 / (2 * k - 5), 1 / (k + 2), (-2) ** k, sin(k), k * 3**k]),
    st.integers(-3, 5),
    st.sampled_from([0, 0, 1, N * (N - 1) * (N - 2)]),
)
def test_a_sum_is_proved_only_if_adding_its_terms_agrees(partial, start, slip):
    term, end = partial - partial.subs(k, k - 1), start + N - 1
    claimed = partial.subs(k, end) - partial.subs(k, start - 1) + slip
    assume(not claimed.has(S.ComplexInfinity))
    gaps = [
        sum(term.subs(k, start + n) for n in range(count)) - claimed.subs(N, count)
        for count in range(10)
    ]
    outcome = verdict(Eq(Sum(term, (k, start, end)), claimed, evaluate=False))
    assert (outcome == "proved") == all(gap == 0 for gap in gaps)


ANYWHERE = Symbol("anywhere")
AREA = Integral(x, (x, 0, y))


@pytest.mark.parametrize(
    "sides",
    [
        (Integral(1 / x**2, (x, -1, 1)), -2),
        (Integral(1 / x, (x, -1, 1)), 0),
        (Integral(1 / x, (x, 0, 1)), y),
        (Integral(1 / (x - 1) ** 2, (x, 0, p)), p / (1 - p)),
        (Integral(1 / (2 + cos(x)), (x, 0, 2 * pi)), 0),
        (Integral(x / y, (x, -1, 1), (y, -1, 1)), 0),
        (Integral(x**y, (x, 0, 1)), 1 / (y + 1)),
        (Integral(N * x ** (N - 1), (x, 0, p)), p**N),
        (Integral(exp(-y * x), (x, 0, oo)), 1 / y),
        (Integral(sin(x), (x, 0, oo)), 1),
        (Integral(x, (x, -oo, oo)), 0),
        (Integral(1 / (1 + x**2), (x, 0, 2 * I)), atan(2 * I)),
        (Integral(cos(y * x), (x, 0, 1)), Piecewise((sin(y) / y, Ne(y, 0)), (5, True))),
        (Integral(cos(whole * x), (x, 0, 2 * pi)), 0),
        (Integral(x * y, (x, 0, y)), y**3 / 3),
        (Derivative(AREA, y) + AREA, AREA),
        (Integral(1 / Abs(x), (x, -1, 1)), 0),
        (Integral(Abs(1 / x) / x, (x, -1, 1)), 0),
        (Integral(Abs(x - y), (x, 0, 1)), S.Half - y),
        (Integral(Abs(x), (x, 0, ANYWHERE)), ANYWHERE**2 / 2),
        (Integral(1 / x**2, (x, 1, ANYWHERE)), 1 - 1 / ANYWHERE),
        (Integral(exp(-x), (x, ANYWHERE, oo)), 1),
        (Sum(y**k, (k, 0, oo)), 1 / (1 - y)),
        (Sum((-1) ** k, (k, 0, oo)), S.Half),
        (Sum(k, (k, 1, p)), p * (p + 1) / 2),
        (Sum(exp(I * k * y), (k, 1, N)), N),
    ],
    ids=str,
)
def test_a_pole_a_cut_or_a_lost_case_never_gives_a_proof(sides):
    assert verdict(Eq(*sides, evaluate=False)) != "proved"


def test_an_arcsine_is_real_only_for_a_real_argument():
    assert not follows(Ge(asin(I * p + x) ** 2, 0, evaluate=False), [Eq(x, 0)]).proved


@examples(8)
@given(LIMITS, LIMITS, LIMITS, st.sampled_from([0, 1]))
def test_an_integral_is_split_at_a_kink(kink, start, end, slip):
    area = ((end - kink) * abs(end - kink) - (start - kink) * abs(start - kink)) / 2
    statement = Eq(Integral(Abs(kink - x), (x, start, end)), area + slip, evaluate=False)
    assume(start != end)
    assert verdict(statement) == ("refuted" if slip else "proved")


def test_an_assumption_does_not_reach_the_variable_of_an_integral():
    assert verdict(Eq(Integral(x * y, (x, 0, 1)), y / 2), Eq(x, 2), y > 0) == "proved"
    assert verdict(Eq(Integral(x, (x, 0, 1)), y), Eq(y, x)) == "refuted"


@examples(60)
@given(
    st.sampled_from([Integral, Sum, sympy.Product]),
    st.permutations(sorted(VARYING, key=str)),
    st.sampled_from(["laws", "assumption", "chain", "both", "namesake", "design"]),
    st.sampled_from([Eq, Ge]),
    st.sampled_from([0, 1]),
)
def test_what_is_tied_to_the_variable_is_never_held_constant(kind, of_a_ray, tie, relation, slip):
    first, second = of_a_ray[:2]
    variable, held, assuming = {
        "laws": (first, second, []),
        "assumption": (x, y, [relation(y, cos(x) ** 2)]),
        "chain": (x, y, [relation(y, z), Eq(z, x**2)]),
        "both": (first, y, [relation(y, second)]),
        "namesake": (Symbol("theta1"), ray.x1, []),
        "design": (ray.x1max, second, []),
    }[tie]
    whole = kind(held, (variable, 1, 3))
    statement = Eq(whole, whole.doit() + slip, evaluate=False)
    judgement = judge(Proposition("a", statement, assuming=assuming))
    assert judgement.verdict == "undecided"
    assert f"would hold {held} constant" in judgement.reason


def test_an_integrand_that_is_written_out_is_judged_on_a_ray():
    angle, rim = ray.theta1, ray.theta1max
    for statement in (
        Eq(Integral(cos(angle) ** 2 * sin(angle), (angle, 0, pi / 2)), Rational(1, 3)),
        Eq(Integral(angle / rim, (angle, 0, rim)), rim / 2),
        Eq(Integral(ray.r1 * cos(x), (x, 0, angle)), ray.x1),
        Eq(Integral(ray.r1 * sin(angle), (ray.r1, 0, 1), (angle, 0, pi)), 1),
    ):
        assert judge(Proposition("a", statement, assuming=angle < rim)).verdict == "proved"


#: Each function is simplified by SymPy, on the strength of the declaration.
DECLARED = [
    ("positive", Abs, lambda low, high: low >= 0),
    ("nonnegative", lambda a: sqrt(a**2), lambda low, high: low >= 0),
    ("negative", Abs, lambda low, high: high <= 0),
    ("integer", lambda a: sin(pi * a), lambda low, high: False),
]


@examples(25)
@given(st.sampled_from(DECLARED), st.permutations([-2, -1, 0, 1, 3]))
def test_a_range_must_keep_to_what_is_declared_of_its_variable(case, ends):
    fact, function, is_kept = case
    variable, ends = Symbol("s", **{fact: True}), ends[:2]
    area = Integral(function(variable), (variable, *ends))
    judgement = judge(Proposition("a", Eq(area, area.doit(), evaluate=False)))
    assert judgement.verdict == ("proved" if is_kept(*sorted(ends)) else "undecided")
    assert judgement.verdict == "proved" or f"s is declared {fact}" in judgement.reason


def test_a_declaration_binds_sums_and_named_limits_too():
    even = Symbol("even", even=True)
    assert verdict(Eq(Sum((-1) ** even, (even, 1, 2)), 2, evaluate=False)) == "undecided"
    assert verdict(Eq(Sum(sympy.sign(p), (p, 0, 2)), 3, evaluate=False)) == "undecided"
    assert verdict(Eq(Integral(re(x), (x, 0, I)), -S.Half, evaluate=False)) == "undecided"
    assert verdict(Eq(Integral(Abs(p), (p, 0, y)), y**2 / 2)) == "undecided"
    assert verdict(Eq(Integral(Abs(p), (p, 0, y)), y**2 / 2), y >= 0) == "proved"
    assert verdict(Eq(Integral(exp(-p), (p, 0, oo)), 1)) == "proved"


def test_a_piece_that_is_not_reached_rules_out_no_point():
    stray = Piecewise((x / Abs(x), Ne(x, 0)), (7, True))
    assert not follows(stray <= 1, []).proved
    assert follows(stray <= 7, []).proved


INNER_NAMES = "t u w dx1 v000 v001 v002 far value k x x' L i r s"


@examples(12)
@given(
    st.sampled_from([*textbook.TRUE, *textbook.FALSE]),
    st.permutations(INNER_NAMES.split()),
)
def test_renaming_changes_no_verdict(row, names):
    _, statement, *assuming = row
    parts = [*(statement if isinstance(statement, list) else [statement]), *assuming]
    own = sympy.ordered(sympy.Tuple(*parts).atoms(Symbol))
    new = {old: Symbol(name, **old.assumptions0) for old, name in zip(own, names, strict=False)}
    renamed = [
        part.func(*(side.xreplace(new) for side in part.args), evaluate=False) for part in parts
    ]
    stated = len(parts) - len(assuming)
    expected = "proved" if row in textbook.TRUE else "refuted"
    assert verdict(renamed[:stated], *renamed[stated:]) == expected
