"""A reflector's generating curve, and a pair of them."""

from abc import ABC, abstractmethod
from dataclasses import InitVar, dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.errors import InputError
from dualrefl.model.optics import DescribedOptics
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Table


class Profile(ABC, Displayed):
    """z as a function of the radius, from ``inner_radius`` to ``outer_radius``."""

    inner_radius: float
    outer_radius: float

    def __repr__(self) -> str:
        return f"{type(self).__name__}(r from {self.inner_radius:g} to {self.outer_radius:g})"

    def z(self, radius: ArrayLike) -> Array:
        """The height along the beam, from the main rim's plane."""
        return self._z(self._within(radius))

    def slope(self, radius: ArrayLike) -> Array:
        """dz/dr."""
        return self._slope(self._within(radius))

    def curvature(self, radius: ArrayLike) -> Array:
        """One over the profile's radius of curvature; positive where it is hollow toward +z."""
        return self._curvature(self._within(radius))

    @property
    def depth(self) -> float:
        """The distance from the rim's plane to the vertex, or to the inner edge if there is one."""
        inner, outer = self.z([self.inner_radius, self.outer_radius])
        return float(abs(outer - inner))

    def radii(self, count: int) -> Array:
        """Evenly spaced radii from edge to edge."""
        return np.linspace(self.inner_radius, self.outer_radius, count)

    def filled(self, r: Array) -> tuple[Array, Array]:
        """Heights and slopes from the axis outward, with a tangent paraboloid across any hole."""
        edge = np.maximum(r, self.inner_radius)
        fraction = np.divide(r, edge, out=np.ones_like(r), where=edge > 0)
        slope = self.slope(edge)
        return self.z(edge) - slope * edge * (1 - fraction**2) / 2, slope * fraction

    @abstractmethod
    def _z(self, radius: Array) -> Array: ...

    @abstractmethod
    def _slope(self, radius: Array) -> Array: ...

    @abstractmethod
    def _curvature(self, radius: Array) -> Array: ...

    def _within(self, radius: ArrayLike) -> Array:
        return within(radius, self.inner_radius, self.outer_radius, "the reflector", "radius")


def within(values: ArrayLike, low: float, high: float, owner: str, quantity: str) -> Array:
    """The values as an array, if they lie in the range to within rounding."""
    array, slack = np.asarray(values, float), 1e-9 * high
    inside = (array >= low - slack) & (array <= high + slack)
    if not inside.all():
        raise InputError(
            f"{quantity} {array[~inside].flat[0]:.9g} is outside {owner}, which runs from "
            f"{low:.9g} to {high:.9g}"
        )
    return np.asarray(array.clip(low, high))


class TabulatedProfile(Profile):
    """The cubic spline through points of a profile."""

    def __init__(self, radius: ArrayLike, z: ArrayLike) -> None:
        self._table = Table(radius, z)
        self.inner_radius, self.outer_radius = map(float, self._table.x[[0, -1]])

    @property
    def knots(self) -> Array:
        """The radii of the points, in rising order."""
        return self._table.x

    def _z(self, radius: Array) -> Array:
        return self._table(radius)

    def _slope(self, radius: Array) -> Array:
        return self._table(radius, 1)

    def _curvature(self, radius: Array) -> Array:
        return np.asarray(self._table(radius, 2) / (1 + self._table(radius, 1) ** 2) ** 1.5)


@dataclass(frozen=True)
class Reflectors(Displayed):
    """The two surfaces of an antenna, in its design's length unit."""

    sub: Profile
    main: Profile
    if TYPE_CHECKING:
        #: The optics that they were shaped for, if that is known.
        optics: DescribedOptics | None = None
    else:
        # It is no field, so that a pair still compares and unpacks as its two profiles.
        optics: InitVar[DescribedOptics | None] = None

    def __post_init__(self, optics: DescribedOptics | None = None) -> None:  # noqa: RUF033
        if optics is not None:
            object.__setattr__(self, "optics", optics)
