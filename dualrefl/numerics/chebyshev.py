"""Chebyshev series on one panel, from 0 to 1. Each matrix acts on the values at its nodes.

The nodes are of the first kind. None lies on a panel's edge, so a sampled function may jump there,
or be 0/0, and is never asked about it.
"""

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from dualrefl.numerics.arrays import Array, Indices

ORDER = 32
NODES = (chebyshev.chebpts1(ORDER) + 1) / 2
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(2 * NODES - 1, ORDER - 1)).astype(float)


def interpolation(points: ArrayLike) -> Array:
    """The matrix that gives the values at these points."""
    basis = chebyshev.chebvander(2 * np.asarray(points) - 1, ORDER - 1)
    return np.asarray(basis @ TO_COEFFICIENTS)


def averaging(points: ArrayLike) -> Array:
    """The matrix that gives the mean from 0 to each of these points."""
    places, weights = np.polynomial.legendre.leggauss(ORDER // 2)
    return np.asarray(weights / 2 @ interpolation(np.outer(np.asarray(points), (places + 1) / 2)))


TO_MEANS = averaging(NODES)
TO_MEAN_COEFFICIENTS = TO_COEFFICIENTS @ TO_MEANS
TO_INTEGRALS = NODES[:, None] * TO_MEANS
#: Gives the integral from 0 to 1.
WEIGHTS = averaging([1.0])[0]
TO_DERIVATIVES = (
    2 * chebyshev.chebvander(2 * NODES - 1, ORDER - 2) @ chebyshev.chebder(TO_COEFFICIENTS)
)
_TO_TAIL = TO_COEFFICIENTS[-3:].copy()


def tail(values: Array) -> Array:
    """About the error of the series through (..., ORDER, panels): its last coefficients' size."""
    return np.asarray(np.abs(_TO_TAIL @ values).max(axis=-2))


def coefficients_of(values: Array, matrix: Array = TO_COEFFICIENTS) -> Array:
    """From (functions, ORDER, panels) to series shaped (terms, functions, panels).

    The last terms are left out if they are only rounding.
    """
    terms = (matrix @ values).swapaxes(0, 1)
    felt = (np.abs(terms) > 1e-15 * np.abs(values).max(axis=1)).any(axis=(1, 2))
    return np.ascontiguousarray(terms[: np.flatnonzero(felt).max(initial=0) + 1])


def evaluate(coefficients: Array, panel: Indices, place: Array) -> Array:
    """Sum such series, each at a place from 0 to 1 in its panel."""
    x = np.minimum(np.maximum(2 * place - 1, -1.0), 1.0)
    panel = panel.reshape((1,) * (x.ndim - panel.ndim) + panel.shape)
    if x.size <= 8 * ORDER:
        # For few points, a table of cosines costs less than the recurrence's many calls.
        basis = np.cos(np.multiply.outer(np.arange(len(coefficients)), np.arccos(x)))
        return np.asarray(np.einsum("kf...,k...->f...", coefficients.take(panel, axis=2), basis))

    # Clenshaw's recurrence, in place since it is the innermost loop of a sweep.
    newer, older, spare = np.zeros((3, coefficients.shape[1], *x.shape))
    twice = 2 * x
    for term in coefficients[:0:-1]:
        np.multiply(twice, newer, out=spare)
        spare -= older
        spare += term.take(panel, axis=1)
        newer, older, spare = spare, newer, older
    return np.asarray(coefficients[0].take(panel, axis=1) + x * newer - older)
