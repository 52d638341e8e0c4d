"""What became of each design, and how a check on samples arrives at it.

A check has three outcomes. Where samples cannot tell whether a condition holds between them, the
design is in ``DOUBT``, and ``synthesize`` decides.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import DualreflError, ImpossibleDesignError
from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.refusals import REASONS

Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Codes: TypeAlias = NDArray[np.uint8]

#: The statuses of designs that exist, but whose wave analysis gave no result.
UNANALYZED = ("analysis_refused", "analysis_failed", "worker_died")
NAMES = ("ok", "invalid", "size", *REASONS, "impossible", *UNANALYZED)
CODES = {name: code for code, name in enumerate(NAMES)}
OK, DOUBT = CODES["ok"], 255


def code_of(error: DualreflError) -> int:
    if isinstance(error, ImpossibleDesignError):
        return CODES.get(error.quantity, CODES["impossible"])
    return CODES["invalid"]


def mark(status: Codes, name: str, fails: Flags, passes: Flags) -> None:
    """Record one check for the designs that passed all earlier ones."""
    undecided = status == OK
    status[undecided & ~passes] = DOUBT
    status[undecided & fails] = CODES[name]


def doubt(status: Codes, passes: Flags) -> None:
    status[(status == OK) & ~passes] = DOUBT


def least(samples: Array) -> tuple[Array, Array]:
    """Bounds on the least value that any fine sampling of each column would find.

    The samples include both ends. A parabola can dip under its lowest sample by an eighth of the
    second difference there, and the whole of that difference is allowed.
    """
    lower = samples.min(axis=0)
    upper = lower.copy()
    if (near := np.flatnonzero(lower < samples.max(axis=0) / 8)).size:
        values = samples[:, near]
        steps = np.diff(values, axis=0)
        dip = np.zeros_like(values)
        dip[1:-1] = np.where((steps[:-1] < 0) & (steps[1:] >= 0), np.diff(steps, axis=0), 0.0)
        lower[near], upper[near] = (values - dip).min(axis=0), (values + dip).min(axis=0)
    return lower, upper
