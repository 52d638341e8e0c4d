"""The prover finds true zeros, and never a false one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Abs,
    Function,
    I,
    Rational,
    acos,
    asin,
    atan,
    cbrt,
    cos,
    cosh,
    cot,
    csc,
    exp,
    pi,
    sec,
    sin,
    sinh,
    sqrt,
    symbols,
    tan,
)

from budgets import examples
from dualrefl_derivations.proofs.exact import is_nonnegative, on_branches, vanishes

x, y, n = symbols("x y n", real=True)
a, b = symbols("a b", positive=True)
f = Function("f")

IDENTITIES = [
    (tan(x / 2), sin(x) / (1 + cos(x))),
    (tan((x - y) / 2), (sin(x) - sin(y)) / (cos(x) + cos(y))),
    (cos(x), 4 * cos(x / 3) ** 3 - 3 * cos(x / 3)),
    (sin(x / 2 + x / 3), sin(x / 2) * cos(x / 3) + cos(x / 2) * sin(x / 3)),
    (sin(x - 2 * y), sin(x) * cos(2 * y) - 2 * cos(x) * sin(y) * cos(y)),
    (csc(x) ** 2 - cot(x) ** 2, sec(y) ** 2 - tan(y) ** 2),
    (exp(I * a * (x - y)), (cos(a * x) + I * sin(a * x)) * exp(-I * a * y)),
    (exp(I * pi / 4) / sqrt(2 * pi * a), (1 + I) / (2 * sqrt(pi * a))),
    (sin(x + pi / 3), sin(x) / 2 + sqrt(3) * cos(x) / 2),
    (sin(2 * atan(x)), 2 * x / (1 + x**2)),
    (atan(sin(x) / cos(x)), -atan(y - tan(x) * (cos(y) ** 2 + sin(y) ** 2) - y)),
    (cosh(x) ** 2, 1 + sinh(x) ** 2),
    (exp(x + 1), (exp(x / 2) + 1) * (exp(x / 2) - 1) * exp(1) + exp(1)),
    (1 / (sqrt(1 + x**2) - x), sqrt(1 + x**2) + x),
    ((sqrt(1 + 1 / a) + 1) * (sqrt(1 + 1 / a) - 1), 1 / a),
    (sqrt(3 + 3 * a) * sqrt(2), sqrt(6 * a + 6)),
    ((sqrt(x / (1 + y)) + 1) * (sqrt(x / (1 + y)) - 1), (x - 1 - y) / (1 + y)),
    (sqrt(1 - cos(x) ** 2 + y), sqrt(sin(x) ** 2 + y)),
    ((sqrt(1 + sqrt(a)) + 1) * (sqrt(1 + sqrt(a)) - 1), sqrt(a)),
    ((cbrt(x) + 1) ** 3, x + 3 * cbrt(x) ** 2 + 3 * cbrt(x) + 1),
    (cos(x) ** (n + 2), cos(x) ** n * (1 - sin(x) ** 2)),
    ((Abs(x) + 1) * (Abs(x) - 1), x**2 - 1),
    ((f(x) * sin(x)).diff(x), sin(x) * (f(x).diff(x) + f(x) * cot(x))),
]


@pytest.mark.parametrize(("left", "right"), IDENTITIES, ids=str)
def test_proves_an_identity_but_not_its_near_misses(left, right):
    assert vanishes(left - right)
    assert not vanishes(left + right)
    assert not vanishes(left - right + Rational(1, 10**80))


@pytest.mark.parametrize(
    "true_on_one_branch",
    [
        sqrt(x**2) - x,
        sqrt(1 - sin(x) ** 2) - cos(x),
        sqrt(x * y) - sqrt(x) * sqrt(y),
        sqrt(1 / x) - 1 / sqrt(x),
        sqrt(-x) - I * sqrt(x),
        sqrt(exp(2 * I * x)) - exp(I * x),
        sqrt((1 + cos(x)) / 2) - cos(x / 2),
        atan(tan(x)) - x,
        acos(x - y) + acos(y - x),
        (x**2) ** n - x ** (2 * n),
        (x * y) ** n - x**n * y**n,
    ],
    ids=str,
)
def test_assumes_no_branch(true_on_one_branch):
    assert not vanishes(true_on_one_branch)


def test_assumptions_settle_branches():
    assert on_branches(sqrt(1 - sin(x) ** 2), [cos(x)], []) == cos(x)
    assert on_branches(sqrt(1 - sin(x) ** 2), [-cos(x)], []) == -cos(x)
    assert on_branches(Abs(y - x), [x - y], []) == x - y
    assert on_branches(atan(-sin(x) / cos(x)) + asin(tan(y) * cos(y)), [], [x, y]) == y - x
    assert on_branches(acos(cos(x)), [], [x]) == acos(cos(x))
    assert on_branches(acos(cos(x)), [x], [x]) == x


def test_the_modulus_of_a_complex_number_is_not_its_square_root():
    z = symbols("z")
    assert not vanishes(Abs(z) ** 2 - z**2)


def test_zero_over_zero_is_not_zero():
    nothing = sin(x) ** 2 + cos(x) ** 2 - 1
    with pytest.raises(ZeroDivisionError):
        vanishes((tan(x) * cos(x) - sin(x)) / nothing)


def test_floats_are_refused():
    with pytest.raises(ValueError, match="floating-point"):
        vanishes(0.1 * x - y)


def test_signs_are_proved_only_when_plain():
    assert is_nonnegative(a - a * b / (1 + b))
    assert is_nonnegative(sqrt(a + b) / (a + 1))
    assert not is_nonnegative(a * b / (1 + b) - a)
    assert not is_nonnegative(a - b)
    assert not is_nonnegative(a + x)
    assert not is_nonnegative(sin(a))
    assert not is_nonnegative(cos(a))


LEAVES = st.sampled_from(
    [x, I, sin(x), cos(x / 2), tan(x - y), exp(I * y), sqrt(x), sqrt(-2 * x), sqrt(x / y), x**n]
)
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda parts: (
        st.builds(lambda p, q: p * q + 1, parts, parts)
        | st.builds(lambda p, q: p - q / (3 + p), parts, parts)
    ),
    max_leaves=4,
)


@examples(30)
@given(EXPRESSIONS, EXPRESSIONS)
def test_agrees_with_floating_point_on_every_branch(p, q):
    assert vanishes((p + q) * (p - q) - p**2 + q**2)
    points = [{x: sx * 0.7, y: sy * 4.1, n: 0.3} for sx in (1, -1) for sy in (1, -1)]
    if any(abs(complex((p - q).xreplace(point))) > 1e-9 for point in points):
        assert not vanishes(p - q)
