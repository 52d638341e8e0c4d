"""Real polynomials on the unit disc that are even in y, as series of Zernike's R(rho) cos(m phi).

Points are complex. A polynomial's jet is four arrays: its value, its derivative by conj(point),
and that one's derivatives by the point and by conj(point). Seen along the radius, those are six
real parts, each a function of rho times cos(m phi) or sin(m phi), so all sums separate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre

from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.slices import in_slices

#: Which of the six parts go with cos(m phi), and which with sin(m phi).
_WAVE_OF_PART = [0, 0, 1, 0, 0, 1]
_PANELS, (_NODES, _WEIGHTS) = 100, legendre.leggauss(16)


class Jet(NamedTuple):
    value: Array
    slope: ComplexArray
    bulge: Array
    skew: ComplexArray


def _jet(parts: Sequence[Array] | Array, turn: ComplexArray) -> Jet:
    slope, skew = parts[1] + 1j * parts[2], parts[4] + 1j * parts[5]
    return Jet(parts[0], slope * turn, parts[3], skew * turn**2)


def _waves(turn: ComplexArray, degree: int) -> Array:
    """cos(m phi) and sin(m phi), shaped (2, points, m)."""
    powers = np.vander(turn, degree + 1, increasing=True)
    return np.array([powers.real, powers.imag])


def terms(degree: int) -> Any:
    """Which entries [m, k] of an array of coefficients, of degree m + 2 k, a series may use."""
    return np.add.outer(np.arange(degree + 1), 2 * np.arange(degree // 2 + 1)) <= degree


@lru_cache(maxsize=8)
def _radial_parts(degree: int) -> Array:
    """The six parts of every term as Chebyshev series in rho, shaped (series, part, m, k)."""
    # An even number of nodes leaves out rho = 0.
    rho = chebyshev.chebpts1(degree + 2 - degree % 2)
    table = np.zeros((degree + 2, degree + 2, len(rho)))
    table[0, 0] = 1
    m = np.arange(degree + 1)
    for n in range(1, degree + 1):
        neighbours = table[n - 1, np.abs(m[: n + 1] - 1)] + table[n - 1, 1 : n + 2]
        table[n, : n + 1] = rho * neighbours - table[n - 2, : n + 1]
    orders = np.minimum(m[:, None] + 2 * np.arange(degree // 2 + 1), degree + 1)
    value = table[orders, m[:, None]]

    vander = chebyshev.chebvander(rho, len(rho) - 1)
    to_series = np.linalg.inv(vander)
    derivative = (vander[:, :-1] @ chebyshev.chebder(to_series)).T
    first = value @ derivative
    second, m = first @ derivative, m[:, None, None]
    around = first / rho - m**2 * value / rho**2
    twist = -m * (first - value / rho) / rho
    parts = [value, first / 2, -m * value / rho / 2, (second + around) / 4]
    parts += [(second - around) / 4, twist / 2]
    return np.tensordot(to_series, parts, (1, 3))


def radial_series(degree: int) -> Array:
    """R(rho) of every term as a Chebyshev series, shaped (series, m, k)."""
    return _radial_parts(degree)[:, 0]


def _along_radius(series: Array, rho: Array) -> Array:
    return np.tensordot(chebyshev.chebvander(rho, len(series) - 1), series, 1)


@dataclass(frozen=True, eq=False)
class DiscSeries:
    """``coefficients[m, k]`` multiplies the term of degree m + 2 k with cos(m phi)."""

    coefficients: Array

    @classmethod
    def quadratic(cls, constant: float, along_x: float, radial: float) -> "DiscSeries":
        """constant + along_x x + radial |point|^2."""
        return cls(np.array([[constant + radial / 2, radial / 2], [along_x, 0], [0, 0]]))

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def with_degree(self, degree: int) -> "DiscSeries":
        """Cut short, or padded with zeros."""
        used = terms(degree)
        padded = np.pad(self.coefficients, (0, degree))[: used.shape[0], : used.shape[1]]
        return DiscSeries(padded * used)

    def __call__(self, points: ComplexArray) -> Jet:
        parts = in_slices(self._parts, points.ravel())
        turn = np.exp(1j * np.angle(points))
        return _jet([part.reshape(points.shape) for part in parts], turn)

    def _parts(self, points: ComplexArray) -> tuple[Array, ...]:
        radial = _along_radius(self._profiles, np.abs(points))
        waves = _waves(np.exp(1j * np.angle(points)), self.degree)
        return tuple(
            np.einsum("pm,pm->p", radial[:, part], waves[wave])
            for part, wave in enumerate(_WAVE_OF_PART)
        )

    @cached_property
    def _profiles(self) -> Array:
        return np.asarray(np.einsum("spmk,mk->spm", _radial_parts(self.degree), self.coefficients))


def terms_on_axis(x: float, degree: int) -> Array:
    """The value of each term at a real point."""
    values = _along_radius(_radial_parts(degree)[:, 0], np.array([x]))[0]
    return np.asarray(values[terms(degree)])


def half_disc(rings: int, spokes: int) -> tuple[ComplexArray, Array]:
    """Gauss's points (ring, spoke), and weights that give the mean of a function even in y."""
    nodes, weights = legendre.leggauss(rings)
    turn = np.exp(1j * np.pi * (np.arange(spokes) + 0.5) / spokes)
    return np.sqrt((nodes[:, None] + 1) / 2) * turn, weights[:, None] / (2 * spokes)


