"""The factors of the efficiency by rays, from the tubes that any tracer brings to the aperture."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.feeds.efficiency import taper_efficiency
from dualrefl.numerics.arrays import Array, ComplexArray, Indices
from dualrefl_generated import tubes


@dataclass(frozen=True)
class Budget:
    """The factors of the aperture efficiency by geometrical optics, each 1 if nothing is lost."""

    #: The feed's power that meets both reflectors.
    spillover: float
    #: The part of that which is not lost to unequal E- and H-plane patterns.
    cross_polar: float
    taper: float
    phase: float
    #: The shadows on the aperture: the subreflector's, and any of struts and the feed's body.
    blockage: float
    #: Random errors of the surfaces, by Ruze's law.
    surface: float
    #: What the surfaces pass on: all but a lens's reflections, and any other loss.
    transmission: float = 1.0
    #: What is left along +z, where an antenna as built sends its beam elsewhere.
    pointing: float = 1.0

    @property
    def total(self) -> float:
        """The product of the factors."""
        return math.prod(astuple(self))


@dataclass(frozen=True, eq=False)
class Tubes:
    """Tubes of rays in the aperture. Powers are shares of the feed's."""

    #: What each takes from the feed, and what is left of that after both surfaces.
    sent: Array
    passed: Array
    #: The root of ``passed`` in each polarisation, with its phase, as [co or cross, tube].
    amplitude: ComplexArray
    #: Its share of the aperture's area.
    area: Array
    #: The part of it that meets both surfaces, and the part that the first would then let by.
    caught: Array
    clear: Array
    #: The product of how much each surface widens it.
    widening: Array
    #: Tubes that keep their order are all of one kind, a small whole number.
    kind: Indices

    @property
    def weight(self) -> Array:
        """Times the amplitude, this is each tube's field on the axis over an ideal aperture's."""
        return tubes.tube_weight(1.0, self.area) * self.caught

    @property
    def crossed(self) -> float:
        """The share of the power in tubes that cross the others, where ray theory fails."""
        power = np.abs(self.amplitude[0]) ** 2 * self.caught
        return float(1 - np.bincount(self.kind, power).max() / power.sum())

    @property
    def current_excess(self) -> float:
        """By what share physical optics overstates the gain, where a mirror's phase turns the rays.

        Its currents are those of metal, so a tube that leaves wider than it came gains power in one
        polarisation and loses it in the other.
        """
        root, field = np.sqrt(self.widening.clip(1e-6)), np.abs(self.amplitude[0]) * self.weight
        return float(np.average((root + 1 / root) / 2, weights=field) ** 2 - 1)

    def budget(self) -> Budget:
        """Of smooth surfaces, with no shadow but the first surface's."""
        fields = self.amplitude[0] * self.weight
        in_phase, whole, unblocked = (
            np.abs(fields).sum(),
            abs(fields.sum()),
            abs(fields @ self.clear),
        )
        require_rays(unblocked)
        co, cross = np.abs(self.amplitude) ** 2 @ self.caught
        return Budget(
            spillover=float(self.sent @ self.caught),
            cross_polar=float(co / (co + cross)),
            taper=float(taper_efficiency(in_phase, co, 1.0)),
            phase=float((whole / in_phase) ** 2),
            blockage=float((unblocked / whole) ** 2),
            surface=1.0,
            transmission=float(self.passed @ self.caught / (self.sent @ self.caught)),
        )


def require_rays(field: float) -> None:
    """Refuse surfaces that leave no field in the aperture."""
    if not field > 0:
        raise InputError(
            "no ray from the feed meets both reflectors and leaves past the subreflector; check "
            "that the surfaces and the design belong together"
        )
