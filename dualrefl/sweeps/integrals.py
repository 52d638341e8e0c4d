"""Integrals from 0 to 1 of one function for each design, on panels that the designs share."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import (
    TO_COEFFICIENTS,
    TO_MEANS,
    UNIT_NODES,
    WEIGHTS,
    edges_between,
    probed,
    refine,
    tail,
)
from dualrefl.sweeps.batch import Batch
from dualrefl.sweeps.statuses import Indices

_TO_SHARES = (TO_MEANS * UNIT_NODES).T.copy()


class Integrals:
    """``total`` is NaN for a design whose function could not be resolved.

    A function that no varied key enters is sampled only once.
    """

    def __init__(
        self,
        batch: Batch,
        function: Callable[[Batch, Array], Array],
        knots: ArrayLike = (),
        tolerance: float = 1e-14,
    ) -> None:
        stacked = batch.take(np.arange(batch.count)[:, None, None])
        scale = np.array(1e-300)

        def sample(x: Array, widths: Array) -> tuple[Array, Array]:
            nonlocal scale
            flat = probed(
                lambda at: function(stacked, at[None]).reshape(-1, at.shape[1]), x, widths
            )
            values, error = flat[0].reshape(-1, *x.shape), flat[1].reshape(-1, len(x))
            scale = np.maximum(scale, (np.abs(values) @ WEIGHTS @ widths)[:, None])
            excess = error * widths / (tolerance * scale)
            return values, np.fmax.reduce(excess, axis=0, initial=0.0)

        self._panels = panels = refine(sample, edges_between(0, 1, knots), depth=40, most=60)
        self._whole = (panels.values @ WEIGHTS) * panels.widths
        total = self._whole.sum(axis=1)
        resolved = tail(panels.values) @ panels.widths <= 100 * tolerance * total
        self._total = np.where(resolved, total, np.nan)
        self.panel_count = len(panels.widths)
        self.total: Array = batch.each(self._total)

    def share(self, designs: Indices, x: Array) -> Array:
        """The part of the total that lies before x, whose last axis matches ``designs``."""
        edges, (before, terms) = self._panels.edges, self._series
        panel = 0 if len(edges) == 2 else edges[1:-1].searchsorted(x, "right")
        place = panel + (designs * (len(edges) - 1) if len(self._total) > 1 else 0)
        offset = x - edges[panel]
        twice = offset * (4 / self._panels.widths[panel]) - 2

        # Clenshaw's recurrence, in place since it is the innermost loop of a sweep.
        newer, older, spare = np.zeros_like(x), np.zeros_like(x), np.empty_like(x)
        for term in terms[:0:-1]:
            np.multiply(twice, newer, out=spare)
            spare -= older
            spare += term[place]
            newer, older, spare = spare, newer, older
        return np.asarray(before[place] + offset * (terms[0][place] + twice / 2 * newer - older))

    def on_one_panel(self, designs: Indices) -> tuple[Array, Array] | None:
        """The share and its rate at the nodes from 0 to 1, if those are the samples in hand."""
        if self.panel_count > 1:
            return None
        rate = (self._panels.values[:, 0] / self._total[:, None]).T
        rate = rate[:, designs if len(self._total) > 1 else np.zeros_like(designs)]
        return _TO_SHARES @ rate, rate

    @cached_property
    def _series(self) -> tuple[Array, Array]:
        """The share before each panel, and the series of the running mean within it."""
        total = self._total[:, None]
        terms = self._panels.values @ TO_MEANS @ TO_COEFFICIENTS / total[..., None]
        terms = terms.reshape(-1, terms.shape[-1]).T
        felt = (np.abs(terms) > 2e-15 * np.abs(terms).sum(axis=0)).any(axis=1)
        before = (self._whole.cumsum(axis=1) - self._whole) / total
        return before.ravel(), terms[: np.flatnonzero(felt).max(initial=0) + 1].copy()
