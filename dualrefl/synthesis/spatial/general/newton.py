"""The Gauss-Newton method at one degree: there are more laws at Gauss's points than unknowns."""

from dataclasses import replace

import numpy as np
from scipy import linalg

from dualrefl.numerics.arrays import Array, Flags
from dualrefl.numerics.zernike import DiscFields, disc_points, field_terms, term_values
from dualrefl.synthesis.spatial.general.laws import (
    LAWS,
    OTHER_X,
    OTHER_Y,
    PATH,
    R1,
    RHO3,
    SCALE,
    Quantities,
)
from dualrefl.synthesis.spatial.general.solution import SeriesSolution

#: No step moves a coefficient further than this.
_LONGEST_STEP = 0.5
#: After a shorter step than this, the Jacobian is good for the next one too.
_SHORT_STEP = 1e-4


def used_terms(degree: int, is_even: bool) -> Flags:
    """The coefficients that are unknown. With a plane of symmetry, only y is odd."""
    waves = [[int(field == OTHER_Y)] if is_even else [0, 1] for field in range(4)]
    return np.array([field_terms(degree, own) for own in waves])


class Equations:
    """The laws over the disc, rim onto rim, and each surface through its given point."""

    def __init__(
        self, like: SeriesSolution, degree: int, share: float = 1.0, energy_weight: float = 1.0
    ) -> None:
        """The two patterns are taken to the power ``share``."""
        self._energy_weight = energy_weight
        self._laws, self._disc, self._degree, self._share = like.laws, like.disc, degree, share
        points, weights = disc_points(degree // 2 + 3, degree + 4, like.is_even)
        self._points, self._rim = points.ravel(), points[0] / np.abs(points[0])
        self._weights = np.sqrt(np.broadcast_to(weights, points.shape)).ravel()
        self._used = used_terms(degree, like.is_even)
        ends = np.cumsum([0, *self._used.sum(axis=(1, 2, 3))])
        self._columns = [slice(*ends[field : field + 2]) for field in range(4)]
        kinds = {used.tobytes(): used for used in self._used}
        values = {key: term_values(self._points, used) for key, used in kinds.items()}
        self._terms = [values[used.tobytes()] for used in self._used]

    def solve(self, guess: SeriesSolution, tolerance: float, steps: int) -> SeriesSolution | None:
        """None if it does not settle. The result's ``error`` is what is left of the laws."""
        solution = _recentred(replace(guess, fields=guess.fields.with_degree(self._degree)))
        size, weights = np.inf, self._row_weights(solution)
        for _ in range(steps):
            residuals = self._residuals(solution, weights)
            if size > _SHORT_STEP:
                matrix = self._matrix(solution, weights)
                try:
                    factors = linalg.cho_factor(matrix.T @ matrix, overwrite_a=True)
                except (linalg.LinAlgError, ValueError):
                    return None
            step = -linalg.cho_solve(factors, residuals @ matrix, check_finite=False)
            if not np.isfinite(size := np.abs(step).max()):
                return None
            if size < tolerance:
                solution = self._moved(solution, step)
                left = np.linalg.norm(self._residuals(solution, weights))
                return replace(solution, error=float(left))
            step *= min(_LONGEST_STEP / size, 1)
            for _ in range(6):
                trial = self._moved(solution, step)
                left = np.linalg.norm(self._residuals(trial, weights))
                if left < 1.5 * np.linalg.norm(residuals) + 1e-13:
                    break
                step /= 2
            else:
                return None
            solution = trial
        return None

    def _moved(self, solution: SeriesSolution, step: Array) -> SeriesSolution:
        coefficients = solution.fields.coefficients.copy()
        coefficients[self._used] += step[:-2]
        path, scale = float(solution.path + step[-2]), solution.scale * float(1 + step[-1])
        return _recentred(
            replace(solution, fields=DiscFields(coefficients), path=path, scale=scale)
        )

    def _rays(self, solution: SeriesSolution, linearised: bool = False) -> Quantities:
        constants, fields = (solution.path, solution.scale), solution.fields(self._points)
        return self._laws.at(self._disc, self._points, fields, constants, self._share, linearised)

    def _row_weights(self, solution: SeriesSolution) -> list[Array]:
        """Each law is taken relative to the size of its terms."""
        sent = self._laws.residuals(self._rays(solution), I3=0.0).energy
        sub, main = self._laws.rims
        power = np.abs(sent) @ self._weights**2 / self._energy_weight
        return [self._weights / size for size in (sub, sub, main, power)]

    def _residuals(self, solution: SeriesSolution, weights: list[Array]) -> Array:
        rays = self._rays(solution)
        rim = (np.abs(solution.partner(self._rim)) ** 2 - 1) / (2 * len(self._rim) ** 0.5)
        inside = [weight * rays[law] for law, weight in zip(LAWS, weights, strict=True)]
        return np.concatenate([*inside, rim, self._anchors(solution)[0]])

    def _matrix(self, solution: SeriesSolution, weights: list[Array]) -> Array:
        """By the coefficients, the path, and the scale's relative change."""
        rays, count = self._rays(solution, linearised=True), len(self._points)
        matrix = np.zeros((4 * count + len(self._rim) + 2, self._used.sum() + 2))
        for row, (law, weight) in enumerate(zip(LAWS, weights, strict=True)):
            block = matrix[row * count : (row + 1) * count]
            for unknown, rate in rays.rates[law].items():
                # An angle of incidence has no slope where it is zero.
                rate = np.nan_to_num(weight * rate)
                if isinstance(unknown, tuple):
                    field, part = unknown
                    block[:, self._columns[field]] += rate[:, None] * self._terms[field][part]
                else:
                    block[:, -2] += rate * (unknown == PATH)
                    block[:, -1] += rate * solution.scale * (unknown == SCALE)
        edge = solution.fields(self._rim)[0, ..., None] / len(self._rim) ** 0.5
        for field in OTHER_X, OTHER_Y:
            terms = term_values(self._rim, self._used[field])[0]
            matrix[4 * count : -2, self._columns[field]] = edge[field] * terms
        centres = np.array([0, solution.to_centre])
        for field, factors in enumerate(self._anchors(solution)[1]):
            terms = term_values(centres, self._used[field])[0]
            matrix[-2:, self._columns[field]] = factors[:, None] * terms
        return matrix

    def _anchors(self, solution: SeriesSolution) -> tuple[Array, Array]:
        """The misses at the centres of this disc and the other, and their rates by each field."""
        own, other = (R1, RHO3) if self._disc == "feed" else (RHO3, R1)
        wanted, fields = self._laws.central_legs, solution.fields(np.array([0, solution.to_centre]))
        factors = np.zeros((4, 2))
        factors[own, 0] = factors[other, 1] = 1
        # A change in the mapping moves the ray that passes through the other centre.
        factors[:2, 1] = -_solved(fields[1:, :2, 1], fields[1:, other, 1])
        return (factors * fields[0]).sum(axis=0) - [wanted[own], wanted[other]], factors


def _recentred(solution: SeriesSolution) -> SeriesSolution:
    """Two of Newton's steps toward the ray through the other disc's centre."""
    own = solution.to_centre
    for _ in range(2):
        fields = solution.fields(np.array(own))[:, :2]
        own -= complex(*_solved(fields[1:].T, fields[0]))
        own /= max(abs(own), 1)
    return replace(solution, to_centre=own)


def _solved(matrix: Array, wanted: Array) -> Array:
    """Two linear equations. A singular pair gives no number, which ends the attempt."""
    (a, b), (c, d) = matrix
    return np.asarray(np.array([[d, -b], [-c, a]]) @ wanted / (a * d - b * c))
