"""A feed's field as a sum of spherical modes. Lengths here are in radians."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss
from dualrefl_generated import feed_front, spherical_modes

MOST_DEGREES = 600
_NEGLIGIBLE = 1e-8  # of the feed's power
_TERMS_AT_ONCE = 2**16

#: The E- and H-plane far fields at some angles.
Planes = Callable[[Array], tuple[ComplexArray, ComplexArray] | ComplexArray]


@dataclass(frozen=True, eq=False)
class Modes:
    """Amplitudes of the modes of degree 1, 2, ..., and the share of the power that they lack."""

    te: ComplexArray
    tm: ComplexArray
    missing: float = 0.0
    #: How far in front of the pattern's reference point their centre is.
    origin: float = 0.0

    def pattern(self, theta: Array) -> ComplexArray:
        """E- and H-plane patterns [plane, angle], with phases about the reference point."""

        def planes(cosine: Array) -> ComplexArray:
            slopes = legendre_slopes(cosine, len(self.te))
            terms = spherical_modes.mode_pattern(cosine[:, None], *slopes, self.te, self.tm)
            return np.asarray(np.sum(terms, axis=-1))

        return self._in_parts(planes, np.cos(theta)) * ahead(self.origin, theta)

    def on_rings(self, r: Array, z: Array, dr: Array, dz: Array) -> ComplexArray:
        """Tangential E and the physical-optics current, as [which, component, ring]."""
        degree = np.arange(1.0, len(self.te) + 1)

        def fields(r: Array, z: Array, dr: Array, dz: Array) -> ComplexArray:
            distance, rings = np.hypot(r, z), (r[:, None], z[:, None], dr[:, None], dz[:, None])
            slopes = legendre_slopes(z / distance, len(degree))
            radial = _riccati_hankel(distance, len(degree))
            terms = spherical_modes.mode_on_ring(*rings, degree, *radial, *slopes, self.te, self.tm)
            return np.asarray(np.sum(terms, axis=-1))

        return self._in_parts(fields, r, z - self.origin, dr, dz).reshape(2, 2, -1)

    def within(self, clearance: float) -> "Modes":
        """Only those that a source inside a sphere of this radius could radiate."""
        if (kept := _degrees_within(clearance)) >= len(self.te):
            return self
        power = np.sum(np.abs([self.te, self.tm]) ** 2, axis=0) * _mode_power(len(self.te))
        lost = float(power[kept:].sum() / power.sum())
        return Modes(self.te[:kept], self.tm[:kept], self.missing + lost, self.origin)

    def _in_parts(self, function: Callable[..., ComplexArray], *points: Array) -> ComplexArray:
        """Each point has a term for every degree, which would be too many to hold at once."""
        count = 1 + len(points[0]) * len(self.te) // _TERMS_AT_ONCE
        parts = zip(*(np.array_split(values, count) for values in points), strict=True)
        return np.concatenate([function(*part) for part in parts], axis=-1)


def ahead(distance: float, theta: Array) -> ComplexArray:
    """The factor in a far field for a source that is this far along the axis."""
    return np.asarray(feed_front.displaced(distance, theta), complex)


def legendre_slopes(cosine: Array, degrees: int) -> tuple[Array, Array]:
    """First and second derivatives of the Legendre polynomials, as [angle, degree]."""

    def slopes(values: Array) -> Array:
        # P'(n + 1) = P'(n - 1) + (2n + 1) P(n), so odd and even degrees are two running sums.
        terms, found = values[:, :-1] * np.arange(1, 2 * degrees, 2), np.zeros_like(values)
        found[:, 1::2], found[:, 2::2] = terms[:, ::2].cumsum(1), terms[:, 1::2].cumsum(1)
        return found

    first = slopes(np.asarray(legendre.legvander(cosine, degrees), float))
    return first[:, 1:], slopes(first)[:, 1:]


def _riccati_hankel(x: Array, degrees: int) -> tuple[ComplexArray, ComplexArray]:
    """x h(x) and its derivative, as [point, degree], scaled to tend to exp(-jx).

    The upward recurrence is stable, and SciPy would repeat it for each degree.
    """
    values = [np.exp(-1j * x)] * 2  # degrees -1 and 0
    for degree in range(degrees):
        values.append(values[-2] - 1j * (2 * degree + 1) / x * values[-1])
    table = np.transpose(values)
    below, value = table[:, 1:-1], table[:, 2:]
    return value, -1j * below - np.arange(1, degrees + 1) / x[:, None] * value


def _unit_modes(theta: Array, degrees: int) -> Array:
    """The pattern of each mode, as [te or tm, plane, angle, degree]."""
    cosine = np.cos(theta)
    slopes = legendre_slopes(cosine, degrees)
    return np.array(
        [spherical_modes.mode_pattern(cosine[:, None], *slopes, *unit) for unit in np.eye(2)]
    )


def _mode_power(degrees: int) -> Array:
    """What a mode of each degree radiates at unit amplitude. The two kinds radiate alike."""
    nodes, weights = gauss(degrees + 1)
    mode = _unit_modes(np.arccos(2 * nodes - 1), degrees)[0]
    return np.asarray(np.einsum("pan,pan,a->n", mode, mode, 2 * weights))


def _degrees_within(clearance: float) -> int:
    """A mode does not radiate from a sphere whose radius is less than its degree."""
    return max(1, int(clearance))


def expand(fields: Planes, extent: float, origin: float, clearance: float) -> Modes:
    """The modes of a pattern that ends at the angle ``extent``, about a point on the axis.

    They are no more than the pattern needs, or than a feed within ``clearance`` could radiate.
    """
    most = min(_degrees_within(clearance), MOST_DEGREES)
    modes = _project(fields, extent, origin, min(most, 64))
    if modes.missing > _NEGLIGIBLE and most > len(modes.te):
        return _project(fields, extent, origin, most)
    return modes


def _project(fields: Planes, extent: float, origin: float, degrees: int) -> Modes:
    nodes, weights = gauss(2 * degrees + 200)
    theta, weights = extent * nodes, extent * weights * np.sin(extent * nodes)
    planes = np.array(fields(theta)) * ahead(-origin, theta)
    unit_power = _mode_power(degrees)
    te, tm = np.einsum("kpan,pa->kn", _unit_modes(theta, degrees), planes * weights) / unit_power
    power = (np.abs(te) ** 2 + np.abs(tm) ** 2) * unit_power
    missing = 1 - np.cumsum(power) / (np.sum(np.abs(planes) ** 2, axis=0) @ weights)
    kept = min(degrees, 1 + int(np.sum(missing > _NEGLIGIBLE)))
    return Modes(te[:kept], tm[:kept], max(0.0, float(missing[kept - 1])), origin)
