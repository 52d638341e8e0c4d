"""Functions as Chebyshev series on panels, which are halved until the series converge.

One set of panels can serve many owners, such as the designs of a sweep. Each owner's panels cover
the whole range, and are halved only as that owner needs.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebder
from numpy.typing import ArrayLike

from dualrefl.numerics import chebyshev
from dualrefl.numerics.arrays import ONLY, Array, Flags, Functions, Indices
from dualrefl.numerics.chebyshev import NODES, ORDER

#: Enough to make Python's share of the time small, in a few tens of megabytes.
PANELS_AT_ONCE = 4000
#: How many panels refinement may add for a lone owner, and for each of many.
MOST_ALONE, MOST_IN_COMPANY = 4000, 64

_TO_HALVES = chebyshev.interpolation(NODES / 2), chebyshev.interpolation((NODES + 1) / 2)
_PROBES = np.append(NODES, [1e-9, 1 - 1e-9])
_TO_JUST_INSIDE = chebyshev.interpolation(_PROBES[ORDER:])


@dataclass(frozen=True, eq=False)
class Panels:
    """``values`` is (functions, ORDER, panels), and every other field has an entry to a panel.

    Except during refinement the panels are in order, and every owner has at least one.
    """

    owner: Indices
    left: Array
    right: Array
    #: As ``refine`` last found it.
    error: Array
    values: Array

    @classmethod
    def bare(cls, owner: Indices, left: Array, right: Array) -> "Panels":
        return cls(owner, left, right, np.zeros(len(left)), np.empty((0, ORDER, len(left))))

    @classmethod
    def between(cls, edges: Array, owners: int = 1) -> "Panels":
        """The same panels for each owner, with no functions yet."""
        owner, place = np.divmod(np.arange(owners * (len(edges) - 1)), len(edges) - 1)
        return cls.bare(owner, edges[place], edges[place + 1])

    @classmethod
    def cut(cls, owners: int, owner: Indices, knots: Array) -> "Panels":
        """Panels from 0 to 1, with each knot as an edge for its own owner."""
        inside = (knots > 1e-13) & (knots < 1 - 1e-13)
        owner = np.append(np.arange(owners), owner[inside])
        left = np.append(np.zeros(owners), knots[inside])
        order = np.lexsort((left, owner))
        order = order[(np.diff(left[order], prepend=0) > 1e-13) | (left[order] == 0)]
        right = np.append(left[order][1:], 0.0)
        return cls.bare(owner[order], left[order], np.where(right == 0, 1.0, right))

    @classmethod
    def joined(cls, parts: Sequence["Panels"]) -> "Panels":
        fields = zip(*(part._fields for part in parts), strict=True)
        merged = cls(*(np.concatenate(field, axis=-1) for field in fields))
        return merged.select(np.lexsort((merged.left, merged.owner)))

    @cached_property
    def width(self) -> Array:
        return self.right - self.left

    @cached_property
    def nodes(self) -> Array:
        return self.left + self.width * NODES[:, None]

    def points(self, places: Array) -> Array:
        """The same places from 0 to 1 in each panel. Both edges are exact."""
        return self.left * (1 - places[:, None]) + self.right * places[:, None]

    @cached_property
    def counts(self) -> Indices:
        """How many panels each owner has."""
        return np.bincount(self.owner)

    @cached_property
    def firsts(self) -> Indices:
        """Each owner's first panel."""
        return np.asarray(self.counts.cumsum() - self.counts)

    @property
    def lasts(self) -> Indices:
        return self.firsts + self.counts - 1

    @property
    def edges(self) -> Array:
        """Of a lone owner."""
        return np.append(self.left, self.right[-1])

    @cached_property
    def series(self) -> "Series":
        # With a copy there is no cycle, so a batch's arrays are freed as soon as it is done.
        return Series(copy(self), chebyshev.coefficients_of(self.values))

    def select(self, panels: Indices) -> "Panels":
        return Panels(*(field.take(panels, axis=-1) for field in self._fields))

    def take(self, owners: Indices) -> "Panels":
        """The panels of these owners, which may repeat, numbered afresh."""
        if np.array_equal(owners, np.arange(len(self.counts))):
            return self
        counts = self.counts[owners]
        owner = np.repeat(np.arange(len(owners)), counts)
        shifts = self.firsts[owners] - (counts.cumsum() - counts)
        return replace(self.select(np.arange(len(owner)) + shifts[owner]), owner=owner)

    def over(self, operation: np.ufunc, by_panel: Array | Flags) -> Any:
        """Reduce a figure of each panel to one of each owner."""
        return operation.reduceat(by_panel, self.firsts)

    def before(self, by_panel: Array) -> Array:
        """The sum of a figure over the owner's earlier panels."""
        if len(self.counts) == len(self.owner):
            return np.zeros_like(by_panel)
        # A row for each owner, so that none takes on another's rounding.
        rank = np.arange(len(self.owner)) - self.firsts[self.owner]
        table = np.zeros((len(self.counts), self.counts.max() + 1))
        table[self.owner, rank + 1] = by_panel
        return np.asarray(table.cumsum(axis=1)[self.owner, rank])

    def rates(self, values: Array) -> Array:
        """The derivatives at the nodes, of functions with these values there."""
        return np.asarray(chebyshev.TO_DERIVATIVES @ (values - values[..., :1, :]) / self.width)

    def from_end(self, rate: Array) -> Array:
        """The integral from the last edge to every node."""
        scaled = rate * self.width
        whole = chebyshev.WEIGHTS @ scaled
        remaining = self.over(np.add, whole)[self.owner] - self.before(whole)
        return np.asarray(chebyshev.TO_INTEGRALS @ scaled - remaining)

    def locate(self, x: Array, owner: Indices = ONLY) -> tuple[Indices, Array]:
        """The panel of each x, and its distance into that panel."""
        if len(self.counts) == len(self.owner):
            panel = owner if len(self.owner) > 1 else ONLY
        elif len(self.counts) == 1:
            panel = np.asarray(self.left[1:].searchsorted(x, "right"))
        else:
            # Complex numbers sort by their real part first.
            panel = (self.owner + 1j * self.left).searchsorted(owner + 1j * x, "right") - 1
            panel = np.clip(panel, self.firsts[owner], self.lasts[owner])
        return panel, x - self.left[panel]

    def halves(self) -> "Panels":
        """Twice the panels, holding the same functions."""
        middle = (self.left + self.right) / 2
        return Panels(
            np.tile(self.owner, 2),
            np.append(self.left, middle),
            np.append(middle, self.right),
            np.tile(self.error, 2),
            np.concatenate([matrix @ self.values for matrix in _TO_HALVES], axis=-1),
        )

    @property
    def _fields(self) -> tuple[Any, ...]:
        return self.owner, self.left, self.right, self.error, self.values


