"""Chebyshev panels for many designs, each halved as that design alone needs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import ORDER, TO_COEFFICIENTS, TO_INTEGRALS, UNIT_NODES, WEIGHTS
from dualrefl.sweeps.statuses import Flags, Indices

#: The error that each strip may add, relative to the antenna's size.
TOLERANCE = 1e-13
#: Enough to make Python's share of the time small, while a kernel's temporaries fit in a cache.
STRIPS_AT_ONCE = 1600


def interpolation(points: Array) -> Array:
    """The matrix from the values at the nodes to those at these points between 0 and 1."""
    return np.asarray(chebyshev.chebvander(2 * points - 1, ORDER - 1) @ TO_COEFFICIENTS.T)


_TO_HALVES = interpolation(UNIT_NODES / 2), interpolation((UNIT_NODES + 1) / 2)
_TO_TAIL = TO_COEFFICIENTS[:, -3:].T.copy()


def tail(values: Array) -> Array:
    """The size of each strip's last coefficients."""
    return np.asarray(np.abs(_TO_TAIL @ values).max(axis=-2))


@dataclass(frozen=True, eq=False)
class Strips:
    """A strip is one panel of one design. ``values`` is (functions, ORDER, strips).

    Except during refinement they are in order, and every design has at least one.
    """

    owner: Indices
    left: Array
    width: Array
    values: Array

    @classmethod
    def whole(cls, count: int) -> "Strips":
        """One strip from 0 to 1 for each design, with no functions yet."""
        return cls(np.arange(count), np.zeros(count), np.ones(count), np.empty((0, ORDER, count)))

    @classmethod
    def joined(cls, parts: Sequence["Strips"]) -> "Strips":
        fields = zip(*((one.owner, one.left, one.width, one.values) for one in parts), strict=True)
        merged = cls(*(np.concatenate(field, axis=-1) for field in fields))
        return merged.select(np.lexsort((merged.left, merged.owner)))

    @cached_property
    def nodes(self) -> Array:
        return self.left + self.width * UNIT_NODES[:, None]

    @cached_property
    def counts(self) -> Indices:
        """How many strips each design has."""
        return np.bincount(self.owner)

    @cached_property
    def starts(self) -> Indices:
        """Each design's first strip."""
        return np.asarray(self.counts.cumsum() - self.counts)

    @property
    def ends(self) -> Indices:
        """Each design's last strip."""
        return self.starts + self.counts - 1

    def select(self, strips: Indices) -> "Strips":
        fields = self.owner, self.left, self.width, self.values
        return Strips(*(field.take(strips, axis=-1) for field in fields))  # type: ignore[arg-type]

    def take(self, designs: Indices) -> "Strips":
        """The strips of these designs, which may repeat, numbered afresh."""
        counts = self.counts[designs]
        owner = np.repeat(np.arange(len(designs)), counts)
        shifts = self.starts[designs] - (counts.cumsum() - counts)
        return replace(self.select(np.arange(len(owner)) + shifts[owner]), owner=owner)

    def over(self, operation: np.ufunc, by_strip: Array | Flags) -> Any:
        """Reduce a figure of each strip to one of each design."""
        return operation.reduceat(by_strip, self.starts)

    def from_rim(self, rate: Array) -> Array:
        """The integral from s = 1 to every node."""
        scaled = rate * self.width
        remaining = WEIGHTS @ scaled
        if len(self.counts) < len(self.owner):
            # A row for each design, so that none takes on another's rounding.
            place = self.owner, self.ends[self.owner] - np.arange(len(self.owner))
            table = np.zeros((len(self.counts), self.counts.max()))
            table[place] = remaining
            remaining = table.cumsum(axis=1)[place]
        return np.asarray(TO_INTEGRALS.T @ scaled - remaining)

    def halves(self) -> "Strips":
        """Twice the strips, holding the same functions."""
        width = self.width / 2
        return Strips(
            np.tile(self.owner, 2),
            np.append(self.left, self.left + width),
            np.tile(width, 2),
            np.concatenate([matrix @ self.values for matrix in _TO_HALVES], axis=-1),
        )


def refine_each(
    sample: Callable[[Strips], tuple[Array, Array]], strips: Strips, most: int
) -> tuple[Strips, Array]:
    """Halve strips until their errors are tolerable, or their design has gained ``most``.

    ``sample`` returns more functions on some strips, and those strips' errors; NaN gives a strip
    up. Returns the strips with those functions added, and each design's total error.
    """
    count = len(strips.counts)
    gained, total = np.zeros(count, int), np.zeros(count)
    finished: list[Strips] = []
    while True:
        values, error = _in_pieces(sample, strips)
        split = error > TOLERANCE
        gained += np.bincount(strips.owner[split], minlength=count)
        split &= gained[strips.owner] <= most
        total += np.bincount(strips.owner, np.where(split, 0.0, error), minlength=count)
        sampled = replace(strips, values=np.concatenate([strips.values, values]))
        if not split.any():
            return Strips.joined([*finished, sampled]) if finished else sampled, total
        finished.append(sampled.select(np.flatnonzero(~split)))
        strips = strips.select(np.flatnonzero(split)).halves()


def _in_pieces(
    sample: Callable[[Strips], tuple[Array, Array]], strips: Strips
) -> tuple[Array, Array]:
    if len(strips.owner) < 1.5 * STRIPS_AT_ONCE:
        return sample(strips)
    found = [sample(strips.select(piece)) for piece in pieces(np.ones_like(strips.owner))]
    values, errors = zip(*found, strict=True)
    return np.concatenate(values, axis=-1), np.concatenate(errors)


def pieces(counts: Indices, size: int = STRIPS_AT_ONCE) -> Iterator[Indices]:
    """Runs of designs that have about ``size`` strips between them."""
    total = int(counts.sum())
    if not total:
        return
    piece = (counts.cumsum() - counts) * max(round(total / size), 1) // total
    for start, stop in pairwise([0, *np.flatnonzero(np.diff(piece)) + 1, len(counts)]):
        yield np.arange(start, stop)
