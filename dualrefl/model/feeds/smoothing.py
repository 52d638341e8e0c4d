"""Even polynomials with as many terms as the data can justify, so that noise is left out."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from dualrefl.numerics.arrays import Array

MOST_TERMS = 24
# Nothing in a reflector depends on a smaller error in nepers or radians.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class EvenFit:
    """A Chebyshev series in (x / reach)^2: analytic, and level on the axis.

    One that has a ``start`` keeps away from the axis, and is a series in x itself.
    """

    coefficients: Array
    reach: float
    start: float = 0.0

    def __call__(self, x: Array) -> Array:
        return np.asarray(
            chebyshev.chebval(_variable(x, self.start, self.reach), self.coefficients)
        )

    @property
    def terms(self) -> int:
        """The number of coefficients."""
        return self.coefficients.size


def even_fit(
    x: Array, values: Array, weights: Array, terms: int | None = None, start: float = 0.0
) -> EvenFit:
    """Weighted least squares. Unless ``terms`` is given, each term must earn its place."""
    reach = float(x.max())
    most = min(terms or MOST_TERMS, x.size if terms else max(2, x.size - 1))
    matrix = chebyshev.chebvander(_variable(x, start, reach), most - 1) * weights[:, None]
    basis, triangle = np.linalg.qr(matrix)
    projections = basis.T @ (values * weights)
    count = most if terms else _justified_terms(basis, projections, values * weights)
    solution = np.linalg.lstsq(triangle[:count, :count], projections[:count], rcond=1e-13)[0]
    return EvenFit(solution, reach, start)


def _variable(x: Array, start: float, reach: float) -> Array:
    if start:
        return np.asarray(2 * (np.maximum(x, start) - start) / (reach - start) - 1)
    return 2 * (x / reach) ** 2 - 1


def _justified_terms(basis: Array, projections: Array, values: Array) -> int:
    """The count that minimises Schwarz's criterion, on errors of prediction.

    Predicting each sample from all the others exposes a polynomial that swings between the
    samples, which its residual would hide.
    """
    residuals = values[:, None] - np.cumsum(basis * projections, axis=1)
    freedom = np.maximum(1 - np.cumsum(basis**2, axis=1), 1e-9)
    # The outermost sample would have to be extrapolated, which the fit is never asked to do.
    errors = (residuals / freedom)[:-1]
    counts = np.arange(1, projections.size + 1)
    # With few samples to spare, a close fit may well be luck, so a term costs more.
    penalty = counts * max(np.log(values.size), 3.5) / (values.size + 1 - counts)
    scores = np.log(np.mean(errors**2, axis=0) + _NEGLIGIBLE**2) + penalty
    return int(counts[1:][scores[1:].argmin()])
