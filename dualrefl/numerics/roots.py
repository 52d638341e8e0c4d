"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from dualrefl.numerics.arrays import Array


def increasing_root(
    function: Callable[[Array], tuple[Array, Array]],
    guess: Array,
    low: Array | float,
    high: Array | float,
    tolerance: float = 1e-15,
) -> Array:
    """Where each increasing function is zero, by Newton's method kept inside a bracket.

    ``function`` returns values and derivatives. SciPy's bracketing solvers use no derivative and
    cost milliseconds a call, several times a whole synthesis.
    """
    x = guess
    last_step: Array | float = np.inf
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(100):
            value, rate = function(x)
            change = value / rate
            newton, step = x - change, np.abs(change)
            if step.max(initial=0) <= tolerance:
                return np.asarray(np.minimum(np.maximum(newton, low), high))
            # A value of NaN closes the bracket, so that it holds up none of the others.
            low, high = np.where(value > 0, low, x), np.where(value < 0, high, x)
            # A Newton step that does not shrink is rounding noise or a flat spot: bisect there.
            trusted = (newton >= low) & (newton <= high) & (step < 0.6 * last_step + tolerance)
            trusted |= step <= tolerance
            x = np.where(trusted, newton, (low + high) / 2)
            last_step = np.where(trusted, step, high - low)
            if np.max(last_step) <= tolerance:
                break
    return x
