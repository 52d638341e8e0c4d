"""Solve the Monge-Ampere equation: Newton's method on a Zernike series, from the classical pair.

The potential is tried first on the disc whose pattern has the darker places. There the rays crowd
gently, where seen from the other disc they would fan out faster than a polynomial can follow.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.discs import polar_grid
from dualrefl.numerics.zernike import DiscSeries, Galerkin, radial_projection, terms, terms_on_axis
from dualrefl.synthesis.spatial.classical import classical_pair
from dualrefl.synthesis.spatial.existence import find_fault, refusal
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl.synthesis.spatial.power import DiscPower
from dualrefl.synthesis.spatial.solution import OffsetSolution
from dualrefl_generated import offset as kernels

DEGREES, _LAST_RESORT = (10, 18, 26, 36, 48, 64), 96
#: Errors of a ray's place, in radii of its disc: that aimed for, that which is not worth a second
#: attempt, and the most that is accepted.
TOLERANCE, _GOOD, _ACCEPTABLE = 1e-10, 1e-6, 1e-3
_PROBES = polar_grid(7, 36)[1:, :19]

Powers = Mapping[Disc, DiscPower]


def shape(layout: OffsetLayout, powers: Powers) -> OffsetSolution:
    """Raises ImpossibleDesignError if there is no such antenna, or it cannot be resolved."""
    attempts = []
    for disc in sorted(powers, key=lambda one: powers[one].samples.min()):
        attempts.append(_from_classical(classical_pair(layout, disc), powers))
        if attempts[-1].error < _GOOD:
            break
    best = min(attempts, key=lambda attempt: attempt.error)
    if _GOOD <= best.error < 10 * _ACCEPTABLE:
        best = _refined(best, powers, [_LAST_RESORT])
    if fault := find_fault(best) or (None if best.error < _ACCEPTABLE else "convergence"):
        raise refusal(fault)
    return best


def _from_classical(start: OffsetSolution, powers: Powers) -> OffsetSolution:
    """Turn the pair's patterns into the wanted ones, in as few strides as will converge.

    If none will, the result is the last that did, with an infinite error.
    """
    best, share, stride, degrees = start, 0.0, 1.0, list(DEGREES)
    while share < 1:
        trial = min(share + stride, 1.0)
        if (found := _Equations(start, powers, degrees[0], trial).solve(best, 1e-4)) is not None:
            best, share = found, trial
        elif stride > 1 / 8:
            stride /= 2
        elif degrees.pop(0) >= DEGREES[3]:
            return replace(best, error=math.inf)
    return _refined(replace(best, error=_truncation_error(best)), powers, degrees[1:])


def _refined(best: OffsetSolution, powers: Powers, degrees: list[int]) -> OffsetSolution:
    for degree in degrees:
        if (found := _Equations(best, powers, degree, 1.0).solve(best, 1e-8)) is not None:
            best = replace(found, error=_truncation_error(found))
        if best.error < TOLERANCE:
            break
    return best


def _truncation_error(solution: OffsetSolution) -> float:
    """How far the rays move without the series' last four degrees."""
    degree = solution.potential.degree
    shorter = solution.potential.with_degree(degree - 4).with_degree(degree)
    return _distance(solution, replace(solution, potential=shorter))


def _distance(one: OffsetSolution, another: OffsetSolution) -> float:
    return float(np.abs(one.partner(_PROBES) - another.partner(_PROBES)).max())


@lru_cache(maxsize=len(DEGREES))
def _projections(degree: int) -> tuple[Galerkin, Galerkin]:
    return Galerkin(degree, on_rim=False), Galerkin(degree, on_rim=True)


