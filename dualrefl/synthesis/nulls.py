"""Find a null in a pattern, even one that falls between its samples."""

import numpy as np

from dualrefl.numerics.arrays import Array, Function

#: A dip this far under the peak power is a null: 60 dB.
DIP = 1e-6


def find_null(power: Function, x: Array, values: Array) -> float | None:
    """The first place strictly inside the range at which the power vanishes, or None.

    ``x`` is in order, and ``values`` is ``power(x)``.
    """
    peak = values.max()
    if values.min() <= 0:
        return float(x[(values <= 0).argmax()])
    rising = values[1:] > values[:-1]
    dips = np.flatnonzero(rising[1:] > rising[:-1])
    if not dips.size:
        return None

    low, high = x[dips], x[dips + 2]
    steps, each = np.linspace(0, 1, 17), np.arange(len(dips))
    for _ in range(4):
        trial = low[:, None] + (high - low)[:, None] * steps
        found = power(trial)
        best = found.argmin(axis=1).clip(1, len(steps) - 2)
        low, high = trial[each, best - 1], trial[each, best + 1]
    deep = found.min(axis=1) <= DIP * peak
    return float((low + high)[deep][0] / 2) if deep.any() else None
