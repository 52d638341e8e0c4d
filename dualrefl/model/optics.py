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
    #: In place of ``phase`` and ``keeps``, against x and y, where those are not the same all round.
    phase_xy: Callable[[Array, Array], Array] | None = None
    keeps_xy: Callable[[Array, Array, Array], Array | float] | None = None

    @property
    def is_round(self) -> bool:
        return self.phase_xy is None and self.keeps_xy is None

    def phase_at(self, x: Array, y: Array) -> Array:
        """At a place in the antenna's own axes."""
        return self.phase(np.hypot(x, y)) if self.phase_xy is None else self.phase_xy(x, y)

    def keeps_at(self, x: Array, y: Array, incidence: Array) -> Array | float:
        if self.keeps_xy is None:
            return self.keeps(np.hypot(x, y), incidence)
        return self.keeps_xy(x, y, incidence)

    def is_metal(self, x: Array, y: Array) -> bool:
        """Whether, at these places, it reflects all power and adds no path."""
        kept = self.keeps_at(*np.broadcast_arrays(x, y, np.linspace(0, 1.5, 16)[:, None]))
        return self.reflects and not np.any(self.phase_at(x, y)) and bool(np.all(kept == 1))


@dataclass(frozen=True)
class DescribedOptics:
    """Without any ``interfaces``, it stands for laws that have no description."""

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

    @property
    def has_two_mirrors(self) -> bool:
        return [interface.reflects for interface in self.interfaces] == [True, True]

    @property
    def is_pair_of_mirrors(self) -> bool:
        """Whether a point feeds two mirrors, as in the classical pair."""
        return self.has_two_mirrors and self.has_point_source

    @property
    def uniform_index(self) -> float | None:
        """The refractive index, if it is the same along all three legs."""
        is_same = all(interface.index == self.index for interface in self.interfaces)
        return self.index if is_same else None

    @property
    def has_point_source(self) -> bool:
        return self.axial and not (self.collimated or self.ring_radius)


#: A point feed and two metal mirrors, in free space.
METAL_MIRRORS = DescribedOptics(True, 1.0, (Interface(True, 1.0),) * 2)
