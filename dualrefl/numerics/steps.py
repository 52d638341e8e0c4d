"""Where a function jumps."""

import numpy as np

from dualrefl.numerics.arrays import Array, Function

_CELLS, _PARTS = 512, 16


def steps_of(function: Function, low: float, high: float) -> tuple[Array, Array]:
    """The places and the heights of its steps, in order. Of very close steps, one is found."""
    x = np.linspace(low, high, _CELLS + 1)
    values = function(x) + np.zeros_like(x)
    rises, least = np.diff(values), 1e-7 * np.nanmax(np.abs(values), initial=0)
    # Where the function is smooth, each rise is close to the median of those around it.
    around = np.lib.stride_tricks.sliding_window_view(np.pad(rises, 2, "reflect"), 5)
    cells = np.flatnonzero(np.abs(rises - np.median(around, axis=1)) > least)
    left, right, heights = x[cells], x[cells + 1], rises[cells]
    for _ in range(11):
        if not len(left):
            break
        x = np.linspace(left, right, _PARTS + 1)
        rises = np.diff(function(x), axis=0)
        surplus = rises - np.median(rises, axis=0)
        part = np.abs(surplus).argmax(axis=0)
        each = np.flatnonzero(np.abs(surplus[part, np.arange(len(part))]) > least)
        part = part[each]
        left, right, heights = x[part, each], x[part + 1, each], rises[part, each]
    # A root at an end is as steep as a step, but is none.
    inside = np.minimum(left - low, high - right) > 1e-9 * (high - low)
    return right[inside], heights[inside]
