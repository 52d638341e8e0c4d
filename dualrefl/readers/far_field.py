"""What every pattern reader returns, and the polarisation bases that files use."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.numerics.arrays import Array, ComplexArray

Components: TypeAlias = tuple[ComplexArray, ComplexArray]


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
    """False for a table of one component, which is stored as if polarised along x."""

    def subset(self, chosen: NDArray[np.bool_]) -> "SampledPattern":
        """The same pattern with only some of its samples."""
        return replace(
            self,
            theta=self.theta[chosen],
            phi=self.phi[chosen],
            e_theta=self.e_theta[chosen],
            e_phi=self.e_phi[chosen],
            lines=self.lines[chosen],
        )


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


def from_circular(right: ComplexArray, left: ComplexArray) -> Components:
    """Linear components. The right-handed unit vector is (first - j second) / sqrt(2)."""
    return (right + left) / np.sqrt(2), 1j * (left - right) / np.sqrt(2)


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
