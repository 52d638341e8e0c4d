"""Which feed angle lights which place in the aperture, as the solvers ask for it."""

from typing import NamedTuple, Protocol

import numpy as np

from dualrefl.numerics.arrays import Array, Function

#: The edges of a mapping that is smooth throughout.
ONE_PANEL = np.array([0.0, 1.0])


class Pairing(NamedTuple):
    """Some rays' fractions across the feed's cone and across the aperture, with rates by s."""

    feed: Array
    aperture: Array
    feed_rate: Array
    aperture_rate: Array


class Mapping(Protocol):
    #: Values of s, from 0 to 1, between which the mapping is smooth.
    edges: Array

    def __call__(self, s: Array) -> Pairing: ...

    @property
    def aperture_power(self) -> Function | None:
        """I3 against the radius, where the design prescribes it."""
        ...

    def noise(self, pairing: Pairing) -> Array | float:
        """How far these fractions may be off, however finely they are sampled."""
        ...
