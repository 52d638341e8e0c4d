"""An optical system as its designer describes it: a source, and the surfaces that rays meet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dualrefl.numerics.arrays import Array, Function


@dataclass(frozen=True)
class Interface:
    """What one surface does to a ray."""

    reflects: bool
    #: The refractive index where the ray leaves.
    index: float
    #: The path that it adds, against the distance from the axis.
    phase: Function = np.zeros_like
    #: The share of the power that goes on, against that distance and the angle of incidence.
    keeps: Callable[[Array, Array], Array | float] = lambda _radius, _incidence: 1.0
    #: Whether it is the uncoated face of a dielectric, which reflects some of the power.
    is_bare: bool = False


@dataclass(frozen=True)
class DescribedOptics:
    #: Surfaces of revolution, or else cylinders.
    axial: bool
    #: The refractive index around the source.
    index: float
    interfaces: Sequence[Interface]
    #: The source is a beam along the axis, or else a ring of this radius, which may be zero.
    collimated: bool = False
    ring_radius: float = 0.0
    #: Whether a slanting ray brings less power to the aperture for the same amplitude.
    obliquity: bool = False

    @property
    def feed_sense(self) -> int:
        """Whether the source faces +z or -z, for the beam to leave along +z."""
        return -1 if sum(interface.reflects for interface in self.interfaces) % 2 else 1
