"""Steps are told from corners and steep slopes."""

import numpy as np
import pytest

from dualrefl.numerics.steps import steps_of


def test_steps_are_found_even_against_a_slope():
    places, heights = steps_of(lambda x: 9 * x**2 - 0.001 * (x > 0.3) + 2 * (x >= 0.5), 0, 1)
    assert places == pytest.approx([0.3, 0.5], abs=1e-14)
    assert heights == pytest.approx([-0.001, 2])


@pytest.mark.parametrize(
    "function", [lambda x: np.abs(x - 0.3), np.sqrt, lambda x: np.tanh(1e4 * (x - 0.4)), np.sin]
)
def test_a_continuous_function_has_none(function):
    assert steps_of(function, 0, 1)[0].size == 0
