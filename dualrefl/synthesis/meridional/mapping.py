"""Which feed angle lights which place in the aperture, as the solvers ask for it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.panels import Panels, refine
from dualrefl.synthesis.meridional.refusals import Faults

#: The error that each panel may add, relative to the antenna's size.
TOLERANCE = 1e-13


class Pairing(NamedTuple):
    """Some rays' fractions across the feed's cone and across the aperture, with rates by s."""

    feed: Array
    aperture: Array
    feed_rate: Array
    aperture_rate: Array
    #: How far the fractions may be off, however finely they are sampled.
    noise: Array | float = 0.0


@dataclass(frozen=True, eq=False)
class Mappings:
    """The mappings of some designs, as series in s."""

    #: The first four fields of ``Pairing``. The two fractions are divided by s, which keeps their
    #: ratio accurate on the axis.
    panels: Panels
    faults: Faults

    @classmethod
    def resolving(
        cls, pair: Callable[[Indices, Array], Pairing], panels: Panels, faults: Faults
    ) -> "Mappings":
        """Sample ``pair(designs, s)`` ever more finely, but for the designs that have a fault."""

        def sample(some: Panels) -> tuple[Array, Array, Array | float]:
            s = some.nodes
            feed, aperture, *rates, noise = pair(some.owner, s)
            values = np.array([feed / s, aperture / s, *rates])
            tails = tail(values)
            error = np.maximum(tails[:2].max(axis=0) * s[-1], tails[2:].max(axis=0) * some.width)
            allowed = TOLERANCE + (np.max(noise, axis=0) if np.ndim(noise) else noise)
            return values, np.where(faults.sound[some.owner], error, np.nan), allowed

        return cls(refine(sample, panels), faults)

    def take(self, designs: Indices) -> "Mappings":
        return Mappings(self.panels.take(designs), self.faults.take(designs))


def fractions(s: Array, values: Array) -> tuple[Array, Array]:
    """The two fractions of the rays at s, where the series have these values."""
    feed, aperture = np.minimum(np.abs(s * values[:2]), 1.0)
    return feed, aperture
