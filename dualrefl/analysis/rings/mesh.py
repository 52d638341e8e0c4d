"""A meridian cut into panels, with a ring at each Gauss point. Lengths here are in radians."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.gauss import gauss

#: The longest panel: two wavelengths.
PANEL_LENGTH = 4 * np.pi


class Rings(NamedTuple):
    """Circles of a surface, and their rates of change with the meridian's parameter."""

    r: Array
    z: Array
    dr: Array
    dz: Array

    def column(self, rows: slice = slice(None)) -> "Rings":
        """The same rings down the rows of a matrix, to pair with others along its columns."""
        return Rings(*(values[rows, None] for values in self))


@dataclass(frozen=True)
class Mesh:
    """``trace`` follows the meridian as its parameter runs from 0 to ``panels``, one a panel."""

    trace: Callable[[Array], Rings]
    panels: int
    order: int

    @property
    def size(self) -> int:
        return self.panels * self.order

    @cached_property
    def rings(self) -> Rings:
        return self.trace((np.arange(self.panels)[:, None] + gauss(self.order)[0]).ravel())

    @cached_property
    def weights(self) -> Array:
        return np.tile(gauss(self.order)[1], self.panels)


def panel_breaks(profile: Profile, wavenumber: float, least: int = 1) -> Array:
    """Radii that cut a profile into equal arcs, but for a half-length one at each end."""
    radii = profile.radii(65)
    chords = np.hypot(np.diff(radii), np.diff(profile.z(radii)))
    arc = wavenumber * np.concatenate([[0.0], np.cumsum(chords)])
    whole = max(least, int(np.ceil(arc[-1] / PANEL_LENGTH)))
    cuts = np.concatenate([[0.0], np.arange(whole) + 0.5, [whole]]) / whole
    return np.asarray(np.interp(cuts * arc[-1], arc, radii))


def mesh_profile(
    profile: Profile, breaks: Array, order: int, wavenumber: float, origin: float
) -> Mesh:
    """Mesh a profile, with heights measured from z = ``origin``.

    At a rim, the current goes as half-integer powers of the distance from it. In each end panel
    that distance is the square of the parameter, which makes the current smooth again.
    """
    panels = len(breaks) - 1

    def trace(parameter: Array) -> Rings:
        panel = np.clip(parameter.astype(int), 0, panels - 1)
        x = parameter - panel
        bend = (panel == panels - 1).astype(float) - (panel == 0)
        width = np.diff(breaks)[panel]
        radius = breaks[panel] + width * (x + bend * x * (1 - x))
        rate = wavenumber * width * (1 + bend * (1 - 2 * x))
        height = profile.z(radius) - origin
        return Rings(wavenumber * radius, wavenumber * height, rate, rate * profile.slope(radius))

    return Mesh(trace, panels, order)
