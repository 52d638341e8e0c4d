"""Real functions on the unit disc, as series of Zernike's terms with both cosines and sines."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PolarGrid
from dualrefl.numerics.gauss import gauss
from dualrefl.numerics.slices import in_slices
from dualrefl.numerics.zernike import radial_series, terms

_TREND_DEGREE, _POINTS_A_TERM = 8, 6
#: Terms that hold together less than this share of a fit's root mean square are dropped.
_NEGLIGIBLE = 2e-3


@dataclass(frozen=True, eq=False)
class ZernikeSum:
    """The real part of the sum of ``coefficients[m, k]`` R(rho) exp(i m phi), of degree m + 2 k."""

    coefficients: ComplexArray

    @classmethod
    def of(cls, given: Iterable[tuple[int, int, float]]) -> "ZernikeSum":
        """From each term's degree, order (negative for the sine) and peak."""
        listed = list(given)
        table = np.zeros(terms(max((term[0] for term in listed), default=0)).shape, complex)
        for degree, order, peak in listed:
            table[abs(order), (degree - abs(order)) // 2] += peak * (-1j if order < 0 else 1)
        return cls(table)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def is_round(self) -> bool:
        return not self.coefficients[1:].any()

    def __add__(self, other: "ZernikeSum") -> "ZernikeSum":
        degree = max(self.degree, other.degree)
        return ZernikeSum(self._table(degree) + other._table(degree))

    def __call__(self, places: ComplexArray) -> Array:
        series = np.einsum("smk,mk->sm", radial_series(self.degree), self.coefficients)

        def values(some: ComplexArray) -> tuple[Array]:
            waves = np.vander(np.exp(1j * np.angle(some)), self.degree + 1, increasing=True)
            profiles = chebvander(np.abs(some), len(series) - 1) @ series
            return (np.sum(profiles * waves, axis=1).real,)

        return np.asarray(in_slices(values, places.ravel())[0]).reshape(places.shape)

    def trimmed(self) -> "ZernikeSum":
        """Without the highest degrees, and the terms that are not round, if they are negligible."""
        degrees, weights = _norms(self.degree)
        squares = np.abs(self.coefficients) ** 2 / weights
        floor = _NEGLIGIBLE**2 * squares.sum()
        degree = next(n for n in range(self.degree + 1) if squares[degrees > n].sum() <= floor)
        table = self._table(degree)
        table[1:] *= squares[1:].sum() > floor
        return ZernikeSum(table)

    def _table(self, degree: int) -> ComplexArray:
        used = terms(degree)
        padded = np.pad(self.coefficients, (0, degree))[: used.shape[0], : used.shape[1]]
        return np.asarray(padded * used)


def fit_zernike(places: ComplexArray, values: Array, degree: int) -> ZernikeSum:
    """The smooth part of scattered values.

    Least squares of a high degree would swing wildly in a gap or at the rim. So it gives only the
    trend. What that leaves is joined by flat triangles and projected on the terms, a few times.
    """
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import Delaunay

    fit, grid = _trend(places, values), PolarGrid(2 * degree, 6 * degree)
    triangles = Delaunay(np.column_stack([places.real, places.imag]))
    squares, widths = gauss(grid.rings)
    series = radial_series(degree)
    radial = np.tensordot(chebvander(np.sqrt(squares), len(series) - 1), series, 1)
    waves = np.exp(-1j * np.outer(np.angle(grid.points[: grid.spokes]), np.arange(degree + 1)))
    for _ in range(3):
        joined = LinearNDInterpolator(triangles, values - fit(places), fill_value=0.0)
        rings = joined(grid.points.real, grid.points.imag).reshape(grid.rings, -1) @ waves
        means = np.einsum("r,rm,rmk->mk", widths / grid.spokes, rings, radial)
        fit += ZernikeSum(means * _norms(degree)[1])
    return fit.trimmed()


def _norms(degree: int) -> tuple[Array, Array]:
    """Each term's degree, and one over its mean square."""
    orders, steps = np.indices(terms(degree).shape)
    return orders + 2 * steps, (orders + 2 * steps + 1.0) * np.where(orders, 2, 1)


def _trend(places: ComplexArray, values: Array) -> ZernikeSum:
    degree = min(_TREND_DEGREE, max(1, int(np.sqrt(2 * len(places) / _POINTS_A_TERM) - 1)))
    some = np.random.default_rng(0).permutation(len(places))[:4000]
    kinds = [(n, m) for n in range(degree + 1) for m in range(-n, n + 1, 2)]
    columns = np.column_stack([ZernikeSum.of([(n, m, 1.0)])(places[some]) for n, m in kinds])
    peaks = np.linalg.lstsq(columns, values[some], rcond=1e-2)[0]
    return ZernikeSum.of((n, m, peak) for (n, m), peak in zip(kinds, peaks, strict=True))
