"""What every pattern reader returns."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.numerics.arrays import Array, ComplexArray

Components: TypeAlias = tuple[ComplexArray, ComplexArray]

MOVED_FRAME = (
    "The file's header moves or turns the source. That is not applied: the pattern "
    "and its phase centre are given from the source's own origin and axes."
)


@dataclass(frozen=True)
class SampledPattern:
    """One pattern, a sample an entry, under exp(+jwt).

    The angles are the file's own. Where theta is negative or beyond 180 degrees, the unit vectors
    are those that carry on smoothly through the pole.
    """

    theta: Array
    phi: Array
    e_theta: ComplexArray
    e_phi: ComplexArray
    lines: NDArray[np.int64]
    """Where each sample stands in the file."""
    frequency_hz: float | None = None
    label: str = ""
    has_phase: bool = True
    has_polarisation: bool = True
    """False for a table of one component, which is stored as if it were the whole field."""
    modes: ComplexArray | None = None
    """The spherical modes of order 1 of which the samples are the far field, if the file has
    them: indexed by polarisation (x, y), kind (TE, TM) and degree."""
    power_share: float = 1.0
    """How much of the file's power the samples stand for. Modes of other orders have the rest."""
    warnings: tuple[str, ...] = ()

    def warned(self, *warnings: str) -> "SampledPattern":
        """The same pattern with more doubts."""
        return replace(self, warnings=(*self.warnings, *warnings))


@dataclass(frozen=True, eq=False)
class PatternFile:
    """The patterns of a file, kept apart, and how they were read."""

    path: Path
    format: str
    components: str
    """What the numbers were taken to be, in words."""
    blocks: tuple[SampledPattern, ...]
    warnings: tuple[str, ...] = ()


def turned(first: ComplexArray, second: ComplexArray, angle: Array) -> Components:
    """Components along a pair of axes turned by ``angle``.

    Turning Ludwig's third definition (x, y) by phi gives (theta, phi); by -phi, the way back.
    """
    cos, sin = np.cos(angle), np.sin(angle)
    return first * cos + second * sin, second * cos - first * sin


def complex_columns(rows: Array, start: int = 0) -> Components:
    """Two components from four columns: real, imaginary, real, imaginary."""
    return rows[:, start] + 1j * rows[:, start + 1], rows[:, start + 2] + 1j * rows[:, start + 3]


def repeat_numbers(*coordinates: Array) -> NDArray[np.int64]:
    """For each sample, how many earlier ones have the same coordinates."""
    order = np.lexsort(coordinates)
    is_new = np.r_[True, np.any(np.diff(np.stack(coordinates)[:, order]) != 0, axis=0)]
    position = np.arange(order.size)
    counts = np.empty(order.size, np.int64)
    counts[order] = position - np.maximum.accumulate(np.where(is_new, position, 0))
    return counts


def settled(angles: Array) -> Array:
    """A positioner's readings as the few angles that it was sent to, if that is what they are."""
    values, which = np.unique(np.degrees(angles), return_inverse=True)
    starts = np.flatnonzero(np.diff(values, prepend=-np.inf) > 0.5)
    sizes = np.diff(starts, append=values.size)
    low, high = values[starts], values[starts + sizes - 1]
    if starts.size == values.size or np.max(high - low) > 0.8:
        return angles
    meant = np.where(sizes == 1, low, np.round(low + high) / 2)
    return np.asarray(np.radians(np.repeat(meant, sizes)[which]))
