"""Invert a sampled function that may turn back on itself, one monotonic stretch at a time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dualrefl.numerics.arrays import Array


@dataclass(frozen=True)
class Branch:
    """A stretch on which ``values`` only rise; ``points`` may run either way."""

    points: Array
    values: Array

    def covers(self, wanted: Array) -> NDArray[np.bool_]:
        slack = 1e-12 * np.abs(self.values).max()
        return np.asarray((wanted >= self.values[0] - slack) & (wanted <= self.values[-1] + slack))

    def guess(self, wanted: Array) -> Array:
        return np.asarray(np.interp(wanted, self.values, self.points))


def branches(points: Array, values: Array) -> list[Branch]:
    """The monotonic stretches, in order. None runs across a value that is not finite."""
    with np.errstate(invalid="ignore"):
        trend = np.nan_to_num(np.sign(np.diff(values)))
    turns = [0, *(np.flatnonzero(np.diff(trend)) + 1), len(trend)]
    return [
        Branch(*(column[start : stop + 1][:: int(trend[start])] for column in (points, values)))
        for start, stop in pairwise(turns)
        if trend[start]
    ]
