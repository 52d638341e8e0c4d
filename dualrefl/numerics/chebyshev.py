"""Functions as Chebyshev series on panels, which are halved until the series converge.

The nodes are of the first kind. None lies on a panel's edge, so a sampled function may jump there,
or be 0/0, and is never asked about it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike, NDArray

from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.roots import increasing_root

ORDER = 32
_DEGREES = np.arange(ORDER)
_POINTS = chebyshev.chebpts1(ORDER)
#: The nodes of a panel from 0 to 1.
UNIT_NODES = (_POINTS + 1) / 2

# Each matrix acts from the right on values at the nodes.
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, ORDER - 1)).T.copy()
_ANTIDERIVATIVES = chebyshev.chebint(TO_COEFFICIENTS, lbnd=-1, scl=0.5, axis=1)
#: Gives the integral from 0 to each node.
TO_INTEGRALS = _ANTIDERIVATIVES @ chebyshev.chebvander(_POINTS, ORDER).T
#: Gives the integral from 0 to 1.
WEIGHTS = _ANTIDERIVATIVES.sum(axis=1)
_TO_TAIL = TO_COEFFICIENTS[:, -3:].copy()
_JUST_INSIDE = np.array([1e-9, 1 - 1e-9])
_TO_JUST_INSIDE = TO_COEFFICIENTS @ chebyshev.chebvander(2 * _JUST_INSIDE - 1, ORDER - 1).T


def _running_means() -> Array:
    points, weights = np.polynomial.legendre.leggauss(ORDER)
    inside = np.outer(UNIT_NODES, points + 1) - 1
    means = np.einsum("ngk,g->kn", chebyshev.chebvander(inside, ORDER - 1), weights / 2)
    return np.asarray(TO_COEFFICIENTS @ means)


#: Gives the mean from 0 to each node.
TO_MEANS = _running_means()


def nodes(left: Array, right: Array) -> Array:
    """The nodes of each panel, shaped (panels, ORDER)."""
    return left[:, None] + (right - left)[:, None] * UNIT_NODES


def tail(values: Array) -> Array:
    """The size of the last coefficients along the last axis: about the error of the series."""
    return np.asarray(np.abs(values @ _TO_TAIL).max(axis=-1))


def probed(function: Function, x: Array, widths: Array) -> tuple[Array, Array]:
    """A function's values at the nodes ``x``, and each panel's error.

    A jump could hide between a panel's edge and its first node, so both edges are tried as well.
    """
    inside = x[:, :1] + widths[:, None] * (_JUST_INSIDE - UNIT_NODES[0])
    found = function(np.concatenate([x, inside], axis=1))
    values = found[:, :ORDER]
    surprise = np.abs(values @ _TO_JUST_INSIDE - found[:, ORDER:]).max(axis=1)
    return values, np.maximum(tail(values), UNIT_NODES[0] * surprise)


@dataclass(frozen=True)
class Panels:
    """Samples of some functions: ``values`` is (functions, panels, ORDER)."""

    edges: Array
    values: Array
    #: Each panel's error over the error allowed, so at most 1 where it converged.
    excess: Array
    widths: Array
    nodes: Array

    def integrals(self, values: Array) -> tuple[Array, float]:
        """The integral from the first edge to every node, and to the last edge."""
        scaled = values * self.widths[:, None]
        whole = scaled @ WEIGHTS
        through = whole.cumsum()
        return scaled @ TO_INTEGRALS + (through - whole)[:, None], float(through[-1])


def refine(
    sample: Callable[[Array, Array], tuple[Array, Array]],
    edges: Array,
    depth: int = 44,
    most: int = 4000,
) -> Panels:
    """Halve panels until each one's excess is at most 1, or a limit is reached.

    ``sample(nodes, widths)`` returns the ``values`` and the ``excess`` of those panels. ``depth``
    limits the halvings, and ``most`` the panels that they may add.
    """
    left, right = edges[:-1], edges[1:]
    points, widths = nodes(left, right), right - left
    values, excess = sample(points, widths)
    if excess.max() <= 1:
        return Panels(edges, values, excess, widths, points)

    finished = []
    for level in range(depth + 1):
        split = excess > 1
        most -= int(split.sum())
        if level == depth or most < 0:
            split[:] = False
        finished.append((left[~split], values[:, ~split], excess[~split]))
        if not split.any():
            break
        middle = (left[split] + right[split]) / 2
        left, right = np.append(left[split], middle), np.append(middle, right[split])
        values, excess = sample(nodes(left, right), right - left)

    lefts, all_values, all_excess = zip(*finished, strict=True)
    order = np.concatenate(lefts).argsort()
    edges = np.append(np.concatenate(lefts)[order], edges[-1])
    return Panels(
        edges,
        np.concatenate(all_values, axis=1)[:, order],
        np.concatenate(all_excess)[order],
        np.diff(edges),
        nodes(edges[:-1], edges[1:]),
    )


@dataclass(frozen=True)
class Series:
    """Some functions, to be evaluated anywhere: ``coefficients`` is (functions, panels, ORDER)."""

    edges: Array
    coefficients: Array

    @classmethod
    def through(cls, edges: Array, values: Array) -> "Series":
        """The series that takes these values at the nodes."""
        return cls(edges, values @ TO_COEFFICIENTS)

    def __call__(self, x: ArrayLike) -> Array:
        """The values at x, shaped (functions, *x.shape). Beyond the ends they stay constant."""
        return self.evaluate(*self.locate(np.asarray(x, float)))

    def locate(self, x: Array) -> tuple[NDArray[np.intp] | int, Array]:
        """The panel of each x, and its distance into that panel."""
        if len(self.edges) == 2:
            return 0, x - self.edges[0]
        panel = self.edges[1:-1].searchsorted(x, "right")
        return panel, x - self.edges[panel]

    def evaluate(self, panel: NDArray[np.intp] | int, offset: Array) -> Array:
        """The values at the places that ``locate`` gave."""
        scale = 2 / (self.edges[panel + 1] - self.edges[panel])
        local = np.minimum(np.maximum(offset * scale - 1, -1.0), 1.0)
        if local.size <= 8 * ORDER:
            # For few points, a table of cosines costs less than the recurrence's many calls.
            basis = np.cos(np.arccos(local)[..., None] * _DEGREES)
            rows = self.coefficients[:, panel]
            if isinstance(panel, int):
                flat: Array = rows @ basis.reshape(-1, ORDER).T
                return flat.reshape(len(rows), *local.shape)
            return np.asarray(np.einsum("f...k,...k->f...", rows, basis))

        terms = np.moveaxis(self.coefficients, -1, 0)
        where: Any = np.full((1,) * local.ndim, panel) if isinstance(panel, int) else panel
        twice = 2 * local
        newer = older = np.zeros(1)
        for term in terms[:0:-1]:
            newer, older = term[:, where] + twice * newer - older, newer
        return np.asarray(terms[0][:, where] + local * newer - older)

    def derivative(self) -> "Series":
        """The derivatives. Coefficients at the level of rounding go first, or they would grow."""
        size = np.abs(self.coefficients)
        floor = 4 * np.finfo(float).eps * size.sum(axis=-1, keepdims=True)
        later = np.maximum.accumulate(size[..., ::-1], axis=-1)[..., ::-1]
        slopes = chebyshev.chebder(np.where(later > floor, self.coefficients, 0), axis=-1)
        slopes = np.pad(slopes, [(0, 0), (0, 0), (0, 1)])
        return Series(self.edges, slopes * 2 / np.diff(self.edges)[:, None])


class Antiderivative:
    """The integral of a function from the first edge on.

    Each panel holds the running mean, not the integral, which keeps its relative accuracy near
    the start. The ray mapping takes a square root of it there.
    """

    def __init__(self, function: Function, edges: Array, tolerance: float = 1e-15) -> None:
        scale = 0.0

        def sample(x: Array, widths: Array) -> tuple[Array, Array]:
            nonlocal scale
            values, error = probed(function, x, widths)
            scale = max(scale, float(np.abs(values).max() * (edges[-1] - edges[0])), 1e-300)
            return values[None], error * widths / (tolerance * scale)

        self.panels = refine(sample, edges)
        values, widths = self.panels.values[0], self.panels.widths
        whole = (values @ WEIGHTS) * widths
        through = whole.cumsum()
        self.total = float(through[-1])
        self._before = through - whole
        self._series = Series.through(self.panels.edges, np.array([values @ TO_MEANS, values]))

    def __call__(self, x: Array) -> Array:
        return self.with_rate(x)[0]

    @cached_property
    def table(self) -> tuple[Array, Array]:
        """Points from end to end, and the square root of the share of the total reached at each.

        The root is nearly straight where the function starts from zero, so it interpolates well.
        """
        edges, (reached, total) = self.panels.edges, self.panels.integrals(self.panels.values[0])
        shares = np.concatenate([[0.0], np.abs(reached.ravel()) / total, [1.0]])
        return np.concatenate([edges[:1], self.panels.nodes.ravel(), edges[-1:]]), np.sqrt(shares)

    def rough_inverse(self, share: Array) -> Array:
        """About where the integral of a positive function reaches a share of its total."""
        return np.asarray(np.interp(np.sqrt(np.abs(share)), self.table[1], self.table[0]))

    def inverse(self, share: Array) -> Array:
        """The same to full precision."""
        wanted, edges = share * self.total, self.panels.edges

        def surplus(x: Array) -> tuple[Array, Array]:
            reached, rate = self.with_rate(x)
            return reached - wanted, rate

        guess = self.rough_inverse(share)
        return increasing_root(surplus, guess, edges[0], edges[-1], 1e-12 * (edges[-1] - edges[0]))

    def with_rate(self, x: Array) -> tuple[Array, Array]:
        """The integral up to x, and the function at x."""
        panel, offset = self._series.locate(x)
        mean, rate = self._series.evaluate(panel, offset)
        return self._before[panel] + offset * mean, rate


def edges_between(start: float, stop: float, knots: ArrayLike = ()) -> Array:
    """The two ends, with those knots that lie well inside."""
    inner = np.asarray(knots, float)
    if not inner.size:
        return np.array([start, stop])
    margin = 1e-13 * (stop - start)
    inner = np.unique(inner[(inner > start + margin) & (inner < stop - margin)])
    return np.concatenate([[start], inner[np.diff(inner, prepend=start) > margin], [stop]])
