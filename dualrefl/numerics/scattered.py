"""Smooth functions through scattered points of a plane, whose places are complex numbers."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from scipy.linalg import solve_triangular
from scipy.spatial import ConvexHull

from dualrefl.numerics.arrays import Array, ComplexArray

_HIGHEST_DEGREE, _HIGHEST_HARMONIC = 30, 16

DiscMap = Callable[[ComplexArray], ComplexArray]


def disc_onto_outline(places: ComplexArray) -> tuple[DiscMap, float]:
    """A smooth map of the unit disc onto the places' convex hull, and the error of its rim.

    The ellipse that fits the rim best is stretched to a circle. There the rim's radius is a Fourier
    series, continued inward as a harmonic function, so an ellipse has an affine map. Raises
    ValueError unless the hull is rounded, with corners all the way round.
    """
    points = np.column_stack([places.real, places.imag])
    corners = points[ConvexHull(points, False, "QJ").vertices]
    centre, stretch = _best_ellipse(corners)
    rim = np.linalg.solve(stretch, (corners - centre).T).T @ np.array([1, 1j])
    azimuths = np.angle(rim)
    if (np.diff(azimuths, append=azimuths[0]) % (2 * np.pi)).max() > np.pi / 5:
        raise ValueError("the outline has a long straight side")

    def waves(angles: Array) -> Array:
        """1, then the cosine and sine of each multiple of the angle."""
        turns = np.exp(1j * np.outer(angles, np.arange(_HIGHEST_HARMONIC + 1)))
        return np.delete(turns.view(float), 1, axis=1)

    counts = range(1, 2 * _HIGHEST_HARMONIC + 2, 2)
    all_round = waves(np.linspace(0, 2 * np.pi, 180))
    factors, error = _steadiest_fit(waves(azimuths), np.abs(rim), all_round, counts)
    series = np.insert(factors, 1, 0.0).view(complex).conj()
    middle, (along_x, along_y) = complex(*centre), np.array([1, 1j]) @ stretch

    def onto_outline(disc: ComplexArray) -> ComplexArray:
        on_circle = disc * polynomial.polyval(disc, series).real
        return np.asarray(middle + along_x * on_circle.real + along_y * on_circle.imag)

    return onto_outline, error * float(np.linalg.norm(stretch, 2))


def _best_ellipse(corners: Array) -> tuple[Array, Array]:
    """Its centre, and the symmetric matrix that takes the unit circle to it."""
    x, y = (corners - corners.mean(axis=0)).T
    a, b, c, *linear = np.linalg.lstsq(np.array([x * x, 2 * x * y, y * y, x, y]).T, x * 0 + 1)[0]
    form = np.array([[a, b], [b, c]])
    curvatures, axes = np.linalg.eigh(form)
    if curvatures.min() <= 0:
        raise ValueError("the outline is no oval")
    shift = -np.linalg.solve(form, linear) / 2
    halves = np.sqrt((1 + shift @ form @ shift) / curvatures)
    return corners.mean(axis=0) + shift, (axes * halves) @ axes.T


def fit_polynomials(
    places: ComplexArray, values: Array, checks: ComplexArray
) -> tuple[Callable[[ComplexArray], Array], float]:
    """A polynomial for each row of values, and their error at the places and at the ``checks``."""
    powers = [(n - k, k) for n in range(_HIGHEST_DEGREE + 1) for k in range(n + 1)]
    of_x, of_y = np.array(powers).T

    def in_box(points: ComplexArray) -> list[Array]:
        pairs = (points.real, places.real), (points.imag, places.imag)
        return [(2 * new - known.min() - known.max()) / np.ptp(known) for new, known in pairs]

    def terms(points: ComplexArray) -> Array:
        x, y = (chebyshev.chebvander(along, _HIGHEST_DEGREE) for along in in_box(points))
        return np.asarray(x[:, of_x] * y[:, of_y])

    counts = np.arange(1, _HIGHEST_DEGREE + 2).cumsum().tolist()
    factors, error = _steadiest_fit(terms(places), values.T, terms(checks), counts)
    degree = of_y[len(factors) - 1]
    table = np.zeros((degree + 1, degree + 1, len(values)))
    table[of_x[: len(factors)], of_y[: len(factors)]] = factors

    def fitted(points: ComplexArray) -> Array:
        x, y = (chebyshev.chebvander(along, degree) for along in in_box(points))
        return np.asarray(np.einsum("pjv,pj->vp", np.tensordot(x, table, 1), y))

    return fitted, error


def _steadiest_fit(
    terms: Array, values: Array, at_checks: Array, counts: Sequence[int]
) -> tuple[Array, float]:
    """Least squares on the first so many terms [point, term], for the count with the least error.

    A fit's error is its worst residual, or if that is more, how far it moves at the checks when
    it is given the next two counts of terms: two, since symmetry can leave every second one idle.
    """
    counts = [count for count in counts if count <= 0.7 * len(terms)]
    triangle = np.asarray(np.linalg.qr(np.column_stack([terms[:, : counts[-1]], values]), "r"))
    # Points that leave a term open give a wild fit, which is never the steadiest.
    np.fill_diagonal(triangle, np.where(triangle.diagonal() == 0, 1e-20, triangle.diagonal()))
    sides = triangle[:, counts[-1] :].reshape(-1, *values.shape[1:])
    fits = [solve_triangular(triangle[:n, :n], sides[:n], check_finite=False) for n in counts]
    with np.errstate(all="ignore"):
        checked = [at_checks[:, : len(fit)] @ fit for fit in fits]
        errors = [
            np.abs(np.append(terms[:, : len(fit)] @ fit - values, now - later)).max()
            for fit, now, later in zip(fits, checked, checked[2:], strict=False)
        ]
    best = int(np.nanargmin(errors))
    return fits[best], float(errors[best])