@dataclass(frozen=True)
class _Equations:
    """Energy over the disc, rim onto rim, and each reflector through its given point.

    The unknowns are the coefficients, the path, and the ratio of the two patterns' scales.
    """

    #: A sound solution of the same kind.
    start: OffsetSolution
    powers: Powers
    degree: int
    #: How far the patterns have gone, from those of ``start`` at 0 to the wanted ones at 1.
    share: float

    def solve(self, guess: OffsetSolution, tolerance: float) -> OffsetSolution | None:
        """None if Newton's method fails. ``tolerance`` is how far its last step moves a ray."""
        inside, rim = _projections(self.degree)
        density, radii = self.powers[guess.disc].density, np.abs(inside.points[:, :1])
        if self.share < 1:
            classical = self.start.rates(inside.points).magnification
            source = density(radii) ** self.share * classical ** (1 - self.share)
        else:
            source = radial_projection(density, self.degree, radii)
        solution = replace(guess, potential=guess.potential.with_degree(self.degree))
        used, longest = terms(self.degree), 2.0
        for _ in range(12):
            solution = _recentred(solution)
            residuals, matrix = self._linearised(solution, source, inside, rim)
            try:
                step = np.linalg.solve(matrix, -residuals)
            except np.linalg.LinAlgError:
                return None
            coefficients = solution.potential.coefficients.copy()
            coefficients[used] += step[:-2]
            before, path = solution, solution.path + float(step[-2])
            solution = replace(solution, potential=DiscSeries(coefficients), path=path)
            if (moved := _distance(before, solution)) < tolerance:
                return solution if self._is_elliptic(solution) else None
            if not moved < longest:
                return None
            longest = 1.5 * moved
        return None

    def _is_elliptic(self, solution: OffsetSolution) -> bool:
        """Whether it is still of its kind, with no fold. A dark rim may come close to one."""
        rates, start = solution.rates(0.9 * _PROBES), self.start.rates(0.9 * _PROBES)
        same_kind = (rates.by_own[0] / start.by_own[0]).real > 0
        return bool(same_kind.all() and rates.magnification.min() > -1e-2)

    def _linearised(
        self, solution: OffsetSolution, source: Array, inside: Galerkin, rim: Galerkin
    ) -> tuple[Array, Array]:
        layout, disc, x = solution.layout, solution.disc, solution.to_centre
        wanted_power = self.powers["aperture" if disc == "feed" else "feed"]
        jet, rim_jet = inside.jet(solution.potential), rim.jet(solution.potential)[:2]
        anchors = np.array([terms_on_axis(point, self.degree) for point in (0.0, x)])
        anchored = anchors @ solution.potential.coefficients[terms(self.degree)]

        def at(path: float) -> tuple[Array, kernels.MongeAmpere, kernels.RimCondition]:
            coupling, (own, other) = (
                layout.coupling(path, disc),
                layout.central_potentials(path, disc),
            )
            reach = np.abs(kernels.partner(inside.points, *jet[:2], *coupling).point) ** 2
            target = wanted_power.with_rate(np.nan_to_num(reach), self.share)
            energy = kernels.monge_ampere(inside.points, *jet, 0.0, *target, *coupling)
            edge = kernels.rim_condition(rim.points, *rim_jet, *coupling)
            wanted = own, kernels.potential_toward_centre(x, other, *coupling[:2])
            rows = inside.project(energy.residual), rim.project(edge.residual), anchored - wanted
            return np.concatenate(rows), energy, edge

        # The equation is linear in the source's scale, so that needs no starting value.
        residuals, energy, edge = at(solution.path)
        nudge = 1e-7 * solution.path
        by_path = (at(solution.path + nudge)[0] - residuals) / nudge
        sent = inside.project(np.broadcast_to(source, inside.points.shape))
        by_scale = -np.pad(sent, (0, len(residuals) - len(sent)))
        by_terms = np.vstack([inside.matrix(*energy[1:]), rim.matrix(*edge[1:]), anchors])
        return residuals, np.column_stack([by_terms, by_path, by_scale])


def _recentred(solution: OffsetSolution) -> OffsetSolution:
    """One Newton step toward the ray through the other centre. The path is stationary there."""
    own = np.array(solution.to_centre + 0j)
    rates = solution.rates(own)
    step = (solution.partner(own) / (rates.by_own + rates.by_own_bar)).real
    return replace(solution, to_centre=float(np.clip(solution.to_centre - step, -1, 1)))
