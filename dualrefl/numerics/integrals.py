"""Integrals as functions of their upper limit, and their inverses."""

from functools import cached_property

import numpy as np

from dualrefl.numerics import chebyshev
from dualrefl.numerics.arrays import ONLY, Array, Function, Functions, Indices
from dualrefl.numerics.panels import Panels, Series, probed, refine
from dualrefl.numerics.roots import increasing_root

_PLACES = np.concatenate([[0.0], chebyshev.NODES[1::2], [1.0]])
_TO_TABLE = _PLACES[:, None] * chebyshev.averaging(_PLACES)


class Antiderivatives:
    """The integrals of many functions, from their first edge on.

    A function that does not depend on its owner is integrated only once. Each panel holds the
    running mean, not the integral, which keeps its relative accuracy near the start: the ray
    mapping takes a square root of it there.
    """

    def __init__(
        self, functions: Functions, edges: Array, owners: int = 1, tolerance: float = 1e-14
    ) -> None:
        self.functions = functions
        middle = np.array([[edges[0] + edges[-1]]]) / 2
        self.is_shared = owners == 1 or functions(np.arange(2), middle).size == 1
        scale = np.full(1 if self.is_shared else owners, 1e-300)

        def sample(panels: Panels) -> tuple[Array, Array, Array]:
            values, error = probed(functions, panels)
            size = chebyshev.WEIGHTS @ np.abs(values) * panels.width
            np.maximum(scale, np.bincount(panels.owner, size, len(scale)), out=scale)
            return values[None], error * panels.width, tolerance * scale[panels.owner]

        self.panels = panels = refine(sample, Panels.between(edges, len(scale)))
        whole = chebyshev.WEIGHTS @ panels.values[0] * panels.width
        self._before = panels.before(whole)
        #: NaN for a function that must be integrated alone.
        self.totals: Array = np.broadcast_to(
            panels.over(np.add, np.where(np.isinf(panels.error), np.nan, whole)), owners
        )

    def __call__(self, x: Array, owner: Indices = ONLY) -> Array:
        panel, offset = self.panels.locate(x, owner)
        return np.asarray(self._before[panel] + offset * self._means.within(panel, offset)[0])

    def share(self, x: Array, owner: Indices = ONLY) -> Array:
        """The part of the total that lies before x."""
        return self(x, owner) / self.totals[owner]

    def share_rate(self, x: Array, owner: Indices = ONLY) -> Array:
        return self.functions(owner, x) / self.totals[owner]

    def at_nodes(self, x: Array, owner: Indices) -> tuple[Array, Array]:
        """The share and its rate at the nodes of some panels, which often are those in hand."""
        panels = self.panels
        if len(panels.counts) < len(panels.owner) or (x[-1] - x[0] < 0.6 * panels.width[0]).any():
            return self.share(x, owner), self.share_rate(x, owner)
        rate = panels.values[0].take(owner * (not self.is_shared), axis=1) / self.totals[owner]
        return chebyshev.TO_INTEGRALS @ rate * panels.width[0], rate

    @cached_property
    def table(self) -> tuple[Array, Array]:
        """Points across each panel, and the square root of the share reached at each.

        The root is nearly straight where the function starts from zero, so it interpolates well.
        """
        panels = self.panels
        reached = self._before + _TO_TABLE @ panels.values[0] * panels.width
        roots = np.sqrt(np.abs(reached / self.totals[panels.owner]))
        return panels.points(_PLACES), np.fmin(roots, 1.0)

    def rough_inverse(self, root: Array, owner: Indices = ONLY) -> Array:
        """About where the integral of a positive function reaches this root of a share."""
        points, roots = self.table
        return interpolate(root, ONLY if self.is_shared else owner, roots, self.panels, points)

    def inverse(self, share: Array, owner: Indices = ONLY, tolerance: float = 1e-12) -> Array:
        """Where it reaches this share. ``tolerance`` is Newton's last step, relative to x."""
        start, stop = self.panels.left[0], self.panels.right[-1]
        guess = self.rough_inverse(np.sqrt(np.abs(share)), owner) - start

        def surplus(ratio: Array) -> tuple[Array, Array]:
            x = start + guess * ratio
            return self.share(x, owner) - share, guess * self.share_rate(x, owner)

        most = (stop - start) / np.maximum(guess, 1e-9 * (stop - start))
        ratio = increasing_root(surplus, np.ones_like(guess), 0.0, most, tolerance)
        return np.asarray(start + guess * ratio)

    @cached_property
    def _means(self) -> Series:
        terms = chebyshev.coefficients_of(self.panels.values, chebyshev.TO_MEAN_COEFFICIENTS)
        return Series(self.panels, terms)


class Antiderivative(Antiderivatives):
    """The integral of one function."""

    def __init__(self, function: Function, edges: Array, tolerance: float = 1e-14) -> None:
        super().__init__(lambda _owner, x: function(x), edges, 1, tolerance)
        self.total = float(self.totals[0])


def interpolate(x: Array, owner: Indices, xs: Array, panels: Panels, ys: Array) -> Array:
    """``np.interp`` in each owner's own table: (points, panels), with xs rising from 0 to 1."""
    # One interpolation serves all the owners, laid side by side.
    table = (xs + 2 * panels.owner).T.ravel(), ys.T.ravel()
    return np.asarray(np.interp((np.fmin(np.fmax(x, 0), 1) + 2 * owner).T, *table)).T
