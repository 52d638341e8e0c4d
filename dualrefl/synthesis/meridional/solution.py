"""Solved designs as series in s, from which any ray can be had."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.polynomial.chebyshev import chebpts2

from dualrefl.numerics.arrays import ONLY, Array, Indices
from dualrefl.numerics.chebyshev import interpolation
from dualrefl.numerics.integrals import interpolate
from dualrefl.numerics.panels import Panels
from dualrefl.numerics.roots import increasing_root
from dualrefl.numerics.slices import in_slices
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.mapping import fractions
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.refusals import Faults

Coordinate = Literal["theta1", "aperture_r", "sub_r", "main_r"]

# A point just inside each edge of a panel shows whether an extreme there is at the very edge.
_SAMPLES = np.union1d((chebpts2(13) + 1) / 2, [1e-4, 1 - 1e-4])
_TO_SAMPLES = interpolation(_SAMPLES)


class SolvedRays:
    """The rays at s, where the series have these values. Kernels run when first asked for."""

    def __init__(self, problem: Problem, s: Array, values: Array, path_constant: Array) -> None:
        self.problem, self.s, self._values = problem, s, values
        # The rim ray is a boundary condition, so it is exact.
        feed, aperture, nearness = (
            np.where(s < 1, one, 1.0) for one in (*fractions(s, values), values[4])
        )
        #: The rim ray's distance from the feed, over each ray's. It is zero where that is infinite.
        self.nearness: Array = nearness
        self.r1: Array = problem.rim_distance / nearness
        self.prescribed = problem.prescribed(feed, aperture, path_constant)

    @property
    def theta1_rate(self) -> Array:
        return np.asarray(self.problem.angle_span * np.abs(self._values[2]))

    @property
    def x2p_rate(self) -> Array:
        return np.asarray(self.problem.branch * self.problem.radius_span * np.abs(self._values[3]))

    @cached_property
    def points(self) -> Any:
        return in_slices(self.problem.kernels.points, *self.prescribed.with_distance(self.r1))

    @cached_property
    def ray(self) -> Any:
        return self.problem.kernels.ray(*self.prescribed.with_distance(self.r1))

    @cached_property
    def bending(self) -> Any:
        """Curvature is infinite where a profile stops."""
        known = self.prescribed
        with np.errstate(divide="ignore", invalid="ignore"):
            return in_slices(
                self.problem.kernels.bending,
                *known.with_distance(self.r1),
                *(known.beta_slope, known.Cp_curvature, self.theta1_rate, self.x2p_rate),
            )

    @property
    def crossings(self) -> Array:
        """At each surface, the product of the normal components of a ray before and after.

        It is positive where the ray passes through, and zero at the critical angle. The closed
        forms are for mirrors, and have only its sign.
        """
        return -np.ones((2, *self.s.shape))

    def position(self, coordinate: Coordinate) -> Array:
        if coordinate in ("theta1", "sub_r"):
            return self.prescribed.theta1 if coordinate == "theta1" else self.points.x1
        signed = self.prescribed.x2p if coordinate == "aperture_r" else self.points.x2
        return self.problem.branch * signed

    def rate(self, coordinate: Coordinate) -> Array:
        """Of the position, by s."""
        if coordinate in ("theta1", "sub_r"):
            return self.theta1_rate if coordinate == "theta1" else self.bending.dx1
        signed = self.x2p_rate if coordinate == "aperture_r" else self.bending.dx2
        return self.problem.branch * signed


@dataclass(frozen=True, eq=False)
class Solutions:
    """The mapping and the subreflector of each design of a problem."""

    problem: Problem
    #: The values of ``Mappings``, and then the rays' nearness.
    panels: Panels
    #: y2 of the last ray, and the constant in Cp that puts it there.
    depth: Array
    path_constant: Array
    #: An estimate of the relative error.
    error: Array
    faults: Faults

    def take(self, designs: Indices) -> "Solutions":
        numbers = self.depth[designs], self.path_constant[designs], self.error[designs]
        panels, faults = self.panels.take(designs), self.faults.take(designs)
        return Solutions(self.problem.take(designs), panels, *numbers, faults)

    def rays(self, s: Array, designs: Indices = ONLY) -> SolvedRays:
        return self._rays(designs, s, self.panels.series(s, designs))

    def rays_in(self, panel: Indices, s: Array) -> SolvedRays:
        """The same, where the panel is known."""
        some = self.panels.select(panel)
        return self._rays(some.owner, s, some.series.within(np.arange(len(panel)), s - some.left))

    def first_rays(self) -> SolvedRays:
        first = self.panels.select(self.panels.firsts)
        return self._rays(first.owner, first.left, _TO_SAMPLES[0] @ first.values)

    @cached_property
    def samples(self) -> SolvedRays:
        """Rays across each panel, from edge to edge."""
        panels = self.panels
        return self._rays(panels.owner, panels.points(_SAMPLES), _TO_SAMPLES @ panels.values)

    @cached_property
    def balance(self) -> PowerBalance:
        """Of designs that prescribe their aperture's amplitude."""
        with np.errstate(all="ignore"):
            return PowerBalance(self.problem)

    def aperture_power(self, rays: SolvedRays) -> Array:
        """I3 of a lone design, on the scale of the feed's power."""
        if self.follows_amplitude:
            return self.balance.aperture_power(rays.position("aperture_r"))
        return self.lossless_power(rays)

    def lossless_power(self, rays: SolvedRays) -> Array:
        """The I3 that the mapping gives, if all the power arrives."""
        theta1, problem = rays.prescribed.theta1, self.problem
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = np.abs(rays.theta1_rate / rays.x2p_rate)
        power = problem.kernels.aperture_power
        return np.asarray(
            power(theta1, rays.position("aperture_r"), problem.power(theta1), slope, 1.0)
        )

    @property
    def follows_amplitude(self) -> bool:
        """False where a mapping is given, and the aperture's amplitude is a result."""
        return self.problem.amplitude is not None

    @cached_property
    def refracting(self) -> tuple[bool, ...]:
        """Whether the rays pass through each surface."""
        return False, False

    def excess_bend(self, rays: SolvedRays) -> Array:
        """Degrees by which each ray is bent more than a face can bend it. Mirrors have no limit."""
        return np.full_like(rays.s, -np.inf)

    def ends(self, samples: Array) -> tuple[Array, Array]:
        """Of all the samples of a quantity, those of each design's first and last rays."""
        return samples[0, self.panels.firsts], samples[-1, self.panels.lasts]

    @property
    def depths(self) -> tuple[Array, Array]:
        """Of the two reflectors, from the rim's plane to the inner edge."""
        y1, y2 = self.ends(self.samples.points.y1), self.ends(self.samples.points.y2)
        return np.abs(y1[0]), np.abs(y2[self.problem.inverted])

    def interpolate(
        self, samples: Array, coordinate: Coordinate, values: Array, designs: Indices = ONLY
    ) -> Array:
        """A sampled quantity, by straight lines, where a coordinate takes these values."""
        position, owner = self.samples.position(coordinate), self.panels.owner
        first, last = self.ends(position)
        # A faulty design must not disorder the table of the others.
        table = np.fmin(np.fmax((position - first[owner]) / (last - first)[owner], 0), 1)
        share = (values - first[designs]) / (last - first)[designs]
        return interpolate(share, designs, table, self.panels, samples)

    def find(
        self,
        coordinate: Coordinate,
        values: Array,
        designs: Indices = ONLY,
        last_step: float = 1e-14,
    ) -> Array:
        """s of the rays at which a coordinate takes these values."""
        first, last = (end[designs] for end in self.ends(self.samples.position(coordinate)))
        sign, rounding = np.sign(last - first), 4e-16 * np.maximum(first, last)

        def surplus(s: Array) -> tuple[Array, Array]:
            rays = self.rays(s, designs)
            miss = sign * (rays.position(coordinate) - values)
            # Where the coordinate barely moves, s cannot be told apart any better than this.
            return np.where(np.abs(miss) < rounding, 0.0, miss), sign * rays.rate(coordinate)

        guess = self.interpolate(self.samples.s, coordinate, values, designs)
        return increasing_root(surplus, guess, 0.0, 1.0, last_step)

    def _rays(self, designs: Indices, s: Array, values: Array) -> SolvedRays:
        return SolvedRays(self.problem.take(designs), s, values, self.path_constant[designs])
