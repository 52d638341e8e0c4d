"""The public ``judge``, on statements whose truth is known from a textbook."""

import pytest
import sympy as sp
from sympy import Derivative, Eq, Ne, Piecewise, Rational, cos, log, pi, sin, sqrt

from dualrefl_derivations import symbols as s
from dualrefl_derivations.checking import Proposition, d, judge, wording
from dualrefl_derivations.description import Mirror, PointSource
from dualrefl_derivations.laws import AXIAL, LENS, describe, n
from dualrefl_derivations.proofs import quotients

x, y = sp.symbols("x y", real=True)
p, q = sp.symbols("p q", positive=True)
k, u = sp.Symbol("k", integer=True), sp.Symbol("u")
RAMP = Piecewise((x, x > 0), (0, True))


def judged(statement, assuming=(), laws=AXIAL):
    return judge(Proposition("a", statement, assuming=assuming), laws)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "enough", "too_little"),
    [
        (Eq(log(x * y), log(x) + log(y)), [x > 0, y > 0], []),
        (Eq(log(x**2), 2 * log(x)), [x > 1], [x < 1]),
        (Eq(sqrt(x * y), sqrt(x) * sqrt(y)), [(x > 0) & (y >= 0), p > 0], [x < 0]),
        (Eq(sp.asin(sin(x)), x), [x >= -pi / 2, x <= pi / 2], [x > -1, x < 2]),
        (Eq(sp.atan(sp.tan(x)), x), [abs(x) < 1], [x < 1]),
        (Eq(sp.acos(cos(x)), x), [x > 0, x < 1], [abs(x) < 1]),
        (Eq(RAMP, x), [x > 0], [x > -1]),
        (Eq(sp.Heaviside(x), 1), [x > 0], [x >= 0]),
        (Ne(x, 0), [x > 0], [x >= 0]),
        (Eq(y, 1 / x), [Eq(x * y, 1)], [x * y > 1]),
        (Eq(x, 0), [Eq(x * y, 0), Ne(y, 0)], [Ne(y, 0)]),
        (Eq(sqrt(u**2), u), [u > 0], []),
        (Eq(sp.Matrix([x, y]), sp.Matrix([x, x])), [Eq(x, y)], []),
    ],
    ids=str,
)
def test_a_statement_is_proved_by_enough_assumptions_and_refuted_with_too_few(
    statement, enough, too_little
):
    assert judged(statement, enough).verdict == "proved"
    example = judged(statement, too_little).counterexample
    assert all(one.subs(example.point) for one in too_little)
    assert not example.relation.subs(example.point).doit().simplify()


@pytest.mark.parametrize(
    "function", [sp.floor, sp.ceiling, sp.Heaviside, sp.sinc, sp.sech, sp.csch]
)
@pytest.mark.parametrize("place", [Rational(-5, 2), -2, Rational(1, 3), 3])
def test_a_counterexample_has_sympys_value(function, place):
    example = judged(Eq(function(x), y), [Eq(x, place), Eq(y, 7)]).counterexample
    assert float(example.left) == pytest.approx(float(function(place)), rel=1e-14)


@pytest.mark.slow
def test_no_change_along_the_rays_is_taken_for_zero():
    assert judged(Eq(d(s.t), (1 + s.t**2) * d(s.theta1) / 2)).verdict == "proved"
    for varying in (s.I1, s.I3, s.beta_slope, s.Cp_curvature, d(s.x1)):
        with pytest.raises(ValueError, match="second order"):
            d(s.x1 * varying)
    # The hyperbolic lens: r = F (n - 1)/(n cos(theta) - 1).
    rate = n * s.r1 * sin(s.theta1) / (n * cos(s.theta1) - 1)
    collimated = [Eq(s.theta2, 0), Eq(s.beta_slope, 0)]
    assert judged(Eq(d(s.r1) / d(s.theta1), rate), collimated, LENS).verdict == "proved"


@pytest.mark.slow
def test_a_surfaces_phase_is_of_the_distance_from_the_axis():
    cone = describe("cone", PointSource(), Mirror(), Mirror(phase=s.radius))
    path = s.Cp0 + s.r1 + s.rho2 + s.rho3
    assert judged(Eq(s.Cp, path + abs(s.x2)), laws=cone).verdict == "proved"
    assert judged(Eq(s.Cp, path + s.x2), laws=cone).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "assuming", "reason"),
    [
        (Eq(Derivative(s.r1, s.theta1), 0), [], "write d(a)/d(b)"),
        (Eq(Derivative(x * y, x), 2 * x), [Eq(y, x)], "which is done first"),
        (Eq(Derivative(x**2, x), 2), [Eq(x, 1)], "which is done first"),
    ],
    ids=str,
)
def test_a_derivative_with_two_readings_is_undecided(statement, assuming, reason):
    found = judged(statement, assuming)
    assert found.verdict == "undecided"
    assert reason in found.reason


@pytest.mark.slow
def test_large_algebra_ends(monkeypatch):
    tiny = Rational(1, 1000)
    product = Eq(2 * sin(x + 30) * cos(tiny), sin(x + 30 + tiny) + sin(x + 30 - tiny))
    assert judged(product).verdict == "undecided"
    assert judged(Eq(sin(k * pi / 2) ** 2, (1 - (-1) ** k) / 2)).reason.startswith("neither")
    square = Eq((x + y + p + q) ** 6, sp.expand((x + y + p + q) ** 6))
    assert judged(square).verdict == "proved"
    monkeypatch.setattr(quotients, "_MOST_PRODUCTS", 100)
    assert "too large" in judged(square).reason


def test_a_counterexample_shows_what_fails_and_how_the_sides_differ():
    def shown(*statement):
        return wording.as_text(judged(statement), with_steps=False)

    # Ramanujan's constant is 262537412640768743.99999999999925...
    assert "743.99999999999925" in shown(
        Eq(sp.exp(pi * sqrt(163)), 640320**3 + 744, evaluate=False)
    )
    assert "inf" not in shown(sp.exp(x) < 10**400)
    assert "What fails is x = y." in shown(Eq((x + 1) ** 2, x**2 + 2 * x + 1), Eq(x, y))


def test_wrong_arguments_are_named():
    with pytest.raises(TypeError, match="needs a Proposition"):
        judge(Eq(x, y))
    with pytest.raises(TypeError, match="must be a Formulation"):
        judged(Eq(x, y), laws="lens")


def test_a_symbol_that_an_assumption_ties_to_the_ray_is_no_constant():
    leg, scale = sp.symbols("leg scale", positive=True)
    tied = [Eq(leg, 2 * s.r1)]
    for statement in (Eq(d(leg), 0), Eq(d(leg), 2 * d(s.r1)), Eq(d(leg * s.x1), leg * d(s.x1))):
        found = judged(statement, tied)
        assert found.verdict == "undecided" and "write what leg stands for" in found.reason
    assert judged(Eq(d(scale * s.x1), scale * d(s.x1)), tied).verdict == "proved"
    assert judged(Eq(d(scale * s.x1), 2 * d(s.x1)), [Eq(scale, 2)]).verdict == "proved"
