"""The subreflectors of many designs, by quadrature inward from their rims."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.sweeps.batch import Batch
from dualrefl.sweeps.energy import Mappings
from dualrefl.sweeps.statuses import DOUBT, OK, Codes, Flags, Indices, doubt, mark
from dualrefl.sweeps.strips import Strips, interpolation, refine_each, tail
from dualrefl.synthesis.problem import Given

#: The largest estimated error, relative to the antenna's size, that a row may have.
WORST_ERROR = 1e-11
_MOST_STRIPS = 24
_TO_START = interpolation(np.zeros(1))

#: Gives the mappings of some designs, for depths of their edge rays.
Pair = Callable[[Indices, Array], Mappings]


@dataclass(frozen=True, eq=False)
class Solutions:
    """``strips`` hold the values of ``Mappings``, and then rim_distance / r1."""

    batch: Batch
    strips: Strips
    depth: Array
    path_constant: Array
    status: Codes

    def take(self, designs: Indices) -> "Solutions":
        rest = self.depth[designs], self.path_constant[designs], self.status[designs]
        return Solutions(self.batch.take(designs), self.strips.take(designs), *rest)

    def rays(self, designs: Indices, s: Array, values: Array) -> "RayStates":
        """The rays at s, where the series have these values."""
        batch = self.batch.take(designs)
        feed, aperture = np.minimum(np.abs(s * values[:2]), 1.0)
        given = batch.given(batch.angle(feed), batch.radius(aperture), self.path_constant[designs])
        return RayStates(batch, given, values)


@dataclass(frozen=True, eq=False)
class RayStates:
    """All that the kernels need to know of some rays."""

    batch: Batch
    given: Given
    values: Array

    @property
    def _arguments(self) -> tuple[Array | float, ...]:
        return self.given.with_distance(self.batch.rim_distance / self.values[4])

    def points(self) -> Any:
        return self.batch.family.kernels.points(*self._arguments)

    def bending(self) -> Any:
        batch, given = self.batch, self.given
        theta1_rate = batch.angle_span * np.abs(self.values[2])
        x2p_rate = batch.family.branch * batch.radius_span * np.abs(self.values[3])
        return batch.family.kernels.bending(
            *self._arguments, given.beta_slope, given.Cp_curvature, theta1_rate, x2p_rate
        )


def solve(batch: Batch, pair: Pair) -> Solutions:
    everyone = np.arange(batch.count)
    if batch.family.inverted:
        return _level_the_rims(batch, pair)
    depth = np.zeros(batch.count)
    return _integrate(batch, pair(everyone, depth), depth)


def _integrate(batch: Batch, mappings: Mappings, depth: Array) -> Solutions:
    kernels, moving = batch.family.kernels, batch.family.centre is not None
    constant, status = batch.path_constant(depth), mappings.status.copy()
    above, below = np.zeros((2, batch.count), bool)

    def coefficients(strips: Strips) -> tuple[Array, Array]:
        """Of dn/ds in rising powers of n: r1 / rim_distance if moving, or else its inverse."""
        owner, s = strips.owner, strips.nodes
        rays = batch.take(owner)
        feed, aperture = s * strips.values[:2]
        at = rays.given(rays.angle(feed), rays.radius(aperture), constant[owner])
        rate, size = rays.angle_span * strips.values[2], rays.rim_distance
        p, q, clearance = kernels.linear_form(
            at.theta1, at.x2p, at.alpha, at.Cp, at.Cp0, at.Cp_slope
        )
        above[owner[clearance.max(axis=0) > 1e-9 * size]] = True
        below[owner[clearance.min(axis=0) < -1e-9 * size]] = True
        if moving:
            a0, a1, a2 = kernels.riccati_form(
                at.theta1, at.x2p, at.alpha, at.beta_slope, at.Cp, at.Cp0, at.Cp_slope
            )
            values = rate * np.array([a0 / size, a1, a2 * size])
        else:
            values = rate * np.array([q * size, p])
        hopeless = (above & below) | (status != OK)
        return values, np.where(hopeless[owner], np.nan, tail(values).max(axis=0) * strips.width)

    strips, error = refine_each(coefficients, mappings.strips, _MOST_STRIPS)
    solution, unsettled = (_riccati if moving else _linear)(strips, *strips.values[4:])

    def accurate(values: Array) -> Flags:
        # Far from 1, as on the way to a singular surface, only the relative error means anything.
        scale = np.maximum(strips.over(np.maximum, np.abs(values).max(axis=0)), 1)
        added = strips.over(np.maximum, tail(values) + unsettled) / scale
        return np.asarray(error + added <= WORST_ERROR)

    mark(status, "grazing", above & below, accurate(solution))
    nearness = 1 / solution if moving else solution
    if moving:
        behind = strips.over(np.minimum, solution.min(axis=0)) < -1e-3
        mark(status, "sub_distance", behind, accurate(nearness))
    values = np.concatenate([strips.values[:4], nearness[None]])
    return Solutions(batch, replace(strips, values=values), depth, constant, status)


def _linear(strips: Strips, c0: Array, c1: Array) -> tuple[Array, Array | float]:
    """Solve n' = c0 + c1 n, with n = 1 at the rim."""
    factor = np.exp(strips.from_rim(c1))
    return factor * (1 + strips.from_rim(c0 / factor)), 0.0


