"""From a file's own angles and components to a pattern in theta and phi."""

from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.charts import AxisChart, on_polar_cuts, spherical_axes
from dualrefl.readers.far_field import Components, SampledPattern, turned
from dualrefl.readers.text import error_at

_AT_POLE = 1e-7


class Basis(StrEnum):
    """What a pair of components refers to."""

    SPHERICAL = "theta and phi"
    LUDWIG = "Ludwig-3"
    CIRCULAR = "right and left circular"
    """Made of the Ludwig-3 pair, as GRASP's are."""
    ANY_CIRCULAR = "circular"
    """Made of that pair or of the grid's own: the headings are the same for both."""
    GRID = "Ludwig-2"
    """Along the lines of an azimuth-elevation grid."""
    CARTESIAN = "x, y and z"


@dataclass(frozen=True)
class FileField:
    """Samples as a file gives them. The last index of each array counts the samples."""

    angles: Array
    """Theta and phi, or the two coordinates of ``chart``."""
    values: ComplexArray
    lines: NDArray[np.int64]
    basis: Basis
    chart: AxisChart | None = None
    has_polarisation: bool = True

    def subset(self, chosen: NDArray[np.bool_]) -> "FileField":
        """Only some of the samples."""
        angles, values = self.angles[:, chosen], self.values[:, chosen]
        return replace(self, angles=angles, values=values, lines=self.lines[chosen])

    def pattern(self, path: Path) -> SampledPattern:
        """The field in theta and phi. One on a chart is interpolated onto polar cuts."""
        theta, phi = self.angles
        if self.chart is not None:
            x, y, z = self.chart.direction(*self.angles)
            theta = np.arctan2(np.hypot(x, y), z)
            phi = np.where(np.sin(theta) > _AT_POLE, np.arctan2(y, x), 0)
        components, lines = self._spherical(theta, phi), self.lines
        if self.chart is not None:
            theta, phi, components = self._on_cuts(path, self.chart, theta, phi, components)
            lines = np.full(theta.size, lines[0])
        return SampledPattern(
            theta, phi, *components, lines, has_polarisation=self.has_polarisation
        )

    def _spherical(self, theta: Array, phi: Array) -> Components:
        pair, basis = (self.values[0], self.values[1]), self.basis
        if basis in (Basis.CIRCULAR, Basis.ANY_CIRCULAR):
            # The right-handed unit vector is (first - j second) / sqrt(2).
            right, left = pair
            pair = (right + left) / np.sqrt(2), 1j * (left - right) / np.sqrt(2)
        if basis == Basis.ANY_CIRCULAR and _turns_with_phi(pair, theta, phi):
            basis = Basis.SPHERICAL
        elif basis == Basis.ANY_CIRCULAR and self.chart is not None:
            basis = Basis.GRID
        if basis == Basis.SPHERICAL:
            return _with_true_poles(pair, theta, phi)
        if basis == Basis.GRID:
            assert self.chart is not None
            return _transverse(_vector(pair, self.chart.axes(self.angles)), theta, phi)
        if basis == Basis.CARTESIAN:
            return _transverse(self.values, theta, phi)
        return turned(*pair, phi)

    def _on_cuts(
        self, path: Path, chart: AxisChart, theta: Array, phi: Array, components: Components
    ) -> tuple[Array, Array, Components]:
        # What is interpolated must be smooth all over the sphere: the vector, or the lone level.
        if self.has_polarisation:
            smooth = _vector(components, spherical_axes(theta, phi)[1:])
        else:
            smooth = np.array(turned(*components, -phi))
        if (found := on_polar_cuts(chart, self.angles, smooth)) is None:
            raise error_at(
                path,
                int(self.lines[0]),
                "the two angles make no grid about the beam's axis, so either could be the theta "
                "of a cut. Export a whole grid, or cuts in theta and phi.",
            )
        theta, phi, smooth = found
        if self.has_polarisation:
            return theta, phi, _transverse(smooth, theta, phi)
        return theta, phi, turned(smooth[0], smooth[1], phi)


def _vector(pair: Components, axes: Array) -> ComplexArray:
    return np.asarray(pair[0] * axes[0] + pair[1] * axes[1])


def _transverse(vector: ComplexArray, theta: Array, phi: Array) -> Components:
    e_theta, e_phi = np.sum(spherical_axes(theta, phi)[1:] * vector, axis=1)
    return e_theta, e_phi


def _turns_with_phi(pair: Components, theta: Array, phi: Array) -> bool:
    """Whether components refer to theta and phi. Only the right reading has one axial field."""
    from_axis = np.abs(np.angle(np.exp(1j * theta)))
    nearest = from_axis <= from_axis.min() + 1e-9
    if np.ptp(phi[nearest]) == 0 and not nearest.all():
        nearest = from_axis <= from_axis[~nearest].min() + 1e-9

    def spread(components: Components) -> float:
        return float(sum(np.var(part[nearest]) for part in components))

    return spread(turned(*pair, -phi)) < spread(pair) * (1 - 1e-9)


def _with_true_poles(pair: Components, theta: Array, phi: Array) -> Components:
    """At a pole, GRASP's conical cuts repeat the components of phi = 0 for every phi."""
    turn = np.zeros_like(phi)
    for side in (1, -1):
        pole = (np.abs(np.sin(theta)) < _AT_POLE) & (side * np.cos(theta) > 0)
        values = np.array(pair)[:, pole]
        if pole.any() and np.ptp(phi[pole]) > 0:
            is_repeated = np.abs(values - values[:, :1]).max() <= 1e-4 * np.abs(values).max()
            turn[pole] = side * phi[pole] * is_repeated
    return turned(*pair, turn)
