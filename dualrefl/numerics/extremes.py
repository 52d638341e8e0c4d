"""The least values and the zeros of many sampled functions, even where they fall between samples.

Samples are shaped (points, columns), with both ends. ``functions(columns, x)`` gives more.
"""

import numpy as np

from dualrefl.numerics.arrays import Array, Flags, Functions, Indices

_STEPS = np.linspace(0, 1, 9)[:, None]


def close_in(
    functions: Functions, x: Array, values: Array, wanted: Flags
) -> tuple[Indices, Array, Array]:
    """The column, place and value of the bottom of each wanted dip.

    ``wanted`` has a row for each sample but the two ends.
    """
    inside = values[1:-1]
    point, column = np.nonzero(wanted & (inside < values[:-2]) & (inside <= values[2:]))
    low, high, each = x[point, column], x[point + 2, column], np.arange(len(column))
    if not column.size:
        return column, low, high
    for _ in range(5):
        trial = low + (high - low) * _STEPS
        found = functions(column, trial[1:-1])
        best = found.argmin(axis=0)
        low, high = trial[best, each], trial[best + 2, each]
    return column, (low + high) / 2, found[best, each]


def first_zero(functions: Functions, x: Array, values: Array, floor: Array | float = 0.0) -> Array:
    """Where each function first fails to be positive, or NaN if it never does.

    A dip that reaches ``floor`` counts too.
    """
    zeros = np.full(values.shape[1], np.nan)
    near = np.flatnonzero(~(values.min(axis=0) > values.max(axis=0) / 8 + floor))
    if not near.size:
        return zeros
    floor = np.broadcast_to(floor, len(zeros))[near]
    x, values = np.broadcast_to(x, values.shape)[:, near], values[:, near]

    # A parabola can dip under its lowest sample by an eighth of the second difference there.
    wanted = (values[1:-1] - np.diff(values, 2, axis=0) <= floor) & (values[1:-1] > 0)
    column, place, bottom = close_in(lambda some, at: functions(near[some], at), x, values, wanted)
    deep = np.flatnonzero(~(bottom > floor[column]))[::-1]
    zeros[near[column[deep]]] = place[deep]

    if (column := np.flatnonzero(~(values > 0).all(axis=0))).size:
        point, each = (values[:, column] > 0).argmin(axis=0), np.arange(len(column))
        good, bad = x[np.maximum(point - 1, 0), column], x[point, column]
        for _ in range(2 * point.any()):
            trial = good + (bad - good) * _STEPS
            holds = functions(near[column], trial[1:-1]) > 0
            passed = np.logical_and.accumulate(holds).sum(axis=0)
            good, bad = trial[passed, each], trial[passed + 1, each]
        earlier = np.abs(zeros[near[column]] - x[0, column]) < np.abs(bad - x[0, column])
        zeros[near[column[~earlier]]] = bad[~earlier]
    return zeros
