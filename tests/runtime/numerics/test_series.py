"""Panels, series and roots, against elementary functions."""

import numpy as np
import pytest

from dualrefl import InputError, Table
from dualrefl.numerics.curves import FittedCurve
from dualrefl.numerics.extremes import first_zero
from dualrefl.numerics.integrals import Antiderivative, Antiderivatives
from dualrefl.numerics.roots import increasing_root

UNIT = np.array([0.0, 1.0])


@pytest.mark.parametrize("count", [7, 1000])
@pytest.mark.parametrize(
    ("function", "integral"),
    [
        (np.exp, np.expm1),
        (np.sqrt, lambda x: 2 / 3 * x**1.5),
        (lambda x: 2 + np.cos(90 * x), lambda x: 2 * x + np.sin(90 * x) / 90),
    ],
)
def test_integrals_and_their_inverses(function, integral, count):
    x, found = np.linspace(0, 1, count), Antiderivative(function, UNIT)
    np.testing.assert_allclose(found(x), integral(x), rtol=0, atol=1e-14)
    np.testing.assert_allclose(found.inverse(integral(x) / integral(1.0)), x, rtol=0, atol=1e-12)


def test_an_integral_keeps_its_relative_accuracy_at_the_start():
    assert Antiderivative(np.cos, UNIT)(np.array(1e-30)) == pytest.approx(1e-30, rel=1e-13, abs=0)


def test_a_fitted_curve_knows_its_derivatives_and_its_corners():
    curve, x = FittedCurve(lambda x: np.sin(20 * x), UNIT), np.linspace(0, 1, 50)
    np.testing.assert_allclose(curve(x, 1), 20 * np.cos(20 * x), atol=1e-10)
    np.testing.assert_allclose(curve(x, 2), -400 * np.sin(20 * x), atol=1e-7)
    assert curve.rough_at is None
    assert FittedCurve(lambda x: np.maximum(x - 0.3, 0) ** 2, UNIT).rough_at is None
    assert FittedCurve(lambda x: np.abs(x - 0.5001), UNIT).rough_at == pytest.approx(
        0.5001, abs=1e-5
    )


def test_roots_where_newton_alone_would_fail():
    def flat_then_steep(x):
        return np.arctan(50 * (x - 0.3)), 50 / (1 + (50 * (x - 0.3)) ** 2)

    np.testing.assert_allclose(increasing_root(flat_then_steep, UNIT, 0.0, 1.0), 0.3, atol=1e-15)


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        ([0, 1, 1], [1, 2, 3], "twice"),
        ([0, 1], [1, np.nan], "not finite"),
        ([0, 1], [1], "equal length"),
        ([0, 1], [1, 1j], "real numbers"),
    ],
)
def test_a_bad_table_is_refused(x, y, words):
    with pytest.raises(InputError, match=words):
        Table(x, y)


def test_each_owner_gets_its_own_integral_and_panels():
    powers, owners = np.array([0.5, 2, 7]), np.arange(3)
    found = Antiderivatives(lambda which, x: x ** powers[which], UNIT, 3)
    x = np.linspace(0, 1, 300)[:, None] * np.ones(3)
    np.testing.assert_allclose(found(x, owners), x ** (powers + 1) / (powers + 1), atol=1e-14)
    assert found.panels.counts[0] > 10
    assert list(found.panels.counts[1:]) == [1, 1]


def test_a_zero_is_found_between_samples_and_a_near_miss_is_not():
    lifts, x = np.array([-1e-6, 1e-6, -0.04]), np.linspace(0, 1, 12)[:, None]

    def parabolas(which, at):
        return (at - 0.3) ** 2 + lifts[which]

    zeros = first_zero(parabolas, x, parabolas(np.arange(3), x))
    np.testing.assert_allclose(zeros, [0.3, np.nan, 0.1], atol=2e-3)
