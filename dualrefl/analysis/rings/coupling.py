"""Matrices that carry the current on each reflector to the field on the other.

Seen from the main reflector, the subreflector is small. Once the phase of a wave from its centre
is taken out, every moment varies slowly along the main profile. So the costly integrals are done
at a few Chebyshev stations, and interpolated to the many rings that the main current needs.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from dualrefl.analysis.rings.azimuth import Advance, Radial, ring_moments
from dualrefl.analysis.rings.mesh import Rings
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl_generated import rings

_CHUNK = 8192  # pairs of rings at a time


@dataclass(frozen=True)
class Stations:
    """Chebyshev points of the main profile z(r), between two radii. Lengths are in radians."""

    z: Function
    inner: float
    outer: float
    count: int

    @property
    def radii(self) -> Array:
        return self.inner + (self.outer - self.inner) * (chebpts1(self.count) + 1) / 2

    def interpolation(self, radii: Array) -> Array:
        """The matrix that takes values at the stations to values at the given radii."""
        to_series = chebvander(chebpts1(self.count), self.count - 1).T * (2 / self.count)
        to_series[0] /= 2
        x = 2 * (radii - self.inner) / (self.outer - self.inner) - 1
        return np.asarray(chebvander(x, self.count - 1) @ to_series)


def _moments(
    radial: Radial, main: Rings, sub: Rings, stations: Stations, advance: Advance
) -> Iterator[tuple[slice, ComplexArray]]:
    """The moments [function, power, main ring, sub ring], a few main rings at a time."""
    direct = stations.count >= len(main.r)
    r, z = (main.r, main.z) if direct else (stations.radii, stations.z(stations.radii))
    known = ring_moments(radial, r[:, None], z[:, None], sub.r, sub.z, advance)
    if not direct:
        centre = sub.z[-1]
        known *= np.exp(1j * np.hypot(r, z - centre))[:, None]
        carrier = np.exp(-1j * np.hypot(main.r, main.z - centre))[:, None]
        matrix = stations.interpolation(main.r)
    step = max(32, _CHUNK // len(sub.r))
    for start in range(0, len(main.r), step):
        rows = slice(start, start + step)
        if direct:
            yield rows, known[:, :, rows]
        else:
            yield rows, (matrix[rows] @ known.view(float)).view(complex) * carrier[rows]


def _empty(main: Rings, sub: Rings) -> ComplexArray:
    return np.empty((2 * len(main.r), 2 * len(sub.r)), complex)


def _fill(matrix: ComplexArray, rows: slice, blocks: tuple[Array, Array, Array, Array]) -> None:
    by_component = matrix.reshape(2, len(matrix) // 2, 2, -1)
    for index, block in enumerate(blocks):
        by_component[index // 2, rows, index % 2] = block


def optics_matrices(
    main: Rings, sub: Rings, stations: Stations, advance: Advance, *, both_ways: bool
) -> list[ComplexArray]:
    """The physical-optics current on the main reflector, for unit currents on the subreflector.

    With ``both_ways``, the reverse follows it. Both take the side that faces +z as the lit one.
    """
    matrices = [_empty(main, sub) for _ in range(1 + both_ways)]
    for rows, moments in _moments(rings.green_gradient, main, sub, stations, advance):
        here = main.column(rows)
        _fill(matrices[0], rows, rings.optics_coupling(*here, *sub, *moments[0, :3]))
        if both_ways:
            aa, ab, ba, bb = rings.optics_coupling(*sub, *here, *moments[0, :3])
            _fill(matrices[1], rows, (aa, ba, ab, bb))
    return [matrices[0], *(reverse.T for reverse in matrices[1:])]


def electric_matrix(main: Rings, sub: Rings, stations: Stations, advance: Advance) -> ComplexArray:
    """Tangential E on the main reflector. By reciprocity, the transpose gives the reverse."""
    matrix = _empty(main, sub)
    for rows, moments in _moments(rings.green_dyadic, main, sub, stations, advance):
        needed = *moments[0, :3], *moments[1, :3], *moments[2]
        _fill(matrix, rows, rings.electric_coupling(*main.column(rows), *sub, *needed))
    return matrix
