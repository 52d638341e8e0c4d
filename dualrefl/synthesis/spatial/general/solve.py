"""One design with no axis under any described laws: a solution, or a refusal."""

import math
from dataclasses import replace

import numpy as np

from dualrefl.numerics.discs import polar_grid
from dualrefl.numerics.zernike import DiscFields, disc_points
from dualrefl.synthesis.spatial.general.existence import (
    find_fault,
    refusal,
    require_described,
    require_rays,
)
from dualrefl.synthesis.spatial.general.laws import OTHER_X, OTHER_Y, R1, RHO3, DiscLaws
from dualrefl.synthesis.spatial.general.newton import Equations, used_terms
from dualrefl.synthesis.spatial.general.solution import SeriesSolution
from dualrefl.synthesis.spatial.layout import Disc
from dualrefl.synthesis.spatial.power import disc_powers

_FIRST_DEGREE, _DEGREES = 8, (14, 20, 28, 36, 50)
#: More would take over 500 MB.
_MOST_UNKNOWNS = 2900
#: Errors of a ray's points, in radii of the aperture: that aimed for, those that are not worth the
#: highest degree and a second attempt, and the most that is accepted.
_TOLERANCE, _FINE, _GOOD, _ACCEPTABLE = 5e-9, 1e-7, 1e-6, 1e-3
#: The error has been seen at four times the last terms' effect.
_CAUTION = 5
#: What a series cannot follow is then left in the power, where it does less harm than in the path.
_ENERGY_WEIGHT = 0.005
_PROBES = polar_grid(7, 36)[1:]


def solve_any_laws(laws: DiscLaws) -> SeriesSolution:
    """Raises ImpossibleDesignError if there is no such antenna, or it cannot be resolved."""
    powers, attempts = disc_powers(laws.design, laws.layout), []
    for disc in sorted(powers, key=lambda name: powers[name].samples.min()):
        require_rays(start := _flat_surfaces(laws, disc))
        attempts.append(_refined(_first_solution(start)))
        if attempts[-1].error < _GOOD:
            break
    best = min(attempts, key=lambda attempt: attempt.error)
    require_described(best)
    fault = find_fault(best) if best.error < np.inf else None
    if fault or not best.error < _ACCEPTABLE:
        raise refusal(fault or "convergence", laws)
    return best


def _flat_surfaces(laws: DiscLaws, disc: Disc) -> SeriesSolution:
    """Legs of one length, and an aperture that is an even image of the feed's disc."""
    coefficients, side = np.zeros((4, 2, 2, 1)), laws.layout.side
    coefficients[OTHER_X, 0, 1], coefficients[OTHER_Y, 1, 1] = side * laws.optics.feed_sense, side
    for leg in R1, RHO3:
        coefficients[leg, 0, 0] = laws.central_legs[leg]
    return SeriesSolution(laws, disc, DiscFields(coefficients), 0.0, 1.0)


def _with_constants(solution: SeriesSolution, share: float) -> SeriesSolution:
    """The path and the power's scale that suit its rays best, since they may be of any size."""
    laws, (own, weights) = solution.laws, disc_points(8, 8, is_even=False)
    rays = laws.at(solution.disc, own, solution.fields(own), (0.0, 1.0), share)
    sent, arrived = (laws.residuals(rays, **{power: 0.0}).energy for power in ("I3", "I1"))
    path = -(weights * rays["path"]).sum() / laws.radius
    return replace(solution, path=path, scale=-(weights * sent).sum() / (weights * arrived).sum())


def _first_solution(start: SeriesSolution) -> SeriesSolution:
    """For even patterns first. If it does not settle, the result's error is infinite."""
    best = start
    for share in (0.0, 1.0):
        trial = Equations(start, _FIRST_DEGREE, share).solve(_with_constants(best, share), 1e-4, 30)
        if trial is None:
            return replace(best, error=np.inf)
        best = trial
    return best


def _refined(best: SeriesSolution) -> SeriesSolution:
    if best.error == np.inf:
        return best
    best, enough = _with_error(best), _DEGREES[-1]
    for most in _DEGREES:
        degree = min(most, enough)
        is_costly = degree > _DEGREES[-2] and best.error < _FINE
        is_hopeless = degree >= _DEGREES[-2] and best.error > 5 * _ACCEPTABLE
        if is_costly or is_hopeless or used_terms(degree, best.is_even).sum() > _MOST_UNKNOWNS:
            break
        equations = Equations(best, degree, energy_weight=_ENERGY_WEIGHT)
        if (finer := equations.solve(best, 1e-9, 12)) is None:
            break
        coarser, best = best, _with_error(finer)
        if best.error > coarser.error / 5:
            # The last terms then understate all that follow them.
            best = replace(best, error=max(best.error, 3 * _distance(best, coarser)))
        if not _TOLERANCE < best.error < np.inf:
            break
        # The error falls by a steady factor with each degree, and the work rises steeply.
        rate = max(np.log(coarser.error / best.error) / (degree - coarser.degree), 0.01)
        enough = degree + 2 + 2 * math.ceil(np.log(best.error / _TOLERANCE) / rate / 2)
    return best


def _with_error(solution: SeriesSolution) -> SeriesSolution:
    """From how far the rays move without the last two degrees, or the laws are from holding."""
    shorter = replace(solution, fields=solution.fields.with_degree(solution.degree - 2))
    moved = _distance(solution, shorter)
    return replace(
        solution, error=float(np.nan_to_num(max(_CAUTION * moved, solution.error), nan=np.inf))
    )


def _distance(solution: SeriesSolution, other: SeriesSolution) -> float:
    return float(np.abs(np.subtract(solution.points(_PROBES), other.points(_PROBES))).max())
