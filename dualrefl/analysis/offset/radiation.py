"""The far field of an offset antenna: in given directions, along a cut, and over the beam."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy import fft

from dualrefl.analysis.offset.feed import POLARISATIONS
from dualrefl.analysis.offset.mirrors import directions
from dualrefl.analysis.offset.physical_optics import OpticsCurrents
from dualrefl.analysis.offset.rays import RayCurrents
from dualrefl.analysis.offset.sums import Elements, moment_toward, phasor
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import terms_needed
from dualrefl.progress import Progress
from dualrefl_generated import space_waves

#: The map of the beam runs this many times wavelength / diameter to each side.
MAP_LOBES = 5
_SERIES_MARGIN = 5.0


@dataclass(frozen=True, eq=False)
class OffsetField:
    """Fields are [co or cross, ...], and their squared magnitudes are gains.

    Phases refer to the centre of the main reflector's rim.
    """

    currents: OpticsCurrents | RayCurrents
    progress: Progress
    _cut_series: dict[float, ComplexArray] = field(default_factory=dict, init=False, repr=False)

    @property
    def reach(self) -> float:
        return self.currents.reach

    @cached_property
    def boresight(self) -> complex:
        axis = np.zeros(1)
        moments = self._moments(self.currents.radiating(0.0), axis, axis)
        return complex(self._completed(moments, axis, axis)[0, 0])

    def __call__(self, theta: Array, phi: float = 0.0) -> ComplexArray:
        """Along a cut, in which a negative theta stands for the opposite azimuth."""
        nodes = self._nodes(self._whole, self.reach)
        if len(theta) <= len(nodes):
            return self._completed(self._moments(self._whole, theta, phi), theta, phi)
        if phi not in self._cut_series:
            moments = self._moments(self._whole, self.reach * nodes, phi)
            self._cut_series[phi] = _series(moments.T, axis=0)
        resampled = chebyshev.chebval(theta / self.reach, self._cut_series[phi])
        return self._completed(resampled, theta, phi)

    @property
    def map_reach(self) -> float:
        """The half-width of the map."""
        return min(MAP_LOBES / self.currents.mirrors.main_wavelengths, self.reach / math.sqrt(2))

    def on_map(self, x: Array, y: Array) -> ComplexArray:
        """As [co or cross, y, x], where x + iy = theta exp(i phi)."""
        moments = chebyshev.chebgrid2d(y / self.map_reach, x / self.map_reach, self._map_series)
        theta, phi = _polar(x, y)
        return self._completed(moments.reshape(3, -1), theta, phi).reshape(2, len(y), len(x))

    @cached_property
    def _map_series(self) -> ComplexArray:
        sources = self.currents.radiating(math.sqrt(2) * self.map_reach)
        nodes = self.map_reach * self._nodes(sources, self.map_reach)
        moments = self._moments(sources, *_polar(nodes, nodes)).T.reshape(len(nodes), -1, 3)
        return _series(_series(moments, axis=0), axis=1)

    @cached_property
    def _whole(self) -> Elements:
        return self.currents.radiating(self.reach)

    @cached_property
    def _origin(self) -> Array:
        return np.asarray(self.currents.mirrors.main.rim.mean(axis=1))

    def _nodes(self, sources: Elements, reach: float) -> Array:
        """Chebyshev's, falling from 1 to -1, and enough for the field of these sources."""
        size = np.linalg.norm(sources.points - self._origin[:, None], axis=0).max()
        return np.asarray(chebyshev.chebpts1(terms_needed(size * reach, _SERIES_MARGIN))[::-1])

    def _moments(self, sources: Elements, theta: Array, phi: Array | float) -> ComplexArray:
        return moment_toward(sources, directions(theta, phi), self._origin, self.progress)

    def _completed(self, moments: Any, theta: Array, phi: Array | float) -> ComplexArray:
        """Add the feed's own field if it counts, and resolve the polarisation."""
        currents, toward = self.currents, directions(theta, phi)
        electric = currents.far_field(moments, toward)
        if currents.blockage and isinstance(currents, OpticsCurrents):
            electric += currents.feed.pattern(toward) * phasor(-self._origin @ toward)
        linear = np.array(space_waves.ludwig_3(theta, phi, *electric))
        return np.asarray(POLARISATIONS[currents.feed.polarisation].conj() @ linear)


def _polar(x: Array, y: Array) -> tuple[Array, Array]:
    places = (x + 1j * y[:, None]).ravel()
    return np.abs(places), np.angle(places)


def _series(values: ComplexArray, axis: int) -> ComplexArray:
    series = fft.dct(values, axis=axis) / values.shape[axis]
    series.swapaxes(0, axis)[0] /= 2
    return np.asarray(series)
