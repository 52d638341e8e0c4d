"""A surface that departs from its drawing: by errors of height, and then by a rigid move."""

from dataclasses import dataclass, field

import numpy as np

from dualrefl.model.moves import Move
from dualrefl.model.surfaces.profile import TabulatedProfile
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.model.surfaces.surface import Revolved, Surface
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.zernike_sums import ZernikeSum


@dataclass(frozen=True)
class Footprint:
    """The ellipse that holds a surface, as seen along the beam. Places are x + iy."""

    centre: complex
    half_x: float
    half_y: float

    @classmethod
    def of(cls, surface: Surface) -> "Footprint":
        x, y, _ = surface.rim
        box = cls(complex(x.min() + x.max(), y.min() + y.max()) / 2, np.ptp(x) / 2, np.ptp(y) / 2)
        scale = float(np.abs(box.on_disc(x + 1j * y)).max())
        return cls(box.centre, scale * box.half_x, scale * box.half_y)

    def on_disc(self, places: ComplexArray) -> ComplexArray:
        offsets = places - self.centre
        return np.asarray(offsets.real / self.half_x + 1j * offsets.imag / self.half_y)


@dataclass(frozen=True, eq=False)
class Departure:
    """How one surface differs from its drawing."""

    move: Move = field(default_factory=Move)
    #: Errors along z, over the drawing's `Footprint`.
    heights: ZernikeSum = field(default_factory=lambda: ZernikeSum.of([]))

    @property
    def keeps_axis(self) -> bool:
        return self.move.keeps_axis and self.heights.is_round


class Displaced(Surface):
    """It keeps the drawing's sizes, to which efficiencies refer."""

    def __init__(self, drawn: Surface, departure: Departure) -> None:
        self._drawn, self._departure, self._footprint = drawn, departure, Footprint.of(drawn)
        self.diameter, self.aperture_diameter = drawn.diameter, drawn.aperture_diameter
        self.error, self.is_annulus = drawn.error, drawn.is_annulus
        self.ripple_degree = max(drawn.ripple_degree, departure.heights.degree)
        self.profile = None

    def points(self, disc: ComplexArray) -> Array:
        x, y, z = self._drawn.points(disc)
        heights = self._departure.heights(self._footprint.on_disc(x + 1j * y))
        return self._departure.move(np.array([x, y, z + heights]))


def displaced_along_axis(drawn: Surface, departure: Departure) -> Surface:
    """Still a surface of revolution, with any hole that it had."""
    profile, lift = drawn.profile, departure.move.shift[2]
    assert profile is not None and departure.keeps_axis
    if not (lift or departure.heights.coefficients.any()):
        return drawn
    radii = crowded_radii(profile, 1025)
    heights = departure.heights(radii.astype(complex) / profile.outer_radius)
    surface = Revolved(TabulatedProfile(radii, profile.z(radii) + heights + lift))
    surface.error = drawn.error
    return surface
