"""The far field of many elements in many directions, in far less than a term for each pair.

About its own centre, a small patch has a pattern that few directions fix. So the patterns of four
patches are found from few, interpolated to the directions that their union needs, and added; and
so on up to the whole antenna.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebval, chebvander
from scipy import fft

from dualrefl.analysis.elements.sums import Elements, moment_toward, phasor
from dualrefl.analysis.far_field import directions
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import terms_needed

#: A patch is summed outright if it has so few elements, or so few pairs of one and a direction.
_FEWEST_ELEMENTS, _FEWEST_PAIRS = 150, 2**18
#: The memory for each direction of the largest grid, while its parts are added.
_BYTES_A_DIRECTION = 150


@dataclass(frozen=True)
class Span:
    """The directions within ``reach`` of the beam: all of them, or those of one cut."""

    reach: float
    phi: float | None = None
    #: How far it is sampled beyond the bandwidth. 6 gives seven digits of the peak, and 2 four.
    margin: float = 6.0

    def place(self, theta: Array) -> Array:
        """From -1 to 1."""
        return theta / self.reach if self.phi is not None else 2 * theta / self.reach - 1

    def counts(self, size: float) -> tuple[int, int]:
        """Of Chebyshev's cones and of meridians, for elements within ``size`` of their origin."""
        if self.phi is not None:
            return fft.next_fast_len(terms_needed(size * self.reach, self.margin)), 1
        around = terms_needed(size * math.sin(min(self.reach, math.pi / 2)), self.margin)
        outward = terms_needed(size * self.reach / 2, self.margin)
        return fft.next_fast_len(outward), fft.next_fast_len(2 * around)

    def memory_gb(self, size: float) -> float:
        return math.prod(self.counts(size)) * _BYTES_A_DIRECTION / 1e9

    def directions(self, cones: int, meridians: int) -> Array:
        nodes = chebpts1(cones)[::-1, None]
        if self.phi is not None:
            return directions(self.reach * nodes, self.phi)
        return directions(self.reach * (nodes + 1) / 2, np.arange(meridians) * math.tau / meridians)


class MomentSeries:
    """`moment_toward` any direction of a span: Chebyshev's series in theta, Fourier's in phi."""

    def __init__(
        self, sources: Elements, origin: Array, span: Span, advance: Callable[[float], None]
    ) -> None:
        self._span, self._advance = span, advance
        self._summed, self._count = 0, sources.points.shape[1]
        points = sources.points - origin[:, None]
        if span.phi is not None:
            # Only their places in the cut's plane matter, and there they lie far closer together.
            normal = directions(np.array(math.pi / 2), span.phi + math.pi / 2)
            points -= np.outer(normal, normal @ points)
        self._terms = self._series(Elements(points, sources.currents), np.zeros(3))
        # SciPy's transform counts every term but the first twice.
        self._terms[:, 1:] *= 2

    def __call__(self, theta: Array, phi: Array) -> ComplexArray:
        """As [xyz, ...]: for angles of one shape, or for a column of theta and a row of phi."""
        _, cones, meridians = self._terms.shape
        if self._span.phi is not None:
            return np.asarray(
                chebval(self._span.place(theta), self._terms[..., 0].T.astype(complex))
            )
        outward = chebvander(self._span.place(theta.ravel()), cones - 1)
        if theta.shape == phi.shape:
            moments = np.einsum("cpm,mp->cp", outward @ self._terms, _waves(meridians, phi))
            return np.asarray(moments).reshape(3, *theta.shape)
        spectra = (outward.astype(np.float32) @ self._terms.view(np.float32)).view(np.complex64)
        # A few meridians are summed outright, but a whole even ring of them is a transform.
        is_ring = len(phi) > 8 and np.allclose(phi, np.arange(len(phi)) * math.tau / len(phi))
        return np.asarray(
            _around(spectra, len(phi)) if is_ring else spectra @ _waves(meridians, phi)
        )

    def _series(self, sources: Elements, origin: Array) -> Any:
        count, span = sources.points.shape[1], self._span
        counts = span.counts(float(np.linalg.norm(sources.points.T - origin, axis=1).max()))
        toward, values = span.directions(*counts), np.zeros((3, *counts), np.complex64)
        if count <= _FEWEST_ELEMENTS or count * math.prod(counts) <= _FEWEST_PAIRS:
            values += moment_toward(sources, toward.reshape(3, -1), origin).reshape(values.shape)
            self._summed += count
            self._advance(self._summed / self._count)
        else:
            for patch in (quarter for half in _halves(sources) for quarter in _halves(half)):
                centre = (patch.points.min(axis=1) + patch.points.max(axis=1)) / 2
                on_cones = fft.dct(self._series(patch, centre), 3, n=counts[0], axis=1)
                lead = phasor(np.tensordot(centre - origin, toward, 1))
                values += _around(on_cones, counts[1]) * lead
        return fft.fft(fft.dct(values, axis=1, norm="forward"), norm="forward")


def _halves(sources: Elements) -> Iterator[Elements]:
    along = max(sources.points, key=np.ptp)
    for members in np.array_split(np.argpartition(along, len(along) // 2), 2):
        yield Elements(sources.points[:, members], sources.currents[:, members])


def _waves(count: int, phi: Array) -> ComplexArray:
    return np.asarray(np.exp(1j * np.outer(fft.fftfreq(count, 1 / count), phi)))


def _around(spectra: Any, meridians: int) -> Any:
    """Fourier's series along the last axis, on even meridians that are enough to resolve it."""
    kept = (min(spectra.shape[-1], meridians) - 1) // 2
    padded = np.zeros((*spectra.shape[:-1], meridians), spectra.dtype)
    padded[..., : kept + 1] = spectra[..., : kept + 1]
    padded[..., meridians - kept :] = spectra[..., spectra.shape[-1] - kept :]
    return fft.ifft(padded, norm="forward", overwrite_x=True)
