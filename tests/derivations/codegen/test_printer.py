"""A printed formula has the value that mpmath gives it, or is refused with the function's name."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy import special
from sympy import Abs, I, Rational, sqrt
from sympy.codegen import cfunctions

from budgets import examples
from dualrefl_derivations.algebra import FormulationError, real_change, real_form
from dualrefl_derivations.codegen.numpy_functions import PAIRWISE, SPELLINGS
from dualrefl_derivations.codegen.printer import source

x, n = sp.Symbol("x", real=True), sp.Symbol("n", integer=True, positive=True)
THIRD, POINTS = Rational(1, 3), np.array([-2.6, -0.7, 0.2, 0.9, 1.7, 4.3])

OF_ONE = """sin cos tan sec csc cot asin acos atan asec acsc acot sinh cosh tanh sech csch coth
    asinh acosh atanh asech acsch acoth exp log sinc floor ceiling frac sign Abs Heaviside erf erfc
    erfi erfinv erfcinv gamma loggamma factorial harmonic digamma trigamma zeta LambertW airyai
    airyaiprime airybi airybiprime Ei li Si Ci Shi Chi fresnels fresnelc elliptic_k elliptic_e
    sqrt cbrt"""
OF_AN_ORDER = "besselj bessely besseli besselk lowergamma uppergamma atan2 beta Max Min"
OF_A_DEGREE = "jn yn expint polygamma besselj legendre chebyshevt chebyshevu laguerre hermite"
FORMULAS = [
    *(getattr(sp, name)(x) for name in OF_ONE.split()),
    *(getattr(sp, name)(4 * THIRD, x) for name in OF_AN_ORDER.split()),
    *(getattr(sp, name)(n, x) for name in OF_A_DEGREE.split()),
    *(getattr(sp, name)(x, THIRD) for name in ("rf", "ff", "Mod", "elliptic_f")),
    *(getattr(cfunctions, name)(x) for name in ("expm1", "log1p", "log2", "log10", "exp2")),
    *(sp.besselj(0, x), sp.besselj(1, x), sp.LambertW(x / 3, -1), sp.elliptic_e(x, THIRD)),
    *(sp.hyper([], [THIRD], x), sp.hyper([1], [THIRD], x), sp.hyper([1, 2], [THIRD], x / 5)),
    *(sp.gegenbauer(n, 2, x), sp.jacobi(n, 1, 2, x), sp.assoc_laguerre(n, 2, x)),
    *(sp.assoc_legendre(n, 1, x), sp.binomial(x, n)),
    *(sp.zeta(3, x**2), sp.harmonic(x**2, 2), cfunctions.hypot(x, 2), sp.real_root(x, 3)),
    *(x**x, 2**-x, x**-THIRD, (1 + x) ** -3, -(x**2), 1 / sqrt(x), (x**2) ** THIRD / x**4),
    sp.Piecewise((x, (x > 0) & (x <= 1)), (2, (x < -1) | (x >= 4)), (x**2, sp.Ne(x, 3))),
    sp.Piecewise((1, sp.Xor(x > 0, x < 1)), (2, sp.Eq(x, 5)), (3, True)),
    sp.Max(x, x**2, 1) * sp.EulerGamma + sp.GoldenRatio * sp.pi - sp.E / sp.Catalan,
]
ROOT = sqrt(30 + 40 * I - sp.sin(x) ** 2)
THROUGH_COMPLEX_NUMBERS = [
    Abs((sp.cos(x) - ROOT) / (sp.cos(x) + ROOT)) ** 2,
    Abs(1 + sqrt(1 - x**2)),
    sp.arg(1 + I * x) + sp.re(sp.exp(I * x) / (2 + I * x) ** 3) + sp.im(sp.tanh(x + I)),
    (1 + I * x) * sp.conjugate(1 + I * x),
    Abs(sp.hankel2(0, 1 + x**2)) + sp.im(sp.asin(x + I)) + sp.re(sp.log(x - I)),
    sp.re(x ** (1 + I)),
]


def printed(formula, at=POINTS):
    with np.errstate(all="ignore"):
        return eval(source(formula), {"np": np, "special": special, "x": at, "n": 3}) + 0 * at


def exact(formula, point):
    """SymPy evaluates by mpmath, and shares nothing with NumPy or SciPy."""
    formula = formula.replace(sp.erfcinv, lambda value: sp.erfinv(1 - value))
    # SymPy's own value of jn has the wrong sign left of zero; its formula in sines is right.
    formula = sp.expand_func(formula.subs(n, 3)) if formula.has(sp.jn, sp.yn) else formula
    return complex(formula.subs(n, 3).subs(x, sp.Float(point, 40)).evalf(30))


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_a_function_has_its_value_where_that_is_real_and_no_other(formula):
    agreed = 0
    for point, value in zip(POINTS, printed(formula), strict=True):
        assert not np.iscomplexobj(value)
        if np.isfinite(value):
            assert value == pytest.approx(exact(formula, point), rel=1e-11)
            agreed += 1
    assert agreed


def test_each_spelling_is_tried():
    tried = {type(part).__name__ for f in FORMULAS for part in sp.preorder_traversal(f)}
    # SymPy rewrites these, or they reach the printer only in the kernels of waves.
    elsewhere = "ITE Not re im arg conjugate hankel1 hankel2"
    assert {*SPELLINGS, *PAIRWISE} - tried <= set(elsewhere.split())


@pytest.mark.slow
@pytest.mark.parametrize("formula", THROUGH_COMPLEX_NUMBERS)
def test_a_real_result_of_complex_numbers_has_its_value_and_slope(formula):
    real, step = real_form(formula, "it"), 1e-6
    values = [[exact(formula, point + shift) for point in POINTS] for shift in (0, step, -step)]
    assert "j" not in source(real).replace("special.j", "")
    assert printed(real) == pytest.approx(values[0], rel=1e-11)
    slopes = np.subtract(values[1], values[2]) / (2 * step)
    assert printed(real_change(real, {x: 1})) == pytest.approx(slopes, rel=1e-6, abs=1e-8)


@examples(25)
@given(st.integers(1, 10**400), st.integers(1, 10**6), st.sampled_from([sp.log, sp.atan, sp.Id]))
def test_a_ratio_of_huge_integers_has_its_value(denominator, millionths, function):
    numerator = denominator * millionths // 10**6 + 1
    with mpmath.workdps(30):
        ratio = mpmath.mpf(numerator) / denominator
        expected = float(getattr(mpmath, str(function), mpmath.mpf)(ratio + 2) * ratio)
    ratio = Rational(numerator, denominator)
    assert printed(function(ratio + x) * ratio, np.array(2.0)) == pytest.approx(expected, rel=1e-13)


def test_a_root_of_a_huge_integer_has_its_value():
    formula = x / sqrt(Rational(2.53) * Rational(1.1))
    assert printed(formula) == pytest.approx(POINTS / np.sqrt(2.53 * 1.1), rel=1e-15)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (sp.polylog(3, x), "holds polylog"),
        (sp.mathieuc(1, 2, x), "holds mathieuc"),
        (sp.DiracDelta(x), "holds DiracDelta"),
        (sp.hyper([1, 1, 1], [2, 3], x), "not as 3F2"),
        (sp.expint(THIRD, x), "expint only of the orders"),
        (sp.Integer(10) ** 400 * x, "too large for floating point"),
        (sp.Integral(sp.exp(x**3), (x, 0, x)), "closed form"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_printed_is_refused_by_name(formula, words):
    with pytest.raises(FormulationError, match=words):
        source(formula)


@pytest.mark.parametrize(
    ("formula", "words"),
    [(1 + I * x, "`keeps` must be real"), (Abs(sp.erf(x + I)), "erf of a complex number")],
)
def test_a_complex_result_is_refused(formula, words):
    with pytest.raises(FormulationError, match=words):
        real_form(formula, "`keeps`")
