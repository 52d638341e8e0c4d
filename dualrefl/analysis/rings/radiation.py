"""The far field of solved currents, and the power in it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebval
from scipy import fft

from dualrefl.analysis.far_field import sum_over_rings
from dualrefl.analysis.rings.mesh import Rings
from dualrefl.model.feeds.source import FeedSource
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import radiation


class Sheet(NamedTuple):
    """The currents on a surface, each already multiplied by its quadrature weight."""

    rings: Rings
    a: ComplexArray
    b: ComplexArray


@dataclass(frozen=True)
class RadiatedField:
    """Sheets of current, and perhaps the feed. Phases refer to the centre of the main rim."""

    sheets: tuple[Sheet, ...]
    feed: FeedSource
    with_feed: bool
    #: The height of that centre above the feed's, in radians.
    rim_height: float = 0.0

    def __call__(self, theta: Array) -> ComplexArray:
        """E- and H-plane patterns [plane, angle], whose squared magnitudes are gains."""
        if len(theta) > self._degree:
            return self._completed(theta, np.asarray(chebval(np.cos(theta), self._series.T)))
        return self._completed(theta, self._summed(theta))

    @cached_property
    def scattered_power(self) -> float:
        """The power of the currents alone, over the feed's own."""
        return _mean_gain(self._on_grid[1])

    @cached_property
    def radiated_power(self) -> float:
        """The power of the whole field, over the feed's own. Its other modes just pass by."""
        return _mean_gain(self._completed(*self._on_grid)) + 1 - self.feed.pattern.power_fraction

    def power_toward(self, side: int) -> float:
        """The part of the whole field's power that goes ahead (+1), or behind (-1)."""
        theta, scattered = self._on_grid
        return _mean_gain(self._completed(theta, scattered) * (side * np.cos(theta) > 0))

    @cached_property
    def _merged(self) -> Sheet:
        """All the rings, about the centre of the first sheet's rim, where the sum is smoothest."""
        r, z, dr, dz = np.hstack([sheet.rings for sheet in self.sheets])
        a, b = np.hstack([(sheet.a, sheet.b) for sheet in self.sheets])
        return Sheet(Rings(r, z - self._centre, dr, dz), a, b)

    @property
    def _centre(self) -> float:
        return float(self.sheets[0].rings.z[-1])

    @cached_property
    def _degree(self) -> int:
        """Currents within kR of the centre radiate a polynomial of about that degree in cos."""
        size = np.hypot(*self._merged.rings[:2]).max()
        return int(size + 6 * np.cbrt(size)) + 8

    def _summed(self, theta: Array) -> ComplexArray:
        rings, a, b = self._merged
        return sum_over_rings(lambda at: radiation.ring_pattern(at, *rings, a, b), theta, len(a))

    @cached_property
    def _series(self) -> ComplexArray:
        series = fft.dct(self._summed(_midpoints(self._degree))) / self._degree
        series[:, 0] /= 2
        return np.asarray(series)

    @cached_property
    def _on_grid(self) -> tuple[Array, ComplexArray]:
        """The currents' field at enough angles to integrate its square, and the feed's."""
        count = max(2 * self._degree, 1024)
        values = (fft.dct(self._series, type=3, n=count) + self._series[:, :1]) / 2
        return _midpoints(count), values

    def _completed(self, theta: Array, scattered: ComplexArray) -> ComplexArray:
        """Add the feed's own field, and move the phase reference."""
        field = scattered * np.exp(1j * self._centre * np.cos(theta))
        if self.with_feed:
            field = field + self.feed.fields(theta)
        return np.asarray(field * np.exp(-1j * self.rim_height * np.cos(theta)))


def _midpoints(count: int) -> Array:
    return (np.arange(count) + 0.5) * np.pi / count


def _mean_gain(field: ComplexArray) -> float:
    """The mean over the sphere, by Fejér's rule on evenly spaced angles."""
    gain = np.mean(np.abs(field) ** 2, axis=0)
    series = fft.dct(gain)[::2] / len(gain)
    series[0] /= 2
    return float(np.sum(series / (1 - (2 * np.arange(len(series))) ** 2)))