def _riccati(strips: Strips, c0: Array, c1: Array, c2: Array) -> tuple[Array, Array | float]:
    """Solve n' = c0 + c1 n + c2 n^2 by Newton's method. Also returns the last change."""
    n = np.ones_like(c0)
    for _ in range(16):
        earlier, n = n, _linear(strips, c0 - c2 * n**2, c1 + 2 * c2 * n)[0]
        change = np.abs(n - earlier).max(axis=0)
        if not (change > 1e-13).any():
            break
    return n, change


def _level_the_rims(batch: Batch, pair: Pair) -> Solutions:
    """Shoot from the subreflector's rim at the main one, by the secants that synthesize takes."""
    size, status = batch.each(batch.rim_radius), np.zeros(batch.count, np.uint8)

    def attempt(designs: Indices, depth: Array) -> tuple[Solutions, Array]:
        solved = _integrate(batch.take(designs), pair(designs, depth), depth)
        strips = solved.strips
        start = (_TO_START @ strips.values[..., strips.starts])[:, 0]
        first = solved.rays(np.arange(len(designs)), np.zeros(len(designs)), start)
        status[designs] = np.where(status[designs] == OK, solved.status, status[designs])
        return solved, first.points().y2

    everyone = np.arange(batch.count)
    start = size + np.maximum(-batch.separation, 0.0)
    depths = np.array([start, 0.8 * start])
    misses = np.array([attempt(everyone, depth)[1] for depth in depths])
    worst = np.abs(misses).max(axis=0)
    swap = np.abs(misses[1]) < np.abs(misses[0])
    depths, misses = np.where(swap, depths[::-1], depths), np.where(swap, misses[::-1], misses)
    for step in range(15):
        # Secants that wander are chaotic, so synthesize might not meet what these meet.
        doubt(status, np.abs(misses[1]) <= 0.5 ** (step - 4) * worst)
        designs = np.flatnonzero((status == OK) & ~(np.abs(misses[1]) <= 2e-14 * size))
        if not designs.size:
            break
        (older, newer), (older_miss, miss) = depths[:, designs], misses[:, designs]
        depth = newer - miss * (newer - older) / (miss - older_miss)
        stalled = ~np.isfinite(depth)
        depth[stalled] = newer[stalled]
        depths[:, designs], misses[:, designs] = (newer, depth), (miss, attempt(designs, depth)[1])

    solved, miss = attempt(everyone, depths[1])
    status[(status == OK) & ~(np.abs(miss) <= 1e-12 * size)] = DOUBT
    return replace(solved, status=status)
