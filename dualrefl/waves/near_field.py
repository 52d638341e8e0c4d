"""A feed's field close by, from its far-field pattern, as a sum of spherical modes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.waves.mesh import Rings, gauss
from dualrefl_generated import spherical_modes

_MOST_DEGREES = 600
_NEGLIGIBLE = 1e-8  # of the feed's power


@dataclass(frozen=True)
class Modes:
    """Amplitudes of the modes of degree 1, 2, ..., and the share of the power that they lack."""

    te: ComplexArray
    tm: ComplexArray
    missing: float

    def pattern(self, theta: Array) -> ComplexArray:
        """E- and H-plane patterns [plane, angle]."""
        cosine = np.cos(theta)
        slopes = _legendre_slopes(cosine, len(self.te))
        planes = spherical_modes.mode_pattern(cosine[:, None], *slopes, self.te, self.tm)
        return np.asarray(np.sum(planes, axis=-1))

    def on_rings(self, rings: Rings) -> ComplexArray:
        """Tangential E and the physical-optics current, as [which, component, ring]."""
        degree, distance = np.arange(1, len(self.te) + 1), np.hypot(rings.r, rings.z)
        slopes = _legendre_slopes(rings.z / distance, len(degree))
        radial = _riccati_hankel(degree, distance[:, None])
        fields = spherical_modes.mode_on_ring(
            *rings.column(), degree.astype(float), *radial, *slopes, self.te, self.tm
        )
        return np.asarray(np.sum(fields, axis=-1)).reshape(2, 2, -1)


def _legendre_slopes(cosine: Array, degrees: int) -> tuple[Array, Array]:
    """First and second derivatives of the Legendre polynomials, as [angle, degree]."""
    values = legendre.legvander(cosine, degrees)
    first, second = (legendre.legder(np.eye(degrees + 1)[:, 1:], order) for order in (1, 2))
    return values[:, : len(first)] @ first, values[:, : len(second)] @ second


def _riccati_hankel(degree: NDArray[np.int_], x: Array) -> tuple[ComplexArray, ComplexArray]:
    """x h(x) and its derivative, scaled to tend to exp(-jx)."""
    value, slope = (
        special.spherical_jn(degree, x, order) - 1j * special.spherical_yn(degree, x, order)
        for order in (False, True)
    )
    turn = (-1j) ** ((degree + 1) % 4)
    return turn * x * value, turn * (value + x * slope)


def expand(
    fields: Callable[[Array], tuple[ComplexArray, ComplexArray]], extent: float, clearance: float
) -> Modes:
    """The modes of a pattern that ends at the angle ``extent``.

    A mode does not radiate from a sphere whose radius, in radians, is less than its degree. So
    those above ``clearance`` cannot come from a feed that is clear of the subreflector.
    """
    degrees = int(np.clip(clearance, 1, _MOST_DEGREES))
    nodes, weights = gauss(2 * degrees + 200)
    theta = np.concatenate([extent * nodes, extent + (np.pi - extent) * nodes])
    weights = np.concatenate([extent * weights, (np.pi - extent) * weights]) * np.sin(theta)
    planes, slopes = np.array(fields(theta)), _legendre_slopes(np.cos(theta), degrees)
    amplitudes, power = [], np.zeros(degrees)
    for unit in ((1.0, 0.0), (0.0, 1.0)):
        mode = np.array(spherical_modes.mode_pattern(np.cos(theta)[:, None], *slopes, *unit))
        norm = np.einsum("pan,pan,a->n", mode, mode, weights)
        amplitudes.append(np.einsum("pan,pa->n", mode, planes * weights) / norm)
        power += np.abs(amplitudes[-1]) ** 2 * norm
    missing = 1 - np.cumsum(power) / (np.sum(np.abs(planes) ** 2, axis=0) @ weights)
    kept = min(degrees, 1 + int(np.sum(missing > _NEGLIGIBLE)))
    return Modes(amplitudes[0][:kept], amplitudes[1][:kept], max(0.0, float(missing[kept - 1])))