@dataclass(frozen=True, eq=False)
class Series:
    """Some functions, to be evaluated anywhere: ``coefficients`` is (terms, functions, panels)."""

    panels: Panels
    coefficients: Array

    def __call__(self, x: ArrayLike, owner: Indices = ONLY) -> Array:
        """The values at x, shaped (functions, *x.shape). Beyond the ends they stay constant."""
        return self.within(*self.panels.locate(np.asarray(x, float), owner))

    def within(self, panel: Indices, offset: Array) -> Array:
        """The values at the places that ``locate`` gave."""
        return chebyshev.evaluate(self.coefficients, panel, offset / self.panels.width[panel])

    def derivative(self) -> "Series":
        """The derivatives. Coefficients at the level of rounding go first, or they would grow."""
        size = np.abs(self.coefficients)
        floor = 4 * np.finfo(float).eps * size.sum(axis=0)
        later = np.maximum.accumulate(size[::-1])[::-1]
        slopes = chebder(np.where(later > floor, self.coefficients, 0))
        return Series(self.panels, slopes * 2 / self.panels.width)


#: Gives more functions at some panels' nodes, each panel's error, and the error allowed.
Sampler = Callable[[Panels], tuple[Array, Array, Array | float]]


def refine(sample: Sampler, panels: Panels, depth: int = 44, most: int | None = None) -> Panels:
    """Add the sampled functions, halving each panel until its error is allowed, or is NaN.

    ``depth`` limits the halvings, and ``most`` the panels that an owner may gain. One of many
    owners that runs out of them gets an infinite error: it needs to be refined alone.
    """
    owners = len(panels.counts)
    most = most or (MOST_ALONE if owners == 1 else MOST_IN_COMPANY)
    gained, finished = np.zeros(owners, int), []
    for level in range(depth + 1):
        unfinished = []
        for piece in _in_pieces(panels):
            values, error, allowed = sample(piece)
            split = (error > allowed) & (level < depth)
            if split.any():
                gained += np.bincount(piece.owner[split], minlength=owners)
                denied = split & (gained[piece.owner] > most)
                split &= ~denied
                error = np.where(denied & (owners > 1), np.inf, error)
            if len(piece.values):
                values = np.concatenate([piece.values, values])
            sampled = Panels(piece.owner, piece.left, piece.right, error, values)
            if split.any():
                unfinished.append(piece.select(np.flatnonzero(split)).halves())
                sampled = sampled.select(np.flatnonzero(~split))
            finished.append(sampled)
        if not unfinished:
            break
        panels = unfinished[0] if len(unfinished) == 1 else Panels.joined(unfinished)
    return finished[0] if len(finished) == 1 else Panels.joined(finished)


def probed(functions: Functions, panels: Panels) -> tuple[Array, Array]:
    """A function's values at the nodes, and each panel's error.

    A jump could hide between a panel's edge and its first node, so both edges are tried as well.
    """
    found = functions(panels.owner, panels.left + panels.width * _PROBES[:, None])
    values = found[:ORDER]
    surprise = np.abs(_TO_JUST_INSIDE @ values - found[ORDER:]).max(axis=0)
    return values, np.maximum(chebyshev.tail(values), NODES[0] * surprise)


def edges_between(start: float, stop: float, knots: ArrayLike = ()) -> Array:
    """The two ends, with those knots that lie well inside."""
    inner = np.asarray(knots, float)
    if not inner.size:
        return np.array([start, stop])
    margin = 1e-13 * (stop - start)
    inner = np.unique(inner[(inner > start + margin) & (inner < stop - margin)])
    return np.concatenate([[start], inner[np.diff(inner, prepend=start) > margin], [stop]])


def pieces(counts: Indices) -> Iterator[Indices]:
    """Runs of owners that have about ``PANELS_AT_ONCE`` panels between them."""
    if total := int(counts.sum()):
        piece = (counts.cumsum() - counts) * max(round(total / PANELS_AT_ONCE), 1) // total
        for start, stop in pairwise([0, *np.flatnonzero(np.diff(piece)) + 1, len(counts)]):
            yield np.arange(start, stop)


def _in_pieces(panels: Panels) -> Iterator[Panels]:
    if len(panels.owner) < 1.5 * PANELS_AT_ONCE:
        return iter([panels])
    return map(panels.select, pieces(np.ones_like(panels.owner)))