def disc_points(rings: int, spokes: int, is_even: bool) -> tuple[ComplexArray, Array]:
    """The same, and their mirror images too unless the function is even in y."""
    points, weights = half_disc(rings, spokes)
    return (points, weights) if is_even else (np.hstack([points, points.conj()]), weights / 2)


def radial_projection(function: Function, degree: int, rho: Array) -> Array:
    """At some radii, the series that is nearest to a function of the radius.

    It is integrated on fine panels, so that a corner between those radii is not aliased.
    """
    radii = ((np.arange(_PANELS)[:, None] + (_NODES + 1) / 2) / _PANELS).ravel()
    weighted = function(radii) * radii * np.tile(_WEIGHTS, _PANELS) / _PANELS
    moments = weighted @ legendre.legvander(2 * radii**2 - 1, degree // 2)
    return np.asarray(legendre.legval(2 * rho**2 - 1, moments * np.arange(1, degree + 2, 2)))


class Galerkin:
    """Projects an equation on the terms of a series, over the disc or around its rim.

    Over the disc it uses the terms two degrees lower, and around the rim each cos(m phi): together,
    as many as the series has.
    """

    def __init__(self, degree: int, on_rim: bool) -> None:
        self.points, weights = half_disc(degree * 5 // 8 + 3, degree * 5 // 4 + 4)
        self._turn = self.points[0] / np.abs(self.points[0])
        if on_rim:
            self.points, weights = self._turn[None], np.array([[1 / len(self._turn)]])
        self._terms = terms(degree)
        self._radial = _along_radius(_radial_parts(degree), np.abs(self.points[:, 0]))
        self._waves = _waves(self._turn, degree)[_WAVE_OF_PART]
        #: Shaped (m, k, ring).
        self._tests = (self._radial[:, 0] * weights[:, :, None]).transpose(1, 2, 0).copy()
        self._tested = np.zeros_like(self._terms)
        if on_rim:
            self._tested[:, 0] = True
        else:
            self._tested[:-2, :-1] = terms(degree - 2)

    def jet(self, series: DiscSeries) -> Jet:
        """Of a series of this degree, at ``points``."""
        profiles = np.einsum("rpmk,mk->prm", self._radial, series.coefficients)
        return _jet(profiles @ self._waves.transpose(0, 2, 1), self._turn)

    def project(self, values: Array) -> Array:
        moments = np.einsum("mkr,rm->mk", self._tests, values @ self._waves[0])
        return np.asarray(moments[self._tested])

    def matrix(self, value: Any, slope: Any, bulge: Any = 0.0, skew: Any = 0.0) -> Array:
        """The projection's rate by each coefficient, if the equation changes by Re(these . jet)."""
        slope, skew = slope * self._turn, skew * self._turn**2
        factors = np.array(
            np.broadcast_arrays(value, slope.real, -slope.imag, bulge, skew.real, -skew.imag)
        )
        # Sum around each ring first, for every pair of waves; then along the radius.
        rings = []
        for factor, radial in zip(factors.transpose(1, 0, 2), self._radial, strict=True):
            pairs = (self._waves[0].T * factor[:, None]) @ self._waves
            ring = pairs.transpose(2, 1, 0) @ radial.transpose(1, 0, 2)
            rings.append(ring.transpose(1, 0, 2)[:, self._terms])
        return np.asarray((self._tests @ np.stack(rings, axis=1))[self._tested])


@dataclass(frozen=True, eq=False)
class DiscFields:
    """Some real polynomials of any symmetry, as ``coefficients[field, cos or sin, m, k]``."""

    coefficients: Array

    @property
    def degree(self) -> int:
        return int(self.coefficients.shape[2]) - 1

    def with_degree(self, degree: int) -> "DiscFields":
        """Cut short, or padded with zeros."""
        used = terms(degree)
        padded = np.pad(self.coefficients, [(0, 0), (0, 0), (0, degree), (0, degree)])
        return DiscFields(padded[..., : used.shape[0], : used.shape[1]] * used)

    def __call__(self, points: ComplexArray) -> Array:
        """Shaped (value or slope by x or by y, field, ...)."""
        rows = in_slices(self._rows, points.ravel())
        return np.reshape(rows, (3, len(self.coefficients), *points.shape))

    def values(self, points: ComplexArray) -> Array:
        """Shaped (field, ...)."""
        rows = in_slices(self._values, points.ravel())
        return np.reshape(rows, (len(self.coefficients), *points.shape))

    def _values(self, points: ComplexArray) -> tuple[Array, ...]:
        radial = _along_radius(self._profiles[:, 0], np.abs(points))
        waves = np.hstack(list(_waves(np.exp(1j * np.angle(points)), self.degree)))
        return tuple(
            (radial.reshape(*radial.shape[:2], waves.shape[1]) @ waves[..., None])[..., 0].T
        )

    def _rows(self, points: ComplexArray) -> tuple[Array, ...]:
        turn = np.exp(1j * np.angle(points))
        radial = _along_radius(self._profiles, np.abs(points))
        parts = np.einsum("pqfwm,qwpm->qfp", radial, _waves_of_slopes(turn, self.degree))
        return tuple(np.concatenate(_by_x_and_y(parts, turn)))

    @cached_property
    def _profiles(self) -> Array:
        parts = _radial_parts(self.degree)[:, :3]
        return np.asarray(np.einsum("sqmk,fwmk->sqfwm", parts, self.coefficients))


def field_terms(degree: int, waves: Sequence[int]) -> Any:
    """Which entries [cos or sin, m, k] a field may use, if it has these of the two waves."""
    used = np.array([terms(degree) & (wave in waves) for wave in (0, 1)])
    used[1, 0] = False
    return used


def term_values(points: ComplexArray, used: Any) -> Array:
    """Of the used terms, at a row of points: (value or slope by x or by y, point, term)."""
    degree, turn, (wave, m, k) = used.shape[1] - 1, np.exp(1j * np.angle(points)), used.nonzero()
    radial = _along_radius(_radial_parts(degree)[:, :3, m, k], np.abs(points)).swapaxes(0, 1)
    waves = _waves_of_slopes(turn, degree).swapaxes(1, 2)[:, :, wave, m]
    return _by_x_and_y(radial * waves, turn[:, None])


def _waves_of_slopes(turn: ComplexArray, degree: int) -> Array:
    """Those of the first three parts, for terms with cos and with sin: (part, wave, point, m)."""
    cosine, sine = _waves(turn, degree)
    return np.array([[cosine, sine], [cosine, sine], [sine, -cosine]])


def _by_x_and_y(parts: Array, turn: ComplexArray) -> Array:
    slope = 2 * (parts[1] + 1j * parts[2]) * turn
    return np.array([parts[0], slope.real, slope.imag])
